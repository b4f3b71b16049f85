"""Long-only rolling style analysis against a parametrised cvxpy problem in a loop."""

import cvxpy
import numpy as np

import udfs
from benchmarks.harness import Race, as_cells
from benchmarks.stand_ins import STYLE_FACTORS, indices_and_factors

WINDOW = 72


def race() -> Race:
    """222 windows of the long/short index on 13 factors."""
    fund = indices_and_factors()[0]["Long/Short Equity"]
    factors = indices_and_factors()[1].loc[fund.index, STYLE_FACTORS]
    fund_cells, factor_cells = as_cells(fund), as_cells(factors)
    # In percent, which suits the solver's tolerances.
    returns, assets = 100 * fund.to_numpy(), 100 * factors.to_numpy()

    def peer() -> np.ndarray:
        weights = cvxpy.Variable(len(STYLE_FACTORS), nonneg=True)
        x, y = cvxpy.Parameter((WINDOW, len(STYLE_FACTORS))), cvxpy.Parameter(WINDOW)
        problem = cvxpy.Problem(cvxpy.Minimize(cvxpy.sum_squares(x @ weights - y)), [cvxpy.sum(weights) == 1])
        rows = []
        for end in range(WINDOW, len(returns) + 1):
            x.value, y.value = (
                each - each.mean(axis=0) for each in (assets[end - WINDOW : end], returns[end - WINDOW : end])
            )
            problem.solve()
            rows.append(weights.value)
        return np.array(rows)

    def check(table: list[list[object]], theirs: np.ndarray) -> tuple[bool, str]:
        gap = np.abs(np.array([row[1:-2] for row in table[1:]]) - theirs).max()
        return bool(gap < 1e-3), f"weights within {gap:.1e}"

    return Race(
        "Long-only STYLE_ROLLING, 222 windows, 13 factors",
        "a parametrised cvxpy problem in a loop",
        lambda: udfs.STYLE_ROLLING(fund_cells, factor_cells, WINDOW, "long-only"),
        peer,
        check,
        target=25,
        repeats=10,
    )
