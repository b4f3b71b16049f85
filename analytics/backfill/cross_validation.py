"""The methods `auto` and `em`: fit several models, and let the periods that they have not seen judge them."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.backfill.drift import predict_by_era
from analytics.backfill.expectation_maximisation import fit_em
from analytics.backfill.gaussian import GappedRows, Gaussian
from analytics.backfill.iterative_pca import choose_components, fit_pca, most_components
from analytics.backfill.serial import carry_residuals

# In imaginary periods: from two and a half years, for a young fund, to next to nothing, for a yield curve.
RIDGES = (30.0, 4.0, 0.3)
_MIDDLE = 1
# The drifting covariance is best on average and the whole history's in a rare crash, so that one is hedged.
_DRIFT = 0.65
_FOLDS = 4
_LEAST_TRAINING = 3
_FOLD_TOLERANCE, _FINAL_TOLERANCE = 3e-3, 1e-4
# The gaps, on which PCA converges, move far more in a step than the covariances on which EM does.
_PCA_SLACK, _PCA_STEPS = 10, 30
# Fat tails make one period's error less telling than a normal likelihood takes it to be.
_TEMPER = 0.25


@dataclass(frozen=True)
class _Candidates:
    """Each model's prediction of some rows. The first are those of ``em``, a model per ridge."""

    predictions: FloatArray
    em: list[Gaussian]


def fill_by_em(values: FloatArray, random: np.random.Generator | None) -> FloatArray:
    """Standardised series with their gaps filled by EM, its ridge chosen by cross-validation."""
    predicted, noise = _blend(values, None, random)
    return np.where(np.isnan(values), predicted + noise, values)


def fill_by_best(
    values: FloatArray, random: np.random.Generator | None, components: int | None
) -> FloatArray:
    """The same with PCA and a drifting covariance as candidates too, and residuals carried into gaps."""
    predicted, noise = _blend(values, components or choose_components(values), random)
    return np.where(np.isnan(values), predicted + carry_residuals(values - predicted) + noise, values)


def _blend(
    values: FloatArray, components: int | None, random: np.random.Generator | None
) -> tuple[FloatArray, FloatArray]:
    """Every cell as the weighted candidates predict it from the rest of its row, and noise for the gaps."""
    missing = np.isnan(values)
    everything = np.ones(len(values), dtype=bool)
    final = _fit_candidates(values, everything, everything, components, _FINAL_TOLERANCE)
    errors = np.zeros((len(final.predictions), values.shape[1]))
    for fold in range(min(_FOLDS, len(values))):
        held = np.arange(len(values)) % _FOLDS == fold
        usable = (~missing[~held]).sum(axis=0) >= _LEAST_TRAINING
        if usable.sum() > 1:
            trial = _fit_candidates(values[:, usable], ~held, held, components, _FOLD_TOLERANCE)
            errors[:, usable] += np.nansum((values[held][:, usable] - trial.predictions) ** 2, axis=1)
    weights = _weights(errors, (~missing).sum(axis=0))
    noise = np.zeros_like(values)
    if random is not None:
        ridge = _weights(errors[: len(RIDGES)], (~missing).sum(axis=0)) @ missing.sum(axis=0)
        noise = GappedRows(values).draw_noise(final.em[int(ridge.argmax())], random)
    return np.einsum("mj,mij->ij", weights, final.predictions), noise


def _fit_candidates(
    values: FloatArray, training: BoolArray, wanted: BoolArray, components: int | None, tolerance: float
) -> _Candidates:
    sample = GappedRows(values[training])
    rows = sample if wanted is training else GappedRows(values[wanted])
    em: list[Gaussian] = []
    for ridge in RIDGES:
        em.append(fit_em(sample, ridge, tolerance, em[-1] if em else None))
    predictions = [rows.predict(model) for model in em]
    if components is not None:
        expected = sample.expect(em[_MIDDLE])
        start = expected[0]
        count = min(components, most_components(*start.shape))
        pca = fit_pca(sample.values, count, _PCA_SLACK * tolerance, start, _PCA_STEPS)
        by_era = predict_by_era(values, training, wanted, em[_MIDDLE], expected)
        predictions += [rows.predict(pca.gaussian()), _DRIFT * by_era + (1 - _DRIFT) * predictions[_MIDDLE]]
    return _Candidates(np.array(predictions), em)


def _weights(errors: FloatArray, observations: FloatArray) -> FloatArray:
    """By model and series, from the squared errors in held-out rows.

    For a series of n observations a model weighs its error to the power of -n/8, times the geometric mean of
    that figure over all series. A clear winner takes all, and a short series leans on the others' verdict.
    """
    evidence = -_TEMPER * observations / 2 * np.log(errors + 1e-12)
    evidence += evidence.mean(axis=1, keepdims=True)
    weights = np.exp(evidence - evidence.max(axis=0))
    return np.asarray(weights / weights.sum(axis=0))
