"""Native charts: what a template states, and how XlsxWriter draws it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from udfs.failures import ErrorCell
from workbooks.sheets.area import Area
from workbooks.sheets.native import Rows
from workbooks.sheets.styles import GENERAL, GREY, NAVY, PALE_GREY, SERIES_COLOURS

Kind: TypeAlias = Literal["line", "area", "column", "bar", "points", "curve", "stack"]
_TYPES = {
    "points": {"type": "scatter"},
    "curve": {"type": "scatter", "subtype": "straight"},
    "stack": {"type": "area", "subtype": "stacked"},
}
UNSEEN = "none"
"""The colour of a series that only lifts those stacked on it."""
_FONT = {"size": 10, "color": GREY, "bold": False}


@dataclass(frozen=True)
class Series:
    """``name`` is text of ours or a cell, and empty for no label. ``kind`` and ``across`` default to the
    chart's."""

    name: str | Area
    values: Area
    kind: Kind | None = None
    colour: str | None = None
    across: Area | None = None


@dataclass(frozen=True)
class Axis:
    """The title shows where the axis is of figures. One of dates has a label every so many ``months``."""

    title: str
    number: str = GENERAL
    minimum: float | None = None
    maximum: float | None = None
    months: int = 0
    by_month: bool = False
    """Whether its dates are at least a month apart."""


@dataclass(frozen=True)
class Chart:
    """``across`` holds the categories, or the x values of points and curves."""

    kind: Kind
    title: str
    across: Area
    series: tuple[Series, ...]
    across_axis: Axis
    value_axis: Axis

    def colour(self, place: int) -> str:
        """That of one of the series."""
        return self.series[place].colour or SERIES_COLOURS[place % len(SERIES_COLOURS)]


def draw(
    workbook: Any, chart: Chart, width: int, height: int, read: Callable[[Area], Rows] | None = None
) -> Any:
    """The XlsxWriter chart, in pixels. Lines may lie over columns and stacks; points and curves mix freely.

    ``read`` gives the values that are saved with it.
    """
    drawn = workbook.add_chart(_TYPES.get(chart.kind, {"type": chart.kind}))
    lines, unnamed = None, []
    for number, series in enumerate(chart.series):
        options, name = _series(chart, series, chart.colour(number)), series.name
        if read:
            options["categories_data"] = _saved(read(series.across or chart.across))
            options["values_data"] = _saved(read(series.values))
            if isinstance(name, Area):
                name = str(read(name)[0][0])
                options["name_data"] = [name]
        unnamed += [number] * (not name)
        if series.kind == "line" and chart.kind != "line":
            lines = lines or workbook.add_chart({"type": "line"})
            lines.add_series(options)
        else:
            drawn.add_series(options)
    if lines:
        drawn.combine(lines)
    across, values = _axis(chart.across_axis, gridlines=False), _axis(chart.value_axis, gridlines=True)
    if chart.across_axis.months or chart.across_axis.number == GENERAL:
        del across["name"]
    if chart.kind == "bar":
        del values["name"]
        # Bars are read from the top, which would also move the scale there.
        drawn.set_y_axis({**across, "reverse": True, "interval_unit": 1, "crossing": "max"})
        drawn.set_x_axis({**values, "label_position": "next_to"})
    else:
        drawn.set_x_axis(across)
        drawn.set_y_axis(values)
    drawn.set_title({"name": chart.title, "name_font": {"size": 11, "color": NAVY}})
    legend = {"position": "right", "font": _FONT, "delete_series": unnamed}
    drawn.set_legend(legend if len(chart.series) - len(unnamed) > 1 else {"none": True})
    drawn.set_chartarea({"border": {"none": True}})
    drawn.set_size({"width": width, "height": height})
    return drawn


def _saved(rows: Rows) -> list[str]:
    return [
        "" if isinstance(cell, ErrorCell) else f"{cell:.16G}" if type(cell) is float else str(cell)
        for [cell] in rows
    ]


def _series(chart: Chart, series: Series, colour: str) -> dict[str, object]:
    line = {"color": colour, "width": 1.5}
    marker = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
    dated = chart.across_axis.months
    solid: dict[str, object] = {
        "fill": {"color": colour},
        "gap": 20 if dated else 50,
        "overlap": 100 if dated else 0,
    }
    looks: dict[Kind, dict[str, object]] = {
        "line": {"line": line},
        "curve": {"line": line, "marker": {"type": "none"}},
        "points": {"line": {"none": True}, "marker": marker},
        "area": {"fill": {"color": colour, "transparency": 30}},
        "stack": {"fill": {"none": True} if colour == UNSEEN else {"color": colour}},
        "column": solid,
        "bar": solid,
    }
    return {
        "name": f"={series.name}" if isinstance(series.name, Area) else series.name or None,
        "categories": f"={series.across or chart.across}",
        "values": f"={series.values}",
        **looks[series.kind or chart.kind],
    }


def _axis(axis: Axis, gridlines: bool) -> dict[str, object]:
    years, months = divmod(axis.months, 12)
    time = {
        "date_axis": True,
        "major_unit": axis.months if months else years,
        "major_unit_type": "months" if months else "years",
    }
    return {
        "name": axis.title,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": axis.number,
        "min": axis.minimum,
        "max": axis.maximum,
        **(time if axis.months else {}),
        "label_position": "low",
        "line": {"color": PALE_GREY},
        "major_gridlines": {"visible": gridlines, "line": {"color": "#ECEFF3"}},
    }
