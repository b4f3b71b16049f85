"""The accuracy of the methods, on data whose truth is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.backfill.contest import METHODS
from analytics.backfill.fill import Recipe, backfill
from analytics.backfill.levels import join_levels
from benchmarks.backfill_data import best_possible, hide, iterative_imputer, synthetic_design
from tests.support import shared_frame


def squared_error(filled, truth, gapped):
    return np.mean((filled - truth)[np.isnan(gapped)] ** 2)


def error_of(recipe, truth, gapped, kind="changes"):
    return squared_error(backfill(gapped, kind, recipe), truth, gapped)


@pytest.mark.slow
def test_on_the_paper_s_design_auto_is_near_the_best_possible_and_the_order_is_the_paper_s():
    errors = []
    for seed in range(5):
        truth, covariance = synthetic_design(seed)
        gapped = hide(truth, 0.04, seed)
        best = squared_error(best_possible(gapped, covariance), truth, gapped)
        errors.append([best, *(error_of(Recipe(method), truth, gapped) for method in METHODS)])
    best, auto, pca, em, pcr, regression = np.mean(errors, axis=0)
    assert auto < 1.03 * best
    assert em < 1.05 * best
    assert pca < pcr < regression


@pytest.mark.slow
@pytest.mark.parametrize("name", ["edhec.csv", "us_treasury_curve.csv"])
def test_auto_beats_iterative_imputer_on_real_data(name):
    values = shared_frame(name).to_numpy()
    truth = values if name == "edhec.csv" else np.diff(values, axis=0)
    truth = truth / truth.std(axis=0)
    gapped = hide(truth, 0.05, 1)
    assert error_of(Recipe(), truth, gapped) < squared_error(iterative_imputer(gapped), truth, gapped)


@pytest.mark.slow
@pytest.mark.parametrize("start", [650, 2500, 4200])
def test_a_long_hole_in_the_curve_is_filled_better_than_by_a_line(start):
    curve = shared_frame("us_treasury_curve.csv")
    gapped = curve.copy()
    gapped.iloc[start : start + 50, [3, 5, 7]] = np.nan
    truth, values = curve.to_numpy(), gapped.to_numpy()
    line = squared_error(gapped.interpolate().to_numpy(), truth, values)
    assert error_of(Recipe(), truth, values, "levels") < line / 2


def test_auto_follows_an_exposure_that_changes():
    random = np.random.default_rng(1)
    truth = random.standard_normal((300, 3))
    truth[:, 0] = np.linspace(-1, 1, 300) * truth[:, 1] + 0.2 * truth[:, 0]
    gapped = truth.copy()
    gapped[3::7, 0] = np.nan
    assert error_of(Recipe(), truth, gapped) < 0.7 * error_of(Recipe("em"), truth, gapped)


@pytest.mark.parametrize("series", [12, 90], ids=["few series", "a database"])
def test_a_young_fund_is_extended_from_its_peers_and_spoils_no_other(series):
    truth, _ = synthetic_design(4, rows=200, series=series, factors=2, noise=0.4)
    gapped = hide(truth, 0.05, 4)
    alone = error_of(Recipe(), truth[:, 1:], gapped[:, 1:])
    gapped[:-18, 0] = np.nan
    filled = backfill(gapped, "changes", Recipe())
    assert squared_error(filled[:, 0], truth[:, 0], gapped[:, 0]) < 0.35 * truth[:, 0].var()
    assert squared_error(filled[:, 1:], truth[:, 1:], gapped[:, 1:]) < 1.05 * alone


def test_a_group_leaves_out_the_series_beyond_it():
    truth, _ = synthetic_design(5, rows=100, series=3, factors=1)
    truth[::9, 0] = np.nan
    crowded = np.hstack([truth, np.random.default_rng(1).standard_normal((100, 4))])
    expected = backfill(truth, "changes", Recipe("pca", 1))[:, 0]
    for recipe in (Recipe("pca", 1, group_size=2), Recipe("pca", 1, min_correlation=0.5)):
        assert backfill(crowded, "changes", recipe)[:, 0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("method", ["pcr", "pca"])
def test_repeated_passes_help_when_peers_have_gaps_too(method):
    truth, _ = synthetic_design(6, rows=200, series=16, factors=3)
    gapped = hide(truth, 0.3, 6)
    once, thrice = (error_of(Recipe(method, 3, group_size=6, passes=n), truth, gapped) for n in (1, 3))
    assert thrice < once


def test_regression_is_least_squares_on_the_closest_peer():
    table = np.random.default_rng(1).standard_normal((60, 3))
    table[:, 0] = 2 - 3 * table[:, 2] + table[:, 0]
    table[:5, 0] = np.nan
    line = np.polyfit(table[5:, 2], table[5:, 0], 1)
    filled = backfill(table, "changes", Recipe("regression"))
    assert filled[:5, 0] == pytest.approx(np.polyval(line, table[:5, 2]))


@pytest.mark.parametrize(("method", "series"), [*((method, 6) for method in METHODS), ("auto", 70)])
def test_noise_restores_the_volatility_that_expectations_lack(method, series):
    truth, _ = synthetic_design(7, rows=600, series=series, factors=1, noise=1.5)
    gapped = truth.copy()
    gapped[:300, 0] = np.nan
    calm, noisy = (backfill(gapped, "changes", Recipe(method, noise_seed=s))[:300, 0] for s in (None, 1))
    assert calm.std() < 0.6 * truth[:, 0].std()
    assert noisy.std() == pytest.approx(truth[:, 0].std(), rel=0.15)


def test_the_mismatch_is_spread_evenly_and_ends_have_one_anchor():
    levels = np.array([np.nan, 10, np.nan, np.nan, 19, np.nan])[:, None]
    changes = np.array([2.0, 1, 2, 3, -4])[:, None]
    assert join_levels(levels, changes).ravel() == pytest.approx([8, 10, 12, 15, 19, 15])


@pytest.mark.slow
@given(
    seed=st.integers(0, 1000),
    rows=st.integers(2, 30),
    series=st.integers(1, 8),
    method=st.sampled_from(METHODS),
    kind=st.sampled_from(["changes", "levels", "prices"]),
    unit=st.sampled_from([2.0**-400, 2.0**400]),
)
def test_observed_cells_stay_and_units_do_not_matter(seed, rows, series, method, kind, unit):
    gapped = hide(np.exp(0.1 * synthetic_design(seed, rows, series, 2)[0].clip(-5, 5)), 0.2, seed)
    known = ~np.isnan(gapped)
    filled = backfill(gapped, kind, Recipe(method))
    assert (filled[known] == gapped[known]).all()
    assert np.isfinite(filled[:, known.sum(axis=0) > 1]).all()
    rescaled = backfill(gapped * unit, kind, Recipe(method)) / unit
    assert rescaled == pytest.approx(filled, rel=1e-3, nan_ok=True)


@pytest.mark.slow
def test_on_a_few_tenors_of_a_yield_curve_auto_beats_iterative_imputer():
    truth = np.diff(shared_frame("ecb_curve.csv"), axis=0)[:, ::4]
    truth, ratios = truth / truth.std(axis=0), []
    for seed in range(20, 40):
        gapped = hide(truth, 0.05, seed)
        ratios.append(
            error_of(Recipe(), truth, gapped) / squared_error(iterative_imputer(gapped), truth, gapped)
        )
    assert np.mean(np.sqrt(ratios)) < 0.94
