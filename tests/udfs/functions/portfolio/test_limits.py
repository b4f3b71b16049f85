"""Limits that are 0, negative or ambiguous, borrowing, and lateness at any frequency."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError
from tests.support import by_row, stats

MONTHS = pd.date_range("2020-01-31", periods=48, freq="ME")
RETURNS = pd.DataFrame(
    np.random.default_rng(3).normal(0.004, 0.02, (48, 3)), MONTHS, ["Ash", "Beech", "Cedar"]
)
HOLDINGS = [
    ["fund", "weight", "strategy"],
    ["Ash", 0.5, "Credit"],
    ["Beech", 0.4, "Macro"],
    ["Cedar", 0.02, "Volatility"],
]


def limits(*rows, **more):
    return by_row(udfs.FOF_LIMITS(RETURNS, HOLDINGS, [["name", "lower", "upper"], *rows], **more))


def test_a_cap_of_zero_is_breached_beside_another_limit():
    found = limits(["Ash", None, 0], ["Macro", None, 0.3])
    assert [row["status"] for row in found.values()] == ["breach", "breach"]
    assert (found["Ash"]["headroom"], found["Ash"]["used"]) == (-0.5, "")


@given(
    st.sampled_from([None, 0, 0.02, 0.5]),
    st.sampled_from([0, 0.02, 0.5, 1]),
    st.sampled_from(["Ash", "Volatility (strategy)", "cash", "es"]),
)
def test_a_breach_is_a_figure_outside_its_limits(lower, upper, name):
    upper = max(lower or 0, upper)
    row = limits([name, lower, upper])[name]
    assert (row["status"] == "breach") == (not (lower or 0) - 1e-9 <= row["actual"] <= upper + 1e-9)


@pytest.mark.parametrize("name", ["var", "es", "drawdown"])
@pytest.mark.parametrize("sides", [(None, -0.02), (-0.02, None), (-0.02, 0)])
def test_a_negative_limit_on_a_loss_is_taken_as_that_loss(name, sides):
    negative, positive = limits([name, *sides])[name], limits([name, None, 0.02])[name]
    assert "taken as a loss" in negative.pop("note")
    assert negative.items() <= positive.items()


@pytest.mark.parametrize("name", ["volatility (portfolio)", "liquid in 3 months"])
def test_another_negative_measure_is_refused_for_what_it_is(name):
    with pytest.raises(NumberError, match="cannot be negative"):
        limits([name, None, -0.1])


def test_a_name_with_two_meanings_gets_a_row_for_each():
    found = limits(["volatility", None, 0.03], ["Ash", None, 0.6])
    yearly = stats(udfs.FOF_FORECAST(RETURNS, HOLDINGS))["volatility"] * 12**0.5
    assert {name: (row["actual"], row["status"]) for name, row in found.items()} == {
        "volatility": (0.02, "ok"),
        "Ash": (0.5, "ok"),
        "volatility (portfolio)": (yearly, "breach"),
    }
    assert "write volatility (strategy)" in found["volatility"]["note"]


def test_a_word_in_brackets_picks_one_meaning_for_the_limits_and_the_optimiser():
    factors = RETURNS[["Ash"]].set_axis(["credit"], axis=1)
    assert [row["unit"] for row in limits(["Credit", None, 0.6], factors=factors).values()] == [
        "share",
        "beta",
    ]
    assert [row["unit"] for row in limits(["Credit (factor)", None, 0.6], factors=factors).values()] == [
        "beta"
    ]
    # Only a beta can be negative.
    assert [row["unit"] for row in limits(["Credit", -0.6, 0.6], factors=factors).values()] == ["beta"]
    with pytest.raises(InputError, match="is not in"):
        limits(["Macro (fund)", None, 0.6])

    def cedar(name):
        table = udfs.FOF_OPTIMIZE(RETURNS, "min-variance", holdings=HOLDINGS, limits=[[name, 0, 0.03]])
        return by_row(table)["Cedar"]["weight"]

    assert cedar("Volatility (strategy)") == pytest.approx(0.03) and cedar("volatility (portfolio)") > 0.2


@pytest.mark.parametrize(("now", "turnover"), [((58.2, 58.2, -20), 0), ((48.2, 48.2, 0), 20 / 96.4)])
def test_the_change_in_var_is_split_for_a_portfolio_that_borrows_or_repays(now, turnover):
    returns = RETURNS.copy()
    returns.iloc[-1] = -0.03
    sets = {MONTHS[-2]: (60, 60, -20), MONTHS[-1]: now}
    rows = [
        [n, day, v * 1e6] for day in sets for n, v in zip(("Ash", "Beech", "Cash"), sets[day], strict=True)
    ]
    holdings = [["fund", "as of", "value"], *rows]
    change = stats(udfs.FOF_CHANGE(returns, holdings, model="historical"))
    assert change["turnover"] == pytest.approx(turnover, abs=1e-12)
    assert change["var"] == stats(udfs.FOF_FORECAST(returns, holdings, model="historical"))["var"]
    assert change["var before"] + change["new returns"] + change["trades"] == pytest.approx(change["var"])
    # The historical VaR scales with the money in funds.
    assert change["var"] / (change["var"] - change["trades"]) == pytest.approx(now[0] / 58.2)


@pytest.mark.parametrize(
    ("frequency", "late", "closed"),
    [("B", 4, 70), ("B", 60, 70), ("W-FRI", 13, 14), ("ME", 3, 4), ("QE", 1, 2)],
)
def test_a_fund_is_late_for_three_months_at_any_frequency(frequency, late, closed):
    days = pd.date_range("1980-01-01", periods=160, freq=frequency)
    whole = pd.DataFrame(np.random.default_rng(1).normal(0, [0.002, 0.01], (160, 2)), days, ["Calm", "Wild"])

    def behind(periods):
        returns = whole.copy()
        returns.iloc[-periods:, 1] = np.nan
        return by_row(udfs.FOF_WEIGHTS(returns, {"Calm": 0.6, "Wild": 0.4}))["Wild"]

    assert behind(late)["status"] == "late" and behind(late)["weight"] > 0.35
    assert (behind(closed)["status"], behind(closed)["weight"]) == ("closed", 0)


def test_a_factors_move_on_the_funds_holiday_counts_on_their_next_day():
    days = pd.bdate_range("2023-01-02", periods=200)
    prices = pd.Series(np.random.default_rng(2).normal(0, 0.01, 200), days).add(1).cumprod()
    fund = prices.drop(days[10::9]).pct_change().dropna().to_frame("Ash")
    table = udfs.FOF_EXPOSURES(
        fund, prices.pct_change().dropna().to_frame("x"), {"Ash": 1}, [["method", "stepwise"]]
    )
    assert [by_row(table)["Ash"][each] for each in ("x", "r squared")] == pytest.approx([1, 1])
