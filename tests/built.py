"""Build templates once, and read them as an analyst would."""

from functools import cache

from xlsxwriter.utility import xl_rowcol_to_cell

from udfs.failures import ErrorCell
from workbooks.sheets.calculation import Calculation
from workbooks.templates import build
from workbooks.templates.inputs import sample_inputs


@cache
def sample_book(template):
    return build(template, sample_inputs(template))


def address(book, name, row=0, column=0):
    """A cell of a named range, as (sheet, address)."""
    area = book.names[name]
    return area.sheet, xl_rowcol_to_cell(area.top + row, area.left + column)


def retyped(template, inputs, changes):
    """A book with cells changed after its layout, as a user changes them, and calculated by us."""
    book = build(template, inputs)
    for (name, row, column), value in changes.items():
        area = book.names[name].cell(row, column)
        book.sheets[area.sheet].write_rows(area, [[value]])
    book.calculation = Calculation(book.sheets, book.names)
    return book, {address(book, *cell): value for cell, value in changes.items()}


def block(book, name):
    """A named range's values, without its spare rows."""
    return [
        row for row in book.calculation.rows(book.names[name]) if any(cell not in ("", None) for cell in row)
    ]


def shown(book, sheet):
    """Every value on a sheet."""
    cells = book.sheets[sheet]
    return [book.calculation.cell(cells, *position) for position in sorted(cells.styles)]


def error_cells(book):
    """All but the points that a line leaves out."""
    found = [
        (name, cell) for name in book.sheets for cell in shown(book, name) if isinstance(cell, ErrorCell)
    ]
    return [each for each in found if each != ("Chart data", "#N/A")]


def blank_tables(book):
    """The reasons on the Checks sheet for tables that have no result."""
    sheet, below = book.sheets["All checks"], book.names["notes"].top
    reasons = (
        book.value(each.area) for (row, column), each in sheet.formulas.items() if row > below and column == 2
    )
    return [reason for reason in reasons if reason]
