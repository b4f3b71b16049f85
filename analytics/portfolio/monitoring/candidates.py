"""What each fund that is not held would do to the portfolio."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray, require_observations
from analytics.construction.sample_risk import past_contributions
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.holdings.positions import reporting
from analytics.portfolio.holdings.track_record import TrackRecord

__all__ = ["Candidate"]


@dataclass(frozen=True)
class Candidate:
    """The changes are pro forma, per period. A fund that cannot be judged has no figures."""

    name: str
    reports: bool
    observations: int
    estimates: int = 0
    correlation: float = np.nan
    volatility_change: float = np.nan
    es_change: float = np.nan
    return_change: float = np.nan
    closest_holding: str | None = None
    closest_correlation: float = np.nan


def try_candidates(
    track: TrackRecord, names: Sequence[str], weights: FloatArray, bought: float, level: float
) -> list[Candidate]:
    """Each fund without a weight, bought for a share of the portfolio, pro rata from the rest."""
    rows, owned = track.pro_forma_rows, np.flatnonzero(weights)
    require_observations(len(rows), MIN_RECORD, "trying a candidate")
    today, reported = track.earned_by(weights)[rows], track.records.returns[rows]
    alive, found = reporting(track.records.returns, track.schedule.late_periods), []

    def figures(earned: FloatArray) -> FloatArray:
        parts = past_contributions(earned[:, None], np.ones(1), level)
        return np.array([parts.volatility[0], parts.shortfall[0], earned.mean()])

    for fund in np.flatnonzero(weights == 0).tolist():
        own, count = reported[:, fund], int((~np.isnan(reported[:, fund])).sum())
        if not alive[fund] or count < MIN_RECORD:
            found.append(Candidate(names[fund], bool(alive[fund]), count))
            continue
        mixed = (1 - bought) * today + bought * track.history.for_risk[rows, fund]
        volatility, es, mean = figures(mixed) - figures(today)
        alike = np.array([_correlation(own, reported[:, other]) for other in owned])
        best = int(np.nan_to_num(alike, nan=-2).argmax())
        closest = None if np.isnan(alike[best]) else names[owned[best]]
        effects = _correlation(own, today), volatility, es, mean
        found.append(Candidate(names[fund], True, count, len(rows) - count, *effects, closest, alike[best]))
    return found


def _correlation(first: FloatArray, second: FloatArray) -> float:
    pair = np.array([first, second])[:, ~np.isnan(first + second)]
    if pair.shape[1] < MIN_RECORD or not np.ptp(pair, axis=1).all():
        return np.nan
    return float(np.corrcoef(pair).flat[1])
