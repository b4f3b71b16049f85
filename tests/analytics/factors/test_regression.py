import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.diagnostic import lilliefors

from analytics.factors.lilliefors import lilliefors_p
from analytics.factors.regression import fit_betas, fit_betas_at, infer, rolling_betas, with_lags

NAMES = ("a", "b", "c")
BETAS = np.array([0.5, -0.3, 0.1])


def simulate(seed, periods=80):
    random = np.random.default_rng(seed)
    factors = random.normal(0.005, 0.04, (periods, 3))
    return 0.002 + factors @ BETAS + random.normal(0, 0.01, periods), factors


@given(st.integers(0, 999), st.integers(15, 70), st.floats(0.9, 1), st.integers(0, 2))
def test_weighted_regressions_equal_statsmodels(seed, window, decay, lags):
    fund, factors = simulate(seed)
    fit = fit_betas(fund, factors, NAMES, window, decay, lags)
    design = sm.add_constant(with_lags(factors, lags)[-window:], prepend=False)
    peer = sm.WLS(fund[-window:], design, decay ** np.arange(window)[::-1]).fit()
    sums = np.zeros((4, design.shape[1]))
    sums[:3, :-1], sums[3, -1] = np.tile(np.eye(3), lags + 1), 1
    expected, found = peer.t_test(sums), infer(fit)
    assert found.estimates == pytest.approx(expected.effect, abs=1e-10)
    assert found.std_errors == pytest.approx(expected.sd, rel=1e-9)
    assert found.p == pytest.approx(expected.pvalue, abs=1e-9)
    assert (fit.r_squared, fit.adjusted_r_squared) == pytest.approx((peer.rsquared, peer.rsquared_adj))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("window", "errors", "least"), [(36, "std_errors", 0.92), (200, "discounted_errors", 0.93)]
)
def test_true_betas_lie_within_two_standard_errors_and_specific_variance_is_unbiased(window, errors, least):
    fits = [fit_betas(*simulate(seed, 200), NAMES, window, 0.97) for seed in range(400)]
    inside = [np.abs(fit.betas - BETAS) < 2 * getattr(infer(fit), errors)[:3] for fit in fits]
    assert least < np.mean(inside) < 0.97
    assert np.mean([fit.specific_variance for fit in fits]) == pytest.approx(1e-4, rel=0.04)


def test_a_missing_period_is_skipped_and_still_ages_the_earlier_ones():
    fund, factors = simulate(1, 30)
    fund[20] = np.nan
    peer = sm.WLS(fund, sm.add_constant(factors), 0.9 ** np.arange(30)[::-1], missing="drop").fit()
    assert fit_betas(fund, factors, NAMES, 36, 0.9).betas == pytest.approx(peer.params[1:])


def test_batches_equal_single_fits():
    fund, factors = simulate(2)
    rolling = rolling_betas(fund, factors, 24, 0.97)
    dates = np.array([9, 23, 50, 79])
    for date, fit in zip(dates, fit_betas_at(dates, fund, factors, NAMES, 24, 0.97, 0), strict=True):
        single = fit_betas(fund[: date + 1], factors[: date + 1], NAMES, 24, 0.97)
        assert fit.residuals == pytest.approx(single.residuals)
        assert fit.specific_variance == pytest.approx(single.specific_variance)
        if date >= 23:
            assert rolling.coefficients[date - 23] == pytest.approx(single.betas)
            assert rolling.alphas[date - 23] == pytest.approx(single.alpha)


def test_betas_do_not_depend_on_the_units():
    fund, factors = simulate(3)
    scales = np.array([1e-8, 1, 1e6])
    plain, scaled = (fit_betas(fund, each, NAMES, 36, 0.97).betas for each in (factors, factors * scales))
    assert scaled * scales == pytest.approx(plain)


@pytest.mark.parametrize("size", [12, 36, 200])
def test_lilliefors_agrees_with_statsmodels_tables(size):
    for sample in np.random.default_rng(size).standard_t(6, (40, size)):
        expected = lilliefors(sample)[1]
        assert lilliefors_p(sample) == pytest.approx(expected, abs=0.015 if expected < 0.1 else 0.05)
