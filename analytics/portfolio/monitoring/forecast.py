"""The forecast for today's weights, and why it has moved since an earlier date."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.forecasts.forecast import Forecast
from analytics.forecasts.models import DEFAULT_WINDOW, FactorHistory, Model, needs_factors, next_forecast
from analytics.ledger.periods import closing_periods
from analytics.series.panel import Panel

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["Forecaster", "PortfolioForecast", "VarChange"]


@dataclass(frozen=True)
class PortfolioForecast:
    """For the next period, with losses positive. It stands on the track record's ``rows``."""

    mean: float
    volatility: float
    var: float
    es: float
    estimated_share: float
    """The weight whose returns are estimates: in the latest period, or on average if that is more."""
    rows: IntArray
    observations: int
    fit: Forecast


@dataclass(frozen=True)
class Forecaster:
    """How to forecast. ``style_factors`` serve the f- models in the place of the portfolio's own factors."""

    level: float = 0.95
    model: Model = "auto"
    window: int = DEFAULT_WINDOW
    style_factors: Panel | None = None

    def forecast(self, portfolio: "Portfolio", weights: FloatArray) -> PortfolioForecast:
        """From the pro forma returns of some weights in a portfolio's funds."""
        track, factors = portfolio.track, self.style_factors or portfolio.market.factors
        rows, history = track.pro_forma_rows[-self.window :], None
        if needs_factors(self.model) and (whole := portfolio.factor_history(factors)):
            history = _since_last_gap(replace(whole, values=whole.values[rows]), portfolio.funds.when(-1))
        returns, per_year = track.pro_forma(weights)[rows], portfolio.funds.periods_per_year
        fit = next_forecast(returns, self.model, self.window, history, per_year)
        shares = track.history.estimated[rows] @ np.abs(weights)
        used = len(history.values if history else rows)
        return PortfolioForecast(*fit.figures(self.level), max(shares[-1], shares.mean()), rows, used, fit)


def _since_last_gap(factors: FactorHistory, last: str) -> FactorHistory:
    missing = np.isnan(factors.values)
    if missing[-1].any():
        raise TooLittleData(
            f"The factor '{factors.names[missing[-1].argmax()]}' has no value for the book's last period, "
            f"{last}. Extend the factors, or use auto."
        )
    return replace(factors, values=factors.values[np.flatnonzero(np.append(True, missing.any(axis=1)))[-1] :])


@dataclass(frozen=True)
class VarChange:
    """The forecast at an earlier date, today's had nothing been traded since, and today's."""

    before: PortfolioForecast
    untraded: PortfolioForecast
    now: PortfolioForecast
    since: datetime | int
    turnover: float
    value_before: float
    """NaN if the holdings do not date their money."""

    @property
    def new_returns(self) -> float:
        """The change in VaR through returns, drift included."""
        return self.untraded.var - self.before.var

    @property
    def trades(self) -> float:
        """The rest of the change."""
        return round(self.now.var - self.untraded.var, 14)


def var_change(portfolio: "Portfolio", forecaster: Forecaster, since: date | None) -> VarChange:
    """Since the end of the period of a date, or of the period before the latest."""
    track, funds = portfolio.track, portfolio.funds
    if len(funds) < 2:
        raise TooLittleData("There is only one period, so nothing has changed. Give more returns.")
    if since and funds.dates is None:
        raise InputError("since is a date, and returns has none. Include its date column.")
    period = (
        funds.frequency.periods(np.array([since], dtype="datetime64[D]"))[0] if since else funds.periods[-2]
    )
    if not funds.periods[0] <= period < funds.periods[-1]:
        raise InputError(f"since must be from {funds.when(0)} to {funds.when(-2)}. Correct it.")
    then = replace(portfolio, trial=None).until(period)
    before, value, untraded = then.forecast(forecaster), then.value, untraded_weights(portfolio, then)[0]
    if portfolio.holdings.dates is None and not np.isnan(portfolio.value):
        # Undated money is today's, and says nothing of trades.
        untraded, value = track.weights, np.nan
    trades = portfolio.weights - untraded
    turnover = round((np.abs(trades).sum() + abs(trades.sum())) / 2, 14)
    forecasts = before, forecaster.forecast(portfolio, untraded), portfolio.forecast(forecaster)
    return VarChange(*forecasts, then.funds.labels()[-1], turnover, value)


def untraded_weights(portfolio: "Portfolio", then: "Portfolio") -> tuple[FloatArray, float]:
    """What an earlier portfolio's weights would have become without trades, and its growth. A transfer is no
    trade."""
    track, funds, ledger = portfolio.track, portfolio.funds, portfolio.holdings.ledger
    weights, later = np.zeros(len(funds.names)), funds.periods > then.funds.periods[-1]
    weights[[funds.names.index(name) for name in then.funds.names]] = then.weights
    if ledger and len(ledger.dates):
        ends = closing_periods(ledger.dates, funds)
        moved = ledger.of(ledger.capital - ledger.opening - ledger.subscriptions, funds.names)
        weights += np.nansum(moved[np.isin(ends, funds.periods[later])], axis=0) / np.nan_to_num(
            then.value or np.inf, nan=np.inf
        )
    returns, stated = track.history.returns, track.positions.stated
    if stated is not None:
        held = np.where(track.positions.weights > 0, track.positions.weights, np.nan)
        returns = np.where(np.isnan(stated / held), returns, stated / held)
    values = np.maximum(weights, 0) * (1 + returns[later]).prod(axis=0)
    if (total := values.sum() + (1 - weights.sum()) * (1 + track.cash[later]).prod()) <= 0:
        raise NumberError("Without trades the portfolio would have lost everything. Give a later date.")
    return values / total, float(total)
