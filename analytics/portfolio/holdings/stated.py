"""Holdings as the user states them, by name and date, and weights to try in their place."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import InputError, NumberError, TooLittleData, also, listed
from analytics.portfolio.holdings.positions import HoldingSchedule, late_periods
from analytics.series.frequency import DAILY, FREQUENCIES, DateArray
from analytics.series.names import find_name, fold, is_cash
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
        return replace(self._only(kept), names=funds.names), funds

    def _only(self, funds: Sequence[int]) -> "Holdings":
        return replace(
            self,
            names=tuple(self.names[i] for i in funds),
            weights=self.weights[:, funds],
            strategies=tuple(self.strategies[i] for i in funds),
            proxies=tuple(self.proxies[i] if self.proxies else "" for i in funds),
        )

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
        axis, own = (panel.frequency.periods(each) for each in (_with_next(panel), self.dates))
        # Before the first return, only how long before it matters.
        dated_in = np.where(own < axis[0], own - axis[0], np.searchsorted(axis, own))
        starts = np.where(
            statements & (own >= axis[0]), np.searchsorted(axis, own, "right"), dated_in + statements
        )
        order = np.argsort(starts, kind="stable")
        return HoldingSchedule(
            self.weights[order],
            starts[order],
            dated_in[order],
            statements[order],
            totals[order],
            spells,
            late,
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
