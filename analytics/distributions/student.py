"""Student's t, scaled to unit variance so that its scale is the volatility."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.arrays import FloatArray, as_sample, require_variation
from analytics.distributions.distribution import LocationScale

FEWEST_DEGREES = 2.5
"""Nearer to 2, the variance comes from so far out that the 95% quantile shrinks towards the mean."""
MOST_DEGREES = 200.0
"""Beyond this no sample tells a t from a normal."""
_MIN_OBSERVATIONS = 8
# Each round searches a grid of 1 / nu and narrows it eightfold around the best point.
_GRID_POINTS = 17
_ROUNDS = 5
# For many samples: the first grid, and the half widths of the parabolas in its steps.
_COARSE_POINTS, _PARABOLAS = 7, np.array([1 / 3, 1 / 8, 1 / 30, 1 / 300])


@dataclass(frozen=True)
class Student(LocationScale):
    """``location + scale * sqrt((nu - 2) / nu) * t``, for ``nu`` above 2."""

    nu: float

    @property
    def _unit(self) -> float:
        return self.scale * math.sqrt((self.nu - 2) / self.nu)

    def quantile(self, probability: ArrayLike) -> FloatArray:
        return np.asarray(self.location + self._unit * scipy.special.stdtrit(self.nu, probability))

    def cdf(self, value: ArrayLike) -> FloatArray:
        return np.asarray(scipy.special.stdtr(self.nu, (np.asarray(value) - self.location) / self._unit))

    def expected_shortfall(self, level: float) -> float:
        """The plain t has a tail mean of ``density(t) (nu + t^2) / ((nu - 1) (1 - level))``."""
        nu = self.nu
        t = float(scipy.special.stdtrit(nu, 1 - level))
        density = (1 + t * t / nu) ** (-(nu + 1) / 2) / (math.sqrt(nu) * scipy.special.beta(0.5, nu / 2))
        return float(self._unit * density * (nu + t * t) / ((nu - 1) * (1 - level)) - self.location)

    def caveats(self, level: float) -> list[str]:
        if math.isclose(self.nu, FEWEST_DEGREES):
            return [f"The degrees of freedom are at their bound of {FEWEST_DEGREES}."]
        return []


def fit_degrees_of_freedom(scores: FloatArray) -> float:
    """The likeliest ``nu`` of a t with mean 0 and variance 1, for returns standardised to match."""
    squares = scores**2
    low, high = 1 / MOST_DEGREES, 1 / FEWEST_DEGREES
    for _ in range(_ROUNDS):
        grid = np.linspace(low, high, _GRID_POINTS)
        nu = 1 / grid
        best = int(np.argmin(_misfit(squares, nu)))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, _GRID_POINTS - 1)]
    return float(nu[best])


def degrees_of_rows(scores: FloatArray) -> FloatArray:
    """The same for each row, from a quarter as many trials: a coarse grid, then ever narrower parabolas."""
    squares, low, high = scores**2, 1 / MOST_DEGREES, 1 / FEWEST_DEGREES
    grid, width = np.linspace(low, high, _COARSE_POINTS, retstep=True)
    best = grid[np.argmin([_misfit(squares, 1 / each) for each in grid], axis=0)]
    for step in width * _PARABOLAS:
        middle = np.clip(best, low + step, high - step)
        left, centre, right = (_misfit(squares, 1 / (middle + side * step)) for side in (-1, 0, 1))
        move = (left - right) / np.maximum(2 * (left + right - 2 * centre), 1e-300)
        best = np.clip(middle + step * np.clip(move, -2, 2), low, high)
    return np.asarray(1 / best)


def _misfit(squares: FloatArray, nu: FloatArray | np.float64) -> FloatArray:
    """Minus the mean log likelihood. The squared scores run along the last axis."""
    kernel = np.log1p(squares / np.expand_dims(nu - 2, -1)).mean(axis=-1)
    return np.asarray(scipy.special.betaln(0.5, nu / 2) + np.log(nu - 2) / 2 + (nu + 1) / 2 * kernel)


def fit_student(returns: FloatArray) -> Student:
    """The sample's mean and standard deviation, and the likeliest degrees of freedom given those."""
    sample = as_sample(returns, _MIN_OBSERVATIONS, "a Student t fit")
    require_variation(sample, "a Student t fit")
    mean, volatility = float(sample.mean()), float(sample.std(ddof=1))
    return Student(mean, volatility, fit_degrees_of_freedom((sample - mean) / volatility))
