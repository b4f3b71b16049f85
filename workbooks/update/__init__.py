"""Bring a workbook up to date with new files. It keeps every input, and says what the files changed."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from analytics.errors import InputError
from udfs.cells.dates import EPOCH, to_serial
from udfs.cells.grid import Grid, label
from udfs.cells.reading import read_panel
from workbooks.readers import Reading
from workbooks.readers.holdings import HoldingsReading
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.book import Book
from workbooks.templates import TEMPLATES, build, laid_out
from workbooks.templates.frame.workings import Progress
from workbooks.templates.inputs import Inputs
from workbooks.update.automatic import chosen_anew, without_automatic
from workbooks.update.holdings import with_holdings
from workbooks.update.names import Names
from workbooks.update.record import estimates_replaced, with_outgoing_figures
from workbooks.update.series import late_funds, with_factors, with_returns

_UPDATED = ", updated with "


@dataclass(frozen=True)
class News:
    """The new files as read. ``names`` settles those that are nearly known ones."""

    returns: Reading | None = None
    factors: Reading | None = None
    holdings: HoldingsReading | None = None
    names: Names = field(default_factory=Names)


def update(source: Path, news: News, progress: Progress | None = None) -> tuple[Book, list[str], list[str]]:
    """The new workbook, what the files changed, and what stays only in the original. Nothing is written."""
    saved = SavedWorkbook(source)
    template, old = saved.template, saved.inputs()
    if not (news.returns or news.factors or news.holdings):
        raise InputError("There is nothing to update with. Give new returns, factors or holdings.")
    if news.factors and template in TEMPLATES and not TEMPLATES[template].uses_factors:
        raise InputError(f"A {template} workbook has no factors. Leave them out.")
    if news.holdings and not old.holdings:
        raise InputError(f"A {template} workbook has no holdings. Leave them out.")
    new, notes = _merged(old, news)
    faults = {}
    if new == old:
        notes = ["Nothing is new: the workbook already has all of these figures."]
    else:
        before = laid_out(template, old)
        notes += [*estimates_replaced(before, new), *late_funds(old, new), *_held_back(new)]
        new = _noted(with_outgoing_figures(before, without_automatic(before, new)), notes, news)
        faults = before.book.calculation.faults
    book = build(template, new, progress)
    book.calculation.faults |= faults
    return book, [*notes, *chosen_anew(old, book)], saved.carry_over(book)


def _merged(inputs: Inputs, news: News) -> tuple[Inputs, list[str]]:
    notes: list[str] = []
    if news.returns:
        inputs = with_returns(inputs, news.returns, news.names, notes)
    if news.factors:
        inputs = with_factors(inputs, news.factors, news.names, notes)
    if news.holdings:
        inputs = with_holdings(inputs, news.holdings, news.names, notes)
    news.names.require_used()
    return inputs, notes


def _held_back(inputs: Inputs) -> list[str]:
    end, returns = inputs.settings.get("end_date"), read_panel(inputs.returns, "Returns")
    if end is None or returns.dates is None or isinstance(end, str | bool):
        return []
    serial = end if isinstance(end, float) else to_serial(end)
    day = np.datetime64(EPOCH) + int(serial)
    words = f"The as-of date on Settings holds the workbook at {day}. Clear it to see {returns.when(-1)}."
    return [words] * bool(returns.frequency.periods(np.array([day]))[0] < returns.periods[-1])


def _noted(inputs: Inputs, notes: list[str], news: News) -> Inputs:
    settings = dict(inputs.settings)
    if news.returns:
        first = label(settings.get("data_source")).partition(_UPDATED)[0]
        settings["data_source"] = f"{first}{_UPDATED}{news.returns.panel.source.argument}"
    rows: Grid = [[note] for note in ("note", *notes)]
    return replace(inputs, settings=settings, tables={**inputs.tables, "update_notes": rows})
