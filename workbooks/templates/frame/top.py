"""A block's rows by size, with one row for the rest, so that a page needs no spare room to stay whole."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from workbooks.sheets.styles import Style
from workbooks.templates.frame.blocks import Block, Field


@dataclass(frozen=True)
class Choice:
    """The arguments of RISK_TOP. With no column to go ``by``, the rows keep their order."""

    by: str = ""
    order: Literal["largest", "smallest", "absolute", "signed"] = "largest"
    rest: Literal["sum", "count", "drop"] = "sum"
    without_zeros: bool = False


@dataclass(frozen=True)
class Top:
    """``block`` has ``listed`` rows of ``source``. A table of one row more ends with the source's total."""

    block: Block
    source: Block
    listed: int

    def labels(self, style: Style | None = None) -> Field:
        """The first column."""
        own = self.block.labels(style)
        return replace(own, formula=lambda row: own.formula(row) if row < self.listed else '"Total"')

    def column(self, label: str) -> Field:
        """The figures under a label."""
        own, total = self.block.column(label), self.source.figure("total", label)
        return replace(own, formula=lambda row: (own if row < self.listed else total).formula(row))

    def columns(self, labels: Mapping[str, str]) -> dict[str, Field]:
        """Several, each under the title that it is to have."""
        return {title: self.column(label) for title, label in labels.items()}

    def own(self, label: str, block: Block | None = None) -> Field:
        """Figures that do not add up, so that the rest has none. ``block`` has the rows of the source."""
        block = block or self.source
        return Field(lambda row: block.under(label, self._place(row)), block.style(label))

    def if_own(self, field: Field) -> Field:
        """A field that is empty in the row of the rest."""
        return replace(field, formula=lambda row: f'IF(ISNUMBER({self._place(row)}),{field.formula(row)},"")')

    def statistics(self, block: Block, labels: Mapping[str, str]) -> dict[str, Field]:
        """The same from a statistics table with a column for each row of the source."""

        def field(label: str) -> Field:
            return Field(lambda row: block.beside(label, f"{self._place(row)}+1"), block.style(label))

        return {title: field(label) for title, label in labels.items()}

    def across(self, block: Block) -> Field:
        """The same from one row with a figure for each row of the source."""
        return Field(lambda row: f'IFERROR(INDEX({block},1,{self._place(row)}),"")', block.style(""))

    def _place(self, row: int) -> str:
        if row >= self.listed:
            return "NA()"
        return f"1*INDEX({self.block.area.body},{row + 1},{self.block.place('row')})"
