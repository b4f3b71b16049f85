"""Read a portfolio's holdings from files: weights, statements or lists of trades."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, Grid, label
from udfs.tables.holdings import read_holdings
from udfs.tables.holdings_layout import COLUMNS
from workbooks.readers.files import find_in_file
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.sheet import Sheet
from workbooks.readers.statements import dating, descriptions, flows, lines, sections, trades, weights
from workbooks.readers.statements.header import find_table
from workbooks.readers.statements.several import grid_of, join_files, rows_of
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.totals import check_totals
from workbooks.readers.statements.untitled import untitled_table
from workbooks.readers.tables import TERMS


@dataclass(frozen=True)
class HoldingsReading:
    """Clean cells under the titles of ``COLUMNS`` that the file has, and a line on what was read."""

    grid: Grid
    account: str
    terms: Grid | None = None
    """The funds' liquidity and fee terms, if further columns have any."""
    currency: str | None = None
    """The book's, if the titles name it."""
    recalled: frozenset[date] = frozenset()
    """The dates that stand only in a column of prior values. A statement of such a date says more."""


def read_holdings_file(path: Path, options: ReadOptions = NO_OPTIONS) -> Grid:
    """The cells of ``read_book`` alone."""
    return read_book(path, options).grid


def read_book(path: Path, options: ReadOptions = NO_OPTIONS) -> HoldingsReading:
    """Holdings as weights or as money, with or without dates; or a list of trades."""
    return find_in_file(Path(path), options, lambda sheet: _read_sheet(sheet, options))


def read_books(paths: Sequence[Path], options: ReadOptions = NO_OPTIONS) -> HoldingsReading:
    """Several files as one ledger: statements, or statements and a list of trades."""
    readings = [(Path(path).name, read_book(path, options)) for path in paths]
    if len(readings) == 1:
        return readings[0][1]
    named = {each.currency: name for name, each in readings if each.currency}
    if len(named) > 1:
        files = " and ".join(f"{name} is in {code}" for code, name in list(named.items())[:2])
        raise InputError(f"{files}. Give all the holdings in the book's currency.")
    notes = [each.account for _, each in readings]
    grid, recalled = join_files([(name, each.grid, each.recalled) for name, each in readings], notes)
    if _has_sizes(grid):
        read_holdings(grid, "the files of holdings, taken together")
    terms = [row for _, each in readings if each.terms for row in rows_of(each.terms)]
    return HoldingsReading(
        grid,
        " ".join(notes),
        grid_of(terms, TERMS.columns) if terms else None,
        next(iter(named), None),
        recalled,
    )


def _read_sheet(sheet: Sheet, options: ReadOptions) -> HoldingsReading:
    table = find_table(sheet, options) or untitled_table(sheet, options)
    lines.set_remarks_aside(table)
    lines.drop_footnote_marks(table)
    lines.read_money(table)
    if not (listing := trades.is_trade_list(table)):
        trades.drop_trade_dates(table)
    lines.read_dates(table)
    if listing:
        trades.read_trades(table)
    else:
        _read_statements(table)
    descriptions.fill_descriptions(table)
    recalled = [] if listing else dating.recall_earlier(table)
    terms = descriptions.read_terms(table)
    _note_lots(table)
    header = _header(table, recalled)
    grid = [header, *(_row(line, header) for line in (*recalled, *table.lines))]
    notes = dict.fromkeys((_describe(table, recalled, header), *table.notes, *sheet.notes))
    days = frozenset(line.day for line in recalled if line.day)
    return HoldingsReading(grid, " ".join(notes), terms, descriptions.book_currency(table), days)


def _read_statements(table: Table) -> None:
    weights.read_weights(table)
    sections.apply_subheadings(table)
    sections.turn_liabilities(table)
    if table.columns.flows:
        flows.choose_flows(table)
    whole = check_totals(table)
    flows.fill_money(table)
    dating.date_lines(table)
    weights.fill_weights(table, whole)


def _note_lots(table: Table) -> None:
    """Name the funds whose lines are added up."""
    counts = Counter((line.day, line.name) for line in table.lines if line.cells.get("value"))
    lots = [name for (_, name), count in counts.items() if count > 1 and not sections.kind_of(name)]
    if lots:
        table.notes.append(f"Several lots are added up for {listed(list(dict.fromkeys(lots)), 8)}.")


def _header(table: Table, recalled: list[Line]) -> list[Cell]:
    filled = {t for line in (*recalled, *table.lines) for t, cell in line.cells.items() if cell is not None}
    if not filled & {"weight", "value", "subscriptions", "redemptions"}:
        filled |= table.columns.single.keys() & {"weight", "value"}
    return [title for title in COLUMNS if title == "fund" or title in filled]


def _row(line: Line, header: list[Cell]) -> list[Cell]:
    return [line.name or None, *(line.cells.get(str(title)) for title in header[1:])]


def _has_sizes(grid: Grid) -> bool:
    return bool({"weight", "value", "opening value"} & set(grid[0]))


def _describe(table: Table, recalled: list[Line], header: list[Cell]) -> str:
    """What the lines amount to, once the reader of holdings has accepted them."""
    name = table.sheet.name
    if table.lines and not _has_sizes([header]):
        days = sorted(day for day in table.by_day() if day)
        if undated := [line for line in table.lines if line.day is None or not line.name]:
            raise InputError(f"The date or the fund is missing in {table.where(undated[0])}. Type it in.")
        return (
            f"{name}: {len(table.lines):,} trade{'s' * (len(table.lines) > 1)} from {days[0]} to {days[-1]}."
        )
    # Each line keeps its row, so that messages count rows as the file does.
    rows: Grid = [header]
    for line in sorted((*recalled, *table.lines), key=lambda line: not line.number):
        rows += [[None] * len(header)] * (line.number - len(rows) - 1)
        rows.append(_row(line, header))
    holdings = read_holdings(rows, name)
    assert holdings.statements is not None and holdings.totals is not None
    count, total = len(holdings.weights), holdings.totals[-1]
    kind = "today's values" if not np.isnan(total) else "target weights"
    if holdings.dates is not None:
        kinds = {"statement" if each else "dated target" for each in holdings.statements}
        word = kinds.pop() if len(kinds) == 1 else "statements and target"
        kind = f"{count} {word}{'s' * (count > 1)}, the last of {label(holdings.dates[-1].item())}"
    money = "" if np.isnan(total) else f", worth {total:,.0f}"
    return f"{name}: {np.count_nonzero(holdings.current)} positions in {kind}{money}."
