"""What must hold for any book, on seeded ones with young, late and redeemed funds."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import udfs
from analytics.portfolio.holdings import outlooks
from tests.ragged_books import ragged_book
from tests.support import by_column, by_row, stats
from udfs.cache import CACHE

pytestmark = pytest.mark.slow

seeds = given(st.integers(0, 10_000))
few = settings(max_examples=6)
DRAWS = [["draws", 20_000]]


def series(table, column=1):
    return pd.Series({row[0]: np.nan if row[column] == "" else row[column] for row in table[1:]})


def risks(returns, holdings, factors):
    """Volatility and ES by each of the three models."""
    past = by_row(udfs.FOF_PAST_RISK(returns, holdings, factors=factors))["total"]
    models = (
        udfs.FOF_FORECAST(returns, holdings, factors=factors),
        udfs.FOF_RISK(returns, factors, holdings, DRAWS),
    )
    found = [stats(table)[label] for table in models for label in ("volatility", "es")]
    return [past["volatility contribution"], past["es contribution"], *found]


def figures(returns, holdings, factors):
    tables = (
        udfs.FOF_RETURNS(returns, holdings, factors=factors),
        udfs.FOF_PRO_FORMA(returns, holdings, factors=factors),
        udfs.FOF_STATUS(returns, holdings, factors=factors),
        udfs.FOF_ATTRIBUTION(returns, factors, holdings),
        udfs.FOF_FACTOR_RISK(returns, factors, holdings),
        [row[:5] for row in udfs.STRESS_REPLAY(returns, factors, holdings)],
        [row[:4] for row in udfs.STRESS_SHOCK(returns, factors, holdings)],
        [[row[2]] for row in udfs.FEE_LAYERS(returns, holdings, [["default", 0.02, 0.2]], factors=factors)],
    )
    return [
        *risks(returns, holdings, factors),
        *(c for t in tables for row in t for c in row if type(c) is float),
    ]


@seeds
def test_the_actual_return_is_that_of_the_money_followed_fund_by_fund(seed):
    book = ragged_book(seed)
    assert series(udfs.FOF_RETURNS(book.truth, book.statements)).tolist() == pytest.approx(
        book.earned, abs=1e-12
    )
    table = udfs.FOF_ESTIMATES(book.returns, book.statements, "dates")
    exact = series(table, 2) == 0
    assert series(table)[exact].tolist() == pytest.approx(book.earned[exact], abs=5e-4)
    assert 2 <= (~exact).sum() <= 3


@few
@seeds
def test_a_candidate_a_weight_of_zero_and_the_order_of_columns_change_nothing(seed):
    book = ragged_book(seed)
    expected = figures(book.returns, book.statements, book.factors)
    # The one has the very returns that a fund held lacks, and the other a longer record at both ends.
    days = pd.date_range("2005-01-31", "2020-06-30", freq="ME")
    longer = pd.Series(np.random.default_rng(seed).normal(0, 0.03, len(days)), days)
    more = pd.concat(
        [book.returns, book.truth["Fund 2"].rename("Twin"), longer.rename("Old")], axis=1, sort=True
    )
    header, *rows = book.statements
    for holdings in (
        book.statements,
        [*book.statements, [None, "Twin", 0], [days[-20], "Old", 0]],
        [header, [rows[0][0], "Old", 0], *rows[::-1]],
    ):
        assert figures(more[more.columns[::-1]], holdings, book.factors) == pytest.approx(
            expected, rel=1e-7, abs=1e-12
        )


@few
@given(st.integers(0, 10_000), st.sampled_from([12, 24, 48]), st.sampled_from(["Fund 5", "Fund 1", "Fund 3"]))
def test_a_young_share_class_barely_moves_the_risk(seed, months, fund):
    book = ragged_book(seed)
    weights = {name: weight * 0.7 + 0.28 * (name == fund) for name, weight in book.today.items()}
    fees = 0.0004 + np.random.default_rng(seed).normal(0, 0.0005, months)
    returns = book.returns.assign(B=book.returns[fund][-months:] - fees)
    split = weights | {fund: weights[fund] / 2, "B": weights[fund] / 2}
    assert risks(returns, split, book.factors) == pytest.approx(
        risks(returns, weights, book.factors), rel=0.04
    )


@few
@given(st.integers(0, 10_000), st.sampled_from([1, 3, 4, 10, 40]))
def test_a_small_holding_that_stops_reporting_barely_moves_the_risk(seed, months):
    book = ragged_book(seed)
    weights, stopped = book.today | {"Fund 6": 0.01}, book.returns.copy()
    stopped.iloc[-months:, 6] = np.nan
    assert risks(stopped, weights, book.factors) == pytest.approx(
        risks(book.returns, weights, book.factors), rel=0.05
    )


@seeds
def test_statements_and_the_equivalent_dated_weights_give_the_same_returns(seed):
    book = ragged_book(seed)
    dated = book.opening_weights.iloc[::3].rename_axis("date")
    expected = series(udfs.FOF_RETURNS(book.returns, book.statements))
    assert series(udfs.FOF_RETURNS(book.returns, dated, "never")).tolist() == pytest.approx(
        expected, abs=1e-12
    )
    monthly = book.opening_weights.rename_axis("date")
    assert series(udfs.FOF_RETURNS(book.truth, monthly)).tolist() == pytest.approx(book.earned, abs=1e-12)


@few
@given(st.integers(0, 10_000), st.integers(60, 118), st.sampled_from(["auto", "h-ewma-t", "f-ewma-n"]))
def test_later_data_changes_no_earlier_forecast(seed, months, model):
    book = ragged_book(seed)
    day, known = book.returns.index[months - 1], book.returns[:months]
    then = [book.statements[0], *(row for row in book.statements[1:] if row[0] <= day)]
    options = 0.975, model, 36, book.factors
    whole, earlier = (
        udfs.FOF_BACKTEST(*each, *options) for each in ((book.returns, book.statements), (known, then))
    )
    for column in (2, 3, 4, 5):
        assert series(earlier, column).tolist() == pytest.approx(series(whole, column)[:day], rel=1e-9)
    forecast = stats(udfs.FOF_FORECAST(known, then, *options))
    judged = by_row(whole)[book.returns.index[months]]
    assert (judged["var"], judged["es"]) == pytest.approx((forecast["var"], forecast["es"]), rel=1e-9)


@settings(max_examples=3)
@seeds
def test_nor_any_earlier_row_of_the_factor_models_history(seed):
    book = ragged_book(seed)
    whole, earlier = (
        by_column(udfs.FOF_RISK_HISTORY(returns, book.factors, book.statements, DRAWS))
        for returns in (book.returns, book.returns[:100])
    )
    for label in ("volatility", "var", "realised volatility"):
        assert earlier[label][:-1] == pytest.approx(whole[label][: len(earlier[label]) - 1], rel=1e-9)


@few
@given(st.integers(0, 10_000), st.sampled_from(["statements", "monthly", "quarterly", "never"]))
def test_the_short_cut_for_dates_without_estimates_changes_nothing(seed, kind):
    book = ragged_book(seed)
    holdings = book.statements if kind == "statements" else dict.fromkeys(book.returns, 0.1)
    arguments = (
        book.returns,
        holdings,
        0.95,
        "auto",
        12,
        None,
        "monthly" if kind == "statements" else kind,
        0.03,
    )
    quick = udfs.FOF_BACKTEST(*arguments)
    CACHE.clear()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outlooks, "_are_steady", lambda book, sets, rows, window: rows < 0)
        slow = udfs.FOF_BACKTEST(*arguments)
    CACHE.clear()
    for column in (1, 4):
        assert series(quick, column).tolist() == pytest.approx(series(slow, column), rel=1e-9, nan_ok=True)


@few
@seeds
def test_every_function_describes_the_same_book(seed):
    book = ragged_book(seed)
    given = {"returns": book.returns, "holdings": book.statements, "factors": book.factors}
    weights = by_column(udfs.FOF_WEIGHTS(**given))["weight"]
    for function in (udfs.FOF_PAST_RISK, udfs.FOF_FUND_RISK, udfs.FOF_EXPOSURES):
        assert by_column(function(**given))["weight"][:-1] == weights
    assert by_column(udfs.FOF_OPTIMIZE(**given))["current weight"] == weights
    pro_forma = udfs.FOF_PRO_FORMA(**given)
    history = np.array([row[1:] for row in udfs.FOF_HISTORY(**given, view="risk")[1:]])
    assert series(pro_forma).tolist() == pytest.approx(history @ weights)
    forecast = stats(udfs.FOF_FORECAST(**given))
    assert forecast["es"] == pytest.approx(stats(udfs.VAR_FORECAST(pro_forma))["es"])
    again = stats(udfs.FOF_FORECAST(**given | {"holdings": udfs.FOF_WEIGHTS(**given)}))
    assert (again["var"], again["var amount"]) == pytest.approx((forecast["var"], forecast["var amount"]))
    total = by_row(udfs.FOF_PAST_RISK(**given))["total"]["volatility contribution"]
    assert [total, stats(udfs.FOF_RISK(**given))["long-run volatility"]] == pytest.approx(
        [series(pro_forma).std()] * 2
    )
    actual = series(udfs.FOF_RETURNS(**given)).tolist()
    assert series(udfs.FOF_ATTRIBUTION(**given, view="dates"), -1).tolist() == pytest.approx(actual)
    assert series(
        udfs.FEE_LAYERS(
            book.returns, book.statements, [["default", 0.02, 0.2]], view="dates", factors=book.factors
        )
    ).tolist() == pytest.approx(actual)
