"""Crises and shocks by name and date, as they would strike today's portfolio and each of its funds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import InputError
from analytics.portfolio.holdings.positions import weighted_sum
from analytics.portfolio.model.stress import Carry, Crisis, Shock, bought_and_held, replay, shock, with_carry
from analytics.series.alignment import align
from analytics.series.panel import Panel

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["CrisisResult", "ShockResult"]

# Daily data covers a crisis that starts or ends in the long weekend beyond it.
_CLOSED_DAYS = 3
# Up to this share of days without any value are holidays, not gaps.
_HOLIDAYS = 0.1


@dataclass(frozen=True)
class CrisisResult:
    """The results are NaN unless the factors have ``covered`` the crisis."""

    crisis: Crisis
    covered: bool
    data: Panel
    """The factors, from their first value to their last."""
    periods: int
    """How many periods of the crisis the factors span: all of them, or 0."""
    missing: list[str]
    """The factors in use that lack a value."""
    funds: FloatArray
    portfolio: float
    carry: Carry
    realised: float
    rows: IntArray
    """The periods of the track record behind ``realised``; none if too little of them was reported."""


@dataclass(frozen=True)
class ShockResult:
    """``moves`` are by the factors' columns. The results are NaN unless the model has ``covered`` them."""

    name: str
    moves: dict[int, float]
    covered: bool
    funds: FloatArray
    portfolio: float
    direct: float
    """The portfolio's result if no other factor moved."""
    worst_period: str = ""
    """When the factor made this move, if it was taken from its history."""


def during(series: Panel, crisis: Crisis) -> FloatArray:
    """The values in a crisis; none unless the series span the whole of it."""
    series = series.trimmed()
    first, last = series.frequency.periods(np.array([crisis.start, crisis.end], dtype="datetime64[D]"))
    slack = _CLOSED_DAYS * (series.frequency.name == "daily")
    if first < series.periods[0] - slack or last > series.periods[-1] + slack:
        return series.values[:0]
    values: FloatArray = series.values[(first <= series.periods) & (series.periods <= last)]
    closed = np.isnan(values).all(axis=1)
    return values[~closed] if slack and closed.sum() <= _HOLIDAYS * len(values) else values


def replay_crises(portfolio: "Portfolio", crises: Sequence[Crisis]) -> list[CrisisResult]:
    """Each crisis through today's exposures, beside what today's weights would really have returned."""
    factors = align(portfolio.market.returns, _as_modelled(portfolio))[1].trimmed()
    if factors.dates is None:
        raise InputError("A crisis is found by its dates, and factors has none. Include its date column.")
    fitted, track, weights, found = portfolio.fitted, portfolio.track, portfolio.weights, []
    numbered = portfolio.funds.with_values(np.arange(len(track.cash), dtype=np.float64), ["row"])
    for crisis in crises:
        moves, funds, carry = during(factors, crisis), weights * np.nan, Carry(np.nan, np.nan, np.nan)
        held = replay(portfolio.held_model, weights[weights != 0], moves)
        if held.funds is not None and held.moves is not None:
            others = replay(fitted.model, weights, moves).funds
            funds = funds if others is None else others
            funds[weights != 0], carry = held.funds, _carry(portfolio, moves, held.moves)
        rows = during(numbered, crisis)[:, 0].astype(np.int64)
        rows = rows if track.supported[rows].all() else rows[:0]
        coverage = held.funds is not None, factors, len(moves), np.array(factors.names)[held.missing].tolist()
        effect = weighted_sum(weights[None], funds[None])[0]
        realised = bought_and_held(track.history.returns[rows], weights)
        found.append(CrisisResult(crisis, *coverage, funds, effect, carry, realised, rows))
    return found


def _carry(portfolio: "Portfolio", factors: FloatArray, moves: FloatArray) -> Carry:
    """With the interest that the ``factors`` show for the crisis, and each fund's alpha."""
    fitted, model, held = portfolio.fitted, portfolio.held_model, portfolio.weights != 0
    cash = factors[:, fitted.known.are("cash")]
    rate = np.nan_to_num(cash[:, np.isnan(cash).sum(axis=0).argmin()]) if cash.size else np.zeros(len(cash))
    interest = np.outer(rate, 1 - model.betas @ fitted.known.are("total return"))
    return with_carry(model, portfolio.weights[held], moves, interest + fitted.alphas[held])


def apply_shocks(portfolio: "Portfolio", shocks: Sequence[Shock]) -> list[ShockResult]:
    """Each shock; or, given none, each factor's worst period."""
    factors, model, weights, found = _as_modelled(portfolio), portfolio.fitted.model, portfolio.weights, []
    cases = [(each.name, {factors.find(n): move for n, move in each.moves.items()}, "") for each in shocks]
    for name, moves, when in cases or [_worst_period(factors, c) for c in range(len(factors.names))]:
        funds, direct = shock(model, moves), shock(model, moves, others_follow=False)
        funds[weights != 0] = shock(portfolio.held_model, moves)
        if not (
            covered := bool(moves) and all(model.cash[c] or model.factor_covariance[c, c] for c in moves)
        ):
            funds, direct = funds * np.nan, direct * np.nan
        found.append(
            ShockResult(name, moves, covered, funds, float(weights @ funds), float(weights @ direct), when)
        )
    return found


def _as_modelled(portfolio: "Portfolio") -> Panel:
    """The factors over their whole span, in the form in which the model took them."""
    known, market = portfolio.fitted.known, portfolio.market
    return market.known_factors(market.factors or known.panel, known.given).panel


def _worst_period(factors: Panel, column: int) -> tuple[str, dict[int, float], str]:
    values = factors.values[:, column]
    if np.isnan(values).all():
        return factors.names[column], {}, ""
    row = int(np.nanargmin(values))
    return factors.names[column], {column: float(values[row])}, factors.when(row)
