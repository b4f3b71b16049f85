"""Skill or luck: alpha against a bootstrap without it, false discovery rates, and the Sharpe ratio's doubt.

After Kosowski and others (2006), Barras, Scaillet and Wermers (2010), and Bailey and Lopez de Prado (2012).
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from analytics.arrays import FloatArray, IntArray, require_observations, require_variation
from analytics.distributions.moments import excess_kurtosis, skewness

FEWEST, DRAWS = 24, 999
# With more factors than one per so many periods, or than so many, their leading principal components serve.
_PERIODS_PER_FACTOR, _MOST_FACTORS = 8, 10
_MOST_RHO, _FEW_DRAWS = 0.9, 20
# Before any fund is seen, true alphas spread by this much a year. That view is worth so many funds.
_USUAL_SPREAD, _USUAL_WORTH = 0.03, 5
_CONFIDENT = 1.6448536269514722


@dataclass(frozen=True)
class Alpha:
    """Per period. ``p`` is the chance of so high a t statistic without skill."""

    alpha: float
    error: float
    p: float
    factors: int


def _smoothing(returns: FloatArray) -> FloatArray:
    """The autocorrelation along the last axis, corrected for its bias in short samples."""
    centred = returns - returns.mean(axis=-1, keepdims=True)
    squares = np.einsum("...t,...t->...", centred, centred)
    rho = np.einsum("...t,...t->...", centred[..., 1:], centred[..., :-1]) / np.where(squares > 0, squares, 1)
    return np.asarray(np.clip(rho + (1 + 3 * rho) / returns.shape[-1], -_MOST_RHO, _MOST_RHO))


def sharpe_error(returns: FloatArray, sharpe: float) -> float:
    """The standard error of a Sharpe ratio per period, under the record's skew, tails and smoothing."""
    rho = max(float(_smoothing(returns)), 0)
    shape = float(excess_kurtosis(returns) + 2) / 4 * sharpe**2 - float(skewness(returns)) * sharpe
    return float(np.sqrt(max(1 + shape, 0.25) * (1 + rho) / (1 - rho) / (len(returns) - 1)))


def probabilistic_sharpe(excess: FloatArray) -> tuple[float, float]:
    """The confidence that the Sharpe ratio is above 0, and the periods that 95% would take; NaN if none
    do."""
    sharpe = float(excess.mean() / excess.std(ddof=1))
    score = sharpe / sharpe_error(excess, sharpe)
    needed = np.ceil(1 + (len(excess) - 1) * (_CONFIDENT / score) ** 2) if score > 1e-6 else np.nan
    return float(scipy.special.ndtr(score)), float(needed)


def alpha_test(excess: FloatArray, factors: FloatArray, seed: int) -> Alpha:
    """Both are over cash and have no gaps. Resampled residuals keep their autocorrelation."""
    periods = len(excess)
    require_observations(periods, FEWEST, "the test of skill")
    require_variation(excess, "the test of skill")
    design = np.column_stack([np.ones(periods), _few(factors)])
    inverse = np.linalg.pinv(design)
    residuals = excess - design @ (inverse @ excess)
    alpha, count = float(inverse[0] @ excess), design.shape[1] - 1
    if residuals.std() < 1e-9 * excess.std():
        return Alpha(alpha, 0.0, 0.0 if alpha > 1e-9 else 1.0, count)

    def error(left: FloatArray) -> FloatArray:
        rho = _smoothing(left)
        variance = np.einsum("...t,...t->...", left, left) / (periods - count - 1)
        return np.asarray(np.sqrt(variance * (1 + rho) / (1 - rho) * (inverse[0] @ inverse[0])))

    rho = float(_smoothing(residuals))
    shocks = residuals[1:] - rho * residuals[:-1]
    # Single precision is ample for a count of draws, and twice as quick.
    draws = (shocks - shocks.mean()).astype(np.float32).take(_picks(periods, seed))
    for row in range(1, periods):
        draws[row] += rho * draws[row - 1]
    fitted = inverse.astype(np.float32) @ draws
    draws -= design.astype(np.float32) @ fitted
    lucky = fitted[0] / np.maximum(error(draws.T), 1e-30)
    own = float(error(residuals))
    p = (1 + (lucky >= alpha / own).sum()) / (len(lucky) + 1)
    if alpha / own > (anchor := np.sort(lucky)[-_FEW_DRAWS]) > 0:
        # The last few draws are too few to count, so go on along a heavy tail. Many funds' q depends on it.
        tails = scipy.special.stdtr(periods // 8, -np.array([alpha / own, anchor]))
        p = _FEW_DRAWS / (len(lucky) + 1) * tails[0] / tails[1]
    return Alpha(alpha, own, float(p), count)


@lru_cache(maxsize=8)
def _picks(periods: int, seed: int) -> IntArray:
    return np.random.default_rng(seed).integers(periods - 1, size=(periods, DRAWS))


def _few(factors: FloatArray) -> FloatArray:
    """The factors that move, or portfolios of them. The choice never looks at the fund."""
    factors = factors[:, factors.std(axis=0) > 1e-9]
    most = min(len(factors) // _PERIODS_PER_FACTOR, _MOST_FACTORS)
    if factors.shape[1] <= most:
        return factors
    scaled = factors / factors.std(axis=0)
    return np.asarray(scaled @ np.linalg.eigh(np.cov(scaled.T))[1][:, -most:])


def false_discovery_rates(p: FloatArray) -> FloatArray:
    """Storey's q: for each fund, the share of luck among those with a p as small. NaN stays NaN."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    rates, count = np.full(len(p), np.nan), len(order)
    unskilled = min(2 * (1 + (p[order] > 0.5).sum()), count)
    rates[order] = np.minimum.accumulate((unskilled * p[order] / np.arange(1, count + 1))[::-1])[::-1]
    return np.asarray(np.minimum(np.maximum(rates, p), 1))


def shrunk_alphas(alphas: FloatArray, errors: FloatArray) -> FloatArray:
    """Yearly alphas, each drawn towards 0 by as much as its error is large beside the spread of true ones."""
    known = ~np.isnan(alphas)
    spread = _USUAL_SPREAD**2
    for _ in range(200):
        kept = spread / (spread + errors[known] ** 2)
        squares = ((kept * alphas[known]) ** 2 + kept * errors[known] ** 2).sum()
        before, spread = spread, (squares + _USUAL_WORTH * _USUAL_SPREAD**2) / (known.sum() + _USUAL_WORTH)
        if abs(spread / before - 1) < 1e-6:
            break
    return alphas * spread / (spread + errors**2)
