"""Positions: what was held at the start of each period, and what is held today."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.series.frequency import DateArray

# A fund that is held and lacks at most so many of its latest months is late. After that it has closed.
LATE_PERIODS = 3
# Targets look like statements if, over so many sets, closing drift leaves at most this much of their moves.
_FEWEST_SETS, _PLAINLY = 4, 0.5


@dataclass(frozen=True)
class HoldingSchedule:
    """Sets of holdings, each the whole portfolio, in the order in which they take effect.

    A target is gone back to whenever ``spells`` changes. A statement drifts until the next set.
    """

    weights: FloatArray
    """A row per set. What is in no fund is cash, and may be negative."""
    starts: IntArray
    """The first period that each set earns in."""
    dated_in: IntArray | None
    statements: BoolArray
    totals: FloatArray
    """Each set's money, cash included; NaN where it is not known."""
    spells: IntArray
    """A number per period, and one more for the period after the last."""
    late_periods: int = LATE_PERIODS
    dates: DateArray | None = None
    gains: FloatArray | None = None
    """For a set that opens a statement, each fund's profit and then any other, as shares of its money."""

    @classmethod
    def fixed(cls, weights: FloatArray, periods: int) -> "HoldingSchedule":
        """One target, gone back to in every period."""
        zero = np.zeros(1, dtype=np.int64)
        return cls(weights[None], zero, None, zero > 0, np.full(1, np.nan), np.arange(periods + 1))

    def in_force(self, periods: int) -> IntArray:
        """The set of each period; -1 before the first."""
        return np.searchsorted(self.starts, np.arange(periods), side="right") - 1

    def only(self, sets: BoolArray | IntArray) -> "HoldingSchedule":
        """Some of the sets."""
        return replace(
            self,
            weights=self.weights[sets],
            starts=self.starts[sets],
            dated_in=None if self.dated_in is None else self.dated_in[sets],
            statements=self.statements[sets],
            totals=self.totals[sets],
            dates=None if self.dates is None else self.dates[sets],
            gains=None if self.gains is None else self.gains[sets],
        )

    def between(self, first: int, last: int) -> "HoldingSchedule":
        """Counted from period ``first``. A set dated in the one after ``last`` takes effect then; none
        later."""
        kept = self if self.dated_in is None else self.only(self.dated_in <= last + 1)
        if kept.gains is not None:
            kept = replace(kept, gains=np.where((kept.starts < first)[:, None], np.nan, kept.gains))
        return replace(
            kept,
            starts=np.clip(kept.starts, first, last + 1) - first,
            dated_in=None if kept.dated_in is None else kept.dated_in - first,
            spells=self.spells[first : last + 2],
        )


@dataclass(frozen=True)
class Positions:
    """``weights`` has a row per period, NaN where nothing is known to be held, and ``today`` follows them."""

    weights: FloatArray
    today: FloatArray
    returns: FloatArray
    """Of the positions as held, cash included."""
    value: float
    """Today's money, cash included; NaN if the holdings give none."""
    stated: FloatArray | None = None
    """Each fund's part in the return by the statement, NaN in a period that has none."""


def spread_weights(targets: FloatArray, alive: BoolArray) -> FloatArray:
    """Each period's weights, with a target that cannot be held shared out pro rata. Cash keeps its share.

    A period before the first weights, or in which no fund that is held exists, is a row of NaN.
    """
    present = np.where(alive, targets, 0.0)
    wanted, found = targets.sum(axis=1), present.sum(axis=1)
    scale = np.divide(wanted, found, out=np.where(wanted == found, 1.0, np.nan), where=found > 0)
    weights: FloatArray = present * scale[:, None]
    return weights


def weighted_sum(weights: FloatArray, values: FloatArray) -> FloatArray:
    """Row by row, the sum of weight times value. A missing value counts only where it has a weight."""
    total: FloatArray = np.where(weights == 0, 0.0, weights * values).sum(axis=1)
    return total


def late_periods(periods_per_year: float) -> int:
    """How many periods a fund may be behind and still count as late: three months' worth, and at least 1."""
    return max(round(LATE_PERIODS * periods_per_year / 12), 1)


def reporting(returns: FloatArray, grace: int) -> BoolArray:
    """Which funds have a return in the last period or in the ``grace`` periods before it."""
    return np.asarray(~np.isnan(returns[-grace - 1 :]).all(axis=0))


def hold(schedule: HoldingSchedule, returns: FloatArray, reported: BoolArray, cash: FloatArray) -> Positions:
    """Follow a schedule through returns that have no gaps."""
    sets = schedule.in_force(len(returns) + 1)
    spells = np.where(schedule.statements[sets], 0, schedule.spells)
    resets = np.append(True, (np.diff(sets) != 0) | (np.diff(spells) != 0))
    alive = _holdable(schedule, sets, reported)
    weights = spread_weights(np.where(sets[:, None] >= 0, schedule.weights[sets], np.nan), alive)
    if undated_money := schedule.dated_in is None and not np.isnan(schedule.totals[0]):
        weights[-1], resets[-1] = schedule.weights[0], True
    _drift(weights, resets, alive, returns, cash)
    earned = np.maximum(weighted_sum(weights[:-1], returns) + (1 - weights[:-1].sum(axis=1)) * cash, -1)
    stated = None
    if schedule.gains is not None:
        opens = (sets[:-1] >= 0) & (schedule.starts[sets[:-1]] == np.arange(len(returns)))
        gains = np.where(opens[:, None], schedule.gains[sets[:-1]], np.nan)
        stated, earned = gains[:, :-1], np.where(np.isnan(gains[:, 0]), earned, gains.sum(axis=1))
    value = float(schedule.totals[0]) if undated_money else _value(schedule, earned)
    return Positions(weights[:-1], weights[-1], earned, value, stated)


def _holdable(schedule: HoldingSchedule, sets: IntArray, reported: BoolArray) -> BoolArray:
    """Where a fund can be held: in its life, while it is late, and wherever a statement or a later set has
    it."""
    rows, count = np.arange(len(sets))[:, None], len(reported)
    first = np.where(reported.any(axis=0), reported.argmax(axis=0), count)
    last = count - 1 - reported[::-1].argmax(axis=0)
    open_ = (rows <= last) | (last >= count - 1 - schedule.late_periods)
    return np.asarray(
        ((open_ | (schedule.starts[sets, None] > last)) & (rows >= first)) | schedule.statements[sets, None]
    )


def _drift(
    weights: FloatArray, resets: BoolArray, alive: BoolArray, returns: FloatArray, cash: FloatArray
) -> None:
    """Between resets, put what the returns make of the weights in their place.

    A fund that starts is bought at its target, and one that closes is sold, pro rata against the others.
    """
    starts = np.flatnonzero(resets | np.append(True, (alive[1:] != alive[:-1]).any(axis=1)))
    for start, stop in zip(starts.tolist(), [*starts[1:].tolist(), len(weights)], strict=True):
        if not resets[start]:
            drifted = _grown(weights[start - 1], returns[start - 1 : start], cash[start - 1 : start])[0]
            staying = alive[start - 1] & alive[start]
            if (kept := drifted[staying].sum()) > 0 and weights[start].sum() > 0:
                joining = np.where(staying, 0.0, weights[start]) / weights[start].sum()
                weights[start] = drifted.sum() * (joining + (1 - joining.sum()) * drifted * staying / kept)
        if stop > start + 1:
            grown = _grown(weights[start], returns[start : stop - 1], cash[start : stop - 1])
            weights[start + 1 : stop] = np.where(np.isnan(grown), weights[start + 1 : stop], grown)


def _grown(weights: FloatArray, returns: FloatArray, cash: FloatArray) -> FloatArray:
    """The weights after each period without a trade; NaN once everything is lost."""
    with np.errstate(over="ignore", invalid="ignore"):
        values = weights * np.cumprod(1 + returns, axis=0)
        totals = values.sum(axis=1) + (1 - weights.sum()) * np.cumprod(1 + cash)
        grown: FloatArray = values / np.where(totals > 0, totals, np.nan)[:, None]
    return grown


def _value(schedule: HoldingSchedule, earned: FloatArray) -> float:
    """The last statement's money, grown by what the portfolio has earned since."""
    if not len(statements := np.flatnonzero(schedule.statements)):
        return np.nan
    return float(schedule.totals[statements[-1]] * (1 + earned[schedule.starts[statements[-1]] :]).prod())


def look_like_statements(schedule: HoldingSchedule, returns: FloatArray) -> bool:
    """Whether dated targets move with their own period's returns, as the weights at its close do."""
    usable = ~schedule.statements & (schedule.starts >= 0) & (schedule.starts < len(returns))
    rows, weights = schedule.starts[usable], schedule.weights[usable]
    if len(rows) < _FEWEST_SETS:
        return False
    growth = np.cumsum(np.log1p(np.maximum(np.vstack([0 * returns[:1], returns]), -0.99)), axis=0)
    kept = (weights[1:] > 0) & (weights[:-1] > 0)
    kept &= kept.sum(axis=1, keepdims=True) > 1
    if not kept.any():
        return False
    moves = np.log(np.where(kept, weights[1:], 1) / np.where(kept, weights[:-1], 1))

    def typical(misses: FloatArray) -> float:
        among = np.where(kept, misses, np.nan)[kept.any(axis=1)]
        return float(np.nanmedian(np.abs(among - np.nanmedian(among, axis=1, keepdims=True))))

    closing, opening = (typical(moves - np.diff(growth[rows + shift], axis=0)) for shift in (1, 0))
    return closing < _PLAINLY * min(opening, typical(moves))
