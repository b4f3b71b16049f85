"""One fund's shrunk regression, over cash, on factors that may lack some periods."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.factors.regression import with_lags
from analytics.factors.shrinkage import LONGEST, MEMORIES, ShrunkFits, shrunk_fits

# A period counts if so many of the factors have a value. Those that have none are taken to have earned cash.
_COVERED = 0.8
# The dates of one pass, times periods and factors.
_BATCH_CELLS = 2_000_000
# Residuals are taken to have this excess kurtosis, which is worth so many periods of a fund's own.
_USUAL_KURTOSIS, _USUAL_WORTH = 2.0, 24
_MOST_LEVERAGE = 0.5
# Factors explain a fund if they make its record so many times likelier, and carry this share of its variance.
_LEAST_ODDS, _LEAST_R_SQUARED = 3, 0.1


@dataclass(frozen=True)
class Memory:
    """The periods and the decays of a shrunk fit, and its lags; ``None`` to find whether the fund has one."""

    window: int = LONGEST
    decays: tuple[float, ...] = MEMORIES
    lags: int | None = None


@dataclass(frozen=True)
class Doubt:
    """What a fit knows of its own errors. Other regressions take their betas as known and normal."""

    estimation_share: float = 0.0
    """Of the specific variance, the part that is error in the betas and the alpha."""
    excess_kurtosis: float = 0.0
    lag: float = 0.0
    explained: bool = True


@dataclass(frozen=True)
class ShrunkFit:
    """As of one date. ``betas`` are summed over lags, and ``alpha`` is over cash."""

    alpha: float
    betas: FloatArray
    specific_variance: float
    r_squared: float
    rows: IntArray
    residuals: FloatArray
    doubt: Doubt


def cost_of(factors: int) -> float:
    """The time of one fit, in that of one on 30 factors."""
    return max(factors / 30, 0.7) ** 2


def usable(fund: FloatArray, factors: FloatArray) -> BoolArray:
    """The periods that a fit can use."""
    return np.asarray(~np.isnan(fund) & ((~np.isnan(factors)).sum(axis=1) >= _COVERED * factors.shape[1]))


def fit_shrunk(
    fund: FloatArray, factors: FloatArray, dates: IntArray, memory: Memory, decay: float
) -> list[ShrunkFit]:
    """A fit for each of some rising dates, from returns over cash. ``decay`` weights the specific risk."""
    returns = np.where(usable(fund, factors), fund, np.nan)
    design, count = np.nan_to_num(with_lags(factors, memory.lags or 0)), factors.shape[1]
    known, found = np.flatnonzero(~np.isnan(returns)), []
    size = max(_BATCH_CELLS // ((min(memory.window, len(known)) + count) * design.shape[1] + 1), 1)
    for batch in np.array_split(dates, -(-len(dates) // size)):
        first = max(known[known <= batch[0]][-memory.window :][0] - 1, 0)
        span = slice(first, batch[-1] + 1)
        fits = shrunk_fits(
            returns[span], design[span], batch - first, memory.window, memory.decays, memory.lags is None
        )
        found += _described(fits, returns[span], first, count, decay)
    return found


def _described(
    fits: ShrunkFits, returns: FloatArray, first: int, count: int, decay: float
) -> list[ShrunkFit]:
    used, plain, squares = fits.weights > 0, fits.weights, fits.residuals**2
    periods, ages = used.sum(axis=1), np.arange(len(returns))[::-1] - used[:, ::-1].argmax(axis=1)[:, None]
    recent = used * (decay ** np.arange(len(returns)))[np.maximum(ages, 0)]
    leverage = np.minimum(fits.leverage, _MOST_LEVERAGE)
    # Residuals are smaller than the true ones by the leverage, and a forecast's error is larger by it.
    variance = (recent * squares).sum(axis=1) / recent.sum(axis=1) / (1 - leverage) * (1 + leverage)
    own = np.nan_to_num(returns)
    total = (plain * (own - (plain @ own)[:, None]) ** 2).sum(axis=1)
    varies = np.where(used, own, -np.inf).max(axis=1) > np.where(used, own, np.inf).min(axis=1)
    unexplained = (plain * squares).sum(axis=1) / (1 - leverage) / np.where(varies, total, 1)
    r_squared = np.maximum(1 - unexplained, 0) * varies
    typical = squares.sum(axis=1) / periods
    excess = ((squares**2).sum(axis=1) / np.maximum(typical, 1e-30) ** 2 - 3 * periods) * (typical > 1e-30)
    kurtosis = np.maximum((excess + _USUAL_WORTH * _USUAL_KURTOSIS) / (periods + _USUAL_WORTH), 0)
    explained = (fits.evidence >= np.log(_LEAST_ODDS)) & (r_squared >= _LEAST_R_SQUARED)
    betas = fits.betas.reshape(len(used), -1, count).sum(axis=1) * (1 + fits.lags[:, None])
    doubts = (leverage / (1 + leverage), kurtosis, fits.lags, explained)
    return [
        ShrunkFit(
            float(fits.alphas[place]),
            betas[place],
            float(variance[place]),
            float(r_squared[place]),
            np.flatnonzero(rows) + first,
            fits.residuals[place, rows],
            Doubt(*(each[place].item() for each in doubts)),
        )
        for place, rows in enumerate(used)
    ]
