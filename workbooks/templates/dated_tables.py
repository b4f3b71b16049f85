"""Merge tables that have a row per date, the NAV and the exchange rates, and say what changed."""

from collections import Counter
from collections.abc import Callable, Hashable
from datetime import date
from typing import TypeAlias

from analytics.errors import InputError, listed
from analytics.series.panel import Panel
from udfs.cells.grid import Grid
from udfs.tables.nav import COLUMNS
from workbooks.templates.fitting import LAST_DAYS_FROM
from workbooks.templates.ledger_rows import Row, day_of, grid_of, is_same, rows_of

__all__: list[str] = []

Change: TypeAlias = tuple[date, str, float | None, float]
"""A date, a title, the figure that stood there if any, and the new one."""

_MOST_NAMED = 10
# A return and a NAV say the same thing, so the one that is restated takes the other's place.
_SAID_TWICE = {"nav": "return", "return": "nav"}


def merged_nav(old: Grid | None, new: Grid, returns: Panel, notes: list[str]) -> Grid:
    """Both in one, or the very same cells if nothing is new."""

    crowded = set[tuple[int, int]]()
    for grid in (old, new):
        days = (day_of(row, "the NAV") for row in rows_of(grid))
        counts = Counter((day.year, day.month) for day in days if day and day.day >= LAST_DAYS_FROM)
        crowded |= {month for month, count in counts.items() if count > 1}

    def key(day: date) -> Hashable:
        """A month's one close may be dated by its last working day, or by its last day."""
        month = day.year, day.month
        return (
            month if returns.frequency.months and day.day >= LAST_DAYS_FROM and month not in crowded else day
        )

    rows, added, changes = merged_by_date(old, new, "the NAV", key)
    notes += change_notes("NAV", added, changes)
    return old if old and not added and not changes else grid_of(COLUMNS, rows)


def merged_by_date(
    old: Grid | None, new: Grid, what: str, key: Callable[[date], Hashable]
) -> tuple[list[Row], list[date], list[Change]]:
    """The rows by date, the dates that are new, and each figure that a known date gains or changes."""
    rows: dict[Hashable, Row] = {}
    for number, row in enumerate(rows_of(old), 1):
        if not (day := day_of(row, what)) or rows.setdefault(key(day), row) is not row:
            raise InputError(
                f"Row {number} of {what} in the workbook needs a date of its own. Correct it there."
            )
    added, changes = [], list[Change]()
    for row in rows_of(new):
        day = day_of(row, what)
        assert day
        if key(day) not in rows:
            rows[key(day)] = row
            added.append(day)
        own = rows[key(day)]
        for title, cell in row.items():
            if isinstance(cell, float) and not is_same(was := own.get(title), cell):
                changes.append((day, title, was if isinstance(was, float) else None, cell))
                own[title] = cell
                if was is not None and (other := _SAID_TWICE.get(title)) and other not in row:
                    own.pop(other, None)
    return sorted(rows.values(), key=lambda row: day_of(row, what) or date.min), added, changes


def change_notes(what: str, added: list[date], changes: list[Change]) -> list[str]:
    """A sentence each on the new dates, the blanks that were filled and the figures that were restated."""

    def shown(title: str, figure: float) -> str:
        return (
            f"{figure:.4%}" if title == "return" else f"{figure:,.0f}" if figure >= 1e6 else f"{figure:.9g}"
        )

    span = f"{min(added)}{f' to {max(added)}' * (len(added) > 1)}" if added else ""
    filled = list(dict.fromkeys(title for _, title, was, _ in changes if was is None))
    moves = [
        f"{t} on {day}, {shown(t, was)} to {shown(t, now)}" for day, t, was, now in changes if was is not None
    ]
    more = f"; and {len(moves) - _MOST_NAMED:,} more" * (len(moves) > _MOST_NAMED)
    return [
        *[f"New {what}: {span}."] * bool(added),
        *[f"Added to earlier dates of the {what}: {listed(filled)}."] * bool(filled),
        *[f"Restated {what}: {'; '.join(moves[:_MOST_NAMED])}{more}."] * bool(moves),
    ]
