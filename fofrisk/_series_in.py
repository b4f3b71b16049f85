"""Series as Python holds them, turned into the cells that a formula takes."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import InputError
from udfs.cells.dates import is_date
from udfs.cells.grid import Cell, Grid, label, to_grid
from udfs.cells.layout import find_layout

_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
_DATE_TITLE = re.compile(r"date|datum|month|year|period|yyyymm|as of", re.IGNORECASE)


@dataclass(frozen=True)
class GivenSeries:
    """Cells, and what a result needs in order to be labelled as they were."""

    cells: Grid
    is_one: bool = False
    """Whether it was a Series, a flat list or an array of one dimension."""
    index: Any = None
    """The labels of the rows, if they are no dates."""
    names: Mapping[str, Hashable] = field(default_factory=dict)
    """The columns' own labels, by the text that a formula knows them by."""


def series_in(value: Any, argument: str) -> GivenSeries:
    """Anything that is not shaped like a Series or a frame goes to the formula as rows of cells."""
    texts = value if isinstance(value, list | tuple) else [value]
    if texts and all(isinstance(each, str | PathLike) for each in texts):
        raise InputError(f"{argument} takes the series themselves, not names. For a file, use read_returns.")
    data = _as_pandas(value, argument)
    if data is None:
        return GivenSeries(to_grid(value, argument))
    frame = data.to_frame(name="series 1" if data.name is None else data.name) if data.ndim == 1 else data
    if frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        raise InputError(
            f"{argument} has labels of several levels. Give a row per date and a column per series."
        )
    names = {text_of(name): name for name in frame.columns}
    body = to_grid(frame.to_numpy(dtype=object, na_value=None).tolist(), argument) if frame.size else []
    header: list[Cell] = [text_of(name) or None for name in frame.columns]
    cells, index = _with_axis(frame, header, body, argument)
    return GivenSeries(cells, data.ndim == 1, index, names)


def text_of(name: object) -> str:
    """A label as a formula knows it: the fund 1001 is "1001"."""
    if isinstance(name, pd.Period):
        name = name.end_time
    return label(name if isinstance(name, float | pd.Timestamp) else str(name))


def _as_pandas(value: Any, argument: str) -> Any:
    if isinstance(value, pd.Series | pd.DataFrame):
        return value
    if isinstance(value, Mapping):
        if all(map(np.isscalar, value.values())):
            return pd.Series(value, dtype=object)
        try:
            return pd.DataFrame(value)
        except ValueError as error:
            raise InputError(f"{argument} does not make a table: {error}. Give a DataFrame.") from None
    if isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind == "f" and len(value) > 1:
        return pd.DataFrame(value, columns=[f"series {n + 1}" for n in range(value.shape[1])])
    is_flat = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if is_flat and len(value) > 1 and all(cell is None or isinstance(cell, Real) for cell in value):
        return pd.Series(list(value), dtype=object)
    return None


def _with_axis(frame: Any, header: list[Cell], body: Grid, argument: str) -> tuple[Grid, Any]:
    """The cells with their dates, and no index; or without any, and the index."""
    if not body:
        return [header or [None]], None
    index = frame.index
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    labels = [
        cell for [cell] in to_grid([[_plain_label(each)] for each in index], f"The index of {argument}")
    ]
    corner = (
        "period" if index.name == "period" else "date" if isinstance(index, pd.DatetimeIndex) else "label"
    )
    labelled: Grid = [[corner, *header], *([own, *row] for own, row in zip(labels, body, strict=True))]
    if corner == "date" or _is_an_axis(frame, labelled, argument):
        labelled[0][0] = "period" if corner == "period" else "date"
        return labelled, None
    if pd.api.types.is_string_dtype(index) and all(map(is_date, header)) and len(header) > 1:
        return labelled, None
    plain = [header, *body]
    layout = find_layout(plain)
    # A first column of numbers is a series, though it could be years, unless its title says otherwise.
    is_series = type(body[0][0]) is float and not _DATE_TITLE.search(label(header[0]))
    if layout.axis is not None and not layout.across and not is_series:
        return plain, None
    if 2 * sum(isinstance(cell, str) and bool(_YEAR.search(cell)) for cell in labels) > len(labels):
        raise InputError(
            f"The index of {argument} looks like dates, and '{labels[0]}' cannot be read as one. Convert it "
            f"with pandas.to_datetime."
        )
    if layout.across or layout.header is None or layout.axis is not None:
        # Names that read as numbers or as dates are only taken for a header beside a column of periods.
        plain = _numbered(plain)
    return plain, frame.index


def _numbered(cells: Grid) -> Grid:
    header, *rows = cells
    return [["period", *header], *([float(number), *row] for number, row in enumerate(rows, 1))]


def with_periods(given: GivenSeries) -> GivenSeries:
    """Undated series with a column of period numbers, by which the rows of a result can be told."""
    if given.index is None or find_layout(given.cells).numbered:
        return given
    return replace(given, cells=_numbered(given.cells))


def _plain_label(own: object) -> object:
    return str(own) if isinstance(own, tuple | pd.Interval | pd.Timedelta) else own


def _is_an_axis(frame: Any, labelled: Grid, argument: str) -> bool:
    """Whether the index holds dates or period numbers. Whole numbers may only count the rows."""
    if frame.index.dtype.kind in "iu" and labelled[0][0] != "period":
        return len(to_grid(pd.Series(0.0, frame.index), argument)[0]) > 1
    layout = find_layout([[row[0], "x" if not number else 0.0] for number, row in enumerate(labelled)])
    return layout.axis is not None and not layout.across


def on_one_index(given: Mapping[str, GivenSeries]) -> dict[str, GivenSeries]:
    """Undated series matched by their labels, as pandas would, so that a shorter result can be fed back.

    Rows that are only counted from 0 have no labels to go by, and are matched by their place.
    """
    undated = {name: each for name, each in given.items() if each.index is not None}
    lead = max(undated, key=lambda name: len(undated[name].index), default="")
    return {
        name: _on_index_of(undated[lead], each, f"{lead} and {name}") if name in undated else each
        for name, each in given.items()
    }


def _on_index_of(lead: GivenSeries, other: GivenSeries, both: str) -> GivenSeries:
    if lead.index.equals(other.index):
        return other
    counted = [each.index.equals(pd.RangeIndex(len(each.index))) for each in (lead, other)]
    same_length = len(lead.index) == len(other.index)
    within = lead.index.is_unique and other.index.is_unique and other.index.isin(lead.index).all()
    if within and (same_length or not counted[1]):
        header, *rows = other.cells
        blank: list[Cell] = [None] * len(header)
        rows = [list(rows[place] if place >= 0 else blank) for place in other.index.get_indexer(lead.index)]
        if find_layout(other.cells).numbered:
            rows = [[float(number), *row[1:]] for number, row in enumerate(rows, 1)]
        return replace(other, cells=[header, *rows], index=lead.index)
    if same_length and any(counted):
        return other
    raise InputError(
        f"{both} have no dates, and their {len(lead.index):,} and {len(other.index):,} rows cannot be "
        f"matched by their labels. Give both their dates, or the same index."
    )
