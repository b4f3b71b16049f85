"""What every layout comes to: series of cells with their dates, as the file has them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from udfs.cells.grid import Cell, fold, label
from workbooks.readers.sheet import Sheet

_NOTE = re.compile(
    r"^([*†‡#©(\[]|\d[.)] |(sources?|notes?|disclaimer|copyright|generated|end of)\b)|: |[.!]$"
)
_LONGEST_NAME = 9


@dataclass(frozen=True)
class RawSeries:
    """One series. ``days`` may be in any order and may repeat."""

    name: str
    days: Sequence[date]
    cells: Sequence[Cell]
    rows: Sequence[int]
    """The row of the sheet that each cell stands in, counted from 0."""
    payouts: Sequence[Cell] = ()
    """In long form, the distribution beside each price."""
    estimated: Sequence[bool] = ()
    """Whether the file calls each cell an estimate. It is empty if the file does not say."""


@dataclass(frozen=True)
class RawTable:
    """The series found in a sheet. ``caption`` is the text above them, which may tell their unit."""

    sheet: Sheet
    series: list[RawSeries]
    caption: str = ""
    notes: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    """The headings of the columns that did not become series."""


def title_of(cell: Cell) -> str:
    """A heading as it is compared with the usual ones: lower case, no percent unit, no punctuation."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label(cell))
    return fold(re.sub(r"\s*[(\[][^()\[\]]*%[^()\[\]]*[)\]]|\bin %|[\W_]", " ", text))


def name_of(cell: Cell) -> str:
    """A cell as a name on one line."""
    return re.sub(r"[^\S\r\n]*[\r\n]\s*|[\t\xa0\u202f]", " ", label(cell))


def is_note(text: str) -> bool:
    """Whether text reads as a footnote and not as a name."""
    words = text.casefold().split()
    abbreviation = bool(words) and len(words[-1]) <= 5 and words[-1].endswith(".")
    return len(words) > _LONGEST_NAME or bool(_NOTE.search(" ".join(words).rstrip("." * abbreviation)))
