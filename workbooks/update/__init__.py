"""Bring a workbook up to date with new files. It keeps every input, and says what the files changed."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from analytics.errors import InputError
from udfs.cells.dates import EPOCH, to_serial
from udfs.cells.grid import Grid, fold, label
from udfs.cells.reading import read_panel
from workbooks.readers import Reading
from workbooks.readers.holdings import HoldingsReading
from workbooks.readers.nav_file import NavReading
from workbooks.readers.rates_file import RatesReading
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.book import Book
from workbooks.templates import TEMPLATES, build, laid_out
from workbooks.templates.currencies import rate_notes
from workbooks.templates.fitting import check_nav
from workbooks.templates.frame.workings import Progress
from workbooks.templates.inputs import Inputs
from workbooks.templates.own_record import portfolio_of, with_own_record
from workbooks.update.automatic import chosen_anew, without_automatic
from workbooks.update.holdings import with_holdings
from workbooks.update.kinship import Kinship, holdings_of
from workbooks.update.ledger_names import foreseen, ledger_names, with_early_names
from workbooks.update.names import Names
from workbooks.update.official import currency_of, with_currency, with_nav, with_rates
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
    nav: NavReading | None = None
    rates: RatesReading | None = None
    currency: str | None = None


def update(
    source: Path | SavedWorkbook, news: News, progress: Progress | None = None
) -> tuple[Book, list[str], list[str]]:
    """The new workbook, what the files changed, and what stays only in the original. Nothing is written."""
    saved = source if isinstance(source, SavedWorkbook) else SavedWorkbook(source)
    template, old = saved.template, saved.inputs()
    if not (news.returns or news.factors or news.holdings or news.nav or news.rates or news.currency):
        raise InputError(
            "There is nothing to update with. Give new returns, factors, holdings, a NAV or rates."
        )
    if news.factors and template in TEMPLATES and not TEMPLATES[template].uses_factors:
        raise InputError(f"A {template} workbook has no factors. Leave them out.")
    if news.holdings and not old.holdings:
        raise InputError(f"A {template} workbook has no holdings. Leave them out.")
    given = {"--nav": news.nav, "--rates": news.rates, "--currency": news.currency}
    if not old.holdings and (flags := [flag for flag, value in given.items() if value]):
        raise InputError(
            f"A {template} workbook has no portfolio, and so no use for {flags[0]}. Leave it out."
        )
    new, notes = merged_inputs(old, news)
    faults = {}
    if new == old:
        notes = ["Nothing is new: the workbook already has all of these figures.", *notes]
    else:
        before = laid_out(template, old)
        notes += [*estimates_replaced(before, new), *late_funds(old, new), *_held_back(new)]
        new = _noted(with_outgoing_figures(before, without_automatic(before, new)), notes, news)
        faults = before.book.calculation.faults
    book = build(template, new, progress)
    book.calculation.faults |= faults
    return book, [*notes, *chosen_anew(old, book)], saved.carry_over(book)


def merged_inputs(old: Inputs, news: News) -> tuple[Inputs, list[str]]:
    """The inputs with the new files in them, and what those changed. Nothing is calculated."""
    notes: list[str] = []
    before = Kinship.of(old)
    kin = foreseen(old, news.holdings) or before
    names = ledger_names(news.names, kin, news.returns, notes)
    inputs = with_currency(old, news.currency, news.holdings.currency if news.holdings else None, notes)
    inputs = with_early_names(inputs, before, kin, names, notes)
    if news.returns:
        inputs = with_returns(inputs, _with_own_record(old, news.returns, kin, notes), names, notes, kin)
    if news.factors:
        inputs = with_factors(inputs, news.factors, replace(names, unasked=None), notes)
    if news.holdings:
        inputs = with_holdings(inputs, news.holdings, names, notes)
        notes += Kinship.of(inputs).news_since(before)
    if news.nav:
        inputs = with_nav(inputs, news.nav, notes)
    if news.rates:
        inputs = with_rates(inputs, news.rates.grid, notes)
    names.require_used()
    if inputs != old:
        returns = read_panel(inputs.returns, "Returns")
        if news.nav or news.holdings:
            check_nav(inputs.tables.get("nav"), inputs.holdings, returns)
        notes += rate_notes(
            inputs.tables.get("exchange_rates"), inputs.holdings, currency_of(inputs), returns
        )
    return inputs, notes


def _with_own_record(inputs: Inputs, reading: Reading, kin: Kinship, notes: list[str]) -> Reading:
    """The reading, in which a new column that follows the whole portfolio is no fund."""
    known = {fold(label(cell)) for cell in (*inputs.returns[0], *(inputs.benchmarks or [[]])[0], *kin.names)}
    if not inputs.holdings or known.issuperset(map(fold, reading.panel.names)):
        return reading
    portfolio = portfolio_of(read_panel(inputs.returns, "Returns"), holdings_of(inputs))
    return with_own_record(reading, known, portfolio, inputs.tables.get("nav"), notes)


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
