"""The estimates that a portfolio's figures rest on, with their errors."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.portfolio.history.records import BAND, Origin
from analytics.portfolio.holdings.track_record import TrackRecord

__all__ = ["FundEstimate"]


@dataclass(frozen=True)
class FundEstimate:
    """One fund's estimated periods. The estimate and its 90% band are NaN if the latest is reported."""

    fund: int
    origins: list[Origin]
    periods: int
    typical_error: float
    estimate: float
    band: float


def fund_estimates(track: TrackRecord, weights: FloatArray) -> list[FundEstimate]:
    """The funds held that lack a return in the pro forma periods: the late ones first, then by weight."""
    history, found = track.history, []
    rows, latest = np.union1d(track.pro_forma_rows, [len(track.cash) - 1]), history.estimated[-1]
    shown = history.estimated[rows].any(axis=0) & (weights != 0)
    shown |= latest & (np.nan_to_num(track.positions.weights[-1]) != 0)
    for fund in (fund for fund in np.lexsort((-weights, ~latest)).tolist() if shown[fund]):
        cells = rows[history.estimated[rows, fund]]
        origins = [Origin(code) for code in np.unique(history.sources[cells, fund])]
        typical = np.sqrt(np.mean(history.errors[cells, fund] ** 2))
        estimate = history.returns[-1, fund] if latest[fund] else np.nan
        found.append(
            FundEstimate(fund, origins, len(cells), typical, estimate, BAND * history.errors[-1, fund])
        )
    return found


def return_errors(track: TrackRecord, rows: IntArray) -> FloatArray:
    """The standard error that the estimates leave in the actual return of some periods."""
    weights = np.nan_to_num(track.positions.weights)
    doubtful = (track.history.estimated & (weights != 0)).any(axis=1)
    return np.array([track.history.error_of(row, weights[row]) if doubtful[row] else 0.0 for row in rows])
