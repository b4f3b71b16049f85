"""Bootstrap intervals for value at risk and expected shortfall.

The stationary bootstrap of Politis and Romano redraws blocks of periods, so that each resample keeps the
autocorrelation and the clustering that make a short record less informative than it looks. No
resample has a loss worse than the sample's worst, and none doubts the method's own shape. So each interval is
widened to a *reference* one, from how far samples of that length from a fat-tailed law miss their truth.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.distribution import TOTAL_LOSS
from analytics.distributions.markov_switching.fit import fit_markov_switching
from analytics.distributions.skewed_student import SkewedStudent
from analytics.risk.methods import FITS, Method, caveats_of, losses_of
from analytics.risk.resampled import resampled_losses, resampled_regime_losses
from analytics.risk.stationary_bootstrap import stationary_resamples as stationary_resamples

CONFIDENCE = 0.9
# With fewer resamples than this share fitted, those that were are no fair draw.
_LEAST_FITTED = 0.8
# Tails such as hedge funds have. A longer record than this shows its own tails, so the reference fades.
_REFERENCE, _LONGEST_REFERENCE, _REFERENCE_CELLS = SkewedStudent(0, 1, 4, -0.5), 240, 60_000
# Bad periods come in spells that a record can miss altogether, so upwards it counts as half as long.
_STRETCH = np.array([[1], [2**0.5]])


@dataclass(frozen=True)
class RiskEstimate:
    """Losses are positive. The ends of an interval are NaN where there is none."""

    var: float
    var_low: float
    var_high: float
    es: float
    es_low: float
    es_high: float
    notes: tuple[str, ...]


def estimate_risk(
    returns: FloatArray, method: Method, level: float, resamples: FloatArray | None
) -> RiskEstimate:
    """One method's figures, with percentile intervals that hold them.

    No resample has a loss worse than the sample's worst, so the upper percentile is too near. The upper end
    is therefore at least as far from the figure as the lower one.
    """
    regimes = fit_markov_switching(returns) if method == "msm" else None
    fitted = regimes.stationary_distribution() if regimes else FITS[method](returns)
    var, es = losses_of(fitted, level)
    notes = caveats_of(fitted, method, len(returns), level)
    low = high = np.full(2, np.nan)
    if resamples is not None:
        draws = (
            resampled_regime_losses(resamples, regimes.model, level)
            if regimes
            else resampled_losses(resamples, method, level)
        )
        draws = draws[~np.isnan(draws[:, 0])]
        if len(draws) and len(draws) >= _LEAST_FITTED * len(resamples):
            low, high = np.quantile(draws, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
        else:
            notes.append(f"No interval: {'resamples fail' if len(resamples) else 'too little data'}.")
    low = np.minimum(low, [var, es])
    high = np.maximum(high, 2 * np.array([var, es]) - low)
    if not np.isnan(low).any():
        least, most = _sample_losses(returns, level) + returns.std() * _reference_misses(len(returns), level)
        low, high = np.minimum(low, least), np.minimum(np.maximum(high, most), -TOTAL_LOSS)
    return RiskEstimate(var, low[0], high[0], es, low[1], high[1], tuple(notes))


def _sample_losses(samples: FloatArray, level: float) -> FloatArray:
    """The quantile and the mean of the worst returns, along the last axis."""
    ordered, tail = np.sort(samples), max(samples.shape[-1] * (1 - level), 1)
    weights = np.clip(tail - np.arange(samples.shape[-1]), 0, 1) / tail
    return -np.array([np.quantile(ordered, 1 - level, axis=-1), ordered @ weights])


@lru_cache(maxsize=64)
def _reference_misses(periods: int, level: float) -> FloatArray:
    """The least and the most that the truth exceeds those two figures by, in the sample's volatilities."""
    length = min(periods, max(_LONGEST_REFERENCE, round(10 / (1 - level))))
    samples = _REFERENCE.quantile(
        np.random.default_rng(0).random((max(_REFERENCE_CELLS // length, 50), length))
    )
    truth = np.array([[_REFERENCE.value_at_risk(level)], [_REFERENCE.expected_shortfall(level)]])
    misses = (truth - _sample_losses(samples, level)) / samples.std(axis=1)
    ends = np.quantile(misses, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=1)
    return np.asarray(ends * _STRETCH * length / periods)
