"""The portfolio as it stood at each past date, from nothing later: what a backtest may use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import NumberError
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.positions import HoldingSchedule, spread_weights, weighted_sum
from analytics.portfolio.holdings.track_record import TrackRecord, track_record_until
from analytics.remembering import remembered

# Dates times funds with missing returns. Each is a regression, and beyond this they would take minutes.
MAX_REFITS = 30_000
# A fit on a longer history counts for more.
_USUAL_PERIODS = 500
# A return that is estimated for more of the portfolio than this is no test of a forecast.
MOST_ESTIMATED = 0.05


@dataclass(frozen=True)
class Outlook:
    """At the close of one period: the funds then held, their weights, and their history as then known."""

    row: int
    funds: IntArray
    weights: FloatArray
    rows: IntArray
    """The periods of ``pro_forma``: the latest window of those in which half of that portfolio reported."""
    pro_forma: FloatArray
    to_fit: FloatArray | None
    """Their returns up to the date, as ``TrackRecord.to_fit`` has them; ``None`` if all were reported."""
    next_return: float
    """Of those weights; NaN if too much of it is an estimate."""


def outlooks(track: TrackRecord, rows: IntArray, windows: IntArray) -> Iterator[Outlook | None]:
    """One for each of some periods before the last; ``None`` where nothing was held, or too little reported.

    ``windows`` has the periods that a forecast will look back over, for each fund.
    """
    reported, window = ~track.history.estimated, int(windows.max())
    sets = track.schedule.in_force(len(reported))
    steady = _are_steady(track, sets, rows, window).tolist()
    incomplete = int((~reported[:, track.schedule.weights.any(axis=0)]).any(axis=0).sum())
    length = max(len(reported) / _USUAL_PERIODS, 1) ** 0.5
    if (refits := round((len(rows) - sum(steady)) * incomplete * length)) > MAX_REFITS:
        raise NumberError(
            f"{incomplete:,} funds lack some returns, and estimating them anew at each past date takes "
            f"{refits:,} fits. The limit is {MAX_REFITS:,}. Give fewer funds or a shorter history."
        )
    for row, plain in zip(rows.tolist(), steady, strict=True):
        yield _as_reported(track, row, window) if plain else _as_then_estimated(track, sets, row, windows)


def _are_steady(track: TrackRecord, sets: IntArray, rows: IntArray, window: int) -> BoolArray:
    """The dates on which no estimate, launch or closure bears, so that hindsight changes nothing."""
    schedule, ahead, weights = track.schedule, sets[rows + 1], track.positions.weights[rows + 1]
    statement, spell, start = schedule.statements[ahead], schedule.spells[rows], schedule.starts[ahead]
    drifting = statement | (spell == schedule.spells[rows + 1])
    drift_began = np.maximum(np.where(statement, 0, np.searchsorted(schedule.spells, spell)), start)
    since = np.minimum(rows + 1 - window, rows - schedule.late_periods)
    since = np.maximum(np.where(drifting, np.minimum(since, drift_began), since), 0)
    estimates = np.pad(track.history.estimated, ((1, 0), (0, 0))).cumsum(axis=0)
    named, absent = schedule.weights[ahead] != 0, weights == 0
    # A fund that the holdings name has reported throughout, or has been absent throughout.
    plain = ~named | (estimates[rows + 2] - estimates[since] == absent * (rows + 2 - since)[:, None])
    unlaunched = (named & absent).any(axis=1) & (start > rows)
    counted = track.counted[rows] | (sets[rows] < 0)
    return np.asarray((ahead >= 0) & ~absent.all(axis=1) & ~unlaunched & plain.all(axis=1) & counted)


def _as_reported(track: TrackRecord, row: int, window: int) -> Outlook:
    [funds], first = track.positions.weights[row + 1].nonzero(), max(row + 1 - window, 0)
    weights, span = track.positions.weights[row + 1].take(funds), slice(first, row + 1)
    earned = (
        track.records.returns[span].take(funds, axis=1) @ weights + (1 - weights.sum()) * track.cash[span]
    )
    following = float(track.positions.returns[row + 1])
    return Outlook(row, funds, weights, np.arange(first, row + 1), np.maximum(earned, -1), None, following)


def _as_then_estimated(track: TrackRecord, sets: IntArray, row: int, windows: IntArray) -> Outlook | None:
    if sets[row + 1] < 0:
        return None
    schedule = track.schedule.only(np.isin(np.arange(len(track.schedule.starts)), sets[row : row + 2]))
    # A standing target in a fund that was yet to start was shared out, and today's money says nothing of
    # then.
    standing = ~schedule.statements & (schedule.starts <= row)
    launched = ~track.history.estimated[: row + 1].all(axis=0)
    weights = spread_weights(schedule.weights, launched | ~standing[:, None])
    if np.isnan(weights[-1]).any():
        return None
    schedule = replace(schedule, weights=np.nan_to_num(weights), totals=schedule.totals * np.nan, gains=None)
    columns = np.flatnonzero(schedule.weights.any(axis=0))
    if track.history.estimated[row, columns].all():
        return None
    schedule = replace(schedule, weights=schedule.weights[:, columns])
    records = track.records
    then = records.span(0, row, columns) if records.is_small else records.part(slice(row + 1), columns)
    view = _outlook(then, schedule, columns, track.cash[: row + 1], windows)
    return view and replace(view, next_return=_next_return(track, row, view.funds, view.weights))


@remembered(4)
def _outlook(
    records: Records, schedule: HoldingSchedule, columns: IntArray, cash: FloatArray, windows: IntArray
) -> Outlook | None:
    """At the last period of ``records``, which has the funds ``columns``. No later holdings enter it."""
    row = len(cash) - 1
    then = track_record_until(records, schedule, cash, row)
    if not then.weights.any() or np.isnan(then.weights).any() or not then.supported[-1]:
        return None
    held, rows = then.weights != 0, np.flatnonzero(then.supported)[-int(windows.max()) :]
    to_fit = np.pad(then.to_fit(windows[columns])[:, held], ((then.first, 0), (0, 0)), constant_values=np.nan)
    weights = then.weights[held]
    return Outlook(row, columns[held], weights, rows + then.first, then.pro_forma()[rows], to_fit, np.nan)


def _next_return(track: TrackRecord, row: int, funds: IntArray, weights: FloatArray) -> float:
    if np.abs(weights) @ track.history.estimated[row + 1, funds] > MOST_ESTIMATED:
        return np.nan
    if track.positions.stated is not None and not np.isnan(track.positions.stated[row + 1, 0]):
        return float(track.positions.returns[row + 1])
    [earned] = weighted_sum(weights[None], track.history.returns[None, row + 1, funds])
    return max(float(earned + (1 - weights.sum()) * track.cash[row + 1]), -1.0)
