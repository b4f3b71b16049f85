"""The breaks: where the statements disagree with themselves, with the managers or with the official NAV."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.ledger.book_of_record import Ledger
from analytics.ledger.lines import Difference
from analytics.ledger.official import Nav
from analytics.ledger.periods import Covered, compounded, cover
from analytics.ledger.settlement import Settlement

__all__: list[str] = []

# So many rounded figures stand in a line's sum, each up to half a unit off.
_TERMS = 5


def reconcile(ledger: Ledger, settlement: Settlement, nav: Nav | None, tolerance: float) -> list[Difference]:
    """The latest first. ``tolerance`` is a share of a line's capital, and a sum must hold to within its
    rounding."""
    covered, breaks = cover(ledger, settlement.returns), []
    places = {day: place for place, day in enumerate(ledger.dates.tolist())}
    for each in ledger.differences:
        place = places[each.day]
        allowed = min(_TERMS / 2 * ledger.rounding[place], tolerance * each.capital)
        if abs(each.amount) > allowed and (each.check != "opening value" or covered.follows[place]):
            breaks.append(replace(each, note=f"{each.note} {_cause(each.statement, each.expected)}".strip()))
    breaks += _returns(ledger, covered, settlement, tolerance)
    if nav:
        official = nav.at(nav.net_assets, settlement.returns, covered.ends)
        for place, (lines, stated) in enumerate(zip(ledger.closing, official, strict=True)):
            # The NAV may be rounded more coarsely than the statement.
            unit = max(ledger.rounding[place], next((u for u in (1000, 1) if stated % u == 0), 0))
            if abs(lines.sum() - stated) > min(unit * (np.count_nonzero(lines) + 1) / 2, tolerance * stated):
                note = f"The lines do not add up to the official net assets. {_cause(lines.sum(), stated)}"
                day = ledger.dates[place].item()
                breaks.append(
                    Difference(day, "portfolio", "net assets", lines.sum(), stated, stated, note.strip())
                )
    return sorted(breaks, key=lambda each: (each.day, abs(each.amount)), reverse=True)


def _returns(
    ledger: Ledger, covered: Covered, settlement: Settlement, tolerance: float
) -> Iterator[Difference]:
    """Each final return that does not give the statement's profit."""
    returns, finals = settlement.returns, settlement.finals
    capital, profit, opening, sold = (
        ledger.of(table, returns.names)
        for table in (ledger.capital, ledger.profit, ledger.opening, ledger.redemptions)
    )
    for place, (start, end) in enumerate(zip(covered.starts, covered.ends, strict=True)):
        own = compounded(finals, returns.periods, start, end)
        # Over several periods, the profit of a fund that traded depends on when it did.
        comparable = (capital[place] > 0) & (
            covered.single[place] | ((capital == opening) & (sold == 0))[place]
        )
        allowed = (
            tolerance * capital[place] + min(ledger.rounding[place], tolerance * np.mean(capital[place])) / 2
        )
        for fund in np.flatnonzero(comparable & (np.abs(profit[place] - own * capital[place]) > allowed)):
            size, day = capital[place, fund], ledger.dates[place].item()
            stated, beside = profit[place, fund] / size, finals[np.abs(returns.periods - end) == 1, fund]
            cause = _cause(stated, own[fund])
            if not cause and covered.single[place] and (np.abs(beside - stated) < 1e-4).any():
                cause = "It looks like the figure of another month."
            note = (
                f"The manager reported {own[fund]:.2%}, and the statement shows {stated:.2%}. {cause}".strip()
            )
            name = settlement.holdings.name_on(returns.names[fund], day)
            yield Difference(day, name, "return", profit[place, fund], own[fund] * size, size, note)


def _cause(statement: float, expected: float) -> str:
    ratio = statement / expected if expected else 0.0
    if abs(ratio + 1) < 0.02:
        return "It looks like a wrong sign."
    slipped = ratio > 0 and (power := round(np.log10(ratio))) and abs(ratio / 10.0**power - 1) < 0.03
    return "It looks like a slipped decimal point." if slipped else ""
