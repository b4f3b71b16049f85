"""A cached property that takes arguments."""

import functools
import hashlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, cast

import numpy as np

__all__: list[str] = []

_Method = TypeVar("_Method", bound=Callable[..., Any])


def remembered(most: int) -> Callable[[_Method], _Method]:
    """Keep a method's latest results on its object, which must not change. They go when the object does.

    Every caller gets the same result, and must not write to it.
    """

    def decorate(method: _Method) -> _Method:
        @functools.wraps(method)
        def recall(owner: object, *given: object, **named: object) -> object:
            kept, key = vars(owner).setdefault(f"_kept_{method.__name__}", {}), _key((given, named))
            kept[key] = result = kept.pop(key) if key in kept else method(owner, *given, **named)
            if len(kept) > most:
                del kept[next(iter(kept))]
            return result

        return cast(_Method, recall)

    return decorate


def _key(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, list | tuple):
        return tuple(map(_key, value))
    if isinstance(value, Mapping):
        return _key([*value.items()])
    if is_dataclass(value):
        return _key([getattr(value, each.name) for each in fields(value)])
    return cast(Hashable, value)
