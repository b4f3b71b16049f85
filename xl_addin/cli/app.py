"""What every command shares: the application, the output options and the handling of errors."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from analytics.errors import RiskError
from udfs import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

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


def main() -> None:
    """Run a command. A refusal or a file that cannot be used ends in one line and exit code 1."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A fund's name may hold letters that the console's code page lacks.
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="fofrisk")
    except RiskError as error:
        sys.exit(f"fofrisk: {' '.join(str(error).splitlines())}")
    except OSError as error:
        sys.exit(f"fofrisk: {error.filename or 'a file'} cannot be used: {error.strerror or error}.")
