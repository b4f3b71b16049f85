"""What every command shares: the application, the output options and the handling of errors."""

import atexit
import gc
import os
import sys
import traceback
from pathlib import Path
from typing import Annotated

import typer

from analytics.errors import RiskError
from udfs import __version__
from udfs.failures import ErrorCell
from xl_addin.cli.help import Commands

app = typer.Typer(cls=Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]
RiskFree = Annotated[
    str | None,
    typer.Option(
        metavar="RATE|NAME",
        help="The risk-free rate: 0.03 for 3% a year, or the name of a column of the returns or the factors.",
    ),
]


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fofrisk {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Risk workbooks and worksheet functions for hedge funds and funds of funds."""


def _at_home(argument: str) -> str:
    """Windows' shells leave ~ to the program."""
    return str(Path(argument).expanduser()) if os.name == "nt" and argument[:2] in ("~/", "~\\") else argument


def main() -> None:
    """Run a command. A refusal or a file that cannot be used ends in one line and exit code 1."""
    # A workbook is millions of small objects that live to the end. Python need not keep searching them.
    gc.set_threshold(2_000_000, 20, 20)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A fund's name may hold letters that the code page, which Windows gives a pipe, lacks.
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="replace")
    try:
        # Left to itself, Typer would take the brackets of out[1].csv for a pattern, and pick another file.
        app(list(map(_at_home, sys.argv[1:])), prog_name="fofrisk", windows_expand_args=False)
    except RiskError as error:
        sys.exit(f"fofrisk: {' '.join(str(error).splitlines())}")
    except OSError as error:
        sys.exit(f"fofrisk: {error.filename or 'a file'} cannot be used: {error.strerror or error}.")
    except Exception as error:  # noqa: BLE001 - the traceback is for the report, and the last line for the user
        traceback.print_exc()
        sys.exit(ErrorCell.of(error).reason)
