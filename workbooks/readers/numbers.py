"""Numbers as people write them, with the decimal mark decided over the whole table."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError
from udfs.cells.grid import Cell
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import Sheet

_MISSING_WORDS = frozenset(
    r"na n/a n.a. n.a n/d n.d. nd nan null none nil missing <na> k.a. n/m #na #nv #n/d #n/b \n nr n/r".split()  # noqa: SIM905
)
_DASHES = "-\u2212\u2010\u2011\u2012\u2013\u2014\uff0d"
# What the French data library and others write for "no value". None is a credible return, even in percent.
MISSING_NUMBERS = frozenset((-99.99, -999.0, -999.99, -9999.0, -99999.0))
MISSING_PERCENTAGE = -0.9999

_CURRENCY = r"(?:US\$|[$€£¥₹]|USD|EUR|GBP|CHF|JPY)"
_NUMBER = re.compile(
    rf"""'?(?P<open>\()?\s*(?P<sign>[+{re.escape(_DASHES)}])?\s*{_CURRENCY}?\s*(?P<inner>[-(])?
    (?P<digits>[.,]?\d[\d.,'\u2019\s]*?)(?P<exponent>[eE][-+\u2212]?\d{{1,3}})?
    \s*(?P<percent>%)?\s*{_CURRENCY}?\s*(?P<close>[)-])?\s*(?P<late_percent>%)?\s*[*†‡]*""",
    re.VERBOSE,
)
_PLAIN = re.compile(r"-?(0\.\d+|\d+|\d+\.(\d\d?|\d{4,}))")
_SPACING = re.compile(r"['\u2019\s]")
_LONGEST_NUMBER = 60
# East Asian keyboards type digits and signs in a wide form.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("9") + 1)}
_MACHINE_WRITTEN = re.compile(r"[-0-9.eE+]*")
_CERTAIN_POINT = re.compile(r"-?(0\.\d+|\d+\.(\d\d?|\d{4,}))")
_BY_MARK = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:[{group}_]\d{{2,3}})*[{group}_]\d{{3}})(?:[{mark}](\d*))?")
    for mark, group in ((".", ","), (",", "."))
}


@dataclass(frozen=True, slots=True)
class Spelling:
    """A text's value if the decimal mark is a point and if it is a comma; ``None`` where it has none."""

    point: float | None
    comma: float | None
    percent: bool = False


def is_missing_mark(cell: Cell) -> bool:
    """Whether the cell is blank or one of the many ways to write that there is no value."""
    if not isinstance(cell, str):
        return cell is None
    word = cell.casefold()
    return word in _MISSING_WORDS or word.startswith("#n/a") or not word.strip(f"{_DASHES}.\u2026% ")


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number, or text that reads as one with either decimal mark."""
    return type(cell) is float or (isinstance(cell, str) and spell(cell) is not None)


def rough(cell: Cell) -> Cell:
    """A number's largest reading, before its decimal mark is known."""
    spelling = spell(cell) if isinstance(cell, str) else None
    return max(each for each in (spelling.point, spelling.comma) if each is not None) if spelling else cell


def currency_of(cell: Cell) -> str:
    """The currency sign or code that a number is written with, if any."""
    found = re.search(_CURRENCY, cell) if isinstance(cell, str) else None
    return (
        {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY"}.get(found[0], found[0])
        if found
        else ""
    )


def spell(text: str) -> Spelling | None:
    """The readings of a text, with a percent sign applied; ``None`` if it is no number."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if _PLAIN.fullmatch(text):
        value = float(text)
        return Spelling(value, None if "." in text else value)
    parts = _NUMBER.fullmatch(text.translate(_FULL_WIDTH))
    if not parts:
        return None
    signs = "".join(filter(None, parts.group("open", "sign", "inner", "close")))
    if ("(" in signs) != (")" in signs) or (len(signs) > 1 and "(" not in signs):
        return None
    percent = bool(parts["percent"] or parts["late_percent"])
    power = int((parts["exponent"] or "e0")[1:].replace("\u2212", "-")) - 2 * percent
    digits = _SPACING.sub("_", parts["digits"].strip())
    sign = "" if signs in ("", "+") else "-"
    point, comma = (_value(digits, mark, sign, power) for mark in ".,")
    if percent and point is not None and comma is not None:
        # No return or weight has thousands.
        point, comma = (point, None) if "." in digits else (None, comma) if "," in digits else (point, comma)
    return None if point is None and comma is None else Spelling(point, comma, percent)


def _value(digits: str, mark: str, sign: str, power: int) -> float | None:
    parts = _BY_MARK[mark].fullmatch(digits)
    if not parts:
        return None
    value = float(f"{sign}0{re.sub('[.,_]', '', parts[1])}.{parts[2] or ''}e{power}")
    return value if math.isfinite(value) else None


def plain_numbers(cells: Sequence[Cell]) -> tuple[FloatArray, str] | None:
    """The short way for text as programs write it: its values, and one text that proves the decimal point."""
    try:
        texts = cast(list[str], [cell for cell in cells if cell is not None])
        if not _MACHINE_WRITTEN.fullmatch("".join(texts)):
            return None
        values = np.array(cells, dtype=object).astype(np.float64)
    except (TypeError, ValueError):
        return None
    proof = next(filter(_CERTAIN_POINT.fullmatch, texts), None)
    return (values, proof) if proof and not np.isinf(values).any() else None


@dataclass(frozen=True)
class Numbers:
    """What the cells of one table stand for. ``values`` has NaN for a missing value and lacks stray text."""

    values: dict[str, float]
    percentages: frozenset[str]
    """The texts that have a percent sign."""


def read_numbers(columns: Iterable[Sequence[Cell]], sheet: Sheet, options: ReadOptions) -> Numbers:
    """Read each distinct text once. One like 1,234 follows the others, and is refused if they do not tell."""
    cells = list(dict.fromkeys(cell for column in columns for cell in column))
    texts = [cell for cell in cells if isinstance(cell, str)]
    spellings = {text: found for text in texts if (found := spell(text))}
    open_cases = [
        text for text, s in spellings.items() if s.point is not None and s.comma not in (None, s.point)
    ]
    mark = options.decimal
    if open_cases and mark is None:
        others = len(spellings) > len(open_cases) or any(type(cell) is float for cell in cells)
        mark = "point" if _mark_of(open_cases, spellings, others, sheet, options) == "." else "comma"
    values = {text: math.nan for text in texts if text not in spellings and is_missing_mark(text)}
    for text, spelling in spellings.items():
        value, other = (
            (spelling.comma, spelling.point) if mark == "comma" else (spelling.point, spelling.comma)
        )
        if value is None and options.decimal is None:
            value = other
        if value is not None:
            values[text] = math.nan if spelling.percent and value == MISSING_PERCENTAGE else value
    return Numbers(values, frozenset(text for text, spelling in spellings.items() if spelling.percent))


def _mark_of(
    open_cases: list[str], spellings: dict[str, Spelling], others: bool, sheet: Sheet, options: ReadOptions
) -> str:
    proven = {"." for s in spellings.values() if s.comma is None}
    proven |= {"," for s in spellings.values() if s.point is None}
    if len(proven) == 1:
        return proven.pop()
    used = {"." if "." in text else "," for text in open_cases}
    # Without other numbers to compare with, thousands could only be prices, whose scale changes no return.
    if len(used) == 1 and not proven and (not others or (used == {"."} and sheet.delimiter == ",")):
        return used.pop()
    example, flag = spellings[open_cases[0]], options.flag("decimal")
    raise InputError(
        f"'{open_cases[0]}' in {sheet.name} could be {example.point:g} or {example.comma:g}. "
        f"Add {flag} point for the first or {flag} comma for the second."
    )
