"""The simulation's draws, for a caller that brings its own normals."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.portfolio.model.factor_model import FactorModel
from analytics.portfolio.model.risk_split import RiskSplit
from analytics.portfolio.monte_carlo.copula import Copula, fit_copula, student_shape
from analytics.portfolio.monte_carlo.simulation import (
    NORMAL_DEGREES,
    doubts_of,
    factor_correlations,
    mean_squares,
    specific_shape,
    with_estimation_error,
)


@dataclass(frozen=True)
class Sampler:
    """Turns independent normals, a row per factor in use and one for specific risk, into returns."""

    copula: Copula
    loadings: FloatArray
    mean: float
    floor: float
    specific: Copula | None = None
    """The shape of the specific return, if it is not normal."""
    estimation_share: float = 0.0
    """The part of its variance that is error in the betas, and so grows with the factors' moves."""

    def sources(self, normals: FloatArray) -> FloatArray:
        """The standardised factors, and last the standardised specific return."""
        sources = np.empty_like(normals)
        self.copula.standard_returns(normals[:-1], out=sources[:-1])
        moves = mean_squares(sources[:-1]) if self.estimation_share else 1.0
        sources[-1] = self.specific_source(normals[-1], moves)
        return sources

    def specific_source(self, normals: FloatArray, moves: FloatArray | float) -> FloatArray:
        """``moves`` has the mean square of each draw's standardised factors."""
        source = self.specific.standard_returns(normals[None])[0] if self.specific else normals
        return with_estimation_error(source, self.estimation_share, moves)

    def returns(self, sources: FloatArray) -> FloatArray:
        """The portfolio's returns. It cannot lose more than it has in funds."""
        returns: FloatArray = np.maximum(self.mean + self.loadings @ sources, self.floor)
        return returns


def specific_copula(degrees: int) -> Copula | None:
    """``None`` where it is as good as normal."""
    return Copula([student_shape(degrees)], np.eye(1)) if degrees < NORMAL_DEGREES else None


def make_sampler(model: FactorModel, risk: RiskSplit, shapes: Sequence[FloatArray]) -> Sampler:
    """``shapes`` has the table of each factor in use."""
    volatilities = np.sqrt(np.diag(model.factor_covariance)[model.in_use])
    degrees, estimation = specific_shape(model, doubts_of(model), risk.weights)
    return Sampler(
        fit_copula(shapes, factor_correlations(model)),
        np.append(risk.exposures[model.in_use] * volatilities, np.sqrt(risk.specific_variance)),
        risk.mean,
        -float(risk.weights.sum()),
        specific_copula(degrees),
        estimation,
    )
