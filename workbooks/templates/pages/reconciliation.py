"""Whether the figures agree with the administrator's: the breaks, the bridge to the NAV, and the trades."""

from workbooks.sheets.styles import AMOUNT, CHANGE, DATE, PERCENT, Style
from workbooks.templates.frame.blocks import Block, Field, call, first_reason
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import counted, only_if, percent, say
from workbooks.templates.pages.book_subject import Today

__all__: list[str] = []

RECONCILIATION = "Reconciliation"
# At this many, a column is wide enough for money.
_COLUMNS = 11
_BREAKS, _PERIODS, _TRADES, _SPARE = 12, 6, 12, 3
_SPARE_TRADES = 120
_DAY = "dd mmm yyyy"
_BRIDGE = {
    "Opening net assets": "opening",
    "Investors in": "investors in",
    "Investors out": "investors out",
    "Holdings' profit": "profit",
    "Fees and costs": "costs",
    "Closing net assets": "closing",
}


def add_reconciliation(today: Today) -> None:
    """The page."""
    model, ledger = today.model, today.model.ledger
    page = model.page(
        RECONCILIATION, "", columns=_COLUMNS, hint="Set the tolerance and the book's currency on Settings."
    )
    money, breaks = ledger.money or AMOUNT, ledger.breaks
    formula = call("FOF_BRIDGE", model.returns, ledger.holdings, "nav", *ledger.terms)
    numbers = dict.fromkeys(_BRIDGE.values(), money)
    bridge = model.workings.series("bridge", "From the holdings to the NAV", formula, model.rows, 10, numbers)
    found = say("There {n} between the statements and the other figures.", n=_there_are(breaks.count))
    page.lead(
        first_reason([breaks], f"IF({breaks.count}>0,{found},{ledger.agreement})"),
        say(
            " In {period} the holdings returned {own} and the fund, after its own fees, {official}.",
            period=model.when(_latest(bridge, "date").first),
            own=percent(_latest(bridge, "holdings return").first),
            official=percent(_latest(bridge, "official return").first),
        ),
    )
    _breaks(page, model, money)
    _bridge(page, model, bridge)
    _trades(page, model, money)
    if today.past.exists:
        _restated(page, today)
    page.footnote(ledger.statements.notes("statement", "estimates", "currency", "names"))


def _there_are(count: str) -> str:
    return f'IF({count}=1,"is ","are ")&{counted(count, "break", "breaks")}'


def _latest(block: Block, label: str) -> Field:
    """A column of a table in the order of time, from its last row upwards."""
    count = f"COUNT({block.area.body.column(0)})"
    return Field(
        lambda row: f'IF({count}>{row},{block.under(label, f"{count}-{row}")},"")', block.style(label)
    )


def _breaks(page: Page, model: Model, money: str) -> None:
    breaks = model.ledger.breaks
    rows = min(model.workings.count(breaks) + _SPARE, _BREAKS)
    caption = say(
        "A break is a difference of over {share} of a line's capital, or a sum that does not add up. The "
        "statement's figure is the one used.{more}",
        share=percent("tolerance"),
        more=only_if(f"{breaks.count}>{rows}", f'" These are the latest {rows}."'),
    )
    page.heading("Breaks", breaks, caption=only_if(f"{breaks.count}>0", caption))
    figures = {"Statement": "statement", "Expected": "expected", "Amount": "amount"}
    fields = {
        "Fund": breaks.column("fund"),
        "Date": breaks.column("date").shown(_DAY),
        "Check": breaks.column("check").as_text(),
        **{title: field.shown(money) for title, field in breaks.columns(figures).items()},
        "Note": breaks.column("note"),
    }
    amounts = page.table(fields, rows)["Amount"]
    page.sheet.mark(amounts, f"ISNUMBER({amounts.anchor()})", "warning")


def _bridge(page: Page, model: Model, bridge: Block) -> None:
    words = '"The opening net assets, plus what came in and the profit, less what went out and the costs."'
    page.heading("From the holdings to the NAV", bridge, caption=only_if(f"{bridge.count}>0", words))
    returns = {"Holdings' return": "holdings return", "Official return": "official return"}
    fields = {
        model.period.title(): Field(_latest(bridge, "date").formula, Style("label", DATE)),
        **{title: _latest(bridge, label) for title, label in (_BRIDGE | returns).items()},
        "Note": _latest(bridge, "note"),
    }
    page.losses(page.table(fields, _PERIODS)["Holdings' return"].part(0, 0, width=len(returns)))


def _trades(page: Page, model: Model, money: str) -> None:
    ledger = model.ledger
    formula = ledger.call("FOF_TRADES", ("as_of-365",))
    rows = model.workings.room(formula, _SPARE_TRADES + 4 * model.fund_room)
    trades = model.workings.series("trades", "Trades of the last year", formula, rows, 5, {"amount": money})
    words = say(
        "The latest of the {n} of the last twelve months.", n=counted(trades.count, "trade", "trades")
    )
    page.heading("Trades", trades, caption=only_if(f"{trades.count}>{_TRADES}", words))
    fields = {
        "Fund": _latest(trades, "fund"),
        "Date": _latest(trades, "date").shown(_DAY),
        "Type": _latest(trades, "type").as_text(),
        "Amount": _latest(trades, "amount"),
        "Note": _latest(trades, "note"),
    }
    page.table(fields, _TRADES)


def _restated(page: Page, today: Today) -> None:
    restated = today.restated
    rows = today.model.workings.count(restated) + _SPARE
    words = '"Returns that are no longer what was published. The change is since the last pack."'
    more = only_if(f"{restated.count}>{rows}", f'" These are the latest {rows}."')
    caption = f'IF({restated.count}>0,{words}&{more},"No published return has changed.")'
    page.heading("Restatements", restated, caption=caption)
    labels = ("first published", "last published", "now")
    fields = {
        today.model.period.title(): restated.labels(),
        **{label.capitalize(): restated.column(label).shown(PERCENT) for label in labels},
        "Change": restated.column("change").shown(CHANGE),
    }
    page.table(fields, rows)
