"""What the loader does not give of an xls workbook: error values, percent formats, and files that it
rejects."""

import io
from dataclasses import dataclass
from typing import Any, cast

import xlrd

from analytics.errors import RiskError, listed
from udfs.cells.grid import Cell, find_name
from workbooks.readers.archive import Survey, is_percent_format
from workbooks.readers.delimited import clean_text
from workbooks.readers.sheet import Sheet, require_size


def survey_xls(data: bytes, title: str) -> Survey:
    """The sheet of this name. xlrd is stricter than the loader, so what it cannot open gets a warning."""
    try:
        return _survey(data, title)
    except Exception:  # noqa: BLE001 - xlrd fails in many ways, by assertions too
        return Survey(notes=("Error values in this xls file, if any, read as missing: save it as xlsx.",))


@dataclass(frozen=True)
class XlsWorkbook:
    """A whole xls workbook through xlrd, with the methods of ``spreadsheets.Workbook``."""

    sheets: dict[str, Sheet]
    visible: list[str]
    name: str

    @classmethod
    def opened(cls, data: bytes, name: str) -> "XlsWorkbook | None":
        """``None`` if xlrd cannot read it either."""
        try:
            with _open(data) as book:
                sheets = {each.name: _sheet(book, each, name) for each in book.sheets()}
                return cls(sheets, [each.name for each in book.sheets() if not each.visibility], name)
        except RiskError:
            raise
        except Exception:  # noqa: BLE001 - xlrd fails in many ways, by assertions too
            return None

    def titles(self, chosen: str | None) -> list[str]:
        """The chosen sheet, or else the visible ones."""
        names = list(self.sheets)
        if chosen is None:
            return self.visible or names
        return [names[find_name(chosen, names, f"the sheets of {self.name} ({listed(names, 8)})")]]

    def sheet(self, title: str) -> Sheet:
        """The cells of a sheet, counted from A1."""
        return self.sheets[title]


def _open(data: bytes) -> Any:
    return xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )


def _sheet(book: Any, sheet: Any, file: str) -> Sheet:
    name = f"sheet '{sheet.name}' of {file}" if book.nsheets > 1 else file
    require_size(sheet.nrows, sheet.ncols, name)

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return cast(Cell, xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return cell.value if isinstance(cell.value, float) else clean_text(str(cell.value))

    rows = [[*map(value, row), *[None] * (sheet.ncols - len(row))] for row in sheet.get_rows()]
    return Sheet(rows, name, None, _surveyed(book, sheet).percent_formatted)


def _survey(data: bytes, title: str) -> Survey:
    with _open(data) as book:
        return _surveyed(book, book.sheet_by_name(title))


def _surveyed(book: Any, sheet: Any) -> Survey:
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    percent = {
        i for i, style in enumerate(book.xf_list) if is_percent_format(codes.get(style.format_key, ""))
    }
    errors, lead = {}, 0
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.value % 1:
                lead += 1 if cell.xf_index in percent else -1
    return Survey(lead > 0, errors)
