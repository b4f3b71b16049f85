"""How much can be lost: VaR and ES by six methods, and the g-and-h fit behind one of them."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, FINE, GREY, PERCENT, SHARE, Style
from workbooks.templates.frame.blocks import Block, call
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.pages.names import METHODS
from workbooks.templates.pages.subject import Subject

_METHODS = 6


def add_tail_risk(subject: Subject) -> Page:
    """The page, to which a template may add."""
    model, table = subject.model, subject.risk_table
    page = subject.page(
        "Tail risk",
        f"Losses in one {model.period}, from the whole history, as positive numbers. Where the methods "
        "disagree, the tail is not normal; low and high show how little a short history can pin down.",
    )
    page.lead(
        say(
            "By six methods the VaR lies between {least} and {most}. Allowing for chance, that of g-and-h "
            "lies between {low} and {high}.",
            least=percent(f"MIN({table.cells('var')})"),
            most=percent(f"MAX({table.cells('var')})"),
            low=percent(table.figure("gh", "var low").first),
            high=percent(table.figure("gh", "var high").first),
        )
    )
    page.heading("VaR and ES by method", table, caption='"At "&level*100&"% confidence."')
    columns = ("var", "var low", "var high", "es", "es low", "es high")
    fields = {label.replace("var", "VaR").replace("es", "ES"): table.column(label) for label in columns}
    page.table({"Method": table.labels().worded(METHODS), **fields, "Note": table.column("note")}, _METHODS)

    spread = model.setting("gh_spread")
    fit = model.workings.table("gh", "g-and-h fit", call("GH_FIT", subject.returns, spread), 13, 2)
    caption = f'"A p below 0.05 speaks against the fit. "&{fit.statistic("note").first}'
    page.heading("The g-and-h fit", fit, caption=caption)
    top = page.row
    page.facts(
        {
            "Median (a)": fit.statistic("a"),
            "Scale (b)": fit.statistic("b"),
            "Skew (g; below 0 is to losses)": fit.statistic("g0").shown(FINE),
            "Tail weight (h; 0 is normal)": fit.statistic("h0").shown(FINE),
            "Right shape? (Jarque-Bera p)": fit.statistic("jarque-bera p"),
            "Right tails? (Anderson-Darling p)": fit.statistic("anderson-darling p"),
            "Observations": fit.statistic("observations"),
        }
    )
    page.row += 6
    page.chart_beside(_qq_chart(subject, spread), top, left=4)
    return page


def _qq_chart(subject: Subject, spread: str) -> Chart:
    model = subject.model
    numbers = {"normal": PERCENT, "probability": SHARE}
    qq = model.workings.series(
        "qq", "QQ points", call("GH_QQ", subject.returns, spread), model.rows, 4, numbers, "Risk series"
    )
    feed = model.workings.feed(qq, 2)
    sample, fitted, normal = (feed.column(label) for label in ("sample", "g-and-h", "normal"))
    series = (
        Series("g-and-h", fitted),
        Series("Normal curve", normal, colour=AMBER),
        Series("A perfect fit", sample, "curve", GREY),
    )
    axes = Axis("Return as it was", SHARE), Axis("Return by the fit", SHARE)
    return Chart("points", "Each return against the fit's", sample, series, *axes)


def add_fund_tails(page: Page, model: Model, funds: Block) -> None:
    """Each fund's own VaR and ES."""
    room = model.fund_room
    formula = call("VAR_FORECAST", funds, "level", '"auto"', "var_window")
    forecast = model.workings.table("fund_forecasts", "Forecast by fund", formula, 7, room + 1)
    every = model.ledger.by_weight
    fields = {"Fund": every.labels()}
    for title, function in (
        ("Historical VaR", "RISK_VAR"),
        ("g-and-h VaR", "GH_VAR"),
        ("g-and-h ES", "GH_ES"),
    ):
        spread = ("gh_spread",) if function.startswith("GH") else ()
        name = title.lower().replace("-", "_").replace(" ", "_")
        row = model.workings.table(name, f"{title} by fund", call(function, funds, "level", *spread), 1, room)
        fields[title] = every.across(row)
    page.heading("Fund by fund", forecast)
    forecasts = every.statistics(forecast, {"Forecast VaR": "var", "Forecast ES": "es", "Note": "note"})
    page.table(fields | forecasts, every.listed)


def add_letter_values(page: Page, subject: Subject) -> None:
    """The diagnostics behind the fit."""
    model = subject.model
    depth = model.rows.bit_length()
    block = model.workings.table(
        "letters", "Letter values", call("LETTER_VALUES", subject.returns), depth + 1, 9
    )
    caption = '"A falling midpoint is skew to losses, and a rising sigma is a heavy tail."'
    page.heading("Deeper and deeper into the tails", block, caption=caption)
    columns = {
        "Low return": "lower",
        "High return": "upper",
        "Midpoint": "midsummary",
        "Sigma": "pseudosigma",
        "g": "g",
    }
    fields = block.columns(columns)
    page.table({"Tail probability": block.labels(Style("label", PERCENT)), **fields}, depth)
