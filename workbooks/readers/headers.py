"""The names of a table's columns, from the lines above it."""

import re
from collections.abc import Sequence

from udfs.cells.grid import Cell, Grid, fold, label
from workbooks.readers.axis import DATE_TITLE, View, as_date, is_text
from workbooks.readers.numbers import is_number
from workbooks.readers.table import name_of, title_of

NAME_TITLE = re.compile(
    r"((fund|series|manager|index|security|product|program|asset) "
    r"?)?name|fund|fonds|series|manager|variable|investment"
)
_DESCRIPTION_TITLE = re.compile(
    r"(sub ?)?strategy|style|currency|ccy|units?|frequency|source|status|region|type"
)
_UNIT = re.compile(r"[(\[]?(in )?(%|percent|pct|decimals?|usd|eur|gbp|chf|jpy|[$€£])[)\]]?")
_ISIN = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")
_MAX_HEADER_LINES = 40


def header_lines(view: View, top: int, first: int, axis: int, columns: Sequence[int]) -> Grid:
    """The lines above the data that could name the given columns, nearest first."""
    found: Grid = []
    for line in reversed(view.lines[top if view.across else max(top, first - _MAX_HEADER_LINES) : first]):
        cells = [line[column] for column in columns if line[column] is not None]
        if not cells:
            if found and not view.across:
                break
        elif _could_name(cells, line[axis]):
            found.append(line)
    return found


def _could_name(cells: list[Cell], corner: Cell) -> bool:
    title = title_of(corner)
    if _DESCRIPTION_TITLE.fullmatch(title) and len(cells) > len(set(cells)):
        return False
    if all(_UNIT.fullmatch(fold(label(cell))) for cell in cells) and not DATE_TITLE.search(title):
        return False
    if any(is_text(cell) and as_date(cell) is None for cell in cells):
        return True
    # Funds may go by their numbers, and a fund may be called NA.
    headed = (
        corner is None or DATE_TITLE.fullmatch(title) or NAME_TITLE.fullmatch(title) or title.endswith("id")
    )
    return bool(headed) and all(label(cell).isdecimal() or not is_number(cell) for cell in cells)


def column_names(lines: Grid, axis: int, columns: Sequence[int], across: bool) -> list[str]:
    """The names in the last header line. Where those repeat, the lines above tell the columns apart.

    With series in rows the lines are columns of descriptions, and one headed as the name comes first.
    """
    described = [line for line in lines if _DESCRIPTION_TITLE.fullmatch(title_of(line[axis]))]
    lines = [line for line in lines if line not in described] or lines
    if across:
        lines = sorted(lines, key=lambda line: _rank_across(line, axis, columns))
    if not lines:
        return [""] * len(columns)
    rows = [[name_of(line[column]) for column in columns] for line in lines]
    last = rows[0]
    if len(rows) > 1 and (all(rows[1]) or sum(map(bool, last)) * 2 < len(last) or len(last) > 2):
        # A heading that is merged over two rows has its text in the upper one.
        last = [own or above for own, above in zip(last, rows[1], strict=True)]
    if _distinct(last) or across:
        return last
    if whole := next((row for row in rows[1:] if all(row) and _distinct(row)), None):
        return whole
    if len(rows) > 1:
        groups = _filled_rightwards(lines[1])
        joined = [f"{groups[c]} {own}".strip() if own else "" for c, own in zip(columns, last, strict=True)]
        if _distinct(joined):
            return [groups[c] for c in columns] if len(set(last)) == 1 else joined
    return last


def _rank_across(line: list[Cell], axis: int, columns: Sequence[int]) -> tuple[bool, ...]:
    title = title_of(line[axis])
    names = [name_of(line[column]) for column in columns]
    texts = all(is_text(line[column]) for column in columns)
    return (
        "name" not in title,
        not NAME_TITLE.fullmatch(title),
        not (all(names) and _distinct(names)),
        2 * sum(bool(_ISIN.fullmatch(name)) for name in names) > len(names),
        not texts,
    )


def _distinct(names: list[str]) -> bool:
    given = [fold(name) for name in names if name]
    return len(given) == len(set(given))


def _filled_rightwards(line: list[Cell]) -> list[str]:
    """A heading that is merged over several columns has its text in the first."""
    names = [""]
    for cell in line:
        names.append(name_of(cell) or names[-1])
    return names[1:]
