from datetime import datetime

import numpy as np
import pytest
from analytics.portfolio.rebalancing import portfolio_returns, pro_forma

from analytics.errors import TooLittleData
from tests.support import by_column, monthly
from udfs import FOF_PRO_FORMA, FOF_RETURNS

HALVES = [["A", 0.5], ["B", 0.5]]


def series(*arguments):
    return by_column(FOF_RETURNS(*arguments))["portfolio"]


def test_a_target_outside_a_funds_life_is_spread_and_cash_keeps_its_share():
    returns = monthly(A=[0.01, 0.02, *[0.03] * 4], B=[None, 0.04, *[None] * 4], C=[-0.01, 0.0, *[0.01] * 4])
    holdings = [["A", 0.3], ["B", 0.4], ["C", 0.1]]
    assert series(returns, holdings) == pytest.approx([0.004, 0.022, *[0.02] * 4])
    assert series(returns, holdings, None, 0.06)[0] == pytest.approx(0.004 + 0.2 * 0.0048676, abs=1e-7)


@pytest.mark.parametrize(("rebalance", "spell"), [("quarterly", 3), ("yearly", 12), ("never", 24)])
def test_between_rebalancings_the_portfolio_is_bought_and_held(rebalance, spell):
    values = np.random.default_rng(1).normal(0.01, 0.05, (24, 2))
    found = np.array(series(monthly(A=values[:, 0], B=values[:, 1]), [["A", 0.5], ["B", 0.3]], rebalance))
    held = (1 + values).reshape(-1, spell, 2).prod(axis=1) @ [0.5, 0.3] + 0.2
    assert (1 + found).reshape(-1, spell).prod(axis=1) == pytest.approx(held)


def test_quarters_are_those_of_the_calendar():
    returns = monthly(month=3, A=[0.2, 0.2, 0.2], B=[0, 0, 0])
    assert series(returns, HALVES, "quarterly") == pytest.approx([0.1, 0.1, 0.2 * 0.6 / 1.1])


def test_a_fund_that_starts_is_bought_at_its_weight_without_resetting_the_others():
    returns = monthly(A=[0.5, 0.1], B=[-0.5, 0.0], C=[None, 0.02])
    found = series(returns, [["A", 0.4], ["B", 0.4], ["C", 0.2]], "never")
    assert found == pytest.approx([0, 0.6 * 0.1 + 0.2 * 0.02])


def test_dated_weights_apply_from_their_own_month():
    holdings = [["date", "A", "B"], [datetime(2000, 2, 1), 1.0, 0.0], [datetime(2000, 4, 30), 0.0, 1.0]]
    assert series(monthly(A=[0.01] * 4, B=[0.02] * 4), holdings, "never") == pytest.approx([0.01, 0.01, 0.02])
    with pytest.raises(TooLittleData, match="dates of holdings"):
        FOF_RETURNS(monthly(1990, A=[0.01] * 4, B=[0.02] * 4), holdings)


@pytest.mark.parametrize("rebalance", ["monthly", "never"])
def test_a_gap_is_estimated_or_left_out_and_never_a_zero(rebalance):
    other = np.random.default_rng(0).normal(0.01, 0.02, 24)
    whole, gapped = (
        monthly(A=[*2 * other[:9], ninth, *2 * other[10:]], B=other) for ninth in (2 * other[9], None)
    )
    assert series(gapped, [["A", 0.2], ["B", 0.8]], rebalance) == pytest.approx(
        series(whole, [["A", 0.2], ["B", 0.8]], rebalance)
    )
    assert series(monthly(A=[0.01, None, 0.03]), [["A", 1]], rebalance) == [0.01, "", 0.03]


def test_the_plain_array_functions_follow_the_same_rules():
    values = np.random.default_rng(0).normal(0.01, 0.02, (30, 3))
    values[:5, 0] = values[-1, 1] = np.nan
    cells, weights = monthly(**dict(zip("ABC", values.T, strict=True))), np.array([0.3, 0.3, 0.3])
    holdings, yearly = dict(zip("ABC", weights, strict=True)), np.arange(30) % 12 == 0
    found = portfolio_returns(values, np.tile(weights, (30, 1)), yearly, np.zeros(30))
    assert found == pytest.approx(series(cells, holdings, "yearly"))
    assert pro_forma(values, weights) == pytest.approx(by_column(FOF_PRO_FORMA(cells, holdings))["pro forma"])


def test_a_total_loss_leaves_the_rest_of_the_portfolio():
    assert series(monthly(A=[-1, 0], B=[0, 0.1]), HALVES, "never") == pytest.approx([-0.5, 0.1])
