"""Tell cash, and series that are no asset one can hold, from their returns alone."""

from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray, is_constant

FactorKind: TypeAlias = Literal["total return", "excess return", "spread", "cash", "constant"]

# The changes of a traded asset's return are about 1.4 times the return's own size; a cash rate's far less.
_CASH_CHANGE = 0.5
# A rate near zero is mostly rounding, or has just collapsed, but its returns stay within these limits.
_CASH_LOSS, _CASH_GAIN = -0.001, 0.005
# A yearly volatility that no cash reaches.
_QUIET = 0.02
# A rate's changes are at most this share of its size, and their squares this share of its variance.
_RATE_CHANGE, _RATE_NOISE = 0.3, 0.5
_RATE_PERIODS, _HIGHEST_RATE = 12, 0.08
# Three figures, each rounded to a hundredth of a percent, add up this closely over so many periods.
_ROUNDING, _COMPARED = 1.6e-4, 120
# Option strategies move by a tenth or more a month. So do some markets in a crisis, but with the others.
_WILD_VOLATILITY = 0.09
_RELATED = 0.6
# The average correlation with the other series above which one plainly moves with the markets.
_WITH_MARKETS = 0.3
# A spread follows the difference of two related series this closely, and this much better than any one.
_SPREAD_MATCH, _SPREAD_MARGIN = 0.7, 0.1
# Spreads are built from legs as risky as equity: two thirds of the upper quartile of volatility, or more.
_RISKY_SHARE = 2 / 3
# With fewer series than this, a market may have no relative in the file, and that proves nothing.
_CROWD = 10


def is_cash(returns: FloatArray) -> BoolArray:
    """Whether each series, along the last axis, behaves as an interest rate does."""
    size, change = (np.mean(each**2, axis=-1) for each in (returns, np.diff(returns, axis=-1)))
    near_zero = (returns.min(axis=-1) > _CASH_LOSS) & (returns.max(axis=-1) < _CASH_GAIN)
    # An appraised asset can be as smooth as a rate, but it has losses.
    like_a_rate = (change <= _CASH_CHANGE**2 * size) & (returns.min(axis=-1) > 2 * _CASH_LOSS)
    cash: BoolArray = like_a_rate | near_zero
    return cash


def is_quiet(returns: FloatArray, periods_per_year: float) -> bool:
    """Whether a series moves little enough to be the cash that its name says it is."""
    return len(returns) > 0 and bool(
        returns.std() * np.sqrt(periods_per_year) < _QUIET * max(12 / periods_per_year, 1) ** 0.5
    )


def is_interest_rate(returns: FloatArray, periods_per_year: float) -> bool:
    """Whether the numbers alone leave no doubt: a modest level that wanders, with next to no noise."""
    if len(returns) < _RATE_PERIODS or returns.min() <= 2 * _CASH_LOSS:
        return False
    if is_constant(returns) or not is_cash(returns):
        return False
    steady = np.mean(np.diff(returns) ** 2) < min(
        _RATE_CHANGE**2 * np.mean(returns**2), _RATE_NOISE * returns.var()
    )
    return bool(steady and returns.mean() * periods_per_year < _HIGHEST_RATE)


def less_cash(factors: FloatArray, cash: FloatArray) -> dict[int, int]:
    """The factors that are another one less cash, each with that other."""
    whole = factors[~np.isnan(factors + cash[:, None]).any(axis=1)][:_COMPARED]
    rates = cash[~np.isnan(factors + cash[:, None]).any(axis=1)][:_COMPARED]
    if len(whole) < _RATE_PERIODS or np.abs(rates).mean() < 2 * _ROUNDING:
        return {}
    matches = (np.abs(whole - own[:, None] - rates[:, None]).max(axis=0) < _ROUNDING for own in whole.T)
    return {column: int(found.argmax()) for column, found in enumerate(matches) if found.any()}


def is_holdable(covariance: FloatArray) -> BoolArray:
    """Whether each risky series looks like the total return of an asset.

    Three kinds do not: wild series unrelated to the calmer ones (option strategies), series that follow the
    difference of two others (size and value spreads), and, in a large file, risky series with no close
    relative that move against the other risky ones (momentum).
    """
    volatility = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(volatility, volatility)
    np.fill_diagonal(correlation, 0.0)
    calm = volatility < _WILD_VOLATILITY
    if not calm.any():
        return np.ones_like(calm)
    closest = correlation[:, calm].max(axis=1)
    with_markets = correlation[:, calm].mean(axis=1) > _WITH_MARKETS
    assets = calm | with_markets
    risky = assets & (volatility >= _RISKY_SHARE * np.quantile(volatility[assets], 0.75))

    long, short = np.nonzero((correlation > _RELATED) & np.outer(risky, risky))
    variance = covariance[long, long] + covariance[short, short] - 2 * covariance[long, short]
    spread = np.sqrt(np.maximum(variance, 1e-12 * covariance[long, long]))
    match = (covariance[:, long] - covariance[:, short]) / np.outer(volatility, spread)
    match[long, range(len(long))] = 0.0
    is_spread = match.max(axis=1, initial=0.0) > np.maximum(_SPREAD_MATCH, closest + _SPREAD_MARGIN)
    assets &= with_markets | ~is_spread

    if len(assets) >= _CROWD:
        assets &= ~(risky & (closest < _RELATED) & (correlation[:, risky].sum(axis=1) < 0))
    return np.asarray(assets if assets.any() else np.ones_like(calm))
