"""How soon today's portfolio can be turned into cash, under the terms that each holding has or inherits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TYPE_CHECKING

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.liquidity import Terms, ladder, month_end_after
from analytics.errors import InputError
from analytics.series.names import fold

if TYPE_CHECKING:
    from analytics.portfolio.portfolio import Portfolio

__all__ = ["HeldTerms", "Liquidity"]


@dataclass(frozen=True)
class HeldTerms:
    """A fund held, with its weight in its ``terms``. It has none if its status locks it."""

    fund: str
    weight: float
    status: str
    terms: Terms | None


@dataclass(frozen=True)
class Liquidity:
    """The share of net assets that is back by each date: by fund held, and in all with cash and other
    lines."""

    dates: list[date]
    funds: list[HeldTerms]
    paid: FloatArray
    total: FloatArray


def liquidity(portfolio: "Portfolio", terms: Sequence[Terms], months: int) -> Liquidity:
    """On notice given at the as-of date: at that date, and at so many month ends after it."""
    if not terms or not isinstance(today := portfolio.funds.labels()[-1], datetime):
        raise InputError("It needs the funds' liquidity terms, and dated returns.")
    day, held, known = today.date(), [], {fold(each.name): each for each in terms}
    holdings, lines = portfolio.holdings, portfolio.other_lines
    for fund in np.flatnonzero(portfolio.weights).tolist():
        names, weight = (
            [*holdings.lineage(fund), fold(holdings.strategies[fund]), "default"],
            portfolio.weights[fund],
        )
        status = holdings.statuses[fund] if holdings.statuses else ""
        if status == "suspended" or (status == "side pocket" and names[0] not in known):
            held.append(HeldTerms(holdings.names[fund], weight, status, None))
        elif found := next((known[name] for name in names if name in known), None):
            held.append(HeldTerms(holdings.names[fund], weight, status, replace(found, weight=weight)))
        else:
            raise InputError(f"'{holdings.names[fund]}' has no liquidity terms. Add them.")
    dates = [day, *(month_end_after(day, step + 1) for step in range(months))]
    paid = np.zeros((len(dates), len(held)))
    paid[:, [bool(each.terms) for each in held]] = ladder(
        [each.terms for each in held if each.terms], day, dates
    )
    # A holdback waits for the audit, and a prepaid subscription becomes a fund. The rest settles within a
    # month.
    settling = sum(share for kind, share in lines.items() if kind not in ("holdback", "prepaid"))
    audited = np.array(dates) >= date(day.year + 1, 6, 30)
    others = settling * (np.arange(len(dates)) > 0) + lines.get("holdback", 0.0) * audited
    return Liquidity(dates, held, paid, paid.sum(axis=1) + portfolio.cash + others)
