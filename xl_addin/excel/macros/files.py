"""New workbook, Update, Rebuild and Values-only copy. Each writes a new file and opens it."""

import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from analytics.errors import InputError
from workbooks.readers import ReadOptions, read_book, read_selection, read_series
from workbooks.rebuild import rebuild as rebuild_file
from workbooks.sheets.book import Book
from workbooks.templates import TEMPLATES, build
from workbooks.templates.choices import Choices, checked_inputs
from workbooks.templates.inputs import Inputs, sample_inputs
from workbooks.update import News
from workbooks.update import update as update_file
from workbooks.update.names import Names
from xl_addin.excel.macros.output import free_path, path_beside
from xl_addin.excel.macros.reading import read_asking, without_flags
from xl_addin.excel.macros.repair import rebind
from xl_addin.excel.macros.selection import SELECTION, read_cells, selected_table
from xl_addin.excel.macros.user import Cancelled, User
from xl_addin.excel.values_only import write_values_only

_USE_HOLDINGS = ("fund-of-funds", "var-backtest", "fees")


def new_workbook(book: Any, user: User, template: str, source: str) -> str:
    """A template on the ``selection``, a ``file`` or the ``sample`` data."""
    inputs, accounts = (
        (sample_inputs(template), []) if source == "sample" else _inputs(book, user, template, source)
    )
    path = free_path(book, user.file_to_write(f"{template}.xlsx"))
    build(template, inputs, partial(show_progress, book)).save(path)
    return "\n\n".join([_open(book, path, user), *accounts])


def _inputs(book: Any, user: User, template: str, source: str) -> tuple[Inputs, list[str]]:
    """The user's data, and a line on how each part of it was read."""
    repair = template == "data-repair"
    if source == "selection":
        origin = book.name
        returns = read_asking(
            partial(read_selection, read_cells(selected_table(book)), SELECTION), user, repair
        )
    elif path := user.file_to_read("The funds' returns"):
        origin = path.name
        returns = read_asking(partial(read_series, path), user, repair)
    else:
        raise Cancelled
    factors = holdings = None
    if TEMPLATES[template].uses_factors and (
        path := user.file_to_read("The factors' returns (Cancel for none)")
    ):
        chosen = path
        factors = read_asking(lambda how: read_series(chosen, replace(how, of_funds=False)), user)
    if template in _USE_HOLDINGS and (path := user.file_to_read("The holdings (Cancel for equal weights)")):
        holdings = read_asking(partial(read_book, path), user)
    accounts = [without_flags(each.account) for each in (returns, factors, holdings) if each]
    if factors and factors.panel.frequency.name != returns.panel.frequency.name:
        lower = min(returns.panel, factors.panel, key=lambda panel: panel.periods_per_year).frequency.name
        options = ReadOptions(kind="returns", frequency=lower)
        returns = read_selection(returns.grid, origin, options)
        factors = read_selection(factors.grid, "the factors", options)
        accounts.append(f"The more frequent of the two was compounded to {lower} returns.")
    question = "Are the returns net of the funds' fees, as funds report them, or gross?"
    choices = Choices(
        origin,
        terms=[holdings.terms] if holdings and holdings.terms else [],
        returns_are=user.choose(question, ("net", "gross")) if template == "fees" else None,
        repair=repair,
        currency=holdings.currency if holdings else None,
    )
    notes: list[str] = []
    inputs = checked_inputs(returns, factors, holdings.grid if holdings else None, choices, notes)
    return inputs, [*accounts, *notes]


def rebuild(book: Any, user: User) -> str:
    """A generated workbook built again around its inputs as they now stand, saved or not."""
    with saved_copy(book) as copy:
        rebuilt, left_behind = rebuild_file(copy, partial(show_progress, book))
    return _save_beside(book, user, rebuilt, "rebuilt", [], left_behind)


def update(book: Any, user: User) -> str:
    """A generated workbook, saved or not, with new files merged into it."""
    returns = factors = holdings = None
    if path := user.file_to_read("The new returns (Cancel for none)"):
        returns = read_asking(partial(read_series, path), user)
    if file := user.file_to_read("The new factor returns (Cancel for none)"):
        factors = read_asking(lambda how: read_series(file, replace(how, of_funds=False)), user)
    if path := user.file_to_read("The new holdings (Cancel for none)"):
        holdings = read_asking(partial(read_book, path), user)
    if not (returns or factors or holdings):
        raise Cancelled

    def is_same(name: str, known: str) -> bool:
        return user.choose(f"'{name}' is nearly '{known}'. Which is it?", ("the same", "new")) == "the same"

    with saved_copy(book) as copy:
        try:
            news = News(returns, factors, holdings, Names(ask=is_same))
            updated, changes, left_behind = update_file(copy, news, partial(show_progress, book))
        except InputError as error:
            raise InputError(without_flags(str(error))) from error
    return _save_beside(book, user, updated, "updated", ["\n".join(changes)], left_behind)


def _save_beside(book: Any, user: User, new: Book, word: str, said: list[str], left_behind: list[str]) -> str:
    """Save and open a new workbook under the old one's name and a word. Gives the closing message."""
    path = path_beside(book, user, f"{Path(book.name).stem.partition(f' {word}')[0]} {word}.xlsx")
    new.save(path)
    notes = ["Not carried over:\n" + "\n".join(left_behind)] if left_behind else []
    return "\n\n".join([f"{_open(book, path, user)} {book.name} is unchanged.", *said, *notes])


def values_only_copy(book: Any, user: User) -> str:
    """Any workbook as it now stands, without its formulas."""
    book.app.calculate()
    with saved_copy(book) as copy:
        path = path_beside(book, user, f"{copy.stem} values{copy.suffix}")
        write_values_only(copy, path)
    book.app.books.open(str(path))
    return f"Saved as {path}."


@contextmanager
def saved_copy(book: Any) -> Iterator[Path]:
    """The open workbook in a scratch file. It stays as it is, under its own name."""
    name = Path(book.name if book.api.Path else f"{book.name}.xlsx")
    if name.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f"Save {book.name} as an Excel Workbook (.xlsx) first.")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / name
        book.api.SaveCopyAs(str(copy))
        if not zipfile.is_zipfile(copy):
            raise InputError(
                f"{book.name} is encrypted or not an .xlsx file. Save it as one, with no password."
            )
        try:
            yield copy
        except InputError as error:
            raise InputError(str(error).replace("fofrisk report", "New workbook")) from error


def show_progress(book: Any, done: int, total: int, step: str) -> None:
    book.app.status_bar = f"fofrisk: step {done + 1} of {total}, {step}"


def _open(book: Any, path: Path, user: User) -> str:
    """Bound at once: Excel is not idle, and so would not get to it, until the closing message is gone."""
    return f"Saved as {path}. {rebind(book.app.books.open(str(path)), user)}".strip()
