"""The flags that shape a pack, declared once for every command that writes one."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

import typer

from xl_addin.cli.shared_flags import with_flags

if TYPE_CHECKING:
    from workbooks.pack import PackOptions

Shape: TypeAlias = "PackOptions | None"

_FLAGS: dict[str, tuple[Any, str | None, str]] = {
    "title": (str | None, "TEXT", "The title of the pack."),
    "logo": (Path | None, "FILE", "A PNG, JPEG or SVG picture for its first page."),
    "paper": (Literal["a4", "letter"] | None, None, "The size of its pages. A4 if not given."),
    "sections": (list[str] | None, "NAMES", "Only these, with commas between them; any page's name, or all."),
    "fact_sheets": (bool, None, "Add a page for every fund held."),
}


def shapes_a_pack(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags. Its parameter ``shape`` gets them, or ``None`` if none was given."""

    def gather(given: dict[str, Any]) -> object:
        if not (chosen := {name: value for name, value in given.items() if value}):
            return None
        from workbooks.pack import PackOptions

        return PackOptions(**chosen)

    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=False if kind is bool else None,
            annotation=Annotated[
                kind,
                typer.Option(
                    f"--{name.replace('_', '-')}",
                    help=words,
                    metavar=metavar,
                    case_sensitive=False,
                    show_default=False,
                    readable=False,
                    rich_help_panel="The pack",
                ),
            ],
        )
        for name, (kind, metavar, words) in _FLAGS.items()
    ]
    return with_flags(command, "shape", flags, gather)
