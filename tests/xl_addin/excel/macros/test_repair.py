"""Repair formulas, in the simulated Excel."""

import pytest
from pyopenvba.apps.excel import Range

from tests import simulated_excel
from tests.awkward_data import simulated
from tests.office import differences, saved_values
from tests.simulated_excel import Com, fill, shown
from workbooks.templates import build

pytestmark = pytest.mark.slow

OLD = r"C:\Users\other\XLSTART\fofrisk.xlam"


@pytest.fixture
def entered(monkeypatch):
    """The addresses that are written to from now on."""
    addresses, write = [], Com.__setattr__

    def record(self, name, value):
        write(self, name, value)
        if name.startswith(("Formula", "Value")):
            addresses.append(self.Address)

    monkeypatch.setattr(Com, "__setattr__", record)
    return addresses


def test_our_formulas_are_entered_once_each_and_nothing_else(excel, entered):
    sheet = excel.book.sheets[0]
    fill(sheet, [[-0.2, "=MAX_DRAWDOWN(A1:A2)"], [0.05, "GH_VAR("]], "A1")
    sheet.range("C1").formula = '=SUM(A1:A2)&"GH_VAR(1)"'
    sheet.range("C2").formula = "=2*_xludf.MAX_DRAWDOWN(A1:A2)"
    sheet.range("E1:G4").formula_array = '=RISK_PAD(4,3,IFERROR(_xludf.WEALTH_CURVE(A1:A2),""))'
    excel.links[excel.model.workbook] = [r"C:\data.xlsx", OLD]
    entered.clear()

    assert excel.press("repair_formulas") == "2 formulas were entered again."
    assert entered == ["$E$1:$G$4", "$C$2"]
    assert sheet.range("C2").formula == "=2*MAX_DRAWDOWN(A1:A2)"
    assert sheet.range("G4").formula_array == '=RISK_PAD(4,3,IFERROR(WEALTH_CURVE(A1:A2),""))'
    assert shown(sheet.range("C2")) == [[pytest.approx(0.4)]]
    assert shown(sheet.range("F1:F4")) == [["value"], [pytest.approx(80)], [pytest.approx(84)], [""]]
    assert sheet.range("B1").value == "=MAX_DRAWDOWN(A1:A2)"
    assert excel.links[excel.model.workbook] == [r"C:\data.xlsx", excel.addin.vba_get("FullName")]
    assert excel.book.app.calculation == "automatic"


@pytest.mark.parametrize("takes_it", [True, False])
def test_an_array_formula_too_long_to_set_is_entered_by_replacing_and_checked(excel, monkeypatch, takes_it):
    excel.book.sheets[0].range("C1:C2").formula_array = "=RISK_PAD(2,1,_xludf.RISK_VERSION())"
    monkeypatch.setattr(simulated_excel, "MAX_FORMULA_ARRAY", 10)
    matches_case = []

    def replace(area, old, new, *options):
        matches_case.append(options[-1])
        if takes_it:
            area.vba_set("FormulaArray", area.vba_get("FormulaArray").replace(old, new))

    excel.add_member(Range, "Replace", replace)
    excel.add_member(Range, "Find", lambda _, *options: matches_case.append(options[-1]))
    message = excel.press("repair_formulas")
    assert message == "1 formula was entered again." if takes_it else "Sheet1!$C$1:$C$2" in message
    assert matches_case == [True, True, False]


def test_rebinding_calculates_in_manual_mode(excel):
    sheet = excel.book.sheets[0]
    sheet.range("A1").formula, sheet.range("B1").formula = "=_xludf.MAX_DRAWDOWN({-0.5,0.1})", "=2*A1"
    shown(sheet.range("B1"))
    excel.book.app.calculation = "manual"
    excel.press("rebind")
    assert (shown(sheet.range("B1")), excel.book.app.calculation) == ([[pytest.approx(1)]], "manual")


def test_a_template_is_rebound_and_gives_its_saved_values(excel, tmp_path):
    build("fees", simulated(2, 14)).save(tmp_path / "fees.xlsx")
    excel.model.run("FofriskNotice", excel.model.open_workbook(tmp_path / "fees.xlsx"))
    excel.model.run(*excel.timers)
    excel.model.save(tmp_path / "calculated.xlsx")
    assert excel.dll.calls.count("CallUDF") > 10 and not excel.model.dialogs
    assert differences(saved_values(tmp_path / "calculated.xlsx"), saved_values(tmp_path / "fees.xlsx")) == []


def test_a_protected_sheet_is_reported(excel):
    sheet = excel.book.sheets[0]
    sheet.range("B2").formula = "=RISK_VERSION()"
    sheet.api.Protect()
    assert "Sheet1!$B$2" in excel.press("rebind")


def test_opening_is_silent_and_asks_for_no_save(excel):
    assert excel.press("repair_formulas") == "This workbook has no fofrisk formulas."
    excel.book.sheets[0].range("A1").formula = "=RISK_VERSION()"
    excel.book.api.Saved = True
    assert excel.press("rebind") == ""
    assert excel.book.api.Saved
