"""How soon the money can be had back."""

from udfs.cells.grid import Cell
from workbooks.sheets.area import Area
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import DATE, PERCENT, SHARE, WHOLE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import Field, call, copied
from workbooks.templates.frame.draft import SPARE_FUNDS
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import FUND_COLUMN, Model
from workbooks.templates.frame.settings import between, one_of

_TERMS = (
    FUND_COLUMN,
    Column(
        "dealing", validation=one_of(("daily", "weekly", "monthly", "quarterly", "half-yearly", "yearly"))
    ),
    Column("notice (days)", WHOLE, between(0, 3650)),
    Column("lock-up (months)", WHOLE, between(0, 600)),
    Column("gate", PERCENT, between(0, 1)),
    Column("invested", DATE),
    Column("payment (days)", WHOLE, between(0, 3650)),
)
_PLACEHOLDER: dict[str, Cell] = {"dealing": "quarterly", "notice (days)": 90.0}
_MONTHS = 24
_UNCONFIRMED = "The liquidity terms are placeholders: type the real ones on Terms, and confirm on Settings."


def add_liquidity(model: Model) -> None:
    """The ladder, and its inputs on the Terms sheet."""
    page = model.page(
        "Liquidity",
        "The share of the portfolio that is back in cash by each date, if notice were given on every fund "
        "on the as-of date. It assumes that every gate is used and that no fund suspends dealing.",
    )
    guide = (
        "Each fund's redemption terms. A lock-up runs from the date invested, or from the as-of date if "
        "that is blank. A gate is the share that may leave on one dealing day."
    )
    default = rows_under(_TERMS, [{"fund": name, **_PLACEHOLDER} for name in model.funds.names])
    typed = model.inputs.table(
        model.inputs.sheet("Terms", guide), "liquidity_terms", "Terms", _TERMS, default, SPARE_FUNDS
    )
    terms = _with_weights(model, typed.body)
    # A fund without terms would count as cash, so the ladder waits for them.
    lacking = f"ABS(SUM({terms.body.column(1)})-SUM({model.weights.area.body.column(1)}))>1E-9"
    message = '"Terms must list each fund held, once. The liquidity ladder is blank until it does."'
    model.checks.add("Every fund held has terms", lacking, message)
    unconfirmed = f'{model.setting("terms_confirmed")}<>"yes"'
    model.checks.add("The liquidity terms are real", unconfirmed, f'"{_UNCONFIRMED}"')
    formula = call("LIQUIDITY_LADDER", terms, "as_of", _MONTHS).unless(lacking, message)
    ladder = model.workings.table("ladder", "Liquidity ladder", formula, _MONTHS + 2, terms.height + 3)

    page.line(
        f'{model.ledger.figure("positions")}&"."&{model.ledger.notes("holdings", "late")}', Style("status")
    )
    page.line(f'IF({unconfirmed},"{_UNCONFIRMED}","")', Style("alert"))
    page.heading("Redemption ladder", ladder)
    top = page.row
    columns = {"Back by then": "cumulative", "Since the row above": "in period", "Still locked": "locked"}
    fields = {"Date": ladder.labels(Style("label", DATE)), **ladder.columns(columns)}
    placed = page.table(fields, _MONTHS + 1)
    axes = Axis("Date", "mmm yy", months=3), Axis("Share of the portfolio", WHOLE_PERCENT, 0, 1)
    series = (Series("Back in cash", placed["Back by then"]),)
    page.chart_beside(
        Chart("column", "Back in cash by each month end", placed["Date"], series, *axes), top, left=5
    )


def _with_weights(model: Model, typed: Area) -> Area:
    """The terms, each row with its fund's current weight, and a last row for any borrowing."""
    funds, weights = (model.weights.area.body.column(column) for column in (0, 1))
    borrowed = f'SUMPRODUCT(({model.weights.cells("status")}="borrowed")*1,{weights})'

    def borrowing(cell: str) -> str:
        return f'IFERROR(IF({borrowed}<0,{cell},""),"")'

    def copy(column: int) -> Field:
        style = Style("figure" if column else "label", _TERMS[column].number)
        last = '""' if column else borrowing('"Cash"')
        return Field(lambda row: copied(typed.cell(row, column)) if row < typed.height else last, style)

    def weight(row: int) -> str:
        if row == typed.height:
            return borrowing(borrowed)
        return f'IF({typed.cell(row, 0)}="","",SUMPRODUCT(({funds}={typed.cell(row, 0)})*1,{weights}))'

    fields = {"fund": copy(0), "weight": Field(weight, Style("figure", SHARE))}
    fields |= {column.title: copy(place) for place, column in enumerate(_TERMS) if place}
    return model.workings.derived("Terms and weights", typed.height + 1, fields)
