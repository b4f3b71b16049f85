"""Calm and turbulent regimes, and the futures that they simulate."""

from analytics.distributions.markov_switching.fit import ONE_REGIME
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, DATE, GREY, NAVY, RED, SHARE, WHOLE, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import Block, call, single
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.subject import Subject

_MAX_FAN_PERIODS = 120
_ONE_REGIME = (
    "One regime describes these returns as well as two, so no period is marked as "
    "turbulent. Do not rely on the figures below."
)
_BANDS = {"95%": GREY, "75%": AMBER, "50%": NAVY, "25%": AMBER, "5%": GREY, "1%": RED}


def add_regimes(subject: Subject) -> None:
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
    dated = model.workings.series("regimes", "Regime probabilities", formula, model.rows, 3)

    alike = f'LEFT({fit.statistic("note").first},{len(ONE_REGIME)})="{ONE_REGIME}"'
    page.heading("The two regimes", fit)
    page.line(f'IF({alike},"{_ONE_REGIME}","")', Style("status"))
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
    page.chart_beside(Chart("area", title, dates, series, model.time_axis(), chance), top, left=4)
    page.line(fit.statistic("note").first)

    formula = call("MSM_SIMULATE", fit, model.setting("fan_periods"))
    paths = model.workings.series("paths", "Simulated percentiles", formula, _MAX_FAN_PERIODS + 1, 12)
    page.heading("Simulated futures", fit, paths)
    page.charts(*_fan_charts(model, paths))


def _fan_charts(model: Model, paths: Block) -> tuple[Chart, Chart]:
    depths = {"50%": NAVY, "95%": GREY, "99%": RED}
    feed = model.workings.feed(paths, len(_BANDS) + len(depths))
    ahead, axis = feed.keys("period", WHOLE), Axis(f"{model.period.title()}s ahead", WHOLE, 0)
    returns, drawdowns = (
        tuple(Series(band, feed.column(f"{what} {band}"), colour=colour) for band, colour in bands.items())
        for what, bands in (("return", _BANDS), ("drawdown", depths))
    )
    return (
        Chart("curve", "Percentiles of cumulative return", ahead, returns, axis, Axis("Return", SHARE)),
        Chart(
            "curve",
            "Percentiles of the deepest drawdown",
            ahead,
            drawdowns,
            axis,
            Axis("Loss", SHARE),
        ),
    )
