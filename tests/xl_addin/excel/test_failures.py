"""When Python fails, a workbook says so, and a button asks for what it needs."""

import pytest
from pyopenvba.apps.excel import Application

from tests.awkward_data import simulated
from tests.built import block, shown
from tests.simulated_excel import Commands, fill
from udfs import REGISTRY
from udfs.failures import ErrorCell
from workbooks.sheets.calculation import Calculation
from workbooks.templates import build
from workbooks.templates.frame.checks import UNEXPLAINED
from xl_addin.excel.macros import files

TEXT_FUNCTIONS = ("RISK_VERSION", "RISK_REASON")


def recalculated(host):
    book = build("manager", simulated(2, 40))
    assert book.value("alert") == ""
    book.calculation = Calculation(book.sheets, book.names, host)
    return book


@pytest.mark.slow
def test_a_blank_table_without_a_reason_is_a_problem():
    book = recalculated(
        lambda name, cells: ErrorCell("#VALUE!") if name == "GH_FIT" else REGISTRY[name].in_sheet(*cells)
    )
    assert block(book, "w_gh") == [] and book.value("alert") == UNEXPLAINED
    assert UNEXPLAINED in shown(book, "Tail risk")


def test_with_python_down_every_sheet_shows_the_add_ins_own_words(excel):
    excel.dll.server = None
    words = excel.model.run("RISK_VERSION")
    book = recalculated(lambda name, _: words if name in TEXT_FUNCTIONS else ErrorCell("#VALUE!"))
    assert book.value("alert") == words and "Could not create Python process" in words
    assert book.value("check_results") == "PROBLEM"


def test_a_line_is_given_no_empty_text_to_draw_as_zero():
    inputs = simulated(2, 40)
    index = [["date", "index"], *([row[0], row[2]] for row in inputs.factors[1:-5])]
    book = build("manager", type(inputs)(inputs.returns, settings={"benchmark": "index"}, benchmarks=index))
    line = [cell for [cell] in book.calculation.rows(book.sheets["Fact sheet"].charts[0][1].series[0].values)]
    assert all(type(cell) is float for cell in line[:35]) and set(line[35:]) == {"#N/A"}


@pytest.mark.parametrize(
    "tag",
    [
        "check_data",
        "backfill_selection",
        "insert_analysis growth",
        "explain_error",
        "new_workbook manager selection",
    ],
)
def test_with_a_chart_selected_a_button_asks_for_cells(excel, tag):
    excel.add_member(Application, "Selection", lambda _: Commands(excel), "property")
    assert excel.press(tag).startswith("Select the cell")


def test_a_new_workbook_is_bound_before_the_message_shows(excel, tmp_path, monkeypatch, sample):
    bound = []
    monkeypatch.setattr(
        files, "rebind", lambda book, user: bound.append((book.name, list(excel.model.dialogs))) or ""
    )
    fill(excel.book.sheets[0], [row[:3] for row in sample["mature"][:13]]).select()
    excel.files = [tmp_path / "risk.xlsx"]
    excel.press("new_workbook data-repair selection")
    assert bound == [("risk.xlsx", [])]


def test_number_formats_are_set_from_vba(excel, monkeypatch, sample):
    monkeypatch.setattr("xlwings.main.Range.number_format", property(lambda area: area.api.NumberFormat))
    fill(excel.book.sheets[0], sample["fund"][:25]).select()
    assert excel.press("insert_analysis growth") == ""
    assert excel.book.sheets.active.range("A5").number_format == "yyyy-mm-dd"
