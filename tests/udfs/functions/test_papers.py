"""What a reader of the five papers asks for, against their published figures and independent working."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from benchmarks.backfill_data import synthetic_design
from tests.support import shared_frame
from tests.support import stats as figures


def frame(table):
    return pd.DataFrame(table[1:], columns=table[0])


@pytest.fixture(scope="module")
def panel():
    values, _ = synthetic_design(seed=2, rows=120, series=12, factors=3)
    months = pd.date_range("2010-01-31", periods=120, freq="ME")
    return pd.DataFrame(values + 5, months, [f"s{place}" for place in range(12)])


HOLE = [["series", "start", "end"], ["S1", date(2012, 3, 1), "2012-12"], ["s4", 5, 9]]


@pytest.mark.parametrize("groups", [{}, {"group_size": 4, "passes": 3}, {"min_correlation": 0.3}])
def test_a_hole_is_filled_as_pca_backfill_fills_it(panel, groups):
    gapped = panel.copy()
    gapped.loc["2012-03":"2012-12", "s1"] = gapped.iloc[4:9, 4] = np.nan
    found = frame(udfs.BACKFILL_TEST(panel, "changes", hole=HOLE, view="series", units="data", **groups))
    cells = frame(udfs.BACKFILL_TEST(panel, "changes", hole=HOLE, view="cells", **groups))
    for method in ("pca", "pcr", "regression", "em"):
        own = {} if method == "em" else groups
        filled = frame(udfs.PCA_BACKFILL(gapped, "changes", method, **own))
        for name, count in (("s1", 10), ("s4", 5)):
            hidden = gapped[name].isna().to_numpy()
            truth, guess = panel[name].to_numpy()[hidden], filled[name].to_numpy()[hidden]
            row = found[(found.series == name) & (found.method == method)].iloc[0]
            assert (row["cells"], row["max error"]) == (count, pytest.approx(abs(guess - truth).max()))
            assert row["relative mean error"] == pytest.approx(abs(guess - truth).mean() / truth.mean())
            assert list(cells[cells.series == name][method]) == pytest.approx(guess)


def test_the_runs_add_up_to_the_ranking_and_find_the_true_components(panel):
    methods = frame(udfs.BACKFILL_TEST(panel, "changes", runs=3)).set_index("method")
    runs = frame(udfs.BACKFILL_TEST(panel, "changes", runs=3, view="runs"))
    assert list(runs.run.unique()) == [1, 2, 3]
    assert runs.groupby("method").mse.mean()[methods.index].to_numpy() == pytest.approx(methods.rmse**2)
    assert (methods.components["pca"], methods.components["em"]) == (3, "")


@pytest.mark.parametrize(
    ("row", "error", "said"),
    [
        (["s99", 1, 2], InputError, "s99"),
        (["s1", 9, 5], InputError, "no value from the start to the end"),
        (["s1", "1999-01", "1999-06"], InputError, "runs from 2010-01"),
        (["s1", 2, 119], TooLittleData, "shorter hole"),
        (["s1", None, 4], InputError, "Give a series, a start"),
    ],
)
def test_a_hole_that_cannot_be_tested_is_refused(panel, row, error, said):
    with pytest.raises(error, match=said):
        udfs.BACKFILL_TEST(panel, "changes", hole=[row])


@pytest.mark.parametrize("model", ["h-ewma", "h-garch", "f-ma"])
def test_fixed_degrees_scaled_and_unscaled(sample, model):
    given = {"level": 0.99, "window": 200, "factors": sample["factors"]}
    normal = frame(udfs.VAR_ROLLING(sample["fund"], model=f"{model}-n", **given))
    for scaling, unit in (("scaled", np.sqrt(4 / 6)), ("unscaled", 1)):
        tails = {"model": f"{model}-t", "degrees": 6, "scaling": scaling}
        run = frame(udfs.VAR_ROLLING(sample["fund"], **given, **tails))
        law = stats.t(6, normal["mean"], unit * normal["volatility"])
        assert run["var"].to_numpy() == pytest.approx(-law.ppf(0.01))
        assert run["pit"].to_numpy() == pytest.approx(law.cdf(run["return"]))
        assert run["volatility"].to_numpy() == pytest.approx(law.std())
        last = udfs.VAR_FORECAST(sample["fund"][:-1], **given, **tails)
        assert figures(last)["var"] == pytest.approx(run["var"].iloc[-1], rel=1e-3)


def test_the_league_takes_the_same_tails_and_other_models_refuse_them(sample):
    tails = {"level": 0.9, "window": 190, "degrees": 6, "scaling": "unscaled"}
    league = frame(udfs.VAR_COMPARE(sample["fund"], **tails)).set_index("model")
    run = frame(udfs.VAR_ROLLING(sample["fund"], model="h-ewma-t", **tails))
    miss = run["return"] + run["var"]
    assert league["quantile loss"]["h-ewma-t"] == pytest.approx((miss * (0.1 - (miss < 0))).mean())
    with pytest.raises(InputError, match="end in -t, not auto"):
        udfs.VAR_ROLLING(sample["fund"], degrees=6)


def test_volatility_is_tested_against_the_benchmark(sample):
    tables = {
        name: frame(udfs.VOL_COMPARE(sample["fund"], 170, benchmark=name)).set_index("model")
        for name in ("h-ewma", "h-garch")
    }
    runs = [frame(udfs.VAR_ROLLING(sample["fund"], 0.95, f"{name}-n", 170)) for name in tables]
    realised = (runs[0]["return"] - runs[0]["return"].mean()) ** 2
    ewma, garch = ((realised - run["volatility"] ** 2).abs() for run in runs)
    # One step ahead, the corrected statistic is that of a paired t test.
    expected = stats.ttest_rel(garch, ewma)
    assert list(tables["h-ewma"].loc["h-garch", ["mae2 dm", "mae2 p"]]) == pytest.approx(list(expected))
    assert list(tables["h-garch"]["mae2 dm"]) == [pytest.approx(-expected.statistic), ""]
    with pytest.raises(InputError, match="needs factors"):
        udfs.VOL_COMPARE(sample["fund"], 170, benchmark="f-ma")


def test_exposures_and_the_distribution_through_time_follow_a_trade():
    random, months = np.random.default_rng(4), pd.date_range("2010-01-31", periods=96, freq="ME")
    factors = pd.DataFrame(random.normal(0, 0.04, (96, 2)), months, ["equity", "credit"])
    funds = pd.DataFrame(factors.to_numpy() * [1, 0.5] + random.normal(0, 0.004, (96, 2)), months, ["a", "b"])
    trades = [("a", 1.0, date(2010, 1, 1)), ("b", 1.0, date(2016, 1, 1))]
    book = funds, factors, [["fund", "weight", "date"], *map(list, trades)]
    betas = frame(udfs.FOF_EXPOSURE_HISTORY(*book)).set_index("date")
    assert np.abs(betas[:"2015-11"].to_numpy() - [1, 0]).max() < 0.12
    assert np.abs(betas["2016-01":].to_numpy() - [0, 0.5]).max() < 0.12
    assert list(betas.iloc[-1]) == udfs.FOF_EXPOSURES(*book)[-1][1:3]
    risk, spread = (frame(udfs.FOF_RISK_HISTORY(*book, view=view)) for view in ("risk", "distribution"))
    assert list(risk.date) == list(spread.date) == list(betas.index)
    assert -spread["return 5%"].to_numpy() == pytest.approx(risk["var"], rel=0.01)
    assert (np.diff(spread.iloc[:, 1:-1]) > 0).all()


# Tables 1 and 2 of Höcht and others, in percent, and the 5% VaR that their table 4 gives for the fit.
@pytest.mark.parametrize(
    ("moments", "var"),
    [
        ([1.326, 1.552, 1.164, 4.839, 0.464, 0.075, 0.521, 0.426], 1.00),
        ([0.923, 1.434, -0.955, 1.995, 0.106, -0.011, 0.014, -0.056], 1.79),
        ([0.783, 8.745, -0.551, 3.216, -0.041, 0.001, 0.284, -0.321], 12.9),
    ],
)
def test_a_fit_from_a_papers_moments(moments, var):
    fit = udfs.MSM_CALIBRATE([moments])
    assert list(figures(fit)) == list(figures(udfs.MSM_FIT(np.sin(np.arange(40) ** 2) / 50)))
    found = list(figures(udfs.MSM_MOMENTS(fit)).values())
    gaps = np.delete(np.subtract(found, moments) / [moments[1], moments[1], 1, 1, 1, 1, 1, 1], 5)
    assert figures(fit)["objective"] == pytest.approx(gaps @ gaps, abs=1e-9)
    assert gaps @ gaps < 0.07
    decimals = udfs.MSM_CALIBRATE([[moments[0] / 100, moments[1] / 100, *moments[2:]]])
    assert -100 * frame(udfs.MSM_SIMULATE(decimals, 1, 100_000))["return 5%"][0] == pytest.approx(
        var, rel=0.25
    )


@given(st.floats(-0.03, 0.01), st.floats(0.015, 0.04), st.floats(-0.2, 0.6), st.floats(0.05, 0.2))
def test_a_models_own_moments_are_matched(mu2, sigma2, phi, p12):
    moments = udfs.MSM_MOMENTS([[0.01, mu2, 0.01, sigma2, phi, p12, 0.4]])
    without_lag_2 = [row for row in moments if row[0] != "autocorrelation 2"]
    assert figures(udfs.MSM_CALIBRATE(without_lag_2))["objective"] < 1e-4


@pytest.mark.parametrize(
    ("place", "value", "said"), [(1, 0, "volatility"), (3, -2.5, "skewness squared"), (4, 15.2, "between -1")]
)
def test_impossible_moments_are_refused(place, value, said):
    moments = [0.01, 0.02, 0, 1, 0.1, 0, 0.1, 0]
    moments[place] = value
    with pytest.raises(NumberError, match=said):
        udfs.MSM_CALIBRATE([moments])


def test_clustering_and_leverage_are_tested(sample):
    facts = figures(udfs.RETURN_FACTS(sample["fund"]))
    returns = np.array([row[1] for row in sample["fund"][1:]])
    peer = acorr_ljungbox(returns**2, 1).iloc[0]
    assert [facts["clustering ljung-box"], facts["clustering p"]] == pytest.approx(list(peer))
    noise = frame(udfs.RETURN_FACTS(np.random.default_rng(1).normal(0, 0.02, (120, 200))))
    assert 0.01 < (noise.set_index("statistic").loc["leverage p"] < 0.05).mean() < 0.09
    assert noise.statistic.iloc[-1] == "leverage p"


@pytest.mark.parametrize(("measure", "function"), [("var", udfs.RISK_VAR), ("es", udfs.RISK_ES)])
def test_the_curve_is_each_methods_figure_at_each_level(sample, measure, function):
    curve = frame(udfs.RISK_CURVE(sample["fund"], measure)).set_index("level")
    assert (curve.index[0], curve.index[-1]) == (0.9, 0.999)
    assert (curve.note[0.99], curve.note[0.999][:6]) == ("", "Beyond")
    for method in curve.columns[:-1]:
        assert curve[method].is_monotonic_increasing
        assert curve[method][0.975] == pytest.approx(function(sample["fund"], 0.975, method))
    with pytest.raises(NumberError, match=r"try 0\.99"):
        udfs.RISK_CURVE(sample["fund"], levels=[[0.9, 99]])


def test_mandls_distressed_fit_has_his_p_values():
    returns = shared_frame("credit_suisse_1994_2005.csv")["Event Driven Distressed"]
    tests = figures(udfs.GH_TEST(returns, 0.012, 0.013, 0.119, 0.185, -0.106))
    assert [tests["jarque-bera p"], tests["anderson-darling p"]] == pytest.approx([0.34, 0.38], abs=0.04)


def test_given_parameters_are_tested_on_their_scores():
    scores = np.random.default_rng(3).standard_normal(300)
    returns = 0.01 + 0.01 * np.expm1(-0.4 * scores) / -0.4 * np.exp(0.1 * scores**2)
    right = figures(udfs.GH_TEST(returns, 0.01, 0.01, -0.4, 0.2))
    assert right["jarque-bera p"] == pytest.approx(stats.jarque_bera(scores).pvalue)
    assert right["score mean"] == pytest.approx(scores.mean())
    assert figures(udfs.GH_TEST(returns, 0.01, 0.01, 0, 0))["jarque-bera p"] < 1e-6
    with pytest.raises(NumberError):
        udfs.GH_TEST(returns, 0.01, 0.01, 0, -0.5)


PLAN = [
    ["payment", "from", "to", "rate", "amount", "share", "of", "when"],
    ["advice", "investor", "licensee", None, 8272, None, None, "once"],
    [None, "Licensee", "planner", None, None, "98%", "advice", None],
    ["product fee", "investor", "provider", 0.0189, None, None, None, None],
    ["trail", "provider", "licensee", 0.006, None, None, None, None],
    [None, "licensee", "planner", None, None, 0.98, "Trail", None],
    ["bonus", "provider", "licensee", 0.002, None, None, None, None],
]


def test_the_commissions_of_the_thesis():
    kept = frame(udfs.FEE_FLOWS(550_000, PLAN)).set_index("party")
    assert dict(kept["once"]) == pytest.approx(
        {"investor": -8272, "licensee": 0.02 * 8272, "planner": 0.98 * 8272, "provider": 0}
    )
    assert list(kept["share of assets"]) == pytest.approx([-0.0189, 0.00212, 0.00588, 0.0109])
    assert frame(udfs.FEE_FLOWS(550_000, PLAN, "payments"))["per year"][4] == pytest.approx(3234)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (["x", "a", "A", 0.01, None, None, None, None], "two parties"),
        (["x", "a", "b", 1.89, None, None, None, None], "Write 2%"),
        (["x", "a", "b", None, None, 0.5, None, None], "what it is of"),
        (["x", "a", "b", None, None, 0.5, "x", None], "payments above"),
        (["trail", "a", "b", 0.01, None, None, None, None], "second time"),
        (["x", "a", "b", 0.01, None, None, None, "monthly"], "once or yearly"),
    ],
)
def test_a_payment_that_is_not_clear_is_refused(row, said):
    with pytest.raises((InputError, NumberError), match=said):
        udfs.FEE_FLOWS(1000, [*PLAN, row])
