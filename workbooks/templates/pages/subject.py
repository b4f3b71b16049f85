"""One series that several pages describe: the portfolio, or a fund."""

from functools import cached_property

from workbooks.sheets.charts import Axis, Chart, Series
from workbooks.sheets.parser import each_row
from workbooks.sheets.styles import BLUE, COUNT, DATE, GREY, MONEY, RED, WHOLE_PERCENT, Style
from workbooks.templates.frame.blocks import OMITTED, Block, Call, call, single
from workbooks.templates.frame.model import Model
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.phrases import only_if, say
from workbooks.templates.pages.names import MODELS

DRAWDOWNS = 5
NO_BENCHMARK = 'benchmark=""', '""'


class Subject:
    """``name`` is a formula for what to call it. ``reported`` holds its series as given, gaps and all.

    A ``prefix`` keeps its tables apart from those of another subject in the same workbook.
    """

    def __init__(
        self,
        model: Model,
        returns: Block,
        name: str,
        reported: Block,
        benchmark: Block | None = None,
        basis: str | None = None,
        prefix: str = "",
    ) -> None:
        self.model, self.returns, self.name = model, returns, name
        self._reported, self.benchmark, self._basis = reported, benchmark, basis
        self._prefix = prefix
        self.noun = "Portfolio" if basis else "Fund"

    def table(self, name: str, title: str, formula: Call, rows: int, columns: int) -> Block:
        """A working table about it."""
        return self.model.workings.table(self.named(name), self._titled(title), formula, rows, columns)

    def series(self, name: str, title: str, formula: Call, columns: int) -> Block:
        """The same with a row per date."""
        model = self.model
        return model.workings.series(self.named(name), self._titled(title), formula, model.rows, columns)

    def named(self, name: str) -> str:
        """The name of one of its tables."""
        return f"{self._prefix}_{name}" if self._prefix else name

    def _titled(self, title: str) -> str:
        return f"{title}: the {self._prefix}" if self._prefix else title

    def page(self, name: str, guide: str, hint: str = "") -> Page:
        """An output sheet about it, which opens with the estimates that its figures rest on."""
        page = self.model.page(name, guide, self.name, hint=hint)
        self.state_basis(page)
        return page

    def state_basis(self, page: Page) -> None:
        """Say what the series is, or else how many of its returns fill a gap."""
        if self._basis:
            page.footnote(self._basis)
            return
        filled, given = (f"COUNT({block.area.body.column(1)})" for block in (self.returns, self._reported))
        words = say(
            "Returns that are estimates for a gap: {n} of {all}.", n=f"({filled}-{given})", all=filled
        )
        page.line(only_if(f"{filled}>{given}", words), Style("status"))

    @cached_property
    def performance(self) -> Block:
        """PERF_STATS."""
        formula = call("PERF_STATS", self.returns, self.model.rates, str(self.benchmark or OMITTED))
        return self.table("performance", "Performance", formula, 24, 2)

    @cached_property
    def drawdowns(self) -> Block:
        """The deepest drawdowns."""
        formula = call("DRAWDOWN_TABLE", self.returns, DRAWDOWNS)
        return self.table("drawdowns", "Deepest drawdowns", formula, DRAWDOWNS + 1, 8)

    @cached_property
    def calendar(self) -> Block:
        """Returns by year and month."""
        years = self.model.rows // self.model.funds.periods_per_year + 2
        return self.table("calendar", "Calendar", call("CALENDAR_RETURNS", self.returns), years + 1, 14)

    @cached_property
    def trailing(self) -> Block:
        """Trailing returns."""
        return self.table("trailing", "Trailing returns", call("TRAILING_RETURNS", self.returns), 12, 2)

    @cached_property
    def benchmark_span(self) -> Block:
        """The benchmark over the same periods."""
        days = self.returns.area.body.column(0)
        formula = call("RISK_PERIOD", self.benchmark, f"MIN({days})", f"MAX({days})")
        formula = formula.needing(self.returns).unless(*NO_BENCHMARK)
        return self.series("benchmark_span", "The benchmark over the same periods", formula, 2)

    @cached_property
    def benchmark_trailing(self) -> Block:
        """Its trailing returns."""
        formula = call("TRAILING_RETURNS", self.benchmark_span).unless(*NO_BENCHMARK)
        return self.table("benchmark_trailing", "The benchmark's trailing returns", formula, 12, 2)

    def benchmark_return(self, horizon: str) -> str:
        """A formula for the benchmark's trailing return, if it is over the very same periods.

        The horizon "last" is the latest period.
        """
        ends = (block.statistic("as of").first for block in (self.trailing, self.benchmark_trailing))
        # A month may be dated on any of its days.
        alike = f"ABS({'-'.join(ends)})<{max(self.model.funds.frequency.months * 28, 1)}"
        own, span = (f"COUNT({each.area.body.column(1)})" for each in (self.returns, self.benchmark_span))
        if horizon == "last":
            return only_if(alike, f"INDEX({self.benchmark_span.area.body},MAX({span},1),2)")
        alike = f"AND({alike},{own}={span})" if horizon == "all" else alike
        return only_if(alike, self.benchmark_trailing.statistic(horizon).first)

    @cached_property
    def wealth(self) -> Block:
        """Value and drawdown by date, and the benchmark's value."""
        formula = call("WEALTH_CURVE", self.returns, str(self.benchmark or OMITTED))
        return self.series("wealth", "Value and drawdown", formula, 4)

    @cached_property
    def wealth_charts(self) -> tuple[Chart, Chart]:
        """The value of 100 invested, and how far it is below its peak."""
        feed, time = self.model.workings.feed(self.wealth, 3), self.model.time_axis(self.returns)
        dates, own = feed.keys("date", DATE), feed.column("value", MONEY)
        # Without a benchmark its line has no name, and lies hidden under the other.
        drawn = f"COUNT({self.wealth.area.body.column(3)})>0"
        index = feed.add("benchmark", f"IF({drawn},{feed.of('benchmark')},{each_row(own)})", MONEY)
        values = (
            Series(feed.rename(index, only_if(drawn, '"Benchmark"')), index, colour=GREY),
            Series(self.noun, own, colour=BLUE),
        )
        depth = Series("Drawdown", feed.add("below peak", f"-{feed.of('drawdown')}"), colour=RED)
        below = Axis("Below the last peak", WHOLE_PERCENT, maximum=0)
        return (
            Chart("line", "Value of 100 invested", dates, values, time, Axis("Value", COUNT)),
            Chart("area", "Falls from the last peak", dates, (depth,), time, below),
        )

    @cached_property
    def risk_table(self) -> Block:
        """VaR and ES by every method."""
        formula = call("RISK_TABLE", self.returns, self.model.setting("level"))
        return self.table("risk_methods", "VaR and ES by method", formula, 7, 8)

    @property
    def history(self) -> tuple[str, object]:
        """The window and the factors of a forecast."""
        model = self.model
        return model.window("var_window"), model.forecast_factors if model.has_factors else OMITTED

    @property
    def backtest_history(self) -> tuple[object, ...]:
        """The same, and what tells a backtest which periods hold an estimate."""
        return *self.history, self._reported

    @property
    def model_name(self) -> str:
        """A formula for the forecast model in words."""
        return single(self.model.setting("var_model")).worded(MODELS).first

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
        return self.table("forecast", "Forecast for the next period", formula, 7, 2)

    @cached_property
    def rolling(self) -> Block:
        """Past forecasts beside what happened."""
        return self.model.workings.series(
            "rolling", "Rolling forecasts", self.rolling_call(), self.model.rows, 8, sheet="Risk series"
        )

    @cached_property
    def kupiec(self) -> Block:
        """The count of exceptions and its verdict."""
        formula = call("KUPIEC_TEST", self.rolling, self.rolling, "level")
        return self.model.workings.table("kupiec", "Kupiec test", formula, 11, 2)
