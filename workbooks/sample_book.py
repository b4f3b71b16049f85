"""The sample funds as a ledger: it trades, its investors come and go, it pays fees, and its last month is not
closed yet."""

from datetime import datetime
from functools import cache

import numpy as np

from analytics.arrays import FloatArray
from udfs.cells.grid import Cell, Grid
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
# Earlier years have only their closing values, as when a book is taken over from another administrator.
_FULL_MONTHS = 24
_MONTHLY_FEE = 0.01 / 12
_ACCRUED = "Accrued fees"
# By the months before the end. Investors come in on the first of a month and leave at its close.
_INVESTORS = {21: 8e6, 16: -5e6, 12: 10e6, 7: -6e6, 3: 5e6}
_RENAMED, _EARLIER_NAME, _RENAMED_BEFORE_END = "Sim Managed Futures", "Sim Trend Partners", 18
_ESTIMATED = "Sim Convertible"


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


def book_estimates() -> Grid:
    """The one return of the last month that is still the manager's estimate."""
    header, *_, last = book_returns()
    return [["date", "fund", "return"], [last[0], _ESTIMATED, last[header.index(_ESTIMATED)]]]


def book_statements() -> Grid:
    """Values at each year's end, and whole statements for the last two years, but for their last month."""
    header: list[Cell] = ["fund", "strategy", "date", "value"]
    header += ["opening value", "subscriptions", "redemptions", "profit"]
    rows: Grid = [*_administered()[0], [CANDIDATE.name, CANDIDATE.strategy, None, 0.0]]
    return [header, *([*row, *[None] * (len(header) - len(row))] for row in rows)]


def book_nav() -> Grid:
    """The NAV per share up to the last statement, with net assets and investors' flows for the whole ones."""
    return [["date", "nav", "net assets", "subscriptions", "redemptions"], *map(list, _administered()[1])]


def _trades(values: FloatArray, total: float, returns: FloatArray) -> FloatArray:
    """The trades towards the targets, for a month with these returns."""
    targets = np.array([fund.weight for fund in (*FUNDS, REDEEMED)]) * ~np.isnan(returns)
    wanted = total * (1 - _CASH) * targets / targets.sum()
    partly = np.round(_TRADED * (wanted - values), -4)
    return np.asarray(np.where(values * wanted > 0, partly, np.round(wanted) - values))


@cache
def _administered() -> tuple[Grid, Grid]:
    """The lines of the statements, and the rows of the NAV."""
    funds, returns = (*FUNDS, REDEEMED), _all_returns()[:, :-1]
    days = [datetime(2006, 12, 31), *(row[0] for row in sample_returns()[1:])]
    values = _trades(np.zeros(len(funds)), _OPENING_VALUE, returns[0])
    cash, accrued, price = _OPENING_VALUE - float(values.sum()), 0.0, 100.0
    lines: Grid = []
    nav: Grid = [[days[0], price, None, None, None]]

    def close(month: int, *flows: FloatArray) -> None:
        for fund, *money in zip(funds, *(each.tolist() for each in (values, *flows)), strict=True):
            renamed = fund.name == _RENAMED and month < FUND_MONTHS - _RENAMED_BEFORE_END
            if any(money):
                lines.append([_EARLIER_NAME if renamed else fund.name, fund.strategy, days[month], *money])
        others = (("Cash", cash), (_ACCRUED, -accrued))
        lines.extend([name, None, days[month], amount] for name, amount in others if amount)

    close(0)
    for month in range(1, FUND_MONTHS):
        whole, opening = month > FUND_MONTHS - _FULL_MONTHS, values
        flow = _INVESTORS.get(FUND_MONTHS - month, 0.0)
        paid_in, paid_out = max(flow, 0.0), max(-flow, 0.0)
        capital = float(values.sum()) + cash - accrued + paid_in
        # Each half year, redemptions are paid at the close and the money is invested on the next day.
        bought = np.maximum(_trades(values, capital, returns[month - 1]), 0) * (whole and month % 6 == 1)
        profit = np.round((opening + bought) * np.nan_to_num(returns[month - 1]))
        fee = float(round(capital * _MONTHLY_FEE))
        total = capital + float(profit.sum()) - fee - paid_out
        values = opening + bought + profit
        trades = _trades(values, total, returns[month]) * (month % (6 if whole else 12) == 0)
        trades = np.minimum(trades, 0) if whole else trades
        values = values + trades
        accrued = (accrued + fee) * (month % 3 != 0)
        cash = total - float(values.sum()) + accrued
        price *= 1 + (float(profit.sum()) - fee) / capital
        known = month >= FUND_MONTHS - _FULL_MONTHS
        flows = [paid_in or None, paid_out or None]
        nav.append([days[month], round(price, 6), total if known else None, *flows])
        if whole:
            close(month, opening, bought + 0.0, np.abs(trades), profit + 0.0)
        elif month % 12 == 0:
            close(month)
    return lines, nav
