"""The funds that a portfolio holds today, and their part in its risk without a factor model."""

import numpy as np

from analytics.portfolio.model.risk_split import with_total
from analytics.portfolio.monitoring.contribution import OTHER_LINES
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table, dated_table

# Rounded weights may add up to a little over everything, which is no borrowing.
_BORROWING = -0.005


@portfolio_function("returns holdings |", Example("FOF_FUNDS(funds, holdings)", 0.0084, cell=(2, 4)))
def FOF_FUNDS(portfolio: Portfolio) -> Table:
    """The returns of the funds in the holdings, as reported, out of a larger table.

    A row per period and a column per fund, in the order of the holdings.
    """
    return dated_table(portfolio.reported.trimmed())


@portfolio_function(
    "returns holdings | rebalance risk_free factors", Example("FOF_WEIGHTS(funds, holdings)", 30, cell=(9, 6))
)
def FOF_WEIGHTS(portfolio: Portfolio) -> Table:
    """Today's positions: each fund's weight at the as-of date, drift included, and its value in money.

    A row per fund in the order of the holdings: `weight`, `strategy`, `first` and `last` (the dates of its
    returns), `observations`, `value` (where the holdings give money), `status` and `note`. A book that
    has `other assets and liabilities` has a row for them, and one that borrows a last row `cash`. The result
    can serve as the holdings of another formula.

    `status` is `held`; `late`, if the fund lacks up to three months of returns; `stopped`, if it lacks
    more and a statement still has it; `closed`, if it lacks more and its target is shared among the others;
    `redeemed`; or `candidate`.
    """
    funds, weights = portfolio.reported, portfolio.weights
    spans = [series.trimmed().labels() or [None] for series in funds.series()]
    words = notes.fund_notes(portfolio, np.array([len(portfolio.funds) - 1]))
    words[0] = joined(
        [*notes.holdings_notes(portfolio), notes.left_out_note(portfolio), words[0]], LONGEST_TEXT
    )
    table = column_table(
        {
            "fund": funds.names,
            "weight": weights,
            "strategy": portfolio.holdings.strategies,
            "first": [span[0] for span in spans],
            "last": [span[-1] for span in spans],
            "observations": funds.counts,
            "value": weights * portfolio.value,
            "status": portfolio.track.statuses,
            "note": words,
        }
    )
    if other := sum(portfolio.other_lines.values()):
        table.append([OTHER_LINES, other, None, None, None, None, other * portfolio.value, None, None])
    if (cash := portfolio.cash) < _BORROWING:
        table.append(["cash", cash, None, None, None, None, cash * portfolio.value, "borrowed", None])
    return table


@portfolio_function(
    "returns holdings | weights rebalance risk_free factors",
    Example(
        "FOF_WHAT_IF(funds, holdings, trial)",
        -0.1,
        cell=(2, 4),
        tables={"trial": [["fund", "weight"], ["Sim Long/Short", 0.08]]},
    ),
)
def FOF_WHAT_IF(portfolio: Portfolio) -> Table:
    """Weights to try beside today's, and the trades between them.

    A row per fund in the order of the holdings, then any that only the trial names: `weight` (as tried),
    `current weight`, `change`, `trade` (in money, where the holdings give it), `strategy` and `note`. Give
    the same weights to FOF_PRO_FORMA, FOF_FORECAST and FOF_RISK for their risk.
    """
    tried, current = portfolio.invested, portfolio.track.weights
    return column_table(
        {
            "fund": portfolio.holdings.names,
            "weight": tried,
            "current weight": current,
            "change": tried - current,
            "trade": (tried - current) * portfolio.value,
            "strategy": portfolio.holdings.strategies,
            "note": notes.fund_notes(portfolio, portfolio.track.pro_forma_rows, tried),
        }
    )


@portfolio_function(
    "returns holdings | level rebalance risk_free factors",
    Example("FOF_PAST_RISK(funds, holdings)", 0.00330555, cell=(2, 3)),
)
def FOF_PAST_RISK(portfolio: Portfolio, level: Level = 0.95) -> Table:
    """Each fund's part in the pro forma risk: that which today's weights would have had in the past. It needs
    no factors.

    A row per fund in the order of the holdings, then `total`: `weight`, `volatility contribution` and
    `es contribution` (per period, adding up to the total), `share of volatility` and `note`. The periods and
    the estimates are those of FOF_PRO_FORMA. The last period of the tail counts in part, so the total can
    differ a little from RISK_ES.
    """
    parts, funds, rows = portfolio.past_risk(level), portfolio.funds, portfolio.track.pro_forma_rows
    span = f"{len(rows)} periods, {funds.when(rows[0])} to {funds.when(rows[-1])}."
    whole = joined([span, *notes.risk_sentences(portfolio, portfolio.weights, rows)], LONGEST_TEXT)
    return column_table(
        {
            "fund": [*funds.names, "total"],
            "weight": with_total(portfolio.weights),
            "volatility contribution": with_total(parts.volatility),
            "es contribution": with_total(parts.shortfall),
            "share of volatility": with_total(parts.volatility / (parts.volatility.sum() or np.nan)),
            "note": [*notes.fund_notes(portfolio, rows), whole],
        }
    )
