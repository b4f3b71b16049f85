"""Reads a mandate's limits, and the floors and caps of a search for weights."""

import numpy as np

from analytics._moves import keep_moved_names
from analytics.construction.search import FundBounds
from analytics.errors import InputError
from analytics.portfolio.monitoring.mandate import NamedLimit
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.records import Record, column_title, read_records
from udfs.tables.bounds import bound_entries

COLUMNS = ("name", "lower", "upper")
ALIASES = {
    **dict.fromkeys(
        ("strategy", "fund", "group", "fund or strategy", "strategy or fund", "applies to"), "name"
    ),
    **dict.fromkeys(
        ("min", "minimum", "floor", "min weight", "minimum weight", "lower limit", "at least"), "lower"
    ),
    **dict.fromkeys(
        ("max", "maximum", "cap", "ceiling", "max weight", "maximum weight", "upper limit", "at most"),
        "upper",
    ),
    **dict.fromkeys(("limit name", "rule", "restriction", "guideline", "constraint"), "name"),
    "limit": "upper",
}


def aliases_under(header: list[Cell]) -> dict[str, str]:
    """The columns' other titles. Limit heads the upper limits, or beside Min and Max the names."""
    titles = {column_title(cell, COLUMNS, ALIASES) for cell in header if fold(label(cell)) != "limit"}
    first = next((fold(label(cell)) for cell in header if cell is not None), "")
    names = "name" not in titles and ("upper" in titles or ("lower" in titles and first == "limit"))
    return ALIASES | {"limit": "name"} if names else ALIASES


def read_bounds(grid: Grid, argument: str) -> FundBounds:
    """One number, a row or a column of numbers, or names beside or above numbers."""
    names, cells = bound_entries(grid, argument, "fund")
    records = (Record({"limit": cell}, f"entry {n} of {argument}") for n, cell in enumerate(cells, 1))
    limits = [NamedLimit("", -np.inf, record.number("limit", np.nan), record.where) for record in records]
    return FundBounds(tuple(limit.as_shares()[1] for limit in limits), names)


def read_limits(grid: Grid, argument: str) -> tuple[NamedLimit, ...]:
    """Rows of strategy or fund, lower and upper. A blank limit is none."""
    first = next((row for row in grid if not is_blank(row)), [])
    if len(first) == 2 and isinstance(first[1], float):
        raise InputError(
            f"{argument} has two columns and no header. Give name, lower and upper, or title them."
        )
    limits = []
    for record in read_records(
        grid, argument, COLUMNS, aliases_under(first), usual=("upper", "lower"), strict=True
    ):
        if not record.cells.keys() & {"lower", "upper"}:
            raise InputError(f"{argument} has no column of limits. Title its columns name, lower and upper.")
        if record.has("lower") or record.has("upper"):
            if not record.has("name"):
                raise InputError(f"The strategy or fund is missing in {record.where}. Type it in.")
            limits.append(
                NamedLimit(
                    record.text("name"),
                    record.number("lower", -np.inf),
                    record.number("upper", np.inf),
                    record.where,
                )
            )
    return tuple(limits)


keep_moved_names(__name__)
