"""The cells that the user means, and their values."""

from decimal import Decimal
from typing import Any

from analytics.errors import InputError
from udfs.cells.grid import MAX_CELLS, Grid, to_grid
from xl_addin.excel.cells import SEVERAL_AREAS

SELECTION = "the selection"


def selected_table(book: Any) -> Any:
    """The selection as a table."""
    if not cells_are_selected(book):
        raise InputError("Select the cells that hold the series, with their names and dates.")
    return as_table(book.app.selection)


def cells_are_selected(book: Any) -> bool:
    """Not a chart, a picture or nothing at all."""
    return hasattr(book.app.api.Selection, "Areas")


def as_table(area: Any) -> Any:
    """One cell stands for the table around it, and whole rows or columns for their used part."""
    if area.api.Areas.Count > 1:
        raise InputError(f"The selection {SEVERAL_AREAS}")
    if area.shape == (1, 1):
        area = area.current_region
    last, used = area.last_cell, area.sheet.used_range.last_cell
    height = min(last.row, used.row) - area.row + 1
    width = min(last.column, used.column) - area.column + 1
    if min(height, width) < 1 or height * width == 1:
        raise InputError("The selection holds no table. Select the series, with their names and dates.")
    if height * width > MAX_CELLS:
        raise InputError(f"The selection has {height * width:,} cells and the limit is {MAX_CELLS:,}.")
    return area.resize(height, width)


def read_cells(area: Any) -> Grid:
    """The values, with error cells as their text."""
    rows = area.options(ndim=2, err_to_str=True).value
    if any(isinstance(cell, Decimal) for row in rows for cell in row):
        # Excel rounds a cell with a currency format to four decimals, unless asked for its Value2.
        rows = [
            [exact if isinstance(cell, Decimal) else cell for cell, exact in zip(*pair, strict=True)]
            for pair in zip(rows, area.api.Value2, strict=True)
        ]
    return to_grid(rows, SELECTION)


def reference(area: Any, book: Any) -> str:
    """The range as a formula in ``book`` must write it."""
    own = area.sheet.book.name
    sheet = area.sheet.name if own == book.name else f"[{own}]{area.sheet.name}"
    return "'" + sheet.replace("'", "''") + f"'!{area.address}"
