"""What spreadsheets do not work out for themselves: heights for wrapped text, and sensible page breaks."""

import math
import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import accumulate

from workbooks.sheets.native import Scalar
from workbooks.sheets.sheet import Sheet

ROW_POINTS = 15.0
REPEATED_ROWS = 2
"""The title and the date head every printed page."""
PRINT_SCALE = 82
"""In percent, for every sheet: type of 10 points then prints at over 8."""
LANDSCAPE_POINTS = 784 * 100 // PRINT_SCALE
"""The widest sheet that fits on A4 on its side."""
_PAGE_HEIGHT = 520 * 100 / PRINT_SCALE
_LINE_SPACING, _PLAIN_SIZE, _TALLEST_ROW = 1.3, 10, 409
# What a cell keeps free at its sides, and what an indent takes, in pixels.
_PADDING, _INDENT = 4, 9
_KEPT_WITH_HEADING, _SPLIT_COST = 5, 0.3
_EMS = {
    **dict.fromkeys(" .,:;'ijlI", 0.25),
    **dict.fromkeys("()-/frt", 0.34),
    **dict.fromkeys("sczkxvy", 0.45),
    **dict.fromkeys("%mwMW@", 0.8),
}


@cache
def _letter_ems(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if not letter.isascii():
        return 0.0 if unicodedata.combining(letter) else 0.62
    return _EMS.get(letter, 0.6 if letter.isupper() else 0.515)


def ems(text: str) -> float:
    """About how wide a line is in a narrow sans-serif type, as a multiple of its size."""
    return sum(map(_letter_ems, text))


def text_width(text: str) -> int:
    """In letters, with East Asian ones counting double."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def column_pixels(width: float) -> int:
    """A column width in pixels."""
    return int(width * 7 + 0.5) + 5


def _lines(text: str, room: float) -> int:
    lines, used = 1, 0.0
    for word in map(ems, text.split()):
        if used and used + _EMS[" "] + word > room:
            lines, used = lines + 1, 0.0
        used += word + _EMS[" "] * bool(used)
        if used > room:
            lines, used = lines + math.ceil(used / room) - 1, used % room
    return lines


def row_heights(sheet: Sheet, value: Callable[[int, int], Scalar]) -> dict[int, float]:
    """The height in points of each row that holds anything."""
    spans = {(area.top, area.left): area.width for area in sheet.merged}
    tall = {(area.top, area.left) for area in sheet.merged if area.height > 1}
    looks = {style: style.properties() for style in set(sheet.styles.values())}
    sizes = {style: float(str(look["font_size"])) for style, look in looks.items()}
    growing = {style for style, look in looks.items() if "text_wrap" in look or sizes[style] > _PLAIN_SIZE}
    filled = {row for row, _ in sheet.styles}
    heights = sheet.least_heights | {row: max(sheet.least_heights.get(row, 0), ROW_POINTS) for row in filled}
    for (row, column), style in sheet.styles.items():
        if style not in growing or (row, column) in tall:
            continue
        size, lines = sizes[style], 1
        if "text_wrap" in looks[style] and isinstance(text := value(row, column), str):
            room = sum(column_pixels(sheet.width(column + c)) for c in range(spans.get((row, column), 1)))
            room -= _PADDING + _INDENT * ("indent" in looks[style])
            em = size * 4 / 3 * (1.03 if "bold" in looks[style] else 1)
            lines = sum(_lines(line, room / em) for line in text.splitlines()) or 1
        heights[row] = min(max(heights[row], lines * size * _LINE_SPACING + 2), _TALLEST_ROW)
    return heights


def page_breaks(sheet: Sheet, heights: dict[int, float], width: float, last_row: int) -> list[int]:
    """The rows at which to start a page, for few pages that are evenly filled. Sizes are in points.

    A page starts with a section where it can, and never within a chart.
    """
    edges = [0, *accumulate(heights.get(row, ROW_POINTS) for row in range(last_row + 1))]
    room, repeated = _PAGE_HEIGHT * max(width / LANDSCAPE_POINTS, 1), edges[min(REPEATED_ROWS, last_row)]
    within = {area.top + row for area, _ in sheet.charts for row in range(1, area.height)}
    within |= {start + row for start in sheet.sections for row in range(1, _KEPT_WITH_HEADING)}
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [])}
    for stop in (row for row in range(1, last_row + 2) if row not in within or row > last_row):
        choices: list[tuple[float, list[int]]] = []
        for start, (cost, breaks) in reversed(best.items()):
            fill = (edges[stop] - edges[start] + repeated * bool(start)) / room
            if fill > 1 and choices:
                break
            split = _SPLIT_COST * bool(start and start not in sheet.sections)
            choices.append((cost + 1 + (1 - fill) ** 2 + split + 10 * (fill > 1), [*breaks, start]))
        best[stop] = min(choices)
    return best[last_row + 1][1][1:]
