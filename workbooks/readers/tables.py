"""Small tables from files, such as terms and limits: found by their titles, with clean numbers and dates."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from udfs.cells.records import REMARKS, column_title, holds_terms, refuse_repeats, unknown_column
from udfs.tables import limits
from udfs.tables.holdings_layout import ALIASES as HOLDINGS_ALIASES
from udfs.tables.term_titles import FEE_ALIASES, FEES, LIQUIDITY, LIQUIDITY_ALIASES, POSITION
from workbooks.readers.axis import as_date, read_days
from workbooks.readers.files import find_in_file
from workbooks.readers.numbers import is_missing_mark, is_number, read_numbers
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.table import is_note, name_of, title_of

_REACH = 100
_TOTAL = re.compile(r"((grand|portfolio|sub) ?)?totals?( portfolio)?|sum|summe|gesamt|totale|totaal")
_NOTICE_UNIT = re.compile(r",? \(?(?:in )?((?:business|working) days|weeks|months)\)?$", re.I)
# Under a title with a percent sign, a bare number in one of these columns is in percent.
_SHARES = ("gate", "management", "performance", "hurdle", "lower", "upper")


@dataclass(frozen=True)
class Layout:
    """The columns of a kind of table, the first of which names its rows; and those that cannot matter in
    it."""

    columns: Sequence[str]
    aliases: Mapping[str, str]
    harmless: Collection[str] = ()


@dataclass(frozen=True)
class TableReading:
    """Clean cells under the layout's own titles, and a line on what was read."""

    grid: Grid
    account: str


TERMS = Layout(
    ("fund", *LIQUIDITY, *FEES),
    {
        **{alias: column for alias, column in HOLDINGS_ALIASES.items() if column != "date"},
        **{alias: column for alias, column in FEE_ALIASES.items() if column in FEES},
        **LIQUIDITY_ALIASES,
    },
    POSITION,
)
LIMITS = Layout(limits.COLUMNS, limits.ALIASES)


def read_table_file(path: Path, layout: Layout, options: ReadOptions = NO_OPTIONS) -> TableReading:
    """The table in a file. A column that could matter and is not understood is refused."""
    return find_in_file(Path(path), options, lambda sheet: _read_sheet(sheet, layout, options))


def _read_sheet(sheet: Sheet, layout: Layout, options: ReadOptions) -> TableReading:
    for top, row in enumerate(sheet.rows[:_REACH]):
        own = replace(layout, aliases=limits.aliases_under(row)) if layout is LIMITS else layout
        titles = [column_title(_without_unit(name_of(cell)), own.columns, own.aliases) for cell in row]
        if not any(map(is_number, row)) and set(titles) & set(layout.columns[1:]):
            if layout.columns[0] not in titles and titles[0] not in layout.columns:
                row = [layout.columns[0], *row[1:]]
            rows = {
                f"row {number} of {sheet.name}": each
                for number, each in enumerate(sheet.rows[top + 1 :], top + 2)
                if not is_blank(each[1:]) or not (is_blank(each) or is_note(name_of(each[0])))
            }
            names = titles.index(layout.columns[0]) if layout.columns[0] in titles else 0
            totals = [where for where, each in rows.items() if _TOTAL.fullmatch(title_of(each[names]))]
            rows = {where: each for where, each in rows.items() if where not in totals}
            found = tidy_table(row, list(rows.values()), own, sheet, options)
            if totals:
                found = replace(found, account=f"{found.account} The total in {totals[0]} is left out.")
            if layout is TERMS:
                named = zip(found.grid[1:], rows, strict=True)
                refuse_repeats((label(cells[0]), where) for cells, where in named if not is_blank(cells[1:]))
            return found
    raise NoTable(
        f"{sheet.name} has no header with the columns {', '.join(layout.columns[:4])}. Title them so."
    )


def tidy_table(
    header: list[Cell], rows: Grid, layout: Layout, sheet: Sheet, options: ReadOptions
) -> TableReading:
    """Rows under any header as rows under the layout's."""
    headings = [name_of(cell) for cell in header]
    unwanted = options.left_out(headings, sheet.name)
    found: dict[str, list[Cell]] = {}
    passed_over = []
    for place, (heading, cells) in enumerate(
        zip(headings, transpose(rows) or [[]] * len(header), strict=True)
    ):
        title = column_title(_without_unit(heading), layout.columns, layout.aliases)
        if title in found and place not in unwanted:
            raise InputError(
                f"{sheet.name} has two columns for the {title}. Leave one out, as in "
                f'{options.flag("skip-columns")} "{heading}".'
            )
        if title in layout.columns and (place not in unwanted or title == layout.columns[0]):
            found[title] = _tidy(cells, title, heading, layout, sheet, options)
        elif (
            place not in unwanted
            and title not in layout.harmless
            and not REMARKS.fullmatch(title)
            and holds_terms(cells)
        ):
            words = unknown_column(title or f"column {place + 1}", layout.columns, layout.aliases, sheet.name)
            cure = f', or leave it out with {options.flag("skip-columns")} "{heading}"' * bool(heading)
            raise InputError(f"{words} Give it a known title{cure}.")
        elif not is_blank(cells):
            passed_over.append(heading or f"column {place + 1}")
    found = dict(sorted(found.items(), key=lambda each: each[0] != layout.columns[0]))
    unused = f" Not used: {listed(passed_over, 8)}." * bool(passed_over)
    account = f"{sheet.name}: {len(rows)} rows of {', '.join(found)}.{unused}"
    return TableReading([list(found), *transpose(list(found.values()))], account)


def _without_unit(heading: str) -> str:
    """The title of a notice in business days or in months, without those words, which go to its cells."""
    return _NOTICE_UNIT.sub("", heading) if "notice" in heading.casefold() else heading


def _tidy(
    cells: list[Cell], title: str, heading: str, layout: Layout, sheet: Sheet, options: ReadOptions
) -> list[Cell]:
    if title == layout.columns[0]:
        return [name_of(cell) or None for cell in cells]
    dated = [
        c
        for c in cells
        if title in ("invested", "lock-up") and isinstance(c, str) and not label(c).isdecimal() and as_date(c)
    ]
    days = dict(zip(dated, read_days(dated, sheet.name, options), strict=True)) if dated else {}
    numbers = read_numbers([[cell for cell in cells if cell not in days]], sheet, options)
    in_percent = title in _SHARES and "%" in heading and not sheet.percent_formatted

    unit = _NOTICE_UNIT.search(heading) if title == "notice" else None

    def tidy(cell: Cell) -> Cell:
        if isinstance(cell, str) and cell in days:
            return datetime(days[cell].year, days[cell].month, days[cell].day)
        # None is a term, and no missing value.
        if isinstance(cell, str) and cell.casefold() == "none":
            return "none" if title == "mark" else None
        value = numbers.values.get(cell, cell) if isinstance(cell, str) else cell
        if is_missing_mark(cell) or (isinstance(value, float) and math.isnan(value)):
            return None
        if unit and re.fullmatch(r"[\d. \u2013-]+", label(value)):
            return f"{label(value)} {unit[1].casefold()}"
        return (
            value / 100 if in_percent and type(value) is float and cell not in numbers.percentages else value
        )

    return list(map(tidy, cells))
