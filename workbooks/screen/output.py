"""Write a ranking as CSV, or as a workbook of plain values."""

import io
import re
import zipfile
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range

from analytics.errors import InputError
from udfs import __version__
from udfs.cells.dates import to_serial
from workbooks.atomic import atomic_output
from workbooks.csv_output import write_csv
from workbooks.screen.columns import TEXT, Column, columns_of
from workbooks.screen.ranking import Ranking
from workbooks.sheets.sheet_data import plain_rows
from workbooks.sheets.styles import MARKS, NAVY

_HEADER = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True, "valign": "top"}
_WARNING_COLOUR = MARKS["caution"]["font_color"]
_TABLE = "xl/worksheets/sheet1.xml"
_NOTE_WIDTH, _LINE_HEIGHT = 120, 16


def check_suffix(path: Path) -> None:
    """Refuse a name that does not say which of the two formats is wanted."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{path.name} is neither .xlsx nor .csv. Give the output one of those endings.")


def write_ranking(ranking: Ranking, path: Path, force: bool = False) -> None:
    """The table, with its header in the first row. A workbook also gets a sheet that explains it."""
    check_suffix(path)
    columns = columns_of(ranking)
    if path.suffix.lower() == ".csv":
        titles = [column.title for column in columns]
        write_csv(path, [titles, *([row.get(title) for title in titles] for row in ranking.rows)], force)
        return
    frame = io.BytesIO()
    book = xlsxwriter.Workbook(frame, {"in_memory": True})
    _lay_out_table(book, ranking, columns)
    _write_notes(book, ranking, columns)
    book.close()
    with (
        zipfile.ZipFile(frame) as parts,
        atomic_output(path, force) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package,
    ):
        for name in parts.namelist():
            data = parts.read(name)
            package.writestr(name, _with_rows(data.decode(), ranking, columns) if name == _TABLE else data)


def _with_rows(sheet: str, ranking: Ranking, columns: list[Column]) -> str:
    """The second row holds only each column's style, and gives way to the funds."""
    before, styled, after = re.split(r'(<row r="2".*?</row>)', sheet)
    rows = ([_stored(row.get(column.title)) for column in columns] for row in ranking.rows)
    extent = f'<dimension ref="{xl_range(0, 0, len(ranking.rows), len(columns) - 1)}"/>'
    cells = plain_rows(rows, re.findall(r' s="(\d+)"', styled), 2)
    return re.sub("<dimension [^>]*>", extent, before) + cells + after


def _stored(cell: object) -> float | str:
    if isinstance(cell, float | int):
        return float(cell)
    return to_serial(cell) if isinstance(cell, datetime) else str(cell or "")


def _as_of(ranking: Ranking) -> str:
    return f"Fund screen to {ranking.returns.panel.when(-1)}"


def _lay_out_table(book: Any, ranking: Ranking, columns: list[Column]) -> None:
    sheet = book.add_worksheet("Ranking")
    for place, column in enumerate(columns):
        side = {"align": "left", "indent": 1} if column.number_format == TEXT else {"align": "right"}
        colour = {"font_color": _WARNING_COLOUR} if column.title == "flags" else {}
        style = book.add_format({"num_format": column.number_format, **side, **colour})
        sheet.set_column(place, place, _width(column, ranking))
        title = f"{column.title}\n({column.unit})" if column.unit else column.title
        sheet.write_string(0, place, title, book.add_format({**_HEADER, **side}))
        sheet.write_blank(1, place, None, style)
    # The titles stand at the top of a tall row, clear of the filter buttons at its foot.
    sheet.set_row(0, 76)
    sheet.freeze_panes(1, 2)
    sheet.autofilter(0, 0, len(ranking.rows), len(columns) - 1)
    sheet.repeat_rows(0)
    sheet.print_area(0, 0, len(ranking.rows), [each.title for each in columns].index("flags"))
    _set_page(sheet, _as_of(ranking))


def _width(column: Column, ranking: Ranking) -> int:
    """Text takes the room that it needs, up to its column's width."""
    if column.number_format != TEXT:
        return column.width + 1
    texts = (column.title, *(str(row.get(column.title, "")) for row in ranking.rows))
    return min(max(map(len, texts)), column.width) + 3


def _write_notes(book: Any, ranking: Ranking, columns: list[Column]) -> None:
    sheet = book.add_worksheet("Notes")
    sheet.hide_gridlines(2)
    bold = book.add_format({"bold": True, "valign": "top"})
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    header = book.add_format(_HEADER)
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, _NOTE_WIDTH)
    sheet.write_string(0, 0, _as_of(ranking), book.add_format({"bold": True, "font_size": 14}))
    facts = [
        ("result", ranking.summary),
        ("returns", ranking.returns.account),
        *([("factors", ranking.factors.account)] if ranking.factors else []),
        ("made by", f"fofrisk {__version__}. The cells are values and do not recalculate."),
    ]
    lines = [*facts, ("", ""), ("column", "meaning"), *((each.title, each.meaning) for each in columns)]
    for number, (title, text) in enumerate(lines, 2):
        sheet.set_row(number, _LINE_HEIGHT * (len(text) // _NOTE_WIDTH + 1))
        sheet.write_string(number, 0, title, header if title == "column" else bold)
        sheet.write_string(number, 1, text, header if title == "column" else wrapped)
    _set_page(sheet, _as_of(ranking))


def _set_page(sheet: Any, footer: str) -> None:
    sheet.set_landscape()
    sheet.set_margins(0.4, 0.4, 0.5, 0.7)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer(f"&L{footer}&RPage &P of &N")
