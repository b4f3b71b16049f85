"""Fit a g-and-h distribution to letter values, by Hoaglin's method with Theil-Sen lines."""

import math
from collections import Counter
from itertools import combinations
from statistics import median

import numpy as np

from analytics.arrays import FloatArray, as_sample, require_variation
from analytics.distributions.g_and_h import GAndH
from analytics.distributions.letter_values import Spread, letter_values
from analytics.errors import NumberError

# These give three letter values and four: one more than the line, or the parabola, has coefficients.
_MIN_OBSERVATIONS = 12
_MIN_OBSERVATIONS_POLYNOMIAL = 23
# From here there are five letter values, and one odd pair no longer moves the lines.
_COMFORTABLE_OBSERVATIONS = 46
# One value repeated this often squeezes the inner spreads, and the line through them then overstates h.
_STALE_SHARE, _STALE_COUNT = 0.2, 4
# A fit to such a sample is refused from here: an infinite variance, or a skewness above 6.
_MOST_STALE_H, _MOST_STALE_G = 0.5, 1.0


def theil_sen(x: FloatArray, y: FloatArray, degree: int) -> list[float]:
    """A robust polynomial, constant first.

    The top coefficient is the median of those of the polynomials through every ``degree + 1`` points. The
    lower ones are fitted in the same way to what it leaves.
    """
    if degree == 0:
        return [median(y.tolist())]
    subsets = combinations(zip(x.tolist(), y.tolist(), strict=True), degree + 1)
    top = median(
        sum(v / math.prod(u - other for other, _ in points if other != u) for u, v in points)
        for points in subsets
    )
    return [*theil_sen(x, y - top * x**degree, degree - 1), top]


def fit_g_and_h(
    returns: FloatArray,
    spread: Spread = "full",
    g_degree: int = 0,
    h_degree: int = 0,
    keep_negative_h: bool = False,
) -> GAndH:
    """a is the median, g a robust fit to each pair's g, and ``ln b + h z^2 / 2`` one to the log spreads.

    Pairs that are tied with the median are left out.
    """
    polynomial = bool(g_degree or h_degree)
    purpose = "a polynomial g-and-h fit" if polynomial else "a g-and-h fit"
    sample = as_sample(returns, _MIN_OBSERVATIONS_POLYNOMIAL if polynomial else _MIN_OBSERVATIONS, purpose)
    require_variation(sample, purpose)
    letters = letter_values(sample)
    used, squares = letters.untied, letters.scores**2
    if used.sum() < 3 + polynomial:
        raise _too_tied(sample)
    g0, g1, *_ = *theil_sen(squares[used], letters.g[used], g_degree), 0.0
    log_spreads = np.log(letters.corrected_spreads(spread, g0 + g1 * squares)[used])
    log_b, half_h0, half_h1, *_ = *theil_sen(squares[used], log_spreads, h_degree + 1), 0.0
    notes = []
    if _commonest(sample)[1] >= stale_count(len(sample)) or not used.all():
        if 2 * half_h0 >= _MOST_STALE_H or abs(g0) >= _MOST_STALE_G:
            raise _too_tied(sample)
        notes.append("Many returns are tied.")
    if half_h0 < 0 and not h_degree and not keep_negative_h:
        notes.append(f"A negative h ({2 * half_h0:.2g}) was refitted at 0.")
        log_b, half_h0 = median(log_spreads.tolist()), 0.0
    if len(sample) < _COMFORTABLE_OBSERVATIONS:
        notes.append(f"Only {len(sample)} observations: rough tails.")
    return GAndH(letters.median, math.exp(log_b), g0, 2 * half_h0, g1, 2 * half_h1, tuple(notes))


def stale_count(observations: int) -> float:
    """How often one value must stand in a sample to count as stale."""
    return max(_STALE_SHARE * observations, _STALE_COUNT)


def _commonest(sample: FloatArray) -> tuple[float, int]:
    return Counter(sample.tolist()).most_common(1)[0]


def _too_tied(sample: FloatArray) -> NumberError:
    value, count = _commonest(sample)
    return NumberError(
        f"Too many returns are tied for a g-and-h fit: {count} of {len(sample)} are {value:.6g}. "
        "Check for stale values, or use the historical method."
    )
