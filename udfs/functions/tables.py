"""Pad, pick from and sort tables, which Excel 2016 and LibreOffice have no functions for."""

import math
from typing import Annotated, Literal

from analytics.errors import InputError
from udfs.arguments import Cells, Data, Text, whole
from udfs.cells.grid import ERROR_NUMBERS, MAX_CELLS, find_name, fold, is_blank, label, transpose
from udfs.failures import ErrorCell
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table

NO_ROOM = "Too little room: rebuild, or enlarge the range."
_ERRORS: dict[object, ErrorCell] = {
    code: ErrorCell(code, "The result to pad holds an error value.") for code in ERROR_NUMBERS
}


@worksheet_function(Section.HOUSEKEEPING, Example("RISK_PAD(12, 4, holdings)", 0.18, cell=(2, 2)))
def RISK_PAD(
    row_count: Annotated[int, whole(1, 1_048_576)],
    column_count: Annotated[int, whole(1, 16_384)],
    result: Cells | None = None,
) -> Table:
    """A result padded with empty text to the size of its array range. One that would not fit is never cut.

    The templates wrap their tables in it, so that spare rows show blank where LibreOffice would show #N/A.
    A result that is too large gives way to a message in the first cell.

    Args:
        row_count: The rows of the array range.
        column_count: The columns of the array range.
        result: A formula or a range.
    """
    if row_count * column_count > MAX_CELLS:
        raise InputError(f"{row_count:,} by {column_count:,} cells is past the limit of {MAX_CELLS:,}.")
    rows = result or []
    spill = [row[column_count:] for row in rows[:row_count]] + rows[row_count:]
    if any(cell is not None for row in spill for cell in row):
        rows = [[NO_ROOM]]
    table: Table = [[_ERRORS.get(cell, cell) for cell in row[:column_count]] for row in rows[:row_count]]
    table += [[] for _ in range(row_count - len(table))]
    return [row + [""] * (column_count - len(row)) for row in table]


@worksheet_function(
    Section.HOUSEKEEPING, Example('RISK_SELECT(funds, "sim distressed")', 0.0084, cell=(2, 2))
)
def RISK_SELECT(data: Data, names: Cells) -> Table:
    """The named series of a table, with their dates: one fund of many, or a few factors.

    A row per period and a column per name, in the order of the names. Case and spacing do not matter.

    Args:
        names: One name, or a range of them. Blank cells are passed over.
    """
    columns = dict.fromkeys(data.find(label(cell)) for row in names for cell in row if cell is not None)
    if not columns:
        raise InputError("names is blank. Give the name of at least one series.")
    return dated_table(data.select(list(columns)).trimmed())


@worksheet_function(
    Section.HOUSEKEEPING, Example('RISK_SORT(holdings, "weight", "smallest")', "Sim Young Fund", cell=(2, 1))
)
def RISK_SORT(
    result: Cells, by: Text, order: Literal["largest", "smallest", "absolute"] = "largest"
) -> Table:
    """A table's rows in the order of one column, without its total and the rows that have no number there.

    Args:
        result: A table with a header row.
        by: The title of the column to sort by.
        order: What comes first; absolute puts the largest of either sign first.
    """
    header, *rows = [row for row in result if not is_blank(row)] or [[]]
    column = find_name(by, [label(cell) for cell in header], "the table's header")
    values = {i: value for i, row in enumerate(rows) if type(value := row[column]) is float}
    if rows and fold(label(rows[-1][0])) == "total":
        values.pop(len(rows) - 1, None)
    return [[*row] for row in (header, *(rows[i] for i in _ranked(values, order)))]


def _ranked(sizes: dict[int, float], order: str) -> list[int]:
    sign = 1 if order == "smallest" else -1
    return sorted(
        sizes, key=lambda i: sign * (sizes[i] if order in ("largest", "smallest") else abs(sizes[i]))
    )


@worksheet_function(Section.HOUSEKEEPING, Example('RISK_TOP(holdings, 3, "weight")', "6 others", cell=(4, 1)))
def RISK_TOP(
    result: Cells,
    count: Annotated[int, whole(1, 1_048_576)],
    by: Text | None = None,
    order: Literal["largest", "smallest", "absolute", "signed"] = "largest",
    rest: Literal["sum", "count", "drop"] = "sum",
    zeros: Literal["keep", "drop"] = "keep",
) -> Table:
    """The few rows of a table that matter, and one row for the rest.

    The header, then at most `count` rows. If the table has more, the last of them is named "7 others" and
    stands for the rest. A closing `total` or `portfolio` row is left out. The added column `row` is each
    row's place in the table, and is empty for the rest.

    Args:
        result: A table with a header row.
        count: The most rows to give, that of the rest included.
        by: The title of the column to sort by. Rows with no number there come last. Left blank: no sorting.
        order: What comes first. Absolute and signed pick the largest of either sign; signed then lists them
            from the highest to the lowest.
        rest: Whether the last row adds up the rest, only counts them, or is one more of the few.
        zeros: Whether rows with 0 under `by` are listed.
    """
    header, *body = [row for row in result if not is_blank(row)] or [[]]
    if body and fold(label(body[-1][0])) in ("total", "portfolio"):
        body.pop()
    sizes: dict[int, float] = {}
    if by:
        column = find_name(by, [label(cell) for cell in header], "the table's header")
        sizes = {i: size for i, row in enumerate(body) if type(size := row[column]) is float}
    places = _ranked(sizes, order) + [i for i in range(len(body)) if i not in sizes]
    places = [i for i in places if zeros == "keep" or sizes.get(i) != 0]
    shown = count - (len(places) > count and rest != "drop")
    few, others = places[:shown], [body[i] for i in places[shown:]]
    if order == "signed":
        few.sort(key=lambda i: -sizes.get(i, -math.inf))
    table: Table = [[*header, "row"]]
    table += [[*body[i], i + 1] for i in few]
    if others and rest != "drop":
        figures = ([cell for cell in cells if type(cell) is float] for cells in transpose(others)[1:])
        sums = [math.fsum(each) if each and rest == "sum" else None for each in figures]
        table.append([f"{len(others)} others" if few else f"All {len(others)}", *sums, None])
    return table
