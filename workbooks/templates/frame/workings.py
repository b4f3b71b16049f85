"""The working sheets, on which each worksheet function is called once."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TypeAlias

from workbooks.sheets.area import Area
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import COUNT, PERCENT, Style
from workbooks.templates.frame.blocks import Block, Call, Field
from workbooks.templates.frame.checks import Checks
from workbooks.templates.frame.masthead import BODY_ROW, Masthead

Progress: TypeAlias = Callable[[int, int, str], None]
"""Takes the steps done, the steps in all, and what comes next."""

# Later versions may add rows and columns at the end of a result, and a saved workbook must still hold it.
_SLACK = 4
_MAX_COLUMNS = 26
_GUIDES = {
    "Workings": "Each table is one fofrisk formula on the input sheets. The output sheets pick from them.",
    "Series": "The tables that have a row per date. Each is one fofrisk formula.",
    "Lookups": "Small tables that are put together from the inputs and the workings.",
    "Chart data": "What the charts draw. Spare rows repeat the last point, until a new one comes.",
}


class Workings:
    """Small tables stand one below another, and long ones side by side."""

    def __init__(self, masthead: Masthead, checks: Checks, name_width: float, names: Collection[str]) -> None:
        """``names`` are the user's, which say nothing about the figures under them."""
        self._masthead, self._book, self._checks = masthead, masthead.book, checks
        self._name_width, self._names = name_width, names
        self._next: dict[str, int] = {}
        self.blocks: list[Block] = []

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
    ) -> Block:
        """A result with a row per date."""
        return self.place(name, title, call, self._beside("Series", rows, columns + _SLACK // 2), numbers)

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

    def _beside(self, kind: str, rows: int, columns: int) -> Area:
        """The next free columns of a sheet of long tables. When it is full, another follows."""
        number = 1
        while True:
            name = kind if number == 1 else f"{kind} {number}"
            left = self._next.get(name, 0)
            if not left or left + columns <= _MAX_COLUMNS:
                break
            number += 1
        sheet = self._sheet(name, _GUIDES[kind])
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

    def listing(self, title: str, parts: Sequence[str]) -> Area:
        """The cell with the texts of some formulas between commas, the empty ones left out."""
        area = self._beside("Lookups", len(parts), 2)
        sheet, before = self._book.sheets[area.sheet], '""'
        sheet.write(area.part(-1, 0, 1), title, Style("heading"))
        sheet.widths[area.left + 1] = 60
        for row, part in enumerate(parts):
            own = sheet.formula(area.cell(row, 0), part, Style("figure"))
            joined = f'{before}&IF(OR({own}="",{before}=""),"",", ")&{own}'
            before = str(sheet.formula(area.cell(row, 1), joined, Style("figure")))
        return area.cell(len(parts) - 1, 1)

    def feed(self, block: Block, columns: int) -> "Feed":
        """Room for so many chart series drawn from a block."""
        area = self._beside("Chart data", block.area.height, columns + 1)
        return Feed(self._book.sheets[area.sheet], area, block)

    def calculate(self, progress: Progress | None) -> None:
        """Calculate each block, and style it by the labels that it turns out to have."""
        for done, block in enumerate(self.blocks):
            if progress:
                progress(done, len(self.blocks), block.title)
            self._style(block)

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


class Feed:
    """Chart series of a block's whole height. A chart would draw blank spare rows as zeros at no date."""

    def __init__(self, sheet: Sheet, area: Area, block: Block) -> None:
        self._sheet, self._area, self._block = sheet, area, block
        self._keys = block.area.body.column(0)
        self._used = 0
        self._count = sheet.formula(
            area.part(-1, 0, 1, 1), f"COUNT({self._keys})", Style("caption", f'{COUNT} "points"')
        )
        sheet.write(area.part(-1, 1, 1), block.title, Style("note"))

    def held(self, cells: str) -> str:
        """A formula for a column of the block, its last value repeated in the spare rows."""
        return f"IF(ISNUMBER({self._keys}),{cells},INDEX({cells},MAX({self._count},1)))"

    def of(self, label: str) -> str:
        """The same for the column under a label."""
        return self.held(self._block.cells(label))

    def column(self, label: str, number: str = PERCENT) -> Area:
        """The column under a label, as a series of that name."""
        return self.add(label, self.of(label), number)

    def keys(self, title: str, number: str) -> Area:
        """The block's first column."""
        return self.add(title, self.held(str(self._keys)), number)

    def rename(self, series: Area, formula: str) -> Area:
        """Head a series with a formula, and give that cell."""
        cell = series.cell(-1, 0)
        del self._sheet.constants[cell.top, cell.left]
        return self._sheet.formula(cell, formula, Style("plain header"))

    def add(self, title: str, formula: str, number: str = PERCENT) -> Area:
        """A series from a formula of whole columns."""
        if self._used == self._area.width:
            raise ValueError(f"No room for {title} in the chart data of {self._block.title}")
        column = self._area.column(self._used)
        self._used += 1
        self._sheet.write(column.cell(0, 0), title, Style("plain header"))
        return self._sheet.array_formula(column.body, f'IFERROR({formula},"")', Style("figure", number))
