"""The commands that put the functions into a spreadsheet program and check them there."""

import platform
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analytics.errors import InputError
from xl_addin.cli.app import Force, Output, app

if TYPE_CHECKING:
    from xl_addin.diagnosis import Finding

LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="For LibreOffice Calc instead of Excel.")]
Profile = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="A LibreOffice profile other than your usual one.", show_default=False),
]


@app.command()
def install(libreoffice: LibreOffice = False, profile: Profile = None) -> None:
    """Add the worksheet functions to Excel or LibreOffice, or upgrade them in place."""
    if folder := _libreoffice_profile("install", libreoffice, profile):
        from xl_addin.libreoffice import install as calc
        from xl_addin.libreoffice.office import require_soffice

        require_soffice()
        calc.install(folder)
        print(f"Installed the functions in the LibreOffice profile {folder}.")
        if calc.is_running(folder):
            print("LibreOffice is running: close all its windows and run this command once more.")
        return
    from xl_addin.diagnosis import check_excel
    from xl_addin.excel import install as excel

    excel.install(excel.addin_path())
    print(f"Installed {excel.addin_path()}. Checking it...", flush=True)
    excel.compile_libraries()
    _report(finding for finding in check_excel(excel.addin_path()) if finding.cure)
    print("Start Excel, or restart it, and press Self-test on the fofrisk tab.")


@app.command()
def uninstall(libreoffice: LibreOffice = False, profile: Profile = None) -> None:
    """Take the worksheet functions out of Excel or LibreOffice. Workbooks and your own macros stay."""
    if folder := _libreoffice_profile("uninstall", libreoffice, profile):
        from xl_addin.libreoffice import install as calc

        place, removed = folder, calc.uninstall(folder)
    else:
        from xl_addin.excel import install as excel

        place, removed = excel.addin_path().parent, excel.uninstall(excel.addin_path())
    print(f"Removed fofrisk from {place}." if removed else f"fofrisk is not installed in {place}.")


@app.command()
def doctor(libreoffice: LibreOffice = False, profile: Profile = None) -> None:
    """Check an install, and give the cure for whatever is wrong."""
    folder = _libreoffice_profile("doctor", libreoffice, profile)
    from xl_addin.diagnosis import check_excel, check_libreoffice
    from xl_addin.excel.install import addin_path

    _report(check_libreoffice(folder) if folder else check_excel(addin_path()))


@app.command()
def build_addin(
    output: Output = Path("fofrisk.xlam"),
    python: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="The pythonw.exe that Excel is to start, if not this one."),
    ] = None,
    force: Force = False,
) -> None:
    """Write the Excel add-in to a file. To use it on this PC, run install instead."""
    from xl_addin.excel import build

    _require_suffix(output, ".xlam")
    if python is not None and not (python.strip() and python.isprintable() and '"' not in python):
        raise InputError(rf"--python is {python!r}. Give a path such as C:\fofrisk\Scripts\pythonw.exe.")
    build.build_addin(output, force, python)
    print(f"Wrote {output}, which starts {build.current_settings(python).interpreter}.")


@app.command()
def selftest(output: Output = Path("selftest.xlsx"), force: Force = False) -> None:
    """Write a workbook that calls every function and shows PASS or FAIL when it is opened."""
    from workbooks.selftest import write_selftest

    _require_suffix(output, ".xlsx")
    write_selftest(output, force)
    print(f"Wrote {output}. Open it in Excel or LibreOffice: cell B2 says PASS or FAIL.")


def _libreoffice_profile(command: str, libreoffice: bool, profile: Path | None) -> Path | None:
    """The profile to work on, or ``None`` for Excel on a system that can have the add-in."""
    if libreoffice:
        from xl_addin.libreoffice.office import default_profile

        return profile or default_profile()
    if profile:
        raise InputError("--profile names a LibreOffice profile. Add --libreoffice.")
    if platform.system() == "Darwin":
        raise InputError(
            "xlwings has no worksheet functions in Excel for Mac, so there is no add-in for it. What works "
            f"on a Mac: live formulas in LibreOffice (fofrisk {command} --libreoffice), values-only "
            "workbooks for Excel (fofrisk report --values), and the functions in Python (import fofrisk)."
        )
    if platform.system() != "Windows":
        raise InputError(f"The Excel add-in needs Windows. Here, run: fofrisk {command} --libreoffice")
    return None


def _require_suffix(output: Path, suffix: str) -> None:
    if output.suffix.lower() != suffix:
        raise InputError(f"Excel would not open {output}. Give the output a name that ends in {suffix}.")


def _report(findings: "Iterable[Finding]") -> None:
    """Print the findings, and exit with code 1 if any is a failure."""
    failed = False
    for finding in findings:
        print(f"{'FAIL' if finding.cure else 'ok':<5}{finding.subject}: {finding.found}")
        if finding.cure:
            print(f"     {finding.cure}")
            failed = True
    if failed:
        raise typer.Exit(1)
