"""Error values, and the record of the latest failures behind ``RISK_ERRORS``."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass

from analytics.errors import NumberError, RiskError, TooLittleData

MAX_FAILURES = 20
UNEXPECTED = "fofrisk failed unexpectedly"
"""How the reason starts when the fault is ours and not the input's."""


class ErrorCell(str):
    """An error value in a result: the text "#N/A", "#NUM!" or "#VALUE!", which a host makes a real error."""

    reason: str

    def __new__(cls, code: str, reason: str = "") -> "ErrorCell":
        cell = super().__new__(cls, code)
        cell.reason = reason
        return cell

    @classmethod
    def of(cls, error: Exception, series: str = "") -> "ErrorCell":
        """The error value for an exception; the reason names the series if the message does not."""
        code = "#VALUE!"
        if isinstance(error, TooLittleData):
            code = "#N/A"
        elif isinstance(error, NumberError):
            code = "#NUM!"
        reason = str(error)
        if not isinstance(error, RiskError):
            reason = f"{UNEXPECTED} ({type(error).__name__}: {error}). Please report this."
        return cls(code, f"'{series}': {reason}" if series and f"'{series}'" not in reason else reason)


@dataclass(frozen=True)
class Failure:
    """A call, or one series of it, that gave an error value."""

    function: str
    error: str
    reason: str


_LATEST: deque[Failure] = deque(maxlen=MAX_FAILURES)


def record_failure(function: str, cell: ErrorCell) -> None:
    """Note a failure. One that repeats moves to the front instead of crowding the others out."""
    failure = Failure(function, str(cell), cell.reason)
    with suppress(ValueError):
        _LATEST.remove(failure)
    _LATEST.appendleft(failure)


def latest_failures() -> list[Failure]:
    """The latest failures, newest first."""
    return list(_LATEST)


def clear_failures() -> None:
    """Forget the failures so far."""
    _LATEST.clear()
