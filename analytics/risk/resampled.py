"""Each method's value at risk and expected shortfall on many samples of one length, for a bootstrap.

The samples are fitted together. A sample that needs special care, such as one with many ties, is left to the
method's own fit.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.cornish_fisher import CornishFisher
from analytics.distributions.distribution import TOTAL_LOSS, Distribution
from analytics.distributions.empirical import Empirical
from analytics.distributions.g_and_h_rows import g_and_h_losses
from analytics.distributions.markov_switching.fit import fit_resamples
from analytics.distributions.markov_switching.model import MarkovSwitching
from analytics.distributions.markov_switching.stationary_losses import stationary_losses
from analytics.distributions.moments import excess_kurtosis, skewness, standardised
from analytics.distributions.normal import Normal
from analytics.distributions.student import Student, degrees_of_rows
from analytics.errors import RiskError
from analytics.risk.methods import FITS, Method, losses_of

# Samples are fitted in batches of about this many returns.
_BATCH = 100_000
# Fewer returns than this are refused by some fit, and returns that vary less than this may be.
_FEWEST, _LEAST_VARIATION = 12, 1e-9


def resampled_losses(samples: FloatArray, method: Method, level: float) -> FloatArray:
    """A row per sample, with its two figures; NaN where the method refuses it."""
    losses = np.full((len(samples), 2), np.nan)
    if method in _TOGETHER and samples.shape[1] >= _FEWEST:
        varied = np.flatnonzero(np.ptp(samples, axis=1) > _LEAST_VARIATION * np.abs(samples[:, 0]))
        size = _BATCH // samples.shape[1] + 1
        for start in range(0, len(varied), size):
            batch = varied[start : start + size]
            losses[batch] = _TOGETHER[method](samples[batch], level)
    for row in np.flatnonzero(np.isnan(losses).any(axis=1)):
        with suppress(RiskError):
            losses[row] = losses_of(FITS[method](samples[row]), level)
    return losses.clip(max=-TOTAL_LOSS)


def resampled_regime_losses(samples: FloatArray, near: MarkovSwitching, level: float) -> FloatArray:
    """The same by ``msm``, for resamples of a series whose own model is ``near``."""
    parameters = fit_resamples(samples, near)
    losses, fitted = np.full((len(samples), 2), np.nan), ~np.isnan(parameters[0])
    losses[fitted] = stationary_losses(parameters[:, fitted], level)
    return losses.clip(max=-TOTAL_LOSS)


def _historical(samples: FloatArray, level: float) -> FloatArray:
    ordered = np.sort(samples)
    cutoffs = Empirical(ordered).quantile(1 - level)[:, None]
    beyond = np.maximum(cutoffs - ordered, 0)
    excess = beyond.sum(axis=1) / np.maximum(np.count_nonzero(beyond, axis=1), 1)
    return np.column_stack([0.0 - cutoffs[:, 0], excess - cutoffs[:, 0]])


def _in_units(samples: FloatArray, shapes: Sequence[Distribution], level: float) -> FloatArray:
    """From each sample's shape with mean 0 and volatility 1, or from one shape for them all."""
    standard = np.array([(each.value_at_risk(level), each.expected_shortfall(level)) for each in shapes])
    return np.asarray(
        standard * samples.std(axis=1, ddof=1, keepdims=True) - samples.mean(axis=1, keepdims=True)
    )


def _normal(samples: FloatArray, level: float) -> FloatArray:
    return _in_units(samples, [Normal(0, 1)], level)


def _student(samples: FloatArray, level: float) -> FloatArray:
    degrees = degrees_of_rows(standardised(samples) * np.sqrt(1 - 1 / samples.shape[1]))
    return _in_units(samples, [Student(0, 1, nu) for nu in degrees.tolist()], level)


def _cornish_fisher(samples: FloatArray, level: float) -> FloatArray:
    shapes = zip(skewness(samples).tolist(), excess_kurtosis(samples).tolist(), strict=True)
    return _in_units(samples, [CornishFisher(0, 1, *each) for each in shapes], level)


_TOGETHER: dict[Method, Callable[[FloatArray, float], FloatArray]] = {
    "historical": _historical,
    "normal": _normal,
    "student": _student,
    "cornish-fisher": _cornish_fisher,
    "gh": g_and_h_losses,
}
