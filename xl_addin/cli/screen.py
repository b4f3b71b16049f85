"""``fofrisk screen``: rank a whole database of funds."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from xl_addin.cli.app import Force, Output, RiskFree, app
from xl_addin.cli.reading_options import SERIES, Readings, reads

Measure = Literal["sharpe", "sortino", "calmar", "return", "volatility", "drawdown", "var"]


@app.command()
@reads(returns=SERIES, factors=SERIES)
def screen(
    returns: Annotated[
        Path, typer.Argument(help="The funds' returns, in any form that convert reads.", readable=False)
    ],
    output: Output,
    factors: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Factor returns, for each fund's main exposures.", readable=False),
    ] = None,
    level: Annotated[float, typer.Option(help="The confidence of VaR and ES.")] = 0.95,
    risk_free: RiskFree = None,
    rank_by: Annotated[
        Measure, typer.Option(help="What the funds are ranked by.", case_sensitive=False)
    ] = "sharpe",
    min_periods: Annotated[int, typer.Option(help="A fund with fewer returns gets no rank.")] = 12,
    jobs: Annotated[int | None, typer.Option(help="Processes to use.", show_default="one per core")] = None,
    benchmark: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A column that is a benchmark, and is not to be ranked."),
    ] = None,
    force: Force = False,
    *,
    reading: Readings,
) -> None:
    """Rank funds in an xlsx or CSV file: performance, forecast VaR, main exposures and data flags."""
    from workbooks.atomic import check_output
    from workbooks.readers import read_database, read_series
    from workbooks.screen import ScreenSettings, check_suffix, screen_database, write_ranking
    from workbooks.screen.ranking import workers_starting
    from workbooks.templates.companions import part, rate_or_name
    from xl_addin.progress import progress_bar

    rate = rate_or_name(risk_free)
    settings = ScreenSettings(level, rate if isinstance(rate, float) else 0.0, rank_by, min_periods, jobs)
    check_suffix(output)
    check_output(output, force, (returns, factors))
    markets = read_series(factors, reading["factors"]) if factors else None
    also = tuple(name for name in (rate, benchmark) if isinstance(name, str))
    with workers_starting(returns, settings.jobs):
        database = read_database(returns, replace(reading["returns"], also=also))
    for each in filter(None, (database, markets)):
        print(each.account, flush=True)
    parted = part(database, markets, rate, benchmark)
    funds = parted.funds
    if isinstance(parted.rate, str):
        settings = replace(settings, rates=parted.series(parted.rate, markets))
        print(f"Sharpe ratios are over {parted.rate}.")
    with progress_bar("Screening") as progress:
        ranking = screen_database(funds, markets, settings, progress)
    write_ranking(ranking, output, force)
    print(f"{output}: {ranking.summary}")
