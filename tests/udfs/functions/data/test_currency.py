import numpy as np
import pandas as pd
import pytest

from analytics.errors import RiskError
from tests.support import by_column, monthly
from udfs import TO_CURRENCY

FUND = monthly(month=2, A=[0.1, -0.05])


def test_unhedged_returns_are_those_of_the_price_in_the_base_currency():
    prices, rates = np.array([100, 110, 104.5]), np.array([1.2, 1.1, 1.32])
    expected = (prices * rates)[1:] / (prices * rates)[:-1] - 1
    assert by_column(TO_CURRENCY(FUND, monthly(fx=rates)))["A"] == pytest.approx(expected)
    assert [cell for [cell] in TO_CURRENCY([0.1, -0.05], rates)] == pytest.approx(expected)
    assert by_column(TO_CURRENCY(FUND, monthly(month=2, fx=rates[1:])))["A"] == [
        "",
        pytest.approx(expected[1]),
    ]
    daily = pd.Series(rates, pd.date_range("2000-01", periods=3, freq="ME"), name="fx").asfreq("D").ffill()
    assert by_column(TO_CURRENCY(FUND, daily))["A"] == pytest.approx(expected)


def test_hedged_cash_earns_the_base_rate():
    local, base = [0.004, 0.003], [0.001, 0.002]
    for rates in (monthly(usd=local, chf=base), monthly(base=base, local=local)):
        assert by_column(TO_CURRENCY(monthly(A=local), rates, "hedged"))["A"] == pytest.approx(base)


@pytest.mark.parametrize(
    ("rates", "kind", "words"),
    [
        (monthly(fx=[0.01, -0.02, 0.01]), "unhedged", "not their changes"),
        (monthly(fx=[1.1, 1.2, 1.3]), "hedged", "two cash rates"),
        (monthly(a=[0.001] * 3, b=[0.002] * 3), "unhedged", "one exchange rate"),
    ],
)
def test_the_wrong_rates_are_refused(rates, kind, words):
    with pytest.raises(RiskError, match=words):
        TO_CURRENCY(FUND, rates, kind)
