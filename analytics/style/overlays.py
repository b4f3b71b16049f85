"""Style analysis in which some factors cost nothing to hold, as long-short spreads do.

Such *overlays* stand outside the sum of one, and have neither bounds nor pruning. They are regressed out of
the fund and the assets, the assets are fitted on what is left, and the overlays then on what that fit leaves.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import NumberError, listed
from analytics.style.sharpe import (
    Moments,
    Rules,
    Significance,
    StyleFits,
    describe_fits,
    fit_styles,
    require_room,
)
from analytics.style.sharpe import significance_of as _significance_of


def fit_with_overlays(moments: Moments, names: Sequence[str], rules: Rules, overlays: BoolArray) -> StyleFits:
    """As ``fit_styles``, which it is where there is no overlay."""
    if not overlays.any():
        return fit_styles(moments, names, rules)
    require_room(moments.observations, names)
    free, rest = np.flatnonzero(overlays), np.append(np.flatnonzero(~overlays), len(names))
    among, across = moments.covariance[:, free][:, :, free], moments.covariance[:, free][:, :, rest]
    if (np.linalg.matrix_rank(among, hermitian=True) < len(free)).any():
        raise NumberError(
            f"The spreads {listed(np.array(names)[free].tolist(), 6)} are collinear. Drop one of them."
        )
    slopes = np.linalg.solve(among, across)
    weights, kept = np.zeros((len(among), len(names))), np.ones((len(among), len(names)), dtype=bool)
    if len(assets := rest[:-1]):
        left = moments.covariance[:, rest][:, :, rest] - across.mT @ slopes
        lower, upper = (np.broadcast_to(bound, len(names))[assets] for bound in (rules.lower, rules.upper))
        part = Moments(moments.means[:, rest], left, moments.observations - len(free))
        fit = fit_styles(part, [names[asset] for asset in assets], Rules(lower, upper, rules.significance))
        weights[:, assets], kept[:, assets] = fit.weights, fit.kept
    weights[:, free] = slopes[:, :, -1] - (slopes[:, :, :-1] @ weights[:, assets, None])[:, :, 0]
    return describe_fits(moments, weights, kept)


def significance_with_overlays(moments: Moments, fit: StyleFits, overlays: BoolArray) -> Significance:
    """The standard errors of one sample's fit."""
    if not overlays.any():
        return _significance_of(moments, fit.weights, fit.kept)
    kept = np.flatnonzero(fit.kept[0])
    covariance, summed = moments.covariance[0][np.ix_(kept, kept)], ~overlays[kept]
    unit = np.trace(covariance)
    system = np.block([[covariance / unit, summed[:, None]], [summed, np.array([float(not summed.any())])]])
    freedom = moments.observations - len(kept) - 1
    error: FloatArray = np.full(fit.weights.shape, np.nan)
    error[0, kept] = np.sqrt(
        fit.residual_variance[0] * np.abs(np.diag(np.linalg.inv(system))[:-1]) / unit / freedom
    )
    error[0, kept[summed & (summed.sum() == 1)]] = np.nan
    t = np.divide(fit.weights, error, out=np.full_like(error, np.nan), where=error > 0)
    return Significance(error, t, 2 * scipy.special.stdtr(freedom, -np.abs(t)))
