"""The distribution of the compounded return over several periods.

The square root of time assumes independent returns, and so understates the risk of a smoothed fund. Here
every period has exactly the method's one-period distribution, an autoregression decides which paths get its
bad returns, and paths are compounded. The Markov model has a dependence of its own and is simulated as it is.
"""

from collections.abc import Iterator

import numpy as np

from analytics.arrays import FloatArray, as_sample, is_constant
from analytics.distributions.distribution import TOTAL_LOSS, Distribution, even_probabilities
from analytics.distributions.empirical import fit_empirical
from analytics.distributions.markov_switching.fit import fit_markov_switching
from analytics.distributions.markov_switching.simulation import simulate_returns
from analytics.distributions.moments import autocorrelation
from analytics.distributions.normal import Normal
from analytics.risk.methods import FITS, Method

MAX_HORIZON = 520
_MIN_OBSERVATIONS = 12
_MOST_PATHS, _MOST_DRAWS = 200_000, 10_000_000
_MOST_LAGS = 12
_OBSERVATIONS_PER_LAG = 24
# Paths run in until their start has no more than this weight, or for so many periods at most.
_FORGOTTEN, _LONGEST_RUN_IN = 0.05, 200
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
        periods = _autoregressive_returns(sample, FITS[method](sample), horizon, paths, seed)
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
    sample: FloatArray, fitted: Distribution, horizon: int, paths: int, seed: int
) -> Iterator[FloatArray]:
    """Each period deals out the fit's outcomes, the worst to the path on which the autoregression is lowest.

    The shocks are drawn from the fit too, so a crash echoes through later periods as smoothing makes it do.
    """
    coefficients, _ = fit_autoregression(sample)
    outcomes = np.maximum(fitted.outcomes(paths), TOTAL_LOSS)
    ordered = outcomes[(even_probabilities(paths) * len(outcomes)).astype(np.int64)]
    persistence = np.abs(np.roots([1, *-coefficients])).max()
    run_in = np.count_nonzero(persistence ** np.arange(_LONGEST_RUN_IN) > _FORGOTTEN)
    random, recent = np.random.default_rng(seed), [np.zeros(paths)] * len(coefficients)
    for period in range(-run_in, horizon):
        carried = sum(c * r for c, r in zip(coefficients, recent, strict=True))
        recent = [random.choice(ordered, paths) + carried, *recent[:-1]]
        if period >= 0:
            returns = np.empty(paths)
            returns[np.argsort(recent[0])] = ordered
            yield returns
