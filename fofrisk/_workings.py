"""The cells that the fund-of-funds workbook hands to its formulas, calculated by the template itself."""

from typing import Any

from analytics.errors import InputError
from workbooks.templates import TEMPLATES
from workbooks.templates.frame.model import Model
from workbooks.templates.inputs import Inputs

TEMPLATE = "fund-of-funds"


class Workings:
    """The template without its pages. A table is calculated only when it is asked for."""

    def __init__(self, inputs: Inputs) -> None:
        self._model = Model(inputs, parts=TEMPLATES[TEMPLATE].parts)
        if self._model.has_factors:
            _ = self._model.forecast_factors
        self._blocks = {str(block): block for block in self._model.workings.blocks}

    def reason(self, *names: str) -> str:
        """Why the first of some tables is blank, if one is."""
        blocks = (self._blocks[f"w_{name}"] for name in names if f"w_{name}" in self._blocks)
        return next((str(said) for block in blocks if (said := self._model.book.value(block.status))), "")

    def table(self, name: str, *needs: str) -> Any:
        """A table's cells, refused if it or one that it ``needs`` is blank. Some take factors to exist."""
        if reason := self.reason(*needs, name):
            raise InputError(reason)
        block = self._blocks.get(f"w_{name}")
        return self._model.book.calculation.rows(block.area) if block else None

    @property
    def rates(self) -> Any:
        """The risk-free return of every period."""
        return self.table("rates", "cash_returns")

    @property
    def cash(self) -> Any:
        """What the portfolio's cash earns."""
        return self.table("book_cash", "cash_returns")
