"""Who made or lost the money, and where the money and the risk lie, by fund and by strategy."""

from typing import Literal

import numpy as np

from analytics.performance.trailing import linked
from analytics.series.horizons import periods_in
from udfs.arguments import HoldingsTable, Level, Returns
from udfs.fits.book import CashRate, Informants, Opened, Rebalance, actual_returns, opened
from udfs.fits.book_notes import LONGEST_TEXT, actual_sentences, joined, risk_sentences
from udfs.fits.factors import Kinds
from udfs.fits.portfolio import ModelSettings
from udfs.fits.results import rows_of
from udfs.functions.portfolio.factor_risk import FOF_FUND_RISK
from udfs.functions.portfolio.holdings import FOF_PAST_RISK
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table

_HORIZONS = ("1m", "3m", "ytd", "1y", "3y", "all")
_NO_STRATEGY = "no strategy"


def _strategies(held: Opened, funds: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The strategies of some funds, and a row for each that marks its members."""
    own = np.array([strategy or _NO_STRATEGY for strategy in held.holdings.strategies])
    names = list(dict.fromkeys(own[funds].tolist()))
    return names, np.array([(own == name) & funds for name in names]).reshape(len(names), len(own))


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_CONTRIBUTION(funds, holdings)", 0.0394183, cell=(2, 5))
)
def FOF_CONTRIBUTION(
    returns: Returns,
    holdings: HoldingsTable,
    by: Literal["fund", "strategy"] = "fund",
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    factors: Informants | None = None,
) -> Table:
    """What each fund or strategy added to the portfolio's actual return. The parts add up to the compounded
    return, because each period's are earned on the value at its start.

    A row per fund in the order of the holdings, or per strategy, then `cash` and `total`. The columns are
    `1m`, `3m`, `ytd`, `1y`, `3y` and `all`, none annualised and each empty if the record is too short, and
    `note`, which marks a latest return that is an estimate. A period left out between others counts with its
    estimate.

    Args:
        by: A row per fund, or per strategy.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    book, counted = held.book, np.flatnonzero(~np.isnan(actual_returns(held)))
    span = slice(counted[0], counted[-1] + 1)
    weights, record = np.nan_to_num(book.positions.weights[span]), held.funds.take(span)
    parts = np.where(weights == 0, 0, weights * book.history.returns[span])
    interest = np.nan_to_num(book.positions.returns[span] - parts.sum(axis=1))
    guessed = (weights[-1] != 0) & book.history.estimated[span][-1]
    names = list(held.funds.names)
    notes = ["Its latest return is an estimate." * bool(each) for each in guessed]
    if by == "strategy":
        names, members = _strategies(held, weights.any(axis=0) | (book.weights != 0))
        parts = parts @ members.T
        notes = [
            f"Estimates in its latest return: {count}." * bool(count)
            for count in (members & guessed).sum(axis=1)
        ]
    parts = np.column_stack([parts, np.where(np.abs(interest) < 1e-15, 0, interest)])
    columns: dict[str, list[object]] = {by: [*names, "cash", "total"]}
    for horizon in _HORIZONS:
        count = periods_in(record, horizon)
        gains = linked(parts[-count:]) if count else np.full(parts.shape[1], np.nan)
        columns[horizon] = [*gains, gains.sum()]
    whole = joined([f"All is from {record.when(0)}.", *actual_sentences(held)], LONGEST_TEXT)
    return column_table({**columns, "note": [*notes, None, whole]})


@worksheet_function(Section.FUND_OF_FUNDS, Example("FOF_GROUPS(funds, holdings)", 0.534722, cell=(2, 5)))
def FOF_GROUPS(
    returns: Returns,
    holdings: HoldingsTable,
    level: Level = 0.95,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    settings: ModelSettings | None = None,
    kinds: Kinds | None = None,
) -> Table:
    """Today's money and risk by strategy.

    A row per strategy held, then `cash` and `total`: `weight`, `value` (where the holdings give money),
    `funds`, `share of volatility`, `es contribution` (per period) and `note`. The risk is that of
    FOF_FUND_RISK, added up; or without factors that of FOF_PAST_RISK.
    """
    held = opened(returns, holdings, rebalance, risk_free, factors)
    weights, book = held.weights(None), held.book
    if factors:
        risk = rows_of(
            FOF_FUND_RISK, returns, factors, holdings, settings, level, rebalance, risk_free, kinds
        )
    else:
        risk = rows_of(FOF_PAST_RISK, returns, holdings, level, rebalance, risk_free)
    names, members = _strategies(held, weights != 0)

    def totals(figures: np.ndarray, cash: float = 0) -> np.ndarray:
        parts = np.append(np.where(members, figures, 0).sum(axis=1), cash)
        return np.append(parts, parts.sum())

    shares = totals(weights, round(1 - weights.sum(), 14))
    basis = "Risk is by the factor model." if factors else "Risk is pro forma."
    return column_table(
        {
            "strategy": [*names, "cash", "total"],
            "weight": shares,
            "value": shares * book.positions.value,
            "funds": totals(np.ones(len(weights))),
            **{
                title: totals(np.array([row[title] for row in risk[:-1]]))
                for title in ("share of volatility", "es contribution")
            },
            "note": [None] * (len(names) + 1)
            + [joined([basis, *risk_sentences(held, weights, book.pro_forma_rows)], LONGEST_TEXT)],
        }
    )
