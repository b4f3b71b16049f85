"""Tables in any layout that the formulas take, under the titles that the workbook's input sheets have."""

from collections.abc import Sequence
from math import isnan

from analytics.portfolio.holdings.stated import Trial
from udfs.cells.grid import Grid
from udfs.cells.records import Record, read_records
from udfs.tables import holdings_layout, limits, nav, settings
from udfs.tables.holdings import holding_records
from udfs.tables.scenarios import read_crises, read_shocks
from workbooks.readers.options import NO_OPTIONS
from workbooks.readers.sheet import Sheet
from workbooks.readers.tables import TERMS, TableReading, tidy_table


def _under(columns: Sequence[str], records: Sequence[Record]) -> Grid:
    return [list(columns), *([record.cells.get(column) for column in columns] for record in records)]


def holdings_table(grid: Grid) -> Grid:
    """A row per fund and date, with only the columns that were given."""
    records = holding_records(grid, "holdings")
    return _under(
        [title for title in holdings_layout.COLUMNS if any(title in r.cells for r in records)], records
    )


def nav_table(grid: Grid) -> Grid:
    """A row per date of the NAV."""
    nav.read_nav(grid, "nav")
    return _under(nav.COLUMNS, read_records(grid, "nav", nav.COLUMNS, nav.ALIASES))


def estimates_table(*grids: Grid | None) -> Grid:
    """Rows of date, fund and return, from all the tables that have any."""
    marks = (each for grid in grids if grid for each in nav.read_estimates(grid, "estimates"))
    rows: Grid = [[each.day, each.fund, None if isnan(each.figure) else each.figure] for each in marks]
    return [["date", "fund", "return"], *rows]


def terms_table(grid: Grid) -> TableReading:
    """Liquidity and fee terms, read as those of a file are."""
    header, *rows = grid
    return tidy_table([header[0] or "fund", *header[1:]], rows, TERMS, Sheet(grid, "terms"), NO_OPTIONS)


def limits_table(grid: Grid) -> Grid:
    """Rows of name, lower and upper."""
    limits.read_limits(grid, "limits")
    return _under(limits.COLUMNS, read_records(grid, "limits", limits.COLUMNS, limits.ALIASES))


def settings_table(grid: Grid) -> Grid:
    """Rows of name, value and what they apply to."""
    records = read_records(grid, "settings", settings.COLUMNS, settings.ALIASES, ("value",), strict=True)
    return _under(settings.COLUMNS, records)


def crises_table(grid: Grid) -> Grid:
    """Rows of scenario, start and end."""
    rows: Grid = [[each.name, each.start, each.end] for each in read_crises(grid, "scenarios")]
    return [["scenario", "start", "end"], *rows]


def shocks_table(grid: Grid) -> Grid:
    """Rows of factor, move and scenario. A shock that is only named after its factor stands alone."""
    table: Grid = [["factor", "move", "scenario"]]
    for shock in read_shocks(grid, "shocks"):
        name = None if list(shock.moves) == [shock.name] else shock.name
        table += [[factor, move, name] for factor, move in shock.moves.items()]
    return table


def trial_table(trial: Trial) -> Grid:
    """Rows of fund and what-if weight."""
    table: Grid = [["fund", "what-if weight"]]
    table += [[name, weight] for name, weight in zip(trial.names, trial.weights, strict=True)]
    if trial.borrowed:
        table.append(["Cash", -trial.borrowed])
    return table
