"""Every fofrisk call of the fund-of-funds template on the EDHEC indices, after one weight is changed."""

from typing import Any

from benchmarks.harness import Race, as_cells
from benchmarks.races.recalculation import calculate, calls_of
from benchmarks.stand_ins import indices_and_factors
from udfs.cache import CACHE
from workbooks.templates.inputs import Inputs


def race() -> Race:
    """The rest of the book is cash, so no other weight moves."""
    funds, factors = indices_and_factors()

    def calls(first: float) -> list[Any]:
        holdings = [["fund", "weight"], *([name, 0.07] for name in funds)]
        holdings[1][1] = first
        return calls_of(Inputs(as_cells(funds), as_cells(factors), holdings))

    before, after = calls(0.07), calls(0.12)
    CACHE.clear()
    afresh = calculate(after)
    return Race(
        "The fund-of-funds template after one weight is changed",
        "Its first calculation",
        lambda: calculate(after),
        lambda: calculate(before),
        lambda again, first: (again == afresh != first, "every cell as in a fresh calculation"),
        target=5,
        repeats=3,
        warm=True,
    )
