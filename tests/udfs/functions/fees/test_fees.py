from datetime import datetime

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.errors import InputError, NumberError
from tests.support import by_column, by_row, column, monthly


def schedule(returns, **terms):
    return by_column(udfs.FEE_SCHEDULE(returns, **terms))


def yearly(*returns):
    return [["date", "fund"], *([datetime(2001 + i, 12, 31), r] for i, r in enumerate(returns))]


def test_the_mark_is_set_after_the_fee():
    found = schedule(column([0.1, 110 / 108 - 1]), management=0, crystallize="monthly")
    assert found["performance fee"] == pytest.approx([2, 0.4])
    assert found["high-water mark"] == pytest.approx([108, 109.6])
    assert found["net return"] == pytest.approx([0.08, 1.6 / 108])


def test_the_management_fee_comes_off_before_the_performance_fee():
    found = schedule(yearly(0.12, 0.0))
    assert found["management fee"] == pytest.approx([2, 2.16])
    assert found["performance fee"] == pytest.approx([2, 0])
    assert found["net value"] == pytest.approx([108, 105.84])


def test_an_accrued_fee_falls_back_and_is_paid_in_december():
    found = schedule(monthly(2020, 10, fund=[0.2, -0.125, 0.0, -0.1]), management=0)
    assert found["performance fee"] == pytest.approx([4, -3, 0, 0])
    assert found["accrued fee"] == pytest.approx([4, 1, 0, 0])
    assert found["performance fee paid"] == pytest.approx([0, 0, 1, 0])
    assert found["net value"] == pytest.approx([116, 104, 104, 93.6])


@pytest.mark.parametrize(
    ("terms", "fees"),
    [
        ({}, [0, 0, 0, 1.296]),
        ({"mark": "none"}, [0, 1.6, 1.728, 1.86624]),
        ({"reset_years": 2}, [0, 0, 1.76, 1.9008]),
        ({"hurdle": 0.01}, [0, 0, 0, 0.2 * (106.48 - 100 * 1.01**4)]),
        ({"benchmark": yearly(-0.3, 0.2, 0.1, 0.0)}, [2, 0, 0, 0.2 * (78 * 1.1**3 - 78 * 1.32)]),
    ],
)
def test_mark_reset_hurdle_and_benchmark(terms, fees):
    assert schedule(yearly(-0.2, 0.1, 0.1, 0.1), management=0, **terms)["performance fee"] == pytest.approx(
        fees
    )


@pytest.mark.parametrize(
    ("crystallize", "count"), [("monthly", 24), ("quarterly", 8), ("yearly", 2), ("never", 0)]
)
def test_daily_monthly_and_undated_returns_crystallise_alike(crystallize, count):
    daily = pd.Series(0.001, pd.bdate_range("2022-01-01", "2023-12-31"), name="fund")
    for returns in (daily, monthly(fund=[0.01] * 24), column([0.01] * 24)):
        assert np.count_nonzero(schedule(returns, crystallize=crystallize)["performance fee paid"]) == count


@given(
    returns=st.lists(st.floats(-0.25, 0.25), min_size=1, max_size=40),
    performance=st.floats(0, 0.5),
    crystallize=st.sampled_from(["monthly", "quarterly", "yearly"]),
)
def test_fees_are_the_rate_times_the_highest_gain(returns, performance, crystallize):
    returns = [-0.01, *returns]
    found = schedule(column(returns), management=0, performance=performance, crystallize=crystallize)
    paid = sum(found["performance fee paid"])
    assert paid * (1 - performance) == pytest.approx(
        performance * (found["high-water mark"][-1] - 100), abs=1e-9
    )
    assert sum(found["performance fee"]) == pytest.approx(paid + found["accrued fee"][-1], abs=1e-9)
    assert 100 * np.cumprod(1 + np.array(found["net return"])) == pytest.approx(found["net value"])
    assert found["net value"][-1] <= found["gross value"][-1] + 1e-9


def test_after_a_total_loss_nothing_is_charged():
    found = schedule(column([0.05, -1, 0.1]))
    assert found["net value"][1:] == [0, 0]
    assert (found["management fee"][2], found["net return"][1:]) == (0, [-1, ""])


def test_a_young_fund_starts_at_its_first_return_against_a_longer_benchmark():
    fund, index = monthly(fund=[None, None, 0.03, 0.01]), monthly(index=[0.05, 0.05, 0.01, 0.0])
    assert schedule(fund, management=0, benchmark=index)["high-water mark"] == pytest.approx([101, 101])


def test_schedule_refusals():
    fund = monthly(fund=[0.01, 0.02, 0.01])
    with pytest.raises(NumberError, match="20% or"):
        udfs.FEE_SCHEDULE(fund, 0.02, 20)
    with pytest.raises(InputError, match="PCA_BACKFILL"):
        udfs.FEE_SCHEDULE(monthly(fund=[0.01, None, 0.01]))
    with pytest.raises(InputError, match="benchmark has no value for 2000-03"):
        udfs.FEE_SCHEDULE(fund, benchmark=monthly(index=[0.01, 0.02]))


def test_a_projection_without_volatility_is_the_schedule_on_steady_returns():
    found = by_column(udfs.FEE_PROJECTION(100, 0.08, 5))
    assert found["closing value"][:5] == pytest.approx(schedule(yearly(*[0.08] * 5))["net value"])
    assert found["lost to fees"][-1] == pytest.approx(100 * (1.08**5 - 1.048**5))


@pytest.mark.parametrize("volatility", [0, 0.2])
def test_each_recipient_charges_on_what_is_left_and_the_money_adds_up(volatility):
    terms = [
        ["recipient", "management", "performance", "flat", "initial"],
        ["manager", 0.02, 0.2, "", ""],
        ["fund of funds", "1%", 0.1, "", ""],
        ["adviser", "", "", 5, 100],
    ]
    rows = by_row(udfs.FEE_PROJECTION(1100, 0.12, 3, terms, volatility))
    for row in rows.values():
        assert row["opening value"] + row["gross gain"] - row["total fees"] == pytest.approx(
            row["closing value"]
        )
    first = [rows[1][name] for name in ("manager", "fund of funds", "adviser")]
    if volatility:
        fee = by_column(udfs.FEE_VALUE(0.02, 0.2, 0, 0.12, volatility))["option-style fee"][0]
        assert first[0] == pytest.approx(1000 * fee, rel=0.01)
    else:
        assert first == pytest.approx([40, 17, 105])


def test_flat_fees_stop_when_the_money_is_gone():
    found = by_column(udfs.FEE_PROJECTION(100, 0, 3, [["adviser", 0, 0, 0, 70]]))
    assert found["adviser"] == pytest.approx([70, 30, 0, 100])


def test_expected_fees_equal_integrals_over_the_lognormal():
    spread = np.sqrt(np.log1p((0.25 / 1.07) ** 2))
    growth = scipy.stats.lognorm(spread, scale=1.07 * np.exp(-(spread**2) / 2))
    found = by_row(udfs.FEE_VALUE(0.015, 0.2, 0.03, 0.07, 0.25, 1, "", 0.02))[0.25]
    call = growth.expect(lambda g: g - 1.045, lb=1.045)
    capped = growth.expect(lambda g: np.clip(0.2 * (g - 1.045), -0.02, 0.02))
    assert found["option-style fee"] == pytest.approx(0.015 + 0.2 * call)
    assert found["with high-water mark"] == pytest.approx(found["option-style fee"])
    assert found["fulcrum fee"] == pytest.approx(0.015 + capped)


def test_volatility_pays_the_option_and_not_the_fulcrum_and_resets_undo_the_mark():
    found = by_column(udfs.FEE_VALUE())
    assert (np.diff(found["option-style fee"]) > 0).all()
    assert found["fulcrum fee"] == pytest.approx([0.032] * 9)
    assert (np.array(found["with high-water mark"]) < found["option-style fee"])[1:].all()
    assert by_column(udfs.FEE_VALUE(reset_years=1))["with high-water mark"] == pytest.approx(
        found["option-style fee"]
    )


def test_value_refusals():
    with pytest.raises(NumberError, match="10% or"):
        udfs.FEE_VALUE(volatilities=[0.1, 20])
    with pytest.raises(NumberError, match="limit is 50"):
        udfs.FEE_VALUE(volatilities=[0.1] * 51)


WEEKDAYS = pd.Series(0.0, pd.bdate_range("2024-01-01", "2024-12-31"), name="fund")
TERMS = [["fund", "management", "performance", "hurdle"], ["default", 0.02, 0.2, 0.05]]


def test_daily_fees_and_hurdles_accrue_by_the_dates():
    found = schedule(WEEKDAYS, hurdle=0.05)
    # The year has 52 Mondays after a weekend, and 210 single days.
    assert found["net value"][-1] == pytest.approx(100 * (1 - 0.06 / 366) ** 52 * (1 - 0.02 / 366) ** 210)
    assert sum(found["management fee"]) == pytest.approx(1.980, abs=5e-4)
    assert found["high-water mark"][-1] == pytest.approx(105)
    assert schedule(WEEKDAYS, periods_per_year=250)["management fee"][5] == pytest.approx(0.008, rel=1e-3)


@given(st.sets(st.integers(1, 260), max_size=6))
def test_holidays_do_not_change_a_years_hurdle(holidays):
    fund = WEEKDAYS.drop(WEEKDAYS.index[list(holidays)])
    assert schedule(fund, hurdle=0.05)["high-water mark"][-1] == pytest.approx(105)


def test_a_week_bears_seven_days_of_fee():
    weeks = pd.Series(0.0, pd.date_range("2023-01-13", periods=50, freq="W-FRI"))
    assert schedule(weeks)["net value"][-1] == pytest.approx(100 * (1 - 0.02 * 7 / 365) ** 50)


def test_daily_gross_returns_give_the_net_ones_again_for_a_fund_that_starts_on_a_later_monday():
    net = pd.DataFrame(
        np.random.default_rng(1).normal(0.001, 0.01, (262, 2)), WEEKDAYS.index, ["old", "young"]
    )
    net.iloc[:10, 1] = np.nan
    gross = [[row[0], row[2]] for row in udfs.GROSS_RETURNS(net, TERMS)]
    assert schedule(gross, hurdle=0.05)["net return"] == pytest.approx(list(net["young"].dropna()), abs=1e-12)


def test_a_hole_in_the_dates_is_not_charged_to_the_next_day():
    gross = by_column(udfs.GROSS_RETURNS(WEEKDAYS.drop(WEEKDAYS.index[50:120]), TERMS))["fund"]
    assert max(gross) == pytest.approx(0.06 / 366)


def test_daily_layers_show_the_yearly_rates_that_were_charged():
    book = WEEKDAYS, [["fund", "weight"], ["fund", 1]], TERMS
    assert by_row(udfs.FEE_LAYERS(*book))["fof management fee"]["per year"] == pytest.approx(0.01)
    assert by_row(udfs.FEE_LAYERS(*book, view="funds"))["total"]["fees per year"] == pytest.approx(
        0.02, rel=1e-4
    )
