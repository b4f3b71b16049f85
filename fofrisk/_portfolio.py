"""A portfolio, whose methods are the fund-of-funds formulas."""

import inspect
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, Literal, NoReturn, Self

from analytics.errors import InputError
from analytics.portfolio.portfolio import Portfolio as Core
from fofrisk._arguments import arguments_in, cells_of
from fofrisk._basis import Basis
from fofrisk._defaults import HELD, completed, parameters_of
from fofrisk._flags import refusals_in_keywords
from fofrisk._forms import Takes
from fofrisk._from_arguments import basis_of_arguments
from fofrisk._from_workbook import basis_of_workbook
from fofrisk._given import Given
from fofrisk._help import help_of, signature_of
from fofrisk._reporting import pack_options, write_report
from fofrisk._results import result_out
from fofrisk._tables_in import table_in
from fofrisk._types import Data, Day, File, with_signature
from udfs import REGISTRY
from udfs.arguments import single_cell
from udfs.cells.dates import parse_dates
from udfs.cells.grid import to_grid
from udfs.portfolio.declaring import PortfolioFunction, portfolio_from_cells
from udfs.tables.trial_weights import read_trial
from xl_addin.delivery import Delivery


class Portfolio:
    """A fund of funds: its funds' returns, its holdings, and the settings of its figures.

    Each formula FOF_NAME is its method `name`, without the arguments that the portfolio holds. It never
    changes: `as_of` and `with_weights` give another. `fofrisk.notes` says how its inputs were read.
    """

    _basis: Basis
    _core: Core
    _day: date | None

    def __init__(
        self,
        returns: Data | File,
        holdings: Data | File | None = None,
        *,
        factors: Data | File | None = None,
        terms: Data | File | None = None,
        limits: Data | File | None = None,
        benchmark: Data | File | None = None,
        risk_free: float | str | Data | None = None,
        rebalance: Literal["monthly", "quarterly", "yearly", "never"] | None = None,
        level: float | None = None,
        model: str | None = None,
        window: int | None = None,
        style_factors: Sequence[str] | None = None,
        settings: Data | None = None,
        kinds: Data | None = None,
        scenarios: Data | None = None,
        shocks: Data | None = None,
        nav: Data | File | None = None,
        rates: Data | File | None = None,
        currency: str | None = None,
        estimates: Data | None = None,
        **reading: str | Sequence[str] | None,
    ) -> None:
        """Files are read, and a benchmark or a rate among the returns is set apart, as by `fofrisk report`.

        Args:
            returns: The funds' decimal returns; or a file, several files or a folder.
            holdings: Weights or values by fund, or statements and trades, in one file or several. Left
                out: equal weights.
            factors: Factor returns, for exposures and stress tests.
            terms: The funds' liquidity terms. A row may name a strategy, or default.
            limits: Rows of name, lower and upper.
            benchmark: For the report: a column of the returns or the factors, a series, or a file.
            risk_free: What the cash earns: a rate a year, returns per period, or a column's name.
            rebalance: How often target weights are gone back to. Left out: monthly.
            level: The confidence of every VaR and ES. Left out: 0.95.
            model: That of `forecast` and `backtest`. Left out: auto.
            window: The periods behind each forecast. Left out: 72.
            style_factors: The names of the factors for the f- models, and for the report's style analysis.
            settings: Those of the factor model: rows of name, value and what they apply to.
            kinds: Rows of factor and kind, to correct what `factor_kinds` finds.
            scenarios: The crises of `stress_replay`: rows of scenario, start and end.
            shocks: The moves of `stress_shock`: rows of factor, move and scenario.
            nav: The fund of funds' own NAV per share or returns by date, for `official` and `bridge`.
            rates: Exchange rates by date, titled as pairs, for the classes in other currencies.
            currency: The book's, as a code such as "USD". Left out: the one that its statements name.
            estimates: Rows of date and fund: those among the returns that are managers' estimates.
            reading: The keywords of `read_returns` for the file of returns, and the same after another
                file's name, as in `factors_kind="percent"` or `holdings_sheet="June"`.
        """
        values = {
            **{
                "returns": returns,
                "holdings": holdings,
                "factors": factors,
                "terms": terms,
                "limits": limits,
            },
            **{"benchmark": benchmark, "risk_free": risk_free, "rebalance": rebalance, "level": level},
            **{"model": model, "window": window, "style_factors": style_factors, "settings": settings},
            **{"kinds": kinds, "scenarios": scenarios, "shocks": shocks},
            **{"nav": nav, "rates": rates, "currency": currency, "estimates": estimates},
        }
        with refusals_in_keywords():
            basis = basis_of_arguments(Given(values, reading))
        vars(self).update(vars(self._of(basis, portfolio_from_cells(**basis.cells), None)))

    @classmethod
    def _of(cls, basis: Basis, core: Core, day: date | None) -> Self:
        # Names that match nothing and weights that are impossible are refused now, not at the first question.
        _ = core.weights
        made = object.__new__(cls)
        vars(made).update(_basis=basis, _core=core, _day=day)
        return made

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A portfolio never changes. Use as_of or with_weights, or build another.")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    def __repr__(self) -> str:
        held = int((self._core.weights != 0).sum())
        tried = ", with tried weights" if self._core.trial else ""
        return f"<Portfolio of {held} fund{'s' * (held != 1)} as of {self._core.funds.when(-1)}{tried}>"

    @property
    def attrs(self) -> dict[str, Any]:
        """Its notes, under the key under which a result has them."""
        return {"notes": dict(self._basis.notes)}

    def as_of(self, day: Day) -> Self:
        """The portfolio of the returns, factors and holdings that are dated up to a day.

        Args:
            day: A date. A month, such as "2024-11", means its last day.
        """
        if day is None:
            raise InputError('as_of needs a date, such as "2024-11".')
        cell = single_cell(to_grid(cells_of(day, Takes.DAY, "day", set()), "day"), "day")
        [last] = parse_dates([cell], "as_of")
        if self._day and last > self._day:
            raise InputError(
                f"This portfolio is as of {self._day}, and has nothing later. For {last}, start from one "
                f"without an as-of date."
            )
        return self._of(self._basis, self._core.as_of(last), last)

    def with_weights(self, weights: Data) -> Self:
        """The portfolio with some weights in the place of today's. Its past stays as it was held.

        Args:
            weights: By fund, such as {"Ash": 0.1}. Other funds keep theirs, and the difference is cash.
        """
        trial = read_trial(table_in(weights, "weights", self._core.market.returns.names), "weights")
        if trial is None:
            raise InputError('weights has no fund with a weight. Give some, such as {"Ash": 0.1}.')
        return self._of(self._basis, self._core.with_weights(trial), self._day)

    def report(
        self,
        path: File,
        pdf: bool = False,
        *,
        force: bool = False,
        values: bool = False,
        title: str | None = None,
        logo: File | None = None,
        paper: Literal["a4", "letter"] | None = None,
        sections: Sequence[str] = (),
        fact_sheets: bool = False,
    ) -> list[str]:
        """Write the workbook that `fofrisk report` writes, and give the lines that the command prints.

        It is as of the portfolio's date. Tried weights go to its what-if table.

        Args:
            path: An .xlsx file, or a .pdf for the committee pack alone.
            pdf: Also write the pack, beside the workbook. Any of the pack's options asks for it too.
            force: Replace the files if they exist. A file that the portfolio was read from never is.
            values: Write values in the place of the formulas.
            title: The title of the pack.
            logo: A PNG, JPEG or SVG picture for its first page.
            paper: The size of its pages. Left out: a4.
            sections: Only these; any page's name, or all.
            fact_sheets: Add a page for every fund held.
        """
        names = [sections] if isinstance(sections, str) else list(sections)
        shape = pack_options(title, Path(logo) if logo else None, paper, names, fact_sheets)
        delivery = Delivery(Path(path), force, values, pdf, shape)
        return write_report(self._basis, self._day, self._core.trial, delivery)


def read_workbook(path: File) -> Portfolio:
    """The portfolio of a fund-of-funds workbook, with all its inputs and settings.

    A method that is given no argument gives the figures of the workbook, and `report` writes it anew.
    """
    with refusals_in_keywords():
        basis = basis_of_workbook(Path(path))
    return Portfolio._of(basis, portfolio_from_cells(**basis.cells), basis.until)


def _ask(function: PortfolioFunction, given: dict[str, Any]) -> Any:
    portfolio: Portfolio = given.pop("self")
    basis, core = portfolio._basis, portfolio._core
    arguments, names = arguments_in(function, given, basis.series), core.market.returns.names
    cells = completed(function, arguments.cells, basis, core, portfolio._day)
    if trial := read_trial(table_in(cells.pop("weights", None), "weights", names), "weights"):
        core = core.with_weights(trial)
    return result_out(function, function.ask(core, **cells), arguments)


def _method(name: str, function: PortfolioFunction) -> Callable[..., Any]:
    own = signature_of(function, parameters_of(function), HELD)
    itself = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    signature = own.replace(parameters=[itself, *own.parameters.values()])
    words = help_of(function, parameters_of(function), HELD)
    return with_signature(partial(_ask, function), f"Portfolio.{name}", signature, words)


METHODS = {
    (name := formula.lower().removeprefix("fof_")): _method(name, function)
    for formula, function in sorted(REGISTRY.items())
    if isinstance(function, PortfolioFunction)
}
for _name, _function in METHODS.items():
    setattr(Portfolio, _name, _function)
