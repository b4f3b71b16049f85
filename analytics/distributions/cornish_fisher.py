"""The Cornish-Fisher expansion, made a true distribution by rearrangement.

The expansion maps a normal score z to ``w(z) = z + (z^2 - 1) s/6 + (z^3 - 3z) k/24 - (2z^3 - 5z) s^2/36``.
For large skewness s or excess kurtosis k this cubic falls in places and is no quantile function. The
distribution of ``w(Z)`` exists all the same: its quantiles are the cubic's values sorted, and they equal the
cubic wherever that is sound.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import FloatArray, as_sample, require_variation
from analytics.distributions.distribution import LocationScale, even_probabilities
from analytics.distributions.moments import excess_kurtosis, skewness
from analytics.distributions.normal import Z_LIMIT, normal_quantile

_MIN_OBSERVATIONS = 8
_ROOT_2, _ROOT_2_PI = math.sqrt(2), math.sqrt(2 * math.pi)
# A term this small cannot matter within Z_LIMIT, and would put a root too far out to find the others well.
_NEGLIGIBLE_TERM = 1e-9
# A cubic that turns only beyond this score misplaces less than one return in 30,000.
_HARMLESS_TURN = 4.0
# The expansion is meant for slight skew and kurtosis. Beyond those it misses the volatility that it aims at.
_MOST_MISFIT = 0.1


@dataclass(frozen=True)
class CornishFisher(LocationScale):
    """``location + scale * w(Z)``. The mean and volatility reported are those that the expansion aims at."""

    skewness: float
    excess_kurtosis: float

    @cached_property
    def _cubic(self) -> tuple[float, ...]:
        """The coefficients of w, highest power first."""
        s, k = self.skewness, self.excess_kurtosis
        terms = k / 24 - s * s / 18, s / 6, 1 - k / 8 + 5 * s * s / 36, -s / 6
        return tuple(0.0 if abs(term) < _NEGLIGIBLE_TERM else float(term) for term in terms)

    @property
    def is_rearranged(self) -> bool:
        """Whether the cubic falls anywhere that matters."""
        scores = np.linspace(-_HARMLESS_TURN, _HARMLESS_TURN, 801)
        return bool((np.diff(np.polyval(self._cubic, scores)) < 0).any())

    def quantile(self, probability: ArrayLike) -> FloatArray:
        given = np.asarray(probability, dtype=np.float64)
        returns = [self.location + self.scale * self._standard_quantile(p) for p in given.ravel().tolist()]
        return np.array(returns).reshape(given.shape)

    def cdf(self, value: ArrayLike) -> FloatArray:
        standard = (np.asarray(value, dtype=np.float64) - self.location) / self.scale
        return np.asarray(np.vectorize(self._standard_cdf, otypes=[float])(standard))

    def expected_shortfall(self, level: float) -> float:
        """The exact mean of ``w(Z)`` below its quantile, from the partial moments of the normal."""
        value_at_risk = self.value_at_risk(level)
        cutoff = -(value_at_risk + self.location) / self.scale
        c3, c2, c1, c0 = self._cubic

        def integral(z: float) -> float:
            density = math.exp(-z * z / 2) / _ROOT_2_PI
            return (c0 + c2 - cutoff) * math.erfc(-z / _ROOT_2) / 2 - (
                c1 + c2 * z + c3 * (z * z + 2)
            ) * density

        beyond = sum(integral(end) - integral(start) for start, end in self._stretches(cutoff))
        return value_at_risk - self.scale * min(beyond, 0.0) / (1 - level)

    def caveats(self, level: float) -> list[str]:
        c3, c2, c1, _ = self._cubic
        spread = float(np.sqrt(15 * c3**2 + 6 * c3 * c1 + c1**2 + 2 * c2**2))
        repaired = "Skewness and kurtosis are outside the valid range: repaired by rearrangement."
        misfit = f"The expansion is unreliable here: {spread:.2f} times the volatility."
        return [repaired] * self.is_rearranged + [misfit] * (abs(spread - 1) > _MOST_MISFIT)

    def outcomes(self, count: int) -> FloatArray:
        standard = np.polyval(self._cubic, normal_quantile(even_probabilities(count)))
        return np.asarray(self.location + self.scale * np.sort(standard))

    @cached_property
    def _pieces(self) -> list[tuple[float, float]]:
        """The stretches of z between the cubic's turning points."""
        c3, c2, c1, _ = self._cubic
        turns = []
        if (square := c2 * c2 - 3 * c3 * c1) > 0:
            far = -c2 - math.copysign(math.sqrt(square), c2)
            turns = [c1 / far, far / (3 * c3) if c3 else math.inf]
        return list(pairwise([-Z_LIMIT, *sorted(z for z in turns if abs(z) < Z_LIMIT), Z_LIMIT]))

    def _stretches(self, value: float) -> list[tuple[float, float]]:
        """The start and end of each stretch of z on which w is below the value."""
        c3, c2, c1, c0 = self._cubic
        cubic, found = (c3, c2, c1, c0 - float(value)), []
        for start, end in self._pieces:
            first, last = (((c3 * z + c2) * z + c1) * z + cubic[3] < 0 for z in (start, end))
            if first or last:
                found.append(
                    (start if first else _root(cubic, end, start), end if last else _root(cubic, start, end))
                )
        return found

    def _standard_cdf(self, value: float) -> float:
        stretches = self._stretches(value)
        return sum(math.erfc(-end / _ROOT_2) - math.erfc(-start / _ROOT_2) for start, end in stretches) / 2

    def _standard_quantile(self, probability: float) -> float:
        (c3, c2, c1, c0), z = self._cubic, float(normal_quantile(probability))
        plain = ((c3 * z + c2) * z + c1) * z + c0
        if abs(self._standard_cdf(plain) - probability) <= 1e-10 * probability:
            return plain
        from scipy.optimize import brentq

        reach = np.polyval(np.abs(self._cubic), Z_LIMIT)
        return float(brentq(lambda w: self._standard_cdf(w) - probability, -reach, reach, maxiter=500))


def _root(cubic: tuple[float, float, float, float], below: float, above: float) -> float:
    """Newton's steps, kept between a point where the cubic is below 0 and one where it is not.

    A bootstrap asks for thousands, and numpy's ``roots`` takes ten times as long over each.
    """
    c3, c2, c1, c0 = cubic
    z = min(max(-c0, min(below, above)), max(below, above))
    for _ in range(200):
        miss, slope = ((c3 * z + c2) * z + c1) * z + c0, (3 * c3 * z + 2 * c2) * z + c1
        below, above = (z, above) if miss < 0 else (below, z)
        step = z - miss / slope if slope else math.inf
        if abs(step - z) <= 1e-15 * (1 + abs(z)) or abs(above - below) <= 1e-15 * (1 + abs(z)):
            break
        z = step if min(below, above) < step < max(below, above) else (below + above) / 2
    return z


def fit_cornish_fisher(returns: FloatArray) -> CornishFisher:
    """The sample's mean, its standard deviation over n - 1, and its moment skewness and kurtosis."""
    sample = as_sample(returns, _MIN_OBSERVATIONS, "a Cornish-Fisher fit")
    require_variation(sample, "a Cornish-Fisher fit")
    shape = float(skewness(sample)), float(excess_kurtosis(sample))
    return CornishFisher(float(sample.mean()), float(sample.std(ddof=1)), *shape)
