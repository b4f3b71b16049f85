"""Turn a grid into a panel. Ranges in formulas and tables from files both come through here."""

from dataclasses import replace
from datetime import date

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import InputError, NumberError, TooLittleData, also
from analytics.series.frequency import DateArray, Frequency, infer_frequency
from analytics.series.panel import Panel, Source
from udfs.cells.dates import DateOrder, parse_dates
from udfs.cells.grid import MAX_CELLS, Cell, Grid, is_blank, is_error, is_missing, label
from udfs.cells.layout import Layout, find_layout, looks_like_number

_UNIX_EPOCH = date(1970, 1, 1).toordinal()


class CrowdedPeriod(InputError):
    """Two different dates fall in one week, month, quarter or year of a series of that frequency."""


def read_panel(
    grid: Grid, argument: str, order: DateOrder | None = None, frequency: Frequency | None = None
) -> Panel:
    """The series in a grid, of any kind. ``argument`` names the range or the file in messages.

    The dates give the frequency unless it is stated.
    """
    layout = find_layout(grid)
    body = layout.grid[layout.top :]
    height = len(body)
    while body and is_blank(body[-1]):
        body.pop()
    values = _numbers(layout, body, argument)
    filled = np.count_nonzero(~np.isnan(values), axis=0)
    titles = _titles(layout, filled, argument)
    if not filled.any():
        raise TooLittleData(f"{argument} holds no numbers. Select the cells that hold the series.")
    slots = tuple(slot for slot, title in enumerate(titles) if title or filled[slot])
    names = tuple(titles[slot] or f"series {slot + 1}" for slot in slots)
    values = values[:, list(slots)]
    corner = label(layout.header[layout.axis]) if layout.header and layout.axis is not None else ""
    source = Source(argument, layout.header is not None, corner, layout.across, layout.numbered, height)
    source = replace(source, slots=slots, rows=tuple(range(len(values))))
    undated = Panel(values, names, np.arange(1, len(values) + 1), source=source)
    if layout.axis is None:
        return undated
    return _on_axis(undated, layout, [row[layout.axis] for row in body], order, frequency)


def _numbers(layout: Layout, body: Grid, argument: str) -> FloatArray:
    rows = [row[layout.left :] for row in body]
    plain = {float, type(None)}
    stray = []
    for r, row in enumerate(rows):
        if plain.issuperset(map(type, row)):
            continue
        for c, cell in enumerate(row):
            if cell == "#N/A":
                row[c] = None
            elif type(cell) not in plain:
                stray.append((cell, layout.position(layout.top + r, layout.left + c)))
    if stray:
        first = refusal(stray[0][0], f"{stray[0][1]} of {argument}")
        raise InputError(f"{first}{also([place for _, place in stray[1:]])}")
    values = np.array(rows, dtype=np.float64).reshape(len(rows), len(layout.grid[0]) - layout.left)
    if np.isinf(values).any():
        r, c = np.argwhere(np.isinf(values))[0]
        where = layout.position(layout.top + r, layout.left + c)
        raise NumberError(f"The value in {where} of {argument} is infinite. Correct or clear it.")
    return values


def refusal(cell: Cell, where: str) -> InputError:
    """The error for a cell that should hold a number."""
    if is_error(cell):
        return InputError(f"There is a {cell} error in {where}. Correct or clear that cell.")
    if isinstance(cell, str) and looks_like_number(cell):
        return InputError(f"'{cell}' in {where} is a number stored as text. Convert it to a number.")
    if isinstance(cell, date):
        return InputError(f"There is a date in {where}. Put the dates in the first column, series beside it.")
    shown = str(cell).upper() if isinstance(cell, bool) else f"'{label(cell)[:40]}'"
    return InputError(f"{shown} in {where} is not a number. Correct it, or clear it if the value is missing.")


def _titles(layout: Layout, filled: IntArray, argument: str) -> list[str]:
    """Each column's name, if it has one. #N/A over an empty column is the padding of an array formula."""
    header = (layout.header or [None] * len(layout.grid[0]))[layout.left :]
    for slot, cell in enumerate(header):
        if is_error(cell) and (filled[slot] or not is_missing(cell)):
            raise refusal(cell, f"{layout.position(layout.top - 1, layout.left + slot)} of {argument}")
    return ["" if is_missing(cell) else label(cell) for cell in header]


def _on_axis(
    panel: Panel, layout: Layout, cells: list[Cell], order: DateOrder | None, frequency: Frequency | None
) -> Panel:
    """The rows of an undated panel, each moved to the place of its date or period number."""
    argument = panel.source.argument
    used = np.array([not is_missing(cell) for cell in cells])
    orphans = np.flatnonzero(~used & ~np.isnan(panel.values).all(axis=1))
    if len(orphans):
        where = layout.position(layout.top + int(orphans[0]), layout.axis or 0)
        raise InputError(f"There are values but no date in {where} of {argument}. Add the date.")
    given = [cell for cell in cells if not is_missing(cell)]
    if layout.numbered:
        periods = np.array(given, dtype=np.int64)
        return _spread(panel, used, periods, np.unique(periods), None)
    ordinals = [day.toordinal() - _UNIX_EPOCH for day in parse_dates(given, argument, order)]
    dates = np.array(ordinals, dtype=np.int64).astype("datetime64[D]")
    frequency = frequency or infer_frequency(np.unique(dates))
    periods = frequency.periods(dates)
    return _spread(replace(panel, frequency=frequency), used, periods, frequency.calendar(periods), dates)


def _spread(
    panel: Panel, used: np.ndarray, periods: IntArray, axis: IntArray, dates: DateArray | None
) -> Panel:
    if len(axis) * len(panel.names) > MAX_CELLS:
        raise InputError(
            f"The dates of {panel.source.argument} span too many periods. Look for a mistyped year."
        )
    places = np.searchsorted(axis, periods)
    values = np.full((len(axis), len(panel.names)), np.nan)
    values[places] = panel.values[used]
    all_dates = None
    if dates is not None:
        all_dates = panel.frequency.period_ends(axis)
        all_dates[places] = dates
    rows = np.full(len(used), -1)
    rows[used] = places
    source = replace(panel.source, rows=tuple(rows.tolist()))
    spread = replace(panel, values=values, periods=axis, dates=all_dates, source=source)
    if (counts := np.bincount(places)).max() > 1:
        repeated = int(counts.argmax())
        mixed = dates is not None and len(np.unique(dates[places == repeated])) > 1
        cure = "Remove one."
        if mixed:
            cure = "Keep one row a period; TO_RETURNS compounds data to a lower frequency."
        elif counts.max() > 2:
            cure = "Give the whole date in the first column, and a column per series."
        raise (CrowdedPeriod if mixed else InputError)(
            f"{spread.when(repeated)} is repeated in {source.argument}: a date may stand only once. {cure}"
        )
    return spread
