"""How soon the money can be had back."""

from udfs.cells.grid import Cell
from workbooks.sheets.area import Area
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import DATE, GENERAL, PERCENT, WHOLE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import Field
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import only_if, percent, say, when
from workbooks.templates.frame.sentences import Sentences
from workbooks.templates.frame.settings import between, one_of
from workbooks.templates.frame.top import Choice

_TERMS = (
    Column("fund", names=True),
    Column(
        "dealing",
        validation=one_of(("daily", "weekly", "monthly", "quarterly", "half-yearly", "yearly", "locked")),
    ),
    Column("notice (days)", WHOLE, between(0, 3650)),
    Column("lock-up (months)", WHOLE, between(0, 600)),
    Column("gate", PERCENT, between(0, 1)),
    Column("invested", DATE),
    Column("payment (days)", WHOLE, between(0, 3650)),
)
_PLACEHOLDER: dict[str, Cell] = {"dealing": "quarterly", "notice (days)": 90.0}
_MONTHS, _FUNDS, _RESTRICTED = 24, 12, 5
_STEPS = (0, 1, 2, 3, 6, 9, 12, 18, 24)
_UNCONFIRMED = "The liquidity terms are placeholders: type the real ones on Terms, and confirm on Settings."


def place_terms(model: Model) -> None:
    """The Terms sheet."""
    guide = (
        "Redemption terms. A row names a fund, a strategy or default, and a fund without a row has those of "
        "the fund that it continues, of its strategy or of default. A lock-up runs from the date invested, "
        "or from the as-of date if that is blank. A gate is the share that may leave on one dealing day."
    )
    default = rows_under(_TERMS, [{"fund": name, **_PLACEHOLDER} for name in model.fund_list])
    sheet = model.inputs.sheet("Terms", guide)
    model.inputs.table(sheet, "liquidity_terms", "Terms", _TERMS, default, model.fund_room)


def add_liquidity(model: Model) -> None:
    """The ladder, and the terms behind it. Needs the Terms sheet."""
    page = model.page(
        "Liquidity",
        "The share of the portfolio that is back in cash by each date, if notice were given on every fund "
        "on the as-of date. Every gate is taken to be used. Side pockets and suspended funds are locked.",
        hint="Type the funds' terms on Terms, and confirm them on Settings.",
    )
    typed = model.book.names["liquidity_terms"].body
    repeated = _first_repeat(model, typed.column(0))
    model.checks.add("No fund stands twice in the terms", f'{repeated}<>""', str(repeated), serious=True)
    unconfirmed = f'{model.setting("terms_confirmed")}<>"yes"'
    model.checks.add("The liquidity terms are real", unconfirmed, f'"{_UNCONFIRMED}"')
    formulas = {
        view: model.ledger.call("FOF_LIQUIDITY", ("liquidity_terms", _MONTHS, quoted(view)))
        .unless(f'{repeated}<>""', str(repeated))
        .needing(model.weights)
        for view in ("ladder", "terms")
    }
    ladder = model.workings.table(
        "ladder", "Liquidity ladder", formulas["ladder"], _MONTHS + 2, model.fund_room + 8
    )
    numbers = {"": GENERAL, "gate": WHOLE_PERCENT}
    terms = model.workings.table("terms", "Terms in use", formulas["terms"], model.fund_room + 1, 9, numbers)
    model.checks.add(
        "Every fund held has terms", f'AND({repeated}="",{ladder.status}<>"")', str(ladder.status)
    )

    page.footnote(f'{model.ledger.figure("positions")}&"."&{model.ledger.notes("holdings", "late")}')
    days, back = ladder.labels(Style("label", DATE)), ladder.column("cumulative")
    answer = say(
        "{soon} of the portfolio could be back in cash by the end of {first}, and {later} by the end of "
        "{second}.",
        soon=percent(back.formula(3), 0),
        first=when(days.formula(3)),
        later=percent(back.formula(12), 0),
        second=when(days.formula(12)),
    )
    least = f"MIN({ladder.cells('cumulative')})"
    short = say(
        " At first, what is owed exceeds the cash by up to {share} of net assets.",
        share=percent(f"-{least}", 1),
    )
    answer += "&" + only_if(f"{least}<-0.0005", short)
    page.lead(
        f"IF({unconfirmed},\"The funds' real terms are not known, so these figures are only an "
        f'illustration.",{answer})'
    )
    top = page.row
    page.heading("Redemption ladder", ladder, width=4)
    fields = {"By the end of": days, "Back in cash": back, "Still locked": ladder.column("locked")}
    page.table({title: _at_steps(field) for title, field in fields.items()}, len(_STEPS))
    drawn = model.workings.derived("The ladder", _MONTHS + 1, {"date": days, "back": back}).body
    owes = model.book.calculation.evaluate(f"{least}<0") is True
    axes = (
        Axis("Date", "mmm yy", months=3, by_month=True),
        Axis("Share of the portfolio", WHOLE_PERCENT, None if owes else 0, 1),
    )
    series = (Series("Back in cash", drawn.column(1)),)
    page.chart_beside(
        Chart("column", "Back in cash by each month end", drawn.column(0), series, *axes), top, left=4
    )

    few = model.workings.top("largest_terms", terms, _FUNDS, Choice("weight", "absolute", without_zeros=True))
    caption = only_if(unconfirmed, '"These are placeholders."')
    page.heading("Terms of the largest holdings", terms, caption=caption)
    fields = {
        "Fund": few.labels(),
        "Weight": few.column("weight"),
        "Dealing": few.column("dealing").as_text(),
        **{title.capitalize(): few.own(title) for title in ("notice", "lock-up", "gate", "payment")},
        "Status": few.column("status").as_text(span=2),
        "Terms of": few.column("terms from").as_text("note"),
    }
    page.table(fields, few.listed)
    page.line(Sentences.of(model.workings, terms, "terms", _RESTRICTED).all, Style("status"))


def _first_repeat(model: Model, names: Area) -> Area:
    """The cell with a sentence on the first name that stands a second time. It is empty if none does."""
    rows = Field(lambda row: str(names.top + row + 1), Style("figure", WHOLE))
    numbers = model.workings.derived("Rows of Terms", names.height, {"row": rows}).body

    def earlier(row: int) -> str:
        name, above, places = names.cell(row, 0), names.part(0, 0, row + 1), numbers.part(0, 0, row + 1)
        return f'IF({name}="",0,SUMPRODUCT(({above}={name})*{places})-{rows.formula(row)})'

    before = model.workings.derived("Repeats", names.height, {"earlier row": Field(earlier, rows.style)}).body
    place = f"MATCH(1,({before}>0)*1,0)"
    words = "'{name}' stands in row {first} of Terms and a second time in row {second}. Keep one row."
    found = {"name": names, "first": before, "second": numbers}
    sentence = say(words, **{key: f"INDEX({cells},{place})" for key, cells in found.items()})
    return model.workings.cell("A fund that stands twice", sentence, GENERAL)


def _at_steps(field: Field) -> Field:
    return Field(lambda row: field.formula(_STEPS[row]), field.style)
