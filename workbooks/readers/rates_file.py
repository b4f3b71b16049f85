"""Read exchange rates from a file: the ECB's units per euro, or pairs such as EURUSD."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from itertools import combinations
from pathlib import Path

import numpy as np

from analytics.errors import InputError, listed
from analytics.series.names import CURRENCIES
from udfs.cells.dates import month_end
from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from workbooks.readers.axis import as_date
from workbooks.readers.dated_rows import DatedRows, dated_rows
from workbooks.readers.files import find_in_file
from workbooks.readers.numbers import is_number, read_numbers
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_KNOWN = frozenset(CURRENCIES.upper().split("|"))
_PAIR = re.compile(r"([A-Z]{3}) ?(/|-|_|\.|TO|IN|PER)? ?([A-Z]{3})(=X?| CURNCY)?( (SPOT|RATE|CLOSE))*")
_RATE_TITLE = re.compile(r"((fx|exchange|spot|closing|mid) )?(rate|value|close|price)|kurs|taux|cours")
_REACH = 100
# A rate from further back than this is not the rate at the month's end.
_STALE_DAYS = 7
# No currency gains or loses this factor from one date to the next and back, but a slipped decimal point does.
_SLIP = 5

Rates = dict[str, dict[date, float]]


@dataclass(frozen=True)
class RatesReading:
    """A header of ``date`` and currency codes or pairs, then a row per date, oldest first."""

    grid: Grid
    account: str

    def only(self, codes: Iterable[str]) -> Grid:
        """The grid with just the columns that it takes to convert between these currencies."""
        pairs = [_currencies(label(title)) for title in self.grid[0][1:]]
        wanted = sorted({code.upper() for code in codes if code})
        needed = sorted({place for ends in combinations(wanted, 2) for place in _route(*ends, pairs)})
        rows = [[row[0], *(row[place + 1] for place in needed)] for row in self.grid]
        return [rows[0], *(row for row in rows[1:] if not is_blank(row[1:]))]


def read_rates_file(path: Path, options: ReadOptions = NO_OPTIONS, daily: bool = False) -> RatesReading:
    """Each month's last rates, dated at its end; or with ``daily`` the rates of every date."""
    return find_in_file(Path(path), options, lambda sheet: _read_sheet(sheet, options, daily))


def _currencies(title: str) -> tuple[str, str]:
    return ("EUR", title) if len(title) == 3 else (title[:3], title[3:])


def _route(start: str, end: str, pairs: list[tuple[str, str]]) -> list[int]:
    """The places of the fewest pairs that lead from one currency to another; none if none do."""
    routes: dict[str, list[int]] = {start: []}
    reached = [start]
    for code in reached:
        for place, pair in enumerate(pairs):
            if code in pair and (other := pair[pair[0] == code]) not in routes:
                routes[other] = [*routes[code], place]
                reached.append(other)
    return routes.get(end, [])


def _code(cell: Cell) -> str:
    """A title as a currency's code or as a pair; empty if it is neither."""
    text = name_of(cell).upper()
    if re.fullmatch("[A-Z]{3}", text):
        return text if text in _KNOWN or (text == name_of(cell) and text != "DAY") else ""
    if (pair := _PAIR.fullmatch(text)) and _KNOWN & {pair[1], pair[3]} and pair[1] != pair[3]:
        return pair[3] + pair[1] if pair[2] == "PER" else pair[1] + pair[3]
    return ""


def _read_sheet(sheet: Sheet, options: ReadOptions, daily: bool) -> RatesReading:
    table, titles = _find(sheet, options)
    rates = _read_rates(table, titles, sheet, options)
    notes = []
    if "EUR" in rates and set(rates.pop("EUR").values()) != {1.0}:
        raise InputError(
            f"{sheet.name} has a column EUR, so its rates are not units per euro. Title each column as a "
            "pair: EURUSD is dollars per euro, and USDEUR is euros per dollar."
        )
    if not rates:
        raise InputError(f"{sheet.name} has dates but no rates. Give a column of rates per currency.")
    if any(len(title) == 3 for title in rates):
        notes.append("A column titled as one currency is read as its units per euro.")
    _refuse_slips(rates, sheet.name)
    if not daily:
        rates = _at_month_ends(rates, sheet.name, notes)
    days = sorted({day for own in rates.values() for day in own})
    unused = [name_of(table.header[c]) for c in table.filled() if c not in titles]
    notes += [f"Not used: {listed(unused, 8)}."] * bool(unused)
    rows: Grid = [[datetime(d.year, d.month, d.day), *(own.get(d) for own in rates.values())] for d in days]
    summary = (
        f"{sheet.name}: rates of {listed(list(rates))} at {len(days):,} {'date' if daily else 'month end'}"
        f"{'s' * (len(days) > 1)} from {days[0]} to {days[-1]}."
    )
    return RatesReading([["date", *rates], *rows], " ".join((summary, *notes, *sheet.notes)))


def _find(sheet: Sheet, options: ReadOptions) -> tuple[DatedRows, dict[int, str]]:
    """The table, and the title of each column of rates. In long form they are "pair" and "rate"."""
    for across in (False, True):
        lines = transpose(sheet.rows[:_REACH]) if across else sheet.rows
        for top, row in enumerate(lines[:_REACH]):
            if any(is_number(cell) or as_date(cell) for cell in row):
                continue
            titles = {c: code for c, cell in enumerate(row) if (code := _code(cell))}
            titles = titles or _long_form(row, lines[top + 1 : top + _REACH])
            if titles and (table := dated_rows(lines, top, titles, sheet, options, across)):
                unwanted = options.left_out([name_of(cell) for cell in row], sheet.name)
                return table, {c: t for c, t in titles.items() if c not in unwanted or t in ("pair", "rate")}
    raise NoTable(
        f"{sheet.name} has no exchange rates. Give a column of dates, and columns titled as pairs (EURUSD is "
        "dollars per euro) or as currencies (USD, for units per euro, as in the ECB's file)."
    )


def _long_form(header: list[Cell], rows: Grid) -> dict[int, str]:
    rates = [c for c, cell in enumerate(header) if _RATE_TITLE.fullmatch(title_of(cell))]
    first = next((row for row in rows if not is_blank(row)), [])
    pairs = [c for c, cell in enumerate(first) if _code(cell)]
    return {pairs[0]: "pair", rates[0]: "rate"} if len(rates) == len(pairs) == 1 else {}


def _read_rates(table: DatedRows, titles: dict[int, str], sheet: Sheet, options: ReadOptions) -> Rates:
    named = next((c for c, title in titles.items() if title == "pair"), None)
    places = [c for c in titles if c != named]
    numbers = read_numbers([*(table.column(c) for c in places), [0.0]], sheet, options).values
    rates: Rates = {}
    for place in places:
        for day, row, where in zip(table.days, table.rows, table.places, strict=True):
            cell = row[place]
            value = numbers.get(cell, cell) if isinstance(cell, str) else cell
            if value is None or (isinstance(value, float) and math.isnan(value)):
                continue
            title = titles[place] if named is None else _code(row[named])
            if not title:
                raise InputError(f"The currency is missing or unknown in {where}. Write it as in EURUSD.")
            if type(value) is not float or value <= 0:
                raise InputError(
                    f"'{name_of(cell)[:40]}' in {where} is no rate of {title}. "
                    "Give a number above 0, or clear it."
                )
            if rates.setdefault(title, {}).setdefault(day, value) != value:
                raise InputError(f"{title} has a second rate for {day} in {where}. Keep one.")
    return {title: dict(sorted(own.items())) for title, own in rates.items()}


def _refuse_slips(rates: Rates, name: str) -> None:
    for title, own in rates.items():
        steps = np.diff(np.log(list(own.values())))
        large = np.abs(steps) > math.log(_SLIP)
        if (spikes := np.flatnonzero(large[:-1] & large[1:] & (steps[:-1] * steps[1:] < 0))).size:
            (_, before), (day, value) = list(own.items())[spikes[0] : spikes[0] + 2]
            raise InputError(
                f"{title} is {value:g} on {day} in {name}, and about {before:g} before and after. Correct it."
            )


def _at_month_ends(rates: Rates, name: str, notes: list[str]) -> Rates:
    days = sorted({day for own in rates.values() for day in own})
    ends = {day: month_end(day.year, day.month) for day in days}
    if all(day.day == 1 for day in days):
        notes.append("A rate dated the 1st counts as the close of that month.")
    else:
        last = days[-1]
        # The last working day may be a holiday.
        unfinished = np.busday_count(np.datetime64(last) + 1, np.datetime64(ends[last]) + 1) > 1
        if unfinished:
            notes.append(f"The rates stop on {last}, before the end of that month, which is left out.")
        ends = {
            day: end
            for day, end in ends.items()
            if (end - day).days < _STALE_DAYS and not (unfinished and end == ends[last])
        }
    found = {title: {ends[day]: own[day] for day in own if day in ends} for title, own in rates.items()}
    if not any(found.values()):
        raise InputError(
            f"{name} has no rate at the end of a month. Give the rates of the months' last days."
        )
    return {title: own for title, own in found.items() if own}
