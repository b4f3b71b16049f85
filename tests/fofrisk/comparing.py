"""Hold a Python result to a formula's cells, with no help from the code that made one from the other."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import fofrisk
from udfs.failures import ErrorCell


def frame_of(cells):
    """Dated cells as a DataFrame."""
    header, *rows = cells
    days = pd.DatetimeIndex([row[0] for row in rows], name="date")
    return pd.DataFrame([row[1:] for row in rows], days, header[1:], dtype=float)


def table_of(cells):
    """Cells under a header as a DataFrame with no index of its own."""
    return pd.DataFrame(cells[1:], columns=cells[0])


def is_dated(value):
    return isinstance(value, list) and value[0][0] == "date" and isinstance(value[1][0], date)


def assert_cell(found, cell, within=1e-9):
    if cell in ("", None) or isinstance(cell, ErrorCell):
        assert pd.isna(found)
    elif isinstance(cell, float):
        assert found == pytest.approx(cell, rel=within, abs=within * 1e-3)
    else:
        assert found == cell


def assert_as_the_formula(result, cells, within=1e-9):
    """Every cell is in the result under its labels, or else among its notes or its details."""
    said = " ".join(fofrisk.notes(result).values())
    if not isinstance(cells, list):
        assert_cell(result, cells, within)
        return
    assert all(cell.reason in said for row in cells for cell in row if isinstance(cell, ErrorCell))
    if not isinstance(cells[0][0], str) or isinstance(cells[0][0], ErrorCell):
        values, *notes = cells
        for found, cell in zip(np.atleast_1d(result), values, strict=True):
            assert_cell(found, cell, within)
        assert all(note in said for row in notes for note in row)
        return
    frame = result.to_frame() if isinstance(result, pd.Series) else result
    header, *rows = _without_words(result, _without_note_column(cells, frame, said), frame, said)
    assert list(frame.columns) == header[1:] and frame.index.name == header[0]
    found = zip(frame.index, frame.to_numpy(dtype=object).tolist(), strict=True)
    for (label, values), row in zip(found, rows, strict=True):
        for value, cell in zip([label, *values], row, strict=True):
            assert_cell(value, cell, within)
    for place, dtype in enumerate(frame.dtypes, 1):
        if any(type(row[place]) in (int, float) for row in rows):
            assert dtype.kind in "fi", header[place]
    if header[0] == "date":
        assert isinstance(frame.index, pd.DatetimeIndex)


def _without_note_column(cells, frame, said):
    if len(cells[0]) - 1 == frame.shape[1]:
        return cells
    titled = (place for place, title in enumerate(cells[0]) if title == "note")
    place = next(p for p in titled if all(type(row[p]) is str for row in cells))
    assert all(row[place] in said for row in cells[1:])
    return [row[:place] + row[place + 1 :] for row in cells]


def _without_words(result, cells, frame, said):
    if len(cells) - 1 == len(frame):
        return cells
    kept, details = cells[:1], fofrisk.details(result)
    for row in cells[1:]:
        if row[0] in details:
            found = details[row[0]]
            for value, cell in zip(
                found.values() if isinstance(found, dict) else [found], row[1:], strict=True
            ):
                assert_cell(value, cell)
        elif str(row[0]).endswith("note") and all(type(cell) is str for cell in row):
            assert all(cell in said for cell in row[1:])
        elif any(cell != "" for cell in row):
            kept.append(row)
    return kept


def assert_same(first, second):
    """Two Python results, with their notes and details."""
    check = pd.testing.assert_series_equal if isinstance(first, pd.Series) else pd.testing.assert_frame_equal
    check(first, second, rtol=1e-9, atol=1e-12)
    assert first.attrs == second.attrs
