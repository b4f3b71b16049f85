"""Where today's weights come from, and which returns are estimates."""

from dataclasses import replace

from workbooks.sheets.styles import PERCENT, Style
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.model import Model


def add_estimates(model: Model) -> None:
    """The state of the book, and each fund that lacks a return."""
    ledger, period = model.ledger, model.period
    page = model.page(
        "Estimates",
        "A return that a fund has not reported is estimated from the funds held, the factors and any proxy. "
        "Low, high and 'within' mark a band that holds the true figure about nine times in ten.",
    )
    notes = ledger.notes("holdings", "left out", "late", "actual", "pro forma")
    state_basis(page, f'{ledger.figure("positions")}&"."&{notes}')
    page.heading(f"The last {period}'s actual return", ledger.status)
    labels = {"Return": "last return", "Low": "last return low", "High": "last return high"}
    page.facts(ledger.status.statistics({**labels, "Weight estimated": "late share"}))
    page.heading("The two return series")
    page.facts(
        {
            title: [ledger.status.statistic(f"{word} periods"), ledger.status.statistic(f"{word} from")]
            for title, word in (("Actual: as held", "actual"), ("Pro forma: today's weights", "pro forma"))
        },
        (f"{period.title()}s", "From"),
    )
    formula = ledger.call("FOF_ESTIMATES", ('"funds"',))
    block = model.workings.table(
        "estimates", "Estimates by fund", formula, model.fund_room + 1, 8, {"typical error": PERCENT}
    )
    page.heading("Funds held that lack a return", block)
    columns = {
        "Weight": "weight",
        f"{period.title()}s estimated": "periods",
        "Standard error": "typical error",
        f"Estimate for the last {period}": "estimate",
        "Low": "low",
        "High": "high",
    }
    why = replace(block.column("source"), style=Style("note"))
    page.table({"Fund": block.labels(), **block.columns(columns), "Why": why}, model.fund_room)
