"""The best weights under each objective, and the frontier."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.constraints import TOLERANCE, highest_mean, require_feasible
from analytics.construction.programs import Problem, solve, tidy, within_limits
from analytics.construction.risk_parity import risk_parity
from analytics.errors import NumberError
from analytics.performance.drawdowns import max_drawdown

Objective: TypeAlias = Literal[
    "min-es", "min-variance", "max-sharpe", "max-omega", "min-drawdown", "risk-parity"
]

# Drawdowns compound. Each round straightens log(1 + return) around the last weights; few are needed.
_DRAWDOWN_ROUNDS = 4
# The line is drawn at a loss of at most this, since the logarithm has no tangent at a total loss.
_DEEPEST_TANGENT = -0.9


def optimise(problem: Problem, objective: Objective) -> FloatArray:
    """Weights that add up to 1 and keep every limit."""
    require_feasible(problem.limits)
    if problem.target is not None and problem.target > (best := _highest(problem)):
        if problem.target > best + TOLERANCE * problem.unit:
            raise NumberError(
                f"target_return is {problem.target:.3%} a period, and the highest mean return that the "
                f"limits allow is {best:.3%}. Lower it (it is per period, not per year), or loosen them."
            )
        problem = replace(problem, target=best)
    return tidy(_SOLVERS[objective](problem), problem.limits)


def frontier(problem: Problem, objective: Objective, points: int) -> FloatArray:
    """A row of weights per point, at even steps of mean return from the least risky to the highest."""
    first = optimise(problem, objective)
    lowest = float(problem.scenarios.means @ first)
    # At the very top one portfolio is feasible, which an interior-point solver cannot enter.
    targets = np.linspace(lowest, _highest(problem) - TOLERANCE * problem.unit, points)[1:]

    def least_risky(target: float) -> FloatArray:
        try:
            return _SOLVERS[objective](replace(problem, target=target)) if target > lowest else first
        except NumberError:
            if target < targets[-1]:
                raise
            return highest_mean(problem.scenarios.means, problem.limits)

    return np.array([first, *(tidy(least_risky(each), problem.limits) for each in targets.tolist())])


def _highest(problem: Problem) -> float:
    return float(problem.scenarios.means @ highest_mean(problem.scenarios.means, problem.limits))


def _minimise(
    problem: Problem, risk: Callable[[Any], tuple[Any, list[Any]]], ratio: bool = False
) -> FloatArray:
    """``risk`` gives the expression to minimise and any constraints that define it.

    For a ``ratio`` of excess return to that risk, the weights are scaled so that the excess return is fixed
    in place of their sum (Charnes and Cooper).
    """
    import cvxpy

    weights = cvxpy.Variable(len(problem.limits.lower))
    expression, definitions = risk(weights)
    total, scale = 1.0, cvxpy.sum(weights)
    if ratio:
        best = _highest(problem) - problem.risk_free
        if best <= TOLERANCE * problem.unit:
            raise NumberError(
                f"No weights within the limits earn more than the risk-free {problem.risk_free:.3%} a "
                "period, so the ratio has no useful maximum. Use min-es or min-variance."
            )
        total, scale = scale, (problem.scenarios.means - problem.risk_free) / best @ weights
    constraints = [*definitions, *within_limits(problem, weights, total), scale == 1]
    solve(cvxpy.Problem(cvxpy.Minimize(expression), constraints))
    return np.asarray(weights.value, dtype=np.float64)


def _variance(problem: Problem, ratio: bool = False) -> FloatArray:
    import cvxpy

    return _minimise(problem, lambda w: (cvxpy.quad_form(w, cvxpy.psd_wrap(problem.covariance)), []), ratio)


def _shortfall(problem: Problem) -> FloatArray:
    """Rockafellar and Uryasev: ES is the least, over v, of v + mean((loss - v)+) / (1 - level)."""
    import cvxpy

    returns, cutoff = problem.scenarios.returns / problem.unit, cvxpy.Variable()
    beyond = cvxpy.Variable(len(returns), nonneg=True)
    shortfall = cutoff + cvxpy.sum(beyond) / max(len(returns) * (1 - problem.level), 1)
    return _minimise(problem, lambda w: (shortfall, [beyond >= -returns @ w - cutoff]))


def _omega(problem: Problem) -> FloatArray:
    """Omega is 1 plus the mean excess return over the mean shortfall below the threshold."""
    import cvxpy

    excess = (problem.scenarios.returns - problem.risk_free) / problem.unit
    below = cvxpy.Variable(len(excess), nonneg=True)
    return _minimise(problem, lambda w: (cvxpy.sum(below), [below >= -excess @ w]), ratio=True)


def _drawdown(problem: Problem) -> FloatArray:
    """In logarithms, depth(t) = max(depth(t - 1) - return(t), 0), which is linear once the return is."""
    import cvxpy

    returns = problem.scenarios.returns
    depths = cvxpy.Variable(len(returns) + 1, nonneg=True)
    around = np.zeros(len(returns))

    def deepest(weights: Any) -> tuple[Any, list[Any]]:
        logs = np.log1p(around) + cvxpy.multiply(1 / (1 + around), returns @ weights - around)
        return cvxpy.max(depths), [depths[1:] >= depths[:-1] - logs / problem.unit]

    found: list[FloatArray] = []
    while len(found) < _DRAWDOWN_ROUNDS and not (
        len(found) > 1 and np.allclose(found[-2], found[-1], atol=1e-5)
    ):
        found.append(_minimise(problem, deepest))
        around = np.maximum(returns @ found[-1], _DEEPEST_TANGENT)
    return min(found, key=lambda weights: max_drawdown(returns @ weights))


_SOLVERS: dict[Objective, Callable[[Problem], FloatArray]] = {
    "min-es": _shortfall,
    "min-variance": _variance,
    "max-sharpe": lambda problem: _variance(problem, ratio=True),
    "max-omega": _omega,
    "min-drawdown": _drawdown,
    "risk-parity": risk_parity,
}
