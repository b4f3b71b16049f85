"""A template in the making: its data, the room that the data needs, and the means to add sheets."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from analytics.forecasts.models import DEFAULT_WINDOW
from udfs.cells.grid import Cell, Grid, label
from udfs.cells.reading import read_panel
from workbooks.sheets.area import Area
from workbooks.sheets.book import Book
from workbooks.sheets.charts import Axis
from workbooks.sheets.geometry import text_width
from workbooks.sheets.sheet import Purpose
from workbooks.sheets.styles import DATE, MONTH, Style
from workbooks.templates.frame.blocks import Block, Call, call
from workbooks.templates.frame.checks import Checks
from workbooks.templates.frame.input_sheets import InputSheets
from workbooks.templates.frame.masthead import BODY_ROW, Masthead
from workbooks.templates.frame.page import PAGE_COLUMNS as PAGE_COLUMNS
from workbooks.templates.frame.page import Page, widen
from workbooks.templates.frame.phrases import when
from workbooks.templates.frame.workings import Progress, Workings
from workbooks.templates.inputs import Inputs

if TYPE_CHECKING:
    from workbooks.templates.frame.statements import Holders

SPARE_FUNDS, SPARE_FACTORS = 4, 2
_LEAST_WINDOW = 24
_PERIODS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "yearly": "year"}
_SERIES_GUIDE = (
    "Returns as decimals or percentages, a row per period. Type new periods in the spare rows and new {what} "
    "in the spare columns. A blank is a missing value, never zero."
)


class Draft:
    """Starts with the Settings, Returns and Factors sheets.

    ``holders`` knows the funds and the periods that only the statements have, which need room too.
    """

    def __init__(self, inputs: Inputs, has_period: bool = True, holders: "Holders | None" = None) -> None:
        self.given = inputs
        self.progress: Progress | None = None
        self.funds = read_panel(inputs.returns, "Returns")
        self.has_factors = inputs.factors is not None
        self.period = _PERIODS.get(self.funds.frequency.name, "period")
        self.fund_list = holders.among(self.funds) if holders else list(self.funds.names)
        """Every fund, under its present name."""
        self.spare_rows = max(36, self.funds.periods_per_year)
        further = holders.further_periods(self.funds, inputs.tables.get("nav")) if holders else 0
        self.rows = max(len(inputs.returns), len(self.funds) + 1) + further + self.spare_rows
        """The height of any table with a row per date, its header included."""
        self.fund_room = max(len(inputs.returns[0]) - 1, len(self.fund_list)) + SPARE_FUNDS
        self.factor_room = len(inputs.factors[0]) - 1 + SPARE_FACTORS if inputs.factors else 0
        names = [*inputs.returns[0], *self.fund_list, *(inputs.factors[0] if inputs.factors else ())]
        self.name_width = min(max(30, 1 + max(text_width(label(name)) for name in names)), 44)

        self.book = Book()
        self.masthead = Masthead(self.book)
        self.checks = Checks(self.masthead)
        self.inputs = InputSheets(self.masthead, inputs, self.name_width)
        self.workings = Workings(self.masthead, self.checks, self.name_width, set(map(label, names)))
        self.setting = self.inputs.setting
        self.setting("data_source")
        self.headlines: list[tuple[str | Area, Area]] = []
        """The figures that a command prints, each after its caption."""
        self.kept: list[tuple[str, Area | None, Area]] = []
        """The figures that an update keeps: what each is, the cell of its name if it has one, and its own."""
        self.place_series("Returns", "returns", "fund", inputs.returns, self.fund_room, self.rows)
        if inputs.factors:
            self.place_series("Factors", "factors", "factor", inputs.factors, self.factor_room)
        self.returns: Block | str = self.in_period() if has_period else "returns"
        """The returns from the start date to the as-of date, on which every figure stands."""

    def in_period(self, settled: Call | None = None) -> Block:
        """The returns as given, or as settled with the statements, cut to the chosen dates."""
        start, end = self.setting("start_date"), self.setting("end_date")
        formula = call("RISK_PERIOD", settled.formula if settled else "returns", start, end)
        if settled:
            formula = formula.after(settled)
        block = self.workings.series(
            "returns", "Returns in the period", formula, self.rows, self.fund_room + 1, sheet="Period"
        )
        self.require("The period has returns", block)
        self.checks.add(
            "All the returns are used",
            f'OR({start}<>"",{end}<>"")',
            '"The start or the as-of date on Settings limits every figure."',
        )
        return block

    def place_series(self, title: str, name: str, what: str, cells: Grid, room: int, rows: int = 0) -> None:
        """A data sheet with room for so many series."""
        rows = rows or len(cells) + self.spare_rows
        sheet = self.inputs.sheet(title, _SERIES_GUIDE.format(what=f"{what}s"), "data")
        area = self.inputs.series(sheet, name, f"{what.title()} returns", cells, rows, room + 1)
        self.book.define(f"{what}_names", area.part(0, 1, height=1))

    def date_by(self, subject: Block) -> None:
        """Define ``as_of``: the latest date of what the workbook is about."""
        dates = subject.area.body.column(0)
        latest = f"IF(COUNT({dates})>0,MAX({dates}),MAX({self.book.names['returns'].column(0)}))"
        self.inputs.derived("as_of", "As of", latest, Style("label", DATE), "The date of the latest return.")

    def add_pages(self, *steps: Callable[[], object]) -> None:
        """Take the steps in turn. If progress is shown, each page is calculated before the next is added."""
        for done, step in enumerate(steps):
            step()
            if self.progress:
                pages = [sheet.name for sheet in self.book.sheets.values() if sheet.purpose == "output"]
                self.progress(done, len(steps), pages[-1])
                self.workings.calculate(None)

    def page(
        self, name: str, guide: str, subject: str | None = None, columns: int = PAGE_COLUMNS, hint: str = ""
    ) -> Page:
        """An output sheet. ``guide`` says in a line or two how to read it, and ``hint`` how to work it."""
        sheet = self.book.add_sheet(name)
        widen(sheet, columns)
        self.masthead.add(sheet, guide, columns, subject, hint)
        page = Page(sheet, columns, MONTH if self.funds.frequency.months else DATE)
        if guide:
            page.guide(guide)
        return page

    def when(self, day: object) -> str:
        """A formula for the name of the period that ends on a day."""
        return when(day, with_day=not self.funds.frequency.months)

    def time_axis(self, series: Block | None = None) -> Axis:
        """The axis of a chart over the dates of a series, or over all of them."""
        years = ((series and self.workings.count(series)) or len(self.funds)) / self.funds.periods_per_year
        months = 12 * math.ceil(years / 10) if years > 4 else 6 if years > 2 else 3
        return Axis(
            "Date", "yyyy" if years > 6 else "mmm yy", months=months, by_month=self.funds.frequency.months > 0
        )

    def window(self, name: str, series: Block | None = None) -> str:
        """A setting for a rolling window, short enough at first to leave some of a series to roll over."""
        periods = len(self.funds)
        if series:
            periods = self.workings.count(series)
        usual = max(DEFAULT_WINDOW, self.funds.periods_per_year)
        return self.setting(name, float(min(usual, max(_LEAST_WINDOW, periods - _LEAST_WINDOW))))

    def chosen_fund(self, first: Cell = None) -> str:
        """The setting that picks a fund. Unless one is ``first``, it starts at that with the longest
        record."""
        return self.setting("chosen_fund", first or self.funds.names[int(self.funds.counts.argmax())])

    def own_sheet(self, name: str, guide: str, purpose: Purpose = "working") -> Area:
        """The area for a table of all funds on its own sheet, with the cells marked that are not as given."""
        sheet = self.book.add_sheet(name, purpose)
        self.masthead.add(sheet, guide, 1)
        area = sheet.area(BODY_ROW + 1, 0, self.rows, self.fund_room + 1)
        sheet.widths = dict.fromkeys(range(1, area.width), 14.0)
        sheet.frozen = (BODY_ROW + 2, 1)
        cell, day = area.part(1, 1).anchor(), area.body.anchor(fixed_column=True)
        title = area.cell(0, 1).anchor(fixed_row=True)
        given = self.looked_up(self.returns, day, title)
        changed = f"IFERROR(IF(ISNUMBER({given}),ABS({given}-{cell})>1E-12,TRUE),TRUE)"
        sheet.mark(area.part(1, 1), f"IF(ISNUMBER({cell}),{changed},FALSE)", "caution")
        return area

    @staticmethod
    def looked_up(table: Block | str, day: str, title: str) -> str:
        """A formula for the cell of a table of series in a row and a column."""
        return f"INDEX({table},MATCH({day},INDEX({table},0,1),0),MATCH({title},INDEX({table},1,0),0))"

    def require(self, title: str, block: Block) -> None:
        """A check that turns red when a block on which the rest stand is blank."""
        self.checks.add(title, f'{block.status}<>""', str(block.status), serious=True)
