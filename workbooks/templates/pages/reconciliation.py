"""Whether the figures agree with the administrator's: the breaks, the bridge to the NAV, and the trades."""

from collections.abc import Mapping, Sequence

from workbooks.sheets.area import Area
from workbooks.sheets.styles import AMOUNT, CHANGE, DATE, PERCENT, Style
from workbooks.templates.frame.blocks import Block, Field, call, first_reason, picked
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
_MONEY = {
    "Opening net assets": "opening",
    "Investors in": "investors in",
    "Investors out": "investors out",
    "Holdings' profit": "profit",
    "Fees and costs": "costs",
    "Closing net assets": "closing",
}
_RETURNS = {"Holdings' return": "holdings return", "Official return": "official return"}
# A result keeps its columns in their places, so a cell can be a plain reference.
_BRIDGE_LABELS = ("date", *_MONEY.values(), *_RETURNS.values(), "note")
_BREAK_LABELS = ("date", "fund", "check", "statement", "expected", "amount", "note")
_TRADE_LABELS = ("date", "fund", "type", "amount", "note")


def add_reconciliation(today: Today) -> None:
    """The page."""
    model, ledger = today.model, today.model.ledger
    page = model.page(
        RECONCILIATION, "", columns=_COLUMNS, hint="Set the tolerance and the book's currency on Settings."
    )
    money, breaks = ledger.money or AMOUNT, ledger.breaks
    formula = call("FOF_BRIDGE", model.returns, ledger.holdings, "nav", *ledger.terms)
    numbers = dict.fromkeys(_MONEY.values(), money)
    bridge = model.workings.series("bridge", "From the holdings to the NAV", formula, model.rows, 10, numbers)
    latest = _backwards(model, bridge, _BRIDGE_LABELS)
    count = model.workings.line("Breaks", breaks.count)
    found = say("The statements have {n}.", n=counted(count, "break", "breaks"))
    day, own, official = (
        model.workings.line(f"The latest {label}", latest[label].first)
        for label in ("date", "holdings return", "official return")
    )
    both = say(
        " The holdings returned {own}, and the fund {official} after its own fees,",
        own=percent(own),
        official=percent(official),
    )
    returned = model.workings.line("The two returns", both)
    page.lead(
        first_reason([breaks], f"IF({count}>0,{found},{ledger.agreement})"),
        str(
            model.workings.line(
                "In words", only_if(f'{returned}<>""', f'{returned}&" in "&{model.when(day)}&"."')
            )
        ),
    )
    _breaks(page, model, count, money)
    _bridge(page, model, bridge, latest)
    _trades(page, model, money)
    if today.past.exists:
        _restated(page, today)
    page.footnote(ledger.statements.notes("statement", "estimates", "currency", "names"))


def _forwards(block: Block, labels: Sequence[str]) -> dict[str, Field]:
    """The columns of a table that has these labels."""

    def field(place: int) -> Field:
        return Field(lambda row: picked(block.area.cell(row + 1, place)), block.style(labels[place]))

    return {label: field(place) for place, label in enumerate(labels)}


def _backwards(model: Model, block: Block, labels: Sequence[str]) -> dict[str, Field]:
    """The same from its last row upwards."""
    count = model.workings.line(f"Rows of {block.title}", f"COUNT({block.area.body.column(0)})")

    def field(place: int) -> Field:
        def formula(row: int) -> str:
            return picked(f'IF({count}>{row},INDEX({block},{count}{1 - row:+},{place + 1}),"")')

        return Field(formula, block.style(labels[place]))

    return {label: field(place) for place, label in enumerate(labels)}


def _breaks(page: Page, model: Model, count: Area, money: str) -> None:
    breaks = model.ledger.breaks
    rows, own = min(model.workings.count(breaks) + _SPARE, _BREAKS), _forwards(breaks, _BREAK_LABELS)
    caption = say(
        "A break is a difference of over {share} of a line's capital, or a sum that does not add up. The "
        "statement's figure is the one used.{more}",
        share=percent("tolerance"),
        more=only_if(f"{count}>{rows}", f'" These are the latest {rows}."'),
    )
    page.heading(
        "Breaks", breaks, caption=only_if(f"{count}>0", str(model.workings.line("A break", caption)))
    )
    fields = {
        "Fund": own["fund"],
        "Date": own["date"].shown(_DAY),
        "Check": own["check"].as_text(),
        **{label.capitalize(): own[label].shown(money) for label in ("statement", "expected", "amount")},
        "Note": own["note"],
    }
    amounts = page.table(fields, rows)["Amount"]
    page.sheet.mark(amounts, f"ISNUMBER({amounts.anchor()})", "warning")


def _bridge(page: Page, model: Model, bridge: Block, latest: Mapping[str, Field]) -> None:
    words = '"Costs are whatever the flows and the profit leave unexplained."'
    page.heading("From the holdings to the NAV", bridge, caption=only_if(f"{bridge.count}>0", words))
    fields = {
        model.period.title(): Field(latest["date"].formula, Style("label", DATE)),
        **{title: latest[label] for title, label in (_MONEY | _RETURNS).items()},
        "Note": latest["note"],
    }
    page.losses(page.table(fields, _PERIODS)["Holdings' return"].part(0, 0, width=len(_RETURNS)))


def _trades(page: Page, model: Model, money: str) -> None:
    formula = model.ledger.call("FOF_TRADES", ("as_of-365",))
    rows = model.workings.room(formula, _SPARE_TRADES + 4 * model.fund_room)
    trades = model.workings.series("trades", "Trades of the last year", formula, rows, 5, {"amount": money})
    count, own = f"COUNT({trades.area.body.column(0)})", _backwards(model, trades, _TRADE_LABELS)
    words = f'"The latest of the "&{count}&" trades of the last year."'
    page.heading("Trades", trades, caption=only_if(f"{count}>{_TRADES}", words))
    fields = {
        "Fund": own["fund"],
        "Date": own["date"].shown(_DAY),
        "Trade": own["type"].as_text(),
        "Amount": own["amount"],
        "Note": own["note"],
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
