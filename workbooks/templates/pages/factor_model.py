"""The factor model of a fund of funds: exposures, the causes of risk, and the implied distribution."""

from dataclasses import replace
from functools import cached_property

from udfs.cells.grid import Cell
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import DATE, GENERAL, GREY, PERCENT, RATIO, RED, SHARE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.settings import one_of

_SETTINGS: dict[str, Cell] = {
    "method": "shrunk",
    "window": None,
    "decay": None,
    "lags": None,
    "residual correlation": "shrunk",
    "draws": 100_000.0,
}
_COLUMNS = (
    Column("name", validation=one_of((*_SETTINGS, "seed", "factor")), names=True),
    Column("value", names=True),
    Column("applies to", names=True),
)
_DENSITY_POINTS, _BETAS_ACROSS = 61, 9
# Zeros are factors that a fund does not use.
_BETA = '0.00;-0.00;"·"'


class FactorModel:
    """The formulas on one set of model inputs, which share one fit."""

    def __init__(self, model: Model) -> None:
        self.model = model
        guide = (
            "The factor model's settings. Leave window, decay and lags blank to have them found. The method "
            "stepwise picks a few factors for each fund. To set them yourself, add a row named factor for "
            "each, and the fund or strategy that it applies to."
        )
        default = rows_under(_COLUMNS, [{"name": name, "value": value} for name, value in _SETTINGS.items()])
        sheet = model.inputs.sheet("Model", guide)
        model.inputs.table(sheet, "model_settings", "Factor model", _COLUMNS, default, 40)

    def call(self, function: str, *rest: object, holdings: object = None, weights: object = None) -> Call:
        """A function of the model on the book, or on other holdings. FOF_RISK may try other ``weights``."""
        ledger = self.model.ledger
        book = self.model.returns, "factors", holdings or ledger.holdings, "model_settings"
        tried = [weights or OMITTED] * (function == "FOF_RISK")
        return call(function, *book, *rest, ledger.rebalancing, ledger.cash, *tried, self.model.markets.kinds)

    def risk_of(self, name: str, title: str, weights: object = None) -> Block:
        """FOF_RISK of today's weights, or of others."""
        formula = self.call("FOF_RISK", self.model.setting("level"), weights=weights)
        if isinstance(weights, Block):
            formula = formula.needing(weights)
        return self.model.workings.table(name, title, formula, 21, 2)

    @cached_property
    def risk(self) -> Block:
        """The portfolio's risk."""
        return self.risk_of("model_risk", "Factor model: risk")

    @cached_property
    def fund_risk(self) -> Block:
        """Risk by fund."""
        formula = self.call("FOF_FUND_RISK", self.model.setting("level"))
        return self.model.workings.table("fund_risk", "Risk by fund", formula, self.model.fund_room + 2, 10)

    @cached_property
    def families(self) -> Block:
        """The portfolio's exposure and risk by family of factors."""
        formula = self.call("FOF_FAMILIES", '"portfolio"')
        return self.model.workings.table("families", "Families", formula, self.model.factor_room + 1, 5)

    @cached_property
    def factor_risk(self) -> Block:
        """Risk by factor."""
        formula = self.call("FOF_FACTOR_RISK")
        return self.model.workings.table(
            "factor_risk", "Risk by factor", formula, self.model.factor_room + 3, 7
        )


def add_exposures(factors: FactorModel) -> None:
    """Each fund's betas and fit."""
    model = factors.model
    page = model.page(
        "Factor model",
        "A beta of 0.3 means that the fund moves 0.3% when the factor moves 1%. Factors that move alike form "
        "a family, named after its most typical member: the data tells a family's beta far better than a "
        "member's.",
        columns=_BETAS_ACROSS + 1,
    )
    state_basis(page, model.ledger.pro_forma_basis)
    page.sheet.widths.update(dict.fromkeys(range(1, page.columns), 16))
    rows, columns = model.fund_room + 2, model.factor_room + 1
    numbers = {"": RATIO, "alpha": PERCENT, "specific volatility": PERCENT}
    block = model.workings.table(
        "exposures", "Exposures", factors.call("FOF_EXPOSURES"), rows, columns + 6, numbers
    )
    page.heading("How well the factors explain each fund", block)
    fields = {
        "Weight": "weight",
        "Variance explained": "r squared",
        f"Alpha over cash, a {model.period}": "alpha",
        "Specific volatility": "specific volatility",
        "Periods fitted": "observations",
        "Note": "note",
    }
    page.table({"Fund": block.labels(), **block.columns(fields)}, rows - 1)

    main = model.workings.table(
        "main_exposures", "Main exposures", factors.call("FOF_FAMILIES", '"main"'), rows, 2
    )
    page.heading("The exposures that matter to each fund", main)
    words = replace(main.column("main exposures"), style=Style("note"))
    page.table({"Fund": main.labels(), "Family and beta": words}, rows - 1)

    formula = factors.call("FOF_FAMILIES", '"funds"')
    by_family = model.workings.table("family_betas", "Betas by family", formula, rows, columns, {"": RATIO})
    page.heading("Betas on the families that carry most of the portfolio's risk", by_family)
    shown = range(1, min(_BETAS_ACROSS + 1, columns))
    page.sheet.heat_maps.append(page.matrix("Fund", by_family.area.part(0, 0, rows), shown, _BETA))


def add_contributions(model: Model, fund_risk: Block, factors: FactorModel | None) -> None:
    """Risk by fund; and with a factor model, by factor, and the return by source."""
    page = model.page(
        "Contributions",
        f"Who and what causes the risk, per {model.period}. Contributions add up to the total, and a "
        "negative one is a hedge. Compare a fund's share of volatility with its weight.",
    )
    state_basis(page, model.ledger.pro_forma_basis)
    page.heading("By fund" if factors else "By fund, on pro forma returns", fund_risk)
    columns = {
        "Weight": "weight",
        "Share of volatility": "share of volatility",
        "Volatility contribution": "volatility contribution",
        "ES contribution": "es contribution",
        **({"Marginal volatility": "marginal volatility"} if factors else {}),
        "Note": "note",
    }
    fields = fund_risk.columns(columns)
    page.table({"Fund": fund_risk.labels(), **fields}, model.fund_room + 1)
    if not factors:
        return
    block, by_factor = factors.families, factors.factor_risk
    page.heading("By family of factors", block)
    specific = by_factor.figure("specific", "share of volatility").first
    page.line(f'IFERROR("Specific to the funds: "&ROUND(100*{specific},0)&"% of the volatility.","")')
    columns = {
        "Exposure (beta)": "exposure",
        "Share of volatility": "share of volatility",
        "Volatility contribution": "volatility contribution",
    }
    members = replace(block.column("members"), style=Style("note"))
    page.table({"Family": block.labels(), **block.columns(columns), "Members": members}, model.factor_room)

    rows = model.factor_room + 4
    sources = model.workings.table(
        "attribution", "Return by source", factors.call("FOF_ATTRIBUTION", '"summary"'), rows + 1, 5
    )
    page.heading(f"Where the actual return came from, per {model.period}", sources)
    fields = {"Whole history": sources.column("mean return"), "Last year": sources.column("last year")}
    fields["Note"] = sources.column("note")
    page.table({"Source": sources.labels(), **fields}, rows)


def add_distribution(factors: FactorModel) -> None:
    """The simulated distribution of the next period's return, and the model's risk through time."""
    model, risk = factors.model, factors.risk
    page = model.page(
        "Distribution",
        f"The next {model.period}'s return as the factor model simulates it from today's weights, beside "
        "the past. Trust the model more when its volatility is near the pro forma one. Losses are positive.",
    )
    state_basis(page, model.ledger.pro_forma_basis)
    formula = factors.call("FOF_DENSITY")
    density = model.workings.series("density", "Implied distribution", formula, _DENSITY_POINTS + 1, 7)
    page.heading(f"Implied risk, per {model.period}", risk)
    top = page.row
    labels = {
        "VaR": "var",
        "ES": "es",
        "VaR in money": "var amount",
        "ES in money": "es amount",
        "Simulation error of the VaR": "var std error",
        "Mean return": "mean",
        "Volatility by the model": "volatility",
        "Volatility pro forma, same window": "realised volatility",
        "Volatility pro forma, whole history": "long-run volatility",
        "Volatility from factors": "factor volatility",
        "Volatility specific to the funds": "specific volatility",
        "Factors' share of variance": "factor share",
        "Skewness": "skewness",
        "Excess kurtosis": "excess kurtosis",
    }
    page.facts(risk.statistics(labels))
    feed = model.workings.feed(density, 3)
    returns = feed.keys("return", PERCENT)
    series = tuple(
        Series(title, feed.column(label, RATIO), colour=colour)
        for title, label, colour in (
            ("Implied", "implied", None),
            ("Pro forma", "historical", GREY),
            ("Normal", "normal", RED),
        )
    )
    axes = Axis(f"Return in a {model.period}", SHARE), Axis("Density", GENERAL, 0)
    page.chart_beside(Chart("curve", "Distribution of the return", returns, series, *axes), top, left=3)
    page.line(risk.statistic("note").first, Style("status"))

    formula = factors.call("FOF_RISK_HISTORY", "level")
    history = model.workings.series("risk_history", "Risk through time", formula, min(model.rows, 482), 9)
    page.heading("The model's risk through time, for the weights held at each date", history)
    feed = model.workings.feed(history, 3)
    dates = feed.keys("date", DATE)
    series = tuple(
        Series(title, feed.column(label), colour=colour)
        for title, label, colour in (
            ("Volatility by the model", "volatility", None),
            ("Volatility pro forma", "realised volatility", GREY),
            ("ES by the model", "es", RED),
        )
    )
    page.charts(
        Chart(
            "line",
            "Risk at each date",
            dates,
            series,
            model.time_axis(),
            Axis(f"Per {model.period}", PERCENT, 0),
        )
    )
