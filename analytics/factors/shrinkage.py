"""Betas on all the factors at once, each drawn towards zero by as much as the record calls for.

A ridge regression on standardised factors, whose penalty is averaged by marginal likelihood, is fitted with a
short memory and with a long one, and the two are averaged. A smoothed fund also follows last period's factor
return, by a share ``lag`` of its betas::

    fund(t) = alpha + betas . (factors(t) + lag * factors(t - 1)) + residual(t)
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray

MEMORIES = (0.93, 0.995)
"""The decays of the short and the long memory."""
LONGEST = 360
# The short memory counts for this much of the long one.
_SHORT_SHARE = 2 / 3
# The prior variance of a standardised beta, over that of the residual. The few large ones serve exact fits.
_PRIORS = np.append(np.geomspace(1e-4, 10, 16), np.geomspace(100, 1e9, 8))
_LOG_WEIGHTS = np.where(_PRIORS > 10, -4.0, 0.0)
# The prior standard deviation of the lag, and the standard errors that it must clear to count in full.
_LAG_SPREAD, _LAG_HURDLE, _MOST_LAG = 0.25, 2.2, 1.0
# An alpha keeps t^2 / (t^2 + this) of itself.
_ALPHA_DOUBT = 2.0
# The power of the long memory's odds on the penalties that a shorter one starts from.
_HEED = 0.2
_ROUNDING = 1e-14
# Dates times periods.
_LARGEST_KEPT = 150_000


@dataclass(frozen=True)
class ShrunkFits:
    """A row for each date fitted. ``betas`` are for the same period; their sum over time is ``1 + lag``
    times.

    ``leverage`` is the variance of the error in a fitted value, over that of a residual. ``evidence`` is the
    log of how much likelier the record is with the factors than without.
    """

    alphas: FloatArray
    betas: FloatArray
    lags: FloatArray
    leverage: FloatArray
    evidence: FloatArray
    residuals: FloatArray
    """For every period, around their weighted mean, and 0 in those that the fit did not use."""
    weights: FloatArray


def shrunk_fits(
    fund: FloatArray,
    factors: FloatArray,
    ends: IntArray,
    window: int = LONGEST,
    decays: tuple[float, ...] = MEMORIES,
    lagged: bool = True,
) -> ShrunkFits:
    """A fit on the ``window`` rows up to each of ``ends``. The fund is NaN in the periods to pass over."""
    known = ~np.isnan(fund)
    y, design = np.where(known, fund, 0), _design_of(known, factors, ends, window, decays)
    used, weights, shares = design.used, design.weights, design.shares
    # A short memory has too few periods to choose a penalty, so it starts from the long one's choice.
    *long, odds = design.longest.ridge(y, np.exp(_LOG_WEIGHTS) / np.exp(_LOG_WEIGHTS).sum())
    fits = [memory.ridge(y, odds**_HEED)[:3] if memory else long for memory in design.memories]
    slopes, leverage, _ = map(np.array, zip(*fits, strict=True))
    betas = np.tensordot(shares, slopes, 1)
    explained = betas @ factors.T
    before = np.pad(explained[:, :-1], ((0, 0), (1, 0)))
    lags = _lags(y - explained, before, weights) * lagged
    left = y - explained - lags[:, None] * before
    alphas, residuals = (weights * left).sum(axis=1), _centred(left, weights) * used
    error = (weights * residuals**2).sum(axis=1) * (weights**2).sum(axis=1)
    return ShrunkFits(
        alphas**3 / np.maximum(alphas**2 + _ALPHA_DOUBT * error, 1e-300),
        betas,
        lags,
        shares @ leverage,
        long[2],
        residuals,
        weights,
    )


def _centred(values: FloatArray, weights: FloatArray) -> FloatArray:
    return np.asarray(values - (weights * values).sum(axis=1, keepdims=True))


class _Memory:
    """The factors under a row of weights for each date, on their principal axes."""

    def __init__(self, factors: FloatArray, scales: FloatArray, weights: FloatArray) -> None:
        self._factors, self._scales, self._weights = factors, scales, weights
        self._total = weights.sum(axis=1, keepdims=True)
        self._shares = weights / self._total
        design = factors - (self._shares @ factors)[:, None]
        design *= np.sqrt(weights)[..., None]
        sizes, self._axes = np.linalg.eigh(design.mT @ design * scales[:, None] * scales[..., None])
        self._real = sizes > 1e-9 * sizes[:, -1:]
        self._sizes = sizes * self._real
        self._kept = 1 / (self._sizes[:, None] + 1 / _PRIORS[:, None])
        self._volumes = np.log1p(self._sizes[:, None] * _PRIORS[:, None]).sum(axis=2)

    def ridge(
        self, y: FloatArray, prior: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """For each date: the betas, the leverage, the evidence and the odds of each penalty."""
        centred = y - (self._shares @ y)[:, None]
        weighted = centred * self._weights
        along = ((weighted @ self._factors * self._scales)[:, None] @ self._axes) * self._real[:, None]
        squares = np.maximum((weighted * centred).sum(axis=1, keepdims=True), 1e-300)
        left = np.maximum(1 - (self._kept @ (along**2).mT)[..., 0] / squares, _ROUNDING)
        logs = -self._volumes - np.maximum(self._total - 1, 1) * np.log(left)
        logs = logs / 2 + np.log(np.maximum(prior, 1e-300))
        odds = np.exp(logs - logs.max(axis=1, keepdims=True))
        evidence = logs.max(axis=1) + np.log(odds.sum(axis=1))
        odds /= odds.sum(axis=1, keepdims=True)
        mean = odds[:, None] @ self._kept
        betas = ((mean * along) @ self._axes.mT)[:, 0] * self._scales
        leverage = (1 + (mean[:, 0] * self._sizes).sum(axis=1)) * (self._shares**2).sum(axis=1)
        return betas, leverage, evidence, odds


class _Design:
    """All of a fit that does not depend on the fund's returns, but only on when it has them."""

    def __init__(
        self, known: BoolArray, factors: FloatArray, ends: IntArray, window: int, decays: tuple[float, ...]
    ) -> None:
        ages, counts = ends[:, None] - np.arange(len(known)), known.cumsum()
        self.used = (ages >= 0) & known & (counts[ends, None] - counts < window)
        plain = self.used / self.used.sum(axis=1, keepdims=True)
        spreads = np.sqrt(np.maximum(plain @ factors**2 - (plain @ factors) ** 2, 0))
        moves = spreads > 1e-6 * np.sqrt(plain @ factors**2)
        scales = np.divide(1, spreads, out=np.zeros_like(spreads), where=moves)

        def fading(decay: float) -> FloatArray:
            return np.where(self.used, (decay ** np.arange(len(known)))[np.maximum(ages, 0)], 0)

        worth = np.linspace(_SHORT_SHARE, 1, len(decays))
        self.shares = worth / worth.sum()
        memories = list(map(fading, decays))
        self.weights = np.tensordot(self.shares, [m / m.sum(axis=1, keepdims=True) for m in memories], 1)
        self.longest = _Memory(factors, scales, fading(max(*decays, MEMORIES[-1])))
        self.memories = [
            None if decay >= MEMORIES[-1] else _Memory(factors, scales, memory)
            for decay, memory in zip(decays, memories, strict=True)
        ]


def _design_of(
    known: BoolArray, factors: FloatArray, ends: IntArray, window: int, decays: tuple[float, ...]
) -> _Design:
    """Most of the work of a fit, which funds of one age share."""
    if len(ends) * len(known) > _LARGEST_KEPT:
        return _Design(known, factors, ends, window, decays)
    return _kept_design(
        known.tobytes(), factors.astype(np.float64).tobytes(), tuple(ends.tolist()), window, decays
    )


@lru_cache(maxsize=6)
def _kept_design(
    known: bytes, factors: bytes, ends: tuple[int, ...], window: int, decays: tuple[float, ...]
) -> _Design:
    table = np.frombuffer(factors).reshape(len(known), -1)
    return _Design(np.frombuffer(known, dtype=bool), table, np.array(ends), window, decays)


def _lags(residuals: FloatArray, before: FloatArray, weights: FloatArray) -> FloatArray:
    """The slope of the residuals on last period's explained return, where it is plainly above zero."""
    residuals, before = _centred(residuals, weights), _centred(before, weights)
    size = np.maximum((weights * before**2).sum(axis=1), 1e-100)
    slope = (weights * before * residuals).sum(axis=1) / size
    left = (weights * (residuals - slope[:, None] * before) ** 2).sum(axis=1)
    error = left / size * (weights**2).sum(axis=1)
    clear = np.maximum(1 - _LAG_HURDLE**2 * error / np.maximum(slope**2, 1e-100), 0)
    return np.asarray(np.clip(slope * clear / (1 + error / _LAG_SPREAD**2), 0, _MOST_LAG))
