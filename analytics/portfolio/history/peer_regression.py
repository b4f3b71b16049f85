"""One series as a line on its peers and the factors, sound on a record of any length.

    return = intercept + slope * (mean of its peers) + b . (each peer and factor) + residual

The slope starts at 1 and follows the record as that grows. ``b`` is a ridge, its penalty averaged by marginal
likelihood, in which a series that plainly explains the fund is penalised least. A share class of an earlier
series is fitted on that series alone.
"""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, is_constant
from analytics.portfolio.history.peers import MIN_RECORD, lean_on_peers

_LATEST_PERIODS, _MOST_PREDICTORS = 360, 48
# The ratio of explained to residual variance that the ridge expects, each equally likely beforehand.
_SIGNALS = np.geomspace(0.01, 100, 17)
# This share of the ridge's prior is spread evenly over the series.
_EVEN = 0.5
# A period's residual is at most quadrupled for the pull that it had on the fit.
_LEAST_LEFT = 0.25
# However alike its peers are, a new fund is thought to have this share of their variance to itself.
_LEAST_OWN = 0.1
# A series that explains this share of another is its twin. On a short record it must also be as large.
TWIN_SHARE = 0.98
_MIN_TWIN_RECORD = 3
# How far a fund's long-run mean is thought to lie from its peers', in its own volatilities.
_MEAN_SPREAD = 0.15
# A residual keeps this share of the series' variance, so that an exact copy leaves the model invertible.
_LEAST_SHARE, _LEAST_VARIANCE = 1e-9, 1e-24


@dataclass(frozen=True)
class Predictors:
    """The series that a line may use. ``values`` has no gaps; ``reported`` says which are not estimates."""

    values: FloatArray
    reported: BoolArray
    peers: BoolArray
    """The funds whose mean a short record leans on."""


@dataclass(frozen=True)
class Line:
    """``variance`` and ``residuals`` are those of a period that the fit has not seen, in an ordinary
    month."""

    intercept: float
    slopes: FloatArray
    variance: float
    residuals: FloatArray
    twin: bool = False
    widening: float = 1.0
    """What the residuals need, beside a line that has been shrunk, to make up the record's own variance."""


def fit_line(series: FloatArray, predictors: Predictors, scales: FloatArray, decay: float) -> Line:
    """``scales`` is the size of each period's residual against the usual; a period weighs decay ** age."""
    rows = np.flatnonzero(~np.isnan(series))[-_LATEST_PERIODS:]
    own, slopes = series[rows], np.zeros(len(predictors.peers))
    if len(own) >= _MIN_TWIN_RECORD and is_constant(own):
        return Line(float(own[0]), slopes, _LEAST_VARIANCE, np.zeros(1))
    if twin := _twin_line(own, rows, predictors):
        return twin
    peers = predictors.values[:, predictors.peers]
    anchor = peers.mean(axis=1) if peers.size else np.zeros(len(series))
    if len(own) >= MIN_RECORD:
        ages = decay ** (rows[-1] - rows)
        slope, slopes, residuals = _ridge(
            own, anchor[rows], predictors.values[rows], ages / scales[rows] ** 2
        )
        residuals /= scales[rows]
        variance = float(np.average(residuals**2, weights=ages))
    else:
        slope, variance = _lean(own, anchor[rows], peers)
        residuals = own - slope * anchor[rows]
    slopes[predictors.peers] += slope / max(peers.shape[1], 1)
    fitted = predictors.values @ slopes
    usual = anchor.mean() - fitted.mean() if peers.size else 0.0
    intercept = usual
    if len(own):
        trust = trust_in_mean(len(own), float(fitted.var()), variance) if peers.size else 1.0
        intercept += trust * (float((own - fitted[rows]).mean()) - usual)
    least = max(_LEAST_SHARE * fitted.var(), _LEAST_VARIANCE)
    variance, widening = max(variance, least), 1.0
    if len(own) >= MIN_RECORD:
        lacking = (own.var(ddof=1) - fitted[rows].var(ddof=1)) / np.mean(scales[rows] ** 2)
        widening = float(np.sqrt(max(lacking / variance, 1)))
    return Line(float(intercept), slopes, variance, residuals, widening=widening)


def trust_in_mean(periods: int, explained: float, residual: float) -> float:
    """How much of a record's own alpha to carry elsewhere: a lucky start must not be repeated over
    decades."""
    prior = _MEAN_SPREAD**2 * (explained + residual) * periods
    return prior / (prior + residual) if residual else 1.0


def _twin_line(own: FloatArray, rows: IntArray, predictors: Predictors) -> Line | None:
    """The line on the one series that is this one in all but fees, leverage or name, if there is one."""
    shared = predictors.reported[rows]
    counts = shared.sum(axis=0)
    if not (counts >= _MIN_TWIN_RECORD).any():
        return None
    x, y = (shared * each for each in (predictors.values[rows], own[:, None]))
    x_means, y_means = (each.sum(axis=0) / np.maximum(counts, 1) for each in (x, y))
    x, y = shared * (x - x_means), shared * (y - y_means)
    squares = (x * x).sum(axis=0), (y * y).sum(axis=0)
    slopes = np.where(counts >= MIN_RECORD, (x * y).sum(axis=0) / np.maximum(squares[0], _LEAST_VARIANCE), 1)
    left = ((y - slopes * x) ** 2).sum(axis=0) / np.maximum(squares[1], _LEAST_VARIANCE)
    left[(counts < max(_MIN_TWIN_RECORD, len(own) / 2)) | (squares[1] <= _LEAST_VARIANCE)] = 1
    best = int(left.argmin())
    if left[best] > 1 - TWIN_SHARE:
        return None
    residuals = (y[:, best] - slopes[best] * x[:, best])[shared[:, best]]
    variance = max(left[best], _LEAST_SHARE) * squares[1][best] / (counts[best] - 2)
    intercept = y_means[best] - slopes[best] * x_means[best]
    return Line(float(intercept), slopes * (np.arange(len(left)) == best), float(variance), residuals, True)


def _lean(own: FloatArray, anchor: FloatArray, peers: FloatArray) -> tuple[float, float]:
    """The slope and the variance of a record of a few returns."""
    if not peers.size:
        return 0.0, float(own.var(ddof=1)) if len(own) > 1 else 0.0
    # Funds differ from the mean of their peers by more than those peers, which are part of it, do.
    count = peers.shape[1]
    spread = (peers - peers.mean(axis=1, keepdims=True)).var(axis=0).mean() * (count + 1) / max(count - 1, 1)
    return lean_on_peers(
        own, anchor, max(float(spread), float(peers.var(axis=0).mean()) * (_LEAST_OWN if count > 1 else 1))
    )


def _ridge(
    own: FloatArray, anchor: FloatArray, others: FloatArray, weights: FloatArray
) -> tuple[float, FloatArray, FloatArray]:
    """The slope on the anchor, those on the others, and each period's residual had it been left out."""
    roots = np.sqrt(weights / weights.mean())
    table = np.column_stack([own, anchor, others])
    table = (table - np.average(table, axis=0, weights=weights)) * roots[:, None]
    size = table[:, 1] @ table[:, 1]
    on_anchor = table[:, 1] @ table / (size or np.inf)
    leverage = roots**2 / len(own) + table[:, 1] ** 2 / (size or np.inf)
    spreads = np.linalg.norm(table[:, 2:], axis=0)
    table = table - np.outer(table[:, 1], on_anchor)
    target, rest = table[:, 0], table[:, 2:]
    slopes, lengths = np.zeros(len(spreads)), np.linalg.norm(rest, axis=0)
    usable = np.flatnonzero(lengths > 1e-6 * spreads)
    if len(usable) and target.any():
        periods = weights.sum() ** 2 / (weights**2).sum() - 2
        fits = (target @ rest[:, usable] / lengths[usable]) ** 2 / (target @ target)
        closest = np.argsort(-fits, kind="stable")[:_MOST_PREDICTORS]
        usable = usable[closest]
        priors = np.sqrt(_relevance(fits, periods)[closest]) / lengths[usable]
        left, values, right = np.linalg.svd(rest[:, usable] * priors, full_matrices=False)
        parts = left.T @ target
        kept = _kept_shares(values**2 * periods, parts**2 / (target @ target), periods)
        slopes[usable] = priors * (right.T @ (kept * parts / np.maximum(values, 1e-12)))
        target, leverage = target - left @ (kept * parts), leverage + left**2 @ kept
    slope = on_anchor[0] - slopes @ on_anchor[2:]
    return float(slope), slopes, target / roots / np.maximum(1 - leverage, _LEAST_LEFT)


def _relevance(fits: FloatArray, periods: float) -> FloatArray:
    """Each series' share of the prior: some for all, and the rest by its chance of being the one that
    counts."""
    evidence = -periods / 2 * np.log1p(-np.minimum(fits, 1) * periods / (periods + 1)) - np.log1p(periods) / 2
    chances = np.exp(evidence - np.logaddexp.reduce([*evidence, np.log(len(fits))]))
    shares: FloatArray = _EVEN / len(fits) + (1 - _EVEN) * chances
    return shares


def _kept_shares(strengths: FloatArray, parts: FloatArray, periods: float) -> FloatArray:
    """How much of the fit along each direction the ridge keeps, averaged over its penalties."""
    signals = _SIGNALS[:, None] * strengths
    kept = signals / (1 + signals)
    evidence = -np.log1p(signals).sum(axis=1) / 2 - periods / 2 * np.log(np.maximum(1 - kept @ parts, 1e-12))
    chances = np.exp(evidence - evidence.max())
    shares: FloatArray = chances @ kept / chances.sum()
    return shares
