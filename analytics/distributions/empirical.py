"""The sample as its own distribution: historical simulation, and the summary of simulated draws."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import FloatArray, as_sample
from analytics.distributions.distribution import Distribution

# 1 - 0.9 is not 0.1 in floating point. A rank that is whole to this many decimals counts as whole.
_RANK_DECIMALS = 9


@dataclass(frozen=True)
class Empirical(Distribution):
    """``ordered`` holds the sample, lowest first."""

    ordered: FloatArray

    @property
    def mean(self) -> float:
        return float(self.ordered.mean())

    @property
    def volatility(self) -> float:
        return float(self.ordered.std(ddof=1))

    def quantile(self, probability: ArrayLike) -> FloatArray:
        """Interpolates at rank ``(n - 1) p``, as PERCENTILE.INC does. Several samples may stand in rows."""
        last = self.ordered.shape[-1] - 1
        rank = last * np.asarray(probability, dtype=np.float64)
        rank = np.where(np.round(rank, _RANK_DECIMALS) == np.round(rank), np.round(rank), rank)
        below = rank.astype(np.int64)
        low, high = self.ordered[..., below], self.ordered[..., np.minimum(below + 1, last)]
        return np.asarray(low + (rank - below) * (high - low))

    def cdf(self, value: ArrayLike) -> FloatArray:
        """The value's rank among the n returns and itself, ``(rank - 1/2) / (n + 1)``: never 0 or 1.

        Ties share their ranks. For a new draw from the same source the result is evenly spread.
        """
        given = np.asarray(value, dtype=np.float64)
        below, not_above = (np.searchsorted(self.ordered, given, side) for side in ("left", "right"))
        return np.asarray((below + not_above + 1) / (2 * len(self.ordered) + 2))

    def expected_shortfall(self, level: float) -> float:
        """The mean loss of the returns strictly below the quantile; the value at risk if there are none."""
        cutoff = float(self.quantile(1 - level))
        tail = self.ordered[: np.searchsorted(self.ordered, cutoff)]
        return 0.0 - (min(float(tail.mean()), cutoff) if len(tail) else cutoff)

    def caveats(self, level: float) -> list[str]:
        needed = observations_for(level)
        if len(self.ordered) >= needed:
            return []
        return [
            f"Too few observations: {100 * level:.6g}% needs at least {needed:,} and has "
            f"{len(self.ordered)}, so the loss is likely understated."
        ]

    def outcomes(self, count: int) -> FloatArray:
        return self.ordered


def observations_for(level: float) -> int:
    """The size of sample in which one loss beyond this level is expected."""
    return math.ceil(round(1 / (1 - level), 6))


def fit_empirical(returns: FloatArray) -> Empirical:
    """The distribution of these returns or draws."""
    return Empirical(np.sort(as_sample(returns, 2, "a historical distribution")))
