"""Recognise a column of dates: real dates, serial numbers, or text in the forms people type."""

import calendar
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, TypeAlias

from analytics.errors import InputError
from udfs.cells.grid import Cell, label

DateOrder: TypeAlias = Literal["day-first", "month-first"]

EPOCH = date(1899, 12, 30)
_SERIALS = (367, 109_574)  # 1901 to 2199
_MONTH_NAMES = (
    "january januar janvier janv jän jänner enero ene gennaio gen januari janeiro sty",
    "february februar février févr fév febrero febbraio februari fevereiro fev lut",
    "march märz mär mrz mars marzo maart mrt marts março",
    "april avril avr abril abr aprile kwi",
    "may mai mayo maggio mag mei maj maio",
    "june juni juin junio giugno giu junho cze",
    "july juli juillet juil julio luglio lug julho lip",
    "august août aoû agosto ago augustus augusti sie",
    "september sept septembre septiembre settembre set setembro wrz",
    "october oktober okt octobre octubre ottobre ott outubro out paź",
    "november novembre noviembre novembro lis",
    "december dezember dez décembre déc diciembre dic dicembre desember des dezembro gru",
)
_MONTHS = {
    name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())
}
_TIME = re.compile(r"[ t]+\d{1,2}:\d{2}(:\d{2}(\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d{2}:?\d{2})?$")
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?,?\s+")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_SHAPE = re.compile(r"\w[\w\s,./'-]*")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_SIX_DIGITS = re.compile(r"(\d\d)[-/.](\d\d)[-/.](\d\d)")
_MONTH_DOT_YEAR = re.compile(r"(0[1-9]|1[0-2])\.(19|20)\d\d|(19|20)\d\d\.(0[1-9]|1[0-2])")
# The days between consecutive dates of a daily, weekly, monthly, quarterly, half-yearly or yearly series.
_STEPS = ((1, 5), (6, 8), (26, 35), (86, 96), (178, 187), (361, 370))


class AmbiguousDates(InputError):
    """Every date of a column reads both day-first and month-first."""


def month_number(text: str) -> int | None:
    """The month that a name or its abbreviation stands for, in the main European languages."""
    return _MONTHS.get(text.strip().rstrip(".").casefold())


def month_end(year: int, month: int) -> date:
    """The last day of a month."""
    return date(year, month, calendar.monthrange(year, month)[1])


def full_year(year: int) -> int:
    """Returns are history: a two-digit year is the latest that is not far ahead."""
    if year >= 100:
        return year
    return year + (2000 if year + 2000 <= date.today().year + 10 else 1900)


def to_serial(day: date) -> float:
    """A date as a spreadsheet's serial number."""
    return float(day.toordinal() - EPOCH.toordinal())


def readings(cell: Cell) -> tuple[date | None, date | None]:
    """The cell as a date read day-first and read month-first; ``None`` where it is no date."""
    if isinstance(cell, date):
        day = date(cell.year, cell.month, cell.day)
        return day, day
    if isinstance(cell, str):
        return _text_readings(cell)
    found = _from_number(cell) if isinstance(cell, float) else None
    return found, found


def is_date(cell: Cell) -> bool:
    """Whether the cell can be read as a date. A number can be one without being one."""
    return readings(cell) != (None, None)


def parse_dates(cells: Sequence[Cell], where: str, order: DateOrder | None = None) -> list[date]:
    """The dates of a column, with day and month decided over the whole column unless ``order`` says.

    A month without a day gives its last day, and a column of years gives 31 December.
    """
    if all(map(is_year, cells)):
        return [date(int(label(cell)), 12, 31) for cell in cells]
    if order is None and (year_first := _year_first(cells)):
        return year_first
    both = [readings(cell) for cell in cells]
    for cell, pair in zip(cells, both, strict=True):
        if pair == (None, None):
            raise InputError(f"'{label(cell)}' in {where} is not a date. Correct it or leave its row out.")
    complete = {
        name: [day for pair in both if (day := pair[i])]
        for i, name in enumerate(("day-first", "month-first"))
        if order in (None, name) and all(pair[i] for pair in both)
    }
    if not complete:
        culprit = next(c for c, pair in zip(cells, both, strict=True) if not pair[order == "month-first"])
        raise InputError(
            f"The dates in {where} are not all {order or 'day-first or all month-first'}: "
            f"see '{label(culprit)}'. Write them one way, such as 2020-03-31."
        )
    first, *other = complete.values()
    return first if not other or first == other[0] else _decide(first, other[0], cells, where)


def _year_first(cells: Sequence[Cell]) -> list[date] | None:
    """Dates such as 20-03-31, if with the year in front they make a calendar and with it last they do not."""
    days = []
    for cell in cells:
        parts = _SIX_DIGITS.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if not parts or not (day := _build(*map(int, parts.groups()))):
            return None
        days.append(day)
    if len(set(days)) < 3 or (own := regularity(sorted(set(days)))) < 0.9:
        return None
    for other in zip(*map(readings, cells), strict=True):
        if all(other) and regularity(sorted(set(filter(None, other)))) >= own:
            return None
    return days


def _decide(day_first: list[date], month_first: list[date], cells: Sequence[Cell], where: str) -> list[date]:
    """The reading that makes a regular calendar, when just one does."""
    regular = [days for days in (day_first, month_first) if regularity(sorted(set(days))) == 1]
    if not regular:
        regular = [days for days in (day_first, month_first) if len({day.day for day in days}) == 1]
    if len(regular) == 1:
        return regular[0]
    example = next(c for c, a, b in zip(cells, day_first, month_first, strict=True) if a != b)
    raise AmbiguousDates(
        f"The dates in {where}, such as '{example}', could be day-first or month-first. "
        "Write them as 2020-03-31."
    )


def regularity(days: Sequence[date]) -> float:
    """The share of steps between consecutive dates that fit one frequency."""
    steps = [abs((b - a).days) for a, b in pairwise(days)]
    if not steps:
        return 0.0
    return max(sum(low <= step <= high for step in steps) for low, high in _STEPS) / len(steps)


def is_year(cell: Cell) -> bool:
    """Whether a number or a text is a year alone."""
    if isinstance(cell, float):
        return cell.is_integer() and 1900 <= cell <= 2099
    return isinstance(cell, str) and bool(re.fullmatch(r"(19|20)\d\d", cell.strip()))


@lru_cache(maxsize=8192)
def _from_number(number: float) -> date | None:
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return EPOCH + timedelta(days=int(number))
    if number.is_integer() and 190001 <= number <= 219912:
        return _build(*divmod(int(number), 100))
    if number.is_integer() and 19000101 <= number <= 21991231:
        return _build(int(number) // 10000, int(number) // 100 % 100, int(number) % 100)
    return None


def _build(year: int, month: int, day: int | None = None) -> date | None:
    year = full_year(year)
    if 1800 <= year <= 2199:
        with suppress(ValueError):
            return month_end(year, month) if day is None else date(year, month, day)
    return None


def _text_readings(cell: str) -> tuple[date | None, date | None]:
    text = _ORDINAL.sub("", _WEEKDAY.sub("", _TIME.sub("", cell.strip().casefold())))
    if not _SHAPE.fullmatch(text) or len(text) > 30:
        return None, None
    if _DECIMAL.fullmatch(text) and not _MONTH_DOT_YEAR.fullmatch(text):
        return None, None
    tokens = [token for token in _TOKEN.findall(text) if token != "de"]
    digits = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    if not words and len(digits) == 3 and len(digits[0]) <= 2 and len(digits[2]) in (2, 4):
        first, second, year = map(int, digits)
        return _build(year, second, first), _build(year, first, second)
    found = _from_words(words, digits) if words else _from_digits(digits)
    return found, found


def _from_digits(digits: list[str]) -> date | None:
    numbers = [int(token) for token in digits]
    if len(digits) == 1:
        return _from_number(float(numbers[0]))
    if len(digits) in (2, 3) and len(digits[0]) == 4:
        return _build(*numbers)
    if len(digits) == 2 and len(digits[1]) == 4:
        return _build(numbers[1], numbers[0])
    return None


def _from_words(words: list[str], digits: list[str]) -> date | None:
    if len(digits) in (2, 3) and words[0] == "年":
        return _from_digits(digits)
    if len(words) != 1 or len(digits) not in (1, 2):
        return None
    *rest, year = digits[::-1] if len(digits[0]) == 4 else digits
    if len(year) not in (2, 4):
        return None
    if words[0] in ("m", "q") and rest:
        return _build(int(year), int(rest[0]) * (3 if words[0] == "q" else 1))
    month = month_number(words[0])
    return _build(int(year), month, int(rest[0]) if rest else None) if month else None
