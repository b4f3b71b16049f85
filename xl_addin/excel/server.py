"""The process that Excel starts: ``python -E -P -m xl_addin.excel.server CLASS_ID NUMBER``.

Without a class ID it only loads what it would serve and prints the version, which is how the doctor tries it.
"""

import atexit
import importlib
import os
import sys
from pathlib import Path

from udfs import __version__
from xl_addin.excel import warming

_FOLDERS = ("TEMP", "TMP", "APPDATA", "LOCALAPPDATA", "USERPROFILE")


def main() -> None:
    """Answer Excel until it closes."""
    # pythonw.exe has no streams, and a library that writes to one would fail.
    if sys.stdout is None or sys.stderr is None:
        sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    _mend_folders()
    # Excel's working folder is often a workbook's, and Windows looks there for libraries.
    os.chdir(sys.prefix)
    _import_xlwings()
    importlib.import_module("xl_addin.excel.functions")
    # On its way out, xlwings would end every Excel that has no workbook open.
    atexit.unregister(importlib.import_module("xlwings._xlwindows").cleanup)
    if len(sys.argv) > 1:
        warming.allow()
        importlib.import_module("xlwings.com_server").serve(sys.argv[1])
    else:
        print(__version__)


def _import_xlwings() -> None:
    """It would load pandas, for conversions that we never ask of it, and that is half of a start."""
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        for name in ("xlwings", "xlwings.udfs"):
            importlib.import_module(name)
    finally:
        del sys.modules["pandas"]


def _mend_folders() -> None:
    """The DLL hands the environment over in the system's code page, which spoils any other letters."""
    spoilt = [name for name in _FOLDERS if name in os.environ and not Path(os.environ[name]).is_dir()]
    if spoilt and sys.platform == "win32":
        import win32api
        import win32profile
        import win32security

        token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), win32security.TOKEN_QUERY)
        usual = {
            name.upper(): path for name, path in win32profile.CreateEnvironmentBlock(token, False).items()
        }
        for name in spoilt:
            # Without TEMP, Windows falls back on a folder that is there.
            del os.environ[name]
            if Path(usual.get(name, "?")).is_dir():
                os.environ[name] = usual[name]


if __name__ == "__main__":
    main()
