"""Levenberg-Marquardt within bounds, for thousands of small problems at once.

scipy solves one problem a call, which is too slow for several starts on each of hundreds of windows.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray

_DIFFERENCE = 1e-7
# A relative addition to the diagonal: one singular matrix would stop every problem.
_RIDGE = 1e-12
_FIRST_DAMPING = 0.1
_LEAST_DAMPING, _MOST_DAMPING = 1e-10, 1e8
# A problem is done when a step gains less than this share of its cost, or the cost is as good as zero.
_SETTLED, _EXACT = 1e-7, 1e-20


@dataclass(frozen=True)
class Solutions:
    """A column of ``points`` per problem, with its sum of squares."""

    points: FloatArray
    costs: FloatArray
    converged: BoolArray


def solve_least_squares(
    function: Callable[[FloatArray], FloatArray],
    targets: FloatArray,
    starts: FloatArray,
    bounds: tuple[FloatArray, FloatArray],
    iterations: int,
) -> Solutions:
    """Minimise ``|function(point) - target|^2`` for each column. No problem's path depends on another's.

    ``function`` maps coordinates on the first axis to values on the first axis.
    """
    identity = np.eye(len(starts))[:, :, None]
    nudges = _DIFFERENCE * np.eye(len(starts), len(starts) + 1)[:, :, None]

    def with_slopes(point: FloatArray) -> FloatArray:
        """By value, then by coordinate: the derivatives, and last the value itself."""
        found = function(point[:, None] + nudges)
        found[:, :-1] -= found[:, -1:]
        found[:, :-1] /= _DIFFERENCE
        return found

    point, (lower, upper), target = np.clip(starts, *bounds), bounds, targets
    state = with_slopes(point)
    cost = np.square(state[:, -1] - target).sum(axis=0)
    found = Solutions(point.copy(), cost.copy(), np.zeros(len(cost), dtype=bool))
    live, damping = np.arange(len(cost)), np.full(len(cost), _FIRST_DAMPING)
    for _ in range(iterations):
        value, gradient = state[:, -1], _apply(state[:, :-1], state[:, -1] - target)
        free = ~(((point <= lower) & (gradient > 0)) | ((point >= upper) & (gradient < 0)))
        jacobian = state[:, :-1] * free
        normal = identity * damping
        for row in jacobian:
            normal += row[:, None] * row
        normal *= 1 + _RIDGE * identity
        inverse = _invert(normal)
        trial = np.minimum(np.maximum(point - _apply(inverse, gradient * free), lower), upper)
        # A second step takes back what the curvature added, so that the first can follow a bent valley.
        bend = function(trial) - value - _apply(jacobian.swapaxes(0, 1), trial - point)
        trial = np.minimum(np.maximum(trial - _apply(inverse, _apply(jacobian, bend)), lower), upper)
        trial_state = with_slopes(trial)
        trial_cost = np.square(trial_state[:, -1] - target).sum(axis=0)
        better = trial_cost < cost
        done = better & (cost - trial_cost < _SETTLED * trial_cost)
        point, cost = np.where(better, trial, point), np.where(better, trial_cost, cost)
        state = np.where(better, trial_state, state)
        damping = np.maximum(damping * np.where(better, 0.25, 5.0), _LEAST_DAMPING)
        done |= (cost < _EXACT) | (damping > _MOST_DAMPING)
        found.points[:, live], found.costs[live], found.converged[live] = point, cost, done
        if done.all():
            break
        if done.any():
            live, point, state, cost, damping, target, lower, upper = (
                each.compress(~done, axis=-1)
                for each in (live, point, state, cost, damping, target, lower, upper)
            )
    return found


def _apply(matrices: FloatArray, columns: FloatArray) -> FloatArray:
    """Each problem's matrix, transposed, times its column. The problems are on the last axis."""
    products: FloatArray = (matrices * columns[:, None]).sum(axis=0)
    return products


def _invert(matrices: FloatArray) -> FloatArray:
    """Positive definite matrices in place, by Gauss and Jordan. LAPACK would take them one at a time."""
    for pivot in range(len(matrices)):
        column = matrices[:, pivot].copy()
        matrices[:, pivot], matrices[pivot, pivot] = 0, 1
        row = matrices[pivot] / column[pivot]
        matrices -= column[:, None] * row
        matrices[pivot] = row
    return matrices
