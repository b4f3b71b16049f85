"""Copies whose arrays cannot be written to, so that many callers can share one."""

import copy
import sys
from dataclasses import is_dataclass
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")

_PLAIN = {int, float, bool, str, type(None)}


def seal(value: T) -> tuple[T, int]:
    """A copy of arrays within dataclasses, tuples, lists and dicts, and about how many bytes it holds."""
    sizes: list[int] = []
    return cast(T, _sealed(value, sizes, {})), sum(sizes)


def _sealed(value: Any, sizes: list[int], seen: dict[int, object]) -> object:
    if id(value) not in seen:
        seen[id(value)] = copied = _copy(value, sizes, seen)
        sizes.append(sys.getsizeof(copied))
    return seen[id(value)]


def _copy(value: Any, sizes: list[int], seen: dict[int, object]) -> object:
    if isinstance(value, np.ndarray):
        if value.flags.writeable or not value.flags.owndata:
            value = value.copy(order="K")
            value.flags.writeable = False
        return value
    if type(value) in (tuple, list):
        if _PLAIN.issuperset(map(type, value)):
            sizes.append(sum(map(sys.getsizeof, value)))
            return type(value)(value)
        return type(value)(_sealed(each, sizes, seen) for each in value)
    if type(value) is dict:
        return {key: _sealed(each, sizes, seen) for key, each in value.items()}
    if is_dataclass(value):
        copied = copy.copy(value)
        vars(copied).update(cast(dict[str, object], _sealed(vars(value), sizes, seen)))
        return copied
    return value
