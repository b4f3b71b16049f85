"""The workbooks' pages, on screen and as real LibreOffice prints them."""

import re
from dataclasses import replace

import openpyxl
import pdfplumber
import pytest

from tests.awkward_data import simulated
from tests.built import block, retyped, sample_book, shown
from tests.office import require_libreoffice
from tests.support import by_column, by_row
from workbooks.sheets.outline import Beside, Table
from workbooks.templates import TEMPLATES, build
from workbooks.templates.inputs import sample_inputs
from xl_addin.libreoffice.office import convert

pytestmark = pytest.mark.slow

each_template = pytest.mark.parametrize("template", TEMPLATES)


def tables(parts):
    for part in parts:
        if isinstance(part, Beside):
            yield from tables([*part.left, *part.right])
        elif isinstance(part, Table):
            yield part


def table_under(book, sheet, title):
    """The rows that show in the first table of a page with such a column."""
    found = next(t for t in tables(book.sheets[sheet].outline) if title in map(book.value, t.columns))
    rows = [
        [book.value(cells.cell(row, 0)) for cells in found.columns] for row in range(found.columns[0].height)
    ]
    return [row for row in rows if row[0] != ""]


@each_template
def test_every_page_opens_with_a_sentence_and_the_first_sheet_leads_to_all(template, tmp_path):
    book = sample_book(template)
    book.save(tmp_path / "book.xlsx")
    saved = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)
    first, *others = saved
    links = [cell.hyperlink.location for row in first.iter_rows() for cell in row if cell.hyperlink]
    assert [link.partition("!")[0].strip("'") for link in links] == [sheet.title for sheet in others]
    assert not [name for name in saved.sheetnames if re.search(r"\d", name)]
    assert book.sheets[saved.active.title].purpose == "output"
    for name in (name for name, sheet in book.sheets.items() if sheet.purpose == "output"):
        assert re.fullmatch(r"[A-Z0-9].{15,}\.", saved[name]["A3"].value), name
    assert {(sheet.page_setup.orientation, sheet.page_setup.scale) for sheet in saved} == {("landscape", 82)}


@each_template
def test_no_chart_has_a_name_or_a_category_for_spare_room(template):
    book = sample_book(template)
    for chart in (chart for sheet in book.sheets.values() for _, chart in sheet.charts):
        assert "" not in [cell for [cell] in book.calculation.rows(chart.across)], chart.title
        assert all(book.value(each.name) for each in chart.series if not isinstance(each.name, str)), (
            chart.title
        )


@pytest.mark.parametrize("template", ["fund-of-funds", "fees"])
def test_libreoffice_prints_nothing_small_cut_or_meant_for_the_operator(template, tmp_path):
    require_libreoffice()
    sample_book(template).save(tmp_path / "book.xlsx", for_print=True)
    convert(tmp_path / "book.xlsx", tmp_path / "book.pdf")
    with pdfplumber.open(tmp_path / "book.pdf") as printed:
        for page in printed.pages:
            letters = page.chars
            text = "".join(letter["text"] for letter in letters)
            assert page.width > page.height and "As of" in text
            assert min(letter["size"] for letter in letters if letter["upright"]) >= 8, text[:30]
            assert not re.search(r"###|#NAME|Type your|on Settings\.$", text), text[:30]


def test_a_fund_typed_into_the_spare_room_is_never_left_out():
    inputs = replace(simulated(3, 40), factors=None)
    changes = {
        ("returns", 0, 4): "Newcomer",
        **{("returns", row, 4): row % 5 / 100 - 0.015 for row in range(1, 41)},
    }
    changes |= {("holdings", 4, 0): "Newcomer", ("holdings", 4, 1): 0.1, ("holdings", 1, 1): 0.2}
    book, _ = retyped("fund-of-funds", inputs, changes)
    weights = by_column(table_under(book, "Allocation", "Weight"))
    assert weights["Fund"][-1] == "2 others"
    assert sum(weights["Weight"]) == pytest.approx(0.2 + 2 / 3 + 0.1)
    assert "Newcomer" in shown(book, "Summary")


def test_sixty_funds_are_a_few_and_the_rest_and_add_up():
    book = build("fund-of-funds", replace(simulated(60, 40), factors=None))
    for sheet, title in (("Performance", "Fund"), ("Risk", "Share of risk")):
        _, *parts, total = table_under(book, sheet, title)
        assert len(parts) <= 20 and parts[-1][0].endswith(" others")
        assert sum(row[2] for row in parts) == pytest.approx(total[2])


def test_the_league_calls_no_model_that_fails_a_test_as_good_as_the_best():
    book = sample_book("var-backtest")
    league, verdicts = by_row(block(book, "w_league")), by_column(table_under(book, "League", "Verdict"))
    ranked = by_column(block(book, "w_ranked"))["model"]
    failing = {
        name
        for name, row in league.items()
        if row["traffic light"] != "green"
        or min(row[f"{test} p"] for test in ("exact", "independence", "berkowitz", "es")) < 0.05
    }
    assert any(league[name]["in confidence set"] == "yes" for name in failing)
    assert {
        name for name, word in zip(ranked, verdicts["Verdict"], strict=True) if word == "fails a test"
    } == failing


def test_data_repair_lists_each_repair_and_prints_no_data():
    inputs = sample_inputs("data-repair")
    book = build("data-repair", replace(inputs, settings={"repair": "gaps and suspects"}))
    repairs, findings = table_under(book, "Repairs", "As given")[1:], block(book, "w_findings")[1:]
    assert [row[:2] for row in repairs] == [row[:2] for row in findings]
    assert [row[2] for row in repairs] == [row[3] for row in findings]
    assert book.sheets["Repaired"].purpose == "working"


def test_checks_lists_only_what_needs_attention():
    assert "Nothing needs attention." in shown(sample_book("manager"), "Checks")
    book, _ = retyped("manager", sample_inputs("manager"), {("chosen_fund", 0, 0): "Nobody"})
    rows = table_under(book, "Checks", "Result")[1:]
    assert rows[0][:2] == ["The fund is found", "PROBLEM"]
    assert len({row[2] for row in rows}) == len(rows) < 6 and "OK" not in shown(book, "Checks")


def test_the_fact_sheet_has_trailing_returns_the_grid_and_the_benchmarks_line():
    book = sample_book("manager")
    assert [row[0] for row in table_under(book, "Fact sheet", "1 year")[1:]] == [
        "Fund",
        "Benchmark",
        "Difference",
    ]
    assert table_under(book, "Fact sheet", "Dec")[1][0] == 2024
    index = book.sheets["Fact sheet"].charts[0][1].series[0]
    growth = 100.0
    for _, value, *_ in block(book, "w_benchmark")[-216:]:
        growth *= 1 + value
    assert book.calculation.rows(index.values)[-1] == [pytest.approx(growth)]
