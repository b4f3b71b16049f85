"""The command that brings a workbook up to date."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from xl_addin.cli.app import Force, app
from xl_addin.cli.ledger_options import NO_LEDGER_FLAGS, LedgerFlags, takes_ledger_flags
from xl_addin.cli.pack_options import Shape, shapes_a_pack
from xl_addin.cli.reading_options import SERIES, TABLE, Readings, reads
from xl_addin.cli.workbooks import OptionalOutput, Pdf, Values, file_option


@app.command()
@takes_ledger_flags
@shapes_a_pack
@reads(returns=SERIES, factors=SERIES, holdings=TABLE)
def update(
    workbook: Annotated[Path, typer.Argument(help="A workbook that fofrisk made.", readable=False)],
    returns: Annotated[
        list[Path] | None, typer.Argument(help="New returns: a file, several, or a folder.", readable=False)
    ] = None,
    output: OptionalOutput = None,
    factors: Annotated[Path | None, file_option("New factor returns.")] = None,
    holdings: Annotated[
        list[Path] | None, file_option("New statements, trades or weights. Repeat it for several files.")
    ] = None,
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
    ledger: LedgerFlags = NO_LEDGER_FLAGS,
) -> None:
    """Merge new figures into a workbook by date and name, as WORKBOOK-updated.xlsx unless -o says
    otherwise."""
    from udfs.cells.reading import read_panel
    from workbooks.readers import (
        data_files,
        read_books,
        read_files,
        read_rates_file,
        read_series,
    )
    from workbooks.saved_workbook import SavedWorkbook
    from workbooks.templates.sources import paths_of, read_navs
    from workbooks.update import News
    from workbooks.update import update as update_workbook
    from workbooks.update.names import Names
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    output = output or workbook.parent / f"{workbook.stem}-updated.xlsx"
    rates = ledger.rates
    navs = data_files(ledger.nav, [workbook, factors, rates, *(returns or ()), output])
    others = [workbook, factors, rates, *navs]
    books = data_files(paths_of(holdings), [*others, *(returns or ()), output])
    files = data_files(returns or [], [*others, *books, output])
    delivery = Delivery(output, force, values, pdf, shape).checked(*others, *books, *files)
    saved = SavedWorkbook(workbook)
    known = read_panel(saved.inputs().returns, "Returns") if navs or rates else None
    at_a_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    news = News(
        read_files(files, reading["returns"]) if files else None,
        read_series(factors, reading["factors"]) if factors else None,
        read_books(books, reading["holdings"]) if books else None,
        Names(same or (), new or (), _ask if at_a_terminal else None),
        read_navs(navs, ledger.reading["nav"], known) if navs and known else None,
        read_rates_file(rates, ledger.reading["rates"], not known.frequency.months)
        if rates and known
        else None,
        ledger.currency,
    )
    readings = news.returns, news.factors, news.holdings, news.nav, news.rates
    print("".join(f"{each.account}\n" for each in readings if each), end="", flush=True)
    with progress_bar() as progress:
        book, changes, losses = update_workbook(saved, news, progress)
    print(*changes, sep="\n")
    kept = f"{workbook.name} is unchanged, and alone keeps your own formatting and charts."
    delivery.write(book, [kept, *(f"Not carried over: {loss}" for loss in losses)])


def _ask(name: str, known: str) -> bool:
    return typer.confirm(f"Is '{name}' the same as '{known}'?", None)
