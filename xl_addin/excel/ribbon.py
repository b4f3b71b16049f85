"""Where every button arrives from VBA (``vba/FofriskRibbon.bas``). Importing this needs pywin32."""

from collections.abc import Callable
from typing import Any

import xlwings
from pywintypes import com_error
from xlwings import _xlwindows

from analytics.errors import RiskError
from xl_addin.excel.macros.analysis import insert_analysis
from xl_addin.excel.macros.data import backfill_selection, check_data, import_returns
from xl_addin.excel.macros.explanation import explain_error
from xl_addin.excel.macros.files import new_workbook, rebuild, update, values_only_copy
from xl_addin.excel.macros.pack import committee_pack
from xl_addin.excel.macros.repair import rebind, repair_formulas
from xl_addin.excel.macros.support import self_test, show_help
from xl_addin.excel.macros.user import Cancelled, User
from xl_addin.excel.warming import in_turn

_MACROS: tuple[Callable[..., str], ...] = (
    new_workbook,
    rebuild,
    update,
    values_only_copy,
    committee_pack,
    import_returns,
    check_data,
    backfill_selection,
    insert_analysis,
    explain_error,
    repair_formulas,
    rebind,
    self_test,
    show_help,
)
MACROS = {macro.__name__: macro for macro in _MACROS}


def press(tag: str, workbook: Any, addin: str) -> str:
    """Run the macro that a button's tag names on Excel's workbook object. Gives a message to show."""
    name, *arguments = tag.split()
    if name not in MACROS:
        return "This add-in is from another version of fofrisk. Close Excel and run: fofrisk install"
    book = xlwings.Book(impl=_xlwindows.Book(xl=workbook))
    try:
        book.app.status_bar = "fofrisk is working..."
        return in_turn(lambda: MACROS[name](book, User(book.app, addin), *arguments))
    except Cancelled:
        return ""
    except RiskError as error:
        return str(error)
    except OSError as error:
        return f"{error.filename or 'A file'} cannot be used: {error.strerror or error}."
    except com_error as error:
        _, summary, details, _ = error.args
        return f"Excel refused a step: {(details and details[2]) or summary}"
    except Exception as error:  # noqa: BLE001 - VBA would report it as a broken install
        return f"fofrisk failed unexpectedly ({type(error).__name__}: {error}). Please report this."
    finally:
        book.app.status_bar = False
