"""What a portfolio's figures rest on: the state of its book, and every estimate with its error."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from analytics.arrays import lifetimes
from analytics.portfolio.history.records import BAND
from analytics.portfolio.monitoring.estimates import fund_estimates, return_errors
from analytics.portfolio.portfolio import Portfolio
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, dated_table, portfolio_table

# The room for names in a note that stands alone.
_LETTERS = 150


@portfolio_function(
    "returns holdings | rebalance risk_free factors",
    Example("FOF_STATUS(funds, holdings)", 0.05, cell=(4, 2)),
)
def FOF_STATUS(portfolio: Portfolio) -> Table:
    """The state of a portfolio's book: its date, its money, its latest return, and what is estimated.

    A statistics table with the column `portfolio`: `as of`, `value`, `cash` (a weight), `funds held`,
    `positions` (where the weights come from), `last return` (actual) with its 90% band `last return low` and
    `last return high`, `late share` (the weight that it estimates), `actual periods`, `actual from`,
    `pro forma periods` and `pro forma from`.

    Then sentences, empty when there is nothing to say: `holdings note`, `left out note`, `late note`,
    `actual note` (earlier estimates in the actual returns) and `pro forma note`. In them, "within" is a 90%
    band on the portfolio's return in one period.

    Last come `other`, the weight of other assets less liabilities; `profit`, the latest period's in money;
    and `from statement`, which is TRUE if that and the last return are the statement's.
    """
    track, labels, today = portfolio.track, portfolio.funds.labels(), portfolio.weights
    actual, rows = np.flatnonzero(track.counted), track.pro_forma_rows
    last, band = track.actual[-1], BAND * return_errors(track, np.array([len(labels) - 1]))[0]
    weights = track.positions.weights[-1] if track.counted[-1] else today
    lacking = (~track.counted & ~np.isnan(track.positions.returns)).any()
    estimates = notes.history_note(portfolio, today, rows, _LETTERS - 50), notes.thin_note(portfolio, rows)
    figures = {
        "as of": labels[-1],
        "value": portfolio.value,
        "cash": portfolio.cash,
        "funds held": int(np.count_nonzero(today)),
        "positions": notes.positions_in_words(portfolio),
        "last return": last,
        "last return low": last - band,
        "last return high": last + band,
        "late share": np.abs(weights) @ track.history.estimated[-1],
        "actual periods": len(actual),
        "actual from": labels[actual[0]] if len(actual) else None,
        "pro forma periods": len(rows),
        "pro forma from": labels[rows[0]] if len(rows) else None,
        "holdings note": joined(notes.holdings_notes(portfolio), LONGEST_TEXT),
        "left out note": notes.left_out_note(portfolio, None if lacking else rows),
        "late note": notes.late_note(portfolio, weights, _LETTERS),
        "actual note": notes.earlier_note(portfolio),
        "pro forma note": joined(estimates, LONGEST_TEXT),
        "other": sum(portfolio.other_lines.values(), 0.0),
        "profit": steps[-1].profit if (steps := portfolio.bridge()) else None,
        "from statement": bool(steps and steps[-1].stated),
    }
    return portfolio_table(figures)


@portfolio_function(
    "returns holdings | view rebalance risk_free factors",
    Example("FOF_ESTIMATES(funds, holdings)", 186, cell=(3, 4)),
)
def FOF_ESTIMATES(portfolio: Portfolio, view: Literal["funds", "dates"] = "funds") -> Table:
    """The estimates in a portfolio's figures, with their errors: fund by fund, or in each actual return.

    `funds` has a row per fund held that lacks a return in the pro forma periods, late funds first: `weight`,
    `source`, the `periods` estimated, their `typical error` (a standard error), and, if the latest period is
    one of them, its `estimate` with the 90% band `low` and `high`.

    `dates` has a row per actual return: `return`, `estimated share` (of the book), `std error`, `low`, `high`
    and the `funds` estimated. A period that is left out has no return.

    Args:
        view: Which table to give.
    """
    if view == "dates":
        return _by_date(portfolio)
    table: Table = [["fund", "weight", "source", "periods", "typical error", "estimate", "low", "high"]]
    for each in fund_estimates(portfolio.track, portfolio.weights):
        fund = portfolio.funds.names[each.fund], portfolio.weights[each.fund]
        latest = each.estimate, each.estimate - each.band, each.estimate + each.band
        table.append(
            [*fund, ", ".join(o.word for o in each.origins), each.periods, each.typical_error, *latest]
        )
    return table


def _by_date(portfolio: Portfolio) -> Table:
    track, rows = portfolio.track, np.flatnonzero(lifetimes(portfolio.actual))
    actual, errors, weights = (
        track.actual[rows],
        return_errors(track, rows),
        np.nan_to_num(track.positions.weights),
    )
    cells = track.history.estimated & (weights != 0)
    columns: dict[str, Iterable[object]] = {
        "return": actual,
        "estimated share": track.estimated_share[rows],
        "std error": errors,
        "low": actual - BAND * errors,
        "high": actual + BAND * errors,
        "funds": [notes.named(portfolio, cells[row], weights[row], _LETTERS) for row in rows],
    }
    return dated_table(portfolio.funds.take(rows).select([]), columns)
