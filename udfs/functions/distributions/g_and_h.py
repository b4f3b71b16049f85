"""The g-and-h distribution: its fit, its risk figures and its diagnostics."""

from collections.abc import Callable
from typing import Annotated, Literal, TypeAlias, get_args

import numpy as np

from analytics.arrays import BoolArray, FloatArray, as_sample, require_variation
from analytics.distributions.g_and_h import GAndH
from analytics.distributions.g_and_h_diagnostics import normality_of_inverse, quantile_points
from analytics.distributions.g_and_h_fit import fit_g_and_h
from analytics.distributions.letter_values import Spread, letter_values
from analytics.errors import NumberError, TooLittleData
from analytics.series.panel import Panel
from udfs.arguments import Level, Numbers, OneSeries, Returns, number, whole
from udfs.failures import ErrorCell
from udfs.notes import joined
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, stats_table, value_row

GDegree: TypeAlias = Annotated[
    int, whole(0, 1, help="0 for a constant g; 1 lets skewness change in the tails.")
]
HDegree: TypeAlias = Annotated[
    int, whole(0, 1, help="0 for a constant h; 1 lets it change, and overfits easily.")
]
Half: TypeAlias = Annotated[
    Spread, "Which half of the data sets the scale and the tail weight; lower follows the losses alone."
]
NegativeH: TypeAlias = Annotated[
    Literal["refit", "keep"],
    "Whether a constant h below 0 is refitted at 0, or kept with the limited range it implies.",
]
Location: TypeAlias = Annotated[float, number(-1e100, 1e100, help="The median.")]
Width: TypeAlias = Annotated[float, number(above=0, maximum=1e100, help="The scale, above 0.")]
Shape: TypeAlias = Annotated[float, number(-100, 100)]

_FIT_ROWS = (
    "a",
    "b",
    "g0",
    "g1",
    "h0",
    "h1",
    "jarque-bera p",
    "anderson-darling p",
    "monotone from",
    "monotone to",
)
# The level at which a fit's note weighs the floor at -100%. It matters less at any lower one.
_NOTED_LEVEL = 0.99
_LEAST_TO_TEST = 12


def _fit(series: Panel, spread: Spread, g_degree: int, h_degree: int, negative_h: NegativeH) -> GAndH:
    return fit_g_and_h(series.observed().vector, spread, g_degree, h_degree, negative_h == "keep")


@worksheet_function(Section.DISTRIBUTIONS, Example("GH_VAR(fund, 0.99)", 0.0391551))
def GH_VAR(
    returns: Returns,
    level: Level = 0.95,
    spread: Half = "full",
    g_degree: GDegree = 0,
    h_degree: HDegree = 0,
    negative_h: NegativeH = "refit",
) -> float | Table:
    """Value at risk over one period from a g-and-h distribution, which follows skewness and heavy tails.

    A decimal, positive for a loss and at most 1; for several series, a row of values. It needs 12 returns, or
    23 with a polynomial. A level outside the range where the fit is monotone is refused. GH_FIT shows the
    fit, and its note gives the level above which the figure is extrapolated: 91.7% for 12 returns.
    """
    return value_row(
        returns, lambda one: _fit(one, spread, g_degree, h_degree, negative_h).value_at_risk(level)
    )


@worksheet_function(Section.DISTRIBUTIONS, Example("GH_ES(fund, 0.99)", 0.0576016))
def GH_ES(
    returns: Returns,
    level: Level = 0.95,
    spread: Half = "full",
    g_degree: GDegree = 0,
    h_degree: HDegree = 0,
    negative_h: NegativeH = "refit",
) -> float | Table:
    """Expected shortfall over one period from a g-and-h distribution: the mean loss beyond GH_VAR.

    A decimal, positive for a loss; for several series, a row of values. No loss counts as more than 100%,
    which keeps the result finite for very heavy tails. The note of GH_FIT says when that floor carries much
    of it, and above which level the figure is extrapolated.
    """
    return value_row(
        returns, lambda one: _fit(one, spread, g_degree, h_degree, negative_h).expected_shortfall(level)
    )


@worksheet_function(Section.DISTRIBUTIONS, Example("GH_FIT(fund)", 0.0112161, cell=(3, 2)))
def GH_FIT(
    returns: Returns,
    spread: Half = "full",
    g_degree: GDegree = 0,
    h_degree: HDegree = 0,
    negative_h: NegativeH = "refit",
) -> Table:
    """Fits a g-and-h distribution to each series from its quantiles, and tests the fit.

    A statistics table. `a` is the median and `b` the scale, per period. The skewness is `g0` plus `g1` times
    the squared normal score, and the tail weight is made of `h0` and `h1` in the same way. A small
    `jarque-bera p` or `anderson-darling p` rejects the fit. It gives quantiles only for the probabilities
    between `monotone from` and `monotone to`. Last come `observations` and `note`.
    """
    rows = (*_FIT_ROWS, "observations", "note")

    def column(series: Panel) -> dict[str, object]:
        fit, sample = _fit(series, spread, g_degree, h_degree, negative_h), series.observed().vector
        tests = normality_of_inverse(fit, sample)
        reach = (
            f"Levels above {100 - 100 / len(sample):.5g}% are extrapolated from {len(sample)} observations."
        )
        untested = "" if tests else "No tests: a return lies beyond the monotone range."
        note = joined([reach, untested, *fit.caveats(_NOTED_LEVEL)])
        values = (fit.a, fit.b, fit.g0, fit.g1, fit.h0, fit.h1, *(tests or (None, None)), *fit.monotone_range)
        return dict(zip(rows, (*values, len(sample), note), strict=True))

    return stats_table(returns, rows, column)


@worksheet_function(
    Section.DISTRIBUTIONS, Example("GH_TEST(fund, 0.008, 0.011, -0.3, 0.2)", 0.116386, cell=(2, 2))
)
def GH_TEST(
    returns: Returns, a: Location, b: Width, g: Shape, h: Shape, g1: Shape = 0, h1: Shape = 0
) -> Table:
    """Tests a g-and-h distribution with given parameters, such as a published fit, on each series.

    A statistics table with the `jarque-bera p` and `anderson-darling p` of GH_FIT, and `observations`. A
    small p rejects the shape. Neither test looks at the mean or the volatility of the returns' normal scores,
    so those follow: `score mean` should be near 0 and `score volatility` near 1. Last comes `note`.

    Args:
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score.
        h1: The change in h per squared normal score.
    """
    law = GAndH(a, b, g, h, g1, h1)
    rows = ("jarque-bera p", "anderson-darling p", "observations", "score mean", "score volatility", "note")

    def column(series: Panel) -> dict[str, object]:
        sample = as_sample(series.observed().vector, _LEAST_TO_TEST, "a test of a g-and-h distribution")
        require_variation(sample, "a test of a g-and-h distribution")
        if not (tests := normality_of_inverse(law, sample)):
            raise NumberError(law.no_probability(sample[~law.has_probability(sample)][0]))
        scores = law.inverse(sample)
        return dict(zip(rows, (*tests, len(sample), scores.mean(), scores.std(ddof=1), ""), strict=True))

    return stats_table(returns, rows, column)


def _each_cell(
    cells: FloatArray,
    compute: Callable[[FloatArray], FloatArray],
    usable: BoolArray,
    refusal: Callable[[float], str],
) -> float | Table:
    """``compute`` on the usable cells, and #NUM! for any other that is not blank. One must be usable."""
    refused = ~usable & ~np.isnan(cells)
    if not usable.any():
        if refused.any():
            raise NumberError(refusal(cells[refused][0]))
        raise TooLittleData("The range holds no numbers. Select the cells that hold them.")
    result = np.full(cells.shape, None, dtype=object)
    result[usable] = compute(cells[usable])
    for row, column in np.argwhere(refused):
        result[row, column] = ErrorCell.of(NumberError(refusal(cells[row, column])))
    return float(result[0, 0]) if result.size == 1 else list(result.tolist())


@worksheet_function(
    Section.DISTRIBUTIONS, Example("GH_QUANTILE(0.05, 0.008, 0.015, 0.057, 0.275)", -0.026165)
)
def GH_QUANTILE(
    p: Numbers, a: Location, b: Width, g: Shape, h: Shape, g1: Shape = 0, h1: Shape = 0
) -> float | Table:
    """The return that is undercut with probability p, in a g-and-h distribution with given parameters.

    A return, so negative for a loss, and not floored at -100%; for a range of probabilities, one per cell. A
    probability outside the range where the distribution is monotone gives #NUM!.

    Args:
        p: A probability between 0 and 1, or a range of them.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score.
        h1: The change in h per squared normal score.
    """
    distribution = GAndH(a, b, g, h, g1, h1)
    return _each_cell(
        p,
        distribution.quantile,
        (p > 0) & (p < 1) & distribution.has_quantile(p),
        lambda cell: (
            distribution.no_quantile(cell)
            if 0 < cell < 1
            else f"p is {cell:.6g}. It must be above 0 and below 1."
        ),
    )


@worksheet_function(Section.DISTRIBUTIONS, Example("GH_CDF(-0.02, 0.008, 0.015, 0.057, 0.275)", 0.0729342))
def GH_CDF(
    x: Numbers, a: Location, b: Width, g: Shape, h: Shape, g1: Shape = 0, h1: Shape = 0
) -> float | Table:
    """The probability of a return of x or less under a g-and-h distribution with the given parameters.

    For a range of returns, one probability per cell. A return beyond a point where the distribution turns
    back gives #NUM!.

    Args:
        x: A return, or a range of them.
        g: The skewness; negative for a long tail of losses.
        h: The weight of both tails; 0 with g = 0 is the normal distribution.
        g1: The change in g per squared normal score.
        h1: The change in h per squared normal score.
    """
    distribution = GAndH(a, b, g, h, g1, h1)
    return _each_cell(x, distribution.cdf, distribution.has_probability(x), distribution.no_probability)


@worksheet_function(Section.DISTRIBUTIONS, Example("GH_QQ(fund)", -0.0588849, cell=(2, 3)))
def GH_QQ(
    returns: OneSeries,
    spread: Half = "full",
    g_degree: GDegree = 0,
    h_degree: HDegree = 0,
    negative_h: NegativeH = "refit",
) -> Table:
    """The points of a quantile-quantile plot: each return beside what a g-and-h and a normal fit expect.

    A row per return, lowest first: `probability`, `sample`, `g-and-h` and `normal`. Where a fit is good, its
    column is close to `sample`. The g-and-h quantile is empty outside the monotone range.
    """
    points = quantile_points(_fit(returns, spread, g_degree, h_degree, negative_h), returns.observed().vector)
    titles = "probability", "sample", "g-and-h", "normal"
    return column_table(dict(zip(titles, vars(points).values(), strict=True)))


@worksheet_function(Section.DISTRIBUTIONS, Example("LETTER_VALUES(fund)", 0.0129037, cell=(3, 5)))
def LETTER_VALUES(returns: OneSeries) -> Table:
    """Pairs of quantiles ever further into the tails, and what each pair says about skewness and tail weight.

    A row per `tail probability`, from 1/4 down to about one over the number of returns. `lower` and `upper`
    are the two quantiles. A `midsummary` that drifts shows skewness, as does `g`; a `pseudosigma` that rises
    shows heavy tails. `full spread`, `lower spread` and `upper spread` are corrected for the median g, so
    they are level when h is 0. `g` is empty where a quantile is tied with the median.
    """
    letters = letter_values(returns.observed().vector)
    return column_table(
        {
            "tail probability": letters.probabilities,
            "lower": letters.lower,
            "upper": letters.upper,
            "midsummary": letters.midsummaries,
            "pseudosigma": letters.pseudosigmas,
            "g": letters.g,
            **{
                f"{spread} spread": letters.corrected_spreads(spread, letters.typical_g)
                for spread in get_args(Spread)
            },
        }
    )
