"""Whether the statements and the NAV fit the returns and each other, in their dates and their units."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from itertools import pairwise
from statistics import median

import numpy as np

from analytics.errors import InputError, listed
from analytics.ledger.lines import FIRST_DAYS
from analytics.series.panel import Panel
from udfs.cells.grid import Grid
from udfs.tables.nav import COLUMNS, read_nav
from workbooks.templates.ledger_rows import (
    Row,
    day_of,
    grid_of,
    is_same,
    kind_of,
    rows_of,
    shows_profit,
    statements_of,
    sums_of,
)

__all__: list[str] = []

# Amounts that differ by this factor are in different units.
_SLIP = 100
# A NAV per share that changes by this factor between two dates was mistyped or split.
_LEAP = 4
LONGEST_SILENCE_DAYS = 370
"""A figure that is further than this from all others has a mistyped year."""
LAST_DAYS_FROM = 25
"""A month may be closed on any day from this one on."""
_OF_A_CLOSE = frozenset(("nav", "return", "net assets"))


def check_statements(holdings: Grid | None, returns: Panel, new: Collection[date] | None = None) -> None:
    """Refuse a statement in other units than the one before it, and one or a trade that is years ahead.

    If only some dates are ``new``, the others are taken as they are.
    """
    rows = rows_of(holdings)
    for (day, before), (later, lines) in pairwise(statements_of(rows).items()):
        if new is None or day in new or later in new:
            check_units(before, lines, f"that of {day}", later)
    for day, lines in statements_of(rows).items():
        if (new is None or day in new) and _is_mid_month(day, returns) and any(map(shows_profit, lines)):
            raise InputError(
                f"The statement of {day} gives the profit of part of a month, and the returns are "
                f"{returns.frequency.name}. Give the statement of the month's end, or correct its date."
            )
    dated = (row for row in rows if shows_profit(row) or kind_of(row) in ("trades", "investors' flows"))
    _refuse_far_dates(filter(None, map(day_of, dated)), _span(returns)[1], "The holdings have")


def check_order(old: list[Row], new: list[Row], returns: Panel) -> None:
    """Refuse a statement that is dated years before all else, or no later than one that it follows."""
    known, given = statements_of(old), statements_of(new)
    if not known or not given:
        return
    if any(map(shows_profit, given[max(given)])):
        refuse_early(max(given), min(*known, _span(returns)[0]), "The new statements end")
    latest = max(known)
    for day, lines in given.items():
        earlier = [sums_of(known[other], "value") for other in known if other < day][-1:]
        usual = [*earlier, *(sums_of(known.get(each, []), "opening value") for each in (day, latest))]
        opening = sums_of(lines, "opening value")
        if (
            day <= latest
            and _agree(opening, sums_of(known[latest], "value"))
            and not any(_agree(opening, each) for each in usual)
        ):
            raise InputError(
                f"The new statement is dated {day}, but it opens at the closing values of {latest}, so it is "
                "of a later period. Correct its date."
            )


def _agree(values: dict[str, float], others: dict[str, float]) -> bool:
    """Whether most funds have the same amount in both."""
    same = [is_same(size, others.get(fund)) for fund, size in values.items() if size]
    return 2 * sum(same) > len(same)


def refuse_early(day: date, first: date, subject: str) -> None:
    """Refuse new figures that end more than a year before a workbook's start."""
    if (first - day).days > LONGEST_SILENCE_DAYS:
        raise InputError(
            f"{subject} on {day}, more than a year before everything else, which starts on {first}. Correct "
            "the date, or give the figures in between."
        )


def check_units(before: list[Row], lines: list[Row], earlier: str, day: date) -> None:
    """Refuse a statement whose funds are typically a hundred times smaller or larger than they were."""
    was, now = sums_of(before, "value"), sums_of(lines, "value") | sums_of(lines, "opening value")
    ratios = [now[fund] / size for fund, size in was.items() if size > 0 and now.get(fund, 0) > 0]
    if not was.keys() & now.keys() and min(sum(was.values()), sum(now.values())) > 0:
        ratios = [sum(now.values()) / sum(was.values())]
    if ratios and not 1 / _SLIP < (ratio := median(ratios)) < _SLIP:
        times = float(f"{max(ratio, 1 / ratio):.1g}")
        raise InputError(
            f"The amounts in the statement of {day} are about {times:,.0f} times "
            f"{'smaller' if ratio < 1 else 'larger'} than in {earlier}: its funds add up to "
            f"{sum(sums_of(lines, 'value').values()):,.0f}, after {sum(was.values()):,.0f}. Is one of them "
            "in thousands or millions? Say so in its title, as in 'Value (000s)', or give both in the same "
            "units."
        )


def closing_nav(nav: Grid, returns: Panel, notes: list[str]) -> Grid:
    """The NAV without the figures of a month that it does not follow to its end. Investors' flows stay."""
    dated = [(day, row) for row in rows_of(nav) if (day := day_of(row, "the NAV"))]
    closed = {(day.year, day.month) for day, _ in dated if day.day >= LAST_DAYS_FROM}
    unfinished = {(day.year, day.month) for day, _ in dated if _is_mid_month(day, returns)} - closed
    rows, left_out = [], []
    for row in rows_of(nav):
        day = day_of(row, "the NAV")
        if (
            day
            and (day.year, day.month) in unfinished
            and _is_mid_month(day, returns)
            and row.keys() & _OF_A_CLOSE
        ):
            left_out.append(day)
            row = {title: cell for title, cell in row.items() if title not in _OF_A_CLOSE}
        rows += [row] * (len(row) > 1)
    if left_out and not any(row.keys() & _OF_A_CLOSE for row in rows):
        raise InputError(
            f"The NAV of {max(left_out)} is dated within its month, and the returns are "
            f"{returns.frequency.name}. Give that of the month's end."
        )
    words = "The NAV is left out where it is dated within a month whose end it does not reach"
    notes += [f"{words}: {listed(map(str, left_out))}."] * bool(left_out)
    return grid_of(COLUMNS, rows)


def _is_mid_month(day: date, returns: Panel) -> bool:
    return bool(returns.frequency.months) and FIRST_DAYS < day.day < LAST_DAYS_FROM


def check_nav(nav: Grid | None, holdings: Grid | None, returns: Panel) -> None:
    """Refuse a NAV of other dates than the book's, or in other units."""
    if not nav:
        return
    read_nav(nav, "the NAV")
    rows = dict(sorted({day: row for row in rows_of(nav) if (day := day_of(row, "the NAV"))}.items()))
    lines, (first, last) = rows_of(holdings), _span(returns)
    statements = statements_of(lines)
    if max(rows) < min([first, *statements]):
        raise InputError(
            f"The NAV ends on {max(rows)}, before the returns start in {returns.when(0)}. Give the NAV of "
            "the same dates."
        )
    _refuse_far_dates(rows, max([last, *statements]), "The NAV has")
    prices = [(day, cell) for day, row in rows.items() if isinstance(cell := row.get("nav"), float)]
    for (day, was), (later, now) in pairwise(prices):
        if not was / _LEAP < now < was * _LEAP:
            raise InputError(
                f"The NAV per share goes from {was:g} on {day} to {now:g} on {later}. Give that of the same "
                "share class; or, if the shares were split, give returns instead."
            )
    totals: dict[date | None, float] = defaultdict(float)
    for line in lines:
        totals[day_of(line)] += value if isinstance(value := line.get("value"), float) else 0
    for day, row in rows.items():
        official, whole = row.get("net assets"), totals[day]
        if (
            isinstance(official, float)
            and min(official, whole) > 0
            and not 1 / _SLIP < official / whole < _SLIP
        ):
            raise InputError(
                f"The net assets on {day} are {official:,.0f} in the NAV and {whole:,.0f} in the statement. "
                "Is one of them in thousands or millions? Say so in its title, as in 'Net assets (000s)'."
            )


def _span(returns: Panel) -> tuple[date, date]:
    dates = returns.trimmed().dates
    if dates is None:
        return date.min, date.max
    first, last = np.asarray(dates[[0, -1]], dtype="datetime64[D]").tolist()
    return first, last


def _refuse_far_dates(days: Iterable[date], latest: date, subject: str) -> None:
    for day in sorted(set(days)):
        if (day - latest).days > LONGEST_SILENCE_DAYS:
            raise InputError(
                f"{subject} a row dated {day}, more than a year after everything else, which ends on "
                f"{latest}. Correct the date, or give the figures in between."
            )
        latest = max(latest, day)
