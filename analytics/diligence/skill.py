"""Skill or luck: alpha against a bootstrap without it, false discovery rates, and the Sharpe ratio's doubt.

After Kosowski and others (2006), Barras, Scaillet and Wermers (2010), and Bailey and Lopez de Prado (2012).
"""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.arrays import FloatArray, mean_and_spread, require_observations, require_variation
from analytics.diligence.bootstrap import design_of, resampled
from analytics.distributions.moments import shape_of

FEWEST = 24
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
    """The autocorrelation, corrected for its bias in short samples."""
    centred = returns - returns.sum() / len(returns)
    return _corrected(centred[1:] @ centred[:-1], centred @ centred, len(returns))


def _corrected(products: FloatArray, squares: FloatArray, periods: int) -> FloatArray:
    rho = products / np.where(squares > 0, squares, 1)
    return np.asarray(np.minimum(np.maximum(rho + (1 + 3 * rho) / periods, -_MOST_RHO), _MOST_RHO))


def sharpe_error(returns: FloatArray, sharpe: float) -> float:
    """The standard error of a Sharpe ratio per period, under the record's skew, tails and smoothing."""
    rho = max(float(_smoothing(returns)), 0)
    skew, kurtosis = shape_of(returns)
    shape = (kurtosis + 2) / 4 * sharpe**2 - skew * sharpe
    return float(np.sqrt(max(1 + shape, 0.25) * (1 + rho) / (1 - rho) / (len(returns) - 1)))


def probabilistic_sharpe(excess: FloatArray) -> tuple[float, float]:
    """The confidence that the Sharpe ratio is above 0, and the periods that 95% would take; NaN if none
    do."""
    sharpe = float(np.divide(*mean_and_spread(excess, 1)))
    score = sharpe / sharpe_error(excess, sharpe)
    needed = np.ceil(1 + (len(excess) - 1) * (_CONFIDENT / score) ** 2) if score > 1e-6 else np.nan
    return float(scipy.special.ndtr(score)), float(needed)


def alpha_test(excess: FloatArray, factors: FloatArray, seed: int) -> Alpha:
    """Both are over cash and have no gaps. Resampled residuals keep their autocorrelation."""
    periods = len(excess)
    require_observations(periods, FEWEST, "the test of skill")
    require_variation(excess, "the test of skill")
    design = design_of(factors)
    residuals = excess - design.basis @ (excess @ design.basis)
    alpha, count = float(design.intercept @ excess), design.factors
    if residuals @ residuals < 1e-18 * periods * mean_and_spread(excess)[1] ** 2:
        return Alpha(alpha, 0.0, 0.0 if alpha > 1e-9 else 1.0, count)

    def error(squares: FloatArray, rho: FloatArray) -> FloatArray:
        variance = squares / (periods - count - 1) * (1 + rho) / (1 - rho)
        return np.asarray(np.sqrt(variance * (design.intercept @ design.intercept)))

    rho = _smoothing(residuals)
    shocks = residuals[1:] - rho * residuals[:-1]
    alphas, squares, products = design.fit(resampled(shocks - shocks.sum() / len(shocks), float(rho), seed))
    lucky = alphas / np.maximum(error(squares, _corrected(products, squares, periods)), 1e-30)
    own = float(error(residuals @ residuals, rho))
    p = (1 + (lucky >= alpha / own).sum()) / (len(lucky) + 1)
    if alpha / own > (anchor := np.sort(lucky)[-_FEW_DRAWS]) > 0:
        # The last few draws are too few to count, so go on along a heavy tail. Many funds' q depends on it.
        tails = scipy.special.stdtr(periods // 8, -np.array([alpha / own, anchor]))
        p = _FEW_DRAWS / (len(lucky) + 1) * tails[0] / tails[1]
    return Alpha(alpha, own, float(p), count)


def false_discovery_rates(p: FloatArray) -> FloatArray:
    """Storey's q: for each fund, the share of luck among those with a p as small. NaN stays NaN."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    rates, count = np.full(len(p), np.nan), len(order)
    unskilled = min(2 * (1 + int((p[order] > 0.5).sum())), count)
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
