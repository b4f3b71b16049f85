"""The workbook on an administrator's statements: its headline, its breaks, its names and its record."""

import io
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np
import pdfplumber
import pytest

from tests.built import blank_tables, block, error_cells, retyped, sample_book, shown
from tests.office import differences, recalculate, saved_values
from tests.support import by_column, by_row, monthly, stats
from workbooks.pack import typeset_pack
from workbooks.rebuild import rebuild
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.display import marks_on
from workbooks.templates import build, laid_out
from workbooks.templates.inputs import Inputs
from workbooks.update.record import with_outgoing_figures

pytestmark = pytest.mark.slow

NOVEMBER, DECEMBER, JANUARY = datetime(2023, 11, 30), datetime(2023, 12, 31), datetime(2024, 1, 31)
PAST = np.round(np.random.default_rng(7).normal(0.004, 0.02, (3, 36)), 4)
PAST[:, -1] = 0
OPENING = {"Ash": 4e6, "Beech": 3e6, "Cedar": 2e6}
LIMITS = [["name", "lower", "upper"], ["Beech", None, 0.25]]
TERMS = [["fund", "dealing", "notice (days)"], ["default", "monthly", 0.0], ["Credit", "yearly", 0.0]]
NAV = [["date", "nav"], [NOVEMBER, 100.0], [DECEMBER, 99.9], [JANUARY, 99.9 * (1 - 0.118)]]


def inputs_of(cedar=None, january=True, **tables):
    """In January Beech becomes Hornbeam and gains 1%, Cedar loses 60%, and half the cash buys Damson."""
    returns = monthly(2021, Ash=PAST[0], Beech=PAST[1], Cedar=PAST[2])
    holdings = [["date", "fund", "strategy", "opening value", "subscriptions", "profit", "value"]]
    for day in (NOVEMBER, DECEMBER):
        holdings += [[day, name, "Equity", None, None, None, value] for name, value in OPENING.items()]
        holdings.append([day, "Cash", None, None, None, None, 1e6])
    if january:
        returns = [[*row, "Hornbeam" if not place else None] for place, row in enumerate(returns)]
        returns.append([JANUARY, 0.0, None, cedar, 0.01])
        holdings += [
            [JANUARY, "Ash", "Equity", 4e6, 0.0, 0.0, 4e6],
            [JANUARY, "Hornbeam", "Equity", 3e6, 0.0, 3e4, 3.03e6],
            [JANUARY, "Cedar", "Equity", 2e6, 0.0, -1.2e6, 8e5],
            [JANUARY, "Damson", "Credit", 0.0, 5e5, 0.0, 5e5],
            [JANUARY, "Cash", None, None, None, None, 5.1e5],
            [JANUARY, "Accrued fees", None, None, None, None, -1e4],
        ]
    tables = {"weight_limits": LIMITS, "liquidity_terms": TERMS, **tables}
    return Inputs(returns, None, holdings, {"terms_confirmed": "yes"}, tables)


@cache
def book_of(cedar=None, nav=False):
    return build("fund-of-funds", inputs_of(cedar, **({"nav": NAV} if nav else {})))


def words_on(book, sheet):
    return " ".join(cell for cell in shown(book, sheet) if isinstance(cell, str))


def first_page(book):
    return " ".join(pdfplumber.open(io.BytesIO(typeset_pack(book).pdf)).pages[0].extract_text().split())


def test_without_a_nav_the_return_is_the_statements_and_is_before_the_funds_own_fees():
    book = book_of()
    assert (error_cells(book), book.value("alert")) == ([], "")
    page = first_page(book)
    assert "Before the fund's own fees, the portfolio returned -11.70% in Jan 2024." in page
    assert "Cedar cost the most, 12.00% of net assets, and Hornbeam added the most, 0.30%." in page
    for sheet in ("Performance", "Summary", "What changed", "Notes", "Estimates", "Risk"):
        assert "before the fund's own fees" in words_on(book, sheet), sheet
    assert "Other assets less liabilities are -0.1%." in words_on(book, "Allocation")


def test_with_a_nav_the_headline_is_official_and_the_contributions_are_the_holdings():
    book = book_of(nav=True)
    assert "The fund returned -11.80% in Jan 2024 by its official NAV" in first_page(book)
    assert stats(block(book, "w_trailing"))["ytd"] == pytest.approx(-0.118)
    assert by_row(block(book, "w_by_fund"))["total"]["1m"] == pytest.approx(-0.117)
    assert "The holdings returned -11.70%, and the fund -11.80% after its own fees" in words_on(
        book, "Reconciliation"
    )


def test_a_month_without_its_nav_is_marked_as_an_estimate():
    page = first_page(build("fund-of-funds", inputs_of(nav=NAV[:-1])))
    assert (
        "-11.80% in Jan 2024 (an estimate, until the NAV is known)" in page and "Official return" not in page
    )


def test_a_managers_estimate_under_the_headline_is_marked():
    inputs = inputs_of(january=False, return_estimates=[["date", "fund", "return"], [JANUARY, "Ash", 0.02]])
    book = build("fund-of-funds", replace(inputs, returns=[*inputs.returns, [JANUARY, 0.02, 0.0, 0.0]]))
    assert "0.80% in Jan 2024 (partly an estimate)" in first_page(book)
    history = book.names["w_history"]
    assert [marks_on(book, history.cell(37, column)) for column in (1, 2)] == [["caution"], []]


def test_the_as_of_date_holds_the_nav_back_too():
    inputs = inputs_of(-0.006, nav=NAV)
    book = build("fund-of-funds", replace(inputs, settings={**inputs.settings, "end_date": DECEMBER}))
    assert "The fund returned -0.10% in Dec 2023" in words_on(book, "Dashboard")
    assert (book.value("alert"), stats(block(book, "w_trailing"))["1m"]) == ("", pytest.approx(-0.001))


@pytest.mark.parametrize("template", ["fund-of-funds", "var-backtest", "fees"])
def test_a_break_is_red_with_the_fund_both_figures_and_the_amount(template):
    book = build(template, inputs_of(-0.006))
    assert all(each in book.value("alert") for each in ("Cedar", "-1,200,000", "-12,000", "1,188,000"))
    assert f"PROBLEM: {book.value('alert')}" in book.summary and not book.calculation.faults
    assert "a break of 1,188,000" in first_page(book)


def test_the_tolerance_on_settings_decides_what_is_a_break():
    assert book_of(-0.59).value("alert")
    assert retyped("fund-of-funds", inputs_of(-0.59), {("tolerance", 0, 0): 0.02})[0].value("alert") == ""


def test_a_renamed_fund_is_one_fund_on_every_sheet():
    inputs = inputs_of()
    book = build("fund-of-funds", replace(inputs, settings={**inputs.settings, "chosen_fund": "Beech"}))
    assert book.value("chosen_fund") == "Hornbeam"
    assert by_row(block(book, "w_register"))["Hornbeam"]["earlier names"] == "Beech"
    assert "candidates" not in book.value("notes") and "Beech" not in words_on(book, "Data findings")
    history = book.names["w_history"]
    column = book.calculation.rows(history)[0].index("Hornbeam")
    assert not any(marks_on(book, history.cell(row, column)) for row in range(1, 38))


def test_a_new_holding_has_its_strategys_terms():
    terms = by_row(block(book_of(), "w_terms"))
    assert [terms[name]["dealing"] for name in ("Hornbeam", "Damson")] == ["monthly", "yearly"]


def test_fee_terms_may_have_a_default_row():
    fees = [["fund", "management", "performance"], ["Default", 0.005, None], ["Credit", 0.0, 0.0]]
    book = build("fees", inputs_of(fund_terms=fees))
    settings = {"management_fee": 0.005}
    same = build("fees", replace(inputs_of(fund_terms=[fees[0], fees[2]]), settings=settings))
    assert block(book, "w_layers_summary") == block(same, "w_layers_summary") != []


def test_the_next_pack_follows_the_rename_and_says_what_was_restated():
    published = [NAV[0], NAV[1], [DECEMBER, 100.2]]
    before = laid_out("fund-of-funds", inputs_of(january=False, nav=published))
    book = build("fund-of-funds", with_outgoing_figures(before, inputs_of(nav=NAV)))
    assert "The return for 2023-12 was given as 0.20% and is now -0.10% (-0.30%)." in first_page(book)
    texts = [cell for cell in shown(book, "What changed") if cell not in (None, "")]
    assert texts[texts.index("New") :][:4] == ["New", "None.", "Continuing", "Beech"]
    assert texts[texts.index("Hornbeam") + 2] == pytest.approx(0.3)
    assert by_column(block(book, "w_trades"))["fund"] == ["Damson"]
    forecast = stats(block(before.book, "w_forecast"))["var"]
    assert by_column(block(book, "w_published"))["published"] == [forecast]
    assert forecast in shown(book, "Backtest")


def test_the_register_keeps_only_what_the_user_said(tmp_path):
    register = [["fund", "status"], ["Ash", "suspended"]]
    book = build("fund-of-funds", inputs_of(fund_register=register, nav=NAV))
    assert [row[0] for row in block(book, "fund_register")[1:]] == ["Ash", "Hornbeam", "Cedar", "Damson"]
    assert by_column(block(book, "w_ladder"))["locked"][-1] == pytest.approx(4 / 8.83)
    book.save(tmp_path / "book.xlsx")
    tables = SavedWorkbook(tmp_path / "book.xlsx").inputs().tables
    assert [(row[0], row[-1]) for row in tables["fund_register"][1:]] == [("Ash", "suspended")]
    assert "exchange_rates" not in tables
    rebuilt, losses = rebuild(tmp_path / "book.xlsx")
    assert (losses, block(rebuilt, "nav")) == ([], block(book, "nav"))


def test_libreoffice_calculates_a_ledger_with_a_break_and_a_record(tmp_path, libreoffice):
    before = laid_out("fund-of-funds", inputs_of(january=False))
    build("fund-of-funds", with_outgoing_figures(before, inputs_of(-0.006, nav=NAV))).save(
        tmp_path / "b.xlsx"
    )
    assert differences(recalculate(tmp_path / "b.xlsx", libreoffice), saved_values(tmp_path / "b.xlsx")) == []


def test_the_demo_is_a_ledger_with_flows_a_nav_and_no_break():
    book = sample_book("fund-of-funds")
    bridge = by_column(block(book, "w_bridge"))
    assert any(bridge["investors in"]) and any(bridge["investors out"])
    assert (block(book, "w_breaks")[1:], blank_tables(book)) == ([], [])
    assert {"subscription", "redemption"} <= set(by_column(block(book, "w_trades"))["type"])
