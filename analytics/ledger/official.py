"""The fund of funds' official NAV, and the headline return that follows from it."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, lifetimes
from analytics.errors import InputError, TooLittleData
from analytics.ledger.periods import closing_periods
from analytics.series.frequency import DateArray
from analytics.series.panel import Panel

__all__ = ["Headline", "Nav"]

# The usual costs are the median of so many of the latest periods that have both returns.
_COST_PERIODS = 12


@dataclass(frozen=True)
class Nav:
    """An entry per date, oldest first, with NaN for what is not given."""

    dates: DateArray
    per_share: FloatArray
    returns: FloatArray
    net_assets: FloatArray
    subscriptions: FloatArray
    redemptions: FloatArray

    @property
    def flows(self) -> list[tuple[date, float, float]]:
        """The investors' subscriptions and redemptions, on the dates that give either."""
        given = zip(self.dates.tolist(), self.subscriptions.tolist(), self.redemptions.tolist(), strict=True)
        return [
            (day, float(np.nan_to_num(a)), float(np.nan_to_num(b))) for day, a, b in given if a == a or b == b
        ]

    def at(self, figures: FloatArray, axis: Panel, periods: IntArray) -> FloatArray:
        """The last of some figures in each of some periods of an axis."""
        known = ~np.isnan(figures)
        found = dict(zip(closing_periods(self.dates[known], axis).tolist(), figures[known], strict=True))
        return np.array([found.get(period, np.nan) for period in periods.tolist()])

    def returns_in(self, axis: Panel, periods: IntArray) -> FloatArray:
        """The official return of some periods: as given, or else from the NAV per share."""
        before = np.append(periods[:1] - 1, periods[:-1]) if axis.frequency.name == "daily" else periods - 1
        growth = self.at(self.per_share, axis, periods) / self.at(self.per_share, axis, before)
        own, given = axis.frequency.periods(self.dates), ~np.isnan(self.returns)
        inside = (own[given] == periods[:, None]) & self._spans_one_period(axis)
        stated = np.where(inside, 1 + self.returns[given], 1).prod(axis=1)
        return np.where(inside.any(axis=1), stated, growth) - 1

    def _spans_one_period(self, axis: Panel) -> bool:
        """A quarter's return must not pass for that of its last month."""
        steps = np.diff(axis.frequency.periods(self.dates))
        return not len(steps) or bool(steps.min() <= 1)


@dataclass(frozen=True)
class Headline:
    """The return that investors earned, by period. Where it is ``estimated``, it is the holdings' less the
    usual costs."""

    series: Panel
    estimated: BoolArray
    usual_costs: float


def headline(nav: Nav | None, holdings: Panel) -> Headline:
    """From the NAV's start, if that is earlier, to the end of the holdings' return, which is the one series
    given."""
    if not nav:
        return Headline(series := holdings.trimmed(), np.ones(len(series), dtype=bool), np.nan)
    if holdings.dates is None:
        raise InputError("nav is matched by its dates, and returns has none. Include its date column.")
    frequency, own = holdings.frequency, closing_periods(nav.dates, holdings)
    periods = frequency.calendar(np.append(own[own < holdings.periods[0]], holdings.periods))
    places, dates = np.searchsorted(periods, holdings.periods), frequency.period_ends(periods)
    official, gross = nav.returns_in(holdings, periods), np.full(len(periods), np.nan)
    gross[places], dates[places] = holdings.vector, holdings.dates
    costs = (gross - official)[~np.isnan(gross - official)][-_COST_PERIODS:]
    usual = float(np.median(costs)) if len(costs) else np.nan
    values = np.where(np.isnan(official), gross - np.nan_to_num(usual), official)
    series = Panel(values[:, None], holdings.names, periods, dates, frequency)
    if not (kept := lifetimes(values)).any():
        raise TooLittleData("Neither nav nor the holdings give a return for any period. Check their dates.")
    return Headline(series.take(kept), np.isnan(official)[kept], usual)
