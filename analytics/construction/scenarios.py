"""The returns and the covariance that weights are chosen on."""

from dataclasses import dataclass, replace

import numpy as np

from analytics._moves import keep_moved_names
from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.positions import HoldingSchedule, late_periods
from analytics.portfolio.holdings.track_record import TrackRecord, track_record
from analytics.portfolio.model.covariance import decayed_moments, shrink, to_covariance

# With fewer periods per fund than this, the sample covariance is too noisy to optimise on.
_PERIODS_PER_FUND = 3


@dataclass(frozen=True)
class Scenarios:
    """``returns`` has no gaps: it holds the ``rows`` of the history, with estimates where ``filled``."""

    returns: FloatArray
    rows: IntArray
    filled: BoolArray
    covariance: FloatArray
    shrunk: bool

    @property
    def means(self) -> FloatArray:
        """Each fund's mean return."""
        means: FloatArray = self.returns.mean(axis=0)
        return means


def pro_forma_scenarios(track: TrackRecord, shrinkage: float | None) -> Scenarios:
    """The portfolio's completed history, on its pro forma periods.

    ``shrinkage`` draws the correlations towards their mean. ``None`` lets the data set it when periods are
    few, and leaves the sample covariance as it is otherwise.
    """
    rows = track.pro_forma_rows
    returns = track.history.for_risk[rows]
    moments = decayed_moments(returns, 1.0)
    few = len(rows) < _PERIODS_PER_FUND * np.count_nonzero(track.weights)
    shrunk = bool(few if shrinkage is None else shrinkage > 0)
    correlations = shrink(moments, shrinkage) if shrunk else moments.correlations
    covariance = to_covariance(moments.volatilities, correlations)
    return Scenarios(returns, rows + track.first, track.history.estimated[rows], covariance, shrunk)


def build_scenarios(
    history: FloatArray, eligible: BoolArray, shrinkage: float | None, records: Records | None = None
) -> Scenarios:
    """The same for equal weights in the ``eligible`` funds, of which there must be one.

    ``records`` has the factors, proxies and strategies that go with the history.
    """
    records = replace(records or Records.alone(history), returns=history)
    schedule = HoldingSchedule.fixed(eligible / eligible.sum(), len(history))
    schedule = replace(schedule, late_periods=late_periods(records.periods_per_year))
    return pro_forma_scenarios(track_record(records, schedule), shrinkage)


keep_moved_names(__name__)
