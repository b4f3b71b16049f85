"""Copies whose arrays cannot be written to, so that many callers can share one, and the size of an object."""

import copy
import sys
from dataclasses import is_dataclass
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")

_PLAIN = {int, float, bool, str, type(None)}


def seal(value: T) -> tuple[T, int]:
    """A copy of arrays within dataclasses, tuples, lists and dicts, and about how many bytes it holds."""
    return cast(T, copied := _sealed(value)), footprint(copied)


def _sealed(value: Any) -> object:
    if isinstance(value, np.ndarray):
        if value.flags.writeable or not value.flags.owndata:
            value = value.copy(order="K")
            value.flags.writeable = False
        return value
    if type(value) in (tuple, list):
        return type(value)(value if _PLAIN.issuperset(map(type, value)) else map(_sealed, value))
    if type(value) is dict:
        return {key: _sealed(each) for key, each in value.items()}
    if is_dataclass(value):
        vars(copied := copy.copy(value)).update(cast(dict[str, object], _sealed(vars(value))))
        return copied
    return value


def footprint(value: object) -> int:
    """About how many bytes a value holds, through its attributes, tuples, lists and dicts."""
    sizes: dict[int, int] = {}
    waiting: list[Any] = [value]
    while waiting:
        if id(each := waiting.pop()) not in sizes:
            sizes[id(each)] = sys.getsizeof(each)
            if isinstance(each, np.ndarray):
                waiting.append(each.base)
            elif isinstance(each, tuple | list | dict):
                waiting += each.values() if isinstance(each, dict) else each
            elif not callable(each):
                waiting.append(getattr(each, "__dict__", None))
    return sum(sizes.values())
