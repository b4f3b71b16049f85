"""The implied, historical and normal distributions on one grid (Goodworth and Jones, figure 1)."""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.arrays import FloatArray, as_sample, require_variation
from analytics.distributions.empirical import Empirical

BINS = 61
# The grid covers every historical return, and the draws but for this share at either end.
_UNSEEN = 1e-4


@dataclass(frozen=True)
class Densities:
    """Rows for the implied, the historical and the normal distribution; a column per bin."""

    centres: FloatArray
    densities: FloatArray
    cumulative: FloatArray
    """The probability of a return up to the bin's centre."""


def compare_densities(implied: Empirical, history: FloatArray) -> Densities:
    """Each distribution's probability per bin over the bin's width. The normal is fitted to the history."""
    history = np.sort(as_sample(history[~np.isnan(history)], 2, "a historical distribution"))
    require_variation(history, "a density")
    low, high = implied.quantile([_UNSEEN, 1 - _UNSEEN])
    centres, width = np.linspace(min(low, history[0]), max(high, history[-1]), BINS, retstep=True)

    def probabilities(points: FloatArray) -> FloatArray:
        samples = (np.searchsorted(each, points, "right") / len(each) for each in (implied.ordered, history))
        return np.vstack([*samples, scipy.special.ndtr((points - history.mean()) / history.std(ddof=1))])

    edges = np.append(centres, centres[-1] + width) - width / 2
    return Densities(centres, np.diff(probabilities(edges)) / width, probabilities(centres))
