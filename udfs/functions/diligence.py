"""Due diligence on reported returns: red flags, and skill or luck."""

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray
from analytics.diligence.red_flags import TESTS, red_flags
from analytics.diligence.skill import alpha_test, false_discovery_rates, probabilistic_sharpe, shrunk_alphas
from analytics.errors import InputError
from udfs.arguments import Factors, Returns, RiskFree, Seed
from udfs.cache import shared
from udfs.cells.alignment import on_rows_of
from udfs.cells.companions import carried_rates
from udfs.cells.panel import Panel
from udfs.fits.book_notes import LONGEST_TEXT, joined
from udfs.fits.factors import Kinds, KnownFactors
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, stats_table

_WORDS = {
    "kink": "few small losses",
    "bias ratio": "many more small gains than losses",
    "losing share": "few losing periods",
    "sharpe": "a Sharpe ratio that few real funds reach",
    "highest correlation": "little relation to markets or peers",
    "autocorrelation": "smoothing",
    "conditional autocorrelation": "more smoothing after a poor period",
    "zeros": "many zeros",
    "repeats": "repeated figures",
    "last digits": "uneven last digits",
}
# A factor is used if it covers this share of a fund's record. Beyond so many funds, peers count as their
# mean.
_COVERAGE, _MOST_PEERS = 0.8, 300
_MOST_FUNDS, _MOST_PERIODS, _MOST_RETURNS = 5000, 10_000, 1_250_000
_SKILL_ROWS = ("alpha", "p", "q", "shrunk alpha", "probabilistic sharpe", "periods needed")
_known = shared(KnownFactors.of)


def _markets(
    returns: Panel, factors: Panel | None, risk_free: float | Panel | None, kinds: Kinds | None
) -> tuple[FloatArray, FloatArray]:
    """The rate, and the risky factors over cash, on the funds' rows. With no rate, it is the factors'
    cash."""
    if (
        len(returns.names) > _MOST_FUNDS
        or len(returns) > _MOST_PERIODS
        or returns.counts.sum() > _MOST_RETURNS
    ):
        raise InputError(
            f"The limits are {_MOST_FUNDS:,} funds, {_MOST_PERIODS:,} periods and {_MOST_RETURNS:,} returns "
            f"in all. Select fewer."
        )
    rate = carried_rates(returns, risk_free or 0)
    if not factors:
        return rate, np.zeros((len(returns), 0))
    known = _known(factors, kinds)
    own = rate
    if known.cash is not None:
        own = carried_rates(returns, factors.with_values(known.cash, ["cash"]))
    moves = on_rows_of(returns, known.panel) - np.outer(own, known.are("total return"))
    return own if risk_free is None else rate, moves[:, ~known.are("cash", "constant")]


@worksheet_function(Section.RISK, Example("RED_FLAGS(fund)", 2.26667, cell=(4, 2)))
def RED_FLAGS(
    returns: Returns, factors: Factors | None = None, risk_free: RiskFree = 0, kinds: Kinds | None = None
) -> Table:
    """Patterns that managed or invented returns tend to have. A flag is a reason to ask questions, not a
    finding of fraud: honest funds raise some too.

    A statistics table with each test's figure and then its p, as in `kink` and `kink p`. A p below 0.05 is a
    flag. The tests are `kink` (returns just below 0 over those around them), `bias ratio`, `losing share`,
    `sharpe` (annual), `highest correlation` (with a factor or another series), `autocorrelation`,
    `conditional     autocorrelation` (the extra after a poor period), `zeros`, `repeats` and `last digits`.
    Then come `flags`, `verdict` (`ordinary`, `look closer` or `alarming`), `note` and `observations`.

    It needs 24 returns, as reported. Give a fund that mostly earns interest its own currency's cash rate.
    """
    rate, moves = _markets(returns, factors, risk_free, kinds)
    values = returns.values - rate[:, None]
    totals, counts = np.nansum(values, axis=1), (~np.isnan(values)).sum(axis=1)

    def column(series: Panel) -> dict[str, object]:
        own = series.vector - rate
        if len(returns.names) > _MOST_PEERS:
            others = ((totals - own) / np.where(counts > 1, counts - 1, np.nan))[:, None]
        else:
            # The fund itself, or a copy of it, vouches for nothing.
            others = values[:, ~np.isclose(values, own[:, None], atol=1e-12, equal_nan=True).all(axis=0)]
        found = red_flags(series.vector, rate, np.hstack([moves, others]), returns.periods_per_year)
        cells = {
            name + end: own
            for name, pair in found.tests.items()
            for end, own in zip(("", " p"), pair, strict=True)
        }
        flags = sorted(found.flags, key=lambda name: found.tests[name][1])
        notes = ["Nothing stands out."]
        if flags:
            more = f" and {len(flags) - 4} more" * (len(flags) > 4)
            notes = [
                f"Ask about {', '.join(_WORDS[name] for name in flags[:4])}{more}.",
                "A flag is no finding of fraud.",
            ]
        notes += ["If it mostly earns interest, give its cash rate."] * ("sharpe" in flags and not rate.any())
        count = int(series.counts[0])
        return {
            **cells,
            "flags": len(flags),
            "verdict": found.verdict,
            "note": joined(notes, LONGEST_TEXT),
            "observations": count,
        }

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
    rate, moves = _markets(returns, factors, risk_free, kinds)
    per_year = returns.periods_per_year

    def column(series: Panel) -> dict[str, object]:
        known = ~np.isnan(series.vector)
        counts = (~np.isnan(moves[known])).sum(axis=0)
        used = moves[:, counts >= _COVERAGE * counts.max(initial=0)]
        rows = known & ~np.isnan(used).any(axis=1)
        excess = series.vector - rate
        found = alpha_test(excess[rows], used[rows], seed)
        notes = [
            "With no factors, alpha is the whole return over cash." * (not moves.shape[1]),
            f"On {found.factors} mixes of the factors." * (found.factors < used.shape[1]),
            f"The factors cover {rows.sum()} of its {known.sum()} periods." * int(rows.sum() < known.sum()),
        ]
        figures = found.alpha * per_year, found.p, np.nan, np.nan, *probabilistic_sharpe(excess[known])
        rest = {"std error": found.error * per_year, "observations": int(rows.sum()), "note": joined(notes)}
        return {**dict(zip(_SKILL_ROWS, figures, strict=True)), **rest}

    table = stats_table(returns, [*_SKILL_ROWS, "std error", "observations", "note"], column)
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
