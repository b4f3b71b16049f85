"""What a portfolio was made from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fofrisk._series_in import GivenSeries
from workbooks.templates.inputs import Inputs

if TYPE_CHECKING:
    from workbooks.saved_workbook import SavedWorkbook

LEDGER_INPUTS = {"nav": "nav", "rates": "exchange_rates", "estimates": "return_estimates"}
"""The workbook's table for each of the portfolio's inputs that belong to its ledger."""


@dataclass(frozen=True)
class Basis:
    """Everything is held as cells, so a later change to the user's frames changes nothing here."""

    cells: Mapping[str, Any]
    """The arguments of ``portfolio_from_cells``."""
    defaults: Mapping[str, Any]
    """The arguments of its questions, by name; or, for one formula alone, as in "FOF_OPTIMIZE objective"."""
    inputs: Inputs | None
    """Those of its workbook. Series without dates make none."""
    rates: Any = None
    """The risk-free rate from which the optimiser measures its ratios."""
    series: Mapping[str, GivenSeries] = field(default_factory=dict)
    notes: Mapping[str, str] = field(default_factory=dict)
    files: tuple[Path, ...] = ()
    until: date | None = None
    """The as-of date on the workbook's Settings."""
    published: tuple[date, ...] = ()
    """The dates of the figures that the workbook's updates have kept."""
    saved: "SavedWorkbook | None" = None
