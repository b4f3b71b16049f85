"""A new NAV, new exchange rates and the book's currency, merged into a workbook's inputs."""

from dataclasses import replace

from analytics.errors import InputError
from udfs.cells.grid import Grid, label
from udfs.cells.reading import read_panel
from workbooks.readers.nav_file import NavReading
from workbooks.templates.currencies import (
    book_currency,
    check_nav_currency,
    check_rate_dates,
    needed_rates,
    stated_currency,
)
from workbooks.templates.dated_tables import change_notes, merged_by_date, merged_nav
from workbooks.templates.fitting import closing_nav, refuse_early
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import day_of, grid_of, rows_of

__all__: list[str] = []

# Two sources of one exchange rate agree to within this share. Further apart, one is upside down or mistyped.
_OTHER_SOURCE = 0.05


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
    known, days = (
        [day for row in rows_of(each) if (day := day_of(row, "the NAV"))] for each in (old, reading.grid)
    )
    if known:
        refuse_early(max(days), min(known), "The new NAV ends")
    grid = merged_nav(old, closing_nav(reading.grid, returns, notes), returns, notes)
    return inputs if grid is old else replace(inputs, tables={**inputs.tables, "nav": grid})


def with_rates(inputs: Inputs, rates: Grid, notes: list[str]) -> Inputs:
    """Of the new rates, those that the holdings' currencies need, at every date that the file has."""
    old, returns = inputs.tables.get("exchange_rates"), read_panel(inputs.returns, "Returns")
    rates = _titled_like(rates, old) if old else rates
    if not (new := needed_rates(rates, inputs.holdings, currency_of(inputs), notes)):
        return inputs
    rows, added, restated = merged_by_date(old, new, "the rates", lambda day: day)
    for day, title, was, now in restated:
        if was is not None and abs(now / was - 1) > _OTHER_SOURCE:
            raise InputError(
                f"{title.upper()} on {day} is {now:g} in the new rates and {was:g} in the workbook's. Title "
                "the column as the pair that it is: EURUSD is dollars per euro, and USDEUR is euros per "
                "dollar."
            )
    if not added and not restated:
        return inputs
    notes += change_notes(
        "rates", added, [(day, title.upper(), was, now) for day, title, was, now in restated]
    )
    titles = list(dict.fromkeys(title for row in rows for title in row))
    header, *body = grid_of(titles, rows)
    table: Grid = [[t if t == "date" else label(t).upper() for t in header], *body]
    check_rate_dates(table, returns)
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
