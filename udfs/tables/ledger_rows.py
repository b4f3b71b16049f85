"""The rows of a holdings table: statements' lines, trades, investors' flows and descriptions."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from math import nan

import numpy as np

from analytics.errors import InputError
from analytics.ledger.lines import Line, Trade
from analytics.series.names import fold, line_kind
from udfs.cells.records import Record
from udfs.tables.holding_sets import HoldingSet, days_of
from udfs.tables.holdings_layout import FLOWS

__all__: list[str] = []

_DASHES = ("-", "\u2013", "\u2014")
_TRADE_TYPES = {
    **dict.fromkeys(("subscription", "buy", "purchase"), "subscriptions"),
    **dict.fromkeys(("redemption", "sell", "sale"), "redemptions"),
}


@dataclass
class LedgerRows:
    """``sized`` are the rows that give a weight or a closing value, and ``flows`` the rest of their money."""

    sized: list[Record] = field(default_factory=list)
    flows: dict[date, dict[str, Line]] = field(default_factory=dict)
    trades: list[Trade] = field(default_factory=list)
    investors: list[tuple[date, float, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def statements(self, sets: Sequence[HoldingSet], names: Mapping[str, str]) -> dict[date, dict[str, Line]]:
        """The lines of each dated set in money, by folded name."""
        found: dict[date, dict[str, Line]] = {}
        for each in (each for each in sets if each.day and not np.isnan(each.total)):
            assert each.day
            shares, flows = dict(each.weights), self.flows.get(each.day, {})
            if each.total and abs(rest := 1 - sum(shares.values())) > 1e-9:
                shares["cash"] = shares.get("cash", 0.0) + rest
            found[each.day] = {
                key: replace(
                    flows.get(key) or Line(names.get(key, key)), closing=float(f"{share * each.total:.15g}")
                )
                for key, share in shares.items()
            }
        return found


def as_flow(record: Record) -> Record:
    """A row whose type is that of a trade, with its amount under subscriptions or redemptions."""
    if not (title := _TRADE_TYPES.get(fold(record.text("type")))) or not record.has("value"):
        return record
    return replace(record, cells={**record.cells, "value": None, title: abs(record.number("value"))})


def sort_rows(records: list[Record], argument: str) -> LedgerRows:
    """A row that only describes a fund is among none of them."""
    # A column titled Redemptions may hold a fund's terms, in words.
    columns = [title for title in FLOWS if any(_is_money(record.cells.get(title)) for record in records)]
    days, rows = days_of(records, argument), LedgerRows()
    dated = any(days)
    for record, day in zip(records, days, strict=True):
        name, has = record.text("fund"), [title for title in columns if record.has(title)]
        kind, sized = line_kind(name), record.has("value") or record.has("weight")
        opening, bought, sold, profit = (_money(record, title) if title in has else nan for title in FLOWS)
        line, trade = (
            Line(name, opening, bought, abs(sold), profit),
            has and not sized and np.isnan([opening, profit]).all(),
        )
        if (kind == "investors" and has) or trade:
            if not day:
                raise InputError(
                    f"The date is missing in {record.where}, which is a flow of money. Type it in."
                )
            bought, sold = np.nan_to_num([bought, abs(sold)]).tolist()
            if kind == "investors":
                rows.investors.append((day, bought, sold))
            elif not kind:
                rows.trades += [Trade(day, name, amount) for amount in (bought, -sold) if amount]
        elif kind != "investors" and (
            sized or day or has or not (dated or record.has("status") or record.has("continues"))
        ):
            rows.sized.append(_with_closing(record, line) if has or kind in ("liability", "loan") else record)
            if has and day:
                rows.flows.setdefault(day, {}).setdefault(fold(name), Line(name)).add(line)
            elif has:
                rows.notes = [
                    "The statement has no date, so its opening values, flows and profit are not used."
                ]
    rows.sized = [
        replace(record, cells={**record.cells, "weight": None})
        if day in rows.flows and record.has("value")
        else record
        for record, day in zip(
            rows.sized, days_of(rows.sized, argument) if rows.flows else [None] * len(rows.sized), strict=True
        )
    ]
    return rows


def _is_money(cell: object) -> bool:
    return type(cell) is float or (
        isinstance(cell, str) and bool(re.fullmatch(r"[-+(]?[\d.,' ]+\)?", cell.strip()))
    )


def _money(record: Record, title: str) -> float:
    return 0.0 if record.text(title) in _DASHES else record.number(title)


def _with_closing(record: Record, line: Line) -> Record:
    """With the closing value that the line's other figures give if it has none, and a liability as
    negative."""
    title = "weight" if record.has("weight") and not record.has("value") else "value"
    flows = np.nan_to_num(line.subscriptions) - np.nan_to_num(line.redemptions)
    size = _money(record, title) if record.has(title) else round(float(line.opening + flows + line.profit), 6)
    if np.isnan(size):
        return record
    owed = line_kind(line.name) in ("liability", "loan")
    if owed and size > 0:
        line.opening = -abs(line.opening)
    return replace(record, cells={**record.cells, title: -abs(size) if owed else size})
