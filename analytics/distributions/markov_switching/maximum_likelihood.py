"""Maximum likelihood: a few EM steps from every start, then a gradient search from the best that differ.

The likelihood has three kinds of peak, and each has its own starts: two broad regimes, a regime for a few
extreme returns, and a narrow one for returns that happen to lie close together.
"""

from itertools import product

import numpy as np

from analytics.arrays import FloatArray
from analytics.distributions.markov_switching.expected_sums import Sample
from analytics.distributions.markov_switching.hamilton_filter import infer_regimes
from analytics.distributions.markov_switching.search_space import (
    LEAST_SIGMA,
    Bounds,
    starting_points,
    to_coordinates,
    to_parameters,
)
from analytics.distributions.moments import autocorrelation

LIKELIHOOD_BOUNDS = Bounds.of(np.array([LEAST_SIGMA]), margin=1e-5)
_EM_STEPS = 15
_FINALISTS = 4
# How many of the lowest, and of the highest, returns get a regime of their own at the start.
_EXTREMES = (1, 3)
# A narrow regime starts at these quantiles of the returns, with this volatility.
_CLUSTERS, _CLUSTER_SIGMA = np.linspace(0.1, 0.9, 9), 0.2
# After the EM steps, a start this far behind the best in log likelihood is not followed further.
_HOPELESS = 3.0
# Starts whose probabilities of regime 2 differ by less than this, on average, are on the same hill.
_SAME_HILL = 0.02
# Keeps the sums of a regime that no period belongs to from vanishing.
_LEAST_WEIGHT = 1e-12


def maximise_likelihood(scaled: FloatArray) -> tuple[FloatArray, bool]:
    """The likeliest parameters, and whether the search converged.

    A rare regime with sigma at its floor has only found a few equal returns, and can raise the likelihood at
    will. Such a peak is the answer only if there is no other.
    """
    broad = starting_points(scaled.mean(keepdims=True), autocorrelation(scaled[None], 1))[:, 0]
    parameters = np.hstack([broad, _rare_regime_starts(scaled)])
    sample = Sample(scaled)
    for _ in range(_EM_STEPS):
        parameters = _em_step(parameters, sample)
    regimes = infer_regimes(parameters, scaled)
    heights, paths = regimes.log_likelihood, regimes.smoothed
    tried: list[int] = []
    peaks: list[tuple[bool, float, FloatArray, bool]] = []
    for start in np.lexsort((-heights, _is_spike(parameters))):
        sound = [height for spike, height, _, _ in peaks if not spike]
        if sound and (len(sound) == _FINALISTS or heights[start] < max(sound) - _HOPELESS):
            break
        if all(np.abs(paths[start] - paths[other]).mean() > _SAME_HILL for other in tried):
            tried.append(start)
            peak, height, converged = _climb(parameters[:, start], sample)
            peaks.append((bool(_is_spike(peak)), height, peak, converged))
    _, _, best, converged = min(peaks, key=lambda peak: (peak[0], -peak[1]))
    return best, converged


def _rare_regime_starts(scaled: FloatArray) -> FloatArray:
    """A column per start. One regime holds nearly all the returns, and the other a few that are alike."""
    mean, phi, ordered = scaled.mean(), float(autocorrelation(scaled, 1)), np.sort(scaled)
    sigma, starts = np.sqrt(1 - phi**2), []
    for count in _EXTREMES:
        share = count / len(scaled)
        for extreme in (ordered[:count].mean(), ordered[-count:].mean()):
            starts.append([mean, extreme, 0.8 * sigma, sigma, phi, share, 0.99])
            # A regime's mean also shapes the next return, through phi, and may lie far from its own.
            starts.append([mean, mean - extreme, 0.8 * sigma, 2 * abs(extreme - mean) + 1, phi, share, 0.99])
            starts.append([extreme, mean, _CLUSTER_SIGMA, sigma, phi, 0.7, share])
    for centre in np.quantile(scaled, _CLUSTERS):
        starts.append([centre, mean, _CLUSTER_SIGMA, sigma, phi, 0.95, 0.15])
        starts.append([centre, mean, _CLUSTER_SIGMA, sigma, phi, 0.2, 0.02])
    return np.array(starts).T


def _is_spike(parameters: FloatArray) -> FloatArray:
    return np.asarray((parameters[2] < LEAST_SIGMA * 1.001) & (parameters[5] > parameters[6]))


def _em_step(parameters: FloatArray, sample: Sample) -> FloatArray:
    """Given the regime probabilities, update the means, then phi, the volatilities and the transitions."""
    counts, x, y, xx, xy, yy = sample.expect(parameters)[2]
    counts = counts + _LEAST_WEIGHT
    precision, phi = 1 / parameters[2:4] ** 2, parameters[4]
    # In the pair of regimes (i, j), R[t] - phi R[t-1] has the mean mu[j] - phi mu[i].
    design = np.eye(2)[None, :, :, None] - phi * np.eye(2)[:, None, :, None]
    normal = np.einsum("ijak,ijk,ijbk->kab", design, precision * counts, design)
    sums = np.einsum("ijak,ijk->ka", design, precision * (y - phi * x))
    mu = np.linalg.solve(normal, sums[:, :, None])[:, :, 0].T
    earlier = mu[:, None]
    # The sums of squares and products about those means.
    xx, xy, yy = (
        xx - earlier * (2 * x - counts * earlier),
        xy - earlier * y - mu * (x - counts * earlier),
        yy - mu * (2 * y - counts * mu),
    )
    phi = (precision * xy).sum(axis=(0, 1)) / ((precision * xx).sum(axis=(0, 1)) + _LEAST_WEIGHT)
    variances = np.maximum(yy - phi * (2 * xy - phi * xx), 0).sum(axis=0) / counts.sum(axis=0)
    switches = np.array([counts[0, 1], counts[1, 0]]) / counts.sum(axis=1)
    mu = mu + sample.centre
    sigma = np.maximum(np.sqrt(variances), LEAST_SIGMA)
    updated = np.vstack([mu, sigma, phi, np.clip(switches, _LEAST_WEIGHT, 1 - _LEAST_WEIGHT)])
    points = to_coordinates(np.where(sigma[0] > sigma[1], updated[[1, 0, 3, 2, 4, 6, 5]], updated))
    return to_parameters(np.clip(points, LIKELIHOOD_BOUNDS.lower, LIKELIHOOD_BOUNDS.upper))


def log_likelihood_and_gradient(point: FloatArray, scaled: FloatArray) -> tuple[float, FloatArray]:
    """By Fisher's identity, the gradient is that of the likelihood with known regimes, averaged over them."""
    return _height_and_slope(point, Sample(scaled))


def _height_and_slope(point: FloatArray, sample: Sample) -> tuple[float, FloatArray]:
    parameters = to_parameters(point)
    heights, turbulent, sums = sample.expect(parameters[:, None])
    mu1, mu2, sigma1, sigma2, phi, p12, p21 = parameters.tolist()
    mu, variances = (mu1 - sample.centre, mu2 - sample.centre), (sigma1**2, sigma2**2)
    by_mu, by_log_sigma, by_phi = [0.0, 0.0], [0.0, 0.0], 0.0
    by_pair = sums.reshape(6, 4).T.tolist()
    for (i, j), (count, x, y, xx, xy, yy) in zip(product((0, 1), repeat=2), by_pair, strict=True):
        # The shock is y - phi x - level. These are its sums: alone, and times x and y.
        level = mu[j] - phi * mu[i]
        alone = y - phi * x - level * count
        with_x = xy - phi * xx - level * x
        with_y = yy - phi * xy - level * y
        by_mu[j] += alone / variances[j]
        by_mu[i] -= phi * alone / variances[j]
        by_log_sigma[j] += (with_y - phi * with_x - level * alone) / variances[j] - count
        by_phi += (with_x - mu[i] * alone) / variances[j]
    stays1, leaves1, leaves2, stays2 = (each[0] for each in by_pair)
    # The first regime is drawn from the long-run shares, which depend on both probabilities.
    first = turbulent[0] - p12 / (p12 + p21)
    switches = (leaves1 + first) * (1 - p12) - stays1 * p12, (leaves2 - first) * (1 - p21) - stays2 * p21
    return float(heights[0]), np.array([*by_mu, sum(by_log_sigma), by_log_sigma[1], by_phi, *switches])


def _climb(start: FloatArray, sample: Sample) -> tuple[FloatArray, float, bool]:
    """The nearest peak, its height, and whether the search converged."""
    from scipy.optimize import minimize

    # Each coordinate is measured in about its standard error, so that the first steps are well aimed.
    _, _, sigma1, sigma2, phi, p12, p21 = start
    scaled = sample.returns
    periods = len(scaled) * np.array([p21, p12]) / (p12 + p21) + 1
    information = [
        *(periods * ((1 - phi) / np.array([sigma1, sigma2])) ** 2 + 1),
        2 * len(scaled),
        2 * periods[1],
        len(scaled),
        *(periods * [p12 * (1 - p12), p21 * (1 - p21)] + 0.1),
    ]
    origin, unit = to_coordinates(start), 1 / np.sqrt(information)

    def loss(step: FloatArray) -> tuple[float, FloatArray]:
        height, gradient = _height_and_slope(origin + unit * step, sample)
        return -height, -gradient * unit

    limits = (np.hstack([LIKELIHOOD_BOUNDS.lower, LIKELIHOOD_BOUNDS.upper]) - origin[:, None]) / unit[:, None]
    options = {"maxiter": 300, "ftol": 1e-14, "gtol": 1e-6}
    found = minimize(loss, np.zeros(7), jac=True, method="L-BFGS-B", bounds=limits, options=options)
    return to_parameters(origin + unit * found.x), -float(found.fun), found.nit < options["maxiter"]
