"""Stress tests: dated crises replayed through today's exposures, and shocks to named factors.

Both show what the exposures alone would do. A replay's ``Carry`` adds interest, alpha and specific risk.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.portfolio.model.factor_model import FactorModel

# Missing factors are inferred from the others only if those carry this share of the portfolio's factor risk.
_MIN_COVERED_VARIANCE = 0.9
# Factors that are shocked together count as one where a mix of them has less than this relative variance.
_REPEATED = 1e-6
# The band allows for an alpha known from so many periods, and for exposures that are off by this share.
_BAND, _ALPHA_PERIODS, _EXPOSURE_ERROR = 1.645, 24, 0.3


@dataclass(frozen=True)
class Crisis:
    """A span of days, both included."""

    name: str
    start: date
    end: date


@dataclass(frozen=True)
class Shock:
    """Factors, by name, that move together."""

    name: str
    moves: Mapping[str, float]


CRISES = (
    Crisis("1998 Russia and LTCM", date(1998, 8, 1), date(1998, 9, 30)),
    Crisis("2000-02 dot-com bust", date(2000, 9, 1), date(2002, 9, 30)),
    Crisis("2008 financial crisis", date(2008, 9, 1), date(2008, 11, 30)),
    Crisis("2011 euro crisis", date(2011, 8, 1), date(2011, 9, 30)),
    Crisis("2020 Covid crash", date(2020, 2, 1), date(2020, 3, 31)),
)


@dataclass(frozen=True)
class Replay:
    """Each fund's result, or ``None`` if the data does not cover the crisis; and the factors it lacks."""

    funds: FloatArray | None
    missing: BoolArray
    moves: FloatArray | None = None
    """Of the factors in use, with those inferred."""


@dataclass(frozen=True)
class Carry:
    """A replayed portfolio's return with interest and alpha, and the ends of its 90% band."""

    total: float
    low: float
    high: float


def follow(covariance: FloatArray, moves: FloatArray) -> FloatArray:
    """The moves, with each NaN replaced by its regression on the rest: C[other, given] C[given]^-1."""
    if not np.isnan(moves).any():
        return moves.copy()
    given = ~np.isnan(moves) & (np.diag(covariance) > 0)
    scales = np.sqrt(np.diag(covariance))[given]
    inverse = np.linalg.pinv(covariance[np.ix_(given, given)] / np.outer(scales, scales), _REPEATED, True)
    followers = covariance[:, given] / scales @ inverse @ (moves[given] / scales)
    return np.where(np.isnan(moves), followers, moves)


def replay(model: FactorModel, weights: FloatArray, factors: FloatArray) -> Replay:
    """Compound each fund's betas times the factors' returns over the periods of a crisis."""
    covariance = model.factor_covariance[np.ix_(model.in_use, model.in_use)]
    betas, moves = model.betas[:, model.in_use], factors[:, model.in_use]
    missing = np.isnan(factors).any(axis=0) & model.in_use
    if not len(factors) or np.isnan(factors).all(axis=1).any():
        return Replay(None, missing)
    if missing.any():
        exposures = weights @ betas
        loads = covariance @ exposures
        seen = follow(covariance, np.where(missing[model.in_use], np.nan, loads))
        if exposures @ seen < _MIN_COVERED_VARIANCE * (exposures @ loads) or missing.sum() == len(loads):
            return Replay(None, missing)
        moves = np.array([follow(covariance, row) for row in moves])
    return Replay(np.maximum(1 + moves @ betas.T, 0).prod(axis=0) - 1, missing, moves)


def with_carry(model: FactorModel, weights: FloatArray, moves: FloatArray, carry: FloatArray) -> Carry:
    """``moves`` are a replay's, and ``carry`` is what each fund earns beside them in each period."""
    growth = np.maximum(1 + moves @ model.betas[:, model.in_use].T + carry, 0).prod(axis=0)
    total, periods = float(weights @ (growth - 1)), len(moves)
    scores = moves / np.sqrt(np.diag(model.factor_covariance))[model.in_use]
    storm = np.maximum((scores**2).sum(axis=1) / max(scores.shape[1], 1), 1).sum()
    specific = weights @ model.specific_covariance @ weights * (storm + periods**2 / _ALPHA_PERIODS)
    effect = moves.sum(axis=0) @ (weights @ model.betas)[model.in_use]
    reach = _BAND * float(np.sqrt(max(specific, 0) + (_EXPOSURE_ERROR * effect) ** 2))
    return Carry(total, max(total - reach, -float(np.abs(weights).sum())), total + reach)


def bought_and_held(returns: FloatArray, weights: FloatArray) -> float:
    """What the weights returned over some periods of a completed history; NaN if there are none."""
    return float(weights @ ((1 + returns).prod(axis=0) - 1)) if len(returns) else np.nan


def shock(model: FactorModel, moves: Mapping[int, float], others_follow: bool = True) -> FloatArray:
    """Each fund's result when some factors move. No other factor follows cash, which barely moves."""
    given = np.full(len(model.cash), np.nan if others_follow else 0.0)
    for column, move in moves.items():
        if not model.cash[column]:
            given[column] = move
    results: FloatArray = np.maximum(model.betas @ follow(model.factor_covariance, given), -1)
    return results
