"""Choosing a fund of funds' weights within limits, and the efficient frontier."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.objectives import Objective
from analytics.construction.sample_risk import sample_contributions
from analytics.construction.search import FundBounds, Search
from analytics.errors import listed
from analytics.portfolio.monitoring.mandate import NamedLimit
from analytics.portfolio.portfolio import Portfolio
from analytics.portfolio.settings import Settings
from udfs.arguments import (
    ANNUAL_RATE,
    Level,
    number,
    table,
    whole,
)
from udfs.notes import LONGEST_TEXT, joined, periods
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table
from udfs.tables.limits import read_bounds, read_limits
from udfs.tables.settings import Rule, read_settings, read_share

_FEW_PERIODS = 60
_SHRINKAGE_WORDS = {"auto": None, "none": 0.0, "full": 1.0}
_RULES = {"shrinkage": Rule(partial(read_share, words=_SHRINKAGE_WORDS)), "risk free": Rule(ANNUAL_RATE.read)}
_PER_FUND = "one for all, one per fund in the order of the result, or rows of fund and value."


Floors: TypeAlias = Annotated[
    FundBounds | float, table(read_bounds, f"The least weight of a fund: {_PER_FUND}")
]
Caps: TypeAlias = Annotated[
    FundBounds | float, table(read_bounds, f"The greatest weight of a fund: {_PER_FUND}")
]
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


@portfolio_function(
    "returns | objective lower upper target_return level holdings limits settings factors rebalance",
    Example('FOF_OPTIMIZE(mature, "risk-parity")', 0.155141, cell=(2, 2)),
)
def FOF_OPTIMIZE(
    portfolio: Portfolio,
    objective: Objective = "min-es",
    lower: Floors = 0,
    upper: Caps = 1,
    target_return: Annotated[float, number(-1, 1, hint="Write 0.5% or 0.005.")] | None = None,
    level: Level = 0.95,
    limits: LimitsTable | None = None,
    settings: SearchSettings | None = None,
) -> Table:
    """The fully invested, long-only weights that best meet an objective on past returns, within limits per
    fund and per strategy. Limits that cannot all be met are named.

    A row per fund with `weight`, `current weight`, `change`, `strategy`, then `mean contribution`,
    `volatility contribution` and `es contribution`, which are per period and add up to the portfolio's
    figures, and `note`. The result can serve as the holdings of another formula.

    The first note gives the periods used. Missing returns are estimated as in FOF_HISTORY, and a period in
    which under half of the funds reported is left out. A fund with fewer than 12 returns, or one that is more
    than three months behind, stays at its floor.

    Args:
        objective: What to seek. max-sharpe and max-omega need a mean return above the risk-free rate.
        target_return: The least mean return, per period.
        holdings: The funds to choose among, their strategies and their current weights. Left blank: every
            series in returns.
    """
    search = _search(portfolio, lower, upper, level, limits, settings)
    weights = search.optimum(objective, target_return)
    parts, words = (
        sample_contributions(search.problem.scenarios, weights, level),
        _fund_notes(search, weights),
    )
    words[0] = joined([_sample_note(search), words[0]], LONGEST_TEXT)
    return column_table(
        {
            "fund": search.funds.names,
            "weight": weights,
            "current weight": search.current,
            "change": weights - search.current,
            "strategy": portfolio.holdings.strategies,
            "mean contribution": parts.mean,
            "volatility contribution": parts.volatility,
            "es contribution": parts.shortfall,
            "note": words,
        }
    )


@portfolio_function(
    "returns | objective lower upper points level holdings limits settings factors rebalance",
    Example("FOF_FRONTIER(mature)", 0.00625988, cell=(2, 3)),
)
def FOF_FRONTIER(
    portfolio: Portfolio,
    objective: Literal["min-variance", "min-es", "min-drawdown"] = "min-variance",
    lower: Floors = 0,
    upper: Caps = 1,
    points: Annotated[int, whole(2, 100)] = 15,
    level: Level = 0.95,
    limits: LimitsTable | None = None,
    settings: SearchSettings | None = None,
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
    search = _search(portfolio, lower, upper, level, limits, settings)
    rows: Table = [["point", "mean return", "volatility", "es", "note", *search.funds.names]]
    for point, weights in enumerate(search.frontier(objective, points), 1):
        parts = sample_contributions(search.problem.scenarios, weights, level)
        note = _sample_note(search) if point == 1 else ""
        rows.append([point, parts.mean.sum(), parts.volatility.sum(), parts.shortfall.sum(), note, *weights])
    return rows


def _search(
    portfolio: Portfolio,
    lower: Floors,
    upper: Caps,
    level: float,
    limits: LimitsTable | None,
    settings: Settings | None,
) -> Search:
    settings = settings or Settings()
    floors, caps = (each if isinstance(each, FundBounds) else FundBounds((each,)) for each in (lower, upper))
    portfolio = replace(portfolio, risk_free=settings.get("risk free", 0.0))
    return portfolio.search(floors, caps, level, limits or (), settings.get("shrinkage", None))


def _fund_notes(search: Search, weights: FloatArray) -> list[str]:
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


def _sample_note(search: Search) -> str:
    scenarios, funds = search.problem.scenarios, search.funds
    first, last = (funds.when(row) for row in scenarios.rows[[0, -1]])
    extended = scenarios.filled.any(axis=0) & (search.problem.limits.upper > 0)
    return joined(
        [
            f"All funds: {len(scenarios.rows)} periods, {first} to {last}.",
            f"Left out, with under half reported: {periods(search.axis, search.skipped)}."
            if len(search.skipped)
            else "",
            f"Not limits on these weights, so not imposed: {listed(search.unused, 2)}."
            if search.unused
            else "",
            "Correlations shrunk." * scenarios.shrunk,
            "So few periods flatter any optimum." * (len(scenarios.rows) < _FEW_PERIODS),
            f"Partly estimated: {listed(np.array(funds.names)[extended].tolist(), 1)}."
            if extended.any()
            else "",
        ]
    )
