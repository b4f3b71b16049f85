"""The ways of laying out a bound for each fund or factor."""

from analytics.errors import InputError
from udfs.cells.grid import Cell, Grid, is_blank, is_error, is_missing, label, transpose


def bound_entries(grid: Grid, argument: str, what: str) -> tuple[tuple[str, ...], list[Cell]]:
    """The names, if there are any, and the cells: from one value, a row or a column of them, or names beside
    or above them. A title is passed over."""
    first = grid[0]
    names_above = len(grid) == 2 and len(first) > 1 and not any(isinstance(cell, float) for cell in first)
    one_pair = len(first) == 2 and _is_title(first[0])
    if (len(grid) == 1 and not one_pair) or (names_above and (len(first) > 2 or not _is_title(grid[1][0]))):
        grid = transpose(grid)
    if len(grid[0]) > 2:
        raise InputError(
            f"{argument} is a block of cells. Give one value, one per {what}, or rows of {what} and value."
        )
    if len(grid) > 1 and _is_title(grid[0][-1]):
        grid = grid[1:]
    if len(grid[0]) == 1:
        return (), [cell for [cell] in grid]
    rows = [row for row in grid if not is_blank(row)]
    return tuple(label(name) for name, _ in rows), [cell for _, cell in rows]


def _is_title(cell: Cell) -> bool:
    return isinstance(cell, str) and not (is_missing(cell) or is_error(cell) or cell.strip().endswith("%"))
