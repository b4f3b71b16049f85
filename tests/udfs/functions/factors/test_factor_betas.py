import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm

from analytics.errors import InputError, NumberError, TooLittleData
from tests.support import by_column, by_row, monthly, shared_frame, stats
from udfs import FACTOR_BETAS, FACTOR_ROLLING, FACTOR_SCREEN, FACTOR_TIMING, FACTOR_WINDOW

A, B, C, NOISE = np.random.default_rng(1).normal(0.003, 0.04, (4, 120))
FUND = 0.6 * A + 0.4 * B + NOISE / 5


def test_every_factor_gets_its_reason():
    factors = monthly(
        a=A, twin=A + C / 4, b=B, c=C, cash=0.003 + FUND.cumsum() / 1000, new=[None] * 116 + [*FUND[-4:]]
    )
    table = by_row(FACTOR_SCREEN(monthly(fund=FUND), factors))
    assert [name for name, row in table.items() if row["selected"]] == ["a", "b"]
    for name, words in {"twin": "with 'a'", "c": "Too weak", "cash": "Cash", "new": "Only 4"}.items():
        assert words in table[name]["reason"]
    assert (table["c"]["correlation"], table["c"]["p"]) == pytest.approx(tuple(scipy.stats.pearsonr(FUND, C)))
    assert "limit of 1" in by_row(FACTOR_SCREEN(monthly(fund=FUND), factors, 1))["b"]["reason"]


def test_betas_on_real_data_equal_statsmodels():
    fund = shared_frame("edhec.csv")["Distressed Securities"]
    factors = shared_frame("factors_ragged.csv")[["sp500", "smb", "us_high_yield"]]
    design = sm.add_constant(factors.loc[fund.index[-36:]], prepend=False)
    peer = sm.WLS(fund[-36:], design, 0.97 ** np.arange(36)[::-1]).fit()
    table = by_column(FACTOR_BETAS(fund, factors))
    for title, expected in {"beta": peer.params, "std error": peer.bse, "t": peer.tvalues}.items():
        assert table[title][:4] == pytest.approx(list(expected), rel=1e-9)


def test_lags_recover_the_beta_of_a_smoothed_fund():
    smoothed = monthly(fund=0.6 * FUND + 0.4 * np.append(0, FUND[:-1]))
    plain, lagged = (by_row(FACTOR_BETAS(smoothed, monthly(a=A, b=B), 100, 1, lags))["a"] for lags in (0, 1))
    assert plain["beta"] < 0.45
    assert lagged["beta"] == pytest.approx(0.6, abs=2 * lagged["std error"])
    assert lagged["beta"] == pytest.approx(lagged["lag 0"] + lagged["lag 1"])


def test_the_note_tells_of_short_factors_constants_and_gaps():
    fund = FUND.copy()
    fund[90] = np.nan
    result = stats(FACTOR_BETAS(monthly(fund=fund), monthly(a=A[:100], flat=[0.01] * 100)))
    assert result["flat"] == ""
    for words in ("up to 2008-04", "Constant in the window: 'flat'", "skipped: 1"):
        assert words in result["note"]


@pytest.mark.parametrize("function", [FACTOR_BETAS, FACTOR_ROLLING, FACTOR_TIMING, FACTOR_WINDOW])
def test_identical_or_too_many_factors_are_named(function):
    with pytest.raises(NumberError, match="'a', 'copy' are collinear"):
        function(monthly(fund=FUND), monthly(a=A, b=B, copy=A))
    many = {f"f{i}": each for i, each in enumerate(np.random.default_rng(2).normal(0, 0.03, (40, 30)))}
    with pytest.raises(TooLittleData, match="40 factors"):
        function(monthly(fund=FUND), monthly(**many))


def test_timing_is_the_change_in_rolling_betas_times_the_return():
    arguments = monthly(fund=FUND), monthly(a=A, b=B), 24
    rolling, timing = by_column(FACTOR_ROLLING(*arguments)), by_column(FACTOR_TIMING(*arguments))
    assert rolling["a"][-1] == pytest.approx(stats(FACTOR_BETAS(*arguments))["a"])
    assert timing["date"] == rolling["date"][1:]
    assert timing["timing"] == pytest.approx(np.diff(rolling["a"]) * A[24:] + np.diff(rolling["b"]) * B[24:])
    with pytest.raises(InputError, match="PCA_BACKFILL"):
        FACTOR_ROLLING(monthly(fund=[0.01, None, *FUND[2:]]), monthly(a=A))


def test_the_window_curve_is_the_mean_rolling_fit_with_one_elbow():
    arguments = monthly(fund=FUND + NOISE), monthly(a=A, b=B, c=C)
    curve = by_row(FACTOR_WINDOW(*arguments))
    assert curve[24]["r squared"] == pytest.approx(
        np.mean(by_column(FACTOR_ROLLING(*arguments, 24))["r squared"])
    )
    assert curve[6]["forecast r squared"] < curve[36]["forecast r squared"]
    (elbow,) = (window for window, row in curve.items() if row["elbow"])
    assert 9 <= elbow <= 30
