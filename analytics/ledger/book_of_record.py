"""The statements as one table, with a row per statement and a column per holding."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from math import isnan, nan
from typing import Any

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.ledger.identity import renames, transfers
from analytics.ledger.lines import FIRST_DAYS, Difference, Line, Trade, complete, rounding_of
from analytics.series.frequency import DateArray
from analytics.series.names import fold, line_kind

__all__ = ["Ledger"]

TOLERANCE = 0.001
_FLOWS = ("subscriptions", "redemptions")
# Statements this many days apart at most are of consecutive months.
_A_MONTH = 35
_NEW = "It has an opening value, and was not on the last statement. If it was renamed, say what it continues."
# Net assets that grow by this share more than the profit have had subscriptions. Less may be costs.
IMPLIED_FLOW = 0.005


@dataclass(frozen=True)
class Ledger:
    """Money by statement and holding. A statement of closing values alone has NaN in the other tables."""

    names: tuple[str, ...]
    dates: DateArray
    closing: FloatArray
    opening: FloatArray
    capital: FloatArray
    """The opening value with the subscriptions and transfers of the start."""
    subscriptions: FloatArray
    redemptions: FloatArray
    profit: FloatArray
    rounding: FloatArray
    differences: tuple[Difference, ...] = ()
    """Where a line does not add up, or does not open as it last closed."""
    transfers: tuple[Trade, ...] = ()
    trades: tuple[Trade, ...] = ()
    """Those of a list of trades that no statement has taken in."""
    investors: tuple[tuple[date, float, float], ...] = ()
    """What the fund of funds' own investors put in and took out."""

    @property
    def funds(self) -> BoolArray:
        """The columns that are funds."""
        return np.array([line_kind(name) is None for name in self.names], dtype=bool)

    def of(self, table: FloatArray, names: Sequence[str]) -> FloatArray:
        """The columns of some holdings; 0 for one that is on no statement."""
        places = {fold(name): place for place, name in enumerate(self.names)}
        return np.pad(table, ((0, 0), (0, 1)))[:, [places.get(fold(name), -1) for name in names]]

    def until(self, day: np.datetime64) -> "Ledger":
        """Without what is dated later."""
        kept, last = self.dates <= day, date.fromisoformat(str(day))
        tables: dict[str, Any] = {n: v[kept] for n, v in vars(self).items() if isinstance(v, np.ndarray)}
        for name in ("differences", "transfers", "trades"):
            tables[name] = tuple(each for each in getattr(self, name) if each.day <= last)
        return replace(self, **tables, investors=tuple(each for each in self.investors if each[0] <= last))


@dataclass(frozen=True)
class Worked:
    """The statements with their lines completed, and what they show of the holdings' names, all by folded
    name."""

    statements: dict[date, dict[str, Line]]
    renamed: dict[str, str] = field(default_factory=dict)
    """Each new name with the one before it."""
    rounding: list[float] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    transfers: list[Trade] = field(default_factory=list)
    trades: list[Trade] = field(default_factory=list)


def work_through(
    statements: dict[date, dict[str, Line]], trades: Sequence[Trade], related: Collection[tuple[str, str]]
) -> Worked:
    """Complete the lines in place, statement by statement. ``related`` has pairs that the user says are one
    fund."""
    worked, before = Worked(dict(sorted(statements.items())), trades=list(trades)), None
    every = [line for lines in statements.values() for line in lines.values()]
    absent = {flow for flow in _FLOWS if all(isnan(getattr(line, flow)) for line in every)}
    last: dict[str, float] = {}
    for day, lines in worked.statements.items():
        funds = {key: line for key, line in lines.items() if not line_kind(key)}
        worked.rounding.append(unit := rounding_of(lines.values()))
        unit = min(unit, TOLERANCE * float(np.nanmean([abs(line.closing) for line in lines.values()] + [0])))
        for key, line in lines.items():
            if key not in funds and isnan(line.closing):
                complete(line, last.get(key, 0.0), ())
        own = any(not isnan(getattr(line, name)) for line in funds.values() for name in (*_FLOWS, "profit"))
        own = own or (len(absent) < 2 and any(not isnan(line.opening) for line in funds.values()))
        by_list = before is not None and _take_trades(worked, before, day, funds, own, trades)
        lines |= funds
        said = {new: old for new, old in related if last.get(old) and old not in funds and not last.get(new)}
        if own or by_list:
            derived = {f for f in _FLOWS if f in absent or any(getattr(x, f) == 0 for x in funds.values())}
            for key, line in funds.items():
                complete(line, last.get(said.get(key, key), 0.0) if before else nan, derived)
        found = renames(funds, {key: value for key, value in last.items() if not line_kind(key)}, unit)
        worked.renamed.update(found)
        if own or by_list:
            for new, old in (said | found).items():
                if new in funds and funds[new].opening:
                    last[new] = last.pop(old, 0.0)
            worked.differences.extend(
                _differences(day, funds, last if before else None, statements.get(before or day, {}))
            )
            worked.transfers.extend(transfers(day, funds, related, unit))
        last, before = {key: line.closing for key, line in lines.items()}, day
    return worked


def _take_trades(
    worked: Worked, before: date, day: date, funds: dict[str, Line], has_flows: bool, every: Sequence[Trade]
) -> bool:
    """Give a month's listed trades to its statement, or check them against its own flows.

    Whether the list reaches over that month, so that the statement's flows are now known.
    """
    days, monthly = [trade.day for trade in every], (day - before).days <= _A_MONTH
    if not (days and min(days) <= day and max(days) > before and (monthly or has_flows)):
        return False
    net: dict[str, Line] = {}
    for trade in (trade for trade in every if before < trade.day <= day):
        worked.trades.remove(trade)
        flows = (trade.amount, 0.0) if trade.day.day <= FIRST_DAYS else (0.0, -trade.amount)
        net.setdefault(fold(trade.fund), Line(trade.fund)).add(Line(trade.fund, nan, *flows))
    for key, flow in net.items():
        line = funds.setdefault(key, Line(flow.name, closing=0.0))
        if has_flows:
            stated, amount = (
                float(np.nansum([line.subscriptions, -line.redemptions])),
                flow.subscriptions - flow.redemptions,
            )
            note = "The statement's flows are not those of the list of trades."
            worked.differences.append(Difference(day, line.name, "trades", stated, amount, abs(amount), note))
        else:
            line.subscriptions, line.redemptions = flow.subscriptions, flow.redemptions
    return True


def _differences(
    day: date, funds: Mapping[str, Line], last: Mapping[str, float] | None, earlier: Mapping[str, Line]
) -> Iterator[Difference]:
    for key, line in funds.items():
        size = max(line.capital, line.closing)
        if abs(line.closing - line.expected) > 1e-9 * size:
            note = "The opening value, the flows and the profit do not add up to the closing value."
            yield Difference(day, line.name, "adds up", line.closing, line.expected, size, note)
        if last is not None and abs(line.opening - last.get(key, 0.0)) > 1e-9 * size:
            note = "It does not open at its last closing value." if last.get(key) else _NEW
            yield Difference(day, line.name, "opening value", line.opening, last.get(key, 0.0), size, note)
    for key, value in (last or {}).items():
        if value and key not in funds and not line_kind(key):
            note = "It was on the last statement, and is gone without a redemption."
            yield Difference(day, earlier[key].name, "opening value", 0.0, value, value, note)


def tabulate(worked: Worked, names: Sequence[str], present: Mapping[str, str]) -> Ledger:
    """A column for each of some names. ``present`` leads from a line's folded name to its column's."""
    places, shape = (
        {fold(name): place for place, name in enumerate(names)},
        (len(worked.statements), len(names)),
    )
    tables: dict[str, Any] = {
        name: np.zeros(shape) for name in ("closing", "opening", "capital", *_FLOWS, "profit")
    }
    for name, table in tables.items():
        for row, lines in zip(table, worked.statements.values(), strict=True):
            columns = [places[present.get(key, key)] for key in lines]
            np.add.at(row, columns, [getattr(line, name) for line in lines.values()])
    funds = [line_kind(name) is None for name in names]
    for name in ("capital", *_FLOWS, "profit"):
        tables[name][np.isnan(tables["profit"][:, funds] + tables["capital"][:, funds]).any(axis=1)] = nan
    days, rounding = np.array(list(worked.statements), dtype="datetime64[D]"), np.array(worked.rounding)
    trades = (replace(t, fund=names[places[present.get(fold(t.fund), fold(t.fund))]]) for t in worked.trades)
    return Ledger(
        tuple(names),
        days,
        **tables,
        rounding=rounding,
        differences=tuple(worked.differences),
        transfers=tuple(worked.transfers),
        trades=tuple(trades),
    )
