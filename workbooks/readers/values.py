"""The cells of raw series as numbers on one time axis."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import InputError, TooLittleData, also
from analytics.series.panel import Panel
from udfs.cells.conversion import read_for_conversion
from udfs.cells.dates import month_end
from udfs.cells.grid import MAX_CELLS, Cell, Grid, is_error
from udfs.cells.reading import CrowdedPeriod
from workbooks.readers.identities import reinvested
from workbooks.readers.numbers import (
    MISSING_NUMBERS,
    MISSING_PERCENTAGE,
    Numbers,
    plain_numbers,
    read_numbers,
)
from workbooks.readers.options import ReadOptions
from workbooks.readers.table import RawSeries, RawTable, name_of

# Far beyond any price, and far enough from overflow for every statistic.
_LARGEST = 1e30
# A month's first working day is no later than this.
_FIRST_DAYS = 4


@dataclass(frozen=True)
class Values:
    """The numbers as written, but for a percent sign, which has been applied."""

    panel: Panel
    signed: BoolArray
    """For each value of the panel, whether it had a percent sign."""
    faults: dict[int, str]
    """By column, why a series could not be read. Its values are all missing."""
    cells: dict[int, list[str]] = field(default_factory=dict)
    """By column, each cell that is at fault."""
    notes: tuple[str, ...] = ()

    def only(self, columns: list[int]) -> "Values":
        """Some of the series."""
        return replace(
            self,
            panel=self.panel.select(columns),
            signed=self.signed[:, columns],
            faults={new: self.faults[old] for new, old in enumerate(columns) if old in self.faults},
            cells={new: self.cells[old] for new, old in enumerate(columns) if old in self.cells},
        )


class _BadCells(InputError):
    """A refusal of one cell that knows of the others in its series."""

    def __init__(self, message: str, cells: list[str]) -> None:
        super().__init__(message)
        self.cells = cells


def read_values(table: RawTable, options: ReadOptions) -> Values:
    """Every series of the table in one panel."""
    name = table.sheet.name
    plain = [None if options.decimal == "comma" else plain_numbers(each.cells) for each in table.series]
    unread = (found[1:] if found else each.cells for found, each in zip(plain, table.series, strict=True))
    numbers = read_numbers([*unread, *(each.payouts for each in table.series)], table.sheet, options)
    all_series = _on_common_dates(table.series)
    days = sorted({day for own in {id(s.days): s.days for s in all_series}.values() for day in own})
    if len(days) * len(all_series) > MAX_CELLS:
        raise InputError(
            f"{name} has {len(all_series):,} series over {len(days):,} dates, and the limit is "
            f"{MAX_CELLS:,} values. Split it."
        )
    row_of = {day: row for row, day in enumerate(days)}
    values = np.full((len(days), len(all_series)), np.nan)
    signed = np.zeros(values.shape, dtype=bool)
    faults, cells = {}, {}
    for column, (series, found) in enumerate(zip(all_series, plain, strict=True)):
        rows = [row_of[day] for day in series.days]
        try:
            _require_distinct_dates(series, name)
            values[rows, column] = _require_numbers(
                found[0] if found else _numbers(series, numbers), series, name
            )
            if series.payouts:
                paid = replace(series, cells=series.payouts)
                payouts = np.full(len(days), np.nan)
                payouts[rows] = _require_numbers(_numbers(paid, numbers), paid, name)
                values[:, column] = reinvested(values[:, column], payouts)
        except _BadCells as error:
            faults[column], cells[column], values[:, column] = str(error), error.cells, np.nan
        if numbers.percentages:
            signed[rows, column] = [cell in numbers.percentages for cell in series.cells]
    values[np.isin(values, list(MISSING_NUMBERS))] = np.nan
    if table.sheet.percent_formatted:
        values[np.abs(values - MISSING_PERCENTAGE) < 1e-12] = np.nan
    if np.isnan(values).all():
        if faults:
            raise InputError(all_faults(faults, cells))
        raise TooLittleData(f"{name} has dates but no values. Give a column of returns per series.")
    notes = ["Distributions are reinvested."] * any(each.payouts for each in all_series)
    if _ends_under_way(days):
        notes.append(f"The last row, of {days[-1]}, is of a month under way and left out.")
        days, values = days[:-1], values[:-1]
    panel = _as_panel(days, values, name, options)
    panel = replace(panel, names=tuple(series.name for series in all_series))
    signs = np.zeros(panel.values.shape, dtype=bool)
    signs[list(panel.source.rows)] = signed[: len(panel.source.rows)]
    return Values(panel, signs & ~np.isnan(panel.values), faults, cells, tuple(notes))


def all_faults(faults: Mapping[int, str], cells: Mapping[int, list[str]], cure: str = "") -> str:
    """The first series' fault, and where the others are."""
    places = list(dict.fromkeys(place for column in sorted(faults) for place in cells.get(column, [])))
    first = min(faults)
    return faults[first] + also(places[1:] if first in cells else places) + cure


def _ends_under_way(days: list[date]) -> bool:
    """Whether a row for today follows months that are all dated on their first days."""
    months = [(day.year, day.month) for day in days]
    regular = len(days) > 3 and len(set(months)) == len(days) - 1 and months[-1] == months[-2]
    return regular and all(day.day <= _FIRST_DAYS for day in days[:-1])


def _on_common_dates(all_series: list[RawSeries]) -> list[RawSeries]:
    """Monthly series with dates of their own, such as 28 and 31 March, all at the months' ends."""
    if all(series.days is all_series[0].days for series in all_series):
        return all_series
    ends = {day: month_end(day.year, day.month) for day in {day for s in all_series for day in s.days}}
    if len(set(ends.values())) == len(ends):
        return all_series
    if any(len({ends[day] for day in series.days}) < len(set(series.days)) for series in all_series):
        return all_series
    return [replace(series, days=[ends[day] for day in series.days]) for series in all_series]


def _require_distinct_dates(series: RawSeries, name: str) -> None:
    if len(set(series.days)) < len(series.days):
        day, *others = (day for day, count in Counter(series.days).items() if count > 1)
        first, second, *_ = (row + 1 for row, own in zip(series.rows, series.days, strict=True) if own == day)
        rows = f"row {first}" if first == second else f"rows {first} and {second}"
        message = f"{day} is repeated for '{series.name}' in {rows} of {name}. Remove one."
        raise _BadCells(message, [f"{each} is repeated" for each in (day, *others)])


def _numbers(series: RawSeries, numbers: Numbers) -> FloatArray:
    """Stray cells are marked by infinity, which no number read from a file is."""
    known = numbers.values
    return np.array(
        [
            cell if type(cell) is float else known.get(cell, np.inf) if type(cell) is str else _other(cell)
            for cell in series.cells
        ],
        dtype=np.float64,
    )


def _require_numbers(values: FloatArray, series: RawSeries, name: str) -> FloatArray:
    if (stray := np.abs(values) > _LARGEST).any():
        i = int(stray.argmax())
        cell = series.cells[i]
        what = "an error value" if is_error(cell) else "not a number" if np.isinf(values[i]) else "too large"
        raise _BadCells(
            f"'{name_of(cell)[:40]}' in row {series.rows[i] + 1} of {name} "
            f"('{series.name}', {series.days[i]}) is {what}. "
            "Correct it, or clear it if the value is missing.",
            [
                f"'{name_of(series.cells[j])[:20]}' in row {series.rows[j] + 1} ('{series.name[:30]}')"
                for j in np.flatnonzero(stray).tolist()
            ],
        )
    return values


def _other(cell: Cell) -> float:
    return np.nan if cell is None else np.inf


def _as_panel(days: list[date], values: FloatArray, name: str, options: ReadOptions) -> Panel:
    header: list[Cell] = ["date", *["series"] * values.shape[1]]
    grid: Grid = [header, *([day, *row] for day, row in zip(days, values.tolist(), strict=True))]
    try:
        return read_for_conversion(grid, name, options.frequency)
    except CrowdedPeriod as error:
        cause = str(error).partition(": a date")[0]
        raise InputError(
            f"{cause}, under different dates. Keep one row a period, or add {options.flag('frequency')} "
            "monthly to compound them."
        ) from None
