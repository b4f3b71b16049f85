"""Every setting that a template may put on its Settings sheet, by its defined name.

The names are part of the workbook format: Rebuild finds a user's choices by them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from udfs import REGISTRY
from udfs.cells.grid import Cell
from workbooks.sheets.styles import DATE, FINE, GENERAL, MONEY, PERCENT, RATIO, SHARE, WHOLE

Validation = dict[str, object]


@dataclass(frozen=True)
class Setting:
    """One input cell."""

    label: str
    default: Cell
    help: str
    number: str = GENERAL
    validation: Validation | None = None


def one_of(choices: Sequence[str] | str) -> Validation:
    """A list to pick from: words, or a range as a formula."""
    return {"validate": "list", "source": choices if isinstance(choices, str) else list(choices)}


def choices_of(function: str, argument: str) -> Validation:
    """The option words of a worksheet function's argument."""
    return one_of(next(each.choices for each in REGISTRY[function].parameters if each.name == argument))


def between(minimum: float, maximum: float, kind: str = "decimal") -> Validation:
    """A number within limits."""
    return {
        "validate": kind,
        "criteria": "between",
        "minimum": minimum,
        "maximum": maximum,
        "error_message": f"Give a number from {minimum:g} to {maximum:g}.",
    }


def _rate(label: str, default: float | None, help: str, minimum: float = 0) -> Setting:
    return Setting(label, default, help, PERCENT, between(minimum, 1))


def _count(label: str, default: float | None, help: str, minimum: int, maximum: int) -> Setting:
    return Setting(label, default, help, WHOLE, between(minimum, maximum, "integer"))


def _amount(label: str, default: float, help: str) -> Setting:
    return Setting(label, default, help, MONEY, between(0, 1e12))


def _word(label: str, default: str, help: str, function: str, argument: str) -> Setting:
    return Setting(label, default, help, validation=choices_of(function, argument))


_FUNDS = one_of("=present_names")
CASH_EARNS_THE_RATE = "the risk-free rate"

SETTINGS = {
    "data_source": Setting("Data", None, "Shown at the top of every sheet."),
    "chosen_fund": Setting(
        "Fund", None, "The fund that the fact sheet and its like describe.", validation=_FUNDS
    ),
    "tested_fund": Setting("Fund", None, "Leave it blank to test the portfolio.", validation=_FUNDS),
    "benchmark": Setting("Benchmark", None, "The name of a series on Benchmarks or Factors."),
    "guessed_benchmark": Setting("Benchmark guessed", None, "The pages say so while it is the benchmark."),
    "start_date": Setting(
        "Start date", None, "Earlier returns are left out everywhere. Blank for none.", DATE
    ),
    "end_date": Setting(
        "As-of date", None, "Later returns and holdings are left out. Blank for the latest.", DATE
    ),
    "currency": Setting(
        "The book's currency", None, "A code such as USD. Classes in other currencies are converted to it."
    ),
    "tolerance": _rate(
        "Tolerance",
        0.001,
        "A difference from the statement beyond this share of a line's capital is a break.",
    ),
    "comment": Setting("Comment", None, "Your own words, shown on the Dashboard and in the pack."),
    "rolling_window": _count(
        "Rolling window", 36, "The periods behind rolling volatility, beta and alpha.", 3, 5000
    ),
    "candidate_weight": _rate("Weight of a candidate", 0.05, "The share of the book at which each is tried."),
    "level": Setting("Confidence level", 0.95, "Of every VaR and ES.", SHARE, between(0.5, 0.9999)),
    "risk_free": _rate("Risk-free rate", 0.0, "A year. It counts while no series is named.", -0.1),
    "risk_free_series": Setting("Risk-free series", None, "The name of a series on Benchmarks or Factors."),
    "cash_earns": Setting(
        "The book's cash earns",
        "nothing",
        "Borrowing costs the same.",
        validation=one_of(("nothing", CASH_EARNS_THE_RATE)),
    ),
    "returns_are": Setting(
        "The returns are",
        None,
        "Net of the funds' fees, as reported, or gross.",
        validation=one_of(("net", "gross")),
    ),
    "rebalancing": _word(
        "Rebalancing", "monthly", "Of target weights. Statements always drift.", "FOF_RETURNS", "rebalance"
    ),
    "var_model": _word(
        "Forecast model", "auto", "The f- models use the style factors.", "VAR_ROLLING", "model"
    ),
    "var_window": _count("Forecast window", 72, "The periods behind each forecast.", 12, 5000),
    "fill_method": _word("Filling method", "auto", "For gaps in the returns.", "PCA_BACKFILL", "method"),
    "positions": _word(
        "Style positions", "long-short", "May a weight be short?", "STYLE_WEIGHTS", "positions"
    ),
    "significance": _rate("Style significance", 0.0, "Weaker factors are dropped; 0% keeps them all."),
    "style_window": _count("Style window", 72, "The periods of the style's latest window.", 12, 5000),
    "gh_spread": _word("g-and-h spread", "full", "Which tails set the tail weight h.", "GH_FIT", "spread"),
    "regime_method": _word(
        "Regime fit", "ml", "Maximum likelihood, or matched moments.", "MSM_FIT", "method"
    ),
    "fan_periods": _count("Fan chart periods", 36, "How far ahead the regimes are simulated.", 1, 120),
    "objective": _word("Objective", "min-es", "What optimised weights seek.", "FOF_OPTIMIZE", "objective"),
    "least_weight": _rate("Least weight", 0.0, "Of any fund, in the optimised portfolio."),
    "most_weight": _rate("Greatest weight", 1.0, "Of any fund, in the optimised portfolio."),
    "target_return": _rate("Target return", None, "The least mean return per period; blank for none.", -1),
    "terms_confirmed": Setting(
        "Liquidity terms are real",
        "no",
        "Choose yes once the Terms sheet holds the funds' own terms.",
        validation=one_of(("yes", "no")),
    ),
    "repair": Setting(
        "Repair",
        "gaps",
        "Fill only the gaps, or also replace the suspect values. A real loss may look suspect.",
        validation=one_of(("gaps", "gaps and suspects")),
    ),
    "edges": _word(
        "Before and after a fund's life",
        "keep",
        "keep leaves that time blank; fill extends each fund from its peers.",
        "PCA_BACKFILL",
        "edges",
    ),
    "hidden_share": _rate("Share hidden in the test", 0.05, "Of the known cells, in each run."),
    "hidden_block": _count("Gap length in the test", 1, "Consecutive periods hidden together.", 1, 250),
    "management_fee": _rate("Management fee", 0.02, "A year, on assets."),
    "performance_fee": _rate("Performance fee", 0.2, "The manager's share of gains."),
    "hurdle": _rate("Hurdle", 0.0, "The yearly return that is free of performance fee."),
    "mark": _word("High-water mark", "high-water", "With none, losses are forgiven.", "FEE_SCHEDULE", "mark"),
    "crystallize": _word(
        "Crystallisation", "yearly", "How often the performance fee is paid.", "FEE_SCHEDULE", "crystallize"
    ),
    "reset_years": _count("Years between resets", 0, "Of the high-water mark; 0 for never.", 0, 100),
    "fof_management": _rate("Fund of funds: management fee", 0.01, "A year, on top of the funds' fees."),
    "fof_performance": _rate("Fund of funds: performance fee", 0.1, "Over a high-water mark."),
    "fof_hurdle": _rate("Fund of funds: hurdle", 0.0, "A year."),
    "amount": _amount("Amount invested", 1_000_000, "For fees in money."),
    "gross_return": _rate("Expected gross return", 0.08, "A year, before all fees.", -0.5),
    "gross_volatility": _rate("Expected volatility", 0.1, "A year, of the gross return."),
    "years": _count("Years", 10, "Of the projection and of the high-water mark's value.", 1, 30),
    "fulcrum_cap": _rate("Fulcrum cap", None, "The most that the fee moves either way; blank for no cap."),
    "payoff_step": _rate("Step of the payoff table", 0.05, "Between the returns compared."),
    "wealth": _amount("Contract: wealth", 100, "The investor's money at the start."),
    "investor_floor": _amount("Contract: investor's floor", 5, "Protected, whatever happens."),
    "manager_floor": _amount("Contract: manager's floor", 5, "Protected: the flat fee."),
    "lambda_r": Setting(
        "Contract: manager's stake", 0.1, "Relative to the investor's.", FINE, between(0, 100)
    ),
    "lambda_e": Setting("Contract: incentive", 0.05, "0 if effort can be observed.", FINE, between(0, 100)),
    "effort": Setting("Contract: effort", 0.5, "The chance of an informed signal.", RATIO, between(0.01, 1)),
    "log_rate": _rate("Contract: safe rate", 0.05, "Continuous, for the period."),
    "portfolio_return": _rate("Contract: portfolio return", 0.15, "The outcome to price.", -1),
    "benchmark_return": _rate("Contract: benchmark return", 0.1, "In that outcome.", -1),
}
