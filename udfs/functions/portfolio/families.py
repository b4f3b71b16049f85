"""A fund of funds' exposures by families of like factors."""

from collections.abc import Iterable
from typing import Literal

import numpy as np

from analytics.errors import listed
from analytics.portfolio.portfolio import Portfolio
from udfs.notes import LONGEST_TEXT
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table


@portfolio_function(
    "returns factors holdings | settings view rebalance risk_free kinds",
    Example("FOF_FAMILIES(funds, factors, holdings)", 0.144289, cell=(2, 2)),
)
def FOF_FAMILIES(portfolio: Portfolio, view: Literal["portfolio", "funds", "main"] = "portfolio") -> Table:
    """Exposures by families of factors that move alike, such as all the equity indices. The data tells a
    family's exposure far better than how it divides among the members.

    A family is named after its most typical member, with the number of others, as in `sp500 +7`. Its
    `exposure` is the move through the whole family when that member moves by 1. Families come in the order of
    their share of the portfolio's volatility.

    The view `portfolio` has a row per family, with `exposure`, `share of volatility`, `volatility
    contribution` and `members`. `funds` has a row per fund, then `portfolio`, and a column of exposures per
    family. `main` has those rows with `main exposures`: in words, up to three families that each carry 5% of
    the fund's variance.

    Args:
        view: The portfolio by family, every fund by family, or each fund's main exposures.
    """
    found, funds = portfolio.families(), [*portfolio.funds.names, "portfolio"]
    members = [[portfolio.market.factor_names[column] for column in each.members] for each in found.families]
    names = [f"{own[0]} +{len(own) - 1}" if own[1:] else own[0] for own in members]
    if view == "portfolio":
        columns: dict[str, Iterable[object]] = {
            "family": names,
            "exposure": found.exposures[-1],
            "share of volatility": found.contributions / (portfolio.risk.volatility or np.nan),
            "volatility contribution": found.contributions,
            "members": [listed(own, 12)[:LONGEST_TEXT] for own in members],
        }
        return column_table(columns)
    if view == "funds":
        return [["fund", *names], *([fund, *own] for fund, own in zip(funds, found.exposures, strict=True))]
    rows: Table = [["fund", "main exposures"]]
    for fund, main, exposures in zip(funds, found.main, found.exposures, strict=True):
        rows.append(
            [fund, "; ".join(f"{names[i][:60]}: {exposures[i]:.2f}" for i in main) or "None stands out."]
        )
    return rows
