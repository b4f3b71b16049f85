"""The default g-and-h fit and its losses, for many samples of one length at once."""

import math
from typing import Any, cast

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.bisection import invert_rising
from analytics.distributions.distribution import TOTAL_LOSS
from analytics.distributions.g_and_h import DEEPEST_SCORE, GAndH, quadrature
from analytics.distributions.g_and_h_fit import stale_count
from analytics.distributions.letter_values import letter_values_of_rows
from analytics.distributions.normal import normal_cdf, normal_quantile


def g_and_h_losses(samples: FloatArray, level: float) -> FloatArray:
    """A row per sample: the value at risk and the shortfall of ``fit_g_and_h``. NaN if it has many ties."""
    ordered, repeats = np.sort(samples), math.ceil(stale_count(samples.shape[1]))
    plain = letter_values_of_rows(ordered).untied.all(axis=0)
    plain &= (ordered[:, repeats - 1 :] > ordered[:, : 1 - repeats]).all(axis=1)
    losses = np.full((len(samples), 2), np.nan)
    if plain.any():
        losses[plain] = _losses(_fit(ordered[plain]), level)
    return losses


def _fit(ordered: FloatArray) -> GAndH:
    """Each parameter is an array with an entry per sample."""
    letters = letter_values_of_rows(ordered)
    g, squares = np.median(letters.g, axis=0), letters.scores**2
    log_spreads = np.log(letters.corrected_spreads("full", g))
    inner, outer = np.triu_indices(len(squares), 1)
    slopes = (log_spreads[outer] - log_spreads[inner]) / (squares[outer] - squares[inner])
    half_h = np.maximum(np.median(slopes, axis=0), 0)
    b = np.exp(np.median(log_spreads - half_h * squares, axis=0))
    return GAndH(letters.median, cast(Any, b), cast(Any, g), 2 * half_h)


def _losses(fitted: GAndH, level: float) -> FloatArray:
    """With constant g and h of at least 0, the quantile never turns back, and only the floor holds it."""
    end = float(normal_quantile(1 - level))
    var = np.minimum(-fitted.transform(end), -TOTAL_LOSS)
    start = invert_rising(fitted.transform, np.full(len(var), TOTAL_LOSS), DEEPEST_SCORE, end)
    scores, weights = (each.T for each in quadrature(start[:, None], end))
    held = normal_cdf(start) * np.maximum(fitted.transform(start), TOTAL_LOSS)
    tail = (weights * fitted.transform(scores)).sum(axis=0) + held
    return np.column_stack([var, np.clip(-tail / (1 - level), var, -TOTAL_LOSS)])
