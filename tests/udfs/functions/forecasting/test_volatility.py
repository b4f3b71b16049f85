"""GARCH_FIT, BEKK_FIT and COV_FORECAST."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from scipy.stats import multivariate_normal

import udfs
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.volatility.bekk import forecast_bekk_windows
from tests.support import by_row, monthly, reference, shared_frame, stats

A, G = np.array([0.35, 0.25]), np.array([0.9, 0.95])
C = np.array([[0.005, 0.0], [0.001, 0.002]])


def simulated_bekk(periods):
    """Returns from a known model, and the true covariance of the next one."""
    random, covariance, returns = np.random.default_rng(4), 10 * C @ C.T, np.empty((periods, 2))
    for row in returns:
        row[:] = np.linalg.cholesky(covariance) @ random.normal(size=2)
        covariance = C @ C.T + np.outer(A * row, A * row) + np.outer(G, G) * covariance
    return returns, covariance


def matrix(table):
    return np.array([row[1:] for row in table[1:]])


@pytest.mark.slow
@pytest.mark.parametrize("errors", ["normal", "t"])
def test_garch_reaches_the_best_known_optima(errors):
    table = by_row(udfs.GARCH_FIT(shared_frame("edhec.csv"), errors))
    for name, fits in reference("garch")["results"].items():
        peer = fits[errors]
        assert table["log likelihood"][name] > peer["loglik"] + 293 * np.log(100) - 0.01
        if not peer["on_boundary"]:
            assert table["beta"][name] == pytest.approx(peer["params"]["beta[1]"], abs=2e-3)
            assert table["omega"][name] == pytest.approx(peer["params"]["omega"] / 1e4, rel=0.01)


def test_gjr_with_skewed_errors_is_archs_model_in_decimals():
    returns = simulated_bekk(400)[0][:, 0]
    fit = stats(udfs.GARCH_FIT(returns, "skew-t", "gjr"))
    peer = arch_model(100 * returns, o=1, dist="skewt")
    assert fit["log likelihood"] - 400 * np.log(100) > peer.fit(disp="off").loglikelihood - 0.01
    fixed = peer.fix(
        [100 * fit["mu"], 1e4 * fit["omega"], *map(fit.get, ("alpha", "gamma", "beta", "nu", "skew"))]
    )
    assert fit["log likelihood"] == pytest.approx(fixed.loglikelihood + 400 * np.log(100), abs=1e-3)
    assert (100 * fit["next volatility"]) ** 2 == pytest.approx(fixed.forecast().variance.iloc[-1, 0])


def test_garch_does_not_depend_on_units():
    returns = simulated_bekk(200)[0][:, 0]
    usual, small = (stats(udfs.GARCH_FIT(returns * scale)) for scale in (1, 0.01))
    assert (usual["nu"], usual["gamma"]) == ("", "")
    assert small["persistence"] == pytest.approx(usual["persistence"])
    assert small["next volatility"] == pytest.approx(usual["next volatility"] / 100)


def test_bekk_reaches_the_best_known_optima():
    for peer in reference("bekk")["results"]:
        fit = stats(udfs.BEKK_FIT(shared_frame("edhec.csv")[peer["columns"]]))
        assert fit["log likelihood"] > peer["loglik"] + 293 * len(peer["columns"]) * np.log(100) - 0.01


def test_bekk_finds_the_truth_and_its_table_reproduces_its_likelihood_and_forecast():
    returns, truth = simulated_bekk(2000)
    table = {label: list(row.values()) for label, row in by_row(udfs.BEKK_FIT(returns)).items()}
    a, g, c = np.array(table["a"]), np.array(table["g"]), np.array([table["c1"], table["c2"]]).T
    assert np.r_[a, g] == pytest.approx(np.r_[A, G], abs=0.04)
    shocks, likelihood = returns - table["mean"], 0.0
    covariance = shocks.T @ shocks / len(shocks)
    for shock in shocks:
        likelihood += multivariate_normal.logpdf(shock, cov=covariance)
        covariance = c @ c.T + np.outer(a * shock, a * shock) + np.outer(g, g) * covariance
    assert table["log likelihood"][0] == pytest.approx(likelihood)
    assert matrix(udfs.COV_FORECAST(returns, "bekk")) == pytest.approx(covariance)
    assert forecast_bekk_windows(shocks.T[None])[0][0] == pytest.approx(truth, rel=0.15)


def test_moving_averages_match_numpy_and_pandas():
    returns = simulated_bekk(50)[0]
    assert matrix(udfs.COV_FORECAST(returns, "ma")) == pytest.approx(np.cov(returns.T, bias=True))
    shocks = returns - returns.mean(axis=0)
    expected = pd.Series(shocks.prod(axis=1)).ewm(alpha=0.1).mean().iloc[-1]
    assert matrix(udfs.COV_FORECAST(returns, "ewma", 0.9))[0, 1] == pytest.approx(expected)


def test_refusals():
    a, b = simulated_bekk(60)[0].T
    with pytest.raises(TooLittleData, match="at least 24"):
        udfs.GARCH_FIT(a[:23])
    with pytest.raises(NumberError, match="values that vary"):
        udfs.GARCH_FIT(np.zeros(60))
    with pytest.raises(NumberError, match="'a', 'twin' are collinear"):
        udfs.BEKK_FIT(monthly(a=a, b=b, twin=2 * a))
    with pytest.raises(NumberError, match=r"'flat' is 0\.01 throughout"):
        udfs.BEKK_FIT(monthly(a=a, flat=np.full(60, 0.01)))
    with pytest.raises(NumberError, match="up to 15 series"):
        udfs.BEKK_FIT(np.tile(a, (16, 1)).T)
    b[10] = np.nan
    with pytest.raises(InputError, match="PCA_BACKFILL"):
        udfs.COV_FORECAST(monthly(a=a, b=b))
