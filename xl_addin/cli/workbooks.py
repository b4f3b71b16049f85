"""The commands that write a template workbook: ``report``, ``demo``, ``new`` and ``rebuild``."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from xl_addin.cli.app import Force, Output, RiskFree, app
from xl_addin.cli.ledger_options import NO_LEDGER_FLAGS, LedgerFlags, takes_ledger_flags
from xl_addin.cli.pack_options import Shape, shapes_a_pack
from xl_addin.cli.reading_options import SERIES, TABLE, Readings, reads

TemplateName = Literal["fund-of-funds", "manager", "var-backtest", "data-repair", "fees"]
Values = Annotated[bool, typer.Option("--values", help="Write values in place of the formulas.")]
Pdf = Annotated[bool, typer.Option("--pdf", help="Also write the committee pack, as a PDF beside it.")]
OptionalOutput = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]


def file_option(words: str) -> typer.models.OptionInfo:
    """An option that names a file to read."""
    option: typer.models.OptionInfo = typer.Option(metavar="FILE", help=words, readable=False)
    return option


@app.command()
@takes_ledger_flags
@shapes_a_pack
@reads(
    returns=SERIES,
    factors=SERIES,
    benchmark=SERIES,
    holdings=TABLE,
    terms=TABLE,
    limits=TABLE,
)
def report(
    returns: Annotated[
        list[Path],
        typer.Argument(
            help="The funds' returns: a file that convert reads, several, or a folder.", readable=False
        ),
    ],
    output: Output = Path("risk.xlsx"),
    factors: Annotated[
        Path | None, file_option("Factor returns, for style, exposures and stress tests.")
    ] = None,
    holdings: Annotated[
        list[Path] | None,
        file_option(
            "Weights or values by fund, statements or trades. Repeat it for several files. Without it, "
            "equal weights."
        ),
    ] = None,
    template: Annotated[
        TemplateName, typer.Option(help="Which workbook.", case_sensitive=False)
    ] = "fund-of-funds",
    style_factors: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAMES",
            help="The factors for style analysis, with commas between them.",
            show_default="a few that are not collinear, with cash",
        ),
    ] = None,
    fund: Annotated[
        str | None, typer.Option(metavar="NAME", help="The fund that manager, var-backtest or fees opens on.")
    ] = None,
    level: Annotated[float, typer.Option(help="The confidence of VaR and ES.")] = 0.95,
    risk_free: RiskFree = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    benchmark: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE", help="A column of the returns or the factors, or a file of its own."
        ),
    ] = None,
    terms: Annotated[Path | None, file_option("The funds' liquidity terms and fees.")] = None,
    limits: Annotated[Path | None, file_option("Limits: rows of name, lower and upper.")] = None,
    returns_are: Annotated[
        Literal["net", "gross"] | None,
        typer.Option(help="For the fees template: after or before the funds' fees."),
    ] = None,
    *,
    reading: Readings,
    shape: Shape = None,
    ledger: LedgerFlags = NO_LEDGER_FLAGS,
) -> None:
    """Build a live risk workbook from the funds' returns."""
    from workbooks.templates import build
    from workbooks.templates.choices import Choices
    from workbooks.templates.companions import rate_or_name
    from workbooks.templates.sources import Sources, unused
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    sources = Sources.of(
        returns, factors, holdings, benchmark, terms, limits, output, ledger.nav, ledger.rates
    )
    delivery = Delivery(output, force, values, pdf, shape).checked(*sources.files)
    if template == "fees" and not returns_are and sys.stdin.isatty() and sys.stdout.isatty():
        returns_are = (
            "net" if typer.confirm("Are the returns net of the funds' fees, as reported?", True) else "gross"
        )
    choices = Choices(
        "",
        style_factors or (),
        fund,
        level,
        rate_or_name(risk_free),
        returns_are=returns_are,
        repair=template == "data-repair",
        currency=ledger.currency,
    )
    inputs, accounts = sources.read({**reading, **ledger.reading}, choices)
    print(*accounts, sep="\n", flush=True)
    with progress_bar() as progress:
        book = build(template, inputs, progress)
    book.summary += unused(inputs, book, template)
    delivery.write(book)


@app.command()
@shapes_a_pack
def new(
    template: Annotated[TemplateName, typer.Argument(help="Which workbook.", case_sensitive=False)],
    output: OptionalOutput = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    *,
    shape: Shape = None,
) -> None:
    """Build a template on simulated sample data, as TEMPLATE.xlsx unless -o says otherwise."""
    from workbooks.templates import build
    from workbooks.templates.inputs import SIMULATED, sample_inputs
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    delivery = Delivery(output or Path(f"{template}.xlsx"), force, values, pdf, shape).checked()
    print(SIMULATED, flush=True)
    with progress_bar() as progress:
        book = build(template, sample_inputs(template), progress)
    delivery.write(book)


@app.command()
@shapes_a_pack
def demo(
    output: Output = Path("demo.xlsx"),
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    *,
    shape: Shape = None,
) -> None:
    """Build the fund-of-funds workbook and its committee pack, on simulated sample data."""
    beside = output.parent / f"{output.stem}.pdf"
    is_free = force or not beside.exists()
    new("fund-of-funds", output, values, pdf or is_free, force, shape=shape)
    if not is_free:
        print(f"{beside} already exists, so the pack was not written. Add --force to replace it.")


@app.command()
@shapes_a_pack
def rebuild(
    file: Annotated[Path, typer.Argument(help="A workbook that fofrisk made.", readable=False)],
    output: OptionalOutput = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    *,
    shape: Shape = None,
) -> None:
    """Build a workbook anew from its inputs, with room for added funds and periods, as FILE-rebuilt.xlsx."""
    from workbooks.rebuild import rebuild as rebuild_workbook
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    delivery = Delivery(
        output or file.parent / f"{file.stem}-rebuilt.xlsx", force, values, pdf, shape
    ).checked(file)
    with progress_bar() as progress:
        book, losses = rebuild_workbook(file, progress)
    kept = f"{file.name} is unchanged, and alone keeps your own formatting and charts."
    lost = (f"Not carried over: {loss}" for loss in losses)
    delivery.write(book, [f"The inputs are carried over. {kept}", *lost])
