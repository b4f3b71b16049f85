"""The two kinds of evidence in a backtest: exceptions, and probability integral transforms."""

import numpy as np

from analytics.arrays import FloatArray, require_observations
from analytics.errors import InputError, NumberError

# A VaR of this many times the largest gain or loss ever seen is in other units.
_FAR_BEYOND = 10
# A true VaR is a few times the root mean square of the returns, and one in percent points over 100 times.
_MOST_SPREADS, _FEWEST_FOR_A_SPREAD = 40, 12


def exceptions_of(returns: FloatArray, var: FloatArray) -> FloatArray:
    """1 where the loss is beyond the VaR, 0 where it is not, NaN where either is missing."""
    hits = np.where(np.isnan(returns + var), np.nan, returns < -var)
    require_observations(len(counted(hits)), 1, "a backtest, on periods with both a return and a VaR,")
    return hits


def require_loss_convention(returns: FloatArray, var: FloatArray) -> None:
    """Refuse a VaR given as a negative return: negative throughout, or mostly so and mostly exceeded."""
    known = counted(var)
    mostly_wrong = np.mean(known < 0) > 0.5 and counted(exceptions_of(returns, var)).mean() > 0.5
    if known.max() < 0 or mostly_wrong:
        extent = "throughout" if known.max() < 0 else "in most periods"
        raise InputError(
            f"var is negative {extent} (median {np.median(known):.4g}), which is the opposite sign "
            "convention. Give VaR as a positive loss: multiply it by -1."
        )


def require_same_units(returns: FloatArray, var: FloatArray) -> None:
    """Refuse a VaR that cannot be in the returns' units: far above 100% and every return, or their spread."""
    moves, limits = np.abs(counted(returns)), counted(var)
    spread = np.sqrt(np.mean(moves**2)) * (len(moves) >= _FEWEST_FOR_A_SPREAD)
    if limits.max() > max(1, 3 * moves.max()) or 0 < _MOST_SPREADS * spread < np.median(limits):
        raise InputError(
            f"var reaches {limits.max():,.6g} and no return is beyond {moves.max():.4g}, so var looks like "
            "percent points or money. Give a decimal, 0.025 for 2.5%: divide it by 100, or by the value held."
        )


def dwarfs_returns(returns: FloatArray, var: FloatArray) -> bool:
    """Whether the VaR looks like percent points or money: above 100%, or far beyond every return."""
    typical, largest = np.median(counted(var)), np.abs(counted(returns)).max()
    return bool(typical > 1 or 0 < _FAR_BEYOND * largest < typical)


def belongs_to_level(returns: FloatArray, var: FloatArray, pit: FloatArray, level: float) -> bool:
    """Whether the exceptions are the periods with a pit below ``1 - level``, as for a VaR at that level.

    A historical pit is a rank, and may be off by one and a half. A VaR capped at 100% says nothing.
    """
    steps = np.diff(np.unique(counted(pit)))
    slack = 3 * steps.min() if len(steps) else 1.0
    too_many = (returns < -var) & (pit > 1 - level + slack)
    too_few = (returns > -var) & (pit < 1 - level - slack) & (var < 1)
    return not (too_many | too_few).any()


def counted(values: FloatArray) -> FloatArray:
    """The periods that count."""
    return values[~np.isnan(values)]


def as_probabilities(pit: FloatArray, minimum: int, purpose: str) -> FloatArray:
    """The transforms that count, which must be probabilities."""
    known = counted(pit)
    require_observations(len(known), minimum, purpose)
    if len(outside := known[(known < 0) | (known > 1)]):
        raise NumberError(
            f"pit holds {outside[0]:.6g}, and must hold probabilities from 0 to 1. "
            "Give the pit column of VAR_ROLLING, not returns or z scores."
        )
    return known
