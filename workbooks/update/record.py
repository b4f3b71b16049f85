"""What an update keeps of the outgoing workbook: its headline figures, and the estimates that it showed."""

from dataclasses import replace
from datetime import date, datetime

import numpy as np

from analytics.errors import RiskError, listed
from analytics.series.panel import Panel
from udfs import REGISTRY
from udfs.cells.dates import EPOCH, to_serial
from udfs.cells.grid import Grid, fold, to_grid
from udfs.cells.reading import read_panel
from workbooks.templates.frame.model import Model
from workbooks.templates.inputs import Inputs
from workbooks.update.kinship import Kinship

_TITLES = ("as of", "figure", "name", "value")
_MOST_NAMED = 30


def with_outgoing_figures(before: Model, inputs: Inputs) -> Inputs:
    """With the figures of the outgoing date on record.

    They take the place of an earlier version of that date's pack. But a workbook that is held at a date on
    record shows it as recalculated since, and not as it was published, so then the record stays as it is.
    """
    serial = before.book.value("as_of")
    if not before.kept or not isinstance(serial, float):
        return inputs
    day, value = datetime.fromordinal(EPOCH.toordinal() + int(serial)), before.book.value
    past = inputs.tables.get("past_figures", [[]])[1:]
    days = [to_serial(row[0]) if isinstance(row[0], date) else row[0] for row in past]
    later = any(isinstance(each, float) and each > serial for each in days)
    if later or (serial in days and before.given.settings.get("end_date") is not None):
        return inputs
    rows: Grid = [row for row, each in zip(past, days, strict=True) if each != serial]
    for figure, name, cell in before.kept:
        if isinstance(number := value(cell), float):
            rows.append([day, figure, str(value(name)) if name else None, number])
    return replace(inputs, tables={**inputs.tables, "past_figures": [list(_TITLES), *rows]})


def estimates_replaced(before: Model, inputs: Inputs) -> list[str]:
    """Each return that the outgoing model estimated, and that a manager or a statement now gives."""
    book = before.book
    area = book.names.get("w_history") or book.names.get("w_filled")
    try:
        shown = read_panel(to_grid(book.calculation.rows(area), "History"), "History") if area else None
    except RiskError:
        shown = None
    if not shown:
        return []
    kin, found = Kinship.of(inputs), []
    old, now, sent = (
        _settled(before.given),
        _settled(inputs),
        kin.joined(read_panel(inputs.returns, "Returns")),
    )
    for series in shown.series():
        name = kin.present(series.name)
        was, reported, own = _by_period(old, series.name), _by_period(now, name), _by_period(sent, name)
        for row, (period, estimate) in enumerate(zip(series.periods.tolist(), series.vector, strict=True)):
            if np.isnan(was.get(period, np.nan)) and not np.isnan(estimate + reported.get(period, np.nan)):
                where = "on the statement" if np.isnan(own.get(period, np.nan)) else "reported"
                found.append(
                    f"Now {where}: {listed([name])} in {series.when(row)}, {reported[period]:.2%} in "
                    f"the place of the estimate {estimate:.2%}."
                )
    more = [f"And {len(found) - _MOST_NAMED} more estimates are now reported."] * (len(found) > _MOST_NAMED)
    return [*found[:_MOST_NAMED], *more]


def _settled(inputs: Inputs) -> Panel:
    """The returns as the formulas have them, with the statements' figures and the exchange rates applied."""
    if not inputs.holdings:
        return read_panel(inputs.returns, "Returns")
    tables, currency = inputs.tables, inputs.settings.get("currency")
    ledger = REGISTRY["LEDGER_TABLE"](
        inputs.holdings, tables.get("fund_register"), tables.get("nav"), currency
    )
    given = tables.get("exchange_rates"), tables.get("return_estimates")
    return read_panel(
        to_grid(REGISTRY["SETTLED_RETURNS"](inputs.returns, ledger, *given), "Returns"), "Returns"
    )


def _by_period(panel: Panel, name: str) -> dict[int, float]:
    if fold(name) not in map(fold, panel.names):
        return {}
    return dict(zip(panel.periods.tolist(), panel.values[:, panel.find(name)].tolist(), strict=True))
