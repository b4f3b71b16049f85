"""A chart as shapes and labels for ``pack.typ`` to draw.

Its labels are then typeset like all other text, in any script, which a plotting library's would not be.
Positions across are points from the chart's left edge, and positions up are shares of the plot's height.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from workbooks.pack.axes import Ticks, date_ticks, figure_ticks
from workbooks.pack.measures import SMALL, width_of
from workbooks.sheets.area import Area
from workbooks.sheets.charts import UNSEEN, Axis, Chart, Kind
from workbooks.sheets.contents import Contents
from workbooks.sheets.display import displayed, formatted
from workbooks.sheets.styles import LIGHT_BLUE, MID_BLUE, NAVY

HEIGHT, LEAST_SCALE = 125, 0.65
"""Of a plot; and the most that it shrinks to fill a page well."""
_LABEL_ROOM = (SMALL + 1.5) / (HEIGHT * LEAST_SCALE)
_TICK_ROOM = 36
Point = tuple[float, float]


@dataclass(frozen=True)
class _Series:
    name: str
    kind: Kind
    colour: str
    points: dict[float, float | None]
    """Each value by its place across. A feed's spare rows repeat a place, and so add nothing."""
    floor: dict[float, float]

    @property
    def known(self) -> list[Point]:
        return [(x, y) for x, y in self.points.items() if y is not None]

    @property
    def ink(self) -> str:
        """A colour in which its name can be read."""
        return NAVY if self.colour in (LIGHT_BLUE, MID_BLUE) else self.colour


def plot(book: Contents, chart: Chart, width: float) -> dict[str, Any] | None:
    """Nothing, if the chart has no figure to draw."""
    across = [cell for [cell] in book.calculation.rows(chart.across)]
    labels = [cell if isinstance(cell, str) else None for cell in across]
    by_name = any(labels) or chart.kind == "bar"
    series = _read(book, chart, by_name)
    if not series:
        return None
    widths = [width_of(label or "") for label in labels]
    longest = max(((a + b) / 2 + 3 for a, b in pairwise([*widths, 0])))
    crowded = longest > (width - 45) / len(labels) or sum(each.kind == "column" for each in series) > 1
    if chart.kind == "bar" or (by_name and chart.kind == "column" and crowded):
        return _bars(book, chart, series, width)
    names = [(float(place), label) for place, label in enumerate(labels) if label]
    return _plane(chart, series, names, width)


def _read(book: Contents, chart: Chart, by_name: bool) -> list[_Series]:
    found, stack = [], dict[float, float]()
    for place, each in enumerate(chart.series):
        name = displayed(book, each.name) if isinstance(each.name, Area) else each.name
        rows = zip(
            *(book.calculation.rows(area) for area in (each.across or chart.across, each.values)), strict=True
        )
        points = {
            float(row) if by_name else float(x or 0): y if isinstance(y, float) else None
            for row, ([x], [y]) in enumerate(rows)
            if by_name or isinstance(x, float)
        }
        kind, floor = each.kind or chart.kind, {}
        if kind == "stack":
            floor = {x: stack.get(x, 0) for x in points}
            stack = {x: floor[x] + y for x, y in points.items() if y is not None}
            points = dict(stack)
        series = _Series(name, kind, chart.colour(place), points, floor)
        if name and series.colour != UNSEEN and series.known:
            found.append(series)
    return found


def _key(series: list[_Series]) -> list[dict[str, str]]:
    return [{"text": each.name, "colour": each.colour} for each in series] * (len(series) > 1)


def _bars(book: Contents, chart: Chart, series: list[_Series], width: float) -> dict[str, Any]:
    """Each bar has its figure at its end, so there is no axis."""
    values = [0, *(y for each in series for _, y in each.known)]
    low, high = min(values), max(values)
    number = {"0%": "0.0%"}.get(chart.value_axis.number, chart.value_axis.number)
    places = sorted({x for each in series for x, _ in each.known})
    labels = [displayed(book, chart.across.cell(int(place), 0)) for place in places]
    left = min(max(map(width_of, labels)) + 6, width * 0.45)
    figure = max(width_of(formatted(float(value), number)) for value in values) + 4
    scale = (width - left - figure * ((low < 0) + (high > 0 or low == 0))) / (high - low or 1)
    zero = figure * (low < 0) - low * scale
    rows = [
        {
            "label": label,
            "bars": [
                {"length": y * scale, "text": formatted(y, number), "colour": each.colour}
                for each in series
                if (y := each.points[place]) is not None
            ],
        }
        for place, label in zip(places, labels, strict=True)
    ]
    return {
        "kind": "bars",
        "title": chart.title,
        "key": _key(series),
        "left": left,
        "zero": zero,
        "rows": rows,
    }


def _plane(chart: Chart, series: list[_Series], names: Ticks, width: float) -> dict[str, Any]:
    xs = sorted({x for each in series for x, _ in each.known})
    ys = [y for each in series for y in (*(y for _, y in each.known), *each.floor.values())]
    ys += [0.0] * any(each.kind in ("column", "area") for each in series)
    up = figure_ticks(min(ys), max(ys), chart.value_axis, 5)
    bottom, top = up[0][0], up[-1][0]

    def height(y: float) -> float:
        return round((min(max(y, bottom), top) - bottom) / (top - bottom), 4)

    ends = _end_labels(series, height, width)
    left = max(width_of(text) for _, text in up) + 5
    right = width - max([width_of(each["text"]) + 6 for each in ends], default=14)
    step = min((b - a for a, b in pairwise(xs)), default=1.0)
    margin = step / 2 if len(xs) == 1 or any(each.kind == "column" for each in series) else 0
    first, last, most = xs[0] - margin, xs[-1] + margin, int((right - left) / _TICK_ROOM)
    if names or chart.across_axis.months:
        ticks = names or date_ticks(first, last, most, chart.across_axis.by_month)
    else:
        margin = (last - first) / 40 * any(each.kind == "points" for each in series)
        first, last = first - margin, last + margin
        ticks = figure_ticks(first, last, Axis("", chart.across_axis.number), most)

    def place(x: float) -> float:
        return round(left + (x - first) / (last - first) * (right - left), 2)

    bar = max((place(xs[0] + step) - place(xs[0])) * 0.8, 0.4)
    has_title = not (names or chart.across_axis.months)
    return {
        "kind": "plane",
        "title": chart.title,
        "key": [] if ends else _key(series),
        "height": HEIGHT,
        "left": left,
        "right": right,
        "up": [(height(y), text, y == 0) for y, text in up],
        "across": [
            (place(x), text)
            for x, text in ticks
            if first <= x <= last and place(x) + width_of(text) / 2 <= width
        ],
        "across_title": chart.across_axis.title * has_title,
        "shapes": [shape for each in series for shape in _shapes(each, place, height, bar)],
        "ends": ends,
    }


def _end_labels(
    series: list[_Series], height: Callable[[float], float], width: float
) -> list[dict[str, Any]]:
    """Each line's name at its end, moved clear of the others. None if a key would serve better."""
    fits = len(series) * _LABEL_ROOM <= 1 and all(width_of(each.name) < width * 0.3 for each in series)
    if len(series) < 2 or not fits or any(each.kind in ("column", "points") for each in series):
        return []
    places = []
    for each in series:
        x, y = each.known[-1]
        places.append((height((y + each.floor.get(x, y)) / 2), each.name, each.ink))
    places.sort()
    if places[-1][0] < _LABEL_ROOM:
        return []
    ups = [place for place, _, _ in places]
    for n in range(1, len(ups)):
        ups[n] = max(ups[n], ups[n - 1] + _LABEL_ROOM)
    for n in reversed(range(len(ups))):
        ups[n] = min(ups[n], ups[n + 1] - _LABEL_ROOM if ups[n + 1 :] else 1)
    return [{"up": up, "text": name, "colour": ink} for up, (_, name, ink) in zip(ups, places, strict=True)]


def _shapes(
    series: _Series, place: Callable[[float], float], height: Callable[[float], float], bar: float
) -> list[dict[str, Any]]:
    def shape(kind: str, points: list[Point]) -> dict[str, Any]:
        return {"kind": kind, "colour": series.colour, "points": [(place(x), height(y)) for x, y in points]}

    known = series.known
    if series.kind == "column":
        return [{**shape("columns", known), "width": bar, "zero": height(0)}]
    if series.kind == "points" or len(known) == 1:
        return [shape("dots", known)]
    if series.kind in ("area", "stack"):
        return [shape("area", [*known, *((x, series.floor.get(x, 0)) for x, _ in reversed(known))])]
    runs = groupby(series.points.items(), lambda point: point[1] is not None)
    return [shape("line", [(x, y or 0) for x, y in run]) for is_known, run in runs if is_known]
