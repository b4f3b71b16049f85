"""The person at the ribbon, and the dialogs that reach them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from udfs.cells.grid import fold

Word = TypeVar("Word", bound=str)

# VBA's InputBox shows about 1,024 characters.
_MAX_QUESTION = 1000
_MAX_LINES = 15
_DATA_FILES = "Data files,*.csv;*.tsv;*.txt;*.xlsx;*.xlsm;*.xls;*.ods,All files,*.*"


class Cancelled(Exception):
    """The user closed a dialog, and the macro ends without a word."""


@dataclass(frozen=True)
class User:
    """``app`` is the xlwings app, and ``addin`` the full path of the add-in that it has loaded."""

    app: Any
    addin: str

    def ask(self, question: str) -> str:
        """A line of text."""
        answer = self._run("FofriskAsk", question[:_MAX_QUESTION])
        if not answer or not answer.strip():
            raise Cancelled
        return str(answer).strip()

    def ask_if_any(self, question: str) -> str | None:
        """A line of text, or ``None`` for a blank."""
        with suppress(Cancelled):
            return self.ask(question)
        return None

    def choose(self, question: str, choices: Sequence[Word]) -> Word:
        """One of the choices, by its words or its number. Any other answer gets the question again."""
        separator = "\n" if len(choices) <= _MAX_LINES else ",  "
        listed = separator.join(f"{number} {choice}" for number, choice in enumerate(choices, 1))
        by_answer = {str(number): choice for number, choice in enumerate(choices, 1)}
        by_answer |= {fold(choice): choice for choice in choices}
        while (
            answer := fold(self.ask(f"{question}\n\nType a number or a name:\n{listed}"))
        ) not in by_answer:
            pass
        return by_answer[answer]

    def file_to_read(self, title: str, kinds: str = _DATA_FILES) -> Path | None:
        """A file, or ``None`` if the dialog is closed."""
        chosen = self.app.api.GetOpenFilename(kinds, 1, title)
        return Path(chosen) if chosen else None

    def file_to_write(self, name: str) -> Path:
        """Where to save a workbook or a pack. The dialog does not warn of a file that exists."""
        suffix = Path(name).suffix
        chosen = self.app.api.GetSaveAsFilename(
            name, f"{'PDF file' if suffix == '.pdf' else 'Excel workbook'},*{suffix}"
        )
        if not chosen:
            raise Cancelled
        return Path(chosen if chosen.lower().endswith(suffix) else chosen + suffix)

    def pick_range(self, question: str) -> Any:
        """A range that the user points at, which may lie in another open workbook."""
        picked = self._run("FofriskPick", question)
        if picked is None:
            raise Cancelled
        sheet = self.app.books[picked.Worksheet.Parent.Name].sheets[picked.Worksheet.Name]
        return sheet.range(picked.Address)

    def set_format(self, area: Any, codes: str) -> None:
        """Give a range a number format, whatever the language of this Excel."""
        self._run("FofriskFormat", area.api, codes)

    def _run(self, procedure: str, *arguments: object) -> Any:
        name = PureWindowsPath(self.addin).name.replace("'", "''")
        return self.app.api.Run(f"'{name}'!{procedure}", *arguments)
