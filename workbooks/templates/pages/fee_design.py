"""What a fee rewards: option-style beside fulcrum, and the optimal contract."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import MONEY, PERCENT, SHARE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import OMITTED, Field, call, picked
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import number, percent, say

_VOLATILITIES, _STEPS_EACH_WAY, _GRID = 9, 4, 9
_CONTRACT = ("wealth", "investor_floor", "manager_floor", "lambda_r", "lambda_e", "effort", "log_rate")


def add_fulcrum(model: Model) -> None:
    """The two fees for each outcome, and their expected cost as volatility rises."""
    page = model.page(
        "Fulcrum",
        "An option-style fee shares gains but not losses, so it is worth more the more risk the manager "
        "takes. A fulcrum fee shares both. Fees are a share of assets a year, management fee included.",
    )
    rows, step, cap = 2 * _STEPS_EACH_WAY + 1, model.setting("payoff_step"), model.setting("fulcrum_cap")
    outcome = Field(lambda row: f"{row - _STEPS_EACH_WAY}*{step}", Style("figure", SHARE))
    outcomes = model.workings.derived("Outcomes", rows, {"return": outcome}).body
    formula = call("FEE_FULCRUM", outcomes, "hurdle", 1, "management_fee", "performance_fee", 0, cap)
    fulcrum = model.workings.table("fulcrum", "Fulcrum fee by outcome", formula, rows, 1)
    page.heading("The fee for each outcome", fulcrum)
    top = page.row
    fields = {
        "Return after management fee": Field(lambda row: str(outcomes.cell(row, 0)), Style("label", SHARE)),
        "Option-style": Field(
            lambda row: f"management_fee+performance_fee*MAX({outcomes.cell(row, 0)}-hurdle,0)",
            Style("figure", PERCENT),
        ),
        "Fulcrum": Field(lambda row: picked(fulcrum.area.cell(row, 0)), Style("figure", PERCENT)),
    }
    across, *fees = page.table(fields, rows).items()
    axes = Axis("Return after management fee", SHARE), Axis("Fee", SHARE)
    page.chart_beside(
        Chart("curve", "Fee by outcome", across[1], tuple(Series(*fee) for fee in fees), *axes), top, 5
    )

    terms = "management_fee", "performance_fee", "hurdle", "gross_return"
    formula = call("FEE_VALUE", *terms, OMITTED, "years", "reset_years", cap)
    value = model.workings.table("fee_value", "Expected fee by volatility", formula, _VOLATILITIES + 1, 5)
    page.heading("The expected fee as volatility rises", value)
    top = page.row
    columns = {
        "Option-style": "option-style fee",
        "With a mark": "with high-water mark",
        "Fulcrum": "fulcrum fee",
    }
    fields = {"Annual volatility": value.labels(Style("label", WHOLE_PERCENT)), **value.columns(columns)}
    across, *fees = page.table(fields, _VOLATILITIES).items()
    ends = {"low": 0, "high": _VOLATILITIES - 1}
    page.lead(
        say(
            "As volatility rises from {low} to {high}, the expected option-style fee goes from {low_fee} to "
            "{high_fee} a year.",
            **{end: percent(across[1].cell(row, 0), 0) for end, row in ends.items()},
            **{f"{end}_fee": percent(fees[0][1].cell(row, 0)) for end, row in ends.items()},
        )
    )
    axes = Axis("Annual volatility", SHARE), Axis("Expected fee", SHARE)
    page.chart_beside(
        Chart("curve", "Expected fee", across[1], tuple(Series(*fee) for fee in fees), *axes), top, 5
    )


def add_contract(model: Model) -> None:
    """The fee that agency theory prescribes, for one outcome and over signals and markets."""
    page = model.page(
        "Contract",
        "The best contract when the manager's effort cannot be seen: set aside what both sides must keep, "
        "then charge a flat fee, an asset fee and a fulcrum fee on the rest. All figures are money.",
        hint="Set the outcome and the contract on Settings.",
    )
    outcome = model.setting("portfolio_return"), model.setting("benchmark_return")
    terms = [model.setting(name) for name in _CONTRACT]
    numbers = {"": MONEY, "total fee": MONEY}
    fee = model.workings.table(
        "contract", "Optimal contract", call("FEE_CONTRACT", *outcome, *terms), 9, 2, numbers
    )
    page.lead(
        say(
            "If the portfolio returns {own} and the benchmark {index}, the best contract pays the manager "
            "{fee}.",
            own=percent(outcome[0], 1),
            index=percent(outcome[1], 1),
            fee=number(fee.statistic("total fee").first, 2),
        )
    )
    page.heading("The fee for that outcome", fee, caption=fee.statistic("note").first)
    labels = {
        "Managed actively (the cushion)": "cushion",
        "Flat fee": "flat fee",
        "Asset fee": "asset fee",
        "Fulcrum fee": "fulcrum fee",
        "Whole fee": "total fee",
        "Fee if effort could be seen": "first-best fee",
        "Investor's final wealth": "investor wealth",
    }
    page.facts(fee.statistics(labels))
    formula = call("FEE_CONTRACT_GRID", *terms)
    grid = model.workings.table(
        "contract_grid", "Fulcrum fee by signal and market", formula, _GRID + 1, _GRID + 1, numbers
    )
    page.heading("The fulcrum fee: it pays when the manager's signal and the market agree", grid)
    corner = "Signal (down), market (across)"
    figures = page.matrix(
        corner, grid.area.part(0, 0, _GRID + 1), range(1, _GRID + 1), MONEY, labels=WHOLE_PERCENT
    )
    page.losses(figures)
