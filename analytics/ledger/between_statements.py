"""Money that moves between statements: a list of trades, and subscriptions that are paid ahead."""

from dataclasses import replace

import numpy as np

from analytics.errors import InputError, NumberError, listed
from analytics.ledger.book_of_record import TOLERANCE
from analytics.ledger.periods import closing_periods
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.names import fold, line_kind
from analytics.series.panel import Panel

__all__: list[str] = []


def with_trades(holdings: Holdings, returns: Panel) -> Holdings:
    """With a set of values after each listed trade, grown from the last set by the returns."""
    if not (ledger := holdings.ledger) or not ledger.trades:
        return holdings
    assert holdings.dates is not None and holdings.totals is not None
    columns, own = (
        {fold(name): place for place, name in enumerate(holdings.names)},
        set(map(fold, returns.names)),
    )
    rates = [
        returns.values[:, returns.find(n)] if fold(n) in own else np.zeros(len(returns))
        for n in holdings.names
    ]
    growth, cash = (
        np.column_stack(rates),
        next((c for n, c in columns.items() if line_kind(n) == "cash"), None),
    )
    sets = {
        day: row * total
        for day, row, total in zip(holdings.dates.tolist(), holdings.weights, holdings.totals, strict=True)
    }
    if np.isnan(holdings.totals).any():
        raise InputError(
            "holdings has trades beside weights. Give the values in money, or leave the trades out."
        )
    guessed, stated = set(), set(sets)
    for trade in sorted(ledger.trades, key=lambda each: (each.day, -each.amount)):
        if trade.day in stated:
            continue
        last = max((day for day in sets if day <= trade.day), default=trade.day)
        values = sets[last] if last in sets else np.zeros(len(columns))
        start, end = closing_periods(np.array([last, trade.day], dtype="datetime64[D]"), returns)
        between = growth[(start < returns.periods) & (returns.periods <= end)]
        guessed |= set(np.flatnonzero(np.isnan(between).any(axis=0) & (values != 0)).tolist())
        values, fund = values * (1 + np.nan_to_num(between)).prod(axis=0), columns[fold(trade.fund)]
        if (left := values[fund] + trade.amount) < 0.05 * trade.amount:
            raise NumberError(
                f"On {trade.day}, {-trade.amount:,.0f} is redeemed from '{trade.fund}', which is then worth "
                f"{values[fund]:,.0f}. Add its earlier subscriptions, or a statement before the trades."
            )
        # A redemption within a hair of the whole holding is all of it.
        values[fund] = left if left > TOLERANCE * abs(trade.amount) else 0.0
        if cash is not None:
            values[cash] -= trade.amount
        sets[trade.day] = values
    days = sorted(sets)
    values = np.array([sets[day] for day in days])
    totals, notes = values.sum(axis=1), holdings.notes
    if names := listed(holdings.names[column] for column in sorted(guessed)):
        notes += (f"Before a trade, a missing return counts as 0 in the value of {names}.",)
    weights, dates = (
        values / np.where(totals > 0, totals, np.inf)[:, None],
        np.array(days, dtype="datetime64[D]"),
    )
    return replace(
        holdings,
        weights=weights,
        dates=dates,
        statements=np.ones(len(days), dtype=bool),
        totals=totals,
        notes=notes,
    )


def with_prepaid(holdings: Holdings, returns: Panel) -> Holdings:
    """A prepaid subscription that names its fund is exposure to it from the next period."""
    for place, line in enumerate(holdings.names):
        if line_kind(line) != "prepaid":
            continue
        if fund := max((name for name in returns.names if fold(name) in fold(line)), key=len, default=""):
            holdings = holdings.with_candidates([fund])
            weights = holdings.weights.copy()
            weights[:, [*map(fold, holdings.names)].index(fold(fund))] += weights[:, place]
            weights[:, place] = 0
            holdings = replace(holdings, weights=weights)
        elif holdings.current[place]:
            note = "A prepaid subscription names no fund, so its risk is left out: add the name to it."
            holdings = replace(holdings, notes=(*holdings.notes, note))
    return holdings
