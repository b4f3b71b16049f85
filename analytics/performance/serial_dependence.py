"""Tests of whether a series depends on its own past."""

import math
import warnings

import numpy as np
import scipy

from analytics.arrays import FloatArray
from analytics.distributions.moments import autocorrelation, standardised

# Smoothing shows within half a year of months. A short sample gets a lag for every four observations.
_MOST_LAGS = 6
_MIN_UNIT_ROOT_OBSERVATIONS = 12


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
    from arch.unitroot import ADF
    from arch.utility.exceptions import InfeasibleTestException

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            test = ADF(standardised(sample), max_lags=tested_lags(len(sample)), method="bic")
            return float(test.stat), float(test.pvalue)
    except (InfeasibleTestException, np.linalg.LinAlgError, RuntimeWarning):
        return math.nan, math.nan
