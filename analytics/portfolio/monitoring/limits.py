"""Each limit of a mandate beside what the portfolio has today."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import BoolArray
from analytics.construction.liquidity import Terms
from analytics.errors import InputError, RiskError, listed
from analytics.performance.drawdowns import drawdowns
from analytics.portfolio.model.stress import follow
from analytics.portfolio.monitoring.forecast import Forecaster
from analytics.portfolio.monitoring.liquidity import liquidity
from analytics.portfolio.monitoring.mandate import ANY_FUND, NamedLimit, Subject, meanings, subjects_of
from analytics.series.names import fold, is_cash

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["LimitCheck"]

# A figure is near a limit within this share of it. The other is rounding, as in 0.1 + 0.2.
_NEAR, _ROUNDING = 0.1, 1e-9
_LATE = "It rests on an estimate of the latest return."


@dataclass(frozen=True)
class LimitCheck:
    """One meaning of a limit. ``actual`` is NaN if it cannot be measured, and ``basis`` then says why."""

    given: NamedLimit
    subject: Subject
    limit: NamedLimit
    """As it applies to that subject."""
    actual: float
    basis: tuple[str, ...]
    is_ambiguous: bool
    is_further: bool
    """Whether the name has a likelier meaning than this."""

    @property
    def headroom(self) -> float:
        """The distance to the nearer side, negative in a breach."""
        return min(self.actual - self.limit.lower, self.limit.upper - self.actual)

    @property
    def status(self) -> str | None:
        """Breach, near or ok; ``None`` if the limit is not measured."""
        if np.isnan(self.actual):
            return None
        sides = filter(np.isfinite, (self.limit.lower, self.limit.upper))
        near = any(abs(self.actual - side) < _NEAR * abs(side) for side in sides)
        return "breach" if self.headroom < -_ROUNDING else "near" if near else "ok"

    @property
    def used(self) -> float | None:
        """The figure over its cap, or its floor over the figure. A side of 0 has no such share."""
        lower, upper = self.limit.lower, self.limit.upper
        uses = [self.actual / side for side in (min(lower, 0), max(upper, 0)) if side and np.isfinite(side)]
        return max([*uses, lower / self.actual] if lower > 0 < self.actual else uses, default=None)


def check_limits(
    portfolio: "Portfolio", limits: Sequence[NamedLimit], terms: Sequence[Terms], forecaster: Forecaster
) -> list[LimitCheck]:
    """A check per limit, in their order, and then one for each further thing that a name may mean.

    Nothing is fitted that no limit asks for.
    """
    holdings, market = portfolio.holdings, portfolio.market
    names = (
        (*holdings.strategies, *holdings.later_strategies),
        (*market.returns.names, *holdings.earlier_names),
        market.factor_names,
    )
    checks = []
    for given in limits:
        found = meanings(given, *subjects_of(given, *names))
        if "strategy" in found and "fund" in found:
            # A fund adds nothing if it is the whole of its strategy, or is not in the holdings.
            strategy, fund = (_members(portfolio, each, found[each].name) for each in ("strategy", "fund"))
            if not fund.any() or (strategy == fund).all():
                del found["fund"]
        for place, (subject, limit) in enumerate(found.items()):
            try:
                actual, *basis = _measure(portfolio, subject, limit, terms, forecaster)
            except RiskError as error:
                actual, basis = np.nan, [f"Not measured. {error}"]
            checks.append(LimitCheck(given, subject, limit, actual, tuple(basis), len(found) > 1, place > 0))
    return sorted(checks, key=lambda check: check.is_further)


def _measure(
    portfolio: "Portfolio",
    subject: Subject,
    limit: NamedLimit,
    terms: Sequence[Terms],
    forecaster: Forecaster,
) -> tuple[float, *tuple[str, ...]]:
    """Today's figure, and sentences on what it is."""
    weights, name = portfolio.weights, limit.name
    if subject == "factor":
        return _beta(portfolio, name)
    if subject != "portfolio":
        members = _members(portfolio, subject, name)
        late = members & portfolio.history.estimated[-1] & (weights != 0)
        return float(weights[members].sum()), _LATE if late.any() else ""
    if is_cash(name):
        return (portfolio.cash,)
    if name in ANY_FUND:
        return _nearest_fund(portfolio, limit)
    if (months := limit.months) is not None:
        found = liquidity(portfolio, terms, max(months, 1))
        return float(found.total[months]), f"Back by {found.dates[months]}, cash included."
    if name == "drawdown":
        first = int(np.isnan(portfolio.actual).argmin())
        falls = drawdowns(np.nan_to_num(portfolio.positions.returns[first:]))
        return float(falls[-1]), f"Today's fall from the last peak. The deepest was {falls.max():.1%}."
    forecast = portfolio.forecast(forecaster)
    if name == "volatility":
        return forecast.volatility * portfolio.funds.periods_per_year**0.5, "The forecast, a year."
    return forecast.var if name == "var" else forecast.es, "The forecast for the next period."


def _members(portfolio: "Portfolio", subject: str, name: str) -> BoolArray:
    """A strategy's funds, or a fund under any of its names with its classes and its side pocket."""
    holdings = portfolio.holdings
    if subject == "strategy":
        return np.array([fold(each) == name for each in holdings.strategies])
    roots = dict(zip(map(fold, holdings.names), holdings.roots, strict=True))
    return np.isin(holdings.roots, roots.get(fold(holdings.earlier_names.get(name, name)), ""))


def _nearest_fund(portfolio: "Portfolio", limit: NamedLimit) -> tuple[float, str, str]:
    names, roots = np.array(portfolio.holdings.names), portfolio.holdings.roots
    firsts = {root: place for place, root in reversed([*enumerate(roots)])}
    weights = np.bincount([firsts[root] for root in roots], portfolio.invested, len(names))
    rooms = np.where(weights != 0, np.minimum(limit.upper - weights, weights - limit.lower), np.inf)
    order = np.argsort(rooms, kind="stable")
    beyond = names[order[rooms[order] < -_ROUNDING]].tolist()
    words = f"Beyond it: {listed(beyond, 3)}." if beyond else f"Nearest: {listed([names[order[0]]])}."
    return float(weights[order[0]]), words, _LATE if portfolio.history.estimated[-1, order[0]] else ""


def _beta(portfolio: "Portfolio", name: str) -> tuple[float, str]:
    model, exposures = portfolio.held_model, portfolio.risk.exposures
    column = portfolio.fitted.known.panel.find(name)
    if model.cash[column] or not model.factor_covariance[column, column]:
        raise InputError("The factor is cash, or does not move.")
    moves = follow(model.factor_covariance, np.where(np.arange(len(exposures)) == column, 1.0, np.nan))
    return float(
        exposures @ moves
    ), f"With like factors following it. Its own beta is {exposures[column]:.2f}."
