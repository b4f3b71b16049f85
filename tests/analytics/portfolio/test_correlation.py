import numpy as np
import pandas as pd
import pytest

from analytics.portfolio.history.peers import lean_on_peers
from analytics.portfolio.model.covariance import decayed_moments, repair, shrink, to_covariance


@pytest.mark.parametrize("decay", [1.0, 0.97])
def test_decayed_moments_equal_numpys_weighted_covariance(decay):
    values = np.random.default_rng(1).normal(0.01, 0.04, (90, 4))
    moments = decayed_moments(values, decay)
    expected = np.cov(values.T, aweights=decay ** np.arange(90)[::-1])
    assert to_covariance(moments.volatilities, moments.correlations) == pytest.approx(expected)


def test_a_short_series_leaves_the_others_alone():
    values = np.random.default_rng(2).normal(0, 0.04, (400, 3)) @ np.triu(np.ones((3, 3)))
    values[:200, 2] = np.nan
    found, expected = decayed_moments(values, 1.0).correlations, pd.DataFrame(values).corr().to_numpy()
    assert found[0, 1] == pytest.approx(expected[0, 1])
    assert found == pytest.approx(expected, abs=0.01)


def test_an_impossible_matrix_is_repaired():
    repaired = repair(np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]))
    assert np.diag(repaired) == pytest.approx(1)
    assert np.linalg.eigvalsh(repaired).min() > 0


def test_shrinkage_comes_closer_to_the_truth_and_serves_funds_that_never_met():
    truth = 0.3 + 0.7 * np.eye(20)
    values = np.random.default_rng(3).multivariate_normal(np.zeros(20), truth, 36)
    values[:18, 0] = values[18:, 1] = np.nan
    moments = decayed_moments(values, 1.0)
    assert np.linalg.norm(shrink(moments) - truth) < 0.6 * np.linalg.norm(moments.correlations - truth)
    assert shrink(moments)[0, 1] == pytest.approx(0.3, abs=0.12)


def test_leaning_on_peers_fades_as_the_record_grows():
    peers, noise = np.random.default_rng(4).normal(0, 0.02, (2, 5000))
    assert lean_on_peers(peers * np.nan, peers, 1e-4) == (1, 1e-4)
    assert lean_on_peers(2 * peers + noise, peers, 1e-4) == pytest.approx((2, 4e-4), rel=0.05)
