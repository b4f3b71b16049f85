import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.performance.ratios import adjust_sharpe
from tests.support import by_column, by_row, column, monthly, reference, shared_frame, stats

ROOT_12 = 12**0.5
FUND, MARKET = np.random.default_rng(1).normal(0.005, 0.02, (2, 48))


def peer_data(name):
    if name == "performance":
        factors = shared_frame("factors.csv")
        return shared_frame("edhec.csv"), factors["tbill"], factors["sp500"]
    managers = shared_frame("managers.csv")
    return managers.iloc[:, :6], managers["US 3m TR"], managers["SP500 TR"]


@pytest.mark.parametrize("name", ["performance", "performance_managers"])
def test_agreement_with_performanceanalytics(name):
    """Its Sharpe ratio is that of version 2.1.0. It gives Sortino and alpha per month, and adjusts the annual
    Sharpe ratio with monthly moments, so the adjusted ratio is rebuilt from its monthly figures."""
    funds, risk_free, benchmark = peer_data(name)
    table, plain, facts = (
        udfs.PERF_STATS(funds, risk_free, benchmark),
        udfs.PERF_STATS(funds),
        udfs.RETURN_FACTS(funds),
    )
    for fund, peer in reference(name)["results"].items():
        position = table[0].index(fund)
        expected = {
            "observations": peer["n"],
            "annual return": peer["return_annualized"],
            "annual volatility": peer["stdev_annualized"],
            "sharpe": peer["v2_1_0"]["sharpe_annualized_arithmetic_rf"],
            "sortino": peer["sortino_monthly"] * ROOT_12,
            "downside deviation": peer["downside_deviation_monthly"] * ROOT_12,
            "sharpe-omega": peer["omega"] - 1,
            "alpha": peer["capm_alpha_monthly"] * 12,
            "beta": peer["capm_beta"],
        }
        same = (
            "omega",
            "calmar",
            "max drawdown",
            "up capture",
            "down capture",
            "tracking error",
            "information ratio",
        )
        expected |= {row: peer[row.replace(" ", "_")] for row in same}
        assert {row: stats(table, position)[row] for row in expected} == pytest.approx(expected, abs=1e-10)
        sharpe, skew, kurtosis = peer["sharpe_monthly_rf0"], peer["skewness_moment"], peer["kurtosis_excess"]
        adjusted = sharpe * (1 + skew / 6 * sharpe - kurtosis / 24 * sharpe**2) * ROOT_12
        assert stats(plain, position)["adjusted sharpe"] == pytest.approx(adjusted, abs=1e-10)
        shape = [
            stats(facts, position)[f"{kind}{row}"]
            for kind in ("", "sample ")
            for row in ("skewness", "excess kurtosis")
        ]
        spreadsheet = [peer["v2_1_0"]["skewness_fisher"], peer["kurtosis_sample_excess"]]
        assert shape == pytest.approx([skew, kurtosis, *spreadsheet], abs=1e-10)


@pytest.mark.parametrize(
    ("moments", "adjusted"),
    [
        ((1.326, 1.552, 1.164, 4.839), 0.72),
        ((0.923, 1.434, -0.955, 1.995), 0.43),
        ((0.570, 1.400, 1.346, 5.070), 0.24),
    ],
)
def test_the_adjusted_sharpe_ratios_that_hoecht_and_others_publish(moments, adjusted):
    mean, volatility, *shape = moments
    assert round(adjust_sharpe((mean - 0.25) / volatility, *shape), 2) == adjusted


def test_annual_figures_compound_and_scale():
    assert stats(udfs.PERF_STATS(column([0.01] * 12)))["annual return"] == pytest.approx(0.126825, abs=5e-7)
    assert stats(udfs.PERF_STATS(column([0.01, -0.01] * 6)))["annual volatility"] == pytest.approx(
        0.03618, abs=5e-6
    )
    assert stats(udfs.PERF_STATS(column([0.01] * 12), None, None, 4))["annual return"] == pytest.approx(
        1.01**4 - 1
    )


def test_an_annual_risk_free_rate_is_compounded_down():
    expected = (FUND.mean() - 0.0048676) / FUND.std(ddof=1)
    assert udfs.SHARPE_RATIO(column(FUND), 0.06, "period") == pytest.approx(expected, abs=5e-6)


def test_the_sharpe_ratio_divides_by_the_spread_of_the_excess_returns():
    returns, rates = column([0.02, 0.02, 0.05]), column([0, 0.01, 0.02])
    assert udfs.SHARPE_RATIO(returns, rates, "period") == pytest.approx(2)
    assert udfs.SHARPE_RATIO(returns, rates) == pytest.approx(2 * ROOT_12)
    assert udfs.ADJUSTED_SHARPE(returns, rates, "period") == pytest.approx(2 * (1 + 1.5 / 24 * 4))


def test_the_downside_ratios_divide_by_all_periods():
    returns = column([-0.04, 0.02, 0.03, 0.03])
    assert udfs.SORTINO_RATIO(returns, 0, "period") == pytest.approx(0.5)
    assert udfs.SORTINO_RATIO(returns, 0, "annual", 4) == pytest.approx(1)
    assert (udfs.OMEGA_RATIO(returns), udfs.SHARPE_OMEGA(returns)) == pytest.approx((2, 1))
    assert udfs.OMEGA_RATIO(returns, 0.01) == pytest.approx(1)


def test_leading_blanks_are_not_returns():
    found = stats(udfs.PERF_STATS(column([None, None, 0.02, 0.04])))
    assert (found["observations"], found["annual return"]) == pytest.approx((2, (1.02 * 1.04) ** 6 - 1))
    assert "less than a year" in found["note"]


@given(st.floats(1e-6, 3))
def test_ratios_do_not_depend_on_the_scale(factor):
    for ratio in (udfs.SHARPE_RATIO, udfs.ADJUSTED_SHARPE, udfs.SORTINO_RATIO, udfs.OMEGA_RATIO):
        assert ratio(column(FUND * factor)) == pytest.approx(ratio(column(FUND)))


def test_a_ratio_with_nothing_to_divide_by_is_refused_alone_and_empty_in_a_table():
    rates = np.abs(MARKET) / 10
    with pytest.raises(NumberError, match="no volatility"):
        udfs.SHARPE_RATIO(column(rates + 0.001), column(rates))
    with pytest.raises(NumberError, match="unbounded"):
        udfs.SORTINO_RATIO(column(rates))
    found = stats(udfs.PERF_STATS(column([0.01] * 12)))
    assert [found[row] for row in ("sharpe", "omega", "calmar", "annual volatility")] == ["", "", "", 0]
    assert "unbounded" in found["note"]


def test_up_and_down_figures_of_a_fund_that_halves_the_falls():
    found = stats(udfs.PERF_STATS(column(np.where(MARKET > 0, MARKET, MARKET / 2)), 0, column(MARKET)))
    rows = ("up capture", "down capture", "up beta", "down beta")
    assert [found[row] for row in rows] == pytest.approx([1, 0.5, 1, 0.5])


def test_a_short_benchmark_shortens_only_the_figures_that_need_it():
    benchmark = monthly(2002, market=MARKET[24:])
    table = udfs.PERF_STATS(monthly(old=FUND, closed=[*FUND[:20], *[None] * 28]), 0, benchmark)
    assert stats(table)["sharpe"] == udfs.SHARPE_RATIO(column(FUND))
    assert stats(table)["beta"] == pytest.approx(np.polyfit(MARKET[24:], FUND[24:], 1)[0])
    assert "covers 24 of the 48" in stats(table)["note"]
    assert (stats(table, 2)["beta"], stats(table, 2)["observations"]) == ("#N/A", 20)


def test_undated_funds_of_different_ages_share_one_risk_free_range():
    funds = [[old, None if t < 30 else old] for t, old in enumerate(FUND.tolist())] + [["", ""]] * 3
    rates = np.abs(MARKET) / 10
    assert udfs.SHARPE_RATIO(funds, column(rates))[0][1] == udfs.SHARPE_RATIO(
        column(FUND[30:]), column(rates[30:])
    )


def test_a_risk_free_range_that_starts_late_fails_only_the_older_fund():
    rates = monthly(2002, cash=[0.001] * 24)
    assert udfs.SHARPE_RATIO(monthly(old=FUND, young=[None] * 24 + [*FUND[24:]]), rates)[0][0] == "#VALUE!"
    with pytest.raises(InputError, match="risk_free has no value for 2000-01"):
        udfs.SHARPE_RATIO(monthly(old=FUND), rates)


def test_a_gap_spoils_only_the_figures_that_depend_on_order():
    found = stats(udfs.PERF_STATS(monthly(fund=[*FUND[:5], None, *FUND[5:]])))
    assert found["sharpe"] == udfs.SHARPE_RATIO(column(FUND))
    assert found["max drawdown"] == found["calmar"] == "#VALUE!"
    assert "2000-06" in found["note"]


def test_peers_are_ranked_best_first_with_ties_and_failures():
    cells = monthly(
        fair=FUND, good=FUND + 0.005, twin=FUND, new=[None] * 47 + [0.01], cash=np.abs(FUND) / 100
    )
    table = by_column(udfs.PEER_RANKS(cells))
    assert table["return rank"] == [2, 1, 2, "", 4]
    assert table["volatility rank"] == [2, 2, 2, "", 1]
    assert table["omega rank"] == table["drawdown rank"] == table["overall rank"] == [3, 2, 3, "", 1]
    assert table["sharpe"][3] == "#N/A"


def test_peers_can_be_ranked_over_their_common_periods():
    cells = monthly(old=[-0.3, *FUND[1:] + 0.001], young=[None] * 12 + [*FUND[12:]])
    assert by_row(udfs.PEER_RANKS(cells))["old"]["return rank"] == 2
    common = by_row(udfs.PEER_RANKS(cells, 0, "common"))["old"]
    assert (common["return rank"], common["observations"]) == (1, 36)


def generalised_sharpe(returns):
    """The Sharpe ratio of the normal asset that exponential utility values alike (Hodges).

    The adjusted ratio approximates it.
    """
    scores = returns / returns.std(ddof=1)
    best = minimize_scalar(lambda stake: np.log(np.mean(np.exp(-stake * scores))), bounds=(-20, 20))
    return np.sign(returns.mean()) * np.sqrt(-2 * best.fun)


@pytest.mark.parametrize(
    "returns",
    [
        pytest.param([*[0.008] * 47, -0.015], id="steady, with one loss"),
        pytest.param([*[0.008] * 47, 0.05], id="steady, with one windfall"),
        pytest.param([*[-0.008] * 47, 0.015], id="steady losses"),
        pytest.param([0.009, 0.011] * 24, id="a huge ratio and thin tails"),
    ],
)
def test_an_adjusted_sharpe_ratio_outside_its_range_is_empty_with_a_note(returns):
    found = stats(udfs.PERF_STATS(column(returns)))
    assert (found["adjusted sharpe"], found["sharpe"]) == ("", udfs.SHARPE_RATIO(column(returns)))
    assert "No adjusted Sharpe ratio" in found["note"]
    assert "adjusted" not in udfs.PEER_RANKS(column(returns))[1][-1]
    with pytest.raises(NumberError, match="outside its range"):
        udfs.ADJUSTED_SHARPE(column(returns))
    with pytest.raises(TooLittleData, match="outside its range"):
        udfs.ROLLING_STATS(column(returns), "adjusted sharpe", 48)


def test_the_comparison_of_regime_models_explains_an_empty_adjusted_sharpe_ratio():
    table = by_row(udfs.MSM_COMPARE(column([*0.01 + FUND / 20, -0.02, 0.01])))
    assert table["adjusted sharpe"]["sample"] == ""
    for title, note in table["note"].items():
        assert ("No adjusted Sharpe ratio" in note) == (table["adjusted sharpe"][title] == "")


def test_an_adjusted_sharpe_ratio_that_is_given_rises_with_the_mean_and_is_near_the_exact_one():
    shape = np.append(FUND, -0.15)
    funds = {f"mean {mean:.3f}": shape - shape.mean() + mean for mean in np.arange(0.001, 0.05, 0.002)}
    found = by_row(udfs.PERF_STATS(monthly(**funds)))["adjusted sharpe"]
    given = {name: ratio / ROOT_12 for name, ratio in found.items() if ratio != ""}
    assert 5 < len(given) < len(funds)
    assert list(given.values()) == sorted(given.values())
    assert given == pytest.approx({name: generalised_sharpe(funds[name]) for name in given}, rel=0.3)
