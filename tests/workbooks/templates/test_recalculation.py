"""The templates in real LibreOffice: calculated from nothing, and following their inputs."""

from dataclasses import replace
from datetime import datetime

import pytest

from tests.awkward_data import AWKWARD_NAMES, simulated
from tests.built import address, retyped, sample_book
from tests.office import differences, recalculate, saved_values
from udfs.cells.dates import to_serial
from udfs.cells.grid import ERROR_NUMBERS
from workbooks.templates import TEMPLATES, build
from workbooks.templates.inputs import sample_inputs

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("template", TEMPLATES)
def test_libreoffice_calculates_every_saved_value(template, tmp_path, libreoffice):
    sample_book(template).save(tmp_path / "book.xlsx")
    calculated = recalculate(tmp_path / "book.xlsx", libreoffice)
    assert differences(calculated, saved_values(tmp_path / "book.xlsx")) == []
    assert not set(calculated.values()) & ERROR_NUMBERS.keys()


def test_figures_follow_a_return_a_weight_the_level_the_model_and_a_new_month(tmp_path, libreoffice):
    inputs, new_month = sample_inputs("fund-of-funds"), datetime(2025, 1, 31)
    changes = {
        ("returns", 200, 1): -0.15,
        ("level", 0, 0): 0.99,
        ("var_model", 0, 0): "h-ewma-t",
        ("holdings", len(inputs.holdings) - 3, 4): 1e6,
        ("trial_weights", 2, 1): 0.05,
        ("returns", 217, 0): new_month,
        **{("returns", 217, fund): -0.02 for fund in range(1, 9)},
    }
    expected, typed = retyped("fund-of-funds", inputs, changes)
    expected.save(tmp_path / "expected.xlsx")
    original = sample_book("fund-of-funds")
    original.save(tmp_path / "book.xlsx")
    after, before = (
        recalculate(tmp_path / "book.xlsx", libreoffice, typed),
        saved_values(tmp_path / "book.xlsx"),
    )

    assert differences(after, saved_values(tmp_path / "expected.xlsx")) == []
    assert after[address(original, "as_of")] == to_serial(new_month)
    moved = {sheet for (sheet, _), new, old in differences(after, before) if isinstance(new, float) and old}
    assert {name for name, sheet in original.sheets.items() if sheet.purpose == "output"} <= moved
    value_chart = original.sheets["Dashboard"].charts[0][1]
    assert expected.calculation.rows(value_chart.across)[-1] == [to_serial(new_month)]


def test_a_fund_can_be_added_and_picked_whatever_its_name(tmp_path, libreoffice):
    inputs = simulated(7, 60, AWKWARD_NAMES)
    changes = {
        ("returns", 0, 8): "Newcomer",
        **{("returns", row, 8): row % 5 / 100 - 0.015 for row in range(25, 61)},
    }
    expected, typed = retyped("manager", inputs, {**changes, ("chosen_fund", 0, 0): "Newcomer"})
    expected.save(tmp_path / "expected.xlsx")
    build("manager", inputs).save(tmp_path / "book.xlsx")
    assert saved_values(tmp_path / "book.xlsx")["Fact sheet", "A1"] == "Fact sheet: =1+1"
    after = recalculate(tmp_path / "book.xlsx", libreoffice, typed)
    assert differences(after, saved_values(tmp_path / "expected.xlsx")) == []
    assert after["Fact sheet", "A1"] == "Fact sheet: Newcomer"


def test_awkward_names_short_records_and_overflow(tmp_path, libreoffice):
    inputs = replace(simulated(7, 24, AWKWARD_NAMES), factors=None)
    expected, typed = retyped("fund-of-funds", inputs, {("returns", 0, 12): "One too many"})
    expected.save(tmp_path / "expected.xlsx")
    build("fund-of-funds", inputs).save(tmp_path / "book.xlsx")
    after = recalculate(tmp_path / "book.xlsx", libreoffice, typed)
    assert differences(after, saved_values(tmp_path / "expected.xlsx")) == []
    assert "Rebuild" in after["Dashboard", "A4"]
    assert "PROBLEM" in after.values()
