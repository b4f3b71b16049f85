"""The paper's fit: match seven moments by least squares, on returns divided by their standard deviation."""

from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.distributions.markov_switching.least_squares import solve_least_squares
from analytics.distributions.markov_switching.model import model_moments
from analytics.distributions.markov_switching.search_space import (
    LEAST_SIGMA,
    Bounds,
    starting_points,
    to_coordinates,
    to_parameters,
)
from analytics.distributions.moments import Moments, autocorrelation

MomentMethod: TypeAlias = Literal["leverage", "lag2"]

# The steps of each round of the search, and how many starts outlast it.
_ROUNDS, _ROUNDS_NEAR = ((25, 3), (200, 1)), ((25, 1), (20, 1))
# Of the fixed starts: rare regimes of losses and of gains, a common one of losses, and a volatile one.
_FEW_STARTS = [3, 4, 12, 14]
# A calm regime that holds 60% of the periods has this share of all shocks within one sigma of its mean.
_DENSEST_SHARE = 0.4
# Sums of squares that differ by less than this are equally good.
_TIE = 1e-9
# Moments are rounded to this many decimals, so that a change of units cannot send the search another way.
_DECIMALS = 9


def matched(moments: Moments[FloatArray], method: MomentMethod) -> FloatArray:
    """The seven moments that a method matches, along the first axis."""
    return np.array(
        [
            moments.mean,
            moments.volatility,
            moments.skewness,
            moments.excess_kurtosis,
            moments.autocorrelation_1,
            moments.volatility_clustering,
            moments.leverage if method == "leverage" else moments.autocorrelation_2,
        ]
    )


def moment_bounds(scaled: FloatArray) -> Bounds:
    """The bounds for each row of returns.

    Seven moments say little about the body of a distribution, and are often matched best by a calm regime
    with no variance at all. So sigma1 is at least half the width of the densest part of the shocks. A switch
    is at least as likely as once in the sample, or once in 100 periods for a short one.
    """
    shocks = np.sort(scaled[:, 1:] - autocorrelation(scaled, 1)[:, None] * scaled[:, :-1], axis=1)
    span = int(_DENSEST_SHARE * shocks.shape[1])
    half_width = np.round((shocks[:, span:] - shocks[:, :-span]).min(axis=1) / 2, _DECIMALS)
    return Bounds.of(np.maximum(half_width, LEAST_SIGMA), 1 / max(scaled.shape[1], 100))


def match_moments(
    moments: Moments[FloatArray], method: MomentMethod, bounds: Bounds, near: FloatArray | None = None
) -> tuple[FloatArray, BoolArray]:
    """The best parameters for each sample, a column each, and whether the search settled.

    Every start is followed a short way, and the few best to the end. Given parameters ``near`` each sample's
    best, a few other starts are enough.
    """
    targets = np.round(matched(moments, method), _DECIMALS)
    samples = np.arange(targets.shape[1])

    def model(points: FloatArray) -> FloatArray:
        return matched(model_moments(to_parameters(points)), method)

    first = starting_points(targets[0], targets[4])
    if near is not None:
        first = np.concatenate([near[:, :, None], first[:, :, _FEW_STARTS]], axis=2)
    points = to_coordinates(first)
    for steps, kept in _ROUNDS if near is None else _ROUNDS_NEAR:
        starts = points.shape[2]
        owner = samples.repeat(starts)
        limits = bounds.lower[:, owner], bounds.upper[:, owner]
        found = solve_least_squares(model, targets[:, owner], points.reshape(7, -1), limits, steps)
        ranks = np.argsort(np.round(found.costs / _TIE).reshape(-1, starts), axis=1, kind="stable")
        best = samples[:, None] * starts + ranks[:, :kept]
        points = found.points[:, best]
    return to_parameters(points[:, :, 0]), found.converged[best[:, 0]]
