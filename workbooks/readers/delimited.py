"""Split text into cells, by the separator that makes the most numbers and dates of it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator

from analytics.errors import InputError
from udfs.cells.dates import is_date
from udfs.cells.grid import Cell, Grid
from workbooks.csv_output import unguarded
from workbooks.readers.numbers import is_number
from workbooks.readers.sheet import MAX_SHEET_CELLS, Sheet, require_size

# The comma comes last, because it also splits decimals and sentences.
_DELIMITERS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_SAMPLE_COLUMNS = 30
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u202a\u202c\ufeff"))


def split_text(text: str, name: str, notes: tuple[str, ...] = ()) -> Sheet:
    """The cells of a CSV or TSV file."""
    if text.lstrip()[:1] == "<" and re.search(r"<(html|table|\?xml|!doctype)", text[:2000], re.IGNORECASE):
        raise InputError(f"{name} is a web page or XML. Open it in a spreadsheet and save it as xlsx or CSV.")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _find_delimiter(text[:_SAMPLE_CHARACTERS])
    if text.count(delimiter) > MAX_SHEET_CELLS and delimiter != " ":
        raise InputError(f"{name} has more than the limit of {MAX_SHEET_CELLS:,} cells. Split it.")
    rows = _rows(text, delimiter, name)
    width = max(map(len, rows), default=0)
    require_size(len(rows), width, name)
    for row in rows:
        row += [None] * (width - len(row))
    return Sheet(rows, name, delimiter, notes=notes)


def clean_text(text: str) -> Cell:
    """Text without outer spaces, invisible marks or what only keeps a spreadsheet from evaluating it."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = text.strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        text = text[2:-1].strip()
    return text or None


def _unusual_cell(text: str) -> Cell:
    original = unguarded(text)
    return clean_text(text) if original == text else original.strip() or None


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _find_delimiter(sample: str) -> str:
    scores = {delimiter: _score(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores.values())
    if not best:
        if _score(sample, " ") and not any(mark in sample for mark in _DELIMITERS):
            return " "
        # A table of words alone, such as terms.
        return max(reversed(_DELIMITERS), key=sample.count)
    return next(delimiter for delimiter, score in scores.items() if score >= 0.6 * best)


def _score(sample: str, delimiter: str) -> int:
    try:
        rows = [row for row in _records(sample, delimiter) if len(row) > 1][:_SAMPLE_ROWS]
    except csv.Error:
        return 0
    cells = (clean_text(cell) for row in rows for cell in row[:_SAMPLE_COLUMNS])
    return sum(is_number(cell) or is_date(cell) for cell in cells)


def _rows(text: str, delimiter: str, name: str) -> Grid:
    # A quoted cell may hold a line break, but not the following rows of the table.
    swallowed = re.compile(rf"[\r\n][^\r\n]*{re.escape(delimiter)}[-+(]?\d")
    has_quotes = '"' in text
    unusual = not text.isascii() or '="' in text or "'" in text
    rows: Grid = []
    try:
        for record in _records(text.rstrip(), delimiter):
            if has_quotes and any("\n" in cell and swallowed.search(cell) for cell in record):
                raise csv.Error
            if unusual:
                rows.append([_unusual_cell(cell) for cell in record])
            else:
                rows.append([cell.strip() or None for cell in record])
            if len(rows) > MAX_SHEET_CELLS // 4:
                raise InputError(
                    f"{name} has more than the limit of {MAX_SHEET_CELLS // 4:,} rows. Split it."
                )
    except csv.Error:
        raise InputError(
            f"Row {len(rows) + 1} of {name} has a quotation mark that is never closed, or an endless cell. "
            "Correct that row."
        ) from None
    return rows
