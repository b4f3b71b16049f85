"""Whether past VaR forecasts held, and which model did best."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import (
    COUNT,
    DATE,
    GENERAL,
    GREY,
    NAVY,
    RED,
    SHARE,
    Style,
)
from workbooks.templates.frame.blocks import Field, call, first_reason, single
from workbooks.templates.frame.page import Page
from workbooks.templates.pages.subject import Subject

_BINS = 10
_LOSSES = ("mse1", "mse2", "mae1", "mae2", "gmle", "ll", "hmse")


def add_backtest(subject: Subject, name: str | None = None, basis: str = '""') -> None:
    """Returns against the chosen model's VaR, its tests, and the PIT histogram. The last two are formulas."""
    model, kupiec, rolling = subject.model, subject.kupiec, subject.rolling
    page = model.page(
        "Backtest",
        "Each forecast used only earlier data. An exception is a loss beyond the VaR: there should be "
        "about as many as expected, and not in clusters. A p below 0.05 speaks against the model.",
        name or subject.name,
    )
    page.line(basis, Style("status"))
    page.heading("Returns against VaR", rolling)
    page.line(
        f'"The "&var_model&" model at "&level*100&"%, from up to "&var_window&" {model.period}s at a time."',
        Style("caption"),
    )
    page.charts(_exceptions_chart(subject), rows=18)

    page.heading("Tests", rolling, kupiec)
    top = page.row
    tests = {
        name: model.workings.table(name, title, call(function, *[rolling] * tables, "level"), 11, 2)
        for name, title, function, tables in (
            ("christoffersen", "Christoffersen test", "CHRISTOFFERSEN_TEST", 2),
            ("durations", "Duration test", "DURATION_TEST", 2),
            ("berkowitz", "Berkowitz test", "BERKOWITZ_TEST", 1),
            ("es_test", "ES test", "ES_TEST", 1),
        )
    }
    placed = page.facts(
        {
            "Forecasts counted": kupiec.statistic("observations"),
            "Exceptions": kupiec.statistic("exceptions"),
            "Exceptions expected": kupiec.statistic("expected"),
            "Traffic light": kupiec.statistic("traffic light"),
            "Right number? (Kupiec, exact p)": kupiec.statistic("exact p"),
            "Not in pairs? (Christoffersen p)": tests["christoffersen"].statistic("independence p"),
            "Evenly spaced? (durations p)": tests["durations"].statistic("exact p"),
            "Right size? (Berkowitz tail p)": tests["berkowitz"].statistic("p"),
            "Right ES? (Du-Escanciano p)": tests["es_test"].statistic("exact p"),
            "Right overall? (Berkowitz p)": tests["berkowitz"].statistic("density p"),
        }
    )
    page.traffic_light(placed["Traffic light"])
    page.rejections(placed["Right number? (Kupiec, exact p)"].part(0, 0, height=6))
    page.chart_beside(_pit_chart(subject), top, left=3)
    page.line(f'IF({rolling.status}="",{first_reason(list(tests.values()))},"")', Style("status"))


def _exceptions_chart(subject: Subject) -> Chart:
    model = subject.model
    feed = model.workings.feed(subject.rolling, 3)
    dates, returns, limit = feed.keys("date", DATE), feed.of("return"), f"-{feed.of('var')}"
    returned, line = feed.add("return", returns), feed.add("minus var", limit)
    exceptions = feed.add(
        "exception", f'IF(ISNUMBER({returned})*ISNUMBER({line})*({returned}<{line}),{returned},"")'
    )
    series = (
        Series("Return", returned, colour="#9DB7D9"),
        Series("Exception", exceptions, colour=RED),
        Series("VaR, as a return", line, "line", NAVY),
    )
    axis = Axis(f"Return in a {model.period}", SHARE)
    return Chart("column", "Returns, VaR and exceptions", dates, series, model.time_axis(), axis)


def _pit_chart(subject: Subject) -> Chart:
    pit = subject.rolling.cells("pit")

    def up_to(edge: int) -> str:
        return f"SUMPRODUCT(ISNUMBER({pit})*({pit}<={edge}/{_BINS}))" if edge else "0"

    fields = {
        "bin": Field(lambda b: f'"{100 * b // _BINS}-{100 * (b + 1) // _BINS}%"', Style("figure", GENERAL)),
        "share": Field(
            lambda b: f'IFERROR(({up_to(b + 1)}-{up_to(b)})/COUNT({pit}),"")', Style("figure", SHARE)
        ),
        "if right": single(f"1/{_BINS}", SHARE),
    }
    bins = subject.model.workings.derived("PIT histogram", _BINS, fields).body
    series = (
        Series("Share of returns", bins.column(1)),
        Series("If the model is right", bins.column(2), "line", GREY),
    )
    axes = Axis("Where the return fell in its forecast, worst first"), Axis("Share", SHARE, 0)
    return Chart("column", "PIT histogram", bins.column(0), series, *axes)


def add_league(page: Page, subject: Subject) -> None:
    """Every VaR model, and every volatility model, on the same periods."""
    model, workings = subject.model, subject.model.workings
    models, volatilities = (17, 5) if model.has_factors else (11, 2)
    formula = subject.league_call("var")
    league = workings.table("league", "VaR models", formula, models + 1, 18)
    formula = call("RISK_SORT", league, '"quantile loss"', '"smallest"')
    ranked = workings.table("ranked", "VaR models by loss", formula, league.area.height, league.area.width)

    page.heading("VaR models, best first", league)
    page.line(
        f'"At "&level*100&"% confidence, over "&{ranked.column("observations").first}&" forecasts. "'
        f'&IF(COUNT({league.cells("quantile loss")})<{models},"Workings says why some could not run.","")',
        Style("caption"),
    )
    columns = {
        "Loss against historical": "relative loss",
        "As good as the best?": "in confidence set",
        "Exceptions": "exceptions",
        "Expected": "expected",
        "Traffic light": "traffic light",
        "Number p": "exact p",
        "Clustering p": "independence p",
        "Tail size p": "berkowitz p",
        "ES p": "es p",
        "Failed fits": "fallbacks",
    }
    placed = page.table({"Model": ranked.labels(), **ranked.columns(columns)}, models)
    page.traffic_light(placed["Traffic light"])
    page.rejections(placed["Number p"].part(0, 0, width=4))
    page.highlight(placed["Model"], model.setting("var_model"))
    model.headlines += [("Lowest quantile loss", placed["Model"].cell(0, 0))]
    loss = (Series("Loss", placed["Loss against historical"]),)
    axes = Axis("Model"), Axis("Loss; historical simulation is 1", "0.0", 0)
    page.charts(Chart("column", "Quantile loss: lower is better", placed["Model"], loss, *axes))

    formula = subject.league_call("volatility")
    table = workings.table("volatility_league", "Volatility models", formula, volatilities + 1, 25)
    page.heading("Volatility models: seven losses, lower is better", table)
    losses = {loss.upper(): table.column(loss) for loss in _LOSSES}
    page.table(
        {"Model": table.labels(), **losses, "Failed fits": table.column("fallbacks").shown(COUNT)},
        volatilities,
    )
    page.heading("Diebold-Mariano p against the best, which is left blank")
    placed = page.table(
        {"Model": table.labels(), **{n.upper(): table.column(f"{n} p") for n in _LOSSES}}, volatilities
    )
    page.rejections(placed["MSE1"].part(0, 0, width=len(_LOSSES)))
