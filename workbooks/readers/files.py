"""Open a file by what it holds, whatever its name, and find the one sheet that has the table."""

import stat
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from analytics.errors import InputError, RiskError, listed
from workbooks.readers.archive import only_member
from workbooks.readers.delimited import split_text
from workbooks.readers.encoding import decode
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import MAX_FILE_BYTES, MEGABYTE, NoTable, Sheet
from workbooks.readers.spreadsheets import COMPOUND_MARK, ZIP_MARK, open_workbook

T = TypeVar("T")


def find_in_file(path: Path, options: ReadOptions, find: Callable[[Sheet], T]) -> T:
    """What ``find`` makes of the file's only sheet for which it does not raise ``NoTable``."""
    data = load_bytes(path)
    if data.startswith(ZIP_MARK):
        data = only_member(data, path.name) or data
    if not data.startswith((ZIP_MARK, COMPOUND_MARK)):
        text, notes = decode(data, path.name, options)
        if not text.strip():
            raise InputError(f"{path.name} is empty. Give a file with data.")
        return find(split_text(text, path.name, notes))
    book = open_workbook(data, path.name)
    titles = book.titles(options.sheet)
    if len(titles) == 1:
        return find(book.sheet(titles[0]))
    found: dict[str, T | RiskError] = {}
    for title in titles:
        try:
            found[title] = find(book.sheet(title))
        except NoTable:
            continue
        except RiskError as error:
            found[title] = error
    if len(found) != 1:
        raise InputError(
            f"{path.name} has {'several sheets with such data' if found else 'no sheet with such data'}: "
            f"{listed(found or titles, 8)}. Choose one with {options.flag('sheet')}."
        )
    (only,) = found.values()
    if isinstance(only, RiskError):
        raise only
    return only


def load_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path} is a folder. Name a file.")
        with path.open("rb") as file:
            # A pipe has no size, so the reading itself is bounded too.
            data = b"" if status.st_size > MAX_FILE_BYTES else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror or error}. Close it elsewhere or check its permissions."
        ) from None
    if max(status.st_size, len(data)) > MAX_FILE_BYTES:
        raise InputError(
            f"{path.name} is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. Split it."
        )
    return data
