"""Which series move together, judged on the periods that each pair shares."""

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.performance.correlation import correlations_between

# Two or three shared periods give a correlation near 1 by chance.
_LEAST_OVERLAP = 4


def correlations(targets: FloatArray, others: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For each target and each other series, their correlation (0 if unknown) and their shared periods."""
    correlation, shared = correlations_between(targets, others, _LEAST_OVERLAP)
    return np.nan_to_num(correlation), shared


def strength(correlation: FloatArray, shared: FloatArray) -> FloatArray:
    """The absolute correlation less a standard error, so that a short overlap does not win by chance."""
    fisher = np.arctanh(np.minimum(np.abs(correlation), 1 - 1e-12))
    return np.tanh(fisher - 1 / np.sqrt(np.maximum(shared - 3, 1)))


def ranked_peers(
    values: FloatArray, targets: IntArray, size: int | None, min_correlation: float | None
) -> list[IntArray]:
    """For each target, the other series, closest first: at most ``size``, none below ``min_correlation``."""
    correlation, shared = correlations(values[:, targets], values)
    order = np.argsort(-strength(correlation, shared), axis=1, kind="stable")
    eligible = np.abs(correlation) > (min_correlation or 0.0)
    eligible[np.arange(len(targets)), targets] = False
    return [ranks[allowed[ranks]][:size] for ranks, allowed in zip(order, eligible, strict=True)]
