"""Read dated series from a file or a selection, as decimal returns."""

import gc
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import cast

import numpy as np

from analytics.arrays import BoolArray
from analytics.errors import InputError, TooLittleData, listed
from analytics.series.holidays import holidays_of
from analytics.series.panel import Panel, Source
from udfs.cells.grid import Grid, fold, to_grid
from workbooks.readers.account import describe
from workbooks.readers.dated_table import find_dated_table
from workbooks.readers.delimited import clean_text
from workbooks.readers.estimates import Settled, estimate_notes, settle
from workbooks.readers.files import find_in_file
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.returns import as_returns
from workbooks.readers.roles import Role, role_notes, roles_of, series_of
from workbooks.readers.sheet import Sheet
from workbooks.readers.table import RawTable
from workbooks.readers.values import all_faults
from workbooks.readers.year_grid import find_year_grids

_MOST_TO_SKIP = 11


@dataclass(frozen=True)
class Reading:
    """Decimal returns that pass the returns guard, but for ``keep_impossible``, and their account."""

    panel: Panel
    account: str
    faults: Mapping[int, str] = field(default_factory=dict)
    """From ``read_database``: by column of the panel, why a series was left without values."""
    from_prices: frozenset[int] = frozenset()
    """The columns that the file holds as prices."""
    roles: tuple[Role, ...] = ()
    """Of each series."""
    headings: tuple[str, ...] = ()
    """Of all the file's columns, series or not."""
    gap_days: frozenset[int] | None = None
    """The days on which a file leaves a return blank, if known. Other blanks may be holidays."""
    estimates: frozenset[tuple[int, int]] = frozenset()
    """The column and the period of each return that is an estimate. The others are final."""

    def estimated(self, panel: Panel | None = None) -> BoolArray:
        """Which returns are estimates: in the whole panel, or in a selection from it."""
        panel = self.panel if panel is None else panel
        places = {name: place for place, name in enumerate(panel.names)}
        rows = {period: row for row, period in enumerate(panel.periods.tolist())}
        marks = np.zeros(panel.values.shape, dtype=bool)
        for column, period in self.estimates:
            if (name := self.panel.names[column]) in places and period in rows:
                marks[rows[period], places[name]] = True
        return marks

    def select(self, columns: Sequence[int]) -> Panel:
        """Some of the series, without the holidays that they all have."""
        panel = self.panel.select(columns)
        if self.gap_days is None:
            return panel
        dated = ~np.isnan(panel.values).all(axis=1) | np.isin(panel.periods, list(self.gap_days))
        return panel.take(~holidays_of(panel.take(dated), panel))

    def only(self, columns: Sequence[int]) -> "Reading":
        """Some of the series, on the periods that they span."""
        places = {old: new for new, old in enumerate(columns)}
        return replace(
            self,
            panel=self.select(columns).trimmed(),
            faults={new: self.faults[old] for new, old in enumerate(columns) if old in self.faults},
            from_prices=frozenset(new for new, old in enumerate(columns) if old in self.from_prices),
            roles=tuple(self.roles[column] for column in columns) if self.roles else (),
            estimates=frozenset((places[old], period) for old, period in self.estimates if old in places),
        )

    @property
    def grid(self) -> Grid:
        """A header of ``date`` and the names, then a row per period, oldest first."""
        panel = self.panel
        rows = np.where(np.isnan(panel.values), np.array(None), panel.values).tolist()
        body = ([day, *row] for day, row in zip(panel.labels(), rows, strict=True))
        return cast(Grid, [["date", *panel.names], *body])


def read_series(path: Path, options: ReadOptions = NO_OPTIONS) -> Reading:
    """The series in a file. A fault in any of them is refused."""
    return _read_file(path, options, tolerant=False)


def read_database(path: Path, options: ReadOptions = NO_OPTIONS) -> Reading:
    """The series in a file. One with a fault is left empty and listed, unless none is sound."""
    return _read_file(path, options, tolerant=True)


def read_selection(grid: Grid, name: str, options: ReadOptions = NO_OPTIONS) -> Reading:
    """The series in cells already in hand. ``name`` stands for them in messages."""
    rows = [[clean_text(c) if isinstance(c, str) else c for c in row] for row in to_grid(grid, name)]
    return _read(_find_table(Sheet(rows, name), options), options, tolerant=False)


def _read_file(path: Path, options: ReadOptions, tolerant: bool) -> Reading:
    # Millions of rows without a cycle among them: the collector's passes would double the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        table = find_in_file(Path(path), options, lambda sheet: _find_table(sheet, options, tolerant))
        return _read(table, options, tolerant)
    finally:
        if collecting:
            gc.enable()


def _find_table(sheet: Sheet, options: ReadOptions, tolerant: bool = False) -> RawTable:
    return find_year_grids(sheet) or find_dated_table(sheet, options, keep_text=tolerant)


def _read(table: RawTable, options: ReadOptions, tolerant: bool) -> Reading:
    """Part of a month stands for the month only among returns, and only if they are not to be compounded."""
    settled = settle(table, by_month=options.frequency is None or any(s.estimated for s in table.series))
    reading = _read_settled(settled, options, tolerant)
    if settled.partial.intersection(reading.panel.names[column] for column in reading.from_prices):
        return _read_settled(settle(table, by_month=False), options, tolerant)
    return reading


def _read_settled(settled: Settled, options: ReadOptions, tolerant: bool) -> Reading:
    table = settled.table
    values, left_out = series_of(table, options)
    if not tolerant:
        _refuse(values.faults, values.cells, values.panel, options)
        _require_distinct_names(values.panel)
    returns = as_returns(values, table, options)
    faults = {**returns.faults, **values.faults}
    panel = returns.panel.trimmed()
    if not tolerant or not len(panel):
        _refuse(faults, returns.cells | values.cells, panel, options)
    if not len(panel):
        raise TooLittleData(
            f"{table.sheet.name} gives no return: that takes a whole period, or two prices a period apart. "
            f"Give a longer history, or a lower {options.flag('frequency')}."
        )
    panel = _at_period_ends(panel)
    empty = [
        name for i, name in enumerate(panel.names) if i not in faults and np.isnan(panel.values[:, i]).all()
    ]
    notes = [
        *returns.notes,
        *[f"No values for {listed(empty)}."] * bool(empty),
        *values.notes,
        *left_out,
        *table.notes,
        *table.sheet.notes,
    ]
    roles = roles_of(panel, options.funds(panel.names))
    if options.of_funds and not options.flag_prefix:
        notes += role_notes(panel.names, roles)
    headings = (*(each.name for each in table.series), *table.others)
    gaps = np.delete(panel.gaps(), list(returns.from_prices), axis=1).any(axis=1)
    days = frozenset(panel.periods[gaps].tolist())
    reading = Reading(panel, "", faults, returns.from_prices, roles, headings, days, settled.marks(panel))
    if reading.estimates or settled.replaced:
        notes += [*estimate_notes(panel, reading.estimated()), *settled.notes]
    return replace(reading, account=describe(panel, notes))


def _refuse(
    faults: Mapping[int, str], cells: Mapping[int, list[str]], panel: Panel, options: ReadOptions
) -> None:
    """Refuse any faults. While other series are sound, the faulty ones can be left out instead."""
    if faults:
        names = ",".join(panel.names[column] for column in sorted(faults))
        few = len(faults) < min(len(panel.names), _MOST_TO_SKIP) and "," not in names.replace(
            ",", "", len(faults) - 1
        )
        cure = (
            f" To go on without {'it' if len(faults) == 1 else 'them'}, add "
            f'{options.flag("skip-columns")} "{names}".'
        )
        raise InputError(all_faults(faults, cells, cure * few))


def _require_distinct_names(panel: Panel) -> None:
    seen = set()
    for name in panel.names:
        if fold(name) in seen:
            raise InputError(
                f"Two series in {panel.source.argument} are named '{name}'. Give each its own name."
            )
        seen.add(fold(name))


def _at_period_ends(panel: Panel) -> Panel:
    """Months and longer periods dated at their ends, however the file dates them."""
    dates, frequency = panel.dates, panel.frequency
    assert dates is not None
    if frequency.months:
        months = dates.astype("datetime64[M]")
        ends = frequency.period_ends(panel.periods)
        starts = (dates == months) & (months.astype(np.int64) % frequency.months == 0)
        month_ends = (months + np.timedelta64(1, "M")).astype("datetime64[D]") - np.timedelta64(1, "D")
        dates = np.where(starts, ends, month_ends)
    return replace(panel, dates=dates, source=Source(panel.source.argument, corner="date", height=len(panel)))
