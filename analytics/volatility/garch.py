"""One GARCH(1,1) or GJR fit by the arch package, on returns in any units.

``h_t = omega + (alpha + gamma [e_(t-1) < 0]) e_(t-1)^2 + beta h_(t-1)``, with ``gamma`` in GJR alone.
"""

import math
import warnings
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray, as_sample, require_variation
from analytics.errors import NumberError
from analytics.volatility.garch_windows import AT_BOUND, MIN_OBSERVATIONS, bound_notes, fit_garch_windows

Errors: TypeAlias = Literal["normal", "t", "skew-t"]
Dynamics: TypeAlias = Literal["garch", "gjr"]

_ARCH_NAMES = {"normal": "normal", "t": "t", "skew-t": "skewt"}
# Alpha and beta of further starts: arch's own single start can end on a lesser optimum.
_STARTS = ((0.03, 0.94), (0.5, 0.2))
# Just inside arch's upper bounds on nu.
_MOST_START_DEGREES = {"t": 499.0, "skew-t": 299.0}
_COMFORTABLE_OBSERVATIONS = 120


@dataclass(frozen=True)
class GarchFit:
    """In the units of the returns. A parameter that the model lacks is NaN."""

    mu: float
    omega: float
    alpha: float
    beta: float
    nu: float
    log_likelihood: float
    next_volatility: float
    gamma: float
    skew: float
    persistence: float
    long_run_volatility: float
    notes: tuple[str, ...]


def fit_garch(returns: FloatArray, errors: Errors = "normal", dynamics: Dynamics = "garch") -> GarchFit:
    """The best of arch's fits from several starts, on standardised returns."""
    sample = as_sample(returns, MIN_OBSERVATIONS, "a GARCH fit")
    require_variation(sample, "a GARCH fit")
    centre, scale = float(sample.mean()), float(sample.std())
    # Rounded, so that the same returns in other units take the same path to the same optimum.
    best = _best_fit(np.round((sample - centre) / scale, 12), errors, dynamics)
    found = best.params.to_dict()
    omega, alpha, beta, gamma = (
        found.get(name, 0.0) for name in ("omega", "alpha[1]", "beta[1]", "gamma[1]")
    )
    nu = found.get("nu", found.get("eta", np.nan))
    persistence, last = alpha + gamma / 2 + beta, best.resid[-1]
    following = omega + (alpha + gamma * (last < 0)) * last**2 + beta * best.conditional_volatility[-1] ** 2
    reverts = persistence <= 1 - AT_BOUND and alpha + abs(gamma) >= AT_BOUND
    notes = bound_notes(alpha, beta, nu, gamma)
    if len(sample) < _COMFORTABLE_OBSERVATIONS:
        notes += (f"Only {len(sample)} observations.",)
    return GarchFit(
        centre + scale * found["mu"],
        omega * scale**2,
        alpha,
        beta,
        nu,
        best.loglikelihood - len(sample) * math.log(scale),
        scale * math.sqrt(following),
        gamma if dynamics == "gjr" else np.nan,
        found.get("lambda", np.nan),
        persistence,
        scale * math.sqrt(omega / (1 - persistence)) if reverts else np.nan,
        notes,
    )


def _best_fit(scores: FloatArray, errors: Errors, dynamics: Dynamics) -> Any:
    from arch import arch_model

    model = arch_model(scores, p=1, o=int(dynamics == "gjr"), q=1, dist=_ARCH_NAMES[errors], rescale=False)
    # arch resets the warning filters, and its search passes through points that overflow.
    with warnings.catch_warnings(record=True), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        fits = [
            model.fit(disp="off", starting_values=start, show_warning=False, tol=1e-9)
            for start in (None, *_starting_values(scores, errors, dynamics))
        ]
    sound = [fit for fit in fits if fit.convergence_flag == 0 and np.isfinite(fit.loglikelihood)]
    if not sound:
        raise NumberError("The GARCH fit did not converge. Check for stale returns, or use normal errors.")
    return max(sound, key=lambda fit: fit.loglikelihood)


def _starting_values(scores: FloatArray, errors: Errors, dynamics: Dynamics) -> list[FloatArray]:
    """The optimum of the quick plain GARCH search, drawn just inside the bounds, and the fixed starts."""
    quick = fit_garch_windows(scores[None], student=errors != "normal")
    tail = [] if errors == "normal" else [min(quick.nu[0], _MOST_START_DEGREES[errors])]
    tail += [0.0] * (errors == "skew-t")
    inside = 1 - 1e-6
    points = [(quick.mu[0], quick.omega[0] + 1e-8, inside * quick.alpha[0], inside * quick.beta[0])]
    points += [(0.0, 1 - alpha - beta, alpha, beta) for alpha, beta in _STARTS]
    gamma = [0.0] * (dynamics == "gjr")
    return [np.array([mu, omega, alpha, *gamma, beta, *tail]) for mu, omega, alpha, beta in points]
