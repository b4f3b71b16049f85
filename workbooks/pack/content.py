"""The pack as plain data: each page's outline, filled with what its cells show."""

from collections.abc import Sequence
from typing import Any

from workbooks.pack.measures import GAP, TEXT_WIDTHS
from workbooks.pack.options import PackOptions
from workbooks.pack.plots import plot
from workbooks.pack.sections import Section, sections_of
from workbooks.pack.tables import PrintedTable
from workbooks.sheets.contents import Contents
from workbooks.sheets.display import displayed, formatted
from workbooks.sheets.outline import Beside, Figure, Part, Table, Text, Tiles
from workbooks.templates import TEMPLATES
from workbooks.templates.frame.holdings import BREAK
from workbooks.templates.pages.dashboard import DASHBOARD

Parts = list[dict[str, Any]]

# The least width of a chart beside a table.
_NARROWEST_CHART = 200


def document(book: Contents, options: PackOptions) -> dict[str, Any]:
    """All that ``pack.typ`` needs."""
    width = TEXT_WIDTHS[options.paper]
    sections = [(each, _section(each, width)) for each in sections_of(book, options)]
    alert = str(book.value("alert"))
    if alert.startswith(BREAK) and sections and sections[0][0].sheet.name == DASHBOARD:
        # The summary has the breaks in red, and the room for them only once.
        alert = ""
    return {
        "title": options.title or TEMPLATES[str(book.value("fofrisk_template"))].pack_title,
        "as_of": formatted(book.value("as_of"), '"As of "dd mmm yyyy'),
        "source": displayed(book, book.names["data_source"]),
        # A fault on another fund's fact sheet is not among the workbook's checks.
        "alert": alert or next(iter(book.calculation.faults.values()), ""),
        "paper": options.paper,
        "width": width,
        "sections": [
            printed
            for each, printed in sections
            if not each.adds or any(p["kind"] == "table" for p in printed["parts"])
        ],
    }


def _section(section: Section, width: float) -> dict[str, Any]:
    book, sheet = section.book, section.sheet
    outline = sorted(sheet.outline, key=lambda part: isinstance(part, Text) and part.footnote)
    return {
        "title": section.title or displayed(book, sheet.area(0, 0)),
        "own_page": sheet.one_page,
        "parts": _parts(book, outline, width),
    }


def _parts(book: Contents, outline: Sequence[Part], width: float) -> Parts:
    parts = [each for part in outline for each in _part(book, part, width)]
    # A heading goes with what is under it, and so does its caption.
    following = [*parts[1:], None]
    return [
        part
        for part, after in zip(parts, following, strict=False)
        if part["kind"] != "heading" or (after and after["kind"] not in ("heading", "footnote"))
    ]


def _part(book: Contents, part: Part, width: float) -> Parts:
    match part:
        case Text(cell, footnote):
            role, text = (
                book.sheets[cell.sheet].styles[cell.top, cell.left].role,
                displayed(book, cell).strip(),
            )
            return [{"kind": "footnote" if footnote else role, "text": text}] * bool(text)
        case Table():
            table = PrintedTable(book, part)
            return table.parts(width) if table else []
        case Tiles(tiles):
            texts = [[displayed(book, tile.cell(row, 0)) for row in range(tile.height)] for tile in tiles]
            return [{"kind": "tiles", "tiles": [tile for tile in texts if tile[1]]}] * any(
                t[1] for t in texts
            )
        case Figure(chart):
            return [*filter(None, [plot(book, chart, width)])]
        case Beside():
            return _beside(book, part, width)


def _beside(book: Contents, part: Beside, width: float) -> Parts:
    """Side by side if both sides have something and there is room, and else one after the other."""
    needs = [max((_need(book, each) for each in side), default=0) for side in (part.left, part.right)]
    spare = width - GAP - sum(needs)
    if spare >= 0 and all(needs):
        half = (width - GAP) / 2
        left = half if max(needs) <= half else needs[0] + spare / 2
        if all(isinstance(each, Figure) for each in part.right) and not isinstance(part.left[0], Figure):
            left = min(left, needs[0] + spare / 3)
        widths = left, width - GAP - left
        sides = [_parts(book, side, room) for side, room in zip((part.left, part.right), widths, strict=True)]
        if all(sides):
            return [{"kind": "beside", "widths": widths, "sides": sides}]
    return _parts(book, [*part.left, *part.right], width)


def _need(book: Contents, part: Part) -> float:
    if isinstance(part, Table):
        return PrintedTable(book, part).width
    return _NARROWEST_CHART * isinstance(part, Figure)
