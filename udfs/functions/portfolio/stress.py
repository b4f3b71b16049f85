"""Stress tests of a fund of funds: dated crises and factor shocks."""

from typing import Annotated

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, listed
from analytics.portfolio.holdings.positions import weighted_sum
from analytics.portfolio.model.stress import CRISES, Crisis, realised_result, replay, shock, with_carry
from analytics.series.alignment import align
from analytics.series.panel import Panel
from udfs.arguments import Factors, HoldingsTable, Returns, table
from udfs.fits.book import CashRate, Rebalance
from udfs.fits.book_notes import LONGEST_TEXT, history_note, joined, late_note
from udfs.fits.factors import Kinds, KnownFactors
from udfs.fits.portfolio import ModelSettings, Portfolio, fitted
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table
from udfs.tables.scenarios import Shock, read_crises, read_shocks

# Daily data covers a crisis that starts or ends in the long weekend beyond it.
_CLOSED_DAYS = 3
# Up to this share of days without any value are holidays, not gaps.
_HOLIDAYS = 0.1


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("STRESS_REPLAY(funds, factors, holdings)", -0.0713488, cell=(4, 2))
)
def STRESS_REPLAY(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    scenarios: Annotated[tuple[Crisis, ...], table(read_crises)] | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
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
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, None, kinds)
    funds, factors = portfolio.opened.funds, align(returns, _as_modelled(portfolio, factors))[1]
    carried = ["cash and carry", "with carry", "low", "high"]
    if factors.dates is None:
        raise InputError("A crisis is found by its dates, and factors has none. Include its date column.")
    rows: Table = [["scenario", "portfolio", "start", "end", "realised", "note", *funds.names, *carried]]
    for crisis in scenarios or CRISES:
        results, note = _replayed(portfolio, factors, crisis)
        realised, estimates = _pro_forma(portfolio, crisis)
        note = joined([note, estimates], LONGEST_TEXT)
        effect = weighted_sum(portfolio.weights[None], results[None])[0]
        total, low, high = _carried(portfolio, factors, crisis)
        rows.append([crisis.name, effect, crisis.start, crisis.end, realised, note, *results])
        rows[-1] += [total - effect, total, low, high]
    return rows


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("STRESS_SHOCK(funds, factors, holdings)", -0.0397388, cell=(3, 2))
)
def STRESS_SHOCK(
    returns: Returns,
    factors: Factors,
    holdings: HoldingsTable,
    settings: ModelSettings | None = None,
    shocks: Annotated[tuple[Shock, ...], table(read_shocks)] | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
    kinds: Kinds | None = None,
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
    portfolio = fitted(returns, factors, holdings, settings, rebalance, risk_free, None, kinds)
    if shocks:
        cases = [
            (each.name, {factors.find(name): move for name, move in each.moves.items()}, "")
            for each in shocks
        ]
    else:
        modelled = _as_modelled(portfolio, factors)
        cases = [_worst_period(modelled, column) for column in range(len(factors.names))]
    model, weights = portfolio.model, portfolio.weights
    rows: Table = [["scenario", "portfolio", "move", "direct", "note", *portfolio.funds.names]]
    for name, moves, note in cases:
        results, direct = shock(model, moves), shock(model, moves, others_follow=False)
        results[weights != 0] = shock(portfolio.core, moves)
        if not moves or any(not model.cash[c] and not model.factor_covariance[c, c] for c in moves):
            results, direct = results * np.nan, direct * np.nan
            note = "The factor data does not cover the funds' dates, or never moves."
        cash = "Cash is no risk factor, so its move has no effect." * bool(model.cash[list(moves)].any())
        move = next(iter(moves.values())) if len(moves) == 1 else None
        rows.append([name, weights @ results, move, weights @ direct, joined([note, cash]), *results])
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
        values = _during(returns, crisis)
        rows.append(
            [crisis.name, *((1 + values).prod(axis=0) - 1 if len(values) else [None] * len(returns.names))]
        )
    return rows


def _as_modelled(portfolio: Portfolio, factors: Panel) -> Panel:
    """The factors over their whole span, in the form in which the model took them."""
    return KnownFactors.of(factors, portfolio.known.given).panel


def _pro_forma(portfolio: Portfolio, crisis: Crisis) -> tuple[float, str]:
    """What today's weights would have returned in a crisis, and the estimates in that."""
    held, book = portfolio.opened, portfolio.opened.book
    if held.funds.dates is None:
        return np.nan, ""
    rows = _during(held.funds.with_values(np.arange(len(held.funds), dtype=np.float64), ["row"]), crisis)[
        :, 0
    ].astype(np.int64)
    if not len(rows) or not book.supported[rows].all():
        return np.nan, ""
    late = late_note(held, portfolio.weights) if rows[-1] == len(held.funds) - 1 else ""
    note = late or history_note(held, portfolio.weights, rows)
    return realised_result(book.history.returns[rows], portfolio.weights), note and f"Pro forma: {note}"


def _during(series: Panel, crisis: Crisis) -> FloatArray:
    """The values in a crisis; none unless the series span the whole of it."""
    series = series.trimmed()
    first, last = series.frequency.periods(np.array([crisis.start, crisis.end], dtype="datetime64[D]"))
    slack = _CLOSED_DAYS * (series.frequency.name == "daily")
    if first < series.periods[0] - slack or last > series.periods[-1] + slack:
        return series.values[:0]
    values: FloatArray = series.values[(first <= series.periods) & (series.periods <= last)]
    closed = np.isnan(values).all(axis=1)
    return values[~closed] if slack and closed.sum() <= _HOLIDAYS * len(values) else values


def _replayed(portfolio: Portfolio, factors: Panel, crisis: Crisis) -> tuple[FloatArray, str]:
    """Each fund's result, NaN if the data does not cover the crisis, and the note."""
    moves = _during(factors, crisis)
    result = replay(portfolio.core, portfolio.core_risk.weights, moves)
    missing = np.array(factors.names)[result.missing].tolist()
    if result.funds is None:
        data = factors.trimmed()
        detail = f"it runs from {data.when(0)} to {data.when(-1)}"
        if len(moves):
            detail = f"values are missing for {listed(missing, 1) if missing else 'every factor'}"
        return portfolio.weights * np.nan, f"The factor data does not cover this crisis: {detail}."
    results = replay(portfolio.model, portfolio.weights, moves).funds
    results = portfolio.weights * np.nan if results is None else results
    results[portfolio.weights != 0] = result.funds
    return results, joined(
        [
            f"Inferred from the other factors, for lack of data then: {listed(missing, 1)}."
            if missing
            else "",
            f"Taken over whole {factors.frequency.name} periods." * (factors.frequency.months > 1),
            "No factor explains these funds, so no loss shows." * (not portfolio.risk.exposures.any()),
        ]
    )


def _carried(portfolio: Portfolio, factors: Panel, crisis: Crisis) -> tuple[float, float, float]:
    """The portfolio's result with interest and alpha, and its band."""
    model, weights, values = portfolio.core, portfolio.core_risk.weights, _during(factors, crisis)
    if (moves := replay(model, weights, values).moves) is None:
        return np.nan, np.nan, np.nan
    known = portfolio.known
    cash = values[:, known.are("cash")]
    rate = np.nan_to_num(cash[:, np.isnan(cash).sum(axis=0).argmin()]) if cash.size else np.zeros(len(values))
    interest = np.outer(rate, 1 - model.betas @ known.are("total return"))
    found = with_carry(model, weights, moves, interest + portfolio.alphas[portfolio.weights != 0])
    return found.total, found.low, found.high


def _worst_period(factors: Panel, column: int) -> tuple[str, dict[int, float], str]:
    values = factors.values[:, column]
    if np.isnan(values).all():
        return factors.names[column], {}, ""
    row = int(np.nanargmin(values))
    return factors.names[column], {column: float(values[row])}, f"Its worst period: {factors.when(row)}."
