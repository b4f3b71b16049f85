"""Match several ranges period by period."""

from dataclasses import replace

import numpy as np

from analytics.arrays import FloatArray, IntArray
from analytics.errors import InputError, TooLittleData
from analytics.series.frequency import MONTHLY
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel


def align(*panels: Panel) -> list[Panel]:
    """The panels on one time axis that covers them all, with NaN where one has no value.

    Dated panels are matched by period. An undated one is matched row by row with one of the same length.
    """
    if all(_is_on_the_months_of(panels[0], panel) for panel in panels):
        return [replace(p, values=p.values.copy(), source=replace(p.source, rows=())) for p in panels]
    anchors = [p for p in panels if p.dates is not None] or [p for p in panels if p.source.numbered]
    if anchors and anchors[0].dates is None:
        # A longer undated range is the one that the numbered result came from: the numbers count its rows.
        last = max(anchor.periods[-1] for anchor in anchors)
        placed = [p if p.source.numbered or len(p) >= last else _borrow_axis(p, anchors) for p in panels]
    else:
        anchors = anchors or [panels[0]]
        placed = [p if any(p is anchor for anchor in anchors) else _borrow_axis(p, anchors) for p in panels]
    lead = anchors[0]
    for other in anchors[1:]:
        _require_same_calendar(lead, other)
    axis = lead.frequency.calendar(np.concatenate([panel.periods for panel in placed]))
    dates = None
    if lead.dates is not None:
        dates = lead.frequency.period_ends(axis)
        for panel in reversed(anchors):
            dates[np.searchsorted(axis, panel.periods)] = panel.dates
    return [replace(_on(panel, axis), dates=dates, frequency=lead.frequency) for panel in placed]


def overlap(*panels: Panel, ordered: bool = False) -> list[Panel]:
    """Panels of returns over the periods in which every series of every one has a value.

    With ``ordered``, for a result that depends on order, a gap within that span is refused, not skipped.
    """
    aligned = align(*on_shared_days(*panels))
    names = [name for panel in aligned for name in panel.names]
    joined = aligned[0].with_values(np.hstack([panel.values for panel in aligned]), names)
    shared = joined.unbroken() if ordered else joined.observed()
    rows = np.searchsorted(joined.periods, shared.periods)
    return [panel.take(rows) for panel in aligned]


def on_rows_of(panel: Panel, other: Panel) -> FloatArray:
    """The other's values in each row of a panel that has a value; NaN elsewhere, and where it has none."""
    used = ~np.isnan(panel.values).all(axis=1)
    numbered, other = align(panel.with_values(np.where(used, np.arange(len(panel)), np.nan), ["row"]), other)
    found = ~np.isnan(numbered.vector)
    values = np.full((len(panel), len(other.names)), np.nan)
    values[numbered.vector[found].astype(np.int64)] = other.values[found]
    return values


def _is_on_the_months_of(lead: Panel, other: Panel) -> bool:
    """The usual case, in which there is nothing to match."""
    if lead.dates is None or other.dates is None or not lead.frequency == other.frequency == MONTHLY:
        return False
    unbroken = len(lead) > 0 and lead.periods[-1] - lead.periods[0] == len(lead) - 1
    return bool(unbroken) and lead.dates.tobytes() == other.dates.tobytes()


def _on(panel: Panel, axis: IntArray) -> Panel:
    values = np.full((len(axis), len(panel.names)), np.nan)
    values[np.searchsorted(axis, panel.periods)] = panel.values
    return replace(panel, values=values, periods=axis, source=replace(panel.source, rows=()))


def _require_same_calendar(lead: Panel, other: Panel) -> None:
    first, second = lead.source.argument, other.source.argument
    if lead.frequency.name != other.frequency.name:
        raise InputError(
            f"{first} is {lead.frequency.name} and {second} is {other.frequency.name}. "
            "Bring them to one frequency with TO_RETURNS."
        )
    if lead.frequency.months > 1 and lead.dates is not None and other.dates is not None:
        shift = MONTHLY.periods(lead.dates[:1])[0] - MONTHLY.periods(other.dates[:1])[0]
        if shift % lead.frequency.months:
            raise InputError(
                f"The {lead.frequency.name} periods of {first} and {second} end in different months. "
                "Compound both from monthly data with TO_RETURNS."
            )
    if not np.intersect1d(lead.periods, other.periods).size:
        raise TooLittleData(
            f"{first} ({lead.when(0)} to {lead.when(-1)}) and {second} ({other.when(0)} to {other.when(-1)}) "
            "have no date in common. Give ranges that overlap."
        )


def _rows(panel: Panel) -> IntArray:
    """For each row of the range, its row in the panel; -1 for a blank one."""
    return np.array(panel.source.rows or range(len(panel)), dtype=np.int64)


def _borrow_axis(panel: Panel, anchors: list[Panel]) -> Panel:
    """An undated panel on the periods of the first anchor that is as long as it is."""
    own = _rows(panel)
    for anchor in anchors:
        rows = _rows(anchor)
        same_height = anchor.source.height == panel.source.height > 0
        if same_height and anchor.dates is None and not anchor.source.numbered:
            return panel
        if len(rows) == len(own) or (same_height and len(rows) > len(own)):
            pairs = rows[: len(own)], own
        elif len(_used(anchor, rows)) == len(_used(panel, own)):
            pairs = _used(anchor, rows), _used(panel, own)
        else:
            continue
        kept = (pairs[0] >= 0) & (pairs[1] >= 0)
        values = np.full((len(anchor), len(panel.names)), np.nan)
        values[pairs[0][kept]] = panel.values[pairs[1][kept]]
        return replace(panel, values=values, periods=anchor.periods)
    lead = anchors[0]
    raise InputError(
        f"{lead.source.argument} has {len(_used(lead, _rows(lead)))} rows and {panel.source.argument} has "
        f"{len(_used(panel, own))}. Without dates in both, they must be equally long: include the dates."
    )


def _used(panel: Panel, rows: IntArray) -> IntArray:
    """The rows from the first to the last that holds a value."""
    filled = np.flatnonzero((rows >= 0) & ~np.isnan(panel.values[rows]).all(axis=1))
    return rows[filled[0] : filled[-1] + 1] if len(filled) else rows[:0]
