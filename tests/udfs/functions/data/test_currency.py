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


def hedged(titles, rates=(0.004, 0.0001)):
    cash = monthly(**{title: np.broadcast_to(rate, 24) for title, rate in zip(titles, rates, strict=True)})
    return by_column(TO_CURRENCY(monthly(A=[0.01] * 24), cash, "hedged"))["A"][0]


@pytest.mark.parametrize(
    "titles",
    [
        ("UK base rate", "JPY"),
        ("GBP_base_rate", "Fed fund rate"),
        ("BoE Base Rate", "Base currency"),
        ("India base lending rate", "JPY"),
        ("local", "UK base rate"),
    ],
)
def test_the_name_of_a_rate_does_not_change_the_order(titles):
    assert hedged(titles) == pytest.approx(1.01 * 1.0001 / 1.004 - 1)


@pytest.mark.parametrize(
    "titles",
    [
        ("Base rate", "Local rate"),
        ("base_ccy", "USD"),
        ("Investor's cash (CHF)", "USD"),
        ("CHF", "Fund currency"),
    ],
)
def test_titles_that_state_the_roles_reverse_the_order(titles):
    assert hedged(titles) == pytest.approx(1.01 * 1.004 / 1.0001 - 1)


@pytest.mark.parametrize(
    "titles", [("Base rate", "JPY"), ("BoE base", "JPY"), ("GBP", "Money market fund"), ("local", "foreign")]
)
def test_titles_in_doubt_are_refused(titles):
    with pytest.raises(RiskError, match="in doubt"):
        hedged(titles)


@pytest.mark.parametrize(
    "rates", [(0.053, 0.035), (0.02, 0.015), (0.001, -0.0075), ([0.001] * 20 + [0.05] * 4, 0.001)]
)
def test_annual_rates_are_refused(rates):
    with pytest.raises(RiskError, match="Divide them by 12"):
        hedged("ab", rates)


def test_annual_rates_are_refused_however_few_and_without_dates():
    for returns, rates in (
        (monthly(A=[0.01]), monthly(a=[0.053], b=[0.035])),
        ([0.01] * 3, [[0.053, 0.035]] * 3),
    ):
        with pytest.raises(RiskError, match="annual rates"):
            TO_CURRENCY(returns, rates, "hedged")
    with pytest.raises(RiskError, match="annual rates"):
        hedged(("USD p.a.", "JPY"))


def test_high_rates_per_period_are_taken():
    assert hedged(("BRL", "USD"), (0.012, 0.004)) == pytest.approx(1.01 * 1.004 / 1.012 - 1)
    assert hedged(("TRY per period", "USD"), (0.035, 0.004)) == pytest.approx(1.01 * 1.004 / 1.035 - 1)
