"""The arguments that a portfolio gives a question when the user gives none."""

from datetime import date, datetime
from typing import Any

import numpy as np

from analytics.portfolio.portfolio import Portfolio
from fofrisk._basis import Basis
from fofrisk._sheet_tables import settings_table
from udfs import REGISTRY
from udfs.cells.grid import fold, label, to_grid
from udfs.cells.reading import read_panel
from udfs.declaration import Parameter
from udfs.portfolio.declaring import PortfolioFunction

HELD = frozenset(
    {
        *("level", "model", "window", "style_factors", "since", "limits", "terms", "scenarios", "shocks"),
        *("weights", "weight", "objective", "lower", "upper", "target_return", "points", "tolerance"),
    }
)
"""The arguments for which a portfolio may have values of its own."""


def parameters_of(function: PortfolioFunction) -> list[Parameter]:
    """Those of a method: the formula's own, and the weights to try if it takes any."""
    return [each for each in function.parameters if each in function.own_parameters or each.name == "weights"]


def completed(
    function: PortfolioFunction, cells: dict[str, Any], basis: Basis, portfolio: Portfolio, day: date | None
) -> dict[str, Any]:
    """The cells of a call, with the portfolio's own for those that were left out."""
    names = [each.name for each in parameters_of(function)]
    own = {name: basis.defaults.get(f"{function.name} {name}", basis.defaults.get(name)) for name in names}
    if portfolio.trial:
        own.pop("weights", None)
    if "since" in own and basis.published:
        own["since"] = _last_published(basis, portfolio)
    cells = {name: value for name, value in own.items() if value is not None} | cells
    if "settings" in names and basis.rates is not None:
        cells["settings"] = _with_rate(cells.get("settings"), basis, day)
    return cells


def _last_published(basis: Basis, portfolio: Portfolio) -> date | None:
    """The workbook measures a change from the last update before its as-of date."""
    today = portfolio.funds.labels()[-1]
    assert isinstance(today, datetime)
    return max((day for day in basis.published if day < today.date()), default=None)


def _with_rate(settings: Any, basis: Basis, day: date | None) -> Any:
    """The optimiser's settings with the mean risk-free rate a year, unless they name a rate."""
    table = settings_table(to_grid(settings, "settings"))
    if any(fold(label(name)).replace("_", " ") == "risk free" for name, *_ in table):
        return settings
    if isinstance(basis.rates, float):
        return [*table, ["risk free", basis.rates, None]]
    returns = basis.cells["returns"]
    if day:
        returns = REGISTRY["RISK_PERIOD"](returns, None, day)
    rates = read_panel(to_grid(REGISTRY["CASH_RETURNS"](returns, basis.rates), "risk_free"), "risk_free")
    return [*table, ["risk free", float(np.nanmean(rates.values[:, 0])) * rates.periods_per_year, None]]
