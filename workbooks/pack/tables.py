"""A table's cells as the workbook shows them, without its spare room, in columns that fit the paper."""

from dataclasses import dataclass
from typing import Any

from workbooks.pack.measures import width_of
from workbooks.sheets.area import Area
from workbooks.sheets.contents import Contents
from workbooks.sheets.display import displayed, marks_on
from workbooks.sheets.outline import Table
from workbooks.sheets.styles import GREY, HEAT, MARKS

_PADDING = 9
# Text wraps rather than grow wider than this; and a note that gets less goes under its row.
_WIDEST_LABEL, _NARROWEST_NOTE = 185, 140
# How far a column of figures spreads, and the most rows that are never parted.
_SPREAD, _KEPT_TOGETHER = 26, 13
_ALIGNMENTS = {"figure": "right", "word": "center"}


@dataclass(frozen=True)
class _Column:
    title: str
    cells: list[dict[str, Any]]
    role: str

    @property
    def is_note(self) -> bool:
        return self.role in ("note", "message")

    @property
    def width(self) -> float:
        widest = max((width_of(cell["text"]) for cell in self.cells), default=0)
        widest = widest if self.role == "figure" else min(widest, _WIDEST_LABEL)
        words = self.title.split()
        # A long title takes two or three lines.
        return max(widest, *map(width_of, words), min(width_of(self.title) / 2.4, 60), 0) + _PADDING


class PrintedTable:
    """False if there is nothing in it."""

    def __init__(self, book: Contents, table: Table) -> None:
        first = int(table.has_header)
        rows = [
            row
            for row in range(first, table.columns[0].height)
            if any(book.value(cells.cell(row, 0)) not in ("", None) for cells in table.columns[table.facts :])
            and "empty" not in marks_on(book, table.columns[0].cell(row, 0))
        ]
        self._left_out = max(len(rows) - table.most, 0) if table.most else 0
        rows, styles = rows[: table.most], book.sheets[table.columns[0].sheet].styles
        columns = [
            _Column(
                displayed(book, cells.cell(0, 0)) * first,
                [_cell(book, cells.cell(row, 0)) for row in rows],
                next((styles[at].role for at in cells.part(first, 0).positions() if at in styles), "figure"),
            )
            for cells in table.columns
        ]
        self._columns = [each for each in columns if any(cell["text"] for cell in each.cells)]
        self._has_header = table.has_header

    def __bool__(self) -> bool:
        return bool(self._columns)

    @property
    def width(self) -> float:
        """What it needs."""
        return sum(column.width for column in self._columns)

    def parts(self, room: float) -> list[dict[str, Any]]:
        """One table, or several under the same labels if its columns do not fit."""
        label, *others = self._columns
        notes = [others.pop()] if others and others[-1].is_note else []
        label_width = min(label.width, max(room - sum(each.width for each in others), room / 4))
        groups: list[list[_Column]] = [[]]
        for column in others:
            if groups[-1] and label_width + sum(each.width for each in (*groups[-1], column)) > room + 0.01:
                groups.append([])
            groups[-1].append(column)
        return [
            self._part([label, *group], notes * (group is groups[-1]), label_width, room) for group in groups
        ]

    def _part(
        self, columns: list[_Column], notes: list[_Column], label_width: float, room: float
    ) -> dict[str, Any]:
        widths = [label_width, *(each.width for each in columns[1:])]
        spare = room - sum(widths)
        if notes and spare >= min(_NARROWEST_NOTE, notes[0].width):
            spread = min(max(spare - max(notes[0].width, _WIDEST_LABEL * 1.4), 0) / len(widths), _SPREAD)
            widths = [width + spread for width in widths]
            columns, widths, notes = [*columns, *notes], [*widths, room - sum(widths)], []
        else:
            spread = min(spare / len(widths), _SPREAD)
            widths = [width + spread for width in widths]
            widths[0] += min(room - sum(widths), _WIDEST_LABEL / 2)
        count = len(columns[0].cells)
        return {
            "kind": "table",
            "widths": widths,
            "alignments": [
                _ALIGNMENTS.get(each.role, "left") if place else "left" for place, each in enumerate(columns)
            ],
            "header": [each.title for each in columns] if self._has_header else None,
            "rows": [
                {
                    "cells": [each.cells[row] for each in columns],
                    "note": notes[0].cells[row]["text"] if notes else "",
                }
                for row in range(count)
            ],
            "more": f"And {self._left_out} more, in the workbook." if self._left_out else "",
            "whole": count <= _KEPT_TOGETHER
            and all(len(cell["text"]) < 1500 for each in columns for cell in each.cells),
        }


def _cell(book: Contents, cell: Area) -> dict[str, Any]:
    sheet, marks = book.sheets[cell.sheet], marks_on(book, cell)
    look: dict[str, object] = {}
    for mark in reversed(marks):
        look |= MARKS[mark]
    style, value = sheet.styles.get((cell.top, cell.left)), book.value(cell)
    if "empty" in marks:
        return {"text": "", "colour": None, "fill": None, "bold": False, "rule": False}
    fill = look.get("bg_color")
    if isinstance(value, float) and any(area.holds(cell.top, cell.left) for area in sheet.heat_maps):
        fill = f"{HEAT[value > 0]}{round(255 * min(abs(value), 1)):02X}"
    colour = look.get("font_color", GREY if style and style.role == "note" else None)
    return {
        "text": displayed(book, cell, marks).strip(),
        "colour": "#FFFFFF" if colour == "white" else colour,
        "fill": fill,
        "bold": "bold" in look,
        "rule": "top" in look,
    }
