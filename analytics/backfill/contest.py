"""Hide known cells, fill them by every method, and compare the errors."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, is_constant
from analytics.backfill.fill import MAX_EM_SERIES, Method, Recipe, backfill
from analytics.backfill.levels import DataKind, as_levels, is_cumulative, join_levels
from analytics.backfill.rank_tests import RankComparison, compare_ranks
from analytics.errors import InputError, TooLittleData

METHODS: tuple[Method, ...] = get_args(Method)
# Cells times runs, and fits of single series: each about a minute's work.
MAX_WORK, MAX_GROUP_FITS = 3_000_000, 5000
_LEAST_LEFT = 6
# The thesis's methods. The others stay on all the series, as a yardstick.
_GROUPED = ("pca", "pcr", "regression")


@dataclass(frozen=True)
class Run:
    """Some hidden cells. ``fills`` and ``errors`` have a row per method, and a last for the naive fill."""

    rows: IntArray
    columns: IntArray
    truth: FloatArray
    fills: FloatArray
    errors: FloatArray
    """Absolute, in standard deviations of each series' changes."""
    components: FloatArray
    """By method, the mean over its fits; NaN for one that has no single number of them."""

    @property
    def raw_errors(self) -> FloatArray:
        """Absolute, in the data's units."""
        return np.abs(self.fills - self.truth)


@dataclass(frozen=True)
class Contest:
    """Absolute errors in standard deviations of each series' changes: a row per method, a column per cell.

    ``naive`` holds those of the series' mean, or of a straight line for levels and prices. The ranks are
    those of each run's mean squared error.
    """

    errors: FloatArray
    raw_errors: FloatArray
    naive: FloatArray
    ranks: RankComparison
    runs: tuple[Run, ...] = ()


def root_mean_square(errors: FloatArray) -> FloatArray:
    """Along the last axis, without overflow."""
    return np.asarray(np.hypot.reduce(errors, axis=-1) / np.sqrt(errors.shape[-1]))


def run_contest(
    values: FloatArray,
    kind: DataKind,
    share: float,
    block: int,
    runs: int,
    seed: int,
    groups: Recipe | None = None,
    hole: BoolArray | None = None,
) -> Contest:
    """In each run all methods fill the same ``share`` of the cells, hidden ``block`` periods at a time.

    A ``hole`` of known cells is hidden instead, in one run. ``groups`` says how series are to be grouped.
    """
    used, groups = np.flatnonzero(~np.isnan(values).all(axis=0)), groups or Recipe()
    values, runs = values[:, used], runs if hole is None else 1
    _require_size(values, runs, groups)
    levels = as_levels(values, kind)
    spread = _spreads(np.diff(levels, axis=0) if is_cumulative(kind) else values)
    random, done = np.random.RandomState(seed), []
    known = ~np.isnan(values) & (spread > 0)
    for _ in range(runs):
        hidden = hide_blocks(known, share, block, random) if hole is None else hole[:, used]
        fills, components = _fill_by_each(np.where(hidden, np.nan, values), kind, hidden, groups)
        rows, columns = np.nonzero(hidden)
        errors = np.abs(as_levels(fills, kind) - levels[hidden]) / spread[columns]
        done.append(Run(rows, used[columns], values[hidden], fills, errors, components))
    # Rounded, so that methods that differ only by rounding tie.
    by_run = np.array([root_mean_square(run.errors[:-1]) for run in done]).T.round(9)
    errors, raw = np.hstack([run.errors for run in done]), np.hstack([run.raw_errors for run in done])
    return Contest(errors[:-1], raw[:-1], errors[-1], compare_ranks(by_run), tuple(done))


def leaves_enough(series: FloatArray, hole: BoolArray, kind: DataKind) -> bool:
    """Whether a series varies, and keeps enough values beside a hole to learn from."""
    levels = as_levels(series[:, None], kind)
    varies = _spreads(np.diff(levels, axis=0) if is_cumulative(kind) else levels)[0] > 0
    return bool(varies and np.count_nonzero(~np.isnan(series) & ~hole) >= _LEAST_LEFT)


def _require_size(values: FloatArray, runs: int, groups: Recipe) -> None:
    if values.shape[1] > MAX_EM_SERIES or values.size * runs > MAX_WORK:
        raise InputError(
            f"{runs} runs on {len(values):,} periods of {values.shape[1]:,} series are too many: the "
            f"limits are {MAX_EM_SERIES} series and {MAX_WORK:,} cells in all. Test a part of the data."
        )
    if (groups.fits_each_series or groups.passes > 1) and (
        values.shape[1] * groups.passes * runs > MAX_GROUP_FITS
    ):
        raise InputError(
            f"{values.shape[1]} series in {groups.passes} passes and {runs} runs need more than "
            f"{MAX_GROUP_FITS:,} fits. Ask for fewer runs or passes."
        )


def _fill_by_each(
    gapped: FloatArray, kind: DataKind, hidden: BoolArray, groups: Recipe
) -> tuple[FloatArray, FloatArray]:
    fills, components = [], []
    for method in METHODS:
        counts: list[int] = []
        recipe = replace(
            groups if method in _GROUPED else Recipe(), method=method, on_components=counts.append
        )
        fills.append(backfill(gapped, kind, recipe, hidden)[hidden])
        components.append(np.mean(counts) if counts else np.nan)
    return np.array([*fills, _fill_naively(gapped, kind)[hidden]]), np.array(components)


def hide_blocks(known: BoolArray, share: float, block: int, random: np.random.RandomState) -> BoolArray:
    """About ``share`` of the known cells, in runs of ``block`` that leave each series some to learn from."""
    spare = (known.sum(axis=0) - _LEAST_LEFT) // block
    totals = np.vstack([np.zeros(known.shape[1], dtype=int), known.cumsum(axis=0)])
    starts = np.argwhere((totals[block:] - totals[:-block] == block) & (spare > 0))
    if not len(starts):
        raise TooLittleData(
            f"No series that varies has {block} values in a row to hide and {_LEAST_LEFT} more to keep. "
            "Give a longer history or a shorter block."
        )
    hidden = np.zeros_like(known)
    wanted = max(round(share * known.sum() / block), 1)
    for row, column in starts[random.permutation(len(starts))].tolist():
        if spare[column] > 0 and not hidden[row : row + block, column].any():
            hidden[row : row + block, column] = True
            spare[column] -= 1
            if not (wanted := wanted - 1):
                break
    return hidden


def _fill_naively(values: FloatArray, kind: DataKind) -> FloatArray:
    if not is_cumulative(kind):
        means = np.nansum(values, axis=0) / np.maximum((~np.isnan(values)).sum(axis=0), 1)
        return np.where(np.isnan(values), means, values)
    line = join_levels(as_levels(values, kind), np.zeros_like(values[1:]))
    return np.exp(line) if kind == "prices" else line


def _spreads(changes: FloatArray) -> FloatArray:
    """Each series' standard deviation; 0 for one that is constant or all but empty."""
    samples = (series[~np.isnan(series)] for series in changes.T)
    return np.array(
        [
            0.0 if len(x) < 2 or is_constant(x) else np.hypot.reduce(x - x.mean()) / np.sqrt(len(x) - 1)
            for x in samples
        ]
    )
