"""The kinds of argument. A declaration names one in each annotation and receives the converted value."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, NumberError
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.panel import Panel
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Cell, Grid, fold, is_error, is_missing, label
from udfs.cells.guard import require_period_rates, require_returns
from udfs.cells.reading import read_panel, refusal
from udfs.tables.holdings import read_holdings

MAX_DRAWS = 10_000_000


@dataclass(frozen=True)
class Kind:
    """How an argument is read."""

    read: Callable[[Grid, str], Any]
    """Takes the argument's cells and its name."""
    help: str = ""
    """Serves when the docstring has no entry for the argument."""
    as_sent: bool = False
    """Whether the declaration gets the argument untouched, to hand it to another function."""
    zero_is_blank: bool = False
    """Whether a lone 0, which is how LibreOffice sends a skipped argument, can only mean the default."""

    @property
    def is_read(self) -> bool:
        """Whether the cells become something else, which is then worth keeping."""
        return self.read is not _read_cells


def single_cell(grid: Grid, argument: str) -> Cell:
    """The one cell of an argument that takes no range."""
    if len(grid) != 1 or len(grid[0]) != 1:
        raise InputError(
            f"{argument} takes one value, and got {len(grid)} by {len(grid[0])} cells. Select one."
        )
    if is_error(grid[0][0]):
        raise refusal(grid[0][0], argument)
    return grid[0][0]


def read_number(grid: Grid, argument: str) -> float:
    """One finite number."""
    cell = single_cell(grid, argument)
    if type(cell) is not float:
        raise refusal(cell, argument)
    if not math.isfinite(cell):
        raise NumberError(f"{argument} is infinite. Give an ordinary number.")
    return cell


def number(
    minimum: float | None = None,
    maximum: float | None = None,
    *,
    above: float | None = None,
    below: float | None = None,
    hint: str = "",
    help: str = "",
) -> Kind:
    """A number within limits; ``above`` and ``below`` exclude their own value."""
    limits = [
        (words, limit, holds)
        for words, limit, holds in (
            ("at least", minimum, float.__ge__),
            ("above", above, float.__gt__),
            ("at most", maximum, float.__le__),
            ("below", below, float.__lt__),
        )
        if limit is not None
    ]

    def read(grid: Grid, argument: str) -> float:
        value = read_number(grid, argument)
        if not all(holds(value, float(limit)) for _, limit, holds in limits):
            allowed = " and ".join(f"{words} {limit:,.15g}" for words, limit, _ in limits)
            raise NumberError(f"{argument} is {value:,.15g}. It must be {allowed}. {hint}".strip())
        return value

    return Kind(read, help)


def whole(minimum: int, maximum: int, *, help: str = "") -> Kind:
    """A whole number from ``minimum`` to ``maximum``."""
    bounded = number(minimum, maximum)

    def read(grid: Grid, argument: str) -> int:
        value = bounded.read(grid, argument)
        if not value.is_integer():
            raise NumberError(f"{argument} is {value:.15g}. It must be a whole number.")
        return int(value)

    return Kind(read, help)


def option(words: Sequence[str]) -> Kind:
    """One of some words. An annotation of ``Literal[...]`` stands for this."""

    def read(grid: Grid, argument: str) -> str:
        cell = single_cell(grid, argument)
        if (word := fold(label(cell))) not in words:
            raise InputError(f"{argument} is '{label(cell)[:40]}'. Use one of: {', '.join(words)}.")
        return word

    return Kind(read, zero_is_blank=True)


def table(read: Callable[[Grid, str], Any], help: str = "") -> Kind:
    """A range that ``read`` turns into a value."""
    return Kind(read, help, zero_is_blank=True)


def _read_level(grid: Grid, argument: str) -> float:
    level = read_number(grid, argument)
    if 0.5 <= level < 1:
        return level
    meant = 1 - level if 0 < level < 0.5 else level / 100 if 50 <= level < 100 else 0.95
    raise NumberError(
        f"{argument} is {level:.15g}. It is the confidence, from 0.5 to below 1: try {meant:.6g}."
    )


def read_returns(grid: Grid, argument: str) -> Panel:
    """Series of decimal returns."""
    return require_returns(read_panel(grid, argument))


def _read_one_series(grid: Grid, argument: str) -> Panel:
    return read_returns(grid, argument).single()


def _read_numbers(grid: Grid, argument: str) -> FloatArray:
    for r, row in enumerate(grid, 1):
        for c, cell in enumerate(row, 1):
            if type(cell) is not float and not is_missing(cell):
                raise refusal(cell, f"row {r}, column {c} of {argument}")
    return np.array([[None if is_missing(cell) else cell for cell in row] for row in grid], dtype=np.float64)


def _read_cells(grid: Grid, argument: str) -> Grid:
    return grid


def _read_date(grid: Grid, argument: str) -> date:
    return parse_dates([single_cell(grid, argument)], argument)[0]


def _read_text(grid: Grid, argument: str) -> str:
    return label(single_cell(grid, argument))


ANNUAL_RATE = number(above=-0.5, below=1, hint="Give an annual rate as a decimal: 0.03 for 3%.")


def _read_risk_free(grid: Grid, argument: str) -> float | Panel:
    if len(grid) == len(grid[0]) == 1:
        return float(ANNUAL_RATE.read(grid, argument))
    return require_period_rates(_read_one_series(grid, argument))


_RANGE = "with an optional header and date column"

Returns: TypeAlias = Annotated[Panel, table(read_returns, f"Decimal returns, a column per series, {_RANGE}.")]
OneSeries: TypeAlias = Annotated[Panel, table(_read_one_series, f"Decimal returns of one series, {_RANGE}.")]
Factors: TypeAlias = Annotated[Panel, table(read_returns, f"Factor returns, a column per factor, {_RANGE}.")]
Data: TypeAlias = Annotated[Panel, table(read_panel, f"A column per series, {_RANGE}.")]
"""Series that need not be returns: VaR, PIT, losses, prices, levels."""
Numbers: TypeAlias = Annotated[FloatArray, Kind(_read_numbers)]
"""One number or a block of them, as a two-dimensional array with NaN for blanks."""
Cells: TypeAlias = Annotated[Grid, Kind(_read_cells)]
Forwarded: TypeAlias = Annotated[object, Kind(_read_cells, "The function's next argument.", as_sent=True)]
HoldingsTable: TypeAlias = Annotated[
    Holdings,
    table(
        read_holdings,
        "Columns fund and weight or value; optionally strategy, date (of a target) or as of (of a "
        "statement), proxy and currency. The rest of 100%, or a row Cash, is cash.",
    ),
]
Text: TypeAlias = Annotated[str, Kind(_read_text)]
Date: TypeAlias = Annotated[date, table(_read_date)]
LEVEL = Kind(_read_level, "The confidence, from 0.5 to below 1, such as 0.99.")
Level: TypeAlias = Annotated[float, LEVEL]
RISK_FREE = Kind(_read_risk_free, "One annual rate, or a range of returns per period.")
RiskFree: TypeAlias = Annotated[float | Panel, RISK_FREE]
PeriodsPerYear: TypeAlias = Annotated[
    float,
    number(above=0, maximum=366, help="Periods in a year. Left blank: from the dates, or 12 without them."),
]
Seed: TypeAlias = Annotated[
    int, whole(0, 2**32 - 1, help="Fixes the random draws: the same seed, the same cells.")
]
Decay: TypeAlias = Annotated[
    float,
    number(above=0, maximum=1, help="The weight of each period relative to the next; 1 weights all alike."),
]
