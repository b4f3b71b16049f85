"""One fund against factors: screening, betas, their history, timing and the choice of window."""

from collections.abc import Iterable
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, require_observations, require_variation
from analytics.errors import listed
from analytics.factors.lilliefors import lilliefors_p
from analytics.factors.regression import (
    Regression,
    RollingFits,
    fit_betas,
    infer,
    require_room,
    rolling_betas,
)
from analytics.factors.screening import (
    MIN_OVERLAP,
    PERIODS_PER_FACTOR,
    Criteria,
    Screen,
    Verdict,
    cash_factors,
    screen_factors,
)
from analytics.factors.timing import timing_returns
from analytics.factors.window_elbow import window_curve
from analytics.portfolio.model.fitted import MAX_FACTORS, require_size
from analytics.series.alignment import align, overlap
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel
from udfs.arguments import Decay, Factors, OneSeries, number, whole
from udfs.notes import joined
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table
from udfs.tables.model_settings import LAGS

Window: TypeAlias = Annotated[int, whole(4, 100_000, help="The number of periods in each regression.")]

_SECTION = Section.FUND_OF_FUNDS


@worksheet_function(_SECTION, Example("FACTOR_SCREEN(fund, factors)", 0.727856, cell=(7, 2)))
def FACTOR_SCREEN(
    fund: OneSeries,
    factors: Factors,
    max_factors: Annotated[int, whole(1, MAX_FACTORS)] = 8,
    max_correlation: Annotated[float, number(above=0, maximum=1)] = 0.8,
    min_r2: Annotated[float, number(0, below=1)] = 0.05,
    significance: Annotated[float, number(above=0, maximum=1)] = 0.05,
    method: Literal["thresholds", "stepwise"] = "thresholds",
) -> Table:
    """Which factors describe a fund, and why each of the others does not.

    A row per factor with its `correlation` with the fund, the `p` of that, `selected` (TRUE or FALSE),
    `reason`, `r squared`, `observations` and `order`. Each factor is judged on all the periods that it shares
    with the fund. Those that pass are taken in the order of what they add, at most one per five periods.
    Cash is never selected.

    The stepwise method also drops a factor that adds nothing significant to those before it, and admits one
    that is weak alone but adds strongly. The fund-of-funds model screens that way.

    Args:
        max_factors: The most factors to select.
        max_correlation: No two selected factors are correlated more than this.
        min_r2: A factor must explain more than this share of the fund's variance.
        significance: A factor's correlation must have a p below this.
        method: How to select.
    """
    fund, factors = align(*on_shared_days(fund, factors))
    criteria = Criteria(max_factors, max_correlation, min_r2, significance, method == "stepwise")
    screen = screen_of(fund, factors, criteria)
    columns = range(len(factors.names))
    return column_table(
        {
            "factor": factors.names,
            "correlation": screen.correlations,
            "p": screen.p,
            "selected": [column in screen.chosen for column in columns],
            "reason": [_reason(screen, column, factors, criteria) for column in columns],
            "r squared": screen.correlations**2,
            "observations": screen.observations,
            "order": [screen.chosen.index(c) + 1 if c in screen.chosen else None for c in columns],
        }
    )


@worksheet_function(_SECTION, Example("FACTOR_BETAS(fund, benchmark)", 0.251288, cell=(2, 2)))
def FACTOR_BETAS(
    fund: OneSeries,
    factors: Factors,
    window: Window = 36,
    decay: Decay = 0.97,
    lags: Annotated[int, LAGS] = 0,
) -> Table:
    """A fund's betas on all the given factors, by least squares on its latest periods with weights that decay
    with age.

    A row per factor and `alpha` (per period), with `beta`, `std error`, `t`, `p` and `discounted std error`.
    The last allows for the data that the decay discards: prefer it when the window is much longer than
    1 / (1 - decay). With lags, a beta is the sum over its lags, and columns `lag 0`, `lag 1`, ... follow.

    Then, in the `beta` column, come `r squared`, `adjusted r squared`, `residual volatility` (per period),
    `observations`, `residual normality p` (Lilliefors) and `note`. Missing periods are skipped.
    """
    require_size(fund, factors)
    fund, factors = align(*on_shared_days(fund, factors))
    fit = fit_betas(fund.vector, factors.values, factors.names, window, decay, lags)
    tests = infer(fit)
    columns: dict[str, Iterable[object]] = {
        "factor": [*factors.names, "alpha"],
        "beta": tests.estimates,
        "std error": tests.std_errors,
        "t": tests.t,
        "p": tests.p,
        "discounted std error": tests.discounted_errors,
        **{f"lag {lag}": [*row, None] for lag, row in enumerate(fit.coefficients) if lags},
    }
    below = {
        "r squared": fit.r_squared,
        "adjusted r squared": fit.adjusted_r_squared,
        "residual volatility": np.sqrt(fit.specific_variance),
        "observations": len(fit.rows),
        "residual normality p": np.nan if fit.exact else lilliefors_p(fit.residuals),
        "note": fit_note(fit, fund, factors, window),
    }
    return [*column_table(columns), *([*row, *[None] * (len(columns) - 2)] for row in below.items())]


@worksheet_function(_SECTION, Example("FACTOR_ROLLING(fund, benchmark)", 0.198359, cell=(2, 2)))
def FACTOR_ROLLING(fund: OneSeries, factors: Factors, window: Window = 36, decay: Decay = 0.97) -> Table:
    """A fund's betas through time: those of FACTOR_BETAS on each rolling window.

    A row per window end, with a column per factor, then `alpha` (per period) and `r squared`. A beta is
    blank where its factor is constant in the window, and a row where the factors repeat one another.
    """
    factors, fits = _rolling(fund, factors, window, decay, 0)
    return dated_table(
        factors.with_values(fits.coefficients), {"alpha": fits.alphas, "r squared": fits.r_squared}
    )


@worksheet_function(_SECTION, Example("FACTOR_TIMING(fund, benchmark)", 6.96532e-05, cell=(2, 3)))
def FACTOR_TIMING(fund: OneSeries, factors: Factors, window: Window = 36, decay: Decay = 0.97) -> Table:
    """The return that a fund earned by changing its betas: each period's change in beta times the factor's
    return.

    A row per window end after the first, with a column per factor, their sum `timing`, and its running sum
    `cumulative timing`. Betas are estimates, so single periods are noisy: read the trend of the running sum.
    """
    factors, fits = _rolling(fund, factors, window, decay, 1)
    factors = factors.take(slice(1, None))
    timing = timing_returns(fits.coefficients, factors.values)
    total = np.where(np.isnan(timing).all(axis=1), np.nan, np.nansum(timing, axis=1))
    return dated_table(
        factors.with_values(timing), {"timing": total, "cumulative timing": np.nancumsum(total)}
    )


@worksheet_function(_SECTION, Example("FACTOR_WINDOW(fund, benchmark)", 0.488702, cell=(2, 2)))
def FACTOR_WINDOW(fund: OneSeries, factors: Factors, decay: Decay = 0.97) -> Table:
    """How well rolling regressions fit for each length of window, with the elbow beyond which a longer window
    changes little.

    A row per `window`, from 6 to 72 periods in steps of 3 as far as the data allows (at most 23), with the
    mean `r squared` and `adjusted r squared`, `forecast r squared`, and `elbow` (TRUE in one row). A short
    window fits well by chance, so also read the forecast figure: the fit in the period after each window.
    """
    require_size(fund, factors)
    fund, factors = overlap(fund, factors, ordered=True)
    curve = window_curve(fund.vector, factors.values, factors.names, decay)
    return column_table(
        {
            "window": curve.windows,
            "r squared": curve.r_squared,
            "adjusted r squared": curve.adjusted_r_squared,
            "forecast r squared": curve.forecast_r_squared,
            "elbow": [row == curve.elbow for row in range(len(curve.windows))],
        }
    )


def screen_of(fund: Panel, factors: Panel, criteria: Criteria, cash: BoolArray | None = None) -> Screen:
    """For a fund and factors that are aligned."""
    require_size(fund, factors)
    own = fund.observed().vector
    require_observations(len(own), MIN_OVERLAP, "screening factors")
    require_variation(own, "screening factors")
    return screen_factors(fund.vector, factors.values, criteria, cash)


def _rolling(fund: Panel, factors: Panel, window: int, decay: float, spare: int) -> tuple[Panel, RollingFits]:
    """The factors at the end of each window, and the fits."""
    require_size(fund, factors)
    fund, factors = overlap(fund, factors, ordered=True)
    require_room(window, factors.names)
    require_observations(len(fund), window + spare, f"a rolling window of {window}")
    fits = rolling_betas(fund.vector, factors.values, window, decay)
    if np.isnan(fits.alphas).all():
        fit_betas(fund.vector, factors.values, factors.names, window, decay)  # Names the factors that repeat.
    return factors.take(slice(window - 1, None)), fits


def _reason(screen: Screen, column: int, factors: Panel, criteria: Criteria) -> str:
    r_squared, p = screen.correlations[column] ** 2, screen.p[column]
    match screen.verdicts[column]:
        case Verdict.SELECTED:
            alone = r_squared > criteria.min_r_squared and p < criteria.significance
            more = "" if alone else ", but adds strongly to the others"
            return f"Explains {r_squared:.0%} of the variance alone{more}."
        case Verdict.SHORT:
            return f"Only {screen.observations[column]} periods in common with the fund."
        case Verdict.CASH:
            return "Cash: it barely moves, so a beta on it would mean nothing."
        case Verdict.CONSTANT:
            return "Constant over the fund's history."
        case Verdict.WEAK:
            return f"Too weak: r squared {r_squared:.3f} is not above {criteria.min_r_squared:g}."
        case Verdict.CHANCE:
            return f"Not significant: p {p:.3f} is not below {criteria.significance:g}."
        case Verdict.CORRELATED:
            rival, likeness = factors.names[screen.rivals[column]], screen.rival_correlations[column]
            return f"Too correlated ({likeness:.2f}) with '{rival}', which is selected."
        case Verdict.REDUNDANT:
            return "Adds nothing significant to the selected factors."
    if len(screen.chosen) == criteria.max_factors:
        return f"The limit of {criteria.max_factors} factors is reached by others that add more."
    return f"Too few periods for more factors: each takes {PERIODS_PER_FACTOR}."


def fit_note(fit: Regression, fund: Panel, factors: Panel, window: int, cash: BoolArray | None = None) -> str:
    """The caveats of a fit. ``cash`` spares the work of finding which factors are."""
    names, periods = np.array(factors.names), len(fit.rows)
    cash = (cash_factors(factors.values) if cash is None else cash) & fit.varies
    skipped = fit.rows[-1] - fit.rows[0] + 1 - periods
    early = not np.isnan(fund.vector[fit.rows[-1] + 1 :]).all()
    return joined(
        [
            f"The factors end early: fitted up to {fund.when(fit.rows[-1])}." * early,
            "" if fit.varies.all() else f"Constant in the window: {listed(names[~fit.varies].tolist(), 1)}.",
            f"{listed(names[cash].tolist(), 1)} is cash: its beta, and alpha, mean little."
            if cash.any()
            else "",
            "Too many factors for the window: FACTOR_SCREEN picks fewer."
            * (periods < 3 * fit.coefficients.size),
            f"Only {periods} periods, fewer than the window." * (periods < window),
            f"Missing periods skipped: {skipped}." * bool(skipped),
        ]
    )
