"""The doctor's checks of each host. Each failure comes with its cure."""

import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from analytics.errors import RiskError
from udfs import __version__
from xl_addin.excel import defender
from xl_addin.excel.build import Settings, can_be_started, current_settings, read_settings
from xl_addin.excel.sources import SERVER_ARGUMENTS
from xl_addin.libreoffice.install import is_current, is_running
from xl_addin.libreoffice.office import convert, find_soffice

# The xlwings DLL waits for two minutes itself.
_START_SECONDS = 150
_SLOW = "it did not start in time"
_TRY_AGAIN = "A first start can be slow, while a virus scanner reads the new files. Try again."
_INSTALL = "Close Excel and run: fofrisk install"


@dataclass(frozen=True)
class Finding:
    """What a check found. It has a cure exactly when it failed."""

    subject: str
    found: str
    cure: str = ""


def check_excel(addin: Path) -> Iterator[Finding]:
    """The add-in's place and versions, then the interpreter and the DLL that it names."""
    if not addin.exists():
        yield Finding("add-in", f"{addin} is missing", _INSTALL)
    elif (settings := read_settings(addin)) is None:
        yield Finding("add-in", f"{addin} is damaged or was saved from Excel", _INSTALL)
    else:
        yield from check_surroundings(addin, settings)
        yield _versions(settings)
        yield from check_start(settings)


def check_surroundings(addin: Path, settings: Settings) -> Iterator[Finding]:
    """What may keep Excel from a sound install."""
    yield _place(addin)
    if defender.blocks(settings.interpreter):
        yield Finding(
            "Defender",
            f"Defender's rule {defender.RULE} keeps Office from starting other programs, and so Python",
            f"Ask whoever manages this PC to exclude {Path(settings.interpreter).parents[1]} from that rule.",
        )


def check_start(settings: Settings) -> Iterator[Finding]:
    """The interpreter, the DLL, and a formula through both."""
    parts = _interpreter(settings), _library(settings)
    yield from parts
    if not any(each.cure for each in parts):
        yield _formula(settings)


def _place(addin: Path) -> Finding:
    other = addin.parents[2] / "AddIns" / addin.name
    if "LocalCache" in addin.resolve().parts:
        return Finding(
            "add-in",
            f"Python from the Microsoft Store put it in {addin.resolve()}, which Excel does not see",
            "Install Python from python.org, and fofrisk in it.",
        )
    if other.exists():
        return Finding("add-in", f"there is a second copy, {other}", "Delete that copy.")
    # Windows marks a downloaded file in a stream of this name.
    if Path(f"{addin}:Zone.Identifier").exists():
        return Finding("add-in", "Windows marks it as downloaded, so Excel may block it", _INSTALL)
    return Finding("add-in", str(addin))


def _versions(settings: Settings) -> Finding:
    built, here = (
        f"fofrisk {each.version} and xlwings {each.xlwings_version}"
        for each in (settings, current_settings())
    )
    if built != here:
        return Finding("versions", f"the add-in is for {built}, and this is {here}", _INSTALL)
    if settings.fingerprint != current_settings().fingerprint:
        return Finding("versions", "the functions or the ribbon changed after it was built", _INSTALL)
    return Finding("versions", here)


def _interpreter(settings: Settings) -> Finding:
    python = settings.interpreter
    if not Path(python).exists():
        return Finding("interpreter", f"{python} is gone", _INSTALL)
    if not Path(python).parent.samefile(Path(sys.executable).parent):
        return Finding("interpreter", f"the add-in uses another environment, {python}", _INSTALL)
    if not can_be_started(python):
        return Finding(
            "interpreter",
            f"xlwings cannot start a program with the characters of {python}",
            r"Install fofrisk in a plainly named folder, such as C:\fofrisk.",
        )
    if problem := _try_server(python):
        cure = (
            "Run the installer again; or in an environment of your own, pip install with --force-reinstall."
        )
        return Finding(
            "interpreter",
            f"{python} cannot serve Excel ({problem})",
            _TRY_AGAIN if problem == _SLOW else cure,
        )
    return Finding("interpreter", python)


def _try_server(python: str) -> str:
    """What goes wrong when the server is loaded as Excel loads it, if anything."""
    return _problem([python, *SERVER_ARGUMENTS])


def _try_formula(settings: Settings) -> str:
    """The same for a call through the DLL. It runs apart, since the server lives as long as its caller."""
    dll = _find_library(settings, 8 * struct.calcsize("P"))
    return _problem([sys.executable, "-E", "-P", "-m", "xl_addin.excel.dll", str(dll), settings.interpreter])


def _problem(command: list[str]) -> str:
    """Nothing, if a command prints this version."""
    try:
        run = subprocess.run(
            command,
            input="",
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_START_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return _SLOW
    except OSError as error:
        return str(error)
    if run.returncode:
        last = (run.stderr.strip() or f"exit code {run.returncode}").splitlines()[-1]
        return _SLOW if "timeout" in last.lower() else last
    return "" if run.stdout.split()[-1:] == [__version__] else "it finds another version of fofrisk"


def _formula(settings: Settings) -> Finding:
    if problem := _try_formula(settings):
        cure = "Python runs, but the DLL cannot start or reach it. Ask whether security software stops that."
        return Finding(
            "formula", f"=RISK_VERSION() fails ({problem})", _TRY_AGAIN if problem == _SLOW else cure
        )
    return Finding("formula", f"=RISK_VERSION() gives {__version__}, through the DLL")


def _find_library(settings: Settings, bits: int) -> Path | None:
    places = (
        folder / f"xlwings{bits}-{settings.xlwings_version}.dll"
        for folder in Path(settings.interpreter).parents[:2]
    )
    return next(filter(Path.exists, places), None)


def _library(settings: Settings) -> Finding:
    """The add-in looks beside the interpreter and one folder up, for the DLL of its Excel's width."""
    folders = Path(settings.interpreter).parents[:2]
    names = {bits: f"xlwings{bits}-{settings.xlwings_version}.dll" for bits in (64, 32)}
    if missing := [name for bits, name in names.items() if not _find_library(settings, bits)]:
        return Finding(
            "DLL",
            f"{missing[0]} is in neither {' nor '.join(map(str, folders))}",
            "In a virtual environment, run: "
            f"pip install --force-reinstall --no-deps xlwings=={settings.xlwings_version}",
        )
    return Finding("DLL", " and ".join(names.values()))


def check_libreoffice(profile: Path) -> Iterator[Finding]:
    """The program, the profile, and a formula calculated in them."""
    if not (program := find_soffice()):
        yield Finding("LibreOffice", "not found", "Install it, or add the folder of soffice to the PATH.")
        return
    yield Finding("LibreOffice", program)
    if not is_current(profile):
        found = f"missing from {profile}, or from another version or environment"
        yield Finding("functions", found, "Run: fofrisk install --libreoffice")
        return
    yield Finding("functions", str(profile))
    if is_running(profile):
        cure = f"Close it and run the doctor again. If it is closed, delete {profile / '.lock'}."
        yield Finding("formula", "cannot be tried while LibreOffice is open", cure)
    elif (answer := _calculated_version(profile)) != __version__:
        cure = "Install Calc and Python scripting (Debian: libreoffice-script-provider-python, python3-uno)."
        yield Finding("formula", f"=RISK_VERSION() gives '{answer}'", cure)
    else:
        yield Finding("formula", f"=RISK_VERSION() gives {answer}")


def _calculated_version(profile: Path) -> str:
    with tempfile.TemporaryDirectory() as folder:
        asked, answered = Path(folder) / "asked.xlsx", Path(folder) / "answered.xlsx"
        with xlsxwriter.Workbook(asked) as book:
            book.add_worksheet().write_formula("A1", "=RISK_VERSION()", None, "")
        try:
            convert(asked, answered, profile)
        except RiskError as error:
            return str(error)
        with CalamineWorkbook.from_path(answered) as result:
            rows = result.get_sheet_by_index(0).to_python()
    return str(rows[0][0]) if rows else ""
