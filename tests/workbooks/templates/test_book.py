"""The fund-of-funds workbook on books that trade: its pages agree, and say what they rest on."""

from dataclasses import replace

import pytest

import udfs
from tests.built import blank_tables, block, error_cells, sample_book, shown
from tests.ragged_books import ragged_book
from tests.support import by_column, by_row, shared_path, stats
from udfs.cells.grid import to_grid
from workbooks.readers import read_holdings_file, read_series
from workbooks.templates import build
from workbooks.templates.inputs import Inputs, sample_inputs

pytestmark = pytest.mark.slow

RESTING_ON_ESTIMATES = (
    "Dashboard", "Summary", "Estimates", "Factor model", "Contributions", "Distribution", "Stress", "Style",
    "Tail risk", "Regimes", "What-if", "Liquidity", "Performance", "Allocation", "Risk", "Exposures", "Notes",
)  # fmt: skip


def words_on(book, sheet):
    return " ".join(cell for cell in shown(book, sheet) if isinstance(cell, str))


def beside(book, sheet, label):
    cells = [cell for cell in shown(book, sheet) if cell not in (None, "")]
    return cells[cells.index(label) + 1 :]


def ragged_inputs(holdings=None, **tables):
    book = ragged_book(1)
    return Inputs(to_grid(book.returns, "returns"), None, holdings or book.statements, {}, tables)


def test_the_demo_is_a_book_in_money_with_a_late_a_redeemed_and_a_candidate_fund():
    weights = by_column(block(sample_book("fund-of-funds"), "w_weights"))
    # The last row is the accrued fees, which are no fund.
    assert weights["fund"][-1] == "other assets and liabilities"
    assert set(weights["status"][:-1]) == {"held", "late", "redeemed", "candidate"}
    assert all(weights["strategy"][:-1]) and sum(weights["value"]) > 1e8


def test_the_pages_agree_with_one_another_and_with_the_functions():
    book, inputs = sample_book("fund-of-funds"), sample_inputs("fund-of-funds")
    holdings = udfs.LEDGER_TABLE(inputs.holdings, nav=inputs.tables["nav"])
    returns = udfs.SETTLED_RETURNS(inputs.returns, holdings)
    given = {"returns": returns, "holdings": holdings, "factors": inputs.factors}
    forecast, risk = stats(udfs.FOF_FORECAST(**given)), stats(udfs.FOF_RISK(**given))
    # The demo has a NAV, so its record is the official one.
    past = stats(udfs.PERF_STATS(udfs.FOF_OFFICIAL(**given, nav=inputs.tables["nav"])))
    headlines = [forecast[label] for label in ("var", "es", "var amount")]
    for sheet, expected in {
        "Dashboard": [*headlines, past["annual return"]],
        "Risk": [*headlines, forecast["es amount"], risk["es"], udfs.GH_VAR(udfs.FOF_PRO_FORMA(**given))],
        "What changed": headlines,
        "Performance": [past["annual return"], past["max drawdown"]],
    }.items():
        figures = [cell for cell in shown(book, sheet) if isinstance(cell, float)]
        assert all(pytest.approx(each, rel=1e-12) in figures for each in expected), sheet
    assert beside(book, "What-if", "Next month's VaR")[:2] == pytest.approx([forecast["var"]] * 2)
    assert beside(book, "What-if", "Factor model ES")[:2] == pytest.approx([risk["es"]] * 2)
    assert by_column(block(book, "w_rolling"))["var"] == by_column(udfs.FOF_BACKTEST(**given))["var"]
    # An actual loss in a crisis is one of the actual drawdowns.
    assert (
        0
        < -by_row(block(book, "w_actual_crises"))["2008 financial crisis"]["portfolio"]
        <= udfs.MAX_DRAWDOWN(udfs.FOF_RETURNS(**given))
    )


@pytest.mark.parametrize("sheet", RESTING_ON_ESTIMATES)
def test_each_page_names_the_late_fund_its_weight_and_the_error(sheet):
    words = words_on(sample_book("fund-of-funds"), sheet)
    # The weight follows the demo's statements.
    assert "2024-12 is estimated for 'Sim Distressed', 14.0% of the book, within 0.1" in words
    assert "ealised" not in words


def test_the_backtest_template_judges_the_same_forecasts():
    inputs = replace(ragged_inputs(), settings={"var_window": 36.0})
    dashboard, league = (build(name, inputs) for name in ("fund-of-funds", "var-backtest"))
    assert block(league, "w_rolling") == block(dashboard, "w_rolling")
    assert (
        by_row(block(league, "w_league"))["auto"]["exceptions"]
        == stats(block(dashboard, "w_kupiec"))["exceptions"]
    )


def test_a_fund_that_is_only_among_the_returns_can_be_tried():
    holdings = [["fund", "weight"], ["Fund 5", 0.5], ["Fund 6", 0.5]]
    trial = [["fund", "what-if weight"], ["Fund 5", 0.3], ["Fund 2", 0.2], ["Fund 6", None]]
    book = build("fund-of-funds", ragged_inputs(holdings, trial_weights=trial))
    assert by_column(block(book, "w_trial"))["weight"] == [0.3, 0.5, 0.2]
    current, tried = beside(book, "What-if", "Next month's ES")[:2]
    assert current == stats(block(book, "w_forecast"))["es"] != tried


def test_a_book_that_borrows_fills_every_table():
    holdings = [["fund", "value"], ["Fund 5", 70.0], ["Fund 6", 50.0], ["Cash", -20.0]]
    book = build("fund-of-funds", ragged_inputs(holdings))
    assert (error_cells(book), blank_tables(book), book.value("alert")) == ([], [], "")
    liquid = by_column(block(book, "w_ladder"))["cumulative"]
    assert (liquid[0], liquid[-1]) == pytest.approx((-0.2, 1))


def test_with_only_the_latest_statement_the_record_is_named_pro_forma():
    holdings = [["date", "fund", "value"], ["2019-12-31", "Fund 5", 70.0], ["2019-12-31", "Fund 6", 50.0]]
    book = build("fund-of-funds", ragged_inputs(holdings))
    words = words_on(book, "Dashboard")
    assert "Pro forma year to date" in words and "Actual year" not in words
    assert (book.value("alert"), error_cells(book)) == ("", [])


def test_a_real_book():
    returns, factors = (
        read_series(shared_path(name)) for name in ("inputs/book/returns_2011-08.csv", "data/factors.csv")
    )
    book = build(
        "fund-of-funds",
        Inputs(returns.grid, factors.grid, read_holdings_file(shared_path("inputs/book/holdings.csv"))),
    )
    assert (error_cells(book), blank_tables(book), book.value("alert")) == ([], [], "")
    status = stats(block(book, "w_status"))
    assert status["last return low"] < -0.021850 < status["last return high"]
    assert by_row(block(book, "w_calendar"))[2008]["total"] == pytest.approx(-0.14312, abs=5e-6)
    assert all(name in words_on(book, "Dashboard") for name in ("Ibis", "Nightjar", "Osprey", "Kestrel"))
