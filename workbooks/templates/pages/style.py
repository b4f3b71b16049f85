"""Style analysis: the mix of markets that a series behaves like, and how that mix has drifted."""

from workbooks.sheets.charts import Axis, Chart, Kind, Series
from workbooks.sheets.styles import DATE, GREY, SHARE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call
from workbooks.templates.frame.phrases import only_if, percent, say
from workbooks.templates.frame.top import Choice, Top
from workbooks.templates.pages.subject import Subject


def add_style(subject: Subject) -> None:
    """Needs factors."""
    model, workings, room = subject.model, subject.model.workings, subject.model.style_room
    page = subject.page(
        "Style",
        "The mix of markets, adding up to 100%, that tracks the returns most closely. A weight within two "
        "standard errors of zero may be chance.",
        "Pick the factors on the Style factors sheet.",
    )
    data = subject.returns, model.style_factors
    options = model.setting("positions"), model.setting("significance")
    kinds = model.markets.kinds
    weights = workings.table(
        "style", "Style weights", call("STYLE_WEIGHTS", *data, *options, OMITTED, OMITTED, kinds), room + 1, 6
    )
    fit = workings.table(
        "style_fit", "Style fit", call("STYLE_STATS", *data, *options, OMITTED, OMITTED, kinds), 8, 2
    )
    window = model.window("style_window", subject.returns)
    formula = call("STYLE_ROLLING", *data, window, *options, kinds)
    rolling = workings.series(
        "style_rolling", "Rolling style", formula, model.rows, room + 3, {"": SHARE}, "Style series"
    )
    formula = call("STYLE_DYNAMIC", *data, options[0], '"filtered"', kinds)
    dynamic = workings.series(
        "style_dynamic", "Dynamic style", formula, model.rows, room + 3, {"": SHARE}, "Style series"
    )

    every = workings.top("largest_styles", weights, room, Choice("weight"))
    page.lead(
        say(
            "The mix is led by {factor}, at {weight}, and explains {fit} of the variance.",
            factor=every.labels().first,
            weight=percent(every.column("weight").first, 0),
            fit=percent(fit.statistic("r squared").first, 0),
        )
    )
    caption = (
        '"Over the whole history, with its error and the chance p that it is '
        '0; in the latest window; and now."'
    )
    page.heading("Weights", model.style_factors, weights, caption=caption)
    fields = {
        "Factor": every.labels(),
        "Weight": every.column("weight"),
        "Standard error": every.own("std error").shown(SHARE),
        "p": every.own("p"),
        "Latest window": _latest(rolling, every),
        "Now": _latest(dynamic, every),
        "Note": every.column("note"),
    }
    placed = page.table(fields, every.listed)
    top = page.row
    page.heading("How well the mix fits", width=4)
    page.facts(
        {
            "Variance explained": fit.statistic("r squared"),
            "Adjusted for the factors used": fit.statistic("adjusted r squared"),
            f"Alpha a {model.period}": fit.statistic("alpha"),
            f"Residual volatility a {model.period}": fit.statistic("residual volatility"),
            "Observations": fit.statistic("observations"),
        }
    )
    series = (Series("Weight", placed["Weight"]),)
    names = workings.derived(
        "Factors for the chart", every.listed, {"factor": every.labels().shortened()}
    ).body
    chart = Chart("bar", "Style weights", names, series, Axis("Factor"), Axis("Weight", WHOLE_PERCENT))
    page.chart_beside(chart, top, left=4)
    drawn = max(len(model.style_names), 1)
    more = f"{weights.count}>{drawn}"
    page.heading(
        "Drift", dynamic, caption=only_if(more, f'"The chart has the first {drawn} factors until a Rebuild."')
    )
    for chart in _drift_charts(subject, dynamic, drawn):
        page.charts(chart)


def _latest(by_date: Block, factors: Top) -> Field:
    body, places = by_date.area.body, factors.column("row")

    def formula(row: int) -> str:
        return only_if(
            f'{by_date.status}=""', f"INDEX({body},COUNT({body.column(0)}),{places.formula(row)}+1)"
        )

    return Field(formula, Style("figure", SHARE))


def _drift_charts(subject: Subject, rolling: Block, factors: int) -> tuple[Chart, Chart]:
    model = subject.model
    feed, time = model.workings.feed(rolling, factors + 2), model.time_axis(rolling)
    dates = feed.keys("date", DATE)
    weights = []
    for place in range(1, factors + 1):
        # If a factor is taken off the list, the columns after the last hold other figures.
        name = model.style_factors.area.cell(0, place)
        series = feed.add(
            f"factor {place}", f'IF({name}="",0,{feed.held(rolling.area.body, place + 1)})', SHARE
        )
        weights.append(Series(feed.rename(series, str(name)), series))
    fit = (
        Series("Variance predicted", feed.add("fit", feed.of("adjusted r squared"), SHARE)),
        Series("Mix that moved", feed.add("drift", f"IFERROR(1*{feed.of('drift')},0)", SHARE), colour=GREY),
    )
    kind: Kind = "stack" if model.book.value("positions") == "long-only" else "line"
    return (
        Chart(
            kind, "Weights as known at each date", dates, tuple(weights), time, Axis("Weight", WHOLE_PERCENT)
        ),
        Chart("line", "Fit and drift of those weights", dates, fit, time, Axis("Share", WHOLE_PERCENT)),
    )
