"""Who made or lost the money, and where the money and the risk lie, by fund and by strategy."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.performance.trailing import linked
from analytics.portfolio.holdings.track_record import TrackRecord
from analytics.portfolio.model.risk_split import with_total
from analytics.series.horizons import periods_in
from analytics.series.panel import Panel

__all__ = ["ReturnParts", "StrategyRisk"]

OTHER_LINES = "other assets and liabilities"
_HORIZONS = ("1m", "3m", "ytd", "1y", "3y", "all")


@dataclass(frozen=True)
class ReturnParts:
    """What some funds or strategies added to the actual return over the periods of ``record``."""

    names: list[str]
    gains: dict[str, FloatArray]
    """By horizon: each name's gain, then that of cash, then the total. NaN if the record is too short."""
    estimates: IntArray
    """For each name, how many of its latest returns are estimates."""
    record: Panel


@dataclass(frozen=True)
class StrategyRisk:
    """Each array has an entry per strategy held, then that of cash, then the total.

    Any other assets and liabilities stand last among the strategies.
    """

    names: list[str]
    weights: FloatArray
    funds: FloatArray
    volatility_shares: FloatArray
    shortfalls: FloatArray


def return_parts(
    track: TrackRecord, funds: Panel, actual: FloatArray, strategies: Sequence[str] | None
) -> ReturnParts:
    """The parts of the ``actual`` returns: by strategy if they are given, and else by fund."""
    counted = np.flatnonzero(~np.isnan(actual))
    span = slice(counted[0], counted[-1] + 1)
    weights, record = np.nan_to_num(track.positions.weights[span]), funds.take(span)
    parts = np.where(weights == 0, 0, weights * track.history.returns[span])
    if (stated := track.positions.stated) is not None:
        parts = np.where(np.isnan(stated[span]), parts, stated[span])
    interest = np.nan_to_num(track.positions.returns[span] - parts.sum(axis=1))
    names, estimates = list(funds.names), 1 * ((weights[-1] != 0) & track.history.estimated[span][-1])
    if strategies is not None:
        names, members = _members(strategies, parts.any(axis=0) | weights.any(axis=0) | (track.weights != 0))
        parts, estimates = parts @ members.T, members @ estimates
    parts = np.column_stack([parts, np.where(np.abs(interest) < 1e-15, 0, interest)])
    counts = {horizon: periods_in(record, horizon) for horizon in _HORIZONS}
    gains = {h: with_total(linked(parts[-n:]) if n else parts[0] * np.nan) for h, n in counts.items()}
    return ReturnParts(names, gains, estimates, record)


def strategy_risk(
    strategies: Sequence[str],
    weights: FloatArray,
    volatility: FloatArray,
    shortfalls: FloatArray,
    other: float = 0,
) -> StrategyRisk:
    """The funds' weights and their contributions to volatility and expected shortfall, added up."""
    names, members = _members(strategies, weights != 0)

    def totals(figures: FloatArray, cash: float = 0, rest: float = 0) -> FloatArray:
        return with_total(
            np.append(np.where(members, figures, 0).sum(axis=1), [rest, cash] if other else cash)
        )

    money, shares = (
        totals(weights, round(1 - weights.sum() - other, 14), other),
        volatility / (volatility.sum() or np.nan),
    )
    return StrategyRisk(
        [*names, OTHER_LINES] if other else names,
        money,
        totals(np.ones(len(weights))),
        totals(shares),
        totals(shortfalls),
    )


def _members(strategies: Sequence[str], funds: BoolArray) -> tuple[list[str], BoolArray]:
    """The strategies of some funds, and a row for each that marks its members."""
    own = np.array([strategy or "no strategy" for strategy in strategies])
    names = list(dict.fromkeys(own[funds].tolist()))
    return names, np.array([(own == name) & funds for name in names]).reshape(len(names), len(own))
