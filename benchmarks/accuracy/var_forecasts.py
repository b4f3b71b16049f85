"""One-step VaR forecasts of real funds, each model against historical simulation.

The scores of ``auto`` are held out. Funds fall into three groups and years into five, and each of the 15
cells is forecast with constants fitted on the other funds in the other years. That is done for one regular
split, and again for five random ones.
"""

from dataclasses import astuple, dataclass
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd
from scipy import ndimage, optimize, special

from analytics.arrays import FloatArray, IntArray
from analytics.distributions.skewed_student import SkewedStudent
from analytics.forecasts.auto import CONSTANTS, Constants, FundKind, Windows, auto_moments
from analytics.forecasts.models import Model, normal_twin, rolling_forecasts
from analytics.forecasts.student_errors import window_degrees, with_student_errors
from benchmarks.harness import shared_frame

TAILS = np.array([[0.05], [0.025], [0.01]])
OTHERS: tuple[Model, ...] = ("h-ewma-t", "auto-index")
_FEWEST, _GROUPS, _YEARS = 12, 3, 5
# The search starts from both kinds alike, so that nothing in it comes from the cells held out. The order is
# that of ``_constants``.
_START = np.array([0.15, *(0.5, 0.5, 1.25, 0.0) * 2, 0.07, 30])
_BOUNDS = np.array([(0, 0.6), *((0, 0.9), (0, 1), (0.8, 2), (-0.5, 0.4)) * 2, (0.02, 0.2), (8, 80)]).T
# The weight of a miss in the rate of exceptions, beside the loss; and the width of the step that counts one.
_CALIBRATION, _SOFTNESS = 0.6, 0.04
# The cost of a constant's distance from the start. Without it the calm kind is fitted to two or three crises.
_RIDGE = 0.2
# Of the first sets, which alone take part in a fit. The CTAs have most of the forecasts.
_WEIGHTS = (2, 1, 1)
# The splits that check the first, on which the form of the fit was chosen.
_FRESH_SEEDS = range(11, 16)
_DEGREES = np.linspace(CONSTANTS.calm.degrees, CONSTANTS.volatile.degrees, 51)
_SKEWS = np.linspace(-0.5, 0.4, 91)
_QUANTILES = np.array(
    [[SkewedStudent(0, 1, degrees, skew).quantile(TAILS[:, 0]) for degrees in _DEGREES] for skew in _SKEWS]
).T


@dataclass(frozen=True)
class Cases:
    """Every forecast of a set of funds."""

    windows: FloatArray
    returns: FloatArray
    funds: IntArray
    years: IntArray
    historical: FloatArray

    @classmethod
    def of(cls, records: list[pd.Series], window: int) -> "Cases":
        windows = np.vstack(
            [np.lib.stride_tricks.sliding_window_view(r.to_numpy()[:-1], window) for r in records]
        )
        later = pd.concat([r.iloc[window:] for r in records], keys=range(len(records)))
        funds, days = (later.index.get_level_values(level) for level in (0, 1))
        historical = np.quantile(windows, TAILS[:, 0], axis=1)
        return cls(windows, later.to_numpy(), funds.to_numpy(), days.year.to_numpy(), historical)

    def only(self, kept: np.ndarray) -> "Cases":
        return Cases(
            self.windows[kept],
            self.returns[kept],
            self.funds[kept],
            self.years[kept],
            self.historical[:, kept],
        )

    @cached_property
    def _read(self) -> Windows:
        return Windows.of(self.windows)

    def auto(self, constants: Constants) -> tuple[FloatArray, FloatArray]:
        """The quantiles, a row per level, and the volatilities."""
        mean, volatility, *shape = auto_moments(self._read, 12, constants)
        places = [
            (each - grid[0]) / (grid[1] - grid[0])
            for each, grid in zip(shape, (_DEGREES, _SKEWS), strict=True)
        ]
        scores = np.array(
            [ndimage.map_coordinates(each, places, order=1, mode="nearest") for each in _QUANTILES]
        )
        return np.maximum(mean + volatility * scores, -1), volatility

    def log_losses(self, quantiles: FloatArray) -> FloatArray:
        """By level, the mean over funds of the log of the quantile loss over historical simulation's."""
        own, plain = (
            np.array(
                [np.bincount(self.funds, row) for row in (TAILS - (self.returns < q)) * (self.returns - q)]
            )
            for q in (quantiles, self.historical)
        )
        counts = np.bincount(self.funds)
        return np.log(own[:, counts > 0] / plain[:, counts > 0]).mean(axis=1)


def _constants(values: FloatArray) -> Constants:
    calm = FundKind(*values[:5], CONSTANTS.calm.degrees)
    return Constants(calm, FundKind(0.0, *values[5:9], CONSTANTS.volatile.degrees), *values[9:])


def fit(sets: list[Cases]) -> Constants:
    """The constants with the least loss, among those that are exceeded about as often as they should be."""

    start = (_START - _BOUNDS[0]) / np.ptp(_BOUNDS, axis=0)

    def badness(shares: FloatArray) -> float:
        total = _RIDGE * np.sum((shares - start) ** 2)
        for cases, weight in zip(sets, _WEIGHTS, strict=True):
            quantiles, volatility = cases.auto(_constants(_BOUNDS[0] + shares * np.ptp(_BOUNDS, axis=0)))
            rates = special.expit((quantiles - cases.returns) / volatility / _SOFTNESS).mean(axis=1)
            miss = np.mean(np.log(rates / TAILS[:, 0]) ** 2)
            total += weight * (cases.log_losses(quantiles).mean() + _CALIBRATION * miss)
        return total

    options = {"maxiter": 60, "eps": 1e-5, "ftol": 1e-6}
    found = optimize.minimize(
        badness, start, method="L-BFGS-B", bounds=[(0, 1)] * len(start), options=options
    )
    return _constants(_BOUNDS[0] + found.x * np.ptp(_BOUNDS, axis=0))


def _folds(numbers: IntArray, count: int, seed: int | None) -> IntArray:
    """Each run of so many numbers has one in every fold: in turn, or shuffled by a seed."""
    if seed is None:
        return numbers % count
    runs = np.tile(np.arange(count), (numbers.max() // count + 1, 1))
    return np.random.default_rng([seed, count]).permuted(runs, axis=1).ravel()[numbers]


def held_out(sets: list[Cases], seed: int | None = None) -> list[FloatArray]:
    """Each set's quantiles. Only the sets that have a weight take part in a fit."""
    found = [np.empty((len(TAILS), len(cases.returns))) for cases in sets]
    folds = [(_folds(cases.funds, _GROUPS, seed), _folds(cases.years, _YEARS, seed)) for cases in sets]
    for group, year in product(range(_GROUPS), range(_YEARS)):
        others = [(groups != group) & (years != year) for groups, years in folds]
        constants = fit(
            [cases.only(kept) for cases, kept in zip(sets, others[: len(_WEIGHTS)], strict=False)]
        )
        for cases, (groups, years), quantiles in zip(sets, folds, found, strict=True):
            cell = (groups == group) & (years == year)
            if cell.any():
                quantiles[:, cell] = cases.only(cell).auto(constants)[0]
    return found


def _quantiles(records: list[pd.Series], model: Model, window: int) -> FloatArray:
    forecasts = []
    for record in (each.to_numpy() for each in records):
        run = rolling_forecasts(record, normal_twin(model) or model, window)
        forecasts += (
            with_student_errors(run, window_degrees(record[:-1], window)) if normal_twin(model) else run
        )
    return np.maximum([each.distribution.quantile(TAILS[:, 0]) for each in forecasts], -1).T


def _row(title: str, cases: Cases, quantiles: FloatArray) -> None:
    hits, bad = cases.returns < quantiles, cases.windows[:, -1] < 0
    losses = " / ".join(f"{loss:.3f}" for loss in np.exp(cases.log_losses(quantiles)))
    rates = " / ".join(f"{rate:.2%}" for rate in hits.mean(axis=1))
    print(f"| {title} | {losses} | {rates} | {hits[0, bad].mean():.1%} / {hits[0, ~bad].mean():.1%} |")


def _fresh_splits(names: list[str], sets: list[Cases]) -> None:
    runs = [held_out(sets, seed) for seed in _FRESH_SEEDS]
    print("\n| Funds | Mean loss | Worst loss | Mean exceptions over nominal | Most |\n" + "|---" * 5 + "|")
    for name, cases, found in zip(names, sets, zip(*runs, strict=True), strict=True):
        losses = np.exp([cases.log_losses(each) for each in found])
        rates = np.array([(cases.returns < each).mean(axis=1) / TAILS[:, 0] for each in found])
        cells = [
            " / ".join(f"{figure:.{places}f}" for figure in summary(figures, axis=0))
            for figures, places in ((losses, 3), (rates, 2))
            for summary in (np.mean, np.max)
        ]
        print(f"| {name} | {' | '.join(cells)} |")


def main() -> None:
    """Print the scores, and the constants that all the data gives."""
    data = {
        "CTAs": (shared_frame("funds_cta.csv"), 36),
        "Hedge funds": (shared_frame("funds_hfr_modified.csv"), 36),
        "EDHEC indices": (shared_frame("edhec.csv"), 72),
        "Brazilian funds": (shared_frame("funds_brazil.csv"), 36),
        "Credit Suisse indices": (shared_frame("credit_suisse_1994_2005.csv"), 36),
    }
    records = {
        name: [funds[each].dropna() for each in funds if funds[each].count() >= window + _FEWEST]
        for name, (funds, window) in data.items()
    }
    sets = [Cases.of(records[name], window) for name, (_, window) in data.items()]
    print(
        "| Funds, window, forecasts | Model | Loss | Exceptions | At 95%, after a loss / a gain |\n"
        + "|---" * 5
        + "|"
    )
    for (name, (_, window)), cases, quantiles in zip(data.items(), sets, held_out(sets), strict=True):
        _row(f"{len(records[name])} {name}, {window}, {len(cases.returns):,} | **auto**", cases, quantiles)
        for model in OTHERS:
            _row(f"| {model}", cases, _quantiles(records[name], model, window))
    print("\nFitted on all:", np.hstack(astuple(fit(sets[: len(_WEIGHTS)]))).round(3).tolist(), flush=True)
    _fresh_splits(list(data), sets)
