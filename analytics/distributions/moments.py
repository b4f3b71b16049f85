"""Sample moments and autocorrelations. Each function works along the last axis, so a row may be a window."""

from dataclasses import dataclass, fields
from typing import Generic, TypeVar

import numpy as np

from analytics.arrays import FloatArray, as_sample, mean_and_spread, require_variation

T = TypeVar("T", float, FloatArray)

# Values whose spread is below this share of their size differ by rounding alone.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class Moments(Generic[T]):
    """The eight figures that describe a return series, for a sample or a model."""

    mean: T
    volatility: T
    skewness: T
    excess_kurtosis: T
    autocorrelation_1: T
    autocorrelation_2: T
    volatility_clustering: T
    """The correlation of a squared return with the squared return before it."""
    leverage: T
    """The correlation of a squared return with the return before it."""


MOMENT_NAMES = tuple(field.name.replace("_", " ") for field in fields(Moments))


def standardised(values: FloatArray) -> FloatArray:
    """Deviations from the mean over their root mean square; zeros where the values are constant."""
    size = np.abs(values).max(axis=-1, keepdims=True)
    scaled = values / np.where(size > 0, size, 1.0)
    deviations = scaled - scaled.sum(axis=-1, keepdims=True) / values.shape[-1]
    spread = np.sqrt((deviations**2).sum(axis=-1, keepdims=True) / values.shape[-1])
    return np.asarray(deviations / np.where(spread > _ROUNDING, spread, np.inf))


def skewness(values: FloatArray) -> FloatArray:
    """``m3 / m2^1.5`` with central moments that divide by n, as SKEW.P does."""
    scores = standardised(values)
    return np.asarray(np.mean(scores**2 * scores, axis=-1))


def excess_kurtosis(values: FloatArray) -> FloatArray:
    """``m4 / m2^2 - 3`` with central moments that divide by n."""
    return np.asarray(np.mean(np.square(standardised(values) ** 2), axis=-1) - 3)


def shape_of(sample: FloatArray) -> tuple[float, float]:
    """The skewness and the excess kurtosis of one series, in half the time of both."""
    scaled = sample / (np.abs(sample).max() or 1.0)
    mean, spread = mean_and_spread(scaled)
    scores = (scaled - mean) / (spread if spread > _ROUNDING else np.inf)
    squares = scores * scores
    return float(squares @ scores) / len(sample), float(squares @ squares) / len(sample) - 3


def lagged_correlation(later: FloatArray, earlier: FloatArray, lag: int) -> FloatArray:
    """The correlation of ``later`` with ``earlier`` ``lag`` periods before, on whole-sample moments."""
    count = later.shape[-1]
    scores = standardised(later)
    before = scores if earlier is later else standardised(earlier)
    products = scores[..., lag:] * before[..., : max(count - lag, 0)]
    return np.asarray(products.sum(axis=-1) / count)


def autocorrelation(values: FloatArray, lag: int) -> FloatArray:
    """The usual estimate: ``sum(d[t] d[t - lag]) / sum(d[t]^2)`` for deviations d from the mean."""
    return lagged_correlation(values, values, lag)


def window_moments(windows: FloatArray) -> Moments[FloatArray]:
    """The moments of each row. The volatility divides by n - 1."""
    squares = windows**2
    return Moments(
        windows.mean(axis=-1),
        windows.std(axis=-1, ddof=1),
        skewness(windows),
        excess_kurtosis(windows),
        autocorrelation(windows, 1),
        autocorrelation(windows, 2),
        autocorrelation(squares, 1),
        lagged_correlation(squares, windows, 1),
    )


def as_floats(moments: Moments[FloatArray]) -> Moments[float]:
    """The moments of a single series as plain numbers."""
    return Moments(*(float(value) for value in vars(moments).values()))


def sample_moments(returns: FloatArray) -> Moments[float]:
    """The moments of one series in time order."""
    sample = as_sample(returns, 4, "measuring skewness and kurtosis")
    require_variation(sample, "measuring skewness and kurtosis")
    return as_floats(window_moments(sample))


def spreadsheet_shape(moments: Moments[float], count: int) -> tuple[float, float]:
    """The skewness and excess kurtosis with the small-sample corrections of SKEW and KURT."""
    skew = moments.skewness * (count * (count - 1)) ** 0.5 / (count - 2)
    return skew, ((count + 1) * moments.excess_kurtosis + 6) * (count - 1) / ((count - 2) * (count - 3))
