"""Small tables with one record a row and named columns: holdings, settings, terms, scenarios."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

from analytics.errors import InputError
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Cell, Grid, find_name, fold, is_blank, is_error, label
from udfs.cells.reading import refusal

_PERCENT_SIGN = re.compile(r" ?(%|\(%\))$")
_FIGURE = re.compile(r"[-+]?\d[\d.,/ %-]*")
_PER_YEAR = re.compile(r"^(annual|yearly) |,? \(?(% )?(p\.? ?a\.?|per (year|annum)|a year)\)?$")
_OPTION = re.compile(
    r"yes|no|y|n|true|false|none|never|hard|soft|high[- ]water( "
    r"mark)?|daily|weekly|monthly|quarterly|half-yearly|(semi-? ?)?annual(ly)?|yearly|(every )?\d+(\.\d+)? "
    r"?(%.*|bps?|d|m|y|days?|weeks?|months?|quarters?|years?)"
)
# Titles under which nothing can be a term.
REMARKS = re.compile(
    r"(comment|remark|note|source|description|reason|contact)s?|(fund "
    r")?(id|code|number)|isin|cusip|ticker|no\.?|#|(last )?(updated|reviewed)"
)


@dataclass(frozen=True)
class Record:
    """One row, its cells by column name. A column that the table lacks reads as blank."""

    cells: Mapping[str, Cell]
    where: str

    def has(self, column: str) -> bool:
        """Whether the cell holds anything."""
        return self.cells.get(column) is not None

    def text(self, column: str) -> str:
        """The cell as a name; empty if it is blank."""
        return label(self.cells.get(column))

    def number(self, column: str, default: float | None = None) -> float:
        """The cell as a number. Typed text such as "25%" is one; a blank needs a default."""
        cell = self.cells.get(column)
        if cell is None:
            if default is None and column not in self.cells:
                raise InputError(f"No column holds the {column} in {self.where}. Add one titled '{column}'.")
            if default is None:
                raise InputError(f"The {column} is missing in {self.where}. Type it in.")
            return default
        if isinstance(cell, str):
            text = cell.strip()
            try:
                cell = float(text[:-1]) / 100 if text.endswith("%") else float(text)
            except ValueError:
                raise refusal(cell, f"the {column} in {self.where}") from None
        if type(cell) is not float or not abs(cell) < float("inf"):
            raise refusal(cell, f"the {column} in {self.where}")
        return cell

    def date(self, column: str) -> date:
        """The cell as a date."""
        return parse_dates([self.cells.get(column)], f"the {column} in {self.where}")[0]


def read_records(
    grid: Grid,
    argument: str,
    columns: Sequence[str],
    aliases: Mapping[str, str] | None = None,
    usual: Sequence[str] = (),
    strict: bool = False,
    harmless: Collection[str] = (),
) -> list[Record]:
    """The rows that are not blank. A header may order the ``columns``; without one they stand in order.

    ``aliases`` maps other titles to columns. A title that is nearly a column's is refused as a likely slip;
    other titles are the user's own notes and are passed over. But while one of the ``usual`` columns is
    absent, figures under another title are refused: a fee or a limit must not vanish for its spelling.
    A ``strict`` table always refuses figures and option words under a title that is not ``harmless``.
    """
    rows = [(number, row) for number, row in enumerate(grid, 1) if not is_blank(row)]
    for number, row in rows:
        for column, cell in enumerate(row, 1):
            if is_error(cell):
                raise refusal(cell, f"row {number}, column {column} of {argument}")
    if not rows:
        return []
    titles = list(columns)
    first = [column_title(cell, columns, aliases) for cell in rows[0][1]]
    if all(isinstance(cell, str | None) for cell in rows[0][1]) and set(first) & set(columns):
        if not first[0] and columns[0] not in first:
            first[0] = columns[0]
        titles, rows = first, rows[1:]
        _check_titles(titles, columns, argument)
        if absent := [column for column in usual if column not in titles]:
            _refuse_stray_figures(titles, [row for _, row in rows], columns, absent[0], argument)
    if strict:
        _refuse_unknown(titles, [row for _, row in rows], columns, harmless, argument)
    return [Record(dict(zip(titles, row, strict=False)), f"row {n} of {argument}") for n, row in rows]


def refuse_repeats(rows: Iterable[tuple[str, str]]) -> None:
    """Refuse a name that stands in two rows. Each row is its name and the words for where it is."""
    first: dict[str, str] = {}
    for name, where in rows:
        if name and (earlier := first.setdefault(fold(name), where)) != where:
            raise InputError(f"'{name}' stands in {earlier} and a second time in {where}. Keep one row.")


def column_title(cell: Cell, columns: Sequence[str], aliases: Mapping[str, str] | None = None) -> str:
    """The column that a title stands for, with or without its unit or "a year"; else the title, folded."""
    title = _PERCENT_SIGN.sub("", fold(label(cell))).replace("_", " ")
    known = {**{column: column for column in columns}, **(aliases or {})}
    return known.get(title) or known.get(_PER_YEAR.sub("", title)) or title


def holds_terms(cells: Iterable[Cell]) -> bool:
    """Whether a column has figures, dates or option words, which could matter, and not only remarks."""
    words = (fold(label(cell)) for cell in cells if cell is not None)
    return any(_FIGURE.fullmatch(word) or _OPTION.fullmatch(word) for word in words)


def unknown_column(title: str, columns: Sequence[str], aliases: Mapping[str, str], where: str) -> str:
    """What to say of a column that could matter and is not understood."""
    known = {**aliases, **{column: column for column in columns}}
    nearest = known[get_close_matches(title, known, n=1, cutoff=0.0)[0]]
    return f"The column '{title}' of {where} is not understood. The nearest title is '{nearest}'."


def _refuse_unknown(
    titles: list[str], rows: Grid, columns: Sequence[str], harmless: Collection[str], argument: str
) -> None:
    for place in range(len(rows[0]) if rows else 0):
        title = titles[place] if place < len(titles) else ""
        if (
            title in columns
            or title in harmless
            or REMARKS.fullmatch(title)
            or not holds_terms(row[place] for row in rows)
        ):
            continue
        if not title:
            raise InputError(
                f"Column {place + 1} of {argument} has no title, and would be passed over. Title it, or "
                f"leave it out."
            )
        absent = [column for column in columns if column not in titles] or columns
        raise InputError(
            f"{unknown_column(title, absent, {}, argument)} Give it a known title, or leave it out."
        )


def _check_titles(titles: list[str], columns: Sequence[str], argument: str) -> None:
    absent = [column for column in columns if column not in titles]
    for title in titles:
        if title in columns and titles.count(title) > 1:
            raise InputError(f"{argument} has two columns for the {title}. Keep one.")
        if title not in columns and get_close_matches(title, absent, n=1, cutoff=0.8):
            find_name(title, absent, f"the columns that {argument} may have")


def _refuse_stray_figures(
    titles: list[str], rows: Grid, columns: Sequence[str], absent: str, argument: str
) -> None:
    for place, title in enumerate(titles):
        if title not in columns and any(_FIGURE.fullmatch(label(row[place])) for row in rows):
            raise InputError(
                f"The column '{title}' of {argument} is not understood, and there is none titled '{absent}'. "
                "Give it that title if that is what it holds, or leave it out."
            )
