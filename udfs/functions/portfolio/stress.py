"""Stress tests of a fund of funds: dated crises and factor shocks."""

from typing import Annotated

from analytics.arrays import IntArray
from analytics.errors import InputError, listed
from analytics.portfolio.model.stress import CRISES, Crisis, Shock
from analytics.portfolio.monitoring.stress_tests import CrisisResult, during
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Returns, table
from udfs.notes import LONGEST_TEXT, joined
from udfs.portfolio import notes
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table
from udfs.tables.scenarios import read_crises, read_shocks


@portfolio_function(
    "returns factors holdings | settings scenarios rebalance risk_free kinds",
    Example("STRESS_REPLAY(funds, factors, holdings)", -0.0713488, cell=(4, 2)),
)
def STRESS_REPLAY(
    portfolio: Portfolio, scenarios: Annotated[tuple[Crisis, ...], table(read_crises)] | None = None
) -> Table:
    """What today's exposures would return if the factors repeated a past crisis. A loss is negative.

    A row per scenario, with `portfolio`, `start`, `end`, `realised`, `note`, and then each fund's own return,
    in the order of the holdings. Returns are compounded over the crisis, without alpha or specific risk, and
    the portfolio's is their sum by weight. `realised` is pro forma: what today's weights, bought and held,
    would have returned then, if half of the book had reported. For the actual return see CRISIS_RETURNS.

    After the funds come `cash and carry`, which is the interest of the time on what the funds' betas leave
    in cash, plus their alpha; `with carry`, the sum of that and `portfolio`, which is the figure to set
    beside `realised`; and `low` and `high`, its 90% band.

    A crisis that the factor data does not cover has empty results, and its note says so.

    Args:
        scenarios: Rows of scenario, start and end, both months included. Left blank: 1998, 2000-02, 2008,
            2011 and 2020.
    """
    results, carried = portfolio.replay(scenarios or CRISES), ["cash and carry", "with carry", "low", "high"]
    rows: Table = [
        ["scenario", "portfolio", "start", "end", "realised", "note", *portfolio.funds.names, *carried]
    ]
    for each in results:
        crisis, carry = each.crisis, each.carry
        note = joined([_coverage_note(portfolio, each), _estimates_note(portfolio, each.rows)], LONGEST_TEXT)
        rows.append([crisis.name, each.portfolio, crisis.start, crisis.end, each.realised, note, *each.funds])
        rows[-1] += [carry.total - each.portfolio, carry.total, carry.low, carry.high]
    return rows


def _coverage_note(portfolio: Portfolio, result: CrisisResult) -> str:
    frequency, missing = portfolio.funds.frequency, listed(result.missing, 1)
    if not result.covered:
        detail = f"values are missing for {missing or 'every factor'}"
        if not result.periods:
            detail = f"it runs from {result.data.when(0)} to {result.data.when(-1)}"
        return f"The factor data does not cover this crisis: {detail}."
    sentences = [
        f"Inferred from the other factors, for lack of data then: {missing}." if missing else "",
        f"Taken over whole {frequency.name} periods." if frequency.months > 1 else "",
        "" if portfolio.risk.exposures.any() else "No factor explains these funds, so no loss shows.",
    ]
    return joined(sentences)


def _estimates_note(portfolio: Portfolio, rows: IntArray) -> str:
    if not len(rows):
        return ""
    late = notes.late_note(portfolio, portfolio.weights) if rows[-1] == len(portfolio.funds) - 1 else ""
    note = late or notes.history_note(portfolio, portfolio.weights, rows)
    return note and f"Pro forma: {note}"


@portfolio_function(
    "returns factors holdings | settings shocks rebalance risk_free kinds",
    Example("STRESS_SHOCK(funds, factors, holdings)", -0.0397388, cell=(3, 2)),
)
def STRESS_SHOCK(
    portfolio: Portfolio, shocks: Annotated[tuple[Shock, ...], table(read_shocks)] | None = None
) -> Table:
    """What today's exposures would return if a factor moved and the others followed as their covariance with
    it suggests. A loss is negative.

    A row per scenario, with `portfolio`, `move` (of the factor, if only one is named), `direct` (the
    portfolio's return if no other factor moved), `note`, and then each fund's own return, in the order of the
    holdings. There is no alpha or specific risk in them.

    Args:
        shocks: Rows of factor, move (-0.2 for a fall of 20%) and, optionally, scenario; rows that share a
            scenario happen together. Left blank: a row per factor, with its worst period.
    """
    results = portfolio.shock(shocks or ())
    rows: Table = [["scenario", "portfolio", "move", "direct", "note", *portfolio.funds.names]]
    for each in results:
        sentences = [each.worst_period and f"Its worst period: {each.worst_period}."]
        if not each.covered:
            sentences = ["The factor data does not cover the funds' dates, or never moves."]
        if portfolio.fitted.model.cash[list(each.moves)].any():
            sentences.append("Cash is no risk factor, so its move has no effect.")
        move = next(iter(each.moves.values())) if len(each.moves) == 1 else None
        rows.append([each.name, each.portfolio, move, each.direct, joined(sentences), *each.funds])
    return rows


@worksheet_function(Section.FUND_OF_FUNDS, Example("CRISIS_RETURNS(fund)", -0.111584, cell=(4, 2)))
def CRISIS_RETURNS(
    returns: Returns, scenarios: Annotated[tuple[Crisis, ...], table(read_crises)] | None = None
) -> Table:
    """What each series returned over each crisis, compounded. A loss is negative.

    A row per scenario and a column per series, empty where the series lacks a period of the crisis.

    Args:
        scenarios: As in STRESS_REPLAY.
    """
    if returns.dates is None:
        raise InputError("A crisis is found by its dates, and returns has none. Include its date column.")
    rows: Table = [["scenario", *returns.names]]
    for crisis in scenarios or CRISES:
        values = during(returns, crisis)
        rows.append(
            [crisis.name, *((1 + values).prod(axis=0) - 1 if len(values) else [None] * len(returns.names))]
        )
    return rows
