"""The working sheets, on which each worksheet function is called once."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeAlias

from udfs import REGISTRY
from workbooks.sheets.area import Area
from workbooks.sheets.native import rows_of
from workbooks.sheets.parser import quoted
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import Style
from workbooks.templates.frame.blocks import ON_PURPOSE, Block, Call, Field, call
from workbooks.templates.frame.checks import Checks, is_fault
from workbooks.templates.frame.feed import Feed as Feed
from workbooks.templates.frame.masthead import BODY_ROW, Masthead
from workbooks.templates.frame.top import Choice, Top

Progress: TypeAlias = Callable[[int, int, str], None]
"""Takes the steps done, the steps in all, and what comes next."""

# Later versions may add rows and columns at the end of a result, and a saved workbook must still hold it.
_SLACK = 4
# The rows of a list that is empty or blank today.
_LEAST_ROOM = 2
_LONG_TABLES = "Tables with a row per date, on {}. Each is one fofrisk formula."
_GUIDES = {
    "Workings": "Each table is one fofrisk formula on the input sheets. The output sheets pick from them.",
    "Period": (
        "What all else stands on: the holdings up to the as-of date, and the returns in the period. Those "
        "are settled with the statements: renamed funds are joined, and other currencies converted."
    ),
    "Market series": _LONG_TABLES.format("the risk-free rate, the benchmark and the style factors"),
    "Return series": _LONG_TABLES.format("returns and what they grew to"),
    "Risk series": _LONG_TABLES.format("forecasts, distributions and regimes"),
    "Style series": _LONG_TABLES.format("style and exposures"),
    "Fee series": _LONG_TABLES.format("returns before and after fees"),
    "Repair list": "Every value that the repair changed or added.",
    "Lookups": "Small tables that are put together from the inputs and the workings.",
    "Chart data": (
        "What the charts draw. Spare rows repeat the last point until a new one comes, and #N/A is a point "
        "that a line leaves out."
    ),
}


class Workings:
    """Small tables stand one below another, and long ones side by side."""

    def __init__(self, masthead: Masthead, checks: Checks, name_width: float, names: Collection[str]) -> None:
        """``names`` are the user's, which say nothing about the figures under them."""
        self._masthead, self._book, self._checks = masthead, masthead.book, checks
        self._name_width, self._names = name_width, names
        self._next: dict[str, int] = {}
        self.blocks: list[Block] = []
        self._calculated = 0

    def table(
        self,
        name: str,
        title: str,
        call: Call,
        rows: int,
        columns: int,
        numbers: Mapping[str, str] | None = None,
    ) -> Block:
        """A result of at most so many rows and columns, its header and labels included."""
        sheet = self._sheet("Workings", _GUIDES["Workings"])
        sheet.frozen = (BODY_ROW, 0)
        top = self._next.get(sheet.name, BODY_ROW) + 1
        sheet.sections.append(top - 1)
        area = sheet.area(top, 0, rows + _SLACK, columns + _SLACK)
        self._next[sheet.name] = top + area.height + 1
        sheet.widths = {
            0: self._name_width,
            **dict.fromkeys(range(1, max(area.width, len(sheet.widths))), 15),
        }
        return self.place(name, title, call, area, numbers)

    def series(
        self,
        name: str,
        title: str,
        call: Call,
        rows: int,
        columns: int,
        numbers: Mapping[str, str] | None = None,
        sheet: str = "Return series",
    ) -> Block:
        """A result with a row per date."""
        return self.place(name, title, call, self._beside(sheet, rows, columns + _SLACK // 2), numbers)

    def room(self, call: Call, spare: int) -> int:
        """The rows for a list of no known length: those that it has today, and some to spare."""
        return len(rows_of(self._book.calculation.evaluate(call.formula))) + spare

    def count(self, block: Block) -> int:
        """The rows that a block has today, under its header."""
        return sum(cell != "" for [cell] in self._book.calculation.rows(block.area.body.column(0)))

    def top(self, name: str, block: Block, most: int, choice: Choice, spare: int = 0) -> Top:
        """A block's rows by size. They get the room that they need today, and any more fold into the last."""
        words = choice.by, choice.order, choice.rest, "drop" if choice.without_zeros else "keep"
        today = REGISTRY["RISK_TOP"].in_sheet(self._book.calculation.rows(block.area), most, *words)
        listed = len(today) - 1 if isinstance(today, list) and self.count(block) else _LEAST_ROOM
        listed = min(listed + spare, most) or 1
        formula = call("RISK_TOP", block, listed, *map(quoted, words))
        reason = f"IF({is_fault(block.status)},{block.status},{quoted(ON_PURPOSE)})"
        formula = formula.unless(f'{block.area.cell(0, 0)}=""', reason)
        columns = block.area.width + 1 - _SLACK * (block.area.sheet == "Workings")
        ranked = self.table(name, f"{block.title}, by size", formula, listed + 1, columns, block.numbers)
        return Top(ranked, block, listed)

    def place(
        self, name: str, title: str, call: Call, area: Area, numbers: Mapping[str, str] | None = None
    ) -> Block:
        """A result in a given area, under its title."""
        sheet = self._book.sheets[area.sheet]
        sheet.write(area.part(-1, 0, 1), title, Style("heading"))
        sheet.array_formula(area, f'RISK_PAD({area.height},{area.width},IFERROR({call.formula},""))', Style())
        status = self._checks.watch(title, call, area)
        self.blocks.append(Block(self._book.define(f"w_{name}", area), title, area, status, numbers or {}))
        return self.blocks[-1]

    def _beside(self, name: str, rows: int, columns: int) -> Area:
        """The next free columns of a sheet of long tables."""
        sheet, left = self._sheet(name, _GUIDES[name]), self._next.get(name, 0)
        sheet.frozen = (BODY_ROW + 2, 0)
        self._next[name] = left + columns + 1
        sheet.widths[left + columns] = 3
        return sheet.area(BODY_ROW + 1, left, rows, columns)

    def derived(self, title: str, rows: int, columns: Mapping[str, Field]) -> Area:
        """A table of native formulas, a formula per row under each title."""
        area = self._beside("Lookups", rows + 1, len(columns))
        sheet = self._book.sheets[area.sheet]
        sheet.write(area.part(-1, 0, 1), title, Style("heading"))
        for offset, (label, field) in enumerate(columns.items()):
            sheet.write(area.cell(0, offset), label, Style("plain header"))
            if field.style.role == "label":
                sheet.widths[area.left + offset] = self._name_width
            for row in range(rows):
                sheet.formula(area.cell(row + 1, offset), field.formula(row), field.style)
        return area

    def cell(self, title: str, formula: str, number: str) -> Area:
        """One figure from a native formula of whole ranges."""
        area = self._beside("Lookups", 1, 1)
        sheet = self._book.sheets[area.sheet]
        sheet.write(area.part(-1, 0, 1), title, Style("plain header"))
        return sheet.array_formula(area, formula, Style("figure", number))

    def line(self, title: str, formula: str) -> Area:
        """One word or figure from a native formula of single cells, which others then need not repeat."""
        area = self._beside("Lookups", 1, 1)
        sheet = self._book.sheets[area.sheet]
        sheet.write(area.part(-1, 0, 1), title, Style("plain header"))
        return sheet.formula(area, formula, Style("figure"))

    def listing(self, title: str, parts: Sequence[str], between: str = ", ") -> Area:
        """The cell with the texts of some formulas between commas, the empty ones left out."""
        area = self._beside("Lookups", len(parts), 2)
        sheet, before = self._book.sheets[area.sheet], '""'
        sheet.write(area.part(-1, 0, 1), title, Style("heading"))
        sheet.widths[area.left + 1] = 60
        for row, part in enumerate(parts):
            own = sheet.formula(area.cell(row, 0), part, Style("figure"))
            joined = f'{before}&IF(OR({own}="",{before}=""),"",{quoted(between)})&{own}'
            before = str(sheet.formula(area.cell(row, 1), joined, Style("figure")))
        return area.cell(len(parts) - 1, 1)

    def feed(self, block: Block, columns: int) -> "Feed":
        """Room for so many chart series drawn from a block."""
        area = self._beside("Chart data", block.area.height, columns + 1)
        return Feed(self._book.sheets[area.sheet], area, block)

    def calculate(self, progress: Progress | None) -> None:
        """Calculate each new block, and style it by the labels that it turns out to have."""
        for done, block in enumerate(self.blocks[self._calculated :], self._calculated):
            if progress:
                progress(done, len(self.blocks), block.title)
            self._style(block)
        self._calculated = len(self.blocks)

    def _style(self, block: Block) -> None:
        area = block.area
        sheet, rows = self._book.sheets[area.sheet], self._book.calculation.rows(area)
        if isinstance(rows[0][0], float):
            sheet.style(area, block.style(""))
            return
        if rows[0][0] == "statistic":
            for offset, row in enumerate(rows):
                sheet.style(area.row(offset), block.style(row[0]))
            sheet.style(area.column(0), Style("label"))
        else:
            for offset, label in enumerate(rows[0]):
                # A long table that is blank today still starts with its dates.
                dates = not offset and not label and sheet.name != "Workings"
                named = offset and label in self._names
                sheet.style(area.column(offset), block.style("date" if dates else "" if named else label))
        sheet.style(area.row(0), Style("plain header"))
        if sheet.styles[area.top + 1, area.left].role == "label":
            sheet.style(area.cell(0, 0), Style("plain label header"))

    def _sheet(self, name: str, guide: str) -> Sheet:
        if name not in self._book.sheets:
            self._masthead.add(self._book.add_sheet(name, "working"), guide, 1)
        return self._book.sheets[name]
