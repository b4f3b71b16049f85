"""Whether equally large samples differ: Kruskal and Wallis's test, and Tukey's on their mean ranks."""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.arrays import FloatArray


@dataclass(frozen=True)
class RankComparison:
    """``pairwise_p`` has a row and a column per sample, and allows for the number of pairs."""

    statistic: float
    p: float
    mean_ranks: FloatArray
    pairwise_p: FloatArray


def compare_ranks(samples: FloatArray) -> RankComparison:
    """For k samples (rows) of n values, with mean ranks R and V the variance of all ranks, ties averaged:

    H = n sum (R - mean rank)² / V   is chi-squared with k - 1 degrees of freedom, and
    |R_i - R_j| / sqrt(V / n)        is judged as the range of k standard normal variables.
    """
    count, size = samples.shape
    ordered = np.sort(samples, axis=None)
    ranks = (np.searchsorted(ordered, samples, "left") + np.searchsorted(ordered, samples, "right") + 1) / 2
    means = ranks.mean(axis=1)
    standard = (means - ranks.mean()) / np.sqrt(max(ranks.var(ddof=1), 1e-12) / size)
    statistic = float(standard @ standard)
    pairwise = _range_exceeds(np.abs(standard[:, None] - standard), count)
    # A matrix product may round the two halves differently.
    pairwise = np.minimum(pairwise, pairwise.T)
    return RankComparison(statistic, float(scipy.special.chdtrc(count - 1, statistic)), means, pairwise)


def _range_exceeds(width: FloatArray, count: int) -> FloatArray:
    """k times the integral of phi(z) (Phi(z)^(k-1) - (Phi(z) - Phi(z - width))^(k-1)), z the largest."""
    z, step = np.linspace(-10, 20, 601, retstep=True)
    below = scipy.special.ndtr(z)
    outside = below ** (count - 1) - (below - scipy.special.ndtr(z - width[..., None])) ** (count - 1)
    return np.asarray(np.clip(count * step * outside @ np.exp(-z * z / 2) / np.sqrt(2 * np.pi), 0, 1))
