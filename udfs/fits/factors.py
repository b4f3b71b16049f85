"""Factors as the models take them, whatever kinds they were given in."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.factors.cash import FactorKind
from analytics.series.panel import Panel
from analytics.style.sharpe import Rules
from udfs.arguments import table
from udfs.cache import shared
from udfs.tables.factor_kinds import GivenKinds, cash_of, kinds_of, read_kinds

_kinds_of = shared(kinds_of)

Kinds: TypeAlias = Annotated[
    GivenKinds,
    table(
        read_kinds,
        "Rows of factor and kind: total return, excess return, spread, cash or constant. Left blank: as "
        "FACTOR_KINDS recognises them.",
    ),
]


@dataclass(frozen=True)
class KnownFactors:
    """``panel`` has each excess return as a total one, if there is cash to add; ``kinds`` says what is there
    now."""

    panel: Panel
    kinds: tuple[FactorKind, ...]
    cash: FloatArray | None
    given: GivenKinds
    """The kinds that they came in, to treat other periods of them alike."""

    @classmethod
    def of(cls, factors: Panel, given: GivenKinds | None = None) -> "KnownFactors":
        """From a range and the user's corrections."""
        kinds = [kind for kind, _ in _kinds_of(factors, given)]
        cash, excess = cash_of(factors, kinds), np.array(kinds) == "excess return"
        given = GivenKinds(
            dict(zip(factors.names, kinds, strict=True)) if len(set(factors.names)) == len(kinds) else {},
            True,
        )
        if cash is None or not excess.any():
            return cls(factors, tuple(kinds), cash, given)
        totals = factors.with_values(np.where(excess, factors.values + cash[:, None], factors.values))
        return cls(
            totals, tuple("total return" if kind == "excess return" else kind for kind in kinds), cash, given
        )

    def are(self, *kinds: FactorKind) -> BoolArray:
        """Which factors are of some kinds."""
        return np.isin(self.kinds, kinds)

    @property
    def rate(self) -> FloatArray:
        """What cash earned in each period: its latest value, and 0 before it has one."""
        cash = np.zeros(len(self.panel)) if self.cash is None else self.cash
        return np.nan_to_num(cash[np.maximum.accumulate(np.arange(len(cash)) * ~np.isnan(cash))])

    @property
    def overlays(self) -> BoolArray:
        """The factors that cost nothing to hold."""
        return self.are("spread", "excess return")

    @property
    def idle(self) -> BoolArray:
        """The constants. Where there is no cash, the first stands in for it and is not among them."""
        constant = self.are("constant")
        if self.cash is None and constant.any():
            constant[constant.argmax()] = False
        return constant


@dataclass(frozen=True)
class StyleFactors:
    """The factors that take part in a style analysis, with their bounds. ``used`` marks them among those
    given."""

    panel: Panel
    overlays: BoolArray
    rules: Rules
    used: BoolArray

    @classmethod
    def of(cls, factors: Panel, given: GivenKinds | None, rules: Rules) -> "StyleFactors":
        """From a range, the user's corrections and the bounds on all its factors."""
        known = KnownFactors.of(factors, given)
        used = ~known.idle
        lower, upper = (np.broadcast_to(bound, len(used))[used] for bound in (rules.lower, rules.upper))
        panel = known.panel if used.all() else known.panel.select(np.flatnonzero(used).tolist())
        return cls(panel, known.overlays[used], Rules(lower, upper, rules.significance), used)

    def by_factor(self, figures: FloatArray, other: float = 0.0) -> FloatArray:
        """Rows of figures for the factors used, as rows for all those given."""
        whole = np.full((len(figures), len(self.used)), other)
        whole[:, self.used] = figures
        return whole
