import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError, RiskError
from analytics.risk.methods import FITS
from tests.support import by_row, column, monthly, reference, shared_frame, stats

VALUES = np.random.default_rng(1).standard_t(5, 100) * 0.015 + 0.004
each_method = pytest.mark.parametrize("method", FITS)


def test_agreement_with_performanceanalytics():
    """The peer reports returns, not losses, and its volatility divides by n, not n - 1."""
    frame = shared_frame("edhec.csv")
    for name, levels in reference("var_es")["results"].items():
        returns = frame[name]
        mean, stretch = returns.mean(), np.sqrt(293 / 292)
        for text, peer in levels.items():
            level = float(text)
            assert udfs.RISK_VAR(returns, level) == pytest.approx(-peer["var_historical"], abs=1e-10)
            assert udfs.RISK_ES(returns, level) == pytest.approx(-peer["es_historical"], abs=1e-10)
            for function, method, key in (
                (udfs.RISK_VAR, "normal", "var_gaussian"),
                (udfs.RISK_ES, "normal", "es_gaussian"),
                (udfs.RISK_VAR, "cornish-fisher", "var_modified"),
            ):
                converted = (mean - peer[key]) * stretch - mean
                assert function(returns, level, method) == pytest.approx(converted, abs=1e-10), (name, key)


@pytest.mark.parametrize("level", [0.9, 0.95])
def test_historical_var_is_percentile_inc(level):
    assert udfs.RISK_VAR(column(VALUES), level) == pytest.approx(-np.quantile(VALUES, 1 - level), abs=1e-15)


@each_method
@settings(max_examples=8)
@given(seed=st.integers(0, 999), count=st.integers(24, 150), level=st.floats(0.5, 0.99))
def test_es_is_at_least_var_which_rises_with_the_level_and_scales_with_the_data(method, seed, count, level):
    values = np.random.default_rng(seed).standard_t(4, count) * 0.01 + 0.003
    var = udfs.RISK_VAR(column(values), level, method)
    assert udfs.RISK_ES(column(values), level, method) >= var
    assert udfs.RISK_VAR(column(values), level + 0.005, method) > var
    assert udfs.RISK_VAR(column(values / 100), level, method) == pytest.approx(var / 100, rel=1e-6)


@each_method
def test_a_smoothed_fund_risks_more_than_the_square_root_of_time_says(sample, method):
    values = np.array([row[1] for row in sample["fund"][1:]])
    centred = column(values - values.mean())
    year = udfs.RISK_VAR(centred, 0.95, method, 12)
    assert (
        udfs.RISK_ES(centred, 0.95, method, 12) > year > 1.1 * 12**0.5 * udfs.RISK_VAR(centred, 0.95, method)
    )


def test_a_gap_is_skipped_unless_order_matters():
    cells = monthly(fund=[*VALUES[:50], None, *VALUES[50:]])
    assert udfs.RISK_VAR(cells) == udfs.RISK_VAR(column(VALUES))
    for arguments in (("msm",), ("normal", 3)):
        with pytest.raises(InputError, match=r"2004-03.*PCA_BACKFILL"):
            udfs.RISK_VAR(cells, 0.95, *arguments)
    table = by_row(udfs.RISK_TABLE(cells, 0.95, 0))
    assert (table["msm"]["var"], table["historical"]["var"]) == ("#VALUE!", udfs.RISK_VAR(cells))


def test_no_loss_is_more_than_everything():
    assert udfs.RISK_ES(column([0.01] * 20 + [-1.0, 2.0]), 0.999, "normal") == 1


def test_the_table_holds_each_methods_figures_inside_their_intervals():
    table = by_row(udfs.RISK_TABLE(column(VALUES), 0.95, 30))
    assert list(table) == ["historical", "normal", "student", "cornish-fisher", "gh", "msm"]
    for method, row in table.items():
        assert row["var low"] < row["var"] == udfs.RISK_VAR(column(VALUES), 0.95, method) < row["var high"]
        assert row["es low"] < row["es"] == udfs.RISK_ES(column(VALUES), 0.95, method) < row["es high"]


def test_a_level_that_the_sample_cannot_support_is_flagged():
    table = by_row(udfs.RISK_TABLE(column(VALUES[:24]), 0.99, 0))
    assert "99% needs at least 100 and has 24" in table["historical"]["note"]
    assert "Extrapolated" in table["normal"]["note"]
    assert table["normal"]["var low"] == ""
    assert by_row(udfs.RISK_TABLE(column(VALUES), 0.99, 0))["historical"]["note"] == ""


def test_a_very_young_fund_keeps_the_methods_that_it_can_support():
    table = by_row(udfs.RISK_TABLE(column(VALUES[:10])))
    assert [row["var"] == "#N/A" for row in table.values()] == [False] * 4 + [True] * 2
    assert "No interval" in table["normal"]["note"]


def test_limits_get_a_quick_refusal():
    with pytest.raises(NumberError, match="at most 520"):
        udfs.RISK_VAR(column(VALUES), 0.95, "normal", 10_000)
    with pytest.raises(NumberError, match="4,000 at most"):
        udfs.RISK_TABLE(column(np.tile(VALUES, 25)), 0.95, 5000)


AWKWARD = {
    "constant": [0.01] * 30,
    "zeros": [0.0] * 30,
    "two": VALUES[:2],
    "wiped out": [*VALUES[:15], -1.0, *VALUES[15:29]],
    "tiny": VALUES[:30] * 1e-12,
    "nearly constant": 0.01 + VALUES[:30] * 1e-10,
    "alternating": [0.01, -0.01] * 15,
    "one move": [0.0] * 29 + [-0.1],
    "huge": [*VALUES[:29], 1e5],
}
ON_RETURNS = [
    *[(name,) for name in ("GH_ES", "GH_FIT", "GH_QQ", "LETTER_VALUES", "MSM_COMPARE", "MSM_REGIMES")],
    *[(name,) for name in ("PERF_STATS", "PEER_RANKS", "RETURN_FACTS", "DRAWDOWN_TABLE", "CALENDAR_RETURNS")],
    *[(name,) for name in ("WEALTH_CURVE", "CORRELATION_TABLE", "UNSMOOTH_RETURNS")],
    ("UNSMOOTH_RETURNS", "getmansky"),
    ("GH_FIT", "lower", 1, 1),
    ("RISK_TABLE", 0.999, 3),
    ("RISK_ES", 0.95, "student", 2),
]


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_series_get_finite_figures_or_a_reason(name):
    for function, *arguments in ON_RETURNS:
        try:
            result = udfs.REGISTRY[function](monthly(fund=AWKWARD[name]), *arguments)
        except RiskError as error:
            assert str(error).count(". ") >= 1, function
        else:
            cells = [cell for row in (result if isinstance(result, list) else [[result]]) for cell in row]
            assert not any("infinite" in getattr(cell, "reason", "") for cell in cells), function
            assert max(len(str(cell)) for cell in cells) < 200, function


def test_the_single_values_show_their_caveats_on_request():
    young, newborn = ([None] * (100 - count) + [*VALUES[:count]] for count in (24, 1))
    cells = monthly(old=VALUES, young=young, newborn=newborn)
    for function in (udfs.RISK_VAR, udfs.RISK_ES):
        values, notes = function(cells, 0.99, "", "", "", "show")
        assert [values] == function(cells, 0.99)
        assert notes[0] == ""
        assert "99% needs at least 100 and has 24" in notes[1]
        assert "at least 2 observations" in notes[2]
    assert "Extrapolated" in udfs.RISK_VAR(column(VALUES[:24]), 0.99, "normal", 3, "", "show")[1][0]


def test_a_level_that_the_paths_cannot_reach_is_refused():
    with pytest.raises(NumberError, match=r"too few to reach 99\.9999%"):
        udfs.RISK_ES(column(VALUES), 0.999999, "normal", 2)


def test_a_fit_that_is_refused_for_one_period_is_refused_for_two():
    stale = column([*[0.01] * 30, -0.02, 0.02, *[0.01] * 4])
    for horizon in (1, 2):
        with pytest.raises(NumberError, match="tied"):
            udfs.RISK_VAR(stale, 0.99, "gh", horizon)


def test_other_caveats_never_crowd_out_a_level_beyond_the_sample():
    table = by_row(udfs.RISK_TABLE(column([*VALUES[:35], -0.3]), 0.999, 0))
    assert "99.9% needs at least 1,000" in table.pop("historical")["note"]
    assert all("36 observations do not reach 99.9%" in row["note"] for row in table.values())
    assert all(word in table["cornish-fisher"]["note"] for word in ("repaired", "unreliable"))


@pytest.mark.parametrize(("count", "reach"), [(12, "91.667%"), (100, "99%")])
def test_the_g_and_h_fit_says_how_far_its_sample_reaches(count, reach):
    note = stats(udfs.GH_FIT(column(VALUES[:count])))["note"]
    assert f"Levels above {reach} are extrapolated from {count} observations." in note


@pytest.mark.parametrize(("level", "beyond"), [(0.95, False), (0.999, True)])
def test_forecasts_and_regime_models_flag_a_level_beyond_the_sample(level, beyond):
    returns = column(VALUES[:60])
    notes = [stats(udfs.VAR_FORECAST(returns, level, model))["note"] for model in ("auto", "gh", "normal")]
    notes += udfs.MSM_COMPARE(returns, level)[-1][2:]
    assert ["60 observations do not reach" in note for note in notes] == [beyond] * 6
