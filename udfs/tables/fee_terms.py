"""Fee terms from cells: the rates as arguments, tables of terms, and the calendar on which fees fall due."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, TypeAlias, get_args

import numpy as np

from analytics.errors import InputError, TooLittleData
from analytics.fees.projection import Recipient
from analytics.fees.schedule import Calendar, Crystallization, FeeTerms, Mark
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.frequency import DAILY, MONTHLY
from analytics.series.panel import Panel
from udfs.arguments import Kind, number, option
from udfs.cells.grid import Grid, find_name, fold
from udfs.cells.records import Record, read_records, refuse_repeats
from udfs.tables.term_titles import FEE_ALIASES, LIQUIDITY, LIQUIDITY_ALIASES, POSITION

STARTING_VALUE = 100.0
MAX_RECIPIENTS = 10
MANAGEMENT = number(0, below=1, hint="Write 2% or 0.02, not 2.", help="The yearly fee on assets.")
PERFORMANCE = number(0, below=1, hint="Write 20% or 0.2, not 20.", help="The manager's share of gains.")
HURDLE = number(
    above=-1,
    below=1,
    hint="Write 5% or 0.05, not 5.",
    help="The yearly return that is free of performance fee.",
)
RESET_YEARS = number(
    0, 100, help="Cancel the high-water mark every so many years from the start. Left blank or 0: never."
)
MONEY = number(0, 1e18)

Management: TypeAlias = Annotated[float, MANAGEMENT]
Performance: TypeAlias = Annotated[float, PERFORMANCE]
Hurdle: TypeAlias = Annotated[float, HURDLE]
ResetYears: TypeAlias = Annotated[float, RESET_YEARS]

_RATES = {"management": MANAGEMENT, "performance": PERFORMANCE, "hurdle": HURDLE, "reset years": RESET_YEARS}
_WORDS = {"mark": option(get_args(Mark)), "crystallize": option(get_args(Crystallization))}
_SYNONYMS = {
    "mark": {
        **dict.fromkeys(("yes", "y", "true", "high water", "hwm"), "high-water"),
        **dict.fromkeys(("no", "n", "false"), "none"),
    },
    "crystallize": {
        **dict.fromkeys(("annual", "annually"), "yearly"),
        **dict.fromkeys(("semi-annual", "semi-annually", "semiannual"), "half-yearly"),
    },
}
_EVERY_FUND = "default"


@dataclass(frozen=True)
class TermsTable:
    """Rows of terms, each for a fund, a strategy or `default`, under their folded names."""

    rows: Mapping[str, Record]

    def for_funds(
        self, holdings: Holdings, all_funds: tuple[str, ...], held: Sequence[bool] = ()
    ) -> list[FeeTerms]:
        """Each fund's terms: a blank in its row is taken from its strategy's, then from the default row.

        A fund that was never ``held`` needs none.
        """
        known = [*all_funds, *holdings.strategies, *holdings.earlier_names, _EVERY_FUND]
        for key in self.rows.keys() - set(map(fold, known)):
            find_name(self.rows[key].text("fund"), known, "the funds and strategies that terms may name")
        found = []
        needs = held or [True] * len(holdings.names)
        for place, (fund, needed) in enumerate(zip(holdings.names, needs, strict=True)):
            keys = _EVERY_FUND, fold(holdings.strategies[place]), *holdings.lineage(place)[::-1]
            records = [self.rows[key] for key in keys if key in self.rows]
            if not records and needed:
                raise InputError(f"terms has no row for '{fund}'. Add one, or a row named {_EVERY_FUND}.")
            terms = FeeTerms()
            for record in records:
                terms = _overlaid(terms, record)
            found.append(terms)
        return found


def read_fund_terms(grid: Grid, argument: str) -> TermsTable:
    """Columns fund, management, performance, hurdle, mark, crystallize and reset years."""
    columns = ("fund", "management", "performance", "hurdle", "mark", "crystallize", "reset years")
    return TermsTable(_named_records(grid, argument, columns))


def read_recipients(grid: Grid, argument: str) -> list[Recipient]:
    """Columns recipient, management, performance, hurdle, flat, initial, mark and reset years."""
    columns = ("recipient", "management", "performance", "hurdle", "flat", "initial", "mark", "reset years")
    records = _named_records(grid, argument, columns).values()
    if len(records) > MAX_RECIPIENTS:
        raise InputError(f"{argument} has {len(records)} recipients and the limit is {MAX_RECIPIENTS}.")
    return [
        Recipient(
            record.text("recipient"),
            replace(_overlaid(FeeTerms(), record), crystallize="yearly"),
            _figure(record, "flat", MONEY),
            _figure(record, "initial", MONEY),
        )
        for record in records
    ]


def fee_calendar(panel: Panel, periods_per_year: float | None = None) -> Calendar:
    """Fees crystallise at calendar ends; undated periods start with a year.

    Daily and weekly fees accrue by the dates, unless the periods per year are given.
    """
    per_year = periods_per_year or panel.periods_per_year
    if panel.dates is None:
        return Calendar.regular(len(panel), per_year)
    following = panel.frequency.period_ends(panel.periods[-1:] + 1)
    if panel.frequency == DAILY:
        following = np.busday_offset(following, 0, roll="forward")
    dates = None if periods_per_year or panel.frequency.months else panel.dates
    return Calendar(MONTHLY.periods(np.concatenate([panel.dates, following])), per_year, dates)


def _named_records(grid: Grid, argument: str, columns: tuple[str, ...]) -> dict[str, Record]:
    title = columns[0]
    aliases = {**FEE_ALIASES, "name": title, "manager": title, "fund name": title}
    harmless = (*LIQUIDITY, *LIQUIDITY_ALIASES, *POSITION) if title == "fund" else ()
    records = read_records(grid, argument, columns, aliases, columns[1:3], strict=True, harmless=harmless)
    for record in records:
        if not record.has(title):
            raise InputError(f"The {title}'s name is missing in {record.where}. Type it in or clear the row.")
    refuse_repeats((record.text(title), record.where) for record in records)
    if not any(record.has(column) for record in records for column in columns[1:]):
        raise TooLittleData(f"{argument} holds no fees. Give rows of {', '.join(columns[:4])}.")
    return {fold(record.text(title)): record for record in records}


def _figure(record: Record, column: str, kind: Kind) -> float:
    return float(kind.read([[record.number(column, 0.0)]], f"The {column} in {record.where}"))


def _overlaid(terms: FeeTerms, record: Record) -> FeeTerms:
    """The terms with whatever the record fills in."""
    given = {
        column: kind.read(
            [[_SYNONYMS[column].get(fold(record.text(column)), record.cells[column])]],
            f"The {column} in {record.where}",
        )
        for column, kind in _WORDS.items()
        if record.has(column)
    }
    given |= {column: _figure(record, column, kind) for column, kind in _RATES.items() if record.has(column)}
    return replace(terms, **{column.replace(" ", "_"): value for column, value in given.items()})
