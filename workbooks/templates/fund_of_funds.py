"""The default template: a dashboard, and behind it what drives the portfolio and what could change it."""

from collections.abc import Callable
from functools import partial

from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.allocation import add_allocation
from workbooks.templates.pages.attribution import add_performance
from workbooks.templates.pages.backtest import add_backtest
from workbooks.templates.pages.book_subject import BACKTEST_BASIS, Today, record_of, unbroken_pro_forma
from workbooks.templates.pages.candidates import add_candidates
from workbooks.templates.pages.causes import Causes
from workbooks.templates.pages.changes import add_changes, add_published
from workbooks.templates.pages.correlations import add_correlations
from workbooks.templates.pages.dashboard import fill_dashboard, open_dashboard
from workbooks.templates.pages.estimates import add_estimates
from workbooks.templates.pages.exposures import add_main_exposures
from workbooks.templates.pages.fact_sheet import add_held_fund
from workbooks.templates.pages.factor_model import (
    FactorModel,
    add_contributions,
    add_distribution,
    add_exposures,
)
from workbooks.templates.pages.limits import add_limits, add_watch_list, place_mandate
from workbooks.templates.pages.liquidity import add_liquidity, place_terms
from workbooks.templates.pages.notes import add_notes
from workbooks.templates.pages.performance import add_summary
from workbooks.templates.pages.reconciliation import RECONCILIATION, add_reconciliation
from workbooks.templates.pages.regimes import add_regimes
from workbooks.templates.pages.risk import add_risk
from workbooks.templates.pages.stress import add_stress
from workbooks.templates.pages.style import add_style
from workbooks.templates.pages.tail_risk import add_fund_tails, add_tail_risk
from workbooks.templates.pages.what_if import add_what_if

SECTIONS = {
    "summary": ("Dashboard",),
    "performance": ("Performance",),
    "reconciliation": (RECONCILIATION,),
    "allocation": ("Allocation", "Limits"),
    "risk": ("Risk",),
    "exposures": ("Exposures",),
    "stress": ("Stress",),
    "liquidity": ("Liquidity",),
    "backtest": ("Backtest",),
    "notes": ("Notes",),
}


def lay_out(model: Model) -> Block:
    """The inputs, then the committee's pages, then the analyst's. Without factors, some are left out."""
    ledger, level = model.ledger, model.setting("level")
    history = ledger.place_history()
    model.date_by(history)
    place_mandate(model)
    place_terms(model)
    factors = FactorModel(model) if model.has_factors else None
    record, today = record_of(model), Today(model)
    if factors:
        fund_risk = factors.fund_risk
    else:
        formula = ledger.call("FOF_PAST_RISK", (level,))
        fund_risk = model.workings.table("fund_risk", "Risk by fund", formula, model.fund_room + 2, 6)
    causes, dashboard, crises = Causes(model, fund_risk), open_dashboard(model), list[Block]()

    def with_factors(*steps: Callable[[FactorModel], object]) -> list[Callable[[], object]]:
        return [partial(step, factors) for step in steps] if factors else []

    model.add_pages(
        lambda: add_performance(record),
        lambda: add_reconciliation(today),
        lambda: add_allocation(causes, today.past),
        lambda: add_limits(today),
        lambda: add_risk(today, causes, factors),
        *with_factors(add_main_exposures, lambda factors: crises.append(add_stress(factors))),
        lambda: add_liquidity(model),
        lambda: add_published(add_backtest(today, '"the portfolio"', BACKTEST_BASIS), today),
        lambda: add_notes(today),
        lambda: add_changes(today, factors),
        lambda: add_watch_list(today),
        lambda: add_summary(record),
        lambda: add_held_fund(record, fund_risk),
        lambda: add_estimates(model),
        lambda: add_contributions(model, fund_risk, factors),
        *with_factors(add_exposures, add_distribution, lambda _: add_style(record)),
        lambda: add_fund_tails(add_tail_risk(today), model, model.held),
        lambda: add_regimes(unbroken_pro_forma(model)),
        lambda: add_correlations(model),
        lambda: add_what_if(model, factors),
        lambda: add_candidates(model),
    )
    fill_dashboard(dashboard, record, fund_risk, factors, next(iter(crises), None), today, causes)
    return history
