"""Reach the server as the add-in's VBA does: through the xlwings DLL and COM. Importing this needs pywin32.

``python -m xl_addin.excel.dll DLL INTERPRETER`` prints what ``=RISK_VERSION()`` would give, for the doctor.
"""

import ctypes
import sys
from typing import Any

import pythoncom

from xl_addin.excel.sources import SERVER_ARGUMENTS

assert sys.platform == "win32"


class StartFailed(Exception):
    """With the DLL's own words."""


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def activate(dll: str, command: str) -> Any:
    """The server that a command starts, or has started. It ends with this process."""
    result = _Variant()
    try:
        if ctypes.WinDLL(dll).XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs"), 1):
            raise StartFailed(ctypes.wstring_at(result.pointer))
        return pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)
    finally:
        ctypes.WinDLL("oleaut32").VariantClear(ctypes.byref(result))


def invoke(server: Any, method: str, *arguments: object) -> Any:
    """Call one of its methods."""
    return server.Invoke(server.GetIDsOfNames(method), 0, pythoncom.DISPATCH_METHOD, True, *arguments)


if __name__ == "__main__":
    try:
        started = activate(sys.argv[1], f'"{sys.argv[2]}" {" ".join(SERVER_ARGUMENTS)} $(CLSID) 0')
    except StartFailed as error:
        sys.exit(str(error).splitlines()[0])
    print(invoke(started, "CallUDF", "xl_addin.excel.functions", "RISK_VERSION", (None,)))
