"""The dates in lines of text: a statement's title, or the title of a column."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from analytics.errors import InputError, listed
from udfs.cells.dates import is_date, readings
from udfs.cells.grid import fold
from workbooks.readers.axis import read_days
from workbooks.readers.options import ReadOptions

__all__: list[str] = []

_WORD = r"[^\W\d_]{3,10}\.?"
_DATE = re.compile(
    r"(?<![^\W_])(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d{4}|\d\d)"
    rf"|\d\d?(st|nd|rd|th|er)?\.?[ -]?(de |of )?{_WORD},?[ -]?(de )?(\d{{4}}|\d\d)"
    rf"|{_WORD} \d\d?(st|nd|rd|th)?(, ?| )\d{{4}}|{_WORD},?[ -](de )?\d{{4}}|{_WORD}(-| ?')\d\d"
    r"|\d{4}-\d\d|\d\d[/.]\d{4}|q[1-4][ -]\d{4}|\d{4}[ -]?q[1-4]|(19|20)\d{6}|(?<=of |at |te "
    r"|e: )[34]\d{4}$)(?!\d)"
)
_END = r"[\s:,(]*(the |le |el |il )?$"
_OF_THE_VALUES = re.compile(
    r"\b(as (of|at|on)( date)?|asof|end(ed|ing)?( date| on)?|(valuation|statement|nav|position|value"
    r"|holdings?) "
    r"date|valued (at|on)|at|to|through|thru|per|zum|bis|\w*stichtag|stand|au|al|a|em|date de valorisation)"
    rf"{_END}|\d ?[-\u2013] ?$"
)
_OF_SOMETHING_ELSE = re.compile(
    r"\b(print\w*|run|generated|created|produced|prepared|issued?|exported|downloaded|published|sent|updated"
    r"|inception|launch\w*|since|commence\w*|from|beginning|start\w*|opening|prior|previous|compar\w+|until"
    r"|next [\w ]+|approved|signed"
    r"|due"
    r"|erstellt|\w*druck\w*|vom|seit|imprimé|édité|du|depuis|impreso|desde|stampato|dal)"
    rf"( (on|at|am|le|el|il|date|time|with|to|period|month|of operations|as of))*{_END}"
)
_SPANS = {
    r"(twelve|12) months|year(?! to)|jahr|exercice": 12,
    r"(nine|9) months": 9,
    r"(six|6) months|half[- ]year": 6,
    r"(three|3) months|quarter|quartal|trimestre": 3,
    r"(two|2) months": 2,
    r"(one )?month|monat|mois|mes": 1,
}
_FROM = re.compile(rf"\b(from|vom|du|del|dal|period|beginning){_END}")


def dates_in(text: str) -> Iterator[tuple[str, str, str]]:
    """Each date in a text, in lower case: what stands before it, the date, and what stands after it."""
    words, start = fold(text), 0
    while found := _DATE.search(words, start):
        day = re.sub(r"(?<=\d)er\b| of(?= )", "", found[0])
        if is_date(day):
            yield words[: found.start()], day, words[found.end() :]
        start = found.end() if is_date(day) else found.start() + 1


def statement_date(captions: Sequence[str], name: str, options: ReadOptions) -> date | None:
    """The date that title lines give to the values. That of printing, or of the period's start, is not."""
    found = [each for text in captions for each in dates_in(text) if not _OF_SOMETHING_ELSE.search(each[0])]
    cued = [day for before, day, _ in found if _OF_THE_VALUES.search(before)]
    plain = [day for before, day, _ in found if "report" not in before[-14:]]
    texts = cued or plain or [day for _, day, _ in found]
    if not texts:
        return None
    days = set(days_of(texts, captions, name, options))
    if len(days) > 1:
        raise InputError(
            f"The titles of {name} have several dates: {listed(sorted(map(str, days)))}. Keep that of the "
            "values, as in 'As of 2024-03-31', or add a column 'date'."
        )
    return days.pop()


def days_of(texts: Sequence[str], captions: Sequence[str], name: str, options: ReadOptions) -> list[date]:
    """Dates in titles. Any other date in the title lines may show whether the day or the month is first."""
    others = [day for text in captions for _, day, _ in dates_in(text) if None in readings(day)]
    return read_days([*texts, *others], name, options)[: len(texts)]


def months_covered(captions: Sequence[str], end: date) -> int | None:
    """The length of the period that title lines name, as in "for the quarter ended"."""
    for text in captions:
        for before, day, after in dates_in(text):
            ranged = _FROM.search(before) or re.match(r" ?([-\u2013]|to|through|bis|au|al) ", after)
            starts = [each for each in readings(day) if each and each < end] if ranged else []
            if start := next((each for each in starts if each.day == 1), starts[0] if starts else None):
                return months_between(start, end)
            for words, months in _SPANS.items():
                if re.search(rf"\b({words}) (period )?(ended|ending|to|zum|clos le|au){_END}", before):
                    return months
    return None


def months_between(start: date, end: date) -> int:
    """The months from an opening value to a closing value. An opening may be dated the first of its month."""
    return (end.year - start.year) * 12 + end.month - start.month + (start.day < 5)
