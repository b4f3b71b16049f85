"""The top of every sheet: its title, as-of date, data source, how to read it, and any alert."""

from dataclasses import dataclass
from itertools import groupby

from workbooks.sheets.book import Book
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import Style

LEAD_ROW, ALERT_ROW, BODY_ROW = 2, 3, 4
CONTENTS = "Contents"
# The width, in characters, over which the guide and the alert run on a sheet of any layout.
_LEAST_WIDTH = 100
_MARGIN_WIDTH = 44
_PURPOSES = {"output": "Pages", "checks": "", "input": "Inputs", "data": "", "working": "Workings"}


@dataclass(frozen=True)
class _Headed:
    sheet: Sheet
    guide: str
    columns: int
    subject: str | None
    hint: str


class Masthead:
    """Sheets are headed last, when their column widths are known."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._sheets: dict[str, _Headed] = {}

    def add(self, sheet: Sheet, guide: str, columns: int, subject: str | None = None, hint: str = "") -> None:
        """Head a sheet over at least so many columns. ``subject`` is a formula for what it is about.

        A ``hint`` is for whoever works the workbook, and stands in the margin, which does not print.
        """
        self._sheets[sheet.name] = _Headed(sheet, guide, columns, subject, hint)

    def write(self, stale: str = "") -> None:
        """Needs the names ``as_of``, ``data_source`` and ``alert``. ``stale`` is the rule for a warning."""
        self._add_contents()
        for each in self._sheets.values():
            sheet, columns = each.sheet, each.columns
            while sum(map(sheet.width, range(columns))) < _LEAST_WIDTH:
                columns += 1
            rows = sheet.area(0, 0, BODY_ROW, columns)
            if each.subject:
                sheet.formula(rows.row(0), f'"{sheet.name}: "&{each.subject}', Style("title"))
            else:
                sheet.write(rows.row(0), sheet.name, Style("title"))
            dated = 1 if sheet.width(0) >= 18 else 2
            sheet.formula(rows.part(1, 0, 1, dated), "as_of", Style("caption", '"As of "yyyy-mm-dd'))
            sheet.formula(rows.part(1, dated, 1), 'data_source&""', Style("caption"))
            if (LEAD_ROW, 0) not in sheet.styles:
                sheet.write(rows.row(LEAD_ROW), each.guide, Style("guide"))
            sheet.formula(rows.row(ALERT_ROW), "alert", Style("alert"))
            if stale and sheet.purpose in ("contents", "output", "checks"):
                sheet.mark(rows.cell(ALERT_ROW, 0), stale, "stale")
            self._fill_margin(each, columns)

    def _fill_margin(self, each: _Headed, column: int) -> None:
        sheet = each.sheet
        if sheet.name != CONTENTS:
            sheet.write(sheet.area(0, column), CONTENTS, Style("link"))
            sheet.links[0, column] = CONTENTS
        if each.hint:
            sheet.write(sheet.area(1, column, BODY_ROW - 1), each.hint, Style("note"))
            sheet.widths[column] = _MARGIN_WIDTH

    def _add_contents(self) -> None:
        """A link to every sheet, beside its answer or what it holds."""
        sheets, contents, row = self.book.in_order(), self.book.add_sheet(CONTENTS, "contents"), BODY_ROW
        contents.widths, contents.printed_columns = {0: 24, 1: 144}, 2
        for purpose, own in groupby(sheets, lambda sheet: sheet.purpose):
            if title := _PURPOSES[purpose]:
                contents.write(contents.area(row, 0), title, Style("heading"))
                contents.sections.append(row)
                row += 1
            for sheet in own:
                contents.write(contents.area(row, 0), sheet.name, Style("link"))
                contents.links[row, 0] = sheet.name
                if (LEAD_ROW, 0) in sheet.formulas:
                    contents.formula(contents.area(row, 1), str(sheet.area(LEAD_ROW, 0)), Style("label"))
                else:
                    contents.write(contents.area(row, 1), self._sheets[sheet.name].guide, Style("guide"))
                row += 1
        self.add(contents, "Each sheet, with what it finds or holds.", 2)
