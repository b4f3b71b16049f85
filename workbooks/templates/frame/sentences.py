"""Sentences that Python makes from a working table."""

from dataclasses import dataclass

from workbooks.sheets.parser import quoted
from workbooks.templates.frame.blocks import Block, call, picked
from workbooks.templates.frame.workings import Workings

__all__: list[str] = []


@dataclass(frozen=True)
class Sentences:
    """``block`` has at most ``count`` of them, and then one that counts any others."""

    block: Block
    count: int

    @classmethod
    def of(cls, workings: Workings, source: Block, topic: str, count: int = 3) -> "Sentences":
        """Place them. There are none while the source is blank."""
        formula = call("RISK_SENTENCES", source, quoted(topic), count)
        formula = formula.unless(f'{source.area.cell(0, 0)}=""', '""')
        return cls(
            workings.table(f"{topic}_words", f"{source.title}, in words", formula, count + 2, 1), count
        )

    @property
    def first(self) -> str:
        """A formula for the first, which is empty if there is none."""
        return picked(self.block.area.cell(1, 0))

    @property
    def all(self) -> str:
        """A formula for them all, one after another."""
        cells = [self.block.area.cell(row, 0) for row in range(1, self.count + 2)]
        return picked("&".join([str(cells[0]), *(f'IF({cell}="",""," "&{cell})' for cell in cells[1:])]))
