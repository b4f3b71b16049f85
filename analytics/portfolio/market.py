"""The returns and factors that portfolios are built on, and the work on them that those portfolios share."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import IntArray
from analytics.errors import InputError, TooLittleData
from analytics.factors.kinds import GivenKinds, KnownFactors
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.stated import Holdings
from analytics.portfolio.model.fitted import FittedModel
from analytics.portfolio.monitoring.backtest import PastWindows
from analytics.remembering import remembered
from analytics.series.alignment import align
from analytics.series.companions import Companion
from analytics.series.holidays import over_holidays
from analytics.series.names import find_name, fold
from analytics.series.panel import Panel

__all__ = ["MarketData"]


@dataclass(frozen=True)
class Timeline:
    """Some funds from the first return of any to the last, with all else on the same periods."""

    axis: Panel
    records: Records
    cash: Companion
    factors: Panel | None
    """From their own start, which may be earlier."""
    rows: IntArray
    """Where the periods of the axis stand among the factors' rows."""


@dataclass(frozen=True, eq=False)
class MarketData:
    """It keeps what no weight changes, so that a second portfolio on it repeats no fund's fit."""

    returns: Panel
    factors: Panel | None = None

    @property
    def factor_names(self) -> tuple[str, ...]:
        """Empty if there are no factors."""
        return self.factors.names if self.factors else ()

    def timeline(self, holdings: Holdings, risk_free: float | Panel) -> Timeline:
        """That of the funds in some holdings, which are matched with the returns."""
        ever = np.array([holdings.weights.any(axis=0)], dtype=np.float64)
        return self._timeline(
            Holdings(holdings.names, ever, holdings.strategies, proxies=holdings.proxies), risk_free
        )

    @remembered(4)
    def _timeline(self, holdings: Holdings, risk_free: float | Panel) -> Timeline:
        returns, factors, count = self.returns, self.factors, len(holdings.names)
        funds, (own, others) = holdings.match(returns)[1], _proxy_columns(holdings, returns, factors)
        rates = Companion.risk_free(funds, risk_free)
        beside = [funds.values, np.where(own >= 0, returns.values[:, own], np.nan), rates.series.vector]
        axis = funds.with_values(np.column_stack(beside), [*funds.names, *funds.names, *rates.series.names])
        if factors:
            axis, factors = align(axis, over_holidays(factors, axis.take(_periods_in_use(axis, holdings))))
        rows = _periods_in_use(axis, holdings)
        markets = factors.values[rows] if factors else np.zeros((len(rows), 0))
        axis = axis.take(rows)
        proxies = axis.values[:, count:-1].copy()
        proxies[:, others >= 0] = markets[:, others[others >= 0]]
        records = Records(
            axis.values[:, :count], markets, proxies, holdings.strategies, axis.periods_per_year
        )
        return Timeline(
            axis.select(range(count)), records, replace(rates, series=axis.select([-1])), factors, rows
        )

    @remembered(4)
    def known_factors(self, factors: Panel, kinds: GivenKinds | None) -> KnownFactors:
        """Some periods of the factors, as the models take them."""
        return KnownFactors.of(factors, kinds)

    @remembered(3)
    def same_model(self, model: FittedModel) -> FittedModel:
        """An earlier model of the same inputs, with all that it has fitted and drawn; or else this one."""
        return model

    @remembered(3)
    def same_windows(self, past: PastWindows) -> PastWindows:
        """The same for a backtest's windows, which a change to today's holdings leaves as they were."""
        return past

    @remembered(26)
    def until(self, period: int) -> "MarketData":
        """Without the periods after one."""
        return MarketData(self.cut(self.returns, period), self.factors and self.cut(self.factors, period))

    def cut(self, series: Panel, period: int) -> Panel:
        """Series that go with the returns, up to one of their periods."""
        if series.dates is None or self.returns.dates is None:
            series = align(self.returns, series)[1]
        return series.take(series.periods <= period)


def _periods_in_use(axis: Panel, holdings: Holdings) -> np.ndarray:
    """From the first return of any fund to the last. A day on which no fund held has one is a holiday."""
    reported = ~np.isnan(axis.values[:, : len(holdings.names)])
    if not reported.any():
        raise TooLittleData("No fund in holdings has any returns. Fill them in.")
    if (
        axis.frequency.name == "daily"
        and (open_ := reported[:, holdings.weights.any(axis=0)].any(axis=1)).any()
    ):
        return np.flatnonzero(open_)
    used = np.flatnonzero(reported.any(axis=1))
    return np.arange(used[0], used[-1] + 1)


def _proxy_columns(holdings: Holdings, returns: Panel, factors: Panel | None) -> np.ndarray:
    """For each fund, its proxy's column in the returns, and that in the factors; -1 where it is not there."""
    columns = np.full((2, len(holdings.names)), -1)
    names = [*returns.names, *(factors.names if factors else ())]
    for fund, proxy in enumerate(holdings.proxies):
        if not proxy:
            continue
        if fold(proxy) == fold(holdings.names[fund]):
            raise InputError(f"'{proxy}' is its own proxy in holdings. Name an older series, or clear it.")
        if fold(proxy) in map(fold, returns.names):
            columns[0, fund] = returns.find(proxy)
        elif proxy and factors:
            columns[1, fund] = find_name(proxy, names, "returns or factors, as a proxy must be") - len(
                returns.names
            )
    return columns
