"""The portfolio as loose parts, as the formulas had it before there was one object."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, cast

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import NumberError
from analytics.forecasts.models import FactorHistory
from analytics.portfolio import portfolio as current
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.stated import Holdings, Trial
from analytics.portfolio.holdings.track_record import TrackRecord
from analytics.portfolio.market import MarketData
from analytics.portfolio.monitoring.backtest import PortfolioBacktest
from analytics.series.panel import Panel
from udfs.portfolio.declaring import open_portfolio


@dataclass(frozen=True)
class Opened:
    """The book with its labels. ``funds`` has the reported returns on the book's periods."""

    holdings: Holdings
    funds: Panel
    book: TrackRecord
    axis: Panel
    """The periods that the book was opened on, which may start before it and go on after it."""
    factors: Panel | None
    """From their own start to the as-of period."""
    records: Records
    """From the start of the axis, where a candidate may have returns before any fund held, to that period."""

    @classmethod
    def of(cls, portfolio: current.Portfolio) -> "Opened":
        """From today's object."""
        track, timeline = portfolio.track, portfolio.timeline
        records = timeline.records.part(slice(track.last + 1))
        return cls(
            portfolio.holdings, portfolio.funds, track, timeline.axis.select([]), portfolio.factors, records
        )

    def as_portfolio(self, **more: Any) -> current.Portfolio:
        """Today's object, with these parts in the place of those that it would work out."""
        portfolio = current.Portfolio(MarketData(self.funds, self.factors), self.holdings)
        parts = {"holdings": self.holdings, "funds": self.funds, "track": self.book, "factors": self.factors}
        vars(portfolio).update(parts, timeline=SimpleNamespace(axis=self.axis), **more)
        return portfolio

    @property
    def reported(self) -> Panel:
        """The returns of the records."""
        return self.axis.take(slice(self.book.last + 1)).with_values(self.records.returns, self.funds.names)

    def weights(self, trial: Trial | None) -> FloatArray:
        """Today's weights, or others tried in their place; refused if no fund is held."""
        weights = trial.over(self.funds.names, self.book.weights) if trial else self.book.weights
        if not weights.any():
            raise NumberError(
                "Every latest weight in holdings is 0, so there is no risk to model. Give weights."
            )
        return weights

    def series(self, values: FloatArray, name: str) -> Panel:
        """One series on the book's periods, from its first value to its last."""
        return self.funds.with_values(values, [name]).trimmed()


def actual_returns(held: Opened) -> FloatArray:
    """The actual returns, refused if there are none."""
    return held.as_portfolio().actual


def opened_for(
    trial: Trial | None,
    returns: Panel,
    holdings: Holdings,
    rebalance: str,
    risk_free: float | Panel,
    factors: Panel | None,
) -> Opened:
    """The portfolio, with any fund that only the trial names as a candidate."""
    return Opened.of(
        open_portfolio(returns, holdings, factors, cast(Any, rebalance), risk_free, weights=trial)
    )


def opened(
    returns: Panel, holdings: Holdings, rebalance: str, risk_free: float | Panel, factors: Panel | None
) -> Opened:
    """The portfolio as of the last period for which half of it has reported."""
    return opened_for(None, returns, holdings, rebalance, risk_free, factors)


@dataclass(frozen=True)
class BookBacktest(PortfolioBacktest):
    """A portfolio's backtest."""

    @classmethod
    def of(cls, held: Opened, window: int, factors: Panel | None) -> "BookBacktest":
        """From a portfolio and the factors of its f- models."""
        found = held.as_portfolio().backtest(window, factors)
        return cls(found.periods, found.past, found.factors)


def style_history(held: Opened, factors: Panel | None) -> FactorHistory | None:
    """Some factors on the portfolio's periods."""
    return held.as_portfolio().factor_history(factors)


@dataclass(frozen=True)
class HeldHistory:
    """``funds``, ``targets`` and ``cash`` have a row per period of the book."""

    holdings: Holdings
    funds: Panel
    targets: FloatArray
    cash: FloatArray

    @classmethod
    def of(cls, returns: Panel, holdings: Holdings, risk_free: float | Panel) -> "HeldHistory":
        """From the ranges of a formula."""
        held = opened(returns, holdings, "monthly", risk_free, None)
        return cls(held.holdings, held.funds, held.book.positions.weights, held.book.cash)

    def require_no_gaps(self) -> None:
        """Refuse a gap in any fund that ever has a weight."""
        self.funds.select(np.flatnonzero((self.targets > 0).any(axis=0)).tolist()).require_no_gaps()
