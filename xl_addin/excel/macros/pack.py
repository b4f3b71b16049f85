"""Committee pack."""

import os
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from workbooks.pack import PackOptions, typeset_pack
from workbooks.pack.options import Paper
from workbooks.rebuild import recalculated
from xl_addin.excel.macros.files import saved_copy, show_progress
from xl_addin.excel.macros.output import path_beside
from xl_addin.excel.macros.user import User

_PAPERS: tuple[Paper, ...] = ("a4", "letter")


def committee_pack(book: Any, user: User, how: str) -> str:
    """The open workbook, saved or not, as a PDF: ``plain``, with ``fact-sheets``, or with ``options``."""
    options = _asked(user) if how == "options" else PackOptions(fact_sheets=how == "fact-sheets")
    with saved_copy(book) as copy:
        built, warnings = recalculated(copy, partial(show_progress, book))
    pack = typeset_pack(built, options)
    path = path_beside(book, user, f"{Path(book.name).stem}.pdf")
    pack.save(path)
    if sys.platform == "win32":
        with suppress(OSError):
            os.startfile(path)
    return "\n\n".join([f"Saved as {path}.", *pack.warnings, *warnings])


def _asked(user: User) -> PackOptions:
    paper = user.choose("Which size of paper?", _PAPERS)
    title = user.ask_if_any("Type the title, or leave it blank for the usual one.")
    sections = user.ask_if_any(
        "Type the sections with commas between them, or all. Leave it blank for the usual ones."
    )
    fact_sheets = user.choose("Add a fact sheet for every fund?", ("no", "yes")) == "yes"
    logo = user.file_to_read("A logo (Cancel for none)", "Pictures,*.png;*.jpg;*.jpeg;*.gif;*.svg")
    return PackOptions(title, logo, paper, (sections,) if sections else (), fact_sheets)
