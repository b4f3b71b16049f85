"""Holdings, limits and the other small tables as Python holds them, turned into cells."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import InputError
from analytics.series.names import is_cash
from fofrisk._series_in import text_of
from udfs.cells.dates import is_date
from udfs.cells.grid import Cell, Grid, fold, to_grid
from udfs.tables.holdings_layout import column_of, money_column, size_title


def table_in(value: Any, argument: str, funds: Collection[str] = ()) -> Grid:
    """A frame, a Series, a mapping or rows. ``funds`` tell an index of fund numbers from a count of rows."""
    grid = _cells(value, argument, funds)
    refuse_reserved_names(grid, argument, funds)
    return grid


def refuse_reserved_names(grid: Grid, argument: str, funds: Collection[str]) -> None:
    """A row named total is read as a sum, and among weights to try a row of cash is the remainder."""
    if argument not in ("holdings", "weights"):
        return
    reserved = {
        fold(name) for name in funds if fold(name) == "total" or (argument == "weights" and is_cash(name))
    }
    for cell in (cell for row in grid for cell in row if isinstance(cell, str) and fold(cell) in reserved):
        raise InputError(
            f"'{cell}' is a series of the returns, but a row of that name in {argument} is no fund. "
            f"Rename the series."
        )


def _cells(value: Any, argument: str, funds: Collection[str]) -> Grid:
    if isinstance(value, list | tuple) and value and all(isinstance(row, Mapping) for row in value):
        value = pd.DataFrame(list(value))
    if isinstance(value, Mapping):
        return _from_mapping(value, argument, funds)
    if isinstance(value, pd.Series):
        return _from_series(value, argument, funds)
    if isinstance(value, pd.DataFrame):
        return _from_frame(value, argument, funds)
    return to_grid(value, argument)


def _from_mapping(given: Mapping[Any, Any], argument: str, funds: Collection[str]) -> Grid:
    """A value or a tuple is a row, a mapping is a row with titles, and a list is a column."""
    values = list(given.values())
    if not values:
        return [[None]]
    if all(isinstance(each, Mapping) for each in values):
        if argument == "shocks":
            moves = (
                [text_of(f), move, text_of(name)] for name, own in given.items() for f, move in own.items()
            )
            return to_grid([["factor", "move", "scenario"], *moves], argument)
        frame = pd.DataFrame([dict(each) for each in values], index=list(map(text_of, given)))
        return _from_frame(frame, argument, funds)
    if all(isinstance(each, list | np.ndarray | pd.Series) for each in values):
        try:
            return _from_frame(pd.DataFrame(dict(given)), argument, funds)
        except ValueError as error:
            raise InputError(f"{argument} does not make a table: {error}. Give a DataFrame.") from None
    if any(isinstance(each, tuple) for each in values):
        rows = [[text_of(name), *(own if isinstance(own, tuple) else [own])] for name, own in given.items()]
        if len(set(map(len, rows))) > 1:
            raise InputError(f"The entries of {argument} differ in length. Write None where one is blank.")
        return to_grid(rows, argument)
    return _pairs(list(given), values, None, argument)


def _from_series(given: Any, argument: str, funds: Collection[str]) -> Grid:
    values = given.to_numpy(dtype=object, na_value=None).tolist()
    if given.index.nlevels > 1:
        title = given.name or size_title([cell for [cell] in to_grid(values, argument)])
        return _from_frame(given.to_frame(name=title), argument, funds)
    if argument in ("nav", "rates"):
        if given.name is None:
            wanted = '"nav" or "return"' if argument == "nav" else 'a pair, such as "EURUSD"'
            raise InputError(f"{argument} is a Series without a name. Name it {wanted}.")
        return _from_frame(given.to_frame(), argument, funds)
    if _counts_rows(given.index, funds):
        return to_grid(values, argument)
    if given.index.name == "statistic":
        return _from_frame(given.to_frame(name=given.name or "series 1"), argument, funds)
    return _pairs(list(given.index), values, given.name, argument)


def _pairs(names: list[Any], values: list[Any], title: object, argument: str) -> Grid:
    """A name and a value in each row. Holdings get a header, so that no name is read as a figure."""
    rows = to_grid([[text_of(name), value] for name, value in zip(names, values, strict=True)], argument)
    if argument not in ("holdings", "weights"):
        return rows
    size = size_title([row[-1] for row in rows])
    if isinstance(title, str) and money_column([title], False, argument) is not None:
        size = "value"
    elif isinstance(title, str) and column_of(title) == "weight":
        size = title
    if argument == "holdings" and isinstance(title, date):
        # One row of a frame by date keeps its date.
        return [["fund", size, "date"], *([*row, title] for row in rows)]
    return [["fund", size], *rows]


def _from_frame(frame: Any, argument: str, funds: Collection[str]) -> Grid:
    if frame.columns.nlevels > 1:
        raise InputError(f"{argument} has titles of several levels. Give each column one title.")
    columns = [frame.iloc[:, place].to_numpy(dtype=object, na_value=None) for place in range(frame.shape[1])]
    header: list[Cell] = [name if isinstance(name, date) else text_of(name) for name in frame.columns]
    has_names = any(column_of(title) == "fund" for title in header)
    untitled = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    if not _counts_rows(frame.index, () if has_names or untitled else funds):
        for level in reversed(range(frame.index.nlevels)):
            labels = frame.index.get_level_values(level)
            if labels.name is None or labels.name not in frame.columns:
                title, cells = _index_column(labels, argument, has_names)
                header, columns = [title, *header], [cells, *columns]
    rows = [list(row) for row in zip(*columns, strict=True)]
    return to_grid(rows if untitled and len(header) == frame.shape[1] else [header, *rows], argument)


def _index_column(labels: Any, argument: str, has_names: bool) -> tuple[Cell, list[Any]]:
    if isinstance(labels, pd.PeriodIndex):
        labels = labels.to_timestamp(how="end")
    title = None if labels.name is None else text_of(labels.name)
    if isinstance(labels, pd.DatetimeIndex):
        return title or "date", list(labels)
    cells = [None if pd.isna(each) else text_of(each) for each in labels]
    if title is None and argument in ("holdings", "weights"):
        is_dated = labels.dtype.kind not in "iu" and all(map(is_date, cells))
        title = "date" if is_dated else None if has_names else "fund"
    return title, cells


def _counts_rows(index: Any, funds: Collection[str]) -> bool:
    if index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        return False
    return not (len(index) and all(text_of(each) in funds for each in index))
