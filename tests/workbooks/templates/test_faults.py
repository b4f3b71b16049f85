"""A function that fails with anything but a refusal is never passed over."""

import sys

import pdfplumber
import pytest

from tests.awkward_data import simulated
from tests.built import shown
from udfs import REGISTRY
from udfs.failures import UNEXPECTED
from workbooks.csv_output import write_csv
from workbooks.pack import PackOptions
from workbooks.pack.content import document
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.calculation import Calculation
from workbooks.templates import TEMPLATES, build
from xl_addin.cli.app import main

pytestmark = pytest.mark.slow

INPUTS = simulated(3, 60)


def fail(*_, **__):
    raise ZeroDivisionError("injected")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a command in this process, and gives what it exits with."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    write_csv(tmp_path / "funds.csv", INPUTS.returns)

    def command(line):
        monkeypatch.setattr(sys, "argv", ["fofrisk", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code

    return command


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_fault_in_any_function_is_a_red_check(template, monkeypatch):
    book = build(template, INPUTS)
    assert (book.value("alert"), book.calculation.faults) == ("", {})
    # These three report on the others, so a fault in them reads as an add-in that does not answer.
    reporting = {"RISK_PAD", "RISK_REASON", "RISK_VERSION"}
    for function in sorted({name for name, _ in book.calculation.calls} - reporting):
        with monkeypatch.context() as patch:
            patch.setattr(REGISTRY[function], "evaluate", fail)
            book.calculation = Calculation(book.sheets, book.names)
            assert book.value("alert").startswith(UNEXPECTED), function
            assert function in book.calculation.faults
            checks = " ".join(map(str, shown(book, "Checks")))
        assert "PROBLEM" in checks and "injected" in checks and "Nothing" not in checks, function


@pytest.mark.parametrize(
    ("function", "comforts"),
    [
        ("FOF_LIMITS", ["None is set", "No limit is set"]),
        ("FOF_STATUS", ["Every fund held is up to date", "No return is estimated"]),
        ("FOF_WATCH", ["No fund.", "No fund held is out of the ordinary"]),
        ("DATA_CHECK", ["None: no gap"]),
        ("CORRELATION_TABLE", ["There is no pair"]),
        ("STRESS_REPLAY", ["The factors cover none"]),
    ],
)
def test_no_page_takes_a_fault_for_good_news(function, comforts, monkeypatch):
    monkeypatch.setattr(REGISTRY[function], "evaluate", fail)
    book = build("fund-of-funds", INPUTS)
    pages = (name for name, sheet in book.sheets.items() if sheet.purpose in ("contents", "output"))
    text = " ".join(str(cell) for name in pages for cell in shown(book, name))
    assert [words for words in comforts if words in text] == []


def test_every_command_on_a_workbook_says_so_and_fails(run, monkeypatch, tmp_path):
    write_csv(tmp_path / "early.csv", INPUTS.returns[:-1])
    assert run("report early.csv -o sound.xlsx") == 0
    monkeypatch.setattr(REGISTRY["FOF_LIMITS"], "evaluate", fail)
    monkeypatch.setattr("workbooks.templates.inputs.sample_inputs", lambda _: INPUTS)
    lines = "report funds.csv", "update sound.xlsx funds.csv", "rebuild sound.xlsx", "pack sound.xlsx"
    for line in (*lines, "new fund-of-funds", "demo"):
        said = run(line)
        assert "FOF_LIMITS" in said and f"{UNEXPECTED} (ZeroDivisionError: injected)" in said, line
    assert SavedWorkbook(tmp_path / "risk.xlsx").cell("alert").startswith(UNEXPECTED)
    with pdfplumber.open(tmp_path / "sound.pdf") as pack:
        first = pack.pages[0].extract_text()
    assert f"{UNEXPECTED}, so figures are missing" in first and "None is set" not in first


def test_screen_says_so_and_fails(run, monkeypatch, tmp_path):
    monkeypatch.setattr(REGISTRY["VAR_FORECAST"], "declaration", fail)
    assert run("screen funds.csv -o ranking.csv --jobs 1").startswith(UNEXPECTED)
    assert not (tmp_path / "ranking.csv").exists()


def test_a_fault_on_another_funds_fact_sheet_is_noticed(monkeypatch):
    book = build("manager", INPUTS)
    monkeypatch.setattr(REGISTRY["PERF_STATS"], "evaluate", fail)
    assert document(book, PackOptions(fact_sheets=True))["alert"].startswith(UNEXPECTED)
    assert "PERF_STATS" in book.calculation.faults
