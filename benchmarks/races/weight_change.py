"""Every fofrisk call of the fund-of-funds template on the EDHEC indices, after one weight is changed."""

from typing import Any

import pandas as pd

from benchmarks.harness import Race, as_cells
from benchmarks.races.recalculation import calculate, calls_of
from benchmarks.stand_ins import indices_and_factors
from udfs.cache import CACHE
from workbooks.templates.inputs import Inputs


def race() -> Race:
    return race_on("13 indices", *indices_and_factors(), weight=0.07, changed=0.12)


def race_on(book: str, funds: pd.DataFrame, factors: pd.DataFrame, weight: float, changed: float) -> Race:
    """The first fund's target is changed at every date. The rest is cash, so no other weight moves."""

    def calls(first: float) -> list[Any]:
        holdings = [["fund", "weight"], *([name, weight] for name in funds)]
        holdings[1][1] = first
        return calls_of(Inputs(as_cells(funds), as_cells(factors), holdings))

    before, after = calls(weight), calls(changed)
    CACHE.clear()
    afresh = calculate(after)
    return Race(
        f"The fund-of-funds template on {book}, after one weight is changed",
        "Its first calculation",
        lambda: calculate(after),
        lambda: calculate(before),
        lambda again, first: (again == afresh != first, "every cell as in a fresh calculation"),
        target=5,
        repeats=3,
        warm=True,
    )
