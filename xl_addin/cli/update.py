"""The command that brings a workbook up to date."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xl_addin.cli.app import Force, app
from xl_addin.cli.pack_options import Shape, shapes_a_pack
from xl_addin.cli.reading_options import SERIES, TABLE, Readings, reads
from xl_addin.cli.workbooks import OptionalOutput, Pdf, Values, file_option


@app.command()
@shapes_a_pack
@reads(returns=SERIES, factors=SERIES, holdings=TABLE)
def update(
    workbook: Annotated[Path, typer.Argument(help="A workbook that fofrisk made.", readable=False)],
    returns: Annotated[
        list[Path] | None, typer.Argument(help="New returns: a file, several, or a folder.", readable=False)
    ] = None,
    output: OptionalOutput = None,
    factors: Annotated[Path | None, file_option("New factor returns.")] = None,
    holdings: Annotated[Path | None, file_option("New statements or weights.")] = None,
    same: Annotated[
        list[str] | None,
        typer.Option(metavar="NEW=KNOWN", help="A name in the new files that is a known one."),
    ] = None,
    new: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name that is new, however like a known one.")
    ] = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    *,
    reading: Readings,
    shape: Shape = None,
) -> None:
    """Merge new figures into a workbook by date and name, as WORKBOOK-updated.xlsx unless -o says
    otherwise."""
    from workbooks.readers import data_files, read_book, read_files, read_series
    from workbooks.update import News
    from workbooks.update import update as update_workbook
    from workbooks.update.names import Names
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    output = output or workbook.parent / f"{workbook.stem}-updated.xlsx"
    files = data_files(returns or [], [workbook, factors, holdings, output])
    delivery = Delivery(output, force, values, pdf, shape).checked(workbook, *files, factors, holdings)
    at_a_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    news = News(
        read_files(files, reading["returns"]) if files else None,
        read_series(factors, reading["factors"]) if factors else None,
        read_book(holdings, reading["holdings"]) if holdings else None,
        Names(same or (), new or (), _ask if at_a_terminal else None),
    )
    print(
        *(each.account for each in (news.returns, news.factors, news.holdings) if each), sep="\n", flush=True
    )
    with progress_bar() as progress:
        book, changes, losses = update_workbook(workbook, news, progress)
    print(*changes, sep="\n")
    kept = f"{workbook.name} is unchanged, and alone keeps your own formatting and charts."
    delivery.write(book, [kept, *(f"Not carried over: {loss}" for loss in losses)])


def _ask(name: str, known: str) -> bool:
    return typer.confirm(f"Is '{name}' the same as '{known}'?", None)
