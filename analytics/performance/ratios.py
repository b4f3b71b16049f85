"""Return, volatility and the ratios of reward to risk. The ratios are per period.

A ratio with nothing to divide by is refused with a ``NumberError``.
"""

import math
from collections.abc import Callable

import numpy as np

from analytics.arrays import FloatArray, as_sample, is_constant, mean_and_spread
from analytics.distributions.moments import shape_of
from analytics.errors import NumberError
from analytics.performance.drawdowns import log_returns, max_drawdown

# A difference of returns below this share of their size is rounding.
_ROUNDING = 1e-12
_LARGEST_LOG_GROWTH = 600.0
_LARGEST_CORRECTION = 0.5
NO_ADJUSTED_SHARPE = "No adjusted Sharpe ratio: the approximation is outside its range."


def annual_return(returns: FloatArray, periods_per_year: float) -> float:
    """``prod(1 + r)^(periods per year / n) - 1``."""
    growth = float(log_returns(as_sample(returns, 1, "an annual return")).mean()) * periods_per_year
    if growth > _LARGEST_LOG_GROWTH:
        raise NumberError(
            "These returns compound to more than a cell can hold. Check that they are decimals."
        )
    return math.expm1(growth)


def annual_volatility(returns: FloatArray, periods_per_year: float) -> float:
    """The standard deviation over n - 1, times the root of the periods per year."""
    sample = as_sample(returns, 2, "a volatility")
    return 0.0 if is_constant(sample) else annualised(float(mean_and_spread(sample, 1)[1]), periods_per_year)


def annualised(per_period: float, periods_per_year: float) -> float:
    """A volatility, or a ratio of a mean to one, over a year of independent periods."""
    return per_period * math.sqrt(periods_per_year)


def excess_over(returns: FloatArray, other: FloatArray | float) -> FloatArray:
    """The difference, free of the rounding that would make a zero or a constant seem to vary."""
    excess = returns - other
    noise = _ROUNDING * np.abs(returns).max(initial=0.0)
    if len(excess) and excess.max() - excess.min() <= noise:
        excess = np.full(len(excess), excess[0])
    return np.where(np.abs(excess) <= noise, 0.0, excess)


def sharpe_ratio(returns: FloatArray, risk_free: FloatArray | float = 0.0) -> float:
    """The mean of the excess returns over their standard deviation."""
    excess = excess_over(as_sample(returns, 2, "a Sharpe ratio"), risk_free)
    if is_constant(excess):
        raise NumberError(
            f"Every excess return is {excess[0]:.6g}, so a Sharpe ratio has no volatility to divide by. "
            "Check for a stale series."
        )
    return float(np.divide(*mean_and_spread(excess, 1)))


def adjusted_sharpe_ratio(returns: FloatArray, risk_free: FloatArray | float = 0.0) -> float:
    """The Sharpe ratio, adjusted for the skewness and kurtosis of the excess returns."""
    adjusted = adjust_sharpe(sharpe_ratio(returns, risk_free), *shape_of(returns - risk_free))
    if math.isnan(adjusted):
        raise NumberError(f"{NO_ADJUSTED_SHARPE} Use the Sortino ratio or Omega.")
    return adjusted


def adjust_sharpe(sharpe: float, skew: float, kurtosis: float) -> float:
    """``SR (1 + skewness / 6 * SR - excess kurtosis / 24 * SR^2)``, all at one frequency.

    It is the start of a series in SR, and NaN where that fails: where the two corrections are not small, or
    where a higher mean return would lower the result.
    """
    for_skew, for_tails = skew / 6 * sharpe, kurtosis / 24 * sharpe**2
    if abs(for_skew) + abs(for_tails) > _LARGEST_CORRECTION or 1 + 2 * for_skew - 3 * for_tails <= 0:
        return math.nan
    return sharpe * (1 + for_skew - for_tails)


def downside_deviation(returns: FloatArray, threshold: float = 0.0) -> float:
    """``sqrt(mean(min(r - threshold, 0)^2))``, over all periods."""
    excess = excess_over(as_sample(returns, 1, "a downside deviation"), threshold)
    return math.sqrt(np.square(np.minimum(excess, 0)).sum() / len(excess))


def sortino_ratio(returns: FloatArray, threshold: float = 0.0) -> float:
    """The mean return above the threshold over the downside deviation."""
    downside = downside_deviation(returns, threshold)
    if not downside:
        raise _no_shortfall("the Sortino ratio")
    return float(returns.mean() - threshold) / downside


def omega_ratio(returns: FloatArray, threshold: FloatArray | float = 0.0) -> float:
    """The sum of the gains above the threshold over the sum of the losses below it."""
    excess = excess_over(as_sample(returns, 1, "Omega"), threshold)
    if excess.min() >= 0:
        raise _no_shortfall("Omega")
    return float(np.maximum(excess, 0).sum() / np.maximum(-excess, 0).sum())


def sharpe_omega(returns: FloatArray, threshold: FloatArray | float = 0.0) -> float:
    """The mean return above the threshold over the mean shortfall below it, which is Omega less 1."""
    return omega_ratio(returns, threshold) - 1


def calmar_ratio(returns: FloatArray, periods_per_year: float) -> float:
    """The annual return over the maximum drawdown, both of the whole series."""
    deepest = max_drawdown(returns)
    if not deepest:
        raise NumberError("There is no drawdown, so the Calmar ratio is unbounded. Give a longer history.")
    return annual_return(returns, periods_per_year) / deepest


def or_nan(ratio: Callable[[], float]) -> float:
    """The ratio, or NaN if it has nothing to divide by: for a table whose other figures still stand."""
    try:
        return ratio()
    except NumberError:
        return math.nan


def _no_shortfall(ratio: str) -> NumberError:
    return NumberError(
        f"No return is below the threshold, so {ratio} is unbounded. Raise it, or give a longer history."
    )
