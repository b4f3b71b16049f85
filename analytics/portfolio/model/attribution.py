"""A portfolio's return by source (Goodworth and Jones, eq. 3, 8 and 17).

    return(t) = beta(t - 1) . factors(t) + (beta(t) - beta(t - 1)) . factors(t) + alpha(t) + residual(t)

for each fund, where beta(t) and alpha(t) are fitted on the window that ends at t.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.factors.regression import complete_rows, rolling_betas, with_lags
from analytics.factors.timing import timing_returns
from analytics.portfolio.holdings.positions import weighted_sum
from analytics.portfolio.holdings.track_record import TrackRecord
from analytics.portfolio.model.factor_model import FactorModel, FundFit, Universe, regress
from analytics.portfolio.model.factor_sets import Basis, FundSettings
from analytics.portfolio.model.fitted import FittedModel
from analytics.portfolio.model.shrunk_fit import cost_of, usable
from analytics.remembering import remembered

SOURCES_AFTER_FACTORS = ("timing", "alpha", "residual")
# Shrunk betas are refitted at up to so many dates, fewer in a large model, and held between them.
_MOST_REFITS, _MOST_COST = 360, 20_000


@dataclass(frozen=True)
class Attribution:
    """``parts`` has a row per period and a column per source. A period without a return is NaN."""

    returns: FloatArray
    parts: FloatArray
    uncovered: tuple[int, ...] = ()
    """The periods of an actual return that the factors do not cover."""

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
    for fund in np.flatnonzero(np.nan_to_num(weights).any(axis=0)).tolist():
        parts[:, :-1] += weights[:, [fund]] * _explained(model, fund, universe.only(np.array([fund])), refits)
    parts[:, -1] = returns - parts.sum(axis=1)
    parts[np.isnan(returns)] = np.nan
    return Attribution(returns, parts)


@remembered(200)
def _explained(model: FactorModel, fund: int, alone: Universe, refits: int) -> FloatArray:
    """Per period, one fund's return from each factor, from timing and from alpha. ``alone`` has that fund."""
    if (fit := model.fits[fund]).factors.basis is Basis.SHRUNK:
        return _explained_by_shrunk(alone, fit, refits)
    return _explained_by_rolling(alone.funds[:, 0], alone.factors, fit, alone.settings[0])


def _explained_by_shrunk(universe: Universe, fit: FundFit, refits: int) -> FloatArray:
    """Alpha has the interest that today's betas leave the fund."""
    factors, (rate, financed) = np.nan_to_num(universe.factors), universe.over_cash()
    rows = np.flatnonzero(usable(universe.funds[:, 0], universe.factors[:, fit.factors.columns]))
    first = min(universe.settings[0].window, len(rows)) - 1
    step = len(rows) // refits + 1
    fits = regress(universe, 0, fit.factors, rows[first::step])
    ends = np.maximum(np.arange(-1, len(rows)) - first, 0) // step
    betas, lags = np.array([each.betas for each in fits])[ends], np.array([[f.doubt.lag] for f in fits])[ends]
    alphas = np.array([each.alpha - rate[each.rows[-1]] * (1 - each.betas @ financed) for each in fits])
    moves = (factors[rows] + lags[:-1] * np.pad(factors, ((1, 0), (0, 0)))[rows]) / (1 + lags[:-1])
    parts = np.zeros((len(factors), factors.shape[1] + 2))
    parts[rows, :-2], parts[rows, -2] = betas[:-1] * moves, timing_returns(betas, moves).sum(axis=1)
    parts[rows, -1] = alphas[ends[1:]] + rate[rows] * (1 - fit.betas @ financed)
    return parts


def _explained_by_rolling(
    fund: FloatArray, factors: FloatArray, fit: FundFit, settings: FundSettings
) -> FloatArray:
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


def attribute_actual(
    fitted: FittedModel, track: TrackRecord, actual: FloatArray, used: BoolArray
) -> Attribution:
    """The parts of the actual return, on the model's axis. ``used`` marks the factors of today's funds.

    Interest goes to the cash factor, or to alpha if there is none.
    """
    actual, weights = fitted.on_axis(actual), fitted.on_axis(track.positions.weights)
    # Wherever a fund was held without a return, its best estimate is what the portfolio earned.
    own = np.where(np.nan_to_num(weights) > 0, fitted.on_axis(track.history.returns), fitted.universe.funds)
    split = attribute(replace(fitted.universe, funds=own), fitted.model, weights, actual)
    interest = np.nan_to_num(fitted.on_axis((1 - track.positions.weights.sum(axis=1)) * track.cash))
    split.parts[:, -2:] += np.outer(interest, [1, -1])
    if (cash := fitted.known.are("cash")).any():
        interest = interest + np.nansum(weights * fitted.interest, axis=1)
        split.parts[:, [int(cash.argmax()), -2]] += np.outer(interest, [1, -1])
    missing = np.isnan(fitted.universe.factors)
    uncovered = (missing[:, used].any(axis=1) | missing.all(axis=1)) & ~np.isnan(actual)
    return replace(split, uncovered=tuple(np.flatnonzero(uncovered).tolist()))
