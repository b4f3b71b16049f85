"""What the convex programs share: their data, their constraints and the call to the solver."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.constraints import Constraints
from analytics.construction.scenarios import Scenarios
from analytics.errors import NumberError

# The solver leaves weights this far from a limit that binds.
_SOLVER_NOISE = 1e-7
_TIGHT = {"tol_gap_abs": 1e-11, "tol_gap_rel": 1e-11, "tol_feas": 1e-11}


@dataclass(frozen=True)
class Problem:
    """``target`` is the least mean return, and ``risk_free`` the threshold of the ratios, both per period."""

    scenarios: Scenarios
    limits: Constraints
    level: float = 0.95
    target: float | None = None
    risk_free: float = 0.0

    @property
    def unit(self) -> float:
        """A typical return. The solvers' tolerances are absolute, so returns are divided by it."""
        return float(np.sqrt(np.mean(self.scenarios.returns**2))) or 1.0

    @property
    def covariance(self) -> FloatArray:
        """The covariance, in that unit."""
        return self.scenarios.covariance / self.unit**2


def within_limits(problem: Problem, weights: Any, total: Any = 1.0) -> list[Any]:
    """The limits and the target on cvxpy weights that add up to ``total``, without the sum itself."""
    limits = problem.limits
    constraints = [weights >= limits.lower * total, weights <= limits.upper * total]
    if limits.groups:
        matrix, bounds = limits.inequalities()
        constraints.append(matrix @ weights <= bounds * total)
    if problem.target is not None:
        constraints.append((problem.scenarios.means - problem.target) / problem.unit @ weights >= 0)
    return constraints


def solve(program: Any) -> None:
    """Solve a cvxpy problem that is known to have a solution: linear ones at a vertex, others to 1e-11.

    Failing that, Clarabel tries at its own 1e-8, and then SCS. They start afresh, since cvxpy's warm start
    would keep the tolerances that have just failed.
    """
    import cvxpy

    first = {"solver": "HIGHS"} if program.is_lp() else {"solver": "CLARABEL", **_TIGHT}
    for options in (first, {"solver": "CLARABEL"}, {"solver": "SCS", "eps": 1e-9, "max_iters": 20_000}):
        # cvxpy raises a ValueError for a status that it does not know, such as HiGHS' "unknown".
        with warnings.catch_warnings(), suppress(cvxpy.SolverError, ValueError):
            warnings.simplefilter("ignore")
            program.solve(**options, warm_start=options is first)
            if program.status == cvxpy.OPTIMAL:
                return
    raise NumberError(
        "The solver found no reliable weights. Loosen the tightest limits or the target return, and leave "
        "out funds whose returns are constant or repeat another's."
    )


def tidy(values: FloatArray, limits: Constraints) -> FloatArray:
    """The solver's weights, put exactly on the limits that they touch and made to add up to 1."""
    weights: FloatArray = np.clip(values / values.sum(), limits.lower, limits.upper)
    for limit in (limits.lower, limits.upper):
        weights = np.where(np.abs(weights - limit) < _SOLVER_NOISE, limit, weights)
    room = np.minimum(weights - limits.lower, limits.upper - weights)
    if room.sum() > abs(1 - weights.sum()):
        weights += (1 - weights.sum()) * room / room.sum()
    return weights
