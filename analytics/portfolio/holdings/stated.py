"""Holdings as the user states them, by name and date, and weights to try in their place."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import InputError, NumberError, TooLittleData, also, listed
from analytics.ledger.book_of_record import Ledger
from analytics.ledger.identity import FormerName, follow
from analytics.ledger.periods import closing_periods, cover, profit_of
from analytics.portfolio.holdings.positions import HoldingSchedule, late_periods
from analytics.series.frequency import DAILY, FREQUENCIES, DateArray
from analytics.series.names import find_name, fold, line_kind
from analytics.series.panel import Panel

__all__ = ["Holdings", "Trial"]

# Rounded weights, such as thirteen of 7.7%, may add up to slightly more than everything.
MAX_TOTAL = 1.005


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
    later_strategies: tuple[str, ...] = ()
    """Those of the funds that ``known_on`` left out. A limit or a setting may still name them."""
    ledger: Ledger | None = None
    """The statements in money, if there are any with a date."""
    former: tuple[FormerName, ...] = ()
    continues: tuple[str, ...] = ()
    """For each fund, the holding of which it is a class or a side pocket, if any."""
    statuses: tuple[str, ...] = ()
    currencies: tuple[str, ...] = ()
    """That of each fund's class, where it is given."""
    currency: str = ""
    """The book's."""

    @property
    def earlier_names(self) -> dict[str, str]:
        """Each folded earlier name with the present one."""
        return {fold(each.name): each.present for each in self.former}

    def name_on(self, name: str, day: date) -> str:
        """The name under which a fund stood on the statement of a day."""
        own = (
            each
            for each in self.former
            if fold(each.present) == fold(name) and each.until and each.until >= day
        )
        return min(own, key=lambda each: each.until or day, default=FormerName(name, name, None)).name

    def lineage(self, fund: int) -> list[str]:
        """A fund's folded name and its earlier ones, and then the same of each holding that it continues."""
        parents = {fold(name): fold(parent) for name, parent in zip(self.names, self.continues, strict=False)}
        return [
            name
            for key in follow(fold(self.names[fund]), parents)
            for name in (key, *(old for old, new in self.earlier_names.items() if fold(new) == key))
        ]

    @property
    def roots(self) -> list[str]:
        """For each fund, the folded name of the first holding that it goes back to: itself, as a rule."""
        parents = {fold(name): fold(parent) for name, parent in zip(self.names, self.continues, strict=False)}
        return [follow(fold(name), parents)[-1] for name in self.names]

    @property
    def current(self) -> FloatArray:
        """The weights of the last set, as given."""
        latest: FloatArray = self.weights[-1] if len(self.weights) else np.zeros(len(self.names))
        return latest

    def match(self, returns: Panel) -> tuple["Holdings", Panel]:
        """The holdings and their funds' returns, in the holdings' order and under the returns' own names.

        A line such as cash, or a total, that is not among the returns is no fund, and is left out.
        """
        known = set(map(fold, returns.names))
        kept = [
            i
            for i, name in enumerate(self.names)
            if fold(name) in known or not (line_kind(name) or fold(name) == "total")
        ]
        if not kept:
            raise TooLittleData("holdings lists no fund. Give a row per fund with its weight.")
        same = self.names == returns.names
        funds = returns.select(kept if same else _columns_of([self.names[i] for i in kept], returns))
        return replace(self._only(kept), names=funds.names), funds

    def _only(self, funds: Sequence[int]) -> "Holdings":
        return replace(
            self,
            names=tuple(self.names[i] for i in funds),
            weights=self.weights[:, funds],
            strategies=tuple(self.strategies[i] for i in funds),
            **self._described(lambda own: tuple(own[i] if own else "" for i in funds)),
        )

    def _described(self, change: Callable[[tuple[str, ...]], tuple[str, ...]]) -> dict[str, Any]:
        return {
            name: change(getattr(self, name)) for name in ("proxies", "continues", "statuses", "currencies")
        }

    def with_candidates(self, names: Sequence[str]) -> "Holdings":
        """With a weight of 0 for each of the names that is not listed yet."""
        known = set(map(fold, self.names))
        new = tuple(name for name in names if fold(name) not in known)
        return replace(
            self,
            names=self.names + new,
            weights=np.pad(self.weights, ((0, 0), (0, len(new)))),
            strategies=self.strategies + ("",) * len(new),
            **self._described(lambda own: own and own + ("",) * len(new)),
        )

    def until(self, day: np.datetime64) -> "Holdings":
        """The sets dated up to a day, which must be some. Undated holdings stay as they are."""
        if self.dates is None:
            return self
        if not (kept := self.dates <= day).any():
            raise TooLittleData(f"holdings has nothing dated on or before {day}. Give earlier holdings.")
        statements, totals = (None if each is None else each[kept] for each in (self.statements, self.totals))
        sets: dict[str, Any] = {
            "statements": statements,
            "totals": totals,
            "ledger": self.ledger and self.ledger.until(day),
        }
        return replace(self, weights=self.weights[kept], dates=self.dates[kept], **sets)

    def known_on(self, day: np.datetime64) -> "Holdings":
        """Those sets, without the funds that were first bought later."""
        past = self.until(day)
        known = np.flatnonzero(past.weights.any(axis=0) | ~self.weights.any(axis=0)).tolist()
        return replace(past._only(known), later_strategies=self.strategies + self.later_strategies)

    def schedule(self, panel: Panel, rebalance: str = "monthly") -> HoldingSchedule:
        """The sets on the periods of a panel, and on the one that follows them."""
        count = len(self.weights)
        statements = np.zeros(count, dtype=bool) if self.statements is None else self.statements
        totals = np.full(count, np.nan) if self.totals is None else self.totals
        spells, late = _spells(panel, rebalance), late_periods(panel.periods_per_year)
        if self.dates is None:
            return HoldingSchedule(
                self.weights, np.zeros(1, dtype=np.int64), None, statements, totals, spells, late
            )
        if panel.dates is None:
            raise InputError(f"holdings has dates and {panel.source.argument} has none. Include its dates.")
        axis, weights, dates = panel.frequency.periods(_with_next(panel)), self.weights, self.dates
        own, gains = np.where(statements, closing_periods(dates, panel), panel.frequency.periods(dates)), None
        if (ledger := self.ledger) and len(ledger.dates) and (covered := cover(ledger, panel)).single.any():
            # A statement with its profit also gives the holdings at the start of its period.
            used, base = covered.single, covered.base[covered.single, None]
            profits = ledger.of(profit_of(ledger), self.names)[used]
            parts = (
                np.column_stack([profits, profit_of(ledger)[used].sum(axis=1) - profits.sum(axis=1)]) / base
            )
            gains = np.pad(parts, ((count, 0), (0, 0)), constant_values=np.nan)
            weights = np.vstack([weights, np.nan_to_num(ledger.of(ledger.capital, self.names)[used]) / base])
            own, totals = np.append(own, covered.starts[used]), np.append(totals, base)
            statements, dates = np.append(statements, used[used]), np.append(dates, ledger.dates[used])
        # Before the first return, only how long before it matters.
        dated_in = np.where(own < axis[0], own - axis[0], np.searchsorted(axis, own))
        starts = np.where(
            statements & (own >= axis[0]), np.searchsorted(axis, own, "right"), dated_in + statements
        )
        schedule = HoldingSchedule(weights, starts, dated_in, statements, totals, spells, late, dates, gains)
        return schedule.only(np.argsort(starts, kind="stable"))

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


@dataclass(frozen=True)
class Trial:
    """New weights by name. ``borrowed`` is the negative of a row of cash, if there is one."""

    names: tuple[str, ...]
    weights: tuple[float, ...]
    borrowed: float = 0.0

    def over(self, funds: Sequence[str], today: FloatArray) -> FloatArray:
        """Today's weights with these in their place. The difference is cash."""
        weights = today.copy()
        weights[[find_name(name, funds, "returns") for name in self.names]] = self.weights
        if weights.sum() > max(today.sum(), 1 + self.borrowed) + MAX_TOTAL - 1:
            raise NumberError(
                f"With the weights to try, the funds add up to {weights.sum():.1%}. Lower another fund's "
                f"weight, or add a row Cash with a negative weight to borrow."
            )
        return weights

    def then(self, later: "Trial") -> "Trial":
        """These weights, and the later ones over them."""
        both = {
            fold(name): (name, weight)
            for each in (self, later)
            for name, weight in zip(each.names, each.weights, strict=True)
        }
        names, weights = zip(*both.values(), strict=True)
        return Trial(names, weights, later.borrowed or self.borrowed)
