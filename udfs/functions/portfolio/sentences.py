"""Results put into the sentences of the committee's pack."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any, Literal, TypeAlias

from analytics.errors import InputError
from analytics.series.names import line_kind
from udfs.arguments import Cells, whole
from udfs.cells.dates import parse_dates
from udfs.cells.grid import Cell, is_blank, label
from udfs.notes import LONGEST_TEXT, joined
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

__all__: list[str] = []

_Rows: TypeAlias = list[dict[str, Any]]
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LONGEST_NAME = 70
# A book that is kept in thousands or millions needs decimals.
_LEAST_WHOLE_MONEY = 1000


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example(
        'RISK_SENTENCES(parts, "contributions")',
        "In the last month Ash added the most, 1.20% of net assets.",
        cell=(2, 1),
        tables={"parts": [["fund", "1m", "ytd", "note"], ["Ash", 0.012, 0.03, None]]},
    ),
)
def RISK_SENTENCES(
    result: Cells,
    topic: Literal["breaks", "contributions", "breaches", "restated", "terms"] = "breaks",
    count: Annotated[int, whole(1, 1000)] = 3,
) -> Table:
    """A result in words for a committee, a sentence to a row under the title `sentence`.

    If there are more sentences than are asked for, one further row says how many.

    Args:
        result: The table of FOF_RECONCILE, FOF_CONTRIBUTION or FOF_BREACHES, or the view restated of
            RISK_PUBLISHED or terms of FOF_LIQUIDITY.
        topic: Which of those it is.
        count: The most sentences to give.
    """
    header, *body = [row for row in result if not is_blank(row)] or [[]]
    rows = [dict(zip(map(label, header), row, strict=True)) for row in body]
    try:
        found = list(_TOPICS[topic](rows))
    except (KeyError, TypeError, ValueError):
        raise InputError(f"result is no table of {topic}. Give the whole result, with its header.") from None
    more = [f"And {len(found) - count} more."] * (len(found) > count)
    return [[each[:LONGEST_TEXT]] for each in ("sentence", *found[:count], *more)]


def _name(cell: Cell) -> str:
    name = label(cell)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def _day(cell: Cell) -> str:
    day = parse_dates([cell], "result")[0]
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"


def _breaks(rows: _Rows) -> Iterator[str]:
    for row in rows:
        figures = row["statement"], row["expected"], abs(row["amount"])
        digits = 0 if max(map(abs, figures)) >= _LEAST_WHOLE_MONEY and figures[2] >= 1 else 2
        stated, expected, amount = (f"{each:,.{digits}f}" for each in figures)
        words = (
            f"{_name(row['fund'])}, {_day(row['date'])} ({row['check']}): the statement has {stated} where "
            f"{expected} is expected, a break of {amount}."
        )
        yield joined([words, label(row["note"])], LONGEST_TEXT) or words


def _contributions(rows: _Rows) -> Iterator[str]:
    funds = [row for row in rows if row["fund"] != "total" and not line_kind(label(row["fund"]))]
    monthly = any(isinstance(row["1m"], float) for row in funds)
    column, span = ("1m", "In the last month") if monthly else ("ytd", "In the year to date")
    ranked = sorted((row for row in funds if isinstance(row[column], float)), key=lambda row: row[column])
    ends = [row for row in ranked[:1] if row[column] < 0] + [row for row in ranked[-1:] if row[column] > 0]
    parts = [
        f"{_name(row['fund'])} {'added' if row[column] > 0 else 'cost'} the most, {abs(row[column]):.2%}"
        + " of net assets" * (not place)
        + " (an estimate)" * ("estimate" in label(row["note"]))
        for place, row in enumerate(sorted(ends, key=lambda row: -abs(row[column])))
    ]
    if parts:
        yield f"{span} {', and '.join(parts)}."


def _breaches(rows: _Rows) -> Iterator[str]:
    words = {"var": "VaR", "es": "ES", "any fund": "Any one fund"}
    for row in rows:
        since = f"since {_day(row['since'])}" if row["since"] else "since a date that is not known"
        cause = f" ({row['cause']})" if row["cause"] else ""
        yield f"{words.get(row['name'], _name(row['name']))} {since}{cause}."


def _restated(rows: _Rows) -> Iterator[str]:
    for row in sorted((row for row in rows if row["change"]), key=lambda row: -abs(row["change"])):
        yield (
            f"The return for {row['period']} was given as {row['last published']:.2%} and is now "
            f"{row['now']:.2%} ({row['change']:+.2%})."
        )


def _terms(rows: _Rows) -> Iterator[str]:
    words = {"gated": "is gated", "suspended": "has suspended dealing", "side pocket": "is a side pocket"}
    for row in sorted((row for row in rows if row["status"] in words), key=lambda row: -row["weight"]):
        locked = ", and counts as locked" * (row["dealing"] == "locked")
        yield f"{_name(row['fund'])} ({row['weight']:.1%} of the portfolio) {words[row['status']]}{locked}."


_TOPICS: dict[str, Callable[[_Rows], Iterator[str]]] = {
    "breaks": _breaks,
    "contributions": _contributions,
    "breaches": _breaches,
    "restated": _restated,
    "terms": _terms,
}
