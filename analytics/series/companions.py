"""A benchmark or a risk-free rate laid beside a block of funds, so that each fund keeps its own history."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError
from analytics.series.alignment import align, on_rows_of
from analytics.series.holidays import earned_between
from analytics.series.panel import Panel


@dataclass(frozen=True)
class Companion:
    """One series on the rows of a block of returns, NaN where it has no value."""

    series: Panel
    cure: str = ""
    """What to do, other than extend it, about a period that it lacks."""

    @classmethod
    def beside(cls, returns: Panel, other: Panel) -> "Companion":
        """Matched once with the whole range, so that an undated one follows its rows as they were given."""
        values = on_rows_of(returns, earned_between(returns, other))[:, 0]
        return cls(returns.with_values(values, [other.source.argument]), f"shorten {returns.source.argument}")

    @classmethod
    def risk_free(
        cls, returns: Panel, risk_free: float | Panel, periods_per_year: float | None = None
    ) -> "Companion":
        """The risk-free return of each period, from a range or from one annual rate compounded down."""
        if isinstance(risk_free, Panel):
            return replace(cls.beside(returns, risk_free), cure="give one annual rate")
        rate = (1 + risk_free) ** (1 / (periods_per_year or returns.periods_per_year)) - 1
        return cls(returns.with_values(np.full(len(returns), rate), ["risk_free"]))

    def during(self, funds: Panel) -> FloatArray:
        """The values in the periods of a part of the block."""
        return self.series.vector[np.searchsorted(self.series.periods, funds.periods)]

    def throughout(self, funds: Panel) -> FloatArray:
        """The same, refused unless every period with a return has one."""
        values = self.during(funds)
        if (lacking := np.isnan(values) & ~np.isnan(funds.values).all(axis=1)).any():
            when = funds.when(int(lacking.argmax()))
            raise InputError(f"{self.series.name} has no value for {when}. Extend it, or {self.cure}.")
        return values


def carried_rates(returns: Panel, risk_free: float | Panel) -> FloatArray:
    """The risk-free return of every row. One that a series lacks gets its last earlier value, or its
    first."""
    if not isinstance(risk_free, Panel):
        return Companion.risk_free(returns, risk_free).series.vector
    numbered = returns.with_values(np.arange(len(returns), dtype=np.float64), ["row"])
    own, rates = align(numbered, earned_between(returns, risk_free))
    if not len(known := np.flatnonzero(~np.isnan(rates.vector))):
        raise InputError("risk_free has no values. Give one annual rate, or a range of returns per period.")
    rows, carried = np.flatnonzero(~np.isnan(own.vector)), np.full(len(returns), np.nan)
    latest = known[np.maximum(np.searchsorted(known, rows, "right") - 1, 0)]
    carried[own.vector[rows].astype(np.int64)] = rates.vector[latest]
    return carried
