"""The rows of holdings as sets, each the whole book at one date, checked and turned into weights."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from analytics.errors import InputError, NumberError, also, listed
from analytics.portfolio.holdings.stated import MAX_TOTAL
from analytics.series.names import is_cash as is_cash
from analytics.series.names import line_kind
from udfs.cells.dates import parse_dates
from udfs.cells.grid import fold
from udfs.cells.records import Record
from udfs.tables.holdings_layout import LEAST_MONEY

# Weights rounded to whole percent lie this near the shares of the values beside them.
_ROUNDING = 0.006


@dataclass(frozen=True)
class HoldingSet:
    """``weights`` are by folded name. ``total`` is the money, cash included, or NaN."""

    day: date | None
    statement: bool
    weights: dict[str, float]
    total: float = math.nan

    @property
    def funds(self) -> set[str]:
        """Those that it holds."""
        return {name for name, weight in self.weights.items() if weight and not line_kind(name)}


def read_sets(records: list[Record], argument: str) -> tuple[list[HoldingSet], list[str]]:
    """The sets, oldest first, and any notes. Rows of zeros that would stand alone only name candidates."""
    _refuse_stray_sizes(records)
    groups: dict[tuple[date | None, bool], list[Record]] = {}
    for record, day in zip(records, days_of(records, argument), strict=True):
        groups.setdefault((day, record.has("as of")), []).append(record)
    sets: list[HoldingSet] = []
    notes: list[str] = []
    for (day, closing), rows in sorted(groups.items(), key=lambda item: (item[0][0] or date.min, item[0][1])):
        found = _read_set(rows, day, closing, argument, notes)
        if day is None and len(groups) > 1 and any(found.weights.values()):
            undated = next(row for row in rows if found.weights.get(fold(row.text("fund"))))
            raise InputError(
                f"The date is missing in {undated.where}, and other rows have one. Type it in: only a "
                f"candidate, at 0, needs none."
            )
        if any(found.weights.values()) or (sets and _sells_everything(found, sets[-1], rows, argument)):
            sets.append(found)
    _refuse_purchase_dates(sets, argument)
    for earlier, later in pairwise(sets):
        if later.total < earlier.total / 2 and len(later.funds) < len(earlier.funds) / 2:
            notes.append(
                f"The book halves on {later.day}: each date must list every fund held, not only trades."
            )
    return sets or [HoldingSet(None, False, {})], list(dict.fromkeys(notes))


def _refuse_stray_sizes(records: list[Record]) -> None:
    """All the sizes that are no numbers, or are missing, in one refusal."""
    faults = []
    for record in records:
        titles = [title for title in ("weight", "value") if title in record.cells]
        try:
            if titles and fold(record.text("fund")) != "total":
                record.number(next(filter(record.has, titles), titles[0]))
        except InputError as error:
            faults.append((error, record.where.partition(" of ")[0]))
    if faults:
        raise InputError(f"{faults[0][0]}{also([row for _, row in faults[1:]])}")


def days_of(records: list[Record], argument: str) -> list[date | None]:
    """Day-first or month-first is decided over the whole table."""
    cells = [record.cells.get("as of") or record.cells.get("date") for record in records]
    given = [cell for cell in cells if cell is not None]
    days = iter(parse_dates(given, f"the dates of {argument}") if given else ())
    return [None if cell is None else next(days) for cell in cells]


def _read_set(
    rows: list[Record], day: date | None, closing: bool, argument: str, notes: list[str]
) -> HoldingSet:
    where = f"{argument}{f' on {day}' if day else ''}"
    parts = [row for row in rows if fold(row.text("fund")) != "total"]
    in_money = any(row.cells.get("value") for row in parts) and not any(
        row.cells.get("weight") for row in parts
    )
    if day and all(row.cells.get("value") == 0 and not row.has("weight") for row in parts):
        return HoldingSet(day, True, _sizes(parts, "value"), 0.0)
    sizes = _sizes(parts, "value" if in_money else "weight")
    if in_money and (
        lots := [
            name
            for name, count in Counter(
                row.text("fund") for row in parts if not line_kind(row.text("fund"))
            ).items()
            if count > 1
        ]
    ):
        if len({(row.text("fund"), row.cells.get("value")) for row in parts}) <= len(parts) / 2:
            raise InputError(f"Every line stands twice in {where}. Keep one copy of that statement.")
        notes.append(f"Several lots are added up for {listed(lots)}.")
    total = sum(sizes.values())
    if in_money:
        _check_money(
            total, [row.number("value", total) for row in rows if fold(row.text("fund")) == "total"], where
        )
        return HoldingSet(day, day is not None, {name: size / total for name, size in sizes.items()}, total)
    _check_weights(sizes, where)
    money = _money_beside(parts, sizes, notes)
    return HoldingSet(day, closing or (day is not None and not math.isnan(money)), sizes, money)


def _sizes(rows: list[Record], column: str) -> dict[str, float]:
    other = "value" if column == "weight" else "weight"
    sizes: dict[str, float] = {}
    for row in rows:
        name = row.text("fund")
        if not row.has(column) and row.cells.get(other):
            raise InputError(
                f"'{name}' has a {other} in {row.where}, and other funds of that date have a {column}. Give "
                f"them all the one or the other."
            )
        if column not in row.cells and other not in row.cells:
            raise InputError(
                f"No column holds the size in {row.where}. Add one titled 'weight', or 'value' for money."
            )
        size = row.number(column, 0.0 if row.has(other) else None)
        if size < 0 and not line_kind(name):
            raise NumberError(
                f"'{name}' has a {column} of {size:,.10g} in {row.where}. A fund cannot be held short: give "
                f"0 or more. Borrowing is a row named Cash."
            )
        if fold(name) in sizes and column == "weight" and not line_kind(name):
            raise InputError(
                f"'{name}' stands a second time in {row.where}. Keep one row, with the sum of its lots."
            )
        sizes[fold(name)] = sizes.get(fold(name), 0.0) + size
    return sizes


def _check_money(total: float, stated: list[float], where: str) -> None:
    if total <= 0:
        raise NumberError(
            f"The values in {where} add up to {total:,.0f}. Borrowing must be less than the funds."
        )
    if stated and not any(abs(each / total - 1) < MAX_TOTAL - 1 for each in stated):
        raise NumberError(
            f"The values in {where} add up to {total:,.0f}, and its total says {stated[-1]:,.0f}. Add the "
            f"missing rows, such as Cash, or clear the total."
        )


def _check_weights(weights: dict[str, float], where: str) -> None:
    total = sum(weights.values())
    if total > LEAST_MONEY:
        raise NumberError(
            f"The weights in {where} add up to {total:,.0f}, so they look like money. Title that column "
            f"'value'."
        )
    if total > 5:
        raise NumberError(
            f"The weights in {where} add up to {total:,.4g}, not 1. Write 25% or 0.25, not 25; or title the "
            "column 'value' if it holds money."
        )
    if total > MAX_TOTAL:
        raise NumberError(
            f"The weights in {where} add up to {total:.1%}. Lower them to 100% or less; the rest is cash. If "
            f"the book borrows, give a row Cash with a negative weight."
        )


def _money_beside(rows: list[Record], weights: dict[str, float], notes: list[str]) -> float:
    """The book's money, from values that stand beside the weights and agree with them."""
    if not any(row.cells.get("value") for row in rows):
        return math.nan
    try:
        values = _sizes([row for row in rows if row.has("value")], "value")
    except (InputError, NumberError):
        values = {}
    funds = [name for name, weight in weights.items() if weight and not line_kind(name)]
    total = sum(values.get(name, 0.0) for name in funds) / (sum(weights[name] for name in funds) or math.nan)
    if total > 0 and all(abs(values.get(name, 0.0) / total - weights[name]) < _ROUNDING for name in funds):
        whole = sum(values.values())
        return whole if abs(whole / total - 1) < _ROUNDING else total
    notes.append("The values do not match the weights, so only the weights are used.")
    return math.nan


def _sells_everything(zeros: HoldingSet, before: HoldingSet, rows: list[Record], argument: str) -> bool:
    """Whether a set of zeros lists every fund held. One that lists only some would sell the others
    unasked."""
    sold = [row.text("fund") for row in rows if fold(row.text("fund")) in before.funds]
    if sold and len(sold) < len(before.funds):
        raise InputError(
            f"On {zeros.day}, {argument} has only {listed(sold)}, at 0. Each date states the whole book: "
            f"list the funds that stay as well."
        )
    return bool(sold)


def _refuse_purchase_dates(sets: list[HoldingSet], argument: str) -> None:
    """Each date is a whole portfolio: of funds that each bear their own date, only the last would stay."""
    funds = [name for each in sets for name in each.weights if not line_kind(name)]
    total = sum(sum(each.weights.values()) for each in sets if math.isnan(each.total))
    if (
        len(sets) > 1
        and len(set(funds)) == len(funds)
        and total <= MAX_TOTAL
        and all(each.funds for each in sets)
    ):
        raise InputError(
            f"The dates in {argument} look like the days on which each fund was bought or last valued. Leave "
            f"that column out, or list every fund on each date, with 0 for one that is sold."
        )
