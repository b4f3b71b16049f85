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
        found += [_described(fits, place, returns[span], first, count, decay) for place in range(len(batch))]
    return found


def _described(
    fits: ShrunkFits, place: int, returns: FloatArray, first: int, count: int, decay: float
) -> ShrunkFit:
    rows = np.flatnonzero(fits.weights[place])
    residuals, recent, plain = (
        fits.residuals[place, rows],
        decay ** (rows[-1] - rows),
        fits.weights[place, rows],
    )
    leverage, lag = min(float(fits.leverage[place]), _MOST_LEVERAGE), float(fits.lags[place])
    # Residuals are smaller than the true ones by the leverage, and a forecast's error is larger by it.
    variance = float(recent @ residuals**2 / recent.sum()) / (1 - leverage)
    total = plain @ (returns[rows] - plain @ returns[rows]) ** 2
    varies = np.ptp(returns[rows]) > 0
    r_squared = max(1 - plain @ residuals**2 / (1 - leverage) / total, 0.0) if varies else 0.0
    squares = residuals**2
    own = np.mean(squares**2) / squares.mean() ** 2 - 3 if squares.mean() > 1e-30 else 0.0
    doubt = Doubt(
        leverage / (1 + leverage),
        max(float(len(rows) * own + _USUAL_WORTH * _USUAL_KURTOSIS) / (len(rows) + _USUAL_WORTH), 0.0),
        lag,
        bool(fits.evidence[place] >= np.log(_LEAST_ODDS) and r_squared >= _LEAST_R_SQUARED),
    )
    betas = fits.betas[place].reshape(-1, count).sum(axis=0) * (1 + lag)
    alpha = float(fits.alphas[place])
    return ShrunkFit(
        alpha, betas, variance * (1 + leverage), float(r_squared), rows + first, residuals, doubt
    )
