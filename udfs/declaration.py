"""Read a worksheet function's parameters and help from its signature and docstring."""

import inspect
import re
import types
import typing
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from udfs.arguments import Kind, option


@dataclass(frozen=True)
class Parameter:
    """One argument. ``help`` is complete: it ends with the choices and the default."""

    name: str
    kind: Kind
    required: bool
    default: object
    choices: tuple[str, ...]
    help: str


@dataclass(frozen=True)
class Docstring:
    """A one-paragraph summary, further paragraphs, and the entries under ``Args:``."""

    summary: str
    details: str
    arguments: dict[str, str]


def parse_docstring(function: Callable[..., object]) -> Docstring:
    """The parts of a declaration's docstring, with its lines joined."""
    text, _, entries = (inspect.getdoc(function) or "").partition("\nArgs:\n")
    summary, *details = (" ".join(paragraph.split()) for paragraph in text.strip().split("\n\n"))
    parts = re.split(r"^ {4}(\w+): ", entries, flags=re.MULTILINE)[1:]
    arguments = {name: " ".join(words.split()) for name, words in zip(parts[::2], parts[1::2], strict=True)}
    return Docstring(summary, "\n\n".join(details), arguments)


def read_parameters(function: Callable[..., object]) -> tuple[Parameter, ...]:
    """The parameters in order."""
    described = parse_docstring(function).arguments
    parameters = []
    for name, declared in inspect.signature(function).parameters.items():
        kind, choices = _kind(declared.annotation)
        required = declared.default is inspect.Parameter.empty
        default = None if required else declared.default
        sentences = [described.get(name, kind.help)]
        if choices:
            sentences.append(f"One of: {', '.join(choices)}.")
        if default is not None:
            sentences.append(f"Default: {default}.")
        parameters.append(
            Parameter(name, kind, required, default, choices, " ".join(filter(None, sentences)))
        )
    return tuple(parameters)


def _kind(annotation: Any) -> tuple[Kind, tuple[str, ...]]:
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Union, types.UnionType):
        return _kind(parts[0])
    if origin is Literal:
        return option(parts), parts
    if origin is Annotated:
        if typing.get_origin(parts[0]) is Literal:
            kind, choices = _kind(parts[0])
            return replace(kind, help=parts[-1]), choices
        return parts[-1], ()
    raise TypeError(f"{annotation} is no kind of argument: use a Literal or a type from udfs.arguments")
