"""The portfolio's risk profile through time, each date from what was known then."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.distributions.empirical import Empirical
from analytics.errors import NumberError, RiskError
from analytics.memory import shared
from analytics.portfolio.book import Book
from analytics.portfolio.contributions import RiskSplit, split_risk
from analytics.portfolio.copula import Copula, empirical_shape, fit_copula
from analytics.portfolio.factor_model import FactorModel, FundFit, Universe, assemble_model, regress
from analytics.portfolio.factor_sets import Basis, FactorSet
from analytics.portfolio.outlooks import Outlook, outlooks
from analytics.portfolio.peers import MIN_RECORD
from analytics.portfolio.rebalancing import book_of_targets
from analytics.portfolio.shrunk_fit import cost_of
from analytics.portfolio.simulation import factor_correlations, mean_squares, sampler_on

# Every date uses these same draws, so that the profile moves with the risk and not with the draws.
HISTORY_DRAWS = 8192
# Factor sets and shapes change slowly, and are renewed at every twelfth date.
_RENEWAL = 12
# A longer history, such as daily data, is sampled evenly at half this many dates.
_MAX_DATES = 480
# The most dates times funds. Beyond so many funds, their covariance costs more than their fits.
_MAX_FITS, _MANY_FUNDS = 120_000, 400
# Of each date's draws, a profile keeps those at these probabilities and the mean of those below.
_TAILS = np.geomspace(1 / HISTORY_DRAWS, 0.5, 200)
PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)


@dataclass(frozen=True)
class Profile:
    """The forecast made at one date for the next period."""

    volatility: float
    factor_volatility: float
    specific_volatility: float
    factor_share: float
    values_at_risk: FloatArray
    shortfalls: FloatArray
    exposures: FloatArray = field(default_factory=lambda: np.empty(0))
    percentiles: FloatArray = field(default_factory=lambda: np.empty(0))
    """Of the return, at ``PERCENTILES``."""

    @classmethod
    def of(cls, risk: RiskSplit, draws: Empirical) -> "Profile":
        """The profile of a model and its draws."""
        counts = np.arange(1, len(draws.ordered) + 1)
        return cls(
            risk.volatility,
            np.sqrt(risk.factor_variance),
            np.sqrt(risk.specific_variance),
            risk.factor_share,
            -draws.quantile(_TAILS),
            -np.interp(_TAILS * counts[-1], counts, draws.ordered.cumsum() / counts),
            risk.exposures,
            draws.quantile(np.divide(PERCENTILES, 100)),
        )

    def losses(self, level: float) -> tuple[float, float]:
        """The VaR and the expected shortfall; NaN at a level that the draws do not reach."""
        var, es = (
            np.interp(1 - level, _TAILS, each, np.nan) for each in (self.values_at_risk, self.shortfalls)
        )
        return float(var), float(es)


def history_rows(universe: Universe, targets: FloatArray, window: int) -> IntArray:
    """The dates to profile, but for the last: from the first full window, or a year into a short history."""
    covered = ~np.isnan(universe.funds) & ~np.isnan(universe.factors).all(axis=1, keepdims=True)
    records = covered.cumsum(axis=0).max(axis=1)
    needed = window if records[-1] >= window + MIN_RECORD else MIN_RECORD
    rows = np.flatnonzero((records >= max(needed, MIN_RECORD)) & ~np.isnan(targets[:, 0]))
    step = 1 if len(rows) <= _MAX_DATES else -(-2 * len(rows) // _MAX_DATES)
    return rows[::step][rows[::step] < len(targets) - 1]


def risk_history(
    universe: Universe, targets: FloatArray, rows: IntArray, grace: int, seed: int
) -> list[Profile | None]:
    """A profile per row, or ``None`` where no model can be fitted. ``targets`` has each period's weights."""
    book = book_of_targets(universe.funds, targets)
    book = replace(book, schedule=replace(book.schedule, late_periods=grace))
    known = replace(
        universe, funds=book.records.returns, factors=universe.factors[book.first :], reported=None
    )
    return [profile for profile, _ in book_profiles(known, book, rows - book.first, seed)]


def book_profiles(
    universe: Universe, book: Book, rows: IntArray, seed: int
) -> Iterator[tuple[Profile | None, Outlook | None]]:
    """The same for the book as it stood at each row. The universe has the funds' returns as reported.

    It ends with the book, and may start earlier, where the factors do.
    """
    funds = int(np.count_nonzero(np.nan_to_num(book.positions.weights), axis=1).max())
    shrunk = any(each.memory for each in universe.settings)
    cost = cost_of(universe.factors.shape[1]) if shrunk else 1
    if len(rows) * funds * max(funds / _MANY_FUNDS, cost, 1) > _MAX_FITS:
        raise NumberError(
            f"A model of {funds:,} funds at each of {len(rows):,} dates would take minutes. Give fewer funds "
            f"or factors, or a shorter history."
        )
    normals = _matched_normals(universe.factors.shape[1], seed)
    lead = len(universe.funds) - len(book.cash)
    windows = np.array([settings.window for settings in universe.settings])
    views, fewest = outlooks(book, rows, windows), min(MIN_RECORD, windows.max())
    for start in range(0, len(rows), _RENEWAL):
        dates = rows[start : start + _RENEWAL] + lead
        # A shrunk model uses every factor, and drawing them all at each date would be most of the work.
        draws, batch = _Draws(normals, lasting=shrunk), list(islice(views, len(dates)))
        held = [(view.funds, view.to_fit) if view and len(view.rows) >= fewest else None for view in batch]
        for date, view, model in zip(dates, batch, _models(universe, dates, held), strict=True):
            factors = universe.factors[: date + 1]
            yield draws.profile(model, view.weights, factors) if model and view else None, view


@shared
def _models(
    universe: Universe, dates: IntArray, held: list[tuple[IntArray, FloatArray] | None]
) -> list[FactorModel | None]:
    """They depend on which funds were held and on their returns, not on the weights."""
    models = _Models(universe, dates)
    return [each and _without_residuals(models.at(step, *each)) for step, each in enumerate(held)]


def _without_residuals(model: FactorModel | None) -> FactorModel | None:
    """Those are most of its size, and a profile has no use for them."""
    rows, residuals = np.zeros(0, dtype=np.int64), np.zeros(0)
    return model and replace(
        model, fits=tuple(replace(fit, rows=rows, residuals=residuals) for fit in model.fits)
    )


class _Models:
    """A model per date. A fund's factors are chosen at the first date on which it is held and can be
    fitted."""

    def __init__(self, universe: Universe, dates: IntArray) -> None:
        self._universe, self._dates = universe, dates
        self._cash = universe.until(dates[0]).cash_factors()
        self._sets: dict[int, FactorSet] = {}
        self._batches: dict[int, dict[int, FundFit]] = {}

    def at(self, step: int, funds: IntArray, to_fit: FloatArray) -> FactorModel | None:
        raw = self._universe.until(self._dates[step]).only(funds)
        returns = np.pad(to_fit, ((len(raw.funds) - len(to_fit), 0), (0, 0)), constant_values=np.nan)
        known = replace(raw, funds=returns, reported=~np.isnan(raw.funds))
        estimated = np.count_nonzero(np.isnan(raw.funds) & ~np.isnan(returns), axis=0)
        sets, fits = [], {}
        try:
            for place, fund in enumerate(funds.tolist()):
                sets.append(self._sets.get(fund) or known.choose_factors(place, self._cash))
                if sets[-1].basis is Basis.PEERS:
                    continue
                self._sets[fund] = sets[-1]
                if estimated[place]:
                    fits[place] = regress(known, place, sets[-1], self._dates[[step]])[0]
                else:
                    fits[place] = self._batch(fund, step)[step]
            return assemble_model(known, fits, sets, self._cash)
        except RiskError:
            return None

    def _batch(self, fund: int, step: int) -> dict[int, FundFit]:
        """Reported returns never change, so one pass fits them for all the dates to come."""
        if fund not in self._batches:
            fits = regress(self._universe, fund, self._sets[fund], self._dates[step:])
            self._batches[fund] = dict(enumerate(fits, step))
        return self._batches[fund]


@dataclass(frozen=True)
class _FactorDraws:
    used: list[int]
    correlations: FloatArray
    copula: Copula
    sources: FloatArray
    """A row per factor, and a last that each date fills with its own specific return."""
    moves: FloatArray


class _Draws:
    """What the dates between two renewals share: the factors' shapes, and with ``lasting`` their draws too.

    Lasting draws have the correlations of an earlier date, so they are scaled to each date's own volatility.
    """

    def __init__(self, normals: FloatArray, lasting: bool) -> None:
        self._normals, self._lasting = normals, lasting
        self._shapes: dict[int, FloatArray] = {}
        self._drawn: _FactorDraws | None = None

    def profile(self, model: FactorModel, weights: FloatArray, factors: FloatArray) -> Profile:
        used = np.flatnonzero(model.in_use).tolist()
        if not (self._lasting and self._drawn and self._drawn.used == used):
            self._drawn = self._draw(model, used, factors)
        drawn, risk = self._drawn, split_risk(model, weights)
        sampler = sampler_on(drawn.copula, model, risk)
        loadings, specific = sampler.loadings[:-1], sampler.loadings[-1]
        if (variance := loadings @ drawn.correlations @ loadings) > 0:
            scaled = loadings * np.sqrt(risk.factor_variance / variance)
            sampler = replace(sampler, loadings=np.append(scaled, specific))
        drawn.sources[-1] = sampler.specific_source(self._normals[-1], drawn.moves)
        return Profile.of(risk, Empirical(np.sort(sampler.returns(drawn.sources))))

    def _draw(self, model: FactorModel, used: list[int], factors: FloatArray) -> _FactorDraws:
        self._shapes |= {each: empirical_shape(factors[:, each]) for each in used if each not in self._shapes}
        correlations = factor_correlations(model)
        copula = fit_copula([self._shapes[each] for each in used], correlations)
        sources = np.empty((len(used) + 1, HISTORY_DRAWS))
        copula.standard_returns(self._normals[used], out=sources[:-1])
        return _FactorDraws(used, correlations, copula, sources, mean_squares(sources[:-1]))


def _matched_normals(factors: int, seed: int) -> FloatArray:
    """Normals whose means are exactly 0 and whose covariance is exactly the identity."""
    half = np.random.default_rng(seed).standard_normal((factors + 1, HISTORY_DRAWS // 2))
    if factors < half.shape[1] // 2:
        half = np.linalg.solve(np.linalg.cholesky(half @ half.T / half.shape[1]), half).astype(np.float64)
    return np.hstack([half, -half])
