"""One figure for each series and period, from estimates and finals, and which of them are estimates."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from itertools import pairwise
from statistics import median

import numpy as np

from analytics.arrays import BoolArray
from analytics.errors import listed
from analytics.series.panel import Panel
from udfs.cells.dates import month_end
from udfs.notes import periods
from workbooks.readers.numbers import is_missing_mark
from workbooks.readers.table import RawSeries, RawTable

__all__: list[str] = []

# A month may be dated by its first working day, which is no later than this, or by a day from the 25th on.
_FIRST_DAYS, _LAST_DAYS_FROM = 4, 25
# Figures that are closer than these numbers of days are those of days or weeks, and not of a month so far.
_ESTIMATES_APART, _UNMARKED_APART = 5, 10
_MOST_ESTIMATES_A_MONTH = 5
_MOST_NAMED = 12


@dataclass(frozen=True)
class Settled:
    """``estimates`` has the dates of each series' estimates, and ``partial`` names those series with a figure
    that is dated within its month. ``replaced`` counts the estimates that gave way."""

    table: RawTable
    estimates: dict[str, set[date]]
    partial: frozenset[str] = frozenset()
    replaced: int = 0

    def marks(self, panel: Panel) -> frozenset[tuple[int, int]]:
        """The column and the period of each return that is an estimate, or was compounded from one."""
        found = set()
        for column, name in enumerate(panel.names):
            if days := self.estimates.get(name):
                own = panel.frequency.periods(np.array(sorted(days), dtype="datetime64[D]"))
                rows = np.isin(panel.periods, own) & ~np.isnan(panel.values[:, column])
                found |= {(column, period) for period in panel.periods[rows].tolist()}
        return frozenset(found)

    @property
    def notes(self) -> list[str]:
        """What was done, for the account."""
        return [
            *["A figure dated before its month is over counts as an estimate."] * bool(self.partial),
            *[f"Estimates that give way to a final or a later figure: {self.replaced:,}."]
            * bool(self.replaced),
        ]


def settle(table: RawTable, by_month: bool = True) -> Settled:
    """The table without the estimates that a final or a later estimate replaces.

    With ``by_month``, a figure for part of a month stands for that month. Otherwise it keeps its date.
    """
    early = _within_months(table.series)
    if not any(early) and not any(any(each.estimated) for each in table.series):
        return Settled(table, {})
    all_series, estimates, partial, replaced = [], {}, set(), 0
    for series, days in zip(table.series, early, strict=True):
        marks = [
            day in days or bool(series.estimated and series.estimated[i]) for i, day in enumerate(series.days)
        ]
        moved = days if by_month else frozenset()
        kept = _counting(series, marks, moved)
        filled = {i for i, cell in enumerate(series.cells) if not is_missing_mark(cell)}
        estimates[series.name] = {series.days[i] for i in kept if marks[i] and i in filled}
        partial |= {series.name} if estimates[series.name] & days else set()
        replaced += len(filled.difference(kept))
        all_series.append(_only(series, kept, moved) if moved or len(kept) < len(marks) else series)
    return Settled(replace(table, series=all_series), estimates, frozenset(partial), replaced)


def estimate_notes(panel: Panel, estimated: BoolArray) -> list[str]:
    """A sentence that names the estimates, those of the same periods together."""
    groups: dict[str, list[str]] = defaultdict(list)
    for column in np.flatnonzero(estimated.any(axis=0)).tolist():
        groups[periods(panel, np.flatnonzero(estimated[:, column]))].append(panel.names[column])
    parts = [f"{listed(names, _MOST_NAMED)} in {when}" for when, names in groups.items()]
    more = f"; and others, {int(estimated.sum()):,} in all" * (len(parts) > _MOST_NAMED)
    return [f"Estimates, not final: {'; '.join(parts[:_MOST_NAMED])}{more}."] * bool(parts)


def _end(day: date) -> date:
    return month_end(day.year, day.month)


def _counting(series: RawSeries, marks: Sequence[bool], moved: Collection[date]) -> list[int]:
    """The places of the figures that count. Two of equal standing both stay, to be refused as repeats."""
    months, groups = set(map(_end, moved)), defaultdict(list)
    for i, day in enumerate(series.days):
        groups[_end(day) if months and _end(day) in months else day].append(i)
    kept = []
    for places in groups.values():
        if len(places) > 1 and any(marks[i] for i in places):
            filled = [i for i in places if not is_missing_mark(series.cells[i])] or places[:1]
            latest = max(series.days[i] for i in filled)
            kept += [i for i in filled if not marks[i]] or [i for i in filled if series.days[i] == latest]
        else:
            kept += places
    return sorted(kept)


def _only(series: RawSeries, kept: list[int], moved: Collection[date]) -> RawSeries:
    return RawSeries(
        series.name,
        [_end(series.days[i]) if series.days[i] in moved else series.days[i] for i in kept],
        [series.cells[i] for i in kept],
        [series.rows[i] for i in kept],
        [series.payouts[i] for i in kept] if series.payouts else (),
    )


@lru_cache(maxsize=2**14)
def _weekdays_left(day: date) -> int:
    return int(np.busday_count(day, _end(day))) + (_end(day).weekday() < 5) - (day.weekday() < 5)


def _within_months(all_series: Sequence[RawSeries]) -> list[frozenset[date]]:
    """For each series, its dates on which the month is not over, if the file is one of month ends."""
    none = [frozenset[date]()] * len(all_series)
    days = {day for own in {id(each.days): each.days for each in all_series}.values() for day in own}
    if not days:
        return none
    last = _end(max(days))
    # One working day may be a holiday. Books that close on the last Friday leave more, month after month.
    usual = max((_weekdays_left(d) for d in days if d.day >= _LAST_DAYS_FROM and _end(d) < last), default=0)
    early = {day for day in days if day.day < _LAST_DAYS_FROM or _weekdays_left(day) > max(usual, 1)}
    if not early or all(day.day <= _FIRST_DAYS for day in days):
        return none
    found: dict[tuple[int, int], frozenset[date]] = {}
    for series in all_series:
        if (key := (id(series.days), id(series.estimated))) not in found:
            own = found[key] = frozenset(early.intersection(series.days))
            if not _is_monthly(series, own):
                return none
    return [found[id(each.days), id(each.estimated)] for each in all_series]


def _is_monthly(series: RawSeries, early: frozenset[date]) -> bool:
    """Whether its dates are month ends but for a few, and not days, weeks or the 15th of every month."""
    days = sorted(set(series.days))
    ends = [_end(day) for day in days if day not in early]
    steps = [(later - day).days for day, later in pairwise(ends)]
    if 0 in steps or (len(steps) > 1 and median(steps) > 62):
        return False
    if not early:
        return True
    counts = Counter(map(_end, early))
    closest = min(((later - day).days for day, later in pairwise(days)), default=31)
    if series.estimated and early <= {d for d, on in zip(series.days, series.estimated, strict=True) if on}:
        # Weekly returns that are all marked have several in every month.
        crowded = sum(count > 2 for count in counts.values())
        few = crowded <= 1 and max(counts.values()) <= _MOST_ESTIMATES_A_MONTH
        return few and (len(ends) > 1 or closest >= _ESTIMATES_APART)
    if len(ends) > 1:
        return max(counts.values()) <= 2 and len(counts) <= max(1, len(ends) // 4)
    return len(early) == 1 and closest >= _UNMARKED_APART and min(early).day > _FIRST_DAYS
