"""The words by which a file says that a return is an estimate, or final."""

import re
from collections.abc import Sequence
from itertools import islice

from analytics.errors import InputError
from udfs.cells.grid import Cell, fold, label
from workbooks.readers.axis import View
from workbooks.readers.long_form import Column
from workbooks.readers.numbers import is_missing_mark
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_ESTIMATE = r"(\w+ )?estimat\w*( \w+)?|est|prelim\w*|provisional|flash|indicative|mtd|month to date"
_FINAL = r"final\w*|confirmed|actual|official|(un)?audited|revised|restated|definitive"
_IS_ESTIMATE, _IS_FINAL = re.compile(rf"{_ESTIMATE}|e|p"), re.compile(rf"{_FINAL}|f|a")
_STATUS_TITLE = re.compile(r"\b(status|type|flag|basis|stage|estimate|est|final)\b")
_QUESTION = re.compile(rf"(is )?(?P<estimate>{_ESTIMATE})|(is )?({_FINAL})")
_ANSWERS = {
    **dict.fromkeys(("yes", "y", "true", "x", "1"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}
_AFTER_A_DATE = re.compile(r"(\((e|p|est\.?|estimated?|prelim\w*\.?|mtd)\)|\s(e|est\.?|mtd))$", re.I)
_MOST_WORDS = 12


def estimates_in(column: Column, view: View, lines: Sequence[int]) -> list[bool] | None:
    """Which rows a column of statuses calls estimates; ``None`` for any other column. A blank is final."""
    title = title_of(column.title)
    question, titled = _QUESTION.fullmatch(title), bool(_STATUS_TITLE.search(title))
    distinct = (cell for cell in set(column.cells) if not is_missing_mark(cell))
    given = list(islice(distinct, None if titled else _MOST_WORDS + 1))
    if not given or (len(given) > _MOST_WORDS and not titled) or (column.numeric and not question):
        return None
    words = {cell: title_of(cell) for cell in given}
    if question and all(fold(label(cell)) in _ANSWERS for cell in words):
        yes = {cell for cell in words if _ANSWERS[fold(label(cell))]}
        return [(cell in yes) == bool(question["estimate"]) for cell in column.cells]
    estimates = {cell for cell, word in words.items() if _IS_ESTIMATE.fullmatch(word)}
    known = estimates | {cell for cell, word in words.items() if _IS_FINAL.fullmatch(word)}
    # Single letters may as well be share classes, or funds.
    spelt_out = any(len(words[cell]) > 1 for cell in known)
    if len(known) == len(words) and (spelt_out or (titled and "type" not in title)):
        return [cell in estimates for cell in column.cells]
    if not any(len(words[cell]) > 1 for cell in estimates) or column.numeric:
        return None
    if not titled:
        # A column of remarks says "estimate" among other things.
        return [cell in estimates for cell in column.cells] if _is_remarks(title) else None
    row = next(row for row, cell in enumerate(column.cells) if cell in words and cell not in known)
    raise InputError(
        f"'{name_of(column.cells[row])[:40]}' under '{column.title}' in {view.place(lines[row])} of "
        f"{view.name} does not say whether the return is an estimate. Write Estimate or Final."
    )


def _is_remarks(title: str) -> bool:
    return bool(re.fullmatch(r"(comment|remark|note)s?", title))


def estimates_by_date(cells: Sequence[Cell]) -> list[bool]:
    """Which dates are written as in "Mar 2024 (est)"; empty if none is."""
    marked = {cell for cell in set(cells) if isinstance(cell, str) and _AFTER_A_DATE.search(cell)}
    return [cell in marked for cell in cells] if marked else []


def status_in_title(title: str) -> bool | None:
    """Whether a heading calls its figures estimates, or final; ``None`` if it says neither."""
    words = set(title_of(title).split()) - {"return", "returns", "net", "ror", "performance", "nav"}
    # The month to date is also what the column of a finished month is called.
    text = " ".join(sorted(words - {"mtd"}))
    return True if re.fullmatch(_ESTIMATE, text) else False if _IS_FINAL.fullmatch(text) else None


def statuses_of(series: Column, all_series: Sequence[Column], statuses: Sequence[Column]) -> list[Column]:
    """The columns of statuses that speak of one column of a wide table.

    One that names a series speaks of that alone. Of several others, each speaks of the series on its left, or
    on its right if a status comes first.
    """

    def named(status: Column) -> Column | None:
        title = f" {title_of(status.title)} "
        found = [each for each in all_series if each.title and f" {title_of(each.title)} " in title]
        return max(found, key=lambda each: len(each.title), default=None)

    general = [status for status in statuses if named(status) is None]
    if len(general) > 1:
        if general[0].position < all_series[0].position:
            general = [status for status in general if status.position < series.position][-1:]
        else:
            general = [status for status in general if status.position > series.position][:1]
    return [*general, *(status for status in statuses if named(status) is series)]
