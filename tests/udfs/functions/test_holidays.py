"""Daily series on different calendars. pandas gives the returns of the prices on the shared days."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError
from tests.support import by_column, shared_path, stats

DAYS = pd.bdate_range("2023-01-02", periods=160)
MOVES = np.random.default_rng(3).normal(0.0003, 0.01, (160, 3))
PRICES = pd.DataFrame(100 * (1 + MOVES).cumprod(axis=0), DAYS, ["x", "y", "own"])
INDEX = PRICES["x"]
FUND = pd.Series(100 * (1 + MOVES @ [0.6, 0.4, 0.2]).cumprod(), DAYS, name="fund")
CASH = pd.Series(1.0001 ** (DAYS - DAYS[0]).days.to_numpy(), DAYS, name="cash")
FUND_OFF, MARKET_OFF = DAYS[[10, 31, 32, 60, 90, *range(116, 120)]], DAYS[[20, 33, 59, 90, *range(120, 125)]]


def returns(prices, *closed):
    return prices.drop([day for days in closed for day in days]).pct_change().iloc[1:]


def assert_same(table, expected):
    assert len(table) == len(expected)
    for row, other in zip(table, expected, strict=True):
        assert row == [pytest.approx(cell, abs=1e-9) if type(cell) is float else cell for cell in other]


def tracking(fund, index, *rest):
    found = stats(udfs.PERF_STATS(fund, *(rest or [0.02]), index))
    return [found["alpha"], found["beta"] - 1, found["tracking error"]]


@given(*[st.sets(st.sampled_from(list(DAYS[2:])), max_size=6)] * 2)
@example({DAYS[-1]}, {DAYS[-2]})
def test_one_price_series_on_two_calendars_tracks_itself(own, theirs):
    assert tracking(returns(INDEX, own), returns(INDEX, theirs)) == pytest.approx([0, 0, 0], abs=1e-12)


def test_the_shared_files_track_each_other():
    fund, index = (
        udfs.TO_RETURNS(pd.read_csv(shared_path(f"inputs/faults/holidays_{name}.csv"), index_col="date"))
        for name in ("fund", "benchmark")
    )
    assert tracking(fund, index) == pytest.approx([0, 0, 0], abs=1e-12)


@pytest.mark.parametrize(
    "function",
    [
        *(udfs.FACTOR_SCREEN, udfs.FACTOR_BETAS, udfs.FACTOR_ROLLING, udfs.FACTOR_TIMING, udfs.FACTOR_WINDOW),
        *(udfs.STYLE_WEIGHTS, udfs.STYLE_ROLLING, udfs.STYLE_DYNAMIC, udfs.SKILL_TEST),
        lambda fund, factors: udfs.PERF_STATS(fund, 0.03, factors["x"])[14:22],
        lambda fund, factors: udfs.ROLLING_STATS(fund, "alpha", 20, 0.03, factors["x"]),
    ],
)
def test_comparisons_are_those_of_the_prices_on_the_shared_days(function):
    factors = PRICES[["x", "y"]]
    expected = function(returns(FUND, FUND_OFF, MARKET_OFF), returns(factors, FUND_OFF, MARKET_OFF))
    assert_same(function(returns(FUND, FUND_OFF), returns(factors, MARKET_OFF)), expected)


def test_alpha_is_over_the_rate_of_the_shared_days():
    fund, index, cash = (returns(each, FUND_OFF, MARKET_OFF) for each in (FUND, INDEX, CASH))
    beta, alpha = np.polyfit(index - cash, fund - cash, 1)
    for rate in (returns(CASH), returns(CASH, FUND_OFF).to_numpy()):
        found = tracking(returns(FUND, FUND_OFF), returns(INDEX, MARKET_OFF), rate)
        assert found[:2] == pytest.approx([252 * alpha, beta - 1])


def test_correlations_in_falling_markets_are_of_the_shared_days():
    shared = returns(pd.concat([FUND, PRICES], axis=1), FUND_OFF, MARKET_OFF)
    table = udfs.CORRELATION_TABLE(
        returns(pd.concat([FUND, PRICES["y"]], axis=1), FUND_OFF), returns(INDEX, MARKET_OFF)
    )
    assert table[1][2] == pytest.approx(shared[shared["x"] < 0].corr().loc["fund", "y"])
    flags = stats(udfs.RED_FLAGS(returns(INDEX, FUND_OFF), returns(INDEX, MARKET_OFF)))
    assert flags["highest correlation"] == pytest.approx(1)


def test_a_fund_keeps_its_own_figures():
    fund = returns(FUND, FUND_OFF)
    assert udfs.PERF_STATS(fund, 0, returns(INDEX, MARKET_OFF))[:14] == udfs.PERF_STATS(fund)[:14]


def test_a_fund_of_every_day_is_compared_by_the_weekdays():
    days = pd.date_range(DAYS[0], DAYS[-1])
    fund = pd.Series(100 * np.random.default_rng(1).normal(1, 0.01, len(days)).cumprod(), days)
    expected = (returns(fund[DAYS]) - returns(INDEX)).std() * 252**0.5
    assert tracking(returns(fund), returns(INDEX))[2] == pytest.approx(expected)


def test_levels_and_rates_follow_the_funds_days():
    fund, index = returns(FUND, FUND_OFF), returns(INDEX, MARKET_OFF)
    level = INDEX.drop(MARKET_OFF).reindex(FUND.drop(FUND_OFF).index, method="ffill")
    growth = (level / level.iloc[0]).iloc[1:]
    assert by_column(udfs.WEALTH_CURVE(fund, index))["benchmark"] == pytest.approx(list(100 * growth))
    fees = udfs.FEE_SCHEDULE(fund, crystallize="never", benchmark=index)
    assert by_column(fees)["high-water mark"] == pytest.approx(list(100 * growth))
    converted = by_column(udfs.TO_CURRENCY(fund, INDEX.drop(MARKET_OFF)))["fund"]
    assert converted == pytest.approx(list(returns(FUND.drop(FUND_OFF) * level)))
    cash = returns(CASH.drop(MARKET_OFF).reindex(level.index, method="ffill"))
    assert by_column(udfs.CASH_RETURNS(fund, returns(CASH, MARKET_OFF)))["cash"] == pytest.approx(list(cash))
    sharpe = (fund - cash).mean() / (fund - cash).std() * 252**0.5
    assert udfs.SHARPE_RATIO(fund, returns(CASH, MARKET_OFF)) == pytest.approx(sharpe)


def test_a_forecast_has_the_factors_moves_on_the_funds_holidays():
    fund, factors = returns(FUND, FUND_OFF), PRICES[["x", "y"]]
    found, expected = (
        udfs.VAR_ROLLING(fund, 0.95, "f-ma-n", 140, returns(factors, off)) for off in ([], FUND_OFF)
    )
    assert_same(found, expected)


def test_a_blank_or_a_long_hole_is_no_holiday():
    whole = returns(INDEX)
    for broken in (whole.mask(whole.index.isin(FUND_OFF)), whole.drop(DAYS[40:47]), whole.drop(DAYS[40:80])):
        for pair in ((whole, broken), (broken, whole)):
            assert tracking(*pair) == pytest.approx([0, 0, 0], abs=1e-12)
        with pytest.raises(InputError, match="has no value"):
            udfs.FACTOR_ROLLING(whole, broken)
        with pytest.raises(InputError, match="risk_free has no value"):
            udfs.SHARPE_RATIO(whole, broken / 100)
    assert (
        "A blank day is a gap" in stats(udfs.PERF_STATS(whole.mask(whole.index == DAYS[9]), 0, whole))["note"]
    )


def test_a_return_is_not_carried_across_a_hole():
    fund, index = returns(INDEX).drop(DAYS[41:80]), returns(INDEX, DAYS[40:41])
    assert tracking(fund, index) == pytest.approx([0, 0, 0], abs=1e-12)
