"""Where the money is, by strategy and by fund."""

from workbooks.sheets.styles import SHARE
from workbooks.templates.frame.blocks import Field
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.record import Record
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.causes import Causes
from workbooks.templates.pages.names import LINES

_FUNDS = 20


def add_allocation(causes: Causes, past: Record) -> None:
    """The page."""
    model, ledger = causes.model, causes.model.ledger
    page = model.page("Allocation", "")
    page.footnote(f'{ledger.figure("positions")}&"."&{ledger.notes("holdings", "late")}')
    if ledger.has_strategies:
        top, groups = page.row, causes.strategies
        page.heading("By strategy", groups.source, width=page.middle, caption=causes.RISK_MEANS)
        fields = {
            "Strategy": groups.labels().worded(LINES),
            "Weight": groups.column("weight"),
            **({"Value": groups.column("value").shown(ledger.money)} if ledger.money else {}),
            **groups.columns({"Funds": "funds", "Share of risk": "share of volatility"}),
        }
        page.table(fields, groups.listed + 1)
        page.chart_beside(causes.strategy_chart, top)

    few = model.workings.top(
        "largest_holdings", model.weights, _FUNDS, Choice("weight", "absolute", without_zeros=True)
    )
    names, weights = few.labels(), few.column("weight")
    largest = model.workings.top("largest_fund", causes.fund_risk, 1, Choice("weight", "absolute", "drop"))
    page.lead(
        causes.strategy_sentence + '&" "' if ledger.has_strategies else '""',
        say(
            "The largest holding is {fund}, at {weight}.",
            fund=largest.labels().first,
            weight=percent(largest.column("weight").first, 1),
        ),
    )
    other = say(" Other assets less liabilities are {other}.", other=percent(ledger.figure("other"), 1))
    caption = say(
        "Cash is {cash} of the book.{other}",
        cash=percent(ledger.figure("cash"), 1),
        other=only_if(f"ABS({ledger.figure('other')})>0", other),
    )
    page.heading("By fund", model.weights, caption=caption)
    fields = {"Fund": names.worded(LINES), "Weight": weights}
    if past.exists:
        fields["Change"] = few.if_own(past.change("weight", names, weights, "0")).shown("+0.0%;-0.0%;0.0%")
    if ledger.money:
        fields["Value"] = few.column("value").shown(ledger.money)
    share = Field(
        lambda row: f'IFERROR({causes.fund_risk.of(names.formula(row), "share of volatility")},"")',
        weights.style,
    )
    fields |= {"Share of risk": few.if_own(share).shown(SHARE), "Status": few.column("status").as_text()}
    if ledger.has_strategies:
        fields["Strategy"] = few.column("strategy").as_text("message", 3)
    page.mark_words(page.table(fields, few.listed)["Status"], {"late": "caution", "stopped": "caution"})
