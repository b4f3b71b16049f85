"""The cells that a chart over a long table draws."""

from workbooks.sheets.area import Area
from workbooks.sheets.parser import each_row
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import COUNT, PERCENT, Style
from workbooks.templates.frame.blocks import Block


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

    def held(self, cells: Area | str, column: object = 1) -> str:
        """A formula for a column of an area as high as the block, its last value repeated in the spare
        rows."""
        own, last = f"INDEX(@{cells},0,{column})", f"INDEX({cells},MAX({self._count},1),{column})"
        return f"IF(ISNUMBER({each_row(self._keys)}),{own},{last})"

    def of(self, label: str) -> str:
        """The same for the column under a label."""
        return self.held(self._block.area.body, self._block.place(label))

    def column(self, label: str, number: str = PERCENT) -> Area:
        """The column under a label, as a series of that name."""
        return self.add(label, self.of(label), number)

    def keys(self, title: str, number: str) -> Area:
        """The block's first column."""
        return self.add(title, self.held(self._keys), number, in_a_line=False)

    def rename(self, series: Area, formula: str) -> Area:
        """Head a series with a formula, and give that cell."""
        cell = series.cell(-1, 0)
        del self._sheet.constants[cell.top, cell.left]
        return self._sheet.formula(cell, formula, Style("plain header"))

    def add(self, title: str, formula: str, number: str = PERCENT, in_a_line: bool = True) -> Area:
        """A series from a formula for each row. Excel would take a line through empty text as through 0."""
        if self._used == self._area.width:
            raise ValueError(f"No room for {title} in the chart data of {self._block.title}")
        column = self._area.column(self._used)
        self._used += 1
        self._sheet.write(column.cell(0, 0), title, Style("plain header"))
        lacking = f'IF({self._count}>0,NA(),"")' if in_a_line else '""'
        return self._sheet.filled_down(
            column.body, f"IFERROR(1*({formula}),{lacking})", Style("figure", number)
        )
