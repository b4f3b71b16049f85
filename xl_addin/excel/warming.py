"""Load the heavy libraries while the analyst is not waiting, so that no first formula holds Excel for
them."""

import importlib
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")

HEAVY = (
    *("scipy.special", "scipy.linalg", "scipy.optimize", "scipy.stats", "scipy.signal"),
    *("cvxpy", "pandas", "arch", "arch.bootstrap"),
)
# Excel's next call of a recalculation comes sooner than this.
_QUIET_SECONDS = 0.3


class _Warmer:
    """Two threads that import at once can each be handed a half-loaded module, so a call and an import take
    turns. A call thus waits for one library at most, and only if it comes while that is loading."""

    def __init__(self) -> None:
        self.is_due = False
        self._turn = threading.RLock()
        self._last_call = 0.0

    def between(self, call: Callable[[], T]) -> T:
        try:
            with self._turn:
                return call()
        finally:
            self._last_call = time.monotonic()
            if self.is_due:
                self.is_due = False
                threading.Thread(target=self._load, name="warming", daemon=True).start()

    def _load(self) -> None:
        for name in HEAVY:
            while time.monotonic() - self._last_call < _QUIET_SECONDS:
                time.sleep(_QUIET_SECONDS)
            # The formula that needs a library which fails to load will say so.
            with self._turn, suppress(Exception):
                importlib.import_module(name)


_WARMER = _Warmer()


def allow() -> None:
    """Start once the first call has been answered."""
    _WARMER.is_due = True


def in_turn(call: Callable[[], T]) -> T:
    """Answer a call from Excel."""
    return _WARMER.between(call)
