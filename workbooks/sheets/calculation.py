"""Work out the value of every formula, as a host with the add-in would."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import TypeAlias

from udfs import REGISTRY
from udfs.failures import UNEXPECTED, ErrorCell
from workbooks.sheets.area import Area
from workbooks.sheets.native import NATIVE, Operand, Rows, Scalar
from workbooks.sheets.parser import Call, Name, Node, parse
from workbooks.sheets.sheet import Formula, Position, Sheet, to_scalar

Host: TypeAlias = Callable[[str, list[Operand]], object]
"""Calls one of our functions by its name, if that is not to be done in this process."""


class Calculation:
    """Each formula is calculated once, when its value is first asked for. Place its inputs before that."""

    def __init__(
        self, sheets: Mapping[str, Sheet], names: Mapping[str, Area], host: Host | None = None
    ) -> None:
        self._sheets = sheets
        self._names = names
        self._host = host or (lambda function, operands: REGISTRY[function].in_sheet(*operands))
        self._results: dict[Formula, Rows] = {}
        self._ranges: dict[Area, Rows] = {}
        self.calls: list[tuple[str, list[Operand]]] = []
        """Each call of a fofrisk function, with the cells that it was sent."""
        self.faults: dict[str, str] = {}
        """Each fofrisk function that has failed unexpectedly so far, with the reason."""

    def cell(self, sheet: Sheet, row: int, column: int) -> Scalar:
        """The value of one cell."""
        formula = sheet.formulas.get((row, column))
        if formula is None:
            return sheet.constants.get((row, column))
        return self._result(formula)[row - formula.area.top][column - formula.area.left]

    def rows(self, area: Area) -> Rows:
        """The values of an area."""
        if area not in self._ranges:
            self._ranges[area] = self._read(area)
        return self._ranges[area]

    def values(self, sheet: Sheet) -> dict[Position, Scalar]:
        """The value of every cell of a sheet that has one."""
        found = dict(sheet.constants)
        for formula in dict.fromkeys(sheet.formulas.values()):
            found.update(zip(formula.area.positions(), chain(*self._result(formula)), strict=True))
        return found

    def evaluate(self, formula: str) -> Operand:
        """The value of a formula that stands in no cell."""
        return self._evaluate(parse(formula))

    def _read(self, area: Area) -> Rows:
        sheet, (top, left, bottom, right) = self._sheets[area.sheet], area.corners
        formula = sheet.formulas.get((top, left))
        if formula and formula.area.holds(bottom, right):
            down, across = top - formula.area.top, left - formula.area.left
            return [
                row[across : across + area.width] for row in self._result(formula)[down : down + area.height]
            ]
        return [[self.cell(sheet, r, c) for c in range(left, right + 1)] for r in range(top, bottom + 1)]

    def _result(self, formula: Formula) -> Rows:
        area = formula.area
        if formula not in self._results:
            value = self._evaluate(parse(formula.text))
            rows = value if isinstance(value, list) else [[value] * area.width] * area.height
            if (len(rows), len(rows[0])) != (area.height, area.width):
                raise ValueError(f"{formula.text} gives {len(rows)} by {len(rows[0])} cells for {area}")
            self._results[formula] = [[0.0 if cell is None else cell for cell in row] for row in rows]
        return self._results[formula]

    def _evaluate(self, node: Node) -> Operand:
        if isinstance(node, Name):
            node = self._names[node.name]
        if isinstance(node, Area):
            return self.rows(node)[0][0] if node.is_cell else self.rows(node)
        return self._call(node) if isinstance(node, Call) else node

    def _call(self, call: Call) -> Operand:
        first = call.arguments[0] if call.arguments else None
        if call.function == "COUNTA" and isinstance(first, Area) and len(call.arguments) == 1:
            # The checks count over vast, nearly empty areas.
            sheet = self._sheets[first.sheet]
            used = {position for position, cell in sheet.constants.items() if cell is not None}
            top, left, bottom, right = first.corners
            return float(
                sum(top <= r <= bottom and left <= c <= right for r, c in used | sheet.formulas.keys())
            )
        if call.function == "IF" and first is not None:
            condition = self._evaluate(first)
            if not isinstance(condition, list | ErrorCell):
                return self._evaluate(call.arguments[1 if condition else 2])
        operands = [self._evaluate(argument) for argument in call.arguments]
        if call.function in NATIVE:
            return NATIVE[call.function](*operands)
        self.calls.append((call.function, operands))
        result = self._host(call.function, operands)
        if isinstance(result, ErrorCell) and result.reason.startswith(UNEXPECTED):
            self.faults.setdefault(call.function, result.reason)
        if not isinstance(result, list):
            return to_scalar(result)
        return [[c if type(c) is float or type(c) is str else to_scalar(c) for c in row] for row in result]
