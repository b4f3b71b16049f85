"""The book's currency, and the exchange rates that its share classes need."""

import re

import numpy as np

from analytics.errors import InputError, listed
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, label
from workbooks.readers.nav_file import NavReading
from workbooks.readers.rates_file import RatesReading
from workbooks.templates.ledger_rows import day_of, fund_of, is_fund, rows_of

__all__: list[str] = []


def currency_code(text: str | None) -> str | None:
    """What --currency was given, as a code."""
    if text is not None and not re.fullmatch("[A-Za-z]{3}", text.strip()):
        raise InputError(f"--currency is '{text[:40]}'. Give a code of three letters, such as USD.")
    return text and text.strip().upper()


def book_currency(given: str | None, titled: str | None, notes: list[str]) -> str | None:
    """The currency that the user gives, or else the one that the statement's titles name."""
    given = currency_code(given)
    if given and titled and given != titled:
        notes.append(
            f"The statement's titles name {titled}, but --currency says {given}, which counts. The amounts "
            f"are taken to be in {given}, and are not converted."
        )
    return given or titled


def check_nav_currency(nav: NavReading | None, book: str | None, notes: list[str]) -> None:
    """Refuse net assets in another currency than the holdings'. A NAV per share in one only gets a note."""
    if not (nav and nav.currency and book) or nav.currency == book:
        return
    if any(row.keys() - {"date", "nav", "return"} for row in rows_of(nav.grid)):
        raise InputError(
            f"The NAV's titles name {nav.currency}, and the book is in {book}, so their amounts cannot be "
            f"compared. Give the NAV in {book}."
        )
    notes.append(
        f"The NAV is in {nav.currency}, and the book in {book}. The official return is not converted."
    )


def class_currencies(holdings: Grid | None) -> set[str]:
    """Those that the holdings give their funds."""
    pairs = {(fund_of(row), label(row.get("currency")).strip().upper()) for row in rows_of(holdings)}
    return {code for fund, code in pairs if code and is_fund(fund)}


def stated_currency(holdings: Grid | None) -> str | None:
    """The book's currency, if a row of the investors has it."""
    rows = (row for row in rows_of(holdings) if fund_of(row) == "investors" and "currency" in row)
    return next((label(row["currency"]).strip().upper() for row in rows), None)


def needed_rates(rates: Grid, holdings: Grid | None, book: str | None, notes: list[str]) -> Grid | None:
    """The columns that lead from each class's currency to the book's, at every date that they have."""
    book, classes = book or stated_currency(holdings), class_currencies(holdings)
    if not book and len(classes) > 1:
        raise InputError(
            f"The classes are in {listed(sorted(classes))}, and the statement's titles do not say which "
            "currency its amounts are in. Add it, as in --currency "
            f"{'USD' if 'USD' in classes else min(classes)}."
        )
    if not book or not (foreign := sorted(classes - {book})):
        notes.append(
            "The rates are not used, because the holdings give no class in another currency than the book's. "
            "A column titled currency says so, with --currency for the book's own."
        )
        return None
    grid = RatesReading(rates, "").only([book, *foreign])
    if len(grid[0]) == 1:
        raise InputError(
            f"The rates do not lead from {listed(foreign)} to {book}. Give a column titled "
            f"{foreign[0]}{book}."
        )
    return grid


def check_rate_dates(rates: Grid, returns: Panel) -> None:
    """Refuse rates of other years than the returns."""
    days = sorted(filter(None, (day_of(row, "the rates") for row in rows_of(rates))))
    first, last = returns.frequency.periods(np.array([days[0], days[-1]], dtype="datetime64[D]"))
    if last < returns.periods[0] or first > returns.periods[-1] + returns.periods_per_year:
        raise InputError(
            f"The rates run from {days[0]} to {days[-1]}, and the returns from {returns.when(0)} to "
            f"{returns.when(-1)}. Give the rates of those dates."
        )


def rate_notes(rates: Grid | None, holdings: Grid | None, book: str | None, returns: Panel) -> list[str]:
    """A sentence on the classes' currencies for which the workbook's rates are absent, or stop early."""
    if not rates or not (book := book or stated_currency(holdings)):
        return []
    short = []
    for code in sorted(class_currencies(holdings) - {book}):
        header, *rows = grid = RatesReading(rates, "").only([book, code])
        whole = (row for row in rows_of(grid) if len(row) == len(header))
        days = np.array([day_of(row, "the rates") for row in whole], dtype="datetime64[D]")
        if not rows or not len(days) or returns.frequency.periods(days).max() < returns.periods[-1]:
            short.append(code)
    words = f"There is no rate from {listed(short)} to {book} for {returns.when(-1)}. Give one with --rates."
    return [words] * bool(short)
