"""What fees took from past returns, and what they would take from a sum of money."""

from dataclasses import replace

from workbooks.sheets.area import Area
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import (
    AMBER,
    AMOUNT,
    BLUE,
    COUNT,
    DATE,
    GENERAL,
    GREY,
    MONEY,
    PERCENT,
    WHOLE,
    Style,
)
from workbooks.templates.frame.blocks import Block, Field, call, copied, either, single
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import number, percent, say
from workbooks.templates.frame.settings import between, choices_of
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.performance import MEASURES

_TERMS = {
    "management": "management_fee",
    "performance": "performance_fee",
    "hurdle": "hurdle",
    "mark": "mark",
    "crystallize": "crystallize",
    "reset years": "reset_years",
}
_OWN_TERMS = (
    Column("fund", names=True),
    *(Column(title, PERCENT, between(0, 1)) for title in ("management", "performance", "hurdle")),
    *(Column(title, validation=choices_of("FEE_SCHEDULE", title)) for title in ("mark", "crystallize")),
    Column("reset years", WHOLE, between(0, 100, "integer")),
)
_LAYER_ROWS, _MAX_YEARS = 12, 30
_SHEET = "Fee series"
_ARE_GROSS = 'returns_are="gross"'
_WHICH = (
    f'IF({_ARE_GROSS},"The returns given are gross.","The returns given are "&IF(returns_are="","taken to be '
    f'","")&"net. Gross returns are estimates, worked back from the terms.")'
)


def add_gross_to_net(
    model: Model, given: Block | None = None, name: str = "chosen_fund", *, gross: Block | None = None
) -> None:
    """One fund under the terms on Settings. ``gross`` is another name for ``given``, the fund's returns."""
    if not (given := given or gross):
        raise TypeError("add_gross_to_net() needs the fund's returns")
    model.setting("returns_are")
    page = model.page(
        "Gross to net",
        "Money is from 100 invested at the start. No performance fee is earned below the high-water mark.",
        name,
        hint="Pick the fund and its terms on Settings.",
    )
    workings = model.workings
    page.line(_WHICH, Style("status"))
    fields = {
        "fund": single('"default"', GENERAL),
        **{title: single(model.setting(name), GENERAL) for title, name in _TERMS.items()},
    }
    back = call("GROSS_RETURNS", given, workings.derived("Terms on Settings", 1, fields))
    formula = either(_ARE_GROSS, call("RISK_SELECT", given, name), back)
    gross = workings.series("gross", "Gross returns", formula, model.rows, 2, sheet=_SHEET)
    formula = call("FEE_SCHEDULE", gross, *map(model.setting, _TERMS.values()))
    schedule = workings.series("schedule", "Fee schedule", formula, model.rows, 9, sheet=_SHEET)
    net = workings.series(
        "net", "Net returns", call("RISK_SELECT", schedule, '"net return"'), model.rows, 2, sheet=_SHEET
    )
    rate = model.rates
    before, after = (
        workings.table(f"{word}_past", f"Performance, {word}", call("PERF_STATS", returns, rate), 16, 2)
        for word, returns in (("gross", gross), ("net", net))
    )
    page.lead(
        say(
            "Fees of {management} and {performance} turn a return of {gross} a year into {net}.",
            management=percent("management_fee", 1),
            performance=percent("performance_fee", 0),
            gross=percent(before.statistic("annual return").first),
            net=percent(after.statistic("annual return").first),
        )
    )
    page.heading("Before and after fees", schedule)
    top = page.row
    rows = {title: [before.statistic(label), after.statistic(label)] for title, label in MEASURES.items()}
    last = f"COUNT({schedule.area.body.column(0)})"
    rows["Final value"] = [
        single(f'IFERROR(INDEX({schedule.cells(label)},{last}),"")', MONEY)
        for label in ("gross value", "net value")
    ]
    placed = page.facts(rows, ("Gross", "Net"))
    model.headlines += [("Fund", model.book.names[name])]
    model.headlines += [
        (f"Annual return, {w}", placed["Annual return"].cell(0, c)) for c, w in enumerate(("gross", "net"))
    ]
    page.facts(
        {
            f"{label.capitalize()}s in all": single(f'IFERROR(SUM({schedule.cells(label)}),"")', MONEY)
            for label in ("management fee", "performance fee")
        }
    )
    feed = workings.feed(schedule, 3)
    dates = feed.keys("date", DATE)
    series = tuple(
        Series(label.capitalize(), feed.column(label, MONEY), colour=colour)
        for label, colour in (("gross value", GREY), ("high-water mark", AMBER), ("net value", BLUE))
    )
    page.row = max(page.row, top + 22)
    page.chart_beside(
        Chart("line", "Value of 100 invested", dates, series, model.time_axis(), Axis("Value", COUNT)), top, 4
    )


def add_layers(model: Model) -> None:
    """The funds' fees and the fund of funds' own."""
    page = model.page(
        "Layers",
        "Both layers of fees on the portfolio, from 100 invested. The netting cost is performance fees "
        "paid to winners while other funds lost: a single fund with the same return would not have earned "
        "them.",
    )
    ledger = model.ledger
    page.footnote(ledger.actual_basis)
    own = [model.setting(name) for name in ("fof_management", "fof_performance", "fof_hurdle")]
    page.line(_WHICH, Style("status"))
    terms = _all_terms(model)
    formula = either(
        _ARE_GROSS,
        call("RISK_SELECT", model.returns, "present_names"),
        call("GROSS_RETURNS", model.returns, terms, ledger.holdings),
    )
    gross = model.workings.series(
        "all_gross", "Gross returns of all funds", formula, model.rows, model.fund_room + 1, sheet=_SHEET
    )
    given = gross, ledger.holdings, terms, *own
    numbers = {"": MONEY, "per year": PERCENT, "fees per year": PERCENT, "gross gain": MONEY}
    summary, funds = (
        model.workings.table(
            f"layers_{view}",
            f"Fee layers: {view}",
            call("FEE_LAYERS", *given, f'"{view}"', "crystallize", ledger.cash, ledger.rebalancing),
            rows + 1,
            6,
            numbers,
        )
        for view, rows in (("summary", _LAYER_ROWS), ("funds", model.fund_room + 1))
    )
    page.heading("From gross gain to net", summary)
    top = page.row
    items = {
        "Gross gain": "gross gain",
        "Funds' management fees": "fund management fees",
        "Funds' performance fees": "fund performance fees",
        "Fund of funds' management fee": "fof management fee",
        "Fund of funds' performance fee": "fof performance fee",
        "Net gain": "net gain",
        "All fees": "total fees",
        "Of which netting cost": "netting cost",
    }
    columns = {"A year": "per year", "Money": "amount", "Share of gross gain": "share of gross gain"}
    placed = page.facts(
        {t: [summary.figure(item, c) for c in columns.values()] for t, item in items.items()}, tuple(columns)
    )
    model.headlines += [("Portfolio's fees a year, both layers", placed["All fees"].cell(0, 0))]
    page.lead(
        say(
            "Both layers of fees take {rate} a year{share}.",
            rate=percent(placed["All fees"].cell(0, 0)),
            share=say(", or {share} of the gross gain", share=percent(placed["All fees"].cell(0, 2), 0)),
        )
    )
    yearly = placed["Gross gain"].part(0, 0, 6, 1)
    page.row += 5
    axes = Axis("Item"), Axis("Share of value a year", PERCENT)
    page.chart_beside(
        Chart("bar", "Who gets the gain", yearly.part(0, -1, width=1), (Series("A year", yearly),), *axes),
        top,
        5,
    )

    page.heading("Fund by fund, in money", funds)
    labels = ("gross gain", "management fee", "performance fee", "net gain", "fees per year")
    every = model.workings.top("dearest_funds", funds, model.fund_room + 1, Choice("gross gain"))
    figures = {label.capitalize(): replace(every.column(label), span=2) for label in labels}
    figures["Fees per year"] = every.own("fees per year")
    page.table({"Fund": every.labels(), **figures}, every.listed + 1)


def _all_terms(model: Model) -> Area:
    """The default terms above the funds' own. What a row named default leaves blank is as on Settings."""
    guide = "Terms that differ from those on Settings. A row names a fund, a strategy or default."
    sheet = model.inputs.sheet("Fund terms", guide)
    typed = model.inputs.table(
        sheet, "fund_terms", "Fund terms", _OWN_TERMS, rows_under(_OWN_TERMS), model.fund_room
    )

    def field(place: int, default: str) -> Field:
        def formula(row: int) -> str:
            if row:
                return f'IF({typed.cell(row, 0)}="default","",{copied(typed.cell(row, place))})'
            own = f'INDEX({typed.column(place)},MATCH("default",{typed.column(0)},0))'
            return f'IFERROR(IF({own}="",{default},{own}),{default})' if place else default

        return Field(formula, Style("figure" if place else "label", _OWN_TERMS[place].number))

    defaults = ['"default"', *_TERMS.values()]
    fields = {column.title: field(place, defaults[place]) for place, column in enumerate(_OWN_TERMS)}
    return model.workings.derived("Terms of all funds", typed.height, fields)


def add_projection(model: Model) -> None:
    """Both layers in money, year by year."""
    page = model.page(
        "Projection",
        "What both layers would take, on average over simulated years. Lost to fees also counts the growth "
        "that the fees would have earned.",
        hint="Set the amount, the years and the expected return on Settings.",
    )
    recipients = {
        "recipient": ('"Managers"', '"Fund of funds"'),
        "management": ("management_fee", "fof_management"),
        "performance": ("performance_fee", "fof_performance"),
        "hurdle": ("hurdle", "fof_hurdle"),
        "mark": ("mark", '"high-water"'),
        "reset years": ("reset_years", '""'),
    }
    fields = {
        title: Field(formulas.__getitem__, Style("figure", GENERAL if title == "reset years" else PERCENT))
        for title, formulas in recipients.items()
    }
    terms = model.workings.derived("Terms of both layers", 2, fields)
    amount, gross, years = map(model.setting, ("amount", "gross_return", "years"))
    formula = call("FEE_PROJECTION", amount, gross, years, terms, model.setting("gross_volatility"))
    block = model.workings.table("projection", "Fee projection", formula, _MAX_YEARS + 2, 9, {"": AMOUNT})
    feed = model.workings.feed(block, 2)
    ahead = feed.keys("year", WHOLE)
    series = tuple(
        Series(title, feed.column(label, COUNT), colour=colour)
        for title, label, colour in (
            ("Without fees", "value without fees", GREY),
            ("After fees", "closing value", BLUE),
        )
    )
    page.lead(
        say(
            "In {years} years, {amount} is expected to grow to {net}. Without fees it would be {gross}.",
            years=years,
            amount=number(amount),
            net=number(block.under("closing value", years)),
            gross=number(block.under("value without fees", years)),
        )
    )
    page.heading("Value and fees by year", block)
    page.charts(
        Chart("curve", "Expected value", ahead, series, Axis("Years", WHOLE, 1), Axis("Money", COUNT))
    )
    labels = (
        "gross gain",
        "Managers",
        "Fund of funds",
        "total fees",
        "closing value",
        "lost to fees",
    )
    columns = block.columns({label.capitalize(): label for label in labels})
    page.table(
        {"Year": block.labels(Style("label", WHOLE)).worded({"total": "Total"}), **columns}, _MAX_YEARS + 1
    )
