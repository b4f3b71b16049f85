import math

import numpy as np
import pytest
from scipy import stats as distributions
from statsmodels.tsa.ar_model import AutoReg

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_column, by_row, column, monthly, reference, shared_frame, stats

NAMES = ("mu1", "mu2", "sigma1", "sigma2", "phi", "p12", "p21")
PERCENT = [1.5, -2, 1, 3, 0.5, 0.1, 0.4]
DECIMAL = [0.015, -0.02, 0.01, 0.03, 0.5, 0.1, 0.4]
METHODS = ("leverage", "lag2", "ml")


@pytest.mark.parametrize(
    "cells",
    [
        [PERCENT],
        column(PERCENT),
        [["mine"], *column(PERCENT), [""]],
        [list(NAMES), PERCENT],
        [[name.upper(), value] for name, value in zip(NAMES[::-1], PERCENT[::-1], strict=True)],
    ],
)
def test_the_moments_of_seven_numbers_in_any_layout(cells):
    # The last two differ from the paper's printed formulas, which give 0.2798 and -0.1584.
    expected = [0.8, 2.329521, -1.540636, 3.653901, 0.5, 0.25, 0.299603, -0.149992]
    assert list(stats(udfs.MSM_MOMENTS(cells)).values()) == pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize(
    ("position", "value", "words"),
    [
        (2, 0, "sigma1 is 0"),
        (4, 1, "phi is 1"),
        (5, 1.2, "p12 is 1.2"),
        (1, "low", "'low' in the mu2"),
        (6, None, "6 values"),
    ],
)
def test_impossible_parameters_are_refused(position, value, words):
    with pytest.raises(ValueError, match=words):
        udfs.MSM_MOMENTS([[*PERCENT[:position], value, *PERCENT[position + 1 :]]])


@pytest.mark.slow
def test_maximum_likelihood_reaches_the_best_known_optima():
    frame = shared_frame("edhec.csv")
    for name, peer in reference("markov")["results"].items():
        table = udfs.MSM_FIT(frame[name], "ml")
        fit, regimes = stats(table), by_column(udfs.MSM_REGIMES(frame[name], table))
        assert fit["log likelihood"] == pytest.approx(peer["loglik"] + 292 * math.log(100), abs=1e-4)
        plain = AutoReg(frame[name].to_numpy(), 1).fit().llf
        assert fit["note"] == "No better than one regime." * int(fit["log likelihood"] - plain < 5.5)
        assert fit["sigma2"] > fit["sigma1"] > 0.1 * frame[name].std()
        assert fit["turbulent now"] == pytest.approx(peer["last_filtered_prob_regime1"], abs=1e-4)
        assert regimes["filtered"][-1] == pytest.approx(fit["turbulent now"])
        assert np.mean(regimes["smoothed"][1:]) == pytest.approx(peer["mean_smoothed_prob_regime1"], abs=1e-4)


@pytest.mark.parametrize(("method", "ignored"), [("leverage", "autocorrelation 2"), ("lag2", "leverage")])
def test_the_objective_is_the_gap_between_the_models_moments_and_the_samples(sample, method, ignored):
    table = udfs.MSM_FIT(sample["fund"], method)
    model, facts = stats(udfs.MSM_MOMENTS(table)), stats(udfs.RETURN_FACTS(sample["fund"]))
    units = dict.fromkeys(("mean", "volatility"), facts["volatility"])
    gaps = [(model[row] - facts[row]) / units.get(row, 1) for row in model if row != ignored]
    assert stats(table)["objective"] == pytest.approx(np.square(gaps).sum(), abs=1e-12)
    assert stats(table)["objective"] < 0.02


@pytest.mark.parametrize("method", METHODS)
def test_a_fit_does_not_depend_on_the_units(sample, method):
    values = np.array([row[1] for row in sample["fund"][1:]])
    usual, small = (stats(udfs.MSM_FIT(column(values * factor), method)) for factor in (1, 0.01))
    expected = [usual[name] * factor for name, factor in zip(NAMES, [0.01] * 4 + [1] * 3, strict=True)]
    assert [small[name] for name in NAMES] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_one_crash_in_a_quiet_record_has_a_finite_likelihood_and_a_note(method):
    cells = column([*np.random.default_rng(1).normal(0, 0.001, 60), -0.3])
    table = udfs.MSM_FIT(cells, method)
    assert math.isfinite(stats(table)["log likelihood"])
    assert "At a bound: sigma1" in stats(table)["note"]
    assert np.round(by_column(udfs.MSM_REGIMES(cells, table))["filtered"][1:]).tolist() == [0] * 59 + [1]


def test_a_failed_fund_stays_in_its_own_column(sample):
    values = [row[1] for row in sample["fund"][1:41]]
    table = udfs.MSM_FIT(
        monthly(old=values, young=[None] * 28 + values[:12], gap=[*values[:9], None, *values[10:]])
    )
    assert by_row(table)["phi"] == {"old": stats(table)["phi"], "young": "#N/A", "gap": "#VALUE!"}
    assert "Only 40 observations" in stats(table)["note"]
    assert "2000-10" in stats(table, 3)["note"]
    assert [isinstance(cell, float) for cell in udfs.MSM_MOMENTS(table)[1][1:]] == [True, False, False]
    with pytest.raises(InputError, match="one series"):
        udfs.MSM_SIMULATE(table)


def test_short_and_flat_series_are_refused():
    with pytest.raises(TooLittleData, match="at least 24"):
        udfs.MSM_FIT(column([0.01, -0.01] * 6))
    with pytest.raises(NumberError, match="stale"):
        udfs.MSM_FIT(column([0.01, 0.01 + 1e-11] * 20))


def test_regimes_default_to_the_default_fit(sample):
    assert udfs.MSM_REGIMES(sample["fund"]) == udfs.MSM_REGIMES(sample["fund"], udfs.MSM_FIT(sample["fund"]))


def test_simulated_percentiles_of_one_normal_regime():
    fan = by_row(udfs.MSM_SIMULATE([[0, 0, 0.02, 0.02, 0, 0.5, 0.5]], 2, 200_000))
    assert fan[1]["return 5%"] == pytest.approx(distributions.norm.ppf(0.05, 0, 0.02), rel=0.01)
    assert fan[1]["drawdown 95%"] == pytest.approx(-fan[1]["return 5%"])
    assert fan[2]["return 95%"] == pytest.approx(distributions.norm.ppf(0.95, 0, 0.02 * 2**0.5), rel=0.02)


def test_a_simulation_compounds_and_follows_its_seed():
    steady = by_row(udfs.MSM_SIMULATE([[-0.1, -0.1, 1e-9, 1e-9, 0, 0.5, 0.5]], 2, 10))[2]
    assert (steady["return 50%"], steady["drawdown 50%"]) == pytest.approx((-0.19, 0.19))
    assert udfs.MSM_SIMULATE([DECIMAL], 3, 100, 7) != udfs.MSM_SIMULATE([DECIMAL], 3, 100, 8)


def test_a_simulation_refuses_percent_points_and_too_many_draws():
    with pytest.raises(InputError, match="percent points"):
        udfs.MSM_SIMULATE([PERCENT])
    with pytest.raises(NumberError, match="limit is 10,000,000"):
        udfs.MSM_SIMULATE([DECIMAL], 1000, 100_000)


def test_the_comparison_agrees_with_the_single_functions(sample):
    fund = sample["fund"]
    table, facts = by_row(udfs.MSM_COMPARE(fund, 0.95, 0.03)), stats(udfs.RETURN_FACTS(fund))
    assert table["es"]["sample"] == udfs.RISK_ES(fund)
    assert table["var"]["leverage"] == pytest.approx(udfs.RISK_VAR(fund, 0.95, "msm"), rel=0.02)
    assert table["sharpe"]["sample"] == udfs.SHARPE_RATIO(fund, 0.03, "period")
    assert table["sharpe"]["lag2"] == pytest.approx(table["sharpe"]["sample"], rel=0.02)
    assert table["omega"]["sample"] == pytest.approx(udfs.OMEGA_RATIO(fund, 1.03 ** (1 / 12) - 1))
    assert table["leverage to lag-2 ratio"]["sample"] == abs(facts["leverage"] / facts["autocorrelation 2"])
    assert all(
        0 < table[row][method] < 1 for row in ("chi-squared p", "tail chi-squared p") for method in METHODS
    )


@pytest.mark.parametrize(
    ("file", "name", "first", "best", "note"),
    [
        ("credit_suisse_1994_2005.csv", "Event Driven", 0, 414.2360, "At a bound: p21."),
        ("edhec.csv", "Relative Value", 150, 475.9563, "At a bound: p21."),
        ("managers.csv", "HAM1", 0, 305.9083, "rare and narrow"),
    ],
)
def test_maximum_likelihood_finds_a_regime_of_a_few_returns(file, name, first, best, note):
    """The heights are the best of 120 random starts."""
    fit = stats(udfs.MSM_FIT(shared_frame(file)[name][first:], "ml"))
    assert fit["log likelihood"] > best - 0.001
    assert note in fit["note"]
