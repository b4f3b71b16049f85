"""The committee pack: a workbook's pages as a PDF, with no office suite.

A page is described once, in ``workbooks.templates``. Here ``sections`` chooses the pages, ``content`` reads
their outlines and cells, ``tables`` and ``plots`` size them for paper, and ``typesetting`` hands the result
to Typst as data, so that nothing a user typed is ever read as markup.
"""

from dataclasses import dataclass
from pathlib import Path

from workbooks.atomic import atomic_output
from workbooks.pack.content import document
from workbooks.pack.options import PackOptions
from workbooks.pack.typesetting import typeset
from workbooks.sheets.book import Book

__all__ = ["Pack", "PackOptions", "typeset_pack"]


@dataclass(frozen=True)
class Pack:
    """The PDF, and a sentence for anything that could not be printed as it was given."""

    pdf: bytes
    warnings: list[str]

    def save(self, path: Path, force: bool = False) -> None:
        """Write the file."""
        with atomic_output(path, force) as scratch:
            scratch.write_bytes(self.pdf)


def typeset_pack(book: Book, options: PackOptions | None = None) -> Pack:
    """The pack of a template."""
    options = options or PackOptions()
    return Pack(*typeset(document(book, options), options.picture()))
