"""The six methods of value at risk, by name."""

from collections.abc import Callable
from typing import Literal, TypeAlias

from analytics.arrays import FloatArray
from analytics.distributions.cornish_fisher import fit_cornish_fisher
from analytics.distributions.distribution import TOTAL_LOSS, Distribution
from analytics.distributions.empirical import fit_empirical, observations_for
from analytics.distributions.g_and_h_fit import fit_g_and_h
from analytics.distributions.markov_switching.fit import fit_markov_switching
from analytics.distributions.normal import fit_normal
from analytics.distributions.student import fit_student

Method: TypeAlias = Literal["historical", "normal", "student", "cornish-fisher", "gh", "msm"]

FITS: dict[Method, Callable[[FloatArray], Distribution]] = {
    "historical": fit_empirical,
    "normal": fit_normal,
    "student": fit_student,
    "cornish-fisher": fit_cornish_fisher,
    "gh": fit_g_and_h,
    "msm": lambda returns: fit_markov_switching(returns).stationary_distribution(),
}
"""Each gives the distribution of a typical period of the sample, not a forecast from today's state."""


def depends_on_order(method: Method, horizon: int = 1) -> bool:
    """Whether the returns must be consecutive."""
    return method == "msm" or horizon > 1


def at_most_everything(loss: float) -> float:
    """A fund cannot lose more than 100%, whatever a fitted tail says."""
    return min(loss, -TOTAL_LOSS)


def losses_of(fitted: Distribution, level: float) -> tuple[float, float]:
    """The value at risk and the expected shortfall, each at most 100%."""
    var, es = fitted.value_at_risk(level), fitted.expected_shortfall(level)
    return at_most_everything(var), at_most_everything(es)


def caveats_of(fitted: Distribution, method: Method, observations: int, level: float) -> list[str]:
    """Whether the level lies beyond what the sample has seen, and then the fit's own caveats."""
    return [*extrapolation_of(method, observations, level), *fitted.caveats(level)]


def extrapolation_of(method: str, observations: int, level: float) -> list[str]:
    """A note if the level lies beyond what the sample has seen. The historical method has one of its own."""
    if method == "historical" or observations >= observations_for(level):
        return []
    return [f"Extrapolated: {observations} observations do not reach {100 * level:.6g}%."]
