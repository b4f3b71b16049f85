"""Which figure counts for each fund and period, settled once for every formula.

A manager's final figure counts unless the statement contradicts it; then the statement's; then the manager's
estimate. What is still missing is left to the model.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import IntEnum

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import InputError
from analytics.ledger.between_statements import with_prepaid, with_trades
from analytics.ledger.book_of_record import TOLERANCE, Ledger
from analytics.ledger.exchange import currency_returns
from analytics.ledger.identity import follow
from analytics.ledger.official import Nav
from analytics.ledger.periods import Covered, closing_periods, cover
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.names import fold
from analytics.series.panel import Panel

__all__ = ["Estimate", "Settlement", "Standing", "settle"]


class Standing(IntEnum):
    """What a settled return is."""

    NONE = 0
    FINAL = 1
    ESTIMATE = 2
    STATEMENT = 3
    CONTINUED = 4


@dataclass(frozen=True)
class Estimate:
    """A manager's estimate. It marks a fund's return for as long as that is this ``figure``, or if that is
    NaN."""

    day: date
    fund: str
    figure: float = np.nan


@dataclass(frozen=True)
class Settlement:
    """``finals`` has the managers' final figures in the book's currency, laid out as the settled
    ``returns``."""

    returns: Panel
    holdings: Holdings
    standings: IntArray
    finals: FloatArray
    converted: tuple[str, ...] = ()
    unconverted: tuple[str, ...] = ()
    """The classes in another currency for which some or all rates are missing."""


def settle(
    returns: Panel,
    holdings: Holdings,
    rates: Panel | None = None,
    estimates: Sequence[Estimate] = (),
    nav: Nav | None = None,
) -> Settlement:
    """The returns and the holdings that a portfolio stands on. Settling them again changes nothing."""
    ledger = holdings.ledger
    if ledger and returns.dates is None:
        raise InputError(f"holdings has dates and {returns.source.argument} has none. Include its dates.")
    if ledger:
        if nav:
            known = {returns.frequency.period_of(day) for day, *_ in ledger.investors}
            more = (flow for flow in nav.flows if returns.frequency.period_of(flow[0]) not in known)
            ledger = replace(ledger, investors=(*ledger.investors, *more))
        holdings, returns = replace(holdings, ledger=ledger), _with_room(returns, ledger)
    given_as_estimates = _marks(returns, estimates)
    returns = _without_superseded(returns, given_as_estimates, holdings)
    whole, converted, unconverted, doubtful = _converted(returns, holdings, rates)
    # 1 marks an estimate, and 2 a figure that is not in the book's currency.
    codes = np.where(np.isnan(returns.values), np.nan, given_as_estimates + 2 * doubtful)
    marks = _joined(returns.with_values(codes), holdings).values
    returns = _joined(whole, holdings)
    values, estimated = returns.values.copy(), marks % 2 == 1
    standings = np.select([np.isnan(values), estimated], [Standing.NONE, Standing.ESTIMATE], Standing.FINAL)
    if ledger and len(ledger.dates):
        covered = cover(ledger, returns)
        stated = _stated(ledger, covered, returns)
        overruled = ~np.isnan(stated) & (estimated | ~(np.abs(stated - values) <= TOLERANCE))
        values[overruled], standings[overruled] = stated[overruled], Standing.STATEMENT
        _read_off_values(ledger, covered, returns.with_values(values), standings)
    _continue(returns.with_values(values), holdings, standings)
    settled = returns.with_values(values)
    holdings = with_prepaid(with_trades(holdings, settled), settled)
    return Settlement(
        settled, holdings, standings, np.where(marks == 0, returns.values, np.nan), converted, unconverted
    )


def _without_superseded(returns: Panel, estimated: BoolArray, holdings: Holdings) -> Panel:
    """Without the estimates whose finals came under another name of the same fund."""
    if not holdings.former or not estimated.any():
        return returns
    earlier, values = holdings.earlier_names, returns.values.copy()
    funds = np.array([fold(earlier.get(fold(name), name)) for name in returns.names])
    finals = ~np.isnan(values) & ~estimated
    for column in np.flatnonzero(estimated.any(axis=0)):
        values[estimated[:, column] & finals[:, funds == funds[column]].any(axis=1), column] = np.nan
    return returns.with_values(values)


def _with_room(returns: Panel, ledger: Ledger) -> Panel:
    """With a column for each fund that has a profit and no returns, and rows up to the last such
    statement."""
    assert returns.dates is not None
    profits, known = (
        ~np.isnan(ledger.profit) & (ledger.capital > 0) & ledger.funds,
        set(map(fold, returns.names)),
    )
    if not profits.any() or not returns.frequency.months:
        return returns
    new = [
        name
        for name, own in zip(ledger.names, profits.T, strict=True)
        if own.any() and fold(name) not in known
    ]
    later = (
        np.arange(returns.periods[-1], closing_periods(ledger.dates[profits.any(axis=1)], returns).max()) + 1
    )
    values = np.pad(returns.values, ((0, len(later)), (0, len(new))), constant_values=np.nan)
    periods, dates = (
        np.append(returns.periods, later),
        np.append(returns.dates, returns.frequency.period_ends(later)),
    )
    source = replace(returns.source, slots=(), rows=()) if new or len(later) else returns.source
    return Panel(values, (*returns.names, *new), periods, dates, returns.frequency, source)


def _marks(returns: Panel, estimates: Sequence[Estimate]) -> BoolArray:
    marks, columns = (
        np.zeros(returns.values.shape, dtype=bool),
        {fold(n): c for c, n in enumerate(returns.names)},
    )
    periods = returns.frequency.periods(np.array([each.day for each in estimates], dtype="datetime64[D]"))
    for each, period in zip(estimates, periods, strict=True):
        column = columns[fold(each.fund)] if fold(each.fund) in columns else returns.find(each.fund)
        same = np.isclose(returns.values[:, column], each.figure, 0, 1e-12) | np.isnan(each.figure)
        marks[:, column] |= same & (returns.periods == period)
    return marks


def _stated(ledger: Ledger, covered: Covered, returns: Panel, names: Sequence[str] = ()) -> FloatArray:
    """Each fund's profit over its capital, laid out as the returns."""
    capital, profit = (ledger.of(table, names or returns.names) for table in (ledger.capital, ledger.profit))
    used, stated = (
        covered.single & np.isin(covered.ends, returns.periods),
        np.full(returns.values.shape, np.nan),
    )
    own = np.maximum(profit / np.where(capital > 0, capital, np.nan), -1)
    stated[np.searchsorted(returns.periods, covered.ends[used])] = own[used]
    return stated


def _converted(
    returns: Panel, holdings: Holdings, rates: Panel | None
) -> tuple[Panel, tuple[str, ...], tuple[str, ...], BoolArray]:
    """In the book's currency; the classes converted; those that could not be; and the cells left as they
    were."""
    values, doubtful, ledger = (
        returns.values.copy(),
        np.zeros(returns.values.shape, dtype=bool),
        holdings.ledger,
    )
    own = {fold(each.name): each.currency for each in holdings.former}
    own |= {fold(name): code for name, code in zip(holdings.names, holdings.currencies, strict=False)}
    foreign = [
        c for c, name in enumerate(returns.names) if own.get(fold(name), "") not in ("", holdings.currency)
    ]
    if not foreign or not holdings.currency:
        return returns, (), (), doubtful
    stated, converted, unconverted = values * np.nan, [], []
    if ledger and len(ledger.dates):
        present = [holdings.earlier_names.get(fold(name), name) for name in returns.names]
        stated = _stated(ledger, covered := cover(ledger, returns), returns, present)
        stated = np.where(np.isnan(stated), _value_moves(ledger, covered, returns, present), stated)
    for column in foreign:
        name, local = returns.names[column], returns.values[:, column]
        moves = currency_returns(rates, own[fold(name)], holdings.currency, returns) if rates else None
        turned = (1 + local) * (1 + (np.nan if moves is None else moves)) - 1
        as_is, after = ((np.abs(each - stated[:, column]) <= TOLERANCE).sum() for each in (local, turned))
        # A hedged class, or one that is reported in the book's currency, agrees with the statement as it is.
        if as_is > max(after, np.isfinite(local + stated[:, column]).sum() / 2):
            continue
        doubtful[:, column] = np.isnan(turned) & ~np.isnan(local)
        values[:, column] = np.where(np.isnan(turned), local, turned)
        converted += [name] if np.isfinite(turned).any() else []
        unconverted += [name] if doubtful[:, column].any() else []
    return returns.with_values(values), tuple(converted), tuple(unconverted), doubtful


def _joined(returns: Panel, holdings: Holdings) -> Panel:
    """One column for a fund under all its names. An earlier name counts first for as long as it was held."""
    names = [holdings.earlier_names.get(fold(name), name) for name in returns.names]
    if names == list(returns.names):
        return returns
    columns: dict[str, tuple[str, FloatArray]] = {}
    ends = {fold(each.name): each.until or date.min for each in holdings.former}
    for place in sorted(
        range(len(names)), key=lambda c: ends.get(fold(returns.names[c]), date.max), reverse=True
    ):
        own, until = returns.values[:, place], ends.get(fold(returns.names[place]), date.min)
        name, later = columns.get(fold(names[place]), (names[place], own))
        held = returns.dates is not None and returns.periods <= returns.frequency.period_of(until)
        columns[fold(name)] = name, np.where(np.isnan(later) | (held & ~np.isnan(own)), own, later)
    ordered = [columns[key] for key in dict.fromkeys(map(fold, names))]
    return returns.with_values(np.column_stack([each[1] for each in ordered]), [each[0] for each in ordered])


def _value_moves(ledger: Ledger, covered: Covered, returns: Panel, names: Sequence[str]) -> FloatArray:
    """Each fund's change in value between statements of consecutive periods, laid out as the returns."""
    closing, moves = ledger.of(ledger.closing, names), np.full(returns.values.shape, np.nan)
    closing = np.where(closing > 0, closing, np.nan)
    used = np.flatnonzero(
        covered.follows & (covered.ends - covered.starts == 1) & np.isin(covered.ends, returns.periods)
    )
    moves[np.searchsorted(returns.periods, covered.ends[used])] = closing[used] / closing[used - 1] - 1
    return moves


def _read_off_values(ledger: Ledger, covered: Covered, returns: Panel, standings: IntArray) -> None:
    """With closing values alone, a missing return is the change in value if no money moved anywhere else."""
    if ledger.funds.all():
        return
    moves, closing = (
        _value_moves(ledger, covered, returns, returns.names),
        ledger.of(ledger.closing, returns.names),
    )
    rest = ledger.closing[:, ~ledger.funds].sum(axis=1)
    for place in np.flatnonzero(covered.follows & ~covered.single & np.isin(covered.ends, returns.periods)):
        row, before = np.searchsorted(returns.periods, covered.ends[place]), closing[place - 1]
        own, unsure = returns.values[row], np.isin(standings[row], (Standing.NONE, Standing.ESTIMATE))
        # A value that has not moved at all is a stale price.
        wanted = unsure & (np.nan_to_num(moves[row]) != 0)
        traded = np.abs(closing[place] - before * (1 + np.nan_to_num(own)))[~wanted].sum()
        flows = abs(rest[place] - rest[place - 1]) + covered.inflow[place] + covered.outflow[place]
        if traded + flows <= TOLERANCE * before.sum():
            own[wanted], standings[row, wanted] = moves[row, wanted], Standing.STATEMENT


def _continue(returns: Panel, holdings: Holdings, standings: IntArray) -> None:
    """Before its first return, a class or a side pocket has those of the fund that it continues."""
    columns = {fold(name): place for place, name in enumerate(returns.names)}
    parents = {
        fold(name): fold(parent)
        for name, parent in zip(holdings.names, holdings.continues, strict=False)
        if parent
    }
    for key in parents.keys() & columns.keys():
        own = returns.values[:, columns[key]]
        for parent in (
            returns.values[:, columns[each]] for each in follow(key, parents)[1:] if each in columns
        ):
            before = ~np.logical_or.accumulate(~np.isnan(own)) & ~np.isnan(parent)
            own[before], standings[before, columns[key]] = parent[before], Standing.CONTINUED
