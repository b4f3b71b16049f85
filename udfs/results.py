"""Results to cells: the table shapes that every function shares."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any, TypeAlias, TypeVar

import numpy as np

from analytics.errors import InputError, NumberError, RiskError
from analytics.series.panel import Panel
from udfs.cells.grid import MAX_CELLS
from udfs.failures import ErrorCell

T = TypeVar("T")

Value: TypeAlias = float | int | str | bool | datetime
CellResult: TypeAlias = Value | list[list[Value]]
"""What a caller gets: plain Python values."""
Table: TypeAlias = list[list[object]]
"""What a declaration returns. numpy values are welcome, and NaN or ``None`` is a cell with no value."""


def each_series(panel: Panel, compute: Callable[[Panel], T]) -> list[T | ErrorCell]:
    """``compute`` on each series. One that fails gets an error value; if all fail, the call is refused."""
    results: list[T | ErrorCell] = []
    errors: list[RiskError] = []
    for series in panel.series():
        try:
            results.append(compute(series))
        except RiskError as error:
            cell = ErrorCell.of(error, series.name if panel.source.has_header or len(panel.names) > 1 else "")
            results.append(cell)
            errors.append(type(error)(cell.reason))
    if len(errors) == len(results):
        raise errors[0]
    return results


def value_row(panel: Panel, compute: Callable[[Panel], float]) -> float | Table:
    """A value for one series; for several, one row with each value in the position of its series."""
    values = each_series(panel, compute)
    if len(values) == 1 and not isinstance(values[0], ErrorCell):
        return values[0]
    slots = panel.source.slots or range(len(values))
    by_slot = dict(zip(slots, values, strict=True))
    return [[by_slot.get(slot) for slot in range(max(slots) + 1)]]


def stats_table(panel: Panel, rows: Sequence[str], compute: Callable[[Panel], Mapping[str, object]]) -> Table:
    """A row per statistic and a column per series. A ``note`` row gives the reason for a failed series."""
    columns = each_series(panel, compute)

    def cell(column: Mapping[str, object] | ErrorCell, row: str) -> object:
        if isinstance(column, ErrorCell):
            return column.reason if row == "note" else column
        return column[row]

    return [["statistic", *panel.names], *([row, *(cell(column, row) for column in columns)] for row in rows)]


def column_table(columns: Mapping[str, Iterable[object]]) -> Table:
    """A table from equally long columns under their titles; the first holds the labels."""
    cells = [column.tolist() if isinstance(column, np.ndarray) else column for column in columns.values()]
    return [list(columns), *map(list, zip(*cells, strict=True))]


def fields_of(answers: Sequence[object], titles: Iterable[str]) -> dict[str, list[object]]:
    """Columns of the attributes that the titles name. A title has spaces for underscores."""
    return {title: [each and getattr(each, title.replace(" ", "_")) for each in answers] for title in titles}


def portfolio_table(figures: Mapping[str, object]) -> Table:
    """A statistics table with the one column ``portfolio``."""
    return column_table({"statistic": figures, "portfolio": figures.values()})


def dated_table(panel: Panel, columns: Mapping[str, Iterable[object]] | None = None) -> Table:
    """A row per period of the panel under its date or number: the panel's own series, then ``columns``.

    Pass ``panel.select([])`` for ``columns`` alone.
    """
    extra = column_table({"": panel.labels(), **(columns or {})})
    header: list[object] = ["period" if panel.dates is None else "date", *panel.names, *extra[0][1:]]
    rows = zip(panel.values.tolist(), extra[1:], strict=True)
    return [header, *([other[0], *own, *other[1:]] for own, other in rows)]


def same_layout(panel: Panel) -> Table:
    """The panel as its range was laid out: the same direction, header and dates only if it had them."""
    source = panel.source
    table = dated_table(panel)
    table[0][0] = source.corner or table[0][0]
    if source.slots and max(source.slots) >= len(source.slots):
        places = {slot: column for column, slot in enumerate(source.slots, 1)}
        slots = range(max(source.slots) + 1)
        table = [[row[0], *(row[places[s]] if s in places else None for s in slots)] for row in table]
    if panel.dates is None and not source.numbered:
        table = [row[1:] for row in table]
    if not source.has_header:
        table = table[1:]
    return [list(row) for row in zip(*table, strict=True)] if source.across else table


def require_square(panel: Panel) -> None:
    """Refuse more series than a result with a row and a column for each could hold."""
    if len(panel.names) > (most := math.isqrt(MAX_CELLS)):
        raise InputError(
            f"{panel.source.argument} has {len(panel.names):,} series and the limit is {most:,}. Select "
            f"fewer."
        )


def to_cells(result: object) -> CellResult:
    """A declaration's result as plain Python values."""
    if isinstance(result, np.ndarray):
        result = result.tolist()
    if isinstance(result, list):
        return [
            [c if type(c) is str or (type(c) is float and c - c == 0) else _plain(c) for c in row]
            for row in result
        ]
    if isinstance(result, float | np.floating) and not math.isfinite(result):
        raise NumberError("The result is not a finite number for this data. Check the series for errors.")
    return _plain(result)


def _plain(cell: Any) -> Value:
    if isinstance(cell, np.generic):
        cell = (cell.astype("datetime64[s]") if isinstance(cell, np.datetime64) else cell).item()
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return ""
    if isinstance(cell, date):
        return datetime(cell.year, cell.month, cell.day)
    if isinstance(cell, float) and math.isinf(cell):
        return ErrorCell("#NUM!", "A figure is infinite, as a ratio is when there is nothing to divide by.")
    if isinstance(cell, float | int | str):
        return cell
    raise TypeError(f"A result holds a {type(cell).__name__}")
