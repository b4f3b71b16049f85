"""Choose a fund's factors (Goodworth and Jones, sections 2.1 and 2.2), with a verdict on each.

Factors are taken one at a time, each being the one that adds most to those before it. Every series may have
gaps: each figure uses the periods that its own series share.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.factors.cash import is_cash
from analytics.factors.partial_correlation import NOTHING, Correlations, correlation_p

MIN_OVERLAP = 6
# With fewer periods for each factor, the betas of a searched set are mostly noise.
PERIODS_PER_FACTOR = 5
# Beyond this correlation two factors get large betas that offset each other.
_NEAR_TWIN = 0.95


class Verdict(Enum):
    """Why a factor is in or out."""

    SELECTED = auto()
    SHORT = auto()
    CASH = auto()
    CONSTANT = auto()
    WEAK = auto()
    CHANCE = auto()
    CORRELATED = auto()
    REDUNDANT = auto()
    NO_ROOM = auto()


@dataclass(frozen=True)
class Criteria:
    """The paper's thresholds, which judge each factor alone against the fund.

    With ``stepwise``, a factor must also add significantly to those before it. One that fails alone is then
    let in if what it adds is significant even after a Bonferroni correction for the number of factors.
    """

    max_factors: int = 8
    max_correlation: float = 0.8
    min_r_squared: float = 0.05
    significance: float = 0.05
    stepwise: bool = False


@dataclass(frozen=True)
class Screen:
    """``chosen`` lists the selected factors in the order taken. The rest have an entry per factor."""

    chosen: tuple[int, ...]
    verdicts: tuple[Verdict, ...]
    correlations: FloatArray
    p: FloatArray
    observations: IntArray
    rivals: IntArray
    """The chosen factor that each is most correlated with, or -1."""
    rival_correlations: FloatArray


def cash_factors(factors: FloatArray) -> BoolArray:
    """Which columns are interest rates. They barely move, so a beta on one is huge and means nothing."""
    known = ~np.isnan(factors)
    if known.all() and len(factors) > 1:
        return is_cash(factors.T)
    series = (column[rows] for column, rows in zip(factors.T, known.T, strict=True))
    return np.array([len(values) > 1 and bool(is_cash(values)) for values in series], dtype=bool)


def screen_factors(
    fund: FloatArray,
    factors: FloatArray,
    criteria: Criteria,
    cash: BoolArray | None = None,
    kept: Sequence[int] = (),
) -> Screen:
    """Screen the factors on the periods in which the fund has a value.

    Those ``kept`` are taken first, but for a near twin of an earlier one. ``cash`` spares the work of
    ``cash_factors`` when many funds meet the same factors.
    """
    cash = cash_factors(factors) if cash is None else cash
    table = Correlations(np.column_stack([factors, fund])[~np.isnan(fund)])
    correlations, counts = (each[:-1] for each in table.partial(-1))
    p = correlation_p(correlations, counts - 2)
    verdicts = np.full(len(cash), Verdict.NO_ROOM.value)
    verdicts[~(p < criteria.significance)] = Verdict.CHANCE.value
    verdicts[~(correlations**2 > criteria.min_r_squared)] = Verdict.WEAK.value
    verdicts[np.isnan(correlations)] = Verdict.CONSTANT.value
    verdicts[cash] = Verdict.CASH.value
    verdicts[counts < MIN_OVERLAP] = Verdict.SHORT.value
    passes = verdicts == Verdict.NO_ROOM.value
    usable = ~cash & ~np.isnan(correlations) & (counts >= MIN_OVERLAP)
    bars = np.where(passes, np.inf, 0.0)
    if criteria.stepwise:
        bars = np.where(passes, 1, usable / max(int(usable.sum()), 1)) * criteria.significance

    chosen: list[int] = []
    likeness = [np.zeros(len(cash))]
    for column in kept:
        if np.abs(likeness)[:, column].max() <= _NEAR_TWIN:
            chosen.append(column)
            likeness.append(table.confident(column)[:-1])
    while len(chosen) < criteria.max_factors:
        added, shared = (
            (each[:-1] for each in table.partial(-1, chosen)) if chosen else (correlations, counts)
        )
        adds = (correlation_p(added, shared - 2 - len(chosen)) if chosen else p) < bars
        verdicts[passes & adds], verdicts[passes & ~adds] = Verdict.NO_ROOM.value, Verdict.REDUNDANT.value
        room = shared >= PERIODS_PER_FACTOR * (len(chosen) + 1)
        eligible = adds & room & (np.abs(likeness).max(axis=0) <= criteria.max_correlation)
        if not eligible.any():
            break
        likelihood_gain = -shared * np.log(np.maximum(1 - added**2, NOTHING))
        chosen.append(int(np.argmax(np.where(eligible, likelihood_gain, -1))))
        likeness.append(table.confident(chosen[-1])[:-1])
    nearest = np.abs(likeness).argmax(axis=0)
    rivals, closest = np.array([-1, *chosen])[nearest], np.array(likeness)[nearest, np.arange(len(cash))]
    verdicts[passes & (np.abs(closest) > criteria.max_correlation)] = Verdict.CORRELATED.value
    verdicts[chosen] = Verdict.SELECTED.value
    return Screen(
        tuple(chosen),
        tuple(map(Verdict, verdicts.tolist())),
        correlations,
        p,
        counts.astype(np.int64),
        rivals,
        closest,
    )
