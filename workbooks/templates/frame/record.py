"""The Record sheet: the figures that Update has kept of earlier periods."""

from collections import Counter

from workbooks.sheets.parser import quoted
from workbooks.sheets.styles import DATE, GENERAL
from workbooks.templates.frame.blocks import OMITTED, Field, call
from workbooks.templates.frame.draft import Draft
from workbooks.templates.frame.input_sheets import Column, rows_under

_FIGURES = (Column("as of", DATE), Column("figure", names=True), Column("name", names=True), Column("value"))
_NOTES = (Column("note", names=True),)
_GUIDE = "Update keeps each outgoing period's headline figures here, as values, and its latest findings."


class Record:
    """``last`` is the latest date on record before today's, or 0. Needs ``as_of``.

    With the ``holdings``, a figure follows a fund that has been renamed since.
    """

    def __init__(self, draft: Draft, holdings: object = OMITTED) -> None:
        inputs, sheet = draft.inputs, draft.inputs.sheet("Record", _GUIDE, "data")
        self._rows = inputs.table(
            sheet, "past_figures", "Past figures", _FIGURES, rows_under(_FIGURES), 2
        ).body
        self.notes = inputs.table(
            sheet, "update_notes", "The latest update", _NOTES, rows_under(_NOTES), 1
        ).body
        sheet.widths[self.notes.left] = 100
        days = self._rows.column(0)
        self.last = draft.workings.cell("Last update", f"IFERROR(MAX(({days}<as_of)*{days}),0)", DATE)
        self.exists = draft.book.value(days) is not None
        """Whether anything is on record. Only an update, which lays the pages out anew, adds to it."""
        formula = call("RISK_PUBLISHED", "past_figures", "as_of", '"last"', OMITTED, holdings)
        sizes = Counter(day for [day] in draft.book.calculation.rows(days))
        rows = max(sizes.values()) + draft.fund_room
        self._then = draft.workings.table("last_pack", "The last pack", formula, rows, 3, {"value": GENERAL})

    def then(self, figure: str, name: str | None = None, absent: str = '""') -> str:
        """A formula for a figure as it was last time. ``name`` is a formula, and so is ``absent``."""
        figures, names, values = map(self._then.area.body.column, range(3))
        match = f"({figures}={quoted(figure)})*" + (f"({names}={name})" if name else "1")
        return f'IF({self.last}=0,"",IF(SUMPRODUCT({match})=0,{absent},SUMPRODUCT({match},{values})))'

    def by_name(self, figure: str, names: Field, now: Field, absent: str = '""') -> Field:
        """The same for each of some names. A weight that is not on record was 0, unless it is cash's."""

        def before(name: str) -> str:
            other = f'IF({name}="cash",{self.cash},0)' if figure == "weight" else absent
            return f'IF({name}="","",{self.then(figure, name, other)})'

        return Field(lambda row: before(names.formula(row)), now.style)

    @property
    def cash(self) -> str:
        """A formula for the weight of cash last time: the rest of the funds', or what was borrowed."""
        return self.then("weight", '"cash"', f"1-{self.then('weight', absent='0')}")

    def change(self, figure: str, names: Field, now: Field, absent: str = '""') -> Field:
        """How far each has moved since."""
        before = self.by_name(figure, names, now, absent)
        return Field(lambda row: f'IFERROR({now.formula(row)}-{before.formula(row)},"")', now.style)
