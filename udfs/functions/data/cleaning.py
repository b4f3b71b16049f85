"""Finding errors in data and filling its gaps."""

from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray, is_constant
from analytics.backfill.fill import Method, Recipe, backfill
from analytics.backfill.levels import DataKind
from analytics.quality.crashes import in_crash
from analytics.quality.findings import Finding, check_values, impossible_values, without_errors
from analytics.series.panel import Panel
from udfs.arguments import Data, Seed, number, whole
from udfs.cells.guard import misfit, require_kind
from udfs.functions.data.backfill_test import BACKFILL_TEST as BACKFILL_TEST
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, same_layout

Edges: TypeAlias = Literal["fill", "keep"]

_NOTES = {
    "missing": "No value between the first and the last of this series.",
    "stale": "The same value period after period, in a series that otherwise moves.",
    "spike": "A move of {size:+.3g} standard deviations that no other series accounts for.",
    "jump": "A lasting move of {size:+.3g} standard deviations. Look for a split or a change of units.",
    "units": "A slip of units: one of a run that looks typed in percent. Divide it by 100.",
    "shift": (
        "From here on it moves with its peers' returns of {size:+.0f} period away. Look for a slipped row."
    ),
    "sign": "Its close peers all moved far the other way, and by about as much. Look for a lost minus sign.",
}
_IMPOSSIBLE = {"returns": "A loss beyond -100%.", "prices": "A price must be above zero."}
_MISFITS = {
    "prices": 'These look like prices, not returns. Use the kind "prices", or convert them with TO_RETURNS.',
    "percent": 'These look like percent points, not decimals. Convert them with TO_RETURNS(data, "percent").',
}


@worksheet_function(Section.DATA, Example("PCA_BACKFILL(faulty)", 0.0240844, cell=(76, 4), tolerance=0.02))
def PCA_BACKFILL(
    data: Data,
    kind: DataKind = "returns",
    method: Method = "auto",
    components: Annotated[int, whole(0, 100)] | None = None,
    edges: Edges = "fill",
    group_size: Annotated[int, whole(0, 1000)] | None = None,
    min_correlation: Annotated[float, number(0, below=1)] | None = None,
    passes: Annotated[int, whole(0, 20)] = 1,
    noise_seed: Seed | None = None,
) -> Table:
    """The same table with its gaps filled from what the other series did in those periods.

    The result is laid out as `data` is, oldest first, and observed cells never change. Levels and prices
    meet the next observation exactly. A period with no value in any series gets about each series' mean,
    a constant series gets its constant, and a series of fewer than two values is left as it is.

    `auto` weighs PCA, EM and a covariance that drifts with time by how well each predicts periods that it has
    not seen, and uses a series' own neighbouring periods too. `pca` is regularised iterative PCA, `em` a
    normal model of all series, `pcr` a regression on the peers' principal components, and `regression` one on
    the closest peer. BACKFILL_TEST shows which does best on your data.

    Filled values are expectations, so they are calmer than real ones and understate risk. Give a
    `noise_seed` when much is filled and the result feeds a risk figure.

    Args:
        kind: Returns are decimals and changes have any units. Levels are filled by their differences and
            prices by their log differences.
        method: How the gaps are estimated.
        components: Principal components for auto, pca and pcr, at most one fewer than the series. Left blank
            or 0: chosen by generalised cross-validation.
        edges: Fill extends each series over the whole table; keep leaves the time before it starts and
            after it ends blank.
        group_size: Fill each series from this many of its most correlated peers. Left blank or 0: from all.
        min_correlation: Fill each series only from peers whose absolute correlation with it is above this.
        passes: With groups, pcr or regression, how often to fill, each time from the peers as last filled.
        noise_seed: From 1 up, adds a random residual to each filled value; the same seed gives the same
            cells. Left blank or 0: no noise.
    """
    require_kind(data, kind)
    recipe = Recipe(
        method,
        components or None,
        group_size or None,
        min_correlation or None,
        passes or 1,
        noise_seed or None,
    )
    wanted = data.gaps() if edges == "keep" else None
    return same_layout(data.with_values(backfill(data.values, kind, recipe, wanted)))


@worksheet_function(Section.DATA, Example("DATA_CHECK(faulty)", "spike", cell=(3, 3)))
def DATA_CHECK(data: Data, kind: DataKind = "returns") -> Table:
    """A row for each missing, impossible, stale or spiking value. Clean data gives the header row alone.

    The columns are `series`, `date` (`period` without dates), `problem`, `value` and `note`, by series and
    then by date. The problems are `missing` (inside a series' life), `impossible` (a loss beyond -100%, a
    price of zero or less), `stale` (repeats that chance does not explain), `spike` (an extreme move that
    the other series do not share) and, for levels and prices, `jump` (such a move that lasts). In returns,
    `units` is a run typed in percent; and where close peers make it clear, `sign` is a flipped sign and
    `shift` the start of a stretch that lies one period off.

    A row without a date is about a whole series: `empty`, `constant`, or `units` for one that plainly holds
    prices or percent points instead of returns.

    A crash that the other series share is no spike, nor is a loss of up to 21 standard deviations in a known
    crash such as October 2008. Include the dates, and check funds together or beside their markets.

    Args:
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may not.
    """
    whole_series = [_series_problem(series, data.periods_per_year, kind) for series in data.values.T]
    misread = [problem is not None and problem[0] == "units" for problem in whole_series]
    labels = data.labels()
    rows: list[tuple[int, list[object]]] = [
        (column, [None, problem[0], None, problem[1]])
        for column, problem in enumerate(whole_series)
        if problem
    ]
    for found in _findings(data, kind):
        if found.problem == "missing" or not misread[found.column]:
            value = data.values[found.row, found.column]
            rows.append((found.column, [labels[found.row], found.problem, value, _note(found, kind)]))
    header: list[object] = ["series", "period" if data.dates is None else "date", "problem", "value", "note"]
    return [header, *([data.names[column], *row] for column, row in sorted(rows, key=lambda row: row[0]))]


@worksheet_function(Section.DATA, Example("DATA_CLEAN(faulty)", 0.0251023, cell=(76, 4), tolerance=0.02))
def DATA_CLEAN(data: Data, kind: DataKind = "returns", edges: Edges = "keep") -> Table:
    """The same table with the values that DATA_CHECK lists removed and refilled by PCA_BACKFILL's auto.

    Every other cell is unchanged, and so is a `jump`, since nothing tells which side of it is wrong. Read
    DATA_CHECK first: a real loss that no other series shares looks like an error, and cleaning it away
    understates risk.

    Args:
        kind: Returns are decimals, changes have any units, levels may be negative, and prices may not.
        edges: Keep leaves the time before a series starts and after it ends blank; fill extends each series
            over the whole table.
    """
    require_kind(data.with_values(np.where(impossible_values(data.values, kind), np.nan, data.values)), kind)
    kept = without_errors(data.values, _findings(data, kind))
    wanted = data.gaps() | ~np.isnan(data.values) if edges == "keep" else None
    return same_layout(data.with_values(backfill(kept, kind, Recipe(), wanted)))


def _findings(data: Panel, kind: DataKind) -> list[Finding]:
    """Only in returns and prices is a fall known to be a loss."""
    if data.dates is None or kind not in ("returns", "prices"):
        return check_values(data.values, kind)
    return check_values(data.values, kind, in_crash(data.dates, data.frequency.months))


def _series_problem(series: FloatArray, periods_per_year: int, kind: DataKind) -> tuple[str, str] | None:
    values = series[~np.isnan(series)]
    if not len(values):
        return "empty", "This series has no values."
    if kind == "returns" and (found := misfit(values, periods_per_year)):
        return "units", _MISFITS[found]
    if len(values) > 2 and is_constant(values):
        return "constant", f"Every value is {values[0]:.6g}. Check for a stale or placeholder series."
    return None


def _note(finding: Finding, kind: DataKind) -> str:
    if finding.problem == "impossible":
        return _IMPOSSIBLE[kind]
    return _NOTES[finding.problem].format(size=finding.size)
