"""The estimates of late and young funds, against the returns that were hidden."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import udfs
from benchmarks.harness import as_cells, shared_frame

SETS = ("edhec.csv", "funds_hfr_modified.csv", "funds_cta.csv")
BOOKS, FUNDS, HIDDEN, YOUNG_MONTHS = 600, 13, 4, 24
# The constants were chosen on other draws.
SEED = 2026


def books(name: str, factors: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Funds drawn at a random month from those that have reported for a year, with all their history."""
    funds, random = shared_frame(name), np.random.default_rng(SEED)
    funds, made = funds[funds.index.isin(factors.index)], 0
    while made < BOOKS:
        end = random.integers(36, len(funds)) + 1
        live = np.flatnonzero(funds.iloc[end - 12 : end].notna().all())
        if len(live) >= FUNDS:
            made += 1
            yield funds.iloc[:end, random.choice(live, FUNDS, replace=False)].dropna(how="all")


def late(factors: pd.DataFrame) -> None:
    """The error in the portfolio's last return, over that of spreading the late funds' weight."""
    print(
        "| Funds | Error over spreading | In the 90% band | With factors: error | In the band "
        "|\n|---|---|---|---|---|"
    )
    for name in SETS:
        misses, inside = [], []
        for truth in books(name, factors):
            returns, wanted = truth.copy(), truth.iloc[-1].mean()
            returns.iloc[-1, :HIDDEN] = np.nan
            given = as_cells(returns), dict.fromkeys(returns, 1 / FUNDS)
            found = [dict(udfs.FOF_STATUS(*given, factors=each)) for each in (None, as_cells(factors))]
            misses.append(
                np.subtract([returns.iloc[-1].mean(), *(each["last return"] for each in found)], wanted)
            )
            inside.append([each["last return low"] <= wanted <= each["last return high"] for each in found])
        spread, plain, informed = np.sqrt(np.mean(np.square(misses), axis=0))
        shares = np.mean(inside, axis=0)
        print(
            f"| {name} | {plain / spread:.2f} | {shares[0]:.0%} | {informed / spread:.2f} | {shares[1]:.0%} |"
        )


def young(factors: pd.DataFrame) -> None:
    """Four funds cut to their last two years: estimated over true volatility, with its first and ninth
    decile."""
    print(
        "| Funds | A young fund's volatility | The portfolio's | Returns in their 90% band "
        "|\n|---|---|---|---|"
    )
    for name in SETS:
        own, whole, inside = [], [], []
        for truth in (book.dropna()[-96:] for book in books(name, factors)):
            if len(truth) < 2 * YOUNG_MONTHS:
                continue
            returns = truth.copy()
            returns.iloc[:-YOUNG_MONTHS, :HIDDEN] = np.nan
            given = as_cells(returns), dict.fromkeys(returns, 1 / FUNDS), None
            best, errors, risk = (
                np.array([row[1:] for row in udfs.FOF_HISTORY(*given, view)[1:]])
                for view in ("returns", "error", "risk")
            )
            own += list((risk.std(axis=0) / truth.to_numpy().std(axis=0))[:HIDDEN])
            whole.append(risk.mean(axis=1).std(ddof=1) / truth.mean(axis=1).std())
            inside.append(
                np.mean((np.abs(best - truth.to_numpy()) < 1.645 * errors)[:-YOUNG_MONTHS, :HIDDEN])
            )
        ranges = (
            "{1:.2f} ({0:.2f} to {2:.2f})".format(*np.percentile(each, [10, 50, 90])) for each in (own, whole)
        )
        print(f"| {name} | {' | '.join(ranges)} | {np.mean(inside):.0%} |")


def main() -> None:
    """Print the two studies."""
    for study in (late, young):
        study(shared_frame("factors.csv"))
        print()
