"""Past performance: fund by fund, by calendar month, and the deepest drawdowns."""

from workbooks.sheets.styles import PERCENT, WHOLE, Style
from workbooks.templates.frame.blocks import Field, call, first_reason
from workbooks.templates.frame.page import Page
from workbooks.templates.pages.subject import DRAWDOWNS, Subject

MEASURES = {
    "Annual return": "annual return",
    "Annual volatility": "annual volatility",
    "Sharpe ratio": "sharpe",
    "Sortino ratio": "sortino",
    "Maximum drawdown": "max drawdown",
}
AGAINST_BENCHMARK = {
    "Alpha a year": "alpha",
    "Beta": "beta",
    "Tracking error": "tracking error",
    "Information ratio": "information ratio",
    "Up capture": "up capture",
    "Down capture": "down capture",
}
_CALENDAR_COLUMNS = 14


def add_summary(subject: Subject) -> None:
    """The holdings, each fund's record, and the portfolio's."""
    model, weights = subject.model, subject.model.weights
    page = model.page(
        "Summary",
        "What is held, and how the portfolio and each fund have done. Each fund is measured over its own "
        "history, so compare funds of different ages with care. Drawdowns are positive for a loss.",
        subject.name,
        _CALENDAR_COLUMNS,
    )
    subject.state_basis(page)
    page.heading("The portfolio", subject.performance)
    top = page.row
    page.facts(subject.performance.statistics(MEASURES))
    bottom, page.row = page.row, top
    drawdown_table(page, subject, left=4)
    page.row = max(page.row, bottom) - 1
    page.line(model.markets.rate_words)
    page.row += 1
    page.heading("Against the benchmark")
    page.line(
        f'{model.markets.benchmark_words}&" '
        f'"&{first_reason([subject.benchmark] if subject.benchmark else [])}'
    )
    page.facts(subject.performance.statistics(AGAINST_BENCHMARK))

    room = model.fund_room
    funds = model.workings.table(
        "funds", "Performance by fund", call("PERF_STATS", model.held, model.rates), 16, room + 1
    )
    page.heading("Holdings", weights, funds)
    fields = {
        "Fund": weights.labels(),
        "Strategy": Field(weights.column("strategy").formula, Style("label")),
        "Weight today": weights.column("weight"),
        "Value": weights.column("value"),
        "Status": Field(weights.column("status").formula, Style("figure")),
        "From": weights.column("first"),
        "To": weights.column("last"),
        **funds.statistics(MEASURES),
        f"Worst {model.period}": funds.statistic("worst period"),
    }
    status = page.table(fields, room + 1)["Status"]
    page.sheet.mark(status, f'OR({status.anchor()}="late",{status.anchor()}="stopped")', "caution")
    page.row -= 1
    page.facts(model.ledger.status.statistics({"Cash": "cash", "The whole book": "value"}))
    page.sheet.widths.update({1: 16, 3: 15})
    calendar(page, subject)


def drawdown_table(page: Page, subject: Subject, left: int = 0) -> None:
    """The deepest drawdowns. One with no recovery date is still open."""
    block, periods = subject.drawdowns, f"{subject.model.period.title()}s"
    fields = {
        "Drawdown": block.column("depth"),
        "From": block.column("start"),
        "Trough": block.column("trough"),
        "Recovered": block.column("end"),
        f"{periods} down": block.column("to trough"),
        f"{periods} to recover": block.column("recovery"),
    }
    page.table(fields, DRAWDOWNS, left)


def calendar(page: Page, subject: Subject) -> None:
    """Returns by year and month."""
    model = subject.model
    years = model.rows // model.funds.periods_per_year + 2
    block = model.workings.table(
        "calendar", "Calendar", call("CALENDAR_RETURNS", subject.returns), years + 1, 14
    )
    page.heading("Returns by month and year", block)
    months = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
    fields = {
        "Year": block.labels(Style("label", WHOLE)),
        **{month.title(): block.column(month) for month in months},
    }
    placed = page.table({**fields, "Whole year": block.column("total").shown(PERCENT)}, years)
    figures = placed["Jan"].part(0, 0, width=len(months) + 1)
    page.sheet.mark(figures, f"{figures.anchor()}<0", "loss")
