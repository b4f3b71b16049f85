"""A workbook that tries every function in the host that opens it, and says PASS or FAIL in one cell."""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from udfs import REGISTRY, __version__
from udfs.cells.dates import parse_dates, to_serial
from udfs.cells.grid import Cell, Grid
from udfs.registry import WorksheetFunction
from workbooks.examples import example_ranges, example_terms
from workbooks.sheets.book import Book
from workbooks.sheets.calculation import Calculation
from workbooks.sheets.native import Rows
from workbooks.sheets.parser import quoted
from workbooks.sheets.sheet import Formula, Sheet
from workbooks.sheets.styles import DATE, Style

_COLUMNS = {"check": 26, "result": 9, "gives": 26, "expected": 26, "tolerance": 11, "call": 60}
_HEADER_ROW = 4


@dataclass(frozen=True)
class Check:
    """A formula and its value. The tolerance is relative."""

    name: str
    formula: str
    expected: float | str
    tolerance: float
    call: str


class _NoSavedValues(Calculation):
    """A saved PASS would show in a host that calculates nothing."""

    def _result(self, formula: Formula) -> Rows:
        return [[None] * formula.area.width] * formula.area.height


def write_selftest(path: Path, force: bool = False) -> None:
    """Write the workbook. Its verdict is cell B2 of the first sheet."""
    book = Book(calculates_on_opening=True)
    book.calculation = _NoSavedValues(book.sheets, book.names)
    sheet, data = book.add_sheet("Self-test"), book.add_sheet("Data", "data")
    ranges = {name: _place(data, name, grid) for name, grid in example_ranges().items()}
    checks = [_example_check(function, data, ranges) for _, function in sorted(REGISTRY.items())]
    _lay_out(
        sheet,
        [*checks, *_host_checks(data, ranges), *_range_checks(book.add_sheet("Ranges", "working"), ranges)],
    )
    # By this name the add-in knows a workbook whose formulas it must bind.
    book.define("fofrisk_format", sheet.write(sheet.area(0, 2), f"version {__version__}", Style("caption")))
    book.save(path, force)


def _place(data: Sheet, title: str, grid: Grid) -> str:
    """Put a range under its title, clear of the others. Gives its address."""
    left = max((column + 2 for _, column in data.styles), default=0)
    data.write(data.area(0, left), title, Style("heading"))
    area = data.area(1, left, len(grid), max(map(len, grid)))
    data.write_rows(area, grid)
    data.style(area, Style())
    for r, row in enumerate(grid):
        for c, cell in enumerate(row):
            if isinstance(cell, date):
                data.style(area.cell(r, c), Style(number=DATE))
    return str(area)


def _example_check(function: WorksheetFunction, data: Sheet, ranges: dict[str, str]) -> Check:
    example = function.example
    ranges = ranges | {name: _place(data, name, grid) for name, grid in example.tables.items()}
    terms = (ranges[t.id] if isinstance(t, ast.Name) else _constant(t) for t in example_terms(example))
    formula = f"{function.name}({','.join(terms)})"
    if example.cell:
        formula = f"INDEX({formula},{example.cell[0]},{example.cell[1]})"
    return Check(function.name, formula, example.gives, example.tolerance, example.call)


def _constant(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return quoted(cell or "")
    return repr(cell).upper()


def _host_checks(data: Sheet, ranges: dict[str, str]) -> Iterator[Check]:
    """What the host's bridge must carry besides numbers."""
    fund = ranges["fund"]
    rows = example_ranges()["fund"]
    first_day = to_serial(parse_dates([rows[1][0]], "fund")[0])
    young: list[Cell] = ["young", *[None] * (len(rows) - 2), 0.01]
    pair = _place(data, "old and young", [[*row, cell] for row, cell in zip(rows, young, strict=True)])
    var = REGISTRY["GH_VAR"].example.gives
    nested = f'INDEX(RISK_PAD(2,3,IFERROR(GH_VAR({pair},0.99),"")),1,1)'
    yield Check("error value", f"ERROR.TYPE(GH_VAR({fund},95))", 6, 0, "A level of 95 gives a real #NUM!")
    yield Check("error in an array", f"ERROR.TYPE(INDEX(GH_VAR({pair}),1,2))", 7, 0, "One return gives #N/A")
    yield Check("nested call", nested, var, 1e-4, "One function's array is the next one's argument")
    yield Check("date", f"INDEX(WEALTH_CURVE({fund}),2,1)", first_day, 0, "A date comes back unchanged")


def _range_checks(sheet: Sheet, ranges: dict[str, str]) -> Iterator[Check]:
    """The kinds of formula that the templates are made of."""
    fund, var = ranges["fund"], REGISTRY["GH_VAR"].example.gives
    table = sheet.array_formula(sheet.area(0, 0, 3, 2), f"RISK_PAD(3,2,GH_VAR({fund},0.99))", Style())
    values = [row[1] for row in example_ranges()["fund"][1:]]
    curve = sheet.array_formula(sheet.area(0, 3, len(values) + 1, 3), f"WEALTH_CURVE({fund})", Style())
    plain = sheet.formula(sheet.area(0, 7), f"GH_VAR({fund},0.99)", Style())
    last = 100 * math.prod(1 + value for value in values if isinstance(value, float))
    yield Check("array of many cells", str(curve.cell(len(values), 1)), last, 1e-9, "A table fills its range")
    padded = f'COUNT({table})&" and "&SUMPRODUCT(ISTEXT({table})*({table}=""))'
    yield Check("padded range", padded, "1 and 5", 0, "Spare cells hold empty text, not errors or zeros")
    yield Check("ordinary formula", str(plain), var, 1e-4, "One entered without Ctrl+Shift+Enter")


def _lay_out(sheet: Sheet, checks: list[Check]) -> None:
    table = sheet.area(_HEADER_ROW, 0, len(checks) + 1, len(_COLUMNS))
    for column, (title, width) in enumerate(_COLUMNS.items()):
        sheet.write(table.cell(0, column), title, Style("label header"))
        sheet.widths[column] = width
    for row, check in enumerate(checks, 1):
        name, result, gives, expected, tolerance, call = (table.cell(row, c) for c in range(table.width))
        sheet.write(name, check.name, Style("label"))
        sheet.array_formula(gives, check.formula, Style("label"))
        sheet.write(expected, check.expected, Style("label"))
        sheet.write(call, check.call, Style("note"))
        agrees = f"EXACT({gives.anchor()},{expected.anchor()})"
        if not isinstance(check.expected, str):
            sheet.write(tolerance, check.tolerance, Style("label"))
            agrees = (
                f"ABS({gives.anchor()}-{expected.anchor()})<={tolerance.anchor()}*ABS({expected.anchor()})"
            )
        sheet.formula(result, f'IFERROR(IF({agrees},"PASS","FAIL"),"FAIL")', Style("label"))

    results, verdict = table.body.column(1), sheet.area(1, 1)
    passed = f'COUNTIF({results},"PASS")'
    sheet.write(sheet.area(0, 0), "fofrisk self-test", Style("title"))
    sheet.write(sheet.area(1, 0), "Verdict", Style("heading"))
    sheet.formula(verdict, f'IF({passed}=ROWS({results}),"PASS","FAIL")', Style("tile"))
    sheet.formula(sheet.area(1, 2), f'{passed}&" of "&ROWS({results})&" checks pass"', Style("caption"))
    guide = "If the verdict is blank, enable editing and recalculate. If it is FAIL, run: fofrisk doctor"
    sheet.write(sheet.area(2, 0), guide, Style("caption"))
    for area in (verdict, results):
        sheet.mark(area, f'{area.anchor()}="PASS"', "good")
        sheet.mark(area, f'{area.anchor()}="FAIL"', "bad")
    sheet.frozen = (_HEADER_ROW + 1, 0)
