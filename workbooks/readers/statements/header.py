"""Find the header of a table of holdings, which may take several rows or run down the first column."""

import re
from dataclasses import replace
from itertools import takewhile

from analytics.errors import InputError
from udfs.cells.grid import Cell, Grid, fold, is_blank, is_error, transpose
from udfs.tables.holdings_layout import LEAST_MONEY
from workbooks.readers.axis import as_date
from workbooks.readers.dated_rows import refuse_long_row
from workbooks.readers.money import is_amount, is_dash, scale_in, without_units
from workbooks.readers.numbers import is_missing_mark, is_number, rough
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import Sheet
from workbooks.readers.statements.columns import choose_columns
from workbooks.readers.statements.pasted import rejoin
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import (
    BARE_RANK,
    FLOWS,
    INFLOWS,
    OTHER_MEASURE,
    SIZES,
    Heading,
    heading_of,
)
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_REACH, _REACH_ACROSS, _SAMPLE = 100, 20, 200
_MOST_ROWS = 3
_MAY_BE_PROFIT = re.compile(r"performance|(investment )?return|change in ((fair|market) )?value")
_MONTHS_APART = {"1", "2", "3", "4", "6", "12", "18", "24", "36"}
_UNIT = re.compile(r"[$€£(' ]*000\)?")


def find_table(sheet: Sheet, options: ReadOptions) -> Table | None:
    """The table under the first header that has a column of funds and one of figures."""
    table = _find(sheet.rows, [], sheet, options)
    if table is None:
        rows = sheet.rows[:_REACH_ACROSS]
        width = max((_filled(row) for row in rows), default=0)
        top = next((n for n, row in enumerate(rows) if _filled(row) >= max(2, width - 1)), 0)
        table = _find(transpose(rows[top:]), [text_of(row) for row in rows[:top]], sheet, options, True)
    return table


def text_of(row: list[Cell]) -> str:
    """A row as one line of text."""
    return " ".join(name_of(cell) for cell in row if cell is not None)


def unwanted_columns(headers: Grid, sheet: Sheet, options: ReadOptions) -> set[int]:
    """The columns that a flag leaves out. It may name them as any one of the ``headers`` does."""
    if not options.columns and not options.skip_columns:
        return set()
    lenient = replace(options, lenient=True)
    header = max(
        ([name_of(cell) for cell in row] for row in headers),
        key=lambda row: sum(len(lenient.named(flag, row, (), "")) for flag in ("columns", "skip-columns")),
    )
    return options.left_out(header, sheet.name)


def _filled(row: list[Cell]) -> int:
    return sum(cell is not None for cell in row)


def _find(
    lines: Grid, captions: list[str], sheet: Sheet, options: ReadOptions, across: bool = False
) -> Table | None:
    for top, row in enumerate(lines[:_REACH]):
        if not _is_words(row):
            continue
        header, end = row, top + 1
        while end < min(top + _MOST_ROWS, len(lines)) and (joined := _joined(header, lines[end])):
            header, end = joined, end + 1
        if not any(heading_of(cell).role in (*SIZES, "target") for cell in header):
            continue
        if not _names_funds(header) and any(
            map(_is_header, takewhile(_is_words_or_blank, lines[end:_REACH]))
        ):
            continue
        rows = [list(each) for each in lines[end:]]
        pasted = rejoin(header, rows)
        above = [*captions, *(text_of(each) for each in lines[:top] if not is_blank(each))]
        headings = _headings(header, rows[:_SAMPLE], above)
        by_dates = all(each.day and each.rank == BARE_RANK for each in headings if each.role in SIZES)
        if not _has_holdings(headings) or (across and by_dates):
            continue
        unwanted = unwanted_columns([header, *lines[top:end]], sheet, options)
        headings = [Heading("", place=each.place) if each.place in unwanted else each for each in headings]
        body = [Line(number, each) for number, each in enumerate(rows, end + 1)]
        for line in body:
            if (
                not across
                and header[-1] is None
                and any(is_amount(line.row[h.place]) for h in headings if h.role in SIZES)
            ):
                refuse_long_row(header, line.row, f"row {line.number} of {sheet.name}", sheet)
            for place in unwanted:
                line.row[place] = None
        if not _has_holdings(headings):
            raise InputError(
                f"The flags leave {sheet.name} without its funds or its figures. Name those too."
            )
        notes: list[str] = []
        columns = choose_columns(headings, rows, above, sheet.name, options, notes)
        return Table(
            sheet, options, headings, columns, body, above, lines[top:end], across, pasted, notes=notes
        )
    return None


def _is_words(row: list[Cell]) -> bool:
    figures = (c for c in row if is_number(c) and not heading_of(c).day and not _UNIT.fullmatch(name_of(c)))
    return not is_blank(row) and not any(True for _ in figures)


def _is_words_or_blank(row: list[Cell]) -> bool:
    return is_blank(row) or _is_words(row)


def _names_funds(row: list[Cell]) -> bool:
    return any(heading_of(cell).role == "fund" for cell in row)


def _is_header(row: list[Cell]) -> bool:
    """Whether a row plainly is one, so that a row above it which only might be is a title line."""
    return _names_funds(row) and any(heading_of(cell).role in SIZES for cell in row)


def _has_holdings(headings: list[Heading]) -> bool:
    roles = {each.role for each in headings}
    return "fund" in roles and bool(roles & {"weight", "target", "value", *FLOWS[:4]})


def _joined(upper: list[Cell], lower: list[Cell]) -> list[Cell] | None:
    """Two rows as one header, if they are one. A title that spans several columns stands over the first."""
    if not _is_words(lower) or any(
        cell != "%" and is_missing_mark(cell) for cell in lower if cell is not None
    ):
        return None
    joined: list[Cell] = []
    spanning: Cell = None
    for above, below in zip(upper, lower, strict=True):
        spanning = above if above is not None or below is None else spanning
        both = f"{name_of(spanning)} {name_of(below)}".strip()
        if below is None or spanning is None:
            joined.append(below or above)
        elif heading_of(both).role or OTHER_MEASURE.search(fold(name_of(spanning))):
            joined.append(both)
        else:
            joined.append(below if heading_of(below).role or above is None else both)
    roles = [heading_of(cell).role for cell in joined]
    fund = roles.index("fund") if "fund" in roles else 0
    if upper[fund] is not None and lower[fund] is not None:
        # Text in both rows of the funds' column is a title line over the header, or a fund under it.
        if heading_of(f"{name_of(upper[fund])} {name_of(lower[fund])}").role != "fund":
            return None
    elif upper[fund] is not None and fund == 0 and roles[0] != "fund" and _filled(upper) < 3:
        return None
    sized = [place for place, role in enumerate(roles) if role in (*SIZES, "target")]
    reaches = any(lower[place] is not None for place in sized) and not is_blank(upper[fund + 1 :])
    return joined if reaches else None


def _headings(header: list[Cell], rows: Grid, captions: list[str]) -> list[Heading]:
    """Each title's meaning, as far as the cells below it bear it out."""
    in_units = any(map(scale_in, captions)) or any(heading_of(cell).role in FLOWS for cell in header)
    headings = [
        _borne_out(replace(heading_of(cell), place=place), [row[place] for row in rows], in_units)
        for place, cell in enumerate(header)
    ]
    moves = [each for each in headings if each.role in (*FLOWS[:-1], "opening value")]
    if len(moves) == 1 and _counts_months(moves[0], [row[moves[0].place] for row in rows]):
        headings[moves[0].place] = replace(moves[0], role="")
    if {"opening value", "value"} <= (roles := {each.role for each in headings}):
        traded = bool(roles & set(FLOWS[:3]))
        headings = [_in_a_roll_forward(each, [row[each.place] for row in rows], traded) for each in headings]
    if not any(each.role == "fund" for each in headings):
        first = next(
            (h for h in headings if h.text or not is_blank(row[h.place] for row in rows)), headings[0]
        )
        names = [row[first.place] for row in rows if row[first.place] is not None]
        # Dates down the first column make it a table of series. Funds may go by numbers.
        if not first.role and 2 * sum(not is_number(each) and bool(as_date(each)) for each in names) <= len(
            names
        ):
            headings[first.place] = replace(first, role="fund")
    return headings


def _counts_months(heading: Heading, cells: list[Cell]) -> bool:
    """Whether Redemptions, as the only column of flows, holds the months between dealing days."""
    counts = {name_of(cell) for cell in cells} - {""}
    return fold(heading.text) in ("redemption", "redemptions") and bool(counts) and counts <= _MONTHS_APART


def _in_a_roll_forward(heading: Heading, cells: list[Cell], traded: bool) -> Heading:
    """Titles that mean money only between an opening and a closing value."""
    words = fold(title_of(without_units(heading.text)))
    filled = [cell for cell in cells if not is_missing_mark(cell) and not is_dash(cell)]
    if (
        heading.role not in ("", "fund")
        or not filled
        or not all(is_amount(c) and "%" not in name_of(c) for c in filled)
    ):
        return heading
    if words in ("invested", "investments"):
        return replace(heading, role=INFLOWS)
    # As a part of the profit, such a column is used only if the lines add up with it.
    gain = traded and "%" not in heading.text and _MAY_BE_PROFIT.fullmatch(words)
    return replace(heading, role="unrealised") if gain else heading


def _borne_out(heading: Heading, cells: list[Cell], in_units: bool) -> Heading:
    if heading.role not in SIZES or heading.role == "weight":
        return heading
    figures = [cell for cell in cells if is_amount(cell)]
    signed = any("%" in name_of(cell) for cell in figures)
    if heading.role in FLOWS:
        # Redemptions may head the days on which they are allowed, and fees or profit may be rates.
        texts = [name_of(cell) for cell in cells if not is_missing_mark(cell) and not is_dash(cell)]
        words = not figures and any(re.search(r"[^\W\d]{3}", text) and not is_error(text) for text in texts)
        return replace(heading, role="") if signed or words else heading
    if heading.rank != BARE_RANK:
        return heading
    sizes = [size for size in map(rough, figures) if isinstance(size, float)]
    if (
        figures
        and not signed
        and (in_units or heading.scale or max(sizes, default=LEAST_MONEY) >= LEAST_MONEY)
    ):
        return heading
    shares = bool(figures) and heading.role == "value" and not heading.day
    return replace(heading, role="weight" if shares else "")
