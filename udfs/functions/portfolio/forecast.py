"""The forecast of a portfolio's risk for today's weights, and the record of that same forecast."""

from analytics.forecasts.forecast import track
from analytics.forecasts.models import DEFAULT_WINDOW, Model, needs_factors
from analytics.portfolio.monitoring.forecast import Forecaster
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level
from udfs.fits.forecasts import Window, forecast_notes, track_table
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import ForecastFactors, portfolio_function
from udfs.registry import Example
from udfs.results import Table, portfolio_table


@portfolio_function(
    "returns holdings | level model window factors rebalance risk_free style_factors weights",
    Example("FOF_FORECAST(funds, holdings)", 0.0146497, cell=(2, 2)),
)
def FOF_FORECAST(
    portfolio: Portfolio,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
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
    found = portfolio.forecast(Forecaster(level, model, window, style_factors))
    sentences = notes.risk_sentences(portfolio, portfolio.weights, found.rows)
    sentences += forecast_notes(found.fit, level, model, found.observations, window, portfolio.funds)
    figures = {
        "var": found.var,
        "es": found.es,
        "volatility": found.volatility,
        "mean": found.mean,
        "var amount": found.var * portfolio.value,
        "es amount": found.es * portfolio.value,
        "estimated share": found.estimated_share,
        "as of": portfolio.funds.labels()[-1],
        "note": joined(sentences, LONGEST_TEXT),
        "observations": found.observations,
    }
    return portfolio_table(figures)


@portfolio_function(
    "returns holdings | level model window factors rebalance risk_free style_factors",
    Example("FOF_BACKTEST(funds, holdings)", 0.0207144, cell=(2, 5)),
)
def FOF_BACKTEST(
    portfolio: Portfolio,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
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
    factors = (style_factors or portfolio.market.factors) if needs_factors(model) else None
    backtest = portfolio.backtest(window, factors)
    return track_table(backtest.periods, track(backtest.forecasts(model), backtest.realised, level))
