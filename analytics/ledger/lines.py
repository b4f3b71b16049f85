"""The lines of the statements, each completed from its own figures and checked against the last statement."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from math import isnan, nan

import numpy as np

__all__ = ["Line"]

_FIGURES = ("opening", "subscriptions", "redemptions", "profit", "closing")
# A subscription dated so early in a month is at its start, and any other flow at its close.
FIRST_DAYS = 5


@dataclass
class Line:
    """One holding on one statement, in money. NaN is a figure that is not known.

    Subscriptions come at the start of the period and redemptions at its close. ``transfer`` comes in at the
    start from a related holding, and is negative for the one that it leaves.
    """

    name: str
    opening: float = nan
    subscriptions: float = nan
    redemptions: float = nan
    profit: float = nan
    closing: float = nan
    transfer: float = 0.0

    @property
    def capital(self) -> float:
        """What was at risk over the period."""
        return self.opening + self.subscriptions + self.transfer

    @property
    def expected(self) -> float:
        """The closing value that the other figures give."""
        return self.capital - self.redemptions + self.profit

    def add(self, lot: "Line") -> None:
        """Take in another lot of the same holding. A figure is known if either lot has it."""
        for name in (*_FIGURES, "transfer"):
            own, other = getattr(self, name), getattr(lot, name)
            setattr(self, name, other if isnan(own) else own if isnan(other) else own + other)


@dataclass(frozen=True)
class Trade:
    """A positive ``amount`` goes into the fund. A transfer comes from the holding ``source``."""

    day: date
    fund: str
    amount: float
    source: str = ""
    note: str = ""


@dataclass(frozen=True)
class Difference:
    """Two amounts that should be the same, and the capital that they are to be judged against."""

    day: date
    fund: str
    check: str
    statement: float
    expected: float
    capital: float
    note: str = ""

    @property
    def amount(self) -> float:
        """By how much the statement is higher."""
        return self.statement - self.expected


def rounding_of(lines: Iterable[Line]) -> float:
    """The largest power of ten of which every amount is a multiple: the unit that a statement is rounded
    to."""
    amounts = np.abs([getattr(line, name) for line in lines for name in _FIGURES])
    amounts = amounts[amounts > 0]
    units = (10.0**power for power in range(6, -3, -1))
    whole = (unit for unit in units if (np.abs(amounts / unit - np.round(amounts / unit)) < 1e-5).all())
    # Amounts that have been converted or rescaled keep a trace of their first rounding.
    return max(next(whole, 0.0), 1e-8 * float(amounts.max(initial=0)))


def complete(line: Line, last_closing: float, derived: Collection[str]) -> None:
    """Fill in what follows from the line's other figures. A blank flow is 0 unless it is among
    ``derived``."""
    blank = {
        name for name in ("subscriptions", "redemptions") if name in derived and isnan(getattr(line, name))
    }
    line.subscriptions, line.redemptions = (
        0.0 if isnan(x) else x for x in (line.subscriptions, line.redemptions)
    )
    flows = line.subscriptions - line.redemptions
    if isnan(line.opening):
        own = line.closing - line.profit - flows
        line.opening = last_closing if isnan(own) or (blank and not isnan(last_closing)) else own
    if isnan(line.profit):
        line.profit = line.closing - line.opening - flows
    elif isnan(line.closing):
        line.closing = line.expected
    elif (rest := line.closing - line.expected) > 0.05 and "subscriptions" in blank:
        line.subscriptions = rest
    elif rest < -0.05 and "redemptions" in blank:
        line.redemptions = -rest
