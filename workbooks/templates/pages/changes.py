"""This period beside the last, and the figures that an update is to keep."""

from udfs.functions.portfolio.published import KEPT_PERIODS, PAST_RETURN
from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import DATE, GENERAL, RATIO, SHARE, WHOLE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, first_reason, remark, single
from workbooks.templates.frame.holdings import HAS_NAV
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice, Top
from workbooks.templates.pages.book_subject import Today
from workbooks.templates.pages.factor_model import FactorModel
from workbooks.templates.pages.names import LIMITS
from workbooks.templates.pages.risk import now_and_before, var_bridge

_FAMILIES, _FORECASTS = 6, 12


def add_changes(today: Today, factors: FactorModel | None) -> None:
    """Return, risk, weights, exposures and breaches, and why the VaR moved."""
    model, forecast, past = today.model, today.forecast, today.past
    page = model.page(
        "What changed", "", hint="Update keeps each period's weights, exposures and breaches for this page."
    )
    today.state_basis(page)
    then = model.when(today.change.statistic("since").first)
    page.lead(
        say(
            "Since {then} the VaR has gone from {before} to {now}: {returns} through new returns, and "
            "{trades} through trades.{rest}",
            then=then,
            rest=only_if(
                f"ABS({today.change.statistic('var before').first}-{today.before('var')})>=0.00005",
                '" Late or restated figures make the rest."',
            ),
            before=percent(today.before("var")),
            now=percent(forecast.statistic("var").first),
            returns=percent(today.change.statistic("new returns").first),
            trades=percent(today.change.statistic("trades").first),
        )
    )
    top = page.row
    caption = (
        f'IF({past.last}=0,"Before is worked out from today\'s data.","Before is as it was shown then.")'
    )
    page.heading("Headlines", forecast, width=7, caption=f'{caption}&" "&{model.ledger.fee_words}')
    _headlines(page, today)
    with page.beside(top):
        var_bridge(page, today, 8)
    _breaches(page, today)
    _keep(today, "weight", model.weights)
    latest = model.workings.table("to_keep", "Returns to keep", today.published("keep"), KEPT_PERIODS + 1, 2)
    _keep(today, PAST_RETURN, latest)
    official = model.workings.line("The returns are official", f"IF({HAS_NAV},1,0)")
    model.kept += [("level", None, model.book.names["level"]), ("official", None, official)]
    if factors:
        _keep(today, "exposure", factors.families)
    if not past.exists:
        return
    top, cash = page.row, model.ledger.figure("cash")
    _by_name(page, today, ("Fund", "weight"), model.ledger.by_weight, SHARE, 0)
    if factors:
        few = model.workings.top("moved_families", factors.families, _FAMILIES, Choice(rest="drop"))
        with page.beside(top):
            _by_name(page, today, ("Family", "exposure"), few, RATIO, page.middle)
    repaid = say(
        "Cash has gone from {then} to {now}: the loan is repaid.",
        then=percent(past.cash, 1),
        now=percent(cash, 1),
    )
    page.line(
        only_if(f"IFERROR(AND({past.then('weight', quoted('cash'))}+0<0,{cash}>=-0.005),FALSE)", repaid),
        Style("label"),
    )
    page.heading("What the latest update found")
    for row in range(past.notes.height):
        page.line(f'{past.notes.cell(row, 0)}&""', Style("label"))


def add_published(page: Page, today: Today) -> None:
    """On the backtest's page, the forecasts as the packs gave them."""
    if not today.past.exists:
        return
    model = today.model
    formula = today.published("forecasts", OMITTED, today.rolling, "level")
    rows = model.workings.room(formula, model.spare_rows)
    block = model.workings.table("published", "Published forecasts", formula, rows, 6)
    words = (
        "\"The VaR that each pack gave for the next period, beside that which today's data and settings "
        'give. The return is that of the holdings."'
    )
    page.heading("The forecasts as published", block, caption=only_if(f"{block.count}>0", words))
    fields = {
        model.period.title(): block.labels(Style("label", DATE)),
        **block.columns({"Published VaR": "published", "Recalculated": "recalculated", "Return": "return"}),
        "Exception": block.column("exception").as_text(),
        "Note": block.column("note"),
    }
    shown = min(model.workings.count(block) + 1, _FORECASTS)
    page.mark_words(page.table(fields, shown)["Exception"], {"yes": "bad"})


def _headlines(page: Page, today: Today) -> None:
    model, forecast, ledger = today.model, today.forecast, today.model.ledger
    breaches = single(f'IFERROR(SUMPRODUCT(({today.limits.cells("status")}="breach")*1),"")', WHOLE)
    figures = {
        "return": (f"Return, last {model.period}", single(ledger.last_return)),
        "var": ("VaR", forecast.statistic("var")),
        "es": ("ES", forecast.statistic("es")),
    }
    if ledger.money:
        figures["value"] = "Value of the book", ledger.status.statistic("value").shown(ledger.money)
        figures["var amount"] = "VaR in money", forecast.statistic("var amount").shown(ledger.money)
        figures["es amount"] = "ES in money", forecast.statistic("es amount").shown(ledger.money)
    figures["breaches"] = "Limits breached", breaches
    rows = {title: now_and_before(now, today.before(figure)) for figure, (title, now) in figures.items()}
    placed = page.facts(rows, ("Now", "Before", "Change"))
    model.kept += [(figure, None, placed[title].cell(0, 0)) for figure, (title, _) in figures.items()]


def _keep(today: Today, figure: str, block: Block) -> None:
    names, values = (block.area.body.column(column) for column in (0, 1))
    today.model.kept += [(figure, names.cell(row, 0), values.cell(row, 0)) for row in range(names.height)]


def _by_name(page: Page, today: Today, titles: tuple[str, str], few: Top, number: str, left: int) -> None:
    (title, figure), past, names = titles, today.past, few.labels()
    given = figure, names, few.own(figure).shown(number)
    page.heading(f"{figure.title()}s", left=left, width=page.middle)
    fields = {"Now": given[2], "Before": few.if_own(past.by_name(*given)), "Change": past.change(*given)}
    page.table({title: names, **fields}, few.listed, left)


def _breaches(page: Page, today: Today) -> None:
    model, past, limits = today.model, today.past, today.limits
    names, status = limits.labels(), limits.column("status")
    rows: int = model.book.names["weight_limits"].height - 1
    flags = Field(
        lambda row: f'IF({status.formula(row)}="","",({status.formula(row)}="breach")*1)',
        Style("figure", GENERAL),
    )
    kept: Area = model.workings.derived("Breaches", rows, {"limit": names, "breached": flags}).body
    model.kept += [("breach", kept.cell(row, 0), kept.cell(row, 1)) for row in range(rows)]
    kinds = (("New", 1, 0), ("Continuing", 1, 1), ("Ended", 0, 1)) if past.exists else (("Now", 1, 0),)
    lines, words = {}, names.worded(LIMITS)
    for title, now, before in kinds:
        parts = []
        for row in range(rows):
            was = past.then("breach", str(kept.cell(row, 0)))
            parts.append(f'IF(AND({kept.cell(row, 1)}={now},({was}=1)*1={before}),{words.formula(row)},"")')
        found = model.workings.listing(f"{title} breaches", parts)
        lines[title] = remark(first_reason([limits], f'IF({found}="","None.",{found})'))
    page.heading("Breaches", limits)
    page.facts(lines)
