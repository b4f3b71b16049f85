"""Factors as the models take them, whatever kinds they were given in."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.factors.kinds import GivenKinds, KnownFactors
from analytics.series.panel import Panel
from analytics.style.sharpe import Rules
from udfs.arguments import table
from udfs.cache import shared
from udfs.tables.factor_kinds import read_kinds

_known_factors = shared(KnownFactors.of)

Kinds: TypeAlias = Annotated[
    GivenKinds,
    table(
        read_kinds,
        "Rows of factor and kind: total return, excess return, spread, cash or constant. Left blank: as "
        "FACTOR_KINDS recognises them.",
    ),
]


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
        known = _known_factors(factors, given)
        used = ~known.idle
        lower, upper = (np.broadcast_to(bound, len(used))[used] for bound in (rules.lower, rules.upper))
        panel = known.panel if used.all() else known.panel.select(np.flatnonzero(used).tolist())
        return cls(panel, known.overlays[used], Rules(lower, upper, rules.significance), used)

    def by_factor(self, figures: FloatArray, other: float = 0.0) -> FloatArray:
        """Rows of figures for the factors used, as rows for all those given."""
        whole = np.full((len(figures), len(self.used)), other)
        whole[:, self.used] = figures
        return whole
