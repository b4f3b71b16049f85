"""The one fitted model and the one simulation behind every formula on returns, factors and holdings."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, TypeAlias

import numpy as np

from analytics.arrays import DEFAULT_SEED, FloatArray
from analytics.errors import InputError
from analytics.portfolio.holdings.positions import LATE_PERIODS
from analytics.portfolio.model.factor_model import FactorModel, Universe, fit_model, held_model
from analytics.portfolio.model.factor_sets import DEFAULT_DECAY, DEFAULT_WINDOW, Basis, FundSettings
from analytics.portfolio.model.risk_split import RiskSplit, among_all, split_risk
from analytics.portfolio.model.shrunk_fit import Memory, cost_of
from analytics.portfolio.monte_carlo.simulation import DEFAULT_DRAWS, Simulation, simulate
from analytics.series.panel import Panel
from udfs.arguments import MAX_DRAWS, Kind, number, single_cell, table, whole
from udfs.cache import shared_sealed
from udfs.cells.grid import Grid, find_name, fold, label
from udfs.fits.book import Opened, opened_for
from udfs.fits.factors import KnownFactors
from udfs.tables.factor_kinds import GivenKinds
from udfs.tables.holdings import Holdings
from udfs.tables.settings import Rule, Settings, read_settings, read_share
from udfs.tables.trial_weights import Trial

MAX_FUNDS, MAX_FACTORS = 2000, 250
_MOST_COST = 60_000
LAGS: Kind = whole(
    0, 12, help="Earlier periods of each factor to add, for a fund whose returns are smoothed."
)

_RESIDUAL_WORDS = {
    "shrunk": None,
    "none": 0.0,
    "sample": 1.0,
    **dict.fromkeys(("shrink", "shrinkage", "auto", "yes", "on", "true")),
    **dict.fromkeys(("independent", "diagonal", "zero", "no", "off", "false"), 0.0),
    "full": 1.0,
}
_METHODS = {
    **dict.fromkeys(("shrunk", "shrinkage", "shrink", "ridge", "auto"), "shrunk"),
    "stepwise": "stepwise",
}


def _read_name(grid: Grid, argument: str) -> str:
    return label(single_cell(grid, argument))


def _read_method(grid: Grid, argument: str) -> str:
    if (word := fold(_read_name(grid, argument))) not in _METHODS:
        raise InputError(f"{argument} is '{word[:40]}'. Use shrunk or stepwise.")
    return _METHODS[word]


_RULES = {
    "window": Rule(whole(6, 100_000).read, scoped=True),
    "decay": Rule(number(0.5, 1).read, scoped=True),
    "lags": Rule(LAGS.read, scoped=True),
    "factor": Rule(_read_name, scoped=True, repeats=True),
    "residual correlation": Rule(partial(read_share, words=_RESIDUAL_WORDS)),
    "draws": Rule(whole(100, MAX_DRAWS).read),
    "seed": Rule(whole(0, 2**32 - 1).read),
    "method": Rule(_read_method, scoped=True),
}

ModelSettings: TypeAlias = Annotated[
    Settings,
    table(
        partial(read_settings, rules=_RULES),
        "Rows of name, value and, optionally, a fund or strategy: method (shrunk or stepwise), window, "
        "decay, lags, residual correlation (shrunk, none or sample), draws, seed, and factor, once per "
        "factor.",
    ),
]


@dataclass(frozen=True)
class Portfolio:
    """Today's portfolio and its model. ``funds`` and ``factors`` share an axis that ends with the book.

    ``model`` and ``risk`` have every fund of the holdings. The portfolio's own figures come from ``core`` and
    ``core_risk``, which know only the funds that it holds, so that no candidate can move them.
    """

    holdings: Holdings
    funds: Panel
    factors: Panel
    universe: Universe
    model: FactorModel
    risk: RiskSplit
    window: int
    draws: int
    seed: int
    opened: Opened
    core: FactorModel
    core_risk: RiskSplit
    known: KnownFactors

    @property
    def weights(self) -> FloatArray:
        """Today's weights, or those tried in their place."""
        return self.risk.weights

    @property
    def pro_forma(self) -> FloatArray:
        """What those weights would have returned in each period, cash aside."""
        return self.on_axis(replace(self.opened.book, cash=0 * self.opened.book.cash).pro_forma(self.weights))

    @property
    def interest(self) -> FloatArray:
        """Per period and fund, what it earns on the part of itself that its betas leave in cash.

        The regressions count this in their intercepts. Without cash among the factors it is 0.
        """
        rate, financed = self.universe.over_cash()
        return np.outer(rate, 1 - self.model.betas @ financed)

    @property
    def alphas(self) -> FloatArray:
        """Each fund's, over cash."""
        interest, alphas = self.interest, self.model.alphas.copy()
        for fund, (fit, settings) in enumerate(zip(self.model.fits, self.universe.settings, strict=True)):
            if fit.factors.basis is Basis.SHRUNK:
                alphas[fund] -= interest[fit.rows[-1], fund]
            elif len(fit.rows) and fit.factors.basis is not Basis.PEERS:
                alphas[fund] -= np.average(
                    interest[fit.rows, fund], weights=settings.decay ** (fit.rows[-1] - fit.rows)
                )
        return alphas

    def on_axis(self, values: FloatArray) -> FloatArray:
        """Rows of the book, after rows of NaN for the periods that only the factors have."""
        return _after_blanks(values, len(self.funds))

    def by_fund(self, held: FloatArray) -> FloatArray:
        """A figure for each fund held, as one for every fund."""
        figures = np.zeros(len(self.weights))
        figures[self.weights != 0] = held
        return figures


def _after_blanks(values: FloatArray, rows: int) -> FloatArray:
    return np.concatenate([np.full((rows - len(values), *values.shape[1:]), np.nan), values])


def grace(funds: Panel) -> int:
    """The periods without a return after which a fund has closed. Until then it is late."""
    return LATE_PERIODS


@shared_sealed
def fitted(
    returns: Panel,
    factors: Panel,
    holdings: Holdings,
    settings: Settings | None,
    rebalance: str = "monthly",
    risk_free: float | Panel = 0,
    trial: Trial | None = None,
    kinds: GivenKinds | None = None,
) -> Portfolio:
    """The model as of the book's last period."""
    settings = settings or Settings()
    require_size(holdings.match(returns)[1], factors)
    held = opened_for(trial, returns, holdings, rebalance, risk_free, factors)
    weights, known = held.weights(trial), KnownFactors.of(held.factors or factors, kinds)
    markets = known.panel
    funds = markets.with_values(_after_blanks(held.funds.values, len(markets)), held.funds.names)
    own = _fund_settings(settings, held.holdings, returns, markets)
    require_shrinkable(
        sum(each.memory is not None and not (each.own or each.inherited) for each in own), factors
    )
    universe = Universe(
        _after_blanks(held.book.to_fit(np.array([each.window for each in own])), len(markets)),
        markets.values,
        markets.names,
        own,
        settings.get("decay", DEFAULT_DECAY),
        settings.get("residual correlation", None),
        ~np.isnan(funds.values),
        known.are("cash", "constant"),
        known.rate,
        known.are("total return"),
    )
    model, places = fit_model(universe), np.flatnonzero(weights)
    core = held_model(universe, model, places)
    core_risk = split_risk(core, weights[places])
    window, draws = settings.get("window", DEFAULT_WINDOW), settings.get("draws", DEFAULT_DRAWS)
    risk, seed = among_all(core_risk, split_risk(model, weights)), settings.get("seed", DEFAULT_SEED)
    return Portfolio(
        held.holdings,
        funds,
        markets,
        universe,
        model,
        risk,
        window,
        draws,
        seed,
        held,
        core,
        core_risk,
        known,
    )


@shared_sealed
def simulated(
    returns: Panel,
    factors: Panel,
    holdings: Holdings,
    settings: Settings | None,
    rebalance: str = "monthly",
    risk_free: float | Panel = 0,
    trial: Trial | None = None,
    kinds: GivenKinds | None = None,
) -> Simulation:
    """The draws of the portfolio's next return."""
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, trial, kinds)
    return simulate(
        portfolio.core, portfolio.core_risk, portfolio.factors.values, portfolio.draws, portfolio.seed
    )


def require_size(funds: Panel, factors: Panel) -> None:
    """Refuse more funds or factors than a formula can fit in reasonable time."""
    for panel, limit, what in ((funds, MAX_FUNDS, "funds"), (factors, MAX_FACTORS, "factors")):
        if len(panel.names) > limit:
            raise InputError(f"There are {len(panel.names):,} {what} and the limit is {limit:,}. Give fewer.")


def require_shrinkable(fits: int, factors: Panel) -> None:
    """The same for so many shrunk fits."""
    if fits * cost_of(len(factors.names)) > _MOST_COST:
        raise InputError(
            f"So many funds on {len(factors.names)} factors would take minutes. Give fewer of either, or in "
            f"a factor model set method to stepwise."
        )


def _fund_settings(
    settings: Settings, holdings: Holdings, returns: Panel, factors: Panel
) -> tuple[FundSettings, ...]:
    """A fund's own row comes before its strategy's, and that before the portfolio's."""
    scopes = list({fold(name): name for name in (*returns.names, *holdings.strategies) if name}.values())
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
