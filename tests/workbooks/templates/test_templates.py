"""The templates as built: their figures, their form, and awkward data."""

import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

import udfs
from tests.awkward_data import AWKWARD_NAMES, simulated
from tests.built import blank_tables, block, error_cells, sample_book, shown
from tests.support import ROOT, by_column, monthly, shared_path, stats
from udfs import __version__
from workbooks.readers import read_series
from workbooks.sheets.native import NATIVE
from workbooks.templates import TEMPLATES, build
from workbooks.templates.frame.saved_format import INPUT_TABLES
from workbooks.templates.frame.settings import SETTINGS
from workbooks.templates.inputs import SIMULATED, Inputs, sample_inputs

pytestmark = pytest.mark.slow

each_template = pytest.mark.parametrize("template", TEMPLATES)


def formulas(path):
    book = openpyxl.load_workbook(path)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    found = {
        (c.parent.title, c.coordinate): vars(c.value) if hasattr(c.value, "ref") else c.value for c in cells
    }
    return found, {name: defined.value for name, defined in book.defined_names.items()}


@each_template
def test_the_committed_copy_is_current(template, tmp_path):
    """Mend a failure with: fofrisk new NAME -o workbooks/templates/NAME.xlsx --force"""
    sample_book(template).save(tmp_path / "new.xlsx")
    committed = ROOT / "workbooks" / "templates" / f"{template}.xlsx"
    assert formulas(committed) == formulas(tmp_path / "new.xlsx")
    assert openpyxl.load_workbook(committed).custom_doc_props["fofrisk version"].value == __version__


def test_a_workbook_says_which_version_wrote_it(tmp_path):
    sample_book("fees").save(tmp_path / "fees.xlsx")
    book = openpyxl.load_workbook(tmp_path / "fees.xlsx")
    assert book.custom_doc_props["fofrisk version"].value == __version__
    assert f"This workbook was written by fofrisk {__version__}." in [
        cell.value for cell in book["Checks"]["A"]
    ]


@each_template
def test_the_committed_copy_is_valid_office_xml(template):
    assert OpenXmlValidator().validate(ROOT / "workbooks" / "templates" / f"{template}.xlsx").errors == []


@each_template
def test_the_sample_fills_every_table_and_chart(template):
    book = sample_book(template)
    assert (error_cells(book), blank_tables(book), book.value("alert")) == ([], [], "")
    for sheet in book.sheets.values():
        assert SIMULATED in shown(book, sheet.name)
        for number, (area, chart) in enumerate(sheet.charts):
            assert chart.title and chart.across_axis.title and chart.value_axis.title
            for series in chart.series:
                assert any(type(cell) is float for [cell] in book.calculation.rows(series.values)), (
                    chart.title
                )
            assert not any(area.holds(*position) for position in sheet.styles), chart.title
            assert not any(
                other.holds(*cell) for other, _ in sheet.charts[:number] for cell in area.positions()
            )


@each_template
def test_the_modelling_conventions_hold(template):
    book = sample_book(template)
    for sheet in book.sheets.values():
        typed = {position for position, style in sheet.styles.items() if style.role.startswith("input")}
        assert bool(typed) == (sheet.purpose in ("input", "data"))
        assert not typed & sheet.formulas.keys()
        if not typed:
            assert not any(isinstance(cell, float) for cell in sheet.constants.values()), sheet.name
        for text in {formula.text for formula in sheet.formulas.values()}:
            assert len(text) < 8000
            assert all(len(words) <= 255 for words in re.findall(r'"([^"]*)"', text))
            called = re.findall(r"(\w+)\(", re.sub(r'"[^"]*"', "", text))
            assert set(called) <= NATIVE.keys() | udfs.REGISTRY.keys()
    # Rebuild carries over what it knows by name, so every input must be among those.
    inputs = [area for name, area in book.names.items() if name in SETTINGS or name in INPUT_TABLES]
    for sheet in book.sheets.values():
        for position, style in sheet.styles.items():
            if style.role.startswith("input"):
                assert any(area.sheet == sheet.name and area.holds(*position) for area in inputs)


@each_template
@pytest.mark.parametrize(
    "inputs",
    [simulated(1, 24), simulated(7, 40, AWKWARD_NAMES), replace(simulated(2, 6), factors=None)],
    ids=["one fund of 24 months", "awkward names", "six months"],
)
def test_awkward_data_gives_figures_or_reasons(template, inputs):
    book = build(template, inputs)
    assert error_cells(book) == []
    assert book.value("alert") == ""
    assert all("has 24 periods" in reason or len(inputs.returns) == 7 for reason in blank_tables(book))
    assert not any("unexpectedly" in reason or "add-in" in reason for reason in blank_tables(book))


@pytest.mark.parametrize("template", ["fund-of-funds", "manager", "fees"])
def test_sixty_funds_over_four_hundred_months(template):
    book = build(template, simulated(60, 400))
    assert (error_cells(book), blank_tables(book), book.value("alert")) == ([], [], "")
    assert "Fund 59" in shown(
        book, {"fund-of-funds": "Contributions", "manager": "Peers", "fees": "Layers"}[template]
    )


def test_the_factor_screen_finds_one_factor_among_many_or_says_that_there_is_none():
    random = np.random.default_rng(2)
    markets = {f"market {place}": random.normal(0, 0.03, 150) for place in range(16)}
    funds = monthly(tied=markets["market 9"] + random.normal(0, 0.01, 150), free=random.normal(0, 0.02, 150))
    for fund, said in (("tied", "selects these factors: market 9"), ("free", "No factor is related")):
        book = build("manager", Inputs(funds, monthly(**markets), settings={"chosen_fund": fund}))
        assert (error_cells(book), book.value("alert")) == ([], "")
        assert any(said in str(cell) for cell in shown(book, "Factor screen"))


def test_a_fund_too_young_for_a_model_shows_the_reason():
    inputs = replace(simulated(7, 40), settings={"chosen_fund": "Fund 1"})
    reasons = [cell for cell in shown(build("manager", inputs), "Regimes") if "needs at least" in str(cell)]
    # Three of the page's sections stand on a fit, and each gives the reason.
    assert len(reasons) == 3
    assert "has 5" in reasons[0]


@pytest.mark.parametrize("template", TEMPLATES)
def test_no_name_hides_a_function(template):
    assert not [name for name in sample_book(template).names if hasattr(udfs, name.upper())]


def test_without_factors_their_sheets_are_left_out():
    inputs = replace(sample_inputs("fund-of-funds"), factors=None)
    assert blank_tables(build("fund-of-funds", inputs))[0].startswith("Sim Equity is not on Benchmarks")
    book = build("fund-of-funds", replace(inputs, settings={**inputs.settings, "benchmark": None}))
    lacking = sample_book("fund-of-funds").sheets.keys() - book.sheets.keys()
    assert {"Factor model", "Distribution", "Stress", "Style", "Factors", "Model"} <= lacking
    assert (error_cells(book), blank_tables(book)) == ([], [])


@pytest.mark.parametrize("name", ["edhec", "edhec_gaps", "managers"])
def test_real_data_gives_no_error_and_invents_no_history(name):
    funds = read_series(shared_path(f"data/{name}.csv"))
    book = build("fund-of-funds", Inputs(funds.grid, read_series(shared_path("data/factors.csv")).grid))
    assert (error_cells(book), blank_tables(book), book.value("alert")) == ([], [], "")
    count = len(funds.panel.names)
    filled = np.array(
        [[np.nan if c == "" else c for c in row[1 : count + 1]] for row in block(book, "w_held")[1:]]
    )
    given, gaps = funds.panel.values, funds.panel.gaps()
    np.testing.assert_array_equal(filled[~gaps], given[~gaps])
    assert not np.isnan(filled[gaps]).any()
    lacking = np.isnan(given) & np.logical_or.accumulate(~np.isnan(given))
    counted = stats(block(book, "w_kupiec"))["observations"]
    assert counted == len(given) - book.value("var_window") - lacking.any(axis=1).sum()
    chosen = [row[0] for row in block(book, "style_factors")[1:]]
    assert chosen[0] == "tbill"
    assert len(chosen) <= 8
    assert not any(by_column(block(book, "w_style"))["note"])
