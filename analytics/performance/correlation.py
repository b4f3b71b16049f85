"""Correlations between series of different ages."""

import numpy as np

from analytics.arrays import FloatArray

# Two points always lie on a line.
MIN_OVERLAP = 3
# A variance below this share of the sum of squares that it came from is rounding.
_ROUNDING = 1e-12


def pairwise_correlations(returns: FloatArray) -> FloatArray:
    """Pearson's correlation of each pair of columns over the rows where neither is NaN, as CORREL gives it.

    It is NaN for a pair with too few such rows, or with a series that is constant over them.
    """
    correlations, _ = correlations_between(returns, returns)
    np.fill_diagonal(correlations, np.round(correlations.diagonal()))
    return correlations


def correlations_between(
    first: FloatArray, second: FloatArray, least: int = MIN_OVERLAP
) -> tuple[FloatArray, FloatArray]:
    """The same for each column of one table with each of another, and how many rows each pair shares."""
    (x, has_x), (y, has_y) = _shifted(first), _shifted(second)
    shared = has_x.T @ has_y
    counts = np.maximum(shared, 1)

    def spread(sums: FloatArray, squares: FloatArray) -> FloatArray:
        variation = squares - sums**2 / counts
        return np.sqrt(np.where((shared >= least) & (variation > _ROUNDING * squares), variation, np.nan))

    sum_x, square_x = x.T @ has_y, (x * x).T @ has_y
    if first is second:
        y, sum_y, square_y = x, sum_x.T, square_x.T
    else:
        sum_y, square_y = has_x.T @ y, has_x.T @ (y * y)
    products = x.T @ y - sum_x * sum_y / counts
    return np.clip(products / (spread(sum_x, square_x) * spread(sum_y, square_y)), -1, 1), shared


def _shifted(table: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The values, 0 in the gaps; and 1 where there is one."""
    known = ~np.isnan(table)
    # Less one of its own values, a constant column is exactly zero and no column loses digits to its mean.
    own = table[known.argmax(axis=0), np.arange(table.shape[1])] if len(table) else 0.0
    return np.where(known, table - own, 0.0), known.astype(np.float64)
