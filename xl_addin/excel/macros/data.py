"""Import returns, Check data and Backfill selection."""

from collections import Counter
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

import udfs
from analytics.series.panel import Panel
from udfs.cells.guard import misfit
from udfs.cells.reading import read_panel
from udfs.results import Value, same_layout, to_cells
from workbooks.readers import read_series
from workbooks.sheets.styles import GENERAL, MARKS, PERCENT
from xl_addin.excel.macros.output import new_sheet, write_table
from xl_addin.excel.macros.reading import read_asking, without_flags
from xl_addin.excel.macros.selection import SELECTION, read_cells, selected_table
from xl_addin.excel.macros.user import Cancelled, User

FILLED_COLOUR = MARKS["caution"]["bg_color"]
_KINDS = {
    "decimal returns": "returns",
    "percent points or other changes": "changes",
    "prices": "prices",
    "levels, such as yields": "levels",
}
_EDGES = {"inner gaps only": "keep", "also before a series starts and after it ends": "fill"}


def import_returns(book: Any, user: User) -> str:
    """A file's series as decimal returns on a new sheet, with any impossible one left for Check data."""
    if (path := user.file_to_read("A file of returns or prices")) is None:
        raise Cancelled
    reading = read_asking(partial(read_series, path), user, keep_impossible=True)
    account = without_flags(reading.account)
    write_table(new_sheet(book, "Returns", account), reading.grid, PERCENT, user)
    return account


def check_data(book: Any, user: User) -> str:
    """What ``DATA_CHECK`` finds in the selection, on a new sheet if it finds anything."""
    area = selected_table(book)
    grid = read_cells(area)
    findings = _rows(udfs.DATA_CHECK(grid, _kind(read_panel(grid, SELECTION), user)))
    if len(findings) == 1:
        return f"No missing, impossible, stale or spiking value in {area.address}."
    problems = Counter(row[findings[0].index("problem")] for row in findings[1:])
    counts = ", ".join(f"{number:,} {problem}" for problem, number in problems.most_common())
    sheet = new_sheet(book, "Data check", f"{area.sheet.name}!{area.address} when it was checked: {counts}.")
    write_table(sheet, findings, GENERAL, user)
    return ""


def backfill_selection(book: Any, user: User) -> str:
    """The selection with its gaps filled by ``PCA_BACKFILL``, on a new sheet with the filled cells shaded."""
    area = selected_table(book)
    grid = read_cells(area)
    panel = read_panel(grid, SELECTION)
    kind, edges = _kind(panel, user), "keep"
    if (np.isnan(panel.values) & ~panel.gaps()).any():
        edges = _EDGES[
            user.choose("Some series start later or end sooner. What is to be filled?", list(_EDGES))
        ]
    before = _rows(to_cells(same_layout(panel)))
    after = _rows(udfs.PCA_BACKFILL(grid, kind, edges=edges))
    filled = [
        [old == "" and isinstance(new, float) for old, new in zip(*rows, strict=True)]
        for rows in zip(before, after, strict=True)
    ]
    if not (total := sum(map(sum, filled))):
        return f"{area.address} has no gap to fill."
    caption = f"{area.sheet.name}!{area.address}, oldest first. Shaded cells are estimates: {total:,} in all."
    table = write_table(
        new_sheet(book, "Backfilled", caption), after, PERCENT if kind == "returns" else GENERAL, user
    )
    for column, flags in enumerate(zip(*filled, strict=True)):
        # A run at a time, because each call to Excel is slow.
        for is_filled, run in groupby(range(len(flags)), key=flags.__getitem__):
            if is_filled:
                rows = list(run)
                table[rows[0] : rows[-1] + 1, column].color = FILLED_COLOUR
    return ""


def _kind(panel: Panel, user: User) -> str:
    """Returns, unless a series plainly holds something else: then the user says what."""
    for series in panel.series():
        if misfit(series.vector[~np.isnan(series.vector)], panel.periods_per_year):
            question = f"'{series.name}' does not look like decimal returns. What does the selection hold?"
            return _KINDS[user.choose(question, list(_KINDS))]
    return "returns"


def _rows(result: Value | list[list[Value]]) -> list[list[Value]]:
    return result if isinstance(result, list) else [[result]]
