"""The paper's two benchmarks: regression on the closest peer, and on the peers' principal components.

Both fill the first column of a standardised table, whose other columns are its peers, closest first.
"""

import numpy as np

from analytics.arrays import BoolArray, FloatArray, is_constant
from analytics.backfill.iterative_pca import choose_components

# A regression keeps at least this many observations for each slope.
_OBSERVATIONS_PER_SLOPE = 3


def regress_on_peer(group: FloatArray, random: np.random.Generator | None) -> FloatArray:
    """Each gap from the closest peer that has a value in that period; from the mean if none has."""
    series = group[:, 0]
    known = ~np.isnan(series)
    filled = series.copy()
    for peer in group[:, 1:].T:
        wanted, sample = np.isnan(filled) & ~np.isnan(peer), known & ~np.isnan(peer)
        if wanted.any() and sample.sum() >= _OBSERVATIONS_PER_SLOPE and not is_constant(peer[sample]):
            filled[wanted] = _predict(series, peer[:, None], sample, wanted, random)
    wanted = np.isnan(filled)
    filled[wanted] = _predict(series, group[:, :0], known, wanted, random)
    return filled


def components_to_regress_on(group: FloatArray, count: int | None) -> int:
    """``count``, or else as many as cross-validation chooses; but no more than the data can carry."""
    peers = np.nan_to_num(group[:, 1:])
    count = count or max(choose_components(peers), 1) if peers.size else 0
    return min(count, peers.shape[1], int((~np.isnan(group[:, 0])).sum()) // _OBSERVATIONS_PER_SLOPE)


def regress_on_components(
    group: FloatArray, count: int | None, random: np.random.Generator | None
) -> FloatArray:
    """The gaps from the first ``count`` components of the peers, whose own gaps stand at their means."""
    series, peers = group[:, 0], np.nan_to_num(group[:, 1:])
    known = ~np.isnan(series)
    axes = np.linalg.eigh(peers.T @ peers)[1][:, ::-1]
    scores = peers @ axes[:, : components_to_regress_on(group, count)]
    filled = series.copy()
    filled[~known] = _predict(series, scores, known, ~known, random)
    return filled


def _predict(
    series: FloatArray,
    regressors: FloatArray,
    sample: BoolArray,
    wanted: BoolArray,
    random: np.random.Generator | None,
) -> FloatArray:
    design = np.column_stack([np.ones(len(series)), regressors])
    slopes = np.linalg.lstsq(design[sample], series[sample], rcond=1e-8)[0]
    expected: FloatArray = design[wanted] @ slopes
    if random is None:
        return expected
    residuals = series[sample] - design[sample] @ slopes
    spread = np.sqrt(residuals @ residuals / max(len(residuals) - len(slopes), 1))
    return expected + random.normal(0.0, spread, len(expected))
