"""Sharpe's style analysis, with Lobosco and DiBartolomeo's standard errors and pruning.

The weights minimise the variance of ``e = fund - factors @ w`` and sum to one. The standard error of weight
``i`` is ``sd(e) / (sd(e_i) sqrt(T - k - 1))``, where ``e_i`` is what remains of factor ``i`` after a
sum-to-one fit on the others and ``k`` counts the non-zero weights.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analytics.arrays import BoolArray, FloatArray, as_sample, require_variation
from analytics.errors import NumberError, TooLittleData, listed
from analytics.style.active_set import bordered, minimise_tracking
from analytics.style.collinearity import require_distinct

MAX_FACTORS = 100
# A residual variance below this share of the fund's is rounding: the fit is exact.
_EXACT_FIT = 1e-13
# How far the bounds may miss a sum of one, so that three caps of a third pass.
_SLACK = 1e-9


@dataclass(frozen=True)
class Rules:
    """Bounds on the weights, one for all factors or one each, and the significance that prunes (0: none)."""

    lower: FloatArray | float = -np.inf
    upper: FloatArray | float = np.inf
    significance: float = 0.0


@dataclass(frozen=True)
class Moments:
    """Means and covariances of a stack of samples. The fund is the last of each sample's series."""

    means: FloatArray
    covariance: FloatArray
    observations: int

    @classmethod
    def of(cls, samples: FloatArray) -> "Moments":
        """From an array of samples by series by periods."""
        periods = samples.shape[2]
        centred = samples - samples[:, :, :1]  # So that a constant series has a variance of exactly zero.
        means = centred @ np.full(periods, 1 / periods)
        centred -= means[:, :, None]
        return cls(means + samples[:, :, 0], centred @ centred.transpose(0, 2, 1) / (periods - 1), periods)


@dataclass(frozen=True)
class StyleFits:
    """A row per sample. ``kept`` is false for a pruned factor. The R squared of a constant fund is NaN."""

    weights: FloatArray
    kept: BoolArray
    alpha: FloatArray
    residual_variance: FloatArray
    r_squared: FloatArray
    adjusted_r_squared: FloatArray


@dataclass(frozen=True)
class Significance:
    """Per sample and factor; NaN for a pruned factor, and for a lone one, whose weight is no estimate."""

    std_error: FloatArray
    t: FloatArray
    p: FloatArray


def style_moments(fund: FloatArray, factors: FloatArray, names: Sequence[str]) -> Moments:
    """The moments of one whole sample."""
    require_room(len(fund), names)
    sample = as_sample(np.column_stack([factors, fund]), 1, "style analysis")
    require_variation(fund, "style analysis")
    return Moments.of(sample.T[None])


def require_room(periods: int, names: Sequence[str]) -> None:
    """Refuse more factors than the periods can tell apart."""
    factors = len(names)
    if factors > MAX_FACTORS:
        raise NumberError(f"There are {factors} factors and the limit is {MAX_FACTORS}. Select fewer.")
    if periods < factors + 2:
        raise TooLittleData(
            f"Too many factors for the data: style analysis on {factors} factors ({listed(names, 5)}) "
            f"needs at least {factors + 2} observations and has {periods}. Use fewer factors or more periods."
        )


def fit_styles(moments: Moments, names: Sequence[str], rules: Rules) -> StyleFits:
    """The style of each sample. Pruning drops the weakest factor and refits, until all are significant."""
    require_room(moments.observations, names)
    require_distinct(moments.covariance[:, :-1, :-1], names)
    shape = len(moments.means), len(names)
    lower, upper = (np.broadcast_to(bound, shape).astype(float) for bound in (rules.lower, rules.upper))
    _require_feasible(lower[0], upper[0], names)
    kept = np.ones(shape, dtype=bool)
    weights = _solve(moments.covariance, lower, upper)
    rows = np.arange(shape[0] if rules.significance else 0)
    while len(rows):
        part = Moments(moments.means[rows], moments.covariance[rows], moments.observations)
        p = significance_of(part, weights[rows], kept[rows]).p
        weak = (p > rules.significance) & _dispensable(lower[rows], upper[rows])
        weakest = np.where(weak, p, 0.0).argmax(axis=1)
        rows, weakest = rows[weak.any(axis=1)], weakest[weak.any(axis=1)]
        kept[rows, weakest], lower[rows, weakest], upper[rows, weakest] = False, 0.0, 0.0
        changed = rows[weights[rows, weakest] != 0]
        weights[changed] = _solve(moments.covariance[changed], lower[changed], upper[changed])
    return describe_fits(moments, weights, kept)


def significance_of(moments: Moments, weights: FloatArray, kept: BoolArray) -> Significance:
    """Standard errors, t and two-sided p. An exact fit has no t, and a p of 0 for each non-zero weight."""
    unit = _unit(moments.covariance)
    # The diagonal of this inverse is 1 / var(e_i), for all factors in one step.
    inverse = np.linalg.inv(bordered(moments.covariance[:, :-1, :-1] / unit, kept))
    precision = np.abs(np.diagonal(inverse, axis1=1, axis2=2)[:, :-1]) / unit[:, 0]
    freedom = moments.observations - np.count_nonzero(weights, axis=1)[:, None] - 1
    error = np.sqrt(_residual_variance(moments.covariance, weights)[:, None] * precision / freedom)
    estimated = kept & (kept.sum(axis=1, keepdims=True) > 1)
    t = np.divide(weights, error, out=np.full_like(error, np.nan), where=estimated & (error > 0))
    p = np.where(error > 0, 2 * scipy.special.stdtr(freedom, -np.abs(t)), np.abs(weights) < _SLACK)
    return Significance(np.where(estimated, error, np.nan), t, np.where(estimated, p, np.nan))


def _unit(covariance: FloatArray) -> FloatArray:
    """A variance typical of each sample, by which the systems are scaled."""
    typical = np.diagonal(covariance, axis1=1, axis2=2)[:, :-1].mean(axis=1)
    return np.where(typical > 0, typical, 1.0)[:, None, None]


def _solve(covariance: FloatArray, lower: FloatArray, upper: FloatArray) -> FloatArray:
    scaled = covariance / _unit(covariance)
    return minimise_tracking(scaled[:, :-1, :-1], scaled[:, :-1, -1], lower, upper)


def _residual_variance(covariance: FloatArray, weights: FloatArray) -> FloatArray:
    mix = np.column_stack([-weights, np.ones(len(weights))])
    variance = (mix[:, None, :] @ covariance @ mix[:, :, None])[:, 0, 0]
    return np.where(variance > _EXACT_FIT * covariance[:, -1, -1], variance, 0.0)


def describe_fits(moments: Moments, weights: FloatArray, kept: BoolArray) -> StyleFits:
    """``R2 = 1 - var(e) / var(fund)``; the adjusted one scales that ratio by ``(T - 1) / (T - factors)``."""
    residual, total = _residual_variance(moments.covariance, weights), moments.covariance[:, -1, -1]
    unexplained = np.divide(residual, total, out=np.full_like(total, np.nan), where=total > 0)
    penalty = (moments.observations - 1) / (moments.observations - kept.sum(axis=1))
    alpha = moments.means[:, -1] - (weights * moments.means[:, :-1]).sum(axis=1)
    return StyleFits(weights, kept, alpha, residual, 1 - unexplained, 1 - penalty * unexplained)


def _dispensable(lower: FloatArray, upper: FloatArray) -> BoolArray:
    """Whether a weight may be zero while the others still reach a sum of one."""
    others = ~np.eye(lower.shape[1], dtype=bool)
    least, most = (np.where(others, bound[:, None, :], 0.0).sum(axis=2) for bound in (lower, upper))
    allowed: BoolArray = (lower <= 0) & (upper >= 0) & (least <= 1 + _SLACK) & (most >= 1 - _SLACK)
    return allowed


def _require_feasible(lower: FloatArray, upper: FloatArray, names: Sequence[str]) -> None:
    for name, least, most in zip(names, lower, upper, strict=True):
        if least > most:
            raise NumberError(
                f"The lower bound of '{name}', {least:.6g}, is above its upper bound, {most:.6g}. Change one."
            )
    if upper.sum() < 1 - _SLACK:
        raise NumberError(
            f"The caps add up to {100 * upper.sum():.6g}%, and style weights sum to 100%. Raise upper."
        )
    if lower.sum() > 1 + _SLACK:
        raise NumberError(
            f"The floors add up to {100 * lower.sum():.6g}%, and style weights sum to 100%. Reduce lower."
        )
