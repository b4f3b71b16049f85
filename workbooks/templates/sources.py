"""All the files of a report, read into a template's inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from workbooks.readers import ReadOptions, data_files, read_book, read_files, read_series
from workbooks.readers.merging import named_by_file
from workbooks.readers.tables import LIMITS, TERMS, read_table_file
from workbooks.sheets.book import Book
from workbooks.templates.choices import Choices, checked_inputs
from workbooks.templates.inputs import Inputs

_OPTIONAL = {
    "factors": "the factors",
    "holdings": "the holdings",
    "liquidity_terms": "the liquidity terms",
    "fund_terms": "the fee terms",
    "weight_limits": "the limits",
    "style_factors": "--style-factors",
    "returns_are": "--returns-are",
}


@dataclass(frozen=True)
class Sources:
    """``benchmark`` is a file, or the name of a column."""

    returns: Sequence[Path]
    factors: Path | None = None
    holdings: Path | None = None
    benchmark: Path | str | None = None
    terms: Path | None = None
    limits: Path | None = None

    @classmethod
    def of(
        cls,
        returns: Sequence[Path],
        factors: Path | None,
        holdings: Path | None,
        benchmark: str | None,
        terms: Path | None,
        limits: Path | None,
        output: Path,
    ) -> "Sources":
        """From a command's arguments. A folder of returns may hold the other files too."""
        own = Path(benchmark) if benchmark and Path(benchmark).is_file() else benchmark
        others = [factors, holdings, own if isinstance(own, Path) else None, terms, limits, output]
        return cls(data_files(returns, others), factors, holdings, own, terms, limits)

    @property
    def files(self) -> list[Path]:
        """All of them."""
        others = self.factors, self.holdings, self.benchmark, self.terms, self.limits
        return [*self.returns, *(each for each in others if isinstance(each, Path))]

    def read(self, options: Mapping[str, ReadOptions], choices: Choices) -> tuple[Inputs, list[str]]:
        """The inputs, and an account of each file. ``options`` are by file."""
        also = tuple(name for name in (choices.risk_free, self.benchmark) if isinstance(name, str))
        funds = read_files(
            self.returns, replace(options["returns"], keep_impossible=choices.repair, also=also)
        )
        factors = read_series(self.factors, options["factors"]) if self.factors else None
        holdings = read_book(self.holdings, options["holdings"]) if self.holdings else None
        terms = read_table_file(self.terms, TERMS, options["terms"]) if self.terms else None
        limits = read_table_file(self.limits, LIMITS, options["limits"]) if self.limits else None
        index = None
        if isinstance(self.benchmark, Path):
            index = named_by_file(read_series(self.benchmark, options["benchmark"]), self.benchmark)
        choices = replace(
            choices,
            source=funds.panel.source.argument if len(self.returns) > 1 else self.returns[0].name,
            benchmark=self.benchmark if isinstance(self.benchmark, str) else index,
            terms=[
                grid for grid in (holdings.terms if holdings else None, terms.grid if terms else None) if grid
            ],
            limits=limits.grid if limits else None,
        )
        inputs = checked_inputs(funds, factors, holdings.grid if holdings else None, choices)
        return inputs, [each.account for each in (funds, factors, index, holdings, terms, limits) if each]


def unused(inputs: Inputs, book: Book, template: str) -> list[str]:
    """A line on what was given and has no place in the template."""
    given = {"factors": inputs.factors, "holdings": inputs.holdings, **inputs.tables, **inputs.settings}
    left = [words for name, words in _OPTIONAL.items() if given.get(name) and name not in book.names]
    return [f"The {template} template does not use {', '.join(left)}."] * bool(left)
