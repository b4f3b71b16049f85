"""What is placed on one sheet: constants, formulas, styles, rules and charts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, TypeAlias

from udfs.cells.dates import to_serial
from udfs.cells.grid import Cell
from workbooks.sheets.area import Area
from workbooks.sheets.charts import Chart
from workbooks.sheets.native import Scalar
from workbooks.sheets.outline import Part
from workbooks.sheets.styles import Mark, Style

Position: TypeAlias = tuple[int, int]
Purpose: TypeAlias = Literal["contents", "output", "checks", "input", "data", "working"]

DEFAULT_WIDTH = 12.0


@dataclass(frozen=True, eq=False)
class Formula:
    """Formula text without its equals sign. It covers its whole area, as an array or filled down."""

    area: Area
    text: str
    array: bool


def to_scalar(cell: object) -> Scalar:
    """A value as a sheet holds it: a date is a serial number, and every number a float."""
    if isinstance(cell, date):
        return to_serial(cell)
    if type(cell) is int:
        return float(cell)
    if cell is None or isinstance(cell, float | str | bool):
        return cell
    raise TypeError(f"A sheet cannot hold a {type(cell).__name__}")


@dataclass
class Sheet:
    """Widths are in characters. Row heights follow from the wrapped text when the file is written."""

    name: str
    purpose: Purpose = "output"
    constants: dict[Position, Scalar] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    """Every cell of an array formula points to it."""
    styles: dict[Position, Style] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)
    least_heights: dict[int, float] = field(default_factory=dict)
    """For text that may grow, in points."""
    marks: list[tuple[Area, str, Mark]] = field(default_factory=list)
    heat_maps: list[Area] = field(default_factory=list)
    validations: list[tuple[Area, dict[str, object]]] = field(default_factory=list)
    comments: dict[Position, str] = field(default_factory=dict)
    charts: list[tuple[Area, Chart]] = field(default_factory=list)
    sections: list[int] = field(default_factory=list)
    """The rows at which a printed page may start."""
    frozen: Position = (0, 0)
    one_page: bool = False
    """Whether the pack gives it a page to itself."""
    printed_columns: int = 0
    """How many columns print. With 0, all do."""
    links: dict[Position, str] = field(default_factory=dict)
    """The sheet that a cell leads to."""
    outline: list[Part] = field(default_factory=list)

    def area(self, top: int, left: int, height: int = 1, width: int = 1) -> Area:
        """An area of this sheet."""
        return Area(self.name, top, left, height, width)

    def write(self, area: Area, value: Cell, style: Style) -> Area:
        """A constant, which is never taken for a formula. An area of several cells is merged."""
        self.constants[area.top, area.left] = to_scalar(value)
        return self._merge(area, style)

    def write_rows(self, area: Area, rows: Sequence[Sequence[Cell]]) -> None:
        """Constants from the first cell of an area on."""
        for r, row in enumerate(rows, area.top):
            for c, cell in enumerate(row, area.left):
                if cell is not None:
                    self.constants[r, c] = to_scalar(cell)

    def formula(self, area: Area, text: str, style: Style) -> Area:
        """A formula for one value, in merged cells if the area has several. Gives the cell that holds it."""
        self.formulas[area.top, area.left] = Formula(area.cell(0, 0), text, array=False)
        return self._merge(area, style)

    def array_formula(self, area: Area, text: str, style: Style) -> Area:
        """A formula whose result fills the area."""
        self.formulas.update(dict.fromkeys(area.positions(), Formula(area, text, array=True)))
        self.style(area, style)
        return area

    def filled_down(self, column: Area, text: str, style: Style) -> Area:
        """A formula in each cell of a column, which reads other areas through ``each_row``.

        LibreOffice calculates an array formula on opening whatever the file asks, and so a chart that is to
        keep its figures without the add-in must stand on ordinary ones.
        """
        self.formulas.update(dict.fromkeys(column.positions(), Formula(column, text, array=False)))
        self.style(column, style)
        return column

    def style(self, area: Area, style: Style) -> None:
        """Style every cell of an area."""
        self.styles.update(dict.fromkeys(area.positions(), style))

    def mark(self, area: Area, condition: str, mark: Mark) -> None:
        """Mark the cells for which a formula, written for the area's first cell, is true."""
        self.marks.append((area, condition, mark))

    def width(self, column: int) -> float:
        """A column's width."""
        return self.widths.get(column, DEFAULT_WIDTH)

    def _merge(self, area: Area, style: Style) -> Area:
        self.style(area, style)
        if not area.is_cell:
            self.merged.append(area)
        return area.cell(0, 0)
