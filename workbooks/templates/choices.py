"""Files and a user's choices as a template's inputs. What could only give blank sheets is refused here."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.errors import InputError
from udfs.arguments import ANNUAL_RATE, LEVEL
from udfs.cells.alignment import align
from udfs.cells.grid import Cell, Grid, find_name, fold
from udfs.cells.holdings import Holdings, read_holdings
from udfs.cells.panel import Panel
from udfs.fits.book import opened
from workbooks.readers import Reading
from workbooks.templates.inputs import Inputs


@dataclass(frozen=True)
class Choices:
    """``source`` names the data. Each of ``style_factors`` is a name, or names between commas."""

    source: str
    style_factors: Sequence[str] = ()
    fund: str | None = None
    level: float = 0.95
    risk_free: float = 0.0


def checked_inputs(
    funds: Reading, factors: Reading | None, holdings: Grid | None, choices: Choices
) -> Inputs:
    """The inputs, once the names are known and the files fit together."""
    settings: dict[str, Cell] = {
        "data_source": choices.source,
        "level": LEVEL.read([[choices.level]], "--level"),
        "risk_free": ANNUAL_RATE.read([[choices.risk_free]], "--risk-free"),
    }
    if (funds.panel.values < -1).any():
        # Only the data-repair template is given such returns, and filling gaps alone would refuse them.
        settings["repair"] = "gaps and suspects"
    if choices.fund:
        settings["chosen_fund"] = settings["tested_fund"] = funds.panel.names[funds.panel.find(choices.fund)]
    tables = {}
    if factors:
        if funds.panel.frequency.name != factors.panel.frequency.name:
            raise InputError(
                f"The returns are {funds.panel.frequency.name} and the factors "
                f"{factors.panel.frequency.name}. Compound the more frequent with --frequency or "
                "--factors-frequency."
            )
        align(funds.panel, factors.panel)
        if choices.style_factors:
            tables["style_factors"] = _factor_rows(choices.style_factors, factors.panel)
    elif choices.style_factors:
        raise InputError("--style-factors picks from a factor file. Give one with --factors.")
    if holdings:
        _check_holdings(read_holdings(holdings, "the holdings"), funds, factors)
    return Inputs(funds.grid, factors.grid if factors else None, holdings, settings, tables)


def _check_holdings(holdings: Holdings, funds: Reading, factors: Reading | None) -> None:
    series = [*funds.panel.names, *(factors.panel.names if factors else ())]
    for proxy in filter(None, holdings.proxies):
        find_name(proxy, list(dict.fromkeys(series)), "the returns or the factors, as a proxy must be")
    holdings.match(funds.panel)
    if (funds.panel.values >= -1).all(where=~np.isnan(funds.panel.values)):
        opened(funds.panel, holdings, "monthly", 0.0, None)


def _factor_rows(given: Sequence[str], factors: Panel) -> Grid:
    known = set(map(fold, factors.names))
    names = [
        name
        for text in given
        for name in ([text] if fold(text) in known else text.split(","))
        if name.strip()
    ]
    rows: Grid = [[factors.names[column]] for column in dict.fromkeys(map(factors.find, names))]
    return [["factor"], *rows]
