"""A portfolio and its factor model as one record, as the formulas had it before there was one object."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.arrays import FloatArray
from analytics.factors.kinds import GivenKinds, KnownFactors
from analytics.portfolio import portfolio as current
from analytics.portfolio.holdings.positions import late_periods
from analytics.portfolio.holdings.stated import Holdings, Trial
from analytics.portfolio.model.factor_model import FactorModel, Universe
from analytics.portfolio.model.fitted import FittedModel
from analytics.portfolio.model.risk_split import RiskSplit
from analytics.portfolio.monte_carlo.simulation import Simulation
from analytics.portfolio.settings import Settings
from analytics.series.panel import Panel
from fofrisk._released.opened import Opened
from udfs.portfolio import model_notes
from udfs.portfolio.declaring import open_portfolio

# The first release had no such fields.
_ABSENT: Any = None


@dataclass(frozen=True)
class Portfolio:
    """``model`` and ``risk`` have every fund of the holdings, and ``core`` and ``core_risk`` those held."""

    holdings: Holdings
    funds: Panel
    factors: Panel
    universe: Universe
    model: FactorModel
    risk: RiskSplit
    window: int
    draws: int
    seed: int
    opened: Opened = _ABSENT
    core: FactorModel = _ABSENT
    core_risk: RiskSplit = _ABSENT
    known: KnownFactors = _ABSENT

    @property
    def _fitted(self) -> FittedModel:
        model = FittedModel(self.funds, self.known, self.universe, self.window, self.draws, self.seed)
        vars(model)["model"] = self.model
        return model

    def _current(self) -> current.Portfolio:
        opened = self.opened or Opened.of(open_portfolio(self.funds, self.holdings, self.factors))
        return opened.as_portfolio(fitted=self._fitted, risk=self.risk, weights=self.weights)

    @property
    def weights(self) -> FloatArray:
        """Today's weights, or those tried in their place."""
        return self.risk.weights

    @property
    def pro_forma(self) -> FloatArray:
        """What those weights would have returned in each period, cash aside."""
        return self.on_axis(self._current().funds_pro_forma)

    @property
    def interest(self) -> FloatArray:
        """Per period and fund, what it earns on the part of itself that its betas leave in cash."""
        return self._fitted.interest

    @property
    def alphas(self) -> FloatArray:
        """Each fund's alpha over cash."""
        return self._fitted.alphas

    def on_axis(self, values: FloatArray) -> FloatArray:
        """Rows of the track record, after rows of NaN for the periods that only the factors have."""
        return self._fitted.on_axis(values)

    def by_fund(self, held: FloatArray) -> FloatArray:
        """A figure for each fund held, as one for every fund."""
        figures = np.zeros(len(self.weights))
        figures[self.weights != 0] = held
        return figures


def grace(funds: Panel) -> int:
    """The periods without a return after which a fund has closed. Until then it is late."""
    return late_periods(funds.periods_per_year)


def fitted(
    returns: Panel,
    factors: Panel,
    holdings: Holdings,
    settings: Settings | None,
    rebalance: Any = "monthly",
    risk_free: float | Panel = 0,
    trial: Trial | None = None,
    kinds: GivenKinds | None = None,
) -> Portfolio:
    """The model as of the portfolio's last period."""
    portfolio = open_portfolio(returns, holdings, factors, rebalance, risk_free, settings, kinds, trial)
    fit = portfolio.fitted
    return Portfolio(
        portfolio.holdings,
        fit.funds,
        fit.known.panel,
        fit.universe,
        fit.model,
        portfolio.risk,
        fit.window,
        fit.draws,
        fit.seed,
        Opened.of(portfolio),
        portfolio.held_model,
        portfolio.held_risk,
        fit.known,
    )


def simulated(
    returns: Panel,
    factors: Panel,
    holdings: Holdings,
    settings: Settings | None,
    rebalance: Any = "monthly",
    risk_free: float | Panel = 0,
    trial: Trial | None = None,
    kinds: GivenKinds | None = None,
) -> Simulation:
    """The draws of the portfolio's next return."""
    return open_portfolio(returns, holdings, factors, rebalance, risk_free, settings, kinds, trial).simulation


def fund_notes(portfolio: Portfolio) -> list[str]:
    """A note per fund."""
    return model_notes.fund_notes(portfolio._current())


def portfolio_note(portfolio: Portfolio, realised: float = np.nan, *first: str) -> str:
    """The funds' notes in brief, after the sentences given ``first``."""
    return model_notes.portfolio_note(portfolio._current(), realised, *first)
