"""Reads a table of holdings: weights or money by fund, undated, as dated targets or as statements."""

import numpy as np

from analytics._moves import keep_moved_names
from analytics.errors import InputError, TooLittleData, listed
from analytics.portfolio.holdings.stated import Holdings
from udfs.cells.grid import Grid, fold, is_blank
from udfs.cells.records import REMARKS, Record, holds_terms, read_records
from udfs.tables.holding_sets import read_sets
from udfs.tables.holdings_layout import ALIASES, COLUMNS, UNTITLED, as_rows

# The further columns of the results that may serve as holdings.
_OWN_RESULTS = (
    *("first", "last", "observations", "status", "current weight", "change", "trade", "typed"),
    *("mean contribution", "volatility contribution", "es contribution"),
)


def read_holdings(grid: Grid, argument: str) -> Holdings:
    """Holdings from a row per fund and date, or from a column per fund."""
    rows = as_rows(grid, argument)
    titled = all(
        isinstance(cell, str | None) for cell in next((row for row in rows if not is_blank(row)), [])
    )
    records = read_records(rows, argument, COLUMNS if titled else UNTITLED, ALIASES)
    if not records:
        raise TooLittleData(f"{argument} is empty. Give a row per fund with its weight or its value.")
    for record in records:
        if not record.has("fund"):
            raise InputError(f"The fund's name is missing in {record.where}. Type it in or clear the row.")
    sets, notes = read_sets(records, argument)
    names: dict[str, str] = {}
    for record in records:
        names.setdefault(fold(record.text("fund")), record.text("fund"))
    strategies, proxies = (_latest(records, column, names) for column in ("strategy", "proxy"))
    spelling = {fold(strategy): strategy for strategy in reversed(strategies)}
    dated = sets[0].day is not None
    return Holdings(
        tuple(names.values()),
        np.array([[each.weights.get(key, 0.0) for key in names] for each in sets]),
        tuple(spelling[fold(strategy)] for strategy in strategies),
        np.array([each.day for each in sets], dtype="datetime64[D]") if dated else None,
        np.array([each.statement for each in sets]),
        np.array([each.total for each in sets]),
        proxies,
        (*_currency_note(records), *notes, *_unused_note(records)),
    )


def _latest(records: list[Record], column: str, names: dict[str, str]) -> tuple[str, ...]:
    """For each fund, the last text that a column gives it."""
    given = {fold(record.text("fund")): record.text(column) for record in records if record.has(column)}
    return tuple(given.get(key, "") for key in names)


def _unused_note(records: list[Record]) -> list[str]:
    """Figures under another title cannot change the book, but the user may have meant them to."""
    titles = (t for t in records[0].cells if t not in (*COLUMNS, *_OWN_RESULTS) and not REMARKS.fullmatch(t))
    unused = [
        title or "untitled" for title in titles if holds_terms(record.cells[title] for record in records)
    ]
    return [f"Not used as holdings: the column{'s' * (len(unused) > 1)} {listed(unused)}."] * bool(unused)


def _currency_note(records: list[Record]) -> list[str]:
    held = (record for record in records if record.cells.get("weight") or record.cells.get("value"))
    currencies = sorted({record.text("currency").upper() for record in held} - {""})
    if len(currencies) < 2:
        return []
    return [f"Currencies {listed(currencies)} are added up unconverted: see TO_CURRENCY."]


keep_moved_names(__name__)
