"""Who made or lost the money: trailing returns, contributions, strategies and rolling figures."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import COUNT, DATE, GREY, PERCENT, RATIO, SHARE, WHOLE
from workbooks.templates.frame.blocks import OMITTED, call, single
from workbooks.templates.frame.page import Page
from workbooks.templates.pages.subject import Subject

_NO_BENCHMARK = 'benchmark=""', '""'
_SPARE_STRATEGIES = 3


def add_performance(record: Subject) -> None:
    """The page, for the portfolio's record."""
    model, ledger = record.model, record.model.ledger
    page = record.page(
        "Performance",
        "Returns beside the benchmark, and who made them. Contributions are actual, are not annualised, and "
        "add up to the portfolio's compounded return.",
    )
    trailing_table(page, record, "Portfolio")
    strategies = {row[2] for row in model.book.calculation.rows(model.weights.area.body)}
    room = len(strategies) + _SPARE_STRATEGIES + 2
    model_inputs = ("model_settings", model.markets.kinds) if model.has_factors else ()
    formula = ledger.forecast_call("FOF_GROUPS", ("level",), *model_inputs)
    groups = model.workings.table(
        "groups", "Strategies", formula, room + 1, 7, {"value": COUNT, "funds": WHOLE}
    )
    page.heading("Money and risk by strategy, today", groups)
    columns = {
        "Weight": "weight",
        "Value": "value",
        "Funds": "funds",
        "Share of volatility": "share of volatility",
    }
    page.table(
        {"Strategy": groups.labels(), **groups.columns({**columns, "ES contribution": "es contribution"})},
        room,
    )
    page.sheet.widths[2] = 14
    horizons = {
        "1 month": "1m",
        "3 months": "3m",
        "Year to date": "ytd",
        "1 year": "1y",
        "3 years": "3y",
        "All": "all",
    }
    for by, rows in (("strategy", room), ("fund", model.fund_room + 2)):
        formula = ledger.call("FOF_CONTRIBUTION", (quoted(by),))
        formula = formula.unless(f"{ledger.figure('actual periods')}=0", '""')
        block = model.workings.table(f"by_{by}", f"Contribution by {by}", formula, rows + 1, 8)
        page.heading(f"Contribution by {by}", block)
        placed = page.table({by.title(): block.labels(), **block.columns({**horizons, "Note": "note"})}, rows)
        figures = placed["1 month"].part(0, 0, width=len(horizons))
        page.sheet.mark(figures, f"{figures.anchor()}<0", "loss")
    _rolling(page, record)


def trailing_table(page: Page, subject: Subject, title: str) -> None:
    """The subject's trailing returns over the benchmark's for the same periods."""
    model, days = subject.model, subject.returns.area.body.column(0)
    own = model.workings.table(
        "trailing", "Trailing returns", call("TRAILING_RETURNS", subject.returns), 12, 2
    )
    formula = call("RISK_PERIOD", subject.benchmark, f"MIN({days})", f"MAX({days})").unless(*_NO_BENCHMARK)
    span = model.workings.series(
        "benchmark_span", "The benchmark over the same periods", formula, model.rows, 2
    )
    formula = call("TRAILING_RETURNS", span).unless(*_NO_BENCHMARK)
    index = model.workings.table("benchmark_trailing", "The benchmark's trailing returns", formula, 12, 2)
    labels = {"1 month": "1m", "3 months": "3m", "6 months": "6m", "Year to date": "ytd", "1 year": "1y"}
    labels |= {"3 years": "3y", "5 years": "5y", "10 years": "10y", "All": "all", "To": "as of"}
    ours, theirs = ([*block.statistics(labels).values()] for block in (own, index))
    same_end = f"{ours[-1].first}={theirs[-1].first}"
    alike = [same_end] * (len(labels) - 2) + [
        f"AND({same_end},COUNT({days})=COUNT({span.area.body.column(0)}))"
    ]
    gaps = [
        single(f'IFERROR(IF({condition},{a.first}-{b.first},""),"")')
        for condition, a, b in zip(alike, ours, theirs, strict=False)
    ]
    page.heading("Trailing returns, as a rate a year beyond one year", own, index)
    page.facts({title: ours, "Benchmark": theirs, "Difference": gaps}, tuple(labels))
    page.row -= 1
    page.line(f'"Benchmark: "&{model.markets.benchmark_words}')
    page.row += 1


def _rolling(page: Page, record: Subject) -> None:
    model, periods = record.model, f"COUNT({record.returns.area.body.column(0)})"
    year = model.funds.periods_per_year
    window = model.setting("rolling_window", float(max(year * (3 if len(model.funds) > 6 * year else 1), 8)))
    charts, blocks = [], []
    for statistic, number in (("annual volatility", SHARE), ("beta", RATIO), ("alpha", PERCENT)):
        relative = statistic != "annual volatility"
        formula = call(
            "ROLLING_STATS",
            record.returns,
            quoted(statistic),
            window,
            model.rates,
            record.benchmark if relative else OMITTED,
        )
        formula = formula.unless(f"{periods}<{window}", '""')
        formula = formula.unless(*_NO_BENCHMARK) if relative else formula
        name = statistic.split()[-1]
        blocks.append(
            model.workings.series(f"rolling_{name}", f"Rolling {name}", formula, model.rows, 2, {"": number})
        )
        feed = model.workings.feed(blocks[-1], 1)
        dates, values = (
            feed.keys("date", DATE),
            feed.add(name, feed.held(str(blocks[-1].area.body.column(1))), number),
        )
        title = {"volatility": "Volatility a year", "beta": "Beta to the benchmark", "alpha": "Alpha a year"}[
            name
        ]
        series = (Series(title, values, colour=GREY if relative else None),)
        charts.append(Chart("line", title, dates, series, model.time_axis(), Axis(name.title(), number)))
    page.heading("Rolling figures", *blocks)
    page.line(
        f'"Each is over "&{window}&" periods."&IF(benchmark=""," Beta and alpha need a benchmark: name one '
        f'on Settings.","")'
    )
    page.charts(charts[0])
    page.charts(*charts[1:])
