"""The forecast of a portfolio's risk for today's weights, and the record of that same forecast."""

import numpy as np

from analytics.errors import TooLittleData
from analytics.forecasts.forecast import track
from analytics.forecasts.models import DEFAULT_WINDOW, FactorHistory, Model, needs_factors, next_forecast
from udfs.arguments import HoldingsTable, Level, Returns
from udfs.fits.book import CashRate, Informants, Opened, Rebalance, TrialWeights, opened, opened_for
from udfs.fits.book_forecasts import BookBacktest, StyleFactors, style_history
from udfs.fits.book_notes import LONGEST_TEXT, joined, risk_sentences
from udfs.fits.forecasts import Window, forecast_notes, track_table
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_FORECAST(funds, holdings)", 0.0146497, cell=(2, 2)))
def FOF_FORECAST(
    returns: Returns,
    holdings: HoldingsTable,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    style_factors: StyleFactors | None = None,
    weights: TrialWeights | None = None,
) -> Table:
    """The next period's VaR and expected shortfall for today's weights, in percent and in money.

    It is VAR_FORECAST of the pro forma returns. A statistics table with the column `portfolio`: `var` and
    `es` (positive for a loss), `volatility`, `mean`, `var amount` and `es amount` (where the holdings give
    money), `estimated share`, `as of`, `note` and the `observations` used.

    `estimated share` is the weight whose returns are estimates: in the latest period, or on average over the
    window if that is more. The note names the funds, and the 90% band that they leave on a period's return.

    Args:
        model: How to forecast.
    """
    held = opened_for(weights, returns, holdings, rebalance, risk_free, factors)
    book, tried = held.book, held.weights(weights)
    rows = book.pro_forma_rows[-window:]
    history = style_history(held, style_factors or factors) if needs_factors(model) else None
    used = len(rows)
    if history:
        history = _up_to_the_end(held, FactorHistory(history.values[rows], history.names))
        used = len(history.values)
    forecast = next_forecast(book.pro_forma(tried)[rows], model, window, history, returns.periods_per_year)
    mean, volatility, var, es = forecast.figures(level)
    shares = book.history.estimated[rows] @ np.abs(tried)
    notes = [
        *risk_sentences(held, tried, rows),
        *forecast_notes(forecast, level, model, used, window, held.funds),
    ]
    figures = {
        "var": var,
        "es": es,
        "volatility": volatility,
        "mean": mean,
        "var amount": var * book.positions.value,
        "es amount": es * book.positions.value,
        "estimated share": max(shares[-1], shares.mean()),
        "as of": held.funds.labels()[-1],
        "note": joined(notes, LONGEST_TEXT),
        "observations": used,
    }
    return column_table({"statistic": figures, "portfolio": figures.values()})


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_BACKTEST(funds, holdings)", 0.0207144, cell=(2, 5)))
def FOF_BACKTEST(
    returns: Returns,
    holdings: HoldingsTable,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    style_factors: StyleFactors | None = None,
) -> Table:
    """FOF_FORECAST as it would have been made before each past period, for the weights then held, beside
    those weights' return in that period.

    The table is that of VAR_ROLLING, and the backtests take it whole. Each forecast knows only earlier data,
    its estimates of missing returns included. Forecasts start with a full window, or with 24 periods if that
    would leave fewer than 24 to test. `return` and `pit` are empty where over 5% of the book has not
    reported.

    Args:
        model: How to forecast.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    backtest = BookBacktest.of(held, window, (style_factors or factors) if needs_factors(model) else None)
    return track_table(backtest.periods, track(backtest.forecasts(model), backtest.realised, level))


def _up_to_the_end(held: Opened, factors: FactorHistory) -> FactorHistory:
    """The periods since the factors' last gap, which must be some."""
    missing = np.isnan(factors.values)
    if missing[-1].any():
        raise TooLittleData(
            f"The factor '{factors.names[missing[-1].argmax()]}' has no value for the book's last period, "
            f"{held.funds.when(-1)}. Extend the factors, or use auto."
        )
    return FactorHistory(
        factors.values[np.flatnonzero(np.append(True, missing.any(axis=1)))[-1] :], factors.names
    )
