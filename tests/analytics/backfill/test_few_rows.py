import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.backfill.drift import _predict_few
from analytics.backfill.gaussian import GappedRows, Gaussian


@pytest.mark.slow
@given(st.integers(0, 1000), st.integers(0, 12), st.floats(0, 0.9))
def test_padding_the_gaps_predicts_as_sorting_them_does(seed, rows, share):
    random = np.random.default_rng(seed)
    root = random.standard_normal((6, 9))
    model = Gaussian(random.standard_normal(6), root @ root.T)
    values = np.where(random.random((rows, 6)) < share, np.nan, random.standard_normal((rows, 6)))
    np.testing.assert_allclose(_predict_few(values, model), GappedRows(values).predict(model), atol=1e-9)
