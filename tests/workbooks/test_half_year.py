"""Half a year with the administrator, through the commands: April is built, and then updated six times."""

import io
import os
import pickle
import re
from collections import defaultdict
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

import fofrisk as library
from tests.built import block
from tests.support import assert_refused, fofrisk, shared_path
from udfs.cells.dates import to_serial
from workbooks.readers import ReadOptions
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.display import formatted
from workbooks.templates import build
from workbooks.templates.choices import Choices
from workbooks.templates.ledger_rows import day_of, rows_of
from workbooks.templates.sources import Sources

pytestmark = pytest.mark.slow

# By month of 2011: the holdings' return and the official one, from the page that describes the files.
TRUTH = {
    5: (-0.002674, "-0.34%"),
    6: (-0.013900, "-1.34%"),
    7: (0.003781, "0.25%"),
    8: (-0.008050, "-0.81%"),
    9: (-0.073724, "-7.45%"),
    10: (0.009621, "0.87%"),
}
INDEX = "Hedge fund index"
# These compare today with the packs on record, of which a fresh build has none.
FROM_THE_RECORD = {"w_last_pack", "w_restated", "w_restated_words", "w_published"}


def given(name):
    return shared_path(f"inputs/ledger/{name}.csv")


def files_of(month):
    returns, statement, nav = (given(f"{name}_2011-{month:02}") for name in ("returns", "statement", "nav"))
    return returns, "--holdings", statement, "--nav", nav


def sources(months=()):
    returns, statements, navs = (
        [given(first), *(given(f"{name}_2011-{month:02}") for month in months)]
        for first, name in (("returns", "returns"), ("statements", "statement"), ("nav", "nav"))
    )
    factors, rates = shared_path("data/factors.csv"), shared_path("sources/ecb/eurofxref-hist.zip")
    return Sources(returns, factors, statements, INDEX, given("terms"), given("limits"), navs, rates)


def succeeded(*arguments):
    run = fofrisk(*arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.fixture(scope="module")
def half_year(tmp_path_factory):
    """By month, the workbook and what the command printed. Parallel workers share a run that is complete."""
    done = tmp_path_factory.getbasetemp().parent / f"half-year-{os.environ.get('PYTEST_XDIST_TESTRUNUID')}"
    if done.exists():
        return pickle.loads(done.read_bytes())
    folder, april = tmp_path_factory.mktemp("ledger"), sources()
    flags = {name: getattr(april, name) for name in ("factors", "benchmark", "terms", "limits", "rates")}
    words = [each for name, value in flags.items() for each in (f"--{name}", value)]
    first = "report", given("returns"), "--holdings", given("statements"), "--nav", given("nav"), *words
    runs = {4: (folder / "4.xlsx", succeeded(*first, "-o", folder / "4.xlsx"))}
    for month in TRUTH:
        path = folder / f"{month}.xlsx"
        runs[month] = path, succeeded("update", runs[month - 1][0], *files_of(month), "-o", path)
    if "PYTEST_XDIST_TESTRUNUID" in os.environ:
        (folder / "runs").write_bytes(pickle.dumps(runs))
        (folder / "runs").replace(done)
    return runs


def first_page(path):
    """The Dashboard's cells as they are shown."""
    book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True, read_only=True)
    cells = (cell for row in book["Dashboard"] for cell in row)
    return " ".join(
        formatted(float(cell.value), cell.number_format) if isinstance(cell.value, float) else str(cell.value)
        for cell in cells
        if cell.value is not None
    )


def saved_values(path):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    values = {sheet.title: list(sheet.values) for sheet in book}
    book.close()
    return values


def filled(row):
    cells = (cell for cell in row if cell not in ("", None))
    return [pytest.approx(cell, rel=1e-9, abs=1e-12) if isinstance(cell, float) else cell for cell in cells]


@pytest.mark.parametrize("month", TRUTH)
def test_each_month_shows_the_administrator_s_figures(half_year, month):
    (path, printed), (earned, official) = half_year[month], TRUTH[month]
    returns = library.read_workbook(path).returns()
    assert (returns.index[-1].month, returns.iloc[-1]) == (month, pytest.approx(earned, abs=1e-6))
    page = first_page(path)
    assert re.search(rf"(?<![\d-]){re.escape(official)}", page) and official in printed
    assert "Late, with" not in printed and "Restated" not in printed
    assert month != 9 or "Norland" in page


def test_juniper_s_october_is_the_only_break(half_year):
    for month, (_, printed) in half_year.items():
        alerts = [line for line in printed.splitlines() if line.startswith("PROBLEM")]
        assert len(alerts) == (month == 10)
    saved = SavedWorkbook(path := half_year[10][0])
    breaks = [row for row in saved.table("w_breaks")[1:] if row[0]]
    assert [row[1] for row in breaks] == ["Juniper Macro"]
    assert "Juniper" in alerts[0] and "Juniper" in first_page(path)


def test_the_record_only_grows(half_year):
    records = [rows_of(SavedWorkbook(half_year[month][0]).table("past_figures")) for month in (5, 9, 10)]
    assert all(records[-1][: len(earlier)] == earlier for earlier in records)
    assert {day_of(row).month for row in records[-1]} == set(range(4, 10))


def test_six_updates_give_the_figures_of_one_fresh_build(half_year):
    whole = sources(TRUTH).read(defaultdict(ReadOptions), Choices(""))[0]
    saved = SavedWorkbook(half_year[10][0])
    picked = {**whole.settings, "chosen_fund": saved.cell("chosen_fund")}
    fresh = build("fund-of-funds", replace(whole, settings=picked))
    for name in (name for name in fresh.names if name.startswith("w_") and name not in FROM_THE_RECORD):
        ours = [
            [cell for cell in row if cell not in ("", None)]
            for row in saved.table(name)
            if any(row) or 0 in row
        ]
        theirs = block(fresh, name)
        assert len(ours) == len(theirs), name
        for own, other in zip(ours, theirs, strict=True):
            numbers = [to_serial(cell) if isinstance(cell, date) else cell for cell in own]
            assert numbers == filled(other), name


def test_an_update_run_twice_changes_nothing(half_year, tmp_path):
    path = half_year[10][0]
    assert "Nothing is new" in succeeded("update", path, *files_of(10), "-o", tmp_path / "again.xlsx")
    before, after = saved_values(path), saved_values(tmp_path / "again.xlsx")
    assert list(before) == list(after)
    for sheet, rows in before.items():
        assert [[cell for cell in row if cell not in ("", None)] for row in after[sheet]] == list(
            map(filled, rows)
        ), sheet


def test_same_for_the_rename_is_accepted(half_year, tmp_path):
    same = "--same", "Brightwater Capital=Birchmoor Partners"
    succeeded("update", half_year[5][0], *files_of(6), *same, "-o", tmp_path / "same.xlsx")
    assert saved_values(tmp_path / "same.xlsx") == saved_values(half_year[6][0])


def test_an_unreadable_statement_leaves_the_workbook_untouched(half_year, tmp_path):
    path, (returns, flag, statement, *nav) = half_year[4][0], files_of(5)
    (tmp_path / "bad.csv").write_text(statement.read_text().replace("20451551.59", "tbc"))
    before = path.read_bytes()
    run = fofrisk("update", path, returns, flag, tmp_path / "bad.csv", *nav, "-o", tmp_path / "out.xlsx")
    assert_refused(run, "'tbc'", "row 4")
    assert (path.read_bytes(), [each.name for each in tmp_path.iterdir()]) == (before, ["bad.csv"])
