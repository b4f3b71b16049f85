"""Stretches of series to hide in a test of filling."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray
from analytics.backfill.contest import leaves_enough
from analytics.backfill.levels import DataKind
from analytics.errors import InputError, TooLittleData
from analytics.series.panel import Panel
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Cell, Grid
from udfs.cells.records import Record, read_records

_ALIASES = {"fund": "series", "name": "series", "from": "start", "first": "start", "to": "end", "last": "end"}


@dataclass(frozen=True)
class Hole:
    """Whether its ends are dates or period numbers shows only beside the data."""

    series: str
    start: Cell
    end: Cell
    where: str


def read_holes(grid: Grid, argument: str) -> tuple[Hole, ...]:
    """Rows of series, start and end. Without an end, a hole is one period."""
    holes = []
    for record in read_records(grid, argument, ("series", "start", "end"), _ALIASES, strict=True):
        if not (record.has("series") and record.has("start")):
            raise InputError(f"Give a series, a start and an end in {record.where}.")
        start = record.cells["start"]
        holes.append(Hole(record.text("series"), start, record.cells.get("end") or start, record.where))
    return tuple(holes)


def cells_of(holes: tuple[Hole, ...], data: Panel, kind: DataKind) -> BoolArray:
    """The known cells of the data that lie in the holes."""
    hidden = np.zeros(data.values.shape, dtype=bool)
    for hole, (start, end) in zip(holes, _ends(holes, data), strict=True):
        column = data.find(hole.series)
        places, series = _places(data, hole), data.values[:, column]
        inside = (places >= start) & (places <= end) & ~np.isnan(series)
        if not inside.any():
            raise InputError(
                f"'{data.names[column]}' has no value from the start to the end in {hole.where}. The data "
                f"runs from {data.when(0)} to {data.when(-1)}: choose a stretch with known values."
            )
        hidden[:, column] |= inside
        if not leaves_enough(series, hidden[:, column], kind):
            raise TooLittleData(
                f"'{data.names[column]}' is constant, or the hole in {hole.where} leaves too little of it to "
                "learn from. Choose a shorter hole or another series."
            )
    return hidden


def _is_numbered(hole: Hole, data: Panel) -> bool:
    ends = hole.start, hole.end
    return data.dates is None or all(type(end) is float and end <= len(data) for end in ends)


def _places(data: Panel, hole: Hole) -> np.ndarray:
    if data.dates is None:
        return data.periods
    return np.arange(1, len(data) + 1) if _is_numbered(hole, data) else _counted(data.dates, data)


def _counted(dates: np.ndarray, data: Panel) -> np.ndarray:
    """In days; or for monthly and longer periods in months, so that any day of one names it."""
    return dates.astype("datetime64[M]" if data.frequency.months else "datetime64[D]").astype(np.int64)


def _ends(holes: tuple[Hole, ...], data: Panel) -> list[list[float]]:
    """Day first or month first is decided over the whole table."""
    cells = [end for hole in holes if not _is_numbered(hole, data) for end in (hole.start, hole.end)]
    days = np.array(parse_dates(cells, "hole") if cells else [], dtype="datetime64[D]")
    dated = iter(_counted(days, data).reshape(-1, 2).tolist())
    return [
        [Record({"start": hole.start, "end": hole.end}, hole.where).number(end) for end in ("start", "end")]
        if _is_numbered(hole, data)
        else next(dated)
        for hole in holes
    ]
