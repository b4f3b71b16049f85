"""The Monte Carlo distribution of a portfolio's next return (Goodworth and Jones, sections 2.4 and 3.1).

A portfolio is linear in the factors and in one specific term, so funds are never drawn one by one:
time and memory do not grow with their number. A simulation holds only the portfolio's draws, with the sums
of the factors' draws in narrow bands of its return, from which the contributions at any level follow.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.empirical import Empirical
from analytics.portfolio.model.factor_model import FactorModel
from analytics.portfolio.model.risk_split import RiskSplit
from analytics.portfolio.monte_carlo.copula import Copula, empirical_shape, fit_copula, student_shape
from analytics.remembering import remembered

DEFAULT_DRAWS = 100_000
# Draws are made in batches that stay in the processor's cache.
_BATCH = 8192
# The bands, in volatilities around the mean. The outermost take everything beyond them.
_LOWEST, _HIGHEST, _BANDS_PER_VOLATILITY = -16, 2, 32
_BANDS = (_HIGHEST - _LOWEST) * _BANDS_PER_VOLATILITY
# Specific risk is Student's t with the funds' mean kurtosis, and normal from so many degrees of freedom.
_FEWEST_DEGREES, NORMAL_DEGREES = 5, 100
# The factors' draws do not depend on the weights, and are kept for the next ones up to this size.
MOST_BYTES_KEPT = 24 * 2**20


@dataclass(frozen=True)
class Simulation:
    """The portfolio's draws and, for each band of them, running totals from the worst band up."""

    distribution: Empirical
    counts: FloatArray
    sums: FloatArray
    """A row per factor in use and a last for specific risk, in standard deviations."""


def with_estimation_error(specific: FloatArray, share: float, moves: FloatArray | float) -> FloatArray:
    """Specific returns, of whose variance a share grows with the factors' moves."""
    return np.asarray(specific * np.sqrt(share * moves + (1 - share)))


def mean_squares(factors: FloatArray) -> FloatArray:
    """Of each draw of standardised factors; 1 if there are none."""
    if not len(factors):
        return np.ones(factors.shape[1])
    return np.asarray(np.einsum("fd,fd->d", factors, factors) / len(factors))


def factor_correlations(model: FactorModel) -> FloatArray:
    """Among the factors in use."""
    covariance = model.factor_covariance[np.ix_(model.in_use, model.in_use)]
    volatilities = np.sqrt(np.diag(covariance))
    return np.asarray(covariance / np.outer(volatilities, volatilities))


def doubts_of(model: FactorModel) -> FloatArray:
    """A row per fund: the excess kurtosis of its specific return, and the share that is error in betas."""
    return np.array([(fit.doubt.excess_kurtosis, fit.doubt.estimation_share) for fit in model.fits])


def specific_shape(model: FactorModel, doubts: FloatArray, weights: FloatArray) -> tuple[int, float]:
    """The degrees of freedom of a portfolio's specific return, and its share that is error in the betas."""
    shares = weights**2 * model.specific_covariance.diagonal()
    kurtosis, estimation = (shares @ doubts / (shares.sum() or 1)).tolist()
    return round(min(max(4 + 6 / max(kurtosis, 1e-9), _FEWEST_DEGREES), NORMAL_DEGREES)), estimation


def specific_returns(normals: FloatArray, degrees: int) -> FloatArray:
    """Standardised draws of Student's t, or the normals themselves where it is as good as normal."""
    if degrees >= NORMAL_DEGREES:
        return normals
    return np.asarray(Copula([student_shape(degrees)], np.eye(1)).standard_returns(normals[None])[0])


@dataclass(frozen=True)
class _Batch:
    """Standardised factors, the mean square of each draw of them, and normals for specific risk."""

    factors: FloatArray
    moves: FloatArray
    normals: FloatArray


def _batches(copula: Copula, draws: int, seed: int) -> Iterator[_Batch]:
    random = np.random.default_rng(seed)
    for start in range(0, draws, _BATCH):
        normals = random.standard_normal((len(copula.root) + 1, min(_BATCH, draws - start)))
        factors = copula.standard_returns(normals[:-1])
        yield _Batch(factors, mean_squares(factors), normals[-1].copy())


@remembered(1)
def _factor_draws(
    model: FactorModel, factors: FloatArray, draws: int, seed: int
) -> tuple[Copula, list[_Batch]]:
    """The copula, and its draws unless they are too many to keep."""
    copula = fit_copula(
        [empirical_shape(each) for each in factors.T[model.in_use]], factor_correlations(model)
    )
    fit = (len(copula.root) + 2) * draws * factors.itemsize <= MOST_BYTES_KEPT
    return copula, list(_batches(copula, draws, seed)) if fit else []


def simulate(model: FactorModel, risk: RiskSplit, factors: FloatArray, draws: int, seed: int) -> Simulation:
    """Draw the portfolio's return. The history in ``factors`` gives each factor its shape."""
    copula, kept = _factor_draws(model, factors, draws, seed)
    loadings = risk.exposures[model.in_use] * np.sqrt(np.diag(model.factor_covariance)[model.in_use])
    degrees, share = specific_shape(model, doubts_of(model), risk.weights)
    returns, totals = np.empty(draws), np.zeros((len(loadings) + 2, _BANDS + 1))
    for start, batch in zip(range(0, draws, _BATCH), kept or _batches(copula, draws, seed), strict=True):
        specific = with_estimation_error(specific_returns(batch.normals, degrees), share, batch.moves)
        moves = loadings @ batch.factors + np.sqrt(risk.specific_variance) * specific
        # A portfolio cannot lose more than it has in funds.
        returns[start : start + _BATCH] = np.maximum(risk.mean + moves, -risk.weights.sum())
        scores = moves / (risk.volatility or 1)
        bands = np.clip((scores - _LOWEST) * _BANDS_PER_VOLATILITY + 1, 1, _BANDS).astype(np.intp)
        for total, values in zip(totals, [None, *batch.factors, specific], strict=True):
            total += np.bincount(bands, values, _BANDS + 1)
    returns.sort()
    totals = totals[:, (totals[0] > 0) | (np.arange(_BANDS + 1) == 0)].cumsum(axis=1)
    return Simulation(Empirical(returns), totals[0], totals[1:])


def shortfall_contributions(
    model: FactorModel, risk: RiskSplit, simulation: Simulation, level: float
) -> FloatArray:
    """Each fund's weight times its mean loss in the portfolio's tail. They add up to the expected shortfall.

    Residuals are jointly elliptical, so a fund's is a known multiple of the portfolio's on average. The
    little that the bands leave over is shared out as volatility is.
    """
    tail = max((1 - level) * simulation.counts[-1], 1)
    scores = np.array([np.interp(tail, simulation.counts, sums) for sums in simulation.sums]) / tail
    factors = model.factor_means.copy()
    factors[model.in_use] += scores[:-1] * np.sqrt(np.diag(model.factor_covariance))[model.in_use]
    specific = scores[-1] * risk.fund_specific_covariances / (np.sqrt(risk.specific_variance) or np.inf)
    losses = -risk.weights * (model.alphas + model.betas @ factors + specific)
    shares = (
        risk.fund_contributions / risk.volatility if risk.volatility else risk.weights / risk.weights.sum()
    )
    left_over = simulation.distribution.expected_shortfall(level) - losses.sum()
    return np.asarray(losses + shares * left_over)


def monte_carlo_errors(distribution: Empirical, level: float) -> tuple[float, float]:
    """The standard errors that the number of draws leaves in the VaR and in the expected shortfall.

    The quantile's probability has the error sqrt(p (1 - p) / n), which the slope of the quantile function
    turns into a return. The shortfall is the VaR plus the mean excess loss over p.
    """
    draws, tail = len(distribution.ordered), 1 - level
    error = np.sqrt(tail * level / draws)
    low, high = max(tail - 3 * error, 0), tail + 3 * error
    below, cutoff, above = distribution.quantile([low, tail, high])
    excess = np.maximum(cutoff - distribution.ordered, 0)
    return float((above - below) / (high - low) * error), float(excess.std() / tail / np.sqrt(draws))
