"""A mandate's limits, each beside what the portfolio has today."""

from typing import Annotated

import numpy as np

from analytics.construction.liquidity import Terms
from analytics.forecasts.models import DEFAULT_WINDOW, Model
from analytics.portfolio.monitoring.forecast import Forecaster
from analytics.portfolio.monitoring.limits import LimitCheck
from analytics.portfolio.monitoring.mandate import NamedLimit
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level, table
from udfs.cells.grid import Grid
from udfs.fits.forecasts import Window
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import ForecastFactors, portfolio_function
from udfs.registry import Example
from udfs.results import Table
from udfs.tables.limits import read_limits
from udfs.tables.liquidity_terms import read_fund_liquidity

_EXAMPLE: dict[str, Grid] = {
    "limits": [["name", "lower", "upper"], ["any fund", None, 0.15], ["var", None, 0.03]]
}


@portfolio_function(
    "returns holdings | limits terms factors level rebalance risk_free model window style_factors "
    "settings kinds",
    Example("FOF_LIMITS(funds, holdings, limits)", "breach", cell=(2, 5), tables=_EXAMPLE),
)
def FOF_LIMITS(
    portfolio: Portfolio,
    limits: Annotated[tuple[NamedLimit, ...], table(read_limits)] | None = None,
    terms: Annotated[tuple[Terms, ...], table(read_fund_liquidity)] | None = None,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
) -> Table:
    """Each limit of a mandate beside today's figure: ok, near (within a tenth of the limit) or breach.

    A row per limit, under its name: `actual`, `lower`, `upper`, `status`, `headroom` (to the nearer side,
    negative in a breach), `note`, `used` (the figure over its cap, or its floor over the figure) and `unit`.
    A limit that cannot be measured has no status, and its note says why.

    A fund, a strategy, `cash` and `any fund` limit weights. `var` and `es` are those of FOF_FORECAST, and
    `volatility` is its volatility for a year. `drawdown` is today's fall from the last peak. `liquid in N
    months` is the share that notice today brings back by then. A factor's beta is the portfolio's move when
    that factor moves by 1 and like factors follow it. A limit on a loss may be typed with either sign.

    A name may mean several things, as `volatility` does beside a strategy of that name. Each further meaning
    then gets a row at the end. To pick one, add (strategy), (fund), (portfolio) or (factor) to the name.

    Args:
        limits: Rows of name, lower and upper. A blank side is no limit.
        terms: The columns of LIQUIDITY_LADDER, with no need of weights. A row may name a strategy, or
            default.
        model: How to forecast.
    """
    rows: Table = [["name", "actual", "lower", "upper", "status", "headroom", "note", "used", "unit"]]
    for check in portfolio.limits(limits or (), terms or (), Forecaster(level, model, window, style_factors)):
        name = f"{check.given.name} ({check.subject})" if check.is_further else check.given.name
        sides = [side if np.isfinite(side) else None for side in (check.limit.lower, check.limit.upper)]
        standing = check.status, check.headroom, _note(portfolio, check), check.used
        rows.append([name, check.actual, *sides, *standing, "beta" if check.subject == "factor" else "share"])
    return rows


def _note(portfolio: Portfolio, check: LimitCheck) -> str:
    sentences = [each[:LONGEST_TEXT] for each in check.basis]
    if check.subject == "portfolio" and check.limit.name in ("var", "es", "volatility") and check.status:
        sentences.append(notes.late_note(portfolio, portfolio.weights))
    if check.limit.upper != check.given.upper:
        sentences.insert(1, "The negative limit is taken as a loss.")
    if check.is_ambiguous:
        write = f"{check.given.name} ({check.subject})"
        sentences.insert(
            1, f"The name has several meanings, each with a row: for this one alone, write {write}."
        )
    return joined(sentences, LONGEST_TEXT)
