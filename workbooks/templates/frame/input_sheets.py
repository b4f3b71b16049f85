"""The sheets that a user types in: settings, and tables with spare rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlsxwriter.utility import xl_col_to_name

from analytics.errors import InputError
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.records import unknown_column
from workbooks.sheets.area import Area
from workbooks.sheets.sheet import Purpose, Sheet
from workbooks.sheets.styles import DATE, GENERAL, PERCENT, Style
from workbooks.templates.frame.masthead import BODY_ROW, Masthead
from workbooks.templates.frame.settings import SETTINGS, Validation
from workbooks.templates.inputs import Inputs

# How far past a table the checks look for cells that no formula reads.
_ROWS_WATCHED, _COLUMNS_WATCHED = 20_000, 1_000


@dataclass(frozen=True)
class Column:
    """A column of an input table. Its title is what the worksheet function looks for."""

    title: str
    number: str = GENERAL
    validation: Validation | None = None
    names: bool = False


@dataclass(frozen=True)
class InputTable:
    """``area`` includes the header and the spare cells. ``surroundings`` is all that Rebuild would take."""

    name: str
    title: str
    area: Area
    surroundings: Area
    beside: Area | None = None
    """The table with the next column, in which a user would add one that the table lacks."""


class InputSheets:
    """A setting or a table is placed when a template first asks for it, under a name that formulas use."""

    def __init__(self, masthead: Masthead, inputs: Inputs, name_width: float) -> None:
        self._masthead, self._book = masthead, masthead.book
        self._inputs, self._name_width = inputs, name_width
        self.tables: list[InputTable] = []
        self.settings: dict[str, Area] = {}
        self.defaults: dict[str, Cell] = {}
        """What each setting would be, had the user given none."""
        self._last_row = BODY_ROW
        self._next_column: dict[str, int] = {}
        guide = "Blue cells on a pale fill are inputs, here and on the other sheets with amber tabs."
        self._settings = self._book.add_sheet("Settings", "input")
        self._settings.widths = {0: 30, 1: max(name_width, 30), 2: 56}
        masthead.add(self._settings, guide, 3)
        for column, title in enumerate(("Setting", "Value", "Meaning")):
            self._settings.write(self._settings.area(BODY_ROW, column), title, Style("label header"))
        self._settings.frozen = (BODY_ROW + 1, 0)

    def setting(self, name: str, default: Cell = None) -> str:
        """The name of a setting's cell. ``default`` stands in for the usual one."""
        if name not in self.settings:
            setting = SETTINGS[name]
            cell = self.settings[name] = self._settings_row(name, setting.label, setting.help)
            self.defaults[name] = setting.default if default is None else default
            value = self._inputs.settings.get(name, self.defaults[name])
            self._settings.write(cell, value, Style("input label", setting.number))
            if setting.validation:
                self._settings.validations.append((cell, setting.validation))
        return name

    def fact(self, name: str, title: str, value: Cell, meaning: str) -> None:
        """A named cell among the settings that is not for typing in."""
        self._settings.write(self._settings_row(name, title, meaning), value, Style("label"))

    def derived(self, name: str, title: str, formula: str, style: Style, meaning: str) -> None:
        """A named formula among the settings."""
        self._settings.formula(self._settings_row(name, title, meaning), formula, style)

    def _settings_row(self, name: str, title: str, meaning: str) -> Area:
        self._last_row += 1
        row = self._settings.area(self._last_row, 0, 1, 3)
        self._settings.write(row.cell(0, 0), title, Style("label"))
        self._settings.write(row.cell(0, 2), meaning, Style("note"))
        self._book.define(name, row.cell(0, 1))
        return row.cell(0, 1)

    def sheet(self, name: str, guide: str, purpose: Purpose = "input") -> Sheet:
        """An input sheet, on which tables stand side by side so that each can grow downwards."""
        if name not in self._book.sheets:
            self._masthead.add(self._book.add_sheet(name, purpose), guide, 7)
            self._book.sheets[name].frozen = (BODY_ROW + 2, 0)
        return self._book.sheets[name]

    def beside(self, sheet: Sheet, title: str, rows: int, columns: int) -> Area:
        """The next free columns of a sheet, under a title."""
        left = self._next_column.get(sheet.name, 0)
        self._next_column[sheet.name] = left + columns + 1
        sheet.widths[left + columns] = 3
        sheet.write(sheet.area(BODY_ROW, left, 1, columns), title, Style("heading"))
        return sheet.area(BODY_ROW + 1, left, rows, columns)

    def series(
        self, sheet: Sheet, name: str, title: str, cells: Grid, rows: int, columns: int, number: str = PERCENT
    ) -> Area:
        """Dated series with room for so many rows and columns, header and dates included.

        They may grow to the right, so they are the last table of their sheet.
        """
        area = sheet.area(BODY_ROW + 1, self._next_column.get(sheet.name, 0), rows, columns)
        sheet.write(area.cell(-1, 0), title, Style("heading"))
        sheet.write_rows(area, cells)
        sheet.style(area, Style("input", number))
        sheet.style(area.column(0), Style("input", DATE))
        sheet.style(area.row(0), Style("input header"))
        sheet.widths |= dict.fromkeys(range(area.left + 1, area.left + columns), 14.0)
        sheet.frozen = (BODY_ROW + 2, 0 if area.left else 1)
        self._register(name, sheet.name, area, area.width + _COLUMNS_WATCHED)
        return area

    def table(
        self, sheet: Sheet, name: str, title: str, columns: Sequence[Column], default: Grid, spare: int
    ) -> Area:
        """A table of the user's rows if there are any, else of ``default``. Both have a header row."""
        header, *rows = self._inputs.tables.get(name, default) or [[]]
        places = {fold(label(cell)): place for place, cell in enumerate(header)}
        filled = (title for title, place in places.items() if not is_blank(row[place] for row in rows))
        if unknown := [title for title in filled if title not in (column.title for column in columns)]:
            words = unknown_column(
                unknown[0], [column.title for column in columns], {}, f"the {sheet.name} sheet"
            )
            raise InputError(f"{words} Give it back the title that it had.")
        area = self.beside(sheet, title, 1 + len(rows) + spare, len(columns))
        for offset, column in enumerate(columns):
            cells = area.column(offset)
            sheet.write(cells.cell(0, 0), column.title, Style("label header" if column.names else "header"))
            sheet.style(cells.body, Style("input label" if column.names else "input", column.number))
            sheet.widths[cells.left] = self._name_width if column.names else 14
            if column.title in places:
                sheet.write_rows(cells.body, [[row[places[column.title]]] for row in rows])
            if column.validation:
                sheet.validations.append((cells.body, column.validation))
        first, last = (xl_col_to_name(place) for place in (area.left, area.corners[3]))
        self._register(name, f"{sheet.name}, columns {first} to {last}", area, area.width)
        self.tables[-1] = replace(self.tables[-1], beside=area.part(0, 0, width=area.width + 1))
        return area

    def _register(self, name: str, title: str, area: Area, width: int) -> None:
        self._book.define(name, area)
        self.tables.append(InputTable(name, title, area, area.part(0, 0, area.height + _ROWS_WATCHED, width)))


def rows_under(columns: Sequence[Column], rows: Sequence[Mapping[str, Cell]] = ()) -> Grid:
    """A table's header and rows, each given by its columns' titles."""
    header: list[Cell] = [column.title for column in columns]
    return [header, *([row.get(column.title) for column in columns] for row in rows)]
