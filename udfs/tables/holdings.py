"""A portfolio's holdings: weights or money by fund, undated, as dated targets or as statements."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import InputError, TooLittleData, also, listed
from analytics.portfolio.holdings.positions import HoldingSchedule
from analytics.series.frequency import DAILY, FREQUENCIES, DateArray
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, fold, is_blank
from udfs.cells.records import REMARKS, Record, holds_terms, read_records
from udfs.tables.holding_sets import MAX_TOTAL as MAX_TOTAL
from udfs.tables.holding_sets import is_cash, read_sets
from udfs.tables.holdings_layout import ALIASES, COLUMNS, UNTITLED, as_rows

# The further columns of the results that may serve as holdings.
_OWN_RESULTS = (
    *("first", "last", "observations", "status", "current weight", "change", "trade", "typed"),
    *("mean contribution", "volatility contribution", "es contribution"),
)


@dataclass(frozen=True)
class Holdings:
    """``weights`` has a column per fund and a row per set, oldest first, or one row if there are no dates."""

    names: tuple[str, ...]
    weights: FloatArray
    strategies: tuple[str, ...]
    dates: DateArray | None = None
    statements: BoolArray | None = None
    """Which sets are statements at a day's close. The others are targets."""
    totals: FloatArray | None = None
    """Each set's money, cash included; NaN where it gives none."""
    proxies: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """What a reader of any figure on these holdings should know."""

    @property
    def current(self) -> FloatArray:
        """The weights of the last set, as given."""
        latest: FloatArray = self.weights[-1]
        return latest

    def match(self, returns: Panel) -> tuple["Holdings", Panel]:
        """The holdings and their funds' returns, in the holdings' order and under the returns' own names.

        A row of cash or a total that is not among the returns is no fund, and is left out.
        """
        known = set(map(fold, returns.names))
        kept = [
            i
            for i, name in enumerate(self.names)
            if fold(name) in known or not (is_cash(name) or fold(name) == "total")
        ]
        if not kept:
            raise TooLittleData("holdings lists no fund. Give a row per fund with its weight.")
        same = self.names == returns.names
        funds = returns.select(kept if same else _columns_of([self.names[i] for i in kept], returns))
        matched = replace(
            self,
            names=funds.names,
            weights=self.weights[:, kept],
            strategies=tuple(self.strategies[i] for i in kept),
            proxies=tuple(self.proxies[i] if self.proxies else "" for i in kept),
        )
        return matched, funds

    def with_candidates(self, names: Sequence[str]) -> "Holdings":
        """With a weight of 0 for each of the names that is not listed yet."""
        known = set(map(fold, self.names))
        new = tuple(name for name in names if fold(name) not in known)
        return replace(
            self,
            names=self.names + new,
            weights=np.pad(self.weights, ((0, 0), (0, len(new)))),
            strategies=self.strategies + ("",) * len(new),
            proxies=self.proxies and self.proxies + ("",) * len(new),
        )

    def until(self, day: np.datetime64) -> "Holdings":
        """The sets dated up to a day, which must be some. Undated holdings stay as they are."""
        if self.dates is None:
            return self
        if not (kept := self.dates <= day).any():
            raise TooLittleData(f"holdings has nothing dated on or before {day}. Give earlier holdings.")
        statements, totals = (None if each is None else each[kept] for each in (self.statements, self.totals))
        sets: dict[str, Any] = {"statements": statements, "totals": totals}
        return replace(self, weights=self.weights[kept], dates=self.dates[kept], **sets)

    def schedule(self, panel: Panel, rebalance: str = "monthly") -> HoldingSchedule:
        """The sets on the periods of a panel, and on the one that follows them."""
        count = len(self.weights)
        statements = np.zeros(count, dtype=bool) if self.statements is None else self.statements
        totals = np.full(count, np.nan) if self.totals is None else self.totals
        spells = _spells(panel, rebalance)
        if self.dates is None:
            return HoldingSchedule(
                self.weights, np.zeros(1, dtype=np.int64), None, statements, totals, spells
            )
        if panel.dates is None:
            raise InputError(f"holdings has dates and {panel.source.argument} has none. Include its dates.")
        axis, own = (panel.frequency.periods(each) for each in (_with_next(panel), self.dates))
        # Before the first return, only how long before it matters.
        dated_in = np.where(own < axis[0], own - axis[0], np.searchsorted(axis, own))
        starts = np.where(
            statements & (own >= axis[0]), np.searchsorted(axis, own, "right"), dated_in + statements
        )
        order = np.argsort(starts, kind="stable")
        return HoldingSchedule(
            self.weights[order], starts[order], dated_in[order], statements[order], totals[order], spells
        )

    def by_period(self, panel: Panel) -> FloatArray:
        """The set in force in each period of a panel, without its drift; NaN before the first."""
        schedule = self.schedule(panel)
        sets = schedule.in_force(len(panel))
        return np.where(sets[:, None] >= 0, schedule.weights[sets], np.nan)


def _columns_of(names: list[str], returns: Panel) -> list[int]:
    """Each name's column. A refusal has all the names that are not there."""
    counts, places = Counter(returns.names), {name: place for place, name in enumerate(returns.names)}
    keys = set(map(fold, returns.names))
    try:
        return [places[name] if counts[name] == 1 else returns.find(name) for name in names]
    except InputError as error:
        absent = [listed([name]) for name in names if fold(name) not in keys]
        raise InputError(f"{error}{also(absent[1:])}") from None


def equal_holdings(names: Sequence[str]) -> Holdings:
    """The same weight in each of some funds."""
    return Holdings(tuple(names), np.full((1, len(names)), 1 / len(names)), ("",) * len(names))


def _with_next(panel: Panel) -> DateArray:
    """A panel's dates, and that of the period after them."""
    assert panel.dates is not None
    following = panel.frequency.period_ends(panel.periods[-1:] + 1)
    if panel.frequency == DAILY:
        following = np.busday_offset(following, 0, roll="forward")
    return np.concatenate([panel.dates, following])


def _spells(panel: Panel, rebalance: str) -> IntArray:
    """A number that changes at each rebalancing. Undated periods count as months."""
    if rebalance == "never":
        return np.zeros(len(panel) + 1, dtype=np.int64)
    if panel.dates is None:
        return np.arange(len(panel) + 1) // FREQUENCIES[rebalance].months
    return FREQUENCIES[rebalance].periods(_with_next(panel))


def read_holdings(grid: Grid, argument: str) -> Holdings:
    """Holdings from a row per fund and date, or from a column per fund."""
    rows = as_rows(grid, argument)
    titled = all(
        isinstance(cell, str | None) for cell in next((row for row in rows if not is_blank(row)), [])
    )
    records = read_records(rows, argument, COLUMNS if titled else UNTITLED, ALIASES)
    if not records:
        raise TooLittleData(f"{argument} is empty. Give a row per fund with its weight or its value.")
    for record in records:
        if not record.has("fund"):
            raise InputError(f"The fund's name is missing in {record.where}. Type it in or clear the row.")
    sets, notes = read_sets(records, argument)
    names: dict[str, str] = {}
    for record in records:
        names.setdefault(fold(record.text("fund")), record.text("fund"))
    strategies, proxies = (_latest(records, column, names) for column in ("strategy", "proxy"))
    spelling = {fold(strategy): strategy for strategy in reversed(strategies)}
    dated = sets[0].day is not None
    return Holdings(
        tuple(names.values()),
        np.array([[each.weights.get(key, 0.0) for key in names] for each in sets]),
        tuple(spelling[fold(strategy)] for strategy in strategies),
        np.array([each.day for each in sets], dtype="datetime64[D]") if dated else None,
        np.array([each.statement for each in sets]),
        np.array([each.total for each in sets]),
        proxies,
        (*_currency_note(records), *notes, *_unused_note(records)),
    )


def _latest(records: list[Record], column: str, names: dict[str, str]) -> tuple[str, ...]:
    """For each fund, the last text that a column gives it."""
    given = {fold(record.text("fund")): record.text(column) for record in records if record.has(column)}
    return tuple(given.get(key, "") for key in names)


def _unused_note(records: list[Record]) -> list[str]:
    """Figures under another title cannot change the book, but the user may have meant them to."""
    titles = (t for t in records[0].cells if t not in (*COLUMNS, *_OWN_RESULTS) and not REMARKS.fullmatch(t))
    unused = [
        title or "untitled" for title in titles if holds_terms(record.cells[title] for record in records)
    ]
    return [f"Not used as holdings: the column{'s' * (len(unused) > 1)} {listed(unused)}."] * bool(unused)


def _currency_note(records: list[Record]) -> list[str]:
    held = (record for record in records if record.cells.get("weight") or record.cells.get("value"))
    currencies = sorted({record.text("currency").upper() for record in held} - {""})
    if len(currencies) < 2:
        return []
    return [f"Currencies {listed(currencies)} are added up unconverted: see TO_CURRENCY."]
