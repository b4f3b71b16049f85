"""Choose the column or row of a sheet that dates its values."""

import re
from datetime import date
from itertools import pairwise

from udfs.cells.dates import full_year, month_number
from udfs.cells.grid import Cell, Grid, label, transpose
from workbooks.readers.axis import View, as_date, count_dates
from workbooks.readers.sheet import NoTable
from workbooks.readers.table import title_of

# The dates are looked for in this many first rows and columns, and in the last column.
_REACH = 60
_SPLIT_DATE = {"year": 0, "jahr": 0, "yr": 0, "month": 1, "monat": 1, "mon": 1, "day": 2, "tag": 2}
_OTHER_DATE_TITLE = re.compile(r"\b(start|begin\w*|from|inception|launch\w*|updated?|published|received)\b")
_TWO_PARTS = re.compile(r"'?(\d\d?)[-/](\d\d)")
_FEWEST_SHORT_MONTHS = 3


def find_date_line(rows: Grid, name: str) -> tuple[View, int]:
    """The sheet with its dates running down, and the position of their line."""
    rows = _with_full_months(_with_joined_dates(rows))
    down = {column: count_dates([row[column] for row in rows]) for column in _columns(rows)}
    across = {number: count_dates(row) for number, row in enumerate(rows[:_REACH])}
    most_down, most_across = max(down.values(), default=0), max(across.values(), default=0)
    if not most_down and not most_across:
        raise NoTable(
            f"{name} has no column or row of dates. Give dates from 1800 on, such as 2020-03-31, beside the "
            f"values."
        )
    if most_across > 1.5 or not most_down:
        row = next(number for number, count in across.items() if count >= 0.5 * most_across)
        # A row of the periods' starts may stand above that of their ends.
        while across.get(row + 1, 0) >= 0.9 * across[row] and not any(
            isinstance(c, float) for c in rows[row + 1]
        ):
            row += 1
        # A database lists many funds' inception dates down a column, but no row of it is mostly dates.
        mostly_dates = most_across > 0.6 * sum(cell is not None for cell in rows[row])
        if most_across > most_down or (mostly_dates and most_across > 6):
            return View(transpose(rows), True, name), row
    rivals = [column for column, count in down.items() if count >= 0.75 * most_down]
    return View(rows, False, name), _period_column(rows, rivals)


def _columns(rows: Grid) -> list[int]:
    width = len(rows[0]) if rows else 0
    return sorted({*range(min(width, _REACH)), *range(width)[-1:]})


def _period_column(rows: Grid, rivals: list[int]) -> int:
    """Of several columns of dates, not the period's start, a fund's launch or the day of the export."""
    if len(rivals) == 1:
        return rivals[0]
    plain = [
        c for c in rivals if not any(_OTHER_DATE_TITLE.search(title_of(row[c])) for row in rows[:_REACH])
    ]
    distinct = {
        c: sum(as_date(cell) is not None for cell in {row[c] for row in rows}) for c in plain or rivals
    }
    return next(column for column, count in distinct.items() if 2 * count >= max(distinct.values()))


def _with_joined_dates(rows: Grid) -> Grid:
    """Columns headed year, month and perhaps day as one column of dates."""
    for top, row in enumerate(rows[:_REACH]):
        parts = {
            _SPLIT_DATE[t]: c for c, cell in enumerate(row[:_REACH]) if (t := title_of(cell)) in _SPLIT_DATE
        }
        if 0 in parts and 1 in parts:
            columns = [parts[part] for part in sorted(parts)]
            days = [_joined_date([label(line[column]) for column in columns]) for line in rows[top + 1 :]]
            if any(days):
                joined = [list(line) for line in rows]
                for line, day in zip(joined[top:], ["date", *days], strict=True):
                    line[columns[0]] = day or line[columns[0]]
                    for column in columns[1:]:
                        line[column] = None
                return joined
    return rows


def _joined_date(parts: list[str]) -> str | None:
    year, month, *day = parts
    number = str(month_number(month) or month)
    return "-".join((year, number, *day)) if re.fullmatch(r"\d\d?", number) else None


def _with_full_months(rows: Grid) -> Grid:
    """Months such as 03/20 or 20-03 written out. One alone is no date: a line must make a calendar."""
    for column in _columns(rows):
        if any(map(_two_parts, (row[column] for row in rows[: 2 * _REACH]))) and (
            months := _short_months([row[column] for row in rows])
        ):
            return [[*row[:column], months.get(row[column], row[column]), *row[column + 1 :]] for row in rows]
    for number, row in enumerate(rows[:_REACH]):
        if any(map(_two_parts, row[:_REACH])) and (months := _short_months(row)):
            return [*rows[:number], [months.get(cell, cell) for cell in row], *rows[number + 1 :]]
    return rows


def _two_parts(cell: Cell) -> tuple[int, int] | None:
    found = _TWO_PARTS.fullmatch(cell) if isinstance(cell, str) else None
    return (int(found[1]), int(found[2])) if found else None


def _short_months(line: list[Cell]) -> dict[Cell, Cell]:
    """Each cell's month, by the order of month and year in which most steps are one month, or else three."""
    parts = {cell: found for cell in set(line) if (found := _two_parts(cell))}
    if len(parts) < _FEWEST_SHORT_MONTHS:
        return {}
    for order in (1, -1):
        pairs = {cell: pair[::order] for cell, pair in parts.items()}
        days = {c: date(full_year(year), month, 1) for c, (month, year) in pairs.items() if 1 <= month <= 12}
        steps = [b - a for a, b in pairwise(sorted(12 * day.year + day.month for day in days.values()))]
        if max(steps.count(1), steps.count(3)) >= 0.7 * (len(parts) - 1):
            return {cell: f"{day:%Y-%m}" for cell, day in days.items()}
    return {}
