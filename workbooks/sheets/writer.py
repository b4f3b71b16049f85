"""Write a book as an xlsx file, each formula with its value."""

from functools import cache, partial
from typing import TYPE_CHECKING, Any, BinaryIO, get_args

import xlsxwriter

from workbooks.sheets.charts import draw
from workbooks.sheets.geometry import LANDSCAPE_POINTS, ROW_POINTS, column_pixels, page_breaks, row_heights
from workbooks.sheets.native import Scalar
from workbooks.sheets.sheet import Purpose, Sheet
from workbooks.sheets.styles import AMBER, GREEN, GREY, MARKS, NAVY, Style

if TYPE_CHECKING:
    from workbooks.sheets.book import Book

_TAB_COLOURS: dict[Purpose, str] = {
    "output": NAVY,
    "checks": GREEN,
    "input": AMBER,
    "data": AMBER,
    "working": GREY,
}
_HEAT_MAP = {
    "type": "3_color_scale",
    **{"min_type": "num", "min_value": -1, "min_color": "#6FA3DC"},
    **{"mid_type": "num", "mid_value": 0, "mid_color": "#FFFFFF"},
    **{"max_type": "num", "max_value": 1, "max_color": "#F0A070"},
}
_A4 = 9
_CHART_MARGIN = 4


def write_workbook(book: "Book", file: BinaryIO, values_only: bool, for_print: bool) -> None:
    """With ``values_only`` no formula is written, so the file opens without the add-in."""
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    formats = cache(lambda style: workbook.add_format(style.properties()))
    for sheet in sorted(book.sheets.values(), key=_place):
        worksheet = workbook.add_worksheet(sheet.name)
        value = partial(book.calculation.cell, sheet)
        _write_cells(worksheet, sheet, value, formats, values_only)
        heights = row_heights(sheet, value)
        _lay_out(worksheet, sheet, heights)
        _add_rules(workbook, worksheet, sheet)
        for area, chart in sheet.charts:
            width = sum(column_pixels(sheet.width(area.left + c)) for c in range(area.width))
            height = sum(heights.get(area.top + r, ROW_POINTS) for r in range(area.height)) * 4 / 3
            drawn = draw(workbook, chart, width - _CHART_MARGIN, int(height) - _CHART_MARGIN)
            worksheet.insert_chart(area.top, area.left, drawn, {"description": chart.title})
        if for_print and sheet.purpose in ("data", "working"):
            worksheet.hide()
    for name, area in book.names.items():
        workbook.define_name(name, f"={area}")
    for name, text in book.properties.items():
        workbook.set_custom_property(name, text)
    workbook.close()


def _place(sheet: Sheet) -> tuple[int, str]:
    """By purpose. Working sheets go by name, and the others as they were added."""
    return get_args(Purpose).index(sheet.purpose), sheet.name if sheet.purpose == "working" else ""


def _write_cells(worksheet: Any, sheet: Sheet, value: Any, formats: Any, values_only: bool) -> None:
    for area in sheet.merged:
        worksheet.merge_range(*area.corners, "", formats(sheet.styles[area.top, area.left]))
    # In this order an array formula comes before the other cells of its range, which it fills with zeros.
    for position in sorted(sheet.styles.keys() | sheet.constants.keys()):
        look = formats(sheet.styles.get(position) or Style())
        formula = None if values_only else sheet.formulas.get(position)
        cell = value(*position)
        if formula is None or (formula.area.top, formula.area.left) != position:
            _write_value(worksheet, position, cell, look)
        elif formula.array:
            worksheet.write_array_formula(*formula.area.corners, f"{{={formula.text}}}", look, cell)
        else:
            worksheet.write_formula(*position, f"={formula.text}", look, cell)


def _write_value(worksheet: Any, position: tuple[int, int], cell: Scalar, look: Any) -> None:
    if cell is None or cell == "":
        worksheet.write_blank(*position, None, look)
    elif isinstance(cell, str):
        worksheet.write_string(*position, cell, look)
    elif isinstance(cell, bool):
        worksheet.write_boolean(*position, cell, look)
    else:
        worksheet.write_number(*position, cell, look)


def _lay_out(worksheet: Any, sheet: Sheet, heights: dict[int, float]) -> None:
    last_column = max((column for _, column in sheet.styles), default=0)
    for column in range(last_column + 1):
        worksheet.set_column(column, column, sheet.width(column))
    # A row with no height of its own would be fitted anew on opening, and move the charts.
    last_row = max([*heights, *(area.top + area.height for area, _ in sheet.charts)], default=0)
    for row in range(last_row + 1):
        worksheet.set_row(row, heights.get(row, ROW_POINTS) + 0.1)
    if any(sheet.frozen):
        worksheet.freeze_panes(*sheet.frozen)
    if sheet.frozen[0]:
        worksheet.repeat_rows(0, sheet.frozen[0] - 1)
    worksheet.hide_gridlines(2)
    worksheet.set_tab_color(_TAB_COLOURS[sheet.purpose])
    worksheet.set_paper(_A4)
    worksheet.set_margins(0.5, 0.5, 0.5, 0.7)
    worksheet.set_footer("&L&8&A&R&8Page &P of &N")
    worksheet.fit_to_pages(1, 1 if sheet.one_page else 0)
    width = sum(column_pixels(sheet.width(column)) for column in range(last_column + 1)) * 3 / 4
    if width > LANDSCAPE_POINTS:
        worksheet.set_landscape()
    if not sheet.one_page:
        worksheet.set_h_pagebreaks(page_breaks(sheet, heights, width, last_row))


def _add_rules(workbook: Any, worksheet: Any, sheet: Sheet) -> None:
    for area, condition, mark in sheet.marks:
        rule = {"type": "formula", "criteria": f"={condition}", "format": workbook.add_format(MARKS[mark])}
        worksheet.conditional_format(*area.corners, rule)
    for area in sheet.heat_maps:
        worksheet.conditional_format(*area.corners, dict(_HEAT_MAP))
    for cell, text in sheet.comments.items():
        worksheet.write_comment(*cell, text[:32_767])
    for area, validation in sheet.validations:
        worksheet.data_validation(*area.corners, dict(validation))
