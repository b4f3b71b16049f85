"""The one portfolio behind every fund-of-funds figure.

It is built from the inputs and never changes. Its positions, completed history, factor model and simulation
are worked out when first asked for. Each question is a short method over a function of ``analytics``.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from analytics.arrays import FloatArray, lifetimes, require_observations
from analytics.construction.liquidity import Terms
from analytics.construction.sample_risk import Contributions, past_contributions
from analytics.construction.search import FundBounds, Search, search_of
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.factors.kinds import GivenKinds
from analytics.forecasts.models import FactorHistory
from analytics.ledger.book_of_record import TOLERANCE
from analytics.ledger.lines import Difference, Trade
from analytics.ledger.money import BridgeStep, bridge, trades
from analytics.ledger.official import Headline, Nav, headline
from analytics.ledger.reconciliation import reconcile
from analytics.ledger.settlement import Settlement
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.history.records import History
from analytics.portfolio.holdings.positions import Positions
from analytics.portfolio.holdings.stated import Holdings, Trial, equal_holdings
from analytics.portfolio.holdings.track_record import TrackRecord, realised_volatility, track_record
from analytics.portfolio.market import MarketData, Timeline
from analytics.portfolio.model.attribution import Attribution, attribute_actual
from analytics.portfolio.model.factor_model import FactorModel
from analytics.portfolio.model.families import FamilyExposures, family_exposures
from analytics.portfolio.model.fitted import FittedModel, fund_settings, require_shrinkable, require_size
from analytics.portfolio.model.risk_split import RiskSplit, among_all, split_risk
from analytics.portfolio.model.stress import CRISES, Crisis, Shock
from analytics.portfolio.monitoring.backtest import PortfolioBacktest, past_of
from analytics.portfolio.monitoring.breaches import Breach, breaches
from analytics.portfolio.monitoring.candidates import Candidate, try_candidates
from analytics.portfolio.monitoring.contribution import ReturnParts, StrategyRisk, return_parts, strategy_risk
from analytics.portfolio.monitoring.forecast import Forecaster, PortfolioForecast, VarChange, var_change
from analytics.portfolio.monitoring.limits import LimitCheck, check_limits
from analytics.portfolio.monitoring.liquidity import Liquidity, liquidity
from analytics.portfolio.monitoring.mandate import NamedLimit
from analytics.portfolio.monitoring.stress_tests import CrisisResult, ShockResult, apply_shocks, replay_crises
from analytics.portfolio.monitoring.watch import Signs, signs_of
from analytics.portfolio.monte_carlo.risk_history import RiskHistory, past_risk
from analytics.portfolio.monte_carlo.simulation import Simulation, shortfall_contributions, simulate
from analytics.portfolio.settings import Settings
from analytics.remembering import remembered
from analytics.series.alignment import on_rows_of
from analytics.series.holidays import over_holidays
from analytics.series.names import fold, line_kind
from analytics.series.panel import Panel

__all__ = ["Portfolio"]

_DEFAULT = Forecaster()


@dataclass(frozen=True, eq=False)
class Portfolio:
    """A fund of funds, as of the last period for which half of it has reported.

    Without ``stated`` holdings it has the same weight in every fund. ``risk_free`` is what its cash earns,
    ``settings`` and ``kinds`` are for its factor model, and a ``trial`` takes the place of today's weights.
    """

    market: MarketData
    stated: Holdings | None = None
    rebalance: str = "monthly"
    risk_free: float | Panel = 0
    settings: Settings | None = None
    kinds: GivenKinds | None = None
    trial: Trial | None = None
    nav: Nav | None = None
    settlement: Settlement | None = None
    """How the returns of the market data and the stated holdings came from those reported."""

    def with_weights(self, trial: Trial) -> "Portfolio":
        """With some weights in the place of today's. The past, and every fund's fit, stay as they are."""
        return replace(self, trial=self.trial.then(trial) if self.trial else trial)

    def as_of(self, day: date) -> "Portfolio":
        """The portfolio of the returns, factors and holdings that are dated up to a day."""
        returns, last = self.market.returns, np.datetime64(day, "D")
        if returns.dates is None:
            raise InputError("The returns have no dates, so there is no portfolio as of one. Include them.")
        if not (known := returns.dates <= last).any():
            raise TooLittleData(f"The returns start in {returns.when(0)}, after {last}. Give a later date.")
        return self.until(returns.periods[known][-1], last)

    def until(self, period: int, day: np.datetime64 | None = None) -> "Portfolio":
        """The same up to a period of the returns, with the holdings up to its end or to another day."""
        end = self.market.returns.frequency.period_ends(np.array([period]))[0] if day is None else day
        rate = (
            self.market.cut(self.risk_free, period) if isinstance(self.risk_free, Panel) else self.risk_free
        )
        stated = self.stated and self.stated.known_on(end)
        return replace(self, market=self.market.until(period), stated=stated, risk_free=rate)

    # What it holds, and has held.

    @cached_property
    def holdings(self) -> Holdings:
        """Under the returns' own names. A fund that only the trial names comes last, as a candidate."""
        holdings = self.stated or equal_holdings(self.market.returns.names)
        return holdings.with_candidates(self.trial.names if self.trial else ()).match(self.market.returns)[0]

    @cached_property
    def reported(self) -> Panel:
        """The returns of those funds, in every period given."""
        return self.holdings.match(self.market.returns)[1]

    @cached_property
    def timeline(self) -> Timeline:
        """Those returns with the factors, proxies and interest of the same periods."""
        return self.market.timeline(self.holdings, self.risk_free)

    @cached_property
    def track(self) -> TrackRecord:
        """The positions and the completed history, up to the as-of period."""
        axis, cash = self.timeline.axis, self.timeline.cash
        schedule = self.holdings.schedule(axis, self.rebalance)
        track = track_record(self.timeline.records, schedule, np.nan_to_num(cash.series.vector))
        ever = np.flatnonzero(track.schedule.weights.any(axis=0)).tolist()
        cash.throughout(axis.take(slice(track.first, track.last + 1)).select(ever))
        return track

    @cached_property
    def funds(self) -> Panel:
        """The reported returns on the periods of the track record."""
        return self.timeline.axis.take(slice(self.track.first, self.track.last + 1))

    @property
    def positions(self) -> Positions:
        """What was held at the start of each period, and what is held today."""
        return self.track.positions

    @property
    def history(self) -> History:
        """The funds' returns, with an estimate for each that is missing."""
        return self.track.history

    @property
    def value(self) -> float:
        """Today's money, cash included; NaN if the holdings give none."""
        return self.positions.value

    @cached_property
    def weights(self) -> FloatArray:
        """Today's weights, or those tried in their place."""
        return self.trial.over(self.holdings.names, self.track.weights) if self.trial else self.track.weights

    @cached_property
    def other_lines(self) -> dict[str, float]:
        """Today's share of each kind of line that is neither a fund nor cash, such as a receivable."""
        stated, schedule, funds = self.stated, self.track.schedule, set(map(fold, self.holdings.names))
        if not stated:
            return {}
        place = -1 if schedule.dates is None else np.flatnonzero(stated.dates == schedule.dates[-1])[-1]
        shares = stated.weights[place] * np.nan_to_num(schedule.totals[-1] / (self.value or np.nan), nan=1.0)
        found: dict[str, float] = {}
        for name, share in zip(stated.names, shares.tolist(), strict=True):
            if share and fold(name) not in funds and (kind := line_kind(name)) not in (None, "cash", "loan"):
                found[str(kind)] = found.get(str(kind), 0.0) + share
        return found

    @property
    def cash(self) -> float:
        """The weight of cash, negative if the portfolio borrows."""
        return float(1 - self.weights.sum() - sum(self.other_lines.values()))

    @property
    def invested(self) -> FloatArray:
        """Those weights for a question on risk, which is refused if no fund is held."""
        if not self.weights.any():
            raise NumberError(
                "Every latest weight in holdings is 0, so there is no risk to model. Give weights."
            )
        return self.weights

    @property
    def actual(self) -> FloatArray:
        """The return of the positions as they were held, refused if there is none."""
        if np.isnan(actual := self.track.actual).all():
            raise TooLittleData(
                f"No period from {self.funds.when(0)} to {self.funds.when(-1)} has both holdings at its "
                "start and returns for half of them, so there is no actual return. Check the dates of "
                "holdings."
            )
        return actual

    # Its factor model.

    @cached_property
    def factors(self) -> Panel | None:
        """From their own start to the as-of period."""
        track, rows, factors = self.track, self.timeline.rows, self.timeline.factors
        return factors and factors.take(
            np.append(np.arange(rows[track.first]), rows[track.first : track.last + 1])
        )

    @cached_property
    def fitted(self) -> FittedModel:
        """The model of every fund in the holdings."""
        if self.market.factors:
            require_size(self.reported, self.market.factors)
        if not self.factors:
            raise InputError(
                "This needs the factor model, and there are no factors for these dates. Give some."
            )
        known, settings = self.market.known_factors(self.factors, self.kinds), self.settings or Settings()
        own = fund_settings(settings, self.holdings, self.market.returns, known.panel)
        return self.market.same_model(FittedModel.of(self.funds, self.track, known, own, settings))

    @cached_property
    def held_model(self) -> FactorModel:
        """The model of the funds held alone, so that no candidate moves the portfolio's figures."""
        return self.fitted.model_of(np.flatnonzero(self.invested))

    @cached_property
    def held_risk(self) -> RiskSplit:
        """The volatility and its parts, among those funds."""
        return split_risk(self.held_model, self.weights[self.weights != 0])

    @cached_property
    def risk(self) -> RiskSplit:
        """The same with the marginal figures of the funds that are not held."""
        return among_all(self.held_risk, split_risk(self.fitted.model, self.weights))

    @cached_property
    def simulation(self) -> Simulation:
        """The draws of the next period's return."""
        fitted = self.fitted
        return simulate(self.held_model, self.held_risk, fitted.universe.factors, fitted.draws, fitted.seed)

    @cached_property
    def funds_pro_forma(self) -> FloatArray:
        """What the weights would have returned without interest on cash, to set beside that model."""
        return replace(self.track, cash=0 * self.track.cash).pro_forma(self.invested)

    def realised_volatility(self, periods: int | None = None) -> float:
        """That of those returns, over the latest periods or over all."""
        return realised_volatility(self.funds_pro_forma[-(periods or 0) :])

    def factor_history(self, factors: Panel | None) -> FactorHistory | None:
        """Some factors, for the f- models, on the periods of the track record."""
        if factors and factors.dates is None and self.factors and self.factors.names == factors.names:
            return FactorHistory(self.factors.values[-len(self.funds) :], factors.names)
        if not factors:
            return None
        return FactorHistory(on_rows_of(self.funds, over_holidays(factors, self.funds)), factors.names)

    # Questions.

    @remembered(4)
    def forecast(self, forecaster: Forecaster = _DEFAULT) -> PortfolioForecast:
        """The next period's VaR and expected shortfall."""
        return forecaster.forecast(self, self.invested)

    @remembered(4)
    def backtest(self, window: int, factors: Panel | None = None) -> PortfolioBacktest:
        """That forecast as it would have been made before each past period."""
        past = self.market.same_windows(past_of(self.track, window))
        return PortfolioBacktest(self.funds.take(past.rows).select([]), past, self.factor_history(factors))

    def change(self, forecaster: Forecaster = _DEFAULT, since: date | None = None) -> VarChange:
        """Why that VaR has moved."""
        return var_change(self, forecaster, since)

    def limits(
        self, limits: Sequence[NamedLimit], terms: Sequence[Terms] = (), forecaster: Forecaster = _DEFAULT
    ) -> list[LimitCheck]:
        """Each limit beside today's figure."""
        return check_limits(self, limits, terms, forecaster)

    def breaches(
        self, limits: Sequence[NamedLimit], terms: Sequence[Terms] = (), forecaster: Forecaster = _DEFAULT
    ) -> list[Breach]:
        """When each breach began, and why."""
        return breaches(self, limits, terms, forecaster)

    def liquidity(self, terms: Sequence[Terms], months: int) -> Liquidity:
        """What notice today would bring back by each month end."""
        return liquidity(self, terms, months)

    def reconcile(self, tolerance: float = TOLERANCE) -> list[Difference]:
        """The breaks in the statements."""
        ledger = self.stated and self.stated.ledger
        if not (ledger and len(ledger.dates) and self.settlement):
            return []
        return reconcile(ledger, self.settlement, self.nav, tolerance)

    def bridge(self) -> list[BridgeStep]:
        """From each period's opening net assets to its closing ones."""
        return bridge(self)

    def trades(self) -> list[Trade]:
        """What was bought, sold and transferred."""
        return trades(self)

    def headline(self) -> Headline:
        """The return that investors earned, as far as there is an official NAV to say."""
        actual = self.track.actual if self.nav else self.actual
        unbroken = np.where(lifetimes(actual), self.positions.returns, np.nan)
        return headline(self.nav, self.funds.with_values(unbroken, ["portfolio"]))

    def contribution(self, by_strategy: bool = False) -> ReturnParts:
        """What each fund or strategy added to the actual return."""
        return return_parts(
            self.track, self.funds, self.actual, self.holdings.strategies if by_strategy else None
        )

    def past_risk(self, level: float) -> Contributions:
        """Each fund's part in the pro forma risk."""
        weights, rows = self.invested, self.track.pro_forma_rows
        require_observations(len(rows), MIN_RECORD, "splitting risk by fund")
        return past_contributions(self.history.for_risk[rows], weights, level)

    def shortfalls(self, level: float) -> FloatArray:
        """Each fund's part in the simulated expected shortfall."""
        parts = np.zeros(len(self.weights))
        parts[self.weights != 0] = shortfall_contributions(
            self.held_model, self.held_risk, self.simulation, level
        )
        return parts

    def groups(self, level: float) -> StrategyRisk:
        """Money and risk by strategy: by the factor model, or pro forma if there are no factors."""
        if self.market.factors:
            parts = self.risk.fund_contributions, self.shortfalls(level)
        else:
            parts = (past := self.past_risk(level)).volatility, past.shortfall
        return strategy_risk(self.holdings.strategies, self.weights, *parts, sum(self.other_lines.values()))

    def candidates(self, weight: float, level: float) -> list[Candidate]:
        """What buying each series of the returns that is not held would do."""
        every = replace(self, stated=self.holdings.with_candidates(self.market.returns.names))
        return try_candidates(every.track, every.holdings.names, every.invested, weight, level)

    def watch(self) -> dict[int, Signs]:
        """What the returns of each fund held show, by its column and the largest first."""
        held = np.argsort(-np.abs(self.invested), kind="stable")[: np.count_nonzero(self.weights)].tolist()
        if not self.factors:
            return signs_of(self.track.records, held, None)
        require_shrinkable(3 * len(held), self.factors)
        return signs_of(self.track.records, held, self.market.known_factors(self.factors, self.kinds))

    def families(self) -> FamilyExposures:
        """Exposures by families of factors that move alike."""
        return family_exposures(self.fitted.families, self.fitted.model, self.risk)

    def attribution(self) -> Attribution:
        """The actual return by factor, timing, alpha and residual."""
        return attribute_actual(
            self.fitted, self.track, self.actual, np.asarray(self.held_model.betas.any(axis=0))
        )

    def risk_history(self, tail: float = 1) -> RiskHistory:
        """The factor model's forecast at each earlier date, up to the probability ``tail``."""
        return past_risk(self.fitted, self.track, tail)

    def replay(self, crises: Sequence[Crisis] = CRISES) -> list[CrisisResult]:
        """Past crises through today's exposures."""
        return replay_crises(self, crises)

    def shock(self, shocks: Sequence[Shock] = ()) -> list[ShockResult]:
        """Moves of named factors, or each factor's worst period."""
        return apply_shocks(self, shocks)

    def search(
        self,
        lower: FundBounds,
        upper: FundBounds,
        level: float,
        limits: Sequence[NamedLimit],
        shrinkage: float | None,
    ) -> Search:
        """The optimiser's problem among these funds."""
        return search_of(self, lower, upper, level, limits, shrinkage)
