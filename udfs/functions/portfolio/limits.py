"""A mandate's limits, each beside what the portfolio has today."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from typing import Annotated, Any, Literal

import numpy as np

from analytics.construction.liquidity import Terms, ladder, month_end_after
from analytics.errors import InputError, RiskError, listed
from analytics.forecasts.models import DEFAULT_WINDOW, Model
from analytics.performance.drawdowns import drawdowns
from analytics.portfolio.model.stress import follow
from udfs.arguments import HoldingsTable, Level, Returns, table
from udfs.cells.grid import Grid, find_name, fold
from udfs.fits.book import CashRate, Informants, Opened, Rebalance, actual_returns, opened
from udfs.fits.book_forecasts import StyleFactors
from udfs.fits.book_notes import LONGEST_TEXT, joined, late_note
from udfs.fits.factors import Kinds
from udfs.fits.forecasts import Window
from udfs.fits.portfolio import ModelSettings, Portfolio, fitted
from udfs.fits.results import table_of
from udfs.functions.portfolio.forecast import FOF_FORECAST
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table
from udfs.tables.holding_sets import is_cash
from udfs.tables.limits import ANY_FUND, NamedLimit, read_limits
from udfs.tables.liquidity_terms import read_fund_liquidity

# A figure is near a limit within this share of it. The other is rounding, as in 0.1 + 0.2.
_NEAR, _ROUNDING = 0.1, 1e-9
_MEASURES = ("var", "es", "volatility", "drawdown", "liquid in 3 months", "cash")
_EXAMPLE: dict[str, Grid] = {
    "limits": [["name", "lower", "upper"], ["any fund", None, 0.15], ["var", None, 0.03]]
}


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example("FOF_LIMITS(funds, holdings, limits)", "breach", cell=(2, 5), tables=_EXAMPLE),
)
def FOF_LIMITS(
    returns: Returns,
    holdings: HoldingsTable,
    limits: Annotated[tuple[NamedLimit, ...], table(read_limits)] | None = None,
    terms: Annotated[tuple[Terms, ...], table(read_fund_liquidity)] | None = None,
    factors: Informants | None = None,
    level: Level = 0.95,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: StyleFactors | None = None,
    settings: ModelSettings | None = None,
    kinds: Kinds | None = None,
) -> Table:
    """Each limit of a mandate beside today's figure: ok, near (within a tenth of the limit) or breach.

    A row per limit, under its name: `actual`, `lower`, `upper`, `status`, `headroom` (to the nearer side,
    negative in a breach), `note`, `used` (the figure over its cap, or its floor over the figure) and `unit`.
    A limit that cannot be measured has no status, and its note says why.

    A fund, a strategy, `cash` and `any fund` limit weights. `var` and `es` are those of FOF_FORECAST, and
    `volatility` is its volatility for a year. `drawdown` is today's fall from the last peak. `liquid in N
    months` is the share that notice today brings back by then. A factor's beta is the portfolio's move when
    that factor moves by 1 and like factors follow it.

    Args:
        limits: Rows of name, lower and upper. A blank side is no limit.
        terms: The columns of LIQUIDITY_LADDER, with no need of weights. A row may name a strategy, or
            default.
        model: How to forecast.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    given = level, model, window, factors, rebalance, risk_free, style_factors
    gauges = _Gauges(
        held,
        returns.names,
        factors.names if factors else (),
        terms,
        cache(lambda: dict(table_of(FOF_FORECAST, returns, holdings, *given))),
        lambda: fitted(returns, factors or returns, holdings, settings, rebalance, risk_free, None, kinds),
    )
    rows: Table = [["name", "actual", "lower", "upper", "status", "headroom", "note", "used", "unit"]]
    for limit in limits or ():
        if limit.lower > limit.upper:
            raise InputError(f"The lower limit in {limit.where} is above the upper. Swap them.")
        unit, measure = gauges.of(limit)
        try:
            actual, note = measure()
        except RiskError as error:
            actual, note = np.nan, f"Not measured. {error}"[:LONGEST_TEXT]
        sides = [side if np.isfinite(side) else None for side in (limit.lower, limit.upper)]
        status, headroom, used = _standing(actual, limit) if not np.isnan(actual) else (None, None, None)
        rows.append([limit.name, actual, *sides, status, headroom, note, used, unit])
    return rows


def _standing(actual: float, limit: NamedLimit) -> tuple[str, float, float | None]:
    """The status, the headroom and the share used."""
    rooms = {limit.lower: actual - limit.lower, limit.upper: limit.upper - actual}
    headroom = min(actual - limit.lower, limit.upper - actual)
    near = any(np.isfinite(side) and room < _NEAR * abs(side) for side, room in rooms.items())
    uses = [actual / limit.upper] * (0 < limit.upper < np.inf)
    uses += [limit.lower / actual] if limit.lower > 0 and actual > 0 else []
    uses += [actual / limit.lower] if -np.inf < limit.lower < 0 else []
    return "breach" if headroom < -_ROUNDING else "near" if near else "ok", headroom, max(uses, default=None)


@dataclass(frozen=True)
class _Gauges:
    """How each kind of limit is measured. Nothing is fitted that no limit asks for."""

    held: Opened
    funds: tuple[str, ...]
    factors: tuple[str, ...]
    terms: tuple[Terms, ...] | None
    forecast: Callable[[], dict[str, Any]]
    portfolio: Callable[[], Portfolio]

    def of(self, limit: NamedLimit) -> tuple[Literal["share", "beta"], Callable[[], tuple[float, str]]]:
        """The unit and the measure. A name means a strategy first, then a fund, a measure and a factor."""
        name, held = fold(limit.name), self.held
        strategies = np.array([fold(each) for each in held.holdings.strategies])
        members = (
            strategies == name if name in strategies else np.array(list(map(fold, held.funds.names))) == name
        )
        own = members.any() or name in map(fold, self.funds)
        if not (own or name in ANY_FUND or limit.is_on_risk or is_cash(name)):
            known = [
                *self.factors,
                *self.funds,
                *filter(None, held.holdings.strategies),
                *ANY_FUND,
                *_MEASURES,
            ]
            where = "the funds, strategies, factors and measures that a limit may name"
            column = find_name(limit.name, list({fold(n): n for n in known}.values()), where)
            return "beta", lambda: self._beta(column)
        if not is_cash(name):
            limit.as_shares()
        if own:
            return "share", lambda: (float(held.book.weights[members].sum()), self._late(members))
        if is_cash(name):
            return "share", lambda: (float(1 - held.book.weights.sum()), "")
        if name in ANY_FUND:
            return "share", lambda: self._any_fund(limit)
        if (months := limit.months) is not None:
            return "share", lambda: self._liquid(months)
        return "share", self._drawdown if name == "drawdown" else lambda: self._risk(name)

    def _late(self, members: np.ndarray) -> str:
        late = members & self.held.book.history.estimated[-1] & (self.held.book.weights != 0)
        return "It rests on an estimate of the latest return." * bool(late.any())

    def _any_fund(self, limit: NamedLimit) -> tuple[float, str]:
        weights, names = self.held.weights(None), np.array(self.held.funds.names)
        rooms = np.where(weights != 0, np.minimum(limit.upper - weights, weights - limit.lower), np.inf)
        order = np.argsort(rooms, kind="stable")
        beyond = names[order[rooms[order] < -_ROUNDING]].tolist()
        words = (
            f"Beyond it: {listed(beyond, 3)}." if beyond else f"Nearest: {listed(names[order[:1]].tolist())}."
        )
        return float(weights[order[0]]), joined(
            [words, self._late(np.arange(len(names)) == order[0])], LONGEST_TEXT
        )

    def _risk(self, name: str) -> tuple[float, str]:
        figure, late = self.forecast()[name], late_note(self.held, self.held.book.weights)
        if name == "volatility":
            return figure * self.held.funds.periods_per_year**0.5, joined(
                ["The forecast, a year.", late], LONGEST_TEXT
            )
        return figure, joined(["The forecast for the next period.", late], LONGEST_TEXT)

    def _drawdown(self) -> tuple[float, str]:
        first = int(np.isnan(actual_returns(self.held)).argmin())
        falls = drawdowns(np.nan_to_num(self.held.book.positions.returns[first:]))
        return float(falls[-1]), f"Today's fall from the last peak. The deepest was {falls.max():.1%}."

    def _beta(self, column: int) -> tuple[float, str]:
        portfolio = self.portfolio()
        moves = np.where(np.arange(len(self.factors)) == column, 1.0, np.nan)
        if portfolio.core.cash[column] or not portfolio.core.factor_covariance[column, column]:
            raise InputError("The factor is cash, or does not move.")
        exposures = portfolio.risk.exposures
        beta = float(exposures @ follow(portfolio.core.factor_covariance, moves))
        return beta, f"With like factors following it. Its own beta is {exposures[column]:.2f}."

    def _liquid(self, months: int) -> tuple[float, str]:
        held, day = self.held, self.held.funds.labels()[-1]
        if not self.terms or not isinstance(day, datetime):
            raise InputError("It needs the funds' liquidity terms, and dated returns.")
        known, own = {fold(each.name): each for each in self.terms}, []
        for fund, strategy, weight in zip(
            held.funds.names, held.holdings.strategies, held.book.weights, strict=True
        ):
            terms = known.get(fold(fund)) or known.get(fold(strategy)) or known.get("default")
            if weight and not terms:
                raise InputError(f"'{fund}' has no liquidity terms. Add them.")
            own += [replace(terms, weight=weight)] if terms and weight else []
        by = month_end_after(day.date(), months)
        paid = ladder(own, day.date(), [by]).sum()
        return float(paid + 1 - held.book.weights.sum()), f"Back by {by}, cash included."
