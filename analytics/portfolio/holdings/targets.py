"""A portfolio's returns from plain arrays, for callers that have no holdings to read."""

import numpy as np

from analytics.arrays import BoolArray, FloatArray, mean_and_spread
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.positions import HoldingSchedule
from analytics.portfolio.holdings.positions import reporting as reporting
from analytics.portfolio.holdings.positions import spread_weights as spread_weights
from analytics.portfolio.holdings.positions import weighted_sum as weighted_sum
from analytics.portfolio.holdings.track_record import TrackRecord, track_record_until


def track_targets(
    returns: FloatArray, targets: FloatArray, resets: BoolArray | None = None, cash: FloatArray | None = None
) -> TrackRecord:
    """The book that goes back to each period's ``targets`` where ``resets`` is set, by default everywhere."""
    changes = np.append(True, (targets[1:] != targets[:-1]).any(axis=1))
    starts = np.flatnonzero(changes & ~np.isnan(targets).any(axis=1))
    spells = np.arange(len(returns) + 1) if resets is None else np.cumsum(np.append(resets, True))
    schedule = HoldingSchedule(
        targets[starts], starts, None, starts < 0, np.full(len(starts), np.nan), spells
    )
    cash = np.zeros(len(returns)) if cash is None else cash
    return track_record_until(Records.alone(returns), schedule, cash, len(returns) - 1)


def portfolio_returns(
    returns: FloatArray, targets: FloatArray, resets: BoolArray, cash: FloatArray
) -> FloatArray:
    """That portfolio's actual returns. What is not in a fund earns ``cash``."""
    track = track_targets(returns, targets, resets, cash)
    return np.append(np.full(track.first, np.nan), track.actual)


def pro_forma(returns: FloatArray, weights: FloatArray) -> FloatArray:
    """What fixed weights would have returned over the completed history."""
    track = track_targets(returns, np.broadcast_to(weights, returns.shape))
    return np.append(np.full(track.first, np.nan), track.pro_forma(weights))


def realised_volatility(returns: FloatArray) -> float:
    """The standard deviation of the periods that have a return; NaN for fewer than two."""
    known = returns[~np.isnan(returns)]
    return float(mean_and_spread(known, ddof=1)[1]) if len(known) > 1 else np.nan
