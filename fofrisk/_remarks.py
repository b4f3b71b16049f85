"""The words that go with a result, which are kept in its ``attrs`` and out of its numbers."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

T = TypeVar("T")


class Figure(float):
    """A number that carries notes."""

    attrs: dict[str, Any]


@dataclass
class Remarks:
    """The notes and the details that are gathered while a result is made."""

    notes: dict[Hashable, str] = field(default_factory=dict)
    details: dict[Hashable, Any] = field(default_factory=dict)

    def add(self, subject: Hashable, sentence: str) -> None:
        """Note something about a fund or a row, unless it is empty or has been said."""
        said = self.notes.get(subject, "")
        if sentence not in said:
            self.notes[subject] = f"{said} {sentence}".strip()

    def on(self, result: T) -> T:
        """The result, with these in its ``attrs``."""
        result.attrs = {"notes": self.notes, "details": self.details}  # type: ignore[attr-defined]
        return result


def notes(result: object) -> dict[Any, str]:
    """What to read before quoting a result, and why any figure of it is NaN.

    Each key is the fund, the row or the file that a note is about. A portfolio has notes too, on how its
    inputs were read. Ask for them before you calculate further: pandas does not always pass them on.
    """
    return dict(getattr(result, "attrs", {}).get("notes", {}))


def details(result: object) -> dict[Any, Any]:
    """The statistics of a result that are words or dates, such as its verdict or its as-of date.

    For a Series, each is one value. For a DataFrame, each is a dictionary by column.
    """
    found = getattr(result, "attrs", {}).get("details", {})
    return {name: dict(value) if isinstance(value, dict) else value for name, value in found.items()}
