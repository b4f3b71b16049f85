"""Style that moves."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import udfs
from analytics.errors import TooLittleData
from analytics.style.dynamic import kalman, with_hindsight
from tests.support import monthly

RANDOM = np.random.default_rng(9)
X = np.column_stack([np.full(160, 0.002) + np.arange(160) / 1e5, RANDOM.normal(0.004, 0.04, (160, 2))])
TRUTH = np.where(np.arange(160)[:, None] < 90, [0.2, 0.8, 0], [0.3, 0.1, 0.6])
FUND = (X * TRUTH).sum(axis=1) + RANDOM.normal(0, 0.006, 160)
FACTORS = monthly(cash=X[:, 0], equity=X[:, 1], bonds=X[:, 2])


def weights(table, last=80):
    return np.array([row[1:4] for row in table[1:][-last:]])


def test_the_filter_and_the_smoother_are_those_of_statsmodels():
    design, start, step = X * 25, np.array([[4.0, 2, 3]]), np.array([[0, 0.1, 0.02]])
    peer = KalmanSmoother(1, 3)
    peer.bind(FUND * 100)
    peer["design"], peer["obs_cov"], peer["state_cov"] = design.T[None], np.eye(1), np.diag(step[0])
    peer["transition"] = peer["selection"] = np.eye(3)
    peer.initialize_known(np.zeros(3), np.diag(start[0]))
    theirs, ours = peer.smooth(), kalman(FUND * 100, design, start, step)
    assert ours.states[:, 0] == pytest.approx(theirs.filtered_state.T, abs=1e-9)
    assert ours.variances[:, 0] == pytest.approx(theirs.forecasts_error_cov[0, 0])
    assert with_hindsight(ours, step)[0][:, 0] == pytest.approx(theirs.smoothed_state.T, abs=1e-8)


def test_it_tracks_a_shift_better_than_any_window_and_better_still_with_hindsight():
    fund = monthly(a=FUND)
    tables = [udfs.STYLE_DYNAMIC(fund, FACTORS, None, view) for view in ("smoothed", "filtered")]
    tables += [udfs.STYLE_ROLLING(fund, FACTORS, window) for window in (24, 36, 72)]
    errors = [np.square(weights(table) - TRUTH[-80:]).mean() for table in tables]
    assert errors == sorted(errors)
    assert tables[0][0] == tables[2][0]


@settings(max_examples=10)
@given(st.integers(13, 159), st.sampled_from(["long-short", "long-only"]))
def test_filtered_weights_know_nothing_later_and_keep_their_bounds(periods, positions):
    early, whole = (
        udfs.STYLE_DYNAMIC(monthly(a=each), FACTORS, positions) for each in (FUND[:periods], FUND)
    )
    found = weights(early, 999)
    assert found == pytest.approx(weights(whole, 999)[: len(found)], abs=1e-9)
    assert found.sum(axis=1) == pytest.approx(1)
    assert positions == "long-short" or found.min() >= 0


def test_a_tracker_and_a_record_that_is_too_short():
    assert weights(udfs.STYLE_DYNAMIC(monthly(a=X[:, 1]), FACTORS))[-1] == pytest.approx([0, 1, 0], abs=1e-4)
    with pytest.raises(TooLittleData):
        udfs.STYLE_DYNAMIC(monthly(a=FUND[:11]), FACTORS)
