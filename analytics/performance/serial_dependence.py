"""Tests of whether a series depends on its own past."""

import math

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from analytics.arrays import FloatArray
from analytics.distributions.moments import autocorrelation, standardised

# Smoothing shows within half a year of months. A short sample gets a lag for every four observations.
_MOST_LAGS = 6
_MIN_UNIT_ROOT_OBSERVATIONS = 12
# MacKinnon's (1994) normal score of a Dickey-Fuller statistic with a constant: two polynomials, and where
# they hold. arch has the test too, but takes a second to load.
_STEEP_TAIL, _BODY = (2.1659, 1.4412, 0.038269), (1.7339, 0.93202, -0.12745, -0.010368)
_TAIL_END, _CURVE_RANGE = -1.61, (-18.83, 2.74)
_EXACT = 1e-9


def tested_lags(count: int) -> int:
    """How many lags the tests look at in a sample of this size."""
    return max(1, min(_MOST_LAGS, count // 4))


def ljung_box(sample: FloatArray) -> tuple[float, float]:
    """``n (n + 2) sum(rho[k]^2 / (n - k))`` and its chi-squared p."""
    count, lags = len(sample), tested_lags(len(sample))
    total = sum(float(autocorrelation(sample, lag)) ** 2 / (count - lag) for lag in range(1, lags + 1))
    statistic = count * (count + 2) * total
    return statistic, float(scipy.special.chdtrc(lags, statistic))


def ljung_box_of(correlation: float, count: int) -> tuple[float, float]:
    """The same for one correlation at lag 1, such as that of squared returns."""
    statistic = count * (count + 2) * correlation**2 / (count - 1)
    return statistic, float(scipy.special.chdtrc(1, statistic))


def unit_root(sample: FloatArray) -> tuple[float, float]:
    """The augmented Dickey-Fuller statistic and its p, with a constant and lags chosen by BIC.

    Both are NaN for a series that is too short or too regular for the regression.
    """
    if len(sample) < _MIN_UNIT_ROOT_OBSERVATIONS:
        return math.nan, math.nan
    scores, most = standardised(sample), tested_lags(len(sample))
    # Lags are compared on the periods that all of them have.
    candidates = [_dickey_fuller(scores[most - lags :], lags) for lags in range(most + 1)]
    if np.isnan(candidates).any():
        return math.nan, math.nan
    statistic = _dickey_fuller(scores, int(np.argmin([criterion for _, criterion in candidates])))[0]
    curve = _STEEP_TAIL if statistic <= _TAIL_END else _BODY
    score = np.polynomial.polynomial.polyval(np.clip(statistic, *_CURVE_RANGE), curve)
    return statistic, float(scipy.special.ndtr(score))


def _dickey_fuller(levels: FloatArray, lags: int) -> tuple[float, float]:
    """The t statistic of the last level in a regression of the change, and the BIC; NaN for an exact fit."""
    changes = sliding_window_view(np.diff(levels), lags + 1)
    count = len(changes)
    table = np.column_stack([np.ones(count), changes[:, :-1], levels[lags:-1], changes[:, -1]])
    triangle = np.linalg.qr(table).R
    if np.abs(triangle.diagonal()).min() < _EXACT:
        return math.nan, math.nan
    # With the level last of the regressors, its t and the residuals' size stand in the triangle's corner.
    misfit = abs(triangle[-1, -1])
    statistic = np.sign(triangle[-2, -2]) * triangle[-2, -1] / misfit * math.sqrt(count - lags - 2)
    return float(statistic), 2 * count * math.log(misfit) + lags * math.log(count)
