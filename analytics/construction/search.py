"""A portfolio's funds, bounds and mandate as a problem for the optimiser."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.construction.constraints import Constraints, Group, require_feasible
from analytics.construction.objectives import Objective, frontier, optimise
from analytics.construction.programs import Problem
from analytics.construction.scenarios import Scenarios, build_scenarios
from analytics.errors import InputError, NumberError, TooLittleData, listed
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.positions import late_periods, reporting
from analytics.portfolio.monitoring.mandate import ANY_FUND, NamedLimit, Subject, meanings, subjects_of
from analytics.remembering import remembered
from analytics.series.companions import Companion
from analytics.series.names import find_name, fold
from analytics.series.panel import Panel

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["FundBounds", "Search"]

MAX_FUNDS, MAX_RETURNS = 1000, 500_000
_MOST_PERIODS = {"min-drawdown": 10_000, "min-es": 50_000, "max-omega": 20_000}


@dataclass(frozen=True)
class FundBounds:
    """A limit per fund, by name or in order, with NaN for none; or a single one for all."""

    values: tuple[float, ...]
    names: tuple[str, ...] = ()

    def per_fund(self, funds: Sequence[str], default: float, argument: str) -> FloatArray:
        """A limit for each of the funds."""
        if len(self.values) == 1 and not self.names:
            return np.full(len(funds), self.values[0])
        limits = np.full(max(len(funds), len(self.values)), np.nan)
        places = [find_name(name, funds, "the funds") for name in self.names] or list(range(len(self.values)))
        limits[places] = self.values
        if not self.names and (len(self.values) < len(funds) or not np.isnan(limits[len(funds) :]).all()):
            raise InputError(
                f"{argument} has {np.isfinite(self.values).sum()} values for {len(funds)} funds. Give one "
                "value, one per fund, or rows of fund and value."
            )
        return np.where(np.isnan(limits), default, limits)[: len(funds)]


@dataclass(frozen=True)
class Search:
    """The problem on some funds. ``barred`` says why each one is kept at its floor, if it is."""

    funds: Panel
    problem: Problem
    barred: list[str]
    current: FloatArray
    """Today's weights; NaN if there are no holdings."""
    axis: Panel
    skipped: IntArray
    """The periods of that axis that are left out, since under half of the funds reported."""
    unused: list[str]
    """The limits that are not on these weights."""

    def optimum(self, objective: Objective, target: float | None = None) -> FloatArray:
        """The best weights whose mean return is at least the target."""
        self._require_size(objective, 1)
        return _solved(self.problem.scenarios, replace(self.problem, target=target), objective, None)[0]

    def frontier(self, objective: Objective, points: int) -> list[FloatArray]:
        """The least risky weights at even steps of mean return."""
        self._require_size(objective, points)
        return _solved(self.problem.scenarios, self.problem, objective, points)

    def _require_size(self, objective: str, points: int) -> None:
        """The linear programs have a variable for every period."""
        periods, limit = len(self.problem.scenarios.rows), _MOST_PERIODS.get(objective)
        if limit and periods * points**0.5 > limit:
            raise InputError(
                f"There are {periods:,} periods, and {objective} takes at most {int(limit / points**0.5):,}. "
                f"Give fewer, or compound them to a lower frequency with TO_RETURNS."
            )


@remembered(8)
def _solved(_: Scenarios, problem: Problem, objective: Objective, points: int | None) -> list[FloatArray]:
    """No optimum depends on the weights held now, so the scenarios keep it."""
    return list(frontier(problem, objective, points)) if points else [optimise(problem, objective)]


@remembered(2)
def _scenarios(records: Records, among: BoolArray, shrinkage: float | None) -> Scenarios:
    return build_scenarios(records.returns, among, shrinkage, records)


def search_of(
    portfolio: "Portfolio",
    lower: FundBounds,
    upper: FundBounds,
    level: float,
    table: Sequence[NamedLimit],
    shrinkage: float | None,
) -> Search:
    """The search among a portfolio's funds. Limits that cannot all be met are refused by name."""
    funds, market, strategies = portfolio.reported.trimmed(), portfolio.market, portfolio.holdings.strategies
    if len(funds.names) > MAX_FUNDS or funds.values.size > MAX_RETURNS:
        raise InputError(
            f"There are {len(funds.names):,} funds over {len(funds):,} periods, and the limits are "
            f"{MAX_FUNDS:,} funds and {MAX_RETURNS:,} returns. Give fewer."
        )
    earlier = portfolio.holdings.earlier_names
    table = [replace(limit, name=earlier.get(fold(limit.name), limit.name)) for limit in table]
    track, timeline = portfolio.track, portfolio.timeline
    funds, names = timeline.axis.take(slice(track.last + 1)), funds.names
    others = *market.returns.names, *market.factor_names, *portfolio.holdings.later_strategies
    bounds = Constraints(names, lower.per_fund(names, 0.0, "lower"), upper.per_fund(names, 1.0, "upper"))
    require_feasible(limits := apply_limits(bounds, strategies, table, others))
    barred = _barred(funds)
    eligible = np.array(barred) == ""
    limits = replace(limits, upper=np.where(eligible, limits.upper, limits.lower))
    try:
        require_feasible(limits)
    except NumberError as error:
        young = listed(np.array(names)[~eligible].tolist(), 1)
        raise NumberError(f"{error} Too young or ended, and so capped at the floor: {young}.") from None
    open_to = eligible & (limits.upper > 0)
    scenarios = _scenarios(
        timeline.records.span(0, track.last), open_to if open_to.any() else eligible, shrinkage
    )
    rate = float(Companion.risk_free(funds, portfolio.risk_free).during(funds)[0])
    skipped = np.setdiff1d(np.arange(scenarios.rows[0], len(funds)), scenarios.rows)
    return Search(
        funds,
        Problem(scenarios, limits, level, risk_free=rate),
        barred,
        portfolio.weights * (1 if portfolio.stated else np.nan),
        timeline.axis,
        np.append(skipped, track.unfinished + track.first),
        [limit.name for limit in table if not _on_weights(limit, names, strategies, others)[0]],
    )


def apply_limits(
    bounds: Constraints, strategies: Sequence[str], table: Sequence[NamedLimit], others: Sequence[str] = ()
) -> Constraints:
    """The funds' bounds, tightened by a table. A name borne by a strategy and a fund means the strategy.

    Limits on risk, on liquidity and on the ``others``, such as factors, are no limits on these weights.
    """
    lower, upper = bounds.lower.copy(), bounds.upper.copy()
    groups: dict[str, Group] = {}
    for subject, limit in (_on_weights(each, bounds.names, strategies, others) for each in table):
        if subject == "strategy":
            name = next(each for each in strategies if fold(each) == limit.name)
            group = groups.get(name) or Group(name, np.array(strategies) == name)
            least, most = limit.as_shares()
            groups[name] = Group(name, group.members, max(group.lower, least), min(group.upper, most))
        elif subject == "fund":
            fund, (least, most) = find_name(limit.name, bounds.names, "the funds"), limit.as_shares()
            lower[fund], upper[fund] = max(lower[fund], least), min(upper[fund], most)
        elif subject:
            # A floor on any fund is for the funds that are held, and forces none in.
            upper = np.minimum(upper, limit.as_shares()[1])
    return Constraints(bounds.names, lower, upper, tuple(groups.values()))


def _on_weights(
    limit: NamedLimit, funds: Sequence[str], strategies: Sequence[str], others: Sequence[str]
) -> tuple[Subject | None, NamedLimit]:
    """What a limit is on, if that is a strategy, a fund or any fund."""
    name, [subject, *rest] = subjects_of(limit, strategies, funds, others)
    if rest:
        subject = next(iter(meanings(limit, name, [subject, *rest])))
    return subject if subject in ("strategy", "fund") or name in ANY_FUND else None, replace(limit, name=name)


def _barred(funds: Panel) -> list[str]:
    """For each fund, why no more of it should be bought, or nothing."""
    counts, live = funds.counts, reporting(funds.values, late_periods(funds.periods_per_year))
    if not (live & (counts >= MIN_RECORD)).any():
        raise TooLittleData(
            f"Too little data: choosing weights needs a live fund with {MIN_RECORD} returns, and the most is "
            f"{(counts * live).max()}. Give a longer history."
        )
    return [
        f"Only {count} returns" if count < MIN_RECORD else "" if alive else "It has stopped reporting"
        for count, alive in zip(counts, live, strict=True)
    ]
