"""The notes on a portfolio, for its loose parts."""

import functools
from collections.abc import Callable
from typing import Any

from fofrisk._released.opened import Opened
from fofrisk._released.renaming import with_old_names
from udfs.portfolio import notes


def _for_parts(note: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(note)
    def released(held: Opened, *others: Any) -> Any:
        return note(held.as_portfolio(), *others)

    return with_old_names(released, portfolio="held")


def statuses(held: Opened) -> list[str]:
    """A word for each fund."""
    return held.book.statuses


named = _for_parts(notes.named)
fund_notes = _for_parts(notes.fund_notes)
positions_in_words = _for_parts(notes.positions_in_words)
holdings_notes = _for_parts(notes.holdings_notes)
left_out_note = _for_parts(notes.left_out_note)
late_note = _for_parts(notes.late_note)
history_note = _for_parts(notes.history_note)
thin_note = _for_parts(notes.thin_note)
risk_sentences = _for_parts(notes.risk_sentences)
earlier_note = _for_parts(notes.earlier_note)
actual_sentences = _for_parts(notes.actual_sentences)
