"""The one book behind every fund-of-funds formula, from its ranges and through the cache."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, TypeAlias

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import InputError, NumberError, TooLittleData
from analytics.portfolio.history.records import Records
from analytics.portfolio.holdings.track_record import TrackRecord, open_book
from analytics.series.alignment import align
from analytics.series.companions import Companion
from analytics.series.panel import Panel
from udfs.arguments import RISK_FREE, read_returns, table
from udfs.cache import shared_sealed
from udfs.cells.grid import find_name, fold
from udfs.tables.holdings import Holdings
from udfs.tables.trial_weights import Trial, read_trial

Rebalance: TypeAlias = Annotated[
    Literal["monthly", "quarterly", "yearly", "never"],
    "How often target weights are gone back to. Statements always drift.",
]
CashRate: TypeAlias = Annotated[
    float | Panel,
    replace(RISK_FREE, help="What the book's cash earns: one annual rate, or a range of returns per period."),
]
Informants: TypeAlias = Annotated[
    Panel, table(read_returns, "Factor returns, to sharpen the estimates of missing returns and for proxies.")
]
TrialWeights: TypeAlias = Annotated[
    Trial,
    table(read_trial, "Rows of fund and weight to try in the place of today's. Other funds keep theirs."),
]


@dataclass(frozen=True)
class Opened:
    """The book with its labels. ``funds`` has the reported returns on the book's periods."""

    holdings: Holdings
    funds: Panel
    book: TrackRecord
    axis: Panel
    """The periods that the book was opened on, which may start before it and go on after it."""
    factors: Panel | None
    """From their own start to the as-of period."""
    records: Records
    """From the start of the axis, where a candidate may have returns before any fund held, to that period."""

    @property
    def reported(self) -> Panel:
        """The returns of the records."""
        return self.axis.take(slice(self.book.last + 1)).with_values(self.records.returns, self.funds.names)

    def weights(self, trial: Trial | None) -> FloatArray:
        """Today's weights, or others tried in their place; refused if no fund is held."""
        weights = trial.over(self.funds.names, self.book.weights) if trial else self.book.weights
        if not weights.any():
            raise NumberError(
                "Every latest weight in holdings is 0, so there is no risk to model. Give weights."
            )
        return weights

    def series(self, values: FloatArray, name: str) -> Panel:
        """One series on the book's periods, from its first value to its last."""
        return self.funds.with_values(values, [name]).trimmed()


def actual_returns(held: Opened) -> FloatArray:
    """The book's actual returns, refused if it has none."""
    if np.isnan(actual := held.book.actual).all():
        raise TooLittleData(
            f"No period from {held.funds.when(0)} to {held.funds.when(-1)} has both holdings at its start "
            f"and returns for half of them, so there is no actual return. Check the dates of holdings."
        )
    return actual


def opened_for(
    trial: Trial | None,
    returns: Panel,
    holdings: Holdings,
    rebalance: str,
    risk_free: float | Panel,
    factors: Panel | None,
) -> Opened:
    """The book, with any fund that only the trial names as a candidate."""
    return opened(
        returns, holdings.with_candidates(trial.names) if trial else holdings, rebalance, risk_free, factors
    )


@shared_sealed
def opened(
    returns: Panel, holdings: Holdings, rebalance: str, risk_free: float | Panel, factors: Panel | None
) -> Opened:
    """The book as of the last period for which half of it has reported."""
    holdings, funds = holdings.match(returns)
    count = len(funds.names)
    own, others = _proxy_columns(holdings, returns, factors)
    rates = Companion.risk_free(funds, risk_free)
    beside = np.column_stack(
        [funds.values, np.where(own >= 0, returns.values[:, own], np.nan), rates.series.vector]
    )
    axis = funds.with_values(beside, [*funds.names, *funds.names, "cash"])
    if factors:
        axis, factors = align(axis, factors)
    rows = _periods_in_use(axis, holdings)
    markets = factors.values[rows] if factors else np.zeros((len(rows), 0))
    axis = axis.take(rows)
    proxies = axis.values[:, count:-1].copy()
    proxies[:, others >= 0] = markets[:, others[others >= 0]]
    records = Records(axis.values[:, :count], markets, proxies, holdings.strategies, axis.periods_per_year)
    book = open_book(records, holdings.schedule(axis, rebalance), np.nan_to_num(axis.values[:, -1]))
    span = axis.take(slice(book.first, book.last + 1))
    funds = span.select(range(count))
    replace(rates, series=span.with_values(span.values[:, -1], rates.series.names)).throughout(
        funds.select(np.flatnonzero(book.schedule.weights.any(axis=0)).tolist())
    )
    if factors:
        factors = factors.take(np.append(np.arange(rows[book.first]), rows[book.first : book.last + 1]))
    return Opened(holdings, funds, book, axis.select([]), factors, records.part(slice(book.last + 1)))


def _periods_in_use(axis: Panel, holdings: Holdings) -> np.ndarray:
    """From the first return of any fund to the last. A day on which no fund held has one is a holiday."""
    reported = ~np.isnan(axis.values[:, : len(holdings.names)])
    if not reported.any():
        raise TooLittleData("No fund in holdings has any returns. Fill them in.")
    if (
        axis.frequency.name == "daily"
        and (open_ := reported[:, holdings.weights.any(axis=0)].any(axis=1)).any()
    ):
        return np.flatnonzero(open_)
    used = np.flatnonzero(reported.any(axis=1))
    return np.arange(used[0], used[-1] + 1)


def _proxy_columns(holdings: Holdings, returns: Panel, factors: Panel | None) -> np.ndarray:
    """For each fund, its proxy's column in the returns, and that in the factors; -1 where it is not there."""
    columns = np.full((2, len(holdings.names)), -1)
    names = [*returns.names, *(factors.names if factors else ())]
    for fund, proxy in enumerate(holdings.proxies):
        if not proxy:
            continue
        if fold(proxy) == fold(holdings.names[fund]):
            raise InputError(f"'{proxy}' is its own proxy in holdings. Name an older series, or clear it.")
        if fold(proxy) in map(fold, returns.names):
            columns[0, fund] = returns.find(proxy)
        elif proxy and factors:
            columns[1, fund] = find_name(proxy, names, "returns or factors, as a proxy must be") - len(
                returns.names
            )
    return columns
