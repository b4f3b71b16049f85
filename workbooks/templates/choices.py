"""Files and a user's choices as a template's inputs. What could only give blank sheets is refused here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.errors import InputError
from analytics.ledger.settlement import settle
from analytics.portfolio.holdings.stated import Holdings
from analytics.portfolio.portfolio import Portfolio
from analytics.series.alignment import align
from analytics.series.names import line_kind
from analytics.series.panel import Panel
from udfs.arguments import LEVEL
from udfs.cells.grid import Cell, Grid, find_name, fold
from udfs.tables.holdings import read_holdings
from workbooks.readers import Reading
from workbooks.templates.companions import Parted, part
from workbooks.templates.currencies import check_rate_dates, currency_code, needed_rates, rate_notes
from workbooks.templates.estimate_marks import with_marks
from workbooks.templates.fitting import check_nav, check_statements, closing_nav
from workbooks.templates.frame.settings import CASH_EARNS_THE_RATE
from workbooks.templates.given_tables import limit_tables, term_tables
from workbooks.templates.inputs import Inputs
from workbooks.templates.own_record import portfolio_of, with_own_record


@dataclass(frozen=True)
class Choices:
    """``source`` names the data. Each of ``style_factors`` is a name, or names between commas.

    ``risk_free`` is a rate a year or a series' name, and ``benchmark`` a name or a file's one series. Without
    them, such series among the returns or the factors serve.
    """

    source: str
    style_factors: Sequence[str] = ()
    fund: str | None = None
    level: float = 0.95
    risk_free: float | str | None = None
    benchmark: str | Reading | None = None
    terms: Sequence[Grid] = ()
    """Tables of terms. A later one fills in and overrides an earlier one."""
    limits: Grid | None = None
    returns_are: str | None = None
    repair: bool = False
    """Whether all the series are to be repaired, so that none is set apart."""
    currency: str | None = None
    """The book's, as a code."""
    nav: Grid | None = None
    """The fund of funds' own record, under titles of ``udfs.tables.nav.COLUMNS``."""
    rates: Grid | None = None
    """Exchange rates by date, titled as currencies or pairs. Those that the holdings need are kept."""


def checked_inputs(
    funds: Reading,
    factors: Reading | None,
    holdings: Grid | None,
    choices: Choices,
    notes: list[str] | None = None,
) -> Inputs:
    """The inputs, once the names are known and the files fit together. ``notes`` gains what is to be said."""
    notes = [] if notes is None else notes
    settings: dict[str, Cell] = {
        "data_source": choices.source,
        "level": LEVEL.read([[choices.level]], "--level"),
    }
    if (funds.panel.values < -1).any():
        # Only the data-repair template is given such returns, and filling gaps alone would refuse them.
        settings["repair"] = "gaps and suspects"
    tables = _factor_tables(funds.panel, factors, choices)
    book = read_holdings(holdings, "the holdings") if holdings else None
    named = [
        *(name for name in ((*book.names, *book.earlier_names) if book else ()) if not line_kind(name)),
        *filter(None, [choices.fund]),
    ]
    held = frozenset(map(fold, funds.panel.names if choices.repair else named))
    proxies = frozenset(map(fold, book.proxies if book else ()))
    parted = part(funds, factors, choices.risk_free, choices.benchmark, held, proxies)
    check_statements(holdings, parted.funds.panel)
    nav = closing_nav(choices.nav, parted.funds.panel, notes) if choices.nav else None
    check_nav(nav, holdings, parted.funds.panel)
    portfolio = _checked_portfolio(book, parted, factors) if book else None
    sure = held | proxies | {fold(name) for name in (parted.others.names if parted.others else ())}
    if (told := with_own_record(funds, sure, portfolio, nav, notes)) is not funds:
        parted = part(told, factors, choices.risk_free, choices.benchmark, held, proxies)
    settings |= _companion_settings(parted, choices, book)
    funds = parted.funds
    every_fund = settle(funds.panel, book).returns if book else funds.panel
    if choices.fund:
        # A template without holdings knows a fund only by its name in the returns.
        known = funds.panel if fold(choices.fund) in map(fold, funds.panel.names) else every_fund
        settings["chosen_fund"] = settings["tested_fund"] = known.names[known.find(choices.fund)]
    if choices.returns_are:
        settings["returns_are"] = choices.returns_are
    if currency := currency_code(choices.currency):
        settings["currency"] = currency
    if nav:
        tables["nav"] = nav
    if choices.rates and (rates := needed_rates(choices.rates, holdings, currency, notes)):
        check_rate_dates(rates, funds.panel)
        tables["exchange_rates"] = rates
        notes += rate_notes(rates, holdings, currency, funds.panel)
    tables |= term_tables(choices.terms, every_fund, book)
    tables |= limit_tables(choices.limits, every_fund, book, factors.panel.names if factors else ())
    if "liquidity_terms" in tables:
        settings["terms_confirmed"] = "yes"
    others = replace(funds, panel=parted.others).grid if parted.others else None
    inputs = Inputs(funds.grid, factors.grid if factors else None, holdings, settings, tables, others)
    return with_marks(inputs, funds.panel, funds.estimated())


def _companion_settings(parted: Parted, choices: Choices, book: Holdings | None) -> dict[str, Cell]:
    settings: dict[str, Cell] = {}
    if isinstance(parted.rate, str):
        settings["risk_free_series"] = parted.rate
        # A row of cash that has a series of its own name has always earned it.
        if choices.risk_free or (book and fold(parted.rate) in map(fold, book.names)):
            settings["cash_earns"] = CASH_EARNS_THE_RATE
    elif parted.rate is not None:
        settings["risk_free"] = parted.rate
    if parted.benchmark:
        settings |= {
            "benchmark": parted.benchmark,
            "guessed_benchmark": parted.benchmark if parted.guessed else None,
        }
    return settings


def _factor_tables(funds: Panel, factors: Reading | None, choices: Choices) -> dict[str, Grid]:
    if not factors:
        if choices.style_factors:
            raise InputError("--style-factors picks from a factor file. Give one with --factors.")
        return {}
    own, other = funds.frequency.name, factors.panel.frequency.name
    if own != other:
        finer = factors.panel.periods_per_year > funds.periods_per_year
        cure = f"--factors-frequency {own}" if finer else f"--frequency {other}"
        raise InputError(
            f"The returns are {own} and the factors {other}. Compound the more frequent: add {cure}."
        )
    align(funds, factors.panel)
    return (
        {"style_factors": _factor_rows(choices.style_factors, factors.panel)} if choices.style_factors else {}
    )


def _checked_portfolio(holdings: Holdings, parted: Parted, factors: Reading | None) -> Portfolio | None:
    funds = parted.funds.panel
    series = [
        *funds.names,
        *(factors.panel.names if factors else ()),
        *(parted.others.names if parted.others else ()),
    ]
    for proxy in filter(None, holdings.proxies):
        find_name(proxy, list(dict.fromkeys(series)), "the returns or the factors, as a proxy must be")
    holdings.match(settle(funds, holdings).returns)
    if portfolio := portfolio_of(funds, holdings):
        _ = portfolio.track  # Refuses holdings that the returns cannot carry.
    return portfolio


def _factor_rows(given: Sequence[str], factors: Panel) -> Grid:
    known = set(map(fold, factors.names))
    names = [
        name
        for text in given
        for name in ([text] if fold(text) in known else text.split(","))
        if name.strip()
    ]
    rows: Grid = [[factors.names[column]] for column in dict.fromkeys(map(factors.find, names))]
    return [["factor"], *rows]
