import subprocess
import sys

import numpy as np
import pytest
from scipy import stats as distributions

import udfs
from analytics.errors import NumberError, TooLittleData
from tests.support import ROOT, by_column, column, monthly, reference, shared_frame, stats

# Mandl's Table 1: a, b, g0, h0, g1.
PUBLISHED = {
    "Hedge Fund Index": (0.008, 0.015, 0.057, 0.275, 0),
    "Convertible Arbitrage": (0.010, 0.012, -0.401, 0.070, 0),
    "Fixed Income Arbitrage": (0.008, 0.006, -0.544, 0.278, 0),
    "Equity Market Neutral": (0.008, 0.008, 0.093, 0.031, 0),
    "Event Driven Distressed": (0.012, 0.013, 0.119, 0.185, -0.106),
    "Event Driven Risk Arbitrage": (0.006, 0.008, 0.311, 0.250, -0.098),
    "Emerging Markets": (0.012, 0.035, -0.143, 0.203, 0),
    "Global Macro": (0.011, 0.021, 0.014, 0.287, 0),
    "Long/Short Equity": (0.008, 0.019, 0.066, 0.296, 0),
}
NORMAL = column(distributions.norm.ppf((np.arange(1, 257) - 1 / 3) / (256 + 1 / 3), 0.01, 0.02))


@pytest.mark.parametrize(
    ("name", "losses"),
    [("Hedge Fund Index", [0.02617, 0.06078]), ("Event Driven Distressed", [0.01963, 0.07667])],
)
def test_the_published_parameters_give_the_published_losses(name, losses):
    assert udfs.GH_QUANTILE([[0.05, 0.01]], *PUBLISHED[name])[0] == pytest.approx(-np.array(losses), abs=5e-6)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_credit_suisse_fits_are_close_to_the_published_ones(name):
    returns, published = shared_frame("credit_suisse_1994_2005.csv")[name], PUBLISHED[name]
    degree = int(published[4] != 0)
    fit = stats(udfs.GH_FIT(returns, "full", degree))
    assert fit["a"] == pytest.approx(published[0], abs=0.000501)
    if name in ("Fixed Income Arbitrage", "Emerging Markets"):
        assert round(fit["g0"], 3) == published[2]
    for level, tolerance in ((0.95, 0.16), (0.99, 0.28)):
        expected = -udfs.GH_QUANTILE(1 - level, *published)
        assert udfs.GH_VAR(returns, level, "full", degree) == pytest.approx(expected, rel=tolerance)


def test_quantiles_and_probabilities_agree_with_tukeygh():
    peer = reference("g_and_h")
    fits = [fit for fit in [*peer["results"]["fits"].values(), *peer["results"]["fixed"]] if fit["h"] >= 0]
    assert len(fits) > 10
    for fit in fits:
        parameters = [fit[name] for name in "abgh"]
        assert udfs.GH_QUANTILE([peer["probs"]], *parameters)[0] == pytest.approx(fit["quantile"], abs=1e-10)
        for x, expected in zip(peer["x"], fit["cdf"], strict=True):
            assert expected is None or udfs.GH_CDF(x, *parameters) == pytest.approx(expected, abs=1e-10)


def test_the_figures_come_from_the_fit_that_is_shown(sample):
    fit = stats(udfs.GH_FIT(sample["fund"], "lower", 1))
    parameters = [fit[name] for name in ("a", "b", "g0", "h0", "g1", "h1")]
    loss = udfs.GH_VAR(sample["fund"], 0.975, "lower", 1)
    assert loss == pytest.approx(-udfs.GH_QUANTILE(0.025, *parameters))
    assert udfs.GH_ES(sample["fund"], 0.975, "lower", 1) > loss
    assert udfs.GH_ES(sample["fund"]) == udfs.RISK_ES(sample["fund"], 0.95, "gh")


def test_a_normal_sample_has_level_letter_values_and_lies_on_its_fit():
    letters = by_column(udfs.LETTER_VALUES(NORMAL))
    assert letters["tail probability"] == [2.0**-k for k in range(2, 9)]
    assert letters["midsummary"] == pytest.approx([0.01] * 7)
    assert letters["g"] == pytest.approx([0] * 7, abs=1e-9)
    for title in ("pseudosigma", "full spread", "lower spread", "upper spread"):
        assert letters[title] == pytest.approx([0.02] * 7, rel=0.015)
    points = by_column(udfs.GH_QQ(NORMAL))
    assert points["g-and-h"] == pytest.approx(points["sample"], abs=5e-4)
    assert points["normal"] == pytest.approx(points["sample"], abs=5e-4)


def test_the_tests_accept_a_good_fit_and_reject_two_humps():
    humps = np.random.default_rng(1).normal(np.tile([-0.02, 0.02], 150), 0.005)
    assert stats(udfs.GH_FIT(NORMAL))["anderson-darling p"] > 0.9
    assert stats(udfs.GH_FIT(column(humps)))["anderson-darling p"] < 0.001


def test_a_fit_that_turns_back_inside_the_sample_has_no_tests_and_no_points_there():
    returns = column([-0.04, *np.linspace(-0.02, 0.02, 400), 0.04])
    fit = stats(udfs.GH_FIT(returns, None, None, None, "keep"))
    assert 0 < fit["monotone from"] < fit["monotone to"] < 1
    assert (fit["jarque-bera p"], "beyond the monotone range" in fit["note"]) == ("", True)
    assert by_column(udfs.GH_QQ(returns, None, None, None, "keep"))["g-and-h"][0] == ""


def test_each_cell_of_a_range_stands_alone():
    assert udfs.GH_QUANTILE([[0.5, None], [1.5, 0.001]], 0.01, 0.02, 0, -0.2) == [
        [0.01, ""],
        ["#NUM!", "#NUM!"],
    ]
    assert udfs.GH_CDF([[0.01], [None], [0.5]], 0.01, 0.02, 0, -0.2) == [
        [pytest.approx(0.5)],
        [""],
        ["#NUM!"],
    ]


def test_returns_beyond_a_bounded_support_have_probability_0_or_1():
    assert (udfs.GH_CDF(-0.5, 0, 0.02, 0.5, 0), udfs.GH_CDF(0.5, 0, 0.02, -0.5, 0)) == (0, 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((0, 0, 0.02, 0, 0), "p is 0"),
        ((0.5, 0, 0, 0, 0), "b is 0"),
        ((0.001, 0, 0.02, 0, -0.2), "monotone only"),
    ],
)
def test_impossible_quantiles_are_refused(arguments, words):
    with pytest.raises(NumberError, match=words):
        udfs.GH_QUANTILE(*arguments)


def test_a_young_or_stale_fund_fails_alone():
    values = np.random.default_rng(1).normal(0.005, 0.02, 60)
    cells = monthly(old=values, young=[None] * 52 + [*values[:8]], stale=[0.004] * 56 + [*values[:4]])
    assert udfs.GH_VAR(cells) == [[udfs.GH_VAR(column(values)), "#N/A", "#NUM!"]]
    assert "56 of 60 are 0.004" in stats(udfs.GH_FIT(cells), 3)["note"]
    with pytest.raises(TooLittleData, match="at least 23"):
        udfs.GH_VAR(column(values[:20]), 0.95, "full", 1)


@pytest.mark.slow
def test_a_first_result_loads_nothing_heavier_than_numpy():
    script = (
        "import sys, udfs; udfs.GH_VAR([[i * i % 37 / 999 - 0.01] for i in range(60)]);"
        "print([m for m in ('scipy.special', 'scipy.linalg', 'pandas') if m in sys.modules])"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, check=True)
    assert run.stdout.strip() == "[]"
