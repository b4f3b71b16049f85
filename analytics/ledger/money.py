"""The portfolio in money: the bridge from one period's net assets to the next, and the trades."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from analytics.ledger.book_of_record import IMPLIED_FLOW, TOLERANCE, Ledger
from analytics.ledger.lines import Trade
from analytics.ledger.periods import closing_periods, cover, profit_of
from analytics.portfolio.history.records import BAND
from analytics.series.names import find_name

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["BridgeStep"]


@dataclass(frozen=True)
class BridgeStep:
    """One row of the track record: opening + investors in - investors out + profit - costs = closing."""

    row: int
    opening: float
    investors_in: float
    investors_out: float
    profit: float
    closing: float
    stated: bool
    """Whether the profit is the statement's."""
    implied: bool
    """Whether the investors' flows are inferred from the change in net assets."""

    @property
    def costs(self) -> float:
        """The fund of funds' own fees and expenses: whatever else changed its net assets."""
        rest = self.opening + self.investors_in - self.investors_out + self.profit - self.closing
        return rest if abs(rest) > 1e-12 * abs(self.closing) else 0.0


def bridge(portfolio: "Portfolio") -> list[BridgeStep]:
    """A step for each period from the first statement. Flows between statements stand at the next one."""
    holdings, funds, steps = portfolio.holdings, portfolio.funds, []
    if not (ledger := holdings.ledger) or holdings.dates is None or holdings.totals is None:
        return []
    covered, profits = cover(ledger, portfolio.market.returns), profit_of(ledger).sum(axis=1)
    places = {end: place for place, end in enumerate(covered.ends.tolist())}
    ends, value = closing_periods(holdings.dates, funds), np.nan
    for end, total in zip(ends, holdings.totals, strict=True):
        value = total if end < funds.periods[0] and not np.isnan(total) else value
    for row, (period, earned) in enumerate(
        zip(funds.periods.tolist(), portfolio.positions.returns, strict=True)
    ):
        place, before = places.get(period), funds.periods[row - 1] if row else period - 1
        totals = holdings.totals[(before < ends) & (ends <= period) & ~np.isnan(holdings.totals)]
        if place is not None and covered.single[place]:
            opening, profit, closing = covered.opening[place], profits[place], ledger.closing[place].sum()
            inflow, outflow = covered.inflow[place], covered.outflow[place]
            step = BridgeStep(row, opening, inflow, outflow, profit, closing, True, covered.implied[place])
        else:
            profit = value * np.nan_to_num(earned)
            closing = totals[-1] if len(totals) else value + profit
            rest, implied = closing - value - profit, place is None or covered.implied[place]
            if (
                place is not None
                and abs(rest) <= IMPLIED_FLOW * value * (period - covered.starts[place]) ** 0.5
            ):
                rest = 0.0
            inflow, outflow = max(rest, 0.0), max(-rest, 0.0)
            if place is not None and not implied:
                inflow, outflow = covered.inflow[place], covered.outflow[place]
            step = BridgeStep(row, value, inflow, outflow, profit, closing, False, bool(implied))
        value = step.closing
        if not np.isnan(step.opening):
            steps.append(step)
    return steps


def trades(portfolio: "Portfolio") -> list[Trade]:
    """Those on the statements and the list, the transfers, and the moves that no return explains. Oldest
    first."""
    if not (ledger := portfolio.holdings.ledger):
        return []
    funds, found = portfolio.funds, [*ledger.trades]
    covered = cover(ledger, portfolio.market.returns)
    firsts = (funds.frequency.period_ends(covered.starts) + 1).tolist()
    opens = dict(zip(ledger.dates.tolist(), firsts, strict=True))
    found += [replace(each, day=opens[each.day]) for each in ledger.transfers]
    for table, sign in ((ledger.subscriptions, 1), (ledger.redemptions, -1)):
        for place, column in np.argwhere(np.nan_to_num(table) * ledger.funds):
            day = ledger.dates[place].item()
            name, single = portfolio.holdings.name_on(ledger.names[column], day), covered.single[place]
            note = "" if single else f"At some time since {firsts[place]}."
            found.append(
                Trade(
                    opens[day] if single and sign > 0 else day, name, sign * table[place, column], note=note
                )
            )
    return sorted([*found, *_implied(portfolio, ledger)], key=lambda each: each.day)


def _implied(portfolio: "Portfolio", ledger: Ledger) -> Iterator[Trade]:
    """At each statement of closing values alone, what the returns and the listed trades leave unexplained."""
    holdings, funds, history = portfolio.holdings, portfolio.funds, portfolio.history
    assert holdings.dates is not None and holdings.totals is not None
    ends, values = closing_periods(holdings.dates, funds), holdings.weights * holdings.totals[:, None]
    unbooked = ledger.dates[np.isnan(ledger.profit[:, ledger.funds]).any(axis=1)]
    for place in np.flatnonzero(np.isin(holdings.dates, unbooked) & (ends <= funds.periods[-1])).tolist():
        if not place or ends[place - 1] < funds.periods[0] - (1 if funds.frequency.months else 4):
            continue
        rows, day = (
            (ends[place - 1] < funds.periods) & (funds.periods <= ends[place]),
            holdings.dates[place].item(),
        )
        grown = values[place - 1] * (1 + history.returns[rows]).prod(axis=0)
        for trade in (trade for trade in ledger.trades if trade.day == day):
            grown[find_name(trade.fund, funds.names, "the funds")] += trade.amount
        moves, errors = values[place] - grown, np.linalg.norm(history.errors[rows], axis=0)
        for fund in np.flatnonzero(np.abs(moves) > (TOLERANCE + BAND * errors) * grown):
            note = "Implied: the fund's return does not explain this move in its value."
            yield Trade(
                day,
                funds.names[fund],
                moves[fund],
                note=note + (" That return is partly an estimate." if errors[fund] else ""),
            )
