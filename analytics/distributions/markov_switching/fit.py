"""Fit the Markov-switching model to one series, or by moments to many windows together."""

import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, as_sample
from analytics.distributions.markov_switching.hamilton_filter import infer_regimes
from analytics.distributions.markov_switching.maximum_likelihood import LIKELIHOOD_BOUNDS, maximise_likelihood
from analytics.distributions.markov_switching.model import PARAMETER_NAMES, MarkovSwitching, model_moments
from analytics.distributions.markov_switching.moment_matching import (
    MomentMethod,
    match_moments,
    matched,
    moment_bounds,
)
from analytics.distributions.markov_switching.search_space import LEAST_SIGMA, Bounds, usual_regime_first
from analytics.distributions.moments import Moments, window_moments
from analytics.distributions.normal_mixture import NormalMixture
from analytics.errors import NumberError

FitMethod: TypeAlias = Literal["leverage", "lag2", "ml"]

MIN_OBSERVATIONS = 24
# Five years of months: with fewer, the turbulent regime rests on one or two of them.
_COMFORTABLE_OBSERVATIONS = 60
# A sum of squares above this leaves some moment off by more than a tenth.
_POOR_MATCH = 0.07
# A calm regime with less than this share of the sample's volatility, and of its periods, is suspect.
_NARROW, _RARE = 0.25, 0.3
# Windows are fitted in batches of about this many returns, or this many windows, which stay in the cache.
_BATCH_RETURNS, _BATCH_WINDOWS, _BATCH_RESAMPLES = 200_000, 128, 256
# With a volatility below this share of the mean, the moments of squared returns drown in rounding.
_LEAST_VARIATION = 1e-4
MAX_LIKELIHOOD_RETURNS = 20_000
# On normal returns with one regime, the fit by ml gains less log likelihood than this nine times in ten.
_LEAST_GAIN = 5.5
_LEAST_GIVEN_SWITCH = 0.002
ONE_REGIME = "No better than one regime."
_PURPOSE = "a Markov-switching fit"


@dataclass(frozen=True)
class MarkovFit:
    """A fitted model and where its sample ended."""

    model: MarkovSwitching
    objective: float
    """The sum of squared gaps between the model's seven moments and the sample's, in standard deviations."""
    log_likelihood: float
    """Of the returns as given, after the first."""
    last_return: float
    last_turbulent: float
    """The filtered probability that the last return came from regime 2."""
    notes: tuple[str, ...]

    def stationary_distribution(self) -> NormalMixture:
        """The return of a period about which nothing is known."""
        return self.model.stationary_distribution(self.notes)

    def next_distribution(self) -> NormalMixture:
        """The return that follows the sample."""
        return self.model.next_distribution(self.last_return, self.last_turbulent)


def fit_markov_switching(returns: FloatArray, method: FitMethod = "leverage") -> MarkovFit:
    """Fit returns in time order. The result does not depend on their units."""
    sample = as_sample(returns, MIN_OBSERVATIONS, _PURPOSE)
    if _is_flat(sample):
        raise NumberError(
            f"Every return is {sample[0]:.3g} or very nearly, and {_PURPOSE} needs returns that vary. "
            "Check for a stale or placeholder series."
        )
    if method != "ml":
        return _fit_by_moments(sample[None], method)[0]
    if len(sample) > MAX_LIKELIHOOD_RETURNS:
        raise NumberError(
            f"There are {len(sample):,} returns, and ml takes at most {MAX_LIKELIHOOD_RETURNS:,}. Give "
            f"fewer, or match moments."
        )
    parameters, converged = maximise_likelihood(np.round(sample / sample.std(ddof=1), 12))
    return _fits(sample[None], parameters[:, None], np.array([converged]), LIKELIHOOD_BOUNDS, method)[0]


def fit_markov_windows(windows: FloatArray, method: MomentMethod = "leverage") -> list[MarkovFit | None]:
    """For each row, what ``fit_markov_switching`` gives for it alone; ``None`` for a constant row."""
    fits: dict[int, MarkovFit] = {}
    for batch, rows in _batches(windows, _BATCH_WINDOWS):
        fits.update(zip(batch.tolist(), _fit_by_moments(rows, method), strict=True))
    return [fits.get(row) for row in range(len(windows))]


def fit_resamples(resamples: FloatArray, near: MarkovSwitching) -> FloatArray:
    """A column of parameters for each resample of a series whose model is ``near``; NaN for a constant one.

    The search is shorter than that for a series of its own, and now and then ends elsewhere. That moves a
    bootstrap interval less than another seed does.
    """
    found = np.full((len(PARAMETER_NAMES), len(resamples)), np.nan)
    for batch, rows in _batches(resamples, _BATCH_RESAMPLES):
        scales = rows.std(axis=1, ddof=1)
        scaled, starts = rows / scales[:, None], np.tile(near.parameters[:, None], len(rows))
        starts[:2] += rows.mean(axis=1) - near.moments().mean
        starts[:4] /= scales
        found[:, batch] = match_moments(window_moments(scaled), "leverage", moment_bounds(scaled), starts)[0]
        found[:4, batch] *= scales
    return found


def _batches(windows: FloatArray, most: int) -> Iterator[tuple[IntArray, FloatArray]]:
    """The rows that vary, some at a time, with their places."""
    rows = as_sample(windows.T, MIN_OBSERVATIONS, _PURPOSE).T
    varied, size = np.flatnonzero(~_is_flat(rows)), min(most, _BATCH_RETURNS // rows.shape[1] + 1)
    for start in range(0, len(varied), size):
        batch = varied[start : start + size]
        yield batch, np.ascontiguousarray(rows[batch])


def calibrate(moments: Moments[float], method: MomentMethod) -> MarkovFit:
    """Match given moments. With no sample, the figures that need one are NaN."""
    scale = moments.volatility
    if not scale > _LEAST_VARIATION * abs(moments.mean):
        raise NumberError(f"The volatility is {scale:.3g}, nothing beside the mean. Give one above 0.")
    if moments.excess_kurtosis < moments.skewness**2 - 2:
        raise NumberError(
            f"No returns have a skewness of {moments.skewness:.3g} with an excess kurtosis of "
            f"{moments.excess_kurtosis:.3g}, which is at least the skewness squared less 2. Check both."
        )
    given = Moments(*np.array([moments.mean / scale, 1, *astuple(moments)[2:]])[:, None])
    bounds = Bounds.of(np.array([LEAST_SIGMA]), _LEAST_GIVEN_SWITCH)
    parameters, converged = match_moments(given, method, bounds)
    parameters = usual_regime_first(parameters)
    objective = float(np.square(matched(model_moments(parameters), method) - matched(given, method)).sum())
    notes = _notes(
        _COMFORTABLE_OBSERVATIONS, bounds.binding(parameters)[:, 0], converged[0], False, False, False
    )
    notes += ("The moments match poorly.",) * (objective > _POOR_MATCH)
    model = MarkovSwitching(*(parameters[:4, 0] * scale).tolist(), *parameters[4:, 0].tolist())
    return MarkovFit(model, objective, math.nan, math.nan, math.nan, notes)


def _is_flat(samples: FloatArray) -> BoolArray:
    return np.asarray(samples.std(axis=-1) <= _LEAST_VARIATION * np.abs(samples.mean(axis=-1)))


def _fit_by_moments(windows: FloatArray, method: MomentMethod) -> list[MarkovFit]:
    scaled = windows / windows.std(axis=1, ddof=1, keepdims=True)
    bounds = moment_bounds(scaled)
    return _fits(windows, *match_moments(window_moments(scaled), method, bounds), bounds, method)


def _fits(
    windows: FloatArray, parameters: FloatArray, converged: BoolArray, bounds: Bounds, method: FitMethod
) -> list[MarkovFit]:
    """Describe parameters that were fitted in standard deviations, in the units of the returns."""
    count = windows.shape[1]
    scales = windows.std(axis=1, ddof=1)
    scaled = windows / scales[:, None]
    parameters = usual_regime_first(parameters)
    compared: MomentMethod = "leverage" if method == "ml" else method
    gaps = matched(model_moments(parameters), compared) - matched(window_moments(scaled), compared)
    objectives = np.square(gaps).sum(axis=0)
    regimes, binding = infer_regimes(parameters, scaled), bounds.binding(parameters)
    poor = (objectives > _POOR_MATCH) & (method != "ml")
    calm_shares = parameters[6] / (parameters[5] + parameters[6])
    narrow = (parameters[2] < _NARROW) & (calm_shares < _RARE) & (method == "ml")
    alike = regimes.log_likelihood - _one_regime(scaled) < _LEAST_GAIN
    return [
        MarkovFit(
            MarkovSwitching(*(parameters[:4, i] * scale).tolist(), *parameters[4:, i].tolist()),
            float(objectives[i]),
            float(regimes.log_likelihood[i]) - (count - 1) * math.log(scale),
            float(windows[i, -1]),
            float(regimes.filtered[i, -1]),
            _notes(count, binding[:, i], converged[i], poor[i], narrow[i], alike[i]),
        )
        for i, scale in enumerate(scales)
    ]


def _one_regime(windows: FloatArray) -> FloatArray:
    """The best log likelihood of a normal autoregression, for the returns after the first of each row."""
    before, after = (each - each.mean(axis=1, keepdims=True) for each in (windows[:, :-1], windows[:, 1:]))
    slopes = (before * after).sum(axis=1) / np.maximum((before**2).sum(axis=1), 1e-300)
    variances = np.maximum(((after - slopes[:, None] * before) ** 2).mean(axis=1), 1e-300)
    return np.asarray(-after.shape[1] / 2 * (np.log(2 * np.pi * variances) + 1))


def _notes(
    count: int, binding: BoolArray, converged: bool, poor: bool, narrow: bool, alike: bool
) -> tuple[str, ...]:
    held = [name for name, at_bound in zip(PARAMETER_NAMES, binding, strict=True) if at_bound]
    notes = (
        (alike, ONE_REGIME),
        (bool(held), f"At a bound: {', '.join(held)}."),
        (not converged, "Did not converge."),
        (poor, "The moments match poorly; try ml."),
        (narrow, "Regime 1 is rare and narrow: it may be chance."),
        (count < _COMFORTABLE_OBSERVATIONS, f"Only {count} observations for 7 parameters."),
    )
    return tuple(note for applies, note in notes if applies)
