"""A portfolio's return by source (Goodworth and Jones, eq. 3, 8 and 17).

    return(t) = beta(t - 1) . factors(t) + (beta(t) - beta(t - 1)) . factors(t) + alpha(t) + residual(t)

for each fund, where beta(t) and alpha(t) are fitted on the window that ends at t.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.factors.regression import complete_rows, rolling_betas, with_lags
from analytics.factors.timing import timing_returns
from analytics.memory import shared
from analytics.portfolio.holdings.positions import weighted_sum
from analytics.portfolio.model.factor_model import FactorModel, FundFit, Universe, regress
from analytics.portfolio.model.factor_sets import Basis, FundSettings
from analytics.portfolio.model.shrunk_fit import cost_of, usable

SOURCES_AFTER_FACTORS = ("timing", "alpha", "residual")
# Shrunk betas are refitted at up to so many dates, fewer in a large model, and held between them.
_MOST_REFITS, _MOST_COST = 360, 20_000


@dataclass(frozen=True)
class Attribution:
    """``parts`` has a row per period and a column per source. A period without a return is NaN."""

    returns: FloatArray
    parts: FloatArray

    def mean(self, last: int | None = None) -> FloatArray:
        """Each source's mean per period, over all periods or over the last ones."""
        means: FloatArray = self.parts[~np.isnan(self.returns)][-(last or len(self.parts)) :].mean(axis=0)
        return means

    def compounded(self) -> FloatArray:
        """Each source's gain on a starting value of 1. They add up to the compounded return."""
        known = ~np.isnan(self.returns)
        gains: FloatArray = np.cumprod(np.append(1, 1 + self.returns[known][:-1])) @ self.parts[known]
        return gains


def attribute(
    universe: Universe, model: FactorModel, weights: FloatArray, returns: FloatArray | None = None
) -> Attribution:
    """The parts of each period's return under that period's ``weights``, on the model's factor sets.

    A fund's first window takes the betas at its end. ``returns`` is the portfolio's, if some of it is
    estimated or earned on cash. What the factors do not cover is residual.
    """
    returns = weighted_sum(weights, universe.funds) if returns is None else returns
    parts = np.zeros((len(returns), universe.factors.shape[1] + len(SOURCES_AFTER_FACTORS)))
    cost = np.nan_to_num(weights).any(axis=0).sum() * cost_of(universe.factors.shape[1])
    refits = int(np.clip(_MOST_COST / max(cost, 1), 1, _MOST_REFITS))
    for i, (fit, settings) in enumerate(zip(model.fits, universe.settings, strict=True)):
        if np.nan_to_num(weights[:, i]).any():
            if fit.factors.basis is Basis.SHRUNK:
                explained = _explained_by_shrunk(universe.only(np.array([i])), 0, fit, refits)
            else:
                explained = _explained(universe.funds[:, i], universe.factors, fit, settings)
            parts[:, :-1] += weights[:, [i]] * explained
    parts[:, -1] = returns - parts.sum(axis=1)
    parts[np.isnan(returns)] = np.nan
    return Attribution(returns, parts)


@shared
def _explained_by_shrunk(universe: Universe, fund: int, fit: FundFit, refits: int) -> FloatArray:
    """The same from shrunk fits. Alpha has the interest that today's betas leave the fund."""
    factors, (rate, financed) = np.nan_to_num(universe.factors), universe.over_cash()
    rows = np.flatnonzero(usable(universe.funds[:, fund], universe.factors[:, fit.factors.columns]))
    first = min(universe.settings[fund].window, len(rows)) - 1
    step = len(rows) // refits + 1
    fits = regress(universe, fund, fit.factors, rows[first::step])
    ends = np.maximum(np.arange(-1, len(rows)) - first, 0) // step
    betas, lags = np.array([each.betas for each in fits])[ends], np.array([[f.doubt.lag] for f in fits])[ends]
    alphas = np.array([each.alpha - rate[each.rows[-1]] * (1 - each.betas @ financed) for each in fits])
    moves = (factors[rows] + lags[:-1] * np.pad(factors, ((1, 0), (0, 0)))[rows]) / (1 + lags[:-1])
    parts = np.zeros((len(factors), factors.shape[1] + 2))
    parts[rows, :-2], parts[rows, -2] = betas[:-1] * moves, timing_returns(betas, moves).sum(axis=1)
    parts[rows, -1] = alphas[ends[1:]] + rate[rows] * (1 - fit.betas @ financed)
    return parts


@shared
def _explained(fund: FloatArray, factors: FloatArray, fit: FundFit, settings: FundSettings) -> FloatArray:
    """Per period, one fund's return from each factor, from timing and from alpha."""
    parts = np.zeros((len(fund), factors.shape[1] + 2))
    if fit.factors.basis is Basis.PEERS:
        parts[:, :-2] = np.nan_to_num(factors) * fit.betas
        return parts
    columns = list(fit.factors.columns)
    design = with_lags(factors[:, columns], settings.lags)
    rows = complete_rows(fund, design)
    window = min(settings.window, len(rows))
    fits = rolling_betas(fund[rows], design[rows], window, settings.decay)
    ends = np.maximum(np.arange(-1, len(rows)) - window + 1, 0)
    betas = np.nan_to_num(fits.coefficients[ends])
    held = (betas[:-1] * design[rows]).reshape(len(rows), settings.lags + 1, len(columns))
    parts[rows[:, None], columns] = held.sum(axis=1)
    parts[rows, -2] = timing_returns(betas, design[rows]).sum(axis=1)
    parts[rows, -1] = np.nan_to_num(fits.alphas[ends[1:]])
    return parts
