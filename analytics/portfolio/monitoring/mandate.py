"""A mandate's limits, and what the name of each one means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from analytics.errors import InputError, NumberError, RiskError
from analytics.series.names import find_name, fold, is_cash

__all__ = ["NamedLimit"]

Subject: TypeAlias = Literal["strategy", "fund", "portfolio", "factor"]

ANY_FUND = ("any fund", "each fund", "every fund", "single fund")
_LOSSES = ("var", "es", "drawdown")
_MEASURES = (*_LOSSES, "volatility", "liquid in 3 months", "cash", *ANY_FUND)
_RISK = re.compile(r"var|es|volatility|drawdown|liquid in (\d+) months?")
_QUALIFIED = re.compile(r"(.+?) ?\((strategy|fund|portfolio|factor)\)")


@dataclass(frozen=True)
class NamedLimit:
    """One row of a table of limits. A side without a limit is infinite."""

    name: str
    lower: float
    upper: float
    where: str = "limits"

    @property
    def is_on_risk(self) -> bool:
        """Whether its name is that of a measure of risk or of liquidity."""
        return bool(_RISK.fullmatch(fold(self.name)))

    @property
    def months(self) -> int | None:
        """The N of liquid in N months."""
        found = _RISK.fullmatch(fold(self.name))
        return int(found[1]) if found and found[1] else None

    def as_shares(self) -> tuple[float, float]:
        """Its sides as shares of the book, from 0 to 1."""
        for side in filter(np.isfinite, (self.lower, self.upper)):
            if not 0 <= side <= 1:
                least = "It cannot be negative" if self.is_on_risk else "A fund cannot be held short"
                cure = f"{least}: give 0 or more." if side < 0 else "Write 25% or 0.25, not 25."
                raise NumberError(f"The limit in {self.where} is {side:.6g}. {cure}")
        return max(self.lower, 0), min(self.upper, 1)

    def read_as(self, subject: Subject, name: str) -> "NamedLimit":
        """The limit on a subject with that folded name, refused if its figures cannot be meant for it."""
        limit = replace(self, name=name)
        sides = [side for side in (self.lower, self.upper) if np.isfinite(side)]
        if subject == "portfolio" and name in _LOSSES and min(sides) < 0 >= max(sides):
            # Typed as a return, on either side: the larger loss is the cap.
            limit = replace(
                limit, lower=-max(sides) if len(sides) > 1 and max(sides) else -np.inf, upper=-min(sides)
            )
        if limit.lower > limit.upper:
            raise InputError(f"The lower limit in {self.where} is above the upper. Swap them.")
        if subject != "factor" and not is_cash(name):
            limit.as_shares()
        return limit


def subjects_of(
    limit: NamedLimit, strategies: Sequence[str], funds: Sequence[str], factors: Sequence[str]
) -> tuple[str, list[Subject]]:
    """A limit's folded name, and each thing that bears it, the likeliest first.

    A word in brackets, as in "Volatility (strategy)", picks one.
    """

    def bearers(name: str) -> list[Subject]:
        cases: dict[Subject, bool] = {
            "strategy": name in map(fold, strategies),
            "fund": name in map(fold, funds),
            "portfolio": bool(_RISK.fullmatch(name)) or name in ANY_FUND or is_cash(name),
            "factor": name in map(fold, factors),
        }
        return [subject for subject, fits in cases.items() if fits][: 1 if is_cash(name) else None]

    name = fold(limit.name)
    if not (found := bearers(name)) and (parts := _QUALIFIED.fullmatch(name)):
        name, found = parts[1], [subject for subject in bearers(parts[1]) if subject == parts[2]]
    if not found:
        known = {fold(each): each for each in (*factors, *funds, *filter(None, strategies), *_MEASURES)}
        where = "the funds, strategies, factors and measures that a limit may name"
        find_name(
            limit.name,
            list(known.values()),
            where + ("" if any(strategies) else " (holdings gives no strategies)"),
        )
    return name, found


def meanings(limit: NamedLimit, name: str, subjects: Sequence[Subject]) -> dict[Subject, NamedLimit]:
    """The limit as it applies to each of its subjects. Figures that suit none of them are refused."""
    readings, refusals = {}, []
    for subject in subjects:
        try:
            readings[subject] = limit.read_as(subject, name)
        except RiskError as error:
            refusals.append(error)
    if not readings:
        raise refusals[0]
    return readings
