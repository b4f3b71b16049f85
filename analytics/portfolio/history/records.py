"""History: what each fund returned, or would have, with the source and the error of every estimate."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, lifetimes
from analytics.factors.screening import cash_factors
from analytics.portfolio.history.completion import Completion, JointErrors, JointSeries, complete
from analytics.portfolio.history.peer_regression import trust_in_mean
from analytics.portfolio.history.peers import lean_on_peers
from analytics.remembering import remembered

# A normal error stays within so many standard errors nine times in ten.
BAND = 1.6448536269514722
_MIN_OVERLAP = 3
_MOST_CELLS_KEPT, _MOST_SPANS = 1_500_000, 600


class Origin(IntEnum):
    """Where a cell of the history comes from."""

    REPORTED = 0
    GAP = 1
    LATE = 2
    BEFORE_LAUNCH = 3
    AFTER_CLOSE = 4
    PROXY = 5

    @property
    def word(self) -> str:
        """As a result shows it."""
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Records:
    """The returns as reported, and what may inform an estimate. All have a row per period, NaN for no
    value."""

    returns: FloatArray
    factors: FloatArray
    proxies: FloatArray
    """A column per fund."""
    strategies: tuple[str, ...]
    periods_per_year: int = 12

    @classmethod
    def alone(cls, returns: FloatArray, periods_per_year: int = 12) -> "Records":
        """Returns with nothing beside them."""
        return cls(returns, returns[:, :0], returns * np.nan, ("",) * returns.shape[1], periods_per_year)

    @property
    def is_small(self) -> bool:
        """Whether there is room to keep a history as of each period, as a backtest makes them."""
        return self.returns.size * len(self.returns) <= _MOST_CELLS_KEPT

    def part(self, rows: slice, funds: IntArray | None = None) -> "Records":
        """Some periods of some funds."""
        columns = np.arange(len(self.strategies)) if funds is None else funds
        return Records(
            self.returns[rows][:, columns],
            self.factors[rows],
            self.proxies[rows][:, columns],
            tuple(self.strategies[column] for column in columns),
            self.periods_per_year,
        )

    @remembered(_MOST_SPANS)
    def span(self, first: int, last: int, funds: IntArray | None = None) -> "Records":
        """The same from one period to another. It is kept, and so are the histories made from it."""
        return self.part(slice(first, last + 1), funds)

    @remembered(4)
    def completed(self, ranks: IntArray, late: BoolArray) -> "History":
        """The history. It depends on which funds are held, and not on how much of them."""
        return complete_history(self, ranks, late)


@dataclass(frozen=True)
class History:
    """A row per period and a column per fund, with no gaps. Reported returns are unchanged in both tables."""

    returns: FloatArray
    """The best estimates. They vary less than real returns do."""
    for_risk: FloatArray
    """The same with their residuals, but for a late return: one draw must not set the month's forecast."""
    errors: FloatArray
    sources: IntArray
    covered: BoolArray
    """Reported, or as good as that: by another share class, or by the fund's proxy."""
    doubts: tuple[JointErrors, ...]

    @property
    def estimated(self) -> BoolArray:
        """The cells that were not reported."""
        return np.asarray(self.sources != Origin.REPORTED)

    def error_of(self, row: int, weights: FloatArray) -> float:
        """The standard error of a portfolio's return in one period."""
        parts = weights * self.errors[row]
        doubts, variance = [each for each in self.doubts if row in each.rows], 0.0
        while doubts and parts.any():
            doubt = doubts.pop(int(np.argmax([np.count_nonzero(parts[each.columns]) for each in doubts])))
            joint = parts[doubt.columns] / np.linalg.norm(doubt.root, axis=1) @ doubt.root
            variance += joint @ joint
            parts[doubt.columns] = 0
        return float(np.sqrt(variance + parts @ parts))


def complete_history(records: Records, ranks: IntArray, late: BoolArray) -> History:
    """``ranks`` is 0 for a fund of today's portfolio, 1 for one held earlier and 2 for a candidate.

    Today's funds are estimated from one another and the factors alone, so nothing else changes the portfolio.
    """
    missing = np.isnan(records.returns)
    found = _completion(records, ranks)
    started, today = np.logical_or.accumulate(~missing), np.flatnonzero(ranks == 0)
    if (first := int(started[:, today].any(axis=1).argmax())) and missing[first:, today].any():
        own = _completion(records.part(slice(first, None), today), ranks[today])
        for name in ("values", "errors", "residuals"):
            getattr(found, name)[first:, today] = getattr(own, name)
    proxied = ~started & ~np.isnan(records.proxies)
    if proxied.any():
        found = _with_proxies(records, ranks, proxied, found)
    sources = np.select(
        [~missing, proxied, ~started, lifetimes(records.returns), late],
        [Origin.REPORTED, Origin.PROXY, Origin.BEFORE_LAUNCH, Origin.GAP, Origin.LATE],
        Origin.AFTER_CLOSE,
    )
    covered = ~missing | proxied
    for fund, twin in enumerate(found.twins.tolist()):
        if 0 <= twin < len(ranks):
            covered[:, fund] |= ~missing[:, twin]
            covered[:, twin] |= ~missing[:, fund] & (ranks[fund] == ranks[twin])
    for_risk = np.maximum(found.values + found.residuals * (sources != Origin.LATE), -1)
    return History(found.values, for_risk, found.errors, sources, covered, tuple(found.doubts))


def _completion(records: Records, ranks: IntArray, funds: BoolArray | None = None) -> Completion:
    """The joint model of the funds and the risky factors, for the funds' columns alone."""
    factors, count = records.factors[:, :0], len(ranks)
    if np.isnan(records.returns).any() and records.factors.size:
        factors = records.factors[:, ~cash_factors(records.factors) & ~np.isnan(records.factors).all(axis=0)]
    extra = factors.shape[1]
    found = complete(
        JointSeries(
            np.hstack([records.returns, factors]),
            np.pad(ranks, (0, extra)),
            np.pad(np.ones(count, dtype=bool) if funds is None else funds, (0, extra)),
            (*records.strategies, *[""] * extra),
            records.periods_per_year,
        )
    )
    doubts = [
        JointErrors(d.rows, d.columns[d.columns < count], d.root[d.columns < count]) for d in found.doubts
    ]
    values, errors, residuals = (each[:, :count] for each in (found.values, found.errors, found.residuals))
    return Completion(values, errors, residuals, found.twins[:count], doubts)


def _with_proxies(records: Records, ranks: IntArray, proxied: BoolArray, found: Completion) -> Completion:
    """Before its launch a fund is its line on its proxy. What that leaves is completed as any series is."""
    funds, lines = np.asarray(proxied.any(axis=0)), np.zeros_like(found.values)
    left, errors = records.returns.copy(), found.errors.copy()
    for fund in np.flatnonzero(funds):
        lines[:, fund], left[:, fund], error = _proxy_line(records.returns[:, fund], records.proxies[:, fund])
        errors[proxied[:, fund], fund] = error
    kept = np.flatnonzero(funds | (ranks == 0))
    rest = _completion(
        replace(records, returns=left).part(slice(None), kept), (ranks + funds)[kept], ~funds[kept]
    )
    residuals = np.zeros_like(lines)
    residuals[:, kept] = rest.values + rest.residuals
    return replace(
        found,
        values=np.where(proxied, np.maximum(lines, -1), found.values),
        errors=errors,
        residuals=np.where(proxied, residuals, found.residuals),
    )


def _proxy_line(fund: FloatArray, proxy: FloatArray) -> tuple[FloatArray, FloatArray, float]:
    """The fitted values, the residuals and their spread. With no overlap the proxy stands in as it is."""
    shared = ~np.isnan(fund + proxy)
    if shared.sum() < _MIN_OVERLAP:
        return proxy, fund * np.nan, float(np.nanstd(proxy))
    x, y = proxy[shared] - proxy[shared].mean(), fund[shared] - fund[shared].mean()
    misses = y - x * (x @ y) / (x @ x or np.inf)
    slope, variance = lean_on_peers(fund, proxy, float(misses @ misses / (len(y) - 2)))
    left = fund - slope * proxy
    alpha = float(np.nanmean(left))
    trust = trust_in_mean(len(y), float(slope**2 * np.nanvar(proxy)), variance)
    return trust * alpha + slope * proxy, left - alpha, float(np.sqrt(variance * (1 + 2 / len(y))))
