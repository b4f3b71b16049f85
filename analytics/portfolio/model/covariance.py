"""Correlations of series that differ in age, and their repair and shrinkage."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray

# The least eigenvalue of a repaired matrix: enough for a Cholesky factor, too little to show in a result.
_LEAST_EIGENVALUE = 1e-10
# Two series that share fewer periods than this tell nothing of their correlation.
_MIN_PAIRS = 3
# Two series that are this alike, over so many periods, are share classes of one fund.
_TWIN, _TWIN_PAIRS = 0.97, 10


@dataclass(frozen=True)
class DecayedMoments:
    """Weighted volatilities and correlations. ``pairs`` is the effective sample size behind each entry."""

    volatilities: FloatArray
    correlations: FloatArray
    pairs: FloatArray


def decayed_moments(values: FloatArray, decay: float) -> DecayedMoments:
    """Moments with weights decay ** age, each correlation on the periods that its two series share.

    With a decay of 1 and no gaps they are the sample's. A series of fewer than two values has volatility 0.
    """
    known = ~np.isnan(values)
    ages = known[::-1].argmax(axis=0)
    ages = np.maximum(np.arange(len(values))[::-1, None] - ages, 0)
    roots = known * (np.sqrt(decay) ** np.arange(len(values)))[ages]
    weights = roots**2
    filled = np.where(known, values, 0.0)
    totals, overlaps = weights.sum(axis=0), roots.T @ roots
    means = _ratio((weights * filled).sum(axis=0), totals)
    deviations = roots * (filled - means)
    products = deviations.T @ deviations
    own_squares = (deviations * (filled - means)).T @ roots
    pairs = _ratio(overlaps**2, weights.T @ weights)
    variances = _ratio(np.diag(products), totals - _ratio((weights**2).sum(axis=0), totals))
    correlations = np.clip(_ratio(products, np.sqrt(own_squares) * np.sqrt(own_squares.T)), -1, 1)
    informed = known.T.astype(np.float64) @ known >= _MIN_PAIRS
    correlations, pairs = correlations * informed, pairs * informed
    np.fill_diagonal(correlations, 1.0)
    return DecayedMoments(np.sqrt(variances), correlations, pairs)


def repair(correlations: FloatArray) -> FloatArray:
    """A positive definite correlation matrix: eigenvalues are floored and the diagonal is restored."""
    values, vectors = np.linalg.eigh(correlations)
    if not len(values) or values[0] >= _LEAST_EIGENVALUE:
        return correlations
    floored = (vectors * np.maximum(values, _LEAST_EIGENVALUE)) @ vectors.T
    scales = np.sqrt(np.diag(floored))
    repaired: FloatArray = floored / np.outer(scales, scales)
    return repaired


def shrink(moments: DecayedMoments, intensity: float | None = None) -> FloatArray:
    """The correlations drawn towards their mean, and repaired.

    Without an ``intensity``, each moves by noise / (noise + spread), where noise is its sampling variance,
    (1 - mean^2)^2 / pairs, and spread is the variance among the correlations that noise does not explain.
    So a young fund's correlations move most, and two funds that never met get the mean. Share classes of one
    fund count once and stay as alike as they are.
    """
    twins = (moments.correlations > _TWIN) & (moments.pairs >= _TWIN_PAIRS)
    np.fill_diagonal(twins, True)
    firsts, classes = np.unique(twins.argmax(axis=0), return_inverse=True)
    if len(firsts) < len(classes):
        own = np.ix_(firsts, firsts)
        merged = shrink(
            DecayedMoments(moments.volatilities[firsts], moments.correlations[own], moments.pairs[own]),
            intensity,
        )
        return repair(
            np.where(classes[:, None] == classes, moments.correlations, merged[np.ix_(classes, classes)])
        )
    risky = moments.volatilities > 0
    others = np.outer(risky, risky) & ~np.eye(len(risky), dtype=bool)
    pairs = moments.pairs * others
    if not pairs.any():
        return np.eye(len(risky))
    mean = np.average(moments.correlations, weights=pairs)
    noise = _ratio(np.full(pairs.shape, (1 - mean**2) ** 2), pairs)
    spread = max(np.average((moments.correlations - mean) ** 2 - noise, weights=pairs), 0.0)
    kept = _ratio(np.full(pairs.shape, spread), spread + noise) if intensity is None else 1 - intensity
    shrunk = mean + kept * (pairs > 0) * (moments.correlations - mean)
    return repair(np.where(others, shrunk, np.eye(len(risky))))


def to_covariance(volatilities: FloatArray, correlations: FloatArray) -> FloatArray:
    """The covariance matrix of series with these volatilities and correlations."""
    return correlations * np.outer(volatilities, volatilities)


def _ratio(top: FloatArray, bottom: FloatArray) -> FloatArray:
    return top / np.where(bottom > 0, bottom, np.inf)
