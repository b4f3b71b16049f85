"""What a worksheet function takes and gives, in Python's terms."""

import inspect
import types
import typing
from datetime import date
from enum import Enum, auto
from functools import cache
from typing import Any

from analytics.series.panel import Panel
from udfs.registry import WorksheetFunction


class Takes(Enum):
    """The form of an argument."""

    WORD = auto()
    NUMBER = auto()
    WHOLE = auto()
    DAY = auto()
    SERIES = auto()
    NUMBER_OR_SERIES = auto()
    NUMBERS = auto()
    """One number or many, each of which stands alone."""
    BOUNDS = auto()
    NAMES = auto()
    TABLE = auto()
    ANYTHING = auto()


class Gives(Enum):
    """The form of a result."""

    TEXT = auto()
    VALUE_PER_SERIES = auto()
    VALUE_PER_NUMBER = auto()
    SERIES_PER_SERIES = auto()
    ONE_COLUMN = auto()
    TABLE = auto()


LAID_OUT_AS_GIVEN = frozenset(
    {"DATA_CLEAN", "FILL_GAPS", "PCA_BACKFILL", "TO_CURRENCY", "TO_RETURNS", "UNSMOOTH_RETURNS"}
)
"""The formulas whose result has a header and dates only if their first argument has them."""
_SERIES_PER_SERIES = LAID_OUT_AS_GIVEN | {
    "FACTOR_RETURNS",
    "GROSS_RETURNS",
    "RISK_PERIOD",
    "ROLLING_STATS",
    "SETTLED_RETURNS",
}
_ONE_COLUMN = {
    "FOF_CHANGE",
    "FOF_FORECAST",
    "FOF_OFFICIAL",
    "FOF_PRO_FORMA",
    "FOF_RETURNS",
    "FOF_RISK",
    "FOF_STATUS",
}

# These arguments are declared as bare cells, or as a panel that is no series.
_BY_NAME = {
    "data": Takes.SERIES,
    "lower": Takes.BOUNDS,
    "upper": Takes.BOUNDS,
    "moments": Takes.TABLE,
    "parameters": Takes.TABLE,
    "names": Takes.NAMES,
    "trigger": Takes.ANYTHING,
}
_BY_TYPE = {
    str: Takes.WORD,
    float: Takes.NUMBER,
    int: Takes.WHOLE,
    date: Takes.DAY,
    Panel: Takes.SERIES,
    float | Panel: Takes.NUMBER_OR_SERIES,
    object: Takes.ANYTHING,
}


@cache
def takes(function: WorksheetFunction) -> dict[str, Takes]:
    """The form of each argument, by its name."""
    annotations = inspect.signature(function.declaration).parameters
    return {
        each.name: Takes.WORD if each.choices else _form(each.name, annotations[each.name].annotation)
        for each in function.parameters
    }


def _form(name: str, annotation: Any) -> Takes:
    if typing.get_origin(annotation) in (typing.Union, types.UnionType):
        annotation = typing.get_args(annotation)[0]
    read_as = typing.get_args(annotation)[0]
    if getattr(read_as, "__name__", "") == "ndarray":
        return Takes.NUMBERS
    return _BY_NAME.get(name) or _BY_TYPE.get(read_as, Takes.TABLE)


@cache
def gives(function: WorksheetFunction) -> Gives:
    """The form of the result."""
    declared = inspect.signature(function.declaration).return_annotation
    if declared is str:
        return Gives.TEXT
    if float in typing.get_args(declared):
        by_number = takes(function)[function.parameters[0].name] is Takes.NUMBERS
        return Gives.VALUE_PER_NUMBER if by_number else Gives.VALUE_PER_SERIES
    if function.name in _SERIES_PER_SERIES:
        return Gives.SERIES_PER_SERIES
    return Gives.ONE_COLUMN if function.name in _ONE_COLUMN else Gives.TABLE
