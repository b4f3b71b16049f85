"""``fofrisk pack``: a saved workbook as a PDF for the committee."""

from pathlib import Path
from typing import Annotated

import typer

from analytics.errors import InputError
from xl_addin.cli.app import Force, app
from xl_addin.cli.pack_options import Shape, shapes_a_pack
from xl_addin.cli.workbooks import OptionalOutput


@app.command()
@shapes_a_pack
def pack(
    workbook: Annotated[Path, typer.Argument(help="A workbook that fofrisk made.", readable=False)],
    output: OptionalOutput = None,
    force: Force = False,
    *,
    shape: Shape = None,
) -> None:
    """Typeset a workbook's committee pack, as WORKBOOK.pdf unless -o says otherwise."""
    from workbooks.rebuild import recalculated
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    output = output or workbook.parent / f"{workbook.stem}.pdf"
    if output.suffix.lower() != ".pdf":
        raise InputError(f"The pack is a PDF. Give {output} a name that ends in .pdf.")
    delivery = Delivery(output, force, False, True, shape).checked(workbook)
    with progress_bar() as progress:
        book, warnings = recalculated(workbook, progress)
    book.summary = warnings
    delivery.write(book)
