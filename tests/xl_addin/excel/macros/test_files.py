"""New workbook, Rebuild and Values-only copy, in the simulated Excel."""

import csv
import math

import openpyxl
import pytest

import udfs
from tests.awkward_data import simulated
from tests.office import saved_values
from tests.simulated_excel import fill
from workbooks.csv_output import write_csv
from workbooks.sheets.book import Book
from workbooks.templates import build
from workbooks.templates.inputs import Inputs, sample_inputs
from xl_addin.excel.macros import files

pytestmark = pytest.mark.slow


def named_rows(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, address),) = book.defined_names[name].destinations
    rows = [[cell.value for cell in row if cell.value is not None] for row in book[sheet][address]]
    return [row for row in rows if row]


@pytest.fixture
def built(monkeypatch):
    """What each template would be built from. An empty workbook stands in for it."""
    calls = []

    def build(name, inputs, progress):
        calls.append((name, inputs))
        (book := Book()).add_sheet("S")
        return book

    monkeypatch.setattr(files, "build", build)
    return calls


def test_from_the_selection_then_rebuilt_around_an_unsaved_fund(excel, sample, tmp_path):
    funds = sample["mature"][:25]
    fill(excel.book.sheets[0], [row[:3] for row in funds]).select()
    (tmp_path / "risk.xlsx").write_text("mine")
    excel.files = [tmp_path / "risk.xlsx"]
    message = excel.press("new_workbook data-repair selection")
    made = tmp_path / "risk 2.xlsx"
    assert str(made) in message and "2 series" in message
    assert (tmp_path / "risk.xlsx").read_text() == "mine"
    assert excel.book.name == made.name
    assert named_rows(made, "returns") == [row[:3] for row in funds]

    original = made.read_bytes()
    corner = excel.book.names["returns"].refers_to_range[0, 3]
    fill(corner.sheet, [row[3:] for row in funds], corner.address)
    excel.book.api.Sheets.Add().Name = "Notes"
    message = excel.press("rebuild")
    assert "Not carried over" in message and "'Notes'" in message
    assert named_rows(tmp_path / "risk 2 rebuilt.xlsx", "returns") == funds
    assert excel.book.name == "risk 2 rebuilt.xlsx"
    assert made.read_bytes() == original


def test_from_files_with_factors_and_no_holdings(excel, sample, tmp_path, built):
    for name in ("mature", "factors"):
        with (tmp_path / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(sample[name])
    excel.files = [tmp_path / "mature.csv", tmp_path / "factors.csv", None, tmp_path / "risk"]
    assert "factors.csv: 8 series" in excel.press("new_workbook fund-of-funds file")
    ((name, inputs),) = built
    assert (name, inputs.returns, inputs.factors) == ("fund-of-funds", sample["mature"], sample["factors"])
    assert inputs.holdings is None and (tmp_path / "risk.xlsx").exists()


def test_monthly_factors_are_compounded_to_quarterly_returns(excel, sample, tmp_path, built):
    with (tmp_path / "factors.csv").open("w", newline="") as file:
        csv.writer(file).writerows(sample["benchmark"])
    fill(excel.book.sheets[0], udfs.TO_RETURNS(sample["prices"], "prices", "quarterly")).select()
    excel.files = [tmp_path / "factors.csv", tmp_path / "risk.xlsx"]
    assert "compounded to quarterly" in excel.press("new_workbook manager selection")
    last_quarter = math.prod(1 + value for _, value in sample["benchmark"][-3:]) - 1
    assert built[0][1].factors[-1][1] == pytest.approx(last_quarter)


def test_on_sample_data_unless_cancelled(excel, tmp_path, built):
    excel.files = [None, None, tmp_path / "fees.xlsx"]
    assert excel.press("new_workbook fees file") == excel.press("new_workbook fees sample") == ""
    assert not built
    excel.press("new_workbook fees sample")
    assert built == [("fees", sample_inputs("fees"))]


def test_rebuild_refuses_another_workbook(excel):
    assert "Book1.xlsx was not made by fofrisk" in excel.press("rebuild")


def test_a_values_only_copy_holds_what_the_sheet_shows(excel, tmp_path):
    live = excel.book.sheets[0]
    fill(live, [[-0.2], [0.05]])
    live.range("C1").formula = "=MAX_DRAWDOWN(A1:A2)"
    excel.files = [tmp_path / "copy.xlsx"]
    assert "copy.xlsx" in excel.press("values_only_copy")
    assert saved_values(tmp_path / "copy.xlsx")["Sheet1", "C1"] == pytest.approx(0.2)
    assert excel.book.name == "copy.xlsx" and not excel.book.sheets[0].range("C1").api.HasFormula
    assert live.range("C1").api.HasFormula


def test_update_asks_about_a_near_name_and_writes_a_new_file(excel, tmp_path):
    header, *rows = simulated(3, 30).returns
    build("data-repair", Inputs([header, *rows[:-1]])).save(tmp_path / "risk.xlsx")
    write_csv(tmp_path / "new.csv", [[header[0], "Fund 0 Ltd", *header[2:]], *rows[-4:]])
    excel.book.app.books.open(str(tmp_path / "risk.xlsx"))
    excel.files = [tmp_path / "new.csv", None, None]
    assert "New periods: 1992-06." in excel.press("update", "the same")
    assert named_rows(tmp_path / "risk updated.xlsx", "returns")[-1][1:] == pytest.approx(rows[-1][1:])
