"""Moves that are extreme for a series and that neither its peers nor the times account for."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.backfill.peers import correlations, strength

LEAST_OBSERVATIONS = 8
# In standard deviations: a move below this is never a spike, and is a fair sample of the series.
_UNUSUAL = 4.0
# Peers vouch for no more than this, so that a whole row in percent points does not pass as a crash.
_WILDEST_CRASH = 12.0
# In a known crash, a loss is measured against at least this many standard deviations.
_CRASH_YARDSTICK = 3.0
_PEERS, _SEVERAL = 6, 4
# Peers are sought among this many of the longest series, which keeps the cost linear in their number.
_PEER_POOL = 500
_RIDGE = 2.0
# The periods on each side that show how turbulent the series was at the time.
_NEIGHBOURS = 5
# The part of the peers' typical move that a series may add of its own, in the same period and, because
# illiquid holdings are marked late, in the next two.
_ECHO = (0.6, 0.4, 0.3)
# However closely a series tracks its peers, it may stray by this many of its own standard deviations.
_LEAST_RESIDUAL = 0.5
# A residual estimated from n periods is widened by this over n.
_SHORT_HISTORY = 6
_BLOCK = 256


@dataclass(frozen=True)
class Outlier:
    """An unusual move. ``size`` is in standard deviations; ``surprise`` is what is left unexplained."""

    row: int
    column: int
    size: float
    surprise: float


def find_outliers(moves: FloatArray, crashes: BoolArray | None = None) -> list[Outlier]:
    """Every unusual move in a table of returns or changes with NaN in its gaps, by series and then by row.

    ``crashes`` marks the rows in which markets are known to have fallen, whatever the table shows.
    """
    columns = np.flatnonzero((~np.isnan(moves)).sum(axis=0) >= LEAST_OBSERVATIONS)
    if not len(columns):
        return []
    centre, scale = _centre_and_scale(moves[:, columns])
    scores = np.clip((moves[:, columns] - centre) / scale, -1e12, 1e12)
    # Peers are found on ordinary moves, or two errors on one date would choose each other.
    ordinary = np.where(np.abs(scores) > _UNUSUAL, np.nan, scores)
    pool = np.argsort(np.isnan(scores).sum(axis=0), kind="stable")[:_PEER_POOL]
    suspects = np.flatnonzero((np.abs(scores) > _UNUSUAL).any(axis=0))
    outliers = []
    for start in range(0, len(suspects), _BLOCK):
        block = suspects[start : start + _BLOCK]
        closeness = strength(*correlations(ordinary[:, block], ordinary[:, pool]))
        for suspect, ranks in zip(block, np.argsort(-closeness, axis=1, kind="stable"), strict=True):
            peers = pool[ranks[: _PEERS + 1]]
            series = scores[:, suspect]
            rows = np.flatnonzero(np.abs(series) > _UNUSUAL)
            surprise = _surprise(series, scores[:, peers[peers != suspect][:_PEERS]], rows)
            if crashes is not None:
                fell = crashes[rows] & (series[rows] < 0)
                surprise[fell] = np.minimum(surprise, np.abs(series[rows]) / _CRASH_YARDSTICK)[fell]
            outliers += [
                Outlier(int(row), int(columns[suspect]), float(series[row]), float(unexplained))
                for row, unexplained in zip(rows, surprise, strict=True)
            ]
    return outliers


def _centre_and_scale(moves: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The median, and the root mean square around it of the moves that are not far beyond the rest."""
    counts = (~np.isnan(moves)).sum(axis=0)
    columns = np.arange(moves.shape[1])
    centre = np.sort(moves, axis=0)[counts // 2, columns]
    distance = np.sort(np.abs(moves - centre), axis=0)
    # The ninth decile holds where a median would not: for a rate that mostly stands still.
    decile = distance[(0.9 * (counts - 1)).astype(int), columns]
    decile = np.where(decile > 1e-9 * np.abs(centre), decile, np.nan)
    relative = distance / decile
    usual = relative < _UNUSUAL
    mean_square = (np.where(usual, relative, 0.0) ** 2).sum(axis=0) / np.maximum(usual.sum(axis=0) - 1, 1)
    return centre, decile * np.sqrt(mean_square)


def _surprise(series: FloatArray, peers: FloatArray, rows: IntArray) -> FloatArray:
    """The part of each move in ``rows`` that the peers do not explain, over what could be expected of it.

    That yardstick is the usual residual, widened when the peers moved much in the same period, when the
    series did in the periods around it, and when its history is short.
    """
    peers = np.nan_to_num(peers).clip(-_WILDEST_CRASH, _WILDEST_CRASH)
    sample = (np.abs(series) <= _UNUSUAL) & (np.abs(peers) <= 2 * _UNUSUAL).all(axis=1)
    design = peers[sample]
    slopes = np.linalg.solve(design.T @ design + _RIDGE * np.eye(peers.shape[1]), design.T @ series[sample])
    residuals = np.abs(series - peers @ slopes)
    freedom = max(sample.sum() - len(slopes), 1)
    usual = np.clip(np.sqrt((residuals[sample] ** 2).sum() / freedom), _LEAST_RESIDUAL, 1.0)
    usual *= 1 + _SHORT_HISTORY / max(int(sample.sum()), 1)
    turbulence = _typical_size(peers)
    market = (turbulence[np.maximum(rows[:, None] - np.arange(len(_ECHO)), 0)] * _ECHO).max(axis=1)
    # Standing still while the peers move is no spike.
    unexplained = np.minimum(residuals, np.abs(series))
    padded = np.pad(np.nan_to_num(unexplained), _NEIGHBOURS)
    offsets = np.delete(np.arange(2 * _NEIGHBOURS + 1), _NEIGHBOURS)
    local = _typical_size(padded[rows[:, None] + offsets])
    yardstick = np.maximum(np.maximum(usual, local), market)
    return np.asarray(unexplained[rows] / yardstick)


def _typical_size(moves: FloatArray) -> FloatArray:
    """Each row's root mean square. Among several moves the largest counts as the next: it may be an error."""
    sizes = np.sort(np.abs(moves), axis=1)
    if sizes.shape[1] >= _SEVERAL:
        sizes[:, -1] = sizes[:, -2]
    return np.asarray(np.sqrt((sizes**2).sum(axis=1) / max(sizes.shape[1], 1)))
