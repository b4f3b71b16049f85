"""Where today's weights come from, and which returns are estimates."""

from workbooks.sheets.styles import PERCENT
from workbooks.templates.frame.holdings import BEFORE_FEES
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice


def add_estimates(model: Model) -> None:
    """The state of the book, and each fund that lacks a return."""
    ledger, period = model.ledger, model.period
    page = model.page(
        "Estimates",
        "A return that a fund has not reported is estimated from the funds held, the factors and any proxy. "
        "Low, high and 'within' mark a band that holds the true figure about nine times in ten.",
    )
    notes = ledger.notes("holdings", "left out", "late", "actual", "pro forma")
    settled = ledger.statements.notes("statement", "estimates")
    page.footnote(f'{ledger.figure("positions")}&"."&{notes}&{settled}')
    late = say(
        f"The holdings' return of {{own}} in the last {period} is an estimate for {{share}} of the book, "
        f"and probably lies between {{low}} and {{high}}.",
        own=percent(ledger.figure("last return")),
        share=percent(ledger.figure("late share"), 1),
        low=percent(ledger.figure("last return low")),
        high=percent(ledger.figure("last return high")),
    )
    page.lead(
        f'IF({ledger.figure("late share")}=0,"The last {period} needs no estimate by the model.",{late})'
    )
    top = page.row
    caption = f'"It is {BEFORE_FEES}."'
    page.heading(
        f"The holdings' return in the last {period}", ledger.status, width=page.middle, caption=caption
    )
    labels = {"Return": "last return", "Low": "last return low", "High": "last return high"}
    page.facts(ledger.status.statistics({**labels, "Weight estimated": "late share"}))
    with page.beside(top):
        page.heading("The two return series", ledger.status, left=page.middle)
        rows = {
            title: [ledger.status.statistic(f"{word} periods"), ledger.status.statistic(f"{word} from")]
            for title, word in (("Actual: as held", "actual"), ("Pro forma: today's weights", "pro forma"))
        }
        page.facts(rows, (f"{period.title()}s", "From"), page.middle)
    formula = ledger.call("FOF_ESTIMATES", ('"funds"',))
    block = model.workings.table(
        "estimates", "Estimates by fund", formula, model.fund_room + 1, 8, {"typical error": PERCENT}
    )
    every = model.workings.top("estimated_funds", block, model.fund_room, Choice("weight", rest="count"), 12)
    page.heading("Funds held that lack a return", block, caption=only_if(f"{block.count}=0", '"None."'))
    columns = {
        "Weight": "weight",
        f"{period.title()}s estimated": "periods",
        "Standard error": "typical error",
        f"Last {period}": "estimate",
        "Low": "low",
        "High": "high",
    }
    why = every.column("source").as_text("note")
    page.table({"Fund": every.labels(), **every.columns(columns), "Why": why}, every.listed)
