import cvxpy
import pytest
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS as ConicHighs
from cvxpy.reductions.solvers.qp_solvers.highs_qpif import HIGHS as QuadraticHighs

from analytics.construction import programs
from analytics.errors import NumberError


def test_the_retry_drops_the_tolerances_that_clarabel_could_not_meet(monkeypatch):
    monkeypatch.setattr(programs, "_TIGHT", dict.fromkeys(programs._TIGHT, 1e-30))
    weights = cvxpy.Variable(3)
    # The most likely shares of a multinomial are those of its counts.
    program = cvxpy.Problem(cvxpy.Maximize(cvxpy.log(weights) @ [2, 3, 5]), [cvxpy.sum(weights) == 1])
    programs.solve(program)
    assert program.solver_stats.solver_name == "CLARABEL"
    assert weights.value == pytest.approx([0.2, 0.3, 0.5], abs=1e-4)


@pytest.fixture
def highs_ends_unknown(monkeypatch):
    for solver in (ConicHighs, QuadraticHighs):
        monkeypatch.setattr(solver, "STATUS_MAP", {})


@pytest.mark.usefixtures("highs_ends_unknown")
def test_clarabel_takes_over_when_highs_ends_with_an_unknown_status():
    weights = cvxpy.Variable(3, nonneg=True)
    program = cvxpy.Problem(cvxpy.Minimize(weights @ [1, 2, 3]), [cvxpy.sum(weights) == 1, weights <= 0.6])
    programs.solve(program)
    assert program.solver_stats.solver_name == "CLARABEL"
    assert weights.value == pytest.approx([0.6, 0.4, 0], abs=1e-7)


@pytest.mark.usefixtures("highs_ends_unknown")
def test_a_program_that_no_solver_solves_is_refused():
    weight = cvxpy.Variable()
    with pytest.raises(NumberError, match="no reliable weights"):
        programs.solve(cvxpy.Problem(cvxpy.Minimize(weight), [weight >= 1, weight <= 0]))
