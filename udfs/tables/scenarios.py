"""Stress scenarios: dated crises, and moves of named factors."""

from datetime import date

from analytics.errors import InputError, NumberError
from analytics.portfolio.model.stress import Crisis, Shock
from udfs.cells.dates import is_year, parse_dates, readings
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.records import read_records

_NAME_ALIASES = dict.fromkeys(("name", "crisis", "event", "scenario name"), "scenario")
_CRISIS_ALIASES = {
    **_NAME_ALIASES,
    **dict.fromkeys(("from", "start date", "first", "first month", "begin"), "start"),
    **dict.fromkeys(("to", "end date", "last", "last month", "until"), "end"),
}
_SHOCK_ALIASES = {**_NAME_ALIASES, **dict.fromkeys(("shock", "return", "change", "size", "value"), "move")}
# The wildest option-strategy factors have tripled in a month. More is a percentage without its sign.
_LARGEST_MOVE = 3.0


def read_crises(grid: Grid, argument: str) -> tuple[Crisis, ...]:
    """Rows of scenario, start and end. Without an end, the crisis is the day, month or year of its start."""
    records = read_records(
        grid, argument, ("scenario", "start", "end"), _CRISIS_ALIASES, usual=("end",), strict=True
    )
    for record in records:
        if not record.has("start"):
            raise InputError(
                f"The start is missing in {record.where}. Give a scenario, its start and its end."
            )
    cells = [
        record.cells.get(column) or record.cells["start"] for record in records for column in ("start", "end")
    ]
    # Day-first or month-first is decided over the whole table. A bare year would pass for a serial number.
    days = parse_dates([f"{label(c)}-12" if is_year(c) else c for c in cells], argument) if cells else []
    crises = []
    for record, start, end in zip(records, days[::2], days[1::2], strict=True):
        start = _first_day(record.cells["start"], start)
        if end < start:
            raise InputError(
                f"The scenario in {record.where} ends on {end}, before its start on {start}. Swap them."
            )
        crises.append(Crisis(record.text("scenario") or f"{start} to {end}", start, end))
    return tuple(crises)


def read_shocks(grid: Grid, argument: str) -> tuple[Shock, ...]:
    """Rows of factor, move and, optionally, scenario. Rows that share a scenario move together."""
    first = next((row for row in grid if not is_blank(row)), [])
    named_first = len(first) > 2 and isinstance(first[2], float)
    columns = ("scenario", "factor", "move") if named_first else ("factor", "move", "scenario")
    titled = "factor" in [fold(label(cell)) for cell in first]
    aliases = _SHOCK_ALIASES if titled else {**_SHOCK_ALIASES, "name": "factor"}
    groups: dict[object, tuple[str, dict[str, float]]] = {}
    for record in read_records(grid, argument, columns, aliases, strict=True):
        if not record.has("factor"):
            raise InputError(f"The factor is missing in {record.where}. Type it in or clear the row.")
        factor, move, scenario = record.text("factor"), record.number("move"), record.text("scenario")
        if not -1 <= move <= _LARGEST_MOVE:
            raise NumberError(
                f"The move in {record.where} is {move:.6g}. It is a return from -1 to {_LARGEST_MOVE:g}: "
                "write -20% or -0.2, not -20."
            )
        _, moves = groups.setdefault(fold(scenario) or record.where, (scenario or factor, {}))
        if fold(factor) in map(fold, moves):
            raise InputError(
                f"'{factor}' moves a second time in '{scenario}', in {record.where}. Keep one row."
            )
        moves[factor] = move
    return tuple(Shock(*group) for group in groups.values())


def _first_day(cell: Cell, day: date) -> date:
    """A year or a month without a day is read as its last day, but starts on its first."""
    if is_year(cell):
        return date(day.year, 1, 1)
    month_only = isinstance(cell, str) and day.replace(day=1) in (
        *readings(f"{cell}-01"),
        *readings(f"1 {cell}"),
    )
    return day.replace(day=1) if month_only else day
