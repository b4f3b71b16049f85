"""Weights with equal contributions to volatility.

They minimise w'Cw / 2 - budget * sum(log w), since there w_i (Cw)_i = budget for every fund. Under limits
the same program, with the budget at which the weights add up to 1, keeps the contributions equal among the
funds that no limit holds.
"""

import numpy as np
import scipy

from analytics.arrays import FloatArray
from analytics.construction.constraints import TOLERANCE
from analytics.construction.programs import Problem, solve, within_limits
from analytics.errors import NumberError

_NEWTON_STEPS = 200
# The budget under limits is sought within this factor's logarithm of the budget without them.
_BUDGET_RANGE = 7.0
# Keeps the logarithm finite for a fund that the limits leave no room for.
_SLIVER = 1e-9


def risk_parity(problem: Problem) -> FloatArray:
    """Equal contributions, as far as the limits allow."""
    limits, covariance = problem.limits, problem.covariance
    open_to = limits.upper > TOLERANCE
    for group in limits.groups:
        open_to &= ~(group.members & (group.upper <= TOLERANCE))
    if (riskless := open_to & (np.diag(covariance) < TOLERANCE**2)).any():
        raise NumberError(
            f"'{limits.names[int(riskless.argmax())]}' has constant returns, so no weight gives it an equal "
            "share of the risk. Leave it out."
        )
    weights = np.zeros(len(open_to))
    weights[open_to] = equal_contributions(covariance[np.ix_(open_to, open_to)])
    if limits.allow(weights) and (
        problem.target is None or problem.scenarios.means @ weights >= problem.target
    ):
        return weights
    return _under_limits(problem, np.flatnonzero(open_to).tolist(), float(weights @ covariance @ weights))


def equal_contributions(covariance: FloatArray) -> FloatArray:
    """The weights without limits, by Newton's method with the damping that keeps them positive."""
    scales = np.sqrt(np.diag(covariance))
    correlations = covariance / np.outer(scales, scales)
    scaled = np.ones(len(scales))
    for _ in range(_NEWTON_STEPS):
        gradient = correlations @ scaled - 1 / scaled
        step = np.linalg.solve(correlations + np.diag(scaled**-2.0), gradient)
        decrement = np.sqrt(abs(gradient @ step))
        scaled -= step / (1 + decrement)
        if decrement < TOLERANCE:
            weights: FloatArray = scaled / scales / (scaled / scales).sum()
            return weights
        if scaled.max() > 1 / np.sqrt(TOLERANCE):
            break
    raise NumberError(
        "Some funds hedge each other exactly, so no weights give equal risk. Leave one of them out, or set "
        "a shrinkage."
    )


def _under_limits(problem: Problem, funds: list[int], variance: float) -> FloatArray:
    import cvxpy

    weights, budget = cvxpy.Variable(len(problem.covariance)), cvxpy.Parameter(nonneg=True)
    risk = cvxpy.quad_form(weights, cvxpy.psd_wrap(problem.covariance / variance)) / 2
    objective = cvxpy.Minimize(risk - budget * cvxpy.sum(cvxpy.log(weights[funds] + _SLIVER)) / len(funds))
    constraints = within_limits(problem, weights)
    free = cvxpy.Problem(objective, constraints)

    def surplus(log_budget: float) -> float:
        budget.value = np.exp(log_budget)
        solve(free)
        return float(weights.value.sum() - 1)

    start = surplus(0.0)
    far = -np.sign(start) * _BUDGET_RANGE
    if start * surplus(far) < 0:
        budget.value = np.exp(scipy.optimize.brentq(surplus, 0.0, far, xtol=1e-5))
    solve(cvxpy.Problem(objective, [*constraints, cvxpy.sum(weights) == 1]))
    return np.asarray(weights.value, dtype=np.float64)
