"""What each fund that is not held would do to the portfolio."""

from typing import Annotated

import numpy as np

from analytics.arrays import FloatArray, require_observations
from analytics.construction.sample_risk import past_contributions
from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.holdings.positions import LATE_PERIODS, reporting
from udfs.arguments import HoldingsTable, Level, Returns, number
from udfs.cells.grid import Grid
from udfs.fits.book import CashRate, Informants, Rebalance, opened
from udfs.fits.book_notes import joined
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

# A candidate that is correlated so highly with a holding is much the same bet.
_DUPLICATE = 0.8
_COLUMNS = (
    "correlation",
    "volatility change",
    "es change",
    "return change",
    "closest holding",
    "observations",
)
_EXAMPLE: dict[str, Grid] = {"held": [["fund", "weight"], ["Sim Long/Short", 0.5], ["Sim Distressed", 0.5]]}


@worksheet_function(
    Section.FUND_OF_FUNDS, Example("FOF_CANDIDATES(funds, held)", 0.452609, cell=(2, 2), tables=_EXAMPLE)
)
def FOF_CANDIDATES(
    returns: Returns,
    holdings: HoldingsTable,
    weight: Annotated[float, number(above=0, below=1, hint="Write 5% or 0.05.")] = 0.05,
    level: Level = 0.95,
    factors: Informants | None = None,
    rebalance: Rebalance = "monthly",
    risk_free: CashRate = 0,
) -> Table:
    """What buying each fund that is not held would do to the portfolio, and which holding it is most like.

    A row per such fund: `correlation` with the portfolio, `volatility change`, `es change` and
    `return change` (pro forma, per period), `closest holding`, `observations`, `note` and
    `closest correlation`.

    All are tried on the same periods, those of FOF_PAST_RISK. A young fund gets its earlier returns from the
    completed history, so that it gains nothing by having missed a crisis. Correlations use reported returns
    only. A fund that has stopped reporting, or has fewer than 12 returns, has no figures.

    Args:
        weight: The share of the book that is bought, pro rata from the rest.
    """
    held = opened(returns, holdings.with_candidates(returns.names), rebalance, risk_free, factors)
    book, weights, rows = held.book, held.weights(None), held.book.pro_forma_rows
    require_observations(len(rows), MIN_RECORD, "trying a candidate")
    today, reported = book.earned_by(weights)[rows], book.records.returns[rows]
    alive, owned = reporting(book.records.returns, LATE_PERIODS), np.flatnonzero(weights)

    def figures(earned: FloatArray) -> FloatArray:
        parts = past_contributions(earned[:, None], np.ones(1), level)
        return np.array([parts.volatility[0], parts.shortfall[0], earned.mean()])

    found: Table = [["fund", *_COLUMNS, "note", "closest correlation"]]
    for fund in np.flatnonzero(weights == 0):
        name, count = held.funds.names[fund], int((~np.isnan(reported[:, fund])).sum())
        if not alive[fund] or count < MIN_RECORD:
            why = "Too few returns to judge." if alive[fund] else "It has stopped reporting."
            found.append([name, *[None] * 5, count, why, None])
            continue
        changes = figures((1 - weight) * today + weight * book.history.for_risk[rows, fund]) - figures(today)
        alike = np.array([_correlation(reported[:, fund], reported[:, other]) for other in owned])
        best = int(np.nan_to_num(alike, nan=-2).argmax())
        notes = [
            f"{len(rows) - count} of its {len(rows)} returns are estimates." * (count < len(rows)),
            "It largely duplicates its closest holding." * bool(alike[best] >= _DUPLICATE),
        ]
        closest = None if np.isnan(alike[best]) else held.funds.names[owned[best]]
        found.append(
            [
                name,
                _correlation(reported[:, fund], today),
                *changes,
                closest,
                count,
                joined(notes),
                alike[best],
            ]
        )
    return found


def _correlation(first: FloatArray, second: FloatArray) -> float:
    pair = np.array([first, second])[:, ~np.isnan(first + second)]
    return (
        float(np.corrcoef(pair).flat[1])
        if pair.shape[1] >= MIN_RECORD and np.ptp(pair, axis=1).all()
        else np.nan
    )
