"""Build a saved workbook anew from its own inputs, with room for what has been added."""

from pathlib import Path

from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.book import Book
from workbooks.templates import build
from workbooks.templates.frame.workings import Progress


def rebuild(source: Path, progress: Progress | None = None) -> tuple[Book, list[str]]:
    """The new workbook, and a sentence for each thing that stays only in the original."""
    saved = SavedWorkbook(source)
    book = build(saved.template, saved.inputs(), progress)
    return book, saved.carry_over(book)
