"""What a workbook holds, and the values that follow from it."""

from dataclasses import dataclass, field
from typing import get_args

from workbooks.sheets.area import Area
from workbooks.sheets.calculation import Calculation
from workbooks.sheets.native import Scalar
from workbooks.sheets.sheet import Purpose, Sheet


@dataclass
class Contents:
    """Sheets, defined names and document properties."""

    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[str, Area] = field(default_factory=dict)
    properties: dict[str, str] = field(default_factory=dict)
    summary: list[str] = field(default_factory=list)
    """A few lines on what the workbook shows, for a command to print."""
    calculates_on_opening: bool = False
    """Asking for that would wipe the saved figures of a reader who lacks the add-in."""

    def __post_init__(self) -> None:
        self.calculation = Calculation(self.sheets, self.names)

    def add_sheet(self, name: str, purpose: Purpose = "output") -> Sheet:
        """A new, empty sheet."""
        if name in self.sheets:
            raise ValueError(f"There is already a sheet {name}")
        self.sheets[name] = Sheet(name, purpose)
        return self.sheets[name]

    def define(self, name: str, area: Area) -> str:
        """Give an area a name, which formulas may then use."""
        if name in self.names:
            raise ValueError(f"The name {name} is taken")
        self.names[name] = area
        return name

    def value(self, area: Area | str) -> Scalar:
        """The value of the first cell of an area or a name."""
        area = self.names[area] if isinstance(area, str) else area
        return self.calculation.cell(self.sheets[area.sheet], area.top, area.left)

    def in_order(self) -> list[Sheet]:
        """By purpose. Working sheets go by name, and the others as they were added."""
        return sorted(
            self.sheets.values(),
            key=lambda sheet: (
                get_args(Purpose).index(sheet.purpose),
                sheet.name * (sheet.purpose == "working"),
            ),
        )
