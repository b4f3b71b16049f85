"""Results kept by the content of their inputs, within a bounded memory."""

import functools
import hashlib
import io
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from typing import ParamSpec, TypeVar, cast

import numpy as np

from analytics.errors import InputError, RiskError
from udfs.sealing import footprint, seal

P = ParamSpec("P")
T = TypeVar("T")

MAX_BYTES = 192 * 2**20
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


@dataclass
class _Entry:
    value: object
    size: int
    sealed: bool = False
    grows: bool = False
    fingerprint: bytes = b""


class Cache:
    """Drops the least recently used entries first. No caller can change what another will get.

    An entry is held pickled, and each caller gets a copy. Or it is *sealed*: all callers get the one object,
    whose arrays refuse to be written to. That suits large frozen dataclasses that many formulas read.
    Refusals are kept too, since some take a whole fit to find.
    """

    def __init__(self, max_bytes: int = MAX_BYTES) -> None:
        self.max_bytes = max_bytes
        self.size = 0
        self._entries: OrderedDict[bytes, _Entry] = OrderedDict()
        self._by_identity: dict[int, _Entry] = {}
        self._lock = threading.Lock()

    def get(self, key: bytes, compute: Callable[[], T], sealed: bool = False) -> T:
        """The value kept under ``key``, computed if it is not there."""
        with self._lock:
            if (kept := self._entries.get(key)) is not None:
                self._entries.move_to_end(key)
        if kept is not None:
            value = kept.value if kept.sealed else pickle.loads(cast(bytes, kept.value))
            if isinstance(value, RiskError):
                raise value
            return cast(T, value)
        try:
            result = compute()
        except RiskError as error:
            self._put(key, _pickled(error))
            raise
        if sealed:
            result, size = seal(result)
            self._put(key, _Entry(result, size, sealed=True))
        else:
            self._put(key, _pickled(result))
        return result

    def growing(self, key: bytes, make: Callable[[], T]) -> T:
        """One object for all callers, which grows as it keeps their work.

        Those kept before are measured again when another joins them, so the bound holds for all but the last.
        """
        if key not in self._entries:
            with self._lock:
                for entry in (entry for entry in self._entries.values() if entry.grows):
                    self.size -= entry.size
                    entry.size = footprint(entry.value)
                    self.size += entry.size
            self._put(key, _Entry(make(), 0, sealed=True, grows=True))
        return self.get(key, make)

    def sealed(self, value: T) -> T:
        """A value as it is kept, for an argument of many cached calls: it is then digested only once."""
        return self.get(digest(("sealed", value)), lambda: value, sealed=True)

    def fingerprint(self, value: object) -> object:
        """What stands for a value in a key: the digest of a dataclass or an array, and anything else itself.

        That of a sealed value is taken only once.
        """
        if not (is_dataclass(value) or isinstance(value, np.ndarray)):
            return value
        if (kept := self._by_identity.get(id(value))) is None:
            return digest(value)
        kept.fingerprint = kept.fingerprint or digest(value)
        return kept.fingerprint

    def clear(self) -> None:
        """Forget everything."""
        with self._lock:
            self._by_identity.clear()
            self._entries.clear()
            self.size = 0

    def _put(self, key: bytes, entry: _Entry) -> None:
        with self._lock:
            if key in self._entries or entry.size > self.max_bytes // 2:
                return
            self._entries[key] = entry
            if entry.sealed:
                self._by_identity[id(entry.value)] = entry
            self.size += entry.size + _ENTRY_OVERHEAD
            while self.size > self.max_bytes:
                dropped = self._entries.popitem(last=False)[1]
                self._by_identity.pop(id(dropped.value), None)
                self.size -= dropped.size + _ENTRY_OVERHEAD


def _pickled(value: object) -> _Entry:
    data = pickle.dumps(value, protocol=4)
    return _Entry(data, len(data))


CACHE = Cache()


def shared(function: Callable[P, T]) -> Callable[P, T]:
    """Cache a costly step, such as a fitted model, that several formulas on the same inputs need."""
    return _cached(function, sealed=False)


def shared_sealed(function: Callable[P, T]) -> Callable[P, T]:
    """The same for a large result that its callers only read. It is not copied for each of them."""
    return _cached(function, sealed=True)


def _cached(function: Callable[P, T], sealed: bool) -> Callable[P, T]:
    @functools.wraps(function)
    def cached(*args: P.args, **kwargs: P.kwargs) -> T:
        given = [CACHE.fingerprint(each) for each in args], sorted(kwargs.items())
        key = digest((function.__module__, function.__qualname__, given))
        return CACHE.get(key, lambda: function(*args, **kwargs), sealed)

    return cached
