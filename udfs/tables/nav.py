"""Reads the fund of funds' official NAV, and the list of the managers' estimates."""

import numpy as np

from analytics.errors import InputError, NumberError
from analytics.ledger.official import Nav
from analytics.ledger.settlement import Estimate
from analytics.series.panel import Panel
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Grid
from udfs.cells.reading import read_panel
from udfs.cells.records import Record, read_records, refuse_repeats

__all__: list[str] = []

COLUMNS = ("date", "nav", "return", "net assets", "subscriptions", "redemptions")
ALIASES = {
    **dict.fromkeys(("as of", "month", "nav date"), "date"),
    **dict.fromkeys(("nav per share", "nav per unit", "price"), "nav"),
    **dict.fromkeys(("returns", "official return", "net return"), "return"),
    **dict.fromkeys(("total net assets", "aum"), "net assets"),
}
# A fund of funds' return beyond this in one period is a percentage without its sign, or a slip.
_WILDEST = 1.0


def read_nav(grid: Grid, argument: str) -> Nav | None:
    """A row per date, in any order. A table of titles alone is ``None``."""
    if not (records := read_records(grid, argument, COLUMNS, ALIASES, strict=True)):
        return None
    days = _dates(records, argument)
    refuse_repeats((str(day), record.where) for day, record in zip(days, records, strict=True))
    order = np.argsort(days)
    figures = np.array([[record.number(title, np.nan) for title in COLUMNS[1:]] for record in records])
    for record, (price, earned, assets, *_) in zip(records, figures, strict=True):
        if price <= 0 or assets < 0:
            raise NumberError(
                f"The NAV in {record.where} is not above 0. If it is a return, title its column return."
            )
        if abs(earned) >= _WILDEST:
            raise NumberError(f"The return in {record.where} is {earned:.6g}. Write 1.2% or 0.012, not 1.2.")
    price, earned, assets, bought, sold = figures[order].T
    return Nav(days[order], price, earned, assets, bought, np.abs(sold))


def read_estimates(grid: Grid, argument: str) -> tuple[Estimate, ...]:
    """Rows of date, fund and, optionally, the return that was estimated."""
    records = read_records(grid, argument, ("date", "fund", "return"), {"estimate": "return"}, strict=True)
    days = _dates(records, argument).tolist() if records else []
    return tuple(
        Estimate(day, r.text("fund"), r.number("return", np.nan))
        for day, r in zip(days, records, strict=True)
    )


def _dates(records: list[Record], argument: str) -> np.ndarray:
    for record in records:
        if not record.has("date"):
            raise InputError(f"The date is missing in {record.where}. Type it in or clear the row.")
    return np.array(
        parse_dates([record.cells["date"] for record in records], argument), dtype="datetime64[D]"
    )


def read_rates(grid: Grid, argument: str) -> Panel | None:
    """Levels of exchange rates by date. A table without any is ``None``."""
    return (
        read_panel(grid, argument)
        if any(type(cell) is float for row in grid[1:] for cell in row[1:])
        else None
    )
