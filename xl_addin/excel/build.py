"""Build fofrisk.xlam, on any system, from the registry and the empty add-in that xlwings ships."""

import hashlib
import locale
import re
import sys
import tempfile
import zipfile
from dataclasses import astuple, dataclass
from importlib import metadata, resources
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from pyopenvba import ExcelFile

from udfs import REGISTRY, __version__
from workbooks.atomic import atomic_output
from xl_addin.excel.sources import connection_module, standard_modules, vba_file

_SHEET = "xl/worksheets/sheet1.xml"
_SETTING_LABELS = ("interpreter", "fofrisk", "xlwings", "fingerprint")


@dataclass(frozen=True)
class Settings:
    """What an add-in was built for. It stands in B1:B4 of the add-in's own sheet, never in its VBA."""

    interpreter: str
    version: str
    xlwings_version: str
    fingerprint: str
    """Of the wrappers, help, macros and ribbon, which can change while the version does not."""


def current_settings(interpreter: str | None = None) -> Settings:
    """The settings of an add-in built now. The interpreter is this one, without a console if it can be."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    parts = (standard_modules(), vba_file("ThisWorkbook.cls"), vba_file("connection.bas"), ribbon_xml())
    return Settings(
        interpreter or _startable(str(windowless) if windowless.exists() else sys.executable),
        __version__,
        metadata.version("xlwings"),
        hashlib.sha256(repr((parts, _help_rows())).encode()).hexdigest()[:16],
    )


def can_be_started(interpreter: str) -> bool:
    """The DLL takes its command in the system's code page, and reads "$(" as the start of a variable."""
    page = locale.getencoding()
    return interpreter.encode(page, "replace").decode(page) == interpreter and "$(" not in interpreter


def _startable(interpreter: str) -> str:
    """Under a user's name in another script, Windows' short form of the path serves, if it keeps one."""
    if sys.platform == "win32" and not can_be_started(interpreter):
        import win32api

        return str(win32api.GetShortPathName(interpreter))
    return interpreter


def read_settings(addin: Path) -> Settings | None:
    """The settings in a built add-in, or ``None`` if the file is not one as ``build_addin`` wrote it."""
    try:
        with zipfile.ZipFile(addin) as package:
            rows = ElementTree.fromstring(package.read(_SHEET)).iterfind("{*}sheetData/{*}row")
        cells = {texts[0]: texts[1] for row in rows if len(texts := list(row.itertext())) > 1}
        return Settings(*(cells[label] for label in _SETTING_LABELS))
    except (zipfile.BadZipFile, ElementTree.ParseError, KeyError):
        return None


def ribbon_xml() -> str:
    """The ribbon tab."""
    return resources.files(__package__).joinpath("ribbon.xml").read_text(encoding="utf-8")


def build_addin(path: Path, force: bool = False, interpreter: str | None = None) -> None:
    """Write the add-in."""
    with atomic_output(path, force) as target, tempfile.TemporaryDirectory() as folder:
        with_code = Path(folder) / "fofrisk.xlam"
        _write_code(with_code)
        with zipfile.ZipFile(with_code) as package:
            parts = {name: package.read(name) for name in package.namelist()}
        _replace_contents(parts, current_settings(interpreter))
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as package:
            for name, data in parts.items():
                package.writestr(name, data)


def _write_code(path: Path) -> None:
    shipped = metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")
    with ExcelFile(str(shipped)) as addin:
        project = addin.vba_project()
        project.delete_module("RibbonMyAddin")
        project.delete_module("Dictionary")
        addin.remove_reference("MSForms")
        addin.set_module("xlwings", _crlf(connection_module(addin.get_module("xlwings"))))
        addin.set_module("ThisWorkbook", _crlf(vba_file("ThisWorkbook.cls")))
        for name, source in standard_modules().items():
            project.add_module(name, _crlf(source))
        addin.save(path)


def _crlf(source: str) -> str:
    return source.replace("\n", "\r\n")


def _help_rows() -> list[list[str]]:
    return [
        [name, function.summary, str(len(function.parameters)), *(each.help for each in function.parameters)]
        for name, function in sorted(REGISTRY.items())
    ]


def _replace_contents(parts: dict[str, bytes], settings: Settings) -> None:
    """Put in our ribbon, and our settings and help in place of the shipped sheet."""

    def substitute(part: str, pattern: str, text: str) -> None:
        parts[part] = re.sub(pattern, lambda _: text, parts[part].decode(), flags=re.DOTALL).encode()

    rows = [*map(list, zip(_SETTING_LABELS, astuple(settings), strict=True)), [], *_help_rows()]
    cells = "".join(_row_xml(number, row) for number, row in enumerate(rows, 1))
    substitute(_SHEET, "<sheetData>.*</sheetData>", f"<sheetData>{cells}</sheetData>")
    substitute(_SHEET, "<dimension [^>]*>", "")
    substitute("xl/workbook.xml", r"_myaddin\.conf", "fofrisk.conf")
    # The shipped file names the folder and the people that it came from, and has an empty list of names.
    substitute("xl/workbook.xml", "<mc:AlternateContent.*</mc:AlternateContent>|<definedNames ?/>", "")
    substitute("docProps/core.xml", "<(dc:creator|cp:lastModifiedBy)>.*?</\\1>", "")
    parts["customUI/customUI.xml"] = ribbon_xml().encode()


def _row_xml(number: int, texts: list[str]) -> str:
    cells = (
        f'<c r="{chr(ord("A") + column)}{number}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
        for column, text in enumerate(texts)
    )
    return f'<row r="{number}">{"".join(cells)}</row>'
