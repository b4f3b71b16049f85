"""Slips of the keyboard that are no spikes: a run in percent, a shifted row of dates, and a lost minus
sign."""

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.backfill.peers import correlations

_FEWEST = 12
# A run in percent has at least this typical size, as a return and in the series' own spreads.
_LEAST_RUN, _RUN_SPREADS = 0.12, 15
# The log of how much likelier the run must be as percent than as returns.
_RUN_EVIDENCE = 12.0
_PEERS, _PEER_POOL, _BLOCK = 5, 300, 256
# Peers vouch for a series if it follows their common move this closely.
_CLOSE = 0.7
# A shifted stretch must follow the peers' neighbouring period this many standard errors better than their
# own.
_SHIFT_EVIDENCE = 4.5
# A flipped return lies so many usual errors from the expected one, and its opposite this share of that.
_FLIP_ERRORS, _FLIP_LEFT, _FLIP_MOVE = 7.0, 0.25, 1.5


def percent_runs(returns: FloatArray) -> BoolArray:
    """The runs of two or more returns that were typed in percent. Each hides the next from a test for
    spikes."""
    found = np.zeros(returns.shape, dtype=bool)
    large = np.abs(returns) > _LEAST_RUN
    for column in np.flatnonzero((large[1:] & large[:-1]).any(axis=0) | (large[2:] & large[:-2]).any(axis=0)):
        rows = np.flatnonzero(~np.isnan(returns[:, column]))
        if len(rows) >= _FEWEST:
            found[rows, column] = _percent_runs(returns[rows, column])
    return found


def _percent_runs(series: FloatArray) -> BoolArray:
    found, calm = np.zeros(len(series), dtype=bool), series[np.abs(series) < _LEAST_RUN]
    if 2 * len(calm) < len(series):
        return found
    centre = np.median(calm)
    spread = 1.4826 * np.median(np.abs(calm - centre)) or np.inf

    def density(values: FloatArray) -> FloatArray:
        return np.asarray(-2 * np.log1p(((values - centre) / spread) ** 2 / 3))

    evidence = density(series / 100) - np.log(100) - density(series)
    while True:
        totals = np.append(0, evidence.cumsum())
        gains = totals - np.minimum.accumulate(totals)
        if gains[stop := int(gains.argmax())] < _RUN_EVIDENCE:
            return found
        run = slice(int(totals[:stop].argmin()), stop)
        found[run] = stop - run.start > 1 and np.median(np.abs(series[run])) > max(
            _LEAST_RUN, _RUN_SPREADS * spread
        )
        evidence[run] = -_RUN_EVIDENCE * len(series)


def against_peers(returns: FloatArray) -> tuple[IntArray, BoolArray]:
    """For each cell, the periods by which its series is late from there on (or 0), and whether its sign is
    lost."""
    shifts, flips = np.zeros(returns.shape, dtype=np.int64), np.zeros(returns.shape, dtype=bool)
    counts = (~np.isnan(returns)).sum(axis=0)
    columns = np.flatnonzero((counts >= 2 * _FEWEST) & (np.fmax.reduce(returns) > np.fmin.reduce(returns)))
    if len(columns) < 3:
        return shifts, flips
    scores = returns[:, columns] / np.nanstd(returns[:, columns], axis=0)
    pool = np.argsort(-counts[columns], kind="stable")[:_PEER_POOL]
    for start in range(0, len(columns), _BLOCK):
        block = np.arange(start, min(start + _BLOCK, len(columns)))
        peers = _peers(scores, block, pool)
        ordered, known = np.sort(peers, axis=2), (~np.isnan(peers)).sum(axis=2, keepdims=True)
        middles = np.take_along_axis(
            ordered, np.concatenate([np.maximum(known - 1, 0) // 2, known // 2], axis=2), axis=2
        )
        common = np.where(known[:, :, 0] >= 2, middles.mean(axis=2), np.nan)
        shifts[:, columns[block]] = _shifts(scores[:, block], common)
        sound = ~np.logical_or.accumulate(shifts[:, columns[block]] != 0)
        flips[:, columns[block]] = _flips(np.where(sound, scores[:, block], np.nan), common, peers)
    return shifts, flips


def _peers(scores: FloatArray, block: IntArray, pool: IntArray) -> FloatArray:
    """By period and series, the scores of its closest peers, signed to move with it; NaN for too distant a
    one.

    Closeness is judged on each half of the history too, since a shift spoils it on the whole.
    """
    own, others = np.clip(scores[:, block], -3, 3), np.clip(scores[:, pool], -3, 3)
    early = np.cumsum(~np.isnan(own), axis=0) <= np.maximum((~np.isnan(own)).sum(axis=0) / 4, 2 * _FEWEST)
    found = []
    for part in (own, np.where(early, own, np.nan)):
        likeness, shared = correlations(part, others)
        found.append(np.nan_to_num(likeness) * (shared >= _FEWEST) * (block[:, None] != pool))
    likeness = np.where(np.abs(found[0]).max(axis=1, keepdims=True) > _CLOSE, *found)
    closest = np.argsort(-np.abs(likeness), axis=1, kind="stable")[:, :_PEERS]
    chosen = np.take_along_axis(likeness, closest, axis=1)
    return np.asarray(scores[:, pool[closest]] * np.where(np.abs(chosen) > 0.5, np.sign(chosen), np.nan))


def _running(own: FloatArray, other: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The correlation of two tables' columns from the first row to each row, and the periods behind it."""
    both = ~np.isnan(own + other)
    x, y = (np.where(both, np.clip(each, -3, 3), 0.0) for each in (own, other))
    count, sx, sy, xx, yy, xy = (
        np.cumsum(each, axis=0, dtype=np.float64) for each in (both, x, y, x * x, y * y, x * y)
    )
    spreads = np.sqrt(np.maximum((count * xx - sx**2) * (count * yy - sy**2), 1e-12))
    return np.clip((count * xy - sx * sy) / spreads, -0.999, 0.999), count


def _shifts(own: FloatArray, common: FloatArray) -> IntArray:
    before, earlier = (np.roll(each, 1, axis=0) for each in _running(own, common))
    earlier[0] = 0
    same = _running(own[::-1], common[::-1])[0][::-1]
    shifts = np.zeros(own.shape, dtype=np.int64)
    for lag in (1, -1):
        moved = np.roll(common, lag, axis=0)
        moved[0 if lag > 0 else -1] = np.nan
        after, later = (each[::-1] for each in _running(own[::-1], moved[::-1]))
        evidence = (np.arctanh(after) - np.arctanh(np.maximum(same, 0))) * np.sqrt(
            np.maximum(later - 3, 0) / 2
        )
        plain = (evidence > _SHIFT_EVIDENCE) & (after > _CLOSE) & (before > _CLOSE) & (earlier >= _FEWEST)
        for column in np.flatnonzero(plain.any(axis=0)):
            centred = own[:, column] - np.nanmean(own[:, column] - common[:, column])
            gains = np.nan_to_num(np.abs(centred - common[:, column]) - np.abs(centred - moved[:, column]))
            gains = np.where(np.isnan(own[:, column]), -np.inf, gains[::-1].cumsum()[::-1])
            shifts[gains.argmax(), column] = lag
    return shifts


def _flips(own: FloatArray, common: FloatArray, peers: FloatArray) -> BoolArray:
    """The line on the peers is fitted where the two have one sign or are small, so that a flip cannot tilt
    it."""
    usable = ~np.isnan(own + common) & (own * common > -1)
    count = np.maximum(usable.sum(axis=0), 1)
    x, y = (np.where(usable, each, 0.0) for each in (common, own))
    x_mean, y_mean = x.sum(axis=0) / count, y.sum(axis=0) / count
    x, y = usable * (x - x_mean), usable * (y - y_mean)
    slopes = (x * y).sum(axis=0) / np.maximum((x * x).sum(axis=0), 1e-12)
    left = ((y - slopes * x) ** 2).sum(axis=0)
    close = (left < (1 - _CLOSE**2) * (y * y).sum(axis=0)) & (count >= 2 * _FEWEST)
    expected = y_mean + slopes * (common - x_mean)
    agreed = ~(peers * common[:, :, None] < 0).any(axis=2)
    miss = np.abs(own - expected)
    far = (np.abs(common) > _FLIP_MOVE) & (miss > _FLIP_ERRORS * np.sqrt(left / count))
    return np.asarray(close & agreed & far & (np.abs(own + expected) < _FLIP_LEFT * miss))
