"""What a set of weights shows on the scenarios that it was chosen on, fund by fund."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.scenarios import Scenarios

_TIE = 1e-9


@dataclass(frozen=True)
class Contributions:
    """Each fund's part in the portfolio's mean, volatility and historical expected shortfall, per period."""

    mean: FloatArray
    volatility: FloatArray
    shortfall: FloatArray


def sample_contributions(scenarios: Scenarios, weights: FloatArray, level: float) -> Contributions:
    """Euler contributions: each kind adds up to the portfolio's figure.

    The shortfall is the one that min-es minimises: the mean of the worst n (1 - level) periods, the last of
    them in part. An optimum has ties at its VaR, where the mean of the returns strictly below would jump.
    """
    return _contributions(scenarios.returns, weights, scenarios.covariance @ weights, level)


def past_contributions(returns: FloatArray, weights: FloatArray, level: float) -> Contributions:
    """The same under the sample's own covariance, which is never formed: its size is the square of the
    funds."""
    centred = returns - returns.mean(axis=0)
    return _contributions(returns, weights, centred.T @ (centred @ weights) / (len(returns) - 1), level)


def _contributions(
    returns: FloatArray, weights: FloatArray, covariances: FloatArray, level: float
) -> Contributions:
    variances = weights * covariances
    size = max(len(returns) * (1 - level), 1)
    earned = returns @ weights
    order = earned.argsort()
    # Periods that tie share their place, or rounding would decide each fund's part.
    ties = np.append(0, np.diff(earned[order]) > _TIE * np.abs(earned).max()).cumsum()
    shares = np.bincount(ties, np.clip(size - np.arange(len(order)), 0, 1)) / np.bincount(ties)
    tail = shares[ties][order.argsort()] / size
    return Contributions(
        weights * returns.mean(axis=0),
        variances / (np.sqrt(max(variances.sum(), 0)) or np.inf),
        0.0 - weights * (tail @ returns),
    )
