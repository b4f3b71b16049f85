"""Books on which each part once had its own idea of the weights and of a missing return."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import udfs
from analytics.errors import TooLittleData
from tests.support import by_column, by_row, shared_frame, shared_path, stats

NEUTRAL, MERGER, EMERGING, EQUITY = (
    "Equity Market Neutral",
    "Merger Arbitrage",
    "Emerging Markets",
    "Long/Short Equity",
)


@pytest.fixture
def edhec():
    return shared_frame("edhec.csv")


@pytest.fixture
def factors():
    return shared_frame("factors.csv")


def equal(funds):
    return dict.fromkeys(funds, 1 / funds.shape[1])


def dated(*sets, title="date"):
    return [[title, "fund", "weight"], *([day, *each] for day, weights in sets for each in weights.items())]


def series(table):
    return pd.Series({row[0]: row[1] for row in table[1:]})


def test_the_forecast_is_for_the_book_of_today(edhec):
    new = {EMERGING: 0.5, EQUITY: 0.5}
    holdings = dated(("1997-01-31", {NEUTRAL: 0.6, MERGER: 0.4}), ("2021-04-30", new))
    assert udfs.FOF_FORECAST(edhec[:"2021-04"], holdings) == udfs.FOF_FORECAST(edhec[:"2021-04"], new)


def test_a_small_fund_that_stops_hides_no_crash(edhec):
    funds = edhec["2010":"2020"].copy()
    funds.loc["2020-03":, "CTA Global"] = np.nan
    holdings = dict.fromkeys(funds, 0.99 / 12) | {"CTA Global": 0.01}
    assert by_row(udfs.FOF_PAST_RISK(funds, holdings, 0.99))["total"]["es contribution"] == pytest.approx(
        0.0526, rel=0.02
    )
    assert by_row(udfs.FOF_OPTIMIZE(funds, level=0.99, holdings=holdings))[MERGER]["weight"] < 0.01


def test_a_young_copy_is_no_diversifier(edhec, factors):
    funds = edhec.assign(Copy=edhec["CTA Global"][-48:])
    small = dict.fromkeys(["Convertible Arbitrage", "Fixed Income Arbitrage", MERGER, NEUTRAL], 0.01)
    split, whole = small | {"CTA Global": 0.48, "Copy": 0.48}, small | {"CTA Global": 0.96}
    assert by_row(udfs.FOF_PAST_RISK(funds, split))["total"]["volatility contribution"] == pytest.approx(
        0.0219, abs=5e-5
    )
    model = [stats(udfs.FOF_RISK(funds, factors, each))["volatility"] for each in (split, whole)]
    assert model[0] == pytest.approx(model[1], rel=1e-4)


def test_swapping_a_fund_for_its_own_last_years_improves_nothing(edhec, factors):
    given = {
        "returns": edhec.assign(Copy=edhec[EMERGING][-36:]),
        "holdings": equal(edhec),
        "factors": factors,
    }
    swap = {"weights": {EMERGING: 0, "Copy": 1 / 13}}
    assert series(udfs.FOF_PRO_FORMA(**given | swap)).tolist() == pytest.approx(
        series(udfs.FOF_PRO_FORMA(**given)), abs=1e-6
    )
    for function in (udfs.FOF_FORECAST, udfs.FOF_RISK):
        assert stats(function(**given | swap))["var"] == pytest.approx(
            stats(function(**given))["var"], rel=1e-3
        )


def test_late_funds_are_estimated_from_their_betas_and_marked(edhec, factors):
    late, truth = ["Distressed Securities", EMERGING, "Event Driven"], edhec[:"2020-03"]
    funds = truth.copy()
    funds.loc["2020-03", late] = np.nan
    status = stats(udfs.FOF_STATUS(funds, equal(funds), factors=factors))
    spread = funds.iloc[-1].mean()
    assert abs(status["last return"] - truth.iloc[-1].mean()) < 0.5 * abs(spread - truth.iloc[-1].mean())
    assert status["last return low"] < truth.iloc[-1].mean() < status["last return high"]
    assert all(words in status["late note"] for words in (*late, "23.1% of the book", "within"))
    sources = by_row(udfs.FOF_HISTORY(funds, equal(funds), None, "source"))[datetime(2020, 3, 31)]
    assert sources == dict.fromkeys(funds, "reported") | dict.fromkeys(late, "late")
    assert stats(udfs.FOF_FORECAST(funds, equal(funds)))["estimated share"] == pytest.approx(3 / 13)


def test_a_month_that_few_have_reported_is_left_out_and_named(edhec, factors):
    funds = edhec[:"2020-03"].copy()
    funds.loc["2020-03", funds.columns != "Short Selling"] = np.nan
    assert udfs.FOF_RETURNS(funds, equal(funds)) == udfs.FOF_RETURNS(funds[:-1], equal(funds))
    for table in (udfs.FOF_FORECAST(funds, equal(funds)), udfs.FOF_RISK(funds, factors, equal(funds))):
        assert stats(table)["as of"] == datetime(2020, 2, 29)
        assert "under half of the book reported: 2020-03" in stats(table)["note"]


def test_statements_earn_from_the_next_month(edhec):
    values = (1 + edhec["2000":"2010"]).cumprod()
    weights = pd.concat([values[:1].set_axis([datetime(1999, 12, 31)]) * 0 + 1, values])
    weights = weights.div(weights.sum(axis=1), axis=0)
    returns = series(udfs.FOF_RETURNS(edhec["2000":"2010"], weights.rename_axis("as of")))
    assert (1 + returns).prod() == pytest.approx(values.iloc[-1].mean())
    assert (1 + returns).prod() ** (1 / 11) - 1 == pytest.approx(0.0717, abs=5e-5)
    notes = [
        stats(udfs.FOF_STATUS(edhec["2000":"2010"], each))["holdings note"]
        for each in (
            weights.rename_axis("date"),
            weights.shift(1, "ME").rename_axis("date"),
            weights.rename_axis("as of"),
        )
    ]
    assert ["look like statements" in note for note in notes] == [True, False, False]


@pytest.mark.slow
def test_a_forecast_stands_beside_its_own_portfolios_return(edhec, factors):
    holdings = dated(("1997-01-31", {NEUTRAL: 1}), ("2008-10-31", {EMERGING: 1}))
    september, october = datetime(2008, 9, 30), datetime(2008, 10, 31)
    row, alone = (
        by_row(udfs.FOF_RISK_HISTORY(edhec, factors, each))[september] for each in (holdings, {EMERGING: 1})
    )
    assert row["next return"] == edhec[EMERGING][october]
    assert row["var"] == pytest.approx(alone["var"], rel=0.1)
    assert (
        by_row(udfs.FOF_BACKTEST(edhec, holdings))[october]
        == by_row(udfs.VAR_ROLLING(edhec[EMERGING]))[october]
    )


def test_holdings_dated_later_are_left_out_with_a_note(edhec, factors):
    old, new = ("1997-01-31", {NEUTRAL: 1}), {NEUTRAL: 0.2, EMERGING: 0.8}
    risk = stats(udfs.FOF_RISK(edhec, factors, dated(old, ("2030-01-31", new))))
    assert risk["var"] == stats(udfs.FOF_RISK(edhec, factors, old[1]))["var"]
    assert "dated 2030-01-31 are left out" in risk["note"]
    for title in ("date", "as of"):
        ahead = udfs.FOF_WEIGHTS(edhec, dated(old, ("2021-06-30", new), title=title))
        assert by_column(ahead)["weight"] == [0.2, 0.8]
    with pytest.raises(TooLittleData, match="more than a period after the last return"):
        udfs.FOF_FORECAST(edhec, dated(("2030-01-31", new)))


@pytest.mark.slow
def test_without_rebalancing_todays_weights_have_drifted(edhec, factors):
    growth = (1 + edhec).prod()
    for table in (
        udfs.FOF_WEIGHTS(edhec, equal(edhec), "never"),
        udfs.FOF_FUND_RISK(edhec, factors, equal(edhec), rebalance="never"),
    ):
        assert by_column(table)["weight"][:13] == pytest.approx(growth / growth.sum())


@pytest.mark.parametrize("day", [None, "2015-06-30"])
def test_a_candidate_sells_nothing(edhec, day):
    holdings = dated(("1997-01-31", {NEUTRAL: 1}), ("2008-10-31", {NEUTRAL: 0.5, EMERGING: 0.5}))
    for function in (udfs.FOF_RETURNS, udfs.FOF_FORECAST, udfs.FOF_BACKTEST):
        assert function(edhec, [*holdings, [day, MERGER, 0]]) == function(edhec, holdings)


@pytest.mark.slow
def test_a_year_that_the_factors_lack_is_named_or_empty(edhec, factors):
    model = edhec, factors[:"2020-05"], equal(edhec)
    assert "2020-06 to 2021-05" in by_row(udfs.FOF_ATTRIBUTION(*model))["residual"]["note"]
    table = by_column(udfs.FOF_ATTRIBUTION(*model, None, "dates"))
    assert (table["residual"][-12:], table["total"][-1]) == ([""] * 12, pytest.approx(edhec.iloc[-1].mean()))


def test_the_true_returns_of_a_real_book():
    def read(name, **how):
        return pd.read_csv(shared_path(f"inputs/book/{name}.csv"), parse_dates=["date"], **how)

    returns = read("returns_2011-09", index_col=0).combine_first(read("returns_2011-08", index_col=0))
    statements = read("holdings")
    actual = series(udfs.FOF_RETURNS(returns, statements))
    years = (1 + actual).groupby(actual.index.year).prod() - 1
    assert [years[2008], years[2010]] == pytest.approx([-0.14312, 0.10623], abs=5e-6)
    assert actual["2011-06":"2011-08"].tolist() == pytest.approx([-0.019016, 0.001798, -0.021850], abs=5e-7)
    # No money enters or leaves, so the administrator's totals are an index of the book.
    totals = statements.groupby("date")["value"].sum()
    growth = (1 + actual).cumprod()[totals.index[1:]]
    assert growth.tolist() == pytest.approx(totals[1:] / totals.iloc[0], abs=1e-7)
