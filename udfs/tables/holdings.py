"""Reads a table of holdings: weights or money by fund, undated, as dated targets or as statements."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analytics._moves import keep_moved_names
from analytics.errors import InputError, TooLittleData, listed
from analytics.ledger.book_of_record import Worked, tabulate, work_through
from analytics.ledger.identity import STATUSES, FormerName, follow, is_side_pocket, stem, successors
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.names import line_kind
from udfs.cells.grid import Grid, fold, is_blank
from udfs.cells.records import REMARKS, Record, holds_terms, read_records
from udfs.tables.holding_sets import read_sets
from udfs.tables.holdings_layout import ALIASES, COLUMNS, UNTITLED, as_rows, currency_in_titles
from udfs.tables.ledger_rows import as_flow, sort_rows

# The further columns of the results that may serve as holdings.
_OWN_RESULTS = (
    *("first", "last", "observations", "status", "current weight", "change", "trade", "typed", "type"),
    *("mean contribution", "volatility contribution", "es contribution"),
)
_OWN_STATUSES = ("held", "late", "stopped", "closed", "candidate", "borrowed")


def holding_records(grid: Grid, argument: str) -> list[Record]:
    """A record per fund and date, from rows of them or from a column per fund."""
    table = as_rows(grid, argument)
    titled = all(
        isinstance(cell, str | None) for cell in next((row for row in table if not is_blank(row)), [])
    )
    records = read_records(table, argument, COLUMNS if titled else UNTITLED, ALIASES)
    if not records:
        raise TooLittleData(f"{argument} is empty. Give a row per fund with its weight or its value.")
    for record in records:
        if not record.has("fund"):
            raise InputError(f"The fund's name is missing in {record.where}. Type it in or clear the row.")
    return list(map(as_flow, records))


def read_holdings(grid: Grid, argument: str) -> Holdings:
    """The holdings with their ledger. A fund that was renamed, or rolled whole into another class, is one
    holding."""
    rows = sort_rows(records := holding_records(grid, argument), argument)
    names: dict[str, str] = {}
    for record in (record for record in records if line_kind(record.text("fund")) != "investors"):
        names.setdefault(fold(record.text("fund")), record.text("fund"))
    sets, notes = read_sets(rows.sized, argument)
    if rows.trades and sets[0].day is None:
        if any(sets[0].weights.values()):
            raise InputError(f"{argument} has trades, and its other rows have no date. Give them their date.")
        sets = []
    said = [(fold(r.text("fund")), fold(r.text("continues"))) for r in records if r.has("continues")]
    worked = work_through(rows.statements(sets, names), rows.trades, said)
    held = {key: np.array([bool(each.weights.get(key)) for each in sets], dtype=bool) for key in names}
    present, parents = successors(_links(said, worked, names), held)
    keys = list(dict.fromkeys(present.get(key, key) for key in names))
    weights, places = np.zeros((len(sets), len(keys))), {key: place for place, key in enumerate(keys)}
    for row, each in zip(weights, sets, strict=True):
        np.add.at(row, [places[present.get(key, key)] for key in each.weights], list(each.weights.values()))
    last = {key: sets[np.flatnonzero(own)[-1]].day for key, own in held.items() if own.any()}
    texts = {column: _latest(records, column) for column in ("strategy", "proxy", "status", "currency")}

    def described(column: str, inherited: bool = True) -> tuple[str, ...]:
        """A fund's own text, or else that under an earlier name, or else that of the fund it continues."""
        given = {present[old]: text for old, text in texts[column].items() if old in present} | texts[column]
        lines = (follow(key, parents if inherited else {}) for key in keys)
        return tuple(next((given[each] for each in line if each in given), "") for line in lines)

    strategies, currencies = described("strategy"), tuple(map(str.upper, described("currency")))
    spelling = {fold(strategy): strategy for strategy in reversed(strategies)}
    currency = texts["currency"].get("investors", "").upper() or currency_in_titles(grid)
    if not currency and rows.flows:
        # A statement that adds up is in one currency, which is taken to be that of most of the money.
        currency = max(
            sorted(set(currencies)), key=lambda code: (bool(code), weights[-1] @ np.equal(currencies, code))
        )
    ledger = None
    if worked.statements or worked.trades:
        lines = dict.fromkeys(
            [*keys, *(present.get(k, k) for own in worked.statements.values() for k in own)]
        )
        ledger = replace(
            tabulate(worked, [names.get(key, key) for key in lines], present), investors=tuple(rows.investors)
        )
    elif rows.investors:
        notes.append("The investors' flows are not used: the holdings have no dated values.")
    statuses, unknown = _statuses(keys, described("status", inherited=False))
    return Holdings(
        tuple(names[key] for key in keys),
        weights,
        tuple(spelling[fold(strategy)] for strategy in strategies),
        np.array([each.day for each in sets], dtype="datetime64[D]") if not sets or sets[0].day else None,
        np.array([each.statement for each in sets], dtype=bool),
        np.array([each.total for each in sets]),
        described("proxy", inherited=False),
        (
            *([] if currency else _currency_note(records)),
            *notes,
            *rows.notes,
            *unknown,
            *_unused_note(records),
        ),
        ledger=ledger,
        former=tuple(
            FormerName(names.get(old, old), names[new], last.get(old), texts["currency"].get(old, "").upper())
            for old, new in present.items()
        ),
        continues=tuple(names.get(parents.get(key, ""), "") for key in keys),
        statuses=statuses,
        currencies=currencies,
        currency=currency,
    )


def _links(said: list[tuple[str, str]], worked: Worked, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """Each holding with the one that it continues: as the user says, as the money shows, and by a side
    pocket's name."""
    moved = [(fold(each.fund), fold(each.source)) for each in worked.transfers]
    # Money that goes back, as from a side pocket to its fund, does not turn their relation round.
    moved = [(old, new) if is_side_pocket(old) else (new, old) for new, old in moved]
    funds = {stem(key): key for key in names if not is_side_pocket(key)}
    pockets = [(key, funds[stem(key)]) for key in names if is_side_pocket(key) and stem(key) in funds]
    return [*pockets, *moved, *worked.renamed.items(), *said]


def _latest(records: list[Record], column: str) -> dict[str, str]:
    """For each folded name, the last text that a column gives it."""
    return {fold(record.text("fund")): record.text(column) for record in records if record.has(column)}


def _statuses(keys: list[str], given: tuple[str, ...]) -> tuple[tuple[str, ...], list[str]]:
    """Each fund's status, and a note on any word that is none."""
    words = [fold(word.replace("-", " ")) for word in given]
    unknown = sorted(set(words) - {"", *STATUSES, *_OWN_STATUSES})
    found = (
        w if w in STATUSES else "side pocket" if is_side_pocket(key) else ""
        for key, w in zip(keys, words, strict=True)
    )
    return tuple(found), [f"Not understood as a fund's status: {listed(unknown)}."] if unknown else []


def _unused_note(records: list[Record]) -> list[str]:
    """Figures under another title cannot change the book, but the user may have meant them to."""
    titles = (t for t in records[0].cells if t not in (*COLUMNS, *_OWN_RESULTS) and not REMARKS.fullmatch(t))
    unused = [
        title or "untitled" for title in titles if holds_terms(record.cells[title] for record in records)
    ]
    return [f"Not used as holdings: the column{'s' * (len(unused) > 1)} {listed(unused)}."] * bool(unused)


def _currency_note(records: list[Record]) -> list[str]:
    held = (record for record in records if record.cells.get("weight") or record.cells.get("value"))
    currencies = sorted({record.text("currency").upper() for record in held} - {""})
    if len(currencies) < 2:
        return []
    return [f"Currencies {listed(currencies)} are added up unconverted: see TO_CURRENCY."]


keep_moved_names(__name__)
