"""The Markov-switching model: its fit, moments, regimes, simulation and comparison of methods."""

from dataclasses import astuple
from typing import Annotated, TypeAlias, get_args

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray
from analytics.distributions.empirical import fit_empirical
from analytics.distributions.markov_switching import comparison
from analytics.distributions.markov_switching.fit import FitMethod, MarkovFit, calibrate, fit_markov_switching
from analytics.distributions.markov_switching.hamilton_filter import turbulence
from analytics.distributions.markov_switching.model import PARAMETER_NAMES, MarkovSwitching
from analytics.distributions.markov_switching.moment_matching import MomentMethod
from analytics.distributions.markov_switching.simulation import (
    DRAWDOWN_PERCENTILES,
    RETURN_PERCENTILES,
    simulate_fan,
)
from analytics.distributions.moments import MOMENT_NAMES, sample_moments
from analytics.errors import InputError, NumberError
from analytics.performance.ratios import NO_ADJUSTED_SHARPE
from analytics.risk.methods import extrapolation_of
from analytics.series.companions import Companion
from analytics.series.panel import Panel
from udfs.arguments import MAX_DRAWS, Level, OneSeries, Returns, RiskFree, Seed, table, whole
from udfs.cache import shared
from udfs.cells.grid import Grid
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table, stats_table
from udfs.tables.regime_parameters import as_model, as_moments, read_moments, read_regime_parameters

Parameters: TypeAlias = Annotated[
    Panel,
    table(read_regime_parameters, f"An MSM_FIT table, or the seven numbers {', '.join(PARAMETER_NAMES)}."),
]

_EXAMPLE: dict[str, Grid] = {"regimes": [[0.015], [-0.02], [0.01], [0.03], [0.5], [0.1], [0.4]]}
_COMPARED_ROWS = (
    *("var", "es", "sharpe", "adjusted sharpe", "omega", "sharpe-omega"),
    *("chi-squared", "chi-squared p", "tail chi-squared", "tail chi-squared p"),
    *("leverage to lag-2 ratio", "note"),
)
# No series of decimal returns has a mean or a volatility of this much a period.
_LARGEST_MOMENT = 0.75

_FIT_ROWS = (
    *PARAMETER_NAMES,
    *("objective", "log likelihood", "note", "turbulent share", "turbulent now", "observations"),
)

_fit = shared(fit_markov_switching)


def _model_of_returns(parameters: Panel) -> MarkovSwitching:
    """One model whose parameters are in decimals."""
    model = as_model(parameters)
    moments = model.moments()
    if max(abs(moments.mean), moments.volatility) > _LARGEST_MOMENT:
        raise InputError(
            f"parameters look like percent points: the mean is {moments.mean:.3g} and the volatility "
            f"{moments.volatility:.3g}. Give mu and sigma as decimals (0.012 for 1.2%)."
        )
    return model


@worksheet_function(
    Section.DISTRIBUTIONS, Example('MSM_FIT(fund, "ml")', 0.0161223, cell=(5, 2), tolerance=1e-3)
)
def MSM_FIT(returns: Returns, method: FitMethod = "leverage") -> Table:
    """Fits a calm and a turbulent regime with autocorrelation, and the chances of switching between them.

    A statistics table, per period. `mu1`, `mu2`, `sigma1` and `sigma2` are each regime's mean and the
    volatility of its shocks; regime 1 is the calmer. `phi` is the autoregression, `p12` the chance of leaving
    regime 1 and `p21` that of leaving regime 2. `objective` is the sum of squared gaps between the model's
    moments and the sample's (for ml, those of leverage). `log likelihood` is of the decimal returns after the
    first. `note` names any parameter at a bound. Then `turbulent share`, the long-run share of regime 2,
    `turbulent now`, its probability in the last period, and `observations`. It needs 24 consecutive returns.

    Args:
        method: Match seven moments, the last being leverage or the lag-2 autocorrelation, or maximise the
            likelihood, which dates the regimes best.
    """

    def column(series: Panel) -> dict[str, object]:
        sample = series.unbroken().vector
        return _described(_fit(sample, method), len(sample))

    return stats_table(returns, _FIT_ROWS, column)


@worksheet_function(
    Section.DISTRIBUTIONS,
    Example(
        "MSM_CALIBRATE(moments)",
        0.5,
        cell=(6, 2),
        tables={"moments": [[0.008, 0.0232952, -1.540636, 3.653901, 0.5, 0.25, 0.299603, -0.149992]]},
        tolerance=0.02,
    ),
)
def MSM_CALIBRATE(moments: Annotated[Panel, table(read_moments)], method: MomentMethod = "leverage") -> Table:
    """Fits the Markov-switching model to given moments, such as a paper's, where the returns are not at hand.

    The table is that of MSM_FIT, in the units of the moments. `log likelihood`, `turbulent now` and
    `observations` need the returns, and are empty. So does MSM_FIT's floor under `sigma1`; here that is only
    a tenth of the volatility, and the two fits may differ. MSM_MOMENTS of the result shows how near it comes.

    Args:
        moments: The eight rows of MSM_MOMENTS or RETURN_FACTS, with their labels or as bare numbers, a column
            per series.
        method: Whether the seventh moment to match is leverage or the lag-2 autocorrelation.
    """
    return stats_table(moments, _FIT_ROWS, lambda one: _described(calibrate(as_moments(one, method), method)))


def _described(fit: MarkovFit, observations: int | None = None) -> dict[str, object]:
    figures = fit.objective, fit.log_likelihood, " ".join(fit.notes), fit.model.shares[1], fit.last_turbulent
    return dict(zip(_FIT_ROWS, (*astuple(fit.model), *figures, observations), strict=True))


@worksheet_function(
    Section.DISTRIBUTIONS, Example("MSM_MOMENTS(regimes)", -1.54064, cell=(4, 2), tables=_EXAMPLE)
)
def MSM_MOMENTS(parameters: Parameters) -> Table:
    """The moments and autocorrelations that a Markov-switching model implies, to set beside RETURN_FACTS.

    A statistics table with a column per model, per period and in the units of the parameters: `mean`,
    `volatility`, `skewness`, `excess kurtosis`, `autocorrelation 1`, `autocorrelation 2`, `volatility
    clustering` (the autocorrelation of squared returns) and `leverage` (the correlation of a squared return
    with the return before it).
    """
    return stats_table(
        parameters,
        MOMENT_NAMES,
        lambda one: dict(zip(MOMENT_NAMES, astuple(as_model(one).moments()), strict=True)),
    )


@worksheet_function(
    Section.DISTRIBUTIONS, Example("MSM_REGIMES(fund, regimes)", 0.573746, cell=(20, 3), tables=_EXAMPLE)
)
def MSM_REGIMES(returns: OneSeries, parameters: Parameters | None = None) -> Table:
    """The probability that each period belonged to the turbulent regime.

    A row per date. `filtered` uses the returns up to that date, and `smoothed` all of them. The first return
    only starts the autoregression, so its filtered value is the regime's long-run share. Parameters from
    `MSM_FIT(returns, "ml")` date the regimes best.

    Args:
        parameters: An MSM_FIT table of one series, or its seven numbers. Left blank: MSM_FIT's default fit.
    """
    series = returns.unbroken()
    model = _fit(series.vector, "leverage").model if parameters is None else _model_of_returns(parameters)
    filtered, smoothed = turbulence(model, series.vector)
    return dated_table(series.select([]), {"filtered": filtered, "smoothed": smoothed})


@worksheet_function(
    Section.DISTRIBUTIONS,
    Example("MSM_SIMULATE(regimes, 24)", 0.376667, cell=(25, 6), tables=_EXAMPLE, tolerance=0.05),
)
def MSM_SIMULATE(
    parameters: Parameters,
    periods: Annotated[int, whole(1, 5000)] = 60,
    paths: Annotated[int, whole(10, 1_000_000)] = 5000,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Simulates a Markov-switching model and gives the range of cumulative returns and drawdowns over time.

    A row per `period`. `return 1%`, `return 5%`, `return 25%`, `return 50%`, `return 75%`, `return 95%` and
    `return 99%` are percentiles of the return compounded since the start. `drawdown 50%`, `drawdown 75%`,
    `drawdown 95%` and `drawdown 99%` are those of the deepest drawdown so far, positive for a loss. Paths
    start from the model's long-run state, not from today's regime.

    Args:
        periods: How far ahead to simulate.
        paths: How many paths. Periods times paths may be 10 million at most.
    """
    if periods * paths > MAX_DRAWS:
        raise NumberError(
            f"{periods:,} periods on {paths:,} paths are {periods * paths:,} draws, and the limit is "
            f"{MAX_DRAWS:,}. Ask for fewer."
        )
    fan = simulate_fan(_model_of_returns(parameters), periods, paths, seed)
    return column_table(
        {
            "period": range(1, periods + 1),
            **{f"return {p}%": fan.returns[:, i] for i, p in enumerate(RETURN_PERCENTILES)},
            **{f"drawdown {p}%": fan.drawdowns[:, i] for i, p in enumerate(DRAWDOWN_PERCENTILES)},
        }
    )


@worksheet_function(
    Section.DISTRIBUTIONS, Example("MSM_COMPARE(fund)", 0.466012, cell=(4, 5), tolerance=1e-3)
)
def MSM_COMPARE(
    returns: OneSeries, level: Level = 0.95, risk_free: RiskFree = 0, seed: Seed = DEFAULT_SEED
) -> Table:
    """Sets the risk and performance of a series beside those simulated from each way of fitting its regimes.

    The columns are `sample`, `leverage`, `lag2` and `ml`. The rows, all per period, are `var` and `es`
    (positive for a loss), `sharpe`, `adjusted sharpe`, `omega` and `sharpe-omega` (with the risk-free return
    as the threshold). The method with the lowest `chi-squared` fits the whole distribution best, and the one
    with the lowest `tail chi-squared` its worst fifth; `chi-squared p` and `tail chi-squared p` are
    approximate. The larger the sample's `leverage to lag-2 ratio`, the more it pays to fit leverage. The last
    row is `note`.
    """
    series = returns.unbroken()
    sample = series.vector
    rates = Companion.risk_free(returns, risk_free, returns.periods_per_year).throughout(series)
    fits = {method: _fit(sample, method) for method in get_args(FitMethod)}

    def column(
        draws: FloatArray, rate: FloatArray | float, rest: list[object], notes: list[str]
    ) -> list[object]:
        found = comparison.profile(draws, level, rate)
        if np.isnan(found.adjusted_sharpe) and not np.isnan(found.sharpe):
            notes = [*notes, NO_ADJUSTED_SHARPE]
        return [*astuple(found), *rest, " ".join(notes)]

    untested: list[object] = [None, None, None, None, comparison.leverage_ratio(sample_moments(sample))]
    columns = {"sample": column(sample, rates, untested, fit_empirical(sample).caveats(level))}
    for method, fit in fits.items():
        simulated = comparison.simulated_distribution(fit.model, seed)
        tests = astuple(comparison.goodness_of_fit(sample, simulated))
        notes = [*fit.notes, *extrapolation_of("msm", len(sample), level)]
        rest = [*tests, comparison.leverage_ratio(fit.model.moments())]
        columns[method] = column(simulated.ordered, rates.mean(), rest, notes)
    return column_table({"statistic": _COMPARED_ROWS, **columns})
