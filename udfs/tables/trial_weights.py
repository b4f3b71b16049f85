"""Weights to try in the place of today's."""

from analytics.errors import InputError, NumberError
from analytics.portfolio.holdings.stated import Trial
from analytics.series.names import line_kind
from udfs.cells.grid import Grid, fold
from udfs.cells.records import read_records
from udfs.tables.holdings_layout import ALIASES, as_rows

_TITLES = dict.fromkeys(("what-if weight", "what-if", "trial weight", "new weight"), "weight")


def read_trial(grid: Grid, argument: str) -> Trial | None:
    """Rows of fund and weight. A blank weight leaves the fund as it is; a table of them is ``None``."""
    titled = any(isinstance(cell, str) and fold(cell) in _TITLES for row in grid[:1] for cell in row)
    rows = grid if titled else as_rows(grid, argument)
    given: dict[str, tuple[str, float]] = {}
    borrowed = 0.0
    for record in read_records(rows, argument, ("fund", "weight"), ALIASES | _TITLES):
        if "weight" in record.cells and not record.has("weight"):
            continue
        name, weight = record.text("fund"), record.number("weight")
        if line_kind(name):
            borrowed += max(-weight, 0.0)
        elif not name or fold(name) in given:
            raise InputError(
                f"The fund's name is {'repeated' if name else 'missing'} in {record.where}. Give each once."
            )
        elif not 0 <= weight <= 5:
            raise NumberError(
                f"The weight in {record.where} is {weight:.6g}. Give 0 or more, as 25% or 0.25."
            )
        elif fold(name) != "total":
            given[fold(name)] = name, weight
    names, weights = zip(*given.values(), strict=True) if given else ((), ())
    return Trial(names, weights, borrowed) if given else None
