"""Choosing a fund of funds' weights within limits, and the efficient frontier."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.constraints import Constraints, require_feasible
from analytics.construction.objectives import Objective, frontier, optimise
from analytics.construction.programs import Problem
from analytics.construction.sample_risk import sample_contributions
from analytics.construction.scenarios import build_scenarios
from analytics.errors import InputError, NumberError, TooLittleData, listed
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.holdings.positions import LATE_PERIODS, reporting
from analytics.series.companions import Companion
from analytics.series.panel import Panel
from udfs.arguments import (
    ANNUAL_RATE,
    HoldingsTable,
    Level,
    Returns,
    number,
    table,
    whole,
)
from udfs.cache import shared
from udfs.cells.grid import fold
from udfs.fits.book import Informants, Rebalance, opened
from udfs.fits.book_notes import LONGEST_TEXT, joined, periods
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table
from udfs.tables.holdings import Holdings, equal_holdings
from udfs.tables.limits import ANY_FUND, Bounds, NamedLimit, apply_limits, read_bounds, read_limits
from udfs.tables.settings import Rule, Settings, read_settings, read_share

MAX_FUNDS, MAX_RETURNS = 1000, 500_000
_FEW_PERIODS = 60
_MOST_PERIODS = {"min-drawdown": 10_000, "min-es": 50_000, "max-omega": 20_000}
_SHRINKAGE_WORDS = {"auto": None, "none": 0.0, "full": 1.0}
_RULES = {"shrinkage": Rule(partial(read_share, words=_SHRINKAGE_WORDS)), "risk free": Rule(ANNUAL_RATE.read)}
_PER_FUND = "one for all, one per fund in the order of the result, or rows of fund and value."

# No optimum depends on the weights held now.
_optimise, _frontier = shared(optimise), shared(frontier)

Floors: TypeAlias = Annotated[Bounds | float, table(read_bounds, f"The least weight of a fund: {_PER_FUND}")]
Caps: TypeAlias = Annotated[Bounds | float, table(read_bounds, f"The greatest weight of a fund: {_PER_FUND}")]
LimitsTable: TypeAlias = Annotated[
    tuple[NamedLimit, ...],
    table(
        read_limits,
        "Rows of name, lower and upper, where the name is a strategy in holdings, a fund, or any fund.",
    ),
]
SearchSettings: TypeAlias = Annotated[
    Settings,
    table(
        partial(read_settings, rules=_RULES),
        "Rows of name and value: shrinkage (auto, or 0 to 1, of correlations towards their mean) and "
        "risk free (0, the annual rate that max-sharpe and max-omega measure from).",
    ),
]


@dataclass(frozen=True)
class _Search:
    """The problem on some funds. ``barred`` says why each one is kept at its floor, if it is."""

    funds: Panel
    holdings: Holdings | None
    problem: Problem
    barred: list[str]
    current: FloatArray
    left_out: str


@worksheet_function(
    Section.FUND_OF_FUNDS, Example('FOF_OPTIMIZE(mature, "risk-parity")', 0.155141, cell=(2, 2))
)
def FOF_OPTIMIZE(
    returns: Returns,
    objective: Objective = "min-es",
    lower: Floors = 0,
    upper: Caps = 1,
    target_return: Annotated[float, number(-1, 1, hint="Write 0.5% or 0.005.")] | None = None,
    level: Level = 0.95,
    holdings: HoldingsTable | None = None,
    limits: LimitsTable | None = None,
    settings: SearchSettings | None = None,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
) -> Table:
    """The fully invested, long-only weights that best meet an objective on past returns, within limits per
    fund and per strategy. Limits that cannot all be met are named.

    A row per fund with `weight`, `current weight`, `change`, `strategy`, then `mean contribution`,
    `volatility contribution` and `es contribution`, which are per period and add up to the portfolio's
    figures, and `note`. The result can serve as the holdings of another formula.

    The first note gives the periods used. Missing returns are estimated as in FOF_HISTORY, and a period in
    which under half of the funds reported is left out. A fund with fewer than 12 returns, or none in the last
    four periods, stays at its floor.

    Args:
        objective: What to seek. max-sharpe and max-omega need a mean return above the risk-free rate.
        target_return: The least mean return, per period.
        holdings: The funds to choose among, their strategies and their current weights. Left blank: every
            series in returns.
    """
    search = _search(returns, lower, upper, level, holdings, limits, settings, factors, rebalance)
    _require_size(search, objective, 1)
    weights = _optimise(replace(search.problem, target=target_return), objective)
    parts = sample_contributions(search.problem.scenarios, weights, level)
    current, notes = search.current, _fund_notes(search, weights)
    notes[0] = joined([_sample_note(search), notes[0]], LONGEST_TEXT)
    return column_table(
        {
            "fund": search.funds.names,
            "weight": weights,
            "current weight": current,
            "change": weights - current,
            "strategy": search.holdings.strategies if search.holdings else [""] * len(weights),
            "mean contribution": parts.mean,
            "volatility contribution": parts.volatility,
            "es contribution": parts.shortfall,
            "note": notes,
        }
    )


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_FRONTIER(mature)", 0.00625988, cell=(2, 3)))
def FOF_FRONTIER(
    returns: Returns,
    objective: Literal["min-variance", "min-es", "min-drawdown"] = "min-variance",
    lower: Floors = 0,
    upper: Caps = 1,
    points: Annotated[int, whole(2, 100)] = 15,
    level: Level = 0.95,
    holdings: HoldingsTable | None = None,
    limits: LimitsTable | None = None,
    settings: SearchSettings | None = None,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
) -> Table:
    """The efficient frontier: the least risky weights for each mean return that the limits allow.

    A row per `point`, at even steps of return from the least risky portfolio to the most rewarding, with
    `mean return`, `volatility` and `es` (per period, on past returns), `note`, then each fund's weight.
    Funds of different ages are treated as in FOF_OPTIMIZE.

    Args:
        objective: The risk to keep least.
        points: How many portfolios to give.
        holdings: The funds to choose among and their strategies. Left blank: every series in returns.
    """
    search = _search(returns, lower, upper, level, holdings, limits, settings, factors, rebalance)
    _require_size(search, objective, points)
    rows: Table = [["point", "mean return", "volatility", "es", "note", *search.funds.names]]
    for point, weights in enumerate(_frontier(search.problem, objective, points), 1):
        parts = sample_contributions(search.problem.scenarios, weights, level)
        note = _sample_note(search) if point == 1 else ""
        rows.append([point, parts.mean.sum(), parts.volatility.sum(), parts.shortfall.sum(), note, *weights])
    return rows


def _search(
    funds: Panel,
    lower: Bounds | float,
    upper: Bounds | float,
    level: float,
    holdings: Holdings | None,
    named: tuple[NamedLimit, ...] | None,
    settings: Settings | None,
    factors: Panel | None,
    rebalance: str,
) -> _Search:
    returns, settings = funds, settings or Settings()
    funds = (holdings.match(funds)[1] if holdings else funds).trimmed()
    if len(funds.names) > MAX_FUNDS or funds.values.size > MAX_RETURNS:
        raise InputError(
            f"There are {len(funds.names):,} funds over {len(funds):,} periods, and the limits are "
            f"{MAX_FUNDS:,} funds and {MAX_RETURNS:,} returns. Give fewer."
        )
    rate = settings.get("risk free", 0.0)
    held = opened(returns, holdings or equal_holdings(funds.names), rebalance, rate, factors)
    holdings, funds, records = holdings and held.holdings, held.reported, held.records
    floors, caps = (
        (given if isinstance(given, Bounds) else Bounds((given,))).per_fund(funds.names, default, argument)
        for given, default, argument in ((lower, 0.0, "lower"), (upper, 1.0, "upper"))
    )
    others = (*returns.names, *(factors.names if factors else ()))
    limits = apply_limits(
        Constraints(funds.names, floors, caps), holdings.strategies if holdings else (), named or (), others
    )
    require_feasible(limits)
    barred = _barred(funds)
    eligible = np.array(barred) == ""
    limits = replace(limits, upper=np.where(eligible, limits.upper, limits.lower))
    try:
        require_feasible(limits)
    except NumberError as error:
        names = listed(np.array(funds.names)[~eligible].tolist(), 1)
        raise NumberError(f"{error} Too young or ended, and so capped at the floor: {names}.") from None
    open_to = eligible & (limits.upper > 0)
    among = open_to if open_to.any() else eligible
    scenarios = build_scenarios(funds.values, among, settings.get("shrinkage", None), records)
    problem = Problem(
        scenarios, limits, level, risk_free=float(Companion.risk_free(funds, rate).during(funds)[0])
    )
    current = held.book.weights * (1 if holdings else np.nan)
    skipped = np.setdiff1d(np.arange(scenarios.rows[0], len(funds)), scenarios.rows)
    skipped = np.append(skipped, held.book.unfinished + held.book.first)
    left_out = f"Left out, with under half reported: {periods(held.axis, skipped)}." if len(skipped) else ""
    weighed = set(map(fold, (*funds.names, *(holdings.strategies if holdings else ()), *ANY_FUND)))
    if unused := [limit.name for limit in named or () if fold(limit.name) not in weighed]:
        left_out += f" Not limits on these weights, so not imposed: {listed(unused, 2)}."
    return _Search(funds, holdings, problem, barred, current, left_out.strip())


def _barred(funds: Panel) -> list[str]:
    """For each fund, why no more of it should be bought, or nothing."""
    counts, live = funds.counts, reporting(funds.values, LATE_PERIODS)
    if not (live & (counts >= MIN_RECORD)).any():
        raise TooLittleData(
            f"Too little data: choosing weights needs a live fund with {MIN_RECORD} returns, and the most is "
            f"{(counts * live).max()}. Give a longer history."
        )
    return [
        f"Only {count} returns" if count < MIN_RECORD else "" if alive else "It has stopped reporting"
        for count, alive in zip(counts, live, strict=True)
    ]


def _require_size(search: _Search, objective: str, points: int) -> None:
    """The linear programs have a variable for every period."""
    periods = len(search.problem.scenarios.rows)
    limit = _MOST_PERIODS.get(objective)
    if limit and periods * points**0.5 > limit:
        raise InputError(
            f"There are {periods:,} periods, and {objective} takes at most {int(limit / points**0.5):,}. "
            f"Give fewer, or compound them to a lower frequency with TO_RETURNS."
        )


def _fund_notes(search: _Search, weights: FloatArray) -> list[str]:
    filled, notes = search.problem.scenarios.filled, []
    chosen = weights > search.problem.limits.lower
    for reason, count, bought in zip(search.barred, filled.sum(axis=0), chosen, strict=True):
        own = len(filled) - count
        estimated = f"{count} period{'s' * int(count != 1)} estimated from the others." * bool(count)
        caution = f"Its weight rests on {own} returns: consider a lower cap." * bool(
            bought and own < min(count, _FEW_PERIODS)
        )
        notes.append(f"{reason}: kept at its floor." if reason else joined([estimated, caution]))
    return notes


def _sample_note(search: _Search) -> str:
    scenarios, funds = search.problem.scenarios, search.funds
    first, last = (funds.when(row) for row in scenarios.rows[[0, -1]])
    extended = scenarios.filled.any(axis=0) & (search.problem.limits.upper > 0)
    return joined(
        [
            f"All funds: {len(scenarios.rows)} periods, {first} to {last}.",
            search.left_out,
            "Correlations shrunk." * scenarios.shrunk,
            "So few periods flatter any optimum." * (len(scenarios.rows) < _FEW_PERIODS),
            f"Partly estimated: {listed(np.array(funds.names)[extended].tolist(), 1)}."
            if extended.any()
            else "",
        ]
    )
