"""Style weights that follow a random walk, by Kalman filters.

    fund(t) = alpha + weights(t) . factors(t) + residual(t),    weights(t) = weights(t - 1) + step(t)

How fast the weights move is not known, so a bank of filters runs at several speeds. Each counts by how well
it has predicted the fund so far, and so nothing in a filtered weight comes from a later period.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray, as_sample, require_variation
from analytics.errors import NumberError
from analytics.style.overlays import fit_with_overlays
from analytics.style.rolling import RollingStyle
from analytics.style.sharpe import Moments, Rules, require_room

FIRST_PERIODS = 12
"""Weights are given from this period on."""
# Variances over that of the residual: of a weight's step in a month, and of a weight at the start.
_SPEEDS, _STARTS = np.append(0, np.geomspace(0.01, 100, 9)), np.array([30, 500, 1e4, 1e7])
# The same of the alpha at the start, which the data soon overrules.
_ALPHA_START = 10.0
# Each month's evidence on the speed fades by this, since a manager's pace can change too.
_FADING = 0.98
# Periods times filters times the square of the states.
_MAX_CELLS = 3e7


@dataclass(frozen=True)
class Filtered:
    """By period and filter: the states and their covariances after each return, and how it surprised."""

    states: FloatArray
    covariances: FloatArray
    errors: FloatArray
    variances: FloatArray


def kalman(returns: FloatArray, design: FloatArray, starts: FloatArray, steps: FloatArray) -> Filtered:
    """Random-walk coefficients from 0, under a residual variance of 1. Each row of variances is a filter."""
    periods, (bank, size) = len(returns), starts.shape
    found = Filtered(
        np.empty((periods, bank, size)), np.empty((periods, bank, size, size)), *np.empty((2, periods, bank))
    )
    state = np.zeros((bank, size))
    spread = starts[:, None] * np.eye(size)
    step = steps[:, None] * np.eye(size)
    for row, (value, x) in enumerate(zip(returns, design, strict=True)):
        pull = spread @ x
        error, variance = value - state @ x, pull @ x + 1
        state = state + pull * (error / variance)[:, None]
        spread = spread - pull[:, :, None] * pull[:, None] / variance[:, None, None]
        found.states[row], found.covariances[row] = state, spread
        found.errors[row], found.variances[row] = error, variance
        spread = spread + step
    return found


def with_hindsight(run: Filtered, steps: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Rauch, Tung and Striebel's smoother: the states and their covariances given all the returns."""
    states, spreads, step = run.states.copy(), run.covariances.copy(), steps[:, None] * np.eye(steps.shape[1])
    for row in range(len(states) - 2, -1, -1):
        ahead = run.covariances[row] + step
        gain = np.linalg.solve(ahead, run.covariances[row]).mT
        states[row] += (gain @ (states[row + 1] - states[row])[..., None])[..., 0]
        spreads[row] += gain @ (spreads[row + 1] - ahead) @ gain.mT
    return states, spreads


def dynamic_style(
    fund: FloatArray,
    factors: FloatArray,
    names: Sequence[str],
    rules: Rules,
    overlays: BoolArray,
    cash: BoolArray,
    smoothed: bool = False,
    periods_per_year: float = 12,
) -> RollingStyle:
    """The weights from period ``FIRST_PERIODS`` on. They start in ``cash``, or else equal."""
    as_sample(np.column_stack([fund, factors]), FIRST_PERIODS, "a dynamic style")
    require_room(len(fund), names)
    require_variation(fund, "style analysis")
    count, months = len(names), 12 / periods_per_year
    if len(fund) * _SPEEDS.size * _STARTS.size * (count + 1) ** 2 > _MAX_CELLS:
        raise NumberError(
            f"{len(fund):,} periods on {count} factors are too many for a dynamic style. Give fewer of "
            f"either."
        )
    in_base = cash if cash.any() else ~overlays
    base = in_base / max(int(in_base.sum()), 1)
    # Whatever goes into an asset comes out of the base, so that the assets always add up to one.
    mapping = np.eye(count) - np.outer(base, ~overlays)
    design = np.column_stack([factors @ mapping, np.ones(len(fund))])
    speeds, starts = (each.reshape(-1, 1) for each in np.meshgrid(_SPEEDS, _STARTS / months))
    steps = np.pad(np.tile(speeds, count), ((0, 0), (0, 1)))
    starts = np.pad(np.tile(starts, count), ((0, 0), (0, 1)), constant_values=_ALPHA_START)
    run = kalman(fund - factors @ base, design, starts, steps)
    fading = _FADING**months
    odds = _odds(run, fading)
    states, spreads = with_hindsight(run, steps) if smoothed else (run.states, run.covariances)
    shown = np.broadcast_to(_odds(run, 1)[-1], odds.shape) if smoothed else odds
    weights = base + np.einsum("tb,tbs->ts", shown, states)[:, :-1] @ mapping.T
    spread = mapping @ np.einsum("tb,tbrs->trs", shown, spreads)[:, :-1, :-1] @ mapping.T
    kept = slice(FIRST_PERIODS - 1, None)
    weights = _within_bounds(weights[kept], spread[kept], names, rules, overlays)
    left = (odds * _faded(run.errors**2 / run.variances, fading)).sum(axis=1)
    total, mean, periods = _faded(np.column_stack([fund**2, fund, np.ones(len(fund))]), fading).T
    total = total - mean**2 / periods
    drift = np.append(np.nan, np.abs(np.diff(weights, axis=0)).sum(axis=1) / 2)
    return RollingStyle(weights, (1 - left / np.where(total > 1e-20, total, np.nan))[kept], drift)


def _faded(values: FloatArray, fading: float) -> FloatArray:
    """Running sums down the rows, in which each earlier row counts less."""
    sums = values.copy()
    for row in range(1, len(sums)):
        sums[row] += fading * sums[row - 1]
    return sums


def _odds(run: Filtered, fading: float) -> FloatArray:
    """Per period, each filter's share of the likelihood so far, whatever the residual's variance is."""
    periods = _faded(np.ones((len(run.errors), 1)), fading)
    squares = np.maximum(_faded(run.errors**2 / run.variances, fading), 1e-300)
    logs = -(_faded(np.log(run.variances), fading) + periods * np.log(squares)) / 2
    odds = np.exp(logs - logs.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _within_bounds(
    weights: FloatArray, spread: FloatArray, names: Sequence[str], rules: Rules, overlays: BoolArray
) -> FloatArray:
    """The likeliest weights that keep the bounds: a style problem whose covariance is the precision."""
    if not np.isfinite(np.append(rules.lower, rules.upper)).any() or (~overlays).sum() < 2:
        return weights
    unit = spread / np.trace(spread, axis1=1, axis2=2)[:, None, None]
    precision = np.linalg.inv(unit + np.outer(~overlays, ~overlays) + 1e-6 * np.eye(len(names)))
    mixes = np.concatenate([np.broadcast_to(np.eye(len(names)), precision.shape), weights[..., None]], axis=2)
    moments = Moments(np.zeros((len(weights), len(names) + 1)), mixes.mT @ precision @ mixes, len(names) + 2)
    return fit_with_overlays(moments, names, rules, overlays).weights
