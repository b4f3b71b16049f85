"""A row per date and fund, as databases export returns."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, fold
from workbooks.readers.axis import View, is_text
from workbooks.readers.headers import NAME_TITLE
from workbooks.readers.numbers import is_missing_mark, is_number
from workbooks.readers.table import RawSeries, name_of, title_of

_CODE_TITLE = re.compile(r"((fund|series|product|program) ?)?(id|code|no|number)|ticker|symbol|isin|key")
_RETURN_TITLE = re.compile(r"\b(returns?|ret|ror|perf|performance|rendite|rendement|mtd)\b")
_LEVEL_TITLE = re.compile(r"\b(value|nav|price|close|level)\b")
_OTHER_TITLE = re.compile(r"\b(ytd|qtd|itd|cumulative|annual\w*|benchmark|market)\b")
_SAMPLE = 200


@dataclass(frozen=True)
class Column:
    """A column beside the dates: its position in the sheet, its heading and its cells."""

    position: int
    title: str
    cells: Sequence[Cell]

    @cached_property
    def numeric(self) -> bool:
        """Whether it holds more numbers than text, by a sample."""
        filled = [cell for cell in self.cells if cell is not None]
        sample = [cell for cell in filled[:: len(filled) // _SAMPLE + 1] if not is_missing_mark(cell)]
        return 2 * sum(map(is_number, sample)) > len(sample)


def name_column(columns: list[Column], days: Sequence[Hashable]) -> Column | None:
    """The column that says whose value each row holds, if the table is in long form."""
    repeats = len(days) - len(set(days))
    named = [c for c in columns if NAME_TITLE.fullmatch(title_of(c.title)) and not c.numeric]
    named = [column for column in named if any(map(is_text, column.cells))]
    titled = [c for c in columns if _CODE_TITLE.fullmatch(title_of(c.title))]
    if not repeats:
        # One fund, or funds whose lives do not overlap.
        return next((c for c in (*named, *titled) if not c.numeric and any(map(is_text, c.cells))), None)
    numbered = [column for column in columns if len(columns) > 1 and _are_codes(column.cells)]
    texts = [c for c in columns if not c.numeric and not all(map(is_missing_mark, c.cells))]
    candidates = [*sorted(named, key=lambda c: "name" not in title_of(c.title)), *titled, *texts, *numbered]
    candidates = list({column.position: column for column in candidates}.values())
    left = [len(days) - len(set(zip(days, column.cells, strict=True))) for column in candidates]
    # A few rows that stand twice are a fault to report, not a reason to take the codes for the names.
    fitting = (
        column for column, count in zip(candidates, left, strict=True) if count <= min(left) + repeats // 50
    )
    found = next(fitting, None)
    shared = bool(named) and all(4 * count >= len(days) for count in left[: len(named)])
    if shared and (joined := _joined_names(candidates[0], texts, days)):
        return joined
    if found is None or found in named:
        return found
    # A remark or a row counter also tells apart two rows of a wide table that share a date by mistake.
    recurring = 4 * repeats >= len(days) and len(set(found.cells)) < len(days)
    return found if recurring and 2 * min(left) < repeats else None


def _joined_names(funds: Column, texts: list[Column], days: Sequence[Hashable]) -> Column | None:
    """The names with the share class or the field after them, where only both tell a date's rows apart."""
    for other in texts:
        if len(set(zip(days, funds.cells, other.cells, strict=True))) == len(days):
            pairs = list(zip(funds.cells, other.cells, strict=True))
            names = {pair: " ".join(map(name_of, pair)).strip() if pair[0] else None for pair in set(pairs)}
            return Column(funds.position, funds.title, [names[pair] for pair in pairs])
    return None


def _are_codes(cells: Sequence[Cell]) -> bool:
    return all(name_of(cell).isdecimal() for cell in cells[:_SAMPLE])


def value_column(
    columns: list[Column], names: Column, sheet_name: str, prices: bool, flag: str = "--columns"
) -> Column:
    """The only column of numbers, or else the one headed as returns, or as prices if those are wanted."""
    others = [column for column in columns if column is not names]
    numeric = [c for c in others if c.numeric and not _CODE_TITLE.fullmatch(title_of(c.title))]
    if len(numeric) == 1:
        return numeric[0]
    plain = [column for column in numeric if not _OTHER_TITLE.search(title_of(column.title))]
    for pattern in (_LEVEL_TITLE, _RETURN_TITLE) if prices else (_RETURN_TITLE, _LEVEL_TITLE):
        found = [column for column in plain if pattern.search(title_of(column.title))]
        found = [column for column in found if title_of(column.title) == "adj close"] or found
        if len(found) == 1:
            return found[0]
        if found:
            break
    titles = listed((column.title or f"column {column.position + 1}" for column in numeric), 5)
    raise InputError(
        f"{sheet_name} has a row per date and fund, and "
        + (
            f'several columns of numbers: {titles}. Keep one, as in {flag} "{numeric[0].title}".'
            if numeric
            else "no column of returns. Add one."
        )
    )


def long_series(
    view: View,
    lines: list[int],
    days: list[date],
    names: Column,
    values: Column,
    estimated: Sequence[bool] = (),
) -> list[RawSeries]:
    """A series per name, in the order in which they first appear, whatever their case and spacing."""
    keys = {cell: fold(name_of(cell)) for cell in set(names.cells)}
    members: dict[str, list[int]] = defaultdict(list)
    for i, cell in enumerate(names.cells):
        members[keys[cell]].append(i)
    for i in members.pop("", []):
        if not is_missing_mark(values.cells[i]):
            raise InputError(f"The fund's name is missing in {view.place(lines[i])} of {view.name}. Add it.")
    return [
        RawSeries(
            name_of(names.cells[own[0]]),
            [days[i] for i in own],
            [values.cells[i] for i in own],
            [lines[i] for i in own],
            estimated=[estimated[i] for i in own] if estimated else (),
        )
        for own in members.values()
    ]
