"""What the forecast formulas share: their ranges on the fund's time axis, and their rolling fits."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import TooLittleData
from analytics.forecasts.forecast import Forecast, Track
from analytics.forecasts.models import (
    MIN_FITTED_WINDOW,
    MIN_WINDOW,
    FactorHistory,
    Model,
    needs_factors,
    normal_twin,
    rolling_forecasts,
)
from analytics.forecasts.student_errors import window_degrees, with_student_errors
from analytics.forecasts.tails import Tails
from analytics.risk.methods import extrapolation_of
from analytics.series.alignment import align
from analytics.series.frequency import MONTHLY
from analytics.series.holidays import over_holidays
from analytics.series.panel import Panel
from udfs.arguments import number, table, whole
from udfs.cache import shared
from udfs.cells.reading import read_panel
from udfs.results import Table, dated_table

Window: TypeAlias = Annotated[
    int, whole(MIN_WINDOW, 10_000, help="The number of past periods behind each forecast.")
]
Reported: TypeAlias = Annotated[
    Panel,
    table(
        read_panel,
        "If returns holds filled-in values: the series behind it as reported, gaps and all. A period in "
        "which one is missing inside its life, or none has a value, does not count.",
    ),
]
Degrees: TypeAlias = Annotated[
    float,
    number(above=2, maximum=1000, help="The degrees of freedom of the -t models. Left blank: estimated."),
]
Scaling: TypeAlias = Annotated[
    Literal["scaled", "unscaled"],
    "Unscaled multiplies the volatility by a plain t, as Weng and Trück do. That widens it.",
]

_rolling_forecasts = shared(rolling_forecasts)
_window_degrees = shared(window_degrees)


@dataclass(frozen=True)
class Backtest:
    """A fund's unbroken history, and the returns after the first window with NaN where one does not count."""

    fund: Panel
    window: int
    factors: FactorHistory | None
    realised: FloatArray
    tails: Tails = Tails()  # noqa: RUF009

    @classmethod
    def of(cls, returns: Panel, window: int, factors: Panel | None, reported: Panel | None) -> "Backtest":
        """From the ranges of a formula."""
        fund = returns.unbroken()
        realised = fund.vector.copy()
        if reported is not None:
            own, reported = align(returns, reported)
            filled = np.logical_or(reported.gaps().any(axis=1), np.isnan(reported.values).all(axis=1))
            realised[filled[~np.isnan(own.vector)]] = np.nan
        history = None if factors is None else factor_history(returns, factors, len(fund))
        return cls(fund, window, history, realised[window:])

    def forecasts(self, model: Model) -> list[Forecast | None]:
        """The model's run. No level enters it, so every formula on these inputs shares the one fit."""
        return self.tails.apply(model, self._run(self.tails.fitted(model)))

    def _run(self, model: Model) -> list[Forecast | None]:
        returns, twin = np.array(self.fund.vector), normal_twin(model)
        factors = self.factors if needs_factors(model) else None
        run = _rolling_forecasts(returns, twin or model, self.window, factors, self.fund.periods_per_year)
        return with_student_errors(run, _window_degrees(returns[:-1], self.window)) if twin else run


def forecast_notes(
    forecast: Forecast, level: float, model: Model, used: int, window: int, fund: Panel
) -> list[str]:
    """The caveats of a forecast from ``used`` periods of a series."""
    notes = [forecast.fallback, *forecast.notes, *forecast.distribution.caveats(level)]
    if used < min(window, MIN_FITTED_WINDOW) and "observations" not in " ".join(notes):
        notes.append(f"Only {used} observations.")
    if model.startswith("auto") and fund.frequency.name != MONTHLY.name:
        notes.append(f"{model} is tuned on monthly returns, not {fund.frequency.name}: see VAR_COMPARE.")
    return [*notes, *extrapolation_of(model, used, level)]


def track_table(periods: Panel, run: Track) -> Table:
    """A run of forecasts by date, as the backtests take it."""
    columns = {"return": run.returns, "mean": run.mean, "volatility": run.volatility, "var": run.var}
    columns |= {"es": run.es, "pit": run.pit, "fallback": run.fallback}
    return dated_table(periods.select([]), columns)


def factor_history(fund: Panel, factors: Panel, periods: int) -> FactorHistory:
    """The factors over the last ``periods`` periods to the fund's end. They may start before it does."""
    own, factors = align(fund, over_holidays(factors, fund))
    alive = ~np.isnan(own.vector)
    before = ~np.logical_or.accumulate(alive)
    used = factors.take(np.flatnonzero(before | alive)[-periods:])
    used.require_no_gaps()
    return FactorHistory(np.array(used.values, order="C"), used.names)


def latest_factors(fund: Panel, factors: Panel, window: int) -> FactorHistory:
    """As much of the window to the fund's end as all the factors cover. They must reach that end."""
    history = factor_history(fund, factors, window)
    missing = np.isnan(history.values)
    if missing[-1].any():
        raise TooLittleData(
            f"The factor '{history.names[missing[-1].argmax()]}' has no value for the fund's last period, "
            f"{fund.observed().when(-1)}. Extend the factors, end the returns with them, or use auto."
        )
    return replace(history, values=history.values[~missing.any(axis=1)])
