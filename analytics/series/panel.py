"""Labelled series on one time axis: what a range becomes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np

from analytics.arrays import BoolArray, FloatArray, IntArray, lifetimes
from analytics.errors import InputError, TooLittleData, listed
from analytics.series.frequency import MONTHLY, DateArray, Frequency
from analytics.series.names import find_name

# In days. Markets have closed for up to two weeks; daily dates that skip more than this have a hole.
LONGEST_BREAK = 21


@dataclass(frozen=True)
class Source:
    """How the cells were laid out, so that a result can take the same form."""

    argument: str = "data"
    has_header: bool = True
    corner: str = ""
    across: bool = False
    numbered: bool = False
    """Whether the rows came with period numbers, as the results for undated input do."""
    height: int = 0
    """The rows below the header, blank ones included."""
    rows: tuple[int, ...] = ()
    """For each of those rows up to the last one used, its period's row in the panel, or -1."""
    slots: tuple[int, ...] = ()
    """For each series, its column counted from the first data column, empty columns included."""


@dataclass(frozen=True)
class Panel:
    """Series in columns, oldest row first, NaN where a value is missing.

    A week, month, quarter or year that the range skipped is a row of NaN, so that it counts as a gap.
    ``periods`` numbers the rows: by calendar period when there are dates, else from 1.
    """

    values: FloatArray
    names: tuple[str, ...]
    periods: IntArray
    dates: DateArray | None = None
    frequency: Frequency = MONTHLY
    source: Source = Source()

    def __len__(self) -> int:
        return len(self.values)

    @property
    def name(self) -> str:
        """The name of the first series."""
        return self.names[0]

    @property
    def vector(self) -> FloatArray:
        """The values of the first series."""
        return self.values[:, 0]

    @property
    def counts(self) -> IntArray:
        """How many values each series has."""
        counts: IntArray = np.count_nonzero(~np.isnan(self.values), axis=0)
        return counts

    @property
    def periods_per_year(self) -> int:
        """From the dates; 12 without them."""
        return self.frequency.periods_per_year

    def labels(self) -> list[datetime] | list[int]:
        """What names each row in a result: its date, or its period number."""
        found = self.periods if self.dates is None else self.dates.astype("datetime64[s]")
        return list(found.tolist())

    def when(self, row: int) -> str:
        """A row as a message names it."""
        if self.dates is None:
            return f"period {self.periods[row]}"
        day: date = self.dates[row].item()
        return f"{day:%Y-%m}" if self.frequency.months else f"{day:%Y-%m-%d}"

    def find(self, name: str) -> int:
        """The column of the series with this name."""
        return find_name(name, self.names, self.source.argument)

    def select(self, columns: Sequence[int]) -> "Panel":
        """The given columns."""
        names = tuple(self.names[column] for column in columns)
        source = replace(self.source, slots=()) if self.source.slots else self.source
        return Panel(self.values[:, list(columns)], names, self.periods, self.dates, self.frequency, source)

    def series(self) -> list["Panel"]:
        """Each series as a panel of its own."""
        return [self.select([column]) for column in range(len(self.names))]

    def single(self) -> "Panel":
        """This panel, which must hold one series."""
        if len(self.names) != 1:
            raise InputError(
                f"{self.source.argument} must be one series, and has {len(self.names)} "
                f"({listed(self.names)}). Select one column, with its dates if it has any."
            )
        return self

    def take(self, rows: slice | IntArray | BoolArray) -> "Panel":
        """The given rows."""
        dates = None if self.dates is None else self.dates[rows]
        source = replace(self.source, rows=()) if self.source.rows else self.source
        return Panel(self.values[rows], self.names, self.periods[rows], dates, self.frequency, source)

    def with_values(self, values: FloatArray, names: Sequence[str] | None = None) -> "Panel":
        """Other values, or other series, on the same time axis."""
        table = np.asarray(values, dtype=np.float64)
        table = table[:, None] if table.ndim == 1 else table
        if names is None:
            return replace(self, values=table)
        return replace(self, values=table, names=tuple(names), source=replace(self.source, slots=()))

    def observed(self) -> "Panel":
        """The rows where every series has a value: the sample for a statistic that ignores order."""
        return self.take(self._complete_rows())

    def unbroken(self) -> "Panel":
        """The span that all series share, refused if it has a gap: for a statistic that depends on order."""
        self._complete_rows()
        known = ~np.isnan(self.values)
        start, stop = known.argmax(axis=0).max(), len(self) - known[::-1].argmax(axis=0).max()
        span = self.take(slice(start, stop))
        if np.isnan(span.values).any():
            span._refuse_gap(np.isnan(span.values))
        span._refuse_skipped_days()
        return span

    def trimmed(self) -> "Panel":
        """Without the rows before the first series starts and after the last one ends."""
        used = np.flatnonzero(~np.isnan(self.values).all(axis=1))
        return self.take(slice(used[0], used[-1] + 1) if len(used) else slice(0))

    def gaps(self) -> BoolArray:
        """The missing values that lie between a series' first and last observations."""
        gaps: BoolArray = np.isnan(self.values) & lifetimes(self.values)
        return gaps

    def require_no_gaps(self) -> None:
        """Refuse a gap inside any series. The series may differ in age."""
        if (gaps := self.gaps()).any():
            self._refuse_gap(gaps)
        self.trimmed()._refuse_skipped_days()

    def skipped_days(self) -> DateArray:
        """The first and the last working day of each hole in daily dates."""
        if self.dates is None or self.frequency.name != "daily":
            return np.array([], dtype="datetime64[D]")
        rows = np.flatnonzero(np.diff(self.periods) > LONGEST_BREAK)
        ends = (
            np.busday_offset(self.dates[rows], 1, "backward"),
            np.busday_offset(self.dates[rows + 1], -1, "forward"),
        )
        return np.concatenate(ends)

    def _refuse_skipped_days(self) -> None:
        """Days that a range skips have no row, since most are weekends and holidays."""
        if self.frequency.name == "daily" and (holes := np.diff(self.periods) > LONGEST_BREAK).any():
            row = int(holes.argmax())
            raise InputError(
                f"'{self.name}' has no dates between {self.when(row)} and {self.when(row + 1)}, and this "
                "result depends on the order of the periods. Add the dates and fill them with PCA_BACKFILL, "
                "or start the range after them."
            )

    def _refuse_gap(self, gaps: BoolArray) -> None:
        row, column = np.argwhere(gaps)[0]
        raise InputError(
            f"'{self.names[column]}' has no value for {self.when(row)}, and this result depends on the "
            "order of the periods. Fill the gap with PCA_BACKFILL, or start the range after it."
        )

    def _complete_rows(self) -> BoolArray:
        known = ~np.isnan(self.values)
        complete: BoolArray = np.asarray(known.all(axis=1))
        if complete.any():
            return complete
        empty = np.flatnonzero(~known.any(axis=0))
        if len(empty):
            raise TooLittleData(f"'{self.names[empty[0]]}' has no values. Fill it in or leave it out.")
        first_to_end = self.names[known[::-1].argmax(axis=0).argmax()]
        last_to_start = self.names[known.argmax(axis=0).argmax()]
        raise TooLittleData(
            f"There is no period in which every series has a value: compare the dates of '{first_to_end}' "
            f"and '{last_to_start}'. Give series that overlap."
        )
