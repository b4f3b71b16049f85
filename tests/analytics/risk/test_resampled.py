"""Samples that are fitted together get the figures that each would get alone."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.distributions.markov_switching.fit import fit_markov_switching
from analytics.distributions.markov_switching.model import MarkovSwitching
from analytics.distributions.markov_switching.stationary_losses import stationary_losses
from analytics.errors import RiskError
from analytics.risk.methods import FITS, losses_of
from analytics.risk.resampled import resampled_losses, resampled_regime_losses
from analytics.risk.stationary_bootstrap import stationary_resamples

seeds, levels = st.integers(0, 10_000), st.sampled_from([0.5, 0.9, 0.95, 0.99, 0.999])


def alone(sample, method, level):
    try:
        return losses_of(FITS[method](sample), level)
    except RiskError:
        return np.nan, np.nan


def awkward_samples(seed, periods):
    """Thin and fat tails, a crash, near ruin, rounded and stale prices, and a constant."""
    random = np.random.default_rng(seed)
    normal, fat = random.normal(0.005, 0.02, (4, periods)), 0.02 * random.standard_t(2.5, (4, periods))
    crash = normal[0] / 10 - 0.3 * (np.arange(periods) == 1)
    stale = np.where(random.random(periods) < 0.3, 0, normal[1])
    others = [crash, -crash, random.uniform(-0.02, 0.03, periods), fat[0].round(2), stale, 0 * stale + 0.01]
    return np.maximum(np.vstack([normal, fat, 15 * fat, others]), -0.99)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["historical", "normal", "student", "cornish-fisher", "gh"])
@settings(max_examples=25)
@given(seeds, st.sampled_from([7, 12, 21, 36, 61, 300]), levels)
def test_together_is_as_alone(method, seed, periods, level):
    samples = awkward_samples(seed, periods)
    expected = np.array([alone(each, method, level) for each in samples])
    # Either search leaves the degrees of freedom a little off their best.
    tolerance = 2e-4 if method == "student" else 1e-8
    assert resampled_losses(samples, method, level) == pytest.approx(
        expected, rel=tolerance, abs=tolerance / 100, nan_ok=True
    )


@settings(max_examples=25)
@given(seeds, levels)
def test_many_regime_models_have_the_losses_of_each(seed, level):
    random = np.random.default_rng(seed)
    means, volatilities = random.normal(0, 0.03, (2, 12)), 0.01 * np.exp(1.5 * random.normal(size=(2, 12)))
    switches = random.uniform(0.05, 0.99, (2, 12)) ** 2
    parameters = np.vstack([means, volatilities, random.uniform(-0.95, 0.95, 12), switches])
    laws = [MarkovSwitching(*each).stationary_distribution() for each in parameters.T]
    expected = np.array([(law.value_at_risk(level), law.expected_shortfall(level)) for law in laws])
    assert stationary_losses(parameters, level) == pytest.approx(expected, rel=1e-6, abs=1e-9)


@pytest.mark.slow
def test_the_short_search_for_resamples_gives_nearly_the_interval_of_the_whole_one():
    random = np.random.default_rng(3)
    returns = np.where(
        random.random(150) < 0.15, random.normal(-0.02, 0.04, 150), random.normal(0.01, 0.012, 150)
    )
    resamples = stationary_resamples(returns, 100, 1)
    resamples[0] = 0.01
    short = resampled_regime_losses(resamples, fit_markov_switching(returns).model, 0.95)
    assert np.isnan(short[0]).all()
    whole = np.quantile([alone(each, "msm", 0.95) for each in resamples[1:]], [0.05, 0.95], axis=0)
    assert (np.abs(np.quantile(short[1:], [0.05, 0.95], axis=0) - whole) < 0.04 * (whole[1] - whole[0])).all()
