"""The statements on the periods of the returns: which each one covers, and the capital that it starts
with."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.ledger.book_of_record import IMPLIED_FLOW, TOLERANCE, Ledger
from analytics.ledger.lines import FIRST_DAYS
from analytics.series.frequency import DateArray
from analytics.series.names import line_kind
from analytics.series.panel import Panel

__all__ = ["Covered"]

# A first statement may cover a quarter, a half or a year.
_LONGER_SPANS = (3, 6, 12)


@dataclass(frozen=True)
class Covered:
    """An entry per statement. Each covers the periods after ``starts``, up to and with ``ends``."""

    starts: IntArray
    ends: IntArray
    follows: BoolArray
    """Whether it starts where the statement before it ended."""
    single: BoolArray
    """Whether it gives the profit of exactly one period."""
    opening: FloatArray
    """Net assets at the start, before the investors' subscriptions."""
    inflow: FloatArray
    outflow: FloatArray
    implied: BoolArray
    """Whether those flows are only inferred from the change in net assets."""

    @property
    def base(self) -> FloatArray:
        """The capital that the period's profit is earned on."""
        return self.opening + self.inflow


def closing_periods(days: DateArray, returns: Panel) -> IntArray:
    """The period at whose close values stand. Those of a month's first days are its opening values."""
    assert returns.dates is not None
    into, own = ((each - each.astype("datetime64[M]")).astype(int) for each in (days, returns.dates))
    # Where the returns themselves are dated on the first, that day stands for the whole month.
    if returns.frequency.months and own.min() >= FIRST_DAYS:
        days = days - np.where(into < FIRST_DAYS, into + 1, 0)
    return returns.frequency.periods(days)


def compounded(returns: FloatArray, periods: IntArray, start: int, end: int) -> FloatArray:
    """Each column's return over the periods after one and up to another; NaN unless it has them all."""
    if start + 1 < periods[0] or end > periods[-1]:
        return np.full(returns.shape[1], np.nan)
    return np.asarray((1 + returns[(start < periods) & (periods <= end)]).prod(axis=0) - 1)


def cover(ledger: Ledger, returns: Panel) -> Covered:
    """The statements on the periods of the funds' returns."""
    ends, funds, totals = closing_periods(ledger.dates, returns), ledger.funds, ledger.closing.sum(axis=1)
    starts, follows, opening = np.roll(ends, 1), np.arange(len(ends)) > 0, np.roll(totals, 1)
    gained, booked = profit_of(ledger).sum(axis=1), ~np.isnan(ledger.capital[:, funds]).any(axis=1)
    for place in np.flatnonzero(booked & ((ends - starts > 1) | ~follows)).tolist():
        own, last = ledger.opening[place, funds], ledger.closing[place - 1, funds]
        # Where most funds open at other values than they last closed at, a statement is missing between.
        follows[place] &= (
            np.isclose(own, last, TOLERANCE)[(own != 0) | (last != 0)].sum() > np.count_nonzero(own) / 2
        )
    starts = np.where(follows, starts, ends - 1)
    for place in np.flatnonzero(booked & ~follows).tolist():
        starts[place] = ends[place] - _span(ledger, place, returns, ends[place])
    inflow, outflow, implied = _investors(ledger, returns, starts, ends)
    bought, sold = (table[:, funds].sum(axis=1) for table in (ledger.subscriptions, ledger.redemptions))
    rest, stated = ledger.closing[:, ~funds].sum(axis=1), ledger.opening[:, ~funds].sum(axis=1)
    if funds.all():
        # Statements of funds alone have no cash to trade from: all flows are the investors'.
        inflow, outflow = (np.where(implied & booked, *pair) for pair in ((bought, inflow), (sold, outflow)))
        implied &= ~booked
    unstated = rest + bought - sold - inflow + outflow - profit_of(ledger)[:, ~funds].sum(axis=1)
    own = ledger.opening[:, funds].sum(axis=1) + np.where(np.isnan(stated), unstated, stated)
    opening = np.where(follows, opening, own)
    unexplained = totals - opening - gained
    unexplained = np.where(implied & (np.abs(unexplained) > IMPLIED_FLOW * opening), unexplained, 0.0)
    inflow, outflow = inflow + np.maximum(unexplained, 0), outflow + np.maximum(-unexplained, 0)
    single = booked & (ends - starts == 1) & (opening + inflow > 0) & bool(returns.frequency.months)
    return Covered(starts, ends, follows, single, opening, inflow, outflow, implied)


def profit_of(ledger: Ledger) -> FloatArray:
    """The profit of the funds, and any that cash or a receivable shows. What a liability costs is none of
    it."""
    earns = [line_kind(name) not in ("liability", "loan", "other") for name in ledger.names]
    return np.where(ledger.funds, ledger.profit, np.nan_to_num(ledger.profit) * earns)


def _span(ledger: Ledger, place: int, returns: Panel, end: int) -> int:
    """The periods of a statement with none before it: one, unless the returns show that it covers more."""
    capital, profit = (ledger.of(table, returns.names)[place] for table in (ledger.capital, ledger.profit))
    stated = profit / np.where(capital > 0, capital, np.nan)
    for span in (1, *_LONGER_SPANS):
        misses = np.abs(compounded(returns.values, returns.periods, end - span, end) - stated)
        if (misses <= TOLERANCE).sum() > np.isfinite(misses).sum() / 2:
            return span
    return 1


def _investors(
    ledger: Ledger, returns: Panel, starts: IntArray, ends: IntArray
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """Their subscriptions and redemptions within each statement's periods, and where none are given."""
    days = np.array([each[0] for each in ledger.investors], dtype="datetime64[D]")
    periods, flows = (
        returns.frequency.periods(days),
        np.reshape([each[1:] for each in ledger.investors], (-1, 2)),
    )
    inside = (starts[:, None] < periods) & (periods <= ends[:, None])
    inflow, outflow = flows.T @ inside.T.astype(np.float64)
    return inflow, outflow, ~np.asarray(inside.any(axis=1))
