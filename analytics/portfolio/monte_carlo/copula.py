"""Correlated draws of factors that keep each one's own distribution (Goodworth and Jones, section 2.4).

Correlated normals become probabilities, and these become returns through each factor's empirical quantile
function. Both steps are one monotone table from a normal score to a standardised return.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from analytics.arrays import FloatArray
from analytics.portfolio.model.covariance import repair

# The tables reach a probability of 1e-9, in steps too small to show beside the Monte Carlo error.
_REACH, _STEPS = 6.0, 6000
_SCORES = np.linspace(-_REACH, _REACH, _STEPS + 1)
_STRIDE = 50
_COARSE = _SCORES[::_STRIDE]
_MASS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
# Beyond an extreme, the table goes on at the slope that it has over this outer share of the observations.
_TAIL = 0.1
# Averaging over neighbouring scores evens out single observations, and leaves the shape of a normal or
# lognormal sample as it is.
_BANDWIDTH = 0.2
_HERMITE_TERMS = 12
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Copula:
    """``shapes`` has a table per factor, of mean 0 and variance 1; ``root`` correlates the normals."""

    shapes: Sequence[FloatArray]
    root: FloatArray

    def standard_returns(self, normals: FloatArray, out: FloatArray | None = None) -> FloatArray:
        """Standardised factor returns from independent normals, each with a row per factor."""
        scores: FloatArray = np.matmul(self.root, normals, out=out)
        scores *= _STEPS / (2 * _REACH)
        scores += _STEPS / 2 + 0.5
        for row, shape in zip(scores, self.shapes, strict=True):
            shape.take(row.astype(np.intp), out=row, mode="clip")
        return scores


def empirical_shape(history: FloatArray) -> FloatArray:
    """A series' quantile at each normal score, standardised, and widened beyond its extremes."""
    values = np.sort(history[~np.isnan(history)])
    count = len(values)
    if count < 2 or values[0] == values[-1]:
        return _SCORES
    scores = scipy.special.ndtri((np.arange(count) + 0.5) / count)
    inner = int(np.ceil(_TAIL * count))
    low = (values[inner] - values[0]) / (scores[inner] - scores[0])
    high = (values[-1] - values[-1 - inner]) / (scores[-1] - scores[-1 - inner])
    kernel = np.exp(-0.5 * (_COARSE[np.abs(_COARSE) < 4 * _BANDWIDTH] / _BANDWIDTH) ** 2)
    table = np.interp(_COARSE, scores, values)
    table += low * np.minimum(_COARSE - scores[0], 0) + high * np.maximum(_COARSE - scores[-1], 0)
    steps = np.diff(table)
    smooth = np.convolve(np.pad(steps, len(kernel) // 2, mode="edge"), kernel, mode="valid")
    shape = np.interp(_SCORES, _COARSE, np.append(0, smooth.cumsum()))
    shape -= shape @ _MASS
    standardised: FloatArray = shape / np.sqrt(shape**2 @ _MASS)
    return standardised


@cache
def student_shape(degrees: int) -> FloatArray:
    """The same table for Student's t."""
    shape = scipy.special.stdtrit(degrees, scipy.special.ndtr(_SCORES))
    return np.asarray(shape / np.sqrt(shape**2 @ _MASS))


def fit_copula(shapes: Sequence[FloatArray], correlations: FloatArray) -> Copula:
    """The copula whose returns, and not whose normals, have the given correlations.

    Two returns whose normals have correlation r have the correlation sum_k a_k b_k r^k, where a and b are
    their tables' Hermite coefficients. Solving that for r keeps the simulated volatility at the model's.
    """
    coefficients = (
        _hermite_weights() @ np.reshape([shape[::_STRIDE] for shape in shapes], (-1, len(_COARSE))).T
    )
    coefficients /= np.linalg.norm(coefficients, axis=0)
    products = coefficients[:, :, None] * coefficients[:, None, :]
    normal = correlations.copy()
    for _ in range(_NEWTON_STEPS):
        value, slope = np.zeros((2, *normal.shape))
        for term in products[::-1]:
            value += term
            slope = slope * normal + value
            value *= normal
        miss = value - correlations
        if np.abs(miss).max(initial=0) < 1e-6:
            break
        normal = np.clip(normal - miss / np.maximum(slope, 0.1), -1, 1)
    np.fill_diagonal(normal, 1.0)
    return Copula(shapes, np.linalg.cholesky(repair(normal)).astype(np.float64))


@cache
def _hermite_weights() -> FloatArray:
    """The orthonormal Hermite polynomials from the first degree up, times the mass of each score."""
    norms = np.sqrt(np.cumprod(np.arange(1.0, _HERMITE_TERMS + 1)))
    polynomials = np.polynomial.hermite_e.hermevander(_COARSE, _HERMITE_TERMS)[:, 1:] / norms
    weights: FloatArray = polynomials.T * _MASS[::_STRIDE]
    return weights
