"""Performance ratios, for one fund or a block of them."""

import math
from collections.abc import Callable
from dataclasses import astuple, fields, replace
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray, require_observations
from analytics.errors import InputError, TooLittleData
from analytics.performance import ratios
from analytics.performance.benchmark import BenchmarkComparison, compare_with_benchmark
from analytics.performance.ratios import annual_return, annual_volatility
from analytics.performance.summary import Performance, peer_ranks, summarise_performance
from analytics.series.alignment import on_rows_of
from analytics.series.companions import Companion
from analytics.series.holidays import on_shared_days, over_holidays
from analytics.series.panel import Panel
from udfs.arguments import OneSeries, PeriodsPerYear, Returns, RiskFree, number, single_cell, table, whole
from udfs.cells.grid import Grid, find_name, fold, label
from udfs.failures import ErrorCell
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table, each_series, stats_table, value_row

Basis: TypeAlias = Annotated[
    Literal["annual", "period"],
    "The annual figure is that of a period times the root of the periods per year.",
]
Threshold: TypeAlias = Annotated[
    float,
    number(
        above=-1,
        below=1,
        hint="Give a return per period as a decimal: 0.005 for 0.5%.",
        help="The least acceptable return, per period.",
    ),
]

_OWN_ROWS = [
    field.name.replace("_", " ").replace("sharpe omega", "sharpe-omega") for field in fields(Performance)
]
_BENCHMARK_ROWS = [field.name.replace("_", " ") for field in fields(BenchmarkComparison)]
_PEER_COLUMNS = ("annual return", "annual volatility", "sharpe", "sortino", "omega", "max drawdown")
_STATISTICS = [*_OWN_ROWS, "observations", *_BENCHMARK_ROWS, "correlation"]
# The usual figures through time, which need not wait for all the others.
_QUICK = {"annual return": annual_return, "annual volatility": annual_volatility}
_MOST_WINDOWS = 100_000


def _read_statistic(grid: Grid, argument: str) -> str:
    word = label(single_cell(grid, argument))
    word = {"volatility": "annual volatility", "return": "annual return"}.get(fold(word), word)
    return _STATISTICS[find_name(word, _STATISTICS, "the rows of PERF_STATS")]


def _summary(series: Panel, rates: Companion, per_year: float) -> tuple[Performance, dict[str, object]]:
    """A fund's own figures, and the same as cells by label. A gap spoils only those that depend on order."""
    observed = series.observed()
    found = summarise_performance(observed.vector, rates.throughout(observed), per_year)
    cells: dict[str, object] = dict(zip(_OWN_ROWS, vars(found).values(), strict=True))
    notes = []
    if len(observed) < per_year:
        notes.append("Annualised from less than a year.")
    if math.isnan(found.sharpe):
        notes.append("No Sharpe ratio: the excess return is constant.")
    if math.isnan(found.omega):
        notes.append("No loss, so Sortino, Omega and Calmar are unbounded.")
    try:
        series.unbroken()
    except InputError as gap:
        cells["max drawdown"] = cells["calmar"] = ErrorCell.of(gap)
        found = replace(found, max_drawdown=math.nan, calmar=math.nan)
        notes.append(f"No drawdown: {series.when(int(series.gaps().argmax()))} is missing; see PCA_BACKFILL.")
    return found, {**cells, "observations": len(observed), "note": " ".join(notes)}


def _shared_days(
    returns: Panel, benchmark: Panel, risk_free: float | Panel, per_year: float
) -> tuple[Panel, Companion, Companion, float]:
    """The returns compounded over the benchmark's holidays, with it, the rate and the periods per year."""
    shared, index = on_shared_days(returns, benchmark)
    per_year *= shared.periods_per_year / returns.periods_per_year
    if isinstance(risk_free, Panel) and shared is not returns:
        daily = replace(Companion.beside(returns, risk_free).series, source=risk_free.source)
        risk_free = over_holidays(daily, benchmark)
    market = Companion(shared.with_values(on_rows_of(shared, index), index.names))
    return shared, market, Companion.risk_free(shared, risk_free, per_year), per_year


def _against(series: Panel, market: Companion, rates: Companion, per_year: float) -> dict[str, object]:
    """The figures that need the benchmark, over the periods that it shares with the fund."""
    observed = series.observed()
    shared = observed.take(~np.isnan(market.during(observed)))
    note = f"The benchmark covers {len(shared)} of the {len(observed)} periods." * (
        len(shared) < len(observed)
    )
    if series.frequency.name == "daily" and (series.gaps() | market.series.gaps()).any():
        note = f"{note} A blank day is a gap: if it is a holiday, leave out its date.".strip()
    try:
        found = compare_with_benchmark(shared.vector, market.during(shared), rates.during(shared), per_year)
    except TooLittleData as error:
        return {
            **dict.fromkeys(_BENCHMARK_ROWS, ErrorCell.of(error, series.name)),
            "note": note or str(error),
        }
    return {**dict(zip(_BENCHMARK_ROWS, vars(found).values(), strict=True)), "note": note}


@worksheet_function(Section.RISK, Example("PERF_STATS(funds, 0.02, benchmark)", 0.70823, cell=(4, 2)))
def PERF_STATS(
    returns: Returns,
    risk_free: RiskFree = 0,
    benchmark: OneSeries | None = None,
    periods_per_year: PeriodsPerYear | None = None,
) -> Table:
    """A fact sheet for each fund: return, volatility, ratios and drawdown, and figures against a benchmark.

    A statistics table, each fund over its own history: `annual return` (compounded), `annual volatility`,
    `sharpe`, `adjusted sharpe`, `sortino`, `omega`, `sharpe-omega`, `calmar`, `max drawdown` (positive),
    `downside deviation`, `best period`, `worst period` and `positive share`. The Sharpe and Sortino ratios
    and the downside deviation are annualised. Sortino and the Omegas have a threshold of 0.

    A benchmark adds `alpha` (per period, times the periods per year), `beta`, `tracking error` and
    `information ratio` (annual), `up capture`, `down capture`, `up beta` and `down beta`, over the periods
    that it shares with the fund. Last come `observations` and `note`. A ratio with nothing to divide by is
    empty.

    Args:
        benchmark: Decimal returns of one benchmark, matched by date.
    """
    per_year = periods_per_year or returns.periods_per_year
    rates = Companion.risk_free(returns, risk_free, per_year)
    matched = None if benchmark is None else _shared_days(returns, benchmark, risk_free, per_year)
    compared = iter((matched[0] if matched else returns).series())

    def column(series: Panel) -> dict[str, object]:
        shared = next(compared)
        found, own = _summary(series, rates, per_year)
        if math.isnan(found.adjusted_sharpe) and not math.isnan(found.sharpe):
            own["note"] = f"{own['note']} {ratios.NO_ADJUSTED_SHARPE}".strip()
        if matched is None:
            return own
        relative = _against(shared, *matched[1:])
        return {**own, **relative, "note": f"{own['note']} {relative['note']}".strip()}

    rows = [*_OWN_ROWS, *(_BENCHMARK_ROWS if matched else ()), "observations", "note"]
    return stats_table(returns, rows, column)


@worksheet_function(Section.RISK, Example('ROLLING_STATS(fund, "annual volatility")', 0.0648125, cell=(2, 2)))
def ROLLING_STATS(
    returns: Returns,
    statistic: Annotated[
        str, table(_read_statistic, "A row of PERF_STATS, such as sharpe or beta, or correlation.")
    ],
    window: Annotated[int, whole(3, 10_000)] = 36,
    risk_free: RiskFree = 0,
    benchmark: OneSeries | None = None,
) -> Table:
    """One figure of PERF_STATS through time, or the correlation with a benchmark.

    A row per window end, from the first with a figure to the last, and a column per series. A window is empty
    unless the series, and any benchmark that the figure needs, have all of its periods. It is also empty
    where PERF_STATS gives no figure, as for an adjusted Sharpe ratio outside its range.

    Args:
        window: The number of periods behind each figure.
        benchmark: Decimal returns of one benchmark, matched by date.
    """
    relative = statistic in (*_BENCHMARK_ROWS, "correlation")
    if relative and benchmark is None:
        raise InputError(f"{statistic} is measured against a benchmark. Give its returns as benchmark.")
    against = benchmark if benchmark and relative else returns.with_values(np.zeros(len(returns)), ["none"])
    returns, index, rates, per_year = _shared_days(returns, against, risk_free, returns.periods_per_year)
    span = returns.trimmed()
    require_observations(len(span), window, f"a window of {window}")
    if (len(span) - window) * len(span.names) > _MOST_WINDOWS:
        raise InputError(f"Windows times series may reach {_MOST_WINDOWS:,}. Give fewer periods or series.")
    cash, market = rates.throughout(span), index.during(span)

    def figure(own: FloatArray, rows: slice) -> float:
        if np.isnan(own + market[rows]).any():
            return math.nan
        if statistic == "correlation":
            both_vary = np.ptp(own) * np.ptp(market[rows])
            return float(np.corrcoef(own, market[rows]).flat[1]) if both_vary else math.nan
        if statistic in _QUICK:
            return _QUICK[statistic](own, per_year)
        if relative:
            found = astuple(compare_with_benchmark(own, market[rows], cash[rows], per_year))
        else:
            found = (*astuple(summarise_performance(own, cash[rows], per_year)), window)
        return float(found[(_BENCHMARK_ROWS if relative else _STATISTICS).index(statistic)])

    spans = [slice(end - window, end) for end in range(window, len(span) + 1)]
    values = np.array([[figure(own[rows], rows) for own in span.values.T] for rows in spans])
    if np.isnan(values).all():
        other = (
            ", or use sharpe if the adjustment is outside its range" if statistic == "adjusted sharpe" else ""
        )
        raise TooLittleData(
            f"No window of {window} periods gives a {statistic}. Shorten it, or fill the gaps{other}."
        )
    return dated_table(span.take(slice(window - 1, None)).with_values(values).trimmed())


@worksheet_function(Section.RISK, Example("PEER_RANKS(funds, 0.02)", 0.70823, cell=(2, 4)))
def PEER_RANKS(
    returns: Returns,
    risk_free: RiskFree = 0,
    span: Literal["own", "common"] = "own",
    periods_per_year: PeriodsPerYear | None = None,
) -> Table:
    """Ranks funds against each other by return, volatility, three ratios and drawdown. Rank 1 is the best.

    A row per fund, in the order given: `annual return`, `annual volatility`, `sharpe`, `sortino`, `omega` and
    `max drawdown` as in PERF_STATS; `return rank`, `volatility rank`, `sharpe rank`, `sortino rank`,
    `omega rank` and `drawdown rank`; `overall rank`, by the mean of those six; `observations` and `note`.
    Ties share the better rank.

    Args:
        span: Each fund's own history, or the periods common to all, so that no fund gains by having missed a
            crisis.
    """
    per_year = periods_per_year or returns.periods_per_year
    rates = Companion.risk_free(returns, risk_free, per_year)
    if span == "common":
        common = np.isin(returns.periods, returns.observed().periods)
        returns = returns.with_values(np.where(common[:, None], returns.values, np.nan))
    funds = each_series(returns, lambda series: _summary(series, rates, per_year))
    ranks = peer_ranks([None if isinstance(fund, ErrorCell) else fund[0] for fund in funds])

    def cells(label: str) -> list[object]:
        return [
            (fund.reason if label == "note" else fund) if isinstance(fund, ErrorCell) else fund[1][label]
            for fund in funds
        ]

    return column_table(
        {
            "fund": returns.names,
            **{label: cells(label) for label in _PEER_COLUMNS},
            **{f"{measure} rank": column for measure, column in ranks.items()},
            **{label: cells(label) for label in ("observations", "note")},
        }
    )


def _on_basis(ratio: float, basis: Basis, periods_per_year: float) -> float:
    return ratios.annualised(ratio, periods_per_year) if basis == "annual" else ratio


def _excess_ratio(
    ratio: Callable[[FloatArray, FloatArray], float],
    returns: Panel,
    risk_free: float | Panel,
    basis: Basis,
    periods_per_year: float | None,
) -> float | Table:
    per_year = periods_per_year or returns.periods_per_year
    rates = Companion.risk_free(returns, risk_free, per_year)

    def value(series: Panel) -> float:
        observed = series.observed()
        return _on_basis(ratio(observed.vector, rates.throughout(observed)), basis, per_year)

    return value_row(returns, value)


@worksheet_function(Section.RISK, Example("SHARPE_RATIO(fund, 0.02)", 1.19985))
def SHARPE_RATIO(
    returns: Returns,
    risk_free: RiskFree = 0,
    basis: Basis = "annual",
    periods_per_year: PeriodsPerYear | None = None,
) -> float | Table:
    """The mean excess return over the standard deviation of the excess returns.

    A value; for several series, a row of values. Smoothed returns flatter it: see UNSMOOTH_RETURNS.
    """
    return _excess_ratio(ratios.sharpe_ratio, returns, risk_free, basis, periods_per_year)


@worksheet_function(Section.RISK, Example("ADJUSTED_SHARPE(fund, 0.02)", 1.15603))
def ADJUSTED_SHARPE(
    returns: Returns,
    risk_free: RiskFree = 0,
    basis: Basis = "annual",
    periods_per_year: PeriodsPerYear | None = None,
) -> float | Table:
    """The Sharpe ratio, marked down for negative skewness and heavy tails.

    A value; for several series, a row of values. It is `SR * (1 + skewness / 6 * SR - excess kurtosis / 24 *
    SR^2)`, with all three taken per period from the excess returns. That is an approximation, and gives #NUM!
    where its two corrections come to over half of SR, or where a higher mean return would lower it.
    """
    return _excess_ratio(ratios.adjusted_sharpe_ratio, returns, risk_free, basis, periods_per_year)


@worksheet_function(Section.RISK, Example("SORTINO_RATIO(fund)", 2.97149))
def SORTINO_RATIO(
    returns: Returns,
    threshold: Threshold = 0,
    basis: Basis = "annual",
    periods_per_year: PeriodsPerYear | None = None,
) -> float | Table:
    """The mean return above a threshold over the downside deviation below it.

    A value; for several series, a row of values. The downside deviation divides by all periods, not only the
    losing ones. A series that never falls below the threshold gives #NUM!.
    """
    per_year = periods_per_year or returns.periods_per_year
    return value_row(
        returns,
        lambda one: _on_basis(ratios.sortino_ratio(one.observed().vector, threshold), basis, per_year),
    )


@worksheet_function(Section.RISK, Example("OMEGA_RATIO(fund)", 3.27541))
def OMEGA_RATIO(returns: Returns, threshold: Threshold = 0) -> float | Table:
    """The sum of the gains above a threshold over the sum of the losses below it. Above 1, gains prevail.

    A value, not annualised; for several series, a row of values. A series that never falls below the
    threshold gives #NUM!.
    """
    return value_row(returns, lambda one: ratios.omega_ratio(one.observed().vector, threshold))


@worksheet_function(Section.RISK, Example("SHARPE_OMEGA(fund, 0.002)", 1.31776))
def SHARPE_OMEGA(returns: Returns, threshold: Threshold = 0) -> float | Table:
    """The mean return above a threshold over the mean shortfall below it, which is Omega less 1.

    A value, not annualised; for several series, a row of values. A series that never falls below the
    threshold gives #NUM!.
    """
    return value_row(returns, lambda one: ratios.sharpe_omega(one.observed().vector, threshold))
