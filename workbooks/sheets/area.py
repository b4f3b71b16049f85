"""A rectangle of cells on a sheet. In an f-string it is its absolute address."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

_in_formula = cache(quote_sheetname)


@dataclass(frozen=True)
class Area:
    """Rows and columns count from 0."""

    sheet: str
    top: int
    left: int
    height: int = 1
    width: int = 1

    def __str__(self) -> str:
        return f"{_in_formula(self.sheet)}!{xl_range_abs(*self.corners)}"

    @property
    def corners(self) -> tuple[int, int, int, int]:
        """First row, first column, last row, last column."""
        return self.top, self.left, self.top + self.height - 1, self.left + self.width - 1

    @property
    def is_cell(self) -> bool:
        """Whether it is one cell."""
        return self.height == self.width == 1

    def anchor(self, fixed_column: bool = False, fixed_row: bool = False) -> str:
        """The first cell as a relative address, from which a rule for the whole area is written."""
        return str(xl_rowcol_to_cell(self.top, self.left, row_abs=fixed_row, col_abs=fixed_column))

    def part(self, row: int, column: int, height: int | None = None, width: int | None = None) -> "Area":
        """The area from an offset, by default to this one's far corner."""
        height = self.height - row if height is None else height
        width = self.width - column if width is None else width
        return Area(self.sheet, self.top + row, self.left + column, height, width)

    def cell(self, row: int, column: int) -> "Area":
        """One cell, by its offset."""
        return self.part(row, column, 1, 1)

    def row(self, row: int) -> "Area":
        """One row, by its offset."""
        return self.part(row, 0, height=1)

    def column(self, column: int) -> "Area":
        """One column, by its offset."""
        return self.part(0, column, width=1)

    @property
    def body(self) -> "Area":
        """Without the header row."""
        return self.part(1, 0)

    def positions(self) -> Iterator[tuple[int, int]]:
        """Each cell's row and column on the sheet, row by row."""
        return product(range(self.top, self.top + self.height), range(self.left, self.left + self.width))

    def holds(self, row: int, column: int) -> bool:
        """Whether a position on the sheet lies inside."""
        return 0 <= row - self.top < self.height and 0 <= column - self.left < self.width
