"""Excess returns, spreads, cash and constants among the factors."""

import numpy as np
import pytest
import statsmodels.api as sm

import udfs
from tests.support import by_column, by_row, monthly, shared_frame, stats

RANDOM = np.random.default_rng(11)
MARKET, SIZE, VALUE = RANDOM.normal(0.004, 0.04, (3, 120))
CASH = 0.003 + np.sin(np.arange(120) / 20) / 1000
NOISE = RANDOM.normal(0, 0.004, 120)
FRENCH = monthly(**{"Mkt-RF": MARKET, "SMB": SIZE, "HML": VALUE, "RF": CASH})


def test_kinds_are_recognised_and_can_be_corrected():
    factors = monthly(**{"Mkt-RF": MARKET, "SMB": SIZE, "Gold": VALUE, "korko": CASH, "one": np.zeros(120)})
    kinds = ["excess return", "spread", "total return", "cash", "constant"]
    assert by_column(udfs.FACTOR_KINDS(factors))["kind"] == kinds
    assert by_row(udfs.FACTOR_KINDS(factors, [["gold", "excess return"]]))["Gold"]["kind"] == "excess return"


def test_a_tracker_is_all_market_and_has_no_alpha():
    fund = monthly(tracker=MARKET + CASH)
    assert by_column(udfs.STYLE_WEIGHTS(fund, FRENCH))["weight"] == pytest.approx([1, 0, 0, 0], abs=1e-8)
    assert by_column(udfs.FACTOR_RETURNS(FRENCH))["Mkt-RF"] == pytest.approx(MARKET + CASH)
    geared = monthly(half=MARKET / 2 + CASH + NOISE / 1000)
    assert by_row(udfs.FOF_EXPOSURES(geared, FRENCH, [["half", 1]]))["half"]["alpha"] == pytest.approx(
        0, abs=1e-4
    )


def test_style_on_spreads_is_the_regression_of_excess_returns():
    fund = CASH + 0.7 * MARKET - 0.4 * SIZE + 1.2 * VALUE + NOISE
    peer = sm.OLS(fund - CASH, sm.add_constant(np.column_stack([MARKET, SIZE, VALUE]))).fit()
    table = by_column(udfs.STYLE_WEIGHTS(monthly(a=fund), FRENCH, None, 0))
    assert table["weight"] == pytest.approx([*peer.params[1:], 1 - peer.params[1]])
    # Cash counts as a factor in the degrees of freedom.
    assert table["std error"][:3] == pytest.approx(peer.bse[1:] * (116 / 115) ** 0.5)
    assert udfs.STYLE_ROLLING(monthly(a=fund), FRENCH, 120, None, 0)[1][1:5] == pytest.approx(table["weight"])


def test_a_factor_that_never_moves_gets_no_weight():
    factors = monthly(Equity=MARKET, SMB=np.zeros(120), Cash=CASH)
    table = by_row(udfs.STYLE_WEIGHTS(monthly(a=0.3 * MARKET + 0.7 * CASH), factors))
    assert [row["weight"] for row in table.values()] == pytest.approx([0.3, 0, 0.7])


def test_a_smooth_but_risky_factor_is_not_cash():
    factors = (3 * shared_frame("factors.csv")[["us_equity"]].dropna().ewm(alpha=0.1).mean()).iloc[-120:]
    assert udfs.FACTOR_KINDS(factors)[1][1] == "total return"
    fund = (factors + NOISE[:, None] / 4).set_axis(["a"], axis=1)
    table = udfs.STRESS_SHOCK(fund, factors, [["a", 1]], None, [["factor", "move"], ["us_equity", -0.12]])
    assert next(cell for cell in table[1] if isinstance(cell, float)) == pytest.approx(-0.12, abs=0.01)


def test_the_rate_is_carried_over_periods_that_it_lacks():
    table = by_column(udfs.CASH_RETURNS(monthly(a=MARKET), monthly(rf=CASH[:-2])))
    assert table["cash"][-3:] == pytest.approx([CASH[-3]] * 3)
    assert table["carried"][-3:] == ["", 1, 1]
    rates = udfs.CASH_RETURNS(monthly(a=MARKET), 0.05)
    assert stats(udfs.PERF_STATS(monthly(a=MARKET), rates)) == pytest.approx(
        stats(udfs.PERF_STATS(monthly(a=MARKET), 0.05))
    )
