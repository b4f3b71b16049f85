"""The holdings of several files as one ledger, in which nothing counts twice."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

from analytics.errors import InputError
from udfs.cells.grid import Cell, Grid, fold, label
from udfs.tables.holdings_layout import COLUMNS

__all__: list[str] = []

Row = dict[str, Cell]
_STATED = ("weight", "value", "opening value", "profit")
_TRADED = ("subscriptions", "redemptions")


def rows_of(grid: Grid) -> list[Row]:
    """Each row's filled cells by their titles."""
    return [
        {label(t): cell for t, cell in zip(grid[0], row, strict=True) if cell is not None} for row in grid[1:]
    ]


def grid_of(rows: Sequence[Row], columns: Sequence[str] = COLUMNS) -> Grid:
    """Rows under those of the ``columns`` that any of them has."""
    present = {title for row in rows for title in row}
    titles = [title for title in columns if title in present]
    return [list(titles), *([row.get(title) for title in titles] for row in rows)]


def join_files(
    files: Sequence[tuple[str, Grid, frozenset[date]]], notes: list[str]
) -> tuple[Grid, frozenset[date]]:
    """One grid of each file's name, grid and recalled dates; and the dates that are still only recalled.

    Of two statements of one date the later file's counts, unless it only recalls that date.
    """
    statements: dict[date, tuple[str, list[Row], bool]] = {}
    others: list[Row] = []
    seen: Counter[tuple[Cell, ...]] = Counter()
    for name, grid, recalled in files:
        own, rest = _split(name, rows_of(grid))
        for day, rows in own.items():
            new = (name, rows, day in recalled)
            old = statements.setdefault(day, new)
            statements[day] = old if new[2] and not old[2] else new
            if _sizes(old[1]) != _sizes(rows):
                notes.append(f"{old[0]} and {name} differ on {day}, and {statements[day][0]} counts.")
        counts: Counter[tuple[Cell, ...]] = Counter()
        repeats = 0
        for row in rest:
            key = (_day(row), fold(label(row.get("fund"))), *map(row.get, _TRADED))
            counts[key] += 1
            if key[0] and counts[key] <= seen[key]:
                repeats += 1
            else:
                others.append(row)
        seen |= counts
        notes += [f"{repeats:,} of the trades in {name} are in an earlier file too, and count once."] * bool(
            repeats
        )
    rows = [row for day in sorted(statements) for row in statements[day][1]]
    return grid_of([*rows, *others]), frozenset(day for day, each in statements.items() if each[2])


def _day(row: Mapping[str, Cell]) -> date | None:
    cell = row.get("as of") or row.get("date")
    return date(cell.year, cell.month, cell.day) if isinstance(cell, date) else None


def _split(name: str, rows: list[Row]) -> tuple[dict[date, list[Row]], list[Row]]:
    """The statements by date, and the trades and the rows that only describe a fund."""
    statements: dict[date, list[Row]] = {}
    rest = []
    for row in rows:
        day = _day(row)
        if day is None and any(map(row.get, _STATED)):
            raise InputError(
                f"{name} has no date, so it cannot be put in order with the other files. Add a line such as "
                "'As of 2024-03-31' above its header."
            )
        if day and row.keys() & set(_STATED):
            statements.setdefault(day, []).append(row)
        else:
            rest.append(row)
    return statements, rest


def _sizes(rows: list[Row]) -> Counter[tuple[str, Cell]]:
    sizes = ((fold(label(row.get("fund"))), row.get("value") or row.get("weight")) for row in rows)
    return Counter(each for each in sizes if each[1])
