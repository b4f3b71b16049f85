"""What a workbook is built from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from udfs.cells.grid import Cell, Grid
from workbooks.sample import sample_factors, sample_faulty_returns, sample_holdings, sample_returns
from workbooks.sample_book import book_estimates, book_nav, book_returns, book_statements

SIMULATED = "Simulated sample data: these are not real funds or markets."
_COMMENT = (
    "Your own words go here. For example: equity funds carry over half of the risk, and Sim Long/Short is "
    "close to its limit, so we propose no further subscriptions to it."
)


@dataclass(frozen=True)
class Inputs:
    """Cells with their header rows. Without holdings, the funds have equal weights.

    ``settings`` and ``tables`` replace a template's defaults, each under its defined name in the workbook.
    """

    returns: Grid
    factors: Grid | None = None
    holdings: Grid | None = None
    settings: Mapping[str, Cell] = field(default_factory=dict)
    tables: Mapping[str, Grid] = field(default_factory=dict)
    benchmarks: Grid | None = None
    """Series that are no funds and no factors: a benchmark, or a risk-free rate."""


def sample_inputs(template: str) -> Inputs:
    """The simulated data for a template, with made-up liquidity terms."""
    terms: Grid = [
        ["fund", "dealing", "notice (days)", "lock-up (months)", "gate"],
        ["Sim Long/Short", "monthly", 30.0, None, None],
        ["Sim Market Neutral", "monthly", 30.0, None, None],
        ["Sim Distressed", "quarterly", 90.0, None, 0.25],
        ["Sim Convertible", "quarterly", 60.0, None, 0.5],
        ["Sim Global Macro", "monthly", 60.0, None, None],
        ["Sim Managed Futures", "weekly", 5.0, None, None],
        ["Sim Emerging Markets", "quarterly", 45.0, None, None],
        ["Sim Young Fund", "half-yearly", 90.0, 12.0, None],
    ]
    limits: Grid = [
        ["name", "lower", "upper"],
        ["any fund", None, 0.2],
        ["var", None, 0.03],
        ["liquid in 6 months", 0.5, None],
    ]
    returns, holdings = sample_returns(), sample_holdings()
    tables, settings = {"liquidity_terms": terms, "weight_limits": limits}, {}
    if template == "fund-of-funds":
        returns, holdings = book_returns(), book_statements()
        tables |= {"nav": book_nav(), "return_estimates": book_estimates()}
        settings["currency"] = "USD"
    return Inputs(
        sample_faulty_returns() if template == "data-repair" else returns,
        sample_factors(),
        holdings,
        {
            "data_source": SIMULATED,
            "terms_confirmed": "yes",
            "chosen_fund": "Sim Distressed",
            "returns_are": "gross",
            "benchmark": "Sim Equity",
            "comment": _COMMENT,
            **settings,
        },
        tables,
    )
