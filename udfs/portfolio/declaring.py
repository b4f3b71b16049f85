"""Worksheet functions that put a question to a portfolio.

A portfolio's inputs are declared once, by ``open_portfolio``. A function declares only what is its own.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, Literal, TypeAlias

from analytics.ledger.official import Nav
from analytics.ledger.settlement import Estimate, settle
from analytics.portfolio.holdings.stated import Trial
from analytics.portfolio.market import MarketData
from analytics.portfolio.portfolio import Portfolio
from analytics.remembering import remembered
from analytics.series.panel import Panel
from udfs.arguments import RISK_FREE, Factors, HoldingsTable, Returns, read_returns, table
from udfs.cache import CACHE, digest, shared_sealed
from udfs.declaration import Parameter, read_parameters
from udfs.fits.factors import Kinds
from udfs.registry import Example, Section, WorksheetFunction, read_arguments, register
from udfs.results import CellResult, to_cells
from udfs.tables.model_settings import ModelSettings
from udfs.tables.nav import read_estimates, read_nav, read_rates
from udfs.tables.trial_weights import read_trial

__all__: list[str] = []

Rebalance: TypeAlias = Annotated[
    Literal["monthly", "quarterly", "yearly", "never"],
    "How often target weights are gone back to. Statements always drift.",
]
CashRate: TypeAlias = Annotated[
    float | Panel,
    replace(RISK_FREE, help="What the book's cash earns: one annual rate, or a range of returns per period."),
]
Informants: TypeAlias = Annotated[
    Panel, table(read_returns, "Factor returns, to sharpen the estimates of missing returns and for proxies.")
]
TrialWeights: TypeAlias = Annotated[
    Trial,
    table(read_trial, "Rows of fund and weight to try in the place of today's. Other funds keep theirs."),
]
ForecastFactors: TypeAlias = Annotated[
    Panel, table(read_returns, "For the f- models, a few factors' returns in the place of all the factors.")
]
OfficialNav: TypeAlias = Annotated[
    Nav,
    table(
        read_nav,
        "The fund of funds' own record: columns date and nav (per share) or return; optionally net assets, "
        "and its investors' subscriptions and redemptions.",
    ),
]
Rates: TypeAlias = Annotated[
    Panel,
    table(
        read_rates,
        "Exchange rates by date, titled as pairs (EURUSD is dollars per euro) or as currencies "
        "(units per euro).",
    ),
]
Estimates: TypeAlias = Annotated[
    tuple[Estimate, ...],
    table(
        read_estimates, "Rows of date, fund and return: those among the returns that are managers' estimates."
    ),
]

settled = shared_sealed(settle)


def open_portfolio(
    returns: Returns,
    holdings: HoldingsTable | None = None,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    settings: ModelSettings | None = None,
    kinds: Kinds | None = None,
    weights: TrialWeights | None = None,
    nav: OfficialNav | None = None,
    rates: Rates | None = None,
    estimates: Estimates | None = None,
) -> Portfolio:
    """The portfolio of some ranges. Formulas on the same ranges get one object, and so share its work."""
    settlement = None
    if holdings and (holdings.ledger or holdings.former or any(holdings.continues) or rates):
        settlement = settled(returns, holdings, rates, estimates or (), nav)
        returns, holdings = settlement.returns, settlement.holdings
    key = digest(("market", CACHE.fingerprint(returns), CACHE.fingerprint(factors)))
    market = CACHE.growing(key, lambda: MarketData(returns, factors))
    return _portfolio_on(market, holdings, rebalance, risk_free, settings, kinds, weights, nav, settlement)


@remembered(6)
def _portfolio_on(market: MarketData, *inputs: Any) -> Portfolio:
    return Portfolio(market, *inputs)


_INPUTS = inspect.signature(open_portfolio).parameters
# Where one of these is required, it is of this kind.
_REQUIRED = {"returns": Returns, "holdings": HoldingsTable, "factors": Factors}


def portfolio_from_cells(returns: object, **cells: object) -> Portfolio:
    """The same from arguments that are not read yet."""
    inputs = read_arguments("A portfolio", read_parameters(open_portfolio), {"returns": returns, **cells})
    return open_portfolio(**inputs)


class PortfolioFunction(WorksheetFunction):
    """A formula that opens a portfolio, puts a ``question`` to it, and lays out the answer."""

    def __init__(self, question: Callable[..., object], order: str, example: Example) -> None:
        self.question, (_, *own) = question, inspect.signature(question).parameters.values()
        self._own = {each.name: each for each in own}
        known = {**_INPUTS, **self._own}
        required, optional = (names.split() for names in order.split("|"))
        signature = inspect.Signature(
            [
                known[name].replace(
                    default=inspect.Parameter.empty, annotation=_REQUIRED.get(name, known[name].annotation)
                )
                for name in required
            ]
            + [known[name] for name in optional]
        )

        @functools.wraps(question)
        def declaration(*args: object, **kwargs: object) -> object:
            given = signature.bind(*args, **kwargs).arguments
            asked = {name: given.pop(name) for name in self._own if name in given}
            return question(open_portfolio(**given), **asked)

        vars(declaration)["__signature__"] = signature
        super().__init__(declaration, Section.FUND_OF_FUNDS, example, cached=True)

    @property
    def own_parameters(self) -> tuple[Parameter, ...]:
        """The arguments that are no input of the portfolio, in order."""
        return tuple(each for each in self.parameters if each.name in self._own)

    def ask(self, portfolio: Portfolio, /, **cells: object) -> CellResult:
        """The formula's result for a portfolio that is already open."""
        return to_cells(self.question(portfolio, **read_arguments(self.name, self.own_parameters, cells)))


def portfolio_function(order: str, example: Example) -> Callable[[Callable[..., object]], PortfolioFunction]:
    """Declare a function whose first parameter is a portfolio.

    ``order`` names the formula's arguments, the portfolio's and its own, with a bar before the optional ones.
    """
    return lambda question: register(PortfolioFunction(question, order, example))
