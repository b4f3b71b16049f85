"""A portfolio's returns and past risk from plain arrays, for callers that have no holdings to read."""

from dataclasses import replace

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.positions import HoldingSchedule
from analytics.portfolio.holdings.track_record import TrackRecord, track_record_until
from analytics.portfolio.model.factor_model import Universe
from analytics.portfolio.monte_carlo.past_draws import RiskProfile
from analytics.portfolio.monte_carlo.risk_history import past_profiles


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


def realised_result(returns: FloatArray, weights: FloatArray) -> float:
    """What the weights returned over some periods, bought and held; NaN unless half of them have a record."""
    results = (1 + returns).prod(axis=0) - 1
    if not len(returns) or weights @ np.isnan(results) > weights.sum() / 2:
        return np.nan
    return float(pro_forma(results[None], weights)[0] if np.isnan(results).any() else weights @ results)


def risk_history(
    universe: Universe, targets: FloatArray, rows: IntArray, grace: int, seed: int
) -> list[RiskProfile | None]:
    """A profile per row, or ``None`` where no model can be fitted. ``targets`` has each period's weights."""
    track = track_targets(universe.funds, targets)
    track = replace(track, schedule=replace(track.schedule, late_periods=grace))
    known = replace(
        universe, funds=track.records.returns, factors=universe.factors[track.first :], reported=None
    )
    return [profile for profile, _ in past_profiles(known, track, rows - track.first, seed)]
