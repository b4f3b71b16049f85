"""Help and Self-test."""

import tempfile
from pathlib import Path
from typing import Any

from udfs import REGISTRY, __version__
from udfs.registry import Section
from workbooks.selftest import write_selftest
from workbooks.sheets.styles import GENERAL
from xl_addin.excel.macros.output import free_path, write_heading, write_table
from xl_addin.excel.macros.repair import rebind
from xl_addin.excel.macros.user import User

_HELP_COLUMNS = {"section": 18, "function": 44, "what it gives": 90, "arguments": 90, "example": 40}


def show_help(book: Any, user: User) -> str:
    """Every function, with its arguments and an example, in a new workbook."""
    table = [list(_HELP_COLUMNS)]
    for function in sorted(
        REGISTRY.values(), key=lambda each: (list(Section).index(each.section), each.name)
    ):
        table.append(
            [
                function.section.value,
                function.usage,
                f"{function.summary}\n{function.details}".replace("\n\n", "\n").replace("`", "").strip(),
                "\n".join(f"{each.name}: {each.help}" for each in function.parameters),
                f"={function.example.call}",
            ]
        )
    sheet = book.app.books.add().sheets[0]
    caption = "Before Excel 2021, select a range for a table and enter its formula with Ctrl+Shift+Enter."
    write_heading(sheet, f"fofrisk {__version__}: the worksheet functions", caption)
    area = write_table(sheet, table, GENERAL, user)
    for column, width in enumerate(_HELP_COLUMNS.values()):
        area[:, column].column_width = width
    area.api.WrapText = True
    sheet.book.api.Saved = True
    return ""


def self_test(book: Any, user: User) -> str:
    """Open a fresh self-test workbook from the folder for temporary files."""
    path = free_path(book, Path(tempfile.gettempdir()) / "fofrisk self-test.xlsx")
    write_selftest(path)
    return rebind(book.app.books.open(str(path)), user)
