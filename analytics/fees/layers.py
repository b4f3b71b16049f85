"""The two layers of fees in a fund of funds, and the cost of paying winners while others lose."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import TooLittleData
from analytics.fees.schedule import Accounts, Calendar, FeeTerms, require_finite
from analytics.portfolio.holdings.positions import spread_weights


@dataclass(frozen=True)
class Layers:
    """Money per unit first invested, in the ``periods`` in which anything is held; by fund where named so.

    ``pooled_performance`` is what the funds would have charged had each earned their joint return.
    """

    periods: IntArray
    gross_return: FloatArray
    return_after_funds: FloatArray
    cash_gain: FloatArray
    pooled_performance: FloatArray
    own_management: FloatArray
    own_performance: FloatArray
    net_value: FloatArray
    fund_capital: FloatArray
    fund_gain: FloatArray
    fund_management: FloatArray
    fund_performance: FloatArray
    dated_per_year: float | None = None
    """The periods in a year as the dates count them, if the fees accrued by the dates."""

    @property
    def opening_value(self) -> FloatArray:
        """The investor's value at the start of each period."""
        return np.concatenate([[1.0], self.net_value[:-1]])

    @property
    def net_return(self) -> FloatArray:
        """The investor's return."""
        return self.net_value / self.opening_value - 1

    @property
    def gross_gain(self) -> FloatArray:
        """What the funds and the cash earned before any fee."""
        return np.asarray(self.fund_gain.sum(axis=1) + self.cash_gain)

    @property
    def fund_fees(self) -> FloatArray:
        """The first layer."""
        return np.asarray((self.fund_management + self.fund_performance).sum(axis=1))

    @property
    def own_fees(self) -> FloatArray:
        """The second layer."""
        return self.own_management + self.own_performance

    @property
    def netting_cost(self) -> FloatArray:
        """The performance fees that are due only because one fund's loss does not offset another's gain."""
        return np.asarray(self.fund_performance.sum(axis=1) - self.pooled_performance)

    def annual_rate(self, amounts: FloatArray, periods_per_year: float) -> float:
        """Money per period as a yearly share of the investor's value. Such rates add up as the money does."""
        return float(np.mean(amounts / self.opening_value) * (self.dated_per_year or periods_per_year))


def fee_layers(
    gross: FloatArray,
    targets: FloatArray,
    cash: FloatArray,
    fund_terms: Sequence[FeeTerms],
    own_terms: FeeTerms,
    calendar: Calendar,
) -> Layers:
    """Fees on a portfolio that has the weights ``targets`` at the start of each period in which they are not
    NaN, until its end or until all is lost."""
    weights = spread_weights(targets, ~np.isnan(gross))
    held = weights > 0
    if not held.any():
        raise TooLittleData("No period has both weights and returns for the funds held. Check holdings.")
    running = np.asarray(~np.isnan(weights).any(axis=1))
    gross = np.where(held, gross, 0.0)
    funds, pooled = Accounts(held, fund_terms, calendar), Accounts(held, fund_terms, calendar)
    own = Accounts(running[:, None], [own_terms], calendar)
    rows = []
    with np.errstate(over="ignore", invalid="ignore"):
        for t in np.flatnonzero(running).tolist():
            assets, invested, earned = own.assets[0], weights[t].sum(), weights[t] @ gross[t]
            capital, interest = weights[t] * assets, (1 - invested) * cash[t]
            funds.deal(capital)
            pooled.deal(capital)
            gain = funds.assets * gross[t]
            management, performance = funds.earn(t, gross[t])
            _, pooled_fee = pooled.earn(t, held[t] * earned / (invested or 1.0))
            after_funds = max((gain - management - performance).sum() / assets + interest, -1.0)
            own_management, own_performance = own.earn(t, np.array([after_funds]))
            whole = (earned + interest, after_funds, assets * interest, pooled_fee.sum())
            second_layer = (own_management[0], own_performance[0], own.net_value[0])
            rows.append((t, *whole, *second_layer, capital, gain, management, performance))
            if not own.net_value[0] > 1e-200:
                break
    columns: list[Any] = [*map(np.array, zip(*rows, strict=True))]
    if calendar.dates is not None:
        columns.append(1 / calendar.years(running[:, None])[columns[0]].mean())
    layers = Layers(*columns)
    require_finite(layers.net_value)
    return layers
