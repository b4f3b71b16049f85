"""Forecasts of VaR and expected shortfall, for the next period and through history."""

from dataclasses import replace

import numpy as np

from analytics.forecasts.forecast import Forecast, track
from analytics.forecasts.models import (
    DEFAULT_WINDOW,
    ORDER_FREE,
    Model,
    needs_factors,
    next_forecast,
    window_forecasts,
)
from analytics.forecasts.tails import Tails
from analytics.series.panel import Panel
from udfs.arguments import Factors, Level, OneSeries, Returns
from udfs.cache import shared
from udfs.fits.forecasts import (
    Backtest,
    Degrees,
    Reported,
    Scaling,
    Window,
    forecast_notes,
    latest_factors,
    track_table,
)
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, stats_table

_next_forecast = shared(next_forecast)


@worksheet_function(Section.FORECASTS, Example("VAR_FORECAST(fund, 0.99)", 0.0234808, cell=(4, 2)))
def VAR_FORECAST(
    returns: Returns,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    factors: Factors | None = None,
    degrees: Degrees | None = None,
    scaling: Scaling = "scaled",
) -> Table:
    """The forecast of each fund's risk in the period after its last return.

    A column per fund, per period: `mean`, `volatility`, `var` and `es` (positive for a loss), the
    `observations` used and a `note`. A fund younger than the window is forecast from what it has: at least 12
    periods, or 24 for msm and h-garch. Only historical, normal, cornish-fisher and gh skip a gap within the
    window.

    The default, auto, allows for smoothed returns, reacts quickly to volatility and has a heavy left tail.
    The h- models use the fund's own history and the f- models its style; the ending -n or -t chooses normal
    or Student errors.

    Args:
        model: How to forecast.
        factors: For the f- models: factor returns, a column per factor, up to the fund's last period.
    """
    (tails := Tails(degrees, scaling == "scaled")).require_student(model)
    rows = ["mean", "volatility", "var", "es", "observations", "note"]

    ready = _auto_at_once(returns, window) if model == "auto" else {}

    def describe(fund: Panel) -> dict[str, object]:
        recent = fund.observed().take(slice(-window, None))
        if model not in ORDER_FREE:
            fund.take(fund.periods >= recent.periods[0]).require_no_gaps()
        sample = recent.vector
        history = None
        if factors and needs_factors(model):
            history = latest_factors(fund, factors, window)
        forecast = ready.get(sample.tobytes()) or _next_forecast(
            sample, tails.fitted(model), window, history, fund.periods_per_year
        )
        forecast = tails.apply(model, [forecast])[0] or forecast
        used = min(len(sample), len(history.values)) if history else len(sample)
        notes = forecast_notes(forecast, level, model, used, window, fund)
        figures = *forecast.figures(level), used, " ".join(notes).strip()
        return dict(zip(rows, figures, strict=True))

    return stats_table(returns, rows, describe)


def _auto_at_once(returns: Panel, window: int) -> dict[bytes, Forecast]:
    """The forecasts of all the funds that fill a window, by its returns. One pass is far quicker than
    many."""
    records = (column[~np.isnan(column)][-window:] for column in returns.values.T)
    full = [record for record in records if len(record) == window]
    found = window_forecasts(np.array(full), "auto", None, returns.periods_per_year) if len(full) > 1 else []
    return dict(zip((record.tobytes() for record in full), found, strict=False))


@worksheet_function(Section.FORECASTS, Example("VAR_ROLLING(fund, 0.99)", 0.0248416, cell=(2, 5)))
def VAR_ROLLING(
    returns: OneSeries,
    level: Level = 0.95,
    model: Model = "auto",
    window: Window = DEFAULT_WINDOW,
    factors: Factors | None = None,
    reported: Reported | None = None,
    degrees: Degrees | None = None,
    scaling: Scaling = "scaled",
) -> Table:
    """Each past period's risk forecast, made from earlier data only, beside the return that followed.

    A row for each period after the first window: `return`, `mean`, `volatility`, `var` and `es` (positive for
    a loss), `pit` (the probability that the forecast gave to that return or less) and `fallback` (1 where the
    model's fit failed and a simpler one stood in). The backtests take the whole table.

    A history no longer than the window leaves nothing to forecast and gives #N/A: shorten the window. Where
    the factors do not cover a window, the forecast is empty; in a period that does not count, `return` and
    `pit` are.

    Args:
        model: How to forecast.
        factors: For the f- models: factor returns, a column per factor.
    """
    (tails := Tails(degrees, scaling == "scaled")).require_student(model)
    backtest = Backtest.of(returns, window, factors if needs_factors(model) else None, reported)
    run = track(replace(backtest, tails=tails).forecasts(model), backtest.realised, level)
    return track_table(backtest.fund.take(slice(window, None)), run)
