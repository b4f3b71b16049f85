"""The self-test workbook, in real LibreOffice."""

import json
import shutil
import sys

import openpyxl
import pytest

from tests.office import saved_values
from udfs import REGISTRY
from workbooks import selftest
from workbooks.selftest import write_selftest
from xl_addin.libreoffice.office import convert

pytestmark = pytest.mark.slow

# A worker in which one function is a thousandth off, one raises, and one gives the wrong text.
BROKEN_WORKER = """
import udfs
from xl_addin.libreoffice import worker

right = udfs.MAX_DRAWDOWN.in_sheet
udfs.MAX_DRAWDOWN.in_sheet = lambda *cells: right(*cells) * 1.001
udfs.OMEGA_RATIO.declaration = None
udfs.RISK_VERSION.in_sheet = lambda: "0.0.0"
worker.main()
"""


@pytest.fixture(scope="module")
def workbook(tmp_path_factory):
    path = tmp_path_factory.mktemp("selftest") / "selftest.xlsx"
    write_selftest(path)
    return path


def calculated(workbook, profile, folder):
    """The verdict and the checks that fail."""
    convert(workbook, folder / "calculated.xlsx", profile)
    sheet = openpyxl.load_workbook(folder / "calculated.xlsx", data_only=True).worksheets[0]
    rows = sheet.iter_rows(min_row=6, values_only=True)
    return sheet["B2"].value, {row[0] for row in rows if row[1] != "PASS"}


def test_every_function_has_a_row_that_calls_it(workbook):
    rows = openpyxl.load_workbook(workbook).worksheets[0].iter_rows(min_row=6, values_only=True)
    assert {row[0] for row in rows if f"{row[0]}(" in row[2].text} == set(REGISTRY)


def test_no_verdict_is_saved_in_the_file(workbook):
    assert not {"PASS", "FAIL"} & set(saved_values(workbook).values())


def test_it_passes(workbook, libreoffice, tmp_path):
    assert calculated(workbook, libreoffice, tmp_path) == ("PASS", set())


def test_it_fails_on_exactly_the_broken_functions(libreoffice, tmp_path, monkeypatch):
    broken = {"MAX_DRAWDOWN", "OMEGA_RATIO", "RISK_VERSION"}
    monkeypatch.setattr(selftest, "REGISTRY", {name: REGISTRY[name] for name in {*broken, "GH_VAR"}})
    write_selftest(workbook := tmp_path / "selftest.xlsx")
    profile = shutil.copytree(libreoffice, tmp_path / "profile")
    settings = profile / "user" / "Scripts" / "python" / "fofrisk_bridge.json"
    command = [sys.executable, "-E", "-c", BROKEN_WORKER]
    settings.write_text(json.dumps({**json.loads(settings.read_text()), "command": command}))
    assert calculated(workbook, profile, tmp_path) == ("FAIL", broken)


@pytest.mark.usefixtures("libreoffice")
def test_it_fails_without_the_functions(workbook, tmp_path):
    verdict, failed = calculated(workbook, None, tmp_path)
    assert verdict == "FAIL" and failed > set(REGISTRY)
