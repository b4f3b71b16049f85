"""All that the likelihood's search needs of a sample, for many models at once.

Given its pair of regimes, a period's log density is linear in 1, x, y, x², xy and y², where y is the return
and x the one before. So the search needs only the sums of those six, weighted by each pair's probability.
Hamilton's recursion for the probabilities is a banded triangular system, and BLAS solves it for all the
models in one call.
"""

import math

import numpy as np
import scipy

from analytics.arrays import FloatArray
from analytics.distributions.markov_switching.hamilton_filter import infer_regimes

# That system is not rescaled on its way. Beyond this many periods, or these sizes, it is left to the filter.
_LONGEST, _SMALLEST, _LARGEST = 600, 1e-200, 1e200
_LEAST_LOG_WEIGHT = -150.0
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Sample:
    """Returns in time order. x and y are measured from ``centre``."""

    def __init__(self, returns: FloatArray) -> None:
        self.returns, self.centre = returns, float(returns.mean())
        x, y = returns[:-1] - self.centre, returns[1:] - self.centre
        self._terms = np.array([np.ones_like(x), x, y, x * x, x * y, y * y])

    def expect(self, parameters: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """By model: the log likelihood, and the probability that the first regime was 2. And the sums, by
        term, previous regime, current regime and model."""
        found = self._by_band(parameters) if len(self.returns) <= _LONGEST else None
        if found is None:
            regimes = infer_regimes(parameters, self.returns)
            found = regimes.log_likelihood, regimes.pairs
        heights, pairs = found
        sums = self._terms @ pairs.reshape(-1, pairs.shape[-1]).T
        return heights, pairs[1, 0, :, 0] + pairs[1, 1, :, 0], sums.reshape(6, 2, 2, -1)

    def _by_band(self, parameters: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        mu, sigma, (phi, p12, p21) = parameters[:2] - self.centre, parameters[2:4], parameters[4:]
        models, count = len(phi), self._terms.shape[1]
        level, half = mu - phi * mu[:, None], 0.5 / sigma**2
        weights = np.empty((2, 2, models, 6))
        transitions = np.log([[1 - p12, p12], [p21, 1 - p21]])
        weights[..., 0] = transitions - np.log(sigma) - half * level**2
        weights[..., 2] = 2 * half * level
        weights[..., 1] = -phi * weights[..., 2]
        weights[..., 3], weights[..., 4], weights[..., 5] = -half * phi**2, 2 * half * phi, -half
        steps = (weights.reshape(-1, 6) @ self._terms).reshape(4, models, count)
        largest = steps.max(axis=0)
        steps -= largest
        np.exp(np.maximum(steps, _LEAST_LOG_WEIGHT, out=steps), out=steps)
        # Each regime of each period is an unknown, whose column holds its steps to the next period's two.
        band = np.zeros((models, count + 1, 8))
        for step, place in zip(steps, (2, 3, 5, 6), strict=True):
            np.negative(step, out=band[:, :-1, place])
        before, after = np.zeros((2, models, count + 1, 2))
        before[:, 0, 0], before[:, 0, 1] = p21 / (p12 + p21), p12 / (p12 + p21)
        solve, matrix = scipy.linalg.blas.dtbsv, band.reshape(-1, 4).T
        before = solve(3, matrix, before.ravel(), lower=1, diag=1, overwrite_x=1).reshape(after.shape)
        totals = before[:, -1, 0] + before[:, -1, 1]
        if not _SMALLEST < totals.min() <= totals.max() < _LARGEST:
            return None
        after[:, -1] = 1 / totals[:, None]
        after = solve(3, matrix, after.ravel(), lower=1, trans=1, diag=1, overwrite_x=1).reshape(after.shape)
        pairs = steps.reshape(2, 2, models, count)
        pairs *= before[:, :-1].transpose(2, 0, 1)[:, None]
        pairs *= after[:, 1:].transpose(2, 0, 1)
        return np.log(totals) + largest.sum(axis=1) - count * _LOG_ROOT_TWO_PI, pairs
