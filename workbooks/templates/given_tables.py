"""Terms and limits from files, checked and laid out as the templates' input tables."""

from collections.abc import Mapping, Sequence

from analytics.portfolio.holdings.stated import Holdings, equal_holdings
from analytics.portfolio.monitoring.mandate import meanings, subjects_of
from analytics.series.names import line_kind
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, find_name, fold, is_blank, label
from udfs.tables.fee_terms import read_fund_terms
from udfs.tables.limits import read_limits
from udfs.tables.liquidity_terms import read_liquidity_terms
from udfs.tables.term_titles import FEES, LIQUIDITY
from workbooks.templates.ledger_rows import Row

_ON_THE_SHEET = {"notice": "notice (days)", "lock-up": "lock-up (months)", "payment": "payment (days)"}
_DEFAULT = "default"


def term_tables(
    given: Sequence[Grid],
    funds: Panel,
    holdings: Holdings | None,
    whole: bool = True,
    standing: Mapping[str, Row] | None = None,
) -> dict[str, Grid]:
    """The liquidity terms and the fee terms that some tables hold. A row may name a strategy, or default.

    Such rows stay, so that a later holding inherits them. A row of liquidity terms is used as a whole, so its
    blanks are filled from the rows that it would inherit, which include the ``standing`` ones of a workbook.
    Unless the terms are ``whole``, they may lack one that a fund must have.
    """
    holdings = (holdings or equal_holdings(funds.names)).match(funds)[0]
    earlier = [each.name for each in holdings.former]
    known = {fold(name): name for name in (_DEFAULT, *holdings.strategies, *earlier, *funds.names) if name}
    terms: dict[str, Row] = {}
    for header, *rows in given:
        for row in (row for row in rows if not is_blank(row[1:])):
            if fold(name := label(row[0])) not in known:
                if line_kind(name):
                    continue
                find_name(name, list(known.values()), "the funds and strategies that terms may name")
            cells = zip(map(str, header[1:]), row[1:], strict=True)
            terms.setdefault(fold(name), {}).update({title: c for title, c in cells if c is not None})
    tables: dict[str, Grid] = {}
    sources = {fold(name): [fold(name), _DEFAULT] for name in funds.names} | _sources(holdings)
    liquid = _liquidity(_only(terms, LIQUIDITY), standing or {}, sources)
    for key in (key for key in sources if whole and (key in liquid or key in map(fold, funds.names))):
        if found := next((liquid[each] for each in sources[key] if each in liquid), None):
            alone: Grid = [["fund", *LIQUIDITY, "weight"], [known[key], *map(found.get, LIQUIDITY), 1.0]]
            read_liquidity_terms(alone, f"the terms of '{known[key]}'")
    # A default or a strategy without a dealing frequency has filled the funds' rows, and can serve no other.
    liquid = {key: row for key, row in liquid.items() if key in sources or "dealing" in row}
    if liquid:
        tables["liquidity_terms"] = [
            ["fund", *(_ON_THE_SHEET.get(each, each) for each in LIQUIDITY)],
            *([known[key], *map(row.get, LIQUIDITY)] for key, row in liquid.items()),
        ]
    for key in (key for key in liquid if whole and key not in sources):
        read_liquidity_terms(
            [["fund", *LIQUIDITY, "weight"], [known[key], *map(liquid[key].get, LIQUIDITY), 1.0]],
            f"the terms of '{known[key]}'",
        )
    if fees := _only(terms, FEES):
        tables["fund_terms"] = [
            ["fund", *FEES],
            *([known[key], *map(row.get, FEES)] for key, row in fees.items()),
        ]
    if fees and whole:
        read_fund_terms(tables["fund_terms"], "the terms").for_funds(
            holdings, funds.names, [False] * len(holdings.names)
        )
    return tables


def _only(terms: Mapping[str, Row], columns: Sequence[str]) -> dict[str, Row]:
    rows = {key: {title: row[title] for title in columns if title in row} for key, row in terms.items()}
    return {key: row for key, row in rows.items() if row}


def _sources(holdings: Holdings) -> dict[str, list[str]]:
    """For each fund under each of its names, the rows that its terms come from, the nearest first."""
    found = {}
    for fund, (name, strategy) in enumerate(zip(holdings.names, holdings.strategies, strict=True)):
        found[fold(name)] = [*holdings.lineage(fund), fold(strategy), _DEFAULT]
    for old, new in holdings.earlier_names.items():
        found[old] = [old, *(each for each in found.get(fold(new), [_DEFAULT]) if each != fold(new))]
    return found


def _liquidity(
    terms: Mapping[str, Row], standing: Mapping[str, Row], sources: Mapping[str, list[str]]
) -> dict[str, Row]:
    """Each row with its blanks filled."""
    titles = {sheet: title for title, sheet in _ON_THE_SHEET.items()}
    filled: dict[str, Row] = {}
    for key in terms:
        filled[key] = {}
        for source in reversed(sources.get(key, [key, _DEFAULT])):
            filled[key] |= {
                titles.get(title, title): cell for title, cell in standing.get(source, {}).items()
            }
            filled[key] |= terms.get(source, {})
    return filled


def limit_tables(
    given: Grid | None, funds: Panel, holdings: Holdings | None, factors: Sequence[str]
) -> dict[str, Grid]:
    """The limits, once each is known to name something. A fund may go by an earlier name."""
    if not given:
        return {}
    names = [*funds.names, *(holdings.earlier_names if holdings else ())]
    for limit in read_limits(given, "the limits"):
        meanings(limit, *subjects_of(limit, holdings.strategies if holdings else (), names, factors))
    return {"weight_limits": given}
