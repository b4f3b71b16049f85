"""The return series of a fund of funds: actual and pro forma, and the completed history behind them."""

from dataclasses import replace
from typing import Literal

import numpy as np

from analytics.arrays import lifetimes
from analytics.portfolio.history.records import Origin, Records, complete_history
from analytics.portfolio.holdings.outlooks import MOST_ESTIMATED
from analytics.portfolio.portfolio import Portfolio
from analytics.series.alignment import on_rows_of
from analytics.series.holidays import over_holidays
from udfs.arguments import Returns
from udfs.portfolio.declaring import Informants, portfolio_function
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table, same_layout


@portfolio_function(
    "returns holdings | rebalance risk_free factors periods",
    Example("FOF_RETURNS(funds, holdings)", -0.00054625, cell=(2, 2)),
)
def FOF_RETURNS(portfolio: Portfolio, periods: Literal["counted", "all", "reported"] = "counted") -> Table:
    """The actual return of a portfolio of funds: that of its positions as they were held.

    A row per period, from the first in which a fund is held to the last for which half of the book has
    reported, with the column `portfolio`. A statement drifts with the returns until the next one, and a
    target until it is rebalanced. A target in a fund that has not started, or has closed, is shared among the
    others.

    A return that a fund held has not reported is estimated as in FOF_HISTORY. FOF_ESTIMATES gives the error.

    Args:
        periods: counted leaves a period blank if under half of the book reported, all estimates that too, and
            reported leaves it blank if over 5% is estimated.
    """
    actual, span = portfolio.actual, lifetimes(portfolio.actual)
    if periods == "all":
        actual = portfolio.positions.returns
    if periods == "reported":
        actual = np.where(portfolio.track.estimated_share > MOST_ESTIMATED, np.nan, actual)
    return dated_table(portfolio.funds.with_values(actual, ["portfolio"]).take(span))


@portfolio_function(
    "returns holdings | rebalance risk_free factors periods weights",
    Example("FOF_PRO_FORMA(funds, holdings)", 0.00173955, cell=(2, 2)),
)
def FOF_PRO_FORMA(portfolio: Portfolio, periods: Literal["counted", "all"] = "counted") -> Table:
    """The pro forma return of a portfolio: what today's weights would have returned in each past period.

    A row per period in which half of today's book reported, with the column `pro forma`. Missing returns are
    those of FOF_HISTORY's risk view, so a young fund is no calmer than its record shows. Other weights are
    tried on the same periods and the same estimates.

    Args:
        periods: all also estimates a later period in which under half of the book reported.
    """
    series = portfolio.track.pro_forma(portfolio.invested)
    if periods == "all":
        series = np.where(lifetimes(series), portfolio.track.earned_by(portfolio.weights), np.nan)
    return dated_table(portfolio.funds.with_values(series, ["pro forma"]).trimmed())


@portfolio_function(
    "returns holdings | factors view rebalance risk_free",
    Example("FOF_HISTORY(funds, holdings)", 0.00264815, cell=(2, 9)),
)
def FOF_HISTORY(
    portfolio: Portfolio, view: Literal["returns", "source", "error", "risk", "life"] = "returns"
) -> Table:
    """What each fund of a portfolio returned, or would have: the one history behind all its figures.

    A row per period up to the as-of date, and a column per fund in the holdings. Reported returns are
    unchanged. Every other cell is estimated from the funds held today, the factors and the fund's proxy.

    `returns` has the best estimates, and `error` their standard errors, 0 where a return is reported.
    `source` says of each cell `reported`, `gap`, `late`, `before launch`, `after close` or `proxy`. Best
    estimates vary less than real returns, so `risk` adds their residuals: risk figures stand on that. `life`
    has only the reported returns and the gaps between them.

    Args:
        view: Which table to give.
    """
    history = portfolio.history
    tables = {
        "returns": history.returns,
        "source": np.array([origin.word for origin in Origin])[history.sources],
        "error": history.errors,
        "risk": history.for_risk,
        "life": np.where(history.sources <= Origin.GAP, history.returns, np.nan),
    }
    return dated_table(replace(portfolio.funds, values=tables[view]))


@worksheet_function(Section.DATA, Example("FILL_GAPS(faulty)", 0.00823016, cell=(41, 2)))
def FILL_GAPS(returns: Returns, factors: Informants | None = None) -> Table:
    """Returns with the gaps inside each fund's life estimated as FOF_HISTORY does, from the other series.

    The result is laid out as `returns` is. Nothing is added before a fund starts or after it ends.

    Args:
        factors: Factor returns, to sharpen the estimates.
    """
    gaps, count = returns.gaps(), len(returns.names)
    if not gaps.any():
        return same_layout(returns)
    markets = on_rows_of(returns, over_holidays(factors, returns)) if factors else returns.values[:, :0]
    records = Records(
        returns.values, markets, returns.values * np.nan, ("",) * count, returns.periods_per_year
    )
    history = complete_history(records, np.zeros(count, dtype=np.int64), np.zeros(count, dtype=bool))
    return same_layout(returns.with_values(np.where(gaps, history.returns, returns.values)))
