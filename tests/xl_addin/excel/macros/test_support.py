"""Help and Self-test, in the simulated Excel."""

import tempfile

import pytest

from udfs import REGISTRY


def test_help_lists_every_function_in_a_new_workbook(excel):
    own = excel.book
    assert excel.press("show_help") == ""
    table = excel.book.sheets[0].range("A4").current_region.value
    assert {row[1].partition("(")[0] for row in table[1:]} == set(REGISTRY)
    assert "=GH_VAR(fund, 0.99)" in {row[4] for row in table}
    assert own.sheets[0].used_range.value is None


@pytest.mark.slow
def test_the_self_test_passes_through_the_vba_and_xlwings(excel, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "fofrisk self-test.xlsx").write_text("mine")
    assert excel.press("self_test") == ""
    assert excel.book.name == "fofrisk self-test 2.xlsx"
    excel.press("repair_formulas")
    sheet = excel.book.sheets[0]
    assert [row[:4] for row in sheet.range("A5").current_region.value[1:] if row[1] != "PASS"] == []
    assert sheet.range("B2").value == "PASS"
    assert excel.dll.calls.count("CallUDF") > len(REGISTRY)
