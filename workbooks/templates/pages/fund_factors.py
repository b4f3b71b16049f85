"""One fund's factors, as Goodworth and Jones choose them: the screen, the window and the timing."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import DATE, GREY, RATIO, SHARE, WHOLE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import Block, Field, call, first_reason
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, say
from workbooks.templates.frame.top import Choice
from workbooks.templates.pages.subject import Subject

_CHOSEN, _LISTED, _WINDOWS, _SHORTEST = 4, 8, 23, 12
_FIGURES = {
    "Correlation": ("correlation", RATIO),
    "Variance explained": ("r squared", SHARE),
    "p": ("p", "0.000"),
}
_NONE = '"No factor is related closely enough to this fund."'


def add_fund_factors(fund: Subject) -> None:
    """Needs factors."""
    model, workings = fund.model, fund.model.workings
    page = fund.page(
        "Factor screen",
        f"Up to {_CHOSEN} markets that move with the fund and are not alike, how long a window their betas "
        "need, and what the fund made by changing them.",
    )
    rows = model.book.names["factors"].width
    screen = fund.table(
        "screen", "Factor screen", call("FACTOR_SCREEN", fund.returns, "factors", _CHOSEN), rows, 8
    )
    name = _in_order(screen, "factor").as_text("label")
    names = workings.derived("The factors selected", _CHOSEN, {"factor": name}).body
    none = f'{names.cell(0, 0)}=""', first_reason([screen], _NONE)
    formula = call("RISK_SELECT", "factors", str(names)).unless(*none)
    height = model.book.names["factors"].height
    chosen = workings.series(
        "screened", "The factors selected", formula, height, _CHOSEN + 1, sheet="Style series"
    )
    words = workings.listing(
        "The factors selected, in words", [str(names.cell(row, 0)) for row in range(_CHOSEN)]
    )
    page.lead(
        only_if(
            f'{screen.status}=""',
            f"IF({none[0]},{_NONE},{say('The screen selects these factors: {all}.', all=str(words))})",
        )
    )

    page.heading(
        "The factors selected", screen, caption='"In the order of what each adds to those before it."'
    )
    figures = {title: _in_order(screen, label).shown(number) for title, (label, number) in _FIGURES.items()}
    page.table({"Factor": name, **figures}, _CHOSEN)
    closest = workings.top("closest_factors", screen, _LISTED, Choice("correlation", "absolute", "count"))
    page.heading(
        "The closest factors", caption='"Each alone, over all the periods that it shares with the fund."'
    )
    figures = {title: closest.own(label).shown(number) for title, (label, number) in _FIGURES.items()}
    page.table(
        {"Factor": closest.labels(), **figures, "Verdict": closest.own("reason").as_text("note")},
        closest.listed,
    )
    _window_and_timing(page, fund, chosen)


def _in_order(screen: Block, label: str) -> Field:
    """The figures of the factors selected."""
    return Field(
        lambda row: screen.under(label, f"MATCH({row + 1},{screen.cells('order')},0)"), Style("figure")
    )


def _window_and_timing(page: Page, fund: Subject, chosen: Block) -> None:
    model, workings = fund.model, fund.model.workings
    formula = call("FACTOR_WINDOW", fund.returns, chosen).needing(chosen)
    curve = workings.series(
        "window_curve", "Fit by window", formula, _WINDOWS + 1, 5, {"": SHARE}, "Style series"
    )
    elbow = curve.under("window", f"MATCH(TRUE,{curve.cells('elbow')},0)")
    half = f"MAX({_SHORTEST},ROUND(COUNT({fund.returns.area.body.column(1)})/2,0))"
    window = workings.cell(
        "The window for timing", only_if(f"ISNUMBER({elbow})", f"MIN({elbow},{half})"), WHOLE
    )
    formula = call("FACTOR_TIMING", fund.returns, chosen, str(window)).needing(curve)
    timing = workings.series(
        "timing", "Factor timing", formula, model.rows, _CHOSEN + 3, sheet="Style series"
    )
    caption = say(
        f"The betas are over {{n}} {model.period}s: where a longer window changes little, or half of a short "
        "record. They are estimates, so read the trend.",
        n=str(window),
    )
    page.heading("Window and timing", curve, timing, caption=only_if(f"ISNUMBER({window})", caption))
    fits, sums = workings.feed(curve, 2), workings.feed(timing, 1)
    windows, dates = fits.keys("window", WHOLE), sums.keys("date", DATE)
    by_window = (
        Series("In the window", fits.add("fit", fits.of("r squared"), SHARE)),
        Series("Adjusted", fits.add("adjusted", fits.of("adjusted r squared"), SHARE), colour=GREY),
    )
    earned = (Series("Timing", sums.add("timing", sums.of("cumulative timing"), SHARE)),)
    length = Axis(f"Window, in {model.period}s", WHOLE)
    page.charts(
        Chart(
            "curve", "Variance explained, by window", windows, by_window, length, Axis("Share", WHOLE_PERCENT)
        ),
        Chart(
            "line",
            "Return from changing the betas, summed",
            dates,
            earned,
            model.time_axis(timing),
            Axis("Return", WHOLE_PERCENT),
        ),
    )
