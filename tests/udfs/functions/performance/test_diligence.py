"""Red flags and skill, on known frauds, real funds and simulated ones."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import signal
from scipy import stats as scipy_stats

import udfs
from analytics.diligence.red_flags import TESTS, red_flags
from tests.support import monthly, shared_frame, stats

HONEST = np.random.default_rng(1).normal(0.006, 0.02, 180).round(4)


def row(table, label):
    return next(each[1:] for each in table if each[0] == label)


@pytest.mark.parametrize("with_factors", [False, True])
def test_fairfield_sentry_is_alarming_and_gateway_is_not(with_factors):
    funds, factors = shared_frame("frauds_blowups.csv"), shared_frame("factors.csv") if with_factors else None
    sentry, early, gateway = (
        stats(udfs.RED_FLAGS(fund.dropna(), factors))
        for fund in (funds["Fairfield Sentry"], funds["Fairfield Sentry"][:"1999"], funds["Gateway"])
    )
    assert (sentry["verdict"], early["verdict"], gateway["verdict"] == "alarming") == (
        "alarming",
        "alarming",
        False,
    )
    figures = sentry["bias ratio"], sentry["sharpe"], gateway["bias ratio"]
    assert figures == pytest.approx((5.2, 4.1, 2.75), abs=0.03)
    assert "no finding of fraud" in sentry["note"]


@pytest.mark.parametrize("name", ["funds_cta.csv", "funds_hfr_modified.csv"])
def test_few_real_funds_are_alarming(name):
    funds = shared_frame(name)
    verdicts = row(udfs.RED_FLAGS(funds.loc[:, funds.count() >= 60], shared_frame("factors.csv")), "verdict")
    assert verdicts.count("alarming") <= 0.03 * len(verdicts)


@pytest.mark.slow
@pytest.mark.parametrize("decimals", [(4, 4), (3, 3), (2, 2), (3, 4)])
def test_honest_funds_raise_each_flag_no_more_than_by_chance_however_they_are_rounded(decimals):
    funds = 0.005 + 0.02 * np.random.default_rng(0).standard_t(6, (400, 120))
    funds = np.hstack([funds[:, :60].round(decimals[0]), funds[:, 60:].round(decimals[1])])
    found = [red_flags(fund, np.zeros(120), np.zeros((120, 0)), 12).flags for fund in funds]
    rates = {test: np.mean([test in each for each in found]) for test in TESTS}
    assert max(rates.values()) < 0.09
    assert min(rates[test] for test in (*TESTS[:3], *TESTS[5:7])) > 0.02


@pytest.mark.parametrize(
    ("fund", "test"),
    [
        (np.where((HONEST < 0) & (HONEST > -0.007), -HONEST, HONEST), "kink"),
        (signal.lfilter([0.6, 0.4], [1], HONEST), "autocorrelation"),
        (HONEST + 0.9 * np.roll(np.minimum(HONEST, 0), 1), "conditional autocorrelation"),
        (np.where(np.arange(180) % 20 == 3, 0, HONEST), "zeros"),
        (np.where(np.arange(180) % 20 == 3, np.roll(HONEST, 1), HONEST), "repeats"),
        (np.where(np.arange(180) % 15 == 3, 0.0123, HONEST), "repeats"),
        (np.where(np.arange(180) % 3, HONEST, HONEST.round(3) + 0.0007).round(4), "last digits"),
    ],
)
def test_each_planted_pattern_is_flagged(fund, test):
    assert stats(udfs.RED_FLAGS(fund))[f"{test} p"] < 0.01 < stats(udfs.RED_FLAGS(HONEST))[f"{test} p"]


def test_a_fund_that_earns_interest_is_judged_over_it():
    fund = monthly(a=0.009 + HONEST / 10)
    assert (
        stats(udfs.RED_FLAGS(fund))["verdict"]
        != stats(udfs.RED_FLAGS(fund, None, 1.009**12 - 1))["verdict"]
        == "ordinary"
    )


def test_alpha_is_the_regressions_and_the_probabilistic_sharpe_is_the_papers():
    market = np.random.default_rng(2).normal(0.005, 0.04, 180)
    fund = 0.4 * market + HONEST * np.where(np.arange(180) % 2, 1, 0.9)
    found = stats(udfs.SKILL_TEST(monthly(a=fund), monthly(market=market)))
    assert found["alpha"] == pytest.approx(12 * sm.OLS(fund, sm.add_constant(market)).fit().params[0])
    assert 0 < found["shrunk alpha"] < found["alpha"]
    rough = signal.lfilter([1, -0.3], [1], HONEST - 0.005)
    ratio, skew, kurtosis = (
        rough.mean() / rough.std(ddof=1),
        scipy_stats.skew(rough),
        scipy_stats.kurtosis(rough) + 3,
    )
    variance = 1 - skew * ratio + (kurtosis - 1) / 4 * ratio**2
    found = stats(udfs.SKILL_TEST(rough))
    assert found["probabilistic sharpe"] == pytest.approx(
        scipy_stats.norm.cdf(ratio * (179 / variance) ** 0.5)
    )
    assert found["periods needed"] == ("" if ratio <= 0 else np.ceil(1 + variance * (1.644854 / ratio) ** 2))


def test_luck_gives_a_uniform_p_and_planted_skill_is_found():
    random, days = np.random.default_rng(3), pd.date_range("2010-01-31", periods=120, freq="ME")
    market = pd.DataFrame({"market": random.normal(0.005, 0.04, 120)}, days)
    noise = signal.lfilter([1], [1, -0.3], 0.01 * random.standard_t(5, (120, 200)), axis=0)
    funds = pd.DataFrame(noise + 0.4 * market.to_numpy(), days).add_prefix("fund ")
    table = udfs.SKILL_TEST(funds, market)
    assert scipy_stats.kstest(row(table, "p"), "uniform").pvalue > 0.05
    assert sum(q < 0.1 for q in row(table, "q")) <= 1
    q = np.array(row(udfs.SKILL_TEST(funds + 0.01 * (np.arange(200) < 20), market), "q"))
    assert ((q[:20] < 0.1).sum() >= 19, (q[20:] < 0.1).sum() <= 4) == (True, True)
