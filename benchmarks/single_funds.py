"""Seeded random portfolios of single funds."""

from collections.abc import Iterator

import numpy as np
import pandas as pd


def random_portfolios(
    funds: pd.DataFrame, count: int, seed: int
) -> Iterator[tuple[pd.DataFrame, np.ndarray]]:
    """The returns of 10 to 20 funds over a span of up to 120 periods that they all cover, and their
    weights."""
    random, length = np.random.default_rng(seed), min(len(funds), 120)
    while count:
        start = random.integers(len(funds) - length + 1)
        alive = funds.iloc[start : start + length].dropna(axis=1)
        if alive.shape[1] >= 20:
            chosen = random.choice(alive.columns, random.integers(10, 21), replace=False)
            yield alive[chosen], random.dirichlet(np.full(len(chosen), 4))
            count -= 1
