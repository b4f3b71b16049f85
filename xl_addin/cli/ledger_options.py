"""The flags for the official NAV, the exchange rates and the book's currency."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import typer

from analytics.errors import InputError
from xl_addin.cli.reading_options import TABLE, Readings, reading_flags
from xl_addin.cli.shared_flags import with_flags

__all__: list[str] = []


@dataclass(frozen=True)
class LedgerFlags:
    """``reading`` says how to read the two files."""

    nav: Sequence[Path] = ()
    rates: Path | None = None
    currency: str | None = None
    reading: Readings = field(default_factory=dict)


NO_LEDGER_FLAGS = LedgerFlags()


def _file(words: str) -> Any:
    return Annotated[list[Path] | None, typer.Option(metavar="FILE", help=words, readable=False)]


_FLAGS = {
    "nav": _file(
        "The fund of funds' official NAV per share or returns, net assets and flows. It may be repeated."
    ),
    "rates": _file("Exchange rates: the ECB's file, or columns such as EURUSD."),
    "currency": Annotated[
        str | None,
        typer.Option(
            metavar="CODE", help="The book's currency.", show_default="that of the statement's titles"
        ),
    ],
}


def takes_ledger_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command these flags. It gets their values as its parameter ``ledger``."""
    of_files, gather = reading_flags(nav=("kind", *TABLE), rates=TABLE)
    own = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in _FLAGS.items()
    ]

    def gathered(given: dict[str, Any]) -> LedgerFlags:
        nav, rates = (
            [each] if isinstance(each, Path) else each or [] for each in (given["nav"], given["rates"])
        )
        if len(rates) > 1:
            raise InputError("--rates takes one file. Join the files, or give the next in an update.")
        return LedgerFlags(nav, rates[0] if rates else None, given["currency"], gather(given))

    return with_flags(command, "ledger", [*own, *of_files], gathered)
