"""The forms that an argument may take, and the labels that a result gets back."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest

import fofrisk
from tests.fofrisk.comparing import assert_same, table_of

WEIGHTS = {"Sim Long/Short": 0.5, "Sim Distressed": 0.3}
AWKWARD = (
    ["note", "date", "total"],
    ["date", "period", "statistic"],
    [1001, 7, 2.5],
    ["2019", "2020", "2021"],
)


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        np.asarray,
        dict,
        lambda fund: fund.rename(None),
        lambda fund: fund.rename(0),
        lambda fund: fund.to_period("M"),
        lambda fund: fund.tz_localize("Asia/Tokyo"),
        lambda fund: fund.astype("Float64"),
        lambda fund: fund.iloc[::-1],
        lambda fund: fund.reset_index(drop=True),
        lambda fund: fund.set_axis(fund.index.strftime("%Y-%m")),
        lambda fund: fund.set_axis(fund.index.strftime("%Y%m").astype(int)),
        lambda fund: fund.set_axis([f"p{n}" for n in range(len(fund))]),
        lambda fund: fund.set_axis(np.arange(len(fund)) / 4),
    ],
)
def test_one_series_in_any_form_gives_a_float(fund, form):
    found = fofrisk.max_drawdown(form(fund))
    assert type(found) is float and found == pytest.approx(0.14247967445)


@pytest.mark.parametrize(
    "form", [pd.DataFrame.reset_index, pd.DataFrame.transpose, lambda frame: dict(frame.items())]
)
def test_several_series_in_any_form_give_a_series_by_fund(returns, form):
    assert_same(fofrisk.sharpe_ratio(form(returns)), fofrisk.sharpe_ratio(returns))
    assert list(fofrisk.sharpe_ratio(returns.iloc[:, :1]).index) == ["Sim Long/Short"]


@pytest.mark.parametrize("names", AWKWARD, ids=str)
@pytest.mark.parametrize("dated", [True, False])
def test_a_fund_keeps_its_label_and_its_figures(returns, names, dated):
    plain = returns.iloc[:, :3] if dated else returns.iloc[:, :3].reset_index(drop=True)
    named = plain.set_axis(names, axis=1)
    for function in (fofrisk.perf_stats, fofrisk.correlation_table, fofrisk.unsmooth_returns):
        assert list(function(named).columns) == names
        np.testing.assert_array_equal(function(named), function(plain))
    for function in (fofrisk.gh_var, fofrisk.peer_ranks):
        assert list(function(named).index) == names
        np.testing.assert_array_equal(function(named), function(plain))
    assert fofrisk.gh_var(named[names[0]]) == fofrisk.gh_var(plain.iloc[:, 0])
    held = fofrisk.fof_weights(named, dict(zip(names[:2], (0.5, 0.3), strict=True)))
    assert held["weight"].to_dict() == {names[0]: 0.5, names[1]: 0.3}
    assert_same(fofrisk.fof_weights(named, held), held)


def test_a_fund_called_note_is_kept_beside_the_notes(returns, factors):
    named = returns.iloc[:, :3].set_axis(["note", "b", "c"], axis=1)
    replay = fofrisk.stress_replay(named, factors, {"note": 0.5, "b": 0.5})
    assert replay["note"].dtype == float and replay["note"].notna().all()
    shocked = fofrisk.stress_shock(named, factors, {"note": 0.5, "b": 0.5})
    assert shocked["note"].dtype == float and "worst period" in fofrisk.notes(shocked)["Sim Equity"]
    assert fofrisk.crisis_returns(named.tail(12), {"then": ("2008-01", "2008-06")}).columns[0] == "note"


@pytest.mark.parametrize(
    "holdings",
    [
        pd.Series(WEIGHTS),
        pd.Series(WEIGHTS, name="today"),
        pd.DataFrame({"weight": WEIGHTS}),
        pd.DataFrame({"weight": WEIGHTS}).rename_axis("fund"),
        pd.DataFrame({"weight": WEIGHTS.values(), "fund": WEIGHTS.keys()}, index=[7, 3]),
        pd.DataFrame({"fund": WEIGHTS.keys(), "weight": WEIGHTS.values()}).set_index("fund", drop=False),
        pd.DataFrame(WEIGHTS.items()),
        {"fund": list(WEIGHTS), "weight": list(WEIGHTS.values())},
        {name: {"weight": weight} for name, weight in WEIGHTS.items()},
        [{"fund": name, "weight": weight} for name, weight in WEIGHTS.items()],
        list(WEIGHTS.items()),
        {"Sim Long/Short": 5e6, "Sim Distressed": 3e6, "Cash": 2e6},
        pd.Series({"Sim Long/Short": 5, "Sim Distressed": 3, "Cash": 2}, name="market value"),
    ],
)
def test_holdings_in_any_form(returns, holdings):
    assert fofrisk.fof_weights(returns, holdings)["weight"].to_dict() == pytest.approx(WEIGHTS)


def test_dated_holdings_down_or_across(returns):
    wide = pd.DataFrame([WEIGHTS, dict.fromkeys(WEIGHTS, 0.5)], pd.to_datetime(["2020-01-31", "2022-01-31"]))
    actual = fofrisk.fof_returns(returns, wide)
    assert actual.index[0] == pd.Timestamp("2020-01-31")
    assert actual.iloc[-1] == pytest.approx(returns[list(WEIGHTS)].iloc[-1].mean())
    assert_same(fofrisk.fof_returns(returns, wide.rename_axis(index="date", columns="fund").stack()), actual)
    assert_same(fofrisk.fof_returns(returns, wide.iloc[1]), actual.loc["2022":])


def test_fund_numbers_in_an_index_are_funds(returns):
    numbered = returns.set_axis(range(8), axis=1)
    for holdings in (pd.Series([0.5, 0.3]), pd.DataFrame({"weight": [0.5, 0.3]})):
        assert fofrisk.fof_weights(numbered, holdings)["weight"].to_dict() == {0: 0.5, 1: 0.3}


def test_limits_need_their_side(returns):
    rows = fofrisk.fof_limits(returns, WEIGHTS, {"any fund": (None, 0.4)})
    assert rows.loc["any fund", "status"] == "breach"
    assert_same(fofrisk.fof_limits(returns, WEIGHTS, {"any fund": {"upper": 0.4}}), rows)
    for unclear in ({"any fund": 0.4}, {"any fund": [None, 0.4]}, {"var": (0.03,), "es": (None, 0.1)}):
        with pytest.raises(fofrisk.InputError):
            fofrisk.fof_limits(returns, WEIGHTS, unclear)


def test_shocks_stand_alone_or_together(returns, factors):
    moves = {"Sim Equity": -0.2, "Sim Credit": -0.1}
    assert list(fofrisk.stress_shock(returns, factors, WEIGHTS, shocks=moves).index) == list(moves)
    assert list(fofrisk.stress_shock(returns, factors, WEIGHTS, shocks={"crash": moves}).index) == ["crash"]


@pytest.mark.parametrize(
    "day", ["2010-06", "2010-06-30", date(2010, 6, 30), pd.Timestamp("2010-06-30"), pd.Period("2010-06")]
)
def test_a_date_in_any_form(fund, day):
    assert fofrisk.risk_period(fund, as_of=day).equals(fund[:"2010-06"])


def test_results_are_arguments(sample, returns, factors, fund):
    fit = fofrisk.msm_fit(fund)
    assert_same(fofrisk.msm_moments(fit["Sim Distressed"]), fofrisk.msm_moments(fit))
    assert fofrisk.msm_regimes(fund, fit).index.equals(fund.index)
    assert fofrisk.msm_calibrate(fofrisk.msm_moments(fit)).loc["mu1"].notna().all()
    shape = fofrisk.gh_fit(fund)
    assert -fofrisk.gh_quantile(0.05, *(shape.loc[row] for row in ("a", "b", "g0", "h0"))) == pytest.approx(
        fofrisk.gh_var(fund)
    )
    best = fofrisk.fof_optimize(returns.iloc[:, :3], "risk-parity")
    assert fofrisk.fof_weights(returns, best)["weight"].to_dict() == pytest.approx(best["weight"].to_dict())
    kinds = fofrisk.factor_kinds(factors, {"Sim Trend": "spread"})
    assert fofrisk.factor_kinds(factors, kinds).loc["Sim Trend", "kind"] == "spread"
    assert fofrisk.risk_sort(best, "weight").index[0] == best["weight"].idxmax()
    known = fofrisk.risk_period(table_of(sample["holdings"]), as_of="2020-01", what="holdings")
    assert known["weight"].sum() == pytest.approx(0.95)


@pytest.mark.parametrize(
    "index",
    [None, "dates", range(216), range(100, 316), [f"p{n}" for n in range(216)]],
    ids=lambda i: str(i)[:12],
)
def test_a_result_by_period_keeps_the_index_and_is_matched_by_it(fund, index):
    series = fund.to_numpy() if index is None else fund if index == "dates" else fund.set_axis(index)
    rolling, dated = (fofrisk.var_rolling(each, 0.95, "historical") for each in (series, fund))
    assert rolling["return"].equals(pd.Series(series).iloc[72:].rename("return"))
    expected = fofrisk.kupiec_test(fund, dated, 0.95).to_numpy()
    for var in (rolling, rolling["var"]):
        np.testing.assert_array_equal(fofrisk.kupiec_test(series, var, 0.95), expected)
    np.testing.assert_array_equal(fofrisk.berkowitz_test(rolling, 0.95), fofrisk.berkowitz_test(dated, 0.95))
    assert fofrisk.unsmooth_returns(series).index.equals(pd.Series(series).index)


def test_periods_within_a_result_are_the_inputs_labels(fund):
    undated = fund.reset_index(drop=True)
    trough = fofrisk.drawdown_table(undated, 1).loc[1, "trough"]
    assert fund.index[trough] == fofrisk.drawdown_table(fund, 1).loc[1, "trough"]
    assert fofrisk.details(fofrisk.fof_forecast(undated, {fund.name: 1}))["as of"] == undated.index[-1]
    undated[39] = np.nan
    found = fofrisk.data_check(undated)
    assert found.loc[found["problem"] == "missing", "period"].tolist() == [39]
    assert (fund.name, 39) in fofrisk.notes(found)


def test_a_return_from_undated_prices_has_the_label_of_its_closing_price():
    prices = pd.Series([np.nan, 2000, 2001, 2002, 2003], list("abcde"))
    assert fofrisk.to_returns(prices).dropna().to_dict() == pytest.approx(
        {"c": 1 / 2000, "d": 1 / 2001, "e": 1 / 2002}
    )
    assert list(fofrisk.to_returns(pd.DataFrame({"a": prices, "b": prices}).dropna())) == ["a", "b"]


def test_a_fund_that_would_be_read_as_a_sum_or_as_cash_is_refused(returns):
    named = returns.iloc[:, :3].set_axis(["Total", "cash", "c"], axis=1)
    for call in (
        lambda: fofrisk.fof_weights(named, {"Total": 0.5, "c": 0.3}),
        lambda: fofrisk.Portfolio(named, {"Total": 0.5, "c": 0.3}),
        lambda: fofrisk.Portfolio(named, {"cash": 0.5, "c": 0.3}).with_weights({"cash": 0.1, "c": 0.2}),
    ):
        with pytest.raises(fofrisk.InputError, match="Rename the series"):
            call()
    assert "own record, not as a fund: 'Total'" in fofrisk.notes(fofrisk.Portfolio(named))["returns"]


def test_whole_numbers_are_years_only_under_that_name(fund):
    numbered = fund.head(20).set_axis(range(1990, 2010))
    monthly, yearly = (fofrisk.sharpe_ratio(each) for each in (numbered, numbered.rename_axis("year")))
    assert monthly == pytest.approx(yearly * 12**0.5)


def test_undated_series_are_matched_by_label_or_refused(returns):
    fund, market = (returns.iloc[:, n].reset_index(drop=True) for n in (0, 2))
    assert_same(fofrisk.factor_betas(fund, market.iloc[::-1]), fofrisk.factor_betas(fund, market))
    with pytest.raises(fofrisk.InputError, match="216 and 100 rows"):
        fofrisk.factor_betas(fund, market.tail(100).to_numpy())
    with pytest.raises(fofrisk.InputError, match="matched by their labels"):
        fofrisk.factor_betas(fund.iloc[1:], market.iloc[:-1].set_axis(range(2, 217)))


def test_numbers_that_stand_alone_keep_their_shape():
    shape = 0.008, 0.015, 0.057, 0.275
    found = fofrisk.gh_quantile(pd.Series({"low": 0.05, "impossible": 2}), *shape)
    assert found["low"] == fofrisk.gh_quantile(0.05, *shape) and np.isnan(found["impossible"])
    assert "p is 2" in fofrisk.notes(found)["impossible"]
    assert fofrisk.gh_quantile([0.05], *shape).shape == (1,)
    assert fofrisk.gh_quantile(np.full((2, 3), 0.05), *shape).shape == (2, 3)
    own, market = pd.Series({"a": 0.12, "b": 0.08}), pd.Series({"a": 0.08, "b": 0.0})
    assert fofrisk.fee_fulcrum(own, market, 1e6, 0.01, 0.1).to_dict() == pytest.approx({"a": 14e3, "b": 18e3})
    assert list(fofrisk.fee_contract(own, market, 100, 5, 5, 0.1, 0.05, 0.5)) == ["a", "b"]
    with pytest.raises(fofrisk.InputError, match="different labels"):
        fofrisk.fee_fulcrum(own, market.iloc[::-1], 1e6, 0.01, 0.1)


def test_a_failed_series_is_nan_with_its_reason(returns):
    returns.iloc[:-1, 1] = np.nan
    name = returns.columns[1]
    for result in (fofrisk.gh_var(returns), fofrisk.perf_stats(returns), fofrisk.peer_ranks(returns).T):
        assert np.isnan(result[name]).all() and name in fofrisk.notes(result)[name]
    stats = fofrisk.perf_stats(returns)
    assert set(stats.dtypes) == {np.dtype(float)} and "note" not in stats.index
    assert json.loads(json.dumps(stats.attrs)) == stats.attrs and len(pd.concat([stats, stats])) == 2 * len(
        stats
    )


def test_a_float_carries_the_notes_that_were_asked_for(fund):
    found = fofrisk.risk_var(fund.tail(24), 0.99, notes="show")
    assert found == fofrisk.risk_var(fund.tail(24), 0.99) and fofrisk.notes(found)["Sim Distressed"]
    assert fofrisk.notes(0.5) == {}


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda fund: fofrisk.gh_var(fund, np.nan), fofrisk.InputError, "level is nan"),
        (lambda _: fofrisk.gh_var("returns.csv"), fofrisk.InputError, "read_returns"),
        (lambda fund: fofrisk.gh_var(fund, 95), fofrisk.NumberError, "try 0.95"),
        (lambda fund: fofrisk.gh_var(fund.head(3)), fofrisk.TooLittleData, "3"),
        (lambda fund: fofrisk.gh_var(fund.head(0)), fofrisk.TooLittleData, "no numbers"),
        (lambda fund: fofrisk.gh_var(100 * fund), fofrisk.InputError, "percent"),
        (lambda fund: fofrisk.gh_var(fund, spread="wide"), fofrisk.InputError, "Use one of"),
        (lambda fund: fofrisk.gh_var(fund, levels=0.9), TypeError, "gh_var.*levels"),
        (lambda fund: fofrisk.gh_var(pd.concat({"a": fund})), fofrisk.InputError, "several levels"),
        (
            lambda fund: fofrisk.gh_var(fund.set_axis(fund.index.strftime("%YW%W"))),
            fofrisk.InputError,
            "dates",
        ),
        (lambda fund: fofrisk.sharpe_ratio(fund, fund * np.nan), fofrisk.TooLittleData, "risk_free"),
        (lambda fund: fofrisk.risk_period(fund, pd.NaT), fofrisk.InputError, "start is NaT"),
        (lambda fund: fofrisk.risk_pad(2, 2, fund), fofrisk.InputError, "does not fit"),
    ],
)
def test_a_refusal_is_raised(fund, call, error, words):
    with pytest.raises(error, match=words):
        call(fund)
