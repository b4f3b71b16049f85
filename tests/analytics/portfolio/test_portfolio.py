"""The portfolio object: it never changes, shares what it can, and knows nothing of later dates."""

from dataclasses import FrozenInstanceError, replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, TooLittleData
from analytics.portfolio.holdings.stated import Trial
from analytics.remembering import remembered
from udfs.cache import Cache
from udfs.portfolio.declaring import PortfolioFunction, portfolio_from_cells

MONTHS = pd.date_range("2018-01-31", periods=60, freq="ME")
QUESTIONS = [
    each
    for name, each in sorted(udfs.REGISTRY.items())
    if isinstance(each, PortfolioFunction) and name != "FOF_COMPARE"
]
SETTINGS = [["draws", 1000]]


def inputs(seed=0):
    """Cedar is young, Beech has a gap, and Damson is first bought in 2022."""
    random = np.random.default_rng(seed)
    factors = pd.DataFrame(random.normal(0, 0.03, (60, 2)), MONTHS, ["x", "y"])
    values = factors.to_numpy() @ random.random((2, 4)) + random.normal(0, 0.01, (60, 4))
    values[:20, 2], values[45, 1] = np.nan, np.nan
    returns = pd.DataFrame(values, MONTHS, ["Ash", "Beech", "Cedar", "Damson"])
    rows = [
        [name, name[0], MONTHS[month], random.uniform(1e6, 3e6)]
        for month, count in ((0, 2), (24, 3), (36, 3), (50, 4))
        for name in returns.columns[:count]
    ]
    return returns, pd.DataFrame(rows, columns=["fund", "strategy", "as of", "value"]), factors


def opened(returns, holdings, factors):
    return portfolio_from_cells(returns, holdings=holdings, factors=factors, settings=SETTINGS)


def ask(question, portfolio):
    required = {"terms": [["fund", "dealing"], ["default", "quarterly"]]}
    return question.ask(portfolio, **(required if question.name == "FOF_LIQUIDITY" else {}))


def assert_same(table, other):
    assert len(table) == len(other)
    for row, expected in zip(table, other, strict=True):
        assert row == [pytest.approx(cell, abs=1e-10) if type(cell) is float else cell for cell in expected]


def test_every_fof_and_stress_function_is_a_question_to_a_portfolio():
    names = {name for name in udfs.REGISTRY if name.startswith(("FOF_", "STRESS_"))}
    assert names == {each.name for each in QUESTIONS} | {"FOF_COMPARE"}


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda each: each.name)
def test_as_of_a_date_it_is_the_portfolio_of_the_data_up_to_then(question):
    (returns, holdings, factors), day = inputs(), MONTHS[45]
    then = opened(returns[:day], holdings[holdings["as of"] <= day], factors[:day])
    assert_same(ask(question, opened(returns, holdings, factors).as_of(day.date())), ask(question, then))


@pytest.mark.slow
@given(st.integers(0, 1000), st.integers(26, 59))
def test_later_data_never_moves_an_earlier_forecast(seed, month):
    returns, holdings, factors = inputs(seed)
    other = returns.copy()
    other.iloc[month + 1 :] *= -1
    first, second = (opened(each, holdings, factors).as_of(MONTHS[month].date()) for each in (returns, other))
    assert first.forecast().var == second.forecast().var


def test_a_limit_may_name_a_strategy_that_was_bought_later():
    table = udfs.FOF_LIMITS.ask(opened(*inputs()).as_of(date(2021, 6, 30)), limits=[["D", 0, 0.1]])
    assert table[1][:2] == ["D", 0]


def test_a_date_needs_dated_returns_that_have_begun():
    returns, holdings, factors = inputs()
    with pytest.raises(TooLittleData, match="start in 2018-01"):
        opened(returns, holdings, factors).as_of(date(2018, 1, 15))
    with pytest.raises(InputError, match="no dates"):
        portfolio_from_cells(returns.to_numpy()).as_of(date(2020, 1, 31))


def test_other_weights_share_the_history_and_the_model_and_leave_the_portfolio_as_it_was():
    portfolio = opened(*inputs())
    before = portfolio.weights.copy()
    tried = portfolio.with_weights(Trial(("ash",), (0.1,))).with_weights(Trial(("Beech",), (0.05,)))
    assert tried.history is portfolio.history and tried.fitted is portfolio.fitted
    assert tried.weights.tolist() == [0.1, 0.05, *before[2:]]
    assert tried.risk.exposures == pytest.approx(tried.weights @ portfolio.fitted.model.betas)
    assert (portfolio.weights == before).all()
    with pytest.raises(FrozenInstanceError):
        portfolio.rebalance = "never"


@pytest.mark.slow
def test_no_question_changes_the_answer_to_another():
    used = opened(*inputs())
    answers = [ask(each, used) for each in [*QUESTIONS[::-1], *QUESTIONS]][len(QUESTIONS) :]
    assert answers == [ask(each, replace(used, market=replace(used.market))) for each in QUESTIONS]


def test_an_object_remembers_its_latest_results_by_the_content_of_the_arguments():
    class Adder:
        calls = 0

        @remembered(2)
        def total(self, values):
            self.calls += 1
            return values.sum()

    adder = Adder()
    totals = [adder.total(np.array(each)) for each in ([1, 2], [1, 2], [2, 2], [1, 2], [3, 2], [2, 2])]
    assert (totals, adder.calls, Adder().total(np.ones(2))) == ([3, 3, 4, 3, 5, 4], 4, 2)


def test_objects_that_have_grown_count_towards_the_caches_bound():
    cache = Cache(1_000_000)
    kept = [cache.growing(b"first", list)]
    kept[0].append(np.ones(100_000))
    cache.growing(b"second", list).append(np.ones(100_000))
    assert cache.growing(b"first", list) is kept[0] and cache.size > 800_000
    cache.growing(b"third", list)
    assert cache.growing(b"second", list) == []
