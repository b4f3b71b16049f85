"""The factor model as it stood at past dates."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import RiskError
from analytics.portfolio.model.factor_model import FactorModel, FundFit, Universe, assemble_model, regress
from analytics.portfolio.model.factor_sets import Basis, FactorSet
from analytics.portfolio.monte_carlo.simulation import doubts_of


@dataclass(frozen=True)
class PastModel:
    """A model without its funds' fits, which are most of its size, and what a simulation needs of them."""

    model: FactorModel
    doubts: FloatArray
    used: tuple[int, ...]
    """The factors in use."""

    @classmethod
    def of(cls, model: FactorModel) -> "PastModel":
        """From the whole model."""
        return cls(replace(model, fits=()), doubts_of(model), tuple(np.flatnonzero(model.in_use).tolist()))


def past_models(
    universe: Universe, dates: IntArray, held: list[tuple[IntArray, FloatArray | None] | None]
) -> tuple[PastModel | None, ...]:
    """A model per date, where one can be fitted. None depends on the weights.

    ``held`` has the funds of each date, and their returns as then estimated if any were.
    """
    models = _Models(universe, dates)
    found = (each and models.at(step, *each) for step, each in enumerate(held))
    return tuple(PastModel.of(each) if each else None for each in found)


class _Models:
    """A model per date. A fund's factors are chosen at the first date on which it is held and can be
    fitted."""

    def __init__(self, universe: Universe, dates: IntArray) -> None:
        self._universe, self._dates = universe, dates
        self._cash = universe.until(dates[0]).cash_factors()
        self._sets: dict[int, FactorSet] = {}
        self._batches: dict[int, dict[int, FundFit]] = {}

    def at(self, step: int, funds: IntArray, to_fit: FloatArray | None) -> FactorModel | None:
        raw = self._universe.until(self._dates[step]).only(funds)
        returns = raw.funds
        if to_fit is not None:
            returns = np.pad(to_fit, ((len(returns) - len(to_fit), 0), (0, 0)), constant_values=np.nan)
        known = replace(raw, funds=returns, reported=~np.isnan(raw.funds))
        estimated = np.count_nonzero(np.isnan(raw.funds) & ~np.isnan(returns), axis=0)
        sets, fits = [], {}
        try:
            for place, fund in enumerate(funds.tolist()):
                sets.append(self._sets.get(fund) or known.choose_factors(place, self._cash))
                if sets[-1].basis is Basis.PEERS:
                    continue
                self._sets[fund] = sets[-1]
                if estimated[place]:
                    fits[place] = regress(known, place, sets[-1], self._dates[[step]])[0]
                else:
                    fits[place] = self._batch(fund, step)[step]
            return assemble_model(known, fits, sets, self._cash)
        except RiskError:
            return None

    def _batch(self, fund: int, step: int) -> dict[int, FundFit]:
        """Reported returns never change, so one pass fits them for all the dates to come."""
        if fund not in self._batches:
            fits = regress(self._universe, fund, self._sets[fund], self._dates[step:])
            self._batches[fund] = dict(enumerate(fits, step))
        return self._batches[fund]
