"""The flags that settle how a file is read, declared once for every command and every file.

Each is the field of the same name in ``workbooks.readers.ReadOptions``.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

import typer

from analytics._moves import keep_moved_names
from udfs.cells.conversion import FrequencyName, SeriesKind
from udfs.cells.dates import DateOrder
from xl_addin.cli.shared_flags import with_flags

if TYPE_CHECKING:
    from workbooks.readers import ReadOptions

Readings: TypeAlias = Mapping[str, "ReadOptions"]
"""By file: "returns", "factors" and so on."""

_FLAGS: dict[str, tuple[Any, str]] = {
    "kind": (SeriesKind, "What the numbers are: decimal returns (0.012), percent points (1.2) or prices."),
    "frequency": (FrequencyName, "Compound the returns to this frequency."),
    "sheet": (str, "The sheet to read, when several hold data."),
    "dates": (DateOrder, "Whether 01/02/2020 is 1 February (day-first) or 2 January (month-first)."),
    "decimal": (Literal["point", "comma"], "The decimal mark: point for 1.5, comma for 1,5."),
    "encoding": (str, "The encoding of a text file that is not Unicode, such as cp1250."),
    "columns": (list[str], "Read only these columns: their headings, with commas between them."),
    "skip-columns": (list[str], "Leave these columns out."),
}
SERIES, TABLE = tuple(_FLAGS), tuple(_FLAGS)[2:]
"""The flags of a file of series, and of one of holdings, terms or limits."""


def _flag(name: str, file: str = "returns", hidden: bool = False) -> Any:
    kind, words = _FLAGS[name]
    option = typer.Option(
        f"--{name}" if file == "returns" else f"--{file}-{name}",
        help=words,
        metavar={str: "NAME", list[str]: "NAMES"}.get(kind),
        case_sensitive=False,
        show_default=False,
        hidden=hidden,
        rich_help_panel=(
            "Reading a file (for another than the returns, as in --factors-kind or --terms-sheet)"
        ),
    )
    return Annotated[kind | None, option]


def reads(**files: Sequence[str]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the flags of each of its files. It gets their values as its parameter ``reading``.

    The help lists them once, for the returns.
    """
    flags, gather = reading_flags(**files)
    return lambda command: with_flags(command, "reading", flags, gather)


def reading_flags(
    **files: Sequence[str],
) -> tuple[list[inspect.Parameter], Callable[[dict[str, Any]], Readings]]:
    """The flags of some files, and the function that makes each file's options of their values."""
    names = {
        (file, flag): (flag if file == "returns" else f"{file}_{flag}").replace("-", "_")
        for file, flags in files.items()
        for flag in flags
    }

    def gather(given: dict[str, Any]) -> Readings:
        from workbooks.readers import ReadOptions

        fields: dict[str, dict[str, Any]] = {
            file: {"flag_prefix": f"{file}-" * (file != "returns")} for file in files
        }
        for (file, flag), name in names.items():
            if (value := given[name]) is not None:
                fields[file][flag.replace("-", "_")] = tuple(value) if isinstance(value, list) else value
        return {file: ReadOptions(**own) for file, own in fields.items()}

    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=_flag(flag, file, file != "returns"),
        )
        for (file, flag), name in names.items()
    ]
    return flags, gather


keep_moved_names(__name__)
