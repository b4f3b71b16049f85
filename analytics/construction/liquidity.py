"""How much of a holding can be had back by each date, if notice is given today."""

import calendar
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count

import numpy as np

from analytics.arrays import FloatArray


@dataclass(frozen=True)
class Span:
    """A length of time. Months and days are kept apart: three months' notice is not ninety days'."""

    months: int = 0
    days: int = 0

    def after(self, day: date) -> date:
        """The date that lies this long after ``day``. Months lead from a month's end to a month's end."""
        end = month_end_after(day, self.months)
        moved = end if day == month_end_after(day, 0) else end.replace(day=min(day.day, end.day))
        return moved + timedelta(self.days)


@dataclass(frozen=True)
class Terms:
    """One holding. ``gate`` is the share of it, as it stands today, that one dealing day can return.

    Cash has no ``dealing`` span, and is there at once.
    """

    name: str
    weight: float
    dealing: Span
    notice: Span = Span()
    lock_up: Span = Span()
    invested: date | None = None
    """When the lock-up began; today if ``None``."""
    gate: float = 1.0
    payment: Span = Span()


def month_end_after(day: date, months: int) -> date:
    """The last day of the month that lies so many months after that of ``day``."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, calendar.monthrange(year, month + 1)[1])


def ladder(holdings: Sequence[Terms], as_of: date, dates: Sequence[date]) -> FloatArray:
    """The weight paid back by each of the rising ``dates``: a row per date and a column per holding."""
    paid = np.zeros((len(dates), len(holdings)))
    for column, terms in enumerate(holdings):
        if terms.dealing == Span():
            paid[:, column] = terms.weight
            continue
        # Money that is invested on the first of a month has been in for a whole month at its end.
        start = terms.invested or as_of
        if terms.invested and start.day == 1 and (terms.lock_up.months or terms.dealing.months > 12):
            start -= timedelta(1)
        earliest = max(terms.notice.after(as_of), terms.lock_up.after(start))
        payments: list[int] = []
        for day in _dealing_days(terms.dealing, earliest, start):
            if day > dates[-1] or len(payments) * terms.gate >= 1:
                break
            payments.append(terms.payment.after(day).toordinal())
        made = np.searchsorted(payments, [day.toordinal() for day in dates], side="right")
        paid[:, column] = terms.weight * np.minimum(made * terms.gate, 1)
    return paid


def _dealing_days(dealing: Span, earliest: date, start: date) -> Iterator[date]:
    """From ``earliest`` on: the ends of calendar months, quarters or years; Fridays; or weekdays.

    A cycle of more than a year is the investor's own, and runs from ``start``.
    """
    if dealing.months > 12:
        ends = (month_end_after(start, step * dealing.months) for step in count(1))
        return (end for end in ends if end >= earliest)
    if dealing.months:
        first = -earliest.month % dealing.months
        return (month_end_after(earliest, first + step * dealing.months) for step in count())
    if dealing.days > 1:
        friday = earliest + timedelta((calendar.FRIDAY - earliest.weekday()) % 7)
        return (friday + timedelta(step * dealing.days) for step in count())
    days = (earliest + timedelta(step) for step in count())
    return (day for day in days if day.weekday() <= calendar.FRIDAY)
