"""The rows of an input table by title, and what each row of the holdings is."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Literal, TypeAlias

from analytics.series.names import line_kind
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.records import Record

__all__: list[str] = []

Row: TypeAlias = dict[str, Cell]
RowKind: TypeAlias = Literal["holdings", "trades", "investors' flows", "description"]
SIZES = ("weight", "value", "opening value", "profit")


def rows_of(grid: Grid | None) -> list[Row]:
    """The filled cells of each row under the header."""
    titles = [fold(label(cell)) for cell in grid[0]] if grid else []
    return [
        {title: cell for title, cell in zip(titles, row, strict=True) if cell is not None}
        for row in (grid or [])[1:]
        if not is_blank(row)
    ]


def grid_of(titles: Sequence[str], rows: Iterable[Row]) -> Grid:
    """The rows under a header."""
    return [list(titles), *([row.get(title) for title in titles] for row in rows)]


def day_of(row: Row, table: str = "the holdings") -> date | None:
    """A row's date, if it has one."""
    cell = row.get("as of") or row.get("date")
    if isinstance(cell, datetime):
        return cell.date()
    return Record({"date": cell}, table).date("date") if cell else None


def fund_of(row: Row) -> str:
    """The folded name in a row."""
    return fold(label(row.get("fund")))


def is_fund(name: str) -> bool:
    """Whether a line is a fund, and not cash, another asset, a liability or a total."""
    return fold(name) not in ("", "total") and not line_kind(name)


def kind_of(row: Row) -> RowKind:
    """Holdings are the lines of a statement, or targets. An undated row of zeros only describes a fund."""
    flows = "subscriptions" in row or "redemptions" in row
    if fund_of(row) == "investors":
        return "investors' flows" if flows else "description"
    if any(size in row for size in SIZES):
        return "holdings" if day_of(row) or any(map(row.get, SIZES)) else "description"
    return "trades" if flows else "holdings" if day_of(row) else "description"


def shows_profit(row: Row) -> bool:
    """Whether a line of a statement gives a fund's profit, or the figures from which it follows."""
    return "profit" in row or ("opening value" in row and "value" in row)


def statements_of(rows: Iterable[Row]) -> dict[date, list[Row]]:
    """The funds' lines on each statement of money, oldest first."""
    found = defaultdict(list)
    for row in rows:
        if any(size in row for size in SIZES[1:]) and (day := day_of(row)) and is_fund(fund_of(row)):
            found[day].append(row)
    return dict(sorted(found.items()))


def sums_of(rows: Iterable[Row], title: str) -> dict[str, float]:
    """By folded name, the sum of a column over the lots that have a figure in it."""
    sums: dict[str, float] = defaultdict(float)
    for row in rows:
        if isinstance(cell := row.get(title), float):
            sums[fund_of(row)] += cell
    return dict(sums)


def is_same(cell: Cell, other: Cell) -> bool:
    """Whether two cells agree. A saved workbook keeps a number to about 15 digits."""
    if isinstance(cell, float) and isinstance(other, float):
        return math.isclose(cell, other, rel_tol=1e-13)
    return cell == other
