"""What a user may choose about a pack."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from analytics.errors import InputError
from workbooks.readers.files import load_bytes

Paper: TypeAlias = Literal["a4", "letter"]

_LONGEST_TITLE = 150
_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif"}


@dataclass(frozen=True)
class PackOptions:
    """Each of ``sections`` is a name, or names between commas. With none, the template's own are printed."""

    title: str | None = None
    logo: Path | None = None
    paper: Paper = "a4"
    sections: Sequence[str] = ()
    fact_sheets: bool = False

    def __post_init__(self) -> None:
        if self.title and len(self.title) > _LONGEST_TITLE:
            raise InputError(f"The title has {len(self.title):,} letters. Keep it within {_LONGEST_TITLE}.")

    def picture(self) -> tuple[str, bytes] | None:
        """The logo's format and its bytes."""
        if not self.logo:
            return None
        data = load_bytes(self.logo)
        kind = next((kind for mark, kind in _PICTURES.items() if data.startswith(mark)), None)
        if not kind and b"<svg" not in data[:4096]:
            raise InputError(
                f"The logo {self.logo.name} is not a PNG, JPEG, GIF or SVG picture. Give one of those."
            )
        return kind or "svg", data
