"""Every fofrisk call of the fund-of-funds template on the EDHEC indices, made again and made afresh."""

import json
from functools import partial
from typing import Any

from benchmarks.harness import Race, as_cells
from benchmarks.stand_ins import indices_and_factors
from udfs import REGISTRY
from workbooks.templates import build
from workbooks.templates.inputs import Inputs


def calls_of(inputs: Inputs) -> list[Any]:
    """As from a host, no two calls share the objects that hold their cells."""
    return list(json.loads(json.dumps(build("fund-of-funds", inputs).calculation.calls)))


def calculate(calls: list[Any]) -> list[Any]:
    """The host's own work, passing cells and calculating native formulas, is left out."""
    return [REGISTRY[name].in_sheet(*arguments) for name, arguments in calls]


def race() -> Race:
    calls = calls_of(Inputs(*map(as_cells, indices_and_factors())))
    return Race(
        f"Recalculating the fund-of-funds template unchanged, {len(calls)} calls",
        "Its first calculation",
        partial(calculate, calls),
        partial(calculate, calls),
        lambda again, afresh: (again == afresh, "every cell the same"),
        target=10,
        repeats=3,
        warm=True,
    )
