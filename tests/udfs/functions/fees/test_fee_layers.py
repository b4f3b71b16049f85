import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_column, by_row, monthly

HALVES = [["a", 0.5, "macro"], ["b", 0.5, "macro"]]
STANDARD = [["default", 0.02, 0.2]]


def amounts(*arguments):
    return {label: row["amount"] for label, row in by_row(udfs.FEE_LAYERS(*arguments)).items()}


def test_the_winner_is_paid_though_the_portfolio_made_nothing():
    found = amounts(monthly(2020, 12, a=[0.1], b=[-0.1]), HALVES, [["default", 0, 0.2]], 0, 0.1)
    assert found["gross gain"] == pytest.approx(0)
    assert (found["fund performance fees"], found["netting cost"]) == pytest.approx((1, 1))
    assert (found["fof performance fee"], found["net gain"]) == pytest.approx((0, -1))


def test_the_asset_fees_of_the_thesis_s_model_plan_average_as_published():
    shares = [5, 5, 20, 5, 10, 17, 8, 20, 10]
    fees = [1.13, 1.77, 1.92, 1.66, 1.86, 1.96, 2.24, 1.91, 2.01]
    names = list("abcdefghi")
    holdings = [[name, share / 100] for name, share in zip(names, shares, strict=True)]
    terms = [[name, fee / 100] for name, fee in zip(names, fees, strict=True)]
    found = by_row(udfs.FEE_LAYERS(monthly(**{name: [0.0] * 12 for name in names}), holdings, terms, 0, 0))
    assert found["fund management fees"]["per year"] == pytest.approx(0.018934)


def test_each_layer_alone_is_the_schedule(sample):
    fund, holdings = sample["fund"], [["Sim Distressed", 1]]
    expected = by_column(udfs.FEE_SCHEDULE(fund, 0.02, 0.2, 0.03))["net value"]
    first = udfs.FEE_LAYERS(fund, holdings, [["default", 0.02, 0.2, 0.03]], 0, 0, 0, "dates")
    second = udfs.FEE_LAYERS(fund, holdings, [["default", 0, 0]], 0.02, 0.2, 0.03, "dates")
    assert by_column(first)["net value"] == pytest.approx(expected)
    assert by_column(second)["net value"] == pytest.approx(expected)


def test_the_views_agree_with_each_other_and_with_fof_returns(sample):
    arguments = sample["funds"], sample["holdings"], STANDARD, 0.01, 0.1, 0
    found = amounts(*arguments, "summary", "yearly", 0.02)
    dates = by_column(udfs.FEE_LAYERS(*arguments, "dates", "yearly", 0.02))
    total = by_row(udfs.FEE_LAYERS(*arguments, "funds", "yearly", 0.02))["total"]
    portfolio = udfs.FOF_RETURNS(sample["funds"], sample["holdings"], "monthly", 0.02)
    assert dates["gross return"] == pytest.approx(by_column(portfolio)["portfolio"])
    assert 100 + found["net gain"] == pytest.approx(dates["net value"][-1])
    assert found["total fees"] == pytest.approx(sum(dates["fund fees"]) + sum(dates["fof fees"]))
    assert total["performance fee"] == pytest.approx(found["fund performance fees"])
    assert found["netting cost"] > 0


@pytest.mark.slow
@given(st.integers(0, 1000))
def test_funds_that_move_alike_have_no_netting_cost_and_others_have_some(seed):
    a, b = np.random.default_rng(seed).normal(0.005, 0.04, (2, 48))
    assert amounts(monthly(a=a, b=a), HALVES, STANDARD)["netting cost"] == pytest.approx(0, abs=1e-10)
    assert amounts(monthly(a=a, b=b), HALVES, STANDARD)["netting cost"] >= 0


def test_a_blank_term_comes_from_the_strategy_and_then_the_default():
    returns = monthly(a=[0.01] * 12, b=[0.02] * 12)
    header = ["Name", "Management fee", "Incentive fee", "Crystallise"]
    inherited = [header, ["default", 0.03, 0.1, "Monthly"], ["Macro", "1%", "", ""], ["A", "", 0.3, ""]]
    spelt_out = [header, ["a", 0.01, 0.3, "monthly"], ["b", 0.01, 0.1, "monthly"]]
    assert udfs.FEE_LAYERS(returns, HALVES, inherited) == udfs.FEE_LAYERS(returns, HALVES, spelt_out)


def test_the_table_ends_when_everything_is_lost():
    returns = monthly(a=[0.01, -1, 0.1], b=[0.01, -1, 0.1])
    assert by_column(udfs.FEE_LAYERS(returns, HALVES, STANDARD, view="dates"))["net value"][
        1:
    ] == pytest.approx([0])


@pytest.mark.parametrize(
    ("terms", "error", "words"),
    [
        ([["a", 0.02, 0.2]], InputError, "no row for 'b'"),
        ([*STANDARD, ["makro", 0.01, 0.2]], InputError, "nearest name is 'macro'"),
        ([["default", 2, 20]], NumberError, "management in row 1 of terms is 2"),
        ([*STANDARD, *STANDARD], InputError, "second time"),
        ([["default", 0.02, 0.2, 0, "often"]], InputError, "high-water, none"),
        ([["fund", "management"], ["default", None]], TooLittleData, "holds no fees"),
        ([["fund", "fee"], ["default", 0.02]], InputError, "none titled .management"),
    ],
)
def test_refusals(terms, error, words):
    with pytest.raises(error, match=words):
        udfs.FEE_LAYERS(monthly(a=[0.01, 0.02], b=[0.0, 0.01]), HALVES, terms)
