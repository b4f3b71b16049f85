"""The distribution of the compounded return over several periods.

The square root of time assumes independent returns, and so understates the risk of a smoothed fund. Here an
autoregression carries the dependence, the chosen method gives the shape of its shocks, and paths are
compounded. The Markov model has a dependence of its own and is simulated as it is.
"""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import FloatArray, as_sample, is_constant
from analytics.distributions.distribution import TOTAL_LOSS, Distribution
from analytics.distributions.empirical import fit_empirical
from analytics.distributions.markov_switching.fit import fit_markov_switching
from analytics.distributions.markov_switching.simulation import simulate_returns
from analytics.distributions.moments import autocorrelation
from analytics.distributions.normal import Normal
from analytics.risk.methods import FITS, Method

MAX_HORIZON = 520
_MIN_OBSERVATIONS = 12
_MOST_PATHS, _MOST_DRAWS = 200_000, 10_000_000
_SHOCKS = 16_384
_MOST_LAGS = 12
_OBSERVATIONS_PER_LAG = 24
# Growth beyond this is no loss by any measure, and must not overflow.
_MOST_GROWTH = 1e100


def horizon_distribution(returns: FloatArray, method: Method, horizon: int, seed: int) -> Distribution:
    """The return over ``horizon`` periods that start at a typical time. For one period, the fit itself."""
    if horizon == 1:
        return FITS[method](returns)
    sample = as_sample(returns, _MIN_OBSERVATIONS, "a horizon beyond one period")
    paths = min(_MOST_PATHS, _MOST_DRAWS // horizon)
    if method == "msm":
        periods = simulate_returns(fit_markov_switching(sample).model, horizon, paths, seed)
    elif is_constant(sample):
        return Normal((1 + FITS[method](sample).mean) ** horizon - 1, 0.0)
    else:
        periods = _autoregressive_returns(sample, method, horizon, paths, seed)
    compounded = np.zeros(paths)
    for period in periods:
        compounded = np.clip(compounded + period * (1 + compounded), TOTAL_LOSS, _MOST_GROWTH)
    return fit_empirical(compounded)


def fit_autoregression(returns: FloatArray) -> tuple[FloatArray, float]:
    """Yule-Walker coefficients, lag 1 first, and the share of the variance that they leave to the shocks.

    The order is at least 1, and chosen by Schwarz's criterion. Such a fit is always stationary.
    """
    most = int(np.clip(len(returns) // _OBSERVATIONS_PER_LAG, 1, _MOST_LAGS))
    correlations = np.array([autocorrelation(returns, lag) for lag in range(most + 1)])
    fits = []
    for order in range(1, most + 1):
        lags = np.arange(order)
        coefficients = np.linalg.solve(correlations[np.abs(lags - lags[:, None])], correlations[lags + 1])
        fits.append((coefficients, float(1 - coefficients @ correlations[lags + 1])))
    return min(fits, key=lambda fit: len(returns) * np.log(fit[1]) + np.log(len(returns)) * len(fit[0]))


def _autoregressive_returns(
    sample: FloatArray, method: Method, horizon: int, paths: int, seed: int
) -> Iterator[FloatArray]:
    """Paths with the sample's mean, volatility and autocorrelation, each from a random date of the sample."""
    coefficients, unexplained = fit_autoregression(sample)
    order, mean = len(coefficients), sample.mean()
    # The periods before the sample count as average, so that there is a shock for every return.
    padded = np.concatenate([np.zeros(order), sample - mean])
    residuals = np.convolve(padded, np.append(1, -coefficients), mode="valid")
    shape = FITS[method](residuals).outcomes(_SHOCKS)
    # The expansion can be much wider than its sample, and must be so here too: risk may not fall with time.
    spread = min(shape.std(), residuals.std(ddof=1)) if method == "cornish-fisher" else shape.std()
    shocks = (shape - shape.mean()) / spread * sample.std(ddof=1) * np.sqrt(unexplained)
    random = np.random.default_rng(seed)
    dates = random.integers(order, len(padded), size=paths)
    recent = [padded[dates - lag] for lag in range(order)]
    for _ in range(horizon):
        deviation = random.choice(shocks, paths) + sum(
            c * r for c, r in zip(coefficients, recent, strict=True)
        )
        recent = [deviation, *recent[:-1]]
        yield np.maximum(mean + deviation, TOTAL_LOSS)
