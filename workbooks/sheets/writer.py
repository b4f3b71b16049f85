"""Write a book as an xlsx file, each formula with its value.

XlsxWriter makes the package with its styles, charts and rules, and ``sheet_data`` the cells that go in it.
"""

import io
import re
import zipfile
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import Any, BinaryIO

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range

from workbooks.sheets.charts import draw
from workbooks.sheets.contents import Contents
from workbooks.sheets.geometry import (
    LANDSCAPE_POINTS,
    PRINT_SCALE,
    REPEATED_ROWS,
    ROW_POINTS,
    column_pixels,
    page_breaks,
    row_heights,
)
from workbooks.sheets.sheet import Purpose, Sheet
from workbooks.sheets.sheet_data import sheet_data
from workbooks.sheets.styles import AMBER, GREEN, GREY, HEAT, MARKS, NAVY, Style

_TAB_COLOURS: dict[Purpose, str] = {
    "contents": NAVY,
    "output": NAVY,
    "checks": GREEN,
    "input": AMBER,
    "data": AMBER,
    "working": GREY,
}
_HEAT_MAP = {
    "type": "3_color_scale",
    **{"min_type": "num", "min_value": -1, "min_color": HEAT[0]},
    **{"mid_type": "num", "mid_value": 0, "mid_color": "#FFFFFF"},
    **{"max_type": "num", "max_value": 1, "max_color": HEAT[1]},
}
_A4 = 9
_CHART_MARGIN = 4
# Excel recalculates a file on opening if an older engine than its own calculated it.
_NEWEST_ENGINE = 999_999
# A column of the first sheet in which each style is used once, to learn its number in the file.
_PROBE, _PROBE_LETTERS = 701, "ZZ"
_CELLS = re.compile(r"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)


def write_workbook(book: Contents, file: BinaryIO, values_only: bool, for_print: bool) -> None:
    """With ``values_only`` no formula is written, so the file opens without the add-in."""
    sheets = book.in_order()
    heights = {sheet.name: _heights(book, sheet) for sheet in sheets}
    styles = sorted({Style()}.union(*(sheet.styles.values() for sheet in sheets)))
    with zipfile.ZipFile(_frame(book, styles, heights, for_print)) as frame:
        parts = {name: frame.read(name) for name in frame.namelist()}
    numbers = re.findall(rf'<c r="{_PROBE_LETTERS}\d+" s="(\d+)"', parts["xl/worksheets/sheet1.xml"].decode())
    looks = dict(zip(styles, numbers, strict=True))
    for number, sheet in enumerate(sheets, 1):
        name = f"xl/worksheets/sheet{number}.xml"
        before, after = _CELLS.split(parts[name].decode())
        extent = f'<dimension ref="{xl_range(0, 0, max(heights[sheet.name]), _last_column(sheet))}"/>'
        cells = sheet_data(sheet, book.calculation, looks, heights[sheet.name], values_only)
        parts[name] = (re.sub("<dimension [^>]*>", extent, before) + cells + after).encode()
    for number, chart in enumerate((chart for sheet in sheets for _, chart in sheet.charts), 1):
        if chart.across_axis.by_month:
            # Left to guess, a host takes the repeated dates of spare rows for days, and draws hairlines.
            name = f"xl/charts/chart{number}.xml"
            parts[name] = parts[name].replace(
                b"<c:majorUnit ", b'<c:baseTimeUnit val="months"/><c:majorUnit '
            )
    if not book.calculates_on_opening:
        settings = f'<calcPr calcId="{_NEWEST_ENGINE}"/>'.encode()
        parts["xl/workbook.xml"] = re.sub(b"<calcPr [^>]*>", settings, parts["xl/workbook.xml"])
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
        for name, data in parts.items():
            package.writestr(name, data)


def _heights(book: Contents, sheet: Sheet) -> dict[int, float]:
    heights = row_heights(sheet, partial(book.calculation.cell, sheet))
    last = max(
        [*heights, *(r for r, _ in sheet.constants), *(a.corners[2] for a, _ in sheet.charts)], default=0
    )
    return {row: heights.get(row, ROW_POINTS) for row in range(last + 1)}


def _last_column(sheet: Sheet) -> int:
    return max(map(itemgetter(1), chain(sheet.styles, sheet.constants)), default=0)


def _frame(
    book: Contents, styles: list[Style], heights: dict[str, dict[int, float]], for_print: bool
) -> BinaryIO:
    """The workbook without its cells."""
    frame = io.BytesIO()
    workbook = xlsxwriter.Workbook(frame, {"in_memory": True})
    marks = {mark: workbook.add_format(look) for mark, look in MARKS.items()}
    sheets = book.in_order()
    for sheet in sheets:
        worksheet = workbook.add_worksheet(sheet.name)
        _lay_out(worksheet, sheet, heights[sheet.name])
        _set_up_printing(worksheet, book, sheet, heights[sheet.name])
        _add_rules(worksheet, sheet, marks)
        for area, chart in sheet.charts:
            width = sum(column_pixels(sheet.width(area.left + c)) for c in range(area.width))
            height = int(sum(heights[sheet.name][area.top + r] for r in range(area.height)) * 4 / 3)
            drawn = draw(
                workbook, chart, width - _CHART_MARGIN, height - _CHART_MARGIN, book.calculation.rows
            )
            worksheet.insert_chart(area.top, area.left, drawn, {"description": chart.title})
        if for_print and sheet.purpose in ("input", "data", "working"):
            worksheet.hide()
    opening = next((place for place, sheet in enumerate(sheets) if sheet.purpose == "output"), 0)
    workbook.worksheets()[opening].activate()
    for row, style in enumerate(styles):
        workbook.worksheets()[0].write_blank(row, _PROBE, None, workbook.add_format(style.properties()))
    for name, area in book.names.items():
        workbook.define_name(name, f"={area}")
    for name, text in book.properties.items():
        workbook.set_custom_property(name, text)
    workbook.close()
    return frame


def _lay_out(worksheet: Any, sheet: Sheet, heights: dict[int, float]) -> None:
    for column in range(max(_last_column(sheet) + 1, sheet.printed_columns)):
        worksheet.set_column(column, column, sheet.width(column))
    for row, height in heights.items() if sheet.charts else ():
        worksheet.set_row(row, height)
    for area in sheet.merged:
        worksheet.merge_range(*area.corners, "")
    for cell, target in sheet.links.items():
        worksheet.write_url(
            *cell, f"internal:{quote_sheetname(target)}!A1", string=str(sheet.constants[cell])
        )
    if any(sheet.frozen):
        worksheet.freeze_panes(*sheet.frozen)
    worksheet.hide_gridlines(2)
    worksheet.set_tab_color(_TAB_COLOURS[sheet.purpose])


def _set_up_printing(worksheet: Any, book: Contents, sheet: Sheet, heights: dict[int, float]) -> None:
    worksheet.set_paper(_A4)
    worksheet.set_landscape()
    worksheet.set_margins(0.4, 0.4, 0.4, 0.6)
    worksheet.set_footer("&L&10&A&R&10Page &P of &N", {"margin": 0.3})
    worksheet.set_print_scale(PRINT_SCALE)
    if sheet.purpose in ("contents", "output", "checks"):
        worksheet.repeat_rows(0, REPEATED_ROWS - 1)
        shown = [row for (row, _), value in book.calculation.values(sheet).items() if value not in ("", None)]
        last = max([*shown, *(area.corners[2] for area, _ in sheet.charts)], default=0)
        worksheet.set_h_pagebreaks(page_breaks(sheet, heights, LANDSCAPE_POINTS, last))
    elif sheet.frozen[0]:
        worksheet.repeat_rows(0, sheet.frozen[0] - 1)
    if sheet.printed_columns:
        worksheet.print_area(0, 0, max(heights), sheet.printed_columns - 1)
    if sheet.frozen[1]:
        worksheet.repeat_columns(0, sheet.frozen[1] - 1)


def _add_rules(worksheet: Any, sheet: Sheet, marks: dict[Any, Any]) -> None:
    for area, condition, mark in sheet.marks:
        rule = {"type": "formula", "criteria": f"={condition}", "format": marks[mark]}
        worksheet.conditional_format(*area.corners, rule)
    for area in sheet.heat_maps:
        worksheet.conditional_format(*area.corners, dict(_HEAT_MAP))
    for cell, text in sheet.comments.items():
        worksheet.write_comment(*cell, text[:32_767])
    for area, validation in sheet.validations:
        worksheet.data_validation(*area.corners, dict(validation))
