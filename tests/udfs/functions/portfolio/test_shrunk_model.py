"""The factor model's default: shrunk betas, lags, families, fat tails, and replays with carry."""

import numpy as np
import pytest
from sklearn.linear_model import Ridge

import udfs
from analytics.factors import shrinkage
from analytics.factors.kinds import KnownFactors
from analytics.portfolio.model.shrunk_fit import Memory
from benchmarks.accuracy.factor_model import fund_sets, r_squared
from tests.support import by_column, by_row, monthly, shared_frame, stats
from udfs.cells.reading import read_panel

RANDOM = np.random.default_rng(4)
EQUITY, BONDS, GOLD = RANDOM.normal(0.003, 0.04, (3, 180))
TWINS = {f"equity {i}": EQUITY + RANDOM.normal(0, 0.012, 180) for i in range(4)}
FACTORS = monthly(**TWINS, bonds=BONDS, gold=GOLD)
NOISE = RANDOM.normal(0, 0.008, 180)


def model(fund):
    return monthly(a=fund), FACTORS, [["a", 1]]


def test_under_one_penalty_the_betas_are_scikit_learns_ridge(monkeypatch):
    monkeypatch.setattr(shrinkage, "_PRIORS", np.array([0.05]))
    monkeypatch.setattr(shrinkage, "_LOG_WEIGHTS", np.zeros(1))
    x, y = np.column_stack([*TWINS.values(), BONDS]), 0.5 * EQUITY + NOISE
    peer = Ridge(20).fit(x / x.std(axis=0), y, 0.98 ** np.arange(180)[::-1])
    assert shrinkage.shrunk_fits(y, x, np.array([179]), decays=(0.98,)).betas[0] == pytest.approx(
        peer.coef_ / x.std(axis=0)
    )


def test_like_factors_share_a_beta_and_their_family_has_the_whole():
    fund = model(0.6 * EQUITY - 0.3 * BONDS + NOISE)
    families = by_column(udfs.FOF_FAMILIES(*fund))
    assert [name[:6] + name[8:] for name in families["family"]] == ["equity +3", "bonds", "gold"]
    assert families["exposure"] == pytest.approx([0.55, -0.3, 0], abs=0.06)
    specific = by_row(udfs.FOF_FACTOR_RISK(*fund))["specific"]["share of volatility"]
    assert sum(families["share of volatility"]) + specific == pytest.approx(1)
    assert udfs.FOF_FAMILIES(*fund, None, "funds")[1][1:] == pytest.approx(families["exposure"])
    words = udfs.FOF_FAMILIES(*fund, None, "main")[1][1]
    assert ("bonds: -0." in words, "gold" in words) == (True, False)


def test_a_smoothed_fund_gets_its_lagged_beta_unasked():
    fund = model(0.5 * GOLD + 0.2 * np.roll(GOLD, 1) + NOISE / 2)
    found, unlagged = (by_row(udfs.FOF_EXPOSURES(*fund, own))["a"] for own in (None, [["lags", 0]]))
    assert (found["gold"], unlagged["gold"]) == pytest.approx((0.7, 0.5), abs=0.1)
    assert "Smoothed" in found["note"]
    assert by_row(udfs.FOF_EXPOSURES(*model(0.5 * GOLD + NOISE)))["a"]["note"] == ""


def test_a_fund_that_the_factors_do_not_explain_is_said_to_be_so():
    notes = [
        by_row(udfs.FOF_EXPOSURES(*model(np.random.default_rng(s).normal(0, 0.03, 180))))["a"]["note"]
        for s in range(20)
    ]
    assert sum("do not explain it" in note for note in notes) >= 18


def test_shrinking_leaves_a_clear_exposure_nearly_whole_among_many_factors():
    random = np.random.default_rng(7)
    factors = random.multivariate_normal(np.zeros(20), 0.03**2 * (0.3 + 0.7 * np.eye(20)), 240)
    funds = [0.35 * factors[:, i : i + 3].sum(axis=1) + random.normal(0, 0.01, 240) for i in range(15)]
    totals = [shrinkage.shrunk_fits(fund, factors, np.array([239])).betas.sum() for fund in funds]
    assert np.mean(totals) == pytest.approx(1.05, rel=0.1)


def test_a_window_that_is_set_is_kept():
    assert [
        by_row(udfs.FOF_EXPOSURES(*model(NOISE), own))["a"]["observations"]
        for own in (None, [["window", 24]])
    ] == [180, 24]


def test_specific_risk_has_the_funds_own_tails():
    fat = np.random.default_rng(1).standard_t(3, 180) / 100
    thin, heavy = (stats(udfs.FOF_RISK(*model(0.05 * GOLD + each), None, 0.999)) for each in (NOISE, fat))
    assert heavy["excess kurtosis"] > 1 > thin["excess kurtosis"]
    assert heavy["var"] / heavy["volatility"] > 1.15 * thin["var"] / thin["volatility"]


def test_it_predicts_single_hedge_funds():
    factors, funds = shared_frame("factors.csv"), fund_sets()["100 hedge funds"]
    known = KnownFactors.of(read_panel([list(factors), *factors.to_numpy().tolist()], "factors"))
    assert np.median([r_squared(funds[name], factors, known, Memory())[0] for name in funds]) >= 0.28


def test_a_replay_adds_the_interest_of_its_time_and_alpha():
    cash = np.where(np.arange(180) < 60, 0.005, 0.001)
    fund = monthly(a=cash + 0.2 * (GOLD - cash) + 0.002 + NOISE / 100)
    row = by_row(udfs.STRESS_REPLAY(fund, monthly(tbill=cash, gold=GOLD), [["a", 1]]))["2000-02 dot-com bust"]
    assert row["with carry"] == pytest.approx(row["realised"], abs=0.003)
    assert (
        row["cash and carry"]
        == pytest.approx(row["with carry"] - row["portfolio"])
        == pytest.approx(0.16, abs=0.02)
    )
    assert row["low"] < row["realised"] < row["high"]


def test_the_dot_com_bust_is_no_loss_for_the_edhec_indices():
    funds = shared_frame("edhec.csv")
    table = udfs.STRESS_REPLAY(funds, shared_frame("factors.csv"), dict.fromkeys(funds, 1 / 13))
    assert by_row(table)["2000-02 dot-com bust"]["with carry"] > 0.05
