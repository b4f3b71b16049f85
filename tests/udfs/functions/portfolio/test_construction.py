import itertools
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.construction.scenarios import build_scenarios
from analytics.errors import InputError, NumberError, RiskError
from tests.support import by_column, by_row, monthly, shared_frame
from udfs import FOF_FRONTIER, FOF_OPTIMIZE, FOF_RETURNS, LIQUIDITY_LADDER
from workbooks.sample import sample_returns

RANDOM = np.random.default_rng(8)
VALUES = (
    0.006 + RANDOM.standard_t(5, (100, 6)) * np.linspace(0.01, 0.03, 6) + RANDOM.normal(0, 0.01, (100, 1))
)
NAMES = list("ABCDEF")
RETURNS = monthly(**dict(zip(NAMES, VALUES.T, strict=True)))
HOLDINGS = [[name, 0.15, "Equity" if name in "ABC" else "Macro"] for name in NAMES]


def drawdown(returns):
    value = np.cumprod(1 + returns, axis=0)
    return (1 - value / np.maximum(np.maximum.accumulate(value, axis=0), 1)).max(axis=0)


LOSSES = {
    "min-es": lambda r: -np.sort(r, axis=0)[: len(r) // 20].mean(axis=0),
    "min-variance": lambda r: r.var(axis=0),
    "max-sharpe": lambda r: -r.mean(axis=0) / r.std(axis=0),
    "max-omega": lambda r: np.maximum(r, 0).sum(axis=0) / np.minimum(r, 0).sum(axis=0),
    "min-drawdown": drawdown,
}


def weights(*arguments, **options):
    return np.array(by_column(FOF_OPTIMIZE(*arguments, **options))["weight"])


def with_fund(values):
    return monthly(**dict(zip(NAMES, VALUES.T, strict=True)), G=values)


@pytest.mark.parametrize("objective", [*LOSSES, "risk-parity"])
def test_weights_keep_every_limit_and_no_feasible_portfolio_beats_them(objective):
    target = np.median(VALUES.mean(axis=0))
    limits = [["name", "min", "max"], ["equity", 0.2, 0.5], ["F", 0.1, None], ["", "", ""]]
    best = weights(RETURNS, objective, 0.02, 0.35, target, 0.95, HOLDINGS, limits)

    def feasible(w, slack=0.0):
        equity = w[:, :3].sum(axis=1)
        excess = [0.02 - w.min(axis=1), w.max(axis=1) - 0.35, 0.2 - equity, equity - 0.5, 0.1 - w[:, 5]]
        return np.max([*excess, target - w @ VALUES.mean(axis=0)], axis=0) <= slack

    assert feasible(best[None], 1e-9).all()
    assert best.sum() == pytest.approx(1, abs=1e-12)
    if objective in LOSSES:
        rivals = np.random.default_rng(1).dirichlet(np.ones(6), 40_000)
        rivals = rivals[feasible(rivals)]
        rivals = np.vstack([rivals, 0.99 * best + 0.01 * rivals])
        assert len(rivals) > 500
        assert LOSSES[objective](VALUES @ best) <= LOSSES[objective](VALUES @ rivals.T).min() + 1e-10


@pytest.mark.parametrize("objective", LOSSES)
def test_no_random_portfolio_of_real_funds_beats_the_optimum(objective):
    funds = shared_frame("edhec.csv")[-280:]
    rivals = np.random.default_rng(1).dirichlet(np.full(13, 0.3), 5000)
    best, others = (LOSSES[objective](funds.to_numpy() @ w) for w in (weights(funds, objective), rivals.T))
    assert best < others.min()


def test_unbounded_optima_equal_their_closed_forms():
    inverse = np.linalg.inv(np.cov(VALUES[:, :2].T))
    two = [row[:3] for row in RETURNS]
    rate = 1.012 ** (1 / 12) - 1
    for objective, direction in (
        ("min-variance", np.ones(2)),
        ("max-sharpe", VALUES[:, :2].mean(axis=0) - rate),
    ):
        expected = inverse @ direction / (inverse @ direction).sum()
        assert weights(two, objective, settings=[["risk free", 0.012]]) == pytest.approx(expected, abs=1e-7)


@pytest.mark.slow
@given(st.integers(0, 999), st.sampled_from([1e-6, 1.0]))
def test_risk_parity_gives_equal_contributions(seed, size):
    random = np.random.default_rng(seed)
    values = size * random.normal(0, 0.01, (60, 5)) @ random.normal(0, 1, (5, 5))
    found = weights(values, "risk-parity")
    parts = found * (np.cov(values.T) @ found)
    assert parts / parts.sum() == pytest.approx(0.2, abs=1e-7)


def test_under_a_cap_the_other_funds_still_contribute_equally():
    table = by_column(FOF_OPTIMIZE(RETURNS, "risk-parity", 0, [["A", 0.1], ["F", 0]]))
    assert (table["weight"][0], table["weight"][5]) == (0.1, 0)
    assert table["volatility contribution"][1:5] == pytest.approx(
        [table["volatility contribution"][1]] * 4, rel=1e-4
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"upper": 0.15}, "The caps add up to 90%"),
        ({"lower": 0.2}, "The floors add up to 120%"),
        ({"lower": [["B", 0.5]], "upper": 0.4}, "floor of 'B', 50%, is above its cap, 40%"),
        ({"upper": 0.2, "limits": [["Equity", 0.7, None]]}, "'Equity' must hold at least 70%.* 60%"),
        ({"lower": 0.1, "limits": [["Macro", None, 0.2]]}, "'Macro' may hold at most 20%.* 30%"),
        ({"upper": 0.2, "limits": [["Macro", 0, 0.3]]}, "90%: 'Macro' 30% and the other funds 60%"),
        ({"limits": [["Macro", 0.6, 1], ["Equity", 0.5, 1]]}, "110%: 'Macro' 60%, 'Equity' 50%"),
        ({"target_return": 0.08}, "per period, not per year"),
        ({"objective": "max-sharpe", "settings": [["risk free", 0.5]]}, "more than the risk-free"),
        ({"upper": 30}, "not 25"),
        ({"lower": -0.1}, "held short"),
        ({"upper": [0.5, 0.5, 0.5]}, "3 values for 6 funds"),
        ({"limits": [["Macr", 0, 0.5]]}, "nearest name is 'Macro'"),
    ],
)
def test_an_impossible_problem_names_its_limits(options, words):
    with pytest.raises(RiskError, match=words):
        FOF_OPTIMIZE(RETURNS, holdings=HOLDINGS, **options)


@pytest.mark.parametrize(
    "caps",
    [[0.1, *[None] * 5, ""], [[0.1, 1, 1, 1, 1, 1]], [["A", "B"], [0.1, 1]], [["fund", "cap"], ["a", "10%"]]],
)
def test_caps_may_be_laid_out_in_any_way(caps):
    assert weights(RETURNS, "min-variance", 0, caps)[0] == 0.1


def test_a_young_fund_does_not_cut_the_history_and_a_new_or_ended_one_is_not_bought():
    young = by_row(FOF_OPTIMIZE(with_fund([None] * 82 + [*VALUES[82:, 5] + VALUES[:18, 4]]), "min-variance"))
    assert "100 periods" in young["A"]["note"]
    assert "82 periods estimated" in young["G"]["note"]
    usual = weights(RETURNS, "min-variance")
    assert [young[name]["weight"] for name in NAMES] == pytest.approx(usual, abs=0.03)
    for calm in ([None] * 95 + [0.01] * 5, [0.01] * 50 + [None] * 50):
        assert weights(with_fund(calm), "min-variance") == pytest.approx([*usual, 0], abs=1e-6)
        with pytest.raises(NumberError, match=r"90%.*Too young or ended.*'G'"):
            FOF_OPTIMIZE(with_fund(calm), upper=0.15)


@pytest.mark.parametrize("objective", ["min-es", "min-drawdown"])
def test_one_funds_gap_costs_the_others_no_period(objective):
    table = FOF_OPTIMIZE(with_fund([*VALUES[:50, 0], None, *VALUES[51:, 1]]), objective)
    assert "100 periods" in table[1][-1]
    assert "1 period estimated" in table[-1][-1]


def test_with_more_funds_than_months_shrinkage_finds_no_riskless_portfolio():
    values = np.random.default_rng(2).normal(0.005, 0.02, (20, 60))
    auto, none = (
        by_column(FOF_OPTIMIZE(values, "min-variance", settings=[["shrinkage", s]])) for s in ("auto", 0)
    )
    assert "shrunk" in auto["note"][0]
    assert sum(none["volatility contribution"]) < 1e-4 < 0.001 < sum(auto["volatility contribution"])
    assert np.linalg.norm(auto["weight"]) < np.linalg.norm(none["weight"])


def test_the_result_serves_as_holdings_and_its_contributions_add_up():
    table = FOF_OPTIMIZE(RETURNS, holdings=HOLDINGS)
    returns, parts = np.array(by_column(FOF_RETURNS(RETURNS, table))["portfolio"]), by_column(table)
    assert sum(parts["mean contribution"]) == pytest.approx(returns.mean())
    assert sum(parts["volatility contribution"]) == pytest.approx(returns.std(ddof=1))


@pytest.mark.parametrize(("objective", "risk"), [("min-variance", "volatility"), ("min-es", "es")])
def test_the_frontier_rises_from_the_least_risk_to_the_highest_return(objective, risk):
    table = FOF_FRONTIER(RETURNS, objective, 0, 0.5, 6)
    assert table[1][5:] == pytest.approx(weights(RETURNS, objective, 0, 0.5))
    assert table[-1][1] == pytest.approx(np.sort(VALUES.mean(axis=0))[-2:].mean())
    assert (np.diff(by_column(table)[risk]) > 0).all()


def first_payment(*terms, as_of="2024-01-15", title="lock-up"):
    header = ["fund", "weight", "dealing", "notice", title, "invested", "payment"][: 2 + len(terms)]
    table = LIQUIDITY_LADDER([header, ["A", 1, *terms]], as_of)
    return next(f"{row[0]:%Y-%m-%d}" for row in table[1:] if row[1] > 0)


@pytest.mark.parametrize(
    ("terms", "paid"),
    [
        (("daily",), "2024-01-15"),
        (("weekly", 14), "2024-02-29"),
        (("monthly", 16), "2024-01-31"),
        (("monthly", 17), "2024-02-29"),
        (("Quarterly", 90), "2024-06-30"),
        (("semi-annual", "6 months"), "2024-12-31"),
        ((3, 0, 12), "2025-03-31"),
        (("quarterly", 30, "1 year", datetime(2023, 6, 30)), "2024-06-30"),
        (("monthly", 30, datetime(2024, 7, 1)), "2024-07-31"),
        (("monthly", 30, 45474.0), "2024-07-31"),
        (("monthly", 0, None, None, 45), "2024-03-31"),
    ],
)
def test_money_comes_on_the_first_dealing_day_after_notice_and_lock_up(terms, paid):
    assert first_payment(*terms) == paid


def test_a_gate_pays_in_instalments_and_cash_is_there_at_once():
    table = by_column(LIQUIDITY_LADDER([["A", 0.8, "quarterly", 0, 0, 0.3]], "2024-01-31", 12))
    assert table["cumulative"][::3] == pytest.approx([0.2, 0.44, 0.68, 0.92, 1])
    amounts = [["fund", "amount", "dealing"], ["A", 3e6, "yearly"], ["Cash", 1e6, None]]
    assert LIQUIDITY_LADDER(amounts, "2024-01-31")[1][1] == 0.25


def test_terms_that_cannot_be_read_are_refused():
    with pytest.raises(InputError, match="dealing frequency in row 2"):
        first_payment("sometimes")
    with pytest.raises(InputError, match="notice in row 2"):
        first_payment("monthly", -5)
    with pytest.raises(InputError, match="not understood"):
        first_payment("monthly", 30, 2, title="hard lock in years")
    with pytest.raises(NumberError, match="write 25%"):
        LIQUIDITY_LADDER([["A", 1, "monthly", 0, 0, 25]], "2024-01-31")


def test_a_weight_that_rests_on_a_short_record_says_so():
    notes = by_column(FOF_OPTIMIZE(sample_returns(), "min-variance", 0, 0.25))["note"]
    assert ["rests on" in note for note in notes] == [False] * 7 + [True]
    assert "30 returns" in notes[-1]


@pytest.mark.slow
def test_a_young_funds_estimated_volatility_is_near_that_of_its_hidden_history():
    indices, ratios = shared_frame("edhec.csv").to_numpy(), []
    for end, fund in itertools.product(range(130, len(indices), 12), range(indices.shape[1])):
        history = indices[:end].copy()
        history[:-30, fund] = np.nan
        estimated = build_scenarios(history, np.ones(indices.shape[1], dtype=bool), 0.0).returns
        ratios.append(estimated[:, fund].std() / indices[:end, fund].std())
    # The ideal is 1 throughout. These are the measured percentiles: 0.67 at the low end and 1.22 at the high.
    assert np.percentile(ratios, [10, 50, 90]) == pytest.approx([0.7, 0.95, 1.2], abs=0.05)
