"""What needs attention this period: funds to watch, and why the VaR has moved."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, TooLittleData
from analytics.forecasts.models import DEFAULT_WINDOW, Model
from analytics.portfolio.monitoring import watch
from udfs.arguments import Date, HoldingsTable, Level, Returns
from udfs.cache import shared
from udfs.fits.book import CashRate, Informants, Rebalance, opened
from udfs.fits.book_forecasts import StyleFactors
from udfs.fits.book_notes import LONGEST_TEXT, joined, statuses
from udfs.fits.factors import Kinds, KnownFactors
from udfs.fits.forecasts import Window
from udfs.fits.portfolio import require_shrinkable
from udfs.fits.results import table_of
from udfs.functions.portfolio.forecast import FOF_FORECAST
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table
from udfs.tables.trial_weights import read_trial


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_WATCH(funds, holdings, factors)", "fund", cell=(1, 1))
)
def FOF_WATCH(
    returns: Returns,
    holdings: HoldingsTable,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
) -> Table:
    """The funds held that deserve a look this period, the largest first. With none, the header row alone.

    A row per such fund: `weight`, `return` (the latest, if reported), `reasons` and a `note` with the
    figures. The reasons are `late`; `outside forecast` and `outside factors`, for a return beyond the 1% or
    the 99% point of what was expected of it; `deepest drawdown`; and `style shift`, if the factors explain
    what its old betas have missed over the last 12 periods.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    weights, records, words = held.weights(None), held.funds.values, statuses(held)
    rate, moves, names = np.zeros(len(records)), records[:, :0], np.array([], dtype=str)
    if held.factors:
        require_shrinkable(3 * int(np.count_nonzero(weights)), held.factors)
        known = KnownFactors.of(held.factors, kinds)
        rate, values = known.rate[-len(records) :], known.panel.values[-len(records) :]
        risky = ~known.are("cash", "constant") & ~np.isnan(values[-watch.RECENT :]).all(axis=0)
        moves = (values - np.outer(rate, known.are("total return")))[:, risky]
        names = np.array(known.panel.names)[risky]
    rows: Table = [["fund", "weight", "return", "reasons", "note"]]
    for fund in np.argsort(-np.abs(weights), kind="stable")[: np.count_nonzero(weights)]:
        own, reasons = records[:, fund], {}
        if words[fund] in ("late", "stopped"):
            life = held.funds.select([fund]).trimmed()
            reasons["late"] = f"No return since {life.when(-1)}." if len(life) else "No return yet."
        reasons |= _reasons(own, held.funds.periods_per_year, rate, moves, names.tolist())
        if reasons:
            note = joined(reasons.values(), LONGEST_TEXT)
            rows.append([held.funds.names[fund], weights[fund], own[-1], ", ".join(reasons), note])
    return rows


@shared
def _reasons(
    own: FloatArray, periods_per_year: int, rate: FloatArray, moves: FloatArray, names: Sequence[str]
) -> dict[str, str]:
    """What one fund's own returns give cause for, each with its sentence. ``moves`` are over cash."""
    reasons = {}
    if band := watch.outside_forecast(own, periods_per_year):
        reasons["outside forecast"] = f"Its record allowed {band.low:.1%} to {band.high:.1%}."
    if band := watch.outside_factors(own - rate, moves):
        low, high = band.low + rate[-1], band.high + rate[-1]
        reasons["outside factors"] = f"Its factors allowed {low:.1%} to {high:.1%}."
    if depth := watch.deepest_drawdown(own):
        reasons["deepest drawdown"] = f"{depth:.1%} below its peak, the most ever."
    if shift := watch.shifted_to(own - rate, moves):
        reasons["style shift"] = f"Lately {'more' if shift[1] else 'less'} exposed to {names[shift[0]]}."
    return reasons


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_CHANGE(funds, holdings)", 0.0175271, cell=(2, 2)))
def FOF_CHANGE(
    returns: Returns,
    holdings: HoldingsTable,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    style_factors: StyleFactors | None = None,
    since: Date | None = None,
) -> Table:
    """Why the VaR of FOF_FORECAST has changed since an earlier date: through new returns, or through trades.

    A statistics table with the column `portfolio`. `var before` is the forecast at that date, on the data as
    it now stands. `new returns` is the change had nothing been traded, so it includes drift, and `trades` is
    the rest. They add up to `var`. Then come `since`, and `turnover`, the share of the book that was moved.
    `es before`, `value before`, `var amount before` and `es amount before` are of that date too; the money is
    empty if the holdings do not date it.

    Args:
        model: How to forecast.
        since: The earlier date. Left blank: the period before the latest.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    days, axis = held.funds.labels(), held.funds.periods
    if len(days) < 2:
        raise TooLittleData("There is only one period, so nothing has changed. Give more returns.")
    if since and not isinstance(days[0], datetime):
        raise InputError("since is a date, and returns has none. Include its date column.")
    period = returns.frequency.periods(np.array([since], dtype="datetime64[D]"))[0] if since else axis[-2]
    if not axis[0] <= period < axis[-1]:
        raise InputError(f"since must be from {held.funds.when(0)} to {held.funds.when(-2)}. Correct it.")
    past, stated = (
        returns.with_values(np.where(returns.periods[:, None] <= period, returns.values, np.nan)),
        holdings,
    )
    if returns.dates is not None:
        stated = holdings.until(returns.frequency.period_ends(np.array([period]))[0])
    then = opened(past, stated, rebalance, risk_free, factors)
    later, book = axis > then.funds.periods[-1], held.book
    values = then.book.weights * (1 + book.history.returns[later]).prod(axis=0)
    untraded = values / (values.sum() + (1 - then.book.weights.sum()) * (1 + book.cash[later]).prod())
    undated_money = holdings.dates is None and not np.isnan(book.positions.value)
    if undated_money:
        # Undated money is today's, and says nothing of trades.
        untraded = book.weights
    trial = read_trial(
        [[name, float(weight)] for name, weight in zip(held.funds.names, untraded, strict=True)], "weights"
    )
    given = level, model, window, factors, rebalance, risk_free, style_factors
    forecasts = [
        dict(table_of(FOF_FORECAST, own, sets, *given, tried))
        for own, sets, tried in ((past, stated, None), (returns, holdings, trial), (returns, holdings, None))
    ]
    before, drifted, now = (each["var"] for each in forecasts)
    value = np.nan if undated_money else then.book.positions.value
    moved = np.abs(np.append(book.weights - untraded, (book.weights - untraded).sum())).sum() / 2
    figures = {
        "var before": before,
        "new returns": drifted - before,
        "trades": round(now - drifted, 14),
        "var": now,
        "since": then.funds.labels()[-1],
        "turnover": round(moved, 14),
        "es before": forecasts[0]["es"],
        "value before": value,
        "var amount before": before * value,
        "es amount before": forecasts[0]["es"] * value,
    }
    return column_table({"statistic": figures, "portfolio": figures.values()})
