"""The batched recursion, search and likelihoods against scipy and arch."""

import numpy as np
import pytest
import scipy.optimize
import scipy.signal
from arch import arch_model
from numpy.lib.stride_tricks import sliding_window_view

from analytics.volatility.bekk import forecast_bekk_windows
from analytics.volatility.bfgs import minimise
from analytics.volatility.garch_windows import fit_garch_windows
from analytics.volatility.recursion import accumulate


@pytest.mark.parametrize("periods", [1, 72, 200, 225, 1001])
def test_the_recursion_is_a_linear_filter(periods):
    terms, decay = np.random.default_rng(0).normal(size=(periods, 3)), np.array([0.0, 0.9, 1.0])
    expected = [scipy.signal.lfilter([1], [1, -d], column) for d, column in zip(decay, terms.T, strict=True)]
    accumulate(terms, decay)
    assert pytest.approx(np.array(expected)) == terms.T


def test_the_search_solves_rosenbrock_and_reports_failures():
    def objective(points, problems):
        values = np.where(problems == 2, np.nan, scipy.optimize.rosen(points.T))
        return values, scipy.optimize.rosen_der(points.T).T

    starts = np.array([[-1.2, 1.0], [3.0, -2.0], [0.0, 0.0]])
    found = minimise(objective, starts, 1e-8, 500)
    assert found.points[:2] == pytest.approx(np.ones((2, 2)))
    assert found.converged.tolist() == [True, True, False]
    assert not minimise(objective, starts, 1e-8, 3).converged.any()


@pytest.mark.slow
@pytest.mark.parametrize("errors", ["normal", "t"])
def test_garch_windows_are_as_likely_as_archs_and_by_its_measure(sample, errors):
    percent = 100 * np.array([row[1] for row in sample["fund"][1:]])
    windows = sliding_window_view(percent, 72)[::12]
    fits = fit_garch_windows(windows, errors == "t")
    assert fits.sound.all()
    for row, window in enumerate(windows):
        peer = arch_model(window, dist=errors, rescale=False)
        assert fits.log_likelihood[row] > peer.fit(disp="off", show_warning=False).loglikelihood - 0.01
        ours = [fits.mu[row], fits.omega[row], fits.alpha[row], fits.beta[row], fits.nu[row]]
        fixed = peer.fix(ours[: 4 + (errors == "t")])
        assert fits.log_likelihood[row] == pytest.approx(fixed.loglikelihood, abs=1e-3)
        following = ours[1] + ours[2] * fixed.resid[-1] ** 2 + ours[3] * fixed.conditional_volatility[-1] ** 2
        assert fits.next_variance[row] == pytest.approx(following, rel=1e-3)


def test_a_singular_bekk_window_is_unsound_and_harms_no_other():
    shocks = np.random.default_rng(0).normal(size=(2, 3, 60))
    shocks[1, 2] = shocks[1, 0]
    matrices, sound = forecast_bekk_windows(shocks)
    assert sound.tolist() == [True, False]
    assert matrices[0] == pytest.approx(forecast_bekk_windows(shocks[:1])[0][0])
    assert np.linalg.eigvalsh(matrices[0]).min() > 0
