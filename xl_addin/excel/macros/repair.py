"""Repair formulas: bind a workbook's calls of our functions to the add-in that is loaded."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import PureWindowsPath
from typing import Any

from pywintypes import com_error

from udfs.cells.grid import COM_OFFSET, ERROR_NUMBERS
from xl_addin.excel.formulas import find_calls, without_paths
from xl_addin.excel.macros.user import User

_EXCEL_LINKS = 1
_PART_OF_CELL, _BY_ROWS, _FORWARDS, _IN_FORMULAS = 2, 1, 1, -4123
_UNKNOWN_NAME = COM_OFFSET + ERROR_NUMBERS["#NAME?"]


def repair_formulas(book: Any, user: User) -> str:
    """Relink and enter again each formula that calls one of our functions. No other cell is touched."""
    entered, failed = _repair(book, user)
    if not entered and not failed:
        return "This workbook has no fofrisk formulas."
    done = "1 formula was" if entered == 1 else f"{entered:,} formulas were"
    return f"{done} entered again. {_failures(failed)}".strip()


def rebind(book: Any, user: User) -> str:
    """The same when a workbook opens: silent unless it fails, and no reason to ask for saving."""
    saved = book.api.Saved
    _, failed = _repair(book, user)
    book.api.Saved = saved
    return _failures(failed)


def _failures(places: list[str]) -> str:
    if not places:
        return ""
    return (
        f"Excel would not take {len(places):,} of the fofrisk formulas in, the first at {places[0]}. "
        "If the sheet is protected, unprotect it and press Repair formulas."
    )


def _repair(book: Any, user: User) -> tuple[int, list[str]]:
    """The count of formulas entered, and the places of those that Excel refused."""
    entered, failed = 0, []
    # Otherwise each formula would recalculate all that depend on it.
    with book.app.properties(calculation="manual", screen_updating=False):
        for link in book.api.LinkSources(_EXCEL_LINKS) or ():
            if PureWindowsPath(link).name.lower() == "fofrisk.xlam" and link.lower() != user.addin.lower():
                # This fails on protected sheets. Entering the formulas without their paths does the same.
                with suppress(com_error):
                    book.api.ChangeLink(link, user.addin, _EXCEL_LINKS)
        for sheet in book.sheets:
            for area in _our_formulas(sheet):
                try:
                    is_entered = _enter_again(area)
                except com_error:
                    is_entered = False
                entered += is_entered
                failed += [f"{sheet.name}!{area.address}"] * (not is_entered)
    # Going back to automatic calculates, and going back to manual does not.
    if entered and book.app.calculation == "manual":
        book.app.calculate()
    return entered, failed


def _our_formulas(sheet: Any) -> Iterator[Any]:
    """Each cell with such a formula, or once the whole range of an array formula."""
    used = sheet.used_range
    texts = used.formula
    covered: set[tuple[int, int]] = set()
    for r, row in enumerate([[texts]] if isinstance(texts, str) else texts, used.row):
        for c, text in enumerate(row, used.column):
            if (r, c) in covered or not str(text).startswith("=") or not find_calls(text):
                continue
            area = sheet.range((r, c))
            if not area.api.HasFormula:
                continue
            if area.api.HasArray:
                area = sheet.range(area.api.CurrentArray.Address)
                height, width = area.shape
                covered.update((r + down, c + right) for down in range(height) for right in range(width))
            yield area


def _enter_again(area: Any) -> bool:
    cell = area[0, 0].api
    if not cell.HasArray:
        # Where formulas can spill, Formula would stop one from spilling. Older versions have no Formula2.
        try:
            cell.Formula2 = without_paths(cell.Formula2)
        except (AttributeError, com_error):
            cell.Formula = without_paths(cell.Formula)
        return True
    formula = cell.Formula
    try:
        area.api.FormulaArray = without_paths(formula)
    except com_error:
        if area.sheet.api.ProtectContents:
            raise
        return _replace_names(area, formula)
    return True


def _replace_names(area: Any, formula: str) -> bool:
    """FormulaArray takes 255 characters at most. Replacing a part enters a formula of any length."""
    parts = {
        formula[call.start : call.name_start + len(call.name) + 1]: call.name for call in find_calls(formula)
    }
    try:
        for written, name in parts.items():
            area.api.Replace(written.replace("~", "~~"), f"{name}(", _PART_OF_CELL, _BY_ROWS, True)
    finally:
        # The user's Find dialog starts from the options last used, and only a search can set them back.
        area.api.Find("fofrisk", area[0, 0].api, _IN_FORMULAS, _PART_OF_CELL, _BY_ROWS, _FORWARDS, False)
    # Replace says nothing of a formula that Excel would not take.
    cell = area[0, 0].api
    return bool(cell.Formula == without_paths(formula) and cell.Value2 != _UNKNOWN_NAME)
