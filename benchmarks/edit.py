"""Print the seconds of the fund-of-funds template's calls after one weight is changed.

``benchmarks.release`` runs this file in each release's folder, so it uses only names that all of them have.
"""

import sys
import time

import pandas as pd

from benchmarks.harness import as_cells
from benchmarks.races.recalculation import calculate, calls_of
from udfs.cache import CACHE
from workbooks.templates.inputs import Inputs


def main(returns: str, markets: str) -> None:
    """The first fund's target is changed. The rest is cash, so no other weight moves."""
    funds, factors = (pd.read_csv(each, index_col=0, parse_dates=True) for each in (returns, markets))
    weight = 0.9 / funds.shape[1]

    def calls(first: float) -> list[object]:
        holdings = [["fund", "weight"], *([name, weight] for name in funds)]
        holdings[1][1] = first
        return calls_of(Inputs(as_cells(funds), as_cells(factors), holdings))

    before, after, times = calls(weight), calls(weight + 0.05), []
    for _ in range(3):
        CACHE.clear()
        calculate(before)
        start = time.perf_counter()
        calculate(after)
        times.append(time.perf_counter() - start)
    print(min(times))


if __name__ == "__main__":
    main(*sys.argv[1:])
