"""Write a portfolio's workbook and its pack, as the command ``report`` does."""

from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np

from analytics.errors import InputError
from analytics.portfolio.holdings.stated import Trial
from fofrisk._basis import Basis
from fofrisk._flags import as_keywords, refusals_in_keywords
from fofrisk._sheet_tables import trial_table
from fofrisk._workings import TEMPLATE
from udfs.cells.reading import read_panel
from workbooks.pack import PackOptions
from workbooks.readers import Reading
from workbooks.templates import build
from workbooks.templates.inputs import Inputs
from workbooks.templates.sources import unused
from xl_addin.delivery import Delivery


def write_report(basis: Basis, day: date | None, trial: Trial | None, delivery: Delivery) -> list[str]:
    """The lines that the command would print."""
    if (inputs := basis.inputs) is None:
        raise InputError("A workbook needs dates. Give every series of the portfolio a DatetimeIndex.")
    lines = list(basis.notes.values())
    if day and day != basis.until:
        inputs, remarks = _as_of(inputs, day)
        lines += remarks
    if trial:
        lines.append("The tried weights are on the Trial and What-if sheets. Every other page is as held.")
        if any(row[1] is not None for row in inputs.tables.get("trial_weights", [])[1:]):
            lines.append("They take the place of the what-if weights that the workbook had.")
        inputs = replace(inputs, tables={**inputs.tables, "trial_weights": trial_table(trial)})
    said: list[str] = []
    with refusals_in_keywords():
        delivery.checked(*basis.files)
        book = build(TEMPLATE, inputs)
        book.summary += unused(inputs, book, TEMPLATE)
        losses = basis.saved.carry_over(book) if basis.saved else []
        replace(delivery, say=said.append).write(book)
    written = as_keywords("\n".join(said)).splitlines()
    return [*lines, *written, *(f"Not carried over: {loss}" for loss in losses)]


def _as_of(inputs: Inputs, day: date) -> tuple[Inputs, list[str]]:
    """The as-of date goes on Settings, where it would let in the whole of a period that has only begun."""
    settings = {**inputs.settings, "end_date": datetime(day.year, day.month, day.day)}
    panel, last = read_panel(inputs.returns, "returns"), np.datetime64(day, "D")
    assert panel.dates is not None
    known = panel.dates <= last
    if not (panel.periods[~known] == panel.frequency.periods(np.array([last]))[0]).any():
        return replace(inputs, settings=settings), []
    returns = Reading(panel.take(known), "").grid
    remark = (
        f"{day} falls within a period, so the workbook has no returns after {panel.take(known).when(-1)}."
    )
    return replace(inputs, settings=settings, returns=returns), [remark]


def pack_options(
    title: str | None, logo: Path | None, paper: str | None, sections: list[str], fact_sheets: bool
) -> PackOptions | None:
    """The shape of a pack, if anything was said about it."""
    if paper not in (None, "a4", "letter"):
        raise InputError(f"paper is '{paper}'. Use one of: a4, letter.")
    if not (title or logo or paper or sections or fact_sheets):
        return None
    return PackOptions(title, logo, "letter" if paper == "letter" else "a4", sections, fact_sheets)
