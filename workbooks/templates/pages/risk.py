"""How much today's portfolio could lose, how that has moved, and who causes it."""

from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import CHANGE, PERCENT
from workbooks.templates.frame.blocks import Field, remark, single
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.pages.book_subject import Today
from workbooks.templates.pages.causes import Causes
from workbooks.templates.pages.factor_model import FactorModel


def add_risk(today: Today, causes: Causes, factors: FactorModel | None) -> None:
    """The page."""
    model, forecast, ledger = today.model, today.forecast, today.model.ledger
    page = model.page(
        "Risk",
        f"VaR is the loss in a {model.period} that should be exceeded only rarely, and ES is the mean loss "
        f"when it is. Both are for today's weights, and are positive for a loss.",
    )
    today.state_basis(page)
    page.lead(
        today.var_sentence,
        say(" When it does, the loss would average {es}.", es=percent(forecast.statistic("es").first)),
        f'" "&{causes.fund_sentence}',
    )
    top = page.row
    caption = say("Before is {then}.", then=model.when(today.change.statistic("since").first))
    page.heading(f"Next {model.period}'s risk", forecast, width=7, caption=caption)
    figures = {"VaR": ("var", PERCENT), "ES": ("es", PERCENT)}
    if ledger.money:
        figures |= {"VaR in money": ("var amount", ledger.money), "ES in money": ("es amount", ledger.money)}
    rows = {
        title: now_and_before(forecast.statistic(label).shown(number), today.before(label))
        for title, (label, number) in figures.items()
    }
    page.facts(rows, ("Now", "Before", "Change"))
    with page.beside(top):
        var_bridge(page, today, 8)
    top = page.row
    page.heading("Who causes it", causes.fund_risk, width=page.middle, caption=causes.RISK_MEANS)
    few = causes.funds
    page.table(
        {"Fund": few.labels(), **few.columns({"Weight": "weight", "Share of risk": "share of volatility"})},
        few.listed + 1,
    )
    page.chart_beside(causes.fund_chart("drawn_funds"), top)
    _other_views(page, today, factors)


def now_and_before(now: Field, before: str) -> list[Field]:
    """A figure, the formula for what it was, and the change."""
    number = now.style.number
    return [
        now,
        single(before, number),
        single(f'IFERROR({now.first}-{before},"")', CHANGE if number == PERCENT else number),
    ]


def var_bridge(page: Page, today: Today, left: int) -> None:
    """From the VaR before to the VaR now."""
    block, shown = today.change, today.before("var")
    page.heading("Why the VaR moved", block, left=left)
    steps = {"VaR before": single(shown)}
    if today.past.exists:
        steps["Late or restated figures"] = single(
            f'IFERROR({block.statistic("var before").first}-{shown},"")', CHANGE
        )
    steps |= {
        "New returns and drift": block.statistic("new returns").shown(CHANGE),
        "Trades": block.statistic("trades").shown(CHANGE),
        "VaR now": block.statistic("var"),
    }
    page.facts(steps, left=left)


def _other_views(page: Page, today: Today, factors: FactorModel | None) -> None:
    table, forecast = today.risk_table, today.forecast
    page.heading(
        "The same loss, measured in other ways", table, caption='"Where they agree, the figure is firmer."'
    )
    views = {
        "The forecast above": (
            forecast.statistic("var"),
            forecast.statistic("es"),
            "Leans on the latest returns.",
        )
    }
    if factors:
        risk = factors.risk
        views["Factor model"] = (
            risk.statistic("var"),
            risk.statistic("es"),
            "From the funds' market exposures.",
        )
    for title, method, words in (
        ("History as it stands", "historical", "What today's weights would have lost in the past."),
        ("History, g-and-h curve", "gh", "A curve through that history, with its skew and heavy tails."),
        ("History, normal curve", "normal", "With neither. It usually understates large losses."),
    ):
        views[title] = table.figure(method, "var"), table.figure(method, "es"), words
    rows = {title: [var, es, remark(quoted(words), "note")] for title, (var, es, words) in views.items()}
    page.facts(rows, ("VaR", "ES"))
