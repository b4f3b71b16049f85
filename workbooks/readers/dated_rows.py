"""The rows under a known header that each bear a date, as in a file of NAVs or of exchange rates."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from analytics.errors import InputError
from udfs.cells.dates import is_year, month_end, month_number
from udfs.cells.grid import Cell, Grid, is_blank, label
from workbooks.readers.axis import DATE_TITLE, as_date, read_days
from workbooks.readers.money import is_amount
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import Sheet
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_SUMMARY = re.compile(r"\b(totals?|sum|summe|ytd|qtd|itd|average|mean|since|cumulative|annuali[sz]ed)\b")
_OTHER_DATE = re.compile(r"\b(start|from|begin\w*|inception|launch|publi\w+|run|print\w*|export\w*|report)\b")
_SPLIT_NUMBER = re.compile(r",[-($€£]*\d{1,3},\d+(\.\d+)?[)%]?(,|$)")
_SAMPLE = 30


@dataclass(frozen=True)
class DatedRows:
    """The rows in the file's order. ``places`` has the words for where each stands."""

    header: list[Cell]
    axis: tuple[int, ...]
    days: list[date]
    rows: Grid
    places: list[str]
    remarks: list[str]
    """The lines of text above and below the table."""

    def column(self, place: int) -> list[Cell]:
        """The cells under one title."""
        return [row[place] for row in self.rows]

    def filled(self) -> list[int]:
        """The columns, other than the dates, that hold anything."""
        return [c for c in range(len(self.header)) if c not in self.axis and not is_blank(self.column(c))]


def dated_rows(
    lines: Grid, top: int, figures: Collection[int], sheet: Sheet, options: ReadOptions, across: bool = False
) -> DatedRows | None:
    """The rows below the header in line ``top`` that have ``figures``; ``None`` if no column dates them."""
    header = lines[top]
    body = {n: row for n, row in enumerate(lines[top + 1 :], top + 2) if not is_blank(row) and row != header}
    if not (axis := _axis(header, list(body.values())[:_SAMPLE], figures)):
        return None
    remarks = [" ".join(name_of(cell) for cell in row if cell is not None) for row in lines[:top]]
    cells, rows, places = [], [], []
    for number, row in body.items():
        where = f"{'column' if across else 'row'} {number} of {sheet.name}"
        cell = _joined(row[axis[0]], row[axis[1]]) if len(axis) > 1 else row[axis[0]]
        if as_date(cell) is not None:
            if not across:
                refuse_long_row(header, row, where, sheet)
            cells.append(cell)
            rows.append(row)
            places.append(where)
        elif not any(is_amount(row[place]) for place in figures):
            remarks.append(" ".join(name_of(each) for each in row if each is not None))
        elif not any(isinstance(each, str) and _SUMMARY.search(title_of(each)) for each in row):
            what = f"'{name_of(cell)[:40]}' in {where} is not a date" if cell else f"{where} has no date"
            raise InputError(f"{what[0].upper()}{what[1:]}. Write it as 2020-03-31, or remove that line.")
    days = read_days(cells, sheet.name, options) if cells else []
    return DatedRows(header, axis, days, rows, places, remarks) if days else None


def refuse_long_row(header: list[Cell], row: list[Cell], where: str, sheet: Sheet) -> None:
    """A comma in a number without quotation marks leaves a part of it under no title."""
    if sheet.delimiter is None or header[-1] is not None:
        return
    width = max((place + 1 for place, cell in enumerate(header) if cell is not None), default=0)
    beyond = [cell for cell in row[width:] if cell is not None]
    split = sheet.delimiter == "," and _SPLIT_NUMBER.search(",".join(map(label, row[:width])))
    if any(map(is_amount, beyond)) or (beyond and split):
        raise InputError(
            f"{where[0].upper()}{where[1:]} has more values than the header has names. Put a number or a "
            "name that holds the separator in quotation marks, or give the last column a title."
        )


def _axis(header: list[Cell], rows: Grid, figures: Collection[int]) -> tuple[int, ...]:
    """The column of the dates, or those of the year and the month."""
    titles = [title_of(cell) for cell in header]
    year, month = (
        next((c for c, title in enumerate(titles) if title in words), None)
        for words in (("year", "jahr", "année", "año", "anno"), ("month", "monat", "mois", "mes", "mese"))
    )
    if year is not None and month is not None and any(_joined(row[year], row[month]) for row in rows):
        return year, month
    found = []
    for place, title in enumerate(titles):
        headed = bool(DATE_TITLE.search(title))
        cells = [row[place] for row in rows if headed or not place or not is_amount(row[place])]
        if place not in figures and any(as_date(cell) is not None for cell in cells):
            found.append((bool(_OTHER_DATE.search(title)), place == year, not headed, place))
    return (min(found)[-1],) if found else ()


def _joined(year: Cell, month: Cell) -> date | None:
    number = int(label(month)) if label(month).isdecimal() else month_number(label(month))
    return month_end(int(label(year)), number) if is_year(year) and number and number <= 12 else None
