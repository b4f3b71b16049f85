"""A formula's result in the form that its Python function promises."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import InputError
from fofrisk._arguments import Arguments
from fofrisk._forms import LAID_OUT_AS_GIVEN, Gives, gives
from fofrisk._remarks import Figure, Remarks
from fofrisk._series_in import GivenSeries
from fofrisk._tables_out import Labels, Rows, numbers, records_frame, statistics_frame
from udfs.cells.reading import read_panel
from udfs.failures import ErrorCell
from udfs.functions.tables import NO_ROOM
from udfs.registry import WorksheetFunction


def result_out(function: WorksheetFunction, result: Any, arguments: Arguments) -> Any:
    """A number, a Series or a DataFrame, under the labels that the arguments had."""
    form, labels = gives(function), Labels(arguments.names, arguments.index)
    first = arguments.series.get(function.parameters[0].name) if function.parameters else None
    if form is Gives.TEXT:
        return result
    if form is Gives.VALUE_PER_NUMBER:
        return _per_number(result, arguments.like, function.name.lower())
    if form is Gives.VALUE_PER_SERIES:
        assert first
        return _per_series(result, first, function.name.lower())
    if function.name == "FEE_CONTRACT" and isinstance(arguments.like, pd.Series):
        labels = Labels({f"case {number}": name for number, name in enumerate(arguments.like.index, 1)})
    if function.name in LAID_OUT_AS_GIVEN:
        assert first
        result = _with_header_and_axis(result, first)
    frame = _frame(function, result, labels)
    if form is Gives.ONE_COLUMN or (form is Gives.SERIES_PER_SERIES and first and first.is_one):
        return _only_column(frame)
    return frame


def _frame(function: WorksheetFunction, table: Rows, labels: Labels) -> Any:
    if table[0][0] == NO_ROOM:
        raise InputError("The table does not fit in row_count by column_count cells. Give more.")
    if function.name == "RISK_PERIOD":
        table = [row for row in table if any(cell != "" for cell in row)]
    if table[0][0] == "statistic" and function.name != "RISK_PAD":
        return statistics_frame(table, labels)
    return records_frame(
        table, labels, "`note`" in function.details and table[0][0] not in ("date", "period")
    )


def _only_column(frame: Any) -> Any:
    [name] = frame.columns
    details = {statistic: own[name] for statistic, own in frame.attrs["details"].items()}
    return Remarks(frame.attrs["notes"], details).on(frame[name].copy())


def _per_series(result: Any, given: GivenSeries, name: str) -> Any:
    """The first row has a value in each series' place, and a second row has their notes."""
    is_frame = bool(given.names) and not given.is_one
    if not isinstance(result, list) and not is_frame:
        return float(result)
    values, *notes = result if isinstance(result, list) else [[result]]
    panel, remarks = read_panel(given.cells, "returns"), Remarks()
    slots = (0,) if len(panel.names) == 1 else panel.source.slots
    series = [given.names.get(text, text) for text in panel.names]
    for subject, slot in zip(series, slots, strict=True):
        remarks.add(subject, values[slot].reason if isinstance(values[slot], ErrorCell) else "")
        remarks.add(subject, notes[0][slot] if notes else "")
    if len(series) == 1 and not is_frame:
        return remarks.on(Figure(values[0]))
    return remarks.on(pd.Series(numbers([values[slot] for slot in slots]), series, name=name))


def _per_number(result: Any, like: Any, name: str) -> Any:
    if like is None:
        return float(result)
    rows = result if isinstance(result, list) else [[result]]
    frame = pd.DataFrame([numbers(row) for row in rows])
    if isinstance(like, pd.Series | pd.DataFrame) and like.size == frame.size:
        frame.index = like.index
        frame.columns = getattr(like, "columns", frame.columns)
    remarks = Remarks()
    for subject, row in zip(frame.index, rows, strict=True):
        for cell in row:
            remarks.add(subject, cell.reason if isinstance(cell, ErrorCell) else "")
    is_flat = frame.shape[1] == 1 and not isinstance(like, pd.DataFrame) and np.ndim(like[:1]) == 1
    return remarks.on(frame.iloc[:, 0].rename(name) if is_flat else frame)


def _with_header_and_axis(table: Rows, given: GivenSeries) -> Rows:
    """A result that is laid out like its argument, as a table with a header and a row per period."""
    panel = read_panel(given.cells, "data")
    source = panel.source
    rows = [list(row) for row in zip(*table, strict=True)] if source.across else table
    has_axis = panel.dates is not None or source.numbered
    titles = (
        rows[0][has_axis:]
        if source.has_header
        else [f"series {n + 1}" for n in range(len(rows[0]) - has_axis)]
    )
    body = rows[source.has_header :]
    if not has_axis:
        body = [[number, *row] for number, row in enumerate(body, 1)]
    return [["period" if panel.dates is None else "date", *titles], *body]
