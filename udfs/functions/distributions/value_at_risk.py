"""Value at risk and expected shortfall by six methods."""

from dataclasses import astuple
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray, require_observations
from analytics.distributions.distribution import Distribution
from analytics.distributions.empirical import observations_for
from analytics.errors import NumberError, RiskError
from analytics.risk.horizon import MAX_HORIZON, horizon_distribution
from analytics.risk.intervals import estimate_risk, stationary_resamples
from analytics.risk.methods import FITS, Method, at_most_everything, caveats_of, depends_on_order
from analytics.series.panel import Panel
from udfs.arguments import LEVEL, MAX_DRAWS, Level, Numbers, OneSeries, Returns, Seed, whole
from udfs.failures import ErrorCell
from udfs.notes import joined
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, value_row

Horizon: TypeAlias = Annotated[
    int, whole(1, MAX_HORIZON, help="The periods over which the loss compounds: 12 for a year of months.")
]
MethodName: TypeAlias = Annotated[
    Method, "The distribution of the returns; gh is g-and-h and msm is Markov switching."
]
Notes: TypeAlias = Annotated[Literal["hide", "show"], "With show, a second row holds each series' caveats."]
_Measure: TypeAlias = Literal["var", "es"]

_CURVE_LEVELS = (0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.975, 0.98, 0.99, 0.995, 0.999)
_MOST_LEVELS = 1000
_LONGEST_NOTE = 199
_TABLE_COLUMNS = ("var", "var low", "var high", "es", "es low", "es high")


def _sample(series: Panel, method: Method, horizon: int = 1) -> FloatArray:
    return (series.unbroken() if depends_on_order(method, horizon) else series.observed()).vector


def _losses(
    measure: _Measure, returns: Panel, level: float, method: Method, horizon: int, seed: int, notes: Notes
) -> float | Table:
    def compute(series: Panel) -> float:
        fitted = horizon_distribution(_sample(series, method, horizon), method, horizon, seed)
        if horizon > 1 and fitted.caveats(level):
            raise NumberError(
                f"The simulated paths are too few to reach {100 * level:.10g}%. Lower the level."
            )
        return _loss(fitted, measure, level)

    values = value_row(returns, compute)
    return _with_notes(values, returns, level, method) if notes == "show" else values


def _loss(fitted: Distribution, measure: _Measure, level: float) -> float:
    return at_most_everything(
        fitted.value_at_risk(level) if measure == "var" else fitted.expected_shortfall(level)
    )


def _with_notes(values: float | Table, returns: Panel, level: float, method: Method) -> Table:
    """A second row with each series' caveats, or the reason why it has no value."""
    row = values[0] if isinstance(values, list) else [values]
    series = iter(returns.series())

    def note(value: object) -> str:
        one = next(series)
        if isinstance(value, ErrorCell):
            return value.reason
        sample = _sample(one, method)
        return " ".join(caveats_of(FITS[method](sample), method, len(sample), level))

    return [list(row), [None if value is None else note(value) for value in row]]


@worksheet_function(Section.RISK, Example("RISK_VAR(fund, 0.95)", 0.01465))
def RISK_VAR(
    returns: Returns,
    level: Level = 0.95,
    method: MethodName = "historical",
    horizon: Horizon = 1,
    seed: Seed = DEFAULT_SEED,
    notes: Notes = "hide",
) -> float | Table:
    """Value at risk: the loss that is exceeded with probability 1 - level, over one period or several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It describes a typical
    period of the sample; VAR_FORECAST describes the next one. Beyond one period, returns are drawn from the
    same distribution with their autocorrelation, and compounded.

    A level needs 1 / (1 - level) returns: historical 99% from 24 months understates the loss. The notes flag
    that, a Cornish-Fisher expansion that had to be repaired by rearrangement, and a fit at a bound.
    RISK_TABLE gives them for every method, with intervals.
    """
    return _losses("var", returns, level, method, horizon, seed, notes)


@worksheet_function(Section.RISK, Example('RISK_ES(fund, 0.95, "student")', 0.0250438))
def RISK_ES(
    returns: Returns,
    level: Level = 0.95,
    method: MethodName = "historical",
    horizon: Horizon = 1,
    seed: Seed = DEFAULT_SEED,
    notes: Notes = "hide",
) -> float | Table:
    """Expected shortfall: the mean loss when the value at risk is exceeded, over one period or several.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It comes from the same
    distribution as RISK_VAR with the same arguments, and is never below it. RISK_TABLE gives each method's
    interval and caveats.
    """
    return _losses("es", returns, level, method, horizon, seed, notes)


@worksheet_function(Section.RISK, Example("RISK_TABLE(fund, 0.95, 50)", 0.0294197, cell=(5, 5)))
def RISK_TABLE(
    returns: OneSeries,
    level: Level = 0.95,
    resamples: Annotated[int, whole(0, 5000)] = 250,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Value at risk and expected shortfall of one series by all six methods, with intervals and caveats.

    A row per `method`: historical, normal, student, cornish-fisher, gh and msm. `var` and `es` are those of
    RISK_VAR and RISK_ES for one period, positive for a loss. `var low` to `var high`, and `es low` to `es
    high`, are 90% intervals from a stationary bootstrap. They show sampling error, not that of a wrong model,
    and are too narrow for a record that has seen no crisis. `note` flags a level too high for the sample, a
    repair and a fit at a bound, and gives the reason when a method fails.

    Args:
        resamples: How many bootstrap samples; 0 leaves the intervals empty and is much faster.
    """
    observed = returns.observed().vector
    require_observations(len(observed), 2, "a value at risk")
    if resamples * len(observed) > MAX_DRAWS:
        raise NumberError(
            f"{resamples:,} resamples of {len(observed):,} returns exceed the limit of {MAX_DRAWS:,} draws. "
            f"Ask for {MAX_DRAWS // len(observed):,} at most."
        )
    drawn = stationary_resamples(observed, resamples, seed) if resamples else None
    table: Table = [["method", *_TABLE_COLUMNS, "note"]]
    for method in FITS:
        try:
            *figures, notes = astuple(estimate_risk(_sample(returns, method), method, level, drawn))
            table.append([method, *figures, joined(notes, _LONGEST_NOTE)])
        except RiskError as error:
            table.append([method, *[ErrorCell.of(error)] * len(_TABLE_COLUMNS), str(error)])
    return table


@worksheet_function(Section.RISK, Example("RISK_CURVE(fund)", 0.0391551, cell=(12, 6)))
def RISK_CURVE(returns: OneSeries, measure: _Measure = "var", levels: Numbers | None = None) -> Table:
    """How the loss of one period grows with the confidence level, by each of the six methods.

    A row per `level`, and a column per method of RISK_TABLE, with the figures of RISK_VAR or RISK_ES. The
    `note` marks the levels that the sample does not reach: there the methods part, and only their own shapes
    say how far.

    Args:
        measure: Value at risk or expected shortfall.
        levels: A range of confidence levels. Left blank: 13 from 90% to 99.9%.
    """
    count = len(returns.observed())
    require_observations(count, 2, "a value at risk")
    chosen = _CURVE_LEVELS if levels is None else tuple(levels[~np.isnan(levels)].tolist()) or _CURVE_LEVELS
    if len(chosen) > _MOST_LEVELS:
        raise NumberError(f"There are {len(chosen):,} levels, and the limit is {_MOST_LEVELS:,}. Give fewer.")
    chosen = tuple(LEVEL.read([[level]], "A level") for level in chosen)
    notes = [
        f"Beyond what {count} observations reach." * (count < observations_for(level)) for level in chosen
    ]
    columns = {method: _curve(returns, method, measure, chosen) for method in FITS}
    return column_table({"level": chosen, **{str(key): each for key, each in columns.items()}, "note": notes})


def _curve(
    returns: Panel, method: Method, measure: _Measure, levels: tuple[float, ...]
) -> list[float | ErrorCell]:
    try:
        fitted = FITS[method](_sample(returns, method))
    except RiskError as error:
        return [ErrorCell.of(error)] * len(levels)
    losses: list[float | ErrorCell] = []
    for level in levels:
        try:
            losses.append(_loss(fitted, measure, level))
        except RiskError as error:
            losses.append(ErrorCell.of(error))
    return losses
