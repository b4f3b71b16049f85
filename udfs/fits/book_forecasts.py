"""What a portfolio's forecasts share: the factors of the f- models, and the book as each past date knew
it."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from analytics.arrays import FloatArray
from analytics.forecasts.forecast import Forecast
from analytics.forecasts.models import FactorHistory, Model, needs_factors, normal_twin
from analytics.forecasts.student_errors import with_student_errors
from analytics.portfolio.monitoring.backtest import BookPast, past_degrees, past_forecasts, past_of
from analytics.series.alignment import on_rows_of
from analytics.series.panel import Panel
from udfs.arguments import read_returns, table
from udfs.cache import shared
from udfs.fits.book import Opened

StyleFactors: TypeAlias = Annotated[
    Panel, table(read_returns, "For the f- models, a few factors' returns in the place of all the factors.")
]

_past_of, _past_forecasts, _past_degrees = shared(past_of), shared(past_forecasts), shared(past_degrees)


@dataclass(frozen=True)
class BookBacktest:
    """As ``Backtest``, for the weights held at each date. ``periods`` are those that are forecast."""

    periods: Panel
    past: BookPast
    factors: FactorHistory | None

    @classmethod
    def of(cls, held: Opened, window: int, factors: Panel | None) -> "BookBacktest":
        """From a book and the factors of its f- models."""
        past = _past_of(held.book, window)
        return cls(held.funds.take(past.rows).select([]), past, style_history(held, factors))

    @property
    def realised(self) -> FloatArray:
        """Each period's return for the weights that it was forecast for."""
        return self.past.realised

    def forecasts(self, model: Model) -> list[Forecast | None]:
        """The model's run. No level enters it, so every formula on these inputs shares the one fit."""
        twin = normal_twin(model)
        run = _past_forecasts(self.past, twin or model, self.factors if needs_factors(model) else None)
        return with_student_errors(run, _past_degrees(self.past)) if twin else run


def style_history(held: Opened, factors: Panel | None) -> FactorHistory | None:
    """Some factors on the book's periods."""
    if factors and factors.dates is None and held.factors and held.factors.names == factors.names:
        return FactorHistory(held.factors.values[-len(held.funds) :], factors.names)
    return FactorHistory(on_rows_of(held.funds, factors), factors.names) if factors else None
