"""The track record: the positions and the completed history, and the two return series that follow from them.

The *actual* return is that of the positions as held. The *pro forma* return is that of today's weights, in
every period, over the completed history.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, mean_and_spread
from analytics.errors import TooLittleData
from analytics.portfolio.history.records import History, Origin, Records
from analytics.portfolio.holdings.positions import HoldingSchedule, Positions, hold, reporting

# A period counts if this share of the portfolio has reported. The tolerance is for weights such as 0.1 + 0.4.
_HALF = 0.5 - 1e-9
# A portfolio of young funds still gets a pro forma history this long, mostly estimated as it then is.
FEWEST_PRO_FORMA = 24


@dataclass(frozen=True)
class TrackRecord:
    """All on the periods from ``first``, the first return of any fund ever held, to the as-of period."""

    first: int
    records: Records
    schedule: HoldingSchedule
    cash: FloatArray
    positions: Positions
    history: History
    unfinished: IntArray
    """The periods after the as-of one, counted on from it, for which too few funds have reported yet."""

    @property
    def last(self) -> int:
        """The as-of period, among those that the portfolio was opened on."""
        return self.first + len(self.cash) - 1

    @property
    def weights(self) -> FloatArray:
        """Today's."""
        return self.positions.today

    @cached_property
    def counted(self) -> BoolArray:
        """The periods that have an actual return."""
        return np.asarray(share_of(self.positions.weights, self.history.covered) >= _HALF)

    @property
    def actual(self) -> FloatArray:
        """NaN before the holdings start, and in a period that is left out."""
        return np.where(self.counted, self.positions.returns, np.nan)

    @property
    def estimated_share(self) -> FloatArray:
        """In each period, the weight then held in funds that did not report."""
        shares: FloatArray = (np.abs(self.positions.weights) * self.history.estimated).sum(axis=1)
        return shares

    @cached_property
    def supported(self) -> BoolArray:
        """The periods in which half of today's portfolio reported."""
        return np.asarray(share_of(self.weights, self.history.covered) >= _HALF)

    @cached_property
    def pro_forma_rows(self) -> IntArray:
        """Those periods, after as many earlier ones as a portfolio of young funds needs."""
        rows = np.flatnonzero(self.supported)
        any_fund = np.asarray(self.history.covered[:, self.weights != 0].any(axis=1))
        earlier = np.flatnonzero(any_fund[: rows[0] if len(rows) else None])
        return np.append(earlier[max(len(earlier) + len(rows) - FEWEST_PRO_FORMA, 0) :], rows)

    @property
    def statuses(self) -> list[str]:
        """A word for each fund, as FOF_WEIGHTS explains them."""
        origin, held = self.history.sources[-1], self.weights != 0
        cases = {
            "late": held & (origin == Origin.LATE),
            "stopped": held & (origin == Origin.AFTER_CLOSE),
            "held": held,
            "closed": self.schedule.weights[-1] != 0,
            "redeemed": self.schedule.weights.any(axis=0),
        }
        return list(np.select(list(cases.values()), list(cases), "candidate").tolist())

    def pro_forma(self, weights: FloatArray | None = None) -> FloatArray:
        """The return of today's weights, or of others on the same periods; NaN in one that is left out."""
        returns, rows = np.full(len(self.cash), np.nan), self.pro_forma_rows
        returns[rows] = self.earned_by(self.weights if weights is None else weights)[rows]
        return returns

    def earned_by(self, weights: FloatArray) -> FloatArray:
        """The same in every period, however little of it was reported."""
        earned: FloatArray = np.maximum(self.history.for_risk @ weights + (1 - weights.sum()) * self.cash, -1)
        return earned

    def to_fit(self, window: IntArray) -> FloatArray:
        """The returns for a model of each fund: its record, completed over its latest ``window`` periods."""
        history, rows = self.history, np.arange(len(self.cash))[:, None]
        current = (self.weights != 0) | reporting(self.records.returns, self.schedule.late_periods)
        recent = (rows >= len(rows) - window) & history.covered[:, self.weights != 0].any(
            axis=1, keepdims=True
        )
        return np.where(history.covered | (recent & current), history.for_risk, np.nan)


def share_of(weights: FloatArray, cells: BoolArray) -> FloatArray:
    """Per period, the share of the money in funds that is in the marked cells; 1 if there is none."""
    sizes = np.abs(np.broadcast_to(weights, cells.shape))
    whole = sizes.sum(axis=1)
    shares: FloatArray = np.divide(
        (sizes * cells).sum(axis=1), whole, out=np.ones(len(whole)), where=whole != 0
    )
    return shares


def track_record(records: Records, schedule: HoldingSchedule, cash: FloatArray | None = None) -> TrackRecord:
    """The portfolio as of the last period for which half of it has reported. ``cash`` is what cash earns."""
    cash = np.zeros(len(records.returns)) if cash is None else cash
    reported = ~np.isnan(records.returns)
    stated = schedule.weights[np.maximum(schedule.in_force(len(reported)), 0)]
    ever = schedule.weights.any(axis=0) if schedule.weights.any() else np.ones(reported.shape[1], dtype=bool)
    begun = np.flatnonzero(
        (reported & np.where(stated.any(axis=1, keepdims=True), stated != 0, ever)).any(axis=1)
    )
    if not len(begun):
        raise TooLittleData("No fund that has a weight in holdings has any returns. Fill them in.")
    last = int(begun[-1])
    # One fund that reports far ahead of the rest does not mean that they have closed.
    half = np.intersect1d(
        begun, np.flatnonzero(share_of(stated * np.logical_or.accumulate(reported), reported) >= _HALF)
    )
    if len(half) and schedule.late_periods < last - half[-1] <= records.periods_per_year:
        last = int(half[-1])
    while True:
        track = track_record_until(records, schedule, cash, last)
        whole = (
            np.flatnonzero(track.counted | (np.isnan(track.positions.returns) & track.supported))
            + track.first
        )
        whole = np.intersect1d(whole, begun)
        if not len(whole) or whole[-1] == last:
            return replace(track, unfinished=begun[begun > last] - track.first)
        last = int(whole[-1])


def track_record_until(
    records: Records, schedule: HoldingSchedule, cash: FloatArray, last: int
) -> TrackRecord:
    """The portfolio on the periods up to ``last``, whatever share of it has reported by then."""
    weights = schedule.between(0, last).weights
    if not len(weights):
        raise TooLittleData(
            "Every set of holdings is dated more than a period after the last return. Correct the dates of "
            "holdings, or add the later returns."
        )
    ranks = np.where(weights[-1] != 0, 0, np.where(weights.any(axis=0), 1, 2))
    ranks -= ranks.min()
    first = int((~np.isnan(records.returns[: last + 1, ranks < 2])).any(axis=1).argmax())
    records, schedule = records.span(first, last), schedule.between(first, last)
    held = schedule.weights[np.maximum(schedule.in_force(last - first + 2)[-2:], 0)].any(axis=0)
    history = records.completed(ranks, held & reporting(records.returns, schedule.late_periods))
    cash = cash[first : last + 1]
    positions = hold(schedule, history.returns, ~history.estimated, cash)
    return TrackRecord(first, records, schedule, cash, positions, history, np.zeros(0, dtype=np.int64))


def realised_volatility(returns: FloatArray) -> float:
    """The standard deviation of the periods that have a return; NaN for fewer than two."""
    known = returns[~np.isnan(returns)]
    return float(mean_and_spread(known, ddof=1)[1]) if len(known) > 1 else np.nan
