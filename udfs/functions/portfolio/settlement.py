"""The returns and the holdings that every other formula of a portfolio is given."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from analytics.errors import InputError, listed
from analytics.ledger.identity import STATUSES
from analytics.ledger.settlement import Settlement, Standing
from analytics.series.names import find_name, fold
from udfs.arguments import Cells, Date, HoldingsTable, Returns, table
from udfs.cells.grid import Cell, Grid, label
from udfs.cells.records import Record, read_records, refuse_repeats
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio.declaring import Estimates, OfficialNav, Rates, settled
from udfs.portfolio.ledger_example import LEDGER_TABLES
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table, portfolio_table
from udfs.tables.holding_sets import days_of
from udfs.tables.holdings import holding_records, read_holdings
from udfs.tables.holdings_layout import COLUMNS, currency_in_titles

__all__: list[str] = []

_REGISTER = ("fund", "earlier names", "code", "strategy", "continues", "status")
_WORDS = np.array(["", "final", "estimate", "statement", "continued"])


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example("SETTLED_RETURNS(funds, ledger)", -0.2, cell=(217, 4), tables=LEDGER_TABLES),
)
def SETTLED_RETURNS(
    returns: Returns,
    holdings: HoldingsTable,
    rates: Rates | None = None,
    estimates: Estimates | None = None,
    view: Literal["returns", "source", "notes"] = "returns",
) -> Table:
    """The funds' returns as they count once currencies, names, estimates and the statements are settled. Give
    the result as the returns of the other formulas.

    A row per period and a column per series. A manager's final figure counts unless the statement contradicts
    it by over 0.1%; then the statement's; then the manager's estimate. A class in another currency is
    converted, unless it agrees with the statement as it is. A renamed fund has one column. A fund or a period
    that is only on the statements is added.

    `source` says of each cell `final`, `estimate`, `statement`, or `continued` for a return that a class or a
    side pocket has from the fund before it. `notes` is a statistics table of `estimates note`, `estimated
    funds` (those held whose latest return is a manager's estimate), `currency note`, `statement note` and
    `names note`.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        view: Which table to give.
    """
    found = settled(returns, holdings, rates, estimates or (), None)
    if view == "notes":
        return portfolio_table(_notes(found, bool(rates)))
    return dated_table(
        found.returns if view == "returns" else replace(found.returns, values=_WORDS[found.standings])
    )


def _notes(found: Settlement, has_rates: bool) -> dict[str, object]:
    returns, holdings = found.returns, found.holdings
    held = {fold(name) for name, weight in zip(holdings.names, holdings.current, strict=True) if weight}
    columns = [column for column, name in enumerate(returns.names) if fold(name) in held]
    row = int(np.flatnonzero(np.append(True, found.standings[1:, columns].any(axis=1)))[-1])

    def latest(standing: Standing) -> list[str]:
        return [returns.names[column] for column in columns if found.standings[row, column] == standing]

    def sentence(words: str, names: Sequence[str]) -> str:
        lists = (words.format(listed(names, count)) for count in (6, 3, 1))
        return next((text for text in lists if len(text) <= LONGEST_TEXT), "") if names else ""

    lacking = (
        "The exchange rates do not cover all of {}" if has_rates else "No exchange rates are given for {}"
    )
    currency = [
        sentence(f"Converted into {holdings.currency}: {{}}.", found.converted),
        sentence(
            lacking + ": the statement's returns count, and earlier ones stay unconverted.", found.unconverted
        ),
        "The rates are not used: the book's currency is not known."
        if has_rates and not holdings.currency
        else "",
    ]
    renames = (f"{listed([e.name])} is now {listed([e.present])}." for e in holdings.former[::-1] if e.until)
    return {
        "estimates note": sentence(
            f"{returns.when(row)} is the manager's estimate for {{}}.", latest(Standing.ESTIMATE)
        ),
        "estimated funds": len(latest(Standing.ESTIMATE)),
        "currency note": joined(currency[::-1], LONGEST_TEXT),
        "statement note": sentence(
            f"{returns.when(row)} is from the statement for {{}}.", latest(Standing.STATEMENT)
        ),
        "names note": joined(renames, LONGEST_TEXT),
    }


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("LEDGER_TABLE(ledger)", 6e6, cell=(2, 5), tables=LEDGER_TABLES)
)
def LEDGER_TABLE(
    holdings: Cells,
    funds: Annotated[Grid, table(lambda grid, _: grid)] | None = None,
    nav: OfficialNav | None = None,
    book_currency: Annotated[str, table(lambda grid, _: label(grid[0][0]))] | None = None,
    as_of: Date | None = None,
) -> Table:
    """The holdings with all that belongs to the ledger in one table, as they were known at a date. Give the
    result as the holdings of the other formulas.

    The holdings keep their rows, under all the columns that holdings may have, and lose those dated after
    `as_of`. Rows for the funds' names and statuses and for the investors' flows follow.

    Args:
        holdings: Statements, trades or weights, with a row per fund and date.
        funds: Columns fund, earlier names (between semicolons), code, strategy, continues and status.
        book_currency: The currency of the statements, such as USD.
        as_of: The last date. Left blank: the latest.
    """
    if as_of and (whole := read_holdings(holdings, "holdings")).dates is not None and len(whole.dates):
        whole.until(np.datetime64(as_of, "D"))
    records = holding_records(holdings, "holdings")
    days = days_of(records, "holdings")
    rows: list[dict[str, Cell]] = [
        dict(r.cells) if not (as_of and day and day > as_of) else {}
        for r, day in zip(records, days, strict=True)
    ]
    names = [fold(record.text("fund")) for record in records]
    known = {name for name, row in zip(names, rows, strict=True) if row}
    for entry in _register(funds or []):
        earlier = [
            each.strip()
            for each in (*entry.text("earlier names").split(";"), entry.text("code"))
            if each.strip()
        ]
        own = set(map(fold, (entry.text("fund"), *earlier)))
        if not own & set(names):
            find_name(
                entry.text("fund"), list(dict.fromkeys(record.text("fund") for record in records)), "holdings"
            )
        for name, row in zip(names, rows, strict=False) if entry.has("strategy") else ():
            row.update({"strategy": entry.text("strategy")} if row and name in own else {})
        described: list[dict[str, Cell]] = [
            {"continues": each} for each in (*earlier, entry.text("continues")) if each
        ]
        described += [{"status": entry.text("status")}] if entry.has("status") else []
        rows += [{"fund": entry.text("fund"), **each} for each in described if own & known]
    if nav and any(day and record.has("value") for record, day in zip(records, days, strict=True)):
        given = {f"{day:%Y-%m}" for name, day in zip(names, days, strict=True) if day and name == "investors"}
        for day, bought, sold in nav.flows:
            if f"{day:%Y-%m}" not in given and not (as_of and day > as_of):
                rows.append({"fund": "investors", "date": day, "subscriptions": bought, "redemptions": sold})
    if currency := book_currency or currency_in_titles(holdings):
        rows.append({"fund": "investors", "currency": currency})
    body: Table = [[row.get(title) for title in COLUMNS] for row in rows]
    return [list(COLUMNS), *body]


def _register(grid: Grid) -> list[Record]:
    entries = read_records(grid, "funds", _REGISTER, {"name": "fund", "present name": "fund"}, strict=True)
    refuse_repeats((entry.text("fund"), entry.where) for entry in entries)
    for entry in entries:
        if not entry.has("fund"):
            raise InputError(f"The fund's name is missing in {entry.where}. Type it in or clear the row.")
        if entry.has("status") and fold(entry.text("status")) not in STATUSES:
            raise InputError(
                f"The status in {entry.where} is '{entry.text('status')[:40]}'. "
                f"Use one of: {', '.join(STATUSES)}."
            )
    # A bare name says nothing: a workbook lists every holding, and one may since have been corrected.
    return [entry for entry in entries if any(map(entry.has, _REGISTER[1:]))]
