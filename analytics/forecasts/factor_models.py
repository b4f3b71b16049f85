"""Forecasts through a fund's style: mean ``w'mu`` and variance ``w'Hw + residual variance``.

``w`` are the window's long-short style weights, pruned at 5%, and H is a forecast of the factors' covariance.
A cash factor is a random walk: its mean is its last value and its shocks are its changes.
"""

import math
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.distributions.normal import Normal
from analytics.factors.cash import is_cash
from analytics.forecasts.forecast import Forecast
from analytics.style.sharpe import Moments, Rules, fit_styles
from analytics.volatility.bekk import MAX_SERIES, MIN_OBSERVATIONS, forecast_bekk_windows
from analytics.volatility.moving_average import DECAY, demeaned, weighted_variance

Covariance: TypeAlias = Literal["ma", "ewma", "bekk"]

_PRUNED = Rules(significance=0.05)
# Numbers in each array of one BEKK batch: about what the processor's cache holds.
_BEKK_BATCH = 150_000


def factor_forecasts(
    covariance: Covariance, funds: FloatArray, factors: FloatArray, names: Sequence[str]
) -> list[Forecast]:
    """A normal forecast for each row of ``funds``; ``factors`` is windows by factors by periods.

    The two end together, and the factors may reach further back: their whole length serves the covariance.
    """
    shared = np.concatenate([factors[:, :, -funds.shape[1] :], funds[:, None]], axis=1)
    style = fit_styles(Moments.of(shared), names, _PRUNED)
    cash = is_cash(factors)
    means = (style.weights * np.where(cash, factors[:, :, -1], factors.mean(axis=2))).sum(axis=1)
    shocks = np.where(cash[:, :, None], np.diff(factors, prepend=factors[:, :, :1]), demeaned(factors))

    systematic = _mix_variance(style.weights, shocks, 1.0 if covariance == "ma" else DECAY)
    failed = np.zeros(len(funds), dtype=bool)
    if covariance == "bekk":
        modelled = _bekk_variance(style.weights, shocks, style.kept & ~cash & shocks.any(axis=2))
        failed = np.isnan(modelled)
        # A cash rate's changes are tiny, rounded and often zero, and would only derail the likelihood.
        systematic = np.where(
            failed, systematic, modelled + _mix_variance(style.weights * cash, shocks, DECAY)
        )
    return [
        Forecast(
            Normal(mean, math.sqrt(variance)), "The BEKK fit failed, so this is EWMA." if fell_back else ""
        )
        for mean, variance, fell_back in zip(
            means.tolist(), systematic + style.residual_variance, failed, strict=True
        )
    ]


def _mix_variance(weights: FloatArray, shocks: FloatArray, decay: float) -> FloatArray:
    """``w'Hw`` for a moving-average H is the moving average of the mix's own squared shocks."""
    return weighted_variance((weights[:, :, None] * shocks).sum(axis=1), decay)


def _bekk_variance(weights: FloatArray, shocks: FloatArray, used: BoolArray) -> FloatArray:
    """``w'Hw`` over the used factors, NaN without a sound fit. Windows with as many share a batch."""
    sizes, periods = used.sum(axis=1), shocks.shape[2]
    variances = np.where(sizes == 0, 0.0, np.nan)
    fittable = (sizes > 0) & (sizes <= MAX_SERIES) & (periods >= MIN_OBSERVATIONS)
    for size in np.unique(sizes[fittable]):
        group = np.flatnonzero(sizes == size)
        for rows in np.array_split(group, min(len(group), 1 + len(group) * periods * size**2 // _BEKK_BATCH)):
            matrices, sound = forecast_bekk_windows(shocks[rows][used[rows]].reshape(-1, size, periods))
            mix = weights[rows][used[rows]].reshape(-1, size)
            variances[rows] = np.where(sound, np.einsum("wi,wij,wj->w", mix, matrices, mix), np.nan)
    return variances
