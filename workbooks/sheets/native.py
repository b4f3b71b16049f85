"""The spreadsheet's own operators and functions, as far as our workbooks use them.

All of them exist in Excel 2016 and LibreOffice, so a formula that can be calculated here runs there.
"""

import math
import operator
from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import chain
from typing import Any, TypeAlias

from udfs.cells.dates import EPOCH
from udfs.failures import ErrorCell

Scalar: TypeAlias = float | str | bool | None
Rows: TypeAlias = list[list[Scalar]]
Operand: TypeAlias = Scalar | Rows


def rows_of(operand: Operand) -> Rows:
    """A value as rows; a scalar is one cell."""
    return operand if isinstance(operand, list) else [[operand]]


def _cells(*operands: Operand) -> Iterator[Scalar]:
    return chain.from_iterable(row for operand in operands for row in rows_of(operand))


def _first_error(*operands: Operand) -> ErrorCell | None:
    for operand in operands:
        for cell in chain(*operand) if isinstance(operand, list) else (operand,):
            if type(cell) is ErrorCell:
                return cell
    return None


def each_cell(function: Callable[..., Scalar], sees_errors: bool = False) -> Callable[..., Operand]:
    """A function of scalars, applied cell by cell to ranges of one shape. Errors pass through it."""

    def on_scalars(*cells: Scalar) -> Scalar:
        if not sees_errors and ErrorCell in map(type, cells):
            return _first_error(*cells)
        return function(*cells)

    def apply(*operands: Operand) -> Operand:
        shaped = next((operand for operand in operands if isinstance(operand, list)), None)
        if shaped is None:
            return on_scalars(*operands)  # type: ignore[arg-type]
        height, width = len(shaped), len(shaped[0])
        flat = [
            list(chain(*each)) if isinstance(each, list) else [each] * (height * width) for each in operands
        ]
        found = [on_scalars(*cells) for cells in zip(*flat, strict=True)]
        return [found[start : start + width] for start in range(0, len(found), width)]

    return apply


def _arithmetic(function: Callable[..., Scalar]) -> Callable[..., Operand]:
    def apply(*cells: Scalar) -> Scalar:
        if str in map(type, cells):
            return ErrorCell("#VALUE!")
        try:
            return function(*(float(cell or 0) for cell in cells))
        except ZeroDivisionError:
            return ErrorCell("#DIV/0!")

    return each_cell(apply)


def _rank(cell: Scalar, other: Scalar = None) -> tuple[int, Any]:
    """Numbers sort before text and text before truth values; a blank takes the other's type."""
    if cell is None:
        cell = 0.0 if other is None else type(other)()
    if isinstance(cell, str):
        return 1, cell.lower()
    return (2 if isinstance(cell, bool) else 0), cell


def _comparison(holds: Callable[[Any, Any], bool]) -> Callable[..., Operand]:
    return each_cell(lambda a, b: holds(_rank(a, b), _rank(b, a)))


def _text(cell: Scalar) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _aggregate(function: Callable[[list[float]], Scalar]) -> Callable[..., Operand]:
    return lambda *operands: (
        _first_error(*operands) or function([c for c in _cells(*operands) if type(c) is float])
    )


def _logical(function: Callable[[Iterator[Scalar]], bool]) -> Callable[..., Operand]:
    return lambda *operands: _first_error(*operands) or function(_cells(*operands))


def _index(table: Operand, row: Any, column: Any = None) -> Operand:
    if error := _first_error(row, column, None if isinstance(table, list) else table):
        return error
    if isinstance(row, str) or isinstance(column, str):
        return ErrorCell("#VALUE!")
    rows = rows_of(table)
    if column is None:
        row, column = (1, row) if len(rows) == 1 else (row, 1)
    if row > len(rows) or column > len(rows[0]):
        return ErrorCell("#REF!")
    if row and column:
        return rows[int(row) - 1][int(column) - 1]
    return [rows[int(row) - 1]] if row else [[cells[int(column) - 1]] for cells in rows]


def _match(wanted: Scalar, cells: Operand, exact: float) -> Operand:
    if exact != 0:
        raise NotImplementedError("Only an exact MATCH is supported")
    key = _rank(wanted)
    places = (place for place, cell in enumerate(_cells(cells), 1) if _rank(cell) == key)
    return _first_error(wanted) or float(next(places, 0)) or ErrorCell("#N/A")


def _sumproduct(*operands: Operand) -> Operand:
    if error := _first_error(*operands):
        return error
    total = 0.0
    for cells in zip(*map(_cells, operands), strict=True):
        product = 1.0
        for cell in cells:
            product *= cell if type(cell) is float else 0.0
        total += product
    return total


def _choose(condition: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    return condition if isinstance(condition, ErrorCell) else then if condition else otherwise


def rounded(number: float, digits: float) -> float:
    """As a spreadsheet rounds: a half goes away from zero."""
    return (
        math.copysign(math.floor(float(f"{abs(number) * 10**digits:.15g}") + 0.5) / 10**digits, number) + 0.0
    )


def _present_value(rate: Any, *operands: Operand) -> Operand:
    numbers = (cell for cell in _cells(*operands) if type(cell) is float)
    return _first_error(*operands) or math.fsum(cell / (1 + rate) ** n for n, cell in enumerate(numbers, 1))


NATIVE: dict[str, Callable[..., Operand]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "&": each_cell(lambda a, b: _text(a) + _text(b)),
    "=": _comparison(operator.eq),
    "<>": _comparison(operator.ne),
    "<": _comparison(operator.lt),
    ">": _comparison(operator.gt),
    "<=": _comparison(operator.le),
    ">=": _comparison(operator.ge),
    "ABS": _arithmetic(abs),
    "AND": _logical(all),
    "COUNT": lambda *operands: float(sum(type(cell) is float for cell in _cells(*operands))),
    "COUNTA": lambda *operands: float(sum(cell is not None for cell in _cells(*operands))),
    "DAY": _arithmetic(lambda serial: float((EPOCH + timedelta(serial)).day)),
    "FIXED": _arithmetic(lambda number, digits: f"{rounded(number, digits):,.{int(digits)}f}"),
    "IF": each_cell(_choose, sees_errors=True),
    "IFERROR": each_cell(
        lambda cell, other: other if isinstance(cell, ErrorCell) else cell, sees_errors=True
    ),
    "INDEX": _index,
    "ISERROR": each_cell(lambda cell: isinstance(cell, ErrorCell), sees_errors=True),
    "ISNUMBER": each_cell(lambda cell: type(cell) is float, sees_errors=True),
    "ISTEXT": each_cell(lambda cell: type(cell) is str, sees_errors=True),
    "LEFT": each_cell(lambda cell, count: _text(cell)[: int(count)]),
    "LEN": each_cell(lambda cell: float(len(_text(cell)))),
    "MATCH": _match,
    "MAX": _aggregate(lambda numbers: max(numbers, default=0.0)),
    "MID": each_cell(lambda cell, start, count: _text(cell)[int(start) - 1 :][: int(count)]),
    "MIN": _aggregate(lambda numbers: min(numbers, default=0.0)),
    "MONTH": _arithmetic(lambda serial: float((EPOCH + timedelta(serial)).month)),
    "NA": lambda: ErrorCell("#N/A"),
    "NPV": _present_value,
    "OR": _logical(any),
    "ROUND": _arithmetic(rounded),
    "SUM": _aggregate(lambda numbers: float(sum(numbers))),
    "SUMPRODUCT": _sumproduct,
    "T": each_cell(lambda cell: cell if isinstance(cell, str) else ""),
    "YEAR": _arithmetic(lambda serial: float((EPOCH + timedelta(serial)).year)),
}
