"""Who causes the portfolio's risk: the tables and charts that several pages share."""

from dataclasses import replace
from functools import cached_property

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import AMBER, AMOUNT, BLUE, WHOLE, WHOLE_PERCENT
from workbooks.templates.frame.blocks import Block
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.phrases import percent, say
from workbooks.templates.frame.top import Choice, Top
from workbooks.templates.pages.names import LINES

_STRATEGIES, _FUNDS, _BRIEF = 8, 10, 7
_RISK = "share of volatility"
_LARGEST, _RISKIEST = (
    Choice("weight", "absolute", without_zeros=True),
    Choice(_RISK, "signed", without_zeros=True),
)


class Causes:
    """``fund_risk`` is by the factor model if there is one, and else on the pro forma returns."""

    RISK_MEANS = '"Share of risk: its part of the portfolio\'s volatility."'

    def __init__(self, model: Model, fund_risk: Block) -> None:
        self.model, self.fund_risk = model, fund_risk
        inputs = ("model_settings", model.markets.kinds) if model.has_factors else ()
        formula, numbers = (
            model.ledger.forecast_call("FOF_GROUPS", ("level",), *inputs),
            {"value": AMOUNT, "funds": WHOLE},
        )
        groups = model.workings.table("groups", "Strategies", formula, model.fund_room + 4, 7, numbers)
        self.strategies = model.workings.top("largest_strategies", groups, _STRATEGIES, _LARGEST)
        self._riskiest_strategy = model.workings.top(
            "riskiest_strategy", groups, 1, Choice(_RISK, rest="drop")
        ).block
        self.funds = model.workings.top("riskiest_funds", fund_risk, _FUNDS, _RISKIEST)

    @cached_property
    def strategy_chart(self) -> Chart:
        """Money beside risk, by strategy."""
        return self._chart(self.strategies, "strategy")

    @property
    def brief_chart(self) -> Chart:
        """The same for the summary, in a few bars: by strategy, or by fund if there are none."""
        if self.model.ledger.has_strategies:
            return self._chart(
                self.model.workings.top("brief", self.strategies.source, _BRIEF, _LARGEST), "strategy"
            )
        return self.fund_chart("brief", _BRIEF)

    def fund_chart(self, name: str, most: int = _FUNDS) -> Chart:
        """The same for the riskiest funds. A bar for all the rest would dwarf them."""
        return self._chart(
            self.model.workings.top(name, self.fund_risk, most, replace(_RISKIEST, rest="drop")), "fund"
        )

    @property
    def fund_sentence(self) -> str:
        """A formula for a sentence on the fund that causes most risk."""
        return self._sentence("{name} is", self.funds.block)

    @property
    def strategy_sentence(self) -> str:
        """The same for a strategy."""
        return self._sentence("{name} funds are", self._riskiest_strategy)

    def _sentence(self, who: str, block: Block) -> str:
        return say(
            who + " {money} of the money and {risk} of the risk.",
            name=block.labels().first,
            money=percent(block.column("weight").first, 0),
            risk=percent(block.column(_RISK).first, 0),
        )

    def _chart(self, few: Top, by: str) -> Chart:
        fields = {
            by: few.labels().worded(LINES).shortened(),
            **few.columns({"money": "weight", "risk": _RISK}),
        }
        cells = self.model.workings.derived(f"Money and risk by {by}", few.listed, fields).body
        series = (
            Series("Money", cells.column(1), colour=BLUE),
            Series("Risk", cells.column(2), colour=AMBER),
        )
        axes = Axis(by.title()), Axis("Share of the portfolio", WHOLE_PERCENT)
        return Chart("bar", f"Money and risk by {by}", cells.column(0), series, *axes)
