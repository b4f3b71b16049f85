"""VAR_FORECAST, VAR_ROLLING and the comparisons."""

import numpy as np
import pandas as pd
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import udfs
from analytics.backtests.confidence_set import confidence_set_p
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.forecasts import models
from analytics.forecasts.auto import CONSTANTS
from analytics.forecasts.models import MODELS
from benchmarks.accuracy.var_forecasts import TAILS, Cases
from tests.support import by_column, by_row, monthly, shared_frame, stats
from udfs.cache import CACHE

FIGURES = ("mean", "volatility", "var", "es")
each_model = pytest.mark.parametrize("model", MODELS)


def market(periods=48, seed=0):
    """A fund that holds cash, equity and bonds, and those factors with an idle one."""
    random = np.random.default_rng(seed)
    cash = 0.003 + np.cumsum(random.normal(0, 0.0001, periods))
    factors = np.c_[cash, 0.005 + [0.04, 0.02, 0.03] * random.standard_t(6, (periods, 3))]
    return factors @ [0.3, 0.4, 0.3, 0] + random.normal(0.001, 0.004, periods), factors


def factor_cells(factors, **start):
    return monthly(**start, **dict(zip(("cash", "equity", "bonds", "idle"), factors.T, strict=True)))


def rolling(model, fund, factors, level=0.9):
    table = by_column(udfs.VAR_ROLLING(monthly(fund=fund), level, model, 36, factor_cells(factors)))
    return {title: np.array(values) for title, values in table.items()}


@each_model
def test_later_data_changes_no_earlier_forecast(model):
    fund, factors = market()
    before = rolling(model, fund, factors)
    fund[42:], factors[42:] = -0.2, market(seed=1)[1][42:] * 3
    after = rolling(model, fund, factors)
    for title in FIGURES:
        assert after[title][:7] == pytest.approx(before[title][:7], rel=1e-10)
    assert after["var"][-1] != before["var"][-1]


@each_model
def test_the_forecast_is_the_next_rolling_row_and_its_figures_agree(model):
    fund, factors = market()
    forecast = stats(udfs.VAR_FORECAST(monthly(fund=fund[:-1]), 0.9, model, 36, factor_cells(factors)))
    fund[-1] = -forecast["var"]
    run = rolling(model, fund, factors)
    assert [run[title][-1] for title in FIGURES] == pytest.approx([forecast[title] for title in FIGURES])
    assert (run["es"] >= run["var"]).all()
    assert not run["fallback"].any()
    # Historical simulation's transform is a rank, which moves in steps of 1 / 37.
    assert run["pit"][-1] == pytest.approx(0.1, abs=1 / 37 if model == "historical" else 1e-8)


# auto tells calm funds from volatile ones by the size of their returns, so its forecast does not scale.
@pytest.mark.parametrize("model", [each for each in MODELS if each != "auto"])
def test_forecasts_scale_with_the_returns(model):
    fund, factors = market()
    usual, small = (stats(udfs.VAR_FORECAST(fund * k, 0.95, model, 72, factors * k)) for k in (1, 0.1))
    assert small["var"] == pytest.approx(usual["var"] / 10, rel=1e-4)


def test_the_plain_models_by_hand():
    fund, _ = market()
    recent = fund[-36:]

    def var(model):
        return stats(udfs.VAR_FORECAST(fund, 0.95, model, 36))["var"]

    assert var("historical") == pytest.approx(-np.quantile(recent, 0.05))
    assert var("normal") == pytest.approx(-scipy.stats.norm.ppf(0.05, recent.mean(), recent.std(ddof=1)))
    ewma = np.sqrt(pd.Series((recent - recent.mean()) ** 2).ewm(alpha=0.03).mean().iloc[-1])
    assert var("h-ewma-n") == pytest.approx(1.6448536 * ewma - recent.mean())
    short = stats(udfs.VAR_FORECAST(fund[:20], 0.95, "h-ewma-t"))
    assert (short["mean"] + short["var"]) / short["volatility"] == pytest.approx(1.587, abs=5e-4)
    assert var("h-garch-n") == pytest.approx(
        1.6448536 * (fit := stats(udfs.GARCH_FIT(recent)))["next volatility"] - fit["mu"], rel=1e-3
    )


def test_a_young_fund_takes_its_style_from_its_own_record_and_the_covariance_from_the_factors():
    fund, factors = market(72)
    young, cells = monthly(fund=np.r_[np.full(54, np.nan), fund[54:]]), factor_cells(factors)
    weights = np.array(by_column(udfs.STYLE_WEIGHTS(young, cells, significance=0.05))["weight"])
    residual = stats(udfs.STYLE_STATS(young, cells, significance=0.05))["residual volatility"]
    shocks = np.c_[np.r_[0, np.diff(factors[:, 0])], factors[:, 1:] - factors[:, 1:].mean(axis=0)]
    forecast = stats(udfs.VAR_FORECAST(young, 0.95, "f-ma-n", 72, cells))
    assert forecast["volatility"] ** 2 == pytest.approx(np.mean((shocks @ weights) ** 2) + residual**2)
    assert forecast["mean"] == pytest.approx(weights @ np.r_[factors[-1, 0], factors[:, 1:].mean(axis=0)])
    # A level of 95% needs 20 observations.
    note = "Only 18 observations. Extrapolated: 18 observations do not reach 95%."
    assert stats(udfs.VAR_FORECAST(young, 0.95, "f-bekk-t", 72, cells))["note"] == note
    with pytest.raises(TooLittleData, match="f- model for a short record"):
        udfs.VAR_FORECAST(young, 0.95, "h-garch-t")


@pytest.mark.parametrize(
    ("name", "window", "most"),
    [
        ("edhec.csv", 72, (0.89, 0.83, 0.71)),
        ("funds_cta.csv", 36, (0.97, 0.94, 0.86)),
        ("funds_hfr_modified.csv", 36, (0.88, 0.80, 0.76)),
    ],
)
def test_auto_keeps_its_scores_on_the_funds_that_set_its_constants(name, window, most):
    records = [fund.dropna() for _, fund in shared_frame(name).items() if fund.count() >= window + 12]
    cases = Cases.of(records, window)
    quantiles = cases.auto(CONSTANTS)[0]
    first = by_column(udfs.VAR_ROLLING(records[0], 0.99, "auto", window))["var"]
    assert first == pytest.approx(-quantiles[2, : len(first)], rel=1e-3)
    assert (np.exp(cases.log_losses(quantiles)) <= most).all()
    hits, after_loss = cases.returns < quantiles, cases.windows[:, -1] < 0
    assert all(0.8 <= ratio <= 1.25 for ratio in hits.mean(axis=1) / TAILS[:, 0])
    assert all(0.03 <= hits[0, rows].mean() <= 0.07 for rows in (after_loss, ~after_loss))


def test_auto_index_reacts_to_a_loss_more_than_to_a_gain():
    fund, _ = market(24)
    loss, calm, gain = (
        stats(udfs.VAR_FORECAST(np.r_[fund, fund.mean() + x], 0.95, "auto-index")) for x in (-0.08, 0, 0.08)
    )
    assert loss["volatility"] > gain["volatility"] > 1.5 * calm["volatility"]
    assert loss["mean"] < calm["mean"] < gain["mean"]


@pytest.mark.parametrize("model", ["auto", "auto-index"])
def test_cash_keeps_its_mean(model):
    table = udfs.VAR_FORECAST(0.004 + market(24)[0] / 1000, 0.95, model)
    assert stats(table)["mean"] == pytest.approx(0.004, rel=0.01)


@given(st.integers(0, 999), st.floats(0.01, 0.1))
def test_a_large_gain_does_not_treble_autos_var(seed, volatility):
    fund = np.random.default_rng(seed).normal(0, volatility, 36)
    before, after = (stats(udfs.VAR_FORECAST(np.r_[fund, x], 0.99))["var"] for x in (0, 8 * volatility))
    assert after < 3 * before
    assert stats(udfs.VAR_FORECAST(np.r_[fund, -6 * volatility], 0.99))["var"] > after


def test_auto_takes_a_calm_fund_for_fat_tailed_and_a_volatile_one_for_right_skewed():
    fund = np.random.default_rng(0).normal(0, 1, 60)
    calm, volatile = (models.next_forecast(fund * size).distribution for size in (0.005, 0.05))
    # The calm kind's risk is in its fat tails. Its fitted skew is only slightly negative, -0.02 here.
    assert calm.nu < 5 < 6.9 < volatile.nu and calm.skew < 0 < 0.1 < volatile.skew
    assert calm.value_at_risk(0.99) / 0.005 > 1.3 * volatile.value_at_risk(0.99) / 0.05
    daily = models.next_forecast(fund * 0.05 / np.sqrt(21), periods_per_year=252).distribution
    assert (daily.skew, daily.nu) == pytest.approx((volatile.skew, volatile.nu))
    tail = volatile.quantile((np.arange(200_000) + 0.5) / 400_000)
    assert volatile.expected_shortfall(0.5) == pytest.approx(-tail.mean(), rel=1e-4)


@given(
    st.sampled_from(MODELS), st.lists(st.sampled_from([0, 0, 0.01, -1, 1e-9, 2.0]), min_size=4, max_size=4)
)
def test_stale_and_wild_returns_give_finite_ordered_figures(model, ending):
    fund = np.r_[0.02, np.zeros(35), ending]
    run = rolling(model, fund, market(40)[1])
    assert (run["var"] <= run["es"]).all() and (run["es"] <= 1).all()
    assert ((run["pit"] >= 0) & (run["pit"] <= 1)).all()


def test_failed_fits_fall_back_and_are_counted():
    fund = np.r_[market(30)[0], np.zeros(40), 0.01, -0.01]
    table = by_row(udfs.VAR_COMPARE(fund, 0.95, 36))
    garch, ewma = (by_column(udfs.VAR_ROLLING(fund, 0.95, model, 36)) for model in ("h-garch-t", "h-ewma-n"))
    failed = np.array(garch["fallback"], dtype=bool)
    assert table["h-garch-t"]["fallbacks"] == failed.sum() > table["normal"]["fallbacks"] == 5
    assert np.array(garch["volatility"])[failed] == pytest.approx(np.array(ewma["volatility"])[failed])
    assert "do not vary" in stats(udfs.VAR_FORECAST(np.zeros(30)))["note"]


def test_a_fund_that_never_loses_can_be_backtested_through_its_table():
    table = udfs.VAR_ROLLING(0.004 + market()[0] / 1000, 0.95, "auto", 36)
    assert max(by_column(table)["var"]) < 0
    assert stats(udfs.KUPIEC_TEST(table, table, 0.95))["observations"] == 12


def test_a_filled_in_return_never_counts():
    fund, _ = market()
    first, second = fund.copy(), fund.copy()
    first[40], second[:42], first[-1], second[-1] = np.nan, np.nan, np.nan, np.nan
    cells, reported = monthly(fund=fund), monthly(first=first, second=second)
    table, plain = (udfs.VAR_ROLLING(cells, 0.95, "auto", 36, "", each) for each in (reported, ""))
    assert [period for period, row in enumerate(table[1:], 36) if row[1] == row[6] == ""] == [40, 47]
    assert by_column(table)["var"] == by_column(plain)["var"]
    for returns in (table, cells):
        assert stats(udfs.KUPIEC_TEST(returns, table, 0.95))["observations"] == 10
    assert set(by_column(udfs.VAR_COMPARE(cells, 0.95, 36, "", reported))["observations"]) == {10}
    assert set(by_column(udfs.VOL_COMPARE(cells, 36, "", reported))["observations"]) == {10}


def test_gaps_matter_only_within_the_window_and_only_where_order_does():
    fund, _ = market()
    fund[11] = np.nan
    cells = monthly(fund=fund)
    assert stats(udfs.VAR_FORECAST(cells, 0.95, "auto", 36)) == stats(udfs.VAR_FORECAST(fund[12:]))
    assert stats(udfs.VAR_FORECAST(cells, 0.95, "normal"))["observations"] == 47
    for refused in (lambda: udfs.VAR_FORECAST(cells, 0.95, "auto", 37), lambda: udfs.VAR_ROLLING(cells)):
        with pytest.raises(InputError, match=r"2000-12.*PCA_BACKFILL"):
            refused()


def test_factors_that_cover_part_of_the_history():
    fund, factors = market(60)
    cells, late = monthly(fund=fund), factor_cells(factors[3:-2], month=4)
    part, whole = (udfs.VAR_ROLLING(cells, 0.9, "f-ma-n", 36, each) for each in (late, factor_cells(factors)))
    assert [row[4] for row in (*part[1:4], part[-1])] == [""] * 4
    assert part[4:-1] == whole[4:-1]
    assert set(by_column(udfs.VAR_COMPARE(cells, 0.9, 36, late))["observations"]) == {20}
    with pytest.raises(TooLittleData, match="no value for the fund's last period"):
        udfs.VAR_FORECAST(cells, 0.9, "f-ma-n", 36, late)


def test_var_compare_repeats_the_single_backtests():
    fund, factors = market(90)
    table = by_row(udfs.VAR_COMPARE(fund, 0.9, 36, factors))
    assert tuple(table) == MODELS
    for model in ("historical", "auto", "f-bekk-t"):
        run, row = udfs.VAR_ROLLING(fund, 0.9, model, 36, factors), table[model]
        assert row["exact p"] == stats(udfs.KUPIEC_TEST(run, run, 0.9))["exact p"]
        assert row["coverage p"] == stats(udfs.CHRISTOFFERSEN_TEST(run, run, 0.9))["coverage p"]
        assert row["berkowitz p"] == stats(udfs.BERKOWITZ_TEST(run, 0.9))["p"]
        miss = fund[36:] + by_column(run)["var"]
        assert row["quantile loss"] == pytest.approx(np.maximum(0.1 * miss, -0.9 * miss).mean())
    assert min(table.values(), key=lambda row: row["quantile loss"])["confidence set p"] == 1


def test_vol_compare_by_hand():
    fund, factors = market(90)
    table = by_row(udfs.VOL_COMPARE(fund, 36, factors))
    assert list(table) == ["h-ewma", "h-garch", "f-ma", "f-ewma", "f-bekk"]
    s = np.abs(fund[36:] - fund[36:].mean())
    h = {
        m: np.square(by_column(udfs.VAR_ROLLING(fund, 0.95, f"{m}-n", 36, factors))["volatility"])
        for m in table
    }
    losses = {
        "mse1": lambda h: (s - h**0.5) ** 2,
        "mse2": lambda h: (s**2 - h) ** 2,
        "mae1": lambda h: abs(s - h**0.5),
        "mae2": lambda h: abs(s**2 - h),
        "gmle": lambda h: np.log(h) + s**2 / h,
        "ll": lambda h: (np.log(s**2) - np.log(h)) ** 2,
        "hmse": lambda h: (s**2 / h - 1) ** 2,
    }
    for name, loss in losses.items():
        best, *_, worst = sorted(table, key=lambda model: table[model][name])
        assert table[worst][name] == pytest.approx(loss(h[worst]).mean())
        assert table[best][f"{name} p"] == ""
        peer = scipy.stats.ttest_rel(loss(h[worst]), loss(h[best]))
        assert (table[worst][f"{name} dm"], table[worst][f"{name} p"]) == pytest.approx(tuple(peer))


def test_formulas_share_their_fits_whatever_the_level(monkeypatch):
    fund, factors = market()
    CACHE.clear()
    udfs.VAR_COMPARE(fund, 0.95, 36, factors)
    monkeypatch.setattr(models, "window_batches", None)
    assert len(udfs.VAR_COMPARE(fund, 0.99, 36, factors)) == 18
    assert len(udfs.VOL_COMPARE(fund, 36, factors)) == 6
    assert len(udfs.VAR_ROLLING(fund, 0.9, "h-garch-t", 36)) == 13


def test_the_confidence_set_drops_bad_models_and_copes_with_copies():
    noise = np.random.default_rng(0).normal(size=(200, 2))
    losses = np.c_[noise[:, 0], noise[:, 0], noise[:, 0] + 0.01, noise[:, 1] + 2]
    assert confidence_set_p(losses).tolist() == [1, 1, 0, 0]


def test_a_model_that_cannot_run_leaves_the_others_alone():
    table = by_row(udfs.VAR_COMPARE(market(30)[0], 0.95, 12))
    assert (table["auto"]["observations"], table["msm"]["observations"]) == (18, "")
    assert "at least 24" in table["msm"]["note"]


def test_refusals():
    fund, _ = market()
    for function in (udfs.VAR_ROLLING, udfs.VAR_COMPARE, udfs.VOL_COMPARE):
        with pytest.raises(TooLittleData, match="Use a window of 12 to 47"):
            function(fund)
    with pytest.raises(InputError, match="need factors"):
        udfs.VAR_ROLLING(fund, 0.95, "f-ma-t", 36)
    with pytest.raises(TooLittleData, match="at least 12"):
        udfs.VAR_FORECAST(fund[:11])
    with pytest.raises(NumberError, match="limits are 20,000"):
        udfs.VAR_ROLLING(np.tile(fund, 500))


def test_factors_that_end_early_or_start_late_are_not_passed_over():
    fund, factors = market(60)
    cells = monthly(fund=fund)
    with pytest.raises(TooLittleData, match=r"'cash' has no value .* 2004-12\. Extend the factors"):
        udfs.VAR_FORECAST(cells, 0.95, "f-ma-n", 36, factor_cells(factors[:-1]))
    with pytest.raises(TooLittleData, match="only the fund's last 6 periods"):
        udfs.VAR_FORECAST(cells, 0.95, "f-ma-n", 36, factor_cells(factors[54:], year=2004, month=7))
    late = stats(udfs.VAR_FORECAST(cells, 0.95, "f-ma-n", 36, factor_cells(factors[48:], year=2004)))
    # A level of 95% needs 20 observations.
    note = "Only 12 observations. Extrapolated: 12 observations do not reach 95%."
    assert (late["observations"], late["note"]) == (12, note)


def test_a_forecast_carries_the_notes_of_its_fit():
    fund, _ = market(30)
    assert stats(udfs.VAR_FORECAST(fund, 0.95, "msm"))["note"] == stats(udfs.MSM_FIT(fund))["note"] != ""
    garch = stats(udfs.VAR_FORECAST(fund, 0.95, "h-garch-n"))["note"]
    assert "bound" in garch
    assert stats(udfs.GARCH_FIT(fund))["note"].startswith(garch)
    daily = pd.Series(fund, pd.bdate_range("2020-01-01", periods=30))
    assert "monthly returns, not daily" in stats(udfs.VAR_FORECAST(daily))["note"]
