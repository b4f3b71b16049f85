from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import adfuller

import udfs
from analytics.errors import InputError, TooLittleData
from tests.support import by_column, by_row, column, monthly, reference, shared_frame, stats

FUND, OTHER = np.random.default_rng(1).normal(0.005, 0.02, (2, 60))


@pytest.mark.parametrize(
    ("returns", "expected"), [([-0.2, 0.05], 0.2), ([-0.1, -0.1], 0.19), ([0.1, 0.0], 0), ([0.1, -1, 0.1], 1)]
)
def test_the_starting_value_is_a_peak_and_losses_compound(returns, expected):
    assert udfs.MAX_DRAWDOWN(column(returns)) == pytest.approx(expected)


def test_the_wealth_curve_has_a_row_per_return():
    curve = by_column(udfs.WEALTH_CURVE(monthly(fund=[None, -0.2, 0.25, 0.1])))
    assert curve["date"][0] == datetime(2000, 2, 29)
    assert curve["value"] == pytest.approx([80, 100, 110])
    assert curve["drawdown"] == [pytest.approx(0.2), 0, 0]


@given(st.lists(st.floats(-0.25, 0.25).map(lambda value: round(value, 4)), min_size=1, max_size=40))
def test_the_three_views_of_the_deepest_drawdown_agree(returns):
    value = np.cumprod([1, *np.add(1, returns)])
    expected = pytest.approx((1 - value / np.maximum.accumulate(value)).max(), abs=1e-12)
    assert udfs.MAX_DRAWDOWN(column(returns)) == expected
    assert max(by_column(udfs.WEALTH_CURVE(column(returns)))["drawdown"]) == expected
    assert (udfs.DRAWDOWN_TABLE(column(returns))[1][1] or 0) == expected


def test_a_drawdown_table_has_the_rows_asked_for():
    assert udfs.DRAWDOWN_TABLE(column([-0.2, 0.25, 0.1, -0.05, -0.05, 0.01]), 3)[1:] == [
        [1, pytest.approx(0.2), 1, 1, 2, 2, 1, 1],
        [2, pytest.approx(0.0975), 4, 5, "", 3, 2, ""],
        [""] * 8,
    ]


def test_drawdowns_agree_with_performanceanalytics():
    """Its depths are negative, and it counts an open drawdown one month past the data."""
    frame = shared_frame("edhec.csv")
    for name, falls in reference("drawdowns")["results"].items():
        for row, peer in zip(udfs.DRAWDOWN_TABLE(frame[name])[1:], falls, strict=True):
            dates = [
                datetime.fromisoformat(peer[key]) if peer[key] else "" for key in ("from", "trough", "to")
            ]
            lengths = [
                peer["length"] - (not peer["to"]),
                peer["to_trough"],
                peer["recovery"] if peer["to"] else "",
            ]
            assert row[1:] == [pytest.approx(-peer["depth"], abs=1e-10), *dates, *lengths]


def test_geltner_agrees_with_performanceanalytics():
    table = by_column(udfs.UNSMOOTH_RETURNS(shared_frame("edhec.csv")))
    for name, peer in reference("geltner")["results"].items():
        first, *values = table[name]
        assert first == ""
        found = [*values[:5], *values[-5:], np.mean(values), np.std(values, ddof=1)]
        assert found == pytest.approx([*peer["first5"], *peer["last5"], peer["mean"], peer["sd"]], abs=1e-10)


@pytest.mark.parametrize("method", ["geltner", "getmansky"])
def test_unsmoothed_returns_feed_other_functions_and_show_more_risk(sample, method):
    before, after = (
        by_row(udfs.PERF_STATS(cells))
        for cells in (sample["funds"], udfs.UNSMOOTH_RETURNS(sample["funds"], method))
    )
    assert after["annual volatility"]["Sim Distressed"] > 1.25 * before["annual volatility"]["Sim Distressed"]
    assert after["observations"]["Sim Young Fund"] == 30 - (method == "geltner")


def test_a_fund_that_cannot_be_unsmoothed_fails_alone():
    table = by_column(udfs.UNSMOOTH_RETURNS(monthly(whole=FUND, gap=[*OTHER[:9], None, *OTHER[10:]])))
    assert [[value] for value in table["whole"]] == udfs.UNSMOOTH_RETURNS(column(FUND))
    assert set(table["gap"]) == {"#VALUE!"}


@pytest.mark.filterwarnings("ignore:adfuller currently:FutureWarning")
def test_the_facts_agree_with_statsmodels():
    facts = stats(udfs.RETURN_FACTS(column(FUND)))
    assert (facts["median"], facts["minimum"], facts["maximum"]) == (np.median(FUND), FUND.min(), FUND.max())
    assert [facts["ljung-box"], facts["ljung-box p"]] == pytest.approx(
        acorr_ljungbox(FUND, [6]).iloc[0].tolist()
    )
    peer = adfuller(FUND, 6, autolag="BIC")
    assert facts["unit root"] == pytest.approx(peer[0])
    assert facts["unit root p"] < 1e-9
    assert stats(udfs.RETURN_FACTS(column(np.cumsum(FUND) / 10)))["unit root p"] > 0.1


def test_facts_that_depend_on_order_are_refused_across_a_gap():
    facts = stats(udfs.RETURN_FACTS(monthly(fund=[*FUND[:9], None, *FUND[9:]])))
    assert (facts["mean"], facts["autocorrelation 1"], facts["ljung-box p"]) == (
        FUND.mean(),
        "#VALUE!",
        "#VALUE!",
    )
    assert "PCA_BACKFILL" in facts["note"]


def test_the_facts_of_a_short_or_constant_series_leave_only_the_shape_empty():
    facts = stats(udfs.RETURN_FACTS(column([None, None, 0.02, 0.04])))
    assert (facts["observations"], facts["mean"], facts["skewness"]) == (2, pytest.approx(0.03), "")
    assert stats(udfs.RETURN_FACTS(column([0.01] * 30)))["volatility"] == 0


def test_the_calendar_compounds_years_and_does_not_take_a_gap_for_zero():
    years = by_row(udfs.CALENDAR_RETURNS(monthly(2019, 11, fund=[0.1, 0.1, 0.02, None, 0.03])))
    assert [years[2019][title] for title in ("oct", "nov", "total")] == ["", 0.1, pytest.approx(0.21)]
    assert [years[2020][title] for title in ("jan", "feb", "mar", "total")] == [0.02, "", 0.03, ""]


def test_the_calendar_compounds_days_into_months_and_needs_dates():
    daily = pd.Series(FUND, pd.bdate_range("2020-01-01", periods=60), name="fund")
    assert by_row(udfs.CALENDAR_RETURNS(daily))[2020]["feb"] == pytest.approx(
        (1 + daily.loc["2020-02"]).prod() - 1
    )
    with pytest.raises(InputError, match="no dates"):
        udfs.CALENDAR_RETURNS(column(FUND))


def test_correlations_agree_with_pandas_for_funds_of_different_ages(sample):
    frame = pd.DataFrame(sample["funds"][1:], columns=sample["funds"][0]).set_index("date").astype(float)
    market = pd.Series(dict(map(tuple, sample["benchmark"][1:]))).loc[frame.index]
    for benchmark, expected in ((None, frame.corr()), (sample["benchmark"], frame[market < 0].corr())):
        table = udfs.CORRELATION_TABLE(sample["funds"], benchmark)
        assert np.array([row[1:] for row in table[1:]]) == pytest.approx(expected.to_numpy())


def test_correlations_without_data_are_empty_or_refused():
    table = by_row(
        udfs.CORRELATION_TABLE(monthly(fund=FUND, flat=[0.003] * 60, new=[None] * 58 + [0.01, 0.02]))
    )
    assert table["fund"] == {"fund": 1, "flat": "", "new": ""}
    with pytest.raises(TooLittleData, match="benchmark lost"):
        udfs.CORRELATION_TABLE(monthly(a=FUND, b=OTHER), monthly(cash=[0.001] * 60))


@given(st.dates(datetime(1990, 1, 1).date(), datetime(2030, 1, 1).date()), st.integers(10, 280))
def test_weekly_horizons_are_whole_weeks(end, count):
    found = stats(udfs.TRAILING_RETURNS(pd.Series(0.01, pd.date_range(end=end, periods=count, freq="7D"))))
    for horizon, weeks in {"1m": 4, "3m": 13, "6m": 26, "1y": 52, "3y": 156, "5y": 260}.items():
        assert found[horizon] == (pytest.approx(1.01 ** min(weeks, 52) - 1) if weeks <= count else "")


def test_a_year_of_fortnights_or_of_two_days_a_week_is_52_weeks():
    days = pd.date_range("2021-01-05", "2023-06-16")
    for dates, count in ((days[::14], 26), (days[days.day_of_week.isin([1, 4])], 104)):
        assert stats(udfs.TRAILING_RETURNS(pd.Series(0.01, dates)))["1y"] == pytest.approx(1.01**count - 1)


def test_weekly_contributions_add_up_to_52_weeks():
    fund = pd.Series(0.01, pd.date_range("2021-01-01", periods=120, freq="W-FRI"), name="A")
    assert by_row(udfs.FOF_CONTRIBUTION(fund, [["A", 1]]))["total"]["1y"] == pytest.approx(1.01**52 - 1)
