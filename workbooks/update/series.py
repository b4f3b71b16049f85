"""New returns and factors, merged into a workbook's by date and name."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from analytics.errors import InputError, listed
from analytics.portfolio.holdings.positions import late_periods, reporting
from analytics.series.holidays import over_holidays
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, fold, label
from udfs.cells.reading import read_panel
from udfs.notes import periods
from workbooks.readers import Reading
from workbooks.readers.merging import merged, named_by_file
from workbooks.templates.inputs import Inputs
from workbooks.update.names import Names

# Restatements by at least this factor, in most of the figures that overlap, are a slip of units.
_SLIP = 30
_MOST_NAMED = 30


def with_returns(inputs: Inputs, reading: Reading, names: Names, notes: list[str]) -> Inputs:
    """A known name goes where it is. A new one is a fund, unless it was read as a benchmark or a rate."""
    funds, others = _names(inputs.returns), _names(inputs.benchmarks)
    if fold(reading.panel.name) not in map(fold, [*funds, *others]):
        reading = named_by_file(reading, Path(reading.panel.source.argument))
    new = replace(
        reading.panel, names=tuple(names.settle(reading.panel.names, list(dict.fromkeys([*funds, *others]))))
    )
    roles = reading.roles or ("fund",) * len(new.names)
    apart = [
        n in others or (n not in funds and role != "fund") for n, role in zip(new.names, roles, strict=True)
    ]
    own = [place for place, name in enumerate(new.names) if name in funds or not apart[place]]
    returns, benchmarks, select = inputs.returns, inputs.benchmarks, replace(reading, panel=new).select
    if own:
        returns = _merge(returns, select(own), "", notes)
    if any(apart):
        _require_frequency(read_panel(inputs.returns, "Returns"), new, "")
        beside = select(np.flatnonzero(apart).tolist())
        if (index := label(inputs.settings.get("benchmark"))) in beside.names:
            beside = over_holidays(beside, select([new.find(index)]))
        benchmarks = _merge(benchmarks if others else None, beside, "benchmarks", notes)
    return replace(inputs, returns=returns, benchmarks=benchmarks)


def with_factors(inputs: Inputs, reading: Reading, names: Names, notes: list[str]) -> Inputs:
    """The factors likewise. A workbook that had none gets them, and their pages."""
    new = replace(reading.panel, names=tuple(names.settle(reading.panel.names, _names(inputs.factors))))
    _require_frequency(read_panel(inputs.returns, "Returns"), new, "factors-")
    return replace(inputs, factors=_merge(inputs.factors, new, "factors", notes))


def late_funds(old: Inputs, new: Inputs) -> list[str]:
    """The funds that were reporting and lack the latest period."""
    before, now = (read_panel(each.returns, "Returns").trimmed() for each in (old, new))
    alive = {
        name
        for name, on in zip(
            before.names, reporting(before.values, late_periods(before.periods_per_year)), strict=True
        )
        if on
    }
    late = [
        name for name, last in zip(now.names, now.values[-1], strict=True) if name in alive and np.isnan(last)
    ]
    return [f"Late, with no return for {now.when(-1)}: {listed(late, _MOST_NAMED)}."] * bool(late)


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


def _merge(grid: Grid | None, new: Panel, what: str, notes: list[str]) -> Grid:
    """The merged cells, which are the very same ones if nothing is new. ``what`` is empty for the funds."""
    if grid is None:
        notes.append(f"New {what}: {listed(new.names, _MOST_NAMED)}.")
        return Reading(new, "").grid
    old = read_panel(grid, what.title() or "Returns")
    new = _require_frequency(old, new, "factors-" * (what == "factors"))
    whole, restated = merged(old, new)
    ratios = np.abs([each.new / each.old for each in restated if each.old and each.new])
    if len(ratios) > 2 and not 1 / _SLIP < np.median(ratios) < _SLIP:
        flag = "--factors-kind" if what == "factors" else "--kind"
        raise InputError(
            f"{new.source.argument} would restate {len(ratios)} figures to about {np.median(ratios):.3g} "
            f"times their size, such as {restated[0]}. Say what the file holds with {flag}."
        )
    if not restated and whole.counts.sum() == old.counts.sum() and whole.names == old.names:
        return grid
    where, had = f" of the {what}" * bool(what), old.periods[~np.isnan(old.values).all(axis=1)]
    if len(fresh := np.flatnonzero(~np.isin(whole.periods, had) & ~np.isnan(whole.values).all(axis=1))):
        notes.append(f"New periods{where}: {periods(whole, fresh)}.")
    if added := whole.names[len(old.names) :]:
        notes.append(f"New {what or 'funds'}: {listed(added, _MOST_NAMED)}.")
    known = np.isin(whole.periods, had)
    if filled := int((~np.isnan(whole.values[known, : len(old.names)])).sum() - old.counts.sum()):
        notes.append(f"Blanks in earlier periods{where} that are now filled: {filled}.")
    present, alive = (
        set(map(fold, new.names)),
        reporting(old.trimmed().values, late_periods(old.periods_per_year)),
    )
    if missing := [
        name for name, on in zip(old.names, alive, strict=True) if on and fold(name) not in present
    ]:
        notes.append(
            f"Missing from {new.source.argument}, and kept as they were: {listed(missing, _MOST_NAMED)}."
        )
    notes += [f"Restated: {each}." for each in restated]
    return Reading(whole, "").grid
