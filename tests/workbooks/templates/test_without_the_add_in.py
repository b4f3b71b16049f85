"""A saved workbook in real LibreOffice, as it is opened: with the functions, and without."""

import re
import zipfile

import openpyxl
import pdfplumber
import pytest

from tests.built import address, sample_book
from tests.office import differences, require_libreoffice, saved_values
from workbooks.templates.frame.checks import NOT_LOADED
from xl_addin.libreoffice.install import install
from xl_addin.libreoffice.office import convert

pytestmark = pytest.mark.slow

STALE = "An input has changed since these figures were calculated"


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """A profile without fofrisk."""
    require_libreoffice()
    return tmp_path_factory.mktemp("bare")


def saved_with(book, path, cell=None, value=None, **how):
    """The workbook, with one number changed in the file and nothing calculated."""
    book.save(path, **how)
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    if cell:
        part = f"xl/worksheets/sheet{[sheet.name for sheet in book.in_order()].index(cell[0]) + 1}.xml"
        pattern = f'(<c r="{cell[1]}" s="\\d+">(?:<f>[^<]*</f>)?<v>)[^<]*'.encode()
        parts[part], count = re.subn(pattern, rb"\g<1>%a" % value, parts[part])
        assert count == 1
    with zipfile.ZipFile(path, "w") as package:
        for name, data in parts.items():
            package.writestr(name, data)
    return path


def test_no_recalculation_is_asked_for(tmp_path):
    with zipfile.ZipFile(saved_with(sample_book("fees"), tmp_path / "book.xlsx")) as package:
        [settings] = re.findall(rb"<calcPr [^>]*>", package.read("xl/workbook.xml"))
    assert settings == b'<calcPr calcId="999999"/>'


@pytest.mark.parametrize("template", ["fund-of-funds", "data-repair"])
def test_every_page_and_chart_keeps_its_figures(template, tmp_path, bare):
    book = sample_book(template)
    convert(saved_with(book, tmp_path / "book.xlsx"), tmp_path / "opened.xlsx", bare)
    changed = differences(saved_values(tmp_path / "opened.xlsx"), saved_values(tmp_path / "book.xlsx"))
    read = {name for name, sheet in book.sheets.items() if sheet.purpose != "working"}
    drawn = [
        each.values for sheet in book.sheets.values() for _, chart in sheet.charts for each in chart.series
    ]
    assert [cell for cell in changed if cell[0][0] in read] == []
    places = {(sheet, *openpyxl.utils.cell.coordinate_to_tuple(cell)) for (sheet, cell), _, _ in changed}
    assert not [area for area in drawn for r, c in area.positions() if (area.sheet, r + 1, c + 1) in places]


def test_a_recalculation_without_the_add_in_leaves_no_old_figure_and_says_why(tmp_path, bare):
    book = sample_book("manager")
    edited = openpyxl.load_workbook(saved_with(book, tmp_path / "book.xlsx"))
    edited.save(tmp_path / "edited.xlsx")
    convert(tmp_path / "edited.xlsx", tmp_path / "opened.xlsx", bare)
    page = {
        cell: value
        for (sheet, cell), value in saved_values(tmp_path / "opened.xlsx").items()
        if sheet == "Fact sheet"
    }
    assert page["A4"] == NOT_LOADED
    assert [cell for cell, value in page.items() if isinstance(value, float)] == ["A2"]  # The date.
    assert "#NAME?" not in page.values()


@pytest.mark.parametrize(
    ("name", "row", "column", "value"), [(None, 0, 0, 0), ("returns", 40, 3, 0.0123), ("hurdle", 0, 0, 0.01)]
)
def test_figures_from_other_inputs_are_called_stale(name, row, column, value, tmp_path, bare):
    book = sample_book("fees")
    path = saved_with(
        book, tmp_path / "book.xlsx", name and address(book, name, row, column), value, for_print=True
    )
    convert(path, tmp_path / "book.pdf", bare)
    with pdfplumber.open(tmp_path / "book.pdf") as printed:
        assert (STALE in printed.pages[0].extract_text()) == bool(name)


def test_with_the_functions_installed_it_is_recalculated_on_opening(tmp_path):
    require_libreoffice()
    install(tmp_path / "profile")
    book = sample_book("fees")
    path = saved_with(book, tmp_path / "book.xlsx", ("Projection", "A2"), 1.0)
    convert(path, tmp_path / "opened.xlsx", tmp_path / "profile")
    assert saved_values(tmp_path / "opened.xlsx")["Projection", "A2"] == book.value("as_of")
