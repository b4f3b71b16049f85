"""New sheets and new files, under names that are free."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import chain, count
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from workbooks.sheets.styles import DATE, NAVY, WHOLE
from xl_addin.excel.macros.user import User

TABLE_ROW = 4
"""Below the title, the caption and a blank row."""
_COLUMN_WIDTH = 14


def _first_free(name: str, is_taken: Callable[[str], bool]) -> str:
    names = chain([name], (f"{name} {number}" for number in count(2)))
    return next(each for each in names if not is_taken(each))


def new_sheet(book: Any, title: str, caption: str) -> Any:
    """An empty sheet after the active one, headed by its title and a caption."""
    if book.api.ProtectStructure:
        raise InputError("No sheet can be added to this workbook. Lift Protect Workbook on the Review tab.")
    taken = {sheet.Name.casefold() for sheet in book.api.Sheets}
    name = _first_free(title, lambda each: each.casefold() in taken)
    # Without a count, Excel adds as many sheets as are selected.
    book.api.Sheets.Add(None, book.api.ActiveSheet, 1).Name = name
    sheet = book.sheets[name]
    write_heading(sheet, title, caption)
    return sheet


def write_heading(sheet: Any, title: str, caption: str) -> None:
    """The two lines above a table."""
    sheet.range("A1").value = [[_typed(title)], [_typed(caption)]]
    sheet.range("A1").font.bold = True


def write_table(
    sheet: Any, table: Sequence[Sequence[object]], number_format: str, user: User | None = None
) -> Any:
    """A table of constants. Gives its range."""
    area = sheet.range((TABLE_ROW, 1)).resize(len(table), len(table[0]))
    area.value = [[_typed(cell) for cell in row] for row in table]
    format_table(area, table, number_format, user)
    return area


def _typed(cell: object) -> object:
    """Excel reads what it is given as if it were typed, and an apostrophe keeps text as text."""
    if isinstance(cell, str):
        return f"'{cell}" if cell else None
    return cell


def format_table(
    area: Any, table: Sequence[Sequence[object]], number_format: str, user: User | None = None
) -> None:
    """Formats for a range that shows ``table``: its dates, its counts and its header, if any.

    Without a ``user``, Excel may read the format codes in its own language.
    """
    set_format = user.set_format if user else lambda cells, codes: setattr(cells, "number_format", codes)
    set_format(area, number_format)
    area.column_width = _COLUMN_WIDTH
    dates_across = any(isinstance(cell, date) for cell in table[0][1:])
    for column, cells in enumerate(zip(*table, strict=True)):
        if any(isinstance(cell, date) for cell in cells[dates_across:]):
            set_format(area[:, column], DATE)
        elif any(type(cell) is int for cell in cells):
            set_format(area[:, column], WHOLE)
    if dates_across:
        set_format(area[0, :], DATE)
    if not any(isinstance(cell, float) for cell in table[0]):
        area[0, :].color = NAVY
        area[0, :].font.color = "#FFFFFF"
        area[0, :].api.WrapText = True


def path_beside(book: Any, user: User, name: str) -> Path:
    """A free path in the book's folder. If it has none on this PC, the user is asked."""
    folder = book.api.Path
    return free_path(
        book, Path(folder) / name if folder and "://" not in folder else user.file_to_write(name)
    )


def free_path(book: Any, path: Path) -> Path:
    """The path, with a number added if a file or an open workbook has its name."""
    # Excel cannot have two workbooks of one name open, whatever their folders.
    opened = {Path(each.name).stem.casefold() for each in book.app.books if path.suffix != ".pdf"}
    stem = _first_free(path.stem, lambda each: each.casefold() in opened or path.with_stem(each).exists())
    return path.with_stem(stem)
