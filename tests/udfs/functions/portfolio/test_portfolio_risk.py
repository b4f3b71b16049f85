from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError, RiskError, TooLittleData
from analytics.portfolio import portfolio as portfolio_module
from analytics.portfolio.history import risk_history
from analytics.portfolio.model import fitted
from analytics.portfolio.model.factor_model import Universe
from analytics.portfolio.model.factor_sets import FundSettings
from tests.support import by_column, by_row, monthly, shared_frame, stats
from udfs.cache import CACHE
from workbooks.sample import sample_factors, sample_holdings, sample_returns

RANDOM = np.random.default_rng(3)
X, Y, Z, W = RANDOM.normal(0.004, 0.04, (4, 120))
NOISE = RANDOM.normal(0.002, 0.008, (3, 120))
FUNDS = {"A": 0.6 * X + NOISE[0], "B": 0.3 * X + 0.5 * Y + NOISE[1], "C": -0.4 * Z + NOISE[2]}
FACTORS = monthly(cash=0.003 + FUNDS["A"].cumsum() / 1000, x=X, y=Y, z=Z, w=W)
HOLDINGS = [["B", 0.3, "Equity"], ["A", 0.4, "Equity"], ["C", 0.2, "Macro"]]
MODEL = monthly(**FUNDS), FACTORS, HOLDINGS
STEPWISE = [["method", "stepwise"]]


def only(values, start=0, stop=120):
    return np.where((start <= np.arange(120)) & (np.arange(120) < stop), values, np.nan)


def changed(**funds):
    return monthly(**{**FUNDS, **funds}), FACTORS, HOLDINGS


def betas(table, fund):
    return [by_row(table)[fund][name] for name in ("cash", "x", "y", "z", "w")]


def test_screening_finds_each_funds_factors_and_never_cash():
    table = udfs.FOF_EXPOSURES(*MODEL, STEPWISE)
    assert [row[0] for row in table] == ["fund", "B", "A", "C", "portfolio"]
    truth = {"B": [0, 0.3, 0.5, 0, 0], "A": [0, 0.6, 0, 0, 0], "C": [0, 0, 0, -0.4, 0]}
    for fund, expected in truth.items():
        assert betas(table, fund) == pytest.approx(expected, abs=0.08)
        assert betas(table, fund)[0] == 0
    assert betas(table, "portfolio") == pytest.approx(
        np.dot([0.3, 0.4, 0.2], [betas(table, f) for f in "BAC"])
    )


def test_a_factor_taken_up_lately_is_found():
    late = FUNDS["A"] + 0.3 * W * (np.arange(120) >= 84)
    assert betas(udfs.FOF_EXPOSURES(*changed(A=late), STEPWISE), "A")[4] == pytest.approx(0.3, abs=0.08)


@pytest.mark.parametrize(("until", "kept"), [(70, False), (120, True)])
def test_a_factor_that_ends_early_holds_the_window_back_only_if_it_matters_there(until, kept):
    fund = monthly(A=FUNDS["A"] + 0.3 * W * (np.arange(120) < until))
    row = by_row(udfs.FOF_EXPOSURES(fund, monthly(x=X, w=only(W, 0, 112)), [["A", 1]], STEPWISE))["A"]
    assert (row["w"] != 0, "fitted up to 2009-04" in row["note"]) == (kept, kept)


def test_factors_and_windows_are_inherited_from_the_strategy():
    settings = [
        ["name", "value", "applies to"],
        ["window", 48, None],
        ["window", 60, "equity"],
        ["Window", 40, "A"],
        ["factor", "x", "Equity"],
        ["factor", "y", "B"],
        ["factor", "cash", "B"],
        ["decay", None, None],
        ["", "", ""],
    ]
    table = udfs.FOF_EXPOSURES(*MODEL, settings)
    assert by_column(table)["observations"][:3] == [60, 40, 48]
    alone = stats(udfs.FACTOR_BETAS(monthly(B=FUNDS["B"]), monthly(x=X, y=Y), 60))
    assert betas(table, "B") == pytest.approx([0, alone["x"], alone["y"], 0, 0])
    assert "Left out 'cash'" in by_row(table)["B"]["note"]


@pytest.mark.parametrize(
    ("fund", "words"),
    [(only(FUNDS["B"], 102), "Short record"), (FUNDS["B"] + 0.2 * (np.arange(120) == 110), "not normal")],
)
def test_a_short_or_unexplained_record_keeps_its_strategys_factors_alone(fund, words):
    row = by_row(udfs.FOF_EXPOSURES(*changed(B=fund), [["factor", "x", "Equity"], ["factor", "y", "B"]]))["B"]
    assert row["x"] != 0 == row["y"]
    assert words in row["note"]


@pytest.mark.parametrize("months", [0, 1, 4, 11])
def test_a_very_young_fund_borrows_from_its_strategy_and_leaves_the_others_alone(months):
    model = changed(B=only(FUNDS["B"], 120 - months))
    table, usual = udfs.FOF_EXPOSURES(*model, STEPWISE), udfs.FOF_EXPOSURES(*MODEL, STEPWISE)
    assert udfs.FOF_EXPOSURES(*model)[2:4] == udfs.FOF_EXPOSURES(*MODEL)[2:4]
    assert table[2:4] == usual[2:4]
    assert 0.2 < by_row(table)["B"]["x"] < 0.9
    assert by_row(table)["B"]["z"] == 0
    assert by_row(table)["B"]["observations"] == months
    assert (
        f"{36 - months} of 36 periods are estimated for 'B', 30.0% of the book"
        in stats(udfs.FOF_RISK(*model))["note"]
    )


def test_an_ended_funds_weight_is_spread_and_a_late_ones_is_kept():
    ended, late = (udfs.FOF_FUND_RISK(*changed(B=only(FUNDS["B"], 0, stop))) for stop in (60, 118))
    assert by_column(ended)["weight"] == pytest.approx([0, 0.6, 0.3, 0.9])
    assert "Ended 2004-12" in by_row(ended)["B"]["note"]
    assert by_column(late)["weight"] == pytest.approx([0.3, 0.4, 0.2, 0.9])
    assert "No returns after 2009-10" in by_row(late)["B"]["note"]


def test_later_factor_data_is_not_used_and_earlier_ends_are_noted():
    short = monthly(**{name: values[:100] for name, values in FUNDS.items()})
    assert udfs.FOF_RISK(short, FACTORS, HOLDINGS) == udfs.FOF_RISK(short, FACTORS[:101], HOLDINGS)
    assert "date from 2008-04" in stats(udfs.FOF_RISK(MODEL[0], FACTORS[:101], HOLDINGS))["note"]


@given(st.lists(st.floats(0.01, 0.33), min_size=3, max_size=3), st.sampled_from([0.5, 0.9, 0.999]))
def test_contributions_add_up(weights, level):
    model = *MODEL[:2], list(zip("ABC", weights, strict=True)), [["draws", 2000]]
    risk = stats(udfs.FOF_RISK(*model, level))
    funds, factors = by_column(udfs.FOF_FUND_RISK(*model, level)), by_column(udfs.FOF_FACTOR_RISK(*model))
    for parts, total in (
        (funds["volatility contribution"], risk["volatility"]),
        (factors["volatility contribution"], risk["volatility"]),
        (funds["es contribution"], risk["es"]),
        (funds["share of factor risk"], 1),
        ([share or 0 for share in factors["share of factor risk"]], 1),
    ):
        assert [sum(parts[:-1]), parts[-1]] == pytest.approx([total, total], abs=1e-12)
    assert risk["factor volatility"] == pytest.approx(risk["factor share"] ** 0.5 * risk["volatility"])


def test_marginal_figures_match_finite_differences():
    def bumped(step):
        return stats(udfs.FOF_RISK(*MODEL[:2], [["B", 0.3 + step, "Equity"], *HOLDINGS[1:]]))

    row = by_row(udfs.FOF_FUND_RISK(*MODEL))["B"]
    slopes = {name: (bumped(1e-4)[name] - bumped(-1e-4)[name]) / 2e-4 for name in ("volatility", "es")}
    assert row["marginal volatility"] == pytest.approx(slopes["volatility"], rel=1e-6)
    assert row["es contribution"] / 0.3 == pytest.approx(slopes["es"], rel=0.02)

    def exposed(step):
        model = changed(A=FUNDS["A"] + step / 0.4 * X)
        return stats(udfs.FOF_RISK(*model, [["factor", name] for name in "xyz"]))["volatility"]

    factors = by_row(udfs.FOF_FACTOR_RISK(*MODEL, [["factor", name] for name in "xyz"]))
    assert factors["x"]["marginal volatility"] == pytest.approx(
        (exposed(1e-4) - exposed(-1e-4)) / 2e-4, rel=1e-6
    )


def test_correlated_residuals_raise_the_risk_to_the_realised_one():
    model = changed(**{name: values + W / 2 for name, values in FUNDS.items()})
    settings = [["window", 120], ["decay", 1], *(["factor", name] for name in "xyz")]
    none, shrunk = (
        stats(udfs.FOF_RISK(*model, [*settings, ["residual correlation", w]])) for w in ("none", None)
    )
    assert shrunk["volatility"] == pytest.approx(shrunk["realised volatility"], rel=0.02)
    assert none["volatility"] < 0.85 * none["realised volatility"]


def test_formulas_share_one_fit_and_one_simulation(monkeypatch):
    calls = []
    for module, name in ((fitted, "fit_model"), (portfolio_module, "simulate")):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, real=real: calls.append(real) or real(*a))
    CACHE.clear()
    udfs.FOF_RISK(*MODEL)
    udfs.FOF_RISK(*MODEL, None, 0.99)
    for function in (udfs.FOF_FUND_RISK, udfs.FOF_DENSITY, udfs.FOF_EXPOSURES, udfs.STRESS_SHOCK):
        function(*MODEL, [["name", "value"], ["", ""]])
    assert len(calls) == 2


def test_densities_integrate_to_one_and_agree_with_the_var():
    table, risk = by_column(udfs.FOF_DENSITY(*MODEL)), stats(udfs.FOF_RISK(*MODEL))
    for name in ("implied", "historical", "normal"):
        assert sum(table[name]) * np.diff(table["return"])[0] == pytest.approx(1, abs=0.005)
    assert np.interp(-risk["var"], table["return"], table["implied cumulative"]) == pytest.approx(
        0.05, abs=0.002
    )


@pytest.mark.slow
def test_the_history_follows_correlations_that_turn_between_two_renewals():
    y = np.where(np.arange(120) < 61, -X, 2 * X) + Y / 4
    returns, factors = monthly(A=0.5 * X + 0.5 * y + NOISE[0] / 4), monthly(x=X, y=y, z=Z)
    history = udfs.FOF_RISK_HISTORY(returns, factors, {"A": 1})
    rows = {row[0]: dict(zip(history[0], row, strict=True)) for row in history[1:]}
    for months in range(60, 74):
        then = stats(udfs.FOF_RISK(returns[: months + 1], factors[: months + 1], {"A": 1}))
        assert rows[returns[months][0]]["var"] == pytest.approx(then["var"], rel=0.1)


def test_each_date_of_the_history_is_the_risk_as_it_was_known_then():
    history = by_row(udfs.FOF_RISK_HISTORY(*MODEL, None, 0.975))
    for months, day in ((60, datetime(2004, 12, 31)), (120, datetime(2009, 12, 31))):
        then = stats(udfs.FOF_RISK(MODEL[0][: months + 1], FACTORS[: months + 1], HOLDINGS, None, 0.975))
        for name, near in {"volatility": 1e-9, "realised volatility": 1e-9, "var": 0.05, "es": 0.05}.items():
            assert history[day][name] == pytest.approx(then[name], rel=near)
    assert history[datetime(2004, 12, 31)]["next return"] == udfs.FOF_RETURNS(MODEL[0], HOLDINGS)[61][1]


@pytest.mark.parametrize("lags", [0, 1])
def test_attribution_adds_up_to_the_return_under_changing_weights(lags):
    holdings = [
        ["date", "A", "B", "C"],
        [datetime(2001, 1, 1), 0.5, 0.2, 0.1],
        [datetime(2006, 1, 1), 0.1, 0.3, 0.6],
    ]
    model = changed(B=only(FUNDS["B"], 50))[0], FACTORS[:-3], holdings, [["lags", lags]]
    returns = np.array(by_column(udfs.FOF_RETURNS(model[0], holdings))["portfolio"])
    rows = [row[1:] for row in udfs.FOF_ATTRIBUTION(*model, "dates")[1:]]
    # The factors end three periods early, so those periods have a total and no parts.
    parts = np.array(rows[:-3])
    assert [row[-1] for row in rows] == pytest.approx(returns, abs=1e-14)
    assert parts[:, :-1].sum(axis=1) == pytest.approx(returns[:-3], abs=1e-14)
    assert parts[:, -2].std() < 0.4 * returns.std()
    summary = by_row(udfs.FOF_ATTRIBUTION(*model))
    assert summary["total"]["mean return"] == pytest.approx(returns.mean(), abs=1e-14)
    assert summary["total"]["cumulative return"] == pytest.approx((1 + returns).prod() - 1, abs=1e-12)
    # The simulated funds earn 0.2% a period in the place of interest.
    assert summary["alpha"]["mean return"] + summary["cash"]["mean return"] == pytest.approx(
        0.0018, abs=0.001
    )
    assert summary["cash"]["mean return"] > 0.001


def test_attribution_of_one_fund_has_its_timing():
    fund, factors = monthly(B=FUNDS["B"]), monthly(x=X, y=Y)
    table = by_column(udfs.FOF_ATTRIBUTION(fund, factors, [["B", 1]], STEPWISE, "dates"))
    assert table["timing"][36:] == pytest.approx(by_column(udfs.FACTOR_TIMING(fund, factors))["timing"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ([["windw", 24]], "nearest name is 'window'"),
        ([["window", 2]], "window in row 1 of settings is 2"),
        ([["window", 24], ["window", 30]], "second time"),
        ([["draws", 1e8]], "10,000,000"),
        ([["draws", 1000, "A"]], "whole portfolio"),
        ([["method", "lasso"]], "Use shrunk or stepwise"),
        ([["factor", "xx"]], "'xx' is not in factors"),
        ([["window", 24, "Equty"]], "nearest name is 'Equity'"),
        ([["residual correlation", "maybe"]], "shrunk, none, sample"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(RiskError, match=words):
        udfs.FOF_RISK(*MODEL, settings)


def test_the_history_from_plain_arrays_is_that_of_the_formula():
    settings = [FundSettings()] * 3
    universe = Universe(np.column_stack(list(FUNDS.values())), np.column_stack([X, Y, Z]), "xyz", settings)
    profiles = risk_history(universe, np.tile([0.4, 0.3, 0.2], (120, 1)), np.arange(35, 50), 3, 1)
    table = by_column(udfs.FOF_RISK_HISTORY(MODEL[0], monthly(x=X, y=Y, z=Z), HOLDINGS, STEPWISE))
    assert [each.volatility for each in profiles] == pytest.approx(table["volatility"][:15])


def test_a_portfolio_with_nothing_to_model_is_refused():
    with pytest.raises(TooLittleData, match="the most is 8"):
        udfs.FOF_RISK(MODEL[0][:9], FACTORS, HOLDINGS)
    with pytest.raises(NumberError, match="weight in holdings is 0"):
        udfs.FOF_RISK(*MODEL[:2], [["A", 0]])
    with pytest.raises(InputError, match="'D' is not in returns"):
        udfs.FOF_RISK(*MODEL[:2], [["D", 1]])


@pytest.mark.slow
@pytest.mark.parametrize(("name", "count"), [("edhec.csv", 13), ("edhec_gaps.csv", 13), ("managers.csv", 6)])
def test_real_funds_on_a_whole_factor_file_give_sound_figures(name, count):
    funds = shared_frame(name).iloc[:, :count]
    model = funds, shared_frame("factors_ragged.csv"), [[fund, 1 / count] for fund in funds]
    risk = stats(udfs.FOF_RISK(*model))
    assert risk["volatility"] == pytest.approx(risk["realised volatility"], rel=0.2)
    assert 0.6 < stats(udfs.FOF_RISK(*model, STEPWISE))["factor share"] < 0.95
    assert np.abs([row[1:28] for row in udfs.FOF_EXPOSURES(*model)[1:]]).max() < 1.2


@pytest.mark.parametrize(
    ("settings", "words"), [(0.99, "leave settings blank"), ([["Sim Equity"]], "not in the")]
)
def test_a_level_or_a_list_of_factors_in_the_place_of_the_settings_is_not_passed_over(settings, words):
    with pytest.raises(ValueError, match=words):
        udfs.FOF_RISK(sample_returns(), sample_factors(), sample_holdings(), settings)
