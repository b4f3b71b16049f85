"""A new NAV, new exchange rates and the book's currency, merged into a workbook's inputs."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import date

from analytics.errors import InputError, listed
from udfs.cells.grid import Grid, label
from udfs.cells.reading import read_panel
from udfs.tables.nav import COLUMNS
from workbooks.readers.nav_file import NavReading
from workbooks.templates.currencies import book_currency, check_nav_currency, needed_rates, stated_currency
from workbooks.templates.fitting import closing_nav
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import Row, day_of, grid_of, is_same, rows_of
from workbooks.update.kinship import period_of

__all__: list[str] = []

_MOST_NAMED = 10
# Two sources of one exchange rate agree to within this share. Further apart, one is upside down or mistyped.
_OTHER_SOURCE = 0.05
# A return and a NAV say the same thing, so the one that is restated takes the other's place.
_SAID_TWICE = {"nav": "return", "return": "nav"}


def currency_of(inputs: Inputs) -> str | None:
    """The book's currency as the workbook has it."""
    return label(inputs.settings.get("currency")).strip().upper() or stated_currency(inputs.holdings)


def with_currency(inputs: Inputs, given: str | None, titled: str | None, notes: list[str]) -> Inputs:
    """A statement in another currency than the workbook's is refused, unless the user says which counts."""
    was, now = currency_of(inputs), book_currency(given, titled, notes)
    if not now or now == was:
        return inputs
    if was and not given:
        raise InputError(
            f"The new statement's titles name {now}, and the workbook is in {was}. Give the statement in "
            f"{was}; or, if its amounts are in {was} all the same, add --currency {was}."
        )
    notes.append(f"The book's currency is {now}{f', and was {was}. No amount is converted' * bool(was)}.")
    return replace(inputs, settings={**inputs.settings, "currency": now})


def with_nav(inputs: Inputs, reading: NavReading, notes: list[str]) -> Inputs:
    """A row of a new period is added. In a known one each new figure counts, and a blank erases nothing."""
    check_nav_currency(reading, currency_of(inputs), notes)
    returns, old = read_panel(inputs.returns, "Returns"), inputs.tables.get("nav")

    def key(day: date) -> Hashable:
        """A month's close may be dated by its last working day, or by its last day."""
        return (period_of(day, returns), day.month) if returns.frequency.months and day.day > 24 else day

    rows, added, restated = _merged(old, closing_nav(reading.grid, returns, notes), "the NAV", key)
    if not added and not restated:
        return inputs
    notes += _said("NAV", added, restated)
    return replace(inputs, tables={**inputs.tables, "nav": grid_of(COLUMNS, rows)})


def with_rates(inputs: Inputs, rates: Grid, notes: list[str]) -> Inputs:
    """Of the new rates, those that the holdings' currencies need, at every date that the file has."""
    old, returns = inputs.tables.get("exchange_rates"), read_panel(inputs.returns, "Returns")
    rates = _titled_like(rates, old) if old else rates
    if not (new := needed_rates(rates, inputs.holdings, currency_of(inputs), returns, notes)):
        return inputs
    rows, added, restated = _merged(old, new, "the rates", lambda day: day)
    for day, title, was, now in restated:
        if was is not None and abs(now / was - 1) > _OTHER_SOURCE:
            raise InputError(
                f"{title.upper()} on {day} is {now:g} in the new rates and {was:g} in the workbook's. Title "
                "the column as the pair that it is: EURUSD is dollars per euro, and USDEUR is euros per "
                "dollar."
            )
    if not added and not restated:
        return inputs
    notes += _said("rates", added, [(day, title.upper(), was, now) for day, title, was, now in restated])
    titles = list(dict.fromkeys(title for row in rows for title in row))
    header, *body = grid_of(titles, rows)
    table: Grid = [[t if t == "date" else label(t).upper() for t in header], *body]
    return replace(inputs, tables={**inputs.tables, "exchange_rates": table})


def _titled_like(rates: Grid, old: Grid) -> Grid:
    """The new rates under the workbook's title for the same pair, turned over if they are its inverse."""

    def pair(title: object) -> str:
        code = "".join(filter(str.isalpha, str(title).upper()))
        return f"EUR{code}" if len(code) == 3 else code

    known = {pair(title): title for title in old[0][1:]}
    header, *rows = (list(row) for row in rates)
    for place, code in list(enumerate(map(pair, header)))[1:]:
        if code not in known and (inverse := code[3:] + code[:3]) in known:
            code = inverse
            for row in rows:
                row[place] = 1 / cell if isinstance(cell := row[place], float) else cell
        header[place] = known.get(code, header[place])
    return [header, *rows]


Change = tuple[date, str, float | None, float]


def _merged(
    old: Grid | None, new: Grid, what: str, key: Callable[[date], Hashable]
) -> tuple[list[Row], list[date], list[Change]]:
    """The rows by date, the dates that are new, and each figure that a known date gains or changes."""
    rows: dict[Hashable, Row] = {}
    for number, row in enumerate(rows_of(old), 1):
        if not (day := day_of(row, what)) or rows.setdefault(key(day), row) is not row:
            raise InputError(
                f"Row {number} of {what} in the workbook needs a date of its own. Correct it there."
            )
    added, changes = [], list[Change]()
    for row in rows_of(new):
        day = day_of(row, what)
        assert day
        if key(day) not in rows:
            rows[key(day)] = row
            added.append(day)
        own = rows[key(day)]
        for title, cell in row.items():
            if isinstance(cell, float) and not is_same(was := own.get(title), cell):
                changes.append((day, title, was if isinstance(was, float) else None, cell))
                own[title] = cell
                if was is not None and (other := _SAID_TWICE.get(title)) and other not in row:
                    own.pop(other, None)
    return sorted(rows.values(), key=lambda row: day_of(row, what) or date.min), added, changes


def _said(what: str, added: list[date], changes: list[Change]) -> list[str]:
    def shown(title: str, figure: float) -> str:
        return (
            f"{figure:.4%}" if title == "return" else f"{figure:,.0f}" if figure >= 1e6 else f"{figure:.9g}"
        )

    span = f"{min(added)}{f' to {max(added)}' * (len(added) > 1)}" if added else ""
    filled = list(dict.fromkeys(title for _, title, was, _ in changes if was is None))
    moves = [
        f"{t} on {day}, {shown(t, was)} to {shown(t, now)}" for day, t, was, now in changes if was is not None
    ]
    more = f"; and {len(moves) - _MOST_NAMED:,} more" * (len(moves) > _MOST_NAMED)
    return [
        *[f"New {what}: {span}."] * bool(added),
        *[f"Added to earlier dates of the {what}: {listed(filled)}."] * bool(filled),
        *[f"Restated {what}: {'; '.join(moves[:_MOST_NAMED])}{more}."] * bool(moves),
    ]
