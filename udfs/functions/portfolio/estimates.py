"""What a portfolio's figures rest on: the state of its book, and every estimate with its error."""

from typing import Literal

import numpy as np

from analytics.arrays import lifetimes
from analytics.portfolio.history.records import BAND, Origin
from udfs.arguments import HoldingsTable, Returns
from udfs.fits import book_notes as notes
from udfs.fits.book import CashRate, Informants, Opened, Rebalance, actual_returns, opened
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table

# The room for names in a note that stands alone.
_LETTERS = 150


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_STATUS(funds, holdings)", 0.05, cell=(4, 2)))
def FOF_STATUS(
    returns: Returns,
    holdings: HoldingsTable,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """The state of a portfolio's book: its date, its money, its latest return, and what is estimated.

    A statistics table with the column `portfolio`: `as of`, `value`, `cash` (a weight), `funds held`,
    `positions` (where the weights come from), `last return` (actual) with its 90% band `last return low` and
    `last return high`, `late share` (the weight that it estimates), `actual periods`, `actual from`,
    `pro forma periods` and `pro forma from`.

    Then sentences, empty when there is nothing to say: `holdings note`, `left out note`, `late note`,
    `actual note` (earlier estimates in the actual returns) and `pro forma note`. In them, "within" is a 90%
    band on the portfolio's return in one period.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    book, labels = held.book, held.funds.labels()
    actual, rows = np.flatnonzero(book.counted), book.pro_forma_rows
    last, band = book.actual[-1], BAND * book.history.error_of(len(labels) - 1, book.positions.weights[-1])
    weights = book.positions.weights[-1] if book.counted[-1] else book.weights
    lacking = np.flatnonzero(~book.counted & ~np.isnan(book.positions.returns))
    figures = {
        "as of": labels[-1],
        "value": book.positions.value,
        "cash": 1 - book.weights.sum(),
        "funds held": int(np.count_nonzero(book.weights)),
        "positions": notes.positions_in_words(held),
        "last return": last,
        "last return low": last - band,
        "last return high": last + band,
        "late share": np.abs(weights) @ book.history.estimated[-1],
        "actual periods": len(actual),
        "actual from": labels[actual[0]] if len(actual) else None,
        "pro forma periods": len(rows),
        "pro forma from": labels[rows[0]] if len(rows) else None,
        "holdings note": notes.joined(notes.holdings_notes(held), notes.LONGEST_TEXT),
        "left out note": notes.left_out_note(held, None if len(lacking) else rows),
        "late note": notes.late_note(held, weights, _LETTERS),
        "actual note": notes.earlier_note(held),
        "pro forma note": notes.joined(
            [notes.history_note(held, book.weights, rows, _LETTERS - 50), notes.thin_note(held, rows)],
            notes.LONGEST_TEXT,
        ),
    }
    return column_table({"statistic": figures, "portfolio": figures.values()})


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_ESTIMATES(funds, holdings)", 186, cell=(3, 4)))
def FOF_ESTIMATES(
    returns: Returns,
    holdings: HoldingsTable,
    view: Literal["funds", "dates"] = "funds",
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """The estimates in a portfolio's figures, with their errors: fund by fund, or in each actual return.

    `funds` has a row per fund held that lacks a return in the pro forma periods, late funds first: `weight`,
    `source`, the `periods` estimated, their `typical error` (a standard error), and, if the latest period is
    one of them, its `estimate` with the 90% band `low` and `high`.

    `dates` has a row per actual return: `return`, `estimated share` (of the book), `std error`, `low`, `high`
    and the `funds` estimated. A period that is left out has no return.

    Args:
        view: Which table to give.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    return _by_fund(held) if view == "funds" else _by_date(held)


def _by_fund(held: Opened) -> Table:
    book, history = held.book, held.book.history
    rows, latest = np.union1d(book.pro_forma_rows, [len(book.cash) - 1]), history.estimated[-1]
    counts = history.estimated[rows].sum(axis=0) * (book.weights != 0)
    counts = np.maximum(counts, latest & (np.nan_to_num(book.positions.weights[-1]) != 0))
    table: Table = [["fund", "weight", "source", "periods", "typical error", "estimate", "low", "high"]]
    for fund in (fund for fund in np.lexsort((-book.weights, ~latest)) if counts[fund]):
        cells = rows[history.estimated[rows, fund]]
        sources = ", ".join(Origin(code).word for code in np.unique(history.sources[cells, fund]))
        estimate, band = (
            history.returns[-1, fund] if latest[fund] else np.nan,
            BAND * history.errors[-1, fund],
        )
        typical = np.sqrt(np.mean(history.errors[cells, fund] ** 2))
        figures = [len(cells), typical, estimate, estimate - band, estimate + band]
        table.append([held.funds.names[fund], book.weights[fund], sources, *figures])
    return table


def _by_date(held: Opened) -> Table:
    book, actual = held.book, actual_returns(held)
    rows, weights = np.flatnonzero(lifetimes(actual)), np.nan_to_num(book.positions.weights)
    cells = book.history.estimated & (weights != 0)
    errors = np.array(
        [book.history.error_of(row, weights[row]) if cells[row].any() else 0.0 for row in rows.tolist()]
    )
    columns = {
        "return": actual[rows],
        "estimated share": book.estimated_share[rows],
        "std error": errors,
        "low": actual[rows] - BAND * errors,
        "high": actual[rows] + BAND * errors,
        "funds": [
            notes.named(held, cells[row], weights[row], _LETTERS) if cells[row].any() else "" for row in rows
        ],
    }
    return dated_table(held.funds.take(rows).select([]), columns)
