"""A fund of funds' exposures by families of like factors."""

from typing import Literal

import numpy as np

from analytics.errors import listed
from analytics.portfolio.model.families import families_of
from udfs.arguments import Factors, HoldingsTable, Returns
from udfs.fits.book import CashRate, Rebalance
from udfs.fits.factors import Kinds
from udfs.fits.portfolio import ModelSettings, fitted
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

# A family matters to a fund if it carries this share of its variance.
_MATTERS = 0.05


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_FAMILIES(funds, factors, holdings)", 0.144289, cell=(2, 2))
)
def FOF_FAMILIES(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    view: Literal["portfolio", "funds", "main"] = "portfolio",
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
) -> Table:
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
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, None, kinds)
    model, risk = portfolio.model, portfolio.risk
    parts = risk.factor_contributions
    families = families_of(portfolio.factors.values, ~model.cash)
    families.sort(key=lambda family: -abs(parts[family.members].sum()))
    members = [[factors.names[column] for column in family.members] for family in families]
    names = [f"{own[0]} +{len(own) - 1}" if own[1:] else own[0] for own in members]
    betas = np.vstack([model.betas, risk.exposures])
    exposures = np.reshape([family.exposure(betas) for family in families], (-1, len(betas))).T
    if view == "portfolio":
        rows: Table = [["family", "exposure", "share of volatility", "volatility contribution", "members"]]
        for name, exposure, family, own in zip(names, exposures[-1], families, members, strict=True):
            part = parts[family.members].sum()
            rows.append([name, exposure, part / (risk.volatility or np.nan), part, listed(own, 12)[:250]])
        return rows
    funds = [*portfolio.funds.names, "portfolio"]
    if view == "funds":
        return [["fund", *names], *([fund, *own] for fund, own in zip(funds, exposures, strict=True))]
    variances = betas * (betas @ model.factor_covariance)
    totals = variances.sum(axis=1) + np.append(np.diag(model.specific_covariance), risk.specific_variance)
    explained = [*(fit.doubt.explained for fit in model.fits), True]
    rows = [["fund", "main exposures"]]
    for row, fund in enumerate(funds):
        shares = np.abs([variances[row, family.members].sum() for family in families]) / (totals[row] or 1)
        main = [i for i in np.argsort(-shares)[:3] if shares[i] >= _MATTERS and explained[row]]
        words = "; ".join(f"{names[i][:60]}: {exposures[row, i]:.2f}" for i in main)
        rows.append([fund, words or "None stands out."])
    return rows
