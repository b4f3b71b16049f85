"""Management and performance fees period by period, as a fund's administrator books them.

    management fee = opening assets * annual rate * the period's length in years
    assets         = opening assets * (1 + gross return) - management fee
    mark           = opening mark * (1 + benchmark return + hurdle for the period)
    accrued fee    = performance rate * max(assets - mark, 0)
    net value      = assets - accrued fee

The accrued fee stays invested, and can fall again, until it crystallises. Then it leaves the assets and the
mark rises to the value after the fee.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import NumberError
from analytics.series.frequency import DateArray
from analytics.series.panel import LONGEST_BREAK

Mark: TypeAlias = Literal["high-water", "none"]
Crystallization: TypeAlias = Literal["monthly", "quarterly", "half-yearly", "yearly", "never"]

_MONTHS: dict[Crystallization, float] = {
    "monthly": 1,
    "quarterly": 3,
    "half-yearly": 6,
    "yearly": 12,
    "never": np.inf,
}


@dataclass(frozen=True)
class FeeTerms:
    """Annual rates as decimals. With no mark, or every ``reset_years``, earlier losses are forgiven."""

    management: float = 0.0
    performance: float = 0.0
    hurdle: float = 0.0
    mark: Mark = "high-water"
    crystallize: Crystallization = "yearly"
    reset_years: float | None = None


@dataclass(frozen=True)
class Calendar:
    """``months`` counts from some January to the month of each period, and of the one after the last."""

    months: IntArray
    periods_per_year: float
    dates: DateArray | None = None
    """The last day of each period, if fees accrue by the day and not in equal parts."""

    @classmethod
    def regular(cls, periods: int, periods_per_year: float) -> "Calendar":
        """Periods that start with a year."""
        return cls((np.arange(periods + 1) * 12 // periods_per_year).astype(np.int64), periods_per_year)

    def years(self, active: BoolArray) -> FloatArray:
        """The length of each period for each account: its days over those of their calendar year.

        An account's first period, and the one after a hole in the dates, have the usual number of days.
        """
        if self.dates is None:
            return np.full(active.shape, 1 / self.periods_per_year)
        days = np.diff(self.dates, prepend=self.dates[:1]).astype(np.int64)[:, None]
        unknown = (active.cumsum(axis=0) <= 1) | (days > LONGEST_BREAK)
        ends = self.dates[:, None] + 1
        return _in_years(ends) - _in_years(ends - np.where(unknown, round(365 / self.periods_per_year), days))


@dataclass(frozen=True)
class Schedule:
    """Periods by paths, each from a value of 1. ``performance`` is the change in the fee that is owed."""

    management: FloatArray
    performance: FloatArray
    accrued: FloatArray
    paid: FloatArray
    mark: FloatArray
    net_value: FloatArray

    @property
    def opening_value(self) -> FloatArray:
        """The net value at the start of each period."""
        return np.vstack([np.ones(self.net_value.shape[1]), self.net_value[:-1]])

    def rate(self, amounts: FloatArray) -> FloatArray:
        """Amounts as shares of the opening value; NaN once everything is lost."""
        opening = self.opening_value
        return np.divide(amounts, opening, out=np.full_like(opening, np.nan), where=opening > 0)

    @property
    def net_return(self) -> FloatArray:
        """The return after all fees, accrued ones included."""
        return self.rate(self.net_value) - 1


class Accounts:
    """Investors' accounts with a manager, under one set of terms or a set each, from a value of 1.

    ``active`` (periods by accounts) tells when each is open; at other times it stands still.
    """

    def __init__(
        self,
        active: BoolArray,
        terms: Sequence[FeeTerms],
        calendar: Calendar,
        benchmark: FloatArray | None = None,
    ) -> None:
        years = calendar.years(active)
        self.assets, self.mark = np.ones((2, active.shape[1]))
        self.accrued, self.paid = np.zeros((2, active.shape[1]))
        self._base_rate = active * np.array([each.management for each in terms]) * years
        self._share = np.array([each.performance for each in terms])
        hurdle = (1 + np.array([each.hurdle for each in terms])) ** years
        relative = 0.0 if benchmark is None else benchmark[:, None]
        self._indexation = np.where(active, np.maximum(hurdle + relative, 0.0), 1.0)
        spells = calendar.months[:, None] // np.array([_MONTHS[each.crystallize] for each in terms])
        self._closes = active & (np.diff(spells, axis=0) != 0)
        self._resets = _resets(active, self._closes, terms, calendar)

    @property
    def net_value(self) -> FloatArray:
        """The assets less the fee that is owed."""
        return self.assets - self.accrued

    def earn(self, period: int, gross: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Book a period's gross returns, and give its management and performance fees."""
        management = self.assets * np.minimum(self._base_rate[period], 1 + gross)
        assets = np.maximum(self.assets * (1 + gross) - management, 0.0)
        mark = self.mark * self._indexation[period]
        owed = self._share * np.maximum(assets - mark, 0.0)
        performance = owed - self.accrued
        self.paid = owed * self._closes[period]
        self.assets, self.accrued = assets - self.paid, owed - self.paid
        renewed = self._resets[period] | (self._closes[period] & (self.assets > mark))
        self.mark = np.where(renewed, self.assets, mark)
        return management, performance

    def gross_for(self, period: int, net: FloatArray) -> FloatArray:
        """The gross returns that leave these net ones after a period's fees."""
        wanted, mark = self.net_value * (1 + net), self.mark * self._indexation[period]
        assets = np.where(wanted > mark, (wanted - self._share * mark) / (1 - self._share), wanted)
        growth = np.divide(assets, self.assets, out=np.ones_like(assets), where=self.assets > 0)
        return np.asarray(growth + self._base_rate[period] - 1)

    def deal(self, net_value: FloatArray) -> None:
        """Subscribe or redeem to the given value, as in a partner's capital account.

        New money adds to the mark, so it pays on its own gains once earlier losses are made good. A
        redemption pays its part of the accrued fee and gives up its part of the losses carried forward.
        """
        current = self.net_value
        kept = np.divide(net_value, current, out=np.ones_like(current), where=net_value < current)
        added = np.maximum(net_value - current, 0.0)
        self.assets, self.mark = self.assets * kept + added, self.mark * kept + added
        self.accrued = self.accrued * kept


def charge_fees(
    gross: FloatArray, terms: FeeTerms, calendar: Calendar, benchmark: FloatArray | None = None
) -> Schedule:
    """The fees on gross returns (periods by paths) of money that stays invested."""
    accounts = Accounts(np.ones((len(gross), 1), dtype=bool), [terms], calendar, benchmark)
    book = Schedule(*np.empty((6, *gross.shape)))
    with np.errstate(over="ignore", invalid="ignore"):
        for t, returns in enumerate(gross):
            book.management[t], book.performance[t] = accounts.earn(t, returns)
            book.accrued[t], book.paid[t] = accounts.accrued, accounts.paid
            book.mark[t], book.net_value[t] = accounts.mark, accounts.net_value
    require_finite(book.net_value)
    return book


def gross_returns(net: FloatArray, terms: Sequence[FeeTerms], calendar: Calendar) -> FloatArray:
    """The returns before fees that give net ones, a column per fund. An account stands still in a gap."""
    active = ~np.isnan(net)
    accounts, gross = Accounts(active, terms, calendar), np.zeros_like(net)
    with np.errstate(over="ignore", invalid="ignore"):
        for t, returns in enumerate(np.nan_to_num(net)):
            gross[t] = accounts.gross_for(t, returns) * active[t]
            accounts.earn(t, gross[t])
    require_finite(gross)
    return np.where(active, gross, np.nan)


def require_finite(values: FloatArray) -> None:
    """Refuse values that have overflowed."""
    if not np.isfinite(values).all():
        raise NumberError("These returns compound to more than any number. Check them with DATA_CHECK.")


def _in_years(days: DateArray) -> FloatArray:
    year = days.astype("datetime64[Y]")
    start, end = year.astype(days.dtype), (year + 1).astype(days.dtype)
    return np.asarray(year.astype(np.int64) + (days - start) / (end - start))


def _resets(active: BoolArray, closes: BoolArray, terms: Sequence[FeeTerms], calendar: Calendar) -> BoolArray:
    """The first crystallisation on or after each reset date; every one where there is no mark."""
    spacing = np.maximum(np.array([each.reset_years or np.inf for each in terms]) * 12, 1e-3)
    due = np.floor(np.cumsum(active * np.diff(calendar.months)[:, None], axis=0) / spacing + 1e-9)
    done = np.maximum.accumulate(np.where(closes, due, 0.0), axis=0)
    unmarked = np.array([each.mark == "none" for each in terms])
    return np.asarray((np.diff(done, axis=0, prepend=0.0) > 0) | (closes & unmarked))
