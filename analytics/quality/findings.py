"""Check a panel for missing, impossible, stale, spiking and mistyped values."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal, TypeAlias

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.backfill.levels import DataKind, as_levels, is_cumulative
from analytics.backfill.serial import nearest_known
from analytics.quality.slips import against_peers, percent_runs
from analytics.quality.spikes import Outlier, find_outliers
from analytics.quality.stale import stale_values

Problem: TypeAlias = Literal["missing", "impossible", "stale", "spike", "jump", "units", "shift", "sign"]

# In yardsticks (see analytics.quality.spikes). Real fund and index returns seldom go beyond this.
SPIKE_SIZE, SPIKE_SURPRISE = 6.0, 7.0
# A level that does not come back may be news, and needs this many times the evidence.
_LASTING = 2.0
# A wrong level is back within this many observations.
_LONGEST_EXCURSION = 5


@dataclass(frozen=True)
class Finding:
    """A doubtful cell. For a spike or a jump, ``size`` is the move in standard deviations.

    For a shift it is the periods by which the series is late from that cell on.
    """

    row: int
    column: int
    problem: Problem
    size: float = np.nan


def check_values(values: FloatArray, kind: DataKind, crashes: BoolArray | None = None) -> list[Finding]:
    """The findings by series (columns) and then by row. Time outside a series' life is not missing.

    ``crashes`` marks the rows of market crashes, in which a loss needs more evidence against it.
    """
    known = ~np.isnan(values)
    before, after = nearest_known(known)
    impossible = impossible_values(values, kind)
    sound = np.where(impossible, np.nan, values)
    stale = np.zeros_like(known)
    for column in np.flatnonzero((sound[1:] == sound[:-1]).any(axis=0)):
        rows = ~np.isnan(sound[:, column])
        stale[rows, column] = stale_values(sound[rows, column], kind)
    units = percent_runs(values) if kind == "returns" else np.zeros_like(known)
    sound[stale | units] = np.nan
    masks: dict[Problem, BoolArray] = {
        "missing": ~known & (before >= 0) & (after < len(values)),
        "impossible": impossible & ~units,
        "stale": stale & ~units,
        "units": units,
    }
    findings = [
        Finding(r, c, problem) for problem, mask in masks.items() for r, c in np.argwhere(mask).tolist()
    ]
    if is_cumulative(kind):
        findings += _level_spikes(as_levels(sound, kind), crashes)
    else:
        findings += _slips_and_spikes(sound, crashes, kind)
    return sorted(findings, key=lambda finding: (finding.column, finding.row))


def impossible_values(values: FloatArray, kind: DataKind) -> BoolArray:
    """Returns below -100%, and prices of zero or less."""
    if kind == "prices":
        return values <= 0
    return values < (-1 if kind == "returns" else -np.inf)


def without_errors(values: FloatArray, findings: list[Finding]) -> FloatArray:
    """The values with NaN for each doubtful cell. A jump and a shift stay: they are no one cell's fault."""
    kept = values.copy()
    for finding in findings:
        if finding.problem not in ("jump", "shift"):
            kept[finding.row, finding.column] = np.nan
    return kept


def _slips_and_spikes(sound: FloatArray, crashes: BoolArray | None, kind: DataKind) -> list[Finding]:
    spikes = [
        Finding(o.row, o.column, "spike", o.size) for o in find_outliers(sound, crashes) if _stands_out(o)
    ]
    if kind != "returns":
        return spikes
    # A spike would spoil the line on the peers, but a flipped crash is one too.
    wild = np.zeros(sound.shape, dtype=bool)
    for spike in spikes:
        wild[spike.row, spike.column] = abs(spike.size) > 2 * SPIKE_SIZE
    shifts, flips = against_peers(np.where(wild, np.nan, sound))
    return [
        *(spike for spike in spikes if not flips[spike.row, spike.column]),
        *(Finding(r, c, "shift", float(shifts[r, c])) for r, c in np.argwhere(shifts).tolist()),
        *(Finding(r, c, "sign") for r, c in np.argwhere(flips).tolist()),
    ]


def _stands_out(outlier: Outlier, times: float = 1.0) -> bool:
    return abs(outlier.size) > times * SPIKE_SIZE and outlier.surprise > times * SPIKE_SURPRISE


def _level_spikes(levels: FloatArray, crashes: BoolArray | None) -> list[Finding]:
    """A move across a gap is divided by the root of the periods that it spans."""
    before = nearest_known(~np.isnan(levels))[0][:-1]
    previous = np.take_along_axis(levels, np.maximum(before, 0), axis=0)
    moves = np.full_like(levels, np.nan)
    moves[1:] = (levels[1:] - previous) / np.sqrt(np.arange(1, len(levels))[:, None] - before)
    findings = []
    for column, outliers in groupby(find_outliers(moves, crashes), key=lambda outlier: outlier.column):
        findings += _excursions(levels[:, column], list(outliers))
    return findings


def _excursions(series: FloatArray, outliers: list[Outlier]) -> list[Finding]:
    """A spike is a move and the way back. Without one it is a jump, or a spike if it is at either end."""
    rows = np.flatnonzero(~np.isnan(series))
    steps = np.diff(series[rows], prepend=np.nan)
    places = np.searchsorted(rows, [outlier.row for outlier in outliers]).tolist()
    findings: list[Finding] = []
    settled = 0
    for index, (place, out) in enumerate(zip(places, outliers, strict=True)):
        if place <= settled:
            continue
        ways_back = (
            later
            for later, back in zip(places[index + 1 :], outliers[index + 1 :], strict=True)
            if later - place <= _LONGEST_EXCURSION
            and abs(steps[place] + steps[later]) < 0.4 * abs(steps[place])
            and (_stands_out(out) or _stands_out(back))
        )
        if (end := next(ways_back, None)) is not None:
            findings += [Finding(int(row), out.column, "spike", out.size) for row in rows[place:end]]
            settled = end
        elif _stands_out(out, _LASTING):
            if place == 1:
                findings.append(Finding(int(rows[0]), out.column, "spike", -out.size))
            else:
                findings.append(
                    Finding(out.row, out.column, "spike" if out.row == rows[-1] else "jump", out.size)
                )
    return findings
