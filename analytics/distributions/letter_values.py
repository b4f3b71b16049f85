"""Tukey's letter values: pairs of quantiles at tail probabilities 1/4, 1/8, ..., and what they show."""

import math
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, cast

import numpy as np

from analytics.arrays import BoolArray, FloatArray, as_sample
from analytics.distributions.empirical import Empirical
from analytics.distributions.normal import normal_quantile

Spread: TypeAlias = Literal["full", "lower", "upper"]

# A quantile nearer to the median than this share of the outermost spread is tied with it.
_TIE = 1e-9
_MIN_OBSERVATIONS = 4


@dataclass(frozen=True)
class LetterValues:
    """One entry per tail probability, from the centre outwards. ``scores`` are positive normal scores."""

    median: float
    probabilities: FloatArray
    scores: FloatArray
    lower: FloatArray
    upper: FloatArray

    @property
    def midsummaries(self) -> FloatArray:
        """``(lower + upper) / 2``. A drift away from the median shows skewness."""
        return (self.lower + self.upper) / 2

    @property
    def pseudosigmas(self) -> FloatArray:
        """``(upper - lower) / 2z``: constant for a normal sample, rising for heavy tails."""
        return (self.upper - self.lower) / (2 * self.scores)

    @property
    def untied(self) -> BoolArray:
        """Where both quantiles differ from the median."""
        nearer = np.minimum(self.median - self.lower, self.upper - self.median)
        return np.asarray(nearer > _TIE * (self.upper[-1] - self.lower[-1]))

    @property
    def g(self) -> FloatArray:
        """``ln((upper - median) / (median - lower)) / z``; NaN where a quantile is tied with the median."""
        below = np.where(self.untied, self.median - self.lower, np.nan)
        return np.asarray(np.log((self.upper - self.median) / below) / self.scores)

    @property
    def typical_g(self) -> float:
        """The median of the pairs' g; NaN if every pair is tied."""
        return float(np.median(self.g[self.untied])) if self.untied.any() else math.nan

    def corrected_spreads(self, spread: Spread, g: FloatArray | float) -> FloatArray:
        """The spread over that of a g-distribution with unit scale, which leaves ``b exp(h z^2 / 2)``."""
        gz = g * self.scores
        gz = np.where(gz == 0, 1e-300, gz)
        below, above = -np.expm1(-gz) / gz * self.scores, np.expm1(gz) / gz * self.scores
        if spread == "lower":
            return np.asarray((self.median - self.lower) / below)
        if spread == "upper":
            return np.asarray((self.upper - self.median) / above)
        return np.asarray((self.upper - self.lower) / (below + above))


def plotting_positions(count: int) -> FloatArray:
    """``(i - 1/3) / (n + 1/3)``: the median probability of the i-th lowest of n values."""
    return (np.arange(1, count + 1, dtype=np.float64) - 1 / 3) / (count + 1 / 3)


def letter_values(returns: FloatArray) -> LetterValues:
    """Median-unbiased quantiles, down to the power of 1/2 that is nearest to 1/n."""
    sample = as_sample(returns, _MIN_OBSERVATIONS, "a table of letter values")
    found = letter_values_of_rows(np.sort(sample)[None])
    columns = found.probabilities, found.scores, found.lower, found.upper
    return LetterValues(np.asarray(found.median).item(), *(each[:, 0] for each in columns))


def letter_values_of_rows(ordered: FloatArray) -> LetterValues:
    """The same for a sample in each row, lowest first. The result has a column per sample."""
    count = ordered.shape[1]
    probabilities = 0.5 ** np.arange(2, round(math.log2(count)) + 1, dtype=np.float64)
    ranks = np.interp(probabilities, plotting_positions(count), np.linspace(0, 1, count))
    lower, upper = (Empirical(ordered).quantile(each).T for each in (ranks, 1 - ranks))
    median = (ordered[:, (count - 1) // 2] + ordered[:, count // 2]) / 2
    return LetterValues(
        cast(Any, median), probabilities[:, None], -normal_quantile(probabilities)[:, None], lower, upper
    )
