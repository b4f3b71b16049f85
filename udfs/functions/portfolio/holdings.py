"""The funds that a portfolio holds today, and their part in its risk without a factor model."""

import numpy as np

from analytics.arrays import require_observations
from analytics.construction.sample_risk import past_contributions
from analytics.portfolio.history.peers import MIN_RECORD
from udfs.arguments import HoldingsTable, Level, Returns
from udfs.fits.book import CashRate, Informants, Rebalance, TrialWeights, opened, opened_for
from udfs.fits.book_notes import (
    LONGEST_TEXT,
    fund_notes,
    holdings_notes,
    joined,
    left_out_note,
    risk_sentences,
    statuses,
)
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table

# Rounded weights may add up to a little over everything, which is no borrowing.
_BORROWING = -0.005


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_FUNDS(funds, holdings)", 0.0084, cell=(2, 4)))
def FOF_FUNDS(returns: Returns, holdings: HoldingsTable) -> Table:
    """The returns of the funds in the holdings, as reported, out of a larger table.

    A row per period and a column per fund, in the order of the holdings.
    """
    return dated_table(holdings.match(returns)[1].trimmed())


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_WEIGHTS(funds, holdings)", 30, cell=(9, 6)))
def FOF_WEIGHTS(
    returns: Returns,
    holdings: HoldingsTable,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """Today's positions: each fund's weight at the as-of date, drift included, and its value in money.

    A row per fund in the order of the holdings: `weight`, `strategy`, `first` and `last` (the dates of its
    returns), `observations`, `value` (where the holdings give money), `status` and `note`. A book that
    borrows has a last row `cash`. The result can serve as the holdings of another formula.

    `status` is `held`; `late`, if the fund lacks up to three of the latest periods; `stopped`, if it lacks
    more and a statement still has it; `closed`, if it lacks more and its target is shared among the others;
    `redeemed`; or `candidate`.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    book, funds = held.book, holdings.match(returns)[1]
    spans = [series.trimmed().labels() or [None] for series in funds.series()]
    notes = fund_notes(held, np.array([len(held.funds) - 1]))
    notes[0] = joined([*holdings_notes(held), left_out_note(held), notes[0]], LONGEST_TEXT)
    table = column_table(
        {
            "fund": funds.names,
            "weight": book.weights,
            "strategy": held.holdings.strategies,
            "first": [span[0] for span in spans],
            "last": [span[-1] for span in spans],
            "observations": funds.counts,
            "value": book.weights * book.positions.value,
            "status": statuses(held),
            "note": notes,
        }
    )
    if (cash := 1 - book.weights.sum()) < _BORROWING:
        table.append(["cash", cash, None, None, None, None, cash * book.positions.value, "borrowed", None])
    return table


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example(
        "FOF_WHAT_IF(funds, holdings, trial)",
        -0.1,
        cell=(2, 4),
        tables={"trial": [["fund", "weight"], ["Sim Long/Short", 0.08]]},
    ),
)
def FOF_WHAT_IF(
    returns: Returns,
    holdings: HoldingsTable,
    weights: TrialWeights | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """Weights to try beside today's, and the trades between them.

    A row per fund in the order of the holdings, then any that only the trial names: `weight` (as tried),
    `current weight`, `change`, `trade` (in money, where the holdings give it), `strategy` and `note`. Give
    the same weights to FOF_PRO_FORMA, FOF_FORECAST and FOF_RISK for their risk.
    """
    held = opened_for(weights, returns, holdings, rebalance, risk_free, factors)
    book, tried = held.book, held.weights(weights)
    return column_table(
        {
            "fund": held.funds.names,
            "weight": tried,
            "current weight": book.weights,
            "change": tried - book.weights,
            "trade": (tried - book.weights) * book.positions.value,
            "strategy": held.holdings.strategies,
            "note": fund_notes(held, book.pro_forma_rows, tried),
        }
    )


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_PAST_RISK(funds, holdings)", 0.00330555, cell=(2, 3)))
def FOF_PAST_RISK(
    returns: Returns,
    holdings: HoldingsTable,
    level: Level = 0.95,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """Each fund's part in the pro forma risk: that which today's weights would have had in the past. It needs
    no factors.

    A row per fund in the order of the holdings, then `total`: `weight`, `volatility contribution` and
    `es contribution` (per period, adding up to the total), `share of volatility` and `note`. The periods and
    the estimates are those of FOF_PRO_FORMA. The last period of the tail counts in part, so the total can
    differ a little from RISK_ES.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    weights, rows = held.weights(None), held.book.pro_forma_rows
    require_observations(len(rows), MIN_RECORD, "splitting risk by fund")
    parts = past_contributions(held.book.history.for_risk[rows], weights, level)
    span = f"{len(rows)} periods, {held.funds.when(rows[0])} to {held.funds.when(rows[-1])}."
    figures = {
        "weight": weights,
        "volatility contribution": parts.volatility,
        "es contribution": parts.shortfall,
        "share of volatility": parts.volatility / (parts.volatility.sum() or np.nan),
    }
    return column_table(
        {
            "fund": [*held.funds.names, "total"],
            **{title: [*values, values.sum()] for title, values in figures.items()},
            "note": [
                *fund_notes(held, rows),
                joined([span, *risk_sentences(held, weights, rows)], LONGEST_TEXT),
            ],
        }
    )
