"""Put the add-in in the user's XLSTART folder, which Excel trusts and loads at each start."""

import importlib
import os
from pathlib import Path

from analytics.errors import InputError
from xl_addin.excel.build import build_addin
from xl_addin.excel.warming import HEAVY


def addin_path() -> Path:
    """Where the add-in belongs."""
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
    return roaming / "Microsoft" / "Excel" / "XLSTART" / "fofrisk.xlam"


def install(path: Path) -> None:
    """Install, or replace the installed add-in. A failure leaves the old one whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        build_addin(path, force=True)
    except InputError as error:
        if isinstance(error.__cause__, PermissionError) and path.exists():
            raise _held(path) from error
        raise


def refuse_if_held(path: Path) -> None:
    """Say at once what an install would find only at its end."""
    # Windows renames no file that is open, not even to its own name.
    try:
        path.replace(path)
    except PermissionError as error:
        raise _held(path) from error
    except FileNotFoundError:
        return


def compile_libraries() -> None:
    """Load what Excel will need, so that Python compiles it now, and not while a first formula waits."""
    for name in (*HEAVY, "workbooks.pack", "workbooks.update"):
        importlib.import_module(name)


def uninstall(path: Path) -> bool:
    """Remove the add-in. Gives whether it was there."""
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except PermissionError as error:
        raise _held(path) from error
    return True


def _held(path: Path) -> InputError:
    return InputError(
        f"Excel holds {path}. Close every Excel window, check in Task Manager that none is left, "
        "and try again."
    )
