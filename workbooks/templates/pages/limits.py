"""The mandate's limits, and the funds to watch."""

from workbooks.sheets.area import Area
from workbooks.sheets.styles import PERCENT, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call, either
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.book_subject import Today

_COLUMNS = (Column("name", names=True), Column("lower", PERCENT), Column("upper", PERCENT))
_GUIDE = (
    "A row per limit. Name a fund, a strategy, cash or any fund to limit a weight; a factor to limit its "
    "beta; or var, es, volatility (a year), drawdown or liquid in 3 months. The optimiser obeys the limits "
    "on weights."
)
_SPARE = 8


def measure_limits(today: Today) -> Block:
    """The input sheet, and each limit beside today's figure."""
    model, ledger = today.model, today.model.ledger
    sheet = model.inputs.sheet("Mandate", _GUIDE)
    rows = model.inputs.table(sheet, "weight_limits", "Limits", _COLUMNS, rows_under(_COLUMNS), _SPARE).height
    factor_model = ("model_settings", model.markets.kinds) if model.has_factors else ()
    rest = ledger.factors, "level", ledger.rebalancing, ledger.cash, *today.calls.choices, *factor_model
    real, placeholders = (
        call("FOF_LIMITS", model.returns, ledger.holdings, "weight_limits", terms, *rest)
        for terms in ("liquidity_terms", OMITTED)
    )
    formula = either(f'{model.setting("terms_confirmed")}="yes"', real, placeholders)
    return model.workings.table("limits", "Limits", formula, rows, 9)


def add_limits(model: Model, limits: Block) -> Area:
    """The page. Gives the cell that lists the breaches."""
    page = model.page(
        "Limits",
        "Each limit of the Mandate sheet beside today's figure. Near means within a tenth of the limit. "
        "Headroom is the distance to the nearer side, and is negative in a breach.",
    )
    state_basis(page, model.ledger.pro_forma_basis)
    rows = model.book.names["weight_limits"].height - 1
    names, status, actual, unit = (
        limits.labels(),
        *(limits.column(each) for each in ("status", "actual", "unit")),
    )

    def breach(row: int) -> str:
        figure = actual.formula(row)
        shown = f'IF({unit.formula(row)}="beta",ROUND({figure},2),ROUND(100*{figure},1)&"%")'
        return f'IF({status.formula(row)}="breach",{names.formula(row)}&" at "&{shown},"")'

    breaches = model.workings.listing("Limits breached", [breach(row) for row in range(rows)])
    model.checks.add("No limit is breached", f'{breaches}<>""', f'"Limits breached: "&{breaches}&"."')
    unmeasured = f'SUMPRODUCT(({limits.area.body.column(0)}<>"")*({limits.cells("status")}=""))>0'
    model.checks.add(
        "Every limit is measured",
        f'IF({limits.status}<>"",TRUE,{unmeasured})',
        f'"Not every limit could be measured: see Limits. "&{limits.status}',
    )
    page.heading("Use and headroom", limits)
    page.line(f'IF({names.first}="","No limit is set. Type them on Mandate.","")')
    fields = {
        "Limit": names,
        "Status": Field(status.formula, Style("figure")),
        **limits.columns({"Today": "actual", "Lower": "lower", "Upper": "upper", "Headroom": "headroom"}),
        "Used": limits.column("used").shown(WHOLE_PERCENT),
        "Note": limits.column("note"),
    }
    placed = page.table(fields, rows)
    words = placed["Status"]
    page.sheet.mark(words, f'{words.anchor()}="breach"', "bad")
    page.sheet.mark(words, f'{words.anchor()}="near"', "caution")
    page.sheet.mark(words, f'{words.anchor()}="ok"', "good")
    beta = f'LEFT({placed["Note"].anchor(fixed_column=True)},17)="With like factors"'
    page.sheet.mark(placed["Today"].part(0, 0, width=4), beta, "ratio")
    return breaches


def add_watch_list(model: Model) -> Area:
    """The page. Gives the cell that lists its funds."""
    ledger, room = model.ledger, model.fund_room
    page = model.page(
        "Watch list",
        "Funds held that are late, that returned something which their record or their factors made "
        "unlikely, that are in their deepest drawdown, or whose style has shifted. Each is a reason to ask, "
        "no more.",
    )
    kinds = (model.markets.kinds,) if model.has_factors else ()
    watch = model.workings.table(
        "watch", "Watch list", ledger.forecast_call("FOF_WATCH", (), *kinds), room + 1, 5
    )
    names, reasons = watch.labels(), watch.column("reasons")
    page.heading("Funds to ask about", watch)
    page.line(f'IF(AND({names.first}="",{watch.status}=""),"None.","")')
    fields = {
        "Fund": names,
        **watch.columns({"Weight": "weight", "Latest return": "return"}),
        "Why": Field(reasons.formula, Style("message")),
        "Note": watch.column("note"),
    }
    page.sheet.widths[3] = 36
    page.table(fields, room)
    parts = [
        f'IF({names.formula(row)}="","",{names.formula(row)}&" ("&{reasons.formula(row)}&")")'
        for row in range(room)
    ]
    return model.workings.listing("Funds to watch", parts)
