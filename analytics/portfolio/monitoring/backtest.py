"""Each past date's forecast for the weights then held, beside those weights' next return."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import TooLittleData
from analytics.forecasts.forecast import Forecast
from analytics.forecasts.models import (
    FactorHistory,
    Model,
    needs_factors,
    normal_twin,
    require_rolling,
    window_forecasts,
)
from analytics.forecasts.student_errors import FALLBACK_DEGREES, window_degrees, with_student_errors
from analytics.portfolio.holdings.outlooks import outlooks
from analytics.portfolio.holdings.track_record import FEWEST_PRO_FORMA, TrackRecord
from analytics.remembering import remembered
from analytics.series.panel import Panel

# Windows that are fitted in one pass.
_BATCH = 250


@dataclass(frozen=True)
class PastWindows:
    """For each period to forecast, the pro forma window as it was known before it; empty if there was
    none."""

    rows: IntArray
    window_rows: list[IntArray]
    windows: list[FloatArray]
    realised: FloatArray
    """NaN where a period is no test."""
    periods_per_year: float = 12

    @remembered(32)
    def forecasts(self, model: Model, factors: FactorHistory | None) -> list[Forecast | None]:
        """A model's run. No level enters it, so every question on these windows shares the one fit."""
        if twin := normal_twin(model):
            return with_student_errors(self.forecasts(twin, factors), self._degrees)
        return past_forecasts(self, model, factors)

    @cached_property
    def _degrees(self) -> list[float]:
        return past_degrees(self)


@dataclass(frozen=True)
class PortfolioBacktest:
    """The ``periods`` that are forecast, their windows, and the factors of the f- models."""

    periods: Panel
    past: PastWindows
    factors: FactorHistory | None

    @property
    def realised(self) -> FloatArray:
        """Each period's return for the weights that it was forecast for."""
        return self.past.realised

    def forecasts(self, model: Model) -> list[Forecast | None]:
        """A model's forecast for each period."""
        return self.past.forecasts(model, self.factors if needs_factors(model) else None)


def past_of(track: TrackRecord, window: int) -> PastWindows:
    """Forecasts start with a full window, or with 24 periods if that would leave fewer than 24 to test."""
    periods = len(track.cash)
    shortest = window if track.supported.sum() >= window + FEWEST_PRO_FORMA else min(window, FEWEST_PRO_FORMA)
    require_rolling(periods, "auto", min(window, max(shortest, periods - 1)))
    views = outlooks(track, np.arange(shortest - 1, periods - 1), np.full(len(track.weights), window))
    found = {v.row + 1: (v.rows, v.pro_forma, v.next_return) for v in views if v and len(v.rows) >= shortest}
    if not found:
        raise TooLittleData(
            f"No period has both holdings at its start and {shortest} earlier periods, so there is no "
            "forecast to test yet. Give earlier holdings or a longer history."
        )
    rows = np.arange(min(found), periods)
    entries = [found.get(row, (rows[:0], np.zeros(0), np.nan)) for row in rows.tolist()]
    window_rows, windows, realised = zip(*entries, strict=True)
    return PastWindows(
        rows, list(window_rows), list(windows), np.array(realised), track.records.periods_per_year
    )


def past_forecasts(past: PastWindows, model: Model, factors: FactorHistory | None) -> list[Forecast | None]:
    """As ``rolling_forecasts``, on those windows. ``factors`` has a row per period of the portfolio."""
    require_rolling(len(past.rows) + (longest := max(map(len, past.windows))), model, longest)
    usable = [
        place
        for place, rows in enumerate(past.window_rows)
        if len(rows) and not (factors and np.isnan(factors.values[rows]).any())
    ]
    if not usable:
        raise TooLittleData("The factors cover none of the windows. Extend the factors, or use auto.")
    forecasts: list[Forecast | None] = [None] * len(past.rows)
    for _, alike in groupby(usable, key=lambda place: (len(past.windows[place]), place // _BATCH)):
        batch = list(alike)
        beside = factors and FactorHistory(
            np.array([factors.values[past.window_rows[place]].T for place in batch]), factors.names
        )
        fitted = window_forecasts(
            np.array([past.windows[place] for place in batch]), model, beside, past.periods_per_year
        )
        for place, forecast in zip(batch, fitted, strict=True):
            forecasts[place] = forecast
    return forecasts


def past_degrees(past: PastWindows) -> list[float]:
    """Each window's degrees of freedom, for ``with_student_errors``."""
    return [window_degrees(each, len(each))[0] if len(each) else FALLBACK_DEGREES for each in past.windows]
