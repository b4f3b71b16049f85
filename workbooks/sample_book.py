"""The sample funds as a book that is held in money: it trades, drifts, and closes before every fund
reports."""

from datetime import datetime
from functools import cache

import numpy as np

from analytics.arrays import FloatArray
from udfs.cells.grid import Grid
from workbooks.sample import FUND_MONTHS, FUNDS, SampleFund, sample_factors, sample_returns

REDEEMED = SampleFund(
    "Sim Merger Arbitrage", "Equity", 0.08, (0.12, 0.03, 0, 0, 0.10, 0, 0), 0.0012, 0.007, 0.10, 144
)
CANDIDATE = SampleFund(
    "Sim Commodity Trader", "Macro", 0.0, (0, 0, 0, 0, 0, 0.20, 0.25), 0.0030, 0.020, 0.0, 60
)
LATE = "Sim Distressed"
_OPENING_VALUE, _CASH = 100_000_000, 0.05
# At each statement, trades close this share of the distance to the target weights.
_TRADED = 0.5


def _added(fund: SampleFund, seed: int) -> FloatArray:
    factors = np.array([row[1:] for row in sample_factors()[-FUND_MONTHS:]], dtype=np.float64)
    specific = fund.specific * np.random.RandomState(seed).standard_t(7, FUND_MONTHS)
    returns = factors[:, 0] + fund.alpha + (factors[:, 1:] - factors[:, :1]) @ np.array(fund.betas) + specific
    return np.asarray(np.round(returns, 4) + 0.0)


@cache
def _all_returns() -> FloatArray:
    """The sample funds, the one that closed and the candidate, with every figure final."""
    closed, candidate = _added(REDEEMED, 1), _added(CANDIDATE, 2)
    closed[REDEEMED.months :] = candidate[: -CANDIDATE.months] = np.nan
    return np.column_stack(
        [np.array([row[1:] for row in sample_returns()[1:]], dtype=np.float64), closed, candidate]
    )


def book_returns() -> Grid:
    """Ten funds over 18 years. One closed in 2018, one is a candidate, and one is late for the last month."""
    header, *rows = sample_returns()
    grid: Grid = [[*header, REDEEMED.name, CANDIDATE.name]]
    for row, values in zip(rows, _all_returns().tolist(), strict=True):
        grid.append([row[0], *(None if value != value else value for value in values)])
    grid[-1][header.index(LATE)] = None
    return grid


def book_statements() -> Grid:
    """Values at each year's end, and at each quarter's in the last year, up to three months before the last
    return."""
    funds, returns = (*FUNDS, REDEEMED), _all_returns()[:, :-1]
    days = [datetime(2006, 12, 31), *(row[0] for row in sample_returns()[1:])]
    targets = np.array([fund.weight for fund in funds])
    values, cash = np.zeros(len(funds)), float(_OPENING_VALUE)
    grid: Grid = [["fund", "strategy", "date", "value"]]
    for row in range(FUND_MONTHS):
        if row % 12 == 0 or (row >= FUND_MONTHS - 12 and row % 3 == 0):
            total, open_ = values.sum() + cash, ~np.isnan(returns[row])
            wanted = total * (1 - _CASH) * targets * open_ / (targets @ open_)
            values = np.round(np.where(values * wanted > 0, values + _TRADED * (wanted - values), wanted))
            cash = round(total - values.sum())
            held = zip(funds, values.tolist(), strict=True)
            grid += [[fund.name, fund.strategy, days[row], value] for fund, value in held if value]
            grid.append(["Cash", None, days[row], float(cash)])
        values = values * (1 + np.nan_to_num(returns[row]))
    return [*grid, [CANDIDATE.name, CANDIDATE.strategy, None, 0.0]]
