"""Read a portfolio's holdings from a file."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from analytics.errors import InputError, listed
from analytics.portfolio.holdings.stated import MAX_TOTAL, Holdings
from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from udfs.cells.records import column_title
from udfs.tables.holdings import read_holdings
from udfs.tables.holdings_layout import ALIASES, COLUMNS, column_of, money_column, size_title
from workbooks.readers.axis import as_date, is_text, read_days
from workbooks.readers.files import find_in_file
from workbooks.readers.numbers import currency_of, is_missing_mark, is_number, read_numbers, spell
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.table import is_note, name_of, title_of
from workbooks.readers.tables import TERMS, tidy_table

_TITLES = {
    **{title_of(title): column for title, column in ALIASES.items()},
    **{column: column for column in COLUMNS if column != "value"},
    **dict.fromkeys(("fonds", "fundname", "manager name", "investment", "position", "security"), "fund"),
    **dict.fromkeys(("portfolio weight", "weighting", "weight pct", "of nav", "of portfolio"), "weight"),
    **dict.fromkeys(("allocation pct", "percent", "pct", "gewicht", "anteil", "poids", "peso"), "weight"),
    **dict.fromkeys(("strategie", "stratégie", "estrategia"), "strategy"),
    **dict.fromkeys(("datum", "fecha"), "date"),
    **dict.fromkeys(("stichtag", "nav date", "report date", "period end"), "as of"),
    **dict.fromkeys(("währung", "devise", "moneda"), "currency"),
}
_SIZES, _DATES = ("weight", "value"), ("date", "as of")
_TERM_WORDS = re.compile(
    r"\b(lock|notice|gat(e|ing)|redemption (freq|limit|terms)|hurdle|crystalli|incentive)"
)
_REACH = 100
_TOTAL = re.compile(r"((grand|portfolio|sub) ?)?totals?( portfolio)?|sum|summe|gesamt")


@dataclass(frozen=True)
class HoldingsReading:
    """Clean cells under the titles of ``COLUMNS`` that the file has, and a line on what was read."""

    grid: Grid
    account: str
    terms: Grid | None = None
    """The funds' liquidity and fee terms, if further columns have any."""
    currency: str | None = None
    """The book's, if the titles name it."""


def read_holdings_file(path: Path, options: ReadOptions = NO_OPTIONS) -> Grid:
    """The cells of ``read_book`` alone."""
    return read_book(path, options).grid


def read_book(path: Path, options: ReadOptions = NO_OPTIONS) -> HoldingsReading:
    """Holdings as weights or as money, with or without dates."""
    return find_in_file(Path(path), options, lambda sheet: _read_sheet(sheet, options))


def read_books(paths: Sequence[Path], options: ReadOptions = NO_OPTIONS) -> HoldingsReading:
    """Several files as one ledger: statements, or statements and a list of trades."""
    readings = [read_book(path, options) for path in paths]
    if len(readings) == 1:
        return readings[0]
    titles = [title for title in COLUMNS if any(title in each.grid[0] for each in readings)]
    rows = [dict(zip(each.grid[0], row, strict=True)) for each in readings for row in each.grid[1:]]
    grid: Grid = [list(titles), *([row.get(title) for title in titles] for row in rows)]
    return HoldingsReading(grid, " ".join(each.account for each in readings), readings[-1].terms)


def _read_sheet(sheet: Sheet, options: ReadOptions) -> HoldingsReading:
    sheet = _without_unwanted(sheet, options)
    headed = _with_header(sheet)
    titles, rows = headed[:2] if headed else _without_header(sheet, options)
    column = {title: titles.index(title) for title in COLUMNS if title in titles}
    notes = _clear_later_blocks(rows, column)
    _clear_remarks(rows, column)
    used = [row for row in rows if not is_blank(row)]
    for place in (column[title] for title in _DATES if title in column):
        dated = [row for row in used if as_date(row[place]) is not None]
        days = read_days([row[place] for row in dated], sheet.name, options) if dated else []
        for row, day in zip(dated, days, strict=True):
            row[place] = datetime(day.year, day.month, day.day)
    terms, unused = _further_columns(headed[2], used, column, sheet, options) if headed else (None, [])
    notes += unused
    if not headed and size_title([_rough(row[column["weight"]]) for row in used]) == "value":
        column["value"] = column.pop("weight")
    if "weight" in column:
        _refuse_split_weights(rows, column["weight"], sheet)
        _read_weights(used, column, titles, sheet, options)
    if "value" in column:
        try:
            _read_money(used, column, sheet, options)
        except InputError as doubt:
            if "weight" not in column:
                raise
            del column["value"]
            notes.append(f"Only the weights are used, so there are no figures in money: {doubt}")
    filled = [
        t for t in COLUMNS if t in column and (t in _SIZES or any(row[column[t]] is not None for row in used))
    ]
    cells = [
        [None if is_blank(row) else _tidy(row[column[title]], title) for title in filled] for row in rows
    ]
    # The header takes the place of a blank row, so that messages count rows as the file does.
    header: list[Cell] = list(filled)
    holdings = read_holdings([header, *cells[1 if cells and is_blank(cells[0]) else 0 :]], sheet.name)
    account = " ".join([_describe(holdings, sheet.name), *notes])
    return HoldingsReading([header, *(row for row in cells if not is_blank(row))], account, terms)


def _tidy(cell: Cell, title: str) -> Cell:
    return (
        cell
        if title in _SIZES + _DATES
        else None
        if title != "fund" and is_missing_mark(cell)
        else name_of(cell) or None
    )


def _rough(cell: Cell) -> Cell:
    """A number's largest reading, before its decimal mark is known."""
    spelling = spell(cell) if isinstance(cell, str) else None
    return max(each for each in (spelling.point, spelling.comma) if each is not None) if spelling else cell


def _describe(holdings: Holdings, name: str) -> str:
    assert holdings.statements is not None and holdings.totals is not None
    count, total = len(holdings.weights), holdings.totals[-1]
    kind = "today's values" if not np.isnan(total) else "target weights"
    if holdings.dates is not None:
        kinds = {"statement" if each else "dated target" for each in holdings.statements}
        word = kinds.pop() if len(kinds) == 1 else "statements and target"
        kind = f"{count} {word}{'s' * (count > 1)}, the last of {holdings.dates[-1]}"
    money = "" if np.isnan(total) else f", worth {total:,.0f}"
    return f"{name}: {np.count_nonzero(holdings.current)} positions in {kind}{money}."


def _titles(row: list[Cell], where: str = "") -> list[str]:
    """The column that each heading stands for, if any, and a last "%" if the weight's heading has one."""
    own = ["weight" if cell == "%" else title_of(cell) for cell in row]
    titles = [title if title in COLUMNS and title != "value" else "" for title in own]
    for place, title in enumerate(own):
        if title in _TITLES and _TITLES[title] not in titles:
            titles[place] = _TITLES[title]
    if (money := money_column(row, "weight" in titles or not where, where)) is not None:
        titles[money] = "value"
    if set(_SIZES) & set(titles) and "fund" not in titles and not titles[0]:
        titles[0] = "fund"
    return [
        *titles,
        *("%" for title, cell in zip(titles, row, strict=True) if title == "weight" and "%" in label(cell)),
    ]


def _without_unwanted(sheet: Sheet, options: ReadOptions) -> Sheet:
    """The sheet with the columns blank that a flag leaves out. Its header is the first row that has them
    all."""
    if not options.columns and not options.skip_columns:
        return sheet
    lenient, headers = (
        replace(options, lenient=True),
        [[name_of(c) for c in row] for row in sheet.rows[:_REACH]],
    )
    header = max(
        headers,
        key=lambda row: sum(len(lenient.named(flag, row, (), "")) for flag in ("columns", "skip-columns")),
    )
    unwanted = options.left_out(header, sheet.name)
    return replace(
        sheet, rows=[[None if c in unwanted else cell for c, cell in enumerate(row)] for row in sheet.rows]
    )


def _further_columns(
    header: list[Cell], rows: Grid, column: dict[str, int], sheet: Sheet, options: ReadOptions
) -> tuple[Grid | None, list[str]]:
    """The terms among the other columns, and a note on the rest. One that is nearly a term's is refused."""
    others = [
        c for c in range(len(header)) if c not in column.values() and not is_blank(row[c] for row in rows)
    ]
    titles = {c: column_title(header[c], TERMS.columns, TERMS.aliases) for c in others}
    terms = [c for c in others if titles[c] in TERMS.columns[1:] or _TERM_WORDS.search(titles[c])]
    unused = [name_of(header[c]) or f"column {c + 1}" for c in others if c not in terms]
    notes = [f"Not used: {listed(unused, 8)}."] * bool(unused)
    if not terms:
        return None, notes
    cells = [[row[column["fund"]], *(row[c] for c in terms)] for row in rows]
    plain = replace(options, columns=(), skip_columns=())
    grid = tidy_table(["fund", *(header[c] for c in terms)], cells, TERMS, sheet, plain).grid
    return grid, [f"Terms from its columns: {', '.join(map(label, grid[0][1:]))}.", *notes]


def _with_header(sheet: Sheet) -> tuple[list[str], Grid, list[Cell]] | None:
    """The titles, the rows with everything down to the header blank, and the header."""
    for lines in (sheet.rows, transpose(sheet.rows[:20])):
        for top, row in enumerate(lines[:_REACH]):
            if any(map(is_number, row)):
                continue
            # A heading that is merged over two rows stands in the upper one.
            above = lines[top - 1] if top and sum(map(is_text, lines[top - 1])) > 1 else row
            header = [a if c is None else c for a, c in zip(above, row, strict=True)]
            titles = _titles(header, sheet.name)
            if "fund" in titles and set(_SIZES) & set(titles):
                return (
                    titles,
                    [[None] * len(row) if n <= top else list(r) for n, r in enumerate(lines)],
                    header,
                )
    return None


def _without_header(sheet: Sheet, options: ReadOptions) -> tuple[list[str], Grid]:
    """Rows of name and weight, names over a row of weights, or a column per fund with a row per date."""
    rows = [row for row in sheet.rows if sum(cell is not None for cell in row) > 1]
    rows = transpose([column for column in transpose(rows) if not is_blank(column)])
    first = next((n for n, row in enumerate(rows) if any(map(is_number, row[1:]))), None)
    if first is not None:
        body = rows[first:]
        if is_text(body[0][0]) and as_date(body[0][0]) is None and is_number(body[0][1]):
            if not any(map(is_number, body[0][2:])):
                return ["fund", "weight", "strategy", "date"][: len(body[0])], body
        elif len(body[0]) > 2 and as_date(body[0][0]) is not None and is_text(body[0][1]):
            return ["date", "fund", "weight", "strategy"][: len(body[0])], body
        elif first and len(body) == 1 and as_date(body[0][0]) is None:
            return ["fund", "weight"], transpose([rows[first - 1], body[0]])
        elif first and not any(
            label(cell).startswith(("-", "(")) and is_number(cell) for r in body for cell in r
        ):
            cells = (
                (row[0], *pair) for row in body for pair in zip(rows[first - 1][1:], row[1:], strict=True)
            )
            dated = "as of" if column_of(rows[first - 1][0]) == "as of" else "date"
            return [dated, "fund", "weight"], [list(cell) for cell in cells if not is_missing_mark(cell[2])]
    raise NoTable(
        f"{sheet.name} has no columns headed fund and weight, or fund and value. Give a row per fund with "
        f"one."
    )


def _size(row: list[Cell], column: dict[str, int]) -> Cell:
    """A row's weight, or its value if that alone is a number."""
    cells = [row[column[title]] for title in _SIZES if title in column]
    return next(filter(is_number, cells), cells[0])


def _clear_later_blocks(rows: Grid, column: dict[str, int]) -> list[str]:
    """Blank a second table that stands under a title of its own, after weights that are already the whole."""
    if "weight" not in column or column.keys() & set(_DATES):
        return []
    total, title = 0.0, None
    for number, row in enumerate(rows):
        size = _rough(row[column["weight"]])
        if isinstance(size, float) and not _TOTAL.fullmatch(title_of(row[column["fund"]])):
            total, title = total + size, None
        elif total and title is None and not is_blank(row):
            title = number
        whole = any(abs(total / unit - 1) < MAX_TOTAL - 1 for unit in (1, 100))
        if whole and title is not None and title < number and "weight" in _titles(row):
            rows[title:] = [[None] * len(row) for _ in rows[title:]]
            return [f"Only its first table is read, which ends before row {title + 1}."]
    return []


def _clear_remarks(rows: Grid, column: dict[str, int]) -> None:
    """Blank the totals, repeated headers and footnotes, and what follows the table after a title."""
    ended = False
    last = max((n for n, row in enumerate(rows) if is_number(_size(row, column))), default=-1)
    for number, row in enumerate(rows):
        name, size = row[column["fund"]], _size(row, column)
        first = next((name_of(cell) for cell in row if cell is not None), "")
        apart = number > last >= 0 and is_blank(rows[number - 1])
        remark = not is_number(size) and (is_note(first) or apart or set(_SIZES) & set(_titles([None, size])))
        total = _TOTAL.fullmatch(title_of(first if name is None else name))
        ended = ended or (bool(remark) and number > last)
        if remark or total or ended:
            row[:] = [None] * len(row)


def _refuse_split_weights(rows: Grid, place: int, sheet: Sheet) -> None:
    """A decimal comma without quotation marks leaves 0,25 as a weight of 0 and a 25 under no heading."""
    if sheet.delimiter != "," or len(rows) != len(sheet.rows) or place + 1 == len(rows[0]):
        return
    if not any(is_text(row[-1]) and any(map(_titles(row).count, COLUMNS)) for row in sheet.rows[:_REACH]):
        for number, row in enumerate(rows, 1):
            if label(row[place]).isdecimal() and label(row[place + 1]).rstrip("% ").isdecimal():
                raise InputError(
                    f"Row {number} of {sheet.name} has more values than the header has names. "
                    "Write the weights with a decimal point."
                )


def _read_weights(
    rows: Grid, column: dict[str, int], titles: list[str], sheet: Sheet, options: ReadOptions
) -> None:
    """Weights as decimals. Bare ones are percent if they add up to 100, or to over 5 under a % heading."""
    place = column["weight"]
    numbers = read_numbers([[row[place] for row in rows]], sheet, options)
    by_date: dict[tuple[Cell, ...], Grid] = defaultdict(list)
    signed = 0.0
    for row in rows:
        cell = row[place]
        value = numbers.values.get(cell, cell) if isinstance(cell, str) else cell
        row[place] = None if isinstance(value, float) and math.isnan(value) else value
        if type(row[place]) is float and cell not in numbers.percentages:
            by_date[tuple(row[column[title]] for title in _DATES if title in column)].append(row)
        elif isinstance(value, float) and value > 0:
            signed += value
    totals = [sum(float(label(row[place])) for row in own) for own in by_date.values()]
    whole = any(abs(total / 100 + signed / len(totals) - 1) < MAX_TOTAL - 1 and total > 5 for total in totals)
    if whole or ("%" in titles and not sheet.percent_formatted and max(totals, default=0) > 5):
        for row in (row for own in by_date.values() for row in own):
            row[place] = float(label(row[place])) / 100


def _read_money(rows: Grid, column: dict[str, int], sheet: Sheet, options: ReadOptions) -> None:
    """Values as numbers. Several currency signs among them become a column, so that they get their note."""
    place = column["value"]
    cells = [row[place] for row in rows]
    if len({currency_of(cell) for cell in cells} - {""}) > 1 and "currency" not in column:
        column["currency"] = len(rows[0])
        for row, cell in zip(rows, cells, strict=True):
            row.append(currency_of(cell))
    if options.decimal is None and sheet.delimiter != ";" and all(map(_may_have_a_point, cells)):
        options = replace(options, decimal="point")
    # Unlike that of prices, the scale of money matters: beside another number, 1.500 is asked about.
    numbers = read_numbers([[*cells, 0.0]], sheet, options)
    for row, cell in zip(rows, cells, strict=True):
        value = numbers.values.get(cell, cell) if isinstance(cell, str) else cell
        row[place] = None if isinstance(value, float) and math.isnan(value) else value


def _may_have_a_point(cell: Cell) -> bool:
    spelling = spell(cell) if isinstance(cell, str) else None
    return spelling is None or spelling.point is not None
