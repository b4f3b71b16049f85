"""Committee pack, in the simulated Excel."""

import pdfplumber
import pytest

from tests.awkward_data import simulated
from workbooks.templates import build
from workbooks.templates.inputs import Inputs


@pytest.mark.slow
def test_it_prints_unsaved_changes_and_keeps_an_earlier_pack(excel, tmp_path):
    build("data-repair", Inputs(simulated(3, 30).returns)).save(tmp_path / "risk.xlsx")
    excel.book.app.books.open(str(tmp_path / "risk.xlsx"))
    assert str(tmp_path / "risk.pdf") in excel.press("committee_pack plain")
    excel.book.names["returns"].refers_to_range[9, 1].api.ClearContents()
    excel.files = [None]
    assert "risk 2.pdf" in excel.press("committee_pack options", "letter", "Our data", "repairs", "no")
    with pdfplumber.open(tmp_path / "risk.pdf") as first, pdfplumber.open(tmp_path / "risk 2.pdf") as second:
        assert "0 gaps are filled" in first.pages[0].extract_text()
        [page] = second.pages
        assert (
            page.width == 612
            and "Our data" in page.extract_text()
            and "1 gap is filled" in page.extract_text()
        )


def test_another_workbook_is_refused(excel):
    assert "not made by fofrisk" in excel.press("committee_pack plain")
