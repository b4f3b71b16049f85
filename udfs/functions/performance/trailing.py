"""Returns over the latest months, and data cut to a period."""

from typing import Literal

import numpy as np

from analytics.errors import InputError, TooLittleData
from analytics.performance.trailing import trailing_return
from analytics.series.horizons import periods_in
from analytics.series.panel import Panel
from udfs.arguments import Cells, Date, Returns
from udfs.cells.grid import Cell, Grid, is_blank
from udfs.cells.reading import read_panel
from udfs.cells.records import Record, column_title
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, dated_table, stats_table
from udfs.tables.holdings import read_holdings
from udfs.tables.holdings_layout import ALIASES, COLUMNS

_HORIZONS = ("1m", "3m", "6m", "ytd", "1y", "3y", "5y", "10y", "all")


@worksheet_function(Section.RISK, Example("TRAILING_RETURNS(fund)", 0.167773, cell=(6, 2)))
def TRAILING_RETURNS(returns: Returns) -> Table:
    """The compounded return over the latest months and years, as a rate a year beyond one year.

    A statistics table: `1m`, `3m`, `6m`, `ytd`, `1y`, `3y`, `5y`, `10y` and `all`, then `as of` and `note`.
    Each series is measured up to its own last return, and the note says if that is earlier than the others'.
    A figure is empty where the record is too short or has a gap.
    """
    end = returns.trimmed().periods[-1:]

    def column(series: Panel) -> dict[str, object]:
        life = series.trimmed()
        if not len(life):
            raise TooLittleData(f"'{series.name}' has no returns. Fill them in.")
        figures: dict[str, object] = dict.fromkeys(_HORIZONS)
        holes = life.skipped_days()
        for horizon in _HORIZONS:
            count = periods_in(life, horizon)
            if not count or (len(holes) and life.dates is not None and holes.max() > life.dates[-count]):
                continue
            years = count / life.periods_per_year if horizon == "all" else 1
            years = int(horizon[:-1]) if horizon.endswith("y") else years
            figures[horizon] = trailing_return(life.vector[-count:], years)
        notes = [f"It ends in {life.when(-1)}, before the others."] * int(life.periods[-1] < end[0])
        notes += ["It has a gap."] * bool(life.gaps().any() or len(holes))
        return {**figures, "as of": life.labels()[-1], "note": " ".join(notes)}

    return stats_table(returns, (*_HORIZONS, "as of", "note"), column)


@worksheet_function(Section.HOUSEKEEPING, Example('RISK_PERIOD(fund, "2008-10-01")', -0.046, cell=(2, 2)))
def RISK_PERIOD(
    data: Cells,
    start: Date | None = None,
    as_of: Date | None = None,
    what: Literal["series", "holdings"] = "series",
) -> Table:
    """Dated series within a period, or the holdings as they were known at its end.

    For series, a row per period from the start to the end, both included; a month counts whichever of its
    days is given. Holdings keep their layout and their earlier dates, and lose the rows dated after the end.

    Args:
        data: Series with their dates, or holdings with a row per fund and date.
        start: The first date. Left blank: the beginning.
        as_of: The last date. Left blank: the latest.
        what: Which of the two the data is.
    """
    if start and as_of and start > as_of:
        raise InputError(f"The start, {start}, is after the as-of date, {as_of}. Correct one of them.")
    if what == "holdings":
        return list(map(list, _known_by(data, np.datetime64(as_of, "D")) if as_of else data))
    panel = read_panel(data, "data")
    if start or as_of:
        if panel.dates is None:
            raise InputError("A period is found by its dates, and data has none. Include its date column.")
        first, last = (
            np.datetime64(day or own, "D")
            for day, own in zip((start, as_of), panel.dates[[0, -1]], strict=True)
        )
        bounds = panel.frequency.periods(np.array([first, last]))
        panel = panel.take((bounds[0] <= panel.periods) & (panel.periods <= bounds[1]))
        if not len(panel):
            raise TooLittleData(f"There is no return from {first} to {last}. Choose another period.")
    return dated_table(panel)


def _known_by(holdings: Grid, end: np.datetime64) -> Grid:
    """Later rows are blanked, so that a message about another still gives its row."""
    read_holdings(holdings, "holdings").until(end)
    header, *rows = holdings
    places = [p for p, cell in enumerate(header) if column_title(cell, COLUMNS, ALIASES) in ("date", "as of")]

    def is_later(row: list[Cell]) -> bool:
        cells = (row[place] for place in places if not is_blank([row[place]]))
        return any(np.datetime64(Record({"date": cell}, "holdings").date("date")) > end for cell in cells)

    blank: list[Cell] = [None] * len(header)
    return [header, *(blank if is_later(row) else row for row in rows)]
