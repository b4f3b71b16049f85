"""The fund of funds on one page."""

from dataclasses import replace

from workbooks.sheets.area import Area
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import AMBER, COUNT, GENERAL, RATIO, SHARE, Style
from workbooks.templates.frame.blocks import Block, Field, call, first_reason, single
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.pages.factor_model import FactorModel
from workbooks.templates.pages.stress import actual_in_crises
from workbooks.templates.pages.subject import DRAWDOWNS, Subject

_COLUMNS, _HALF, _TILE = 12, 6, 2
_NO_FIGURE = "n/a"
_BARS, _LISTED, _CHART_ROWS = 8, 5, 14


def open_dashboard(model: Model) -> Page:
    """The empty page, which comes first although it draws on the others."""
    sheet = model.book.add_sheet("Dashboard")
    sheet.widths = dict.fromkeys(range(_COLUMNS), 10.5)
    sheet.one_page = True
    guide = (
        f"VaR is the loss in a {model.period} that should be exceeded only rarely; ES is the mean loss when "
        "it is. Both are positive for a loss. The backtest light says whether past forecasts held."
    )
    model.masthead.add(sheet, guide, _COLUMNS)
    return Page(sheet, _COLUMNS)


def add_attention(page: Page, model: Model, breaches: Area, watched: Area) -> None:
    """What needs a decision, and the analyst's own words."""
    limits = model.book.names["w_limits"]
    page.heading("Needs attention")
    states = (
        f'IF(COUNT({limits.column(1)})=0,"No limit is measured: see '
        f'Limits.","No limit measured is breached.")'
    )
    line = page.sheet.area(page.row, 0, 1, _COLUMNS)
    page.line(f'IF({breaches}="",{states},"Limits breached: "&{breaches}&".")', Style("label"))
    page.sheet.mark(line, f'LEFT({line.anchor(fixed_column=True)},15)="Limits breached"', "bad")
    page.sheet.least_heights[page.row] = 28
    page.line(f'"Watch list: "&IF({watched}="","no fund",{watched})&"."', Style("label"))
    comment = model.setting("comment")
    page.line(f'IF({comment}="","","Comment: "&{comment})', Style("label"))


def fill_dashboard(
    page: Page,
    subject: Subject,
    fund_risk: Block,
    factors: FactorModel | None,
    replay: Block | None,
    today: Subject | None = None,
) -> None:
    """``subject`` is the portfolio's record, and ``today`` has the risk of today's weights.

    Without factors, the largest holdings and the worst drawdowns stand in for exposures and stresses.
    """
    model, today = subject.model, today or subject
    _risk_tiles(page, today)
    _record_tiles(page, subject)
    page.charts(*subject.wealth_charts, rows=_CHART_ROWS)
    share = Axis("Share of portfolio volatility", SHARE)
    contributors = _bars(model, fund_risk, "share of volatility", "Largest risk contributors", "Fund", share)
    if factors:
        second = _bars(
            model, factors.families, "exposure", "Largest exposures", "Family", Axis("Beta", RATIO)
        )
    else:
        second = _bars(model, model.weights, "weight", "Largest holdings", "Fund", Axis("Weight", SHARE))
    page.charts(
        contributors, replace(second, series=(replace(second.series[0], colour=AMBER),)), rows=_CHART_ROWS
    )
    top = page.row
    _risk_views(page, today, factors)
    page.row = top
    if replay:
        _stresses(page, model, replay)
    else:
        _drawdowns(page, subject)
    _warnings(page, model)


def _money(figure: Field) -> Field:
    return single(f'IF(ISNUMBER({figure.first}),{figure.first},"{_NO_FIGURE}")', COUNT)


def _risk_tiles(page: Page, today: Subject) -> None:
    model, forecast, kupiec = today.model, today.forecast, today.kupiec
    ahead = f'"Next {model.period}\'s "&level*100&"% '
    page.heading("Risk of today's weights")
    light = f'IF({kupiec.status}="",{kupiec.statistic("traffic light").first},"no test")'
    tiles = page.tiles(
        {
            '"Value of the book"': _money(model.ledger.status.statistic("value")),
            ahead + 'VaR"': forecast.statistic("var"),
            '"VaR in money"': _money(forecast.statistic("var amount")),
            ahead + 'ES"': forecast.statistic("es"),
            '"ES in money"': _money(forecast.statistic("es amount")),
            '"Backtest light"': single(light, GENERAL),
        },
        _TILE,
    )
    page.row -= 1
    exceptions, forecasts = (kupiec.statistic(row).first for row in ("exceptions", "observations"))
    record = (
        f'"Backtest of the "&var_model&" model: "&{exceptions}&" exceptions in "&{forecasts}&" forecasts."'
    )
    page.line(f'IF({kupiec.status}="",{record},"No backtest: "&{kupiec.status})', Style("note"))
    today.state_basis(page)
    page.traffic_light(tiles[-1][1])
    model.headlines += tiles


def _record_tiles(page: Page, record: Subject) -> None:
    model, performance, word = record.model, record.performance, record.model.ledger.record_word()
    status = model.ledger.status
    page.sheet.formula(page.sheet.area(page.row, 0, 1, _COLUMNS), f'{word}&" returns"', Style("heading"))
    page.row += 1
    last = status.statistic("last return").first
    figures = {
        "annual return": performance.statistic("annual return"),
        "annual volatility": performance.statistic("annual volatility"),
        "Sharpe ratio": performance.statistic("sharpe"),
        "maximum drawdown": performance.statistic("max drawdown"),
    }
    tiles = page.tiles(
        {
            f'"Actual return, last {model.period}"': single(f'IF(ISNUMBER({last}),{last},"{_NO_FIGURE}")'),
            '"Weight estimated in it"': status.statistic("late share"),
            **{f'{word}&" {caption}"': figure for caption, figure in figures.items()},
        },
        _TILE,
    )
    page.row -= 1
    page.line(model.markets.rate_words)
    record.state_basis(page)
    model.headlines += tiles


def _bars(model: Model, block: Block, by: str, title: str, category: str, axis: Axis) -> Chart:
    name = title.lower().replace(" ", "_")
    formula = call("RISK_SORT", block, quoted(by), quoted("absolute"))
    ranked = model.workings.table(name, title, formula, block.area.height, block.area.width)
    top = model.workings.derived(
        title, _BARS, {category: ranked.labels().shortened(), by: ranked.column(by)}
    ).body
    return Chart("bar", title, top.column(0), (Series(axis.title, top.column(1)),), Axis(category), axis)


def _risk_views(page: Page, subject: Subject, factors: FactorModel | None) -> None:
    table, forecast = subject.risk_table, subject.forecast
    page.heading(f"Loss in one {subject.model.period}, at today's weights", forecast, width=_HALF - 1)
    views = {"Forecast from recent returns": [forecast.statistic("var"), forecast.statistic("es")]}
    if factors:
        views["Factor model"] = [factors.risk.statistic("var"), factors.risk.statistic("es")]
    for title, method in (("as it stands", "historical"), ("g-and-h fit", "gh"), ("normal fit", "normal")):
        views[f"Pro forma history, {title}"] = [table.figure(method, "var"), table.figure(method, "es")]
    page.facts(views, ("VaR", "ES"), label_span=3)


def _stresses(page: Page, model: Model, replay: Block) -> None:
    formula = call("RISK_SORT", replay, quoted("with carry"), quoted("smallest"))
    worst = model.workings.table(
        "worst_crises", "Worst crises", formula, replay.area.height, replay.area.width
    )
    page.heading("Worst stresses at today's exposures, with carry", left=_HALF)
    uncovered = f'IF({worst.labels().first}="","The factors cover none of the crises on Scenarios.","")'
    page.line(first_reason([replay], uncovered), Style("status"), left=_HALF)
    fields = {
        "Crisis": worst.labels(),
        "Replayed": worst.column("with carry"),
        "Pro forma": worst.column("realised"),
        "Actual": actual_in_crises(model, worst),
    }
    page.table(fields, _LISTED, left=_HALF, label_span=3)


def _drawdowns(page: Page, subject: Subject) -> None:
    block = subject.drawdowns
    page.heading("Worst drawdowns of that record", block, left=_HALF)
    fields = {
        "From": block.column("start"),
        "Trough": block.column("trough"),
        "Recovered": block.column("end"),
    }
    page.table({**fields, "Depth": block.column("depth")}, DRAWDOWNS, left=_HALF, label_span=3)


def _warnings(page: Page, model: Model) -> None:
    findings = model.findings
    page.heading("Data warnings and notes")
    page.sheet.least_heights[page.row] = 38
    page.line('IF(notes="","None: no gap, stale run or spike.",notes)', Style("status"))
    fields = {"Fund": findings.labels(), "Date": findings.column("date"), "Value": findings.column("value")}
    page.table({**fields, "Finding": findings.column("note")}, _LISTED, label_span=3)
