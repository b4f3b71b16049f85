"""Calm and turbulent regimes, and the futures that they simulate."""

from analytics.distributions.markov_switching.fit import ONE_REGIME
from workbooks.sheets.charts import UNSEEN, Axis, Chart, Series
from workbooks.sheets.styles import (
    AMBER,
    BLUE,
    DATE,
    LIGHT_BLUE,
    MID_BLUE,
    PERCENT,
    RATIO,
    SHARE,
    WHOLE,
    WHOLE_PERCENT,
    Style,
)
from workbooks.templates.frame.blocks import Block, Field, call, single
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.pages.subject import Subject

_MAX_FAN_PERIODS = 120
_ONE_REGIME = (
    "One regime describes these returns as well as two, so no period is marked as "
    "turbulent. Do not rely on the figures below."
)
_STEPS = 12
_COMPARED = {
    "VaR": ("var", PERCENT),
    "ES": ("es", PERCENT),
    "Sharpe ratio": ("sharpe", RATIO),
    "Adjusted Sharpe ratio": ("adjusted sharpe", RATIO),
    "Omega": ("omega", RATIO),
    "Leverage over lag 2": ("leverage to lag-2 ratio", RATIO),
    "Misfit (lower is better)": ("chi-squared", RATIO),
    "Misfit in the worst fifth": ("tail chi-squared", RATIO),
}


def add_regimes(subject: Subject) -> Page:
    """The Markov-switching fit, its regime probabilities and a fan chart."""
    model, period = subject.model, subject.model.period
    page = subject.page(
        "Regimes",
        "The returns as a switch between a calm and a turbulent regime. The fan chart simulates that model "
        "from its long-run state: it shows the spread of outcomes if the future is like the past.",
    )
    formula = call("MSM_FIT", subject.returns, model.setting("regime_method"))
    fit = model.workings.table("regime_fit", "Regime fit", formula, 14, 2)
    formula = call("MSM_REGIMES", subject.returns, fit).needing(fit)
    dated = model.workings.series(
        "regimes", "Regime probabilities", formula, model.rows, 3, sheet="Risk series"
    )

    alike = f'LEFT({fit.statistic("note").first},{len(ONE_REGIME)})="{ONE_REGIME}"'
    two = say(
        "The returns are turbulent {share} of the time, and the chance that they are so now is {now}.",
        share=percent(fit.statistic("turbulent share").first, 0),
        now=percent(fit.statistic("turbulent now").first, 0),
    )
    page.lead(f'IF({alike},"{_ONE_REGIME}",{two})')
    page.heading("The two regimes", fit, caption=fit.statistic("note").first)
    top = page.row
    leaving = [fit.statistic("p12"), fit.statistic("p21")]
    turbulent = [fit.statistic("turbulent share"), fit.statistic("turbulent now")]
    share, now = ([single(f'IFERROR(1-{each.first},"")', SHARE), each] for each in turbulent)
    page.facts(
        {
            f"Mean return a {period}": [fit.statistic("mu1"), fit.statistic("mu2")],
            f"Volatility of a {period}'s shock": [fit.statistic("sigma1"), fit.statistic("sigma2")],
            f"Chance of leaving it in a {period}": leaving,
            f"Usual stay, in {period}s": [single(f'IFERROR(1/{each.first},"")', "0.0") for each in leaving],
            "Share of the time": share,
            "Chance of being in it now": now,
            "Autocorrelation of shocks": [fit.statistic("phi")] * 2,
        },
        ("Calm", "Turbulent"),
    )
    feed = model.workings.feed(dated, 1)
    dates = feed.keys("date", DATE)
    series = (
        Series(
            "Turbulent", feed.add("turbulent", f"IF({alike},0,{feed.of('smoothed')})", SHARE), colour=AMBER
        ),
    )
    chance = Axis("Probability", WHOLE_PERCENT, 0, 1)
    title = "Chance of the turbulent regime, with hindsight"
    page.chart_beside(Chart("area", title, dates, series, model.time_axis(dated), chance), top, left=4)

    formula = call("MSM_SIMULATE", fit, model.setting("fan_periods"))
    paths = model.workings.series(
        "paths", "Simulated percentiles", formula, _MAX_FAN_PERIODS + 1, 12, sheet="Risk series"
    )
    page.heading("Simulated futures", fit, paths)
    page.charts(*_fan_charts(model, paths))
    return page


def add_fits_compared(page: Page, subject: Subject) -> None:
    """Höcht and others' question: is it worth fitting the leverage effect?"""
    model = subject.model
    formula = call("MSM_COMPARE", subject.returns, model.setting("level"), model.rates)
    compared = subject.table("regime_fits", "Regime fits compared", formula, 13, 5)
    caption = f'"Figures a {model.period}, from the record and simulated from each fit. Nearer is better."'
    page.heading("Three ways of fitting", compared, caption=caption)
    page.facts(
        {
            title: [single(compared.beside(label, column), number) for column in range(2, 6)]
            for title, (label, number) in _COMPARED.items()
        },
        ("Record", "With leverage", "With lag 2", "Likelihood"),
    )


def _fan_charts(model: Model, paths: Block) -> tuple[Chart, Chart]:
    """Drawn at a dozen steps, so that the axis fits whatever horizon is set."""
    ahead = Field(lambda step: f"ROUND({step}*fan_periods/{_STEPS},0)", Style("figure", WHOLE))

    def band(upper: str, lower: str | None = None) -> Field:
        def formula(step: int) -> str:
            period = ahead.formula(step)
            width = paths.under(upper, period) + (f"-{paths.under(lower, period)}" if lower else "")
            return f'IFERROR(IF({period}=0,0,{width}),"")'

        return Field(formula, Style("figure", SHARE))

    fans = {
        "Where the return may be": (
            ("", band("return 5%"), UNSEEN),
            ("5% to 25%", band("return 25%", "return 5%"), LIGHT_BLUE),
            ("Middle half", band("return 75%", "return 25%"), MID_BLUE),
            ("75% to 95%", band("return 95%", "return 75%"), LIGHT_BLUE),
            ("Median", band("return 50%"), BLUE),
        ),
        "How deep the worst fall may be": (
            ("Up to 75%", band("drawdown 75%"), MID_BLUE),
            ("75% to 95%", band("drawdown 95%", "drawdown 75%"), LIGHT_BLUE),
            ("Median", band("drawdown 50%"), BLUE),
        ),
    }
    charts = []
    for (title, bands), what in zip(fans.items(), ("Return", "Loss"), strict=True):
        fields = {"ahead": ahead, **{name or "floor": field for name, field, _ in bands}}
        cells = model.workings.derived(title, _STEPS + 1, fields).body
        series = tuple(
            Series(name, cells.column(place), "line" if name == "Median" else None, colour)
            for place, (name, _, colour) in enumerate(bands, 1)
        )
        axes = Axis(f"{model.period.title()}s ahead", WHOLE), Axis(what, WHOLE_PERCENT)
        charts.append(Chart("stack", title, cells.column(0), series, *axes))
    return charts[0], charts[1]
