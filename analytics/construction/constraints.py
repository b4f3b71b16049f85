"""Limits on fully invested, long-only weights, and which of them conflict when no weights meet them all."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import NumberError

# Limits that miss each other by less than this are met: three caps of 1/3 add up to everything.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Group:
    """The least and the most that some funds may hold together."""

    name: str
    members: BoolArray
    lower: float = 0.0
    upper: float = 1.0


@dataclass(frozen=True)
class Constraints:
    """A floor and a cap per fund, and limits on groups that do not overlap."""

    names: Sequence[str]
    lower: FloatArray
    upper: FloatArray
    groups: Sequence[Group] = ()

    def inequalities(self) -> tuple[FloatArray, FloatArray]:
        """The groups' limits as ``matrix @ weights <= bounds``."""
        members = np.reshape([group.members for group in self.groups], (-1, len(self.lower))).astype(float)
        bounds = [group.upper for group in self.groups] + [-group.lower for group in self.groups]
        return np.vstack([members, -members]), np.array(bounds)

    def allow(self, weights: FloatArray) -> bool:
        """Whether the weights keep every limit."""
        matrix, bounds = self.inequalities()
        excess = np.concatenate([self.lower - weights, weights - self.upper, matrix @ weights - bounds])
        return bool(excess.max() <= TOLERANCE)


def require_feasible(limits: Constraints) -> None:
    """Refuse limits that no weights can meet, naming those that conflict.

    The groups do not overlap, so each can hold any total in a range, and sums of ranges decide the matter.
    """
    for name, low, high in zip(limits.names, limits.lower, limits.upper, strict=True):
        if low > high + TOLERANCE:
            raise NumberError(
                f"The floor of '{name}', {_percent(low)}, is above its cap, {_percent(high)}. Change one."
            )
    least, most = limits.lower.sum(), limits.upper.sum()
    if most < 1 - TOLERANCE:
        raise NumberError(
            f"The caps add up to {_percent(most)}, and the weights must reach 100%. Raise them or add funds."
        )
    if least > 1 + TOLERANCE:
        raise NumberError(f"The floors add up to {_percent(least)}, which is more than 100%. Lower them.")
    floors, caps = [], []
    for group in limits.groups:
        low, high = limits.lower[group.members].sum(), limits.upper[group.members].sum()
        _require_room(group, low, high)
        if group.lower > low:
            least += group.lower - low
            floors.append((group.name, group.lower))
        if group.upper < high:
            most -= high - group.upper
            caps.append((group.name, group.upper))
    if most < 1 - TOLERANCE:
        raise NumberError(
            f"The caps add up to {_percent(most)}: {_parts(caps, most)}. Raise one, to reach 100%."
        )
    if least > 1 + TOLERANCE:
        raise NumberError(
            f"The floors add up to {_percent(least)}: {_parts(floors, least)}. Lower one, to fit in 100%."
        )


def highest_mean(means: FloatArray, limits: Constraints) -> FloatArray:
    """The weights with the highest mean return that feasible limits allow."""
    matrix, bounds = limits.inequalities()
    result = scipy.optimize.linprog(
        -means / (np.abs(means).max() or 1),
        A_ub=matrix,
        b_ub=bounds,
        A_eq=np.ones((1, len(means))),
        b_eq=[1.0],
        bounds=np.column_stack([limits.lower, np.maximum(limits.lower, limits.upper)]),
    )
    if result.x is None:
        raise NumberError("The solver found no weights within these limits. Loosen one a little.")
    return np.asarray(result.x, dtype=np.float64)


def _require_room(group: Group, low: float, high: float) -> None:
    floor, cap = _percent(group.lower), _percent(group.upper)
    if group.lower > group.upper + TOLERANCE:
        raise NumberError(f"The floor of '{group.name}', {floor}, is above its cap, {cap}. Change one.")
    if group.lower > high + TOLERANCE:
        raise NumberError(
            f"'{group.name}' must hold at least {floor}, but the caps of its funds add up to "
            f"{_percent(high)}. Change one."
        )
    if group.upper < low - TOLERANCE:
        raise NumberError(
            f"'{group.name}' may hold at most {cap}, but the floors of its funds add up to "
            f"{_percent(low)}. Change one."
        )


def _parts(named: Sequence[tuple[str, float]], total: float) -> str:
    parts = [f"'{name}' {_percent(limit)}" for name, limit in named[:5]]
    rest = total - sum(limit for _, limit in named[:5])
    return ", ".join(parts) + f" and the other funds {_percent(rest)}" * bool(rest > TOLERANCE)


def _percent(share: float) -> str:
    return f"{100 * share:.6g}%"
