"""A table of holdings while it is being read."""

from dataclasses import dataclass, field
from datetime import date

from udfs.cells.grid import Cell, Grid
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import Sheet
from workbooks.readers.statements.titles import Heading

__all__: list[str] = []

OTHER_NET_ASSETS = "Other assets less liabilities"


@dataclass(eq=False, slots=True)
class Line:
    """One row. ``row`` has the file's cells, and ``cells`` the tidy ones by their column's name."""

    number: int
    """Of its row in the file; 0 for a line that the reader adds."""
    row: list[Cell]
    name: str = ""
    day: date | None = None
    cells: dict[str, Cell] = field(default_factory=dict)
    section: str = ""
    """The subheading that it stands under."""
    subheading: bool = False

    def figure(self, place: int) -> float:
        """The number in a column; 0 if there is none."""
        cell = self.row[place]
        return cell if type(cell) is float else 0.0


@dataclass
class Columns:
    """What the columns are used for."""

    single: dict[str, Heading]
    """By the name of the tidy column; ``type`` is that of a trade."""
    flows: list[Heading] = field(default_factory=list)
    """Subscriptions, redemptions and profit, each of which may be in several parts."""
    earlier: list[Heading] = field(default_factory=list)
    """The closing values of earlier dates."""

    def place(self, name: str) -> int:
        """Where a single column stands."""
        return self.single[name].place

    @property
    def money(self) -> list[Heading]:
        """All that hold money, the closing value first."""
        ends = [self.single[name] for name in ("value", "opening value") if name in self.single]
        return [*ends, *self.earlier, *self.flows]

    @property
    def figures(self) -> list[Heading]:
        """Those of money, and then the weight."""
        return [*self.money, *([self.single["weight"]] if "weight" in self.single else [])]


@dataclass
class Table:
    """The lines below a header, and the text around them."""

    sheet: Sheet
    options: ReadOptions
    headings: list[Heading]
    columns: Columns
    lines: list[Line]
    captions: list[str]
    """The lines of text above the header."""
    header_rows: Grid = field(default_factory=list)
    across: bool = False
    pasted: bool = False
    """Whether signs and brackets stood in cells of their own."""
    footnotes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    scales: dict[int, float] = field(default_factory=dict)
    """The unit of each column of money."""

    def where(self, line: Line) -> str:
        """A line as the user finds it."""
        return f"{'column' if self.across else 'row'} {line.number} of {self.sheet.name}"

    def by_day(self) -> dict[date | None, list[Line]]:
        """The lines of each date, in the file's order."""
        days: dict[date | None, list[Line]] = {}
        for line in self.lines:
            days.setdefault(line.day, []).append(line)
        return days

    def add(self, name: str, after: Line, **cells: Cell) -> Line:
        """A line that the file does not have, below another and of its date."""
        line = Line(0, [None] * len(after.row), name, after.day, cells)
        self.lines.insert(self.lines.index(after) + 1, line)
        return line
