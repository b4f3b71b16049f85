"""Fitted models of variance and covariance."""

from dataclasses import astuple
from typing import Literal

import numpy as np

from analytics.arrays import require_observations
from analytics.series.panel import Panel
from analytics.volatility.bekk import fit_bekk
from analytics.volatility.garch import Dynamics, Errors, fit_garch
from analytics.volatility.moving_average import DECAY, demeaned, weighted_covariance
from udfs.arguments import Decay, Returns
from udfs.cache import shared
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, require_square, stats_table

_fit_bekk = shared(fit_bekk)


@worksheet_function(Section.FORECASTS, Example('GARCH_FIT(fund, "t")', 624.125, cell=(7, 2)))
def GARCH_FIT(returns: Returns, distribution: Errors = "normal", model: Dynamics = "garch") -> Table:
    """A GARCH(1,1) model of how a fund's volatility changes, fitted by maximum likelihood.

    A column per series, per period and for decimal returns: `mu`, `omega`, `alpha`, `beta`, `nu`,
    `log likelihood`, `next volatility`, `gamma`, `skew`, `persistence`, `long-run volatility` and a `note`
    on bounds. A parameter that the chosen model lacks is empty. It needs at least 24 periods without a gap.

    Args:
        distribution: The law of the shocks.
        model: With gjr, losses raise the variance by gamma more than gains do.
    """
    rows = ["mu", "omega", "alpha", "beta", "nu", "log likelihood", "next volatility", "gamma", "skew"]
    rows += ["persistence", "long-run volatility", "note"]

    def describe(series: Panel) -> dict[str, object]:
        *figures, notes = astuple(fit_garch(series.unbroken().vector, distribution, model))
        return dict(zip(rows, (*figures, " ".join(notes)), strict=True))

    return stats_table(returns, rows, describe)


@worksheet_function(Section.FORECASTS, Example("BEKK_FIT(mature)", 2047.64, cell=(7, 2), tolerance=1e-3))
def BEKK_FIT(returns: Returns) -> Table:
    """A diagonal BEKK model of how the covariances of several series change, by maximum likelihood.

    The model is H = CC' + A e e' A + G H G, for the demeaned decimal returns e of the periods that all series
    share. A column per series: `mean`, `a`, `g`, `persistence` (a² + g²) and `next volatility`; in the first
    column `log likelihood`, `observations` and a `note`; then `c1`, `c2` and so on, the columns of the lower
    triangular C. It takes up to 15 series.
    """
    span = returns.unbroken()
    fit = _fit_bekk(span.values, span.names)
    spare = [None] * (len(span.names) - 1)
    return [
        ["statistic", *span.names],
        ["mean", *fit.means],
        ["a", *fit.a],
        ["g", *fit.g],
        ["persistence", *(fit.a**2 + fit.g**2)],
        ["next volatility", *np.sqrt(np.diag(fit.next_covariance))],
        ["log likelihood", fit.log_likelihood, *spare],
        ["observations", len(span), *spare],
        ["note", " ".join(fit.notes), *spare],
        *([f"c{number}", *column] for number, column in enumerate(fit.c.T, 1)),
    ]


@worksheet_function(Section.FORECASTS, Example("COV_FORECAST(mature)", 0.000402809, cell=(2, 2)))
def COV_FORECAST(
    returns: Returns, method: Literal["ma", "ewma", "bekk"] = "ewma", decay: Decay = DECAY
) -> Table:
    """The covariance matrix of next period's returns.

    A row and a column per series, per period, from the periods that all series share. The averages are of
    demeaned returns, with weights that add up to one, so ma divides by n as COVARIANCE.P does. Only ma skips
    gaps.

    Args:
        method: A moving average, an exponentially weighted one, or the model of BEKK_FIT.
        decay: For ewma, the weight of each period relative to the next.
    """
    require_square(returns)
    span = returns.observed() if method == "ma" else returns.unbroken()
    require_observations(len(span), 2, "a covariance")
    if method == "bekk":
        matrix = _fit_bekk(span.values, span.names).next_covariance
    else:
        matrix = weighted_covariance(demeaned(span.values.T), decay if method == "ewma" else 1.0)
    return [["series", *span.names], *([n, *row] for n, row in zip(span.names, matrix.tolist(), strict=True))]
