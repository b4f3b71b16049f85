"""The value at risk and expected shortfall of many models' stationary distributions at once."""

import numpy as np
import scipy

from analytics.arrays import FloatArray
from analytics.distributions.markov_switching.model import remembered_periods, stationary_components
from analytics.distributions.normal import normal_density, normal_quantile

# A quantile is found when a step moves it by less than this share of the narrowest volatility.
_SETTLED, _MOST_STEPS = 1e-9, 100
# Each model has up to 1,024 components, and so many models are taken together.
_BATCH = 256


def stationary_losses(parameters: FloatArray, level: float) -> FloatArray:
    """A row for each column of parameters, with the figures of ``stationary_distribution``."""
    losses, periods = np.empty((parameters.shape[1], 2)), remembered_periods(parameters[4])
    for count in np.unique(periods).tolist():
        alike = np.flatnonzero(periods == count)
        for batch in np.split(alike, range(_BATCH, len(alike), _BATCH)):
            weights, variances = stationary_components(parameters[:, batch], count)
            means = np.repeat(parameters[:2, batch], weights.shape[1], axis=0)
            volatilities = np.sqrt(variances).reshape(means.shape)
            losses[batch] = _mixture_losses(weights.reshape(means.shape), means, volatilities, 1 - level)
    return losses


def _mixture_losses(
    weights: FloatArray, means: FloatArray, volatilities: FloatArray, tail: float
) -> FloatArray:
    """A mixture of normals per column. Newton's steps are kept within a bracket that closes in."""
    own = means + volatilities * normal_quantile(tail)
    low, high, cutoff = own.min(axis=0), own.max(axis=0), (weights * own).sum(axis=0)
    near = _SETTLED * volatilities.min(axis=0)
    for _ in range(_MOST_STEPS):
        z = (cutoff - means) / volatilities
        below, density = weights * scipy.special.ndtr(z), weights * normal_density(z)
        miss = below.sum(axis=0) - tail
        step = miss / np.maximum((density / volatilities).sum(axis=0), 1e-300)
        low, high = np.where(miss < 0, cutoff, low), np.where(miss < 0, high, cutoff)
        if (found := (np.abs(step) <= near) | (high - low <= near)).all():
            break
        inside = (low < cutoff - step) & (cutoff - step < high)
        cutoff = np.where(found, cutoff, np.where(inside, cutoff - step, (low + high) / 2))
    return np.column_stack([-cutoff, (volatilities * (z * below + density)).sum(axis=0) / tail - cutoff])
