import numpy as np
import pytest
from scipy import signal, stats

from analytics.distributions.empirical import fit_empirical
from analytics.distributions.moments import autocorrelation
from analytics.risk.horizon import horizon_distribution
from analytics.risk.intervals import estimate_risk, stationary_resamples
from analytics.risk.methods import FITS, losses_of
from benchmarks.accuracy.risk_horizon import PROCESSES


def smoothed(shape, numerator=(1,), denominator=(1, -0.5), seed=1):
    shocks = np.random.default_rng(seed).normal(0, 0.02, shape)
    return 0.002 + signal.lfilter(numerator, denominator, shocks)


@pytest.mark.slow
@pytest.mark.parametrize("method", FITS)
def test_a_years_loss_is_that_of_the_true_process(method):
    years = np.prod(1 + smoothed(1_200_000, seed=2).reshape(-1, 12), axis=1) - 1
    fitted = horizon_distribution(smoothed(20_000), method, 12, seed=1)
    cutoff = np.quantile(years, 0.05)
    assert fitted.value_at_risk(0.95) == pytest.approx(-cutoff, rel=0.06)
    assert fitted.expected_shortfall(0.95) == pytest.approx(-years[years < cutoff].mean(), rel=0.06)


def test_smoothing_over_three_periods_is_respected_too():
    average = {"numerator": (0.5, 0.2, 0.3), "denominator": (1,)}
    years = np.prod(1 + smoothed(600_000, **average, seed=2).reshape(-1, 12), axis=1) - 1
    fitted = horizon_distribution(smoothed(20_000, **average), "normal", 12, seed=1)
    assert fitted.volatility == pytest.approx(years.std(), rel=0.06)


def test_a_constant_loss_compounds():
    fitted = horizon_distribution(np.full(24, -0.01), "historical", 12, seed=1)
    assert fitted.value_at_risk(0.95) == fitted.expected_shortfall(0.95) == pytest.approx(1 - 0.99**12)


def test_resamples_keep_most_of_the_autocorrelation():
    sample = smoothed(500)
    assert autocorrelation(stationary_resamples(sample, 50, seed=1), 1).mean() > 0.75 * autocorrelation(
        sample, 1
    )


def test_intervals_hold_the_es_of_returns_that_have_regimes():
    process = PROCESSES["Two regimes"]
    es = fit_empirical(process(50_000, 12).ravel()).expected_shortfall(0.95)
    found = [estimate_risk(r, "historical", 0.95, stationary_resamples(r, 40, 1)) for r in process(100, 120)]
    assert np.mean([each.es_low <= es <= each.es_high for each in found]) >= 0.85


def test_the_normal_interval_is_that_of_theory_widened_to_the_samples_own_quantile():
    sample = smoothed(2000, denominator=(1,))
    found = estimate_risk(sample, "normal", 0.95, stationary_resamples(sample, 1000, seed=1))
    z = stats.norm.ppf(0.95)
    theory = 2 * z * 0.02 * np.sqrt((1 + z * z / 2) / 2000)
    # The interval also covers the sample's own quantile, which is less certain than a fitted normal's.
    # That makes it 1.29 times as wide as theory here.
    assert 1.2 * theory < found.var_high - found.var_low < 1.4 * theory
    assert found.var_low < -np.quantile(sample, 0.05) < found.var_high


def one_crash():
    """Three calm years that end in a loss of 30%, in an order with next to no autocorrelation."""
    calm = np.random.default_rng(3).normal(0.005, 0.018, 35)
    orders = (np.append(np.random.default_rng(seed).permutation(calm), -0.3) for seed in range(200))
    return min(orders, key=lambda returns: abs(autocorrelation(returns, 1)))


@pytest.mark.slow
@pytest.mark.parametrize("horizon", [2, 6])
@pytest.mark.parametrize("method", ["historical", "normal", "student", "cornish-fisher", "gh"])
def test_independent_periods_compound_as_draws_from_the_one_period_fit_do(method, horizon):
    sample = one_crash()
    outcomes = np.maximum(FITS[method](sample).outcomes(100_000), -1)
    paths = np.prod(1 + np.random.default_rng(9).choice(outcomes, (500_000, horizon)), axis=1) - 1
    fitted = horizon_distribution(sample, method, horizon, seed=1)
    for level in (0.9, 0.99):
        cutoff = np.quantile(paths, 1 - level)
        assert fitted.value_at_risk(level) == pytest.approx(-cutoff, rel=0.04)
        assert fitted.expected_shortfall(level) == pytest.approx(-paths[paths <= cutoff].mean(), rel=0.04)


@pytest.mark.parametrize("carried", [-0.3, 0, 0.6])
@pytest.mark.parametrize("method", FITS)
def test_two_periods_after_a_crash_risk_more_than_one(method, carried):
    sample = signal.lfilter([1], [1, -carried], np.roll(one_crash(), 12))
    one, two = (losses_of(horizon_distribution(sample, method, horizon, 1), 0.99) for horizon in (1, 2))
    assert np.greater_equal(two, 0.95 * np.array(one)).all()


def test_a_smoothed_crash_echoes_as_in_the_true_process():
    def process(count, seed):
        shocks = -0.01 * np.random.default_rng(seed).lognormal(0, 0.8, count)
        return 0.03 + signal.lfilter([1], [1, -0.5], shocks)

    years = np.prod(1 + process(2_400_000, 2).reshape(-1, 12), axis=1) - 1
    fitted = horizon_distribution(process(100_000, 1), "historical", 12, seed=1)
    assert fitted.value_at_risk(0.99) == pytest.approx(-np.quantile(years, 0.01), rel=0.08)
