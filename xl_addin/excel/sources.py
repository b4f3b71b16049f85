"""The add-in's VBA modules: our own files, a wrapper for each function, and a part of xlwings' module."""

import re
from importlib import resources

from analytics.errors import InputError
from udfs import REGISTRY

_VBA = resources.files(__package__) / "vba"
_OWN_MODULES = ("FofriskCells", "FofriskPython", "FofriskRibbon", "FofriskStartup", "FofriskWindows")
SERVER_ARGUMENTS = ("-E", "-P", "-m", "xl_addin.excel.server")
# All that it takes to load the DLL and get the Python process from it.
_KEPT_PROCEDURES = ("XLPyLoadDLL", "XLPy", "ParentFolder")
_PROCEDURE = re.compile(
    r"^(?:Public |Private )?(Sub|Function) (\w+)\(.*?^End \1\n", flags=re.MULTILINE | re.DOTALL
)


def vba_file(name: str) -> str:
    """The text of one of our VBA files."""
    return (_VBA / name).read_text(encoding="ascii")


def standard_modules() -> dict[str, str]:
    """Our standard modules by name."""
    return {"FofriskFunctions": _wrappers(), **{name: vba_file(f"{name}.bas") for name in _OWN_MODULES}}


def _wrappers() -> str:
    """Every argument is optional in VBA, so that Python can say which one is missing."""
    parts, wrapper = ["Option Explicit\n"], vba_file("wrapper.bas")
    for name, function in sorted(REGISTRY.items()):
        names = [parameter.name for parameter in function.parameters]
        parts.append(
            wrapper.format(
                name=name,
                parameters=", ".join(f"Optional {each} As Variant" for each in names),
                arguments=", ".join([*(f"FofriskValue({each})" for each in names), "FofriskPlace()"]),
            )
        )
    return "\n".join(parts)


def connection_module(shipped: str) -> str:
    """xlwings' module cut down to its licence, its declarations and its way into the DLL."""
    shipped = shipped.replace("\r\n", "\n")
    found = list(_PROCEDURE.finditer(shipped))
    procedures = {each[2]: each[0] for each in found}
    if not procedures.keys() >= set(_KEPT_PROCEDURES):
        raise InputError("This xlwings has VBA that fofrisk does not know. Install fofrisk again with pip.")
    attribute, declarations = shipped[: found[0].start()].split("\n", 1)
    declarations = re.sub(r'(PROJECT_NAME As String = )"\w+"', r'\1"fofrisk"', declarations)
    kept = (procedures[name] for name in _KEPT_PROCEDURES)
    own = vba_file("connection.bas").format(arguments=" ".join(SERVER_ARGUMENTS))
    return "\n".join((attribute, "Option Private Module", declarations, *kept, own))
