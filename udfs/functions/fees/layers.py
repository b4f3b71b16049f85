"""Fees through the two layers of a fund of funds."""

from itertools import zip_longest
from typing import Annotated, Literal

import numpy as np

from analytics.arrays import FloatArray
from analytics.fees.layers import Layers, fee_layers
from analytics.fees.schedule import Crystallization, FeeTerms
from analytics.fees.schedule import gross_returns as work_back
from analytics.performance.ratios import annual_return
from analytics.portfolio.holdings.stated import equal_holdings
from analytics.series.panel import Panel
from udfs.arguments import HoldingsTable, Returns, table
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio.declaring import CashRate, Informants, Rebalance, open_portfolio
from udfs.portfolio.notes import actual_sentences
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table, dated_table
from udfs.tables.fee_terms import (
    STARTING_VALUE,
    Hurdle,
    Management,
    Performance,
    TermsTable,
    fee_calendar,
    read_fund_terms,
)


@worksheet_function(
    Section.FEES,
    Example(
        "FEE_LAYERS(funds, holdings, fund_terms)",
        0.0392022,
        cell=(9, 2),
        tables={
            "fund_terms": [
                ["fund", "management", "performance"],
                ["default", 0.015, 0.2],
                ["Macro", 0.02, 0.2],
            ]
        },
    ),
)
def FEE_LAYERS(
    gross_returns: Returns,
    holdings: HoldingsTable,
    terms: Annotated[TermsTable, table(read_fund_terms)],
    management: Management = 0.01,
    performance: Performance = 0.1,
    hurdle: Hurdle = 0,
    view: Literal["summary", "funds", "dates"] = "summary",
    crystallize: Crystallization = "yearly",
    risk_free: CashRate = 0,
    rebalance: Rebalance = "monthly",
    factors: Informants | None = None,
) -> Table:
    """The two layers of fees in a fund of funds, and the cost of paying winners while others lose.

    The `summary` has the columns `per year` (a share of the investor's value), `amount` (money, from 100
    invested) and `share of gross gain`. Its rows `gross gain`, `fund management fees`,
    `fund performance fees`, `gain after fund fees`, `fof management fee`, `fof performance fee`, `net gain`
    and `total fees` add up. `netting cost` is the part of the funds' performance fees that would not be due
    had each fund earned their joint return. `gross return`, `return after fund fees` and `net return` are
    compound annual rates.

    `funds` has a row per fund and `total`, in money: `gross gain`, `management fee`, `performance fee` and
    `net gain`, then `fees per year` as a share of the money in that fund. `dates` has the three returns per
    period, then the money of `fund fees` and `fof fees`, and the `net value`.

    The positions, and the estimates of missing returns, are those of FOF_RETURNS; the summary's `note` names
    the estimates. Each holding is charged as in FEE_SCHEDULE. New money adds to its mark, and
    a redemption pays its part of the accrued fee.

    Args:
        gross_returns: The funds' returns before their fees, a column per fund.
        terms: Columns fund, management, performance and, optionally, hurdle, mark, crystallize, reset years.
            A row names a fund, a strategy or default; blanks are taken from the next of those, and are
            otherwise 0, high-water and yearly.
        management: The fund of funds' own yearly fee on assets.
        performance: The fund of funds' own share of gains, over a high-water mark.
        hurdle: The yearly return that is free of the fund of funds' performance fee.
        view: Which table to give.
        crystallize: How often the fund of funds' performance fee is paid.
    """
    portfolio = open_portfolio(gross_returns, holdings, factors, rebalance, risk_free)
    funds, track = portfolio.funds, portfolio.track
    weights = np.where(np.isnan(portfolio.actual)[:, None], np.nan, track.positions.weights)
    layers = fee_layers(
        track.history.returns,
        weights,
        track.cash,
        terms.for_funds(
            portfolio.holdings, gross_returns.names, [bool(each.any()) for each in track.schedule.weights.T]
        ),
        FeeTerms(management, performance, hurdle, crystallize=crystallize),
        fee_calendar(funds),
    )
    if view == "summary":
        notes = ["note", joined(actual_sentences(portfolio), LONGEST_TEXT)]
        return [
            [*row, note] for row, note in zip_longest(_layers_summary(layers, funds.periods_per_year), notes)
        ]
    return _layers_by_fund(layers, funds) if view == "funds" else _layers_by_date(layers, funds)


@worksheet_function(
    Section.FEES,
    Example(
        "GROSS_RETURNS(fund, fund_terms)",
        0.0121667,
        cell=(2, 2),
        tables={"fund_terms": [["fund", "management", "performance"], ["default", 0.02, 0.2]]},
    ),
)
def GROSS_RETURNS(
    net_returns: Returns,
    terms: Annotated[TermsTable, table(read_fund_terms)],
    holdings: HoldingsTable | None = None,
) -> Table:
    """From net returns back to gross: what each fund must have earned for its investors to get what it
    reported.

    A row per period and a column per fund. FEE_SCHEDULE with the same terms gives the net returns again. Each
    investor is taken to have come in at the fund's first return, at its high-water mark.

    Args:
        net_returns: The funds' returns after their fees, as funds and databases report them.
        terms: As in FEE_LAYERS.
        holdings: For the strategies that terms names. A series that it does not list is left as it is.
    """
    listed, funds = (holdings or equal_holdings(net_returns.names)).match(net_returns)
    own = terms.for_funds(listed, net_returns.names, [bool(each.any()) for each in listed.weights.T])
    by_name = dict(zip(funds.names, own, strict=True))
    every = [by_name.get(name, FeeTerms()) for name in net_returns.names]
    return dated_table(
        net_returns.with_values(work_back(net_returns.values, every, fee_calendar(net_returns)))
    )


def _layers_summary(layers: Layers, periods_per_year: int) -> Table:
    amounts = {
        "gross gain": layers.gross_gain,
        "fund management fees": layers.fund_management.sum(axis=1),
        "fund performance fees": layers.fund_performance.sum(axis=1),
        "gain after fund fees": layers.gross_gain - layers.fund_fees,
        "fof management fee": layers.own_management,
        "fof performance fee": layers.own_performance,
        "net gain": layers.gross_gain - layers.fund_fees - layers.own_fees,
        "total fees": layers.fund_fees + layers.own_fees,
        "netting cost": layers.netting_cost,
    }
    whole_gain = layers.gross_gain.sum()
    rows: Table = [["item", "per year", "amount", "share of gross gain"]]
    for label, money in amounts.items():
        share = money.sum() / whole_gain if whole_gain > 0 else None
        rows.append([label, layers.annual_rate(money, periods_per_year), STARTING_VALUE * money.sum(), share])
    for label, returns in _layered_returns(layers).items():
        rows.append([label, annual_return(returns, periods_per_year), None, None])
    return rows


def _layered_returns(layers: Layers) -> dict[str, FloatArray]:
    return {
        "gross return": layers.gross_return,
        "return after fund fees": layers.return_after_funds,
        "net return": layers.net_return,
    }


def _layers_by_fund(layers: Layers, funds: Panel) -> Table:
    gain, management, performance, capital = (
        STARTING_VALUE * np.append(money.sum(axis=0), money.sum())
        for money in (layers.fund_gain, layers.fund_management, layers.fund_performance, layers.fund_capital)
    )
    fees, per_year = management + performance, layers.dated_per_year or funds.periods_per_year
    return column_table(
        {
            "fund": [*funds.names, "total"],
            "gross gain": gain,
            "management fee": management,
            "performance fee": performance,
            "net gain": gain - fees,
            "fees per year": fees * per_year / np.where(capital > 0, capital, np.nan),
        }
    )


def _layers_by_date(layers: Layers, funds: Panel) -> Table:
    columns = {
        **_layered_returns(layers),
        "fund fees": STARTING_VALUE * layers.fund_fees,
        "fof fees": STARTING_VALUE * layers.own_fees,
        "net value": STARTING_VALUE * layers.net_value,
    }
    rows = funds.take(layers.periods).select([])
    return dated_table(rows, columns)
