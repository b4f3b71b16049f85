"""The numbers of a file as decimal returns, each series by its kind."""

from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import RiskError, listed
from analytics.series.alignment import align
from analytics.series.frequency import slower_stretch
from analytics.series.panel import Panel
from udfs.cells.conversion import SeriesKind, convert, impossible_value
from udfs.cells.guard import misfit, require_returns
from workbooks.readers.kinds import Doubt, decide_kinds
from workbooks.readers.options import ReadOptions
from workbooks.readers.table import RawTable
from workbooks.readers.values import Values

# Percent points that are all calmer than this after the division were probably decimals already.
_SUSPECT_MOVE = 0.0003
# Decimals that typically move more than this could be the percent points of a very calm fund.
_LARGE_MOVE = 0.04
_MOST_IMPOSSIBLE = 0.1
_FEWEST_PADDING_ZEROS = 3


@dataclass(frozen=True)
class Returns:
    """``faults`` says by column why a series was left empty, and ``notes`` what was done to the others."""

    panel: Panel
    faults: dict[int, str]
    notes: list[str]
    from_prices: frozenset[int]
    cells: dict[int, list[str]] = field(default_factory=dict)
    """By column, each value that is impossible."""


def as_returns(values: Values, table: RawTable, options: ReadOptions) -> Returns:
    """Divide percent points by 100, take the changes of prices, and compound on request."""
    written = values.panel
    kinds = _kinds(values, table, options)
    faults = {column: kind.message for column, kind in enumerate(kinds) if isinstance(kind, Doubt)}
    percent, prices = (np.array([kind == wanted for kind in kinds]) for wanted in ("percent", "prices"))
    divided = percent & ~values.signed & ~np.isnan(written.values)
    returns = np.where(divided, _hundredths(written.values), written.values)
    scaled = written.with_values(returns)
    scaled, held, held_notes = _set_aside_impossible(scaled, prices, options)
    cells = {}
    impossible = np.where(prices, scaled.values <= 0, scaled.values < -1)
    for column in np.flatnonzero(impossible.any(axis=0)).tolist():
        series = scaled.select([column])
        problem = impossible_value(series, "prices" if prices[column] else "returns")
        if problem and column not in faults:
            faults[column] = f"{problem} Correct it, or say what the file holds with {options.flag('kind')}."
            rows = np.flatnonzero(impossible[:, column])
            rows = rows[np.argsort(series.vector[rows], kind="stable")]
            cells[column] = [
                f"{series.vector[r]:.6g} in {series.when(r)} ('{series.name[:30]}')" for r in rows.tolist()
            ]
    panel = _converted(_without(scaled, faults), prices, options.frequency)
    for column, series in enumerate(panel.series()):
        if problem := _not_returns(series, options):
            faults[column] = problem
    if held.any():
        panel = _with_held(panel, scaled, np.where(held, returns, np.nan))
    notes = [
        *_unit_notes(scaled, divided.any(axis=0), prices, options),
        *_period_notes(written, panel, prices),
        *held_notes,
        *_padding_notes(panel),
    ]
    return Returns(_without(panel, faults), faults, notes, frozenset(np.flatnonzero(prices).tolist()), cells)


def _hundredths(values: FloatArray) -> FloatArray:
    """1.19 gives the very number that 0.0119 is, which a division alone can miss by a last digit."""
    return np.where(np.abs(values) < 100, np.round(np.clip(values, -100, 100) / 100, 15), values / 100)


def _kinds(values: Values, table: RawTable, options: ReadOptions) -> list[SeriesKind | Doubt]:
    """The flag settles the kind. A percent sign or format always means that the number is scaled already."""
    panel, signed = values.panel, values.signed
    count = len(panel.names)
    bare = np.where(signed, np.nan, panel.values)
    mostly_signed = signed.sum(axis=0) > (np.nan_to_num(bare) != 0).sum(axis=0)
    if options.kind == "prices":
        return ["returns" if mostly_signed[column] else "prices" for column in range(count)]
    if options.kind:
        return ["returns" if table.sheet.percent_formatted else options.kind] * count
    kinds = decide_kinds(panel.with_values(np.where(mostly_signed, np.nan, bare)), table.caption, options)
    if table.sheet.percent_formatted:
        kinds = [kind if kind == "prices" else "returns" for kind in kinds]
    flag = options.flag("kind")
    for column in np.flatnonzero(mostly_signed):
        rows = np.flatnonzero(np.nan_to_num(bare[:, column]))
        kinds[column] = "returns"
        if len(rows) and (table.sheet.delimiter or np.abs(bare[rows, column]).max() > 0.2):
            kinds[column] = Doubt(
                f"'{panel.names[column]}' in {table.sheet.name} has percent signs, but not on "
                f"{bare[rows[0], column]:.6g} in {panel.when(rows[0])}. Add the sign, or say what such "
                f"numbers are with {flag} percent or {flag} returns."
            )
    return kinds


def _set_aside_impossible(
    scaled: Panel, prices: BoolArray, options: ReadOptions
) -> tuple[Panel, BoolArray, list[str]]:
    """With ``keep_impossible``: the panel without such values, those that are to be put back, and a note.

    Many of them in a series mean another unit, and stay to be refused.
    """
    values = scaled.values
    found = np.where(prices, values <= 0, values < -1) & options.keep_impossible
    found &= found.sum(axis=0) <= np.maximum(1, _MOST_IMPOSSIBLE * (~np.isnan(values)).sum(axis=0))
    # No return follows from an impossible price, and compounding would hide an impossible return.
    held = found & ~prices & (options.frequency in (None, scaled.frequency.name))
    notes = []
    for cells, fate in ((held, "kept"), (found & ~held, "read as missing")):
        if cells.any():
            row, column = np.argwhere(cells)[0]
            first = f"{values[row, column]:.6g} for '{scaled.names[column]}' in {scaled.when(row)}"
            more = f" and {cells.sum() - 1:,} more" * int(cells.sum() > 1)
            notes.append(f"Impossible, and {fate}: {first}{more}.")
    return scaled.with_values(np.where(found, np.nan, values)), held, notes


def _with_held(panel: Panel, scaled: Panel, held: FloatArray) -> Panel:
    """The converted panel with the values that were set aside, which stand on the rows of ``scaled``."""
    returns, aside = align(panel, scaled.with_values(held))
    return returns.with_values(np.where(np.isnan(aside.values), returns.values, aside.values))


def _without(panel: Panel, faults: dict[int, str]) -> Panel:
    values = panel.values.copy()
    values[:, list(faults)] = np.nan
    return panel.with_values(values)


def _converted(panel: Panel, prices: BoolArray, frequency: str | None) -> Panel:
    if prices.all() or not prices.any():
        return convert(panel, "prices" if prices.any() else "returns", frequency)
    changes, returns = align(
        convert(panel.with_values(np.where(prices, panel.values, np.nan)), "prices", frequency),
        convert(panel.with_values(np.where(prices, np.nan, panel.values)), "returns", frequency),
    )
    return returns.with_values(np.where(prices, changes.values, returns.values))


def _not_returns(series: Panel, options: ReadOptions) -> str | None:
    """What the returns guard would refuse, with the flag that cures it."""
    try:
        require_returns(series)
    except RiskError as error:
        refusal = str(error)
    else:
        return None
    assert series.dates is not None
    known = ~np.isnan(series.vector)
    values, subject = series.vector[known], f"'{series.name}' in {series.source.argument}"
    if (values > 1e30).any():
        return f"{subject} gives an impossibly large return. Look for a mistyped value."
    if found := misfit(values, series.periods_per_year):
        return (
            f"{subject} would have a typical return of {np.median(np.abs(values)):.0%}, which is not "
            f"credible: it looks like {'prices or ' * (found == 'prices')}percent points. "
            f"Say what the file holds with {options.flag('kind')}."
        )
    if (start := slower_stretch(series.dates[known], series.frequency)) is not None:
        return (
            f"{subject} mixes frequencies: from {series.when(int(np.flatnonzero(known)[start]))} it is less "
            f"frequent than {series.frequency.name}. Choose the lower with {options.flag('frequency')}."
        )
    return refusal


def _unit_notes(scaled: Panel, divided: BoolArray, prices: BoolArray, options: ReadOptions) -> list[str]:
    notes = []
    for chosen, done in ((divided, "Percent points divided by 100"), (prices, "Returns taken from prices")):
        if chosen.any():
            names = [name for name, taken in zip(scaled.names, chosen, strict=True) if taken]
            notes.append(f"{done}." if chosen.all() else f"{done} for {listed(names)}.")
    moves = np.abs(scaled.values[:, ~prices])
    moves = moves[moves > 0]
    if len(moves):
        typical, flag = float(np.median(moves)), options.flag("kind")
        if divided.any() and typical < _SUSPECT_MOVE:
            notes.append(
                f"The typical return is then only {typical:.4%}: check that {flag} percent is right."
            )
        elif typical > _LARGE_MOVE and not divided.any() and options.kind is None:
            notes.append(
                f"Read as decimals, with a typical return of {typical:.1%}; if not, add {flag} percent."
            )
    return notes


def _padding_notes(returns: Panel) -> list[str]:
    """Fact sheets fill the months before a launch, and those still to come, with zeros."""
    names = []
    for name, column in zip(returns.names, returns.values.T, strict=True):
        values = column[~np.isnan(column)]
        ends = values[:_FEWEST_PADDING_ZEROS], values[-_FEWEST_PADDING_ZEROS:]
        if (values < 0).any() and not all(end.any() for end in ends):
            names.append(name)
    note = f"Zeros at the start or end of {listed(names)} count as returns: clear them if they are blanks."
    return [note] * bool(names)


def _period_notes(written: Panel, returns: Panel, prices: BoolArray) -> list[str]:
    before, after = written.trimmed(), returns.trimmed()
    if not len(after):
        return []
    assert before.dates is not None and after.dates is not None
    notes = []
    if before.frequency.name != after.frequency.name:
        notes.append(f"Compounded from {before.frequency.name} data.")
    elif (
        prices.any()
        and before.frequency.months
        and (before.dates == before.dates.astype("datetime64[M]")).all()
    ):
        notes.append("A price dated the 1st counts as the close of that month.")
    if after.frequency.periods(before.dates[-1:])[0] > after.periods[-1]:
        notes.append(f"The last period, to {before.dates[-1]}, is incomplete and left out.")
    return notes
