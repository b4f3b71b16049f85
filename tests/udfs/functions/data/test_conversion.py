from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_column, column, monthly
from udfs import TO_RETURNS


def daily(start, end):
    days = pd.bdate_range(start, end)
    return pd.Series(np.random.default_rng(1).normal(0, 0.01, len(days)), days, name="a")


def values(table):
    return [np.nan if row[1] == "" else row[1] for row in table[1:]]


def test_prices_below_one_are_prices():
    assert TO_RETURNS(column([0.80, 0.84])) == [[pytest.approx(0.05)]]


def test_percent_points_keep_their_layout():
    assert TO_RETURNS([["a", 1.5, -2.0], ["b", 3.0, None]], "percent") == [
        ["a", 0.015, -0.02],
        ["b", 0.03, ""],
    ]


def test_a_missing_price_never_puts_two_months_in_one():
    result = by_column(TO_RETURNS(monthly(a=[100, 110, None, 121, 242], b=[None, None, 1, 2, 3])))
    assert result["a"] == [pytest.approx(0.1), "", "", 1.0]
    assert result["b"] == ["", "", 1.0, 0.5]


def test_daily_prices_span_a_holiday_but_not_a_month():
    prices = 100 * (1 + daily("2020-01-01", "2020-04-30")).cumprod()
    prices["2020-01-20"] = prices["2020-03-01":"2020-03-31"] = np.nan
    result = dict(TO_RETURNS(prices)[1:])
    assert result[datetime(2020, 1, 21)] == pytest.approx(prices["2020-01-21"] / prices["2020-01-17"] - 1)
    assert result[datetime(2020, 4, 1)] == ""


@pytest.mark.parametrize(
    ("frequency", "rule"), [("weekly", "W-FRI"), ("monthly", "ME"), ("quarterly", "QE"), ("yearly", "YE")]
)
def test_compounding_agrees_with_pandas(frequency, rule):
    returns = daily("2018-01-01", "2021-12-31")
    expected = (1 + returns).resample(rule).prod() - 1
    table = TO_RETURNS(returns, "returns", frequency)
    assert [row[0] for row in table[1:]] == list(expected.index)
    assert values(table) == pytest.approx(list(expected))
    assert values(TO_RETURNS((1 + returns).cumprod(), "prices", frequency)) == pytest.approx(
        list(expected[1:])
    )


def test_weekly_prices_give_the_change_between_the_last_fridays():
    prices = (1 + daily("2020-01-01", "2020-06-12")).cumprod().resample("W-FRI").last()
    expected = prices.resample("ME").last().pct_change()[1:-1]
    assert values(TO_RETURNS(prices, "prices", "monthly")) == pytest.approx(list(expected))


@pytest.mark.parametrize("kind", ["prices", "returns"])
def test_partial_periods_have_no_return(kind):
    returns = daily("2020-01-15", "2020-04-20")
    table = TO_RETURNS(returns if kind == "returns" else (1 + returns).cumprod(), kind, "monthly")
    assert [row[0].month for row in table[1:]] == [2, 3]


def test_a_month_that_ends_on_a_holiday_is_whole():
    assert TO_RETURNS(daily("2024-01-02", "2024-03-28"), "returns", "monthly")[-1][0] == datetime(2024, 3, 31)


def test_the_price_of_a_month_under_way_is_left_out():
    cells = [*monthly(a=[100, 101, 102, 103]), [datetime(2000, 5, 9), 104.0]]
    assert TO_RETURNS(cells)[-1][0] == datetime(2000, 4, 30)


def test_a_missing_return_is_not_zero():
    table = TO_RETURNS(monthly(a=[0.01] * 4 + [None] + [0.01] * 4), "returns", "quarterly")
    assert values(table) == pytest.approx([1.01**3 - 1, np.nan, 1.01**3 - 1], nan_ok=True)


def test_a_fund_that_went_from_quarterly_to_monthly_reports():
    table = TO_RETURNS(monthly(a=[None, None, 0.03] * 4 + [0.01] * 12), "returns", "quarterly")
    assert values(table) == pytest.approx([0.03] * 4 + [1.01**3 - 1] * 4)


def test_prices_at_uneven_steps_can_be_made_monthly():
    cells = [*monthly(a=[100, 110, 121, 133.1]), [datetime(2000, 3, 15), 50.0]]
    assert values(TO_RETURNS(cells, "prices", "monthly")) == pytest.approx([0.1] * 3)


@given(st.lists(st.floats(-0.9, 2), min_size=1, max_size=30), st.floats(1e-6, 1e9))
def test_returns_come_back_from_their_prices_at_any_scale(returns, start):
    prices = start * np.cumprod([1, *(1 + r for r in returns)])
    assert values(TO_RETURNS(monthly(a=prices))) == pytest.approx(returns, abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((monthly(a=[100, 0, 90]),), NumberError, "'a' in data is 0 in 2000-02"),
        ((monthly(a=[1, -120]), "percent"), NumberError, "beyond -100%"),
        ((monthly(a=[100]),), TooLittleData, "two periods"),
        ((monthly(a=[0.01, 0.02]), "returns", "yearly"), TooLittleData, "whole period"),
        ((monthly(a=[100, 101]), "prices", "daily"), InputError, "lower frequency"),
        ((column([100, 101]), "prices", "monthly"), InputError, "no dates"),
    ],
)
def test_refusals(arguments, error, words):
    with pytest.raises(error, match=words):
        TO_RETURNS(*arguments)
