"""Tukey's g-and-h distribution, as Mandl applies it to hedge funds.

``Q(p) = a + b (exp(g z) - 1) / g * exp(h z^2 / 2)`` for the normal score z of p, with ``g = g0 + g1 z^2`` and
``h = h0 + h1 z^2``. A negative h or a polynomial can make Q turn back; it is a quantile function only between
the turning points.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from analytics.arrays import BoolArray, FloatArray
from analytics.distributions.bisection import invert_rising
from analytics.distributions.distribution import TOTAL_LOSS, Distribution
from analytics.distributions.normal import Z_LIMIT, normal_cdf, normal_density, normal_quantile
from analytics.errors import NumberError

# exp() of more than this would overflow once it is squared or scaled.
_LARGEST_EXPONENT = 300.0
# Past this score even a total loss adds nothing to a tail mean.
DEEPEST_SCORE = -12.0
# A return of 1 in 10,000. The mean and variance need not exist unless the tails are held somewhere.
_MOMENT_SCORE = 3.719
# The most of a tail that may lie beyond a turning point, where the quantile is held level.
_MOST_TAIL_UNMODELLED = 0.05
# The share of a shortfall that the floor at -100% may carry without a note.
_NOTABLE_FLOOR_SHARE = 0.1
_CURE = "Use constant g and h, with h at least 0."


def log_skew_factor(gz: FloatArray) -> FloatArray:
    """``ln((exp(gz) - 1) / gz)``, with its limit at 0 and without overflow."""
    size = np.maximum(np.abs(gz), 1e-300)
    return np.asarray(np.maximum(gz, 0) + np.log(-np.expm1(-size) / size))


@cache
def _legendre() -> tuple[FloatArray, FloatArray]:
    return np.polynomial.legendre.leggauss(96)


def quadrature(low: float | FloatArray, high: float) -> tuple[FloatArray, FloatArray]:
    """Scores, and weights that integrate over them against the normal density."""
    nodes, weights = _legendre()
    scores = low + (high - low) * (nodes + 1) / 2
    return scores, weights * (high - low) / 2 * normal_density(scores)


@dataclass(frozen=True)
class GAndH(Distribution):
    """``notes`` are those of the fit. Value at risk and shortfall floor the quantile at -100%."""

    a: float
    b: float
    g0: float
    h0: float
    g1: float = 0.0
    h1: float = 0.0
    notes: tuple[str, ...] = ()

    def transform(self, score: ArrayLike) -> FloatArray:
        """Q at a normal score, whether or not it rises there."""
        z = np.asarray(score, dtype=np.float64)
        return np.asarray(self.a + self.b * z * np.exp(np.minimum(self._log_stretch(z), _LARGEST_EXPONENT)))

    def inverse(self, value: ArrayLike) -> FloatArray:
        """The normal score of a return; the nearer end of the monotone range if it lies outside."""
        return invert_rising(self.transform, value, *self.monotone_scores)

    @cached_property
    def monotone_scores(self) -> tuple[float, float]:
        """The scores between which Q rises; ``Z_LIMIT`` on a side where it never turns."""
        if self.g1 == self.h1 == 0 and self.h0 >= 0:
            return -Z_LIMIT, Z_LIMIT
        return self._turning_point(-1), self._turning_point(1)

    @property
    def monotone_range(self) -> tuple[float, float]:
        """The probabilities between which Q rises."""
        low, high = self.monotone_scores
        return (0.0 if low == -Z_LIMIT else float(normal_cdf(low))), float(normal_cdf(high))

    def has_quantile(self, probability: ArrayLike) -> BoolArray:
        """Which probabilities lie in the monotone range."""
        (low, high), given = self.monotone_range, np.asarray(probability, dtype=np.float64)
        return np.asarray((low <= given) & (given <= high))

    def has_probability(self, value: ArrayLike) -> BoolArray:
        """Which returns do not lie beyond a turning point."""
        (low, high), given = self._monotone_returns, np.asarray(value, dtype=np.float64)
        return np.asarray((low <= given) & (given <= high))

    def no_quantile(self, probability: float) -> str:
        """Why a probability outside the monotone range is refused."""
        low, high = self.monotone_range
        return (
            f"There is no quantile at {probability:.6g}: this g-and-h is monotone only for probabilities "
            f"from {low:.4g} to {high:.6g}. {_CURE}"
        )

    def no_probability(self, value: float) -> str:
        """Why a return beyond a turning point is refused."""
        turn = float(np.clip(value, *self._monotone_returns))
        return f"There is no probability for {value:.6g}: this g-and-h turns back at {turn:.4g}. {_CURE}"

    def quantile(self, probability: ArrayLike) -> FloatArray:
        """Refused outside the monotone range."""
        if (outside := ~self.has_quantile(probability)).any():
            raise NumberError(self.no_quantile(np.asarray(probability)[outside][0]))
        return self.transform(normal_quantile(probability))

    def cdf(self, value: ArrayLike) -> FloatArray:
        """Held level beyond a turning point; see ``has_probability``."""
        probability = normal_cdf(self.inverse(value))
        return np.where(probability < np.finfo(np.float64).tiny, 0.0, probability)

    @property
    def mean(self) -> float:
        """With the quantile held level beyond 1 in 10,000 in each tail."""
        values, weights = self._held_outcomes
        return float(weights @ values)

    @property
    def volatility(self) -> float:
        """With the quantile held level beyond 1 in 10,000 in each tail."""
        values, weights = self._held_outcomes
        return math.sqrt(weights @ (values - self.mean) ** 2)

    def value_at_risk(self, level: float) -> float:
        return min(super().value_at_risk(level), -TOTAL_LOSS)

    def expected_shortfall(self, level: float) -> float:
        """The mean of ``max(Q, -100%)`` over the tail, by quadrature down to the floor or a turning point."""
        value_at_risk, start = self.value_at_risk(level), self._tail_start
        end = float(normal_quantile(1 - level))
        if end <= start and self._is_floored:
            return value_at_risk
        held = float(normal_cdf(start))
        if not self._is_floored and held > _MOST_TAIL_UNMODELLED * (1 - level):
            raise NumberError(
                f"This g-and-h turns back at a probability of {held:.3g}, well inside the tail of "
                f"{1 - level:.3g}, so it has no expected shortfall. {_CURE}"
            )
        scores, weights = quadrature(start, end)
        tail = weights @ self.transform(scores) + held * max(float(self.transform(start)), TOTAL_LOSS)
        return min(max(-float(tail) / (1 - level), value_at_risk), -TOTAL_LOSS)

    def caveats(self, level: float) -> list[str]:
        at_floor = float(normal_cdf(self._tail_start)) / (1 - level) if self._is_floored else 0.0
        share = (
            at_floor / max(self.expected_shortfall(level), at_floor) if 0 < at_floor < 1 else min(at_floor, 1)
        )
        if share < _NOTABLE_FLOOR_SHARE:
            return list(self.notes)
        return [*self.notes, f"The floor at -100% carries {share:.0%} of the {100 * level:.6g}% shortfall."]

    def _log_stretch(self, z: FloatArray) -> FloatArray:
        """``ln((Q - a) / (b z))``."""
        square = z * z
        return log_skew_factor((self.g0 + self.g1 * square) * z) + (self.h0 + self.h1 * square) * square / 2

    def _turning_point(self, side: int) -> float:
        """The first peak of ``|Q - a|`` on one side, found on ever finer grids."""
        sizes = np.geomspace(1e-6, Z_LIMIT, 4000)
        distance = np.log(sizes) + self._log_stretch(side * sizes)
        # Less than this is rounding, where Q levels off towards a bound.
        falls = np.flatnonzero(np.diff(distance) < -1e-12)
        if not len(falls):
            return side * Z_LIMIT
        peak = int(falls[0])
        for _ in range(3):
            sizes = np.linspace(sizes[max(peak - 1, 0)], sizes[min(peak + 1, len(sizes) - 1)], 101)
            peak = int(np.argmax(np.log(sizes) + self._log_stretch(side * sizes)))
        return side * float(sizes[peak])

    @cached_property
    def _monotone_returns(self) -> tuple[float, float]:
        low, high = (
            float(self.transform(z)) if abs(z) < Z_LIMIT else z * math.inf for z in self.monotone_scores
        )
        return low, high

    @cached_property
    def _is_floored(self) -> bool:
        """Whether Q reaches -100% before it turns back or its probability vanishes."""
        return bool(self.transform(max(self.monotone_scores[0], DEEPEST_SCORE)) < TOTAL_LOSS)

    @cached_property
    def _tail_start(self) -> float:
        """The score below which the quantile is held level."""
        if self._is_floored:
            return float(self.inverse(TOTAL_LOSS))
        return max(self.monotone_scores[0], DEEPEST_SCORE)

    @cached_property
    def _held_outcomes(self) -> tuple[FloatArray, FloatArray]:
        low, high = np.clip(self.monotone_scores, -_MOMENT_SCORE, _MOMENT_SCORE)
        scores, weights = quadrature(low, high)
        values = np.maximum(self.transform(np.append(scores, [low, high])), TOTAL_LOSS)
        return values, np.append(weights, normal_cdf([low, -high]))
