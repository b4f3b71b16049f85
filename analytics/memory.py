"""Results kept by the content of their inputs, within a bounded memory."""

import functools
import hashlib
import io
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from analytics.errors import InputError, RiskError

P = ParamSpec("P")
T = TypeVar("T")

MAX_BYTES = 128 * 2**20
_ENTRY_OVERHEAD = 200


def digest(value: object) -> bytes:
    """A fingerprint of a value's content."""
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, protocol=4)
    pickler.fast = True  # No memo, so that equal content gives equal bytes whatever objects it shares.
    try:
        pickler.dump(value)
    except (pickle.PicklingError, AttributeError, TypeError, ValueError) as error:
        raise InputError(
            "An argument is not made of cells. Give numbers, text, dates or rows of them."
        ) from error
    return hashlib.sha256(buffer.getbuffer()).digest()


class Cache:
    """Drops the least recently used entries first.

    Entries are held pickled: their size is then exact, and no caller can change what another will get.
    Refusals are kept too, since some take a whole fit to find.
    """

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self.max_bytes = max_bytes
        self.size = 0
        self._entries: OrderedDict[bytes, bytes] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: bytes, compute: Callable[[], T]) -> T:
        """The value kept under ``key``, computed if it is not there."""
        with self._lock:
            if (kept := self._entries.get(key)) is not None:
                self._entries.move_to_end(key)
        if kept is not None:
            value = pickle.loads(kept)
            if isinstance(value, RiskError):
                raise value
            return cast(T, value)
        try:
            result = compute()
        except RiskError as error:
            self._put(key, error)
            raise
        self._put(key, result)
        return result

    def clear(self) -> None:
        """Forget everything."""
        with self._lock:
            self._entries.clear()
            self.size = 0

    def _put(self, key: bytes, value: object) -> None:
        data = pickle.dumps(value, protocol=4)
        with self._lock:
            if key in self._entries or len(data) > self.max_bytes // 2:
                return
            self._entries[key] = data
            self.size += len(data) + _ENTRY_OVERHEAD
            while self.size > self.max_bytes:
                self.size -= len(self._entries.popitem(last=False)[1]) + _ENTRY_OVERHEAD


CACHE = Cache()


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """Cache a costly step, such as a fitted model, that several formulas on the same inputs need."""

    @functools.wraps(function)
    def cached(*args: P.args, **kwargs: P.kwargs) -> T:
        key = digest((function.__module__, function.__qualname__, args, sorted(kwargs.items())))
        return CACHE.get(key, lambda: function(*args, **kwargs))

    return cached
