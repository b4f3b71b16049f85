"""Write the stub from which editors and type checkers learn the package: ``python -m fofrisk._stub``."""

import inspect
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fofrisk
from fofrisk._forms import Gives, gives
from fofrisk._functions import FUNCTIONS
from fofrisk._portfolio import METHODS, Portfolio, read_workbook
from udfs import REGISTRY

STUB = Path(__file__).with_name("__init__.pyi")
_LONGEST_ANNOTATION = 85

_HEAD = """\
# This file is generated from the registry of worksheet functions by: python -m fofrisk._stub
# Where pandas has no stubs, a Series and a DataFrame are both Any, and their overloads look alike.
# mypy: disable-error-code="overload-cannot-match"

from collections.abc import Mapping, Sequence
from typing import Any, Literal, overload

from numpy.typing import NDArray

from analytics.errors import InputError, NumberError, RiskError, TooLittleData
from fofrisk._files import read_returns
from fofrisk._portfolio import Portfolio as _Portfolio
from fofrisk._remarks import details, notes
from fofrisk._types import Column, Data, DataFrame, Day, File, Series
from udfs.version import __version__
"""
# The first argument decides the type of these results. Without stubs for pandas its classes match anything,
# so the other forms come first.
_ROWS = "NDArray[Any] | Sequence[Sequence[Any]] | Mapping[Any, Any]"
_OVERLOADS = {
    Gives.VALUE_PER_SERIES: ((_ROWS, "Any"), ("Column", "float"), ("DataFrame", "Series")),
    Gives.SERIES_PER_SERIES: ((_ROWS, "Any"), ("Column", "Series"), ("DataFrame", "DataFrame")),
}


def stub_text() -> str:
    """The stub, as ruff would format it."""
    classes_first = sorted(fofrisk.__all__, key=lambda name: (not name[0].isupper(), name))
    names = "".join(f'    "{name}",\n' for name in classes_first)
    methods = (textwrap.indent(_definition(name, method), "    ") for name, method in METHODS.items())
    parts = [
        _HEAD,
        f"__all__ = [\n{names}]\n",
        f"class Portfolio(_Portfolio):\n{_docstring(Portfolio)}",
        *methods,
        f"def read_workbook(path: File) -> Portfolio:\n{_docstring(read_workbook)}",
        *(text for name, function in FUNCTIONS.items() for text in _definitions(name, function)),
    ]
    return "\n".join(parts)


def _definitions(name: str, function: Callable[..., Any]) -> list[str]:
    form, signature = gives(REGISTRY[name.upper()]), inspect.signature(function)
    parameters = list(signature.parameters.values())
    if form in _OVERLOADS:
        overloads = [
            inspect.Signature(
                [parameters[0].replace(annotation=takes), *parameters[1:]], return_annotation=result
            )
            for takes, result in _OVERLOADS[form]
        ]
    elif form is Gives.VALUE_PER_NUMBER:
        single = [each.replace(annotation=each.annotation.replace(" | Data", "")) for each in parameters]
        overloads = [
            inspect.Signature(single, return_annotation="float"),
            signature.replace(return_annotation="Any"),
        ]
    else:
        return [_definition(name, function)]
    return [f"@overload\n{_definition(name, function, each)}" for each in overloads]


def _definition(name: str, function: Callable[..., Any], signature: inspect.Signature | None = None) -> str:
    signature = signature or inspect.signature(function)
    parameters = "".join(f"    {_parameter(each)},\n" for each in signature.parameters.values())
    listed = f"\n{parameters}" if parameters else ""
    return f"def {name}({listed}) -> {signature.return_annotation}:\n{_docstring(function)}"


def _parameter(parameter: inspect.Parameter) -> str:
    if parameter.annotation is parameter.empty:
        return parameter.name
    annotation = parameter.annotation
    default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}".replace("'", '"')
    if len(annotation + default) > _LONGEST_ANNOTATION:
        words, _, rest = annotation.removeprefix("Literal[").partition("]")
        listed = "".join(f"        {word},\n" for word in words.split(", "))
        annotation = f"Literal[\n{listed}    ]" + (f"\n   {rest}" if rest else "")
    return f"{parameter.name}: {annotation}{default}"


def _docstring(documented: object) -> str:
    return textwrap.indent(f'"""{inspect.getdoc(documented)}\n"""\n', "    ")


if __name__ == "__main__":
    STUB.write_text(stub_text(), encoding="utf-8", newline="\n")
