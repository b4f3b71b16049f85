"""Formulas through the DLL and COM, with the command that the installed add-in gives."""

import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils import range_boundaries

import udfs
from tests.simulated_excel import COM_ERROR_OFFSET, to_python, to_vba
from udfs import REGISTRY
from udfs.cells.dates import to_serial
from workbooks.examples import example_arguments
from workbooks.sheets.area import Area
from workbooks.sheets.calculation import Calculation
from workbooks.sheets.contents import Contents
from workbooks.sheets.native import rows_of

TEMPLATE = Path(__file__).parents[2] / "workbooks" / "templates" / "fund-of-funds.xlsx"
NAMES = ["日本株 🙂", "Фонд «Север»", "Zoë =1+1"]


def as_value2(cell):
    if isinstance(cell, list):
        return [as_value2(each) for each in cell]
    return to_serial(cell) if isinstance(cell, date) else float(cell) if type(cell) is int else cell


def near(cell, **tolerance):
    return cell if isinstance(cell, str | bool) else pytest.approx(cell, **tolerance)


def formula(excel, name, *arguments):
    """Through the VBA wrapper too."""
    return to_python(excel.model.run(name, *(to_vba(as_value2(each)) for each in arguments)))


def test_the_command_is_the_add_ins_and_starts_the_installed_python(excel, installed):
    assert formula(excel, "RISK_VERSION") == udfs.__version__
    assert excel.dll.commands[0].startswith(f'"{installed.python}" ')
    assert Path(excel.dll.evaluate("__import__('udfs').__file__")).is_relative_to(installed.folder)


@pytest.mark.parametrize("name", sorted(REGISTRY))
def test_every_function_gives_its_example(excel, name):
    example = REGISTRY[name].example
    formula(excel, "RISK_VERSION")
    result = excel.dll.call(REGISTRY[name], as_value2(list(example_arguments(example))))
    row, column = example.cell or (1, 1)
    assert rows_of(result)[row - 1][column - 1] == near(example.gives, rel=example.tolerance)


def test_errors_blanks_and_any_script_go_both_ways(excel):
    assert formula(excel, "RISK_PAD", 2, 4, [[*NAMES, True]])[0] == [*NAMES, True]
    table = [NAMES, [0.01, None, 0.02], [-0.5, None, 0.03], [0.02, 0.01, -0.25]]
    assert formula(excel, "MAX_DRAWDOWN", table) == pytest.approx((0.5, 0, 0.25))
    assert formula(excel, "RISK_PAD", 2, 2, [[None, 1.5]]) == [["", 1.5], ["", ""]]
    assert formula(excel, "GH_VAR", table, 95) == COM_ERROR_OFFSET + 2036
    assert to_python(formula(excel, "RISK_VAR", table, 0.5)[1]) == COM_ERROR_OFFSET + 2042
    assert NAMES[1] in formula(excel, "RISK_REASON", "RISK_VAR", table, 0.5)
    failed = excel.dll.call(REGISTRY["RISK_VAR"], [table, 0.5])
    assert excel.dll.call(REGISTRY["RISK_PAD"], [1.0, 3.0, failed]) == failed


def area_of(sheet, address):
    left, top, right, bottom = range_boundaries(address)
    return Area(sheet, top - 1, left - 1, bottom - top + 1, right - left + 1)


def test_all_the_calls_of_a_template_give_its_saved_values(excel):
    """Each formula is given the saved values of the cells that it reads."""
    formula(excel, "RISK_VERSION")
    saved, calls = Contents(), []
    values, formulas = (
        openpyxl.load_workbook(TEMPLATE, data_only=each, read_only=True) for each in (True, False)
    )
    # Dates are to stay the serial numbers that Excel sends.
    values._date_formats = set()
    saved.names |= {name: area_of(*next(each.destinations)) for name, each in values.defined_names.items()}
    for sheet in values:
        own = saved.add_sheet(sheet.title)
        own.write_rows(own.area(0, 0), list(sheet.iter_rows(values_only=True)))
        for cell in (
            cell for row in formulas[sheet.title].iter_rows() for cell in row if cell.data_type == "f"
        ):
            text = getattr(cell.value, "text", cell.value)[1:]
            if set(re.findall(r"(\w+)\(", text)) & REGISTRY.keys():
                calls.append((area_of(sheet.title, getattr(cell.value, "ref", cell.coordinate)), text))
    host = Calculation(saved.sheets, saved.names, lambda name, cells: excel.dll.call(REGISTRY[name], cells))
    assert len(calls) > 100
    for area, text in calls:
        expected = ["" if cell is None else cell for row in host.rows(area) for cell in row]
        found = [cell for row in rows_of(host.evaluate(text)) for cell in row]
        # On another system a numerical search ends a rounding error away.
        assert found == [near(cell, rel=1e-4, abs=1e-6) for cell in expected], text
