"""A formula's table as a DataFrame, with its notes set apart from its numbers."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from fofrisk._remarks import Remarks
from udfs.failures import ErrorCell

Rows: TypeAlias = list[list[Any]]

# These statistics are words or dates even when they are blank, so that a result always has the same rows.
_WORDS = {"as of", "since", "actual from", "pro forma from", "positions", "traffic light", "verdict"}
# These columns keep their types when they are blank.
_DATES = {"date", "first", "last", "start", "trough", "end"}
_TEXTS = {"strategy", "status", "reason", "reasons", "problem", "source", "closest holding", "traffic light"}


@dataclass(frozen=True)
class Labels:
    """The user's own labels, for those that a formula gives back as text or as period numbers."""

    names: Mapping[str, Hashable]
    index: Any = None

    def own(self, cell: Any) -> Any:
        """A title or a row's label."""
        return self.names.get(cell, cell) if isinstance(cell, str) else cell

    def period(self, cell: Any) -> Any:
        """A cell that says when. Undated rows are counted from 1 by a formula, and have their own labels."""
        if self.index is None or type(cell) is not int or not 0 < cell <= len(self.index):
            return cell
        return self.index[cell - 1 : cell].tolist()[0]


def is_figure(cell: object) -> bool:
    """Whether a cell holds a number, or the error value that stands in the place of one."""
    return isinstance(cell, ErrorCell | int | float)


def numbers(cells: Sequence[Any]) -> Any:
    """Floats, with NaN for a cell that holds none."""
    return np.array(
        [np.nan if isinstance(cell, str | datetime) else cell for cell in cells], dtype=np.float64
    )


def statistics_frame(table: Rows, labels: Labels) -> Any:
    """A row per statistic and a column per series, all of them floats. The labels of the rows are ours."""
    (corner, *titles), *rows = table
    columns, remarks = list(map(labels.own, titles)), Remarks()
    kept = []
    for name, *cells in rows:
        if name == "note" or name.endswith(" note"):
            for column, cell in zip(columns, cells, strict=True):
                remarks.add(column, cell)
        elif name in _WORDS or any(cell != "" and not is_figure(cell) for cell in cells):
            remarks.details[name] = {
                column: _detail(labels.period(cell)) for column, cell in zip(columns, cells, strict=True)
            }
        else:
            kept.append((name, cells))
    for _, *cells in rows:
        for column, cell in zip(columns, cells, strict=True):
            _explain(remarks, column, cell)
    index = pd.Index([name for name, _ in kept], name=corner)
    return remarks.on(pd.DataFrame([numbers(cells) for _, cells in kept], index, columns))


def records_frame(table: Rows, labels: Labels, has_notes: bool) -> Any:
    """A row per date, fund or other subject. ``has_notes`` says that it has a column of notes."""
    (corner, *titles), *rows = table
    remarks = Remarks()
    by_date = corner in ("date", "period") and not has_notes
    if not by_date and _ends_in_a_note(rows, labels):
        remarks.add("all", " ".join(filter(None, rows.pop()[1:])))
    index = _index(corner, [row[0] for row in rows], labels)
    columns = [[row[place] for row in rows] for place in range(1, len(titles) + 1)]
    for title, cells in zip(titles, columns, strict=True):
        if title in (*_DATES, "period") and title not in labels.names:
            cells[:] = map(labels.period, cells)
    if not by_date and (place := _note_column(titles, columns, labels, has_notes)) is not None:
        del titles[place]
        for subject, cell in zip(_subjects(index, titles, columns), columns.pop(place), strict=True):
            remarks.add(subject, cell)
    for title, cells in zip(titles, columns, strict=True):
        by_column = by_date or title in labels.names
        for row in (row for row, cell in enumerate(cells) if isinstance(cell, ErrorCell)):
            _explain(remarks, labels.own(title) if by_column else index[row], cells[row])
    typed = (_column(title, cells, labels) for title, cells in zip(titles, columns, strict=True))
    frame = pd.DataFrame(dict(enumerate(typed)), index=pd.RangeIndex(len(rows)))
    frame.index, frame.columns = index, pd.Index(list(map(labels.own, titles)))
    return remarks.on(frame)


def _explain(remarks: Remarks, subject: Hashable, cell: object) -> None:
    if isinstance(cell, ErrorCell):
        remarks.add(subject, cell.reason)


def _detail(cell: Any) -> Any:
    if isinstance(cell, datetime):
        return pd.Timestamp(cell)
    return None if cell == "" or isinstance(cell, ErrorCell) else cell


def _ends_in_a_note(rows: Rows, labels: Labels) -> bool:
    """A fund may be called note too. Its row has figures, or stands among rows of text."""
    if len(rows) < 2 or rows[-1][0] != "note" or any(map(is_figure, rows[-1][1:])):
        return False
    if not any(rows[-1][1:]):
        return "note" not in labels.names or any(row[0] == "note" for row in rows[:-1])
    return bool(rows[-1][1]) and any(is_figure(row[1]) for row in rows)


def _note_column(titles: list[Any], columns: Rows, labels: Labels, has_notes: bool) -> int | None:
    """A fund's column may be titled note too, and holds no text."""
    found = [p for p, title in enumerate(titles) if title == "note" and not any(map(is_figure, columns[p]))]
    if written := [place for place in found if any(columns[place])]:
        return written[0]
    return found[0] if found and (has_notes or "note" not in labels.names) else None


def _subjects(index: Any, titles: list[Any], columns: Rows) -> list[Hashable]:
    """What each row is about. Where a series has a row for each of several dates, it takes both."""
    if index.name == "series" and titles[:1] in (["date"], ["period"]):
        return list(zip(index, map(_detail, columns[0]), strict=True))
    return list(index)


def _index(corner: Any, cells: list[Any], labels: Labels) -> Any:
    if corner == "period" and labels.index is not None and max(cells, default=0) <= len(labels.index):
        return labels.index[[int(number) - 1 for number in cells]]
    if all(isinstance(cell, datetime) for cell in cells) and (cells or corner == "date"):
        return pd.DatetimeIndex(cells, name=corner)
    return pd.Index([None if cell == "" else labels.own(cell) for cell in cells], name=corner)


def _column(title: Any, cells: list[Any], labels: Labels) -> Any:
    filled = [cell for cell in cells if cell != "" and not isinstance(cell, ErrorCell)]
    kinds = set(map(type, filled))
    ours = not filled and title not in labels.names
    if kinds == {datetime} or (ours and title in _DATES):
        return pd.DatetimeIndex(list(map(_detail, cells)))
    if kinds == {bool}:
        return (
            np.array(cells) if len(filled) == len(cells) else pd.array(list(map(_detail, cells)), "boolean")
        )
    if kinds == {int} and len(filled) == len(cells):
        return np.array(cells, dtype=np.int64)
    if kinds <= {int, float} and not (ours and title in _TEXTS):
        return numbers(cells)
    return pd.Series([labels.own(_detail(cell)) for cell in cells], dtype=object)
