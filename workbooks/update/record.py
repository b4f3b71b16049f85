"""What an update keeps of the outgoing workbook: its headline figures, and the estimates that it showed."""

from dataclasses import replace
from datetime import date, datetime

import numpy as np

from analytics.errors import RiskError, listed
from udfs.cells.dates import EPOCH, to_serial
from udfs.cells.grid import Grid, to_grid
from udfs.cells.reading import read_panel
from workbooks.templates.frame.model import Model
from workbooks.templates.inputs import Inputs

_TITLES = ("as of", "figure", "name", "value")
_MOST_NAMED = 30


def with_outgoing_figures(before: Model, inputs: Inputs) -> Inputs:
    """With the figures of the outgoing date on record, in the place of any that it had."""
    serial = before.book.value("as_of")
    if not before.kept or not isinstance(serial, float):
        return inputs
    day, value = datetime.fromordinal(EPOCH.toordinal() + int(serial)), before.book.value
    rows: Grid = [
        row
        for row in inputs.tables.get("past_figures", [[]])[1:]
        if (to_serial(row[0]) if isinstance(row[0], date) else row[0]) != serial
    ]
    for figure, name, cell in before.kept:
        if isinstance(number := value(cell), float):
            rows.append([day, figure, str(value(name)) if name else None, number])
    return replace(inputs, tables={**inputs.tables, "past_figures": [list(_TITLES), *rows]})


def estimates_replaced(before: Model, inputs: Inputs) -> list[str]:
    """Each return that the outgoing workbook estimated, and that has now been reported."""
    book = before.book
    area = book.names.get("w_history") or book.names.get("w_filled")
    try:
        shown = read_panel(to_grid(book.calculation.rows(area), "History"), "History") if area else None
    except RiskError:
        shown = None
    if not shown:
        return []
    now, found = read_panel(inputs.returns, "Returns"), []
    for series in shown.series():
        was, reported = (
            dict(zip(each.periods.tolist(), each.values[:, each.find(series.name)].tolist(), strict=True))
            for each in (before.funds, now)
        )
        for row, (period, estimate) in enumerate(zip(series.periods.tolist(), series.vector, strict=True)):
            if np.isnan(was.get(period, np.nan)) and not np.isnan(estimate + reported.get(period, np.nan)):
                found.append(
                    f"Now reported: {listed([series.name])} in {series.when(row)}, {reported[period]:.2%} in "
                    f"the place of the estimate {estimate:.2%}."
                )
    more = [f"And {len(found) - _MOST_NAMED} more estimates are now reported."] * (len(found) > _MOST_NAMED)
    return [*found[:_MOST_NAMED], *more]
