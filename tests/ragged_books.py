"""Seeded books with young, late and redeemed funds, and the truth behind them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

PERIODS = 120


@dataclass
class RaggedBook:
    """``truth`` has every return, ``returns`` those reported, and ``earned`` the book's true return."""

    truth: pd.DataFrame
    returns: pd.DataFrame
    factors: pd.DataFrame
    statements: list
    opening_weights: pd.DataFrame
    earned: pd.Series

    @property
    def today(self):
        """The last statement's weights, without a date."""
        last = self.statements[-1][0]
        values = {fund: value for day, fund, value in self.statements[1:] if day == last}
        return {fund: value / sum(values.values()) for fund, value in values.items() if fund != "Cash"}


def ragged_book(seed, funds=9):
    """Fund 0 is redeemed, 1 and 2 are young, 3 is late and 4 has a gap. The money is followed fund by
    fund."""
    random = np.random.default_rng(seed)
    days = pd.date_range("2009-12-31", periods=PERIODS + 1, freq="ME")
    markets = 0.004 + 0.03 * random.standard_t(6, (PERIODS, 3))
    own = 0.006 * random.standard_normal((PERIODS, 1)) + 0.01 * random.standard_normal((PERIODS, funds))
    names = [f"Fund {number}" for number in range(funds)]
    truth = pd.DataFrame(0.003 + markets @ random.uniform(-0.1, 0.4, (3, funds)) + own, days[1:], names)
    exists = np.ones(truth.shape, dtype=bool)
    exists[3 * random.integers(15, 30) :, 0] = False
    exists[: random.integers(30, 60), 1] = exists[: random.integers(80, 105), 2] = False
    reported = exists.copy()
    reported[-random.integers(1, 3) :, 3] = reported[random.integers(20, 100), 4] = False

    values, cash, statements, weights, earned = np.zeros(funds), 1e8, [["date", "fund", "value"]], [], []
    for row in range(PERIODS):
        if row % 3 == 0:
            shares = random.uniform(1, 2, funds) * exists[row]
            total = values.sum() + cash
            values, cash = 0.95 * total * shares / shares.sum(), 0.05 * total
            statements += [
                [days[row], name, value] for name, value in zip(names, values, strict=True) if value
            ]
            statements.append([days[row], "Cash", cash])
        before = values.sum() + cash
        weights.append(values / before)
        values = values * (1 + truth.iloc[row].to_numpy())
        earned.append((values.sum() + cash) / before - 1)
    return RaggedBook(
        truth,
        truth.where(reported),
        pd.DataFrame(markets, days[1:], ["equity", "credit", "trend"]),
        statements,
        pd.DataFrame(weights, days[1:], names),
        pd.Series(earned, days[1:]),
    )
