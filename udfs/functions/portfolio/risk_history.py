"""A fund of funds through time: its past risk, and where its return came from."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from analytics.portfolio.model.attribution import SOURCES_AFTER_FACTORS
from analytics.portfolio.model.risk_split import with_total
from analytics.portfolio.monte_carlo.risk_history import PERCENTILES, RiskProfile
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level
from udfs.notes import joined, periods
from udfs.portfolio import notes
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table, dated_table, fields_of


@portfolio_function(
    "returns factors holdings | settings level rebalance risk_free kinds view",
    Example("FOF_RISK_HISTORY(funds, factors, holdings)", 0.0114156, cell=(2, 2)),
)
def FOF_RISK_HISTORY(
    portfolio: Portfolio, level: Level = 0.95, view: Literal["risk", "distribution"] = "risk"
) -> Table:
    """The portfolio's risk through time: at each date, the forecast for the next period from the data and the
    weights of that date alone.

    A row per date from the first full window, with `volatility`, `factor volatility`, `specific volatility`,
    `factor share`, `var`, `es`, `realised volatility` (over the window up to the date) and `next return`,
    all for the weights held into the next period. `next return` is empty where over 5% of it is an estimate.
    The last row is FOF_RISK. Earlier ones take 8,192 draws and choose their factors anew at every twelfth
    date. More than 480 dates are thinned to 240 or fewer.

    Args:
        view: With distribution, the columns are percentiles of the forecast return, `return 1%` to
            `return 99%`, and then `next return`.
    """
    draws, past = (
        portfolio.simulation.distribution,
        portfolio.risk_history(1 - level if view == "risk" else 1),
    )
    profiles = [*past.profiles, RiskProfile.of(portfolio.risk, draws)]
    dates = portfolio.funds.select([]).take(np.append(past.rows, -1))
    following = {"next return": [*past.next_returns, None]}
    if view == "distribution":
        spread = np.array([each.percentiles if each else [np.nan] * len(PERCENTILES) for each in profiles])
        return dated_table(dates.with_values(spread, [f"return {p}%" for p in PERCENTILES]), following)
    losses = [each.losses(level) if each else (None, None) for each in past.profiles]
    columns: dict[str, Iterable[object]] = {
        **fields_of(profiles, ("volatility", "factor volatility", "specific volatility", "factor share")),
        "var": [*(var for var, _ in losses), draws.value_at_risk(level)],
        "es": [*(es for _, es in losses), draws.expected_shortfall(level)],
        "realised volatility": [*past.realised, portfolio.realised_volatility(portfolio.fitted.window)],
    }
    return dated_table(dates, columns | following)


@portfolio_function(
    "returns factors holdings | settings rebalance risk_free kinds",
    Example("FOF_EXPOSURE_HISTORY(funds, factors, holdings)", 0.0653979, cell=(2, 3)),
)
def FOF_EXPOSURE_HISTORY(portfolio: Portfolio) -> Table:
    """The portfolio's beta on each factor through time, from the data and the weights of each date alone.

    A row for each date of FOF_RISK_HISTORY, and a column per factor given. A beta is the sum of the funds'
    betas by the weights held into the next period, so it moves both with trades and with the funds' styles.
    The last row is the portfolio's in FOF_EXPOSURES.
    """
    today, past = portfolio.risk.exposures, portfolio.risk_history(tail=0)
    betas = np.array([*(each.exposures if each else today * np.nan for each in past.profiles), today])
    dates = portfolio.funds.take(np.append(past.rows, -1))
    return dated_table(dates.with_values(betas, portfolio.market.factor_names))


@portfolio_function(
    "returns factors holdings | settings view rebalance risk_free kinds",
    Example("FOF_ATTRIBUTION(funds, factors, holdings)", 0.00222377, cell=(11, 2)),
)
def FOF_ATTRIBUTION(portfolio: Portfolio, view: Literal["summary", "dates"] = "summary") -> Table:
    """The portfolio's actual return split into what each factor gave, timing, alpha and the residual.

    The summary has a row per factor given, then `timing`, `alpha`, `residual` and `total`, with `mean return`
    (per period, over the whole history), `cumulative return` (compounded) and `last year` (per period). By
    dates, it is a row per period, with those sources as columns and the portfolio's return as `total`.

    A factor gives the previous period's exposure times its return, and timing is what the change in the
    funds' betas added. The cash factor has what the funds and the book earn on cash; without one, alpha
    includes that. In a period that the factors do not cover, the sources are empty by dates, and all residual
    in the summary, whose `note` says so.

    Args:
        view: The totals, or each period.
    """
    split, axis = portfolio.attribution(), portfolio.fitted.funds
    sources = [*portfolio.market.factor_names, *SOURCES_AFTER_FACTORS, "total"]
    if view == "dates":
        values = np.column_stack([split.parts, split.returns])
        values[list(split.uncovered), :-1] = np.nan
        return dated_table(axis.with_values(values, sources).trimmed())
    words = [""] * len(sources)
    if split.uncovered:
        words[-2] = f"Includes what the factors do not cover: {periods(axis, np.array(split.uncovered))}."
    words[-1] = joined(
        [notes.left_out_note(portfolio), notes.late_note(portfolio, portfolio.positions.weights[-1])]
    )
    return column_table(
        {
            "source": sources,
            "mean return": with_total(split.mean()),
            "cumulative return": with_total(split.compounded()),
            "last year": with_total(split.mean(axis.periods_per_year)),
            "note": words,
        }
    )
