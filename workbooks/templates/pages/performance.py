"""Past performance: over trailing periods, fund by fund, by calendar month, and the deepest drawdowns."""

from workbooks.sheets.area import Area
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import CHANGE, DATE, PERCENT, RATIO, SHARE, WHOLE, Style
from workbooks.templates.frame.blocks import OMITTED, call, first_reason, single
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.subject import DRAWDOWNS, NO_BENCHMARK, Subject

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
# Each with its label and the years that it needs.
HORIZONS = {
    "1 month": ("1m", 0),
    "3 months": ("3m", 0),
    "6 months": ("6m", 0),
    "Year to date": ("ytd", 0),
    "1 year": ("1y", 0),
    "3 years": ("3y", 3),
    "5 years": ("5y", 5),
    "10 years": ("10y", 10),
    "Since start": ("all", 0),
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def horizons(subject: Subject) -> dict[str, str]:
    """Those that the record is long enough for. Any fund may be picked, so there the longest counts."""
    model = subject.model
    periods = len(model.funds) if subject.noun == "Fund" else model.workings.count(subject.returns)
    years = periods / model.funds.periods_per_year
    return {title: label for title, (label, needed) in HORIZONS.items() if years >= needed}


def trailing_table(page: Page, subject: Subject) -> None:
    """The subject's trailing returns over the benchmark's for the same periods."""
    labels, own = horizons(subject), subject.trailing
    ours = [*own.statistics(labels).values()]
    theirs = [single(subject.benchmark_return(label)) for label in labels.values()]
    gaps = [single(f'IFERROR({a.first}-{b.first},"")', CHANGE) for a, b in zip(ours, theirs, strict=True)]
    ends = subject.model.when(subject.benchmark_trailing.statistic("as of").first)
    caption = say(
        "To {end}, and as a rate a year beyond one year. Benchmark: {name}{behind}.{fees}",
        fees=f'" "&{subject.model.ledger.fee_words}' if subject.noun == "Portfolio" else '""',
        end=subject.model.when(own.statistic("as of").first),
        name=subject.model.markets.benchmark_words,
        behind=only_if(f'{subject.benchmark_return("last")}=""', f'", which ends in "&{ends}'),
    )
    page.heading("Returns", own, subject.benchmark_trailing, caption=caption)
    placed = page.facts({subject.noun: ours, "Benchmark": theirs, "Difference": gaps}, tuple(labels))
    page.losses(placed[subject.noun].part(0, 0, height=3))


def add_summary(subject: Subject) -> None:
    """The holdings, each fund's record, and the portfolio's."""
    model, weights, past = subject.model, subject.model.weights, subject.performance
    page = subject.page(
        "Summary",
        "Each fund is measured over its own history, so compare funds of different ages with care. Drawdowns "
        "are positive for a loss.",
    )
    page.lead(record_sentence(subject, "The portfolio has"), f'" "&{model.ledger.fee_words}')
    formula = call("PERF_STATS", model.held, model.rates)
    funds = model.workings.table("funds", "Performance by fund", formula, 16, model.fund_room + 1)
    every = model.ledger.by_weight
    page.heading("Every fund in the holdings", weights, funds, caption=model.markets.rate_words)
    fields = {
        "Fund": every.labels(),
        "Weight": every.column("weight"),
        "Status": every.column("status").as_text(),
        "Strategy": every.column("strategy").as_text("message", 2),
        "From": every.own("first"),
        "To": every.own("last"),
        **every.statistics(funds, {**MEASURES, f"Worst {model.period}": "worst period"}),
    }
    page.mark_words(page.table(fields, every.listed)["Status"], {"late": "caution", "stopped": "caution"})
    top = page.row
    page.heading(
        "The portfolio against its benchmark", past, width=page.middle, caption=benchmark_caption(subject)
    )
    page.facts(past.statistics(AGAINST_BENCHMARK))
    with page.beside(top):
        drawdown_table(page, subject, page.middle)
    _rolling(page, subject)
    calendar(page, subject)


def record_sentence(subject: Subject, who: str) -> str:
    """A formula for a sentence on the whole record."""
    past, days = subject.performance, subject.returns.area.body.column(0)
    return say(
        who
        + " returned {rate} a year since {start}, with a volatility of {risk} and a deepest fall of {fall}.",
        rate=percent(past.statistic("annual return").first),
        start=subject.model.when(f"MIN({days})"),
        risk=percent(past.statistic("annual volatility").first),
        fall=percent(past.statistic("max drawdown").first),
    )


def benchmark_caption(subject: Subject) -> str:
    """A formula for the benchmark's name, or for why it is not found."""
    words = f'"Benchmark: "&{subject.model.markets.benchmark_words}&"."'
    return first_reason([subject.benchmark] if subject.benchmark else [], words)


def drawdown_table(page: Page, subject: Subject, left: int = 0) -> None:
    """The deepest drawdowns. One with no recovery date is still open."""
    block, periods = subject.drawdowns, f"{subject.model.period.title()}s"
    page.heading("Deepest falls", block, left=left, caption='"One with no date of recovery is still open."')
    fields = {
        "Depth": block.column("depth"),
        "From": block.column("start"),
        "Trough": block.column("trough"),
        "Recovered": block.column("end"),
        f"{periods} down": block.column("to trough"),
        f"{periods} back": block.column("recovery"),
    }
    page.table(fields, DRAWDOWNS, left, 1)


def calendar(page: Page, subject: Subject, latest: int = 0) -> dict[str, Area]:
    """Returns by year and month, the newest first: of all the years, or of the ``latest``."""
    choice = Choice("year", rest="drop" if latest else "count")
    name = subject.named("latest_years" if latest else "years")
    model = subject.model
    # Any fund may be picked, so there the longest record counts.
    span = len(model.funds) // model.funds.periods_per_year + 3
    spare = span if subject.noun == "Fund" else 1
    years = model.workings.top(name, subject.calendar, min(latest or span, span), choice, spare)
    page.heading("The latest years, month by month" if latest else "Every year, month by month", years.source)
    fields = {
        "Year": years.labels(Style("label", WHOLE)),
        **{month.title(): years.column(month) for month in _MONTHS},
        "Total": years.column("total").shown(PERCENT),
    }
    placed = page.table(fields, years.listed)
    page.losses(placed["Jan"].part(0, 0, width=len(_MONTHS) + 1))
    return placed


def _rolling(page: Page, record: Subject) -> None:
    model, periods = record.model, f"COUNT({record.returns.area.body.column(0)})"
    year, has_benchmark = model.funds.periods_per_year, bool(model.book.value("benchmark"))
    window = model.setting("rolling_window", float(max(year * (3 if len(model.funds) > 6 * year else 1), 8)))
    charts, blocks = [], []
    for statistic, title, number in (
        ("annual volatility", "Volatility a year", SHARE),
        ("beta", "Beta to the benchmark", RATIO),
        ("alpha", "Alpha a year", SHARE),
    ):
        name, relative = statistic.split()[-1], statistic != "annual volatility"
        index = record.benchmark if relative else OMITTED
        formula = call("ROLLING_STATS", record.returns, quoted(statistic), window, model.rates, index)
        formula = formula.unless(f"{periods}<{window}", '""')
        formula = formula.unless(*NO_BENCHMARK) if relative else formula
        block = model.workings.series(
            f"rolling_{name}", f"Rolling {name}", formula, model.rows, 2, {"": number}
        )
        if has_benchmark or not relative:
            feed = model.workings.feed(block, 1)
            dates, values = feed.keys("date", DATE), feed.add(name, feed.held(block.area.body, 2), number)
            axes = model.time_axis(block), Axis(name.title(), number)
            charts.append(Chart("line", title, dates, (Series(title, values),), *axes))
            blocks.append(block)
    caption = say(
        f"Each point is over {{window}} {model.period}s.{{short}}{{more}}",
        window=window,
        short=only_if(f"{periods}<{window}", '" The record is shorter than that."'),
        more='""'
        if has_benchmark
        else only_if('benchmark<>""', '" Beta and alpha will show after a Rebuild."'),
    )
    page.heading("Through time", *blocks, caption=caption)
    page.charts(*charts[:2])
    if charts[2:]:
        page.charts(charts[2], record.wealth_charts[0])
