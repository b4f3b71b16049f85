"""Insert analysis: a live formula on the selection, and its charts, on a new sheet."""

from dataclasses import dataclass
from typing import Any

from analytics.errors import InputError
from udfs import REGISTRY
from udfs.cells.grid import Grid, transpose
from udfs.cells.layout import find_layout
from udfs.cells.reading import read_panel
from workbooks.sheets.styles import PERCENT, RATIO, WHOLE
from xl_addin.excel.cells import DATES_FROM_1904
from xl_addin.excel.macros.output import TABLE_ROW, format_table, new_sheet
from xl_addin.excel.macros.selection import SELECTION, as_table, read_cells, reference, selected_table
from xl_addin.excel.macros.user import User

_CHART_WIDTH, _CHART_HEIGHT, _CHART_GAP = 480, 280, 12
_FORMATS = {"value": RATIO, "t": RATIO, "p": "0.000", "fallback": WHOLE}
_CATEGORY_AXIS, _LABELS_LOW = 1, -4134


@dataclass(frozen=True)
class Analysis:
    """A function of one series. Each chart names the result's columns to plot against its first column."""

    title: str
    function: str
    chart_type: str
    charts: tuple[tuple[str, ...], ...]
    loss: str = ""
    """A column that is positive for a loss, and is plotted below zero."""
    needs_factors: bool = False


ANALYSES = {
    "growth": Analysis("Growth", "WEALTH_CURVE", "line", (("value",), ("drawdown",)), loss="drawdown"),
    "calendar": Analysis("Calendar returns", "CALENDAR_RETURNS", "column_clustered", (("total",),)),
    "tail-risk": Analysis("VaR and ES", "RISK_TABLE", "column_clustered", (("var", "es"),)),
    "backtest": Analysis("VaR backtest", "VAR_ROLLING", "line", (("return", "var"),), loss="var"),
    "qq": Analysis("QQ plot", "GH_QQ", "xy_scatter", (("sample", "g-and-h", "normal"),)),
    "regimes": Analysis("Regimes", "MSM_REGIMES", "line", (("filtered", "smoothed"),)),
    "style": Analysis("Style", "STYLE_WEIGHTS", "column_clustered", (("weight",),), needs_factors=True),
}


@dataclass(frozen=True)
class _Series:
    """One series of the selection: its cells, and the rows or columns that hold them if there are others."""

    name: str
    grid: Grid
    lines: tuple[Any, ...] = ()
    across: bool = False


def insert_analysis(book: Any, user: User, name: str) -> str:
    """The result is computed first, so a refusal leaves no sheet behind and the range fits."""
    analysis, area = ANALYSES[name], selected_table(book)
    if book.api.Date1904:
        raise InputError(f"The selection {DATES_FROM_1904}")
    series = _one_series(area, user)
    others = [as_table(user.pick_range("Select the factors' returns."))] if analysis.needs_factors else []
    function = REGISTRY[analysis.function]
    result = function(series.grid, *map(read_cells, others))
    assert isinstance(result, list)

    sheet = new_sheet(book, analysis.title, f"{series.name}. {function.summary}")
    table = sheet.range((TABLE_ROW, 1)).resize(len(result), len(result[0]))
    columns = {str(title): table[:, column] for column, title in enumerate(result[0])}
    free = len(columns) + 2
    if series.lines:
        area = _mirror(series, sheet.range((TABLE_ROW, free)), user)
        free += area.shape[1] + 1
    arguments = ",".join(reference(each, book) for each in (area, *others))
    table.formula_array = f"=RISK_PAD({len(result)},{len(columns)},{function.name}({arguments}))"
    format_table(table, result, PERCENT, user)
    for title in _FORMATS.keys() & columns.keys():
        user.set_format(columns[title], _FORMATS[title])
    if analysis.loss:
        columns[analysis.loss] = _negated(columns[analysis.loss], sheet.range((TABLE_ROW, free)), user)
        free += 2
    corner = sheet.range((TABLE_ROW, free))
    for number, titles in enumerate(analysis.charts):
        top = corner.top + number * (_CHART_HEIGHT + _CHART_GAP)
        chart = sheet.charts.add(corner.left, top, _CHART_WIDTH, _CHART_HEIGHT)
        _plot(chart, analysis, series.name, table[:, 0], [columns[title] for title in titles])
    return ""


def _one_series(area: Any, user: User) -> _Series:
    grid = read_cells(area)
    panel = read_panel(grid, SELECTION)
    if len(panel.names) == 1:
        return _Series(panel.name, grid)
    name = user.choose("Which series?", panel.names)
    layout = find_layout(grid)
    place = layout.left + panel.source.slots[panel.names.index(name)]
    places = [place] if layout.axis is None else [layout.axis, place]
    lines = tuple(area[each, :] if layout.across else area[:, each] for each in places)
    by_place = transpose(layout.grid)
    return _Series(name, transpose([by_place[each] for each in places]), lines, layout.across)


def _mirror(series: _Series, corner: Any, user: User) -> Any:
    """The series beside its dates, linked to the selection, with blanks kept blank. Gives the range."""
    area = corner.resize(len(series.grid), len(series.lines))
    for column, line in enumerate(series.lines):
        source = reference(line, corner.sheet.book)
        cells = f'IF({source}="","",{source})'
        area[:, column].formula_array = f"=TRANSPOSE({cells})" if series.across else f"={cells}"
    format_table(area, series.grid, PERCENT, user)
    return area


def _negated(column: Any, corner: Any, user: User) -> Any:
    """A column with the opposite sign, under its own header."""
    area = corner.resize(column.shape[0], 1)
    area[0, 0].formula = f'="minus "&{column[0, 0].address}'
    # A blank must become #N/A, the one value that a chart does not draw as zero.
    area[1:, 0].formula_array = f"=IFERROR(-{column[1:, 0].address},NA())"
    format_table(area, [[""]], PERCENT, user)
    return area


def _plot(chart: Any, analysis: Analysis, subject: str, labels: Any, columns: list[Any]) -> None:
    _, native = chart.api
    # Excel fills a new chart from the cells around the active one.
    for _ in range(native.SeriesCollection().Count):
        native.SeriesCollection(1).Delete()
    for column in columns:
        line = native.SeriesCollection().NewSeries()
        line.Name = f"={reference(column[0, 0], column.sheet.book)}"
        line.Values = column[1:, 0].api
        line.XValues = labels[1:, 0].api
    chart.chart_type = analysis.chart_type
    native.HasLegend = True
    native.HasTitle = True
    native.ChartTitle.Text = f"{analysis.title}: {subject}"
    native.Axes(_CATEGORY_AXIS).TickLabelPosition = _LABELS_LOW
