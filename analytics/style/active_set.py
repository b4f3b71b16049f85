"""The quadratic programme of style analysis, solved for a stack of problems at once.

Minimise ``w'Cw - 2c'w`` subject to ``sum(w) = 1`` and ``lower <= w <= upper``. Without bounds that is one
linear system. With them, the primal active-set method solves that system again and again for the weights
not held at a bound. It ends on the exact solution, and costs a fraction of a general solver's time.
"""

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import NumberError

# Weights and multipliers this small are rounding: the covariances are scaled to the order of 1.
_ROUNDING = 1e-12
# Each step holds or frees one weight; real problems take about one step a factor.
_STEPS_PER_FACTOR = 50
# A tall stack is of rolling windows, whose neighbours are alike: one in so many is solved first.
_TALL, _NEIGHBOURS = 100, 7


def bordered(covariance: FloatArray, free: BoolArray) -> FloatArray:
    """The matrices ``[[C, 1], [1', 0]]`` of the free weights, with unit rows for the others."""
    count, size = free.shape
    system = np.zeros((count, size + 1, size + 1))
    np.multiply(covariance, free[:, :, None] & free[:, None, :], out=system[:, :size, :size])
    system[:, size, :size] = system[:, :size, size] = free
    system[:, range(size), range(size)] += ~free
    return system


def minimise_tracking(
    covariance: FloatArray, with_fund: FloatArray, lower: FloatArray, upper: FloatArray
) -> FloatArray:
    """The best weights, a row per problem. The bounds must leave room for a sum of one."""
    weights = _feasible_start(lower, upper)
    free = lower < upper
    if len(weights) >= _TALL and np.isfinite(lower).any():
        scouts = (each[_NEIGHBOURS // 2 :: _NEIGHBOURS] for each in (covariance, with_fund, lower, upper))
        found = minimise_tracking(*scouts)
        near = found[np.minimum(np.arange(len(weights)) // _NEIGHBOURS, len(found) - 1)]
        inside = (lower < near) & (near < upper)
        usable = ((lower <= near) & (near <= upper)).all(axis=1) & inside.any(axis=1)
        weights[usable], free[usable] = near[usable], inside[usable]
    running = np.flatnonzero(free.any(axis=1))
    for _ in range(_STEPS_PER_FACTOR * weights.shape[1]):
        if not len(running):
            return np.where(np.abs(weights) < _ROUNDING, 0.0, weights)
        problem = covariance[running], with_fund[running], lower[running], upper[running]
        weights[running], free[running], done = _step(*problem, weights[running], free[running])
        running = running[~done]
    raise NumberError("The style weights did not settle. Drop factors that nearly repeat one another.")


def _feasible_start(lower: FloatArray, upper: FloatArray) -> FloatArray:
    """The point nearest zero, with what it lacks of one spread over the weights that have room."""
    start: FloatArray = np.clip(0.0, lower, upper)
    lacking = 1 - start.sum(axis=1, keepdims=True)
    room = np.minimum(np.where(lacking > 0, upper - start, start - lower), np.abs(lacking))
    spread: FloatArray = lacking * room / np.maximum(room.sum(axis=1, keepdims=True), _ROUNDING)
    return start + spread


def _step(
    covariance: FloatArray,
    with_fund: FloatArray,
    lower: FloatArray,
    upper: FloatArray,
    weights: FloatArray,
    free: BoolArray,
) -> tuple[FloatArray, BoolArray, BoolArray]:
    """Move towards the best point with the held weights fixed; hold one that blocks, or free one."""
    rows = np.arange(len(weights))
    descent = with_fund - (covariance @ weights[:, :, None])[:, :, 0]
    right = np.column_stack([descent * free, np.zeros(len(rows))])
    solution = np.linalg.solve(bordered(covariance, free), right[:, :, None])[:, :, 0]
    move, multiplier = solution[:, :-1] * free, solution[:, -1:]

    limit = np.where(move < 0, lower, upper)
    moving = (np.abs(move) > _ROUNDING) & (free.sum(axis=1, keepdims=True) > 1)
    reach = np.divide(limit - weights, move, out=np.full_like(move, np.inf), where=moving)
    first = reach.argmin(axis=1)
    blocked = reach[rows, first] < 1
    weights = np.clip(weights + np.minimum(reach[rows, first], 1)[:, None] * move, lower, upper)
    stopped = rows[blocked], first[blocked]
    weights[stopped], free[stopped] = limit[stopped], False

    pull = descent - (covariance @ move[:, :, None])[:, :, 0] - multiplier
    gain = np.where(~free & np.where(pull > 0, weights < upper, weights > lower), np.abs(pull), 0.0)
    best = gain.argmax(axis=1)
    freed = ~blocked & (gain[rows, best] > _ROUNDING)
    free[rows[freed], best[freed]] = True
    return weights, free, ~blocked & ~freed
