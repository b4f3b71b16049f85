"""Christoffersen and Pelletier's test: under a right model the wait for an exception has no memory.

The waits are fitted with a Weibull law, density ``b a^b d^(b-1) exp(-(a d)^b)``, and the shape ``b`` is
tested against 1. The waits before the first and after the last exception are censored.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from analytics.arrays import DEFAULT_SEED, FloatArray, IntArray
from analytics.backtests.exceptions import counted
from analytics.errors import NumberError

# Evenly spaced exceptions have no finite estimate of the shape.
MIN_SHAPE, MAX_SHAPE = 0.001, 10.0
MAX_EXCEPTIONS = 10_000
_SHUFFLES = 999
_MAX_STEPS = 60


@dataclass(frozen=True)
class DurationTest:
    """A shape below 1 means clustering. All but the count are NaN with fewer than two exceptions.

    ``p`` is chi-squared. It rejects too often with few exceptions, and also with many, because waits are
    whole numbers. ``exact_p`` ranks the statistic among those of the same exceptions placed at random.
    """

    statistic: float
    p: float
    exact_p: float
    shape: float
    exceptions: int


def duration_test(hits: FloatArray) -> DurationTest:
    """The test, with waits measured in the periods that count."""
    known = counted(hits)
    seen = np.flatnonzero(known)
    if len(seen) < 2:
        return DurationTest(np.nan, np.nan, np.nan, np.nan, len(seen))
    if len(seen) > MAX_EXCEPTIONS:
        raise NumberError(
            f"There are {len(seen):,} exceptions and the limit is {MAX_EXCEPTIONS:,}. Test a shorter history."
        )
    [statistic], [shape] = _weibull_ratio(seen[None], len(known))
    larger = np.count_nonzero(_by_chance(len(known), len(seen)) >= statistic - 1e-9)
    p = float(scipy.special.chdtrc(1, statistic))
    return DurationTest(float(statistic), p, (1 + int(larger)) / (1 + _SHUFFLES), float(shape), len(seen))


@lru_cache(maxsize=64)
def _by_chance(periods: int, exceptions: int) -> FloatArray:
    """The statistics of so many exceptions placed at random."""
    random = np.random.default_rng(DEFAULT_SEED)
    shuffled = [random.choice(periods, exceptions, replace=False, shuffle=False) for _ in range(_SHUFFLES)]
    return _weibull_ratio(np.sort(shuffled, axis=1), periods)[0]


def _weibull_ratio(positions: IntArray, periods: int) -> tuple[FloatArray, FloatArray]:
    """The likelihood ratio and the shape for each row of exception times.

    With ``m`` whole waits and the scale profiled out, the log likelihood is
    ``m ln b + (b - 1) sum(ln d, whole waits) - m ln sum(d^b, all waits)``, which is concave in ``b``.
    """
    first = np.where(positions[:, 0] > 0, positions[:, 0] + 1, 0)
    waits = np.column_stack([first, np.diff(positions), periods - 1 - positions[:, -1]])
    logs = np.log(np.maximum(waits, 1))
    whole, mean_log = positions.shape[1] - 1, logs[:, 1:-1].mean(axis=1)
    shape = np.ones(len(waits))
    for _ in range(_MAX_STEPS):
        powers = np.exp(shape[:, None] * logs) * (waits > 0)
        total = powers.sum(axis=1)
        centre = (powers * logs).sum(axis=1) / total
        spread = (powers * logs**2).sum(axis=1) / total - centre**2
        step = (1 / shape + mean_log - centre) / (1 / shape**2 + spread)
        moved = np.clip(np.maximum(shape + step, shape / 2), MIN_SHAPE, MAX_SHAPE)
        if np.abs(moved - shape).max() < 1e-9:
            break
        shape = moved
    gain = np.log(shape) + (shape - 1) * mean_log - np.log(total / waits.sum(axis=1))
    return np.maximum(2 * whole * gain, 0.0), shape
