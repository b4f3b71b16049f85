"""A template in the making: its data, the room that the data needs, and the means to add sheets."""

import math
from functools import cached_property

from analytics.forecasts.models import DEFAULT_WINDOW
from udfs.cells.grid import Grid, label
from udfs.cells.reading import read_panel
from workbooks.sheets.area import Area
from workbooks.sheets.book import Book
from workbooks.sheets.charts import Axis
from workbooks.sheets.geometry import text_width
from workbooks.sheets.sheet import Purpose
from workbooks.templates.frame.blocks import Block, call
from workbooks.templates.frame.checks import Checks
from workbooks.templates.frame.input_sheets import InputSheets
from workbooks.templates.frame.masthead import BODY_ROW, Masthead
from workbooks.templates.frame.page import Page
from workbooks.templates.frame.workings import Workings
from workbooks.templates.inputs import Inputs

SPARE_FUNDS, SPARE_FACTORS = 4, 2
_LEAST_WINDOW = 24
PAGE_COLUMNS = 11
_PERIODS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "yearly": "year"}
_SERIES_GUIDE = (
    "Returns as decimals or percentages, a row per period. Type new periods in the spare rows and new {what} "
    "in the spare columns. A blank is a missing value, never zero."
)


class Draft:
    """Starts with the Settings, Checks, Returns and Factors sheets."""

    def __init__(self, inputs: Inputs, has_period: bool = True) -> None:
        self.given, self._has_period = inputs, has_period
        self.funds = read_panel(inputs.returns, "Returns")
        self.has_factors = inputs.factors is not None
        self.period = _PERIODS.get(self.funds.frequency.name, "period")
        self._spare_rows = max(36, self.funds.periods_per_year)
        self.rows = max(len(inputs.returns), len(self.funds) + 1) + self._spare_rows
        """The height of any table with a row per date, its header included."""
        self.fund_room = len(inputs.returns[0]) - 1 + SPARE_FUNDS
        self.factor_room = len(inputs.factors[0]) - 1 + SPARE_FACTORS if inputs.factors else 0
        names = [*inputs.returns[0], *(inputs.factors[0] if inputs.factors else ())]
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

    @cached_property
    def returns(self) -> Block | str:
        """The returns from the start date to the as-of date, on which every figure stands."""
        if not self._has_period:
            return "returns"
        start, end = self.setting("start_date"), self.setting("end_date")
        formula = call("RISK_PERIOD", "returns", start, end)
        block = self.workings.series(
            "returns", "Returns in the period", formula, self.rows, self.fund_room + 1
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
        rows = rows or len(cells) + self._spare_rows
        sheet = self.inputs.sheet(title, _SERIES_GUIDE.format(what=f"{what}s"), "data")
        area = self.inputs.series(sheet, name, f"{what.title()} returns", cells, rows, room + 1)
        self.book.define(f"{what}_names", area.part(0, 1, height=1))

    def page(self, name: str, guide: str, subject: str | None = None, columns: int = PAGE_COLUMNS) -> Page:
        """An output sheet with a wide column for labels. ``guide`` says in a line or two how to read it."""
        sheet = self.book.add_sheet(name)
        sheet.widths[0] = self.name_width
        self.masthead.add(sheet, guide, columns, subject)
        return Page(sheet, columns)

    def time_axis(self) -> Axis:
        """The axis of a chart over dates."""
        years = len(self.funds) / self.funds.periods_per_year
        if years > 6:
            return Axis("Year", "yyyy", months=12 * math.ceil(years / 10))
        return Axis("Date", "mmm yy", months=6 if years > 2 else 3)

    def window(self, name: str, series: Block | None = None) -> str:
        """A setting for a rolling window, short enough at first to leave some of a series to roll over."""
        periods = len(self.funds)
        if series:
            periods = sum(type(cell) is float for [cell] in self.book.calculation.rows(series.area.column(0)))
        usual = max(DEFAULT_WINDOW, self.funds.periods_per_year)
        return self.setting(name, float(min(usual, max(_LEAST_WINDOW, periods - _LEAST_WINDOW))))

    def chosen_fund(self) -> str:
        """The setting that picks a fund: at first, the one with the longest record."""
        return self.setting("chosen_fund", self.funds.names[int(self.funds.counts.argmax())])

    def own_sheet(self, name: str, guide: str, purpose: Purpose = "working") -> Area:
        """The area for a table of all funds on its own sheet, with the cells marked that are not as given."""
        sheet = self.book.add_sheet(name, purpose)
        self.masthead.add(sheet, guide, 1)
        area = sheet.area(BODY_ROW + 1, 0, self.rows, self.fund_room + 1)
        sheet.widths = dict.fromkeys(range(1, area.width), 14.0)
        sheet.frozen = (BODY_ROW + 2, 1)
        cell, day = area.part(1, 1).anchor(), area.body.anchor(fixed_column=True)
        title = area.cell(0, 1).anchor(fixed_row=True)
        given = f"INDEX(returns,MATCH({day},INDEX(returns,0,1),0),MATCH({title},INDEX(returns,1,0),0))"
        changed = f"IFERROR(OR(NOT(ISNUMBER({given})),ABS({given}-{cell})>1E-12),TRUE)"
        sheet.mark(area.part(1, 1), f"IF(ISNUMBER({cell}),{changed},FALSE)", "caution")
        return area

    def require(self, title: str, block: Block) -> None:
        """A check that turns red when a block on which the rest stand is blank."""
        self.checks.add(title, f'{block.status}<>""', str(block.status), serious=True)
