"""A list of trades: a row for each, with its date, fund, type and amount."""

import re

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, fold, label
from workbooks.readers.statements.line_names import is_total
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.statements.titles import (
    DATES,
    INFLOWS,
    NET_FLOWS,
    OUTFLOWS,
    PROFITS,
    SIZES,
    heading_of,
)
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_SHORT = {
    **dict.fromkeys(
        ("sub", "subscribe", "b", "in", "top up", "invest", "investment", "initial investment"), INFLOWS
    ),
    **dict.fromkeys(("additional investment", "capital call", "add"), INFLOWS),
    **dict.fromkeys(("red", "out", "withdraw", "divestment", "liquidation"), OUTFLOWS),
}
_OF_A_TRADE = re.compile(r"\b(trade|dealing|transaction|order)\b|handelstag|opération")
_AMOUNT = re.compile("amount|betrag|montant|importe|importo|bedrag")
_TRADE_DATE_RANK = 2
_NOT_DEALT = re.compile(
    r"cancell?ed|void|rejected|deleted|pending|proposed|planned|requested|storniert|annulée?"
)


def is_trade_list(table: Table) -> bool:
    """Whether the one column of money holds trades, by the lines' types or by the titles."""
    single = table.columns.single
    if "value" not in single or len(table.columns.money) > 1:
        return False
    dated, amounts = bool(single.keys() & set(DATES)), bool(_AMOUNT.search(fold(single["value"].text)))
    if types := _types(table):
        # Beside market values, a column of actions may only say what is planned for some of the funds.
        typed = all(_role(line.row[types[0]]) or is_total(line.name) for line in table.lines)
        return amounts or (dated and typed)
    titles = [fold(single[role].text) for role in ("date", "value") if role in single]
    return dated and amounts and any(map(_OF_A_TRADE.search, titles))


def drop_trade_dates(table: Table) -> None:
    """Beside values, the date of a trade is that of the purchase, and not that of the statement."""
    single = table.columns.single
    if "date" in single and single["date"].rank == _TRADE_DATE_RANK and single.keys() & {"value", "weight"}:
        del single["date"]


def read_trades(table: Table) -> None:
    """Put each amount under subscriptions or redemptions. A list may state values and profits as well."""
    single = table.columns.single
    if not single.keys() & set(DATES):
        raise InputError(
            f"The trades in {table.sheet.name} have no dates. Add a column 'date' of dealing days."
        )
    single.pop("weight", None)
    table.lines = [line for line in table.lines if not is_total(line.name)]
    _leave_out_undealt(table)
    _refuse_mixed_currencies(table)
    types = _types(table)
    if types:
        single["type"] = table.headings[types[0]]
    else:
        table.notes.append("A positive amount is read as a subscription, and a negative one as a redemption.")
    signs: dict[str, bool] = {}
    for line in table.lines:
        kind = line.row[types[0]] if types else "net flows"
        role, amount = _role(kind), line.row[single["value"].place]
        if not role or not isinstance(amount, float) or line.day is None:
            raise InputError(_fault(table, line, kind))
        if (
            role in (INFLOWS, OUTFLOWS)
            and amount
            and signs.setdefault(fold(label(kind)), amount > 0) != (amount > 0)
        ):
            raise InputError(
                f"The {label(kind).lower()} in {table.where(line)} has the opposite sign to those above it. "
                "If it "
                "reverses one, remove both; else give it their sign."
            )
        if role == NET_FLOWS:
            role = INFLOWS if amount >= 0 else OUTFLOWS
        line.cells[role] = abs(amount) if role in (INFLOWS, OUTFLOWS) else amount
    _join_statement_lines(table)


def _role(cell: Cell) -> str:
    role = _SHORT.get(title_of(cell)) or heading_of(cell).role
    return "profit" if role in PROFITS else role if role in SIZES and role != "weight" else ""


def _types(table: Table) -> list[int]:
    """The column, whatever its title, whose words are mostly types of trade."""
    lines = table.lines[:200]
    taken = {table.columns.place("fund"), *(each.place for each in table.columns.figures)}
    for each in (
        h for h in table.headings if h.place not in taken and h.role not in (*DATES, "status", "strategy")
    ):
        words = [line.row[each.place] for line in lines if isinstance(line.row[each.place], str)]
        # A column of Investment and Cash, or of classes A and B, describes holdings.
        plain = [
            w
            for w in words
            if _role(w) in (INFLOWS, OUTFLOWS, NET_FLOWS) and title_of(w) not in ("investment", "b", "in")
        ]
        if plain and (each.role == "type" or 2 * len(plain) > len(lines)):
            return [each.place]
    return []


def _fault(table: Table, line: Line, kind: Cell) -> str:
    if not _role(kind):
        what = (
            f"'{name_of(kind)[:40]}' in {table.where(line)} is no type of trade"
            if kind
            else f"The type is missing in {table.where(line)}"
        )
        return f"{what}. Write subscription or redemption, or remove that line."
    return (
        f"The {'amount' if line.day else 'date'} of the trade is missing in {table.where(line)}. Type it in."
    )


def _leave_out_undealt(table: Table) -> None:
    if (status := table.columns.single.get("status")) is None:
        return
    undealt = [line for line in table.lines if _NOT_DEALT.fullmatch(title_of(line.row[status.place]))]
    table.lines = [line for line in table.lines if line not in undealt]
    if undealt:
        rows = [f"{line.name}, {label(line.row[status.place]).lower()}" for line in undealt]
        table.notes.append(f"Left out, since they were not dealt: {listed(rows, 8)}.")


def _refuse_mixed_currencies(table: Table) -> None:
    single = table.columns.single
    if "currency" not in single or single["value"].currency or single["value"].side == "base":
        return
    codes = sorted({label(line.row[single["currency"].place]).upper() for line in table.lines} - {""})
    if len(codes) == 1:
        # It is the currency of the amounts, and says nothing of the funds' classes.
        single["book currency"] = single.pop("currency")
    if len(codes) > 1:
        raise InputError(
            f"The trades in {table.sheet.name} are in {listed(codes)}. Give the amounts in the book's "
            "currency, "
            "under a title such as 'Amount (USD)'."
        )


def _join_statement_lines(table: Table) -> None:
    """The rows of a fund and a date are one line of a statement, if one of them gives its value."""
    valued = {(line.day, fold(line.name)) for line in table.lines if "value" in line.cells}
    joined: dict[object, Line] = {}
    for line in table.lines:
        key = (line.day, fold(line.name))
        first = joined.setdefault(key if key in valued else line, line)
        for title, cell in line.cells.items() if first is not line else ():
            if isinstance(cell, float):
                before = first.cells.get(title)
                first.cells[title] = cell + (before if isinstance(before, float) else 0.0)
    table.lines = list(joined.values())
