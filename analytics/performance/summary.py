"""The figures of a fund's fact sheet, and their ranks among peers."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray, as_sample
from analytics.distributions.moments import shape_of
from analytics.performance import ratios
from analytics.performance.drawdowns import max_drawdown

# Figures that agree to this many decimals share a rank.
_RANK_DECIMALS = 12


@dataclass(frozen=True)
class Performance:
    """NaN marks a ratio with nothing to divide by. Sortino and the Omegas have a threshold of 0."""

    annual_return: float
    annual_volatility: float
    sharpe: float
    adjusted_sharpe: float
    sortino: float
    omega: float
    sharpe_omega: float
    calmar: float
    max_drawdown: float
    downside_deviation: float
    best_period: float
    worst_period: float
    positive_share: float


def summarise_performance(returns: FloatArray, risk_free: FloatArray, periods_per_year: float) -> Performance:
    """The Sharpe and Sortino ratios and the downside deviation are annualised."""
    sample = as_sample(returns, 2, "measuring performance")
    root = ratios.annualised(1.0, periods_per_year)
    omega = ratios.or_nan(lambda: ratios.omega_ratio(sample))
    sharpe = ratios.or_nan(lambda: ratios.sharpe_ratio(sample, risk_free))
    growth, deepest = ratios.annual_return(sample, periods_per_year), max_drawdown(sample)
    return Performance(
        annual_return=growth,
        annual_volatility=ratios.annual_volatility(sample, periods_per_year),
        sharpe=root * sharpe,
        adjusted_sharpe=root * ratios.adjust_sharpe(sharpe, *shape_of(sample - risk_free)),
        sortino=root * ratios.or_nan(lambda: ratios.sortino_ratio(sample)),
        omega=omega,
        sharpe_omega=omega - 1,
        calmar=growth / deepest if deepest else np.nan,
        max_drawdown=deepest,
        downside_deviation=root * ratios.downside_deviation(sample),
        best_period=float(sample.max()),
        worst_period=float(sample.min()),
        positive_share=np.count_nonzero(sample > 0) / len(sample),
    )


def ranks(scores: FloatArray) -> FloatArray:
    """1 for the highest score. Ties share the better rank, as in RANK.EQ, and NaN has no rank."""
    descending = -np.round(np.clip(scores, -1e290, 1e290), _RANK_DECIMALS)
    return np.where(np.isnan(scores), np.nan, np.searchsorted(np.sort(descending), descending) + 1.0)


def peer_ranks(funds: list[Performance | None]) -> dict[str, FloatArray]:
    """Each fund's rank by each measure, 1 for the best, and ``overall`` by the mean of its ranks.

    A fund that gained and never lost has unbounded Sortino and Omega ratios, and ranks first by them.
    """

    def column(measure: str) -> FloatArray:
        return np.array([getattr(fund, measure) if fund else np.nan for fund in funds])

    never_lost = (column("worst_period") >= 0) & (column("best_period") > 0)
    ranked = {
        "return": ranks(column("annual_return")),
        "volatility": ranks(-column("annual_volatility")),
        "sharpe": ranks(column("sharpe")),
        "sortino": ranks(np.where(never_lost, np.inf, column("sortino"))),
        "omega": ranks(np.where(never_lost, np.inf, column("omega"))),
        "drawdown": ranks(-column("max_drawdown")),
    }
    return {**ranked, "overall": ranks(-np.mean(list(ranked.values()), axis=0))}
