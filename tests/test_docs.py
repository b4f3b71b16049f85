"""The manual says what the product does."""

import re
import shutil

import pytest

from tests.support import ROOT, fofrisk
from udfs import REGISTRY
from workbooks.reference import reference_page
from workbooks.sheets.styles import Style
from workbooks.templates import build
from workbooks.templates.inputs import sample_inputs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def test_the_reference_is_current():
    """Mend a failure with: python -m workbooks.reference docs/reference.md"""
    assert (ROOT / "docs" / "reference.md").read_text(encoding="utf-8") == reference_page()


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


@each_page
def test_the_functions_named_exist(page):
    named = re.findall(r"`=?([A-Z]+_[A-Z_]+)[(`]", page.read_text(encoding="utf-8"))
    prefixes = {name.split("_")[0] for name in REGISTRY}
    assert {name for name in named if name.split("_")[0] in prefixes} <= REGISTRY.keys()


def test_the_readme_lists_every_page_and_ci_runs_its_test_command():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
    [command] = [line for line in readme.splitlines() if "pytest" in line and "venv" in line]
    assert command in (ROOT / ".ci" / "run").read_text()


@pytest.mark.slow
def test_the_tutorials_month_can_be_followed(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text()
    for name, text in re.findall(r"Save this as `(.*?)`.*?```csv\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    shutil.copy(ROOT / "workbooks" / "templates" / "fund-of-funds.xlsx", tmp_path / "demo.xlsx")
    run = fofrisk(*re.search(r"^fofrisk (update .*)", page, re.MULTILINE)[1].split(), cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert "Return in Jan 2025, estimated" in run.stdout and "Sim Young Fund" in run.stdout
    assert "PROBLEM" not in run.stdout


@pytest.mark.slow
def test_the_tutorials_formulas_give_its_figures():
    book = build("fund-of-funds", sample_inputs("fund-of-funds"))
    sheet = book.add_sheet("Mine")
    rows = re.findall(
        r"^\| `=(.*)` \| ([\d.]+%) \|", (ROOT / "docs" / "tutorial.md").read_text(), re.MULTILINE
    )
    cells = [sheet.formula(sheet.area(row, 0), formula, Style()) for row, (formula, _) in enumerate(rows)]
    assert rows
    assert [f"{book.value(cell):.2%}" for cell in cells] == [figure for _, figure in rows]
