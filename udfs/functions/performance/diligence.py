"""Due diligence on reported returns: red flags, and skill or luck."""

import numpy as np

from analytics.arrays import DEFAULT_SEED
from analytics.diligence.red_flags import TESTS
from analytics.diligence.skill import false_discovery_rates, shrunk_alphas
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel
from udfs.arguments import Factors, Returns, RiskFree, Seed
from udfs.fits.diligence import SKILL_ROWS, flags_of, markets, skill_of
from udfs.fits.factors import Kinds
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, stats_table

# Beyond so many funds, peers count as their mean.
_MOST_PEERS = 300


@worksheet_function(Section.RISK, Example("RED_FLAGS(fund)", 2.26667, cell=(4, 2)))
def RED_FLAGS(
    returns: Returns, factors: Factors | None = None, risk_free: RiskFree = 0, kinds: Kinds | None = None
) -> Table:
    """Patterns that managed or invented returns tend to have. A flag is a reason to ask questions, not a
    finding of fraud: honest funds raise some too.

    A statistics table with each test's figure and then its p, as in `kink` and `kink p`. A p below 0.05 is a
    flag. The tests are `kink` (returns just below 0 over those around them), `bias ratio`, `losing share`,
    `sharpe` (annual), `highest correlation` (with a factor or another series), `autocorrelation`,
    `conditional autocorrelation` (the extra after a poor period), `zeros`, `repeats` and `last digits`.
    Then come `flags`, `verdict` (`ordinary`, `look closer` or `alarming`), `note` and `observations`.

    It needs 24 returns, as reported. Give a fund that mostly earns interest its own currency's cash rate.
    """
    rate, moves = markets(returns, factors, risk_free, kinds)
    values = returns.values - rate[:, None]
    totals, counts = np.nansum(values, axis=1), (~np.isnan(values)).sum(axis=1)

    def column(series: Panel) -> dict[str, object]:
        own = series.vector - rate
        if len(returns.names) > _MOST_PEERS:
            others = ((totals - own) / np.where(counts > 1, counts - 1, np.nan))[:, None]
        else:
            # The fund itself, or a copy of it, vouches for nothing.
            others = values[:, ~np.isclose(values, own[:, None], atol=1e-12, equal_nan=True).all(axis=0)]
        return flags_of(series, rate, np.hstack([moves, others]))

    rows = [name + end for name in TESTS for end in ("", " p")]
    return stats_table(returns, [*rows, "flags", "verdict", "note", "observations"], column)


@worksheet_function(Section.RISK, Example("SKILL_TEST(fund, factors)", 0.0509963, cell=(2, 2)))
def SKILL_TEST(
    returns: Returns,
    factors: Factors | None = None,
    risk_free: RiskFree | None = None,
    seed: Seed = DEFAULT_SEED,
    kinds: Kinds | None = None,
) -> Table:
    """Skill or luck: each fund's alpha over cash and the factors, against what chance gives a fund without
    any.

    A statistics table. `alpha` is a rate a year, and `p` the bootstrap chance of as good a result without
    skill. `q` is the share of lucky ones among the funds given that do at least as well. `shrunk alpha` is
    the best guess of the true one. `probabilistic sharpe` is the confidence that the Sharpe ratio is above 0,
    and `periods needed` the length of record at which it reaches 95%. Then come `std error` (of the alpha),
    `observations` and `note`. All allow for smoothed returns. It needs 24 returns.

    Args:
        risk_free: One annual rate, or a range of returns per period. Left blank: the factors' cash, or else
            0.
    """
    if factors:
        returns, factors = on_shared_days(returns, factors)
    rate, moves = markets(returns, factors, risk_free, kinds)
    labels = [*SKILL_ROWS, "std error", "observations", "note"]
    table = stats_table(returns, labels, lambda series: skill_of(series, rate, moves, seed))
    rows = {row[0]: row for row in table}
    alphas, p, errors = (
        np.array([cell if isinstance(cell, float) else np.nan for cell in rows[label][1:]])
        for label in ("alpha", "p", "std error")
    )
    for label, figures in (("q", false_discovery_rates(p)), ("shrunk alpha", shrunk_alphas(alphas, errors))):
        rows[label][1:] = [
            old if np.isnan(new) else new for old, new in zip(rows[label][1:], figures, strict=True)
        ]
    return table
