"""New holdings, merged into a workbook's by date."""

from dataclasses import replace
from datetime import date

from analytics.errors import InputError, listed
from analytics.series.names import is_cash
from udfs.cells.grid import Cell, Grid, fold, is_blank, label
from udfs.cells.reading import read_panel
from udfs.cells.records import Record, refuse_repeats
from udfs.tables.holdings import read_holdings
from udfs.tables.holdings_layout import COLUMNS
from workbooks.readers.holdings import HoldingsReading
from workbooks.templates.given_tables import term_tables
from workbooks.templates.inputs import Inputs
from workbooks.update.names import Names

Row = dict[str, Cell]
_SIZES = ("weight", "value")


def with_holdings(inputs: Inputs, reading: HoldingsReading, names: Names, notes: list[str]) -> Inputs:
    """A set of a new date is added, and one of a known date takes that set's place."""
    assert inputs.holdings
    returns = read_panel(inputs.returns, "Returns")
    old, new = _rows(inputs.holdings), _rows(reading.grid)
    given = list(
        {fold(name): name for row in new if not _is_no_fund(name := label(row.get("fund")))}.values()
    )
    spelt = dict(zip(map(fold, given), names.settle(given, returns.names), strict=True))
    new = [{**row, "fund": spelt.get(_fund(row), row.get("fund"))} for row in new]
    days, known = ({day for row in rows if (day := _day(row))} for rows in (new, old))
    if known and not days:
        raise InputError("The workbook's holdings have dates, and the new ones have none. Add a column date.")
    if days and not known:
        # Undated money is as of the latest return. Undated weights hold from the first.
        first = returns.trimmed().labels()[-1 if any("value" in row for row in old) else 0]
        assert isinstance(first, date)
        old = [{**row, "date": first} if any(row.get(size) for size in _SIZES) else row for row in old]
        notes.append(f"The earlier holdings had no date, and now count from {first:%Y-%m-%d}.")
    changed: set[date | None] = {day for day in days or [None] if not _is_stated(old, new, day)}
    for day in sorted(changed, key=str):
        notes.append(_described(_set(old, day), _set(new, day), day))
    if changed:
        # What only the old rows say of a fund, such as its strategy, stays.
        kept = {_fund(row): {t: row[t] for t in ("strategy", "proxy") if t in row} for row in old}
        gone = {_fund(row): row for row in old if _day(row) in changed}
        rows = [row for row in old if _day(row) not in changed]
        rows += [
            (kept[key] if (key := _fund(row)) in gone else {}) | row for row in new if _day(row) in changed
        ]
        listed_now = {_fund(row) for row in rows}
        rows += [row for key, row in gone.items() if key not in listed_now and not any(map(row.get, _SIZES))]
        grid: Grid = [list(COLUMNS), *([row.get(title) for title in COLUMNS] for row in rows)]
        read_holdings(grid, "the holdings").match(returns)
        inputs = replace(inputs, holdings=grid)
    return _with_terms(inputs, reading.terms, spelt, notes) if reading.terms else inputs


def _fund(row: Row) -> str:
    return fold(label(row.get("fund")))


def _is_no_fund(name: str) -> bool:
    return is_cash(name) or fold(name) in ("", "total")


def _rows(grid: Grid) -> list[Row]:
    titles = [fold(label(cell)) for cell in grid[0]]
    return [
        {t: c for t, c in zip(titles, row, strict=True) if c is not None}
        for row in grid[1:]
        if not is_blank(row)
    ]


def _day(row: Row) -> date | None:
    cell = row.get("as of") or row.get("date")
    return Record({"date": cell}, "the holdings").date("date") if cell else None


def _set(rows: list[Row], day: date | None) -> dict[str, Row]:
    return {_fund(row): row for row in rows if _day(row) == day}


def _is_stated(old: list[Row], new: list[Row], day: date | None) -> bool:
    """Whether the workbook already has that set, and all that the new rows say."""
    before, after = _set(old, day), _set(new, day)
    same = all(
        before.get(key, {}).get(t) == row[t]
        for key, row in after.items()
        for t in row
        if t not in ("fund", "date", "as of")
    )
    return same and not any(any(map(row.get, _SIZES)) for key, row in before.items() if key not in after)


def _described(before: dict[str, Row], after: dict[str, Row], day: date | None) -> str:
    if not before:
        return f"New holdings: {day}."

    def size(row: Row) -> str:
        value, weight = row.get("value"), row.get("weight")
        return (
            f"{value:,.0f}"
            if isinstance(value, float)
            else f"{weight:.2%}"
            if isinstance(weight, float)
            else "none"
        )

    moves = [
        f"{listed([label(row.get('fund'))])} {size(before.get(key, {}))} to {size(after.get(key, {}))}"
        for key, row in (before | after).items()
        if size(before.get(key, {})) != size(after.get(key, {}))
    ]
    return f"Restated holdings{f' of {day}' * bool(day)}: {'; '.join(moves) or 'their descriptions'}."


def _with_terms(inputs: Inputs, terms: Grid, spelt: dict[str, str], notes: list[str]) -> Inputs:
    """Terms in further columns of the holdings fill in and override the workbook's."""
    assert inputs.holdings
    header, *rows = terms
    terms = [header, *([spelt.get(fold(label(row[0])), row[0]), *row[1:]] for row in rows)]
    book, tables = read_holdings(inputs.holdings, "the holdings"), dict(inputs.tables)
    for name, table in term_tables([terms], read_panel(inputs.returns, "Returns"), book, False).items():
        if name not in tables:
            notes.append("Not used: terms beside the holdings that this workbook has no table for.")
            continue
        titles, before = [fold(label(cell)) for cell in tables[name][0]], _rows(tables[name])
        refuse_repeats(
            (label(row[0]), f"row {number} of the workbook's {name.replace('_', ' ')}")
            for number, row in enumerate(tables[name], 1)
        )
        by_name = {fold(label(row.get(titles[0]))): row for row in before}
        for row in _rows(table):
            key = fold(label(fund := row.pop("fund")))
            by_name[key] = {titles[0]: fund} | by_name.get(key, {}) | row
        if list(by_name.values()) != before:
            tables[name] = [
                tables[name][0],
                *([row.get(title) for title in titles] for row in by_name.values()),
            ]
            notes.append(f"The {name.replace('_', ' ')} were updated from the holdings.")
    return replace(inputs, tables=tables)
