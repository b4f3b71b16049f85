"""The estimates of missing returns, against the truth of simulated books."""

import numpy as np
import pandas as pd
import pytest

import udfs
from analytics.errors import InputError
from analytics.portfolio.history import completion
from tests.ragged_books import ragged_book
from tests.support import by_column, by_row, monthly, stats


def frame(table):
    return pd.DataFrame(table[1:], columns=table[0]).set_index("date")


def history(returns, holdings, factors=None, view="returns"):
    return frame(udfs.FOF_HISTORY(returns, holdings, factors, view))


def test_reported_returns_are_unchanged_and_every_other_cell_has_a_source_and_an_error():
    book = ragged_book(0)
    values, errors, sources, risk, life = (
        history(book.returns, book.statements, book.factors, view)[list(book.returns)]
        for view in ("returns", "error", "source", "risk", "life")
    )
    reported = book.returns.notna().to_numpy()
    for table in (values, risk, life):
        assert table.to_numpy()[reported].tolist() == book.returns.to_numpy()[reported].tolist()
    assert ((errors == 0) == reported).all(axis=None)
    assert ((sources == "reported") == reported).all(axis=None)
    assert ((life != "") == sources.isin(["reported", "gap"])).all(axis=None)
    words = [set(sources[fund]) - {"reported"} for fund in book.returns]
    assert words[:6] == [{"after close"}, {"before launch"}, {"before launch"}, {"late"}, {"gap"}, set()]


@pytest.mark.slow
def test_the_band_of_late_funds_holds_the_truth_nine_times_in_ten_and_factors_narrow_it():
    inside, misses = [], []
    for seed in range(150):
        book = ragged_book(seed)
        returns = book.truth.copy()
        returns.iloc[-1, :4] = np.nan
        truth, weights = book.truth.iloc[-1].mean(), dict.fromkeys(returns, 1 / 9)
        plain, informed = (
            stats(udfs.FOF_STATUS(returns, weights, factors=each)) for each in (None, book.factors)
        )
        inside += [each["last return low"] < truth < each["last return high"] for each in (plain, informed)]
        misses.append(
            np.subtract([returns.iloc[-1].mean(), plain["last return"], informed["last return"]], truth)
        )
    spread, plain, informed = np.sqrt(np.mean(np.square(misses), axis=0))
    assert 0.85 <= np.mean(inside) <= 0.95
    assert informed < plain < 0.9 * spread


@pytest.mark.slow
def test_young_funds_are_neither_calmer_nor_better_diversifiers():
    ratios = []
    for seed in range(30):
        book = ragged_book(seed)
        # Three of them share a risk that no older fund has.
        truth = book.truth.add(
            np.outer(np.random.default_rng(seed + 99).normal(0, 0.02, 120), np.arange(9) < 3)
        )
        returns = truth.copy()
        for fund, months in enumerate((48, 36, 30)):
            returns.iloc[:-months, fund] = np.nan
        risk, best = (
            history(returns, dict.fromkeys(truth, 1 / 9), None, view) for view in ("risk", "returns")
        )
        parts = ([0], [2], [0, 1, 2], list(range(9)))
        ratios.append(
            [
                t.iloc[:, p].sum(axis=1).std() / truth.iloc[:, p].sum(axis=1).std()
                for t in (risk, best)
                for p in parts
            ]
        )
    means = np.mean(ratios, axis=0)
    assert means[:4] == pytest.approx(1, abs=0.06)
    assert means[4:7].max() < 0.85


def test_an_old_share_class_that_is_late_follows_the_young_one():
    book = ragged_book(1)
    returns = book.truth.assign(B=book.truth["Fund 0"][-18:] - 0.001)
    returns.iloc[-1, 0] = np.nan
    estimate = history(returns, dict.fromkeys(returns, 0.1))["Fund 0"].iloc[-1]
    assert estimate == pytest.approx(book.truth["Fund 0"].iloc[-1], abs=1e-6)


@pytest.mark.parametrize("proxy", ["trend", "Index"])
def test_a_proxy_stands_in_before_launch_scaled_by_the_overlap(proxy):
    book = ragged_book(2)
    truth = 1.5 * book.factors["trend"] + np.random.default_rng(0).normal(0, 0.01, 120)
    returns = book.truth.assign(Young=truth[-30:], Index=book.factors["trend"])
    holdings = [["fund", "weight", "proxy"], ["Young", 0.7, proxy], ["Fund 5", 0.3, None]]
    values, sources, risk = (
        history(returns, holdings, book.factors, v)["Young"][:90] for v in ("returns", "source", "risk")
    )
    assert set(sources) == {"proxy"}
    assert np.polyfit(book.factors["trend"][:90], values, 1)[0] == pytest.approx(1.5, abs=0.1)
    assert (risk - values).std() == pytest.approx(0.01, rel=0.3)
    assert len(udfs.FOF_PRO_FORMA(returns, holdings, factors=book.factors)) == 121


def test_a_proxy_that_is_not_there_is_never_passed_over():
    book = ragged_book(2)
    holdings = [["fund", "weight", "proxy"], ["Fund 2", 0.3, "trnd"], ["Fund 5", 0.7, None]]
    with pytest.raises(InputError, match="nearest name is 'trend'"):
        udfs.FOF_HISTORY(book.returns, holdings, book.factors)
    assert "proxy of 'Fund 2' is not in" in stats(udfs.FOF_FORECAST(book.returns, holdings))["note"]


def test_a_book_of_young_funds_leaves_out_what_came_before_but_for_two_years():
    book = ragged_book(3)
    for months, periods, thin in ((40, 40, False), (10, 24, True)):
        returns = book.truth.assign(Young=book.truth["Fund 0"][-months:])
        status = stats(udfs.FOF_STATUS(returns, {"Young": 0.6, "Fund 1": 0.4}))
        assert (status["pro forma periods"], "Most of the book" in status["pro forma note"]) == (
            periods,
            thin,
        )


def test_a_period_between_others_that_few_reported_is_blank_unless_asked_for():
    returns = ragged_book(4).truth
    returns.iloc[50, 2:] = np.nan
    weights = dict.fromkeys(returns, 0.1)
    counted, whole = (
        by_column(udfs.FOF_RETURNS(returns, weights, periods=word))["portfolio"]
        for word in ("counted", "all")
    )
    assert [row for row in range(120) if counted[row] != whole[row]] == [50] == [counted.index("")]
    assert "2014-03" in stats(udfs.FOF_STATUS(returns, weights))["left out note"]
    assert by_column(udfs.FOF_PRO_FORMA(returns, weights))["pro forma"][50] == ""


def test_a_fund_that_reports_far_ahead_does_not_become_the_book():
    returns = ragged_book(5).truth
    returns.iloc[-6:, 1:] = np.nan
    table = by_column(udfs.FOF_WEIGHTS(returns, dict.fromkeys(returns, 0.1)))
    assert (table["weight"], set(table["status"])) == ([0.1] * 9, {"held"})


def test_a_statement_keeps_a_fund_that_has_stopped_and_a_target_does_not():
    returns = ragged_book(6).truth
    returns.iloc[-8:, 0] = np.nan
    rows = [["2019-09-30", fund, 10.0] for fund in returns]
    stated = by_row(udfs.FOF_WEIGHTS(returns, [["date", "fund", "value"], *rows]))["Fund 0"]
    target = by_row(udfs.FOF_WEIGHTS(returns, dict.fromkeys(returns, 0.1)))["Fund 0"]
    assert (stated["status"], target["status"], target["weight"]) == ("stopped", "closed", 0)
    assert stated["weight"] == pytest.approx(1 / 9, abs=0.02)


def test_a_large_book_is_estimated_in_blocks_as_well_as_in_one(monkeypatch):
    book = ragged_book(7, 40)
    returns = book.truth.copy()
    returns.iloc[-1, ::3] = returns.iloc[:60, 1::4] = np.nan

    def error():
        series = completion.JointSeries(
            returns.to_numpy(), np.zeros(40, dtype=int), np.ones(40, dtype=bool), ("",) * 40
        )
        return np.linalg.norm(completion.complete(series).values - book.truth)

    whole = error()
    monkeypatch.setattr(completion, "_BLOCK", 5)
    assert error() == pytest.approx(whole, rel=0.05)


def test_gaps_alone_are_filled_and_a_constant_stays_constant():
    random = np.random.default_rng(0).normal(0, 0.02, 30)
    cells = monthly(
        A=[None, *random[1:9], None, *random[10:]], B=2 * random, C=[0.001] * 5 + [None] + [0.001] * 24
    )
    filled = by_column(udfs.FILL_GAPS(cells))
    assert (filled["A"][0], filled["A"][9], filled["C"][5]) == (
        "",
        pytest.approx(random[9]),
        pytest.approx(0.001),
    )
