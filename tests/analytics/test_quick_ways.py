"""The quick ways of the regime fit and of the skill test's bootstrap, against the plain ones."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from analytics.diligence.bootstrap import design_of, resampled
from analytics.distributions.markov_switching.expected_sums import Sample
from analytics.distributions.markov_switching.hamilton_filter import infer_regimes
from analytics.style.active_set import minimise_tracking


@given(st.integers(0, 99), st.sampled_from([24, 293, 600, 601]), st.sampled_from([1e-5, 0.1, 0.9]))
def test_the_banded_system_is_hamiltons_filter(seed, periods, leaving):
    returns = 3 + np.random.default_rng(seed).standard_t(2, periods)
    parameters = np.array([[3.5, 2, 0.3, 2, 0.3, leaving, 0.4], [3, 9, 0.1, 0.1, -0.5, 0.2, leaving]]).T
    expected = infer_regimes(parameters, returns)
    for model in range(2):
        heights, first, sums = Sample(returns).expect(parameters[:, [model]])
        assert (heights[0], first[0]) == pytest.approx(
            (expected.log_likelihood[model], expected.smoothed[model, 0])
        )
        assert sums[0, :, :, 0] == pytest.approx(expected.pairs[:, :, model].sum(axis=-1), abs=1e-6)


@given(st.integers(24, 100), st.integers(0, 3), st.floats(-0.9, 0.9))
def test_the_bootstrap_is_a_regression_of_autocorrelated_draws(periods, count, rho):
    random = np.random.default_rng(periods)
    shocks, factors = random.normal(0, 0.02, periods - 1), random.normal(0.01, 0.03, (periods, count))
    draws = resampled(shocks, rho, 1)
    assert np.abs(draws - lfilter([1], [1, -rho], resampled(shocks, 0.0, 1), axis=0)).max() < 1e-6
    design = np.column_stack([np.ones(periods), factors])
    slopes = np.linalg.lstsq(design, draws)[0]
    left = draws - design @ slopes
    expected = slopes[0], (left**2).sum(axis=0), (left[1:] * left[:-1]).sum(axis=0)
    assert np.abs(np.array(design_of(factors).fit(draws)) - expected).max() < 1e-5


@pytest.mark.parametrize(("least", "most"), [(0, np.inf), (0.05, 0.3), (-0.2, 0.5)])
def test_a_start_from_a_neighbours_weights_ends_where_a_problem_alone_does(least, most):
    random = np.random.default_rng(4)
    samples = random.normal(size=(120, 7, 30))
    samples[:, -1] += 3 * samples[:, 0] * (np.arange(120) % 5 == 0)[:, None]
    covariance = samples @ samples.transpose(0, 2, 1) / 30
    lower, upper = np.full((120, 6), float(least)), np.full((120, 6), float(most))
    pruned = np.arange(0, 120, 4), random.integers(6, size=30)
    lower[pruned] = upper[pruned] = 0
    problems = covariance[:, :-1, :-1], covariance[:, :-1, -1], lower, upper
    alone = [minimise_tracking(*(each[[row]] for each in problems))[0] for row in range(120)]
    assert minimise_tracking(*problems) == pytest.approx(np.array(alone), abs=1e-10)
