"""Contributions, strategies, limits, candidates, the watch list and the change in VaR."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError
from tests.ragged_books import ragged_book
from tests.support import by_column, by_row, monthly, shared_frame, shared_path, stats

RANDOM = np.random.default_rng(6)
MARKET, GOLD = RANDOM.normal(0.004, 0.04, (2, 80))
NOISE = RANDOM.normal(0.004, 0.008, (4, 80))
FUNDS = {"A": 0.5 * MARKET + NOISE[0], "B": 0.3 * GOLD + NOISE[1], "C": NOISE[2]}
FACTORS = monthly(market=MARKET, gold=GOLD)
HELD = [["A", 0.5, "Equity"], ["B", 0.3, "Macro"], ["C", 0.1, "Macro"]]


def book_file(name):
    frame = pd.read_csv(shared_path(f"inputs/book/{name}.csv"))
    return [list(frame), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]


@pytest.mark.slow
@settings(max_examples=10, deadline=None)
@given(st.integers(0, 999), st.sampled_from(["fund", "strategy"]))
def test_contributions_add_up_to_the_compounded_return(seed, by):
    book = ragged_book(seed)
    actual = udfs.FOF_RETURNS(book.returns, book.statements, None, 0.02, None, "all")
    returns = np.array([row[1] for row in actual[1:]])
    table = by_column(udfs.FOF_CONTRIBUTION(book.returns, book.statements, by, None, 0.02))
    for horizon, months in {
        "1m": 1,
        "3m": 3,
        "ytd": actual[-1][0].month,
        "1y": 12,
        "3y": 36,
        "all": 0,
    }.items():
        *parts, total = table[horizon]
        assert [sum(parts), total] == pytest.approx([(1 + returns[-months:]).prod() - 1] * 2, abs=1e-10)


def test_the_true_contributions_of_the_book():
    returns, holdings = book_file("returns_2011-08"), book_file("holdings")

    def until(day):
        return by_row(
            udfs.FOF_CONTRIBUTION(
                udfs.RISK_PERIOD(returns, None, day), udfs.RISK_PERIOD(holdings, None, day, "holdings")
            )
        )

    june = [until("2011-06-30")[name]["1m"] for name in ("Tern Macro", "Vireo Systematic", "total")]
    assert june == pytest.approx([-0.00572, -0.00576, -0.019016], abs=5e-6)
    assert [until(f"{year}-12-31")["total"]["ytd"] for year in (2008, 2010)] == pytest.approx(
        [-0.14312, 0.10623], abs=5e-6
    )


def test_the_books_breaches_in_august():
    table = udfs.FOF_LIMITS(*map(book_file, ("returns_2011-08", "holdings", "limits", "terms")))
    assert [name for name, row in by_row(table).items() if row["status"] == "breach"] == ["any fund", "Macro"]


@pytest.mark.parametrize("factors", [None, FACTORS])
def test_strategies_add_up_the_funds(factors):
    returns = monthly(**FUNDS)
    groups = by_row(udfs.FOF_GROUPS(returns, HELD, None, factors))
    funds = by_row(
        udfs.FOF_FUND_RISK(returns, factors, HELD) if factors else udfs.FOF_PAST_RISK(returns, HELD)
    )
    assert [row["weight"] for row in groups.values()] == pytest.approx([0.5, 0.4, 0.1, 1])
    assert groups["Macro"]["es contribution"] == pytest.approx(sum(funds[n]["es contribution"] for n in "BC"))
    assert (groups["total"]["share of volatility"], groups["total"]["funds"]) == pytest.approx((1, 3))


def test_each_kind_of_limit():
    returns = monthly(**FUNDS)
    limits = [
        ["any fund", 0.05, 0.5],
        ["macro", 0.45, None],
        ["C", None, 0.2],
        ["cash", 0, 0.3],
        ["market", -0.1, 0.2],
    ]
    limits += [[name, None, 0.5] for name in ("var", "volatility", "drawdown")] + [
        ["liquid in 2 months", 0.5, None]
    ]
    terms = [["fund", "dealing"], ["default", "yearly"], ["A", "monthly"]]
    table = by_column(udfs.FOF_LIMITS(returns, HELD, limits, terms, FACTORS))
    forecast, wealth = (
        stats(udfs.FOF_FORECAST(returns, HELD)),
        udfs.WEALTH_CURVE(udfs.FOF_RETURNS(returns, HELD)),
    )
    expected = [0.5, 0.4, 0.1, 0.1, forecast["var"], forecast["volatility"] * 12**0.5, wealth[-1][2], 0.6]
    assert table["actual"].pop(4) == pytest.approx(0.25, abs=0.05)
    assert table["actual"] == pytest.approx(expected)
    assert table["status"][:5] == ["near", "breach", "ok", "ok", "breach"]
    assert table["headroom"][:3] == pytest.approx([0, -0.05, 0.1])
    unknown = by_row(udfs.FOF_LIMITS(returns, HELD, limits[-1:]))["liquid in 2 months"]
    assert (unknown["status"], "liquidity terms" in unknown["note"]) == ("", True)
    with pytest.raises(InputError, match="nearest name is 'Macro'"):
        udfs.FOF_LIMITS(returns, HELD, [["Marco", 0, 0.2]])


def test_candidates_by_hand_and_on_a_common_footing():
    twin, hedge = FUNDS["A"] + NOISE[3] / 4, -FUNDS["A"]
    returns = monthly(**FUNDS, twin=twin, hedge=hedge, young=np.where(np.arange(80) < 50, np.nan, twin))
    table = by_row(udfs.FOF_CANDIDATES(returns, HELD, 0.1))
    today = np.dot([0.5, 0.3, 0.1], list(FUNDS.values()))
    tried = 0.9 * today + 0.1 * hedge
    found = [
        table["hedge"][title] for title in ("correlation", "volatility change", "es change", "return change")
    ]
    tails = [-np.sort(each)[:4].mean() for each in (tried, today)]
    changes = tried.std(ddof=1) - today.std(ddof=1), tails[0] - tails[1], tried.mean() - today.mean()
    assert found == pytest.approx([np.corrcoef(today, hedge)[0, 1], *changes])
    assert (table["twin"]["closest holding"], "duplicates" in table["twin"]["note"]) == ("A", True)
    assert table["young"]["volatility change"] == pytest.approx(table["twin"]["volatility change"], rel=0.25)
    assert "50 of its 80 returns are estimates" in table["young"]["note"]


@pytest.mark.parametrize(
    ("fund", "reason"),
    [
        (np.append(FUNDS["B"][:-1], np.nan), "late"),
        (np.append(FUNDS["B"][:-1], 0.15), "outside forecast"),
        (np.append(FUNDS["B"][:-1], FUNDS["B"][-1] - 0.035), "outside factors"),
        (np.append(FUNDS["B"][:-10], [-0.012] * 10), "deepest drawdown"),
        (np.append(FUNDS["B"][:-12], 0.6 * MARKET[-12:] + NOISE[1, -12:]), "style shift"),
    ],
)
def test_the_watch_list(fund, reason):
    assert "B" not in by_row(udfs.FOF_WATCH(monthly(**FUNDS), HELD, FACTORS))
    assert reason in by_row(udfs.FOF_WATCH(monthly(**{**FUNDS, "B": fund}), HELD, FACTORS))["B"]["reasons"]


def test_the_change_in_var_is_trades_only_where_there_were_some():
    returns, first = (
        monthly(**FUNDS),
        [["date", "fund", "value"], ["2006-03-31", "A", 50], ["2006-03-31", "C", 50]],
    )
    quiet, sold = (
        stats(udfs.FOF_CHANGE(returns, sets)) for sets in (first, [*first, ["2006-08-31", "C", 100]])
    )
    assert quiet["var before"] == sold["var before"] == stats(udfs.FOF_FORECAST(returns[:-1], first))["var"]
    assert (quiet["trades"], quiet["turnover"]) == pytest.approx((0, 0), abs=1e-12)
    assert (sold["new returns"], sold["trades"] < 0) == (pytest.approx(quiet["new returns"]), True)
    assert sold["var before"] + sold["new returns"] + sold["trades"] == pytest.approx(sold["var"])


def test_trailing_returns_of_months_quarters_and_days():
    fund = FUNDS["A"]
    found = stats(udfs.TRAILING_RETURNS(monthly(a=fund)))
    growth = [(1 + fund[-months:]).prod() for months in (1, 8, 12, 36, 80)]
    expected = [*growth[:3], growth[3] ** (1 / 3), growth[4] ** (12 / 80)]
    assert [1 + found[label] for label in ("1m", "ytd", "1y", "3y", "all")] == pytest.approx(expected)
    assert found["10y"] == ""
    quarters = stats(
        udfs.TRAILING_RETURNS(pd.Series(0.01, pd.date_range("2020-03-31", periods=6, freq="QE")))
    )
    assert (quarters["1m"], quarters["ytd"]) == ("", pytest.approx(1.01**2 - 1))
    days = stats(udfs.TRAILING_RETURNS(pd.Series(0.001, pd.bdate_range("2021-01-04", "2021-04-30"))))
    assert [days[label] for label in ("1m", "ytd", "6m")] == [
        pytest.approx(1.001**n - 1) for n in (22, 85)
    ] + [""]


def test_rolling_figures_are_those_of_pandas_and_of_perf_stats():
    funds = shared_frame("edhec.csv")
    fund, index = funds.iloc[:, 0], funds.iloc[:, 1]
    found = [row[1] for row in udfs.ROLLING_STATS(fund, "correlation", 24, None, index)[1:]]
    assert found == pytest.approx(fund.rolling(24).corr(index).dropna().tolist())
    for label, figure in list(stats(udfs.PERF_STATS(fund[-36:], 0.02, index)).items())[:-1]:
        assert udfs.ROLLING_STATS(fund[-38:], label, 36, 0.02, index)[-1][1] == pytest.approx(figure)
    with pytest.raises(InputError, match="against a benchmark"):
        udfs.ROLLING_STATS(fund, "beta")
