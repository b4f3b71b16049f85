"""The stationary bootstrap of Politis and Romano (1994), with the block length of Politis and White (2004).

arch has both, and the tests compare with it. But loading it takes longer than all of a risk table's fits.
"""

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.moments import standardised

_MIN_OBSERVATIONS = 12
# A block is at most this share of the sample, so that resamples differ from it.
_LONGEST_BLOCK = 0.2
# Dependence has ended where so many autocorrelations in a row are too small to tell from chance.
_QUIET_LAGS = 5


def block_length(values: FloatArray) -> float:
    """The best mean length of a block, as corrected by Patton, Politis and White (2009); 0 for a constant."""
    scores, count = standardised(values), len(values)
    lags = np.arange(1, int(np.ceil(count**0.5)) + _QUIET_LAGS + 1)
    correlations = np.array([scores[lag:] @ scores[:-lag] for lag in lags]) / count
    # Each is judged against the variance of the periods that enter it, less one, so that blocks are arch's.
    heads, tails = (np.cumsum(each**2)[count - 2 - lags] / count for each in (scores, scores[::-1]))
    small = (np.abs(correlations) < 2 * np.sqrt(heads * tails * np.log10(count) / count))[:-1]
    quiet = np.flatnonzero(np.convolve(small, np.ones(_QUIET_LAGS), "valid") == _QUIET_LAGS)
    width = min(2 * lags[quiet[0]], lags[-1]) if len(quiet) else lags[-1]
    tapered = correlations * np.clip(2 - 2 * lags / width, 0, 1)
    reach = 2 * (lags @ tapered) / max(abs(1 + 2 * tapered.sum()), 1e-12)
    return float(min(np.cbrt(reach**2 * count), np.ceil(min(3 * count**0.5, count / 3))))


def redraw(values: FloatArray, block: float, count: int, seed: int) -> FloatArray:
    """A row per resample. Each period starts a new block with the chance 1 / block; blocks wrap around."""
    random, periods = np.random.default_rng(seed), np.arange(len(values))
    resamples = np.empty((count, len(values)))
    for row in resamples:
        origins = random.integers(len(values), size=len(values))
        begun = np.maximum.accumulate(periods * (random.random(len(values)) <= 1 / block))
        values.take(origins[begun] + periods - begun, out=row, mode="wrap")
    return resamples


def stationary_resamples(returns: FloatArray, count: int, seed: int) -> FloatArray:
    """A row per resample; no rows for a sample that is too short.

    The block is that for the returns or for their squares, whichever is longer.
    """
    if len(returns) < _MIN_OBSERVATIONS:
        return np.empty((0, len(returns)))
    longest = max(block_length(returns), block_length(standardised(returns) ** 2))
    block = round(min(max(longest, 1), _LONGEST_BLOCK * len(returns)))
    return redraw(np.asarray(returns, dtype=np.float64), block, count, seed)
