"""The one registry. Hosts, help, the reference page and the self-test are all derived from it."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar

from analytics.errors import InputError, RiskError
from udfs.cache import CACHE, digest
from udfs.cells.grid import Grid, is_blank, to_grid
from udfs.declaration import Parameter, parse_docstring, read_parameters
from udfs.failures import ErrorCell, record_failure
from udfs.results import CellResult, to_cells

# Smaller arguments are read faster than they are looked up.
_ROWS_WORTH_CACHING = 2


class Section(StrEnum):
    """The sections of the function reference, in order."""

    STYLE = "Style analysis"
    DISTRIBUTIONS = "Distributions"
    RISK = "Risk and performance"
    FORECASTS = "Forecasts and backtests"
    FUND_OF_FUNDS = "Factor model and fund of funds"
    DATA = "Data"
    FEES = "Fees"
    HOUSEKEEPING = "Housekeeping"


@dataclass(frozen=True)
class Example:
    """A call on the sample data and what it gives, for the reference page and the self-test workbook.

    ``call`` reads like ``GH_VAR(fund, 0.99)``. Its names are the ranges of ``workbooks.examples`` or the keys
    of ``tables``. For a result that is a table, ``cell`` is the row and column of ``gives``, counted from 1.
    """

    call: str
    gives: float | str
    cell: tuple[int, int] | None = None
    tables: Mapping[str, Grid] = field(default_factory=dict)
    tolerance: float = 1e-4
    """Relative to ``gives``."""


class WorksheetFunction:
    """A declared function. Calling it takes cells and gives cells; bad input raises a ``RiskError``."""

    def __init__(
        self, declaration: Callable[..., object], section: Section, example: Example, cached: bool
    ) -> None:
        self.declaration = declaration
        self.name = self.__name__ = declaration.__name__
        self.__doc__ = declaration.__doc__
        self.section = section
        self.example = example
        self._cached = cached

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The arguments, in order."""
        return read_parameters(self.declaration)

    @cached_property
    def __signature__(self) -> inspect.Signature:
        declared = inspect.signature(self.declaration).parameters.values()
        return inspect.Signature([each.replace(annotation=each.empty) for each in declared])

    @property
    def usage(self) -> str:
        """The call with its argument names, the optional ones in brackets."""
        names = (each.name if each.required else f"[{each.name}]" for each in self.parameters)
        return f"{self.name}({', '.join(names)})"

    @property
    def summary(self) -> str:
        """What the function gives, in a sentence or two."""
        return parse_docstring(self.declaration).summary

    @property
    def details(self) -> str:
        """The rest of the description."""
        return parse_docstring(self.declaration).details

    def __call__(self, *args: object, **kwargs: object) -> CellResult:
        try:
            result, errors = self.evaluate(*args, **kwargs)
        except RiskError as error:
            record_failure(self.name, ErrorCell.of(error))
            raise
        for cell in errors:
            record_failure(self.name, cell)
        return result

    def in_sheet(self, *args: object) -> CellResult:
        """The result as a sheet shows it: a failure is an error value, never an exception."""
        try:
            return self(*args)
        except Exception as error:  # noqa: BLE001 - the host must get a value whatever went wrong
            cell = ErrorCell.of(error)
            record_failure(self.name, cell)
            return cell

    def evaluate(self, *args: object, **kwargs: object) -> tuple[CellResult, list[ErrorCell]]:
        """The result and the distinct error values in it, with no entry in the record of failures."""
        given = _in_order(self.name, self.parameters, args, kwargs)
        keys = [digest(value) for value in given]
        if not self._cached:
            return self._compute(given, keys)
        return CACHE.get(digest((self.name, keys)), lambda: self._compute(given, keys))

    def _compute(self, given: list[object], keys: list[bytes]) -> tuple[CellResult, list[ErrorCell]]:
        values = [_convert(*each) for each in zip(self.parameters, given, keys, strict=True)]
        result = to_cells(self.declaration(*values))
        rows = result if isinstance(result, list) else [[result]]
        faulty = (row for row in rows if ErrorCell in map(type, row))
        errors = {cell.reason: cell for row in faulty for cell in row if isinstance(cell, ErrorCell)}
        return result, list(errors.values())


def read_arguments(
    function: str, parameters: Sequence[Parameter], cells: Mapping[str, object]
) -> dict[str, Any]:
    """Each parameter's value, from cells given by name."""
    given = _in_order(function, parameters, (), cells)
    return {
        each.name: _convert(each, value, digest(value)) for each, value in zip(parameters, given, strict=True)
    }


def _in_order(
    function: str, parameters: Sequence[Parameter], args: Sequence[object], kwargs: Mapping[str, object]
) -> list[object]:
    names = [parameter.name for parameter in parameters]
    if len(args) > len(names) or not set(kwargs) <= set(names[len(args) :]):
        raise InputError(f"{function} takes these arguments, each once: {', '.join(names) or 'none'}.")
    return [*args, *(kwargs.get(name) for name in names[len(args) :])]


def _convert(parameter: Parameter, value: object, key: bytes) -> object:
    if parameter.kind.as_sent:
        return value
    if isinstance(value, list | tuple) and len(value) >= _ROWS_WORTH_CACHING and parameter.kind.is_read:
        # Formulas on the same range read it once. The default is what a blank range gives.
        key = digest((id(parameter.kind.read), parameter.name, parameter.required, parameter.default, key))
        return CACHE.get(key, lambda: _read(parameter, value), sealed=True)
    return _read(parameter, value)


def _read(parameter: Parameter, value: object) -> object:
    grid = to_grid(value, parameter.name)
    skipped = parameter.kind.zero_is_blank and grid == [[0.0]] and grid[0][0] is not False
    if not parameter.required and (skipped or all(map(is_blank, grid))):
        return parameter.default
    if grid == [[None]]:
        raise InputError(f"{parameter.name} is required and is blank. {parameter.help}")
    return parameter.kind.read(grid, parameter.name)


REGISTRY: dict[str, WorksheetFunction] = {}
_Function = TypeVar("_Function", bound=WorksheetFunction)


def worksheet_function(
    section: Section, example: Example, *, cached: bool = True
) -> Callable[[Callable[..., object]], WorksheetFunction]:
    """Declare a worksheet function under a section of the reference.

    The function's name is the formula's. Each annotation is a ``Literal`` of option words or a kind from
    ``udfs.arguments``. The docstring's first paragraph and its ``Args:`` entries are the help.
    """
    return lambda declaration: register(WorksheetFunction(declaration, section, example, cached))


def register(function: _Function) -> _Function:
    """Add a function to the registry."""
    if REGISTRY.setdefault(function.name, function) is not function:
        raise TypeError(f"{function.name} is declared twice")
    return function
