"""Reads the settings of the factor model."""

from functools import partial
from typing import Annotated, TypeAlias

from analytics.errors import InputError
from analytics.portfolio.settings import Settings
from udfs.arguments import MAX_DRAWS, Kind, number, single_cell, table, whole
from udfs.cells.grid import Grid, fold, label
from udfs.tables.settings import Rule, read_settings, read_share

__all__: list[str] = []

LAGS: Kind = whole(
    0, 12, help="Earlier periods of each factor to add, for a fund whose returns are smoothed."
)

_RESIDUAL_WORDS = {
    "shrunk": None,
    "none": 0.0,
    "sample": 1.0,
    **dict.fromkeys(("shrink", "shrinkage", "auto", "yes", "on", "true")),
    **dict.fromkeys(("independent", "diagonal", "zero", "no", "off", "false"), 0.0),
    "full": 1.0,
}
_METHODS = {
    **dict.fromkeys(("shrunk", "shrinkage", "shrink", "ridge", "auto"), "shrunk"),
    "stepwise": "stepwise",
}


def _read_name(grid: Grid, argument: str) -> str:
    return label(single_cell(grid, argument))


def _read_method(grid: Grid, argument: str) -> str:
    if (word := fold(_read_name(grid, argument))) not in _METHODS:
        raise InputError(f"{argument} is '{word[:40]}'. Use shrunk or stepwise.")
    return _METHODS[word]


_RULES = {
    "window": Rule(whole(6, 100_000).read, scoped=True),
    "decay": Rule(number(0.5, 1).read, scoped=True),
    "lags": Rule(LAGS.read, scoped=True),
    "factor": Rule(_read_name, scoped=True, repeats=True),
    "residual correlation": Rule(partial(read_share, words=_RESIDUAL_WORDS)),
    "draws": Rule(whole(100, MAX_DRAWS).read),
    "seed": Rule(whole(0, 2**32 - 1).read),
    "method": Rule(_read_method, scoped=True),
}

ModelSettings: TypeAlias = Annotated[
    Settings,
    table(
        partial(read_settings, rules=_RULES),
        "Rows of name, value and, optionally, a fund or strategy: method (shrunk or stepwise), window, "
        "decay, lags, residual correlation (shrunk, none or sample), draws, seed, and factor, once per "
        "factor.",
    ),
]
