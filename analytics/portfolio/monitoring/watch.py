"""Reasons to look at a fund this period. Each test uses only what was known before the returns that it
judges."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray, is_constant
from analytics.factors.kinds import KnownFactors
from analytics.factors.shrinkage import shrunk_fits
from analytics.forecasts.models import DEFAULT_WINDOW, MIN_WINDOW, next_forecast
from analytics.performance.drawdowns import drawdowns
from analytics.portfolio.history.records import Records
from analytics.portfolio.model.factor_sets import DEFAULT_DECAY
from analytics.portfolio.model.shrunk_fit import Memory, fit_shrunk, usable
from analytics.remembering import remembered

# A return is out of line if one so far out on its side has less than this chance.
_RARE = 0.01
# The miss that has that chance, in volatilities, under the tails of Student's t with 5 degrees of freedom.
_FAR = 2.606
RECENT, _FEWEST = 12, 24
# A style has shifted if the factors make its recent misses so many times likelier.
_SHIFT_ODDS = 20


@dataclass(frozen=True)
class Surprise:
    """The range that a return was expected in."""

    low: float
    high: float


def outside_forecast(returns: FloatArray, periods_per_year: float) -> Surprise | None:
    """The forecast's range, if the last return lies outside it."""
    past = returns[:-1][~np.isnan(returns[:-1])][-DEFAULT_WINDOW:]
    if np.isnan(returns[-1]) or len(past) < MIN_WINDOW:
        return None
    forecast = next_forecast(past, periods_per_year=periods_per_year)
    low, high = forecast.distribution.quantile([_RARE, 1 - _RARE])
    return None if low <= returns[-1] <= high else Surprise(low, high)


def deepest_drawdown(returns: FloatArray) -> float | None:
    """Today's fall from the last peak, if it is the deepest ever and more than two periods' volatility."""
    own = returns[~np.isnan(returns)]
    if len(own) < MIN_WINDOW:
        return None
    falls = drawdowns(own)
    deepest = falls[-1] >= falls.max() and falls[-1] > 2 * own.std()
    return float(falls[-1]) if deepest else None


def _misses(fund: FloatArray, factors: FloatArray, ahead: int) -> tuple[FloatArray, FloatArray] | None:
    """By how much a fit on the earlier periods misses each of the last ones, and each miss's volatility."""
    known, end = usable(fund, factors), len(fund) - ahead - 1
    if not factors.size or end < 0 or known[: end + 1].sum() < _FEWEST or is_constant(fund[known]):
        return None
    [fit] = fit_shrunk(fund, factors, np.array([end]), Memory(), DEFAULT_DECAY)
    moves, lag = np.nan_to_num(factors), fit.doubt.lag
    explained = moves[end:] @ fit.betas / (1 + lag)
    expected = fit.alpha + explained[1:] + lag * explained[:-1]
    storm = np.square(moves[end + 1 :] / np.maximum(moves[fit.rows].std(axis=0), 1e-12)).mean(axis=1)
    variances = fit.specific_variance * (1 + fit.doubt.estimation_share * np.maximum(storm - 1, 0))
    return np.where(known[end + 1 :], fund[end + 1 :] - expected, np.nan), np.sqrt(variances)


def outside_factors(fund: FloatArray, factors: FloatArray) -> Surprise | None:
    """The range that the last period's factors allowed, if the fund lies outside it. Both are over cash."""
    if not (found := _misses(fund, factors, 1)) or not abs(found[0][0]) > max(_FAR * found[1][0], 1e-6):
        return None
    expected, reach = fund[-1] - found[0][0], _FAR * found[1][0]
    return Surprise(expected - reach, expected + reach)


def shifted_to(fund: FloatArray, factors: FloatArray) -> tuple[int, bool] | None:
    """If the factors explain what the old betas missed lately: the one that does most, and whether it is
    up."""
    if not (found := _misses(fund, factors, RECENT)) or np.count_nonzero(~np.isnan(found[0])) < RECENT - 3:
        return None
    misses, moves = found[0], np.nan_to_num(factors[-RECENT:])
    fit = shrunk_fits(misses, moves, np.array([RECENT - 1]), decays=(1.0,), lagged=False)
    if fit.evidence[0] < np.log(_SHIFT_ODDS) or np.nanstd(misses) < max(found[1].mean(), 1e-6):
        return None
    column = int(np.abs(fit.betas[0] * moves.std(axis=0)).argmax())
    return column, bool(fit.betas[0, column] > 0)


@dataclass(frozen=True)
class Signs:
    """What one fund's own returns give cause for. Each is ``None`` if there is nothing to see."""

    outside_forecast: Surprise | None
    outside_factors: Surprise | None
    deepest_drawdown: float | None
    shift: tuple[int, bool] | None
    """The factor's column, and whether the fund is lately more exposed to it."""


def signs_of(records: Records, funds: list[int], known: KnownFactors | None) -> dict[int, Signs]:
    """The signs of some funds, by their columns. The factors end with the records."""
    periods = len(records.returns)
    rate, moves, risky = np.zeros(periods), records.returns[:, :0], np.zeros(0, dtype=np.int64)
    if known:
        rate, values = known.rate[-periods:], known.panel.values[-periods:]
        risky = np.flatnonzero(~known.are("cash", "constant") & ~np.isnan(values[-RECENT:]).all(axis=0))
        moves = (values - np.outer(rate, known.are("total return")))[:, risky]
    return {fund: _signs(records, fund, rate, moves, risky.tolist()) for fund in funds}


@remembered(500)
def _signs(records: Records, fund: int, rate: FloatArray, moves: FloatArray, columns: list[int]) -> Signs:
    own = records.returns[:, fund]
    band, shift = outside_factors(own - rate, moves), shifted_to(own - rate, moves)
    return Signs(
        outside_forecast(own, records.periods_per_year),
        band and Surprise(band.low + rate[-1], band.high + rate[-1]),
        deepest_drawdown(own),
        shift and (columns[shift[0]], shift[1]),
    )
