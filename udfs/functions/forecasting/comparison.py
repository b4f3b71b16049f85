"""All the forecast models side by side, on the same periods."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, cast

from analytics.backtests.confidence_set import SIZE
from analytics.backtests.losses import VARIANCE_LOSSES
from analytics.errors import InputError, RiskError
from analytics.forecasts.comparison import Runs, VarVerdict, compare_var, compare_volatility
from analytics.forecasts.models import DEFAULT_WINDOW, MODELS, Model, needs_factors, require_rolling
from analytics.forecasts.tails import Tails
from analytics.portfolio.monitoring.backtest import PortfolioBacktest
from analytics.portfolio.portfolio import Portfolio
from analytics.series.panel import Panel
from udfs.arguments import Factors, Level, OneSeries
from udfs.fits.forecasts import Backtest, Degrees, Reported, Scaling, Window
from udfs.portfolio.declaring import ForecastFactors, portfolio_function
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

_VOLATILITY_MODELS: tuple[Model, ...] = ("h-ewma-n", "h-garch-n", "f-ma-n", "f-ewma-n", "f-bekk-n")
_VAR_COLUMNS = (
    "observations", "exceptions", "expected", "exception rate", "kupiec p", "exact p", "traffic light",
    "independence p", "coverage p", "berkowitz p", "es p", "quantile loss", "relative loss",
    "confidence set p", "in confidence set", "fallbacks",
)  # fmt: skip
_NOTE_LENGTH = 199


@worksheet_function(Section.FORECASTS, Example("VAR_COMPARE(fund, 0.95, 180)", 0.00123555, cell=(7, 13)))
def VAR_COMPARE(
    returns: OneSeries,
    level: Level = 0.95,
    window: Window = DEFAULT_WINDOW,
    factors: Factors | None = None,
    reported: Reported | None = None,
    degrees: Degrees | None = None,
    scaling: Scaling = "scaled",
) -> Table:
    """Backtests of every VaR model on one fund's history, to show which would have served best.

    A row per model, ten without factors and sixteen with them, all on the same periods: `observations`,
    `exceptions`, `expected`, `exception rate`; the tests `kupiec p`, `exact p`, `traffic light`,
    `independence p`, `coverage p`, `berkowitz p` (tail) and `es p` (exact); the mean `quantile loss` (lower
    is better) and its `relative loss` to historical; `confidence set p` and `in confidence set` (yes or no,
    at 90%); the windows with `fallbacks`; and a `note`.

    A model that cannot run on these inputs has an empty row with the reason in its note.

    Args:
        factors: Factor returns, a column per factor. They add the f- models.
    """
    backtest = _own_backtest(returns, window, factors, reported)
    return _var_league(replace(backtest, tails=Tails(degrees, scaling == "scaled")), level)


@worksheet_function(Section.FORECASTS, Example("VOL_COMPARE(fund, 180)", 0.00698312, cell=(2, 4)))
def VOL_COMPARE(
    returns: OneSeries,
    window: Window = DEFAULT_WINDOW,
    factors: Factors | None = None,
    reported: Reported | None = None,
    benchmark: Literal["best", "h-ewma", "h-garch", "f-ma", "f-ewma", "f-bekk"] = "best",
) -> Table:
    """How well each volatility model forecast one fund's squared returns, by seven measures.

    A row each for h-ewma and h-garch and, with factors, f-ma, f-ewma and f-bekk. First the mean losses of
    decimal returns, lower being better: `mse1`, `mse2`, `mae1`, `mae2` (1: of volatility, 2: of variance),
    `gmle`, `ll`, `hmse`. Then for each, as in `mse1 dm` and `mse1 p`, the Diebold-Mariano statistic
    (positive: worse) and p against the benchmark, whose own are empty. Last `observations`, `fallbacks` and
    a `note`.

    Args:
        factors: Factor returns, a column per factor. They add the f- models.
        benchmark: The model that the others are tested against. Best takes the best by each loss.
    """
    against = None if benchmark == "best" else cast(Model, f"{benchmark}-n")
    return _volatility_league(_own_backtest(returns, window, factors, reported), against)


@portfolio_function(
    "returns holdings | level window factors rebalance risk_free style_factors view",
    Example("FOF_COMPARE(funds, holdings, 0.95, 180)", 0.00113637, cell=(7, 13)),
)
def FOF_COMPARE(
    portfolio: Portfolio,
    level: Level = 0.95,
    window: Window = DEFAULT_WINDOW,
    style_factors: ForecastFactors | None = None,
    view: Literal["var", "volatility"] = "var",
) -> Table:
    """Every forecast model side by side on a portfolio, each tested as in FOF_BACKTEST.

    The table is that of VAR_COMPARE, or of VOL_COMPARE. The f- models run only with `style_factors`.

    Args:
        view: Whether to compare forecasts of VaR or of volatility.
    """
    backtest = portfolio.backtest(window, style_factors)
    return _var_league(backtest, level) if view == "var" else _volatility_league(backtest)


def _own_backtest(returns: Panel, window: int, factors: Panel | None, reported: Panel | None) -> Backtest:
    backtest = Backtest.of(returns, window, factors, reported)
    require_rolling(len(backtest.fund), "auto", window)
    return backtest


def _var_league(backtest: Backtest | PortfolioBacktest, level: float) -> Table:
    runs, notes = _run(backtest, MODELS)
    verdicts = compare_var(runs, backtest.realised, level)
    return _table(_VAR_COLUMNS, {model: _var_row(verdict) for model, verdict in verdicts.items()}, notes)


def _volatility_league(backtest: Backtest | PortfolioBacktest, benchmark: Model | None = None) -> Table:
    runs, notes = _run(backtest, _VOLATILITY_MODELS)
    if benchmark and benchmark not in runs:
        cause = notes.get(benchmark, "It needs factors: give them, or choose an h- model.")
        raise InputError(f"The benchmark {benchmark.removesuffix('-n')} cannot run. {cause}")
    rows = {}
    for model, verdict in compare_volatility(runs, backtest.realised, benchmark).items():
        row: list[object] = [*verdict.losses.values()]
        for test in map(verdict.against_best.get, VARIANCE_LOSSES):
            row += (test.statistic, test.p) if test else (None, None)
        rows[model] = [*row, verdict.observations, verdict.fallbacks]
    tests = [f"{loss} {figure}" for loss in VARIANCE_LOSSES for figure in ("dm", "p")]
    table = _table([*VARIANCE_LOSSES, *tests, "observations", "fallbacks"], rows, notes)
    return [[str(model).removesuffix("-n"), *cells] for model, *cells in table]


def _run(backtest: Backtest | PortfolioBacktest, models: Sequence[Model]) -> tuple[Runs, dict[Model, str]]:
    """The forecasts of the models that can run, and a note for every model that the arguments call for."""
    runs, notes = {}, {}
    for model in models:
        if backtest.factors is None and needs_factors(model):
            continue
        try:
            runs[model] = backtest.forecasts(model)
        except RiskError as error:
            notes[model] = str(error)[:_NOTE_LENGTH]
            continue
        missing = sum(each is None for each in runs[model]) if needs_factors(model) else 0
        notes[model] = f"The factors miss {missing} windows, left out for all models." if missing else ""
    return runs, notes


def _var_row(verdict: VarVerdict) -> list[object]:
    kupiec, runs = verdict.kupiec, verdict.christoffersen
    return [
        *(kupiec.observations, kupiec.exceptions, kupiec.expected, kupiec.exceptions / kupiec.observations),
        *(kupiec.p, kupiec.exact_p, kupiec.traffic_light, runs.independence_p, runs.coverage_p),
        *(verdict.berkowitz.p, verdict.shortfall.exact_p, verdict.quantile_loss, verdict.relative_loss),
        *(verdict.confidence_set_p, "yes" if verdict.confidence_set_p >= SIZE else "no", verdict.fallbacks),
    ]


def _table(columns: Sequence[str], rows: Mapping[Model, list[object]], notes: Mapping[Model, str]) -> Table:
    empty = [None] * len(columns)
    return [["model", *columns, "note"], *([m, *rows.get(m, empty), note] for m, note in notes.items())]
