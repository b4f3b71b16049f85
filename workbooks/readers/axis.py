"""Find where the dates of a sheet run, and which of their rows make the table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise

from analytics.errors import InputError, also
from udfs.cells.dates import AmbiguousDates, month_number, parse_dates, readings, regularity
from udfs.cells.dates import is_year as is_year
from udfs.cells.grid import Cell, Grid, is_blank, label
from workbooks.readers.numbers import is_missing_mark, is_number
from workbooks.readers.options import ReadOptions
from workbooks.readers.table import name_of, title_of

DATE_TITLE = re.compile(
    r"\b(dates?|datum|fecha|data|months?|monat|mois|mes|years?|jahr|yyyymm(dd)?|as ?of|period|time)\b"
)
_FOOTNOTE_MARK = re.compile(
    r"(\s*[*†‡¹²³]+|\s*\((e|p|\d|est\.?|estimated?|prelim\w*\.?|mtd)\)|\s+(e|est\.?|mtd))$", re.I
)
_WHOLE = re.compile(r"(\d{4,8})(?:[.,]0+)?|(\d{5})[.,]\d+")
_SUMMARY = re.compile(
    r"\b(totals?|sum|ytd|qtd|itd|mean|average|avg|median|min|max|std|stdev|annuali[sz]ed|since|cumulative|summe)\b"
)
_DATE_LIKE = re.compile(r"\d+\s*[-/.]+\s*\w+[-/.]+\d|^\d{4}[-/.]\w+$|^\d{5,9}$|^\w{3,9}[-/ ]\d{2,5}$")
_TOO_EARLY = re.compile(r"(?<![\d.,])1[0-7]\d\d(?!\d)")
_DIGITS_ALONE = re.compile(r"\d[-\d/. ]+")
_SAMPLE = 40
_GOLDEN_RATIO = 0.6180339887
# Serial numbers below this, of the first decade of 1900, are counts.
_FIRST_SERIAL = 3654
# A first block that is less than half as long as a later one is a summary above the table.
_SHARE_OF_LONGEST = 0.5


@dataclass(frozen=True)
class View:
    """A sheet's rows, or with ``across`` its columns, as lines."""

    lines: Grid
    across: bool
    name: str

    def place(self, line: int) -> str:
        """A line as the user sees it."""
        return f"{'column' if self.across else 'row'} {line + 1}"


@lru_cache(maxsize=2**16, typed=True)
def as_date(cell: Cell) -> Cell:
    """The cell in a form that ``parse_dates`` takes, or ``None`` if it is no date."""
    if isinstance(cell, str):
        cell = _FOOTNOTE_MARK.sub("", cell[:60]).lstrip("'")
        if whole := _WHOLE.fullmatch(cell):
            cell = float(whole[1] or whole[2])
    if isinstance(cell, float) and cell < _FIRST_SERIAL:
        return cell if is_year(cell) else None
    return cell if any(readings(cell)) else None


def count_dates(cells: Sequence[Cell]) -> float:
    """About how many dates a line holds. Numbers count if they keep a calendar or are headed as dates."""
    filled = [cell for cell in cells if cell is not None]
    # Uneven steps, so that the sample does not fall in with a repeating pattern of fields.
    places = sorted({int(i * _GOLDEN_RATIO % 1 * len(filled)) for i in range(_SAMPLE)})
    sample = filled if len(filled) <= _SAMPLE else [filled[place] for place in places]
    found = [day for cell in sample if (day := as_date(cell)) is not None]
    if not found:
        return 0
    count = len(found) / len(sample) * len(filled)
    headed = any(isinstance(cell, str) and DATE_TITLE.search(title_of(cell)) for cell in filled[:_SAMPLE])
    if 2 * sum(isinstance(day, float) for day in found) <= len(found):
        return count * (1.2 if headed else 1.1)
    numbers = sorted({day for cell in filled if isinstance(day := as_date(cell), float)})
    if headed:
        return count * (0.8 if is_year(numbers[-1]) else 1)
    steps = [b - a for a, b in pairwise(day for day in map(as_date, filled) if isinstance(day, float))]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if (
        len({number % 1 for number in numbers}) > 2
        or 3 * count < len(filled)
        or 3 * min(rises, falls) > max(rises, falls)
    ):
        return 0
    years = [date(int(number), 12, 31) for number in numbers if is_year(number)]
    days = [day for number in numbers if not is_year(number) and (day := readings(number)[0])]
    # A row counter passes for a daily calendar that never rests, and for years on its way past 1900.
    counter = len(found) < len(sample) and all(map(is_number, sample[1:])) and "1" in map(label, filled[:3])
    return 0.8 * count if not counter and regularity(days or years) >= 0.7 else 0


def read_days(cells: Sequence[Cell], name: str, options: ReadOptions) -> list[date]:
    """The dates of cells that ``as_date`` accepts."""
    distinct = list(dict.fromkeys(cells))
    forms = [as_date(cell) for cell in distinct]
    try:
        if any(map(is_year, forms)) and not all(map(is_year, forms)):
            year = next(filter(is_year, forms))
            raise InputError(
                f"'{label(year)}' among the dates of {name} is only a year. Correct or remove it."
            )
        if all(map(is_year, forms)) and _are_yymm([int(label(form)) for form in forms]):
            raise InputError(
                f"The dates in {name}, such as '{label(forms[0])}', look like a two-digit year and a month. "
                "Write them as 202003 or 2020-03-31."
            )
        days = dict(zip(distinct, parse_dates(forms, name, options.dates), strict=True))
    except AmbiguousDates:
        example = next(form for form in forms if len(set(readings(form))) > 1)
        flag = options.flag("dates")
        raise InputError(
            f"The dates in {name}, such as '{example}', could be day-first or month-first. "
            f"Add {flag} day-first or {flag} month-first."
        ) from None
    return [days[cell] for cell in cells]


def _are_yymm(years: list[int]) -> bool:
    """The months of 2019 pass for the years 1901 to 1912."""
    return min(years) < 1913 and all(1 <= year % 100 <= 12 for year in years)


@dataclass(frozen=True)
class Block:
    """The lines of the table, the first line that its header may stand in, and a note on what is left out."""

    lines: list[int]
    top: int
    notes: tuple[str, ...]


def find_block(view: View, axis: int) -> Block | None:
    """The first long run of dated lines. Blank lines, remarks, totals and repeated headers do not end it."""
    runs = _runs(view, axis)
    blocks = _blocks(view, axis, runs)
    if not blocks:
        return None
    longest = max(map(len, blocks))
    index = next(i for i, block in enumerate(blocks) if len(block) >= _SHARE_OF_LONGEST * longest)
    lines = blocks[index]
    top = blocks[index - 1][-1] + 1 if index else 0
    stop = blocks[index + 1][0] if index + 1 < len(blocks) else len(view.lines)
    dated = set(lines)
    skipped = [n for n in range(top, stop) if n not in dated and _has_numbers(view.lines[n], axis)]
    _refuse_lost_lines(view, axis, skipped, lines)
    require_known_dates([name_of(view.lines[n][axis]) for n in skipped], len(lines), view.name)
    others = {n for run in runs for n in run} - dated
    left_out = sorted(others.union(n for n in skipped if n > lines[0]))
    if not left_out:
        return Block(lines, top, ())
    more = f" and {len(left_out) - 1:,} more with numbers" if len(left_out) > 1 else ""
    return Block(lines, top, (f"Left out as no part of the table: {view.place(left_out[0])}{more}.",))


def require_known_dates(labels: Sequence[str], dated: int, name: str) -> None:
    """Refuse a few dated lines beside many more whose labels are dates in a form that is not understood."""
    unknown = [text for text in labels if _DIGITS_ALONE.fullmatch(text)]
    if len(unknown) > 2 * dated + 2:
        raise InputError(f"'{unknown[0]}' in {name} is not a date. Write the dates as 2020-03-31.")


def _has_numbers(line: list[Cell], axis: int) -> bool:
    return any(is_number(cell) for column, cell in enumerate(line) if column != axis)


def _runs(view: View, axis: int) -> list[list[int]]:
    """Dated lines with nothing but blank lines between them. Years make runs of their own."""
    runs: list[list[int]] = []
    previous = None
    for number, line in enumerate(view.lines):
        if (day := as_date(line[axis])) is not None:
            if previous != (year := is_year(day)):
                runs.append([])
            runs[-1].append(number)
            previous = year
        elif not is_blank(line):
            previous = None
    for run in runs:
        # A date by itself below the table says when the file was made.
        if len(run) > 1 and run[-1] > run[-2] + 1 and not _has_numbers(view.lines[run[-1]], axis):
            run.pop()
    return [run for run in runs if any(_has_numbers(view.lines[n], axis) for n in run)]


def _blocks(view: View, axis: int, runs: list[list[int]]) -> list[list[int]]:
    blocks: list[list[int]] = []
    seen: set[Cell] = set()
    headers: list[list[Cell]] = []
    yearly = [is_year(as_date(view.lines[run[0]][axis])) for run in runs]
    end = 0
    for run, years in zip(runs, yearly, strict=True):
        if years and not all(yearly):
            continue
        between = [line for line in view.lines[end : run[0]] if _is_heading(line, axis)]
        days = {view.lines[n][axis] for n in run}
        remarks = any(not is_blank(line) for line in view.lines[end : run[0]])
        own_header = any(line not in headers for line in between)
        again = remarks and 2 * len(days & seen) > len(days) and not _has_names(view.lines[run[0]], axis)
        if not blocks or own_header or again:
            blocks.append([])
            seen, headers = set(), between
        blocks[-1] += run
        seen |= days
        end = run[-1] + 1
    return blocks


def is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and not is_missing_mark(cell)


def _has_names(line: list[Cell], axis: int) -> bool:
    return any(is_text(cell) for column, cell in enumerate(line) if column != axis)


def _is_heading(line: list[Cell], axis: int) -> bool:
    """Text over the series' columns. A sentence that its commas have split is none."""
    titled = line[axis] is None or bool(DATE_TITLE.search(title_of(line[axis])))
    return _has_names(line, axis) and not _has_numbers(line, axis) and (titled or line[-1] is not None)


def _refuse_lost_lines(view: View, axis: int, skipped: list[int], lines: list[int]) -> None:
    faults = []
    for number in skipped:
        try:
            _refuse_lost_line(view, axis, number, lines)
        except InputError as error:
            faults.append((str(error), f"'{name_of(view.lines[number][axis])[:20]}' in {view.place(number)}"))
    if faults:
        raise InputError(faults[0][0] + also([place for _, place in faults[1:]]))


def _refuse_lost_line(view: View, axis: int, number: int, lines: list[int]) -> None:
    """Values beside a mistyped or missing date must not pass for a header, a total or a footnote."""
    line = view.lines[number]
    text = name_of(line[axis])
    if any(isinstance(cell, str) and _SUMMARY.search(title_of(cell)) for cell in line[: axis + 1]):
        return
    if line == view.lines[lines[0] - 1] and lines[0] < number:
        return
    if is_year(as_date(line[axis])) and not _breaks_sequence(view, axis, number, lines):
        return
    inside = lines[0] < number < lines[-1]
    words = re.findall(r"[^\W\d]+", text)
    date_like = _DATE_LIKE.search(text) and (
        len(words) != 1 or month_number(words[0][:3]) or len(words[0]) < 3
    )
    adjoining = number in (lines[0] - 1, lines[-1] + 1)
    fractions = any(is_number(cell) and not label(cell).isdecimal() for cell in line[axis + 1 :])
    undated = is_missing_mark(line[axis]) and not _has_names(line, axis) and fractions
    if inside or (adjoining and (date_like or undated)):
        where = f"{view.place(number)} of {view.name}"
        if _TOO_EARLY.search(text):
            raise InputError(
                f"'{text[:40]}' in {where} is before 1800, the earliest year read. Remove those lines."
            )
        if text:
            raise InputError(f"'{text[:40]}' in {where} is not a date. Correct it or remove that line.")
        raise InputError(f"There are values but no date in {where}. Add the date or remove that line.")


def _breaks_sequence(view: View, axis: int, number: int, lines: list[int]) -> bool:
    """A year's total stands between two years. A year inside one is a date that was cut short."""
    if not lines[0] < number < lines[-1]:
        return False
    around = (max(n for n in lines if n < number), min(n for n in lines if n > number))
    before, after = (next(filter(None, readings(as_date(view.lines[n][axis])))) for n in around)
    return before.year == after.year
