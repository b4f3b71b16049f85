"""The input table that marks some of the returns as their managers' estimates."""

from dataclasses import replace
from datetime import date

import numpy as np

from analytics.arrays import BoolArray
from analytics.series.panel import Panel
from udfs.cells.grid import fold
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import Row, day_of, fund_of, grid_of, is_same, rows_of

__all__: list[str] = []

_TABLE, _WORDS = "return_estimates", "the managers' estimates"


def marks_in(inputs: Inputs, panel: Panel) -> BoolArray:
    """Which of some returns are estimates. A mark holds only while the return is the figure that it names."""
    marks = np.zeros(panel.values.shape, dtype=bool)
    columns = {fold(name): column for column, name in enumerate(panel.names)}
    places = {period: place for place, period in enumerate(panel.periods.tolist())}
    for row in rows_of(inputs.tables.get(_TABLE)):
        if (day := day_of(row, _WORDS)) and fund_of(row) in columns:
            period = panel.frequency.period_of(day)
            if period in places:
                cell = places[period], columns[fund_of(row)]
                figure = float(panel.values[cell])
                marks[cell] |= is_same(row.get("return", figure), figure)
    return marks


def with_marks(inputs: Inputs, panel: Panel, marks: BoolArray) -> Inputs:
    """With these marks in the place of any that the panel's series had."""
    own, days = set(map(fold, panel.names)), panel.labels()
    rows: list[Row] = [row for row in rows_of(inputs.tables.get(_TABLE)) if fund_of(row) not in own]
    rows += [
        {"date": days[row], "fund": panel.names[column], "return": float(panel.values[row, column])}
        for row, column in np.argwhere(marks).tolist()
    ]
    rows.sort(key=lambda row: (day_of(row, _WORDS) or date.min, fund_of(row)))
    tables = {name: table for name, table in inputs.tables.items() if name != _TABLE}
    return replace(
        inputs, tables=tables | ({_TABLE: grid_of(("date", "fund", "return"), rows)} if rows else {})
    )
