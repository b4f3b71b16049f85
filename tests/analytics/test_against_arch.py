"""What is written out to spare the loading of arch gives arch's figures."""

import numpy as np
import pytest
from arch.bootstrap import StationaryBootstrap, optimal_block_length
from arch.unitroot import ADF
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from statsmodels.tsa.adfvalues import mackinnonp

from analytics.performance import serial_dependence
from analytics.risk.stationary_bootstrap import block_length, redraw


@st.composite
def records(draw):
    shocks = np.random.default_rng(draw(st.integers(0, 10**6))).standard_t(4, draw(st.integers(12, 400)))
    return signal.lfilter([0.01], [1, -draw(st.floats(-0.6, 1))], shocks)


@given(records())
def test_the_block_length(record):
    assert block_length(record) == pytest.approx(optimal_block_length(record)["stationary"].iloc[0])


@given(records(), st.integers(1, 10), st.integers(0, 100))
def test_the_resamples(record, block, seed):
    theirs = [data[0] for data, _ in StationaryBootstrap(block, record, seed=seed).bootstrap(5)]
    assert np.array_equal(redraw(record, block, 5, seed), theirs)


@given(records())
def test_the_unit_root_test(record):
    theirs = ADF(record, max_lags=serial_dependence.tested_lags(len(record)), method="bic")
    statistic, p = serial_dependence.unit_root(record)
    assert statistic == pytest.approx(theirs.stat)
    assert p == pytest.approx(mackinnonp(statistic), abs=1e-3 if statistic > 2.74 else 1e-9)


@pytest.mark.parametrize("record", [[0.01] * 30, [0.01, -0.01] * 15, range(30), [0.0] * 29 + [0.1]])
def test_a_record_too_regular_has_no_unit_root_test(record):
    assert np.isnan(serial_dependence.unit_root(np.array(record, dtype=float))).all()
