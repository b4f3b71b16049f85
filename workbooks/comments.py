"""Carry the comments on a saved workbook's cells into a new one, in which those cells may have moved."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import Any

from udfs.cells.dates import to_serial
from udfs.cells.grid import Grid, fold
from workbooks.sheets.area import Area
from workbooks.sheets.book import Book
from workbooks.templates.frame.saved_format import SERIES


def carry_comments(
    old: Any, inputs: Mapping[str, Area], rows: Callable[[Area], Grid], book: Book
) -> list[str]:
    """Copy each comment of an openpyxl workbook. One on an input follows its row and column; any other keeps
    its address. Gives a sentence for those that had to be put elsewhere."""
    strays = []
    for title, cell, text in _comments(old):
        name = next((n for n, area in inputs.items() if area.sheet == title and area.holds(*cell)), "")
        sheet, place = title, cell
        if name in book.names:
            area, new = inputs[name], book.names[name]
            offset = _moved(
                rows(area),
                book.calculation.rows(new),
                cell[0] - area.top,
                cell[1] - area.left,
                name in SERIES,
            )
            sheet, place = new.sheet, (new.top + offset[0], new.left + offset[1])
        if sheet not in book.sheets:
            sheet, place, text = "Settings", (0, 0), f"From '{title}': {text}"
            strays.append(title)
        comments = book.sheets[sheet].comments
        comments[place] = "\n".join(filter(None, (comments.get(place), text)))
    return [
        f"The place of the comments on '{title}': they are on the first cell of Settings."
        for title in dict.fromkeys(strays)
    ]


def _comments(workbook: Any) -> Iterator[tuple[str, tuple[int, int], str]]:
    for sheet in workbook.worksheets:
        for row in sheet.iter_rows():
            yield from ((sheet.title, (c.row - 1, c.column - 1), c.comment.text) for c in row if c.comment)


def _key(cell: object) -> object:
    return to_serial(cell) if isinstance(cell, date) else fold(cell) if isinstance(cell, str) else cell


def _moved(old: Grid, new: Any, row: int, column: int, dated: bool) -> tuple[int, int]:
    """Where a cell is now: under the same title, in the row of the same date or else of most like cells."""
    titles, wanted = [_key(cell) for cell in new[0]], [_key(cell) for cell in old[row]]
    title, width = _key(old[0][column]), 1 if dated else None
    likeness = [len({*wanted[:width]} & {*map(_key, cells[:width])} - {None, ""}) for cells in new]
    nearest = max(range(len(new)), key=lambda place: (likeness[place], -abs(place - row)))
    return nearest, titles.index(title) if title and title in titles else min(column, len(titles) - 1)
