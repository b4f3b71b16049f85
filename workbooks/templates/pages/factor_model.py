"""The factor model of a fund of funds: exposures, the causes of risk, and the implied distribution."""

from functools import cached_property

from udfs.cells.grid import Cell
from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, DATE, GREY, PERCENT, RATIO, RED, WHOLE, WHOLE_PERCENT
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call
from workbooks.templates.frame.input_sheets import Column, rows_under
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import counted, number, percent, say
from workbooks.templates.frame.settings import one_of
from workbooks.templates.frame.top import Choice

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
_DENSITY_POINTS, _BETAS_ACROSS = 61, 6
# Zeros are factors that a fund does not use.
_BETA = '0.00;-0.00;"·"'
FAMILY_MEANS = (
    "A beta of 0.3 means a move of 0.3% when the market moves 1%. Markets that move alike form a family, "
    "named after its most typical member: +4 means four more like it."
)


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

    def risk_of(self, name: str, title: str, weights: object = None, holdings: object = None) -> Block:
        """FOF_RISK of today's weights, of other ``weights``, or of other ``holdings`` altogether."""
        formula = self.call("FOF_RISK", self.model.setting("level"), holdings=holdings, weights=weights)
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

    @cached_property
    def exposures(self) -> Block:
        """Each fund's betas and fit."""
        model, numbers = self.model, {"": RATIO, "alpha": PERCENT, "specific volatility": PERCENT}
        size = model.fund_room + 2, model.factor_room + 7
        return model.workings.table("exposures", "Exposures", self.call("FOF_EXPOSURES"), *size, numbers)

    @cached_property
    def main(self) -> Block:
        """The exposures that matter to each fund, in words."""
        formula = self.call("FOF_FAMILIES", '"main"')
        return self.model.workings.table(
            "main_exposures", "Main exposures", formula, self.model.fund_room + 2, 2
        )

    @property
    def largest_sentence(self) -> str:
        """A formula for a sentence on the family that causes most risk."""
        return say(
            "The largest market exposure is {family}, with a beta of {beta} and {share} of the risk.",
            family=self.families.labels().first,
            beta=number(self.families.column("exposure").first, 2),
            share=percent(self.families.column("share of volatility").first, 0),
        )


def add_exposures(factors: FactorModel) -> None:
    """Each fund's betas and fit."""
    model, block = factors.model, factors.exposures
    page = model.page("Factor model", FAMILY_MEANS, hint="The Model sheet sets how the betas are fitted.")
    page.footnote(model.ledger.pro_forma_basis)
    every = model.workings.top("funds_fitted", block, model.fund_room + 1, Choice("weight", "absolute"), 1)
    fits = every.source.area.body.column(0), block.cells("r squared")
    funds = f'({fits[0]}<>"portfolio")*ISNUMBER({fits[1]})'
    page.lead(
        say(
            "Markets explain over half of the variance of {many} of {all}.",
            many=number(f"SUMPRODUCT({funds}*({fits[1]}>0.5))"),
            all=counted(f"SUMPRODUCT({funds})", "fund", "funds"),
        )
    )
    page.heading("How well the factors explain each fund", block)
    columns = {
        "Variance explained": "r squared",
        f"Alpha a {model.period}": "alpha",
        "Its own volatility": "specific volatility",
        "Periods fitted": "observations",
    }
    fields = {"Fund": every.labels(), "Weight": every.column("weight")}
    fields |= {title: every.own(label) for title, label in columns.items()}
    main = every.own("main exposures", factors.main).as_text("message", 4)
    page.table({**fields, "Main families and betas": main, "Note": every.column("note")}, every.listed)

    formula, size = factors.call("FOF_FAMILIES", '"funds"'), (model.fund_room + 2, model.factor_room + 1)
    by_family = model.workings.table("family_betas", "Betas by family", formula, *size, {"": RATIO})
    page.heading("Betas on the families that carry most of the portfolio's risk", by_family)
    page.sheet.heat_maps.append(
        page.matrix(
            "Fund",
            by_family.area.part(0, 0, size[0]),
            range(1, 1 + min(model.workings.count(factors.families) or 1, _BETAS_ACROSS)),
            _BETA,
            "IF(ISNUMBER({cell}),ROUND({cell},2),{cell})",
            span=2,
        )
    )


def add_contributions(model: Model, fund_risk: Block, factors: FactorModel | None) -> None:
    """Risk by fund; and with a factor model, by factor, and the return by source."""
    page = model.page(
        "Contributions",
        f"Who and what causes the risk, per {model.period}. Contributions add up to the total, and a "
        "negative one is a hedge.",
    )
    page.footnote(model.ledger.pro_forma_basis)
    choice = Choice("share of volatility", without_zeros=True)
    every = model.workings.top("funds_by_risk", fund_risk, model.fund_room + 1, choice)
    page.lead(
        say(
            "The portfolio's volatility is {all} a " + model.period + ", and {fund} causes {share} of it.",
            all=percent(fund_risk.figure("total", "volatility contribution").first),
            fund=every.labels().first,
            share=percent(every.column("share of volatility").first, 0),
        )
    )
    page.heading("By fund" if factors else "By fund, on pro forma returns", fund_risk)
    columns = {
        "Weight": "weight",
        "Share of risk": "share of volatility",
        "Part of volatility": "volatility contribution",
        "Part of ES": "es contribution",
    }
    marginal = {"Marginal volatility": every.own("marginal volatility")} if factors else {}
    notes = every.if_own(every.column("note"))
    page.table(
        {"Fund": every.labels(), **every.columns(columns), **marginal, "Note": notes}, every.listed + 1
    )
    if not factors:
        return
    families = model.workings.top(
        "families_by_risk", factors.families, 12, Choice("share of volatility", "signed")
    )
    specific = factors.factor_risk.figure("specific", "share of volatility").first
    caption = say("The other {share} is the funds' own.", share=percent(specific, 1))
    page.heading("By family of factors", factors.families, caption=caption)
    fields = {
        "Family": families.labels(),
        "Beta": families.own("exposure"),
        **families.columns(
            {"Share of risk": "share of volatility", "Part of volatility": "volatility contribution"}
        ),
        "Members": families.column("members").as_text("note"),
    }
    page.table(fields, families.listed)

    formula = factors.call("FOF_ATTRIBUTION", '"summary"')
    block = model.workings.table("attribution", "Return by source", formula, model.factor_room + 5, 5)
    sources = model.workings.top("largest_sources", block, 10, Choice("mean return", "signed"))
    page.heading(
        f"Where the actual return came from, per {model.period}",
        block,
        caption=block.figure("total", "note").first,
    )
    names = sources.labels().worded({"alpha": "Alpha", "residual": "Unexplained"})
    columns = {"Since start": "mean return", "Last year": "last year"}
    page.table({"Source": names, **sources.columns(columns)}, sources.listed + 1)


def add_distribution(factors: FactorModel) -> None:
    """The simulated distribution of the next period's return, and the model's risk through time."""
    model, risk = factors.model, factors.risk
    page = model.page(
        "Distribution",
        f"The next {model.period}'s return as the factor model simulates it from today's weights, beside "
        "the past. Trust the model more when its volatility is near the pro forma one. Losses are positive.",
    )
    page.footnote(model.ledger.pro_forma_basis)
    page.lead(
        say(
            "By the factor model the VaR is {var} and the ES {es}. Its volatility is {own}, against {past} "
            "pro forma.",
            **{
                key: percent(risk.statistic(label).first)
                for key, label in (
                    ("var", "var"),
                    ("es", "es"),
                    ("own", "volatility"),
                    ("past", "realised volatility"),
                )
            },
        )
    )
    formula = factors.call("FOF_DENSITY")
    density = model.workings.series(
        "density", "Implied distribution", formula, _DENSITY_POINTS + 1, 7, sheet="Risk series"
    )
    page.heading(f"Implied risk, per {model.period}", risk)
    top = page.row
    labels = {
        "VaR": "var",
        "ES": "es",
        **({"VaR in money": "var amount", "ES in money": "es amount"} if model.ledger.money else {}),
        "Simulation error of the VaR": "var std error",
        "Mean return": "mean",
        "Volatility by the model": "volatility",
        "Pro forma, same window": "realised volatility",
        "Pro forma, whole history": "long-run volatility",
        "Volatility from factors": "factor volatility",
        "Volatility of the funds' own": "specific volatility",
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
            ("Factor model", "implied", None),
            ("Pro forma", "historical", GREY),
            ("Normal curve", "normal", AMBER),
        )
    )
    axes = Axis(f"Return in a {model.period}", WHOLE_PERCENT), Axis("Density", WHOLE, 0)
    page.chart_beside(Chart("curve", "Distribution of the return", returns, series, *axes), top, left=4)

    formula = factors.call("FOF_RISK_HISTORY", "level")
    history = model.workings.series(
        "risk_history", "Risk through time", formula, min(model.rows, 482), 9, sheet="Risk series"
    )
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
            model.time_axis(history),
            Axis(f"Per {model.period}", PERCENT, 0),
        )
    )
