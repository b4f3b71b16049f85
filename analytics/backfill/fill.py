"""Fill a panel: standardise its changes, group the series, apply a method, and return to the data's units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.backfill.cross_validation import fill_by_best, fill_by_em
from analytics.backfill.iterative_pca import choose_components, fit_pca, most_components
from analytics.backfill.levels import DataKind, as_levels, is_cumulative, join_levels
from analytics.backfill.peers import ranked_peers
from analytics.backfill.regression import components_to_regress_on, regress_on_components, regress_on_peer
from analytics.backfill.wide import fill_from_factors
from analytics.errors import InputError, NumberError

Method: TypeAlias = Literal["auto", "pca", "em", "pcr", "regression"]

# Beyond this many series a full covariance costs seconds, and factors predict as well.
MAX_COVARIANCE_SERIES = 60
MAX_EM_SERIES = 150
MAX_SEPARATE_FITS = 2000
# Fewer observations than this say nothing of how a series moves with others: it gets its own mean.
_LEAST_TO_RELATE = 4
# As a share of a series' largest value: changes that vary by less are constant.
_ROUNDING = 1e-13
_PCA_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Recipe:
    """How to fill. ``group_size`` counts a series' peers; ``noise_seed`` adds a draw of the residual."""

    method: Method = "auto"
    components: int | None = None
    group_size: int | None = None
    min_correlation: float | None = None
    passes: int = 1
    noise_seed: int | None = None
    on_components: Callable[[int], object] = lambda _: None
    """Is told how many components each fit by ``pca`` or ``pcr`` has."""

    @property
    def fits_each_series(self) -> bool:
        """Whether each incomplete series gets a model of its own, on its own peers."""
        grouped = self.group_size is not None or self.min_correlation is not None
        return grouped or self.method in ("pcr", "regression")


def backfill(
    values: FloatArray, kind: DataKind, recipe: Recipe, wanted: BoolArray | None = None
) -> FloatArray:
    """The series (columns) with the gaps in ``wanted`` filled; by default all of them.

    Observed cells never change. A series of fewer than two values is left as it is.
    """
    missing = np.isnan(values)
    usable = (~missing).sum(axis=0) >= 2
    wanted = missing & usable & (True if wanted is None else wanted)
    if not wanted.any():
        return values
    if kind == "prices" and np.nanmin(values) <= 0:
        raise NumberError(f'A price is {np.nanmin(values):.6g}. Correct it, or use the kind "levels".')
    table = as_levels(values[:, usable], kind)
    # Units are taken out first, so that squares neither overflow nor vanish.
    unit = np.maximum(np.nanmax(np.abs(table), axis=0), np.finfo(float).tiny)
    table = table / unit
    targets = wanted.any(axis=0)[usable]
    if is_cumulative(kind):
        table = join_levels(table, _fill_changes(np.diff(table, axis=0), targets, recipe))
    else:
        table = _fill_changes(table, targets, recipe)
    filled = values.copy()
    with np.errstate(over="ignore"):
        filled[:, usable] = np.exp(table * unit) if kind == "prices" else table * unit
    # A constant is repeated to the last digit.
    highest = np.fmax.reduce(values, axis=0)
    filled = np.where(highest == np.fmin.reduce(values, axis=0), highest, filled)
    return np.where(wanted, np.maximum(filled, -1.0) if kind == "returns" else filled, values)


def _fill_changes(changes: FloatArray, targets: BoolArray, recipe: Recipe) -> FloatArray:
    known = ~np.isnan(changes)
    counts = known.sum(axis=0)
    mean = np.nansum(changes, axis=0) / np.maximum(counts, 1)
    spread = np.sqrt(np.nansum((changes - mean) ** 2, axis=0) / np.maximum(counts, 1))
    related = (counts >= _LEAST_TO_RELATE) & (spread > _ROUNDING)
    filled = np.where(known, changes, mean)
    if (targets & related).any():
        scores = (changes[:, related] - mean[related]) / spread[related]
        random = None if recipe.noise_seed is None else np.random.default_rng(recipe.noise_seed)
        if recipe.fits_each_series:
            scores = _fill_each_series(scores, targets[related], recipe, random)
        else:
            scores = _fill_together(scores, recipe, random)
        filled[:, related] = mean[related] + spread[related] * np.nan_to_num(scores)
    return filled


def _fill_each_series(
    scores: FloatArray, targets: BoolArray, recipe: Recipe, random: np.random.Generator | None
) -> FloatArray:
    """Each pass refills every series from its peers as the pass before left them."""
    incomplete = np.flatnonzero(targets & np.isnan(scores).any(axis=0))
    if len(incomplete) * recipe.passes > MAX_SEPARATE_FITS:
        raise InputError(
            f"{len(incomplete):,} series with gaps in {recipe.passes} passes need more than "
            f"{MAX_SEPARATE_FITS:,} separate fits. Use the method auto or pca without groups, or split them."
        )
    groups = ranked_peers(
        scores, incomplete, recipe.group_size or MAX_COVARIANCE_SERIES - 1, recipe.min_correlation
    )
    current = scores
    for remaining in reversed(range(recipe.passes)):
        previous, current = current, scores.copy()
        noise = None if remaining else random
        for target, peers in zip(incomplete, groups, strict=True):
            group = np.column_stack([scores[:, target], previous[:, peers]])
            if recipe.method == "regression":
                current[:, target] = regress_on_peer(group, noise)
            elif recipe.method == "pcr":
                recipe.on_components(count := components_to_regress_on(group, recipe.components))
                current[:, target] = regress_on_components(group, count, noise)
            else:
                current[:, target] = _fill_together(group, recipe, noise)[:, 0]
    return current


def _fill_together(scores: FloatArray, recipe: Recipe, random: np.random.Generator | None) -> FloatArray:
    width = scores.shape[1]
    if recipe.method == "pca":
        sample = scores[~np.isnan(scores).all(axis=1)]
        count = min(recipe.components or choose_components(sample), most_components(*sample.shape))
        recipe.on_components(count)
        model = fit_pca(sample, count, _PCA_TOLERANCE)
        noise = 0.0 if random is None else model.draw_noise(np.isnan(scores), random)
        return np.where(np.isnan(scores), model.fitted(scores) + noise, scores)
    if recipe.method == "auto":
        fill = fill_from_factors if width > MAX_COVARIANCE_SERIES else fill_by_best
        return fill(scores, random, recipe.components)
    if width > MAX_EM_SERIES:
        raise InputError(
            f"The method em takes up to {MAX_EM_SERIES} series at once, and there are {width:,}. "
            "Use auto, or give a smaller group_size."
        )
    return fill_by_em(scores, random)
