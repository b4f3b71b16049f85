"""The simulations behind a risk history: few draws, the same at every date."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.empirical import Empirical
from analytics.portfolio.model.risk_split import RiskSplit, split_risk
from analytics.portfolio.monte_carlo.copula import empirical_shape, fit_copula
from analytics.portfolio.monte_carlo.past_models import PastModel
from analytics.portfolio.monte_carlo.simulation import (
    MOST_BYTES_KEPT,
    factor_correlations,
    mean_squares,
    specific_returns,
    specific_shape,
    with_estimation_error,
)
from analytics.remembering import remembered

# Every date uses these same draws, so that the profile moves with the risk and not with the draws.
HISTORY_DRAWS = 8192
# Of each date's draws, a profile keeps those at these probabilities and the mean of those below.
_TAILS = np.geomspace(1 / HISTORY_DRAWS, 0.5, 200)
PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
_PERCENTILES = np.divide(PERCENTILES, 100)
# So many draws show about where a tail ends.
_PILOT = 256


@dataclass(frozen=True)
class RiskProfile:
    """The forecast made at one date for the next period."""

    volatility: float
    factor_volatility: float
    specific_volatility: float
    factor_share: float
    values_at_risk: FloatArray
    shortfalls: FloatArray
    exposures: FloatArray = field(default_factory=lambda: np.empty(0))
    percentiles: FloatArray = field(default_factory=lambda: np.empty(0))
    """Of the return, at ``PERCENTILES``."""

    @classmethod
    def of(cls, risk: RiskSplit, draws: Empirical) -> "RiskProfile":
        """The profile of a model and its draws."""
        return cls.of_rows([risk], draws.ordered[None])[0]

    @classmethod
    def of_rows(
        cls, risks: Sequence[RiskSplit], ordered: FloatArray, reach: float = 1
    ) -> list["RiskProfile"]:
        """The same for several, each with a row of draws, lowest first.

        Figures above the probability ``reach`` are NaN, and the draws there need not be in order.
        """
        tails, percentiles = _TAILS[reach >= _TAILS], _PERCENTILES[reach >= _PERCENTILES]
        ranks = np.maximum(tails * ordered.shape[1], 1)
        counts = ranks.astype(np.int64)
        sums = ordered[:, : counts[-1] + 1].cumsum(axis=1, dtype=np.float64)
        fewer, more = sums[:, counts - 1] / counts, sums[:, counts] / (counts + 1)
        var, es = np.full((2, len(risks), len(_TAILS)), np.nan)
        var[:, : len(tails)] = -Empirical(ordered).quantile(tails)
        es[:, : len(tails)] = -(fewer + (ranks - counts) * (more - fewer))
        spread = np.full((len(risks), len(PERCENTILES)), np.nan)
        spread[:, : len(percentiles)] = Empirical(ordered).quantile(percentiles)
        return [
            cls(
                risk.volatility,
                math.sqrt(risk.factor_variance),
                math.sqrt(risk.specific_variance),
                risk.factor_share,
                var[row],
                es[row],
                risk.exposures,
                spread[row],
            )
            for row, risk in enumerate(risks)
        ]

    def losses(self, level: float) -> tuple[float, float]:
        """The VaR and the expected shortfall; NaN at a level that the draws do not reach."""
        var, es = (
            np.interp(1 - level, _TAILS, each, np.nan) for each in (self.values_at_risk, self.shortfalls)
        )
        return float(var), float(es)


@dataclass(frozen=True)
class Holding:
    """The weights at one row of the factors, and the model of their funds."""

    row: int
    past: PastModel
    weights: FloatArray


@dataclass(frozen=True)
class _FactorDraws:
    sources: FloatArray
    moves: FloatArray


class Draws:
    """The dates between two renewals share the factors' shapes, and with ``lasting`` their draws too.

    Lasting draws have the correlations of an earlier date, so they are scaled to each date's own volatility.
    They are kept for the next change of weights if those of all ``renewals`` fit, in single precision.
    """

    def __init__(self, factors: FloatArray, seed: int, lasting: bool, renewals: int) -> None:
        self._factors, self._seed, self._lasting = factors, seed, lasting
        self._type: Any = np.float32 if lasting else np.float64
        size = renewals * (factors.shape[1] + 1) * HISTORY_DRAWS * np.dtype(self._type).itemsize
        self._keeps = lasting and size <= MOST_BYTES_KEPT
        self._shapes: dict[tuple[int, int], FloatArray] = {}
        self._specific: dict[int, FloatArray] = {}

    def profiles(self, holdings: Sequence[Holding], tail: float) -> Iterator[RiskProfile]:
        """One for each date from a renewal to the next, that reaches the probability ``tail`` at least."""
        reach = min(_TAILS[tail < _TAILS], default=1)
        first_used: dict[int, int] = {}
        self._shapes.clear()
        for _, alike in groupby(holdings, lambda each: each.past.used if self._lasting else each.row):
            run = list(alike)
            spans = [(column, first_used.setdefault(column, run[0].row)) for column in run[0].past.used]
            correlations = factor_correlations(run[0].past.model)
            drawn = (self._kept_draw if self._keeps else self._draw)(spans, correlations)
            yield from self._profiles(run, correlations, drawn, reach)

    def _profiles(
        self, run: Sequence[Holding], correlations: FloatArray, drawn: _FactorDraws, reach: float
    ) -> list[RiskProfile]:
        risks, used = [split_risk(each.past.model, each.weights) for each in run], list(run[0].past.used)
        variances = np.array([each.past.model.factor_covariance.diagonal() for each in run])
        loadings = (np.array([risk.exposures for risk in risks]) * np.sqrt(variances))[:, used]
        found = ((loadings @ correlations) * loadings).sum(axis=1)
        wanted = np.array([risk.factor_variance for risk in risks])
        loadings *= np.sqrt(np.divide(wanted, found, out=np.ones(len(run)), where=found > 0))[:, None]
        # Row by row, since BLAS would share one product among threads, which takes longer at this size.
        returns = np.array([each @ drawn.sources for each in loadings.astype(self._type)])
        for row, each, risk in zip(returns, run, risks, strict=True):
            degrees, share = specific_shape(each.past.model, each.past.doubts, each.weights)
            specific = with_estimation_error(self._specific_source(degrees), share, drawn.moves)
            row += math.sqrt(risk.specific_variance) * specific + risk.mean
        np.maximum(returns, np.array([[-each.weights.sum()] for each in run], self._type), out=returns)
        _sort_lowest(returns, reach)
        return RiskProfile.of_rows(risks, returns, reach)

    def _draw(self, spans: Sequence[tuple[int, int]], correlations: FloatArray) -> _FactorDraws:
        """``spans`` has each factor's column, and the last row of the history that shapes it."""
        for column, row in set(spans) - set(self._shapes):
            self._shapes[column, row] = empirical_shape(self._factors[: row + 1, column])
        copula = fit_copula([self._shapes[each] for each in spans], correlations)
        sources = copula.standard_returns(self._normals[[column for column, _ in spans]])
        sources, moves = (each.astype(self._type, copy=False) for each in (sources, mean_squares(sources)))
        return _FactorDraws(sources, moves)

    _kept_draw = remembered(80)(_draw)

    @cached_property
    def _normals(self) -> FloatArray:
        """Normals whose means are exactly 0 and whose covariance is exactly the identity."""
        factors = self._factors.shape[1]
        half = np.random.default_rng(self._seed).standard_normal((factors + 1, HISTORY_DRAWS // 2))
        if factors < half.shape[1] // 2:
            half = np.linalg.solve(np.linalg.cholesky(half @ half.T / half.shape[1]), half).astype(np.float64)
        return np.hstack([half, -half])

    def _specific_source(self, degrees: int) -> FloatArray:
        if degrees not in self._specific:
            self._specific[degrees] = specific_returns(self._normals[-1], degrees).astype(self._type)
        return self._specific[degrees]


def _sort_lowest(draws: FloatArray, share: float) -> None:
    """Write each row's lowest draws, in order, over its first. That is quicker than sorting them all."""
    needed, pilot = int(share * draws.shape[1]) + 2, np.sort(draws[:, :_PILOT])
    safe = int(share * _PILOT + 3 * math.sqrt(share * _PILOT)) + 2
    for row, cutoff in zip(draws, pilot[:, safe] if safe < _PILOT else [np.inf] * len(draws), strict=True):
        lowest = row.compress(row <= cutoff)
        row[:needed] = np.sort(lowest if len(lowest) >= needed else row)[:needed]
