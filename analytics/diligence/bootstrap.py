"""Records of a fund without skill, and their regressions on its factors.

Single precision is ample for a count of draws, and twice as quick.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from analytics.arrays import FloatArray, IntArray

DRAWS = 999
# With more factors than one per so many periods, or than so many, their leading principal components serve.
_PERIODS_PER_FACTOR, _MOST_FACTORS = 8, 10
# So many periods get their autocorrelation in one matrix product.
_STRETCH = 16
_AGES = np.arange(_STRETCH)[:, None] - np.arange(-1, _STRETCH)


@dataclass(frozen=True)
class Design:
    """A regression on a constant and some factors. ``intercept`` gives alpha as a sum of the returns."""

    factors: int
    intercept: FloatArray
    basis: FloatArray
    """Orthonormal columns that span the regressors."""
    neighbours: FloatArray
    """In each row, the sum of the basis's rows before and after it."""

    @cached_property
    def _rows(self) -> NDArray[np.float32]:
        return np.ascontiguousarray(np.vstack([self.intercept, self.basis.T, self.neighbours.T]), np.float32)

    def fit(self, draws: NDArray[np.float32]) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For each column: alpha, and the sums of the residuals' squares and of their products at lag 1."""
        sums = self._rows @ draws
        fitted, beside = np.split(sums[1:].astype(np.float64), 2)
        squares = np.einsum("td,td->d", draws, draws) - np.einsum("kd,kd->d", fitted, fitted)
        beside -= self.neighbours.T @ self.basis @ fitted / 2
        products = np.einsum("td,td->d", draws[1:], draws[:-1]) - np.einsum("kd,kd->d", fitted, beside)
        return sums[0].astype(np.float64), np.maximum(squares, 0), products


def design_of(factors: FloatArray) -> Design:
    """Funds of one age share it."""
    return _design(factors.astype(np.float64).tobytes(), len(factors))


@lru_cache(maxsize=32)
def _design(factors: bytes, periods: int) -> Design:
    table = np.column_stack([np.ones(periods), _few(np.frombuffer(factors).reshape(periods, -1))])
    basis, sizes, axes = np.linalg.svd(table, full_matrices=False)
    real = sizes > 1e-13 * sizes[0]
    basis, padded = basis[:, real], np.pad(basis[:, real], ((1, 1), (0, 0)))
    return Design(table.shape[1] - 1, basis @ (axes[real, 0] / sizes[real]), basis, padded[2:] + padded[:-2])


def _few(factors: FloatArray) -> FloatArray:
    """The factors that move, or portfolios of them. The choice never looks at the fund."""
    factors = factors[:, factors.std(axis=0) > 1e-9]
    most = min(len(factors) // _PERIODS_PER_FACTOR, _MOST_FACTORS)
    if factors.shape[1] <= most:
        return factors
    scaled = factors / factors.std(axis=0)
    return np.asarray(scaled @ np.linalg.eigh(np.cov(scaled.T))[1][:, -most:])


def resampled(shocks: FloatArray, rho: float, seed: int) -> NDArray[np.float32]:
    """A column per draw, a period longer than the shocks, with the autocorrelation ``rho``."""
    draws = shocks.astype(np.float32).take(_picks(len(shocks) + 1, seed), mode="clip")
    # Powers too small to matter would be slow to multiply by.
    powers = rho ** np.arange(_STRETCH + 1)
    carry = (powers * (np.abs(powers) > 1e-12)).astype(np.float32)[np.abs(_AGES)] * (_AGES >= 0)
    for start in range(1, len(draws), _STRETCH):
        rows = draws[start - 1 : start + _STRETCH]
        rows[1:] = carry[: len(rows) - 1, : len(rows)] @ rows
    return draws


@lru_cache(maxsize=8)
def _picks(periods: int, seed: int) -> IntArray:
    return np.random.default_rng(seed).integers(periods - 1, size=(periods, DRAWS))
