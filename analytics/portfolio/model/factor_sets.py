"""Which factors each fund of a portfolio is regressed on: named, inherited, screened, or all."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.factors.lilliefors import lilliefors_p
from analytics.factors.partial_correlation import Correlations
from analytics.factors.regression import SPARE_PERIODS, complete_rows, fit_betas, infer, with_lags
from analytics.factors.screening import (
    MIN_OVERLAP,
    PERIODS_PER_FACTOR,
    Criteria,
    screen_factors,
)
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.model.shrunk_fit import Memory, usable

DEFAULT_WINDOW = 36
DEFAULT_DECAY = 0.97
# On real funds, more factors than one per nine periods of the window make the next period's fit worse.
_PERIODS_PER_CORE_FACTOR = 9
_ADDITION_LEVEL = 0.01
# Factors that the analyst names were not searched for, so they need fewer periods each.
_PERIODS_PER_NAMED_FACTOR = 3
# The paper rejects a fund's own factors when its residuals fail the normality test at this level.
_NORMALITY_LEVEL = 0.1
# A factor is screened only if it has this share of the periods that the regression is to use.
_COVERAGE = 2 / 3
# In a shorter record, finding no factor shows a lack of data and not a lack of exposure.
_TELLING_RECORD = 24


@dataclass(frozen=True)
class FundSettings:
    """How one fund is fitted. Factors are columns; with none named, the fund is screened against all."""

    window: int = DEFAULT_WINDOW
    decay: float = DEFAULT_DECAY
    lags: int = 0
    inherited: tuple[int, ...] = ()
    own: tuple[int, ...] = ()
    strategy: str = ""
    memory: Memory | None = None
    """With one, a fund with no factor named is not screened but has its betas on all of them shrunk."""


class Basis(Enum):
    """Where a fund's factors came from."""

    SCREENED = auto()
    NAMED = auto()
    INHERITED_SHORT = auto()
    INHERITED_NOT_NORMAL = auto()
    PEERS = auto()
    SHRUNK = auto()


@dataclass(frozen=True)
class FactorSet:
    """A fund's factors. ``left_out`` were named, but are cash, too many, or too like an inherited one."""

    columns: tuple[int, ...]
    basis: Basis
    left_out: tuple[int, ...] = ()


def choose_factors(
    fund: FloatArray, factors: FloatArray, names: Sequence[str], cash: BoolArray, settings: FundSettings
) -> FactorSet:
    """The factors of one fund, never more than its window supports."""
    if settings.inherited or settings.own:
        return _named(fund, factors, names, cash, settings)
    candidates = np.flatnonzero(_current(fund, factors, cash, settings.window))
    record = int((~np.isnan(fund) & ~np.isnan(factors[:, candidates]).all(axis=1)).sum())
    if record < MIN_RECORD:
        return FactorSet((), Basis.PEERS)
    if settings.memory and usable(fund, factors[:, candidates]).sum() >= MIN_RECORD:
        return FactorSet(tuple(candidates.tolist()), Basis.SHRUNK)
    screened = _screened(fund, factors[:, candidates], min(record, settings.window), settings)
    columns = _supported(fund, factors, candidates[list(screened)].tolist(), settings)
    columns = _up_to_date(fund, factors, names, columns, settings)
    return FactorSet(columns, Basis.SCREENED if columns or record >= _TELLING_RECORD else Basis.PEERS)


def _screened(fund: FloatArray, factors: FloatArray, window: int, settings: FundSettings) -> tuple[int, ...]:
    """A stable core from the whole history, and then any factor that the window plainly calls for."""
    periods, no_cash = _effective_periods(window, settings), np.zeros(factors.shape[1], dtype=bool)
    core, most = (
        min(max(periods // each, 1), Criteria.max_factors)
        for each in (_PERIODS_PER_CORE_FACTOR, PERIODS_PER_FACTOR)
    )
    chosen = screen_factors(fund, factors, Criteria(core, stepwise=True), no_cash).chosen
    rows = np.flatnonzero(~np.isnan(fund) & ~np.isnan(factors).all(axis=1))[-window:]
    # No factor reaches an R squared of 1 alone, so each faces the test that is corrected for their number.
    strict = Criteria(most, min_r_squared=1, significance=_ADDITION_LEVEL, stepwise=True)
    return screen_factors(fund[rows], factors[rows], strict, no_cash, chosen).chosen


def _up_to_date(
    fund: FloatArray,
    factors: FloatArray,
    names: Sequence[str],
    columns: tuple[int, ...],
    settings: FundSettings,
) -> tuple[int, ...]:
    """A factor that ends before the others costs the fund its latest returns: it stays only if it matters."""
    known = ~np.isnan(factors[:, columns] + fund[:, None])
    lag = known[::-1].argmax(axis=0)
    if not columns or lag.min() == lag.max():
        return columns
    labels = [names[c] for c in columns]
    p = infer(fit_betas(fund, factors[:, columns], labels, settings.window, settings.decay, settings.lags)).p
    return tuple(c for i, c in enumerate(columns) if lag[i] == lag.min() or not p[i] > _ADDITION_LEVEL)


def _named(
    fund: FloatArray, factors: FloatArray, names: Sequence[str], cash: BoolArray, settings: FundSettings
) -> FactorSet:
    named = list(dict.fromkeys(settings.inherited + settings.own))
    known = ~np.isnan(fund)
    overlaps = (~np.isnan(factors[known])).sum(axis=0)
    table = Correlations(np.column_stack([factors, fund])[known])
    strength = np.abs(table.confident(-1))
    fit_for_use = sorted(
        (c for c in named if not cash[c] and overlaps[c] >= MIN_OVERLAP), key=lambda c: -strength[c]
    )
    inherited = _supported(fund, factors, [c for c in fit_for_use if c in settings.inherited], settings)
    own = [c for c in fit_for_use if c not in settings.inherited]
    for column in inherited if own else ():
        likeness = np.abs(table.confident(column))
        own = [c for c in own if likeness[c] <= Criteria.max_correlation]
    columns = _supported(fund, factors, [*inherited, *own], settings)
    left_out = tuple(c for c in named if c not in columns)
    if not columns:
        return FactorSet((), Basis.NAMED if known.sum() >= MIN_RECORD else Basis.PEERS, left_out)
    if inherited and len(columns) > len(inherited):
        labels = [names[c] for c in columns]
        fit = fit_betas(fund, factors[:, columns], labels, settings.window, settings.decay, settings.lags)
        if len(fit.rows) < min(settings.window, DEFAULT_WINDOW):
            return FactorSet(inherited, Basis.INHERITED_SHORT, left_out)
        if not fit.exact and lilliefors_p(fit.residuals) < _NORMALITY_LEVEL:
            return FactorSet(inherited, Basis.INHERITED_NOT_NORMAL, left_out)
    return FactorSet(columns, Basis.NAMED, left_out)


def _current(fund: FloatArray, factors: FloatArray, cash: BoolArray, window: int) -> BoolArray:
    """The risky factors that cover the fund's latest window, or the latest that half of them reach."""
    known = ~np.isnan(factors[~np.isnan(fund)]) & ~cash
    present = known.sum(axis=1)
    if not present.any():
        return np.zeros(len(cash), dtype=bool)
    windows = (known[rows][-window:] for rows in (present > 0, 2 * present >= present.max()))
    current: BoolArray = np.logical_or(*(each.mean(axis=0) >= _COVERAGE for each in windows))
    return current


def _supported(
    fund: FloatArray, factors: FloatArray, columns: list[int], settings: FundSettings
) -> tuple[int, ...]:
    """As many of the factors, from the first, as the periods that they share with the fund can carry."""
    for count in range(len(columns), 0, -1):
        design = with_lags(factors[:, columns[:count]], settings.lags)
        periods = min(len(complete_rows(fund, design)), settings.window)
        if periods >= max(design.shape[1] * _PERIODS_PER_NAMED_FACTOR, design.shape[1] + 1 + SPARE_PERIODS):
            return tuple(columns[:count])
    return ()


def _effective_periods(periods: int, settings: FundSettings) -> int:
    """The periods per lag, of which a decay leaves no more than (1 + decay) / (1 - decay) in effect."""
    memory = (1 + settings.decay) / (1 - settings.decay) if settings.decay < 1 else periods
    return int(min(periods, memory)) // (settings.lags + 1)
