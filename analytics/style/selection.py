"""Choose a small set of style factors from a file of overlapping ones."""

import numpy as np

from analytics.arrays import BoolArray, FloatArray, is_constant
from analytics.errors import TooLittleData
from analytics.factors.cash import is_cash, is_holdable

# Fewer periods than this say nothing about a fund's style or a factor's kind.
_MIN_PERIODS = 6
_PERIODS_PER_FACTOR = 6
# A factor must cover this share of what the best-covered one does, or it would shorten every fit.
_COVERAGE = 0.9
# A variance inflation factor of 5: half the level at which STYLE_WEIGHTS warns.
_MAX_INFLATION = 5.0
# The share of a fund's variance that always counts as unexplained, so that no exact fit outvotes the rest.
_UNEXPLAINED = 0.01


def choose_style_factors(funds: FloatArray, factors: FloatArray, limit: int = 8) -> list[int]:
    """The columns of at most ``limit`` factors that explain the funds and are not collinear, cash first.

    Both arrays have a row per period, on one time axis, and NaN for a missing value. Spreads and option
    strategies are set aside, judged on the factors' whole history. The others enter one at a time, each the
    one that most improves the funds' sum-to-one fits by the Bayesian information criterion, until none
    improves any fund's or there is a factor for every six periods. Without cash, the first is the factor
    that tracks the funds best by itself.
    """
    columns = _well_covered(funds, factors)
    complete = ~np.isnan(factors[:, columns]).any(axis=1)
    cash, risky = _by_kind(factors[complete], columns)
    candidates = cash + risky
    returns = funds[complete]
    usable = [
        fund
        for fund, known in enumerate(~np.isnan(returns.T))
        if known.sum() >= _MIN_PERIODS and not is_constant(returns[known, fund])
    ]
    if not usable or len(candidates) == 1:
        return candidates[: min(limit, 2)]
    returns = returns[:, usable]
    longest = int((~np.isnan(returns)).sum(axis=0).max())
    size = min(limit, max(2, longest // _PERIODS_PER_FACTOR))
    order = _forward_selection(returns, factors[complete][:, candidates], bool(cash), size)
    return [candidates[position] for position in order]


def _well_covered(funds: FloatArray, factors: FloatArray) -> list[int]:
    """The factors, best covered first, for as long as together they keep most of the funds' returns."""
    known, returns = ~np.isnan(factors), (~np.isnan(funds)).sum(axis=1)
    coverage = returns @ known
    if not coverage.any():
        raise TooLittleData("The funds and the factors have no period in common. Give ranges that overlap.")
    shared: BoolArray = np.ones(len(factors), dtype=bool)
    columns = []
    for column in np.argsort(-coverage, kind="stable"):
        if returns[shared & known[:, column]].sum() >= _COVERAGE * coverage.max():
            shared &= known[:, column]
            columns.append(int(column))
    return sorted(columns)


def _by_kind(history: FloatArray, columns: list[int]) -> tuple[list[int], list[int]]:
    """The calmest cash column, if there is one, and the risky assets."""
    if len(history) < _MIN_PERIODS:
        raise TooLittleData(
            f"The factors share only {len(history)} periods, and choosing among them needs {_MIN_PERIODS}. "
            "Give a longer history."
        )
    cash = [column for column in columns if is_cash(history[:, column])]
    risky = [column for column in columns if column not in cash]
    if risky:
        holdable = is_holdable(np.atleast_2d(np.cov(history[:, risky], rowvar=False)))
        risky = [column for column, kept in zip(risky, holdable, strict=True) if kept]
    return sorted(cash, key=lambda column: history[:, column].std())[:1], risky


def _forward_selection(returns: FloatArray, factors: FloatArray, has_cash: bool, size: int) -> list[int]:
    """A sum-to-one fit is a regression of excess returns over any one of its factors, here the first."""
    known = ~np.isnan(returns)
    periods = known.sum(axis=0)
    total = periods * np.nanvar(returns, axis=0)
    chosen = [0 if has_cash else _best_alone(returns, factors)]
    excess = factors - factors[:, chosen]
    target = returns - factors[:, chosen]
    target = np.where(known, target - np.nanmean(target, axis=0), 0.0)

    # Each fund's centred sums of squares and products, over its own periods.
    sums = known.T @ excess
    products = np.stack([known.T @ (excess * column[:, None]) for column in excess.T], axis=1)
    products -= sums[:, :, None] * sums[:, None, :] / periods[:, None, None]
    cross, residual = target.T @ excess, (target**2).sum(axis=0) + _UNEXPLAINED * total
    pooled = products.sum(axis=0)
    negligible = 1e-9 * np.diagonal(products, axis1=1, axis2=2) + np.finfo(float).tiny

    while len(chosen) < size:
        left = np.diagonal(products, axis1=1, axis2=2)
        slopes = np.divide(cross, left, out=np.zeros_like(cross), where=left > negligible)
        explained = np.clip(slopes * cross / residual[:, None], 0.0, 1 - 1e-9)
        gain = -np.maximum(periods - len(chosen) - 1, 0)[:, None] * np.log1p(-explained)
        score = np.maximum(gain - np.log(periods)[:, None], 0.0).sum(axis=0)
        if len(chosen) == 1 and not score.any():
            score = gain.sum(axis=0)  # One factor alone is no style analysis.
        ranked = (int(c) for c in np.argsort(-score, kind="stable") if score[c] > 0 and c not in chosen)
        best = next((c for c in ranked if _are_distinct(pooled, [*chosen[1:], c])), None)
        if best is None:
            break
        chosen.append(best)
        column = products[:, :, best].copy()
        pivot = np.where(left[:, best] > negligible[:, best], left[:, best], np.inf)
        residual = residual * (1 - explained[:, best])
        cross = cross - column * slopes[:, [best]]
        products = products - column[:, :, None] * column[:, None, :] / pivot[:, None, None]
    return chosen


def _best_alone(returns: FloatArray, factors: FloatArray) -> int:
    floor = _UNEXPLAINED * np.nanvar(returns, axis=0)
    misfit = [np.log(np.nanvar(returns - factor[:, None], axis=0) + floor).sum() for factor in factors.T]
    return int(np.argmin(misfit))


def _are_distinct(products: FloatArray, columns: list[int]) -> bool:
    block = products[np.ix_(columns, columns)]
    spread = np.sqrt(np.abs(np.diag(block)))
    if spread.min() <= 1e-6 * np.sqrt(products.max()):
        return False
    correlation = block / np.outer(spread, spread) + 1e-9 * np.eye(len(columns))
    return bool(np.diag(np.linalg.inv(correlation)).max() <= _MAX_INFLATION)
