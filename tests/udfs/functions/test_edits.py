"""An edit repeats only the fits that depend on it."""

import numpy as np
import pandas as pd
import pytest

import udfs
from analytics.portfolio import factor_model, peer_regression, shrunk_fit
from udfs.cache import CACHE

FUNCTIONS = (udfs.FOF_RISK, udfs.FOF_RISK_HISTORY, udfs.FOF_ATTRIBUTION, udfs.FOF_EXPOSURE_HISTORY)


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
