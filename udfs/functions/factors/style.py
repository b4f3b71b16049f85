"""Style analysis: the mix of factors that tracks a fund, over its whole life and through time."""

from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError
from analytics.factors.kinds import KnownFactors
from analytics.series.alignment import overlap
from analytics.series.panel import Panel
from analytics.style.collinearity import near_repeats
from analytics.style.dynamic import FIRST_PERIODS, dynamic_style
from analytics.style.overlays import fit_with_overlays, significance_with_overlays
from analytics.style.rolling import rolling_style
from analytics.style.sharpe import Moments, Rules, StyleFits, style_moments
from udfs.arguments import Cells, Factors, OneSeries, Returns, number, read_number, whole
from udfs.cells.grid import Cell, Grid, is_blank, is_missing
from udfs.fits.factors import Kinds, StyleFactors
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table, stats_table
from udfs.tables.bounds import bound_entries

Positions: TypeAlias = Annotated[Literal["long-short", "long-only"], "Whether weights may be negative."]
Significance: TypeAlias = Annotated[
    float,
    number(
        0,
        0.5,
        hint="Try 0.05.",
        help="Drop the weakest factor and refit until every p is at most this, such as 0.05; 0 keeps all.",
    ),
]
_NAME_LENGTH = 40
# Without cash, a fund whose own exposure is further than this from 100% is forced into the wrong mix.
_MOST_UNINVESTED = 0.2


@worksheet_function(Section.STYLE, Example("STYLE_WEIGHTS(fund, factors)", 0.720328, cell=(2, 2)))
def STYLE_WEIGHTS(
    fund: OneSeries,
    factors: Factors,
    positions: Positions = "long-short",
    significance: Significance = 0,
    lower: Cells | None = None,
    upper: Cells | None = None,
    kinds: Kinds | None = None,
) -> Table:
    """The mix of factors, with weights that sum to one, that tracks a fund most closely.

    A row per factor: `weight`, `std error`, `t`, two-sided `p`, and a `note` that names the factors which
    nearly repeat it, or says that it was dropped or is held at a bound. A dropped factor has weight 0.
    The note of the largest weight also says when the mix is distorted because no factor is cash.

    Keep cash among the factors. It is added to an excess return, such as Mkt-RF. A long-short spread, such as
    SMB, costs nothing, so its weight stands outside the sum and has no bounds. A constant beside cash gets 0.
    Periods in which a series has no value are left out.

    Args:
        lower: The least weight: one number, one per factor, or rows of factor and number. Blank: no limit.
        upper: The greatest weight: one number, one per factor, or rows of factor and number. Blank: no limit.
    """
    style = StyleFactors.of(factors, kinds, _rules(factors, positions, significance, lower, upper))
    moments, fit = _fit(fund, style)
    tests = significance_with_overlays(moments, fit, style.overlays)
    needs_cash = _needs_cash(style, moments, fit, KnownFactors.of(factors, kinds))
    notes = iter(_factor_notes(style, moments, fit, needs_cash))
    return column_table(
        {
            "factor": factors.names,
            "weight": style.by_factor(fit.weights)[0],
            "std error": style.by_factor(tests.std_error, np.nan)[0],
            "t": style.by_factor(tests.t, np.nan)[0],
            "p": style.by_factor(tests.p, np.nan)[0],
            "note": [next(notes) if used else "left out: it never moves" for used in style.used],
        }
    )


@worksheet_function(Section.STYLE, Example("STYLE_STATS(fund, factors)", 0.620611, cell=(3, 2)))
def STYLE_STATS(
    fund: Returns,
    factors: Factors,
    positions: Positions = "long-short",
    significance: Significance = 0,
    lower: Cells | None = None,
    upper: Cells | None = None,
    kinds: Kinds | None = None,
) -> Table:
    """How well the mix of STYLE_WEIGHTS tracks a fund, and what the fund earns beyond it.

    A column per fund: `observations`, `r squared`, `adjusted r squared`, `alpha` and `residual volatility`
    (both per period), the number of `factors` that were not dropped, and a `note`.

    Args:
        lower: The least weight: one number, one per factor, or rows of factor and number. Blank: no limit.
        upper: The greatest weight: one number, one per factor, or rows of factor and number. Blank: no limit.
    """
    style = StyleFactors.of(factors, kinds, _rules(factors, positions, significance, lower, upper))
    known = KnownFactors.of(factors, kinds)

    def describe(series: Panel) -> dict[str, object]:
        moments, fit = _fit(series, style)
        note = ""
        if fit.r_squared[0] < 0:
            note = "The mix tracks the fund worse than a constant does. Is cash among the factors?"
        elif moments.observations < 3 * len(factors.names):
            note = "Fewer than three observations a factor: the fit is flattered. Use fewer factors."
        elif _needs_cash(style, moments, fit, known):
            note = "No factor is cash, so the weights are forced to add up to 100%. Add cash to the factors."
        elif style.overlays.all():
            note = "No factor is cash or an asset, so the alpha includes what cash earned."
        return {
            "observations": moments.observations,
            "r squared": fit.r_squared[0],
            "adjusted r squared": fit.adjusted_r_squared[0],
            "alpha": fit.alpha[0],
            "residual volatility": np.sqrt(fit.residual_variance[0]),
            "factors": fit.kept.sum(),
            "note": note,
        }

    rows = ["observations", "r squared", "adjusted r squared", "alpha", "residual volatility"]
    return stats_table(fund, [*rows, "factors", "note"], describe)


@worksheet_function(
    Section.STYLE, Example('STYLE_ROLLING(fund, factors, 72, "long-only")', 0.549143, cell=(2, 2))
)
def STYLE_ROLLING(
    fund: OneSeries,
    factors: Factors,
    window: Annotated[int, whole(3, 10_000)] = 72,
    positions: Positions = "long-short",
    significance: Significance = 0,
    kinds: Kinds | None = None,
) -> Table:
    """A fund's style weights through time, each set from the window that ends at its date.

    A row per window end: a column of weights per factor, `adjusted r squared`, and `drift`, the share of the
    mix that moved since the row before (half the sum of the absolute changes; empty in the first row).

    Args:
        window: The number of periods in each fit.
    """
    given = StyleFactors.of(factors, kinds, _rules(factors, positions, significance, None, None))
    fund, used = overlap(fund, given.panel, ordered=True)
    style = rolling_style(fund.vector, used.values, used.names, window, given.rules, given.overlays)
    weights = fund.take(slice(window - 1, None)).with_values(given.by_factor(style.weights), factors.names)
    return dated_table(weights, {"adjusted r squared": style.adjusted_r_squared, "drift": style.drift})


@worksheet_function(Section.STYLE, Example("STYLE_DYNAMIC(fund, factors)", 0.775662, cell=(100, 2)))
def STYLE_DYNAMIC(
    fund: OneSeries,
    factors: Factors,
    positions: Positions = "long-short",
    view: Literal["filtered", "smoothed"] = "filtered",
    kinds: Kinds | None = None,
) -> Table:
    """A fund's style weights through time, with no window to choose: they move as fast as the fund's record
    shows that they do.

    A row per period from the twelfth, with the columns of STYLE_ROLLING. Here `adjusted r squared` is the
    share of recent variance that the weights predicted a period ahead.

    Args:
        view: Filtered weights use nothing after their date. Smoothed ones use the whole history.
    """
    given = StyleFactors.of(factors, kinds, _rules(factors, positions, 0, None, None))
    cash = KnownFactors.of(factors, kinds).are("cash", "constant")[given.used]
    fund, used = overlap(fund, given.panel, ordered=True)
    data = fund.vector, used.values, used.names
    style = dynamic_style(*data, given.rules, given.overlays, cash, view == "smoothed", fund.periods_per_year)
    weights = fund.take(slice(FIRST_PERIODS - 1, None)).with_values(
        given.by_factor(style.weights), factors.names
    )
    return dated_table(weights, {"adjusted r squared": style.adjusted_r_squared, "drift": style.drift})


def _fit(fund: Panel, style: StyleFactors) -> tuple[Moments, StyleFits]:
    fund, factors = overlap(fund, style.panel)
    moments = style_moments(fund.vector, factors.values, factors.names)
    return moments, fit_with_overlays(moments, factors.names, style.rules, style.overlays)


def _needs_cash(style: StyleFactors, moments: Moments, fit: StyleFits, known: KnownFactors) -> bool:
    """Whether no factor is cash, and the mix fails or the unconstrained betas add up to far from one."""
    if style.overlays.all() or known.are("cash", "constant").any():
        return False
    betas = np.linalg.lstsq(moments.covariance[0, :-1, :-1], moments.covariance[0, :-1, -1])[0]
    return bool(fit.r_squared[0] < 0 or abs(1 - betas[~style.overlays].sum()) > _MOST_UNINVESTED)


def _rules(
    factors: Panel, positions: str, significance: float, lower: Grid | None, upper: Grid | None
) -> Rules:
    least = _bounds(lower, "lower", factors, -np.inf)
    if positions == "long-only":
        least = np.maximum(least, 0.0)
    return Rules(least, _bounds(upper, "upper", factors, np.inf), significance)


def _bounds(grid: Grid | None, argument: str, factors: Panel, absent: float) -> FloatArray:
    """A bound per factor from one number, a list in the factors' order, or names with numbers."""
    bounds = np.full(len(factors.names), absent)
    for column, cell in _bound_cells(grid or [[None]], argument, factors):
        if not is_missing(cell):
            bounds[column] = read_number([[cell]], argument)
    return bounds


def _bound_cells(grid: Grid, argument: str, factors: Panel) -> list[tuple[int, Cell]]:
    names, cells = bound_entries(grid, argument, "factor")
    count = len(factors.names)
    slots = factors.source.slots or range(count)
    if names or not cells:
        return list(zip(map(factors.find, names), cells, strict=True))
    if len(cells) == 1:
        return list(enumerate(cells * count))
    if len(cells) > slots[-1] and is_blank(cells[slots[-1] + 1 :]):
        return [(column, cells[slot]) for column, slot in enumerate(slots)]
    raise InputError(
        f"{argument} has {len(grid)} by {len(grid[0])} cells for {count} factors. "
        "Give one number, one per factor, or rows of factor and number."
    )


def _factor_notes(style: StyleFactors, moments: Moments, fit: StyleFits, needs_cash: bool) -> list[str]:
    factors, rules = style.panel, style.rules
    notes = [
        "costs nothing: outside the 100%" if free else "dropped: not significant" for free in style.overlays
    ]
    if not len(kept := np.flatnonzero(fit.kept[0] & ~style.overlays)):
        return notes
    largest = kept[fit.weights[0, kept].argmax()]
    at_lower, at_upper = fit.weights[0] <= rules.lower, fit.weights[0] >= rules.upper
    for column, others in zip(kept, near_repeats(moments.covariance[0][np.ix_(kept, kept)]), strict=True):
        names = ", ".join(factors.names[kept[other]][:_NAME_LENGTH] for other in others[:3])
        parts = {
            "no factor is cash, so the weights are forced to add up to 100%": needs_cash
            and column == largest,
            f"near-collinear with {names}": others,
            "at its lower bound": at_lower[column],
            "at its upper bound": at_upper[column],
        }
        notes[column] = "; ".join(words for words, holds in parts.items() if holds)
    return notes
