"""Read a file or a selection, asking the user whatever the command line would want a flag for."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from analytics.errors import RiskError, listed
from workbooks.readers import Reading, ReadOptions
from xl_addin.excel.macros.user import User

T = TypeVar("T")

_CHOICES = {
    "kind": ("returns", "percent", "prices"),
    "dates": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "frequency": ("weekly", "monthly", "quarterly", "half-yearly", "yearly"),
    "sheet": (),
    "encoding": (),
    "skip-columns": (),
    "columns": (),
}
_FLAG = re.compile(rf"(?<![\w'-])--({'|'.join(_CHOICES)})\b")
_FLAG_BEFORE_VALUE = re.compile(
    rf"{_FLAG.pattern} (?=cp\d|{'|'.join(word for words in _CHOICES.values() for word in words)})"
)


_JUDGED = re.compile(
    r"Taken as (a benchmark|the risk-free rate|the fund of funds)|Left out as no series: '[^']*' \("
)
_QUESTIONS = {
    "columns": "Type the headings of the series to read, with commas between them:",
    "skip-columns": "Type the headings to leave out, with commas between them, or press Cancel:",
}


def read_asking(read: Callable[[ReadOptions], T], user: User, keep_impossible: bool = False) -> T:
    """``read`` again and again, with one more option settled each time that its refusal names one.

    An account that doubts the unit gets the question too, and one that has judged what a column is gets a
    chance to choose the columns, since the ribbon has no other way to give either.
    """
    options, asked = ReadOptions(keep_impossible=keep_impossible), False
    while True:
        try:
            result = read(options)
            if (
                isinstance(result, Reading)
                and not options.columns
                and not asked
                and _JUDGED.search(result.account)
            ):
                asked = True
                if user.choose(without_flags(result.account), ("go on", "choose the columns")) != "go on":
                    options = _with_answer(
                        options, "columns", f"The columns are {listed(result.headings, 30)}.", user
                    )
                    continue
            if options.kind or not isinstance(result, Reading) or "add --kind" not in result.account:
                return result
            if user.choose(without_flags(result.account), ("decimals", "percent")) == "decimals":
                return result
            options = replace(options, kind="percent")
        except RiskError as error:
            open_options = [
                name for name in _FLAG.findall(str(error)) if not getattr(options, name.replace("-", "_"))
            ]
            message = without_flags(str(error))
            if not open_options:
                raise type(error)(message) from error
            options = _with_answer(options, open_options[0], message, user)


def _with_answer(options: ReadOptions, name: str, message: str, user: User) -> ReadOptions:
    if choices := _CHOICES[name]:
        answer: Any = user.choose(message, choices)
    else:
        answer = user.ask(f"{message}\n\n{_QUESTIONS.get(name, f'Type the {name}:')}")
    change: dict[str, Any] = {name.replace("-", "_"): (answer,) if name in _QUESTIONS else answer}
    return replace(options, **change)


def without_flags(message: str) -> str:
    """A reader's message for someone who has no command line."""
    message = re.sub(
        r' To go on without \w+, add --skip-columns "[^"]*"\.|, as in --[\w-]*columns "[^"]*"', "", message
    )
    message = re.sub(r"\b([Aa])dd (?=--)", lambda found: "Choose " if found[1] == "A" else "choose ", message)
    message = re.sub(rf" with {_FLAG.pattern}(?=\.)", "", message)
    return _FLAG.sub(r"the \1", _FLAG_BEFORE_VALUE.sub("", message))
