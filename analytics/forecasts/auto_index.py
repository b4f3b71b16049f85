"""A forecast for hedge fund indices: smoothing, quick volatility and a heavy left tail.

From a window of n returns with mean m, standard deviation s and first autocorrelation r::

    rho      = (n r + 48 * 0.3) / (n + 48)
    shock_t  = (return_t - m) - rho (return_(t-1) - m)
    mean     = rho * last return + (1 - rho) (m - clip(m / 3, -s / 4, s / 4))
    variance = (1 + 3 / n)^2 [0.6 EWMA_0.7(shock^2 (1 - sign(shock) / 2)) + 0.4 EWMA_0.97(shock^2)]

and the return has Hansen's skewed t distribution with 5 degrees of freedom and a skew of -0.15. A few years
of months cannot estimate these constants, so they are fixed. ``benchmarks/accuracy/var_forecasts.py`` scores
them.
"""

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.moments import autocorrelation
from analytics.distributions.skewed_student import SkewedStudent
from analytics.forecasts.forecast import Forecast
from analytics.volatility.moving_average import DECAY, demeaned, weighted_variance

# The autocorrelation typical of hedge funds, and how many periods of a fund's own it is worth.
_USUAL_SMOOTHING, _USUAL_WORTH = 0.3, 48
# A good record is partly luck. A steady earner such as cash keeps its mean, through the cap in volatilities.
_DOUBTED_SHARE, _MOST_DOUBTED = 1 / 3, 0.25
# The fast variance has a half-life of two periods; the slow one, of two years, remembers the last crisis.
_FAST_DECAY, _FAST_WEIGHT = 0.7, 0.6
# In the fast variance a shortfall counts 1.5 times and a windfall half.
_ASYMMETRY = 0.5
# Estimation error widens the forecast by this over the number of observations.
_SHORT_RECORD = 3
_DEGREES, _SKEW = 5.0, -0.15


def index_forecasts(windows: FloatArray) -> list[Forecast]:
    """A forecast for each row; no row is constant."""
    periods, average, deviations = windows.shape[1], windows.mean(axis=1), demeaned(windows)
    rho = (periods * autocorrelation(windows, 1) + _USUAL_WORTH * _USUAL_SMOOTHING) / (periods + _USUAL_WORTH)
    shocks = deviations[:, 1:] - rho[:, None] * deviations[:, :-1]

    cap = _MOST_DOUBTED * deviations.std(axis=1)
    trusted = average - np.clip(_DOUBTED_SHARE * average, -cap, cap)
    means = rho * windows[:, -1] + (1 - rho) * trusted

    fast = weighted_variance(shocks * np.sqrt(1 - _ASYMMETRY * np.sign(shocks)), _FAST_DECAY)
    variances = _FAST_WEIGHT * fast + (1 - _FAST_WEIGHT) * weighted_variance(shocks, DECAY)
    volatilities = (1 + _SHORT_RECORD / periods) * np.sqrt(variances)
    return [
        Forecast(SkewedStudent(mean, volatility, _DEGREES, _SKEW))
        for mean, volatility in zip(means.tolist(), volatilities.tolist(), strict=True)
    ]
