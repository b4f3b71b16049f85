"""What each fund that is not held would do to the portfolio."""

from typing import Annotated

from analytics.portfolio.history.peers import MIN_RECORD
from analytics.portfolio.monitoring.candidates import Candidate
from analytics.portfolio.portfolio import Portfolio
from udfs.arguments import Level, number
from udfs.cells.grid import Grid
from udfs.notes import joined
from udfs.portfolio.declaring import portfolio_function
from udfs.registry import Example
from udfs.results import Table, column_table, fields_of

# A candidate that is correlated so highly with a holding is much the same bet.
_DUPLICATE = 0.8
_EXAMPLE: dict[str, Grid] = {"held": [["fund", "weight"], ["Sim Long/Short", 0.5], ["Sim Distressed", 0.5]]}


@portfolio_function(
    "returns holdings | weight level factors rebalance risk_free",
    Example("FOF_CANDIDATES(funds, held)", 0.452609, cell=(2, 2), tables=_EXAMPLE),
)
def FOF_CANDIDATES(
    portfolio: Portfolio,
    weight: Annotated[float, number(above=0, below=1, hint="Write 5% or 0.05.")] = 0.05,
    level: Level = 0.95,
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
    found = portfolio.candidates(weight, level)
    figures = (
        "correlation",
        "volatility change",
        "es change",
        "return change",
        "closest holding",
        "observations",
    )
    return column_table(
        {
            "fund": [each.name for each in found],
            **fields_of(found, figures),
            "note": map(_note, found),
            **fields_of(found, ["closest correlation"]),
        }
    )


def _note(fund: Candidate) -> str:
    if not fund.reports or fund.observations < MIN_RECORD:
        return "Too few returns to judge." if fund.reports else "It has stopped reporting."
    estimates = f"{fund.estimates} of its {fund.estimates + fund.observations} returns are estimates."
    duplicate = "It largely duplicates its closest holding." if fund.closest_correlation >= _DUPLICATE else ""
    return joined([estimates if fund.estimates else "", duplicate])
