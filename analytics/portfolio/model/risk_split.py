"""A portfolio's volatility by fund and by factor (Goodworth and Jones, eq. 8 and 11 to 16).

Each contribution is a weight or exposure times the derivative with respect to it, so by Euler's theorem they
add up to the total.
"""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import FloatArray
from analytics.portfolio.model.factor_model import FactorModel


@dataclass(frozen=True)
class RiskSplit:
    """A portfolio's variance, and the covariances with it from which every contribution follows."""

    weights: FloatArray
    exposures: FloatArray
    alpha: float
    mean: float
    factor_variance: float
    specific_variance: float
    factor_covariances: FloatArray
    """Of each factor with the portfolio."""
    fund_factor_covariances: FloatArray
    """Of each fund's factor part with the portfolio's."""
    fund_specific_covariances: FloatArray

    @property
    def volatility(self) -> float:
        """The root of factor plus specific variance."""
        return float(np.sqrt(self.factor_variance + self.specific_variance))

    @property
    def factor_share(self) -> float:
        """The factors' share of the variance."""
        return self.factor_variance / self.volatility**2 if self.volatility else np.nan

    @property
    def fund_marginals(self) -> FloatArray:
        """The derivative of volatility with respect to each weight, the money coming from cash."""
        return (self.fund_factor_covariances + self.fund_specific_covariances) / (self.volatility or np.inf)

    @property
    def factor_marginals(self) -> FloatArray:
        """The derivative of volatility with respect to each exposure."""
        return self.factor_covariances / (self.volatility or np.inf)

    @property
    def fund_contributions(self) -> FloatArray:
        """They add up to the volatility."""
        return self.weights * self.fund_marginals

    @property
    def factor_contributions(self) -> FloatArray:
        """Each factor's and, last, that of specific risk. They add up to the volatility."""
        return np.append(
            self.exposures * self.factor_marginals, self.specific_variance / (self.volatility or 1)
        )

    @property
    def fund_shares(self) -> FloatArray:
        """Eq. 16: each fund's share of factor risk; NaN if there is none."""
        return self.weights * self.fund_factor_covariances / (self.factor_variance or np.nan)

    @property
    def factor_shares(self) -> FloatArray:
        """Eq. 14: each factor's share of factor risk; NaN if there is none."""
        return self.exposures * self.factor_covariances / (self.factor_variance or np.nan)


def split_risk(model: FactorModel, weights: FloatArray) -> RiskSplit:
    """The risk of a portfolio. What is not in a fund is cash, with neither risk nor return."""
    exposures = weights @ model.betas
    factor_covariances = model.factor_covariance @ exposures
    specific_covariances = model.specific_covariance @ weights
    alpha = float(weights @ model.alphas)
    return RiskSplit(
        weights=weights,
        exposures=exposures,
        alpha=alpha,
        mean=alpha + float(exposures @ model.factor_means),
        factor_variance=max(float(exposures @ factor_covariances), 0.0),
        specific_variance=max(float(weights @ specific_covariances), 0.0),
        factor_covariances=factor_covariances,
        fund_factor_covariances=model.betas @ factor_covariances,
        fund_specific_covariances=specific_covariances,
    )


def among_all(held: RiskSplit, whole: RiskSplit) -> RiskSplit:
    """The risk of the funds held, with the marginal figures of the others from a model of them all."""
    factor, specific = whole.fund_factor_covariances.copy(), whole.fund_specific_covariances.copy()
    factor[whole.weights != 0] = held.fund_factor_covariances
    specific[whole.weights != 0] = held.fund_specific_covariances
    return replace(
        held, weights=whole.weights, fund_factor_covariances=factor, fund_specific_covariances=specific
    )


def fund_volatilities(model: FactorModel) -> FloatArray:
    """The volatility of each fund held alone."""
    factor_variances = ((model.betas @ model.factor_covariance) * model.betas).sum(axis=1)
    volatilities: FloatArray = np.sqrt(np.maximum(factor_variances, 0) + np.diag(model.specific_covariance))
    return volatilities


def with_total(parts: FloatArray) -> FloatArray:
    """The parts and, last, their sum. A part of minus zero becomes zero."""
    return np.append(parts, parts.sum()) + 0.0
