"""Whether past VaR forecasts held, and which model did best."""

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import each_row, quoted
from workbooks.sheets.styles import (
    AMBER,
    DATE,
    GENERAL,
    GREY,
    MID_BLUE,
    RED,
    SHARE,
    WHOLE,
    WHOLE_PERCENT,
    Style,
)
from workbooks.templates.frame.blocks import Block, Field, call, first_reason, single
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import counted, number, only_if, say
from workbooks.templates.pages.names import MODELS, VOLATILITY_MODELS
from workbooks.templates.pages.subject import Subject

_BINS = 10
_NUMBER_TEST = "Is their number right? (Kupiec p)"
_LOSSES = {
    "mse1": "Squared miss in volatility",
    "mse2": "Squared miss in variance",
    "mae1": "Miss in volatility",
    "mae2": "Miss in variance",
    "gmle": "Lack of likelihood",
    "ll": "Squared log miss",
    "hmse": "Squared relative miss",
}
_TESTS = {"Number p": "exact p", "Clusters p": "independence p", "Size p": "berkowitz p", "ES p": "es p"}
_FAILS = "fails a test"


def add_backtest(subject: Subject, name: str | None = None, basis: str = '""') -> Page:
    """Returns against the chosen model's VaR, its tests, and the PIT histogram. The last two are formulas."""
    model, kupiec, rolling = subject.model, subject.kupiec, subject.rolling
    page = model.page(
        "Backtest",
        "Each forecast used only earlier data. An exception is a loss beyond the VaR: there should be "
        "about as many as expected, and not in clusters.",
        name or subject.name,
        hint="Pick the model, its window and the level on Settings.",
    )
    page.footnote(basis)
    page.lead(backtest_sentence(subject))
    caption = say(
        f"The model '{{model}}' at {{level}}%, from up to {{window}} {model.period}s at a time.",
        model=subject.model_name,
        level="level*100",
        window="var_window",
    )
    page.heading(f"{model.period.title()} by {model.period}", rolling, caption=caption)
    page.charts(_exceptions_chart(subject), rows=12)

    caption = (
        '"Each p is the chance that a right model does as badly. One below 0.05 speaks against the model."'
    )
    page.heading("Tests", rolling, kupiec, caption=caption)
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
            "Traffic light": kupiec.statistic("traffic light").as_text("figure"),
            _NUMBER_TEST: kupiec.statistic("exact p"),
            "Are they rarely in pairs? (Christoffersen p)": tests["christoffersen"].statistic(
                "independence p"
            ),
            "Are they evenly spaced? (durations p)": tests["durations"].statistic("exact p"),
            "Are they of the right size? (Berkowitz p)": tests["berkowitz"].statistic("p"),
            "Was the ES right? (Du-Escanciano p)": tests["es_test"].statistic("exact p"),
            "Was the whole forecast right? (Berkowitz p)": tests["berkowitz"].statistic("density p"),
        },
        label_span=3,
    )
    page.traffic_light(placed["Traffic light"])
    page.rejections(placed[_NUMBER_TEST].part(0, 0, height=6))
    page.chart_beside(_pit_chart(subject), top, left=5)
    page.line(f'IF({rolling.status}="",{first_reason(list(tests.values()))},"")', Style("status"))
    return page


def backtest_sentence(subject: Subject) -> str:
    """A formula for whether the VaR has held."""
    kupiec = subject.kupiec
    exceptions, expected, light, p = (
        kupiec.statistic(row).first for row in ("exceptions", "expected", "traffic light", "exact p")
    )
    verdict = (
        f'IF({light}<>"green","too often, so it may understate the risk",'
        f'IF(AND({p}<0.05,{exceptions}<{expected}),"so rarely that it may overstate the risk",'
        '"no more often than chance explains"))'
    )
    return say(
        "The VaR was exceeded {times} in {forecasts}, against {expected} expected: {verdict}.",
        first_reason([kupiec], '""', "There is no backtest. "),
        times=counted(exceptions, "time", "times"),
        forecasts=counted(kupiec.statistic("observations").first, "forecast", "forecasts"),
        expected=number(expected, 1),
        verdict=verdict,
    )


def _exceptions_chart(subject: Subject) -> Chart:
    model = subject.model
    feed = model.workings.feed(subject.rolling, 3)
    dates, returns, limit = feed.keys("date", DATE), feed.of("return"), f"-{feed.of('var')}"
    returned, line = feed.add("return", returns, in_a_line=False), feed.add("minus var", limit)
    own, least = each_row(returned), each_row(line)
    exceptions = feed.add("exception", f'IF({own}<{least},{own},"")', in_a_line=False)
    series = (
        Series("Return", returned, colour=MID_BLUE),
        Series("Exception", exceptions, colour=RED),
        Series("VaR, as a return", line, "line", AMBER),
    )
    axis = Axis(f"Return in a {model.period}", SHARE)
    return Chart(
        "column", "Returns, VaR and exceptions", dates, series, model.time_axis(subject.rolling), axis
    )


def _pit_chart(subject: Subject) -> Chart:
    pit = subject.rolling.cells("pit")

    def up_to(edge: int) -> str:
        return f"SUMPRODUCT(ISNUMBER({pit})*({pit}<={edge}/{_BINS}))" if edge else "0"

    fields = {
        "bin": Field(
            lambda b: quoted({0: "worst", _BINS - 1: "best"}.get(b, str(b + 1))), Style("figure", GENERAL)
        ),
        "share": Field(
            lambda b: f'IFERROR(({up_to(b + 1)}-{up_to(b)})/COUNT({pit}),"")', Style("figure", SHARE)
        ),
        "if right": single(f"1/{_BINS}", SHARE),
    }
    bins = subject.model.workings.derived("PIT histogram", _BINS, fields).body
    series = (
        Series("Share of returns", bins.column(1), colour=MID_BLUE),
        Series("If the model is right", bins.column(2), "line", GREY),
    )
    axes = Axis("Tenth of the forecast"), Axis("Share", WHOLE_PERCENT, 0)
    return Chart("column", "In which tenth of its forecast each return fell", bins.column(0), series, *axes)


def add_league(page: Page, subject: Subject) -> None:
    """Every VaR model, and every volatility model, on the same periods."""
    model, workings = subject.model, subject.model.workings
    models, volatilities = (17, 5) if model.has_factors else (11, 2)
    formula = subject.league_call("var")
    league = workings.table("league", "VaR models", formula, models + 1, 18)
    formula = call("RISK_SORT", league, '"quantile loss"', '"smallest"')
    ranked = workings.table("ranked", "VaR models by loss", formula, league.area.height, league.area.width)

    ran = f"COUNT({league.cells('quantile loss')})"
    caption = say(
        "At {level}% confidence, over {forecasts} forecasts. Loss weighs how far returns fell on either side "
        "of the "
        "VaR; history as it stands scores 1.{others}",
        level="level*100",
        forecasts=ranked.column("observations").first,
        others=only_if(f"{ran}<{models}", say(" Models that could not run: {n}.", n=f"({models}-{ran})")),
    )
    page.heading("VaR models, the least loss first", league, caption=caption)
    fields = {
        "Model": ranked.labels().worded(MODELS),
        "Verdict": _verdicts(ranked),
        **ranked.columns({"Loss": "relative loss", "Exceptions": "exceptions", "Expected": "expected"}),
        **ranked.columns({"Traffic light": "traffic light", **_TESTS, "No fit": "fallbacks"}),
        "Setting": ranked.labels().as_text(span=2),
    }
    placed = page.table(fields, models, for_operator="Setting")
    page.mark_words(placed["Verdict"], {_FAILS: "caution", "as good as the best": "good"})
    page.traffic_light(placed["Traffic light"])
    page.rejections(placed["Number p"].part(0, 0, width=len(_TESTS)))
    page.highlight(placed["Model"], model.setting("var_model"), placed["Setting"])
    model.headlines += [("Lowest quantile loss", placed["Setting"].cell(0, 0))]
    passed = f'({placed["Verdict"]}<>"{_FAILS}")*({placed["Verdict"]}<>"")'
    best = workings.cell("The best model that passes", f'IFERROR(MATCH(1,{passed},0),"")', WHOLE)
    page.lead(
        say(
            "Of the models that pass every test, '{best}' has the least loss. {failing} a test.",
            only_if(f"AND({ran}>0,LEN({placed['Model'].cell(0, 0)})>0)", '"Every model fails a test."'),
            best=f"INDEX({placed['Model']},1*{best})",
            failing=counted(f'SUMPRODUCT(({placed["Verdict"]}="{_FAILS}")*1)', "model fails", "models fail"),
        )
    )

    formula = subject.league_call("volatility")
    table = workings.table("volatility_league", "Volatility models", formula, volatilities + 1, 25)
    names = table.labels().worded(VOLATILITY_MODELS)
    page.heading(
        "Volatility models", table, caption='"Seven ways to score a forecast of volatility. Lower is better."'
    )
    page.table(
        {
            "Model": names,
            **table.columns({words: loss for loss, words in _LOSSES.items()}),
            "Failed fits": table.column("fallbacks"),
        },
        volatilities,
    )
    caption = (
        '"The Diebold-Mariano p against the best, which is left blank. '
        'Below 0.05, the model is really worse."'
    )
    page.heading("Could the gap be chance?", table, caption=caption)
    chances = table.columns({words: f"{loss} p" for loss, words in _LOSSES.items()})
    _, first, *_ = page.table({"Model": names, **chances}, volatilities).values()
    page.rejections(first.part(0, 0, width=len(_LOSSES)))


def _verdicts(ranked: Block) -> Field:
    """A low loss does not make up for a failed backtest."""

    def verdict(row: int) -> str:
        rejected = ",".join(f"{ranked.column(label).formula(row)}<0.05" for label in _TESTS.values())
        fails = f'OR({ranked.column("traffic light").formula(row)}<>"green",{rejected})'
        level = f'IF({ranked.column("in confidence set").formula(row)}="yes","as good as the best","passes")'
        return f'IF({ranked.labels().formula(row)}="","",IF({fails},"{_FAILS}",{level}))'

    return Field(verdict, Style("word"), 2)
