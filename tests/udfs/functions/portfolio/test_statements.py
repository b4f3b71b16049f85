"""A small book's statements, with figures that can be worked out by hand."""

from datetime import datetime

import numpy as np
import pytest

import udfs
from tests.support import by_column, by_row, monthly, stats

DEC, JAN, FEB = datetime(2023, 12, 31), datetime(2024, 1, 31), datetime(2024, 2, 29)
TITLES = ["date", "fund", "opening value", "subscriptions", "redemptions", "profit", "value", "strategy"]
BOOK = {"Ash": 4e6, "Beech": 3e6, "Cedar": 2e6, "Cash": 1e6}


def returns(**january):
    """Three years to December 2023, and a January in which a fund is flat unless it is named."""
    past = np.random.default_rng(1).normal(0.005, 0.02, (4, 36))
    names = ["Ash", "Beech", "Cedar", "Damson"]
    return monthly(
        2021, **{name: [*own, january.get(name, 0.0)] for name, own in zip(names, past, strict=True)}
    )


def line(name, opening, profit=0.0, bought=0.0, sold=0.0, closing=None, strategy=None):
    closing = opening + bought - sold + profit if closing is None else closing
    return [JAN, name, opening, bought, sold, profit, closing, strategy]


def cash(value, name="Cash"):
    return [JAN, name, None, None, None, None, value, None]


def ledger(*more, **lines):
    """December's values, and January's statement. A line given as None is not on it."""
    january = {name: line(name, value) for name, value in BOOK.items()} | {"Cash": cash(1e6)} | lines
    december = [[DEC, name, None, None, None, None, value, None] for name, value in BOOK.items()]
    return [TITLES, *december, *filter(None, january.values()), *more]


def last_return(funds, holdings):
    return udfs.FOF_RETURNS(funds, holdings)[-1][1]


def records(table):
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


CEDARS_LOSS = ledger(Cedar=line("Cedar", 2e6, -1.2e6))


def test_a_fund_without_a_return_has_that_of_the_statement():
    funds = returns(Cedar=None)
    assert last_return(funds, CEDARS_LOSS) == pytest.approx(-0.12)
    assert stats(udfs.FOF_STATUS(funds, CEDARS_LOSS))["late share"] == 0
    assert by_column(udfs.SETTLED_RETURNS(funds, CEDARS_LOSS))["Cedar"][-1] == pytest.approx(-0.6)
    assert by_column(udfs.SETTLED_RETURNS(funds, CEDARS_LOSS, view="source"))["Cedar"][-1] == "statement"
    assert records(udfs.FOF_RECONCILE(funds, CEDARS_LOSS)) == []


def test_so_has_it_with_closing_values_alone():
    closing = [[row[0], row[1], row[6]] for row in CEDARS_LOSS]
    assert last_return(returns(Cedar=None), closing) == pytest.approx(-0.12)


def test_a_slipped_decimal_point_is_a_break_and_the_statement_counts():
    funds = returns(Cedar=-0.006)
    assert last_return(funds, CEDARS_LOSS) == pytest.approx(-0.12)
    [found] = records(udfs.FOF_RECONCILE(funds, CEDARS_LOSS))
    assert (found["date"], found["fund"], found["check"]) == (JAN, "Cedar", "return")
    assert abs(found["amount"]) == pytest.approx(1_188_000)
    assert "decimal point" in found["note"]


def test_a_wrong_sign_is_named():
    [found] = records(udfs.FOF_RECONCILE(returns(Cedar=0.6), CEDARS_LOSS))
    assert "wrong sign" in found["note"]


def test_an_estimate_that_the_statement_replaces_is_no_break():
    funds, marks = returns(Cedar=-0.5), [["date", "fund"], [JAN, "Cedar"]]
    assert records(udfs.FOF_RECONCILE(funds, CEDARS_LOSS, estimates=marks)) == []
    assert by_column(udfs.SETTLED_RETURNS(funds, CEDARS_LOSS, estimates=marks))["Cedar"][-1] == -0.6


def test_a_mark_lapses_when_the_figure_is_typed_over():
    marks = [["date", "fund", "return"], [JAN, "Cedar", -0.5]]
    assert len(records(udfs.FOF_RECONCILE(returns(Cedar=-0.4), CEDARS_LOSS, estimates=marks))) == 1


def test_the_tolerance_decides_what_is_a_break():
    funds = returns(Cedar=-0.597)
    assert len(records(udfs.FOF_RECONCILE(funds, CEDARS_LOSS))) == 1
    assert records(udfs.FOF_RECONCILE(funds, CEDARS_LOSS, tolerance=0.005)) == []


DAMSON = ledger(line("Damson", 0.0, -1e5, bought=1e6, strategy="Credit"), Cash=cash(0.0))


def test_a_fund_bought_on_the_first_counts_for_the_month():
    funds = returns(Damson=-0.1)
    assert last_return(funds, DAMSON) == pytest.approx(-0.01)
    [trade] = records(udfs.FOF_TRADES(funds, DAMSON))
    assert list(trade.values())[:4] == [datetime(2024, 1, 1), "Damson", "subscription", 1e6]


def test_a_new_fund_has_the_terms_of_its_strategy():
    terms = [["fund", "dealing"], ["default", "monthly"], ["Credit", "yearly"]]
    found = by_row(udfs.FOF_LIQUIDITY(returns(Damson=-0.1), DAMSON, terms, view="terms"))
    assert (found["Damson"]["dealing"], found["Damson"]["terms from"]) == ("yearly", "Credit")
    assert found["Ash"]["dealing"] == "monthly"


@pytest.mark.parametrize("named", ["Beech", "Hornbeam"])
def test_a_renamed_fund_is_no_trade_and_its_breach_goes_on(named):
    holdings = ledger(line("Hornbeam", 3e6, 3e4), Beech=None)
    funds = [[*row, None] for row in returns(Beech=None)]
    funds[0][-1], funds[-1][-1] = "Hornbeam", 0.01
    assert last_return(funds, holdings) == pytest.approx(0.003)
    assert records(udfs.FOF_TRADES(funds, holdings)) == []
    assert records(udfs.FOF_RECONCILE(funds, holdings)) == []
    [breach] = records(udfs.FOF_BREACHES(funds, holdings, [["name", "lower", "upper"], [named, None, 0.25]]))
    assert breach["since"] == DEC
    history = by_column(udfs.SETTLED_RETURNS(funds, holdings))
    assert "Beech" not in history
    assert history["Hornbeam"] == [*by_column(returns())["Beech"][:-1], 0.01]


def test_a_limit_covers_a_fund_with_its_side_pocket():
    pocket = line("Ash side pocket", 0.0, bought=1e6)
    holdings = ledger(pocket, Ash=line("Ash", 4e6, sold=1e6))
    [check] = records(udfs.FOF_LIMITS(returns(), holdings, [["name", "lower", "upper"], ["Ash", None, 0.35]]))
    assert check["actual"] == pytest.approx(0.4)
    [moved] = records(udfs.FOF_TRADES(returns(), holdings))
    assert (moved["fund"], moved["type"], moved["amount"]) == ("Ash side pocket", "transfer", 1e6)
    ladder = by_column(udfs.FOF_LIQUIDITY(returns(), holdings, [["fund", "dealing"], ["default", "monthly"]]))
    assert ladder["locked"][-1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("holdings", "ash", "cause"),
    [
        (ledger(Ash=line("Ash", 4e6, bought=1e6), Cash=cash(0.0)), 0.0, "active"),
        (ledger(Ash=line("Ash", 4e6, 1e6)), 0.25, "passive"),
    ],
)
def test_a_breach_is_active_if_a_trade_caused_it(holdings, ash, cause):
    limits = [["name", "lower", "upper"], ["Ash", None, 0.42]]
    [breach] = records(udfs.FOF_BREACHES(returns(Ash=ash), holdings, limits))
    assert (breach["name"], breach["since"], breach["cause"]) == ("Ash", JAN, cause)


def test_lots_of_one_fund_are_added_up():
    holdings = ledger(line("Ash", 1e6, 1e4), Ash=line("Ash", 3e6, 3e4))
    assert last_return(returns(Ash=0.01), holdings) == pytest.approx(0.004)
    assert records(udfs.FOF_RECONCILE(returns(Ash=0.01), holdings)) == []


def test_redemptions_may_have_either_sign():
    negative = ledger(Ash=[JAN, "Ash", 4e6, 0.0, -1e6, 4e4, 3.04e6, None], Cash=cash(2e6))
    positive = ledger(Ash=line("Ash", 4e6, 4e4, sold=1e6), Cash=cash(2e6))
    assert udfs.FOF_TRADES(returns(Ash=0.01), negative) == udfs.FOF_TRADES(returns(Ash=0.01), positive)
    assert last_return(returns(Ash=0.01), negative) == pytest.approx(0.004)


@pytest.mark.parametrize("missing", ["opening value", "subscriptions", "profit", "value"])
def test_one_missing_figure_follows_from_the_others(missing):
    own = line("Ash", 4e6, 5e4, bought=1e6)
    own[TITLES.index(missing)] = None
    holdings = ledger(Ash=own, Cash=cash(0.0))
    assert last_return(returns(Ash=0.01), holdings) == pytest.approx(0.005)
    assert records(udfs.FOF_RECONCILE(returns(Ash=0.01), holdings)) == []


def test_only_cash_is_cash_and_only_a_loan_is_borrowing():
    owed = cash(2e5, "Accrued fees"), cash(5e5, "Redemption receivable")
    status = stats(udfs.FOF_STATUS(returns(), ledger(*owed, Cash=cash(5e5))))
    assert status["value"] == pytest.approx(9.8e6)
    assert status["cash"] == pytest.approx(5e5 / 9.8e6)
    assert status["other"] == pytest.approx(3e5 / 9.8e6)
    assert status["funds held"] == 3


def test_a_list_of_trades_moves_the_positions_after_the_last_statement():
    december = [[DEC, name, None, value] for name, value in BOOK.items()]
    holdings = [["date", "fund", "type", "value"], *december, [datetime(2024, 1, 1), "Damson", "Buy", 1e6]]
    for table in (holdings, udfs.LEDGER_TABLE(holdings)):
        assert last_return(returns(Damson=-0.1), table) == pytest.approx(-0.01)
        assert stats(udfs.FOF_STATUS(returns(Damson=-0.1), table))["value"] == pytest.approx(9.9e6)


def test_values_dated_the_first_open_their_month():
    opening = [["date", "fund", "value"], *([datetime(2024, 1, 1), *each] for each in BOOK.items())]
    assert last_return(returns(Ash=0.05), opening) == pytest.approx(0.02)


def in_euros():
    holdings = [[*row, "EUR" if row[1] == "Ash" else None] for row in ledger(Ash=line("Ash", 4e6, -1.62e5))]
    holdings[0][-1] = "currency"
    return udfs.LEDGER_TABLE(holdings, book_currency="USD")


@pytest.mark.parametrize(("title", "levels"), [("EURUSD", (1.1, 1.045)), ("USDEUR", (1 / 1.1, 1 / 1.045))])
def test_a_class_in_another_currency_agrees_once_it_is_converted(title, levels):
    rates = [["date", title], [DEC, levels[0]], [JAN, levels[1]]]
    assert records(udfs.FOF_RECONCILE(returns(Ash=0.01), in_euros(), rates=rates)) == []
    assert (
        by_column(udfs.SETTLED_RETURNS(returns(Ash=0.01), in_euros(), rates, view="source"))["Ash"][-1]
        == "final"
    )
    [found] = records(udfs.FOF_RECONCILE(returns(Ash=0.03), in_euros(), rates=rates))
    assert found["fund"] == "Ash"


def test_without_rates_the_difference_is_a_note():
    assert records(udfs.FOF_RECONCILE(returns(Ash=0.01), in_euros())) == []
    notes = stats(udfs.SETTLED_RETURNS(returns(Ash=0.01), in_euros(), view="notes"))
    assert "No exchange rates" in notes["currency note"]


NAV = [
    ["date", "nav", "net assets", "subscriptions", "redemptions"],
    [DEC, 100.0, 10e6, None, None],
    [JAN, 100.3, 11.536e6, 2e6, 5e5],
]
WITH_INVESTORS = ledger(cash(1.2e4, "Accrued fees"), Ash=line("Ash", 4e6, 4.8e4), Cash=cash(2.5e6))


def test_the_bridge_leads_from_the_holdings_return_to_the_official_one():
    step = records(udfs.FOF_BRIDGE(returns(Ash=0.012), WITH_INVESTORS, NAV))[-1]
    wanted = {"opening": 10e6, "investors in": 2e6, "investors out": 5e5, "profit": 4.8e4, "costs": 1.2e4}
    wanted |= {"closing": 11.536e6, "holdings return": 0.004, "official return": 0.003}
    assert {name: step[name] for name in wanted} == pytest.approx(wanted)
    assert records(udfs.FOF_RECONCILE(returns(Ash=0.012), WITH_INVESTORS, NAV)) == []


def test_lines_that_miss_the_official_net_assets_are_a_break():
    nav = [*NAV[:2], [JAN, 100.3, 11.436e6, 2e6, 5e5]]
    [found] = records(udfs.FOF_RECONCILE(returns(Ash=0.012), WITH_INVESTORS, nav))
    assert (found["check"], found["amount"]) == ("net assets", pytest.approx(1e5))


def test_the_headline_says_what_it_rests_on():
    def status(funds, nav):
        return stats(udfs.FOF_OFFICIAL(funds, udfs.LEDGER_TABLE(WITH_INVESTORS, nav=NAV), nav, view="status"))

    funds = returns(Ash=0.012)
    assert status(funds, None)["basis"] == "before the fund's own fees"
    assert (status(funds, NAV)["basis"], status(funds, NAV)["last return"]) == (
        "official",
        pytest.approx(0.003),
    )
    later = status([*funds, [FEB, 0.0, 0.0, 0.0, 0.0]], NAV)
    assert (later["basis"], later["last return"]) == ("estimated", pytest.approx(-0.001))
    assert "2024-02" in later["note"]
