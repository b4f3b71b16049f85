"""Who made or lost the money, and where the money and the risk lie, by fund and by strategy."""

from typing import Literal

from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table


@portfolio_function(
    "returns holdings | by rebalance risk_free factors",
    Example("FOF_CONTRIBUTION(funds, holdings)", 0.0394183, cell=(2, 5)),
)
def FOF_CONTRIBUTION(portfolio: Portfolio, by: Literal["fund", "strategy"] = "fund") -> Table:
    """What each fund or strategy added to the portfolio's actual return. The parts add up to the compounded
    return, because each period's are earned on the value at its start.

    A row per fund in the order of the holdings, or per strategy, then `cash` and `total`. The columns are
    `1m`, `3m`, `ytd`, `1y`, `3y` and `all`, none annualised and each empty if the record is too short, and
    `note`, which marks a latest return that is an estimate. A period left out between others counts with its
    estimate.

    Args:
        by: A row per fund, or per strategy.
    """
    parts = portfolio.contribution(by == "strategy")
    words = "Its latest return is an estimate." if by == "fund" else "Estimates in its latest return: {}."
    own = [words.format(count) if count else "" for count in parts.estimates]
    whole = joined([f"All is from {parts.record.when(0)}.", *notes.actual_sentences(portfolio)], LONGEST_TEXT)
    return column_table({by: [*parts.names, "cash", "total"], **parts.gains, "note": [*own, None, whole]})


@portfolio_function(
    "returns holdings | level factors rebalance risk_free settings kinds",
    Example("FOF_GROUPS(funds, holdings)", 0.534722, cell=(2, 5)),
)
def FOF_GROUPS(portfolio: Portfolio, level: Level = 0.95) -> Table:
    """Today's money and risk by strategy.

    A row per strategy held and for any `other assets and liabilities`, then `cash` and `total`:
    `weight`, `value` (where the holdings give money),
    `funds`, `share of volatility`, `es contribution` (per period) and `note`. The risk is that of
    FOF_FUND_RISK, added up; or without factors that of FOF_PAST_RISK.
    """
    groups = portfolio.groups(level)
    basis = "Risk is by the factor model." if portfolio.market.factors else "Risk is pro forma."
    sentences = notes.risk_sentences(portfolio, portfolio.weights, portfolio.track.pro_forma_rows)
    return column_table(
        {
            "strategy": [*groups.names, "cash", "total"],
            "weight": groups.weights,
            "value": groups.weights * portfolio.value,
            "funds": groups.funds,
            "share of volatility": groups.volatility_shares,
            "es contribution": groups.shortfalls,
            "note": [*[None] * (len(groups.names) + 1), joined([basis, *sentences], LONGEST_TEXT)],
        }
    )
