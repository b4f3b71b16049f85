"""Tables pasted from a report, in which signs and brackets have cells of their own."""

import re

from udfs.cells.grid import Cell, Grid, label

__all__: list[str] = []

_BEFORE = frozenset(("$", "US$", "€", "£", "¥", "(", "$(", "($", "$ ("))
_AFTER = frozenset((")", "%", ")%", "%)", ") %"))
_SIGNS = _BEFORE | _AFTER
_FIGURE = re.compile(r"[-(\u2212]? ?[\d.,' ]*\d\)?|[-\u2012-\u2015]")


def rejoin(header: list[Cell], rows: Grid) -> bool:
    """Put each figure together again, under its title. The result is whether any was in pieces."""
    broken = [
        row for row in rows if not _SIGNS.isdisjoint(row) and any(label(cell)[:1].isalnum() for cell in row)
    ]
    if not sum(map(_glue, broken)):
        return False
    title = None
    for place, cell in enumerate(header):
        if cell is not None:
            title = place
        elif title is not None and not any(row[title] is not None and row[place] is not None for row in rows):
            for row in rows:
                if row[place] is not None:
                    row[title], row[place] = row[place], None
    return True


def _glue(row: list[Cell]) -> int:
    glued = 0
    for place, sign in enumerate(row):
        other = place + (1 if sign in _BEFORE else -1)
        if sign not in _SIGNS or not 0 <= other < len(row):
            continue
        if _FIGURE.fullmatch(label(row[other]).lstrip("US$€£¥ ").rstrip("%")):
            figure = label(row[other])
            row[other], row[place] = f"{sign}{figure}" if other > place else f"{figure}{sign}", None
            glued += 1
    return glued
