"""One series that several pages describe: the portfolio, or a fund."""

from functools import cached_property

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.styles import COUNT, DATE, MONEY, RED, SHARE, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call
from workbooks.templates.frame.holdings import state_basis
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page

DRAWDOWNS = 5


class Subject:
    """``name`` is a formula for what to call it. ``reported`` holds its series as given, gaps and all."""

    def __init__(
        self,
        model: Model,
        returns: Block,
        name: str,
        reported: Block,
        benchmark: Block | None = None,
        basis: str | None = None,
    ) -> None:
        self.model, self.returns, self.name = model, returns, name
        self._reported, self.benchmark, self._basis = reported, benchmark, basis

    def page(self, name: str, guide: str) -> Page:
        """An output sheet about it, which opens with the estimates that its figures rest on."""
        page = self.model.page(name, guide, self.name)
        self.state_basis(page)
        return page

    def state_basis(self, page: Page) -> None:
        """Say what the series is, or else how many of its returns fill a gap."""
        if self._basis:
            state_basis(page, self._basis)
            return
        filled, given = (f"COUNT({block.area.body.column(1)})" for block in (self.returns, self._reported))
        words = (
            f'"Returns that are estimates for a gap, amber on Filled: '
            f'"&({filled}-{given})&" of "&{filled}&"."'
        )
        page.line(f'IF({filled}>{given},{words},"")', Style("status"))

    @cached_property
    def performance(self) -> Block:
        """PERF_STATS."""
        formula = call("PERF_STATS", self.returns, self.model.rates, str(self.benchmark or OMITTED))
        return self.model.workings.table("performance", "Performance", formula, 24, 2)

    @cached_property
    def drawdowns(self) -> Block:
        """The deepest drawdowns."""
        formula = call("DRAWDOWN_TABLE", self.returns, DRAWDOWNS)
        return self.model.workings.table("drawdowns", "Deepest drawdowns", formula, DRAWDOWNS + 1, 8)

    @cached_property
    def wealth(self) -> Block:
        """Value and drawdown by date."""
        formula = call("WEALTH_CURVE", self.returns)
        return self.model.workings.series("wealth", "Value and drawdown", formula, self.model.rows, 3)

    @cached_property
    def wealth_charts(self) -> tuple[Chart, Chart]:
        """The value of 100 invested, and how far it is below its peak."""
        feed, time = self.model.workings.feed(self.wealth, 2), self.model.time_axis()
        dates = feed.keys("date", DATE)
        value = Series("Value", feed.column("value", MONEY))
        depth = Series("Drawdown", feed.add("below peak", f"-{feed.of('drawdown')}"), colour=RED)
        return (
            Chart("line", "Value of 100 invested", dates, (value,), time, Axis("Value", COUNT)),
            Chart(
                "area",
                "Drawdown",
                dates,
                (depth,),
                time,
                Axis("Below the last peak", SHARE, maximum=0),
            ),
        )

    @cached_property
    def risk_table(self) -> Block:
        """VaR and ES by every method."""
        formula = call("RISK_TABLE", self.returns, self.model.setting("level"))
        return self.model.workings.table("risk_methods", "VaR and ES by method", formula, 7, 8)

    @property
    def history(self) -> tuple[str, object]:
        """The window and the factors of a forecast."""
        model = self.model
        return model.window("var_window"), model.forecast_factors if model.has_factors else OMITTED

    @property
    def backtest_history(self) -> tuple[object, ...]:
        """The same, and what tells a backtest which periods hold an estimate."""
        return *self.history, self._reported

    def league_call(self, view: str) -> Call:
        """The models side by side, by their forecasts of var or of volatility."""
        if view == "var":
            return call("VAR_COMPARE", self.returns, self.model.setting("level"), *self.backtest_history)
        return call("VOL_COMPARE", self.returns, *self.backtest_history)

    def rolling_call(self) -> Call:
        """The chosen model's past forecasts."""
        chosen = self.model.setting("level"), self.model.setting("var_model")
        return call("VAR_ROLLING", self.returns, *chosen, *self.backtest_history)

    @cached_property
    def forecast(self) -> Block:
        """The next period's VaR and ES."""
        model = self.model
        formula = call(
            "VAR_FORECAST", self.returns, model.setting("level"), model.setting("var_model"), *self.history
        )
        return model.workings.table("forecast", "Forecast for the next period", formula, 7, 2)

    @cached_property
    def rolling(self) -> Block:
        """Past forecasts beside what happened."""
        return self.model.workings.series(
            "rolling", "Rolling forecasts", self.rolling_call(), self.model.rows, 8
        )

    @cached_property
    def kupiec(self) -> Block:
        """The count of exceptions and its verdict."""
        formula = call("KUPIEC_TEST", self.rolling, self.rolling, "level")
        return self.model.workings.table("kupiec", "Kupiec test", formula, 11, 2)
