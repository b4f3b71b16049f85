"""Style analysis: the mix of markets that a series behaves like, and how that mix has drifted."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import DATE, SHARE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Field, call
from workbooks.templates.pages.subject import Subject


def add_style(subject: Subject) -> None:
    """Needs factors."""
    model, workings, room = subject.model, subject.model.workings, subject.model.style_room
    page = subject.page(
        "Style",
        "The mix of markets, adding up to 100%, that tracks the returns most closely. A weight within two "
        "standard errors of zero may be chance. Pick the factors on the Style factors sheet.",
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
    rolling = workings.series("style_rolling", "Rolling style", formula, model.rows, room + 3, {"": SHARE})
    formula = call("STYLE_DYNAMIC", *data, options[0], '"filtered"', kinds)
    dynamic = workings.series("style_dynamic", "Dynamic style", formula, model.rows, room + 3, {"": SHARE})

    page.heading(
        "Weights over the whole history, in the latest window, and now", model.style_factors, weights
    )
    columns = {"Weight": "weight", "t": "t", "p": "p", "Note": "note"}
    fields = weights.columns(columns)
    error = weights.column("std error").shown(SHARE)
    figures = {"Weight": fields["Weight"], "Standard error": error, "t": fields["t"], "p": fields["p"]}
    figures |= {"Latest window": _latest(rolling, weights), "Now": _latest(dynamic, weights)}
    placed = page.table({"Factor": weights.labels(), **figures, "Note": fields["Note"]}, room)
    page.heading("How well the mix fits")
    top = page.row
    page.facts(
        {
            "Variance explained (R squared)": fit.statistic("r squared"),
            "Adjusted for the factors used": fit.statistic("adjusted r squared"),
            f"Alpha a {model.period}": fit.statistic("alpha"),
            f"Residual volatility a {model.period}": fit.statistic("residual volatility"),
            "Observations": fit.statistic("observations"),
        }
    )
    series = (Series("Weight", placed["Weight"]),)
    names = workings.derived("Factors for the chart", room, {"factor": weights.labels().shortened()}).body
    chart = Chart("bar", "Style weights", names, series, Axis("Factor"), Axis("Weight", WHOLE_PERCENT))
    page.chart_beside(chart, top, left=3)
    page.heading("Drift", dynamic)
    for chart in _drift_charts(subject, dynamic):
        page.charts(chart)


def _latest(by_date: Block, weights: Block) -> Field:
    body, names = by_date.area.body, weights.labels()

    def formula(row: int) -> str:
        found = f"INDEX({body},COUNT({body.column(0)}),{row + 2})"
        return f'IF({names.formula(row)}="","",IF({by_date.status}="",{found},""))'

    return Field(formula, Style("figure", SHARE))


def _drift_charts(subject: Subject, rolling: Block) -> tuple[Chart, Chart]:
    model = subject.model
    feed, time = model.workings.feed(rolling, model.style_room + 2), model.time_axis()
    dates = feed.keys("date", DATE)
    weights = []
    for place in range(1, model.style_room + 1):
        # With fewer factors than there is room for, the columns after theirs hold other figures.
        name = model.style_factors.area.cell(0, place)
        cells = feed.held(str(rolling.area.body.column(place)))
        series = feed.add(f"factor {place}", f'IF({name}="",0,{cells})', SHARE)
        weights.append(Series(feed.rename(series, f'IF({name}="","(unused)",{name})'), series))
    fit = (
        Series("Recent variance predicted", feed.add("fit", feed.of("adjusted r squared"), SHARE)),
        Series("Share of the mix that moved", feed.column("drift", SHARE)),
    )
    return (
        Chart(
            "line",
            "Weights as known at each date",
            dates,
            tuple(weights),
            time,
            Axis("Weight", WHOLE_PERCENT),
        ),
        Chart("line", "Fit and drift of those weights", dates, fit, time, Axis("Share", WHOLE_PERCENT)),
    )
