"""One fund's due diligence, as the formulas and the screen of a database both give it."""

import numpy as np

from analytics.arrays import FloatArray
from analytics.diligence.red_flags import red_flags
from analytics.diligence.skill import alpha_test, probabilistic_sharpe
from analytics.errors import InputError
from analytics.factors.kinds import KnownFactors
from analytics.series.alignment import on_rows_of
from analytics.series.companions import carried_rates
from analytics.series.holidays import holidays_of, over_holidays
from analytics.series.panel import Panel
from udfs.fits.factors import Kinds
from udfs.notes import LONGEST_TEXT, joined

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
# A factor is used if it covers this share of a fund's record.
_COVERAGE = 0.8
_MOST_FUNDS, _MOST_PERIODS, _MOST_RETURNS = 5000, 10_000, 1_250_000
SKILL_ROWS = ("alpha", "p", "q", "shrunk alpha", "probabilistic sharpe", "periods needed")


def markets(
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
    known = KnownFactors.of(factors, kinds)
    own = rate
    if known.cash is not None:
        own = carried_rates(returns, factors.with_values(known.cash, ["cash"]))
    financing = np.outer(own, known.are("total return"))
    moves = on_rows_of(returns, over_holidays(known.panel, returns)) - financing
    # After their own holiday the factors span more days than a fund's return as reported.
    moves[1:][(holidays_of(factors, returns) & ~np.isnan(returns.values).all(axis=1))[:-1]] = np.nan
    return own if risk_free is None else rate, moves[:, ~known.are("cash", "constant")]


def flags_of(series: Panel, rate: FloatArray, others: FloatArray) -> dict[str, object]:
    """A column of RED_FLAGS. ``others`` has the factors and peers, over cash."""
    found = red_flags(series.vector, rate, others, series.periods_per_year)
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


def skill_of(series: Panel, rate: FloatArray, moves: FloatArray, seed: int) -> dict[str, object]:
    """A column of SKILL_TEST, without the figures that depend on the other funds."""
    per_year = series.periods_per_year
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
    return {**dict(zip(SKILL_ROWS, figures, strict=True)), **rest}
