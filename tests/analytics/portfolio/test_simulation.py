import tracemalloc

import numpy as np
import pytest
import scipy.stats

from analytics.portfolio.model.factor_model import Universe, fit_model
from analytics.portfolio.model.factor_sets import FundSettings
from analytics.portfolio.model.risk_split import split_risk
from analytics.portfolio.monte_carlo.copula import empirical_shape, fit_copula
from analytics.portfolio.monte_carlo.simulation import monte_carlo_errors, shortfall_contributions, simulate

CORRELATIONS = np.array([[1, 0.6, -0.3], [0.6, 1, 0], [-0.3, 0, 1]])


def normal_portfolio(funds=4, periods=3000):
    random = np.random.default_rng(5)
    factors = 0.004 + 0.04 * random.multivariate_normal(np.zeros(3), CORRELATIONS, periods)
    noise = random.normal(0.002, 0.015, (periods, funds)) + random.normal(0, 0.01, (periods, 1))
    settings = [FundSettings(periods, 1.0, inherited=(0, 1, 2))] * funds
    model = fit_model(
        Universe(factors @ random.uniform(-0.2, 0.6, (3, funds)) + noise, factors, "abc", settings, 1.0)
    )
    return model, split_risk(model, random.dirichlet(np.ones(funds))), factors


@pytest.mark.parametrize("level", [0.5, 0.95, 0.99])
def test_with_normal_factors_the_simulation_meets_the_formulas(level):
    model, risk, factors = normal_portfolio()
    simulation = simulate(model, risk, factors, 400_000, 1)
    z = scipy.stats.norm.ppf(level)
    multiple, near = scipy.stats.norm.pdf(z) / (1 - level), 0.03 * risk.volatility
    assert simulation.distribution.value_at_risk(level) == pytest.approx(
        z * risk.volatility - risk.mean, abs=near
    )
    contributions = shortfall_contributions(model, risk, simulation, level)
    means = risk.weights * (model.alphas + model.betas @ model.factor_means)
    assert contributions == pytest.approx(multiple * risk.fund_contributions - means, abs=near)
    assert contributions.sum() == pytest.approx(simulation.distribution.expected_shortfall(level), abs=1e-14)


def test_skewed_factors_keep_their_skew_and_correlations_and_reach_beyond_the_worst():
    random = np.random.default_rng(6)
    normals = random.multivariate_normal(np.zeros(3), CORRELATIONS, 3000)
    history = np.column_stack([-np.exp(0.5 * normals[:, 0]), np.exp(0.4 * normals[:, 1]), normals[:, 2]])
    copula = fit_copula([empirical_shape(each) for each in history.T], np.corrcoef(history.T))
    draws = (
        history.mean(axis=0)
        + history.std(axis=0) * copula.standard_returns(random.normal(size=(3, 300_000))).T
    )
    assert scipy.stats.skew(draws) == pytest.approx(scipy.stats.skew(history), abs=0.2)
    assert scipy.stats.spearmanr(draws).statistic == pytest.approx(
        scipy.stats.spearmanr(history).statistic, abs=0.025
    )
    assert np.corrcoef(draws.T) == pytest.approx(np.corrcoef(history.T), abs=0.006)
    assert (draws.min(axis=0) < history.min(axis=0)).all()


@pytest.mark.parametrize("history", [[0.01, 0.02], [0, 0, 0, 0, -0.3], [0.01] * 30 + [2.2, -1]])
def test_a_shape_never_turns_back(history):
    assert (np.diff(empirical_shape(np.array(history, dtype=float))) >= -1e-12).all()


def test_the_monte_carlo_errors_are_the_spread_over_seeds():
    model, risk, factors = normal_portfolio(periods=300)
    runs = [simulate(model, risk, factors, 5000, seed).distribution for seed in range(150)]
    spread = np.std([(run.value_at_risk(0.95), run.expected_shortfall(0.95)) for run in runs], axis=0)
    assert np.mean([monte_carlo_errors(run, 0.95) for run in runs], axis=0) == pytest.approx(spread, rel=0.15)


def test_a_million_draws_of_two_hundred_funds_take_little_memory():
    model, risk, factors = normal_portfolio(200, 60)
    tracemalloc.start()
    shortfall_contributions(model, risk, simulate(model, risk, factors, 1_000_000, 1), 0.99)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30 * 2**20
