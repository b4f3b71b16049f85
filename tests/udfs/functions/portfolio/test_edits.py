"""An edit repeats only the fits that depend on it."""

import numpy as np
import pandas as pd
import pytest
from analytics.portfolio.simulation import make_sampler

import udfs
from analytics.portfolio.history import peer_regression
from analytics.portfolio.holdings import outlooks
from analytics.portfolio.model import factor_model, shrunk_fit
from analytics.portfolio.model.factor_sets import FundSettings
from analytics.portfolio.model.risk_split import split_risk
from analytics.portfolio.monte_carlo import past_draws, simulation
from analytics.portfolio.monte_carlo.copula import Copula, empirical_shape
from udfs.cache import CACHE
from udfs.sealing import footprint

FUNCTIONS = (udfs.FOF_RISK, udfs.FOF_RISK_HISTORY, udfs.FOF_ATTRIBUTION, udfs.FOF_EXPOSURE_HISTORY)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["shrunk", "stepwise"])
def test_a_change_of_weight_refits_no_fund_and_gives_the_figures_of_a_fresh_start(monkeypatch, method):
    random, months = np.random.default_rng(6), pd.date_range("2015-01-31", periods=60, freq="ME")
    factors = pd.DataFrame(random.normal(0, 0.03, (60, 3)), months, list("xyz"))
    values = factors.to_numpy() @ random.random((3, 4)) + random.normal(0, 0.01, (60, 4))
    values[:30, 3] = np.nan
    funds, fits = pd.DataFrame(values, months, list("abcd")), []
    steps = (shrunk_fit, "shrunk_fits"), (factor_model, "fit_betas_at"), (peer_regression, "_ridge")
    for module, name in steps:
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, real=real: fits.append(real) or real(*given))

    def calculate(first):
        holdings = [["a", first], ["b", 0.25], ["c", 0.25], ["d", 0.15]]
        return [function(funds, factors, holdings, [["method", method]]) for function in FUNCTIONS]

    CACHE.clear()
    before = calculate(0.25)
    assert len(set(fits)) == 2
    fits.clear()
    after = calculate(0.3)
    assert fits == []
    CACHE.clear()
    assert calculate(0.3) == after != before


def small_book():
    random, months = np.random.default_rng(8), pd.date_range("2015-01-31", periods=70, freq="ME")
    factors = pd.DataFrame(random.normal(0, 0.03, (70, 3)), months, list("xyz"))
    values = factors.to_numpy() @ random.random((3, 3)) + 0.01 * random.standard_t(4, (70, 3))
    values[:30, 2] = np.nan
    return pd.DataFrame(values, months, list("abc")), factors


@pytest.mark.slow
def test_a_change_of_weight_draws_no_factor_again_and_a_change_of_factor_or_seed_does(monkeypatch):
    (funds, factors), drawn, real = small_book(), [], Copula.standard_returns

    def spy(copula, normals, **more):
        drawn.extend([1] * (len(normals) > 1))
        return real(copula, normals, **more)

    def draws_anew(first, factors, seed):
        drawn.clear()
        given = funds, factors, [["a", first], ["b", 0.3], ["c", 0.2]], [["seed", seed]]
        found, anew = udfs.FOF_RISK_HISTORY(*given), bool(drawn)
        CACHE.clear()
        assert udfs.FOF_RISK_HISTORY(*given) == found
        return anew

    monkeypatch.setattr(Copula, "standard_returns", spy)
    CACHE.clear()
    edits = [(0.3, factors, 1), (0.4, factors, 1), (0.4, factors, 2), (0.4, factors.clip(-0.04), 2)]
    assert [draws_anew(*each) for each in edits] == [True, False, True, True]


def test_draws_too_many_to_keep_give_the_same_figures(monkeypatch):
    given = *small_book(), [["a", 0.3], ["b", 0.3], ["c", 0.2]]
    CACHE.clear()
    kept, size = [udfs.FOF_RISK_HISTORY(*given), udfs.FOF_FUND_RISK(*given)], footprint(CACHE)
    for module in (simulation, past_draws):
        monkeypatch.setattr(module, "MOST_BYTES_KEPT", 0)
    CACHE.clear()
    assert [udfs.FOF_RISK_HISTORY(*given), udfs.FOF_FUND_RISK(*given)] == kept
    assert footprint(CACHE) < size / 2


def test_the_public_sampler_draws_what_the_simulation_does():
    funds, factors = (each.to_numpy() for each in small_book())
    settings = [FundSettings(memory=shrunk_fit.Memory())] * 3
    model = factor_model.fit_model(factor_model.Universe(funds, factors, list("xyz"), settings))
    risk = split_risk(model, np.array([0.3, 0.3, 0.2]))
    sampler = make_sampler(model, risk, [empirical_shape(each) for each in factors.T])
    drawn = sampler.returns(sampler.sources(np.random.default_rng(2).standard_normal((4, 1000))))
    assert sampler.estimation_share > 0
    assert simulation.simulate(model, risk, factors, 1000, 2).distribution.ordered == pytest.approx(
        np.sort(drawn)
    )


def test_a_new_statement_completes_no_earlier_date_again(monkeypatch):
    (funds, _), dates, real = small_book(), [], outlooks.track_record_until
    monkeypatch.setattr(
        outlooks, "track_record_until", lambda *given: dates.append(given[-1]) or real(*given)
    )

    def backtest(latest):
        dates.clear()
        sets = {funds.index[35]: (30, 30, 40), funds.index[65]: (latest, 30, 40)}
        rows = [[name, day, 1e6 * each] for day in sets for name, each in zip("abc", sets[day], strict=True)]
        return udfs.FOF_BACKTEST(funds, [["fund", "as of", "value"], *rows], 0.95, "auto", 48)

    CACHE.clear()
    backtest(30)
    assert min(dates) < 50
    after = backtest(50)
    assert min(dates) == 65
    CACHE.clear()
    assert backtest(50) == after


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.5, 0.75, 0.9, 0.95, 0.99])
def test_sorting_only_the_tail_gives_the_history_of_sorting_every_draw(monkeypatch, level):
    given = *small_book(), [["a", 0.3], ["b", 0.3], ["c", 0.2]], None, level
    CACHE.clear()
    quick = udfs.FOF_RISK_HISTORY(*given)
    monkeypatch.setattr(past_draws, "_sort_lowest", lambda draws, _: draws.sort())
    CACHE.clear()
    assert udfs.FOF_RISK_HISTORY(*given) == quick
    assert all(row[6] > row[5] for row in quick[1:])
