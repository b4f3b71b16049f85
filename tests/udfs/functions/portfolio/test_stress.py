from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from analytics.errors import RiskError
from tests.support import by_column, by_row, monthly, shared_frame
from udfs import CRISIS_RETURNS, STRESS_REPLAY, STRESS_SHOCK

X, OWN = np.random.default_rng(2).normal(0, 0.04, (2, 120))
Y = 0.5 * X + OWN
FUNDS = monthly(2005, A=0.5 * X + 0.01, B=0.02 * Y - 0.2 * X)
HOLDINGS = [["A", 0.7], ["B", 0.2]]
SETTINGS = [["decay", 1], ["factor", "x"], ["factor", "y", "B"]]
MODEL = FUNDS, monthly(2005, x=X, y=Y, cash=[0.001] * 120), HOLDINGS, SETTINGS


def test_a_replay_compounds_the_exposures_without_alpha():
    row = by_row(STRESS_REPLAY(*MODEL))["2008 financial crisis"]
    a, b = ((1 + each[44:47]).prod() - 1 for each in (0.5 * X, 0.02 * Y - 0.2 * X))
    assert (row["A"], row["B"], row["portfolio"]) == pytest.approx((a, b, 0.7 * a + 0.2 * b))
    assert row["realised"] == pytest.approx(0.7 * ((1.01 + 0.5 * X[44:47]).prod() - 1) + 0.2 * b)


def test_a_series_own_return_in_a_crisis_is_compounded_or_empty():
    table = by_column(CRISIS_RETURNS(monthly(2005, A=X, B=[None] * 46 + [*Y[46:]])))
    assert table["A"][1:3] == ["", pytest.approx((1 + X[44:47]).prod() - 1)]
    assert table["B"][2:4] == ["", pytest.approx((1 + Y[79:81]).prod() - 1)]


def test_a_crisis_outside_the_data_says_so():
    table = STRESS_REPLAY(*MODEL, [["scenario", "start", "end"], ["", "", ""]])
    assert [row[1] == "" for row in table[1:]] == [True, True, False, False, True]
    assert table[1][5] == "The factor data does not cover this crisis: it runs from 2005-01 to 2014-12."
    assert STRESS_REPLAY(*MODEL, [["half in", "2004-12", "2005-02"]])[1][1] == ""


def test_a_minor_factor_is_inferred_and_a_major_one_is_not():
    def crisis(**factors):
        return by_row(STRESS_REPLAY(FUNDS, monthly(2005, **factors), HOLDINGS, SETTINGS))[
            "2008 financial crisis"
        ]

    minor, major = crisis(x=X, y=[None] * 60 + [*Y[60:]]), crisis(x=[None] * 60 + [*X[60:]], y=Y)
    assert minor["portfolio"] == pytest.approx(crisis(x=X, y=Y)["portfolio"], abs=0.001)
    assert "Inferred" in minor["note"]
    assert major["portfolio"] == ""
    assert "missing for 'x'" in major["note"]


def test_a_users_crises_may_be_days_months_or_years():
    scenarios = [
        ["a", datetime(2006, 1, 15), datetime(2006, 12, 2)],
        ["b", "Jan 2006", "2006-12"],
        ["c", 2006, None],
    ]
    table = by_column(STRESS_REPLAY(*MODEL, scenarios))
    assert table["A"] == pytest.approx([(1 + 0.5 * X[12:24]).prod() - 1] * 3)
    assert table["start"][1:] == [datetime(2006, 1, 1)] * 2


def test_daily_factors_may_have_holidays():
    days = pd.bdate_range("2008-09-02", periods=120)
    fund, factor = pd.Series(X / 5, days, name="A"), pd.Series(X, days, name="x").drop(days[10])
    result = by_row(STRESS_REPLAY(fund, factor, [["A", 1]]))["2008 financial crisis"]["portfolio"]
    assert result == pytest.approx((1 + factor[:"2008-11-30"] / 5).prod() - 1)


def test_other_factors_follow_a_shock_by_covariance():
    row = by_row(STRESS_SHOCK(*MODEL, [["y", "-10%"]]))["y"]
    x = -0.1 * np.polyfit(Y, X, 1)[0]
    assert (row["A"], row["B"], row["direct"]) == pytest.approx((0.5 * x, -0.002 - 0.2 * x, -0.0004))
    for joint in (
        [["both", "x", -0.2], ["both", "y", 0.1]],
        [["factor", "shock", "name"], ["x", -0.2, "both"], ["y", 0.1, "both"]],
    ):
        assert by_row(STRESS_SHOCK(*MODEL, joint))["both"]["portfolio"] == pytest.approx(-0.07 + 0.2 * 0.042)


def test_by_default_each_factor_has_its_worst_period():
    table = by_column(STRESS_SHOCK(*MODEL))
    assert table["scenario"] == ["x", "y", "cash"]
    assert table["move"] == [X.min(), Y.min(), 0.001]
    assert table["portfolio"][2] == 0


@pytest.mark.parametrize(
    ("function", "cells", "words"),
    [
        (STRESS_REPLAY, [["a", "2009-01", "2008-01"]], "before its start"),
        (STRESS_REPLAY, [["a", None, "2008-01"]], "start is missing"),
        (STRESS_SHOCK, [["x", -20]], "not -20"),
        (STRESS_SHOCK, [["xx", -0.2]], "nearest name is 'x'"),
        (STRESS_SHOCK, [["x", -0.2, "s"], ["X", 0.1, "s"]], "second time"),
    ],
)
def test_bad_scenarios_are_refused(function, cells, words):
    with pytest.raises(RiskError, match=words):
        function(*MODEL, cells)


def test_the_short_crises_replay_at_the_size_of_what_hedge_funds_lost():
    funds = shared_frame("edhec.csv")
    table = by_row(STRESS_REPLAY(funds, shared_frame("factors.csv"), [[name, 1 / 13] for name in funds]))
    for name in ("1998 Russia and LTCM", "2008 financial crisis", "2011 euro crisis", "2020 Covid crash"):
        assert 0.5 < table[name]["portfolio"] / table[name]["realised"] < 2
