"""One worksheet function's result as another takes it."""

from typing import Any

from udfs.registry import WorksheetFunction


def rows_of(function: WorksheetFunction, *arguments: object, **named: object) -> list[dict[str, Any]]:
    """A table's rows by column title, from arguments that are already read."""
    header, *rows = table_of(function, *arguments, **named)
    return [dict(zip(header, row, strict=True)) for row in rows]


def table_of(function: WorksheetFunction, *arguments: object, **named: object) -> Any:
    """The table itself."""
    return function.declaration(*arguments, **named)
