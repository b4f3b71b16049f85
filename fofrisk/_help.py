"""A Python function's signature and help, from its formula's declaration."""

import inspect
import re
import textwrap
from collections.abc import Collection, Sequence

from fofrisk._forms import Gives, Takes, gives, takes
from udfs import REGISTRY
from udfs.declaration import Parameter
from udfs.registry import WorksheetFunction

_WIDTH = 96
_TAKES = {
    Takes.WORD: "str",
    Takes.NUMBER: "float",
    Takes.WHOLE: "int",
    Takes.DAY: "Day",
    Takes.SERIES: "Data",
    Takes.NUMBER_OR_SERIES: "float | Data",
    Takes.NUMBERS: "float | Data",
    Takes.BOUNDS: "float | Data",
    Takes.NAMES: "str | Data",
    Takes.TABLE: "Data",
    Takes.ANYTHING: "object",
}
_WORDS = "`fofrisk.notes` gives its notes, and the reason for a NaN."
_GIVES = {
    Gives.TEXT: ("str", "Text."),
    Gives.VALUE_PER_SERIES: ("float | Series", f"A float for one series, or a Series by fund. {_WORDS}"),
    Gives.VALUE_PER_NUMBER: (
        "float | Series | DataFrame",
        f"A float for single numbers, or else a Series or a DataFrame of the same shape. {_WORDS}",
    ),
    Gives.SERIES_PER_SERIES: (
        "Series | DataFrame",
        f"A Series for one series, or else a DataFrame. {_WORDS}",
    ),
    Gives.ONE_COLUMN: (
        "Series",
        f"A Series of numbers. {_WORDS} `fofrisk.details` gives the statistics that are words or dates.",
    ),
    Gives.TABLE: (
        "DataFrame",
        f"A DataFrame. {_WORDS} `fofrisk.details` gives the statistics that are words or dates.",
    ),
}


def signature_of(
    function: WorksheetFunction, parameters: Sequence[Parameter], held: Collection[str] = ()
) -> inspect.Signature:
    """The annotations are text that names the types of ``_types``. A portfolio has its own ``held`` ones."""
    declared = []
    for each in parameters:
        words = ", ".join(f'"{word}"' for word in each.choices)
        annotation = f"Literal[{words}]" if words else _TAKES[takes(function)[each.name]]
        default = None if each.name in held else inspect.Parameter.empty if each.required else each.default
        if default is None and annotation != "object":
            annotation += " | None"
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        declared.append(inspect.Parameter(each.name, kind, default=default, annotation=annotation))
    return inspect.Signature(declared, return_annotation=_GIVES[gives(function)][0])


def help_of(function: WorksheetFunction, parameters: Sequence[Parameter], held: Collection[str] = ()) -> str:
    """The formula's own help, and what Python gets back."""
    paragraphs = [_filled(each) for each in (function.summary, *function.details.split("\n\n")) if each]
    entries = [
        f"{each.name}: {each.help}"
        + " The portfolio's own, if it has any, comes first." * (each.name in held)
        for each in parameters
    ]
    if entries:
        paragraphs.append("\n".join(["Args:", *(_filled(entry, 4, 8) for entry in entries)]))
    paragraphs.append(f"Returns:\n{_filled(_GIVES[gives(function)][1], 4, 4)}")
    return "\n\n".join([*paragraphs, f"In a sheet, this is {function.name}."])


def _filled(text: str, first: int = 0, rest: int = 0) -> str:
    text = re.sub(
        r"\b[A-Z]+_[A-Z_]+\b", lambda name: name[0].lower() if name[0] in REGISTRY else name[0], text
    )
    return textwrap.fill(
        text.replace("Left blank:", "Left out:"),
        _WIDTH,
        initial_indent=" " * first,
        subsequent_indent=" " * rest,
        break_on_hyphens=False,
    )
