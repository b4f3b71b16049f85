"""Tell the fund of funds' own record among the returns by its figures, whatever its heading."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import listed
from analytics.ledger.settlement import settle
from analytics.portfolio.holdings.stated import Holdings
from analytics.portfolio.market import MarketData
from analytics.portfolio.portfolio import Portfolio
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, fold
from workbooks.readers import Reading
from workbooks.readers.roles import Role
from workbooks.templates.ledger_rows import day_of, rows_of

__all__: list[str] = []

# The fund's own fees and rounding leave a record this close to the holdings', as a share of their volatility.
_CLOSE = 0.2
# Official returns are printed to a hundredth of a percent.
_ROUNDING = 1e-4
_FEWEST_PERIODS, _FEWEST_OFFICIAL = 6, 3


def portfolio_of(returns: Panel, holdings: Holdings) -> Portfolio | None:
    """The portfolio on the returns alone; none if they are still to be repaired."""
    if (returns.values < -1).any():
        return None
    settled = settle(returns, holdings)
    return Portfolio(MarketData(settled.returns), settled.holdings)


def with_own_record(
    reading: Reading, funds: Collection[str], portfolio: Portfolio | None, nav: Grid | None, notes: list[str]
) -> Reading:
    """The reading with the role of any such series corrected. The folded names ``funds`` are in no doubt."""
    names = reading.panel.names
    roles: Sequence[Role] = reading.roles or ["fund" for _ in names]
    places = [place for place, name in enumerate(names) if roles[place] == "fund" and fold(name) not in funds]
    if (
        not places
        or reading.panel.dates is None
        or not (found := _own_records(reading.panel.select(places), portfolio, nav))
    ):
        return reading
    official = "" if nav else " Give it with --nav to make it the official return."
    notes.append(
        f"{listed(found)} moves with the whole portfolio, so it is taken as the fund of funds' own record "
        f"and is no candidate to buy.{official} If it is a fund, list it in the holdings at 0."
    )
    told: list[Role] = ["portfolio" if n in found else role for n, role in zip(names, roles, strict=True)]
    return replace(reading, roles=tuple(told))


def _own_records(others: Panel, portfolio: Portfolio | None, nav: Grid | None) -> list[str]:
    """Those of some series that repeat the official returns, or follow the holdings as no one fund does."""
    official = _official(nav, others)
    book, held = _on(others, portfolio) if portfolio else (None, None)
    found = []
    for name, own in zip(others.names, others.values.T, strict=True):
        both = ~np.isnan(own + official)
        if (
            both.sum() >= _FEWEST_OFFICIAL
            and own[both].any()
            and np.abs(own - official)[both].max() < _ROUNDING
        ):
            found.append(name)
        elif book is not None and held is not None and (miss := _miss(own, book)) < _CLOSE:
            # Another class of a fund that is most of the book follows that fund more closely still.
            found += [name] * all(2 * miss < _miss(own, fund) for fund in held.T)
    return found


def _miss(own: FloatArray, other: FloatArray) -> float:
    both = ~np.isnan(own + other)
    if both.sum() < _FEWEST_PERIODS or not other[both].std():
        return np.inf
    return float((own - other)[both].std() / other[both].std())


def _on(axis: Panel, portfolio: Portfolio) -> tuple[FloatArray, FloatArray]:
    """The holdings' return, and those of the funds ever held, on a panel's periods."""
    funds = portfolio.funds
    table = np.column_stack([portfolio.track.actual, funds.values[:, portfolio.holdings.weights.any(axis=0)]])
    laid = np.full((len(axis), table.shape[1]), np.nan)
    laid[np.isin(axis.periods, funds.periods)] = table[np.isin(funds.periods, axis.periods)]
    return laid[:, 0], laid[:, 1:]


def _official(nav: Grid | None, axis: Panel) -> FloatArray:
    rows = [(day, row) for row in rows_of(nav) if (day := day_of(row, "the NAV"))]
    periods = axis.frequency.periods(np.array([day for day, _ in rows], dtype="datetime64[D]")).tolist()

    def column(title: str, lag: int = 0) -> FloatArray:
        cells = {period + lag: row.get(title, np.nan) for period, (_, row) in zip(periods, rows, strict=True)}
        return np.array([cells.get(period, np.nan) for period in axis.periods.tolist()], dtype=np.float64)

    return np.where(np.isnan(stated := column("return")), column("nav") / column("nav", 1) - 1, stated)
