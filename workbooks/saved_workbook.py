"""Read the inputs back from a saved workbook, and tell what a new one would lose of it."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from analytics.errors import InputError
from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from workbooks.comments import carry_comments
from workbooks.readers.archive import Archive
from workbooks.readers.files import load_bytes
from workbooks.sheets.area import Area
from workbooks.sheets.book import Book
from workbooks.templates.frame.saved_format import (
    FORMAT,
    FORMAT_1_SETTINGS,
    INPUT_TABLES,
    LEDGER_TABLES,
    PROPERTY_PREFIX,
    RETIRED,
    SERIES,
    fingerprint,
)
from workbooks.templates.frame.settings import SETTINGS
from workbooks.templates.inputs import Inputs


class SavedWorkbook:
    """A workbook of ours as Excel or LibreOffice saved it."""

    def __init__(self, path: Path) -> None:
        self._data, self._name = load_bytes(path), path.name
        self._values = self._load(values=True)
        self.names = dict(self._areas())
        if not {"fofrisk_format", "fofrisk_template"} <= self.names.keys():
            raise InputError(f"{path.name} was not made by fofrisk. Build a workbook with fofrisk report.")
        if (version := self.cell("fofrisk_format")) not in range(1, FORMAT + 1):
            raise InputError(
                f"{path.name} has format version {version}, and this fofrisk reads versions up to {FORMAT}. "
                "Upgrade fofrisk."
            )

    def _load(self, values: bool) -> openpyxl.Workbook:
        try:
            Archive(self._data, self._name)
            with warnings.catch_warnings(action="ignore"):  # openpyxl names each feature that it passes over.
                return openpyxl.load_workbook(io.BytesIO(self._data), data_only=values)
        except (zipfile.BadZipFile, KeyError, SyntaxError, OSError) as error:
            raise InputError(f"{self._name} is not a readable xlsx workbook. Save it as xlsx.") from error

    @cached_property
    def _formulas(self) -> openpyxl.Workbook:
        return self._load(values=False)

    @property
    def template(self) -> str:
        """Which workbook it is."""
        return str(self.cell("fofrisk_template"))

    def inputs(self) -> Inputs:
        """Its inputs, as the present format takes them."""
        tables = {name: self.table(name) for name in INPUT_TABLES if name in self.names}
        if register := tables.get("fund_register"):
            # The sheet lists every holding, and a bare name says nothing.
            tables["fund_register"] = [row for row in register if not is_blank(row[1:])]
        tables = {name: rows for name, rows in tables.items() if name not in LEDGER_TABLES or rows[1:]}
        settings = {name: self.cell(name) for name in SETTINGS if name in self.names}
        if "returns" not in tables:
            raise InputError(
                f"{self._name} has lost its Returns sheet. Build a new workbook with fofrisk report."
            )
        if self.cell("fofrisk_format") == 1:
            settings = FORMAT_1_SETTINGS | settings
        given = tables.pop("returns"), tables.pop("factors", None), tables.pop("holdings", None)
        return Inputs(*given, settings, tables, tables.pop("benchmarks", None))

    def carry_over(self, rebuilt: Book) -> list[str]:
        """Copy its comments into a new workbook. Gives a sentence for each thing that stays only here."""
        inputs = {name: self._extent(name) for name in self.names if name in SETTINGS or name in INPUT_TABLES}
        return [*self._losses(rebuilt), *carry_comments(self._formulas, inputs, self._rows, rebuilt)]

    def _areas(self) -> Iterator[tuple[str, Area]]:
        for name, defined in self._values.defined_names.items():
            if defined.type == "RANGE" and "#REF!" not in defined.value:
                for sheet, address in defined.destinations:
                    left, top, right, bottom = range_boundaries(address)
                    if sheet in self._values and left and top and right and bottom:
                        yield name, Area(sheet, top - 1, left - 1, bottom - top + 1, right - left + 1)

    def cell(self, name: str) -> Cell:
        """The value of a named cell."""
        return self._rows(self.names[name])[0][0]

    def table(self, name: str) -> Grid:
        """An input table with whatever was typed past its end, and without its spare cells."""
        header, *rows = self._rows(self._extent(name))
        grid = [header, *(row for row in rows if not is_blank(row))]
        return (
            transpose([column for column in transpose(grid) if not is_blank(column)])
            if name in SERIES
            else grid
        )

    def _extent(self, name: str) -> Area:
        area = self.names[name]
        sheet = self._values[area.sheet]
        width = sheet.max_column - area.left if name in SERIES else area.width
        return area.part(0, 0, max(sheet.max_row - area.top, 1), width) if name in INPUT_TABLES else area

    def _rows(self, area: Area) -> Grid:
        top, left, bottom, right = (corner + 1 for corner in area.corners)
        rows = self._values[area.sheet].iter_rows(top, bottom, left, right, values_only=True)
        return [[_plain(cell) for cell in row] for row in rows]

    def own_work(self, rebuilt: Book) -> Iterator[str]:
        """What the user added to the sheets, outside the inputs."""
        recorded = {each.name: each.value for each in self._formulas.custom_doc_props}
        inputs = [self._extent(name) for name in self.names if name in SETTINGS or name in INPUT_TABLES]
        for title in self._formulas.sheetnames:
            if title not in rebuilt.sheets and PROPERTY_PREFIX + title not in recorded:
                yield f"The sheet '{title}', which is not part of the template."
                continue
            own = [area for area in inputs if area.sheet == title]
            formulas, constants = _contents(self._formulas[title])
            if count := sum(any(area.holds(*cell) for area in own) for cell in formulas):
                yield f"Formulas among the inputs on '{title}' ({count}): their values are kept."
            if (
                recorded.get(PROPERTY_PREFIX + title) not in (None, fingerprint(constants, own))
                and self._is_live
            ):
                yield f"What was typed or moved outside the input cells of '{title}'."

    def _losses(self, rebuilt: Book) -> Iterator[str]:
        yield from self.own_work(rebuilt)
        gone = [name for name in self._formulas.defined_names if name not in rebuilt.names]
        for name in gone:
            if name in SETTINGS and name in self.names and self.cell(name) != SETTINGS[name].default:
                yield (
                    f"The setting {SETTINGS[name].label}, '{label(self.cell(name))}': "
                    f"{RETIRED.get(name, 'no sheet uses it now.')}"
                )
        if others := [name for name in gone if name not in SETTINGS and not self._is_working(name)]:
            yield f"The defined names {', '.join(others)}."

    def _is_working(self, name: str) -> bool:
        """Whether a name is that of a table which a template of another version calculated."""
        return name.startswith("w_") and name in self.names and not self.names[name].is_cell

    @property
    def _is_live(self) -> bool:
        """A values-only copy has constants in place of all its formulas."""
        area = self.names.get("as_of")
        return bool(area and self._formulas[area.sheet].cell(area.top + 1, area.left + 1).data_type == "f")


def _contents(sheet: Any) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """Where a sheet's formulas are, array ranges included, and where its constants are."""
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value not in (None, "")]
    formulas = {(cell.row - 1, cell.column - 1) for cell in cells if cell.data_type == "f"}
    for address in sheet.array_formulae.values():
        left, top, right, bottom = (int(edge or 0) for edge in range_boundaries(address))
        formulas.update(Area(sheet.title, top - 1, left - 1, bottom - top + 1, right - left + 1).positions())
    return formulas, {(cell.row - 1, cell.column - 1) for cell in cells} - formulas


def _plain(value: object) -> Cell:
    if value is None or isinstance(value, bool | date):
        return value
    return float(value) if isinstance(value, int | float) else str(value) or None
