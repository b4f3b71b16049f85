"""Give a statement the date in its titles, and make statements of the values of earlier dates."""

import re
from datetime import date, datetime

from analytics.construction.liquidity import month_end_after
from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, fold, is_blank
from workbooks.readers.statements.captions import days_of, months_between, months_covered, statement_date
from workbooks.readers.statements.sections import kind_of
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import DATES, Heading

__all__: list[str] = []

_DATED_FOOTNOTE = re.compile(
    r"\W*((all )?(data|values|figures|holdings) )?(as of|as at|valuation date|stichtag)", re.I
)


def date_lines(table: Table) -> None:
    """Money without a column of dates is as of the date in its column's title, or in a title line."""
    single = table.columns.single
    roles = [role for role in DATES if any(role in line.cells for line in table.lines)]
    if not any(map(_is_valued, table.lines)):
        _date_without_values(table, bool(roles))
        return
    if roles and not _dates_are_the_funds_own(table):
        _date_other_lines(table, roles[-1])
        return
    day = _title_date(table)
    if roles and day is None:
        return
    if roles:
        table.notes.append(
            f"The dates under '{single[roles[-1]].text}' differ by fund, so the title's date counts."
        )
    if day is None and any(line.day for line in table.lines) and not roles and table.lines[0].day is None:
        raise InputError(
            f"The first statement in {table.sheet.name} has no date. Add a line 'As of 2024-03-31'."
        )
    for line in (
        each for each in table.lines if _is_valued(each) or not (roles or _only_describes(table, each))
    ):
        line.day = day if roles else line.day or day
        line.cells = {title: cell for title, cell in line.cells.items() if title not in DATES}
        line.cells |= {"date": _cell(line.day)} if line.day else {}
    if not any(line.day for line in table.lines):
        table.notes.append(
            "It has no date, so its values count as those of the latest return. If they are not, add a line "
            "such as 'As of 2024-03-31' above the header."
        )


def recall_earlier(table: Table) -> list[Line]:
    """The statements that columns of earlier values amount to. Beside a month's flows there are none."""
    columns = table.columns
    opening = columns.single.get("opening value")
    days = sorted(day for day in table.by_day() if day)
    earlier = columns.earlier or ([opening] if opening else [])
    if not earlier or (columns.flows and not days):
        return []
    if not columns.flows:
        _without_openings(table, days)
    if not days:
        table.notes.append(f"Not used, for want of a date: '{earlier[0].text}'.")
        return []
    recalled = []
    for heading in earlier:
        day, assumed = _date_of(table, heading, days)
        if day >= days[0]:
            raise InputError(
                f"'{heading.text}' in {table.sheet.name} is not before {days[0]}. Correct its date."
            )
        if columns.flows and (assumed or months_between(day, days[0]) < 2):
            continue
        own = [line for line in table.lines if line.day == days[0] and line.figure(heading.place)]
        role = next((each for each in DATES[::-1] if own and each in own[0].cells), "date")
        recalled += [
            Line(
                0,
                line.row,
                line.name,
                day,
                _describing(line) | {role: _cell(day), "value": line.row[heading.place]},
            )
            for line in own
        ]
        cure = " If that is not its date, write the date in its title." * assumed
        table.notes += [f"'{heading.text}' is read as a statement of {day}.{cure}"] * bool(own)
    return recalled


def _is_valued(line: Line) -> bool:
    """Whether a line is of a statement, and neither a trade nor the description of a fund."""
    return any(line.cells.get(title) is not None for title in ("value", "opening value", "profit"))


def _only_describes(table: Table, line: Line) -> bool:
    own = [
        table.columns.place(role) for role in ("proxy", "status", "continues") if role in table.columns.single
    ]
    return any(line.row[place] for place in own) and is_blank(
        line.row[each.place] for each in table.columns.figures
    )


def _cell(day: date) -> datetime:
    return datetime(day.year, day.month, day.day)


def _describing(line: Line) -> dict[str, Cell]:
    return {title: line.cells[title] for title in ("strategy", "currency", "proxy") if title in line.cells}


def _title_date(table: Table) -> date | None:
    name, options = table.sheet.name, table.options
    value = table.columns.single.get("value")
    if value and value.day:
        others = [each.day for each in table.columns.money if each.day and each is not value]
        return days_of([value.day, *others], table.captions, name, options)[0]
    footnotes = list(filter(_DATED_FOOTNOTE.match, table.footnotes))
    return statement_date(table.captions, name, options) or statement_date(footnotes, name, options)


def _date_without_values(table: Table, dated: bool) -> None:
    if dated or not table.lines:
        return
    if table.columns.flows:
        raise InputError(
            f"{table.sheet.name} has flows but no values and no dates. Add a column 'date' or 'value'."
        )
    if len({line.day for line in table.lines}) > 1:
        day = _title_date(table)
        for line in table.lines:
            line.day = line.day or day
            line.cells |= {"as of": _cell(line.day)} if line.day else {}


def _dates_are_the_funds_own(table: Table) -> bool:
    """Whether each fund stands once and the dates differ, as those of purchases or of stale prices do."""
    funds = [line for line in table.lines if _is_valued(line) and not kind_of(line.name)]
    return len({fold(line.name) for line in funds}) == len(funds) and len({line.day for line in funds}) > 1


def _date_other_lines(table: Table, role: str) -> None:
    """Cash and the like, below the funds of a single date, are of that date."""
    days = {line.day for line in table.lines} - {None}
    for line in table.lines if len(days) == 1 else ():
        if line.day is None and kind_of(line.name) and line.cells.get("value") and (day := next(iter(days))):
            line.day, line.cells[role] = day, _cell(day)


def _date_of(table: Table, heading: Heading, days: list[date]) -> tuple[date, bool]:
    """The date of a column of earlier values, and whether it is only assumed."""
    if heading.day:
        others = [each.day for each in table.columns.money if each.day and each is not heading]
        day = days_of([heading.day, *others], table.captions, table.sheet.name, table.options)[0]
        return (month_end_after(day, -1) if day.day == 1 else day), False
    last = days[0]
    if heading.months == 12 and not re.search(r"(prior|previous|last) year(?![ -]end)", fold(heading.text)):
        return date(last.year - 1, 12, 31), False
    months = heading.months or months_covered(table.captions, last)
    step = months_between(days[0], days[1]) if len(days) > 1 else 1
    return month_end_after(last, -(months or step or 1)), months is None


def _without_openings(table: Table, days: list[date]) -> None:
    """Without flows, the change from an opening value is no profit, and a blank value is a fund that went."""
    earlier = [each.place for each in table.columns.money[1:]]
    closed = {(line.day, fold(line.name)): line.cells.get("value") for line in table.lines}
    before = dict(zip(days[1:], days, strict=False))
    differing = []
    for line in table.lines:
        opening = line.cells.pop("opening value", None)
        if line.cells.get("value") is None and any(map(line.figure, earlier)):
            line.cells["value"] = 0.0
        if opening and line.day in before and closed.get((before[line.day], fold(line.name))) != opening:
            differing.append(f"{line.name}, {line.day}")
    if differing:
        table.notes.append(
            f"Opening values that are not the last closing values are not used: {listed(differing)}."
        )
