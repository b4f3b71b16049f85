"""The default forecast. It places a fund between two kinds, and leans on what is usual for each.

Calm funds are smoothed, fat-tailed and riskier than their record, and turn volatile quickly after a loss.
Volatile ones are not smoothed, lean to the right and change slowly. ``docs/methods/forecasts.md`` has the
formulas, and ``benchmarks/accuracy/var_forecasts.py`` fits and scores the constants.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.moments import autocorrelation
from analytics.distributions.skewed_student import SkewedStudent
from analytics.forecasts.forecast import Forecast
from analytics.volatility.moving_average import DECAY, demeaned

# A gain counts for at most so many mean absolute deviations above the median, the largest gain's aside.
_LARGEST_GAIN = 4.5
# How sharply volatility tells the kinds apart.
_SHARPNESS = 4
# The fast average has a half-life under two periods; the slow one, of two years, remembers the last crisis.
_FAST_DECAY = 0.65
# A mean return is put down to luck, up to this many volatilities. So a steady earner such as cash keeps most
# of its own.
_MOST_DOUBTED = 0.6
# Estimation error widens the forecast by this over the number of observations.
_SHORT_RECORD = 3


@dataclass(frozen=True)
class FundKind:
    """What is usual for a kind of fund."""

    smoothing: float
    fast_weight: float
    asymmetry: float
    """In the fast average a shortfall counts 1 plus this, and a windfall 1 less this."""
    scale: float
    skew: float
    degrees: float


@dataclass(frozen=True)
class Constants:
    """Those that tell funds apart. A fund whose yearly volatility is ``divide`` is half of each kind."""

    calm: FundKind = FundKind(0.16, 0.59, 0.58, 1.26, -0.025, 4.5)
    volatile: FundKind = FundKind(0.0, 0.37, 0.38, 1.01, 0.11, 7.0)
    divide: float = 0.055
    usual_worth: float = 33
    """How many of a fund's own periods the usual smoothing is worth."""


CONSTANTS = Constants()


@dataclass(frozen=True)
class Windows:
    """What the model reads from each row of returns, with its gains capped."""

    average: FloatArray
    deviations: FloatArray
    spread: FloatArray
    autocorrelation: FloatArray

    @classmethod
    def of(cls, returns: FloatArray) -> "Windows":
        """No row is constant."""
        middle = np.median(returns, axis=1, keepdims=True)
        others = np.abs(returns - middle).sum(axis=1, keepdims=True) - (returns - middle).max(
            axis=1, keepdims=True
        )
        # One gain in a record that otherwise never moves is all that there is to go by.
        most = np.where(others > 1e-12, middle + _LARGEST_GAIN * others / (returns.shape[1] - 1), np.inf)
        capped = np.minimum(returns, most)
        return cls(capped.mean(axis=1), demeaned(capped), capped.std(axis=1), autocorrelation(capped, 1))


def auto_forecasts(windows: FloatArray, periods_per_year: float = 12) -> list[Forecast]:
    """A forecast for each row; no row is constant."""
    figures = zip(
        *(each.tolist() for each in auto_moments(Windows.of(windows), periods_per_year)), strict=True
    )
    return [Forecast(SkewedStudent(*each)) for each in figures]


def auto_moments(
    windows: Windows, periods_per_year: float = 12, constants: Constants = CONSTANTS
) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """The mean, the volatility, the degrees of freedom and the skew of the return after each window."""
    deviations, spread, periods = windows.deviations, windows.spread, windows.deviations.shape[1]
    calmness = 1 / (1 + (spread * np.sqrt(periods_per_year) / constants.divide) ** _SHARPNESS)
    smoothing, fast_weight, asymmetry, scale, skew, degrees = (
        calmness * calm + (1 - calmness) * volatile
        for calm, volatile in zip(
            vars(constants.calm).values(), vars(constants.volatile).values(), strict=True
        )
    )
    worth = constants.usual_worth
    rho = (periods * windows.autocorrelation + worth * smoothing) / (periods + worth)
    doubt = np.clip(windows.average, -_MOST_DOUBTED * spread, _MOST_DOUBTED * spread)
    means = windows.average + rho * deviations[:, -1] - (1 - rho) * doubt

    # Shocks are averaged to the power 1.5, so that one of them moves the volatility less than its square
    # would.
    shocks = deviations[:, 1:] - rho[:, None] * deviations[:, :-1]
    signed = shocks * np.sqrt(np.abs(shocks))
    sizes = np.abs(signed)
    fast = _average(sizes, _FAST_DECAY) - asymmetry * _average(signed, _FAST_DECAY)
    typical = (fast_weight * fast + (1 - fast_weight) * _average(sizes, DECAY)) ** (1 / 1.5)
    return means, scale * (1 + _SHORT_RECORD / periods) * typical, degrees, skew


def _average(values: FloatArray, decay: float) -> FloatArray:
    weights = decay ** np.arange(values.shape[1])[::-1]
    return np.asarray(np.einsum("wt,t->w", values, weights / weights.sum()))
