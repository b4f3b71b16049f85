"""A worksheet function's result on a working sheet, and the formulas that pick figures from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from workbooks.sheets.area import Area
from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import PERCENT, Role, Style
from workbooks.templates.frame.formats import style_for

_AXIS_LETTERS = 28

ON_PURPOSE = "-"
"""The reason for a table that is meant to be blank. A blank with no reason at all is a fault."""

OMITTED = '""'
"""An optional argument left at its default. LibreOffice would send a skipped one as 0."""


@dataclass(frozen=True)
class Call:
    """A call of a worksheet function, and the formula that says why it failed."""

    function: str
    formula: str
    reason: str

    def needing(self, block: "Block") -> "Call":
        """No result while a block is blank, where the function would take that for an omitted argument."""
        return self.unless(f'{block.status}<>""', str(block.status))

    def after(self, inner: "Call") -> "Call":
        """For a call that has another among its arguments, whose reason for failing comes first."""
        return replace(self, reason=f"IF(ISERROR(INDEX({inner.formula},1,1)),{inner.reason},{self.reason})")

    def unless(self, condition: str, reason: str) -> "Call":
        """No result while a condition holds. Both arguments are formulas."""
        reason = quoted(ON_PURPOSE) if reason == '""' else reason
        return Call(
            self.function, f'IF({condition},"",{self.formula})', f"IF({condition},{reason},{self.reason})"
        )


def call(function: str, *arguments: object) -> Call:
    """Each argument is formula text: a name, an address, a block or a ``quoted`` word."""
    terms = ",".join(map(str, arguments))
    sources = [argument for argument in arguments if isinstance(argument, Block)]
    reason = first_reason(sources, f"RISK_REASON({quoted(function)},{terms})")
    return Call(function, f"{function}({terms})", reason)


def copied(cell: Area) -> str:
    """A formula for an input cell that keeps a blank blank, where a plain reference would give 0."""
    return f'IF({cell}="","",{cell})'


def picked(cell: object) -> str:
    """A formula for a cell of a block. Without the add-in the block holds errors, which no page is to
    show."""
    return f'IFERROR({cell},"")'


def first_reason(blocks: Sequence["Block"], otherwise: str = '""', before: str = "") -> str:
    """A formula for why the first blank one of some blocks is blank, after some words of ours."""
    for status in dict.fromkeys(block.status for block in reversed(blocks)):
        otherwise = f'IF({status}<>"",{f"{quoted(before)}&" * bool(before)}{status},{otherwise})'
    return otherwise


def either(condition: str, first: Call, second: Call) -> Call:
    """The first call if the condition holds, else the second."""
    return Call(
        f"{first.function} or {second.function}",
        f"IF({condition},{first.formula},{second.formula})",
        f"IF({condition},{first.reason},{second.reason})",
    )


@dataclass(frozen=True)
class Field:
    """A column of an output table: the formula for each row, its style, and the columns that it needs."""

    formula: Callable[[int], str]
    style: Style
    span: int = 1

    @property
    def first(self) -> str:
        """The formula for the first row, which is the figure when there is one series."""
        return self.formula(0)

    def shortened(self) -> "Field":
        """Names cut to fit a chart's axis, which would otherwise drop some of its labels."""

        def formula(row: int) -> str:
            name = self.formula(row)
            return f'IF(LEN({name})>{_AXIS_LETTERS},LEFT({name},{_AXIS_LETTERS - 1})&"…",{name})'

        return replace(self, formula=formula)

    def shown(self, number: str) -> "Field":
        """In another number format."""
        return replace(self, style=Style("figure", number))

    def as_text(self, role: Role = "word", span: int = 1) -> "Field":
        """As words."""
        return replace(self, style=Style(role), span=span)

    def worded(self, words: Mapping[str, str]) -> "Field":
        """With our codes put into words."""

        def formula(row: int) -> str:
            code = found = self.formula(row)
            for each, phrase in words.items():
                found = f"IF({code}={quoted(each)},{quoted(phrase)},{found})"
            return found

        return replace(self, formula=formula)


def single(formula: str, number: str = PERCENT) -> Field:
    """One figure."""
    return Field(lambda _: formula, Style("figure", number))


def remark(formula: str, role: Role = "message") -> Field:
    """Words that run to the page's edge."""
    return Field(lambda _: formula, Style(role))


@dataclass(frozen=True)
class Block:
    """In an f-string it is its defined name. It never holds an error: a failure leaves it blank.

    ``status`` is the cell that then gives the reason. Figures are found by label, not by position.
    ``numbers`` gives the format of labels that mean something else here; "" stands for all unknown labels.
    """

    name: str
    title: str
    area: Area
    status: Area
    numbers: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.name

    def style(self, label: object) -> Style:
        """The style of a label's figures."""
        if label in self.numbers:
            return Style("figure", self.numbers[str(label)])
        return style_for(label, self.numbers.get("", PERCENT))

    def place(self, label: str) -> str:
        """A formula for the number of the column under a label."""
        return f"MATCH({quoted(label)},{self.area.row(0)},0)"

    def cells(self, label: str) -> str:
        """A formula for the cells under a label."""
        return f"INDEX({self.area.body},0,{self.place(label)})"

    def column(self, label: str) -> Field:
        """The figures under a label, row by row."""
        return Field(lambda row: self.under(label, row + 1), self.style(label))

    def under(self, label: str, row: object) -> str:
        """A formula for the figure under a label, in the row whose number a formula gives."""
        return f'IFERROR(INDEX({self.area.body},{row},{self.place(label)}),"")'

    def beside(self, label: str, column: object) -> str:
        """A formula for the figure beside a label, in the column whose number a formula gives."""
        return f'IFERROR(INDEX({self},MATCH({quoted(label)},{self.area.column(0)},0),{column}),"")'

    def of(self, name: str, label: str) -> str:
        """A formula for the number under a label in the row of a user's name, which MATCH could misread."""
        return f"SUMPRODUCT(({self.area.body.column(0)}={name})*1,{self.cells(label)})"

    @property
    def count(self) -> str:
        """A formula for the number of rows under the header."""
        return f'SUMPRODUCT(({self.area.body.column(0)}<>"")*1)'

    def columns(self, labels: Mapping[str, str]) -> dict[str, Field]:
        """The columns of some labels, each under the title that it is to have."""
        return {title: self.column(label) for title, label in labels.items()}

    def statistics(self, labels: Mapping[str, str]) -> dict[str, Field]:
        """The same for the rows of a statistics table."""
        return {title: self.statistic(label) for title, label in labels.items()}

    def statistic(self, label: str) -> Field:
        """The figures beside a label, series by series."""
        return Field(lambda series: self.beside(label, series + 2), self.style(label))

    def figure(self, row_label: str, column_label: str) -> Field:
        """The one figure where two labels meet."""
        formula = self.beside(row_label, self.place(column_label))
        return Field(lambda _: formula, self.style(column_label))

    def labels(self, style: Style | None = None) -> Field:
        """The first column, row by row."""
        return Field(lambda row: picked(self.area.cell(row + 1, 0)), style or Style("label"))

    def titles(self) -> Field:
        """The header, series by series."""
        return Field(lambda series: picked(self.area.cell(0, series + 1)), Style("label"))
