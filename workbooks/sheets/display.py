"""A cell as a host shows it: in its number format, and with the marks whose rules hold."""

import re
from datetime import timedelta

from xlsxwriter.utility import xl_cell_to_rowcol

from udfs.cells.dates import EPOCH
from workbooks.sheets.area import Area
from workbooks.sheets.contents import Contents
from workbooks.sheets.native import Scalar, rounded
from workbooks.sheets.styles import GENERAL, MARKS, Mark

MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_FIGURE = re.compile(r"(?P<thousands>#,##)?0(?:\.(?P<decimals>0+))?(?P<kind>%|E\+00)?")
_DATE_PART = re.compile("yyyy|yy|mmm|mm|dd")
_OWN_CELL = re.compile(r'"[^"]*"|(?<![\w!$])(\$?)([A-Z]{1,3})(\$?)(\d+)\b')


def formatted(value: Scalar, number: str) -> str:
    """A value in one of our number formats."""
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if number == GENERAL:
        return f"{value:.10g}"
    sections = number.split(";")
    if sections[2:] and not re.search("[1-9]", _coded(abs(value), sections[0])):
        value = 0.0
    place = 1 if value < 0 and sections[1:] else 2 if value == 0 and sections[2:] else 0
    pieces = sections[place].split('"')
    pieces[::2] = (_coded(abs(value) if place else value, codes) for codes in pieces[::2])
    return "".join(pieces)


def _coded(value: float, codes: str) -> str:
    if _DATE_PART.search(codes):
        day = EPOCH + timedelta(value)
        parts = {
            "yyyy": day.year,
            "yy": f"{day:%y}",
            "mmm": MONTH_NAMES[day.month - 1],
            "mm": f"{day:%m}",
            "dd": f"{day:%d}",
        }
        return _DATE_PART.sub(lambda found: str(parts[found[0]]), codes)

    def figure(found: re.Match[str]) -> str:
        digits, kind = len(found["decimals"] or ""), found["kind"] or ""
        if kind.startswith("E"):
            return f"{value:.{digits}E}"
        shown = rounded(value * (100 if kind else 1), digits)
        return f"{shown:{',' * bool(found['thousands'])}.{digits}f}{kind}"

    return _FIGURE.sub(figure, codes)


def marks_on(book: Contents, cell: Area) -> list[Mark]:
    """The marks that a cell has now, the strongest first."""
    return [
        mark
        for area, rule, mark in book.sheets[cell.sheet].marks
        if area.holds(cell.top, cell.left) and book.calculation.evaluate(_rule_for(rule, area, cell)) is True
    ]


def _rule_for(rule: str, area: Area, cell: Area) -> str:
    def moved(found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        row, column = xl_cell_to_rowcol(found[2] + found[4])
        down, across = (cell.top - area.top) * (not found[3]), (cell.left - area.left) * (not found[1])
        return str(Area(cell.sheet, row + down, column + across))

    # The second corner of a range goes without the sheet's name.
    return _OWN_CELL.sub(moved, rule).replace(f":{str(cell).partition('!')[0]}!", ":")


def displayed(book: Contents, cell: Area, marks: list[Mark] | None = None) -> str:
    """The text that a cell shows."""
    style = book.sheets[cell.sheet].styles.get((cell.top, cell.left))
    marked = (str(MARKS[mark]["num_format"]) for mark in marks or () if "num_format" in MARKS[mark])
    return formatted(book.value(cell), next(marked, style.number if style else GENERAL))
