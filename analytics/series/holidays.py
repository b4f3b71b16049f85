"""Daily returns on different calendars.

A holiday is a day that a range's dates skip, for no longer than markets close. The next return spans it, so
whatever is set beside that return must span it too. A blank cell is a gap, and a longer break is a hole.
"""

from dataclasses import replace

import numpy as np

from analytics.arrays import BoolArray
from analytics.series.panel import Panel

__all__ = ["earned_between", "holidays_of", "on_shared_days", "over_holidays"]


def holidays_of(panel: Panel, other: Panel) -> BoolArray:
    """Which rows of the other are holidays of a panel. None is, unless both have daily dates."""
    if (
        panel.dates is None
        or other.dates is None
        or not panel.frequency.name == other.frequency.name == "daily"
    ):
        return np.zeros(len(other), dtype=bool)
    following = np.searchsorted(panel.periods, other.periods)
    return ~np.isin(other.periods, panel.periods) & ~_breaks(panel)[following]


def over_holidays(returns: Panel, *others: Panel) -> Panel:
    """The returns with those on a holiday of any of the others compounded into the next day that is none."""
    closed = np.logical_or.reduce([holidays_of(other, returns) for other in others])
    if not closed.any():
        return returns
    rows, stretch = np.arange(len(returns)), _breaks(returns).cumsum()
    target = np.minimum.accumulate(np.where(closed, len(rows), rows)[::-1])[::-1]
    # A day stays as it is if it is blank, or if a hole or the end comes before the next open day.
    moved = closed & (stretch[rows] == stretch[target]) & ~np.isnan(returns.values).all(axis=1)
    growth = np.ones(returns.values.shape)
    np.multiply.at(growth, target[moved], 1 + np.nan_to_num(returns.values[moved]))
    values = returns.values * growth + (growth - 1)
    slowest = min((returns, *others), key=lambda each: each.periods_per_year).frequency
    return replace(returns, values=values, frequency=slowest).take(~moved) if moved.any() else returns


def on_shared_days(*returns: Panel) -> list[Panel]:
    """Each panel compounded over the holidays of the others, so that they can be compared day by day."""
    return [over_holidays(each, *returns) for each in returns]


def earned_between(panel: Panel, returns: Panel) -> Panel:
    """The returns from each date of a panel to the next. They are 0 on their own holidays."""
    if (closed := holidays_of(returns, panel)).any():
        places, days = np.searchsorted(returns.periods, panel.periods[closed]), panel.periods[closed]
        periods = np.insert(returns.periods, places, days)
        values = np.insert(returns.values, places, 0, axis=0)
        returns = replace(
            returns, values=values, periods=periods, dates=returns.frequency.period_ends(periods)
        )
    return over_holidays(returns, panel)


def _breaks(panel: Panel) -> BoolArray:
    """Before each row and after the last: whether the dates stop for longer than holidays last."""
    assert panel.dates is not None
    breaks = np.ones(len(panel) + 1, dtype=bool)
    breaks[1:-1] = np.diff(panel.frequency.clock(panel.dates)) > 1 + panel.frequency.slack[0]
    return breaks
