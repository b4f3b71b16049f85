"""The default template: a dashboard, and behind it what drives the portfolio and what could change it."""

from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.attribution import add_performance
from workbooks.templates.pages.backtest import add_backtest
from workbooks.templates.pages.book_subject import BACKTEST_BASIS, Today, record_of, unbroken_pro_forma
from workbooks.templates.pages.candidates import add_candidates
from workbooks.templates.pages.changes import add_changes
from workbooks.templates.pages.correlations import add_correlations
from workbooks.templates.pages.dashboard import add_attention, fill_dashboard, open_dashboard
from workbooks.templates.pages.estimates import add_estimates
from workbooks.templates.pages.factor_model import (
    FactorModel,
    add_contributions,
    add_distribution,
    add_exposures,
)
from workbooks.templates.pages.limits import add_limits, add_watch_list, measure_limits
from workbooks.templates.pages.liquidity import add_liquidity
from workbooks.templates.pages.performance import add_summary
from workbooks.templates.pages.regimes import add_regimes
from workbooks.templates.pages.stress import add_stress
from workbooks.templates.pages.style import add_style
from workbooks.templates.pages.tail_risk import add_fund_tails, add_tail_risk
from workbooks.templates.pages.what_if import add_what_if


def lay_out(model: Model) -> Block:
    """Without factors, the sheets that need them are left out."""
    model.setting("level")
    dashboard = open_dashboard(model)
    ledger = model.ledger
    record, today = record_of(model), Today(model)
    factors, replay = FactorModel(model) if model.has_factors else None, None
    limits = measure_limits(today)
    add_changes(today, factors, limits)
    add_attention(dashboard, model, add_limits(model, limits), add_watch_list(model))
    add_performance(record)
    add_summary(record)
    add_estimates(model)
    if factors:
        fund_risk = factors.fund_risk
        add_exposures(factors)
        add_contributions(model, fund_risk, factors)
        add_distribution(factors)
        replay = add_stress(factors)
        add_style(record)
    else:
        formula = ledger.call("FOF_PAST_RISK", ("level",))
        fund_risk = model.workings.table("fund_risk", "Risk by fund", formula, model.fund_room + 2, 6)
        add_contributions(model, fund_risk, None)
    add_fund_tails(add_tail_risk(today), model, model.held)
    add_regimes(unbroken_pro_forma(model))
    add_correlations(model)
    add_what_if(model, factors)
    add_candidates(model)
    add_liquidity(model)
    add_backtest(today, '"the portfolio"', BACKTEST_BASIS)
    fill_dashboard(dashboard, record, fund_risk, factors, replay, today)
    return ledger.history
