"""``fofrisk convert``: a vendor's file as a clean CSV file of decimal returns."""

from pathlib import Path
from typing import Annotated

import typer

from analytics.errors import InputError
from xl_addin.cli.app import Force, Output, app
from xl_addin.cli.reading_options import SERIES, Readings, reads


@app.command()
@reads(returns=SERIES)
def convert(
    file: Annotated[
        list[Path],
        typer.Argument(
            help=(
                "Returns or prices: CSV, TSV, xlsx, xlsm, xls or ods. Several files, or a folder, are merged."
            ),
            readable=False,
        ),
    ],
    output: Output,
    force: Force = False,
    *,
    reading: Readings,
) -> None:
    """Write the series of some files as one clean CSV file: ISO dates and a column of decimal returns
    each."""
    from workbooks.atomic import check_output
    from workbooks.csv_output import write_csv
    from workbooks.readers import data_files, read_files

    if output.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        raise InputError(f"convert writes CSV. Name the output {output.with_suffix('.csv').name}.")
    files = data_files(file, [output])
    check_output(output, force, tuple(files))
    found = read_files(files, reading["returns"])
    write_csv(output, found.grid, force)
    print(found.account)
