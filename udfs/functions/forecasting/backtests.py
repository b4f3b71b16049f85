"""Backtests of VaR, expected shortfall and whole forecast distributions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple
from typing import Annotated, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.backtests.berkowitz import IMPOSSIBLE, density_test, tail_test
from analytics.backtests.coverage import Kupiec, christoffersen_test, kupiec_on_hits, kupiec_test
from analytics.backtests.diebold_mariano import diebold_mariano
from analytics.backtests.du_escanciano import shortfall_test
from analytics.backtests.durations import MAX_SHAPE, duration_test
from analytics.backtests.exceptions import (
    belongs_to_level,
    dwarfs_returns,
    exceptions_of,
    require_loss_convention,
    require_same_units,
)
from analytics.errors import InputError
from analytics.series.alignment import align
from analytics.series.panel import Panel
from udfs.arguments import Data, Kind, Level, read_number, whole
from udfs.cells.grid import Grid, fold
from udfs.cells.guard import require_returns
from udfs.cells.reading import read_panel
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, stats_table

Figures: TypeAlias = Mapping[str, object]

_FORECAST_TITLES = {"return", "mean", "volatility", "var", "es", "pit"}
# For each column that a test needs, the titles that show a neighbouring one was selected instead.
_MISTAKEN_TITLES = {"return": {"var", "pit"}, "var": {"pit"}, "pit": {"volatility", "var", "es"}}
# Below this many expected exceptions the chi-squared and normal approximations are poor.
_FEW_EXPECTED = 5
# A p above this misleads nobody into a rejection.
_NOTABLE_P = 0.1


def _read_number_or_series(grid: Grid, argument: str) -> float | Panel:
    return read_number(grid, argument) if len(grid) == len(grid[0]) == 1 else read_panel(grid, argument)


Realised: TypeAlias = Annotated[
    float | Panel,
    Kind(_read_number_or_series, "Decimal returns, a column per series, or the whole VAR_ROLLING table."),
]
Var: TypeAlias = Annotated[
    float | Panel,
    Kind(
        _read_number_or_series,
        "The VaR for each period, positive for a loss; one number for all; or the VAR_ROLLING table.",
    ),
]
Pit: TypeAlias = Annotated[
    Panel,
    Kind(
        read_panel, "The probability that each forecast gave to its return or less, or the VAR_ROLLING table."
    ),
]


@worksheet_function(
    Section.FORECASTS, Example("KUPIEC_TEST(fund, forecast_var, 0.95)", 0.121308, cell=(5, 2))
)
def KUPIEC_TEST(returns: Realised, var: Var, level: Level) -> Table:
    """Kupiec's test of whether losses exceed the VaR as often as its level says.

    A column per series: `observations`, `exceptions`, `expected`, the likelihood ratio `statistic`, its
    chi-squared `p`, the two-sided binomial `exact p`, the Basel `traffic light` (green, yellow or red),
    `exception rate`, `one-sided p` for too many exceptions, and a `note`. Base the verdict on `exact p`.

    Periods without a return or a VaR are left out. Two single numbers are read as exceptions and
    observations.
    """
    rows = ["observations", "exceptions", "expected", "statistic", "p", "exact p", "traffic light"]
    rows += ["exception rate", "one-sided p", "note"]

    def figures(test: Kupiec) -> Figures:
        note = _few_expected(test.expected, "go by exact p")
        leading = test.observations, test.exceptions, test.expected, test.statistic, test.p, test.exact_p
        trailing = test.traffic_light, test.exceptions / test.observations, test.upper_p, note
        return dict(zip(rows, (*leading, *trailing), strict=True))

    if isinstance(returns, float) and isinstance(var, float):
        return [["statistic", "value"], *map(list, figures(kupiec_test(returns, var, level)).items())]
    return _on_exceptions(returns, var, level, rows, lambda hits: figures(kupiec_on_hits(hits, level)))


@worksheet_function(
    Section.FORECASTS, Example("CHRISTOFFERSEN_TEST(fund, forecast_var, 0.95)", 1.0071, cell=(4, 2))
)
def CHRISTOFFERSEN_TEST(returns: Realised, var: Var, level: Level) -> Table:
    """Christoffersen's tests of whether VaR exceptions come in runs, and of that together with their number.

    A column per series: `independence statistic`, `independence p`, `coverage statistic` (that plus
    Kupiec's), `coverage p`, the `pairs` of adjacent periods, the `repeats` in which both were exceptions,
    and a `note`. A period without a return or a VaR is part of no pair.
    """
    rows = ["independence statistic", "independence p", "coverage statistic", "coverage p"]
    rows += ["pairs", "repeats", "note"]

    def figures(hits: FloatArray) -> Figures:
        test = christoffersen_test(hits, level)
        note = _few_expected(test.pairs * (1 - level), "both p are rough")
        return dict(zip(rows, (*astuple(test), note), strict=True))

    return _on_exceptions(returns, var, level, rows, figures)


@worksheet_function(
    Section.FORECASTS, Example("DURATION_TEST(fund, forecast_var, 0.95)", 0.0229139, cell=(2, 2))
)
def DURATION_TEST(returns: Realised, var: Var, level: Level) -> Table:
    """A test of whether VaR exceptions cluster, from the waits between them.

    A column per series: the likelihood ratio `statistic`, its chi-squared `p`, an `exact p` from placing the
    same exceptions at random, the Weibull `shape` (below 1: clustering), `exceptions`, the `expected wait`
    at this level and a `note`. Base the verdict on `exact p`.

    With fewer than two exceptions the figures are empty. Waits are measured in the periods that have both a
    return and a VaR.
    """
    rows = ["statistic", "p", "exact p", "shape", "exceptions", "expected wait", "note"]

    def figures(hits: FloatArray) -> Figures:
        test, note = duration_test(hits), ""
        if test.exceptions < 2:
            note = "Fewer than two exceptions: there is no wait to test."
        elif test.shape >= MAX_SHAPE:
            note = "The shape is at its bound: the waits are too few or too even to estimate it."
        elif test.p < min(test.exact_p, _NOTABLE_P):
            note = "The chi-squared p rejects too often: go by exact p."
        return dict(zip(rows, (*astuple(test), 1 / (1 - level), note), strict=True))

    return _on_exceptions(returns, var, level, rows, figures)


@worksheet_function(Section.FORECASTS, Example("BERKOWITZ_TEST(forecast_pit, 0.95)", 0.325154, cell=(2, 2)))
def BERKOWITZ_TEST(pit: Pit, level: Level) -> Table:
    """Berkowitz's tests of whether losses beyond the VaR, and all returns, were distributed as forecast.

    A column per series: `statistic` and `p` for the tail; `density statistic` and `density p` for the whole
    distribution; then the law fitted to the normal scores, whose means are 0, volatilities 1 and
    autocorrelation 0 under a right model: `tail mean`, `tail volatility`, `density mean`,
    `density volatility`, `density autocorrelation`; and a `note`. Empty periods are left out.
    """
    rows = ["statistic", "p", "density statistic", "density p", "tail mean", "tail volatility"]
    rows += ["density mean", "density volatility", "density autocorrelation", "note"]

    def figures(series: Panel) -> Figures:
        tail, density, note = tail_test(series.vector, level), density_test(series.vector), ""
        if np.isnan(density.statistic):
            note = "Every pit is the same, which no right model gives."
        elif impossible := np.isin(series.vector, (0, 1)).sum():
            note = f"Returns that the model held impossible (pit 0 or 1): {impossible}. "
            note += f"Each is given a chance of {IMPOSSIBLE:g}, and weighs heavily."
        elif np.isnan(tail.mean):
            note = "No exception: the tail test rests on their absence alone."
        tests = tail.statistic, tail.p, density.statistic, density.p
        laws = tail.mean, tail.volatility, density.mean, density.volatility, density.autocorrelation
        return dict(zip(rows, (*tests, *laws, note), strict=True))

    return stats_table(_column(pit, "pit"), rows, figures)


@worksheet_function(Section.FORECASTS, Example("ES_TEST(forecast_pit, 0.95)", -0.360245, cell=(2, 2)))
def ES_TEST(pit: Pit, level: Level) -> Table:
    """Du and Escanciano's test of expected shortfall: did losses go as deep into the tail as forecast?

    A column per series: `statistic` (positive: the risk was understated), its two-sided normal `p`, an
    `exact p` that holds in short samples too, `observations`, `exceptions` and a `note`. Empty periods are
    left out.
    """
    rows = ["statistic", "p", "exact p", "observations", "exceptions", "note"]

    def figures(series: Panel) -> Figures:
        test = shortfall_test(series.vector, level)
        note = _few_expected(test.observations * (1 - level), "go by exact p")
        return dict(zip(rows, (*astuple(test), note), strict=True))

    return stats_table(_column(pit, "pit"), rows, figures)


@worksheet_function(
    Section.FORECASTS,
    Example(
        "DM_TEST(first_loss, second_loss)",
        -2.80624,
        cell=(2, 2),
        tables={
            "first_loss": [[loss] for loss in (0.4, 0.1, 0.9, 0.3, 0.2, 0.6, 0.1, 0.5)],
            "second_loss": [[loss] for loss in (0.5, 0.3, 0.8, 0.6, 0.2, 0.9, 0.4, 0.6)],
        },
    ),
)
def DM_TEST(loss_a: Data, loss_b: Data, horizon: Annotated[int, whole(1, 1000)] = 1) -> Table:
    """Diebold and Mariano's test of whether two forecasts are equally accurate, corrected for small samples.

    A column per pair: `statistic` (negative: the first is better), two-sided `p`, `mean difference`,
    `observations` and a `note`. Periods in which either loss is empty are left out.

    Args:
        loss_a: The first forecast's loss in each period, such as its squared error.
        loss_b: The second forecast's loss in the same periods.
        horizon: How many periods ahead the forecasts look.
    """
    rows = ["statistic", "p", "mean difference", "observations", "note"]

    def figures(first: FloatArray, second: FloatArray) -> Figures:
        test, note = diebold_mariano(first, second, horizon), ""
        if np.isnan(test.statistic):
            note = "The losses differ by a constant, so one is certainly lower."
        elif test.tapered:
            note = "The variance was not positive, so its autocovariances have Bartlett weights."
        values = test.statistic, test.p, test.mean_difference, test.observations, note
        return dict(zip(rows, values, strict=True))

    return _paired_table(loss_a, loss_b, rows, figures)


def _few_expected(expected: float, advice: str) -> str:
    return f"Few exceptions are expected ({expected:.2g}): {advice}." if expected < _FEW_EXPECTED else ""


def _forecast_titles(panel: Panel) -> set[str]:
    return _FORECAST_TITLES & set(map(fold, panel.names))


def _column(panel: Panel, name: str) -> Panel:
    """The named column of a VAR_ROLLING table, or of part of one; any other range as it is.

    A period that the table leaves without a return does not count, wherever the returns come from.
    """
    titles = _forecast_titles(panel)
    if len(panel.names) == 1 and panel.name in _MISTAKEN_TITLES[name]:
        raise InputError(
            f"{panel.source.argument} is the column '{panel.name}'. Select the {name} column, or the whole "
            "VAR_ROLLING table."
        )
    if len(titles) < 2:
        return panel
    column = panel.select([panel.find(name)])
    if "return" not in titles:
        return column
    uncounted = np.isnan(panel.values[:, panel.find("return")])
    return column.with_values(np.where(uncounted, np.nan, column.vector))


def _on_exceptions(
    returns: float | Panel,
    var: float | Panel,
    level: float,
    rows: Sequence[str],
    figures: Callable[[FloatArray], Figures],
) -> Table:
    if not isinstance(returns, Panel):
        raise InputError(f"returns is the single number {returns:.6g}. Select the range of returns.")
    realised = require_returns(_column(returns, "return"))
    if not isinstance(var, Panel):
        var = realised.with_values(np.full(len(realised), var), ["var"])
    # Our own table's sign is known, and the VaR of a fund that never loses is rightly negative.
    sign_is_known = _forecast_titles(var) == _FORECAST_TITLES
    other_level = sign_is_known and not belongs_to_level(
        _column(var, "return").vector, _column(var, "var").vector, _column(var, "pit").vector, level
    )

    def compute(values: FloatArray, limits: FloatArray) -> Figures:
        hits = exceptions_of(values, limits)
        if not sign_is_known:
            require_loss_convention(values, limits)
            require_same_units(values, limits)
        found = dict(figures(hits))
        if other_level:
            found["note"] = f"This VaR is not at {100 * level:.6g}%: give the level of VAR_ROLLING."
        elif dwarfs_returns(values, limits):
            found["note"] = "var looks like percent points or money. Give a decimal: 0.025 for 2.5%."
        return found

    return _paired_table(realised, _column(var, "var"), rows, compute)


def _paired_table(
    first: Panel, second: Panel, rows: Sequence[str], compute: Callable[[FloatArray, FloatArray], Figures]
) -> Table:
    """A column per pair of series: one against each of several, or several by name, else by position."""
    counts = len(first.names), len(second.names)
    if min(counts) > 1 and counts[0] != counts[1]:
        raise InputError(
            f"{first.source.argument} has {counts[0]} series and {second.source.argument} has {counts[1]}. "
            "Give equally many, or one in either."
        )
    if len(set(map(fold, first.names)) & set(map(fold, second.names))) == counts[0] == counts[1]:
        second = second.select([second.find(name) for name in first.names])
    first, second = align(first, second)
    titles = first if counts[0] >= counts[1] else second
    left, right = np.broadcast_arrays(first.values, second.values)
    pairs = iter(zip(left.T, right.T, strict=True))
    return stats_table(titles, rows, lambda _: compute(*next(pairs)))
