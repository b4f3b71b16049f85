"""The redemption terms of each holding."""

import math
import re
from dataclasses import replace

from analytics.construction.liquidity import Span, Terms
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.portfolio.holdings.stated import MAX_TOTAL
from analytics.series.names import is_cash
from udfs.cells.grid import Grid, fold
from udfs.cells.records import Record, read_records, refuse_repeats
from udfs.tables.holdings_layout import ALIASES as HOLDINGS_ALIASES
from udfs.tables.term_titles import FEE_ALIASES, FEES, LIQUIDITY_ALIASES, POSITION

COLUMNS = ("fund", "weight", "dealing", "notice", "lock-up", "gate", "invested", "payment", "amount")
_ALIASES = {
    **{alias: column for alias, column in HOLDINGS_ALIASES.items() if column in ("fund", "weight")},
    **LIQUIDITY_ALIASES,
}
LOCKED = "locked"
_DEALING = {
    "daily": Span(days=1),
    "weekly": Span(days=7),
    "monthly": Span(1),
    "quarterly": Span(3),
    **dict.fromkeys(("half-yearly", "semi-annual", "semi-annually", "semiannual", "semiannually"), Span(6)),
    **dict.fromkeys(("yearly", "annual", "annually"), Span(12)),
    # The first dealing day lies a thousand years ahead, beyond any ladder.
    **dict.fromkeys((LOCKED, "illiquid", "not-permitted", "not-redeemable"), Span(12_000)),
}
DEALING_WORDS = {span: word for word, span in reversed(_DEALING.items())}
_UNITS = {"d": (0, 1), "w": (0, 7), "m": (1, 0), "q": (3, 0), "y": (12, 0)}
_LENGTH = re.compile(
    r"(?:up to )?(?:(?P<least>\d{1,3})(?: days)? ?(?:[-\u2013\u2014]|to) ?)?(?P<count>(?(least)\d{1,3}"
    r"|\d+)(?:\.\d+)?)[ -]?"
    r"(?:(?P<working>(?:business|working|bus\.?) days?|bd)|(?:calendar )?"
    r"(?P<unit>d(?:ays?)?|w(?:eeks?)?|m(?:onths?)?|q(?:uarters?)?|y(?:ears?)?))?"
    r"(?:['\u2019]?(?: prior)?(?: written)? notice)?"
)
_BETWEEN = re.compile(r" ?[,/\u2013\u2014] ?| - | to | or |(?<=ly)-(?!annual|year)")
_LONGEST = Span(months=600, days=18_000)
_NONE = ("", "none", "no", "-", "expired")


def read_liquidity_terms(grid: Grid, argument: str) -> tuple[Terms, ...]:
    """A row per holding. Weights may leave cash; amounts of money are turned into shares of their sum."""
    records = read_records(
        grid, argument, COLUMNS, _ALIASES, strict=True, harmless=(*FEES, *FEE_ALIASES, *POSITION)
    )
    records = [record for record in records if fold(record.text("fund")) != "total"]
    if not records:
        raise TooLittleData(
            f"{argument} is empty. Give a row per fund with its weight and dealing frequency."
        )
    column = "weight" if any(r.has("weight") for r in records) or not records[0].has("amount") else "amount"
    sizes = [record.number(column) for record in records]
    total = sum(sizes)
    least = min(
        (size for size, r in zip(sizes, records, strict=True) if not is_cash(r.text("fund"))), default=0
    )
    if least < 0 or total <= 0:
        raise NumberError(f"The {column}s in {argument} include {min(sizes):.6g}. Give positive ones.")
    if column == "weight" and total > MAX_TOTAL:
        raise NumberError(
            f"The weights in {argument} add up to {total:.1%}. Lower them to 100% or less, or title the "
            "column 'amount' if it holds money."
        )
    whole = total if column == "amount" else max(total, 1)
    return tuple(_terms(record, size / whole) for record, size in zip(records, sizes, strict=True))


def read_fund_liquidity(grid: Grid, argument: str) -> tuple[Terms, ...]:
    """The same for a book that has its own weights: a row may name a fund, a strategy or default, once."""
    harmless = (*FEES, *FEE_ALIASES, *POSITION)
    records = read_records(grid, argument, COLUMNS, _ALIASES, strict=True, harmless=harmless)
    records = [record for record in records if fold(record.text("fund")) != "total"]
    refuse_repeats((record.text("fund"), record.where) for record in records)
    return tuple(_terms(record, 0.0) for record in records)


def _terms(record: Record, weight: float) -> Terms:
    if not (name := record.text("fund")):
        raise InputError(f"The fund's name is missing in {record.where}. Type it in or clear the row.")
    if is_cash(name) and not record.has("dealing"):
        return Terms(name, weight, Span())
    gate = 0.0 if fold(record.text("gate")) in _NONE else record.number("gate")
    if not 0 <= gate <= 1:
        raise NumberError(f"The gate in {record.where} is {gate:.6g}. It is a share: write 25% or 0.25.")
    invested = record.date("invested") if record.has("invested") else None
    if _is_end_date(record):
        lock_up, invested = Span(), record.date("lock-up")
    else:
        lock_up = _span(record, "lock-up", "m")
    notice, payment = _span(record, "notice", "d"), _span(record, "payment", "d")
    return Terms(name, weight, _dealing(record), notice, lock_up, invested, gate or 1.0, payment)


def _is_end_date(record: Record) -> bool:
    cell, text = record.cells.get("lock-up"), fold(record.text("lock-up"))
    return (
        cell > _LONGEST.days if isinstance(cell, float) else text not in _NONE and not _LENGTH.fullmatch(text)
    )


def _dealing(record: Record) -> Span:
    text = fold(record.text("dealing")).removeprefix("every ")
    # Of a range, such as "monthly to quarterly", the rarer counts.
    words = [_DEALING.get(each.replace(" ", "-")) for each in _BETWEEN.split(text)]
    if all(words):
        return max(filter(None, words), key=lambda span: (span.months, span.days))
    span = (
        _span(replace(record, cells={"dealing": text}), "dealing", "m") if _LENGTH.fullmatch(text) else Span()
    )
    if span.months in (1, 2, 3, 4, 6, 12, 18, 24, 36, 48, 60) or span in _DEALING.values():
        return span
    raise InputError(
        f"The dealing frequency in {record.where} is '{text[:40]}'. Use daily, weekly, monthly, quarterly, "
        "half-yearly or yearly, the months between dealing days, or locked."
    )


def _span(record: Record, column: str, unit: str) -> Span:
    """A number in the column's ``unit``, or text such as "45 days" or "1 year". Of a range, the longer."""
    if (text := fold(record.text(column))) in _NONE:
        return Span()
    if match := _LENGTH.fullmatch(text):
        count = max(float(match["count"]), float(match["least"] or 0))
        if match["working"]:
            count, unit = math.ceil(min(count, _LONGEST.days) * 7 / 5), "d"
        months, days = (count * each for each in _UNITS[(match["unit"] or unit)[0]])
        if months <= _LONGEST.months and days <= _LONGEST.days:
            return Span(int(months), round(days + months % 1 * 30))
    raise InputError(
        f"The {column} in {record.where} is '{text[:40]}'. Give a number of "
        f"{'days' if unit == 'd' else 'months'} from 0, or text such as '3 months'."
    )
