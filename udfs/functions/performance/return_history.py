"""What a history of returns shows: its shape, drawdowns, calendar, smoothing and correlations."""

from dataclasses import astuple, replace
from itertools import chain
from typing import Annotated, Literal

import numpy as np

from analytics.distributions.moments import MOMENT_NAMES, sample_moments, spreadsheet_shape
from analytics.distributions.normal import fit_normal
from analytics.distributions.normality import jarque_bera
from analytics.errors import InputError, RiskError, TooLittleData
from analytics.performance.calendar import calendar_returns
from analytics.performance.correlation import MIN_OVERLAP, pairwise_correlations
from analytics.performance.drawdowns import deepest_drawdowns, drawdowns, max_drawdown, wealth
from analytics.performance.serial_dependence import ljung_box, ljung_box_of, tested_lags, unit_root
from analytics.performance.unsmoothing import geltner, getmansky
from analytics.series.companions import Companion
from analytics.series.frequency import MONTHLY
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel
from udfs.arguments import OneSeries, Returns, whole
from udfs.failures import ErrorCell
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table, each_series, require_square, same_layout, stats_table, value_row

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_UNIX_EPOCH_MONTH = 12 * 1970
_STARTING_VALUE = 100
_SQUARE_TESTS = ("clustering ljung-box", "clustering p", "leverage ljung-box", "leverage p")
_SERIAL_TESTS = ("ljung-box", "ljung-box p", "unit root", "unit root p", "lags")
_FACT_ROWS = (
    *MOMENT_NAMES,
    *("median", "minimum", "maximum", "jarque-bera", "jarque-bera p"),
    *_SERIAL_TESTS,
    *("sample skewness", "sample excess kurtosis", "observations", "note"),
    *_SQUARE_TESTS,
)
_ORDERED_ROWS = (*MOMENT_NAMES[4:], *_SERIAL_TESTS, *_SQUARE_TESTS)
# Below this the chi-squared and Dickey-Fuller distributions are a poor guide.
_SHORT_SAMPLE = 30


def _facts(series: Panel) -> dict[str, object]:
    """Every row that the series can support."""
    sample = series.observed().vector
    facts: dict[str, object] = dict.fromkeys(_FACT_ROWS)
    facts.update(
        observations=len(sample), median=np.median(sample), minimum=sample.min(), maximum=sample.max()
    )
    facts.update(mean=sample.mean(), volatility=fit_normal(sample).volatility)
    try:
        moments = sample_moments(sample)
    except RiskError as error:
        return {**facts, "note": str(error)}
    facts.update(zip(MOMENT_NAMES, astuple(moments), strict=True))
    facts["sample skewness"], facts["sample excess kurtosis"] = spreadsheet_shape(moments, len(sample))
    facts["jarque-bera"], facts["jarque-bera p"] = jarque_bera(sample)
    try:
        series.unbroken()
    except InputError as gap:
        return {**facts, **dict.fromkeys(_ORDERED_ROWS, ErrorCell.of(gap)), "note": str(gap)}
    facts["ljung-box"], facts["ljung-box p"] = ljung_box(sample)
    facts["unit root"], facts["unit root p"] = unit_root(sample)
    tests = (ljung_box_of(each, len(sample)) for each in (moments.volatility_clustering, moments.leverage))
    facts.update(zip(_SQUARE_TESTS, chain(*tests), strict=True))
    facts["lags"] = tested_lags(len(sample))
    if len(sample) < _SHORT_SAMPLE:
        facts["note"] = f"Only {len(sample)} observations: the p values are rough."
    return facts


@worksheet_function(Section.RISK, Example("RETURN_FACTS(fund)", 0.346398, cell=(6, 2)))
def RETURN_FACTS(returns: Returns) -> Table:
    """How far each series is from normal and independent returns: moments, autocorrelations and tests.

    A statistics table, per period. First the rows of MSM_MOMENTS: `mean`, `volatility`, `skewness`, `excess
    kurtosis`, `autocorrelation 1`, `autocorrelation 2`, `volatility clustering` and `leverage`. Then
    `median`, `minimum` and `maximum`.

    Three tests follow. A small `jarque-bera p` rejects normality, a small `ljung-box p` shows
    autocorrelation, and a small `unit root p` (augmented Dickey-Fuller) shows a stable mean, as returns
    should have. Their statistics are `jarque-bera`, `ljung-box` and `unit root`; `lags` is how far back
    the last two look. Then come `sample skewness` and `sample excess kurtosis`, which equal SKEW and KURT,
    `observations` and `note`.

    Last, a small `clustering p` or `leverage p` shows that effect at lag 1. Their statistics are `clustering
    ljung-box` and `leverage ljung-box`. A gap spoils only the rows that depend on order.
    """
    return stats_table(returns, _FACT_ROWS, _facts)


@worksheet_function(Section.RISK, Example("MAX_DRAWDOWN(fund)", 0.14248))
def MAX_DRAWDOWN(returns: Returns) -> float | Table:
    """The deepest fall of the compounded value from a peak. The starting value counts as a peak.

    A decimal, positive for a loss; for several series, a row of values.
    """
    return value_row(returns, lambda series: max_drawdown(series.unbroken().vector))


@worksheet_function(Section.RISK, Example("WEALTH_CURVE(fund)", 95.9914, cell=(25, 2)))
def WEALTH_CURVE(returns: OneSeries, benchmark: OneSeries | None = None) -> Table:
    """The value of 100 invested in one series, and its drawdown, date by date.

    A row per return: `value` at the end of the period, and `drawdown`, the share lost since the highest value
    so far, positive for a loss. The 100 invested before the first period counts as a peak.

    Args:
        benchmark: Adds the column `benchmark`. It starts level with the series, in the first period that they
            share, and ends at the first that it lacks.
    """
    series = returns.unbroken()
    values = _STARTING_VALUE * wealth(series.vector)
    columns = {"value": values, "drawdown": drawdowns(series.vector)}
    if benchmark is not None:
        index = Companion.beside(series, benchmark).series.vector
        first = int(np.isnan(index).argmin())
        columns["benchmark"] = np.full(len(values), np.nan)
        columns["benchmark"][first:] = np.append(_STARTING_VALUE, values)[first] * wealth(index[first:])
    return dated_table(series.select([]), columns)


@worksheet_function(Section.RISK, Example("DRAWDOWN_TABLE(fund, 3)", 0.0534602, cell=(3, 2)))
def DRAWDOWN_TABLE(returns: OneSeries, count: Annotated[int, whole(1, 1000)] = 5) -> Table:
    """The deepest drawdowns of one series, with their dates and how long they lasted.

    A row per drawdown, deepest first, and empty rows if there are fewer than asked for: `rank`, `depth`
    (positive), `start` (the first losing period), `trough` and `end` (when the peak was regained). Then, in
    periods, `length` from start to end, `to trough` and `recovery`. A drawdown that is still open has no end
    and no recovery, and its length runs to the last return.

    Args:
        count: How many drawdowns to list.
    """
    series = returns.unbroken()
    when = series.labels()
    table: Table = [["rank", "depth", "start", "trough", "end", "length", "to trough", "recovery"]]
    for rank, fall in enumerate(deepest_drawdowns(series.vector, count), 1):
        dates = [None if row is None else when[row] for row in (fall.start, fall.trough, fall.end)]
        table.append([rank, fall.depth, *dates, fall.length, fall.to_trough, fall.recovery])
    return table + [[None] * len(table[0]) for _ in range(count + 1 - len(table))]


@worksheet_function(Section.RISK, Example("CALENDAR_RETURNS(fund)", -0.134333, cell=(3, 14)))
def CALENDAR_RETURNS(returns: OneSeries) -> Table:
    """The returns of one dated series by month and year, as a fact sheet shows them.

    A row per `year`, with `jan` to `dec` and the compounded `total`. The first and last totals cover the
    months shown. Daily and weekly returns are compounded into the month of their date. A missing value leaves
    its month and its year's total empty, since it is not a return of zero. So do daily dates that skip over
    three weeks.
    """
    series = returns.trimmed()
    if series.dates is None:
        raise InputError("returns has no dates, and a calendar needs them. Include the date column.")
    holes = series.skipped_days()
    months = np.append(MONTHLY.periods(series.dates), MONTHLY.periods(holes))
    order = np.argsort(months, kind="stable")
    values = np.append(series.vector, np.full(len(holes), np.nan))
    found = calendar_returns(values[order], months[order] + _UNIX_EPOCH_MONTH)
    rows = zip(found.years, found.months, found.totals, strict=True)
    return [["year", *_MONTHS, "total"], *([year, *months, total] for year, months, total in rows)]


@worksheet_function(Section.RISK, Example("UNSMOOTH_RETURNS(fund)", 0.00381005, cell=(3, 2)))
def UNSMOOTH_RETURNS(
    returns: Returns,
    method: Literal["geltner", "getmansky"] = "geltner",
    first: Literal["empty", "keep"] = "empty",
) -> Table:
    """The returns without the smoothing of appraised or stale prices, which hides volatility.

    The range as it was laid out, ready to be the input of another function. Geltner's method removes the
    lag-1 autocorrelation and leaves each series' first period empty. Getmansky's takes each reported return
    as an average of three true ones, keeps every period, and needs 12.

    Args:
        method: How the reported returns were smoothed.
        first: With keep, Geltner's method takes the return before the first to have been the mean, so that
            the result covers the same periods.
    """

    def unsmoothed(series: Panel) -> list[float]:
        reported = series.unbroken().vector
        column = series.vector.copy()
        column[~np.isnan(column)] = (
            geltner(reported, first == "keep") if method == "geltner" else getmansky(reported).true_returns
        )
        return list(column.tolist())

    columns = each_series(returns, unsmoothed)
    # Cells, not floats, so that a series that fails shows its error value and leaves the others alone.
    cells = np.empty(returns.values.shape, dtype=object)
    for i, column in enumerate(columns):
        cells[:, i] = [column] * len(cells) if isinstance(column, ErrorCell) else column
    return same_layout(replace(returns, values=cells))


@worksheet_function(Section.RISK, Example("CORRELATION_TABLE(funds, benchmark)", 0.627045, cell=(2, 4)))
def CORRELATION_TABLE(returns: Returns, benchmark: OneSeries | None = None) -> Table:
    """The correlation of each pair of series; with a benchmark, over the periods in which it lost.

    A square table with the names along the top and down the side. Each pair uses the periods in which both
    have a return, so a young fund does not shorten the others' history. A pair with fewer than 3 such
    periods, or with a constant series, is empty.

    Args:
        benchmark: Decimal returns of one benchmark. Only the periods in which it is below 0 count.
    """
    require_square(returns)
    if benchmark is not None:
        returns, benchmark = on_shared_days(returns, benchmark)
        returns = returns.take(Companion.beside(returns, benchmark).during(returns) < 0)
    if len(returns) < MIN_OVERLAP:
        periods = "periods" if benchmark is None else "periods in which the benchmark lost"
        raise TooLittleData(
            f"Correlations need at least {MIN_OVERLAP} {periods}, and there are {len(returns)}. "
            "Give a longer history."
        )
    rows = zip(returns.names, pairwise_correlations(returns.values).tolist(), strict=True)
    return [["series", *returns.names], *([name, *row] for name, row in rows)]
