"""Terms that are used or refused, slips in the data, and sizes that are refused at once."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, RiskError
from tests.support import by_column, by_row, monthly, shared_frame

RANDOM = np.random.default_rng(2)
COMMON = RANDOM.normal(0.004, 0.03, 150)
PEERS = pd.DataFrame(
    COMMON[:, None] + RANDOM.normal(0, 0.005, (150, 6)), pd.date_range("2010-01-31", periods=150, freq="ME")
).add_prefix("fund ")


def paid(as_of, **terms):
    table = udfs.LIQUIDITY_LADDER([["fund", "weight", *terms], ["A", 1, *terms.values()]], as_of, 60)
    return next((f"{row[0]:%Y-%m-%d}", row[1]) for row in table[1:] if row[1] > 0)


def test_liquidity_terms():
    assert paid("2024-06-30", dealing="3 years", invested="2024-01-01", notice=90)[0] == "2026-12-31"
    assert paid("2024-01-31", dealing="yearly", invested="2024-01-01", lockup=12)[0] == "2024-12-31"
    for title in ("Gating", "Redemption limit"):
        assert paid("2024-01-15", dealing="quarterly", **{title: 0.25})[1] == 0.25
    saturday = udfs.LIQUIDITY_LADDER(
        [["fund", "weight", "dealing"], ["A", 0.9, "yearly"], ["Cash", 0.1, None]], "2024-06-29"
    )
    assert saturday[1][1] == pytest.approx(0.1)
    with pytest.raises(InputError, match="side pocket"):
        paid("2024-01-15", dealing="quarterly", **{"Side pocket": 0.25})


def test_fee_terms_under_other_titles_are_used_or_refused():
    def layers(**terms):
        table = [["fund", "management", "performance", *terms], ["default", 0.02, 0.2, *terms.values()]]
        return udfs.FEE_LAYERS(PEERS.iloc[:, :1], [["fund 0", 1]], table)

    assert layers(**{"Hurdle p.a.": 0.08}) == layers(hurdle=0.08) != layers()
    assert layers(HWM="no") == layers(mark="none") != layers()
    assert layers(**{"Crystallisation frequency": "monthly"}) == layers(crystallize="monthly") != layers()
    with pytest.raises(InputError, match="fixed fee"):
        udfs.FEE_PROJECTION(1e6, 0.08, 5, [["name", "management", "Fixed fee"], ["A", 0.01, 500]])


def test_the_mark_resets_by_the_calendar_on_daily_returns():
    days = [pd.bdate_range(f"{year}-01-01", f"{year}-12-31")[-251:] for year in (2021, 2022)]
    gross = pd.Series(np.repeat([0.8, 1.2], 251) ** (1 / 251) - 1, days[0].append(days[1]))
    table = by_column(udfs.FEE_SCHEDULE(gross, 0, 0.2, reset_years=1))
    assert sum(table["performance fee"]) == pytest.approx(3.2)


@given(st.integers(0, 999), st.floats(0, 0.03), st.floats(0, 0.4), st.floats(0, 0.08))
def test_fees_on_the_gross_returns_give_the_net_ones_again(seed, management, performance, hurdle):
    net = np.random.default_rng(seed).normal(0.008, 0.03, 30)
    terms = [["fund", "management", "performance", "hurdle"], ["default", management, performance, hurdle]]
    gross = udfs.GROSS_RETURNS(monthly(a=net), terms)
    again = by_column(udfs.FEE_SCHEDULE(gross, management, performance, hurdle))["net return"]
    assert again == pytest.approx(net, abs=1e-9)


def problems(data):
    return [(row[0], data.index.get_loc(row[1]), row[2]) for row in udfs.DATA_CHECK(data)[1:]]


@pytest.mark.parametrize("length", [3, 12])
def test_a_run_in_percent_is_found(length):
    data = shared_frame("edhec.csv")
    before, start = set(problems(data)), data.index.get_loc("2005-05-31")
    data.iloc[start : start + length, data.columns.get_loc("Equity Market Neutral")] *= 100
    assert set(problems(data)) - before == {
        ("Equity Market Neutral", start + i, "units") for i in range(length)
    }


def test_close_peers_show_a_shift_and_a_flipped_sign():
    assert problems(PEERS) == []
    data, far = PEERS.copy(), int(np.abs(COMMON).argmax())
    data.iloc[90:, 0], data.iloc[far, 1] = PEERS.iloc[89:-1, 0].to_numpy(), -PEERS.iloc[far, 1]
    (name, start, problem), flipped = problems(data)
    assert (name, problem, flipped) == ("fund 0", "shift", ("fund 1", far, "sign"))
    assert abs(start - 90) <= 2


def test_two_days_a_week_are_104_a_year():
    days = pd.bdate_range("2020-01-01", periods=300)
    returns = pd.Series(COMMON[:120] / 3, days[days.day_of_week.isin([1, 4])])
    assert udfs.SHARPE_RATIO(returns) == pytest.approx(udfs.SHARPE_RATIO(returns, periods_per_year=104))


def test_a_hole_in_daily_returns_empties_its_month_and_year():
    returns = pd.Series(0.001, pd.bdate_range("2021-01-01", "2021-12-31"))
    [year] = by_row(udfs.CALENDAR_RETURNS(returns.drop(returns["2021-03-04":"2021-03-26"].index))).values()
    assert [place for place, cell in enumerate(year.values()) if cell == ""] == [2, 12]


def test_cornish_fisher_grows_with_the_horizon_and_says_where_it_is_unreliable():
    fund = shared_frame("edhec.csv")["Convertible Arbitrage"]
    one, two = (udfs.RISK_VAR(fund, 0.99, "cornish-fisher", horizon=months) for months in (1, 2))
    assert two > one
    assert "unreliable" in by_row(udfs.RISK_TABLE(fund, 0.99))["cornish-fisher"]["note"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "call"),
    [
        ((120, 16_000), udfs.COV_FORECAST),
        ((1_000_000, 1), lambda data: udfs.MSM_FIT(data, "ml")),
        ((50_000, 10), lambda data: udfs.FOF_OPTIMIZE(data, "min-drawdown")),
        ((2_000, 101), lambda data: udfs.STYLE_ROLLING(data[:, :1], data[:, 1:], 250, "long-only", 0.05)),
    ],
)
def test_what_would_take_minutes_is_refused(shape, call):
    with pytest.raises(RiskError, match=r"at most|minutes|the limit is"):
        call(np.random.default_rng(0).normal(0, 0.01, shape))
