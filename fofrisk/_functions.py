"""Every worksheet function as a Python function."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fofrisk._arguments import arguments_in
from fofrisk._help import help_of, signature_of
from fofrisk._results import result_out
from fofrisk._types import with_signature
from udfs import REGISTRY
from udfs.registry import WorksheetFunction


def _call(function: WorksheetFunction, given: dict[str, Any]) -> Any:
    arguments = arguments_in(function, given)
    return result_out(function, function(**arguments.cells), arguments)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    name.lower(): with_signature(
        partial(_call, function),
        name.lower(),
        signature_of(function, function.parameters),
        help_of(function, function.parameters),
    )
    for name, function in sorted(REGISTRY.items())
}
