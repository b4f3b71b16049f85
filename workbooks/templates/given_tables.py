"""Terms and limits from files, checked and laid out as the templates' input tables."""

from collections.abc import Sequence

from analytics.portfolio.holdings.stated import Holdings, equal_holdings
from analytics.portfolio.monitoring.mandate import meanings, subjects_of
from analytics.series.names import is_cash
from analytics.series.panel import Panel
from udfs.cells.grid import Cell, Grid, find_name, fold, is_blank, label
from udfs.tables.fee_terms import read_fund_terms
from udfs.tables.limits import read_limits
from udfs.tables.liquidity_terms import read_liquidity_terms
from udfs.tables.term_titles import FEES, LIQUIDITY

_ON_THE_SHEET = {"notice": "notice (days)", "lock-up": "lock-up (months)", "payment": "payment (days)"}
_DEFAULT = "default"


def term_tables(
    given: Sequence[Grid], funds: Panel, holdings: Holdings | None, whole: bool = True
) -> dict[str, Grid]:
    """The liquidity terms and the fee terms that some tables hold. A row may name a strategy, or default.

    Unless they are ``whole``, they may lack a term that a fund must have.
    """
    holdings = (holdings or equal_holdings(funds.names)).match(funds)[0]
    known = list(
        {fold(name): name for name in (_DEFAULT, *holdings.strategies, *funds.names) if name}.values()
    )
    terms: dict[str, dict[str, Cell]] = {}
    for header, *rows in given:
        for row in (row for row in rows if not is_blank(row[1:]) and not is_cash(label(row[0]))):
            name = known[find_name(label(row[0]), known, "the funds and strategies that terms may name")]
            terms.setdefault(name, {}).update(
                {str(t): c for t, c in zip(header[1:], row[1:], strict=True) if c is not None}
            )
    strategies = dict(zip(holdings.names, holdings.strategies, strict=True))
    by_fund = {
        fund: terms.get(_DEFAULT, {}) | terms.get(strategies.get(fund, ""), {}) | terms.get(fund, {})
        for fund in funds.names
    }
    tables: dict[str, Grid] = {}
    if liquid := _rows(by_fund, LIQUIDITY):
        for row in liquid if whole else ():
            read_liquidity_terms([["fund", *LIQUIDITY, "weight"], [*row, 1.0]], f"the terms of '{row[0]}'")
        tables["liquidity_terms"] = [
            ["fund", *(_ON_THE_SHEET.get(each, each) for each in LIQUIDITY)],
            *liquid,
        ]
    if fees := _rows({name: own for name, own in by_fund.items() if own}, FEES):
        tables["fund_terms"] = [["fund", *FEES], *fees]
    if fees and whole:
        read_fund_terms(tables["fund_terms"], "the terms").for_funds(
            holdings, funds.names, [False] * len(holdings.names)
        )
    return tables


def _rows(terms: dict[str, dict[str, Cell]], columns: Sequence[str]) -> Grid:
    rows: Grid = [[name, *map(own.get, columns)] for name, own in terms.items()]
    return [row for row in rows if not is_blank(row[1:])]


def limit_tables(
    given: Grid | None, funds: Panel, holdings: Holdings | None, factors: Sequence[str]
) -> dict[str, Grid]:
    """The limits, once each is known to name something."""
    if not given:
        return {}
    for limit in read_limits(given, "the limits"):
        meanings(limit, *subjects_of(limit, holdings.strategies if holdings else (), funds.names, factors))
    return {"weight_limits": given}
