"""The frequency of a set of dates, and the period that each date belongs to."""

from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import IntArray

DateArray: TypeAlias = NDArray[np.datetime64]

# Markets close for up to a week: the Lunar New Year, Golden Week, September 2001.
_LONGEST_CLOSURE = 6


@dataclass(frozen=True)
class Frequency:
    """How often a series is observed. ``months`` is 0 for daily and weekly data."""

    name: str
    periods_per_year: int
    months: int = 0

    def periods(self, dates: DateArray) -> IntArray:
        """A whole number per date, equal for dates of the same day, week, month, quarter or year."""
        if self.months:
            return dates.astype("datetime64[M]").astype(np.int64) // self.months
        days = dates.astype("datetime64[D]").astype(np.int64)
        return (days + 3) // 7 if self == WEEKLY else days

    def period_of(self, day: date) -> int:
        """The period in which one day falls."""
        return int(self.periods(np.array([day], dtype="datetime64[D]"))[0])

    def period_ends(self, periods: IntArray) -> DateArray:
        """The last day of each period; Friday for a week."""
        if self.months:
            following = ((periods + 1) * self.months).astype("datetime64[M]").astype("datetime64[D]")
            return (following.astype(np.int64) - 1).astype("datetime64[D]")
        return (periods * 7 + 1 if self == WEEKLY else periods).astype("datetime64[D]")

    def calendar(self, periods: IntArray) -> IntArray:
        """Every period that the given ones span. Days are only those given: markets have holidays."""
        if self.name == "daily" or not len(periods):
            return np.unique(periods)
        return np.arange(periods.min(), periods.max() + 1)

    def clock(self, dates: DateArray) -> IntArray:
        """Dates counted in months or longer periods, in working days for daily data, and else in days."""
        if self.months:
            return self.periods(dates)
        if self == DAILY:
            return np.busday_count(np.datetime64("1800-01-01"), dates).astype(np.int64)
        return dates.astype(np.int64)

    @property
    def slack(self) -> tuple[int, int]:
        """The ticks of the clock that may go unobserved inside a series, and at its two ends."""
        if self.months or self == EVERY_DAY:
            return 0, 0
        if self == DAILY:
            return _LONGEST_CLOSURE, 1
        step = -(-364 // self.periods_per_year)
        return max(step + 2, 9), step - (self == WEEKLY)


DAILY = Frequency("daily", 252)
EVERY_DAY = Frequency("daily", 365)
WEEKLY = Frequency("weekly", 52)
MONTHLY = Frequency("monthly", 12, 1)
QUARTERLY = Frequency("quarterly", 4, 3)
HALF_YEARLY = Frequency("half-yearly", 2, 6)
YEARLY = Frequency("yearly", 1, 12)
FREQUENCIES = {each.name: each for each in (DAILY, WEEKLY, MONTHLY, QUARTERLY, HALF_YEARLY, YEARLY)}


def infer_frequency(dates: DateArray) -> Frequency:
    """The frequency of sorted, distinct dates. One date counts as monthly."""
    steps = np.diff(dates).astype(np.int64)
    if not len(steps):
        return MONTHLY
    typical = np.median(steps)
    if typical <= 4:
        return EVERY_DAY if len(steps) >= 28 and steps.mean() < 1.1 else _some_days(dates, steps)
    if typical < 20:
        return (
            WEEKLY if 6 <= typical <= 8 and np.diff(WEEKLY.periods(dates)).all() else _some_days(dates, steps)
        )
    months = np.diff(MONTHLY.periods(dates))
    for frequency in (YEARLY, HALF_YEARLY, QUARTERLY):
        if months.all() and not (months % frequency.months).any():
            return frequency
    return MONTHLY


def _some_days(dates: DateArray, steps: IntArray) -> Frequency:
    """Every weekday, or as many days a year as the dates show: two days a week, or two a month."""
    usual = steps[steps <= 3 * np.median(steps) + 7]
    rate, weekdays = 365.25 / usual.mean(), np.bincount(dates.astype(np.int64) % 7)
    if len(usual) < 8 or (
        rate > 150 and (np.count_nonzero(weekdays > 0.3 * weekdays.max()) > 4 or rate > 225)
    ):
        return DAILY
    nearest = min((24, 26, 52, 104, 156, 208), key=lambda each: abs(each - rate))
    return Frequency("daily", nearest if abs(nearest / rate - 1) < 0.1 else round(rate))


def slower_stretch(dates: DateArray, frequency: Frequency) -> int | None:
    """Where sorted dates run at a lower frequency for four steps or more, if they do anywhere."""
    if frequency.months:
        steps = np.diff(MONTHLY.periods(dates))
        if steps.max(initial=0) <= frequency.months:
            return None
        slow = (steps > frequency.months) & ((steps == 3) | (steps == 6) | (steps == 12))
    else:
        slow = np.diff(dates).astype(np.int64) >= (26 if frequency.periods_per_year < 104 else 7)
    starts = np.flatnonzero(slow[:-3] & slow[1:-2] & slow[2:-1] & slow[3:])
    return int(starts[0]) if len(starts) else None
