"""Hansen's skewed t: two halves of a t with different widths, joined at the mode."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import FloatArray
from analytics.distributions.distribution import LocationScale
from analytics.distributions.student import Student


@dataclass(frozen=True)
class SkewedStudent(LocationScale):
    """With mean ``location``, standard deviation ``scale`` and a ``skew`` between -1 and 1.

    The left half is ``1 - skew`` times as wide and as likely as that of a plain t, the right ``1 + skew``.
    """

    nu: float
    skew: float

    def quantile(self, probability: ArrayLike) -> FloatArray:
        p, (left, right) = np.asarray(probability, dtype=np.float64), self._halves
        below = left.quantile(p / (1 - self.skew))
        return np.where(below < left.location, below, right.quantile(1 - (1 - p) / (1 + self.skew)))

    def cdf(self, value: ArrayLike) -> FloatArray:
        left, right = self._halves
        below, above = (1 - self.skew) * left.cdf(value), (1 + self.skew) * (1 - right.cdf(value))
        return np.where(np.asarray(value) < left.location, below, 1 - above)

    def expected_shortfall(self, level: float) -> float:
        left, right = self._halves
        if 1 - level <= (1 - self.skew) / 2:
            return left.expected_shortfall(1 - (1 - level) / (1 - self.skew))
        # The tail reaches past the mode, so take the rest, which lies within the right half, from the mean.
        rest = 2 * right.location + right.expected_shortfall(1 - level / (1 + self.skew))
        return (level * rest - self.location) / (1 - level)

    @cached_property
    def _halves(self) -> tuple[Student, Student]:
        """The two t distributions, placed and scaled by Hansen's constants a and b."""
        nu, skew = self.nu, self.skew
        peak = math.exp(math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2)) / math.sqrt(math.pi * (nu - 2))
        a = 4 * skew * peak * (nu - 2) / (nu - 1)
        unit = self.scale / math.sqrt(1 + 3 * skew**2 - a**2)
        mode = self.location - a * unit
        return Student(mode, (1 - skew) * unit, nu), Student(mode, (1 + skew) * unit, nu)


LeftSkewedStudent = SkewedStudent
