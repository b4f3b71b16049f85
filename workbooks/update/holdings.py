"""New statements, targets and trades, merged into a workbook's holdings by date."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from analytics.errors import InputError, listed
from analytics.ledger.settlement import settle
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, fold, label
from udfs.cells.reading import read_panel
from udfs.cells.records import refuse_repeats
from udfs.tables.holdings_layout import COLUMNS, FLOWS
from workbooks.readers.holdings import HoldingsReading
from workbooks.templates.fitting import check_order, check_statements, check_units
from workbooks.templates.given_tables import term_tables
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import Row as Row
from workbooks.templates.ledger_rows import (
    RowKind,
    day_of,
    fund_of,
    grid_of,
    is_fund,
    is_same,
    kind_of,
    rows_of,
    statements_of,
    sums_of,
)
from workbooks.update.kinship import Kinship, holdings_of
from workbooks.update.names import Names

Key: TypeAlias = tuple[date | None, RowKind]
"""The rows of one date and kind come and go together."""

_FIGURES = ("weight", "value", *FLOWS)
_DESCRIPTIONS = ("strategy", "proxy", "currency", "status", "continues")
# A month's last working day and its last day are at most this far apart.
_SAME_CLOSE_DAYS = 3
_MOST_NAMED = 30


def with_holdings(inputs: Inputs, reading: HoldingsReading, names: Names, notes: list[str]) -> Inputs:
    """A statement or the trades of a new date are added, and those of a known date take that date's place."""
    assert inputs.holdings
    returns, new = read_panel(inputs.returns, "Returns"), rows_of(reading.grid)
    given = list({fold(name): name for row in new if is_fund(name := label(row.get("fund")))}.values())
    known = {fold(name): name for name in (*Kinship.of(inputs).names, *returns.names)}
    spelt = dict(zip(map(fold, given), names.settle(given, list(known.values())), strict=True))
    new = [{**row, "fund": spelt.get(fund_of(row), row.get("fund"))} for row in new]
    new = _without_recalled(new, reading.recalled, inputs.holdings, notes)
    if (grid := merged_holdings(inputs.holdings, new, returns, notes)) is not inputs.holdings:
        inputs = replace(inputs, holdings=grid)
        book = holdings_of(inputs)
        book.match(settle(returns, book).returns)
    return _with_terms(inputs, reading.terms, spelt, notes) if reading.terms else inputs


def _without_recalled(new: list[Row], recalled: frozenset[date], grid: Grid, notes: list[str]) -> list[Row]:
    """A column of prior values does not take the place of the statement of that date, which says more."""
    stated = statements_of(rows_of(grid)) if recalled else {}
    for day in sorted(recalled):
        if known := next((each for each in stated if abs((each - day).days) <= _SAME_CLOSE_DAYS), None):
            prior = [row for row in new if day_of(row) == day]
            values = sums_of(stated[known], "value")
            differing = {
                fund: value
                for fund, value in sums_of(prior, "value").items()
                if abs(value - values.get(fund, value)) > 1
            }
            if names := [label(row.get("fund")) for row in prior if fund_of(row) in differing]:
                notes.append(
                    f"The prior values of {listed(names)} are not those of the workbook's statement of "
                    f"{known}, "
                    "which stays. To restate it, give that statement itself."
                )
            new = [row for row in new if day_of(row) != day]
    return new


def merged_holdings(grid: Grid, new: list[Row], returns: Panel, notes: list[str]) -> Grid:
    """The holdings with the new rows, or the very same cells if those say nothing new."""
    rows = _dated_like(rows_of(grid), new, returns, notes)
    before, after = _by_key(rows), _by_key(new)
    descriptions = [row for key in after if key[1] == "description" for row in after[key]]
    changed: dict[Key, Key] = {}
    for key in sorted((key for key in after if key[1] != "description"), key=str):
        was = _replaced(key, before, after, returns)
        if not _is_stated(before.get(was, []), after[key]):
            changed[key] = was
            notes.append(_described(before.get(was, []), after[key], key))
    for key, was in changed.items():
        if key[0] and key[1] == "holdings" and was in before:
            old, lines = (statements_of(each) for each in (before[was], after[key]))
            check_units(
                old.get(was[0] or key[0], []), lines.get(key[0], []), "the one that it replaces", key[0]
            )
    check_order(rows, [row for key in changed for row in after[key]], returns)
    merged = _with_descriptions(_with_sets(rows, before, after, changed), descriptions, notes)
    if not changed and merged == rows:
        return grid
    whole = grid_of(COLUMNS, merged)
    check_statements(whole, returns, [day for day, _ in changed if day])
    return whole


def _by_key(rows: list[Row]) -> dict[Key, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[day_of(row), kind_of(row)].append(row)
    return dict(groups)


def _dated_like(old: list[Row], new: list[Row], returns: Panel, notes: list[str]) -> list[Row]:
    """The old rows, with a date if only the new ones have dates."""
    was_dated, is_dated = (
        any(day_of(row) for row in rows if kind_of(row) != "description") for rows in (old, new)
    )
    if was_dated and not is_dated and any(kind_of(row) != "description" for row in new):
        raise InputError("The workbook's holdings have dates, and the new ones have none. Add a column date.")
    if was_dated or not is_dated:
        return old
    # Undated money is as of the latest return. Undated weights hold from the first.
    first = returns.trimmed().labels()[-1 if any("value" in row for row in old) else 0]
    assert isinstance(first, date)
    notes.append(f"The earlier holdings had no date, and now count from {first:%Y-%m-%d}.")
    return [{**row, "date": first} if kind_of(row) == "holdings" else row for row in old]


def _replaced(key: Key, before: dict[Key, list[Row]], after: dict[Key, list[Row]], returns: Panel) -> Key:
    """The key of the rows that give way. A month's statement may come again under its last working day."""
    day, kind = key
    if key in before or not day or not returns.frequency.months or not statements_of(after[key]):
        return key
    return next(
        (
            (other, kind)
            for other, own in before
            if other and own == kind and (other, kind) not in after and other.month == day.month
            if abs((other - day).days) <= _SAME_CLOSE_DAYS and statements_of(before[other, kind])
        ),
        key,
    )


def _lots(rows: list[Row]) -> dict[str, list[Row]]:
    lots = defaultdict(list)
    for row in rows:
        lots[fund_of(row)].append(row)
    return {
        fund: sorted(own, key=lambda row: [_rounded(row, t) for t in _FIGURES]) for fund, own in lots.items()
    }


def _rounded(row: Row, title: str) -> float:
    return round(cell, 6) if isinstance(cell := row.get(title), float) else 0.0


def _is_stated(old: list[Row], new: list[Row]) -> bool:
    """Whether the workbook already has those rows, and all that the new ones say."""
    before, after = _lots(old), _lots(new)
    if any(
        row.get(title) for fund in before.keys() - after.keys() for row in before[fund] for title in _FIGURES
    ):
        return False
    return all(
        len(lots) == len(before.get(fund, ()))
        and all(
            is_same(was.get(title), cell)
            for was, row in zip(before[fund], lots, strict=True)
            for title, cell in row.items()
            if title not in ("fund", "date", "as of")
        )
        for fund, lots in after.items()
    )


def _with_sets(
    rows: list[Row], before: dict[Key, list[Row]], after: dict[Key, list[Row]], changed: dict[Key, Key]
) -> list[Row]:
    """Each changed set before the first row of a later date, since the last row to describe a fund counts."""
    gone = [row for was in changed.values() for row in before.get(was, [])]
    # What only the rows that give way say of a fund, such as its strategy, stays.
    said = {fund_of(row): {title: row[title] for title in _DESCRIPTIONS if title in row} for row in gone}
    places = set(map(id, gone))
    rows = [row for row in rows if id(row) not in places]
    days = list(map(day_of, rows))
    for key in changed:
        day, lines = key[0], [said.get(fund_of(row), {}) | row for row in after[key]]
        place = next((n for n, other in enumerate(days) if day and other and other > day), len(rows))
        rows[place:place], days[place:place] = lines, [day] * len(lines)
    listed_now = set(map(fund_of, rows))
    return rows + [row for row in gone if fund_of(row) not in listed_now and not any(map(row.get, _FIGURES))]


def _with_descriptions(rows: list[Row], new: list[Row], notes: list[str]) -> list[Row]:
    """An undated row without a size adds to that fund's own. One of a fund that is now held says no size."""
    rows, changed = list(rows), []
    for row in new:
        key, fund = fund_of(row), label(row.get("fund"))
        own = [n for n, other in enumerate(rows) if fund_of(other) == key]
        said = {title: cell for n in own for title, cell in rows[n].items()}
        if own and all(is_same(said.get(title), row[title]) for title in _DESCRIPTIONS if title in row):
            continue
        if undated := [n for n in own if not day_of(rows[n])]:
            rows.append(
                rows.pop(undated[-1]) | {title: row[title] for title in _DESCRIPTIONS if title in row}
            )
        else:
            rows.append(row)
        changed += [fund] * is_fund(fund)
    notes += [f"Described anew in the holdings: {listed(changed, _MOST_NAMED)}."] * bool(changed)
    return rows


def _described(before: list[Row], after: list[Row], key: Key) -> str:
    day, kind = key
    if not before:
        return f"New {kind}: {day}."
    spelt = {fund_of(row): label(row.get("fund")) for row in (*before, *after)}
    sums = {title: (sums_of(before, title), sums_of(after, title)) for title in _FIGURES}
    moves = []
    for fund, name in spelt.items():
        figures = ((title, *(_shown(each.get(fund), title) for each in pair)) for title, pair in sums.items())
        parts = [
            f"{f'{title} ' * (title in FLOWS)}{was} to {now}" for title, was, now in figures if was != now
        ]
        moves += [f"{listed([name])} {', '.join(parts)}"] * bool(parts)
    more = f"; and {len(moves) - _MOST_NAMED:,} more" * (len(moves) > _MOST_NAMED)
    words = "; ".join(moves[:_MOST_NAMED]) or "their descriptions, or amounts of less than 1"
    return f"Restated {kind}{f' of {day}' * bool(day)}: {words}{more}."


def _shown(figure: float | None, title: str) -> str:
    if figure is None:
        return "none"
    return (
        f"{figure:.2%}"
        if title == "weight"
        else f"{round(abs(figure) if title == 'redemptions' else figure):,}"
    )


def _with_terms(inputs: Inputs, terms: Grid, spelt: dict[str, str], notes: list[str]) -> Inputs:
    """Terms in further columns of the holdings fill in and override the workbook's."""
    header, *rows = terms
    terms = [header, *([spelt.get(fold(label(row[0])), row[0]), *row[1:]] for row in rows)]
    book, tables = holdings_of(inputs), dict(inputs.tables)
    funds = settle(read_panel(inputs.returns, "Returns"), book).returns
    standing = {fund_of(row): row for row in rows_of(tables.get("liquidity_terms"))}
    for name, table in term_tables([terms], funds, book, False, standing).items():
        if name not in tables:
            notes.append("Not used: terms beside the holdings that this workbook has no table for.")
            continue
        titles, before = [fold(label(cell)) for cell in tables[name][0]], rows_of(tables[name])
        refuse_repeats(
            (label(row[0]), f"row {number} of the workbook's {name.replace('_', ' ')}")
            for number, row in enumerate(tables[name], 1)
        )
        by_name = {fold(label(row.get(titles[0]))): row for row in before}
        for row in rows_of(table):
            key = fold(label(fund := row.pop("fund")))
            by_name[key] = {titles[0]: fund} | by_name.get(key, {}) | row
        if list(by_name.values()) != before:
            tables[name] = [tables[name][0], *grid_of(titles, by_name.values())[1:]]
            notes.append(f"The {name.replace('_', ' ')} were updated from the holdings.")
    return replace(inputs, tables=tables)
