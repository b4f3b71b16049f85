"""The factor model of a set of funds (Goodworth and Jones, sections 2.3, 3.1 and 3.2).

    funds = alphas + betas @ factors + residuals,   covariance = betas F betas' + S

It does not depend on the weights, so one model prices any portfolio of the same funds.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray
from analytics.errors import TooLittleData
from analytics.factors.regression import fit_betas_at
from analytics.factors.screening import cash_factors
from analytics.portfolio.history.peers import MIN_RECORD, lean_on_peers
from analytics.portfolio.model.covariance import decayed_moments, repair, shrink, to_covariance
from analytics.portfolio.model.factor_sets import (
    DEFAULT_DECAY,
    Basis,
    FactorSet,
    FundSettings,
    choose_factors,
)
from analytics.portfolio.model.shrunk_fit import Doubt, Memory, fit_shrunk


@dataclass(frozen=True)
class Universe:
    """Funds and factors on one time axis, NaN where they have no value, and how to fit them.

    ``residual_share`` of the sample correlation between residuals is kept; ``None`` shrinks it by the data.
    """

    funds: FloatArray
    factors: FloatArray
    factor_names: Sequence[str]
    settings: Sequence[FundSettings]
    decay: float = DEFAULT_DECAY
    residual_share: float | None = None
    reported: BoolArray | None = None
    """Which of the funds' returns are their own, if some are estimates."""
    cash: BoolArray | None = None
    """Which factors are cash; ``None`` to judge by their returns."""
    rate: FloatArray | None = None
    """What cash earned in each period."""
    financed: BoolArray | None = None
    """The factors that are total returns, and so cost that rate to hold."""

    def over_cash(self) -> tuple[FloatArray, FloatArray]:
        """The rate, and 1 for each factor that costs it. Both are 0 where they are not known."""
        rate = np.zeros(len(self.funds)) if self.rate is None else self.rate[: len(self.funds)]
        return rate, np.zeros(self.factors.shape[1]) + (0 if self.financed is None else self.financed)

    def cash_factors(self) -> BoolArray:
        """The factors that are no risk."""
        return cash_factors(self.factors) if self.cash is None else self.cash

    def until(self, row: int) -> "Universe":
        """What was known at the end of a period."""
        reported = None if self.reported is None else self.reported[: row + 1]
        return replace(self, funds=self.funds[: row + 1], factors=self.factors[: row + 1], reported=reported)

    def only(self, funds: IntArray) -> "Universe":
        """Some of the funds."""
        return replace(
            self,
            funds=self.funds[:, funds],
            settings=[self.settings[fund] for fund in funds],
            reported=None if self.reported is None else self.reported[:, funds],
        )

    def choose_factors(self, fund: int, cash: BoolArray) -> FactorSet:
        """One fund's factors. Whether it keeps its own beside inherited ones is judged on its own returns."""
        returns, settings = self.funds[:, fund], self.settings[fund]
        if self.reported is not None and settings.inherited and settings.own:
            own = np.where(self.reported[:, fund], returns, np.nan)
            if (chosen := choose_factors(own, self.factors, self.factor_names, cash, settings)).columns:
                return chosen
        return choose_factors(returns, self.factors, self.factor_names, cash, settings)


@dataclass(frozen=True)
class FundFit:
    """One fund's regression. ``betas`` has an entry for every factor, and ``residuals`` one for each row."""

    factors: FactorSet
    alpha: float
    betas: FloatArray
    specific_variance: float
    r_squared: float
    rows: IntArray
    residuals: FloatArray
    doubt: Doubt = field(default_factory=Doubt)


@dataclass(frozen=True)
class FactorModel:
    """The funds' fits and the moments of the factors and residuals, all per period."""

    fits: tuple[FundFit, ...]
    alphas: FloatArray
    betas: FloatArray
    """A row per fund."""
    factor_means: FloatArray
    factor_covariance: FloatArray
    """Positive definite among the factors in use."""
    specific_covariance: FloatArray
    cash: BoolArray

    @property
    def in_use(self) -> BoolArray:
        """The factors that move and that some fund is exposed to."""
        return np.asarray(self.betas.any(axis=0) & (np.diag(self.factor_covariance) > 0))


def fit_model(universe: Universe) -> FactorModel:
    """The model as of the last period."""
    cash, last = universe.cash_factors(), np.array([len(universe.funds) - 1])
    sets = [universe.choose_factors(fund, cash) for fund in range(len(universe.settings))]
    own = {
        i: regress(universe, i, each, last)[0] for i, each in enumerate(sets) if each.basis is not Basis.PEERS
    }
    return assemble_model(universe, own, sets, cash)


def held_model(universe: Universe, model: FactorModel, held: IntArray) -> FactorModel:
    """The model of some of the funds, as if there were no others."""
    if len(held) == len(model.fits):
        return model
    fits = [model.fits[fund] for fund in held]
    own = {place: fit for place, fit in enumerate(fits) if fit.factors.basis is not Basis.PEERS}
    return assemble_model(universe.only(held), own, [fit.factors for fit in fits], model.cash)


def assemble_model(
    universe: Universe, own: dict[int, FundFit], sets: Sequence[FactorSet], cash: BoolArray
) -> FactorModel:
    """The model around the fits of the funds that have their ``own``.

    Factor volatilities and correlations weight the whole history by decay ** age. Factor means are the plain
    means of that history: recent ones would lower the VaR after every rally.
    """
    own = own or _without_factors(universe, sets)
    fits = tuple(own.get(i) or _borrow(universe, i, each, own) for i, each in enumerate(sets))
    betas = np.array([fit.betas for fit in fits])
    moments = decayed_moments(universe.factors, universe.decay)
    correlations = moments.correlations.copy()
    in_use = np.ix_(*[betas.any(axis=0)] * 2)
    correlations[in_use] = repair(correlations[in_use])
    counts = (~np.isnan(universe.factors)).sum(axis=0)
    return FactorModel(
        fits=fits,
        alphas=np.array([fit.alpha for fit in fits]),
        betas=betas,
        factor_means=np.nansum(universe.factors, axis=0) / np.maximum(counts, 1),
        factor_covariance=to_covariance(moments.volatilities, correlations),
        specific_covariance=_specific_covariance(universe, fits),
        cash=cash,
    )


def regress(universe: Universe, fund: int, factors: FactorSet, dates: IntArray) -> list[FundFit]:
    """One fund's fit as of each of some rising dates."""
    settings, columns = universe.settings[fund], list(factors.columns)
    if factors.basis is Basis.SHRUNK:
        return _shrink(universe, fund, factors, dates)
    names = [universe.factor_names[column] for column in columns]
    data = universe.funds[:, fund], universe.factors[:, columns]
    fits = fit_betas_at(dates, *data, names, settings.window, settings.decay, settings.lags)
    betas = np.zeros((len(dates), universe.factors.shape[1]))
    betas[:, columns] = [fit.betas for fit in fits]
    return [
        FundFit(
            factors,
            fit.alpha,
            row,
            fit.specific_variance,
            fit.r_squared if columns else 0.0,
            fit.rows,
            fit.residuals,
        )
        for fit, row in zip(fits, betas, strict=True)
    ]


def _shrink(universe: Universe, fund: int, factors: FactorSet, dates: IntArray) -> list[FundFit]:
    """The fit is over cash, so the intercept gets the interest at the latest rate."""
    (rate, financed), columns, settings = universe.over_cash(), list(factors.columns), universe.settings[fund]
    returns = universe.funds[:, fund]
    # A stale price is no bet against cash.
    rate = rate * (np.nanmax(returns) > np.nanmin(returns))
    excess = universe.factors[:, columns] - np.outer(rate, financed[columns])
    found = []
    for fit in fit_shrunk(returns - rate, excess, dates, settings.memory or Memory(), settings.decay):
        betas = np.zeros(len(financed))
        betas[columns] = fit.betas
        alpha = fit.alpha + rate[fit.rows[-1]] * (1 - betas @ financed)
        figures = fit.specific_variance, fit.r_squared, fit.rows, fit.residuals, fit.doubt
        found.append(FundFit(factors, alpha, betas, *figures))
    return found


def _without_factors(universe: Universe, sets: Sequence[FactorSet]) -> dict[int, FundFit]:
    """When no fund has factors to lend, those with a record of their own stand on that alone."""
    records = (~np.isnan(universe.funds + np.fmax.reduce(universe.factors, axis=1)[:, None])).sum(axis=0)
    if records.max() < MIN_RECORD:
        raise TooLittleData(
            f"Too little data: the factor model needs a fund with {MIN_RECORD} periods that the factors "
            f"cover, and the most is {records.max()}. Give a longer history, or factors for these dates."
        )
    last = np.array([len(universe.funds) - 1])
    return {
        i: regress(universe, i, replace(sets[i], basis=Basis.SCREENED), last)[0]
        for i in np.flatnonzero(records >= MIN_RECORD).tolist()
    }


def _borrow(universe: Universe, fund: int, factors: FactorSet, fitted: dict[int, FundFit]) -> FundFit:
    """The mean betas of the fund's strategy, or of all funds, scaled by what its returns show; no alpha."""
    settings = universe.settings[fund]
    peers = [fit for i, fit in fitted.items() if universe.settings[i].strategy == settings.strategy]
    peers = peers or list(fitted.values())
    betas = np.mean([peer.betas for peer in peers], axis=0)
    rows = np.flatnonzero(~np.isnan(universe.funds[:, fund]))[-settings.window :]
    returns = universe.funds[rows, fund]
    systematic = universe.factors[np.ix_(rows, betas != 0)] @ betas[betas != 0]
    slope, variance = lean_on_peers(
        returns, systematic, float(np.median([p.specific_variance for p in peers]))
    )
    return FundFit(factors, 0.0, slope * betas, variance, np.nan, rows, returns - slope * systematic)


def _specific_covariance(universe: Universe, fits: Sequence[FundFit]) -> FloatArray:
    volatilities = np.sqrt([fit.specific_variance for fit in fits])
    residuals = np.full(universe.funds.shape, np.nan)
    for column, fit in enumerate(fits):
        residuals[fit.rows, column] = fit.residuals
    start = min(fit.rows[0] for fit in fits if len(fit.rows))
    moments = replace(decayed_moments(residuals[start:], universe.decay), volatilities=volatilities)
    if (share := universe.residual_share) is None:
        return to_covariance(volatilities, shrink(moments))
    return to_covariance(volatilities, share * repair(moments.correlations) + (1 - share) * np.eye(len(fits)))
