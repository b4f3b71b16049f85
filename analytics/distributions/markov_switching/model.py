"""The model, its moments and its stationary distribution.

``R[t] = mu[S[t]] + phi (R[t-1] - mu[S[t-1]]) + sigma[S[t]] e[t]``, where e is standard normal and the regime
S is a Markov chain that leaves regime 1 with probability p12 and regime 2 with probability p21.

Where many models are handled at once, ``parameters`` is an array with the seven along its first axis.
"""

from dataclasses import astuple, dataclass

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.distributions.moments import Moments, as_floats
from analytics.distributions.normal_mixture import NormalMixture
from analytics.errors import NumberError

PARAMETER_NAMES = ("mu1", "mu2", "sigma1", "sigma2", "phi", "p12", "p21")
# Past regimes are enumerated for this many periods, or until a shock keeps this share of its variance. Older
# shocks enter by their expected variance.
_REMEMBERED_PERIODS, _FORGOTTEN = 10, 1e-4
# Outside these sizes a fourth power overflows or vanishes.
_SMALLEST, _LARGEST = 1e-60, 1e60
_MOST_PHI = 1 - 1e-9


@dataclass(frozen=True)
class MarkovSwitching:
    """The seven parameters, per period."""

    mu1: float
    mu2: float
    sigma1: float
    sigma2: float
    phi: float
    p12: float
    p21: float

    def __post_init__(self) -> None:
        limits = (
            (-_LARGEST, _LARGEST, "a return", ("mu1", "mu2")),
            (_SMALLEST, _LARGEST, "a volatility above 0", ("sigma1", "sigma2")),
            (-_MOST_PHI, _MOST_PHI, "between -1 and 1, or the returns have no stable variance", ("phi",)),
            (0.0, 1.0, "a probability, from 0 to 1", ("p12", "p21")),
        )
        for low, high, words, names in limits:
            for name in names:
                if not low <= getattr(self, name) <= high:
                    raise NumberError(f"{name} is {getattr(self, name):.6g}. It must be {words}.")
        if self.p12 + self.p21 < _SMALLEST:
            raise NumberError("p12 and p21 are both 0, so the regime never changes. Raise one of them.")

    @property
    def parameters(self) -> FloatArray:
        """The seven as an array."""
        return np.array(astuple(self))

    @property
    def means(self) -> FloatArray:
        """The mean of each regime."""
        return np.array([self.mu1, self.mu2])

    @property
    def volatilities(self) -> FloatArray:
        """The volatility of each regime's shocks."""
        return np.array([self.sigma1, self.sigma2])

    @property
    def transitions(self) -> FloatArray:
        """The probability of moving from the row's regime to the column's."""
        return np.array([[1 - self.p12, self.p12], [self.p21, 1 - self.p21]])

    @property
    def shares(self) -> FloatArray:
        """The long-run share of periods in each regime."""
        return np.asarray(np.array([self.p21, self.p12]) / (self.p12 + self.p21))

    def moments(self) -> Moments[float]:
        """The moments in the stationary state."""
        return as_floats(model_moments(self.parameters))

    def stationary_components(self) -> tuple[FloatArray, FloatArray]:
        """The probability of each recent history of regimes, and the variance of ``R - mu`` given it.

        Each has a row for today's regime and a column per history.
        """
        periods = int(remembered_periods(np.array([self.phi]))[0])
        weights, variances = stationary_components(self.parameters[:, None], periods)
        return weights[..., 0], variances[..., 0]

    def stationary_distribution(self, notes: tuple[str, ...] = ()) -> NormalMixture:
        """The distribution of a period's return when nothing is known of the periods before it."""
        weights, variances = self.stationary_components()
        means = np.repeat(self.means, weights.shape[1])
        return NormalMixture(weights.ravel(), means, np.sqrt(variances.ravel()), notes)

    def next_distribution(self, last_return: float, turbulent: float) -> NormalMixture:
        """The next return, given the last one and the probability that it came from regime 2."""
        weights = np.array([[1 - turbulent], [turbulent]]) * self.transitions
        means = self.means + self.phi * (last_return - self.means[:, None])
        return NormalMixture(weights.ravel(), means.ravel(), np.tile(self.volatilities, 2))


def remembered_periods(phi: FloatArray) -> IntArray:
    """For each model, how many periods' regimes are enumerated."""
    kept = np.square(phi)[:, None] ** np.arange(_REMEMBERED_PERIODS)
    return np.asarray(np.count_nonzero(kept >= _FORGOTTEN, axis=1))


def stationary_components(parameters: FloatArray, periods: int) -> tuple[FloatArray, FloatArray]:
    """As the method of that name, with many models on a last axis."""
    shocks, decay, (p12, p21) = parameters[2:4] ** 2, parameters[4] ** 2, parameters[5:]
    shares, arrivals = np.array([p21, p12]) / (p12 + p21), np.array([[1 - p12, p21], [p12, 1 - p21]])
    usual = (shares * shocks).sum(axis=0)
    settled = usual / (1 - decay) + (shocks - usual) / (1 - decay * (1 - p12 - p21))
    weights, variances = shares[:, None], settled[:, None]
    for _ in range(1, periods):
        weights = (arrivals[:, :, None] * weights).reshape(2, -1, len(decay))
        variances = shocks[:, None] + decay * variances.reshape(-1, len(decay))
    return weights, variances


def model_moments(parameters: FloatArray) -> Moments[FloatArray]:
    """The stationary moments of many models at once.

    With P the transition matrix, pi its stationary distribution, s the regime variances and d = mu - pi.mu,
    the second and fourth moments of ``R - mu`` in each regime are ``v = (I - phi^2 P)^-1 s`` and
    ``q = (I - phi^4 P)^-1 (3 s^2 + 6 phi^2 (P v) s)``. The rest are sums of their products, weighted by pi.
    """
    mu1, mu2, sigma1, sigma2, phi, p12, p21 = parameters
    leaving = p12 + p21
    share, persistence, phi2 = p12 / leaving, 1 - leaving, phi * phi
    # A figure by regime is its mean under pi and its gap, regime 2 less regime 1. P keeps the mean and
    # shrinks the gap by the persistence. The regime's indicator has the variance `spread` and the third
    # moment `spread * tilt`, so no matrix is needed.
    spread, tilt, s1, d = share * (p21 / leaving), 1 - 2 * share, sigma1 * sigma1, mu2 - mu1
    s_gap, mean, d2, lasting = sigma2 * sigma2 - s1, mu1 + share * d, d * d, phi2 * persistence
    s = s1 + share * s_gap
    v, v_gap = s / (1 - phi2), s_gap / (1 - lasting)
    # The source of q is s times this.
    factor, factor_gap = 3 * s + 6 * phi2 * v, 3 * s_gap + 6 * lasting * v_gap
    q = (s * factor + spread * s_gap * factor_gap) / (1 - phi2 * phi2)
    between, d_with_v, d2_gap = spread * d2, spread * d * v_gap, tilt * d2
    variance = between + v
    volatility = np.sqrt(variance)
    third = between * tilt * d + 3 * d_with_v
    fourth = between * (between + tilt * d2_gap + 6 * v) + 6 * spread * d2_gap * v_gap + q
    square_variance = fourth - variance * variance + 4 * mean * (third + mean * variance)
    # The gaps of mu^2, of the expected R^2, and of what the next R^2 is expected to be.
    mu_square_gap = d * (mu1 + mu2)
    square_gap = mu_square_gap + v_gap
    next_gap = persistence * (mu_square_gap + s_gap) + phi2 * v_gap
    # The means of (P mu) v, and of (P mu) v mu.
    cross = mean * v + persistence * d_with_v
    cross_mu = mean * (cross + d_with_v) + persistence * between * (v + tilt * v_gap)
    clustering = spread * next_gap * square_gap + phi2 * (q - v * v - spread * v_gap * v_gap)
    return Moments(
        mean,
        volatility,
        third / (variance * volatility),
        fourth / (variance * variance) - 3,
        (persistence * between + phi * v) / variance,
        (persistence * persistence * between + phi2 * v) / variance,
        (clustering + 4 * phi * cross_mu) / square_variance,
        (spread * next_gap * d + 2 * phi * cross) / (np.sqrt(square_variance) * volatility),
    )
