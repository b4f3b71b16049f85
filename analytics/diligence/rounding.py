"""How finely returns were reported, and the tests that depend on it: zeros, repeats and last digits."""

from collections import Counter
from functools import lru_cache

import numpy as np
import scipy

from analytics.arrays import FloatArray, mean_and_spread

_UNITS = (1e-6, 1e-5, 5e-5, 1e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 1e-2)
# So many different returns in a row on a coarser grid show that they were rounded to it.
_RUN = 6
# Last digits are even only if the returns spread over so many units. Unrounded ones are read in basis points.
_DIGIT_SPREAD, _FEWEST_DIGITS, _BASIS_POINT = 6, 30, 1e-4
_BODY = np.linspace(0.02, 0.98, 25)


def units_of(returns: FloatArray) -> FloatArray:
    """The unit that each return was rounded to, which may change over a record; 0 if there is none."""
    telling = np.flatnonzero((returns != 0) & (np.diff(returns, prepend=np.nan) != 0))
    if not len(telling):
        return np.zeros(len(returns))
    units, run = np.zeros(len(telling)), np.ones(min(_RUN, len(telling)))
    steps = returns[telling] / np.array(_UNITS)[:, None]
    on_grid = np.abs(steps - steps.round()) < 1e-6
    for place in np.flatnonzero(on_grid.sum(axis=1) >= len(run)):
        whole = np.convolve(on_grid[place], run, "valid") == len(run)
        units[np.convolve(whole, run) > 0] = _UNITS[place]
    return units[np.maximum(np.searchsorted(telling, np.arange(len(returns)), "right") - 1, 0)]


def unrounded(returns: FloatArray, units: FloatArray) -> FloatArray:
    """Each return moved to a seeded point of the interval that rounds to it."""
    return returns + units * _jitter(len(returns))


@lru_cache(maxsize=256)
def _jitter(count: int) -> FloatArray:
    return np.random.default_rng(0).uniform(-0.5, 0.5, count)


def _excess(count: int, expected: float) -> float:
    """The Poisson chance of so many or more."""
    return float(scipy.special.gammainc(count, max(expected, 1e-12))) if count else 1.0


def _density(smooth: FloatArray, points: FloatArray, units: FloatArray) -> FloatArray:
    width = max(0.25 * mean_and_spread(smooth)[1], units.sum() / len(units))
    heights = np.exp(-0.5 / width**2 * (points[:, None] - smooth) ** 2).sum(axis=1)
    return np.asarray(heights / (2.5066 * width * len(smooth)))


def zeros(returns: FloatArray, smooth: FloatArray, units: FloatArray) -> tuple[float, float]:
    """How many returns are exactly 0, and the chance of that many from rounding."""
    if not (count := len(returns) - int(np.count_nonzero(returns))):
        return 0, 1.0
    others = (returns != 0) | (units > 0.2 * smooth.std())
    return count, _excess(count, float(units.sum() * _density(smooth[others], np.zeros(1), units)[0]))


def repeats(returns: FloatArray, smooth: FloatArray, units: FloatArray) -> tuple[float, float]:
    """How many returns other than 0 equal the one before, and the chance of that, or of the commonest
    value."""
    counts = Counter(returns[returns != 0].round(10).tolist()).values()
    if max(counts) == 1:
        return 0, 1.0
    heights = _density(
        smooth, np.interp(_BODY * (len(smooth) - 1), np.arange(len(smooth)), np.sort(smooth)), units
    )
    count = int(((np.diff(returns) == 0) & (returns[1:] != 0)).sum())
    # Neighbours in a smoothed record are alike, and so tie more often.
    closeness = max(2**0.5 * mean_and_spread(smooth)[1] / mean_and_spread(np.diff(smooth))[1], 1)
    in_a_row = _excess(count, float(units[1:].sum() * heights.mean() * closeness))
    commonest = len(counts) * _excess(max(counts) - 1, float(units.sum() * heights.max()))
    return count, min(in_a_row, commonest)


def last_digits(returns: FloatArray, units: FloatArray) -> tuple[float, float]:
    """The chi-squared of the last digits against an even spread, and its p; NaN if they are too coarse."""
    decimal = np.maximum(units, _BASIS_POINT)
    used = (
        (returns != 0)
        & (decimal * _DIGIT_SPREAD <= mean_and_spread(returns)[1])
        & (decimal[:, None] == (1e-4, 1e-3, 1e-2)).any(axis=1)
    )
    if np.count_nonzero(used) < _FEWEST_DIGITS:
        return np.nan, np.nan
    digits = np.floor(returns[used] / decimal[used] + 0.5 + 1e-7).astype(np.int64) % 10
    counts = np.bincount(digits, minlength=10)
    even = len(digits) / 10
    statistic = float(np.square(counts - even).sum() / even)
    return statistic, float(scipy.special.chdtrc(9, statistic))
