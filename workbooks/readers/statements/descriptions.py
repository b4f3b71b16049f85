"""What the further columns of a table of holdings say: strategy, currency, status and terms."""

import re
from dataclasses import replace
from unicodedata import normalize

from analytics.errors import RiskError, listed
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.records import column_title
from udfs.tables.liquidity_terms import LOCKED, read_fund_liquidity
from workbooks.readers.money import currency_in
from workbooks.readers.numbers import is_missing_mark, is_number
from workbooks.readers.statements.line_names import without_marks
from workbooks.readers.statements.sections import kind_of
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import Heading
from workbooks.readers.table import name_of, title_of
from workbooks.readers.tables import TERMS, tidy_table

__all__: list[str] = []

_STATUSES = {
    "open": "open|active|invested|held|live",
    "closed to new money": "(soft|hard) closed|closed to new (money|investors|investments?|capital)",
    "gated": "gated?",
    "suspended": "suspended|redemptions suspended",
    "side pocket": "side ?pocket(ed)?",
    "redeemed": "(fully )?redeemed|sold|exited",
}
_TERM_WORDS = re.compile(
    r"\b(lock|notice|gat(e|ing)|redemption (freq|limit|terms)|hurdle|crystalli|incentive)"
)
_OF_DEALING = re.compile(r"\b(redemptions?|withdrawals?|liquidity|dealing)\b(?!.*\b(date|fee|notice|amount))")
_ACQUIRED = re.compile(r"((initial|first|original) )?(acquisition|purchase) date|initial investment date")
_TIMING = ("dealing", "notice", "lock-up", "payment")


def fill_descriptions(table: Table) -> None:
    """The columns of text. A subheading's strategy stays where the line gives none."""
    single = table.columns.single
    for title in (each for each in ("strategy", "proxy", "currency", "continues") if each in single):
        place = single[title].place
        texts = {
            c: None if is_missing_mark(c) else name_of(c) for c in {line.row[place] for line in table.lines}
        }
        for line in table.lines:
            line.cells[title] = texts[line.row[place]] or line.cells.get(title)
    if "status" in single:
        _fill_statuses(table, single["status"])


def book_currency(table: Table) -> str | None:
    """The currency that the titles give to the money."""
    money = [each for each in table.columns.money if each.side != "local"]
    if not money:
        return None
    stated = next(filter(None, map(currency_in, table.captions)), None)
    own = next((each for each in money if each.currency), None)
    # A dollar sign alone does not say whose dollars they are.
    if own and not (stated and re.search(r"(?<![A-Za-z])\$", own.text)):
        return own.currency
    column = table.columns.single.get("book currency")
    codes = {label(line.row[column.place]).upper() for line in table.lines} - {""} if column else set()
    return stated or (currency_in(codes.pop(), True) if len(codes) == 1 else None)


def read_terms(table: Table) -> Grid | None:
    """The terms among the other columns, with a note on the rest. One that is nearly a term's is refused."""
    columns = table.columns
    used = {each.place for each in (*columns.single.values(), *columns.money)}
    used -= {columns.place("type")} if "type" in columns.single and not _has_trades(table) else set()
    others = [
        each
        for each in table.headings
        if each.place not in used and not is_blank(line.row[each.place] for line in table.lines)
    ]
    titles = {each: _term_title(table, each) for each in others}
    terms = [each for each in others if titles.get(each)]
    unused = [each.text or f"column {each.place + 1}" for each in others if each not in terms]
    grid = None
    if terms:
        funds = [line for line in table.lines if not kind_of(line.name)]
        rows: Grid = [[line.name, *(_unmarked(line.row[each.place]) for each in terms)] for line in funds]
        plain = replace(table.options, columns=(), skip_columns=())
        grid = tidy_table(["fund", *(titles[each] for each in terms)], rows, TERMS, table.sheet, plain).grid
        dealing = [h for h in terms if column_title(titles[h], TERMS.columns, TERMS.aliases) == "dealing"]
        grid = _with_unknown_locked(table, grid, funds, dealing[0].place if dealing else None)
        table.notes.append(f"Terms from its columns: {', '.join(map(label, grid[0][1:]))}.")
        _note_differing_lots(table, grid, funds)
    table.notes += [f"Not used: {listed(unused, 8)}."] * bool(unused)
    return grid


def _has_trades(table: Table) -> bool:
    return not table.columns.flows and any(
        "subscriptions" in each.cells or "redemptions" in each.cells for each in table.lines
    )


def _fill_statuses(table: Table, heading: Heading) -> None:
    words = {line.row[heading.place] for line in table.lines} - {None}
    known = {
        w: next((s for s, own in _STATUSES.items() if re.fullmatch(own, title_of(w))), None) for w in words
    }
    if not any(known.values()):
        del table.columns.single["status"]
        return
    for line in table.lines:
        line.cells["status"] = known.get(line.row[heading.place])
    if unknown := sorted(label(word) for word in words if not known[word] and not is_missing_mark(word)):
        table.notes.append(f"Not understood under '{heading.text}', and not used: {listed(unknown, 8)}.")


def _term_title(table: Table, heading: Heading) -> str:
    """The title under which a column is read as a term; empty if it is none."""
    text = without_marks(heading.text, True)
    title = column_title(text, TERMS.columns, TERMS.aliases)
    if _ACQUIRED.fullmatch(title):
        lock_ups = (column_title(each.text, TERMS.columns, TERMS.aliases) for each in table.headings)
        return "invested" if {"lock-up", "invested"} & set(lock_ups) == {"lock-up"} else ""
    # In a roll-forward, Performance is the fund's return and no fee.
    if heading.role or (
        fold(text).rstrip("(%) ") == "performance" and "opening value" in table.columns.single
    ):
        return ""
    if title in TERMS.columns[1:]:
        return text
    worded = not any(is_number(line.row[heading.place]) for line in table.lines)
    has_dealing = any(column_title(h.text, TERMS.columns, TERMS.aliases) == "dealing" for h in table.headings)
    if (
        worded
        and not has_dealing
        and _OF_DEALING.search(title)
        and not re.search("notice|gate|lock|restrict", title)
    ):
        return "dealing"
    return text if _TERM_WORDS.search(title) else ""


def _unmarked(cell: Cell) -> Cell:
    return (
        without_marks(normalize("NFKC", without_marks(cell, True)).rstrip("."), True) or cell
        if isinstance(cell, str)
        else cell
    )


def _with_unknown_locked(table: Table, grid: Grid, funds: list[Line], dealing: int | None) -> Grid:
    """A fund whose terms are words that are not understood, or whose dealing is "N/A", counts as locked."""
    header, *rows = grid
    records = [dict(zip(map(label, header), row, strict=True)) for row in rows]
    locked = {}
    for line, record in zip(funds, records, strict=True):
        unknown = [t for t in _TIMING if isinstance(record.get(t), str) and not _is_known(t, record[t])]
        words = [label(record[title]) for title in unknown]
        if dealing is not None and line.row[dealing] is not None and record["dealing"] is None:
            words.append(label(line.row[dealing]))
        if words:
            record |= dict.fromkeys(unknown) | {"dealing": LOCKED}
            locked[line.name] = f"{line.name} ({words[0][:30]})"
    if locked:
        table.notes.append(
            f"Counted as locked, since their terms are not understood: {listed(list(locked.values()), 8)}. "
            "Give their terms with --terms."
        )
    titles = list(dict.fromkeys([*map(label, header), *(["dealing"] if locked else [])]))
    return [list(titles), *([record.get(title) for title in titles] for record in records)]


def _is_known(title: str, cell: Cell) -> bool:
    record = {"fund": "A fund", "dealing": "monthly", title: cell}
    try:
        read_fund_liquidity([list(record), list(record.values())], "terms")
    except RiskError:
        return False
    return True


def _note_differing_lots(table: Table, grid: Grid, funds: list[Line]) -> None:
    first: dict[object, list[Cell]] = {}
    names = [
        line.name
        for line, row in zip(funds, grid[1:], strict=True)
        if not is_blank(row[1:]) and first.setdefault((line.day, fold(line.name)), row[1:]) != row[1:]
    ]
    if names:
        table.notes.append(
            f"The lots of {listed(list(dict.fromkeys(names)))} differ in their terms: the last lot's count."
        )
