"""What is compared with the statement: breaks, the bridge, trades and the official return."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from analytics.ledger.book_of_record import TOLERANCE
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Date, number
from udfs.notes import joined, periods
from udfs.portfolio.declaring import portfolio_function
from udfs.portfolio.ledger_example import LEDGER_TABLES
from udfs.registry import Example
from udfs.results import Table, column_table, dated_table, fields_of, portfolio_table

__all__: list[str] = []


@portfolio_function(
    "returns holdings | nav rates tolerance estimates",
    Example("FOF_RECONCILE(funds, ledger)", -6e5, cell=(2, 4), tables=LEDGER_TABLES),
)
def FOF_RECONCILE(
    portfolio: Portfolio,
    tolerance: Annotated[
        float, replace(number(above=0, below=0.5, hint="Write 0.1% or 0.001."), zero_is_blank=True)
    ] = TOLERANCE,
) -> Table:
    """The breaks: where the statements disagree with themselves, with the managers' returns or with the
    official net assets. With none, the header row alone.

    A row per break, the latest first: `date`, `fund`, `check`, and in money the figure on the `statement`,
    the one `expected` and the `amount` between them. The `note` names a likely cause where one is plain.

    The checks are `adds up`, for a line's own figures; `opening value`, against the last closing value;
    `return`, for the profit against the manager's final figure; `trades`, for the flows against a list of
    trades; and `net assets`. Sums must hold to within the statement's rounding. A manager's estimate is never
    a break, nor is a class in another currency that agrees once it is converted or for which there are no
    rates.

    Args:
        returns: The funds' returns as they were reported, a column per fund, with their dates.
        tolerance: By what share of a line's capital a return may miss.
    """
    breaks = portfolio.reconcile(tolerance)
    titles = "fund", "check", "statement", "expected", "amount", "note"
    return column_table({"date": [each.day for each in breaks], **fields_of(breaks, titles)})


@portfolio_function(
    "returns holdings | nav rebalance risk_free factors",
    Example("FOF_BRIDGE(funds, ledger, nav)", 1e4, cell=(2, 6), tables=LEDGER_TABLES),
)
def FOF_BRIDGE(portfolio: Portfolio) -> Table:
    """From each period's opening net assets to its closing ones, and from the holdings' return to the
    official one.

    A row per period from the first statement, in money: `opening` plus `investors in`, less `investors out`,
    plus the funds' `profit`, less the fund of funds' own `costs`, is `closing`. Costs are what the other
    figures leave unexplained. Then come `holdings return`, `official return` and `note`. Holdings without
    dated money give the header row alone.

    Investors' flows are the holdings' rows of the fund `investors`, or else those of `nav`. Without either, a
    change in net assets of over 0.5% that the profit does not explain is taken for them, and the note says
    so.
    """
    steps, funds, nav = portfolio.bridge(), portfolio.funds, portfolio.nav
    rows = np.array([step.row for step in steps], dtype=np.int64)
    columns: dict[str, Iterable[object]] = {
        **fields_of(steps, ("opening", "investors in", "investors out", "profit", "costs", "closing")),
        "holdings return": portfolio.positions.returns[rows],
        "official return": nav.returns_in(funds, funds.periods)[rows] if nav and steps else rows * np.nan,
        "note": [
            joined(
                [
                    "" if step.stated else "The profit is worked out from the funds' returns.",
                    "Investors' flows are inferred."
                    if step.implied and step.investors_in + step.investors_out > 1e-9 * step.opening
                    else "",
                ]
            )
            for step in steps
        ],
    }
    return dated_table(funds.take(rows).select([]), columns)


@portfolio_function(
    "returns holdings | start rebalance risk_free factors",
    Example("FOF_TRADES(funds, ledger)", 5e5, cell=(2, 4), tables=LEDGER_TABLES),
)
def FOF_TRADES(portfolio: Portfolio, start: Date | None = None) -> Table:
    """What was bought, sold and transferred, by the statements and any list of trades. With none, the header
    row alone.

    A row per trade, the oldest first: `date`, `fund`, `type` (`subscription`, `redemption` or `transfer`),
    `amount` (positive) and `note`. A subscription or a transfer stands on the first day of its period, and a
    redemption on the last. A transfer is under the holding that it goes to. Where a statement has closing
    values alone, a move that the fund's return does not explain is listed as an implied trade.

    Args:
        start: The first date to list. Left blank: all.
    """
    rows: Table = [["date", "fund", "type", "amount", "note"]]
    for each in (each for each in portfolio.trades() if not start or each.day >= start):
        kind = "transfer" if each.source else "subscription" if each.amount > 0 else "redemption"
        rows.append(
            [
                each.day,
                each.fund,
                kind,
                abs(each.amount),
                f"From {each.source}." if each.source else each.note,
            ]
        )
    return rows


@portfolio_function(
    "returns holdings | nav rebalance risk_free factors view",
    Example("FOF_OFFICIAL(funds, ledger, nav)", -0.0545, cell=(2, 2), tables=LEDGER_TABLES),
)
def FOF_OFFICIAL(portfolio: Portfolio, view: Literal["returns", "status"] = "returns") -> Table:
    """The headline return: what the fund of funds' investors earned, by its official NAV.

    A row per period up to the as-of date, with the column `portfolio`. A period that the NAV lacks gets the
    holdings' return less the usual costs, which are the median gap between the two over the last 12 periods
    that have both. Without a NAV it is the holdings' return, before the fund's own fees.

    The `status` is a statistics table: `last return`, its `basis` (`official`, `estimated` or `before the
    fund's own fees`), the `usual costs` per period, the count of `estimated periods`, and a `note` that names
    them.

    Args:
        view: The returns, or what they rest on.
    """
    found, basis, note = portfolio.headline(), "official", ""
    if found.estimated.all():
        basis, note = (
            "before the fund's own fees",
            "nav has no return for these periods." if portfolio.nav else "",
        )
    elif found.estimated.any():
        basis = "estimated" if found.estimated[-1] else basis
        costs = (
            "before costs"
            if np.isnan(found.usual_costs)
            else f"less the usual costs of {found.usual_costs:.2%}"
        )
        when = periods(found.series, np.flatnonzero(found.estimated))
        note = f"Estimated as the holdings' return {costs}: {when}."
    if view == "returns":
        return dated_table(found.series)
    count = 0 if found.estimated.all() else int(found.estimated.sum())
    figures = {"last return": found.series.vector[-1], "basis": basis, "usual costs": found.usual_costs}
    return portfolio_table({**figures, "estimated periods": count, "note": note})
