"""The funds' factor model with its labels. No weight enters it, so portfolios of the same funds share it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray, IntArray
from analytics.errors import InputError
from analytics.factors.kinds import KnownFactors
from analytics.portfolio.holdings.stated import Holdings
from analytics.portfolio.holdings.track_record import TrackRecord
from analytics.portfolio.model.factor_model import FactorModel, Universe, fit_model, held_model
from analytics.portfolio.model.factor_sets import DEFAULT_DECAY, DEFAULT_WINDOW, Basis, FundSettings
from analytics.portfolio.model.families import Family, families_of
from analytics.portfolio.model.shrunk_fit import Memory, cost_of
from analytics.portfolio.monte_carlo.simulation import DEFAULT_DRAWS
from analytics.portfolio.settings import Settings
from analytics.remembering import remembered
from analytics.series.names import find_name, fold
from analytics.series.panel import Panel

__all__ = ["FittedModel"]

MAX_FUNDS, MAX_FACTORS = 2000, 250
_MOST_COST = 60_000


@dataclass(frozen=True)
class FittedModel:
    """``funds``, as reported, and the factors share an axis from the factors' start to the as-of period."""

    funds: Panel
    known: KnownFactors
    universe: Universe
    window: int
    draws: int
    seed: int

    @classmethod
    def of(
        cls,
        funds: Panel,
        track: TrackRecord,
        known: KnownFactors,
        own: tuple[FundSettings, ...],
        settings: Settings,
    ) -> "FittedModel":
        """For a track record's funds, each with its ``own`` settings. Nothing is fitted before it is used."""
        factors = known.panel
        require_shrinkable(
            sum(bool(each.memory) and not (each.own or each.inherited) for each in own), factors
        )
        funds = factors.with_values(_after_blanks(funds.values, len(factors)), funds.names)
        universe = Universe(
            _after_blanks(track.to_fit(np.array([each.window for each in own])), len(factors)),
            factors.values,
            factors.names,
            own,
            settings.get("decay", DEFAULT_DECAY),
            settings.get("residual correlation", None),
            ~np.isnan(funds.values),
            known.are("cash", "constant"),
            known.rate,
            known.are("total return"),
        )
        window, draws = settings.get("window", DEFAULT_WINDOW), settings.get("draws", DEFAULT_DRAWS)
        return cls(funds, known, universe, window, draws, settings.get("seed", DEFAULT_SEED))

    @cached_property
    def model(self) -> FactorModel:
        """Of every fund in the holdings, candidates included."""
        return fit_model(self.universe)

    @remembered(2)
    def model_of(self, funds: IntArray) -> FactorModel:
        """Of some of the funds, as if there were no others."""
        return held_model(self.universe, self.model, funds)

    @cached_property
    def as_reported(self) -> Universe:
        """The universe without today's estimates, which a past date could not have known."""
        return replace(self.universe, funds=self.funds.values)

    @cached_property
    def families(self) -> list[Family]:
        """The risky factors, in groups that move alike."""
        return families_of(self.universe.factors, ~self.model.cash)

    @property
    def interest(self) -> FloatArray:
        """Per period and fund, what it earns on the part of itself that its betas leave in cash.

        The regressions count this in their intercepts. Without cash among the factors it is 0.
        """
        rate, financed = self.universe.over_cash()
        return np.outer(rate, 1 - self.model.betas @ financed)

    @cached_property
    def alphas(self) -> FloatArray:
        """Each fund's alpha over cash."""
        interest, alphas = self.interest, self.model.alphas.copy()
        for fund, (fit, settings) in enumerate(zip(self.model.fits, self.universe.settings, strict=True)):
            if fit.factors.basis is Basis.SHRUNK:
                alphas[fund] -= interest[fit.rows[-1], fund]
            elif len(fit.rows) and fit.factors.basis is not Basis.PEERS:
                ages = fit.rows[-1] - fit.rows
                alphas[fund] -= np.average(interest[fit.rows, fund], weights=settings.decay**ages)
        return alphas

    def on_axis(self, values: FloatArray) -> FloatArray:
        """Rows of the track record, after rows of NaN for the periods that only the factors have."""
        return _after_blanks(values, len(self.funds))


def _after_blanks(values: FloatArray, rows: int) -> FloatArray:
    return np.concatenate([np.full((rows - len(values), *values.shape[1:]), np.nan), values])


def require_size(funds: Panel, factors: Panel) -> None:
    """Refuse more funds or factors than a formula can fit in reasonable time."""
    for panel, limit, what in ((funds, MAX_FUNDS, "funds"), (factors, MAX_FACTORS, "factors")):
        if len(panel.names) > limit:
            raise InputError(f"There are {len(panel.names):,} {what} and the limit is {limit:,}. Give fewer.")


def require_shrinkable(fits: int, factors: Panel) -> None:
    """Refuse more shrunk fits than one call can make in reasonable time."""
    if fits * cost_of(len(factors.names)) > _MOST_COST:
        raise InputError(
            f"So many funds on {len(factors.names)} factors would take minutes. Give fewer of either, or in "
            f"a factor model set method to stepwise."
        )


def fund_settings(
    settings: Settings, holdings: Holdings, returns: Panel, factors: Panel
) -> tuple[FundSettings, ...]:
    """How each fund is to be fitted. Its own row comes before its strategy's."""
    names = *returns.names, *holdings.strategies, *holdings.later_strategies
    scopes = list({fold(name): name for name in names if name}.values())
    for scope in dict.fromkeys(row.scope for row in settings.rows if row.scope):
        find_name(scope, scopes, "the funds and strategies that settings can apply to")
    columns = {row.value: factors.find(row.value) for row in settings.rows if row.name == "factor"}

    def named(*scopes: str) -> tuple[int, ...]:
        return tuple(columns[name] for scope in scopes for name in settings.values("factor", scope))

    plain = FundSettings()
    return tuple(
        replace(
            plain,
            **{
                name: settings.get(name, getattr(plain, name), fund, strategy)
                for name in ("window", "decay", "lags")
            },
            inherited=named(strategy, ""),
            own=named(fund),
            strategy=strategy,
            memory=_memory(settings, fund, strategy),
        )
        for fund, strategy in zip(holdings.names, holdings.strategies, strict=True)
    )


def _memory(settings: Settings, *scopes: str) -> Memory | None:
    """A shrunk fit finds its own window, decay and lag, but for those that are set."""
    if settings.get("method", "shrunk", *scopes) == "stepwise":
        return None
    usual, decay = Memory(), settings.get("decay", None, *scopes)
    window, lags = settings.get("window", usual.window, *scopes), settings.get("lags", None, *scopes)
    return Memory(window, usual.decays if decay is None else (decay,), lags)
