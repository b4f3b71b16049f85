"""Patterns that invented or managed returns tend to have (Bollen and Pool, 2012; Abdulali's bias ratio).

Each test gives a figure and a p: the chance that an honest fund looks at least so odd. The honest fund has
the same mean, volatility and weight of tails.
"""

from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias

import numpy as np
import scipy

from analytics.arrays import FloatArray, mean_and_spread, require_observations, require_variation
from analytics.diligence import rounding
from analytics.diligence.skill import sharpe_error
from analytics.distributions.moments import standardised
from analytics.performance.correlation import correlations_between

Verdict: TypeAlias = Literal["ordinary", "look closer", "alarming"]
TESTS = (
    "kink",
    "bias ratio",
    "losing share",
    "sharpe",
    "highest correlation",
    "autocorrelation",
    "conditional autocorrelation",
    "zeros",
    "repeats",
    "last digits",
)
FEWEST, LEVEL = 24, 0.05
# Few real funds keep up a yearly Sharpe ratio above this, or have no correlation as high as this.
_HIGH_SHARPE, _USUAL_CORRELATION = 1.5, 0.4
_DEGREES, _POINTS = (3, 3.5, 4, 5, 6, 8, 12, 20, 1000), 1000
_STRONG, _BEYOND_BELIEF = 1e-3, 1e-4
# Tests within a group fire together, so that each group counts once towards the verdict.
_GROUPS = (TESTS[:3], TESTS[3:4], TESTS[4:5], TESTS[7:])


@dataclass(frozen=True)
class RedFlags:
    """Each test's figure and p, NaN where it cannot be made."""

    tests: dict[str, tuple[float, float]]

    @property
    def flags(self) -> list[str]:
        """The tests that fire."""
        return [name for name, (_, p) in self.tests.items() if p < LEVEL]

    @property
    def verdict(self) -> Verdict:
        """No single flag decides. Smoothing is so common in honest funds that it does not count."""
        shape, sharpe, apart, digits = (
            min((p for name in group if (p := self.tests[name][1]) < LEVEL), default=1.0) for group in _GROUPS
        )
        fired = sum(p < LEVEL for p in (shape, sharpe, apart, digits))
        strong = min(shape, sharpe, digits) < _STRONG
        if (sharpe < _BEYOND_BELIEF and fired > 1) or (strong and fired > 2):
            return "alarming"
        return "look closer" if strong or sharpe < LEVEL or fired > 1 else "ordinary"


def red_flags(returns: FloatArray, cash: FloatArray, others: FloatArray, periods_per_year: float) -> RedFlags:
    """``returns`` may have gaps. ``others`` has a column for each factor or peer, and may have none."""
    known = ~np.isnan(returns)
    reported = returns[known]
    require_observations(len(reported), FEWEST, "the red flags")
    require_variation(reported, "the red flags")
    units = rounding.units_of(reported)
    smooth = rounding.unrounded(reported, units)
    excess = smooth - cash[known]
    earned = reported - cash[known]
    sharpe = float(np.divide(*mean_and_spread(earned, 1)))
    high = _HIGH_SHARPE / periods_per_year**0.5
    # A manager hides reported losses. But where interest alone keeps a fund from losing, look at the rest.
    interest, spread = cash[known].sum() / len(reported), mean_and_spread(smooth)[1]
    shown, richest = (
        (smooth, interest + high * spread) if interest < spread else (excess, high * excess.std())
    )
    figures = (
        *_around_zero(shown, reported if shown is smooth else earned, richest),
        (sharpe * periods_per_year**0.5, _tail((sharpe - high) / sharpe_error(excess, high))),
        _highest_correlation(returns - cash, others),
        *_serial(excess),
        rounding.zeros(reported, smooth, units),
        rounding.repeats(reported, smooth, units),
        rounding.last_digits(reported, units),
    )
    return RedFlags(dict(zip(TESTS, figures, strict=True)))


def _tail(score: float) -> float:
    return float(scipy.special.ndtr(-score))


@cache
def _laws() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Student's laws as even quantiles: those, their mean sizes, and a basis of what is fitted to a
    sample."""
    points = scipy.special.stdtrit(np.array(_DEGREES)[:, None], (np.arange(_POINTS) + 0.5) / _POINTS)
    points /= points.std(axis=1, keepdims=True)
    fitted = np.stack([np.ones_like(points), points, points**2, np.abs(points)], axis=2)
    return points, np.abs(points).mean(axis=1), np.linalg.qr(fitted)[0]


def _around_zero(returns: FloatArray, reported: FloatArray, richest: float) -> list[tuple[float, float]]:
    """The kink, the bias ratio and the share of losses, each against the fitted law.

    Its mean is at most ``richest``, or a mean too good to be true would excuse the lack of losses.
    """
    (mean, spread), count = mean_and_spread(returns), len(returns)
    points, sizes, bases = _laws()
    law = int(np.abs(sizes - np.abs(returns - mean).sum() / count / spread).argmin())
    basis = bases[law] if mean <= richest else bases[law][:, :1]
    honest, width = min(mean, richest) + spread * points[law], 1.1 * spread * count**-0.2

    def p(edges: list[float], weights: list[float]) -> float:
        """The chance of so high a count, with a weight for each bin between the edges."""
        by_bin, ends = np.array([0, *weights, 0]), np.array(edges)
        seen, usual = (by_bin.take(ends.searchsorted(x, "right")) for x in (returns, honest))
        variance = (usual @ usual - np.square(usual @ basis).sum()) / _POINTS * count
        return (
            _tail((seen.sum() - count * usual.sum() / _POINTS) / variance**0.5) if variance > 0.5 else np.nan
        )

    below, dip, above = np.bincount(
        np.searchsorted([-2 * width, -width, 0, width], returns, "right"), minlength=5
    )[1:4]
    gains, losses = (np.count_nonzero((x >= 0) & (x <= spread)) / _POINTS for x in (honest, -honest))
    sd = mean_and_spread(reported, 1)[1]
    losing, small = reported < 0, np.abs(reported) <= sd
    bias = np.count_nonzero(small & ~losing) / (1 + np.count_nonzero(small & losing))
    return [
        (
            2 * dip / (below + above) if below + above else np.nan,
            p([-2 * width, -width, 0, width], [0.5, -1, 0.5]),
        ),
        (
            float(bias),
            p([-spread, 0, spread], [-gains / (gains + losses or 1), losses / (gains + losses or 1)]),
        ),
        (np.count_nonzero(losing) / count, p([-np.inf, 0], [-1])),
    ]


def _highest_correlation(returns: FloatArray, others: FloatArray) -> tuple[float, float]:
    """With anything at all, and the chance of so little if one truly had the usual correlation."""
    found, shared = correlations_between(returns[:, None], others, FEWEST)
    if not (moves := ~np.isnan(found[0])).any():
        return np.nan, np.nan
    sizes, counts = np.minimum(np.abs(found[0, moves]), 1 - 1e-12), shared[0]
    scores = (np.arctanh(_USUAL_CORRELATION) - np.arctanh(sizes)) * np.sqrt(counts[moves] - 3)
    return float(sizes.max()), _tail(scores[sizes.argmax()])


def _serial(returns: FloatArray) -> list[tuple[float, float]]:
    """The autocorrelation, and how much more of it there is after a return below the mean."""
    count, scores = len(returns), standardised(returns)
    rho = float(scores[1:] @ scores[:-1]) / count
    design = np.column_stack([np.ones(count - 1), scores[:-1], np.minimum(scores[:-1], 0)])
    sizes, axes = np.linalg.eigh(design.T @ design)
    inverse = axes / np.where(sizes > 1e-12 * sizes[-1], sizes, np.inf) @ axes.T @ design.T
    slopes = inverse @ scores[1:]
    error = np.sqrt(np.square(scores[1:] - design @ slopes).sum() / (count - 4) * inverse[2] @ inverse[2])
    conditional = float(scipy.special.stdtr(count - 4, -slopes[2] / error)) if error > 1e-9 else np.nan
    return [(rho, _tail((rho + 1 / count) * count**0.5)), (float(slopes[2]), conditional)]
