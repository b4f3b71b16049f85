"""The commands that write a template workbook: ``report``, ``demo``, ``new`` and ``rebuild``."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from xl_addin.cli import reading_options as flags
from xl_addin.cli.app import Force, Output, app

TemplateName = Literal["fund-of-funds", "manager", "var-backtest", "data-repair", "fees"]
Values = Annotated[bool, typer.Option("--values", help="Write values only, for readers without the add-in.")]
Pdf = Annotated[bool, typer.Option("--pdf", help="Also print it, through LibreOffice, to a PDF beside it.")]
OptionalOutput = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]


def _file(words: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="FILE", help=words, readable=False)
    return option


@app.command()
def report(
    returns: Annotated[
        Path, typer.Argument(help="The funds' returns, in any form that convert reads.", readable=False)
    ],
    output: Output = Path("risk.xlsx"),
    factors: Annotated[Path | None, _file("Factor returns, for style, exposures and stress tests.")] = None,
    holdings: Annotated[
        Path | None, _file("Weights or values by fund, or dated statements. Without it, equal weights.")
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
    risk_free: Annotated[float, typer.Option(help="The annual risk-free rate: 0.03 for 3%.")] = 0.0,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
    kind: flags.Kind = None,
    frequency: flags.Frequency = None,
    sheet: flags.Sheet = None,
    dates: flags.Dates = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
    factors_kind: flags.FactorsKind = None,
    factors_frequency: flags.FactorsFrequency = None,
    factors_sheet: flags.FactorsSheet = None,
    factors_dates: flags.FactorsDates = None,
    factors_decimal: flags.FactorsDecimal = None,
    factors_encoding: flags.FactorsEncoding = None,
    holdings_sheet: flags.HoldingsSheet = None,
    holdings_dates: flags.HoldingsDates = None,
    holdings_decimal: flags.HoldingsDecimal = None,
    holdings_encoding: flags.HoldingsEncoding = None,
) -> None:
    """Build a live risk workbook from a file of fund returns."""
    from workbooks.readers import ReadOptions, read_book, read_series
    from workbooks.templates import build
    from workbooks.templates.choices import Choices, checked_inputs
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    delivery = Delivery(output, force, values, pdf).checked(returns, factors, holdings)
    repair = template == "data-repair"
    funds = read_series(
        returns, ReadOptions(kind, frequency, sheet, dates, decimal, encoding, keep_impossible=repair)
    )
    how = factors_kind, factors_frequency, factors_sheet, factors_dates, factors_decimal, factors_encoding
    markets = read_series(factors, ReadOptions(*how, "factors-")) if factors else None
    options = ReadOptions(
        None, None, holdings_sheet, holdings_dates, holdings_decimal, holdings_encoding, "holdings-"
    )
    book_file = read_book(holdings, options) if holdings else None
    inputs = checked_inputs(
        funds,
        markets,
        book_file.grid if book_file else None,
        Choices(returns.name, style_factors or (), fund, level, risk_free),
    )
    print(*(each.account for each in (funds, markets, book_file) if each), sep="\n", flush=True)
    with progress_bar() as progress:
        book = build(template, inputs, progress)
    delivery.write(book)


@app.command()
def new(
    template: Annotated[TemplateName, typer.Argument(help="Which workbook.", case_sensitive=False)],
    output: OptionalOutput = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
) -> None:
    """Build a template on simulated sample data, as TEMPLATE.xlsx unless -o says otherwise."""
    from workbooks.templates import build
    from workbooks.templates.inputs import SIMULATED, sample_inputs
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    delivery = Delivery(output or Path(f"{template}.xlsx"), force, values, pdf).checked()
    print(SIMULATED, flush=True)
    with progress_bar() as progress:
        book = build(template, sample_inputs(template), progress)
    delivery.write(book)


@app.command()
def demo(
    output: Output = Path("demo.xlsx"), values: Values = False, pdf: Pdf = False, force: Force = False
) -> None:
    """Build the fund-of-funds workbook on simulated sample data."""
    new("fund-of-funds", output, values, pdf, force)


@app.command()
def rebuild(
    file: Annotated[Path, typer.Argument(help="A workbook that fofrisk made.", readable=False)],
    output: OptionalOutput = None,
    values: Values = False,
    pdf: Pdf = False,
    force: Force = False,
) -> None:
    """Build a workbook anew from its inputs, with room for added funds and periods, as FILE-rebuilt.xlsx."""
    from workbooks.rebuild import rebuild as rebuild_workbook
    from xl_addin.delivery import Delivery
    from xl_addin.progress import progress_bar

    delivery = Delivery(output or file.parent / f"{file.stem}-rebuilt.xlsx", force, values, pdf).checked(file)
    with progress_bar() as progress:
        book, losses = rebuild_workbook(file, progress)
    delivery.write(book)
    print(
        f"The inputs are carried over. {file.name} is unchanged, and alone keeps your own formatting and "
        "charts."
    )
    for loss in losses:
        print(f"Not carried over: {loss}")
