"""A page in reading order. Each part points to the cells that show it, so the pack prints the same ones."""

from dataclasses import dataclass, field
from typing import TypeAlias

from workbooks.sheets.area import Area
from workbooks.sheets.charts import Chart


@dataclass(frozen=True)
class Text:
    """A heading or a paragraph, as the cell's style has it. The pack puts a ``footnote`` after its page."""

    cell: Area
    footnote: bool = False


@dataclass(frozen=True)
class Table:
    """Columns of one height. The pack prints at most ``most`` rows, and says how many are left.

    In a table of ``facts`` the labels are ours, so a row without figures says nothing.
    """

    columns: tuple[Area, ...]
    has_header: bool = True
    most: int | None = None
    facts: bool = False


@dataclass(frozen=True)
class Tiles:
    """Large figures in a row. Each area is a caption, a figure and what it is compared with."""

    tiles: tuple[Area, ...]


@dataclass(frozen=True)
class Figure:
    """A chart."""

    chart: Chart


@dataclass(frozen=True)
class Beside:
    """Two runs of parts, side by side."""

    left: list["Part"] = field(default_factory=list)
    right: list["Part"] = field(default_factory=list)


Part: TypeAlias = Text | Table | Tiles | Figure | Beside
