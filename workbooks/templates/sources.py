"""All the files of a report, read into a template's inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from analytics.errors import InputError, listed
from analytics.series.panel import Panel
from workbooks.readers import (
    ReadOptions,
    data_files,
    read_books,
    read_files,
    read_nav_file,
    read_rates_file,
    read_series,
)
from workbooks.readers.merging import named_by_file
from workbooks.readers.nav_file import NavReading
from workbooks.readers.tables import LIMITS, TERMS, read_table_file
from workbooks.sheets.book import Book
from workbooks.templates.choices import Choices, checked_inputs
from workbooks.templates.currencies import book_currency, check_nav_currency
from workbooks.templates.dated_tables import merged_nav
from workbooks.templates.inputs import Inputs

_OPTIONAL = {
    "factors": "the factors",
    "holdings": "the holdings",
    "nav": "the NAV",
    "exchange_rates": "the rates",
    "liquidity_terms": "the liquidity terms",
    "fund_terms": "the fee terms",
    "weight_limits": "the limits",
    "style_factors": "--style-factors",
    "returns_are": "--returns-are",
    "currency": "the book's currency",
}


@dataclass(frozen=True)
class Sources:
    """``benchmark`` is a file, or the name of a column. ``holdings`` and ``nav`` are one file or several."""

    returns: Sequence[Path]
    factors: Path | None = None
    holdings: Path | Sequence[Path] | None = None
    benchmark: Path | str | None = None
    terms: Path | None = None
    limits: Path | None = None
    nav: Path | Sequence[Path] | None = None
    rates: Path | None = None

    @classmethod
    def of(
        cls,
        returns: Sequence[Path],
        factors: Path | None,
        holdings: Path | Sequence[Path] | None,
        benchmark: str | None,
        terms: Path | None,
        limits: Path | None,
        output: Path,
        nav: Path | Sequence[Path] | None = None,
        rates: Path | None = None,
    ) -> "Sources":
        """From a command's arguments. A folder of returns may hold the other files too."""
        returns = paths_of(returns)
        own = Path(benchmark) if benchmark and Path(benchmark).is_file() else benchmark
        others = [factors, own if isinstance(own, Path) else None, terms, limits, output, rates]
        navs = data_files(paths_of(nav), [*others, *returns])
        others += navs
        books = data_files(paths_of(holdings), [*others, *returns])
        given = holdings if books == [holdings] else books or None
        return cls(
            data_files(returns, [*others, *books]), factors, given, own, terms, limits, navs or None, rates
        )

    @property
    def files(self) -> list[Path]:
        """All of them."""
        others = (
            self.factors,
            *paths_of(self.holdings),
            self.benchmark,
            self.terms,
            self.limits,
            *paths_of(self.nav),
            self.rates,
        )
        return [*self.returns, *(each for each in others if isinstance(each, Path))]

    def read(self, options: Mapping[str, ReadOptions], choices: Choices) -> tuple[Inputs, list[str]]:
        """The inputs, and an account of each file. ``options`` are by file."""
        also = tuple(name for name in (choices.risk_free, self.benchmark) if isinstance(name, str))
        funds = read_files(
            self.returns, replace(options["returns"], keep_impossible=choices.repair, also=also)
        )
        factors = read_series(self.factors, options["factors"]) if self.factors else None
        holdings = read_books(paths_of(self.holdings), options["holdings"]) if self.holdings else None
        nav = read_navs(paths_of(self.nav), options["nav"], funds.panel) if self.nav else None
        daily = not funds.panel.frequency.months
        rates = read_rates_file(self.rates, options["rates"], daily) if self.rates else None
        terms = read_table_file(self.terms, TERMS, options["terms"]) if self.terms else None
        limits = read_table_file(self.limits, LIMITS, options["limits"]) if self.limits else None
        index = None
        if isinstance(self.benchmark, Path):
            index = named_by_file(read_series(self.benchmark, options["benchmark"]), self.benchmark)
        notes: list[str] = []
        currency = book_currency(choices.currency, holdings.currency if holdings else None, notes)
        check_nav_currency(nav, currency, notes)
        choices = replace(
            choices,
            source=funds.panel.source.argument if len(self.returns) > 1 else self.returns[0].name,
            benchmark=self.benchmark if isinstance(self.benchmark, str) else index,
            terms=[
                grid for grid in (holdings.terms if holdings else None, terms.grid if terms else None) if grid
            ],
            limits=limits.grid if limits else None,
            currency=currency,
            nav=nav.grid if nav else choices.nav,
            rates=rates.grid if rates else choices.rates,
        )
        inputs = checked_inputs(funds, factors, holdings.grid if holdings else None, choices, notes)
        readings = funds, factors, index, holdings, nav, rates, terms, limits
        return inputs, [*(each.account for each in readings if each), *notes]


def read_navs(paths: Sequence[Path], options: ReadOptions, returns: Panel) -> NavReading:
    """Files of NAVs as one. Where two disagree, the one that goes on longer counts, or else the last."""
    readings = [read_nav_file(path, options) for path in paths]
    if len(readings) == 1:
        return readings[0]
    if len(codes := sorted({each.currency for each in readings if each.currency})) > 1:
        raise InputError(f"The files of NAVs are in {listed(codes)}. Give them all in the book's currency.")
    grid, notes = None, list[str]()
    for reading in sorted(readings, key=lambda each: str(each.grid[-1][0])):
        grid = merged_nav(grid, reading.grid, returns, notes)
    assert grid
    accounts = [*(each.account for each in readings), *(n for n in notes if n.startswith("Restated"))]
    return NavReading(grid, "\n".join(accounts), next(iter(codes), None))


def paths_of(given: Path | Sequence[Path] | None) -> list[Path]:
    """One file, several or none, as a list."""
    return [Path(given)] if isinstance(given, Path | str) else list(given or ())


def unused(inputs: Inputs, book: Book, template: str) -> list[str]:
    """A line on what was given and has no place in the template."""
    given = {"factors": inputs.factors, "holdings": inputs.holdings, **inputs.tables, **inputs.settings}
    left = [words for name, words in _OPTIONAL.items() if given.get(name) and name not in book.names]
    return [f"The {template} template does not use {', '.join(left)}."] * bool(left)
