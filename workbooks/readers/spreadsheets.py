"""The sheets of an xlsx, xlsm, xls or ods workbook."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from analytics.errors import InputError, RiskError, listed
from udfs.cells.grid import Cell, find_name
from workbooks.readers.archive import Archive, protected
from workbooks.readers.delimited import clean_text
from workbooks.readers.sheet import Sheet, require_size
from workbooks.readers.xls import XlsWorkbook, survey_xls

ZIP_MARK = b"PK\x03\x04"
COMPOUND_MARK = b"\xd0\xcf\x11\xe0"
# An encrypted xlsx file is a compound file, as an xls file is, with a stream of this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, LookupError, ValueError, EOFError)


def open_workbook(data: bytes, name: str) -> "Workbook | XlsWorkbook":
    """The loader rejects some sound xls files for the order of their parts. xlrd gets a try at those."""
    try:
        return Workbook(data, name)
    except InputError:
        if data.startswith(COMPOUND_MARK) and (book := XlsWorkbook.opened(data, name)):
            return book
        raise


class Workbook:
    """An open workbook, whose sheets load on request."""

    def __init__(self, data: bytes, name: str) -> None:
        self._name, self._data = name, data
        if data.startswith(COMPOUND_MARK) and _ENCRYPTED in data:
            raise protected(name)
        with self._refusing_damage():
            self._archive = Archive(data, name) if data.startswith(ZIP_MARK) else None
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def titles(self, chosen: str | None) -> list[str]:
        """The chosen sheet, or else the visible ones."""
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets]
        if chosen is None:
            return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or names
        return [names[find_name(chosen, names, f"the sheets of {self._name} ({listed(names, 8)})")]]

    def sheet(self, title: str) -> Sheet:
        """The cells of a sheet, counted from A1."""
        name = f"sheet '{title}' of {self._name}" if len(self._book.sheet_names) > 1 else self._name
        with self._refusing_damage():
            survey = self._archive.survey(self._book.sheet_names.index(title)) if self._archive else None
            loaded = self._book.get_sheet_by_name(title)
            last_row, last_column = loaded.end or (0, 0)
            require_size(last_row + 1, last_column + 1, name)
            rows = [[_cell(cell) for cell in row] for row in loaded.to_python(skip_empty_area=False)]
            survey = survey or survey_xls(self._data, title)
        for (row, column), error in survey.errors.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = error
        return Sheet(rows, name, None, survey.percent_formatted, survey.notes)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except RiskError:
            raise
        except PasswordError:
            raise protected(self._name) from None
        except BaseException as error:
            # The loader is Rust, whose panic on a malformed file arrives as a class that cannot be imported.
            if (
                isinstance(error, (*_DAMAGE, RuntimeError, OSError))
                or type(error).__name__ == "PanicException"
            ):
                raise InputError(
                    f"{self._name} is damaged or is no workbook. Open it in a spreadsheet and save it again."
                ) from None
            raise


def _cell(value: object) -> Cell:
    if isinstance(value, float | bool | date):
        return value
    return float(value) if isinstance(value, int) else clean_text(str(value))
