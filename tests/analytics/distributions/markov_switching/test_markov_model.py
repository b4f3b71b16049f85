from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime
from statsmodels.tsa.regime_switching.markov_autoregression import MarkovAutoregression

from analytics.distributions.markov_switching.comparison import goodness_of_fit, simulated_distribution
from analytics.distributions.markov_switching.fit import fit_markov_switching, fit_markov_windows
from analytics.distributions.markov_switching.hamilton_filter import infer_regimes, turbulence
from analytics.distributions.markov_switching.maximum_likelihood import log_likelihood_and_gradient
from analytics.distributions.markov_switching.model import MarkovSwitching
from analytics.distributions.markov_switching.search_space import to_coordinates
from analytics.distributions.markov_switching.simulation import simulate_returns
from analytics.distributions.moments import sample_moments

MODEL = MarkovSwitching(0.015, -0.02, 0.01, 0.03, 0.4, 0.05, 0.25)


def path(model, count, seed=1):
    """One series, from a plain loop that shares no code with the product."""
    random = np.random.default_rng(seed)
    regime, deviation, returns = 0, 0.0, []
    for chance, shock in zip(random.random(count).tolist(), random.normal(size=count).tolist(), strict=True):
        regime ^= chance < (model.p12, model.p21)[regime]
        deviation = model.phi * deviation + (model.sigma1, model.sigma2)[regime] * shock
        returns.append((model.mu1, model.mu2)[regime] + deviation)
    return np.array(returns)


@pytest.fixture(scope="module")
def long_path():
    return path(MODEL, 500_000)


def test_the_moments_are_those_of_a_long_path(long_path):
    assert astuple(MODEL.moments()) == pytest.approx(astuple(sample_moments(long_path)), rel=0.03)


def test_the_stationary_distribution_is_that_of_a_long_path(long_path):
    probabilities = [0.01, 0.05, 0.5, 0.95]
    expected = np.quantile(long_path, probabilities)
    assert MODEL.stationary_distribution().quantile(probabilities) == pytest.approx(expected, rel=0.02)


@given(st.floats(-0.95, 0.95), st.floats(0.01, 1), st.floats(0.01, 1))
def test_the_stationary_mixture_has_the_models_mean_and_volatility(phi, p12, p21):
    model = MarkovSwitching(0.01, -0.02, 0.01, 0.04, phi, p12, p21)
    mixture = model.stationary_distribution()
    assert (mixture.mean, mixture.volatility) == pytest.approx(astuple(model.moments())[:2])


def test_paths_are_stationary_from_the_first_period():
    first, second = simulate_returns(MODEL, 2, 400_000, seed=1)
    moments = MODEL.moments()
    for period in (first, second):
        assert (period.mean(), period.std()) == pytest.approx((moments.mean, moments.volatility), rel=0.015)
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(moments.autocorrelation_1, abs=0.01)


@pytest.mark.parametrize("count", [24, 65, 131])
def test_the_filter_and_smoother_agree_with_statsmodels(count):
    returns = path(MODEL, count)
    peer = MarkovAutoregression(returns, 2, 1, switching_ar=False, switching_variance=True)
    found = peer.smooth([1 - MODEL.p12, MODEL.p21, *MODEL.means, *MODEL.volatilities**2, MODEL.phi])
    filtered, smoothed = turbulence(MODEL, returns)
    assert infer_regimes(MODEL.parameters[:, None], returns).log_likelihood[0] == pytest.approx(found.llf)
    assert filtered[1:] == pytest.approx(found.filtered_marginal_probabilities[:, 1])
    assert smoothed[1:] == pytest.approx(found.smoothed_marginal_probabilities[:, 1])


def test_the_next_distribution_has_the_density_that_the_likelihood_gains():
    returns = path(MODEL, 50)
    before, after = (infer_regimes(MODEL.parameters[:, None], returns[:end]) for end in (49, 50))
    forecast = MODEL.next_distribution(returns[48], before.filtered[0, -1])
    density = np.diff(forecast.cdf(returns[49] + np.array([-1e-7, 1e-7]))) / 2e-7
    assert np.log(density) == pytest.approx(after.log_likelihood - before.log_likelihood)


def test_the_gradient_is_the_likelihoods():
    scaled = path(MODEL, 80) / 0.02
    point = to_coordinates(np.array([0.5, -0.7, 0.6, 1.4, 0.3, 0.1, 0.4]))
    numerical = approx_fprime(point, lambda at: log_likelihood_and_gradient(at, scaled)[0], 1e-7)
    assert log_likelihood_and_gradient(point, scaled)[1] == pytest.approx(numerical, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "count"), [("ml", 10_000), ("leverage", 500_000), ("lag2", 500_000)])
def test_known_parameters_are_recovered_from_a_long_path(long_path, method, count):
    fit = fit_markov_switching(long_path[:count], method)
    assert astuple(fit.model) == pytest.approx(astuple(MODEL), rel=0.15)
    assert fit.notes == ()


def test_each_window_gets_the_fit_that_it_would_alone():
    windows = np.lib.stride_tricks.sliding_window_view(path(MODEL, 80), 72).copy()
    windows[3] = 0.01
    fits = fit_markov_windows(windows)
    assert fits[3] is None
    assert [fits[0], fits[8]] == [fit_markov_switching(windows[0]), fit_markov_switching(windows[8])]


def test_the_chi_squared_tests_keep_their_size_and_reject_a_wrong_model():
    independent = MarkovSwitching(0.015, -0.02, 0.01, 0.03, 0.0, 0.2, 0.8)
    simulated = simulated_distribution(independent, seed=1)
    tests = [goodness_of_fit(sample, simulated) for sample in path(independent, 60_000).reshape(-1, 150)]
    assert np.mean([(test.p < 0.05, test.tail_p < 0.05) for test in tests], axis=0) == pytest.approx(
        0.05, abs=0.03
    )
    wrong = goodness_of_fit(path(independent, 150) - 0.015, simulated)
    assert max(wrong.p, wrong.tail_p) < 0.001
