"""Tables with a line of dates: series down or across, in long form, or each with dates of its own."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, is_blank, label
from workbooks.readers.axis import (
    DATE_TITLE,
    Block,
    View,
    as_date,
    count_dates,
    find_block,
    is_text,
    read_days,
    require_known_dates,
)
from workbooks.readers.date_line import find_date_line
from workbooks.readers.headers import column_names, header_lines
from workbooks.readers.headings import field_of
from workbooks.readers.long_form import Column, long_series, name_column, value_column
from workbooks.readers.numbers import is_missing_mark, is_number
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.statuses import estimates_by_date, estimates_in, status_in_title, statuses_of
from workbooks.readers.table import RawSeries, RawTable, is_note, name_of, title_of

_CALENDAR_TITLES = ("year", "month", "day", "quarter", "week", "yyyymm")
_REMARK_TITLE = re.compile(r"(comment|remark|note|source|flag)s?|status|currency")


def find_dated_table(sheet: Sheet, options: ReadOptions, keep_text: bool) -> RawTable:
    """The series beside the longest line of dates in the sheet.

    With ``keep_text``, a named column without any number is a faulty series and not a column of remarks.
    """
    view, axis = find_date_line(sheet.rows, sheet.name)
    block = find_block(view, axis)
    if block is None:
        raise NoTable(f"{sheet.name} has dates but no numbers beside them. Give a column per series.")
    table = _Table(sheet, view, axis, block, options, keep_text)
    series = table.series()
    if view.across and len(block.lines) == 1:
        # The one date is a remark, such as the inception, above a table whose own dates were not understood.
        require_known_dates([each.name for each in series], 1, sheet.name)
    above = (
        cell for line in view.lines[block.top : block.lines[0]] for cell in _caption_cells(line, view, axis)
    )
    caption = " ".join(cell for cell in above if isinstance(cell, str))
    return RawTable(sheet, series, f"{caption} {table.caption}", (*block.notes, *table.notes), table.headings)


def _caption_cells(line: list[Cell], view: View, axis: int) -> list[Cell]:
    """Titles and units, without the names of the series."""
    if view.across:
        return line[: axis + 1]
    filled: list[Cell] = [cell for cell in line if cell is not None]
    return filled if len(filled) == 1 or len(set(filled[1:])) == 1 else line[: axis + 1]


@dataclass
class _Table:
    """The columns of a block on their way to becoming series."""

    sheet: Sheet
    view: View
    axis: int
    block: Block
    options: ReadOptions
    keep_text: bool
    caption: str = ""
    notes: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()

    def series(self) -> list[RawSeries]:
        lines = self.block.lines
        cells = list(zip(*(self.view.lines[number] for number in lines), strict=True))
        days = read_days(cells[self.axis], self.view.name, self.options)
        positions = self._positions_across(cells) if self.view.across else range(len(cells))
        filled = [p for p in positions if p != self.axis and not is_blank(cells[p])]
        dated = [p for p in filled if self._holds_dates(p, cells[p])]
        body = [p for p in filled if p not in dated]
        headers = header_lines(self.view, self.block.top, lines[0], self.axis, body)
        titled = [p for p in positions if p != self.axis and headers and headers[0][p] is not None]
        used = sorted({*body, *titled} - {*dated})
        names = column_names(headers, self.axis, used, self.view.across)
        columns = [Column(p, name, cells[p]) for p, name in zip(used, names, strict=True)]
        self.headings = tuple(filter(None, names))
        by_date, said = estimates_by_date(cells[self.axis]), self._statuses(columns)
        statuses = [column for column in columns if column.position in said]
        others = [column for column in columns if column.position not in said]
        marks = _either(by_date, *said.values())
        # An estimate and its final share a date, and that does not make them two funds.
        keys: list[Sequence[Hashable]] = [list(zip(days, marks, strict=True)), days] if any(marks) else [days]
        funds = None if self.view.across else next(filter(None, (name_column(others, k) for k in keys)), None)
        if funds:
            return self._long(columns, others, funds, days, marks)
        if not self.view.across and _has_own_dates(dated, self.axis, columns):
            return self._side_by_side(sorted([self.axis, *dated]), columns)
        self._refuse_spill(columns)
        kept = self._series_columns(others)
        return [
            RawSeries(
                c.title or f"series {i}",
                days,
                c.cells,
                [c.position] * len(days) if self.view.across else lines,
                estimated=_either(by_date, *(said[each.position] for each in statuses_of(c, kept, statuses))),
            )
            for i, c in enumerate(kept, 1)
        ]

    def _statuses(self, columns: list[Column]) -> dict[int, list[bool]]:
        """By position, the rows that each column of statuses calls estimates. A flag may leave it out."""
        skipped = self._named("skip-columns", columns)
        wanted = (column for column in columns if column not in skipped)
        found = {column.position: estimates_in(column, self.view, self.block.lines) for column in wanted}
        return {position: marks for position, marks in found.items() if marks is not None}

    def _holds_dates(self, position: int, cells: tuple[Cell, ...]) -> bool:
        """Whole prices can pass for serial numbers, so those count only beside dates of the same form."""
        first = as_date(next((cell for cell in cells if not is_missing_mark(cell)), None))
        if first is None or count_dates(cells) <= 0.6 * sum(cell is not None for cell in cells):
            return False
        above = self.view.lines[self.block.top : self.block.lines[0]]
        title = next((title_of(line[position]) for line in reversed(above) if line[position] is not None), "")
        own = as_date(self.view.lines[self.block.lines[0]][self.axis])
        return not isinstance(first, float) or (
            isinstance(own, float) and (not title or bool(DATE_TITLE.search(title)))
        )

    def _positions_across(self, cells: list[tuple[Cell, ...]]) -> list[int]:
        """The rows below the dates, down to a second block and without the footnotes."""
        stop = self._second_block(cells)
        if stop < len(cells):
            self.notes += (f"Left out as no part of the table: row {stop + 1} and below.",)
        labels = self.view.lines[: self.block.lines[0]]
        positions: list[int] = []
        for p in range(self.axis + 1, stop):
            texts = [name_of(line[p]) for line in labels if line[p] is not None]
            follows = p - 1 == (positions or [self.axis])[-1]
            if any(map(is_number, cells[p])) or (texts and follows and not is_note(texts[0])):
                positions.append(p)
        return positions

    def _second_block(self, cells: list[tuple[Cell, ...]]) -> int:
        """The row of further dates, or of headings after a blank row, below the first series."""
        started = apart = False
        for p in range(self.axis + 1, len(cells)):
            numbers = any(map(is_number, cells[p]))
            if self._holds_dates(p, cells[p]) or (apart and not numbers and any(map(is_text, cells[p]))):
                return p if any(is_number(cell) for row in cells[p:] for cell in row) else len(cells)
            started = started or numbers
            apart = started and not numbers and (apart or is_blank([line[p] for line in self.view.lines]))
        return len(cells)

    def _named(self, flag: str, columns: list[Column]) -> list[Column]:
        """The columns that a flag names."""
        places = replace(self.options, lenient=True).named(flag, [column.title for column in columns], (), "")
        return [columns[place] for place in sorted(places)]

    def _long(
        self,
        every: list[Column],
        columns: list[Column],
        funds: Column,
        days: list[date],
        marks: Sequence[bool],
    ) -> list[RawSeries]:
        """``columns`` are ``every`` column but those of statuses, whose estimates ``marks`` has."""
        skipped = self._named("skip-columns", columns)
        left = [column for column in columns if column not in skipped]
        candidates = [c for c in self._named("columns", left) if c.position != funds.position] or left
        stated = {status_in_title(column.title): column for column in candidates if column.numeric}
        if True in stated and False in stated:
            self._refuse_spill(every)
            return self._final_or_estimate(stated[False], stated[True], funds, days)
        values = value_column(
            candidates, funds, self.view.name, self.options.kind == "prices", self.options.flag("columns")
        )
        self._refuse_spill(every)
        self.caption = values.title
        if status_in_title(values.title) and not marks:
            marks = [True] * len(days)
        if sum(column.numeric for column in columns if column is not funds) > 1:
            self.notes += (f"Values from the column '{values.title}'.",)
        series = long_series(self.view, self.block.lines, days, funds, values, marks)
        paid = [c for c in left if field_of(c.title) == "distribution" and field_of(values.title) == "price"]
        if not paid:
            return series
        payouts = long_series(self.view, self.block.lines, days, funds, paid[0])
        return [replace(own, payouts=each.cells) for own, each in zip(series, payouts, strict=True)]

    def _final_or_estimate(
        self, finals: Column, estimates: Column, funds: Column, days: list[date]
    ) -> list[RawSeries]:
        """A long table with a column for each."""
        marks = list(map(is_missing_mark, finals.cells))
        cells = [pair[mark] for *pair, mark in zip(finals.cells, estimates.cells, marks, strict=True)]
        self.caption = finals.title
        self.notes += (f"Values from the column '{finals.title}', or else from '{estimates.title}'.",)
        return long_series(self.view, self.block.lines, days, funds, replace(finals, cells=cells), marks)

    def _refuse_spill(self, columns: list[Column]) -> None:
        """Values just past the last heading of a text file mean that a separator stands inside a cell."""
        last = max((column.position for column in columns if column.title), default=None)
        spill = next((c for c in columns if last is not None and c.position == last + 1), None)
        if spill and self.sheet.delimiter and not self.view.across and any(map(is_number, spill.cells)):
            line = next(n for n, cell in zip(self.block.lines, spill.cells, strict=True) if is_number(cell))
            raise InputError(
                f"Row {line + 1} of {self.view.name} has more values than the header has names. "
                "Name every column, and put quotation marks around a number that holds the separator."
            )

    def _series_columns(self, columns: list[Column]) -> list[Column]:
        titles = {title_of(column.title) for column in columns}
        chosen = self._named("columns", columns)
        kept, left_out = [], []
        for column in columns:
            if column not in chosen and not self._is_series(column, any(titles)):
                left_out.append(
                    column.title or f"{'row' if self.view.across else 'column'} {column.position + 1}"
                )
            else:
                kept.append(column)
        if left_out:
            self.notes += (f"Left out as no series: {listed(left_out)}.",)
        if not kept:
            raise NoTable(f"{self.view.name} has dates but no series beside them. Give a column per series.")
        return kept

    def _is_series(self, column: Column, has_names: bool) -> bool:
        """Remarks, counters and stray figures are not. A named column with numbers is, stray text or not."""
        named = (
            column.title and column.position > self.axis and title_of(column.title) not in _CALENDAR_TITLES
        )
        if named and any(is_number(cell) and not is_missing_mark(cell) for cell in column.cells):
            return True
        cells = [cell for cell in column.cells if not is_missing_mark(cell)]
        if not cells:
            return bool(column.title)
        if not any(map(is_number, cells)):
            remarks = not column.title or _REMARK_TITLE.fullmatch(title_of(column.title))
            if self.keep_text and not remarks and column.position > self.axis:
                return True
            return 2 * sum(bool(re.match(r"[-+(]?\d[\d.,]+\D{0,4}$", label(cell))) for cell in cells) > len(
                cells
            )
        if column.position < self.axis or title_of(column.title) in _CALENDAR_TITLES:
            whole = all(label(cell).isdecimal() for cell in cells)
            if whole and (not column.title or title_of(column.title) in _CALENDAR_TITLES or _counts(cells)):
                return False
        return bool(column.title) or not has_names or 2 * sum(map(is_number, cells)) > len(column.cells)

    def _side_by_side(self, axes: list[int], columns: list[Column]) -> list[RawSeries]:
        """Series that each follow a column of dates of their own, as terminals export them."""
        series: list[RawSeries] = []
        above = self.view.lines[self.block.top : self.block.lines[0]]
        for axis, stop in pairwise([*axes, len(self.view.lines[0])]):
            own = [column for column in columns if axis < column.position < stop and column.numeric]
            if len(own) > 1 and not all(column.title for column in own):
                raise InputError(
                    f"{self.view.name} has {len(axes)} columns of dates, each followed by fields without "
                    f"names (see column {own[1].position + 1}). Keep one field after each, or name them all."
                )
            start = self.block.lines[0]
            lines = [n for n in range(start, len(self.view.lines)) if self._own_line(n, axis, own)]
            days = read_days([self.view.lines[n][axis] for n in lines], self.view.name, self.options)
            titles = [name_of(line[axis]) for line in above if is_text(line[axis])]
            group = next((title for title in reversed(titles) if not title_of(title).startswith("date")), "")
            for column in own:
                repeated = not column.title or sum(c.title == column.title for c in columns) > 1
                name = (
                    f"{group} {column.title * (len(own) > 1)}".strip() if repeated and group else column.title
                )
                cells = [self.view.lines[n][column.position] for n in lines]
                series.append(RawSeries(name or f"series {len(series) + 1}", days, cells, lines))
        return series

    def _own_line(self, number: int, axis: int, columns: list[Column]) -> bool:
        line = self.view.lines[number]
        if as_date(line[axis]) is not None:
            return True
        if number <= self.block.lines[-1] and any(is_number(line[column.position]) for column in columns):
            raise InputError(
                f"There is no date in row {number + 1}, column {axis + 1} of {self.view.name}. Add it."
            )
        return False


def _either(*marks: Sequence[bool]) -> Sequence[bool]:
    """The rows that any of some columns marks; empty if none has marks."""
    given = [each for each in marks if each]
    return list(map(any, zip(*given, strict=True))) if len(given) > 1 else given[0] if given else ()


def _has_own_dates(dated: list[int], axis: int, columns: list[Column]) -> bool:
    """Whether numbers stand both before and after a further column of dates."""
    numeric = [column.position for column in columns if dated and column.position > axis and column.numeric]
    return bool(numeric) and any(numeric[0] < position < numeric[-1] for position in dated)


def _counts(cells: list[Cell]) -> bool:
    return all(abs(int(label(b)) - int(label(a))) == 1 for a, b in pairwise(cells))
