"""The add-in's own VBA, run in an interpreter, from a formula in a cell to Python and back."""

import re
from datetime import datetime, timedelta

import pytest
from pyopenvba.apps.excel import Application
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import MemberSpec

import udfs
from tests.simulated_excel import fill, shown, to_vba
from udfs.cells.grid import MAX_CELLS
from xl_addin.excel.sources import vba_file

VALUE, NUM, NOT_AVAILABLE = 2015, 2036, 2042


@pytest.fixture
def pair(sample):
    """A fund of five years beside one of a single month."""
    young = ["young", *[None] * 59, 0.01]
    return [[*row, cell] for row, cell in zip(sample["fund"], young, strict=False)]


@pytest.fixture
def calculate(excel, pair):
    sheet = excel.book.sheets[0]
    fill(sheet, pair)

    def enter(formula, address="H1"):
        area = sheet.range(address)
        area.formula_array = formula
        return shown(area)

    return enter


def test_values_and_skipped_arguments(calculate, pair):
    fund = [row[:2] for row in pair]
    assert calculate('=RISK_VAR(A1:B99,,"normal")') == [[pytest.approx(udfs.RISK_VAR(fund, 0.95, "normal"))]]
    assert calculate("=MAX_DRAWDOWN({-0.2,0.05})") == [[pytest.approx(0.2)]]
    assert calculate("=MAX_DRAWDOWN({-0.1;-0.1})") == [[pytest.approx(0.19)]]
    assert calculate("=RISK_VERSION()") == [[udfs.__version__]]


def test_failures_are_real_errors_alone_in_a_row_and_in_a_table(calculate):
    assert calculate("=GH_VAR(A1:B61,95)") == [[NUM]]
    assert calculate('=IFERROR(GH_VAR(A1:B61,0.99,"wide"),"caught")') == [["caught"]]
    ((old, young),) = calculate("=GH_VAR(A1:C61)", "H2:I2")
    assert type(old) is float and young == NOT_AVAILABLE
    table = calculate("=GH_FIT(A1:C61)", "H4:J5")
    assert table[0] == ["statistic", "Sim Distressed", "young"]
    assert type(table[1][1]) is float and table[1][2] == NOT_AVAILABLE


def test_a_short_result_is_padded_with_empty_text(calculate):
    table = calculate("=WEALTH_CURVE(A1:B3)", "H1:K4")
    assert [row[0] for row in table] == ["date", 39113.0, 39141.0, ""]
    assert [row[3] for row in table] == [""] * 4
    assert calculate("=MAX_DRAWDOWN({-0.2,0.05})", "M1:N1") == [[pytest.approx(0.2), ""]]
    assert calculate("=GH_VAR(A1:B61,95)", "M2:N2") == [[NUM, NUM]]


def test_a_nested_result_is_not_padded(calculate):
    assert calculate("=MAX_DRAWDOWN({-0.2,0.05})*{1;2}", "H1:H2") == [
        [pytest.approx(0.2)],
        [pytest.approx(0.4)],
    ]
    assert calculate("=ROWS(WEALTH_CURVE(A1:B3))", "I1:I5")[0] == [3]
    table = calculate('=RISK_PAD(2,3,IFERROR(GH_VAR(A1:C61),"none"))', "K1:M2")
    assert [table[0][1:], table[1]] == [["none", ""], [""] * 3]


def test_a_currency_format_rounds_nothing(calculate, excel):
    area = fill(excel.book.sheets[0], [[-0.123456789], [0.01]], "F1")
    area.number_format = "$#,##0.00"
    assert calculate("=MAX_DRAWDOWN(F1:F2)") == [[pytest.approx(0.123456789, rel=1e-12)]]


@pytest.mark.parametrize(
    ("argument", "from_1904", "words"),
    [
        ("(B2:B9,B20:B30)", False, "separate areas"),
        ("A1:C999999", False, "whole columns"),
        ("A1:B61", True, "1904"),
    ],
)
def test_a_range_that_would_be_misread_is_refused(calculate, excel, argument, from_1904, words):
    excel.dates_from_1904 = from_1904
    assert calculate(f"=MAX_DRAWDOWN({argument})") == [[VALUE]]
    assert words in udfs.RISK_ERRORS()[1][1]
    assert words in calculate(f'=RISK_REASON("MAX_DRAWDOWN",{argument})')[0][0]


def test_whole_columns_and_rows_are_cut_to_those_in_use(calculate, pair):
    assert calculate("=GH_VAR(A:B)") == [[pytest.approx(udfs.GH_VAR([row[:2] for row in pair]))]]
    assert calculate("=INDEX(RISK_PAD(1,9,1:1),1,3)", "H2") == [["young"]]


def test_the_limit_on_cells_is_pythons():
    assert re.search(r"MAX_CELLS As Long = (\d+)", vba_file("FofriskCells.bas"))[1] == str(MAX_CELLS)


def test_without_python_formulas_fail_and_the_cure_is_given(calculate, excel):
    excel.dll.server = None
    assert calculate("=GH_VAR(A1:B61)") == [[VALUE]]
    assert "fofrisk doctor" in calculate("=RISK_VERSION()")[0][0]
    assert "fofrisk doctor" in excel.press("check_data")


def test_a_failed_start_is_tried_again_only_after_a_while_or_by_a_button(excel):
    server, excel.dll.server = excel.dll.server, None
    answers = {excel.model.run("RISK_VERSION") for _ in range(20)}
    assert len(excel.dll.commands) == 1
    [answer] = answers
    assert "Could not create Python process. Press" in answer and len(answer) <= 255
    excel.dll.server = server
    assert excel.model.run("RISK_VERSION") == answer
    excel.model.interpreter.modules["fofriskpython"].variables["failedat"].value = to_vba(
        datetime.now() - timedelta(seconds=31)
    )
    assert excel.model.run("RISK_VERSION") == udfs.__version__
    excel.dll.server = None
    assert "try once more" in excel.press("repair_formulas")
    excel.dll.server = server
    assert "no fofrisk formulas" in excel.press("repair_formulas")


def test_a_dead_server_is_replaced_under_a_new_command(excel):
    excel.model.run("RISK_VERSION")
    excel.dll.dead = set(excel.dll.commands)
    assert excel.model.run("RISK_VERSION") == udfs.__version__
    assert [command[-10:] for command in excel.dll.commands] == ["$(CLSID) 0", "$(CLSID) 0", "$(CLSID) 1"]


def test_a_call_that_is_cut_off_is_made_again_and_then_gives_its_cause(excel):
    excel.dll.faults = 1
    assert excel.model.run("RISK_VERSION") == udfs.__version__
    excel.dll.faults = 2
    assert "cannot reach Python. MemoryError: no room" in excel.model.run("RISK_VERSION")


@pytest.mark.parametrize(
    ("window", "enabled", "cell", "waits"),
    [
        ("bosa_sdm_XL9", False, "H1", True),
        ("XLMAIN", False, "H1", False),
        ("bosa_sdm_XL9", True, "H1", False),
        ("bosa_sdm_XL9", False, "H2", False),
    ],
    ids=["the wizard", "opening", "another dialog", "another cell"],
)
def test_only_the_wizard_puts_a_calculation_off(calculate, excel, window, enabled, cell, waits):
    excel.book.sheets[0].range("H1").select()
    excel.window, excel.commands_enabled = window, enabled
    assert calculate("=MAX_DRAWDOWN({-0.5,0.05})", cell) == [
        ["Press OK to calculate." if waits else pytest.approx(0.5)]
    ]


def test_a_timer_that_fails_on_leaving_protected_view_is_set_at_the_next_activation(excel):
    def refuse(*_):
        raise VBARuntimeError(1004, "Method 'OnTime' of object '_Application' failed")

    excel.model.add_named_range("fofrisk_format", "=Sheet1!$A$1")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(
            Application._vba_members, "ontime", MemberSpec("OnTime", "method", refuse, varargs=True)
        )
        excel.model.run("FofriskNotice", excel.model.workbook)
    assert (
        not excel.timers
        and "FofriskSchedule" in vba_file("ThisWorkbook.cls").partition("WorkbookActivate")[2]
    )
    excel.model.run("FofriskSchedule")
    excel.model.run(*excel.timers)
    assert excel.dll.calls
    excel.model.run("FofriskSchedule")
    assert len(excel.timers) == 1


def test_every_function_is_described_once_under_one_category(excel):
    excel.model.run("FofriskDescribe")
    assert excel.described == {
        f"'fofrisk.xlam'!{name}": (function.summary, "fofrisk", tuple(p.help for p in function.parameters))
        for name, function in udfs.REGISTRY.items()
    }
    excel.described.clear()
    excel.model.run("FofriskDescribe")
    assert not excel.described


@pytest.mark.slow
@pytest.mark.parametrize(
    ("generated", "links", "rebinds"),
    [
        (False, None, False),
        (False, [r"C:\other.xlam", r"C:\not fofrisk.xlam"], False),
        (False, [r"C:\book.xlsx", r"C:\Users\other\XLSTART\Fofrisk.xlam"], True),
        (True, None, True),
        (True, ["this add-in"], False),
    ],
)
def test_only_our_unbound_workbooks_start_python_when_they_open(excel, generated, links, rebinds):
    book = excel.model.workbook
    here = excel.addin.vba_get("FullName")
    excel.links[book] = links and [here if link == "this add-in" else link for link in links]
    if generated:
        excel.model.add_named_range("fofrisk_format", "=Sheet1!$A$1")
    excel.model.run("FofriskNotice", book)
    assert not excel.dll.calls
    excel.model.run(*excel.timers)
    assert bool(excel.dll.calls) is rebinds
    assert not excel.model.dialogs


def test_a_button_from_another_version_gives_the_cure(excel):
    assert "fofrisk install" in excel.press("no_such_macro")
