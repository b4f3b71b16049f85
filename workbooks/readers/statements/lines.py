"""Tell the lines of a table from the remarks among them, and read their names, dates and figures."""

import re
from datetime import date, datetime

from analytics.errors import InputError, also, listed
from analytics.portfolio.holdings.stated import MAX_TOTAL
from analytics.series.names import CURRENCIES, line_kind
from udfs.cells.grid import Cell, fold, is_blank
from workbooks.readers.axis import as_date, is_text, read_days
from workbooks.readers.money import SCALE_NAMES, is_amount, is_dash, read_amounts, scale_in
from workbooks.readers.numbers import currency_of, rough
from workbooks.readers.statements.captions import dates_in, statement_date
from workbooks.readers.statements.header import text_of
from workbooks.readers.statements.line_names import is_total, without_marks
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import DATES, SIZES, heading_of
from workbooks.readers.table import is_note, name_of

__all__: list[str] = []

_BREAKDOWN = re.compile(r"((\w+ )?by )?(strategy|style|currency|region|geography|sector|liquidity|country)")
_MEMO = re.compile(
    r"(nav|net asset value|net assets|price) per (share|unit).*|(number of )?(shares|units) (outstanding"
    r"|in issue).*"
    r"|number of (funds|holdings|positions|shares|units)|anteilwert|valeur liquidative"
)
_PAGE = re.compile(r"(page|seite) \d+.*|\(?continued\)?|see (the )?(accompanying )?notes.*|[-=_*` ]{3,}")
_UNIT = re.compile(rf"[(\[]?([-$€£¥%]|{CURRENCIES.upper()}|text|date|units?)[)\]]?")
_ONLY_A_DATE = re.compile(
    r"((statement |holdings |positions )?(as of|as at|date|valuation date|stichtag):? ?)?"
)


def set_remarks_aside(table: Table) -> None:
    """Keep the lines with figures, and those that may be subheadings or describe a fund."""
    _cut_later_weights(table)
    for line in table.lines:
        if all(cell is None or (isinstance(cell, str) and _UNIT.fullmatch(cell)) for cell in line.row):
            line.row = [None] * len(line.row)
    fund = table.columns.place("fund")
    for line in table.lines:
        first = line.row[fund] if line.row[fund] is not None else next(filter(is_text, line.row), None)
        line.name = name_of(first) if line.row[fund] is not None or is_total(name_of(first)) else ""
    figured = [has_figures(table, line) for line in table.lines]
    last = max((n for n, each in enumerate(figured) if each), default=-1)
    kept: list[Line] = []
    day, ended = None, False
    for index, line in enumerate(table.lines):
        if figured[index] and not _is_header(table, line):
            if _MEMO.fullmatch(fold(line.name)):
                table.notes.append(f"Left out as no holding: '{line.name}'.")
            else:
                line.day = day
                kept.append(line)
        elif is_blank(line.row):
            continue
        elif index < last and _starts_another_table(table, line):
            break
        elif index < last and (new := _new_date(table, index)):
            day = new
        elif ended or _is_remark(table, index, index > last >= 0):
            table.footnotes.append(text_of(line.row))
            ended = index > last
        else:
            line.day = day
            kept.append(line)
    _refuse_no_figures(table)
    table.lines = kept


def _refuse_no_figures(table: Table) -> None:
    first = next((line for line in table.lines if line.name), None)
    if first and is_blank(line.row[each.place] for line in table.lines for each in table.columns.figures):
        raise InputError(
            f"The figure under '{table.columns.figures[0].text}' is missing in {table.where(first)}, "
            "and in every line after it. Type them in."
        )


def has_figures(table: Table, line: Line) -> bool:
    """Whether a line has a number, or a dash for one, in a column of figures."""
    cells = (line.row[each.place] for each in table.columns.figures)
    return any(
        is_amount(cell) or (is_dash(cell) and bool(line.name) and not _PAGE.fullmatch(line.name))
        for cell in cells
    )


def _is_header(table: Table, line: Line) -> bool:
    return line.row in table.header_rows


def _is_remark(table: Table, index: int, below: bool) -> bool:
    line, before = table.lines[index], table.lines[index - 1]
    text = text_of(line.row)
    first = next(name_of(cell) for cell in line.row if cell is not None)
    if (
        _is_header(table, line)
        or _has_titles(table, line)
        or text in table.captions
        or _PAGE.fullmatch(fold(text))
    ):
        return True
    if (line_kind(line.name) and not below) or (_is_entry(table, line) and not is_note(line.name)):
        return False
    if not below and line.name[:1].isalpha() and any(map(is_amount, line.row)):
        return False
    if below and (is_blank(before.row) or is_total(before.name)):
        return text == first or is_note(first) or not _describes(table, line)
    # A subheading may end in a colon, or give its share of the book after one.
    return is_note(re.sub(r":[\s\d.,%]*$", "", first)) or bool(text == first and scale_in(text))


def _describes(table: Table, line: Line) -> bool:
    """Whether a line without figures still says something of a fund, in our own columns."""
    own = (
        each
        for each in table.columns.single.values()
        if not each.rank and each.role in ("proxy", "continues")
    )
    return any(line.row[each.place] is not None for each in own) and is_blank(
        line.row[each.place] for each in table.columns.figures
    )


def _has_titles(table: Table, line: Line) -> bool:
    """Whether a line is a header: it has a title where a figure belongs, or titles for funds and figures."""
    found = [heading_of(cell) for cell in line.row]
    sizes = {place for place, each in enumerate(found) if each.role in SIZES and not as_date(each.text)}
    return any(each.place in sizes for each in table.columns.figures) or (
        bool(sizes) and any(each.role == "fund" for each in found) and not _is_entry(table, line)
    )


def _is_entry(table: Table, line: Line) -> bool:
    """Whether a line has a name and a date in their columns, which no remark has."""
    dates = (table.columns.place(role) for role in DATES if role in table.columns.single)
    return (
        bool(line.name)
        and any(as_date(line.row[place]) for place in dates)
        and not heading_of(line.name).role
    )


def _starts_another_table(table: Table, line: Line) -> bool:
    """Whether a second header starts a breakdown of the same holdings. One with other columns is refused."""
    first = fold(next(name_of(cell) for cell in line.row if cell is not None))
    titled = _has_titles(table, line)
    if not table.header_rows or _is_header(table, line) or not (titled or "by " in first):
        return False
    if _BREAKDOWN.fullmatch(first):
        table.notes.append(f"Only its first table is read, which ends before row {line.number}.")
        return True
    for own in table.columns.figures if titled else ():
        new = heading_of(line.row[own.place])
        if new.text and (new.role, new.day, new.scale or own.scale, new.currency or own.currency) != (
            own.role,
            own.day,
            own.scale,
            own.currency,
        ):
            raise InputError(
                f"A second header in {table.where(line)} has '{new.text}' where the first has '{own.text}'. "
                "Put "
                "each table in a file of its own, or remove the second."
            )
    return False


def _new_date(table: Table, index: int) -> date | None:
    """The date of a title line between two statements that stand one below the other."""
    text = text_of(table.lines[index].row)
    found = next(dates_in(text), None)
    if not found or table.columns.single.keys() & set(DATES) or re.match(r"[*†(\[]|\d[.)] |note", text, re.I):
        return None
    following = [line for line in table.lines[index + 1 : index + 8] if not is_blank(line.row)]
    texts = next((following[:n] for n, line in enumerate(following) if has_figures(table, line)), following)
    if (_ONLY_A_DATE.fullmatch(found[0]) and not found[2]) or any(_is_header(table, line) for line in texts):
        return statement_date([text], table.sheet.name, table.options)
    return None


def _cut_later_weights(table: Table) -> None:
    """Leave out a second table under a title of its own, after weights that are already the whole."""
    single = table.columns.single
    if "weight" not in single or single.keys() & set(DATES):
        return
    total, title = 0.0, None
    for index, line in enumerate(table.lines):
        size = rough(line.row[single["weight"].place])
        if isinstance(size, float) and not is_total(name_of(line.row[single["fund"].place])):
            total, title = total + size, None
        elif total and title is None and not is_blank(line.row) and not isinstance(size, float):
            title = index
        whole = any(abs(total / unit - 1) < MAX_TOTAL - 1 for unit in (1, 100))
        if (
            whole
            and title is not None
            and title < index
            and any(heading_of(c).role == "weight" for c in line.row)
        ):
            if (
                table.columns.money
                and _is_header(table, line)
                and any(next(dates_in(text_of(each.row)), None) for each in table.lines[title:index])
            ):
                total, title = 0.0, None
                continue
            table.notes.append(
                f"Only its first table is read, which ends before row {table.lines[title].number}."
            )
            del table.lines[title:]
            return


def read_dates(table: Table) -> None:
    """The dates in the lines' own cells. Day-first or month-first is decided over the whole column."""
    for role in (each for each in DATES if each in table.columns.single):
        place = table.columns.place(role)
        dated = [line for line in table.lines if as_date(line.row[place]) is not None]
        days = (
            read_days([line.row[place] for line in dated], table.sheet.name, table.options) if dated else []
        )
        for line, day in zip(dated, days, strict=True):
            line.day, line.cells[role] = day, datetime(day.year, day.month, day.day)
        for line in table.lines:
            cell = line.row[place]
            if (
                cell is not None
                and role not in line.cells
                and line.name
                and not is_total(line.name)
                and not is_dash(cell)
            ):
                raise InputError(
                    f"'{name_of(cell)[:40]}' in {table.where(line)} is not a date. Write it as 2024-03-31."
                )


def read_money(table: Table) -> None:
    """The columns of money as numbers, in units."""
    columns, lines = table.columns, table.lines
    if not columns.money:
        return
    said = next(
        filter(None, map(scale_in, (*table.captions, *filter(_is_of_amounts, table.footnotes)))), None
    )
    own = {each.scale for each in columns.money} - {None}
    usual = said or (own.pop() if len(own) == 1 else None) or 1.0
    table.scales = {each.place: each.scale or usual for each in columns.money}
    cells = {place: [line.row[place] for line in lines] for place in table.scales}
    shares = [line.row[columns.place("weight")] for line in lines] if "weight" in columns.single else []
    try:
        read = read_amounts([(cells[p], table.scales[p]) for p in cells], table.sheet, table.options, shares)
    except InputError as doubt:
        if not shares or columns.flows:
            raise
        columns.single = {role: h for role, h in columns.single.items() if h not in columns.money}
        columns.earlier = []
        table.notes.append(f"Only the weights are used, so there are no figures in money: {doubt}")
        return
    _keep_currency_signs(table)
    for place, amounts in zip(cells, read, strict=True):
        for line, amount in zip(lines, amounts, strict=True):
            line.row[place] = amount
    table.notes += [f"Amounts are in {SCALE_NAMES[s]}." for s in sorted(set(table.scales.values()) - {1.0})]
    if not shares or columns.flows:
        _refuse_stray_text(table)


def _is_of_amounts(footnote: str) -> bool:
    return bool(
        re.match(
            r"\W*(notes?\W*)?(all |alle )?(amounts?|figures|values|beträge|angaben|montants|importes|in"
            r"|en)\b",
            footnote,
            re.I,
        )
    )


def _keep_currency_signs(table: Table) -> None:
    """Several currency signs among the values become the funds' currencies, and get a note."""
    if "value" not in table.columns.single:
        return
    signs = [currency_of(line.row[table.columns.place("value")]) for line in table.lines]
    if len(found := sorted(set(signs) - {""})) > 1:
        table.notes.append(
            f"The values in {listed(found)} are added up unconverted. Give them in one currency."
        )
        for line, sign in zip(table.lines, signs, strict=True):
            line.cells["currency"] = sign or None


def _refuse_stray_text(table: Table) -> None:
    faults: list[tuple[Line, Cell, str]] = [
        (line, line.row[each.place], each.text or "value")
        for line in table.lines
        for each in table.columns.money
        if not isinstance(line.row[each.place], float | None)
    ]
    if faults:
        line, cell, title = faults[0]
        raise InputError(
            f"'{name_of(cell)[:40]}' in {table.where(line)}, under '{title}', is not an amount. "
            "Correct it, or "
            f"write 0 for nothing.{also([table.where(each[0]).partition(' of ')[0] for each in faults[1:]])}"
        )


def drop_footnote_marks(table: Table) -> None:
    """Names without marks such as (a) or *. In a plain list these may be part of the name, and stay."""
    explained = any(re.match(r"[*†‡¹²³]|\((\d|[a-z])\)", text) for text in table.footnotes)
    formal = (
        explained
        or table.pasted
        or table.columns.flows
        or any(h.role == "cost" or h.of_net_assets or "fair" in fold(h.text) for h in table.headings)
    )
    names = {line.name for line in table.lines}
    bare = {name: without_marks(name, bool(formal)) for name in names}
    if marked := sorted(name for name in names if bare[name] != name):
        table.notes.append(f"Footnote marks are left off the names, as in '{marked[0]}'.")
        for line in table.lines:
            line.name = bare[line.name]
