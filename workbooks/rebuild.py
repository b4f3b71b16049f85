"""Build a saved workbook anew from its own inputs, with room for what has been added."""

from pathlib import Path

from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.book import Book
from workbooks.templates import build
from workbooks.templates.frame.saved_format import FORMAT
from workbooks.templates.frame.summary import findings
from workbooks.templates.frame.workings import Progress


def rebuild(source: Path, progress: Progress | None = None) -> tuple[Book, list[str]]:
    """The new workbook, and a sentence for each thing that stays only in the original."""
    saved = SavedWorkbook(source)
    book = build(saved.template, saved.inputs(), progress)
    return book, saved.carry_over(book)


def recalculated(source: Path, progress: Progress | None = None) -> tuple[Book, list[str]]:
    """The same for a pack, with a sentence for each way in which the pack may differ from the saved pages."""
    saved = SavedWorkbook(source)
    book = build(saved.template, saved.inputs(), progress)
    warnings = [f"Not in the pack: {loss}" for loss in saved.own_work(book)]
    if saved.cell("fofrisk_format") != FORMAT:
        warnings.append(
            f"{source.name} has an older layout. The pack has today's, and the figures that Rebuild would "
            f"give."
        )
    return book, warnings + findings(book)
