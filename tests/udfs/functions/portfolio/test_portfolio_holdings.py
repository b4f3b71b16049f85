import numpy as np
import pytest

import udfs
from tests.support import by_column, by_row, monthly, months, reference, shared_frame


def test_past_risk_agrees_with_performance_analytics():
    funds, peer = shared_frame("edhec.csv"), reference("component_risk")["results"]["stdev"]
    table = by_row(udfs.FOF_PAST_RISK(funds, dict.fromkeys(funds, 1 / 13)))
    expected = {**peer["contribution"], "total": peer["total"]}
    assert {fund: row["volatility contribution"] for fund, row in table.items()} == pytest.approx(
        expected, abs=1e-12
    )


def test_past_risk_adds_up_to_the_portfolios_own(sample):
    holdings = sample["holdings"][:4]
    total = by_row(udfs.FOF_PAST_RISK(sample["mature"], holdings, 0.9))["total"]
    portfolio = udfs.FOF_RETURNS(sample["mature"], holdings)
    assert total["volatility contribution"] == pytest.approx(
        np.std(by_column(portfolio)["portfolio"], ddof=1)
    )
    worst = np.sort(by_column(portfolio)["portfolio"])  # A tenth of 216 periods is 21.6 of them.
    assert total["es contribution"] == pytest.approx(-(worst[:21].sum() + 0.6 * worst[21]) / 21.6)


def test_past_risk_spreads_the_weight_of_a_fund_that_has_ended():
    draws = np.random.default_rng(0).normal(0, 0.02, (2, 60))
    draws[1, 30:] = np.nan
    table = by_row(udfs.FOF_PAST_RISK(monthly(live=draws[0], dead=draws[1]), {"live": 0.5, "dead": 0.4}))
    assert (table["live"]["weight"], table["dead"]["weight"]) == (pytest.approx(0.9), 0)
    assert "Ended" in table["dead"]["note"]


def test_the_funds_held_and_their_latest_weights():
    returns = monthly(a=[0.01, 0.02, 0.03], b=[None, 0.04, None], c=[0.0, 0.0, 0.0])
    january, february, march = months(3)
    holdings = [["date", "fund", "weight"], [january, "B", 1], [march, "b", 0.25], [march, "a", 0.5]]
    assert udfs.FOF_FUNDS(returns, holdings)[:2] == [["date", "b", "a"], [january, "", 0.01]]
    assert [row[:8] for row in udfs.FOF_WEIGHTS(returns, holdings)[1:]] == [
        ["b", 0.25, "", february, february, 1, "", "late"],
        ["a", 0.5, "", january, march, 3, "", "held"],
    ]


def test_values_drift_from_their_statement_and_borrowing_costs_the_cash_rate():
    returns = monthly(a=[0.5, 0.1, 0.1], b=[0.5, -0.1, 0.0])
    holdings = [
        ["date", "fund", "value"],
        *([months(1)[0], *row] for row in (["a", 80], ["b", 40], ["Cash", -20])),
    ]
    table = udfs.FOF_WEIGHTS(returns, holdings, None, 1.01**12 - 1)
    assert by_column(table)["value"] == pytest.approx([96.8, 36, -20.402])
    assert by_column(udfs.FOF_WEIGHTS(returns, table))["value"] == pytest.approx([96.8, 36, -20.402])
    assert udfs.FOF_RETURNS(returns, holdings, None, 1.01**12 - 1)[1][1] == pytest.approx(0.038)


def test_values_without_a_date_are_todays_whatever_the_rebalancing():
    table = udfs.FOF_WEIGHTS(monthly(a=[0.5, 0.1], b=[-0.5, 0.0]), {"a": 3e6, "b": 1e6}, "never")
    assert (by_column(table)["weight"], by_column(table)["value"]) == ([0.75, 0.25], [3e6, 1e6])


def test_weights_to_try_replace_todays_and_may_not_borrow_unasked(sample):
    book = sample["funds"], sample["holdings"][:3]
    table = by_column(udfs.FOF_WHAT_IF(*book, {"sim young fund": 0.2, "Sim Long/Short": 0}))
    assert (table["fund"][-1], table["change"]) == ("Sim Young Fund", [-0.18, 0, 0.2])
    with pytest.raises(ValueError, match=r"add up to 118\.0%"):
        udfs.FOF_WHAT_IF(*book, {"Sim Young Fund": 0.9})
    assert udfs.FOF_WHAT_IF(*book, {"Sim Young Fund": 0.9, "Cash": -0.18})[-1][1] == 0.9
