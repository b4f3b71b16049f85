"""Bring a panel of prices, percent points or returns to decimal returns of a chosen frequency."""

from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from analytics.conversion.compounding import Periods, closing_prices, compounded_returns
from analytics.conversion.prices import price_returns
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.series.frequency import DAILY, EVERY_DAY, FREQUENCIES, MONTHLY, WEEKLY, Frequency
from analytics.series.panel import Panel
from udfs.cells.dates import DateOrder
from udfs.cells.grid import Grid
from udfs.cells.reading import CrowdedPeriod, read_panel

SeriesKind: TypeAlias = Literal["returns", "percent", "prices"]
FrequencyName: TypeAlias = Literal["daily", "weekly", "monthly", "quarterly", "half-yearly", "yearly"]

# Monthly prices are month-end prices if dated from this day on; a last one before it is of a month under way.
_MONTH_END_FROM = 25


def read_for_conversion(
    grid: Grid, argument: str, frequency: str | None, order: DateOrder | None = None
) -> Panel:
    """The series in a grid. Rows that are to be compounded may come at uneven steps."""
    try:
        return read_panel(grid, argument, order)
    except CrowdedPeriod:
        if frequency is None:
            raise
        return read_panel(grid, argument, order, DAILY)


def impossible_value(series: Panel, kind: SeriesKind) -> str | None:
    """The lowest value of a series in words, if a series of this kind cannot have it."""
    values = np.nan_to_num(series.vector, nan=np.inf)
    row = int(values.argmin())
    found = f"'{series.name}' in {series.source.argument} is {values[row]:.6g} in {series.when(row)}"
    if kind == "prices":
        return f"{found}, and a price must be above zero." if values[row] <= 0 else None
    return f"{found}, a loss beyond -100%." if values[row] < (-100 if kind == "percent" else -1) else None


def to_returns(panel: Panel, kind: SeriesKind, frequency: str | None = None) -> Panel:
    """Decimal returns, from the first period that has one to the last."""
    for series in panel.series():
        if problem := impossible_value(series, kind):
            raise NumberError(f"{problem} Correct or clear it, or change kind if these are not {kind}.")
    returns = convert(panel, kind, frequency).trimmed()
    if not len(returns):
        need = "prices at the ends of two periods in a row" if kind == "prices" else "a whole period"
        raise TooLittleData(
            f"{panel.source.argument} gives no return: that takes {need}. Give a longer history."
        )
    return returns


def convert(panel: Panel, kind: SeriesKind, frequency: str | None) -> Panel:
    """Decimal returns on a time axis that covers the panel's, whatever its values."""
    target = _lower_frequency(panel, frequency)
    if kind == "prices":
        return _from_prices(panel, target)
    returns = panel.with_values(panel.values / 100) if kind == "percent" else panel
    if target is None:
        return returns
    returns = _without_holidays(returns, sure=len(panel.names) > 1)
    longer, periods = _longer_periods(returns, target)
    return longer.with_values(compounded_returns(returns.values, periods))


def _lower_frequency(panel: Panel, name: str | None) -> Frequency | None:
    if name is None:
        return None
    argument, own = panel.source.argument, panel.frequency
    if name not in FREQUENCIES:
        raise InputError(f"The frequency is '{name}'. Use one of: {', '.join(FREQUENCIES)}.")
    if panel.dates is None:
        raise InputError(f"{argument} has no dates, so it cannot be made {name}. Include its dates.")
    if name == own.name:
        return None
    if FREQUENCIES[name].periods_per_year > own.periods_per_year:
        raise InputError(f"{argument} is {own.name} and cannot be made {name}. Choose a lower frequency.")
    return FREQUENCIES[name]


def _from_prices(panel: Panel, target: Frequency | None) -> Panel:
    prices = _without_month_under_way(_without_holidays(panel, sure=True))
    if target is not None:
        longer, periods = _longer_periods(prices, target)
        prices = longer.with_values(closing_prices(prices.values, periods))
    if prices.dates is not None and prices.frequency.name == "daily":
        times, step = prices.frequency.clock(prices.dates), 1 + prices.frequency.slack[0]
        return prices.with_values(price_returns(prices.values, times, step))
    return prices.with_values(price_returns(prices.values, prices.periods))


def _without_holidays(panel: Panel, sure: bool) -> Panel:
    """Daily rows without a value are days off: on weekends always, on weekdays if that is ``sure``."""
    if panel.dates is None or panel.frequency.name != "daily":
        return panel
    empty = np.asarray(np.isnan(panel.values).all(axis=1))
    weekend = ~np.is_busday(panel.dates)
    if empty.all():
        return panel
    if (weekend & ~empty).sum() > len(panel) / 4:
        return panel.take(~(empty & sure))
    frequency = DAILY if panel.frequency == EVERY_DAY else panel.frequency
    return replace(panel.take(~(empty & (weekend | sure))), frequency=frequency)


def _without_month_under_way(prices: Panel) -> Panel:
    if prices.dates is None or prices.frequency != MONTHLY or len(prices) < 4:
        return prices
    days = (prices.dates - prices.dates.astype("datetime64[M]")).astype(np.int64) + 1
    return prices.take(slice(-1)) if days[-1] < _MONTH_END_FROM <= days[1:-1].min() else prices


def _longer_periods(panel: Panel, target: Frequency) -> tuple[Panel, Periods]:
    """The panel's span at the lower frequency, with its old values, and how its rows fall into it."""
    assert panel.dates is not None
    own = panel.frequency
    numbers = target.periods(panel.dates)
    axis = target.calendar(numbers)
    weekend = np.timedelta64(2 if target == WEEKLY else 0, "D")
    day = np.timedelta64(1, "D")
    starts = own.clock(target.period_ends(axis - 1) + weekend + day)
    ends = own.clock(target.period_ends(axis) + weekend + day) - 1
    periods = Periods(own.clock(panel.dates), numbers - axis[0], starts, ends, *own.slack)
    source = replace(panel.source, rows=())
    return replace(
        panel, periods=axis, dates=target.period_ends(axis), frequency=target, source=source
    ), periods
