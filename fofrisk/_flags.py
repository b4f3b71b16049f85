"""The commands' flags as keywords: in what is asked for, and in the messages that name them."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, get_args

from analytics.errors import InputError, RiskError
from udfs.arguments import option
from udfs.cells.conversion import FrequencyName, SeriesKind
from udfs.cells.dates import DateOrder
from workbooks.readers import ReadOptions
from workbooks.readers.options import DecimalMark

_WORDS = {
    "kind": get_args(SeriesKind),
    "frequency": get_args(FrequencyName),
    "dates": get_args(DateOrder),
    "decimal": get_args(DecimalMark),
}
OF_A_TABLE = ("sheet", "dates", "decimal", "encoding", "columns", "skip_columns")
OF_SERIES = ("kind", "frequency", *OF_A_TABLE)

_FILES = "factors|benchmark|holdings|terms|limits|nav|rates"
_READING = "|".join(OF_SERIES).replace("_", "-")
_OTHERS = "risk-free|currency|style-factors|level|force|sections|fact-sheets|logo|title|paper"
_FLAG = re.compile(
    rf"(?<![\w-])--((?:(?:{_FILES})-)?(?:{_READING})|{_FILES}|{_OTHERS})(?![\w-])"
    rf"(?: (\"[^\"]*\"|(?:{'|'.join(word for words in _WORDS.values() for word in words)})(?![\w-])))?"
)


def read_options(flags: Mapping[str, Any], file: str = "returns") -> ReadOptions:
    """How to read a file. The flags are the fields of ``ReadOptions``, and ``None`` leaves one open."""
    prefix = "" if file == "returns" else f"{file}_"
    chosen: dict[str, Any] = {}
    for name, value in flags.items():
        if value is None:
            continue
        if name in _WORDS:
            chosen[name] = option(_WORDS[name]).read([[str(value)]], prefix + name)
        elif name.endswith("columns"):
            chosen[name] = (value,) if isinstance(value, str) else tuple(map(str, value))
            if not chosen[name] and name == "columns":
                raise InputError(f"{prefix}columns is empty. Name the columns to read, or leave it out.")
        else:
            chosen[name] = str(value)
    return ReadOptions(flag_prefix=prefix.replace("_", "-"), **chosen)


def as_keywords(message: str) -> str:
    """A message with each flag as Python takes it: ``--kind percent`` reads ``kind="percent"``."""

    def keyword(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        if name == "force":
            return "force=True"
        return f'{name}="{flag[2].strip(chr(34))}"' if flag[2] else f"`{name}`"

    return _FLAG.sub(keyword, message)


@contextmanager
def refusals_in_keywords() -> Iterator[None]:
    """Let a refusal name keywords in the place of flags."""
    try:
        yield
    except RiskError as error:
        error.args = (as_keywords(str(error)),)
        raise
