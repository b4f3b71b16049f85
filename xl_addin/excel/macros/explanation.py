"""Explain error: why the active cell's formula fails."""

from contextlib import suppress
from typing import Any

from pywintypes import com_error

from analytics.errors import InputError, RiskError
from udfs import REGISTRY
from udfs.cells.grid import MAX_CELLS, is_error, to_grid
from udfs.failures import ErrorCell
from xl_addin.excel.cells import DATES_FROM_1904, SEVERAL_AREAS
from xl_addin.excel.formulas import Call, find_calls, is_only_call
from xl_addin.excel.macros.selection import cells_are_selected
from xl_addin.excel.macros.user import User

_MAX_REASONS = 4
_HOST_ERRORS = {
    "#NAME?": "Excel does not know a name in this formula. Check the spelling, and press Repair formulas.",
    "#SPILL!": "The result has no room. Clear the cells below and to the right of the formula.",
}


def explain_error(book: Any, user: User) -> str:
    """The reasons of the innermost fofrisk call that fails, found by working each call out again.

    It explains a failure that IFERROR hides, too.
    """
    if not cells_are_selected(book):
        raise InputError("Select the cell that shows the error.")
    cell = book.app.api.ActiveCell
    first = _formula_cell(cell)
    formula, shown = first.Formula, to_grid(cell.Value2, "the cell")[0][0]
    calls = sorted(find_calls(formula), key=lambda call: call.end) if first.HasFormula else []
    if is_error(shown) and shown in _HOST_ERRORS and first.HasFormula:
        return _HOST_ERRORS[str(shown)]
    if not calls:
        return "This cell has no fofrisk formula. Trace Error on the Formulas tab leads to an error's source."
    for call in calls:
        alone = is_only_call(formula, call.name)
        position = (cell.Row - first.Row, cell.Column - first.Column) if alone else None
        if reasons := _reasons(call, cell.Worksheet, position):
            more = [f"({len(reasons) - _MAX_REASONS} more.)"] * (len(reasons) > _MAX_REASONS)
            return "\n\n".join([*(f"{call.name}: {reason}" for reason in reasons[:_MAX_REASONS]), *more])
    if is_error(shown):
        return (
            "The fofrisk functions in this formula work on these inputs, so the error is out of date or "
            "comes from the rest of the formula. Press Ctrl+Alt+F9 to calculate it again."
        )
    return "This formula has no error."


def _formula_cell(cell: Any) -> Any:
    """The first cell of the array or the spill that a cell is part of."""
    if cell.HasArray:
        return cell.CurrentArray.Cells(1, 1)
    # Older versions have no HasSpill.
    with suppress(AttributeError, com_error):
        if cell.HasSpill:
            return cell.SpillParent
    return cell


def _reasons(call: Call, sheet: Any, position: tuple[int, int] | None) -> list[str]:
    """Why the call fails: in its result's cell at ``position`` if that is an error, else anywhere."""
    try:
        result, errors = REGISTRY[call.name].evaluate(*(_evaluate(text, sheet) for text in call.arguments))
    except RiskError as error:
        return [str(error)]
    if position and isinstance(result, list):
        with suppress(IndexError):
            if isinstance(own := result[position[0]][position[1]], ErrorCell):
                return [own.reason]
    return [error.reason for error in errors]


def _evaluate(argument: str, sheet: Any) -> object:
    """What the wrapper would send for an argument."""
    if not argument:
        return None
    value = sheet.Evaluate(argument)
    if hasattr(value, "Areas"):
        if value.Areas.Count > 1:
            raise InputError(f"{argument} {SEVERAL_AREAS}")
        if value.Worksheet.Parent.Date1904:
            raise InputError(f"{argument} {DATES_FROM_1904}")
        if value.CountLarge > MAX_CELLS:
            raise InputError(f"{argument} has over {MAX_CELLS:,} cells. Select the rows that hold data.")
        value = value.Value2
    # One row comes as a flat tuple, which would be read as a column.
    return [value] if isinstance(value, tuple) and not isinstance(value[0], tuple) else value
