"""Decimals, percent points and prices: converted where plain, asked about where not."""

import numpy as np
import pytest

from analytics.errors import InputError
from tests.support import months

NOISE = np.random.default_rng(1).standard_normal(48)
RETURNS = np.round(0.005 + 0.02 * NOISE, 4)
CALM = np.round(0.002 + 0.002 * NOISE, 4)
CASH = np.round(0.0001 + 0.0001 * np.abs(NOISE), 4)


def text(title="", suffix="", **series):
    rows = zip(months(48), *series.values(), strict=False)
    body = (",".join([f"{day:%Y-%m-%d}", *(f"{v:.12g}{suffix}" for v in values)]) for day, *values in rows)
    return "\n".join([title, ",".join(["date", *series]), *body])


def prices(start, returns=RETURNS):
    return start * np.cumprod(np.append(1, 1 + returns[1:]))


def test_a_loss_beyond_one_proves_percent_points_for_the_calm_series_too(read):
    reading = read(text(fund=100 * RETURNS, calm=100 * CALM, cash=100 * CASH))
    assert reading.panel.values == pytest.approx(np.c_[RETURNS, CALM, CASH])
    assert "Percent points divided by 100." in reading.account


@pytest.mark.parametrize(
    "values", [100 * CALM, 100 * np.abs(CALM) / 2, 10 * np.round(CALM * 4, 3), 0.6 + np.abs(CALM) * 100]
)
def test_calm_percent_points_are_never_passed_as_decimals(read, values):
    with pytest.raises(InputError, match="--kind percent"):
        read(text(fund=values))
    assert read(text(fund=values), kind="percent").panel.vector == pytest.approx(values / 100)


def test_a_heading_settles_calm_percent_points_but_a_fee_does_not(read):
    assert read(text("Net returns (%)", fund=100 * CALM)).panel.vector == pytest.approx(CALM)
    assert read(text("Net returns (%)", fund=RETURNS)).panel.vector == pytest.approx(RETURNS)
    with pytest.raises(InputError, match="--kind"):
        read(text("After a 2% fee", fund=100 * CALM))


def test_volatile_decimals_pass_beside_plain_ones_or_with_the_flag(read):
    wild = np.round(0.25 * NOISE, 4)
    assert read(text(wild=wild, fund=RETURNS)).panel.vector == pytest.approx(wild)
    assert read(text(wild=wild), kind="returns").panel.vector == pytest.approx(wild)
    with pytest.raises(InputError, match="--kind percent or --kind returns"):
        read(text(wild=wild))


def test_percent_signs_are_applied_once(read):
    for kind in (None, "percent", "returns"):
        assert read(text(suffix="%", fund=100 * CALM), kind=kind).panel.vector == pytest.approx(CALM)


def test_one_number_without_its_percent_sign_is_not_guessed(read):
    content = "2020-01,1.2%\n2020-02,0.05\n2020-03,-0.4%\n2020-04,0\n"
    with pytest.raises(InputError, match=r"not on 0\.05 in 2020-02"):
        read(content)
    assert read(content, kind="percent").panel.vector == pytest.approx([0.012, 0.0005, -0.004, 0])


def test_series_in_two_units_are_refused(read):
    with pytest.raises(InputError, match=r"'b' .* looks like percent points"):
        read(text(a=RETURNS, b=100 * RETURNS))


@pytest.mark.parametrize("series", [{"fund": prices(87.3)}, {"fund": prices(1)}, {"NAV": prices(2.5)}])
def test_plain_prices_become_returns(read, series):
    assert read(text(**series)).panel.vector == pytest.approx(RETURNS[1:])


def test_low_levels_could_be_steady_percent_points(read):
    with pytest.raises(InputError, match="--kind prices or --kind percent"):
        read(text(fund=prices(1.3)))
    assert read(text(fund=prices(1.3)), kind="prices").panel.vector == pytest.approx(RETURNS[1:])


def test_a_nav_beside_its_return(read):
    reading = read(text(nav=prices(1000), net=RETURNS))
    assert (reading.panel.names, reading.panel.vector) == (("net",), pytest.approx(RETURNS))
    assert "'nav' (the value of 'net')" in reading.account


@pytest.mark.parametrize(
    ("values", "kind", "words"),
    [
        (100 * RETURNS, "returns", "beyond -100%.*--kind"),
        (RETURNS, "prices", "price must be above zero.*--kind"),
        (prices(100), "returns", "not credible.*--kind"),
        (np.append(RETURNS[1:], -1.5), None, "-1.5 in 2003-12, a loss beyond"),
        (10_000 * RETURNS, None, "neither returns nor prices"),
    ],
)
def test_numbers_that_do_not_fit_their_kind(read, values, kind, words):
    with pytest.raises(InputError, match=words):
        read(text(fund=values), kind=kind)


def test_decimals_that_are_called_percent_get_a_warning(read):
    assert "check that --kind percent is right" in read(text(fund=RETURNS), kind="percent").account


@pytest.mark.parametrize("values", [np.round(100 * CASH - 0.015, 2), 200 * CASH])
def test_low_interest_in_percent_is_asked_about(read, values):
    with pytest.raises(InputError, match="--kind percent"):
        read(text(cash=np.abs(values)))
    assert read(text(cash=CASH)).panel.vector == pytest.approx(CASH)


def test_large_decimals_name_the_flag_in_the_account(read):
    assert "if not, add --kind percent" in read(text(fund=np.round(0.12 * NOISE, 4))).account
    with pytest.raises(InputError, match="--kind percent"):
        read(text("Returns in %", fund=np.round(0.12 * NOISE, 4)))


@pytest.mark.parametrize("scales", [(1, 100), (100, 1)])
def test_a_history_spliced_from_two_units_is_refused(read, scales):
    with pytest.raises(InputError, match="change between decimals and percent points near 2001-01"):
        read(text(fund=RETURNS * np.repeat(scales, (12, 36))))


def test_basis_points_are_not_offered_as_percent(read):
    with pytest.raises(InputError, match="basis points"):
        read(text("Returns in bps", fund=1000 * RETURNS))


def test_zeros_that_may_be_blanks_are_pointed_out(read):
    assert "Zeros at the start or end of 'fund'" in read(text(fund=np.append(RETURNS[:42], [0] * 6))).account


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("row", [0, 20, 47])
def test_an_impossible_return_is_kept_for_repair(read, scale, row):
    values = np.where(np.arange(48) == row, -1.5, RETURNS)
    reading = read(text(fund=scale * values), keep_impossible=True)
    assert reading.panel.vector == pytest.approx(values)
    assert "Impossible, and kept: -1.5 for 'fund'" in reading.account


def test_an_impossible_value_that_cannot_be_kept_is_a_gap(read):
    navs = np.where(np.arange(48) == 20, 0, prices(100))
    with pytest.raises(InputError, match="is 0 in 2001-09, and a price must be above zero"):
        read(text(fund=navs))
    assert np.isnan(read(text(fund=navs), keep_impossible=True).panel.vector).sum() == 2
    values = np.where(np.arange(48) == 20, -1.5, RETURNS)
    quarters = read(text(fund=values), keep_impossible=True, frequency="quarterly")
    assert np.isnan(quarters.panel.vector).sum() == 1
    assert "read as missing" in quarters.account


def test_many_impossible_values_are_still_another_unit(read):
    with pytest.raises(InputError, match="--kind"):
        read(text(fund=100 * RETURNS), kind="returns", keep_impossible=True)
