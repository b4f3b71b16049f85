import numpy as np
import pytest

from analytics.quality.findings import check_values
from tests.support import shared_frame


def funds(rows=120, series=6, seed=1):
    random = np.random.default_rng(seed)
    return (
        0.005 + 0.012 * random.standard_normal((rows, 1)) + random.normal(0, 0.012, (rows, series))
    ).round(4)


def prices():
    return 100 * np.cumprod(1 + funds(), axis=0)


def problems(values, kind="returns"):
    return [(found.row, found.column, found.problem) for found in check_values(values, kind)]


@pytest.mark.parametrize(
    ("name", "kind", "most"),
    [
        ("edhec_gaps.csv", "returns", 0),
        ("managers.csv", "returns", 0),
        ("credit_suisse_1994_2005.csv", "returns", 0),
        ("factors_ragged.csv", "returns", 3),
        # The one-month bill in the debt-ceiling scares of 2017 and 2023.
        ("us_treasury_curve.csv", "levels", 2),
        ("ecb_curve.csv", "levels", 0),
    ],
)
def test_real_crashes_and_rates_at_zero_raise_next_to_no_alarm(name, kind, most):
    found = problems(shared_frame(name).to_numpy(), kind)
    assert sum(problem != "missing" for *_, problem in found) <= most


def test_zeros_that_a_vendor_put_in_for_unreported_months_are_stale():
    unreported = shared_frame("edhec_gaps.csv").isna().to_numpy()
    found = problems(shared_frame("edhec.csv").to_numpy())
    assert len(found) >= 3
    assert all(unreported[row, column] and problem == "stale" for row, column, problem in found)


def test_a_loss_is_a_spike_alone_and_a_crash_when_shared():
    values = funds()
    values[60, 2] = -0.2
    assert problems(values) == [(60, 2, "spike")]
    values[60] = [-0.12, -0.15, -0.2, -0.1, -0.18, -0.25]
    assert problems(values) == []


def test_a_slipped_decimal_point_is_found_even_in_a_crash():
    values = funds()
    values[60] = [-0.09, -0.07, -0.9, -0.1, -0.08, -0.06]
    assert problems(values) == [(60, 2, "spike")]


def test_errors_do_not_hide_each_other():
    values = funds()
    values[[30, 31, 90], 0] = 1.2, -0.8, 0.3
    assert problems(values) == [(30, 0, "units"), (31, 0, "units"), (90, 0, "spike")]


def test_errors_on_one_date_do_not_vouch_for_each_other():
    values = funds()
    values[60, :2] = 0.4
    assert problems(values) == [(60, 0, "spike"), (60, 1, "spike")]
    values[60] = 2.5, 1.9, 3.1, 2.2, 1.8, 2.7
    assert problems(values) == [(60, column, "spike") for column in range(6)]


def test_a_spike_is_found_in_one_short_series():
    values = funds(14, 1)
    values[5] = 0.9
    assert problems(values) == [(5, 0, "spike")]


def test_the_first_of_a_stale_run_is_real_and_one_repeat_is_chance():
    values = funds()
    values[40:44, 1] = 0.0087
    values[80:82, 3] = values[80, 3]
    assert problems(values) == [(41, 1, "stale"), (42, 1, "stale"), (43, 1, "stale")]


def test_rates_that_move_in_rare_steps_are_not_stale():
    policy = np.repeat([5.0, 4.75, 4.25, 4.0, 3.0, 0.25, 0.5, 0.75], [20, 3, 3, 9, 2, 80, 12, 6])
    assert problems(policy[:, None], "levels") == []


@pytest.mark.parametrize("rows", [[0], [50], [50, 51, 52], [119]], ids=["first", "one", "three", "last"])
def test_a_wrong_price_is_listed_and_the_way_back_is_not(rows):
    values = prices()
    values[rows, 1] *= 10
    assert problems(values, "prices") == [(row, 1, "spike") for row in rows]


def test_a_split_is_a_jump():
    values = prices()
    values[70:, 4] /= 2
    assert problems(values, "prices") == [(70, 4, "jump")]


def test_catching_up_after_a_gap_or_stale_prices_is_no_jump():
    values = prices()
    values[31:70, 0] = values[30, 0]
    values[31:70, 1] = np.nan
    assert {problem for *_, problem in problems(values, "prices")} == {"stale", "missing"}


def test_among_many_series_each_spike_is_found():
    values = funds(60, 1200)
    spoilt = range(0, 1200, 3)
    values[np.arange(len(spoilt)) % 60, spoilt] = 0.6
    found = [column for _, column, problem in problems(values) if problem == "spike"]
    assert found == list(spoilt)
