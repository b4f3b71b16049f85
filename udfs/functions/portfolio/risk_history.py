"""A fund of funds through time: its past risk, and where its return came from."""

from dataclasses import replace
from typing import Literal

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.portfolio.holdings.targets import realised_volatility
from analytics.portfolio.model.attribution import SOURCES_AFTER_FACTORS, attribute
from analytics.portfolio.model.risk_split import with_total
from analytics.portfolio.monte_carlo.risk_history import PERCENTILES, RiskProfile, book_profiles, history_rows
from udfs.arguments import Factors, HoldingsTable, Level, Returns
from udfs.fits.book import CashRate, Rebalance, actual_returns
from udfs.fits.book_notes import joined, late_note, left_out_note, periods
from udfs.fits.factors import Kinds
from udfs.fits.portfolio import ModelSettings, Portfolio, fitted, simulated
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_RISK_HISTORY(funds, factors, holdings)", 0.0114156, cell=(2, 2))
)
def FOF_RISK_HISTORY(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    level: Level = 0.95,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
    view: Literal["risk", "distribution"] = "risk",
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
    given = returns, factors, holdings, settings, rebalance, risk_free, None, kinds
    portfolio, draws = fitted(*given), simulated(*given).distribution
    rows, profiles, outcomes = _profiles(portfolio, 1 - level if view == "risk" else 1)
    losses = [profile.losses(level) if profile else (None, None) for profile in profiles]
    losses.append((draws.value_at_risk(level), draws.expected_shortfall(level)))
    profiles.append(RiskProfile.of(portfolio.risk, draws))
    outcomes.append((realised_volatility(portfolio.pro_forma[-portfolio.window :]), np.nan))
    dates = portfolio.opened.funds.select([]).take(np.append(rows, -1))
    following = {"next return": [each for _, each in outcomes]}
    if view == "distribution":
        spread = np.array([each.percentiles if each else [np.nan] * len(PERCENTILES) for each in profiles])
        return dated_table(dates.with_values(spread, [f"return {p}%" for p in PERCENTILES]), following)
    figures = ("volatility", "factor volatility", "specific volatility", "factor share")
    return dated_table(
        dates,
        {
            **{name: [getattr(each, name.replace(" ", "_"), None) for each in profiles] for name in figures},
            "var": [var for var, _ in losses],
            "es": [es for _, es in losses],
            "realised volatility": [volatility for volatility, _ in outcomes],
            **following,
        },
    )


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_EXPOSURE_HISTORY(funds, factors, holdings)", 0.0653979, cell=(2, 3))
)
def FOF_EXPOSURE_HISTORY(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
) -> Table:
    """The portfolio's beta on each factor through time, from the data and the weights of each date alone.

    A row for each date of FOF_RISK_HISTORY, and a column per factor given. A beta is the sum of the funds'
    betas by the weights held into the next period, so it moves both with trades and with the funds' styles.
    The last row is the portfolio's in FOF_EXPOSURES.
    """
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, None, kinds)
    rows, profiles, _ = _profiles(portfolio, tail=0)
    today = portfolio.risk.exposures
    betas = np.array([*(each.exposures if each else today * np.nan for each in profiles), today])
    return dated_table(portfolio.opened.funds.take(np.append(rows, -1)).with_values(betas, factors.names))


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_ATTRIBUTION(funds, factors, holdings)", 0.00222377, cell=(11, 2))
)
def FOF_ATTRIBUTION(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    view: Literal["summary", "dates"] = "summary",
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
) -> Table:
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
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, None, kinds)
    held, book = portfolio.opened, portfolio.opened.book
    actual, weights = portfolio.on_axis(actual_returns(held)), portfolio.on_axis(book.positions.weights)
    split = attribute(replace(portfolio.universe, funds=_own(portfolio)), portfolio.model, weights, actual)
    interest = np.nan_to_num(portfolio.on_axis((1 - book.positions.weights.sum(axis=1)) * book.cash))
    split.parts[:, -2:] += np.outer(interest, [1, -1])
    if (cash := portfolio.known.are("cash")).any():
        interest = interest + np.nansum(weights * portfolio.interest, axis=1)
        split.parts[:, [int(cash.argmax()), -2]] += np.outer(interest, [1, -1])
    uncovered = np.isnan(portfolio.factors.values[:, portfolio.core.betas.any(axis=0)]).any(axis=1)
    uncovered = (uncovered | np.isnan(portfolio.factors.values).all(axis=1)) & ~np.isnan(actual)
    sources = [*factors.names, *SOURCES_AFTER_FACTORS, "total"]
    if view == "dates":
        parts = np.where(uncovered[:, None], np.nan, split.parts)
        return dated_table(
            portfolio.funds.with_values(np.column_stack([parts, split.returns]), sources).trimmed()
        )
    notes = [""] * len(sources)
    if uncovered.any():
        notes[-2] = (
            f"Includes what the factors do not cover: {periods(portfolio.funds, np.flatnonzero(uncovered))}."
        )
    notes[-1] = joined([left_out_note(held), late_note(held, book.positions.weights[-1])])
    return column_table(
        {
            "source": sources,
            "mean return": with_total(split.mean()),
            "cumulative return": with_total(split.compounded()),
            "last year": with_total(split.mean(portfolio.funds.periods_per_year)),
            "note": notes,
        }
    )


def _own(portfolio: Portfolio) -> FloatArray:
    """The returns that the model was fitted on, with the best estimate wherever a fund was held without
    one."""
    book = portfolio.opened.book
    held = portfolio.on_axis(np.nan_to_num(book.positions.weights)) > 0
    return np.where(held, portfolio.on_axis(book.history.returns), portfolio.universe.funds)


def _profiles(
    portfolio: Portfolio, tail: float
) -> tuple[IntArray, list[RiskProfile | None], list[tuple[float, float]]]:
    """The book's rows, and for each its profile, its realised volatility and its next return."""
    book, universe = portfolio.opened.book, replace(portfolio.universe, funds=portfolio.funds.values)
    ahead = portfolio.on_axis(np.vstack([book.positions.weights[1:], book.weights]))
    ever = np.flatnonzero(book.schedule.weights.any(axis=0))
    rows = history_rows(universe.only(ever), ahead, portfolio.window) - (len(ahead) - len(book.cash))
    profiles, outcomes = [], []
    for profile, view in book_profiles(universe, book, rows, portfolio.seed, tail):
        profiles.append(profile)
        outcomes.append(
            (realised_volatility(view.pro_forma[-portfolio.window :]), view.next_return)
            if view
            else (np.nan, np.nan)
        )
    first = next((place for place, profile in enumerate(profiles) if profile), len(rows))
    return rows[first:], profiles[first:], outcomes[first:]
