"""Regularised iterative PCA (Josse and Husson), with its components by generalised cross-validation.

The table is centred and scaled, each kept singular value d is shrunk to (d² - s²) / d, the gaps take the
values of that reconstruction, and so on until nothing moves. For n rows, p series and k components,

    s² = min(n p / min(p, n - 1) * sum of the discarded d² / ((n - 1 - k) (p - k)), the next d²)
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.backfill.fixed_point import fixed_point
from analytics.backfill.gaussian import Gaussian

MAX_CHOSEN_COMPONENTS = 20
_MAX_STEPS = 300
_SEARCH_TOLERANCE, _SEARCH_STEPS = 2e-2, 10
# Keeps the equations solvable for series that depend on each other exactly.
_LEAST_NOISE = 1e-8


@dataclass(frozen=True)
class Components:
    """Series as ``mean + scale * (loadings @ scores + residual)``.

    ``noise`` is the s² by which components are shrunk. It exceeds ``residual_variance`` when there are more
    series than rows, since noise alone then makes large components.
    """

    mean: FloatArray
    scale: FloatArray
    loadings: FloatArray
    noise: float
    residual_variance: float

    def fitted(self, values: FloatArray) -> FloatArray:
        """Every cell from the scores that the observed cells of its row imply."""
        known = ~np.isnan(values)
        projected = np.where(known, (values - self.mean) / self.scale, 0.0) @ self.loadings
        scores = np.linalg.solve(self._information(known), projected[:, :, None])[:, :, 0]
        return self.mean + self.scale * (scores @ self.loadings.T)

    def draw_noise(self, missing: BoolArray, random: np.random.Generator) -> FloatArray:
        """A draw of what ``fitted`` leaves unexplained: simulate a table, hide its cells, and refill them."""
        common = random.standard_normal((len(missing), self.loadings.shape[1])) @ self.loadings.T
        table = self.mean + self.scale * (
            common + np.sqrt(self.residual_variance) * random.standard_normal(missing.shape)
        )
        return np.where(missing, table - self.fitted(np.where(missing, np.nan, table)), 0.0)

    def gaussian(self) -> Gaussian:
        """The normal model with the same conditional means."""
        correlation = self.loadings @ self.loadings.T + self.noise * np.eye(len(self.mean))
        return Gaussian(self.mean, np.linalg.inv(correlation) / np.outer(self.scale, self.scale))

    def _information(self, known: BoolArray) -> FloatArray:
        width, count = self.loadings.shape
        products = (self.loadings[:, :, None] * self.loadings[:, None, :]).reshape(width, count * count)
        return (known @ products).reshape(len(known), count, count) + self.noise * np.eye(count)


def most_components(rows: int, series: int) -> int:
    """The most components that leave something to estimate the noise from."""
    return max(min(rows - 2, series - 1), 0)


@dataclass(frozen=True)
class _Spectrum:
    """A complete table, standardised, and the eigenvalues (largest first) of its correlation matrix."""

    mean: FloatArray
    scale: FloatArray
    scaled: FloatArray
    variances: FloatArray
    vectors: FloatArray
    """Those of the rows' products when there are more series than rows."""

    @classmethod
    def of(cls, table: FloatArray) -> "_Spectrum":
        rows, width = table.shape
        mean = table.mean(axis=0)
        scaled = table - mean
        scale = np.maximum(np.sqrt(np.einsum("ij,ij->j", scaled, scaled) / rows), _LEAST_NOISE)
        scaled /= scale * np.sqrt(rows)
        variances, vectors = np.linalg.eigh(scaled.T @ scaled if width <= rows else scaled @ scaled.T)
        return cls(mean, scale, scaled, np.maximum(variances[::-1], _LEAST_NOISE), vectors[:, ::-1])

    def components(self, count: int) -> Components:
        rows, width = self.scaled.shape
        variances, axes = self.variances, self.vectors[:, :count]
        if width > rows:
            axes = self.scaled.T @ axes / np.sqrt(variances[:count])
        residual = float(rows * variances[count:].sum() / ((rows - 1 - count) * (width - count)))
        noise = min(residual * width / min(width, rows - 1), float(variances[count]))
        loadings = axes * np.sqrt(variances[:count] - noise)
        return Components(self.mean, self.scale, loadings, noise, min(residual, noise))

    def fitted(self, count: int) -> FloatArray:
        """What ``Components.fitted`` gives for the table: without gaps, all rows share one equation."""
        loadings = self.components(count).loadings
        scores = self.scaled @ (loadings * np.sqrt(len(self.scaled)) / self.variances[:count])
        return np.asarray(self.mean + scores @ (loadings.T * self.scale))


def decompose(table: FloatArray, count: int) -> Components:
    """The first ``count`` components of a complete table."""
    return _Spectrum.of(table).components(count)


def fit_pca(
    values: FloatArray,
    count: int,
    tolerance: float,
    start: FloatArray | None = None,
    max_steps: int = _MAX_STEPS,
) -> Components:
    """The components at convergence, from the series' means or from the table ``start``.

    Each step solves for the gaps that the current components reproduce exactly. That has the same fixed
    point as copying in one reconstruction after another, and reaches it in far fewer steps.
    """
    missing = np.isnan(values)
    rows = missing.any(axis=1)
    gapped, gaps = values[rows], missing[rows]
    table = np.where(missing, np.nanmean(values, axis=0) if start is None else start, values)

    def step(point: FloatArray) -> FloatArray:
        table[missing] = point
        return decompose(table, count).fitted(gapped)[gaps]

    table[missing] = fixed_point(step, table[missing], tolerance, max_steps)
    return decompose(table, count)


def gcv(values: FloatArray, fitted: FloatArray, count: int) -> float:
    """The mean squared residual of the N observed cells, times (N / (N - p - k (n + p - k - 1)))²."""
    rows, width = values.shape
    residuals = (values - fitted)[~np.isnan(values)]
    freedom = len(residuals) - width - count * (rows + width - count - 1)
    return float(np.mean(residuals**2) * (len(residuals) / freedom) ** 2) if freedom > 0 else np.inf


def choose_components(values: FloatArray, filled: FloatArray | None = None) -> int:
    """The first local minimum of the criterion from one component up, for standardised series.

    The gaps are filled anew for each number, unless the table is given as already ``filled``. That is
    quicker, but on a yield curve it chooses a number that fills the gaps less well.
    """
    fitted, least = None, np.inf
    most = min(most_components(*values.shape), MAX_CHOSEN_COMPONENTS)
    table = values if filled is None else filled
    complete = _Spectrum.of(table) if most and not np.isnan(table).any() else None
    for count in range(1, most + 1):
        if complete:
            fitted = complete.fitted(count)
        else:
            fitted = fit_pca(values, count, _SEARCH_TOLERANCE, fitted, _SEARCH_STEPS).fitted(values)
        criterion = gcv(values, fitted, count)
        if criterion >= least:
            return max(count - 1, 1)
        least = criterion
    return most
