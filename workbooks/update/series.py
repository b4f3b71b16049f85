"""New returns and factors, merged into a workbook's by date and name."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from analytics.arrays import BoolArray
from analytics.errors import InputError, listed
from analytics.portfolio.holdings.positions import late_periods, reporting
from analytics.series.holidays import over_holidays
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, fold, label
from udfs.cells.reading import read_panel
from udfs.notes import periods
from workbooks.readers import Reading
from workbooks.readers.merging import Disagreement, Merger, merger, named_by_file, passed_over_notes
from workbooks.templates.estimate_marks import marks_in, with_marks
from workbooks.templates.fitting import LONGEST_SILENCE_DAYS
from workbooks.templates.inputs import Inputs
from workbooks.update.kinship import Kinship
from workbooks.update.names import Names

# Restatements by at least this factor, in most of the figures that overlap, are a slip of units.
_SLIP = 30
_MOST_NAMED = 30
_NO_LEDGER = Kinship()


def with_returns(
    inputs: Inputs, reading: Reading, names: Names, notes: list[str], kin: Kinship = _NO_LEDGER
) -> Inputs:
    """A known name goes where it is. A new one is a fund, unless it was read as a benchmark or a rate.

    ``kin`` is the ledger with any new statements in it.
    """
    funds, others = _names(inputs.returns), _names(inputs.benchmarks)
    if fold(reading.panel.name) not in map(fold, [*funds, *others]):
        reading = named_by_file(reading, Path(reading.panel.source.argument))
    known = {fold(name): name for name in (*Kinship.of(inputs).names, *others, *funds)}
    new = replace(reading.panel, names=tuple(names.settle(reading.panel.names, list(known.values()))))
    reading, listed_funds = replace(reading, panel=new), set(map(fold, kin.names))
    roles = reading.roles or ("fund",) * len(new.names)
    apart = [
        n in others or (n not in funds and fold(n) not in listed_funds and role != "fund")
        for n, role in zip(new.names, roles, strict=True)
    ]
    own = [place for place, name in enumerate(new.names) if name in funds or not apart[place]]
    benchmarks, select = inputs.benchmarks, reading.select
    if own:
        old, panel = read_panel(inputs.returns, "Returns"), select(own)
        if both := _merge(old, marks_in(inputs, old), panel, reading.estimated(panel), "", notes, kin):
            inputs = with_marks(
                replace(inputs, returns=Reading(both.panel, "").grid), both.panel, both.estimated
            )
    if any(apart):
        _require_frequency(read_panel(inputs.returns, "Returns"), new, "")
        beside = select(np.flatnonzero(apart).tolist())
        if (index := label(inputs.settings.get("benchmark"))) in beside.names:
            beside = over_holidays(beside, select([new.find(index)]))
        benchmarks = _unmarked(benchmarks if others else None, beside, reading, "benchmarks", notes)
    return replace(inputs, benchmarks=benchmarks)


def with_factors(inputs: Inputs, reading: Reading, names: Names, notes: list[str]) -> Inputs:
    """The factors likewise. A workbook that had none gets them, and their pages."""
    new = replace(reading.panel, names=tuple(names.settle(reading.panel.names, _names(inputs.factors))))
    _require_frequency(read_panel(inputs.returns, "Returns"), new, "factors-")
    return replace(
        inputs, factors=_unmarked(inputs.factors, new, replace(reading, panel=new), "factors", notes)
    )


def late_funds(old: Inputs, new: Inputs) -> list[str]:
    """The funds that were reporting and lack the latest period, unless they were renamed or redeemed."""
    kin = Kinship.of(new)
    before, now = (kin.joined(read_panel(each.returns, "Returns").trimmed()) for each in (old, new))
    alive = {
        name
        for name, on in zip(
            before.names, reporting(before.values, late_periods(before.periods_per_year)), strict=True
        )
        if on
    }
    silent = [
        name
        for name, last in zip(now.names, now.values[-1], strict=True)
        if name in alive and np.isnan(last) and not kin.is_gone(name)
    ]
    stated = kin.on_statement(int(now.periods[-1]), now)
    late, shown = ([name for name in silent if (fold(name) in stated) == side] for side in (False, True))
    return [
        *[f"Late, with no return for {now.when(-1)}: {listed(late, _MOST_NAMED)}."] * bool(late),
        *[f"Sent no return for {now.when(-1)}, so the statement's counts: {listed(shown, _MOST_NAMED)}."]
        * bool(shown),
    ]


def _names(grid: Grid | None) -> list[str]:
    return [label(cell) for cell in grid[0][1:]] if grid else []


def _require_frequency(old: Panel, new: Panel, prefix: str) -> Panel:
    """The new series on the workbook's frequency. A date or two says too little of its own."""
    if (
        len(new) <= 2
        and new.dates is not None
        and len(set(own := old.frequency.periods(new.dates))) == len(new)
    ):
        return replace(new, periods=own, frequency=old.frequency)
    if new.frequency.name != old.frequency.name:
        cure = f"Add --{prefix}frequency {old.frequency.name}."
        if new.periods_per_year < old.periods_per_year:
            cure = f"Give {old.frequency.name} figures."
        raise InputError(
            f"The workbook is {old.frequency.name} and {new.source.argument} is {new.frequency.name}. {cure}"
        )
    return new


def _unmarked(grid: Grid | None, new: Panel, reading: Reading, what: str, notes: list[str]) -> Grid:
    """The merged cells of series whose figures all count as final once they are in the workbook.

    They are the very same cells if nothing is new.
    """
    if grid is None:
        notes.append(f"New {what}: {listed(new.names, _MOST_NAMED)}.")
        return Reading(new, "").grid
    old = read_panel(grid, what.title())
    both = _merge(old, np.zeros(old.values.shape, dtype=bool), new, reading.estimated(new), what, notes)
    return Reading(both.panel, "").grid if both else grid


def _merge(
    old: Panel,
    was_estimated: BoolArray,
    new: Panel,
    estimated: BoolArray,
    what: str,
    notes: list[str],
    kin: Kinship = _NO_LEDGER,
) -> Merger | None:
    """Both in one, or ``None`` if nothing is new. ``what`` is empty for the funds."""
    new = _require_frequency(old, new, "factors-" * (what == "factors"))
    if not what:
        _refuse_far_periods(old, new)
    both = merger(old, was_estimated, new, estimated)
    whole, restated = both.panel, [*both.restated, *both.finalised, *both.revised]
    ratios = np.abs([each.new / each.old for each in restated if each.old and each.new])
    if len(ratios) > 2 and not 1 / _SLIP < np.median(ratios) < _SLIP:
        flag = "--factors-kind" if what == "factors" else "--kind"
        raise InputError(
            f"{new.source.argument} would restate {len(ratios)} figures to about {np.median(ratios):.3g} "
            f"times their size, such as {restated[0]}. Say what the file holds with {flag}."
        )
    notes += passed_over_notes(both.passed_over, new.source.argument)
    if not restated and whole.counts.sum() == old.counts.sum() and whole.names == old.names:
        return None
    where, had = f" of the {what}" * bool(what), old.periods[~np.isnan(old.values).all(axis=1)]
    if len(fresh := np.flatnonzero(~np.isin(whole.periods, had) & ~np.isnan(whole.values).all(axis=1))):
        notes.append(f"New periods{where}: {periods(whole, fresh)}.")
    if added := [name for name in whole.names[len(old.names) :] if not kin.goes_on(name)]:
        notes.append(f"New {what or 'funds'}: {listed(added, _MOST_NAMED)}.")
    known = np.isin(whole.periods, had)
    if filled := int((~np.isnan(whole.values[known, : len(old.names)])).sum() - old.counts.sum()):
        notes.append(f"Blanks in earlier periods{where} that are now filled: {filled}.")
    present, alive = (
        {fold(kin.present(name)) for name in new.names},
        reporting(old.trimmed().values, late_periods(old.periods_per_year)),
    )
    if missing := [
        name
        for name, on in zip(old.names, alive, strict=True)
        if on and fold(name) not in present and not kin.is_gone(name)
    ]:
        notes.append(
            f"Missing from {new.source.argument}, and kept as they were: {listed(missing, _MOST_NAMED)}."
        )
    notes += [f"Restated: {each}." for each in both.restated]
    notes += [
        *_moves("Final in the place of an estimate", both.finalised),
        *_moves("Estimated anew", both.revised),
    ]
    return both


def _refuse_far_periods(old: Panel, new: Panel) -> None:
    """A mistyped year would make every fund late, and leave the periods between empty."""
    if old.dates is None or new.dates is None:
        return
    last = old.dates[~np.isnan(old.values).all(axis=1)].max()
    days = np.append(last, new.dates[~np.isnan(new.values).all(axis=1) & (new.dates > last)])
    if len(far := np.flatnonzero(np.diff(days).astype(np.int64) > LONGEST_SILENCE_DAYS)):
        raise InputError(
            f"{new.source.argument} has returns dated {days[far[0] + 1]}, more than a year after the last "
            f"ones, of {days[far[0]]}. Correct the date, or give the returns in between."
        )


def _moves(words: str, moves: Sequence[Disagreement]) -> list[str]:
    parts = (
        str(each) if abs(each.new - each.old) > 1e-12 else f"{listed([each.name])} in {each.when}, unchanged"
        for each in moves[:_MOST_NAMED]
    )
    more = f"; and {len(moves) - _MOST_NAMED:,} more" * (len(moves) > _MOST_NAMED)
    return [f"{words}: {'; '.join(parts)}{more}."] * bool(moves)
