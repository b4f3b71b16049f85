"""Undo the smoothing that appraised or stale prices put into reported returns."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from analytics.arrays import FloatArray, as_sample, is_constant
from analytics.distributions.moments import autocorrelation, standardised

_MIN_GELTNER, _MIN_GETMANSKY = 3, 12
# The search starts from the best pair of these decays.
_GRID = np.linspace(0.05, 0.95, 7)


@dataclass(frozen=True)
class Smoothing:
    """``reported[t] = weights[0] true[t] + weights[1] true[t-1] + weights[2] true[t-2]``."""

    weights: FloatArray
    true_returns: FloatArray


def geltner(returns: FloatArray, keep_first: bool = False) -> FloatArray:
    """``(r[t] - rho r[t-1]) / (1 - rho)`` with the lag-1 autocorrelation rho.

    The first period is NaN; or, to keep it, the return before it is taken to be the mean.
    """
    sample = as_sample(returns, _MIN_GELTNER, "Geltner's unsmoothing")
    rho = float(autocorrelation(sample, 1))
    before: FloatArray = np.append(sample.mean() if keep_first else np.nan, sample[:-1])
    return (sample - rho * before) / (1 - rho)


def getmansky(returns: FloatArray) -> Smoothing:
    """Getmansky, Lo and Makarov's moving average of three true returns, by exact Gaussian likelihood.

    The weights add up to 1 and do not rise with age, which keeps them positive and the average invertible.
    The true returns are their expected values given the whole series.
    """
    from scipy.linalg import cho_solve_banded
    from scipy.optimize import minimize

    sample = as_sample(returns, _MIN_GETMANSKY, "Getmansky's unsmoothing")
    if is_constant(sample):
        return Smoothing(np.array([1.0, 0.0, 0.0]), sample)
    scores = np.round(standardised(sample), 12)

    def loss(decays: FloatArray) -> float:
        factor = _covariance_factor(_weights(decays), len(scores))
        variance = scores @ cho_solve_banded((factor, True), scores) / len(scores)
        return float(np.log(variance) + 2 * np.log(factor[0]).mean())

    start = min(map(np.array, product(_GRID, _GRID)), key=loss)
    found = minimize(loss, start, method="L-BFGS-B", jac="3-point", bounds=[(0, 1)] * 2, tol=1e-13)
    weights = _weights(found.x)
    solved = cho_solve_banded((_covariance_factor(weights, len(sample)), True), sample - sample.mean())
    return Smoothing(weights, sample.mean() + np.convolve(solved, weights[::-1])[2:])


def _weights(decays: FloatArray) -> FloatArray:
    """Each weight is the one before times a decay from 0 to 1."""
    weights = np.cumprod(np.append(1.0, decays))
    return np.asarray(weights / weights.sum())


def _covariance_factor(weights: FloatArray, count: int) -> FloatArray:
    """The banded Cholesky factor of the reported returns' covariance, for true returns of variance 1."""
    from scipy.linalg import cholesky_banded

    autocovariances = np.correlate(weights, weights, mode="full")[2:]
    return np.asarray(cholesky_banded(np.tile(autocovariances[:, None], count), lower=True))
