"""What a host or a Python caller sends, as a rectangle of plain cells."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from analytics.errors import InputError
from analytics.series.names import find_name as find_name
from analytics.series.names import fold as fold

Cell: TypeAlias = float | str | bool | date | None
Grid: TypeAlias = list[list[Cell]]

MAX_CELLS = 2_000_000
_SERIAL_OF_1950, _YYYYMM_OF_1900 = 18_264, 190_001
_DATED_INDEX = re.compile(
    r"year|jahr|ann[eé]e|año|anno|fecha|(?<![a-z])(yr|fy|yyyy|dat[eu]|day|month|as.?of)"
)
_ROW_TYPES = (list, tuple, np.ndarray)

# Excel's error numbers, as VBA's CVErr takes them.
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
    "#BUSY!": 2051,
}
# COM sends an error cell as this offset plus the error number.
COM_OFFSET = -2146828288
_COM_ERRORS = {COM_OFFSET + number: text for text, number in ERROR_NUMBERS.items()}


def to_grid(value: object, argument: str) -> Grid:
    """A scalar, a list, rows, a mapping, an array or a pandas object as rows of plain cells.

    Blank cells, empty text and NaN all become ``None``; numbers become floats; error cells become their text.
    """
    rows = _rows(value)
    width = max(map(len, rows), default=0)
    if len(rows) * width > MAX_CELLS:
        raise InputError(
            f"{argument} has {len(rows) * width:,} cells and the limit is {MAX_CELLS:,}. "
            "Select the rows that hold data, not whole columns."
        )
    if not width:
        return [[None]]
    cells = [
        cell if cell is None or (type(cell) is float and cell == cell) else _plain(cell, argument)
        for row in rows
        for cell in (row if len(row) == width else [*row, *[None] * (width - len(row))])
    ]
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def _rows(value: Any) -> Sequence[Sequence[object]]:
    if hasattr(value, "iloc"):
        return _pandas_rows(value)
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, np.ndarray):
        value = (value.astype("datetime64[D]") if value.dtype.kind == "M" else value).tolist()
    if not isinstance(value, list | tuple):
        return [[value]]
    return [row if isinstance(row, _ROW_TYPES) else [row] for row in value]  # type: ignore[misc]


def _pandas_rows(data: Any) -> list[list[object]]:
    """Column names become the header, and an index that is not a row count becomes the first column."""
    frame = data.to_frame(name=data.name or "") if data.ndim == 1 else data
    body = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    header: list[object] = [name if isinstance(name, date) else str(name) for name in frame.columns]
    index = frame.index
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp(how="end")
    if index.dtype.kind in "iu" and (not len(index) or _counts_rows(index)):
        return [header, *body] if any(header) else body
    return [[index.name, *header], *([label, *row] for label, row in zip(index, body, strict=True))]


def _counts_rows(index: Any) -> bool:
    """Whole numbers are dates if the index's name says so, or if they are too large to be row numbers.

    A slice of a long table keeps its RangeIndex, whose numbers may be as large as the serial numbers of days.
    """
    dates_from = _YYYYMM_OF_1900 if hasattr(index, "step") else _SERIAL_OF_1950
    named = _DATED_INDEX.search(str(index.name).lower())
    return bool(index.min() < 1900 or (index.max() < dates_from and not named))


def _plain(cell: object, argument: str) -> Cell:
    if cell is None or isinstance(cell, bool):
        return cell
    if isinstance(cell, str):
        return str(cell) if cell.strip() else None
    if isinstance(cell, date):
        return cell if cell == cell else None
    if isinstance(cell, np.datetime64 | np.bool_):
        return _plain((cell.astype("datetime64[D]") if cell.dtype.kind == "M" else cell).item(), argument)
    if isinstance(cell, int) and cell in _COM_ERRORS:
        return _COM_ERRORS[cell]
    if isinstance(cell, int | float | Decimal | np.integer | np.floating):
        return None if math.isnan(cell) else float(cell)
    raise InputError(f"{argument} holds a {type(cell).__name__}. Give numbers, text or dates.")


def is_error(cell: object) -> bool:
    """Whether the cell holds an error value such as #DIV/0!."""
    return isinstance(cell, str) and cell in ERROR_NUMBERS


def is_missing(cell: Cell) -> bool:
    """Whether the cell is blank or #N/A."""
    return cell is None or cell == "#N/A"


def is_blank(cells: Iterable[Cell]) -> bool:
    """Whether every cell is blank."""
    return all(cell is None for cell in cells)


def transpose(grid: Grid) -> Grid:
    """Rows as columns."""
    return [list(column) for column in zip(*grid, strict=True)]


def label(cell: Cell) -> str:
    """The cell as a name: 1001.0 reads "1001" and a date reads as ISO."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return "" if cell is None else str(cell).strip()
