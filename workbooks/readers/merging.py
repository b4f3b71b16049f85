"""Several files of returns, as managers send them, merged by date and name."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from analytics.arrays import BoolArray, FloatArray
from analytics.errors import InputError, listed
from analytics.series.panel import Panel, Source
from udfs.cells.grid import fold
from workbooks.readers.account import describe
from workbooks.readers.estimates import estimate_notes
from workbooks.readers.headings import is_generic
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.roles import role_notes, roles_of
from workbooks.readers.series import Reading, read_series

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".zip")
# Figures this close differ by their rounding to a hundredth of a percent.
_ROUNDING = 5.01e-5
_MOST_NAMED = 10
NEAR_NAME = 0.85


@dataclass(frozen=True)
class Disagreement:
    """A figure that a later panel gives otherwise."""

    name: str
    when: str
    old: float
    new: float

    def __str__(self) -> str:
        digits = 2 if f"{self.old:.2%}" != f"{self.new:.2%}" else 4
        return f"{listed([self.name])} in {self.when}, {self.old:.{digits}%} to {self.new:.{digits}%}"


@dataclass(frozen=True)
class Merger:
    """Two panels in one, which of its returns are estimates, and what became of the figures that both had."""

    panel: Panel
    estimated: BoolArray
    restated: list[Disagreement]
    """A final in the place of another."""
    finalised: list[Disagreement]
    """A final in the place of an estimate, even of an equal one."""
    revised: list[Disagreement]
    """An estimate in the place of another."""
    passed_over: list[Disagreement]
    """An estimate that differs from the final, which stays."""


def data_files(paths: Sequence[Path] | Path, others: Collection[Path | None] = ()) -> list[Path]:
    """The paths, with each folder's data files in its place. ``others`` are the command's other files."""
    taken, files = {path.resolve() for path in others if path}, []
    for path in map(Path, [paths] if isinstance(paths, Path) else paths):
        if not path.is_dir():
            files += [each for each in _matching(path) if each.resolve() not in taken] or [path]
            continue
        inside = [
            each
            for each in sorted(path.iterdir())
            if each.suffix.lower() in _SUFFIXES
            and not each.name.startswith((".", "~$"))
            and each.resolve() not in taken
        ]
        if not inside:
            raise InputError(f"The folder {path} holds no CSV, TSV, xlsx, xls or ods file. Name the files.")
        files += inside
    return list(dict.fromkeys(files))


def _matching(path: Path) -> list[Path]:
    """Windows' shells leave * and ? to the program. Brackets are only ever part of a name."""
    if path.exists() or not {*path.name} & {*"*?"}:
        return []
    return sorted(each for each in path.parent.glob(path.name.replace("[", "[[]")) if each.is_file())


def read_files(
    paths: Sequence[Path],
    options: ReadOptions = NO_OPTIONS,
    read: Callable[[Path, ReadOptions], Reading] = read_series,
) -> Reading:
    """The series of all the files. A final counts before an estimate. Where two of a kind disagree, the one
    whose data goes on longer counts, or else the last."""
    if len(paths) == 1:
        return read(paths[0], options)
    readings = [
        named_by_file(read(path, replace(options, lenient=True, of_funds=False)), path) for path in paths
    ]
    options.require_found([name for each in readings for name in each.headings], "any of the files")
    require_one_frequency([each.panel for each in readings], options)
    name = f"{len(paths)} files"
    notes = []
    order = sorted(readings, key=lambda each: each.panel.periods[-1])
    panel, estimated, replaced = order[0].panel, order[0].estimated(), 0
    for later in order[1:]:
        both = merger(panel, estimated, later.panel, later.estimated())
        panel, estimated = both.panel, both.estimated
        replaced += len(both.finalised) + len(both.revised)
        notes += passed_over_notes(both.passed_over, later.panel.source.argument)
        if found := [each for each in both.restated if abs(each.new - each.old) > _ROUNDING]:
            more = f"; and {len(found) - _MOST_NAMED:,} more" * (len(found) > _MOST_NAMED)
            notes.append(
                f"{later.panel.source.argument} disagrees with an earlier file, and counts: "
                f"{'; '.join(map(str, found[:_MOST_NAMED]))}{more}."
            )
    places = {key: place for place, key in enumerate(map(fold, panel.names))}
    columns = [places[key] for key in dict.fromkeys(fold(n) for each in readings for n in each.panel.names)]
    panel, estimated = panel.select(columns), estimated[:, columns]
    panel = replace(panel, source=Source(name, corner="date", height=len(panel)))
    roles = roles_of(panel, options.funds(panel.names))
    notes += [*_near_names(readings), *role_notes(panel.names, roles), *estimate_notes(panel, estimated)]
    notes += [f"Estimates that give way to a figure in another file: {replaced:,}."] * bool(replaced)
    account = "\n".join([*(each.account for each in readings), describe(panel, notes)])
    gap_days = frozenset(day for each in readings for day in each.gap_days or ())
    marks = frozenset((column, int(panel.periods[row])) for row, column in np.argwhere(estimated).tolist())
    return Reading(panel, account, roles=roles, gap_days=gap_days, estimates=marks)


def passed_over_notes(estimates: Sequence[Disagreement], source: str) -> list[str]:
    """A sentence on the estimates of a file that came after their finals."""
    parts = [
        f"{listed([each.name])} in {each.when}, {each.new:.2%} against the final {each.old:.2%}"
        for each in estimates[:_MOST_NAMED]
    ]
    more = f"; and {len(estimates) - _MOST_NAMED:,} more" * (len(estimates) > _MOST_NAMED)
    words = f"Estimates in {source} that are passed over, since the final is known"
    return [f"{words}: {'; '.join(parts)}{more}."] * bool(parts)


def require_one_frequency(panels: Sequence[Panel], options: ReadOptions) -> None:
    """Refuse files of different frequencies, with the flag that makes them one."""
    slowest, fastest = (pick(panels, key=lambda panel: panel.periods_per_year) for pick in (min, max))
    if slowest.frequency.name != fastest.frequency.name:
        raise InputError(
            f"{slowest.source.argument} is {slowest.frequency.name} and {fastest.source.argument} is "
            f"{fastest.frequency.name}. Add {options.flag('frequency')} {slowest.frequency.name}."
        )


def merged(old: Panel, new: Panel) -> tuple[Panel, list[Disagreement]]:
    """Both dated panels in one, the new figures over the old. A blank erases nothing."""
    both = merger(old, np.zeros(old.values.shape, dtype=bool), new, np.zeros(new.values.shape, dtype=bool))
    return both.panel, both.restated


def merger(old: Panel, old_estimated: BoolArray, new: Panel, new_estimated: BoolArray) -> Merger:
    """The new figures over the old, except that an estimate never replaces a final."""
    assert old.dates is not None and new.dates is not None
    places = {fold(name): place for place, name in enumerate(old.names)}
    added = [name for name in new.names if fold(name) not in places]
    places |= {fold(name): place for place, name in enumerate(added, len(old.names))}
    axis, names = old.frequency.calendar(np.concatenate([old.periods, new.periods])), (*old.names, *added)

    def laid(panel: Panel, estimated: BoolArray, columns: Sequence[int]) -> tuple[FloatArray, BoolArray]:
        values, marks = (
            np.full((len(axis), len(names)), np.nan),
            np.zeros((len(axis), len(names)), dtype=bool),
        )
        cells = np.ix_(np.searchsorted(axis, panel.periods), np.array(columns))
        values[cells], marks[cells] = panel.values, estimated
        return values, marks

    before, was = laid(old, old_estimated, range(len(old.names)))
    after, now = laid(new, new_estimated, [places[fold(name)] for name in new.names])
    dates = old.frequency.period_ends(axis)
    dates[np.searchsorted(axis, new.periods)], dates[np.searchsorted(axis, old.periods)] = (
        new.dates,
        old.dates,
    )
    source = Source(old.source.argument, corner="date", height=len(axis))
    stays = np.isnan(after) | (now & ~was & ~np.isnan(before))
    whole = Panel(np.where(stays, before, after), names, axis, dates, old.frequency, source)

    def each(chosen: BoolArray) -> list[Disagreement]:
        return [
            Disagreement(names[c], whole.when(r), float(before[r, c]), float(after[r, c]))
            for c, r in np.argwhere(chosen.T).tolist()
        ]

    differs = np.abs(after - before) > 1e-12
    return Merger(
        whole,
        np.where(stays, was, now),
        restated=each(differs & ~was & ~now),
        finalised=each(was & ~stays & ~now),
        revised=each(differs & was & now),
        passed_over=each(differs & stays),
    )


def named_by_file(reading: Reading, path: Path) -> Reading:
    """A series that is only headed NAV or Return takes the name of its file."""
    names = reading.panel.names
    generic = [name for name in names if is_generic(name)]
    if not generic:
        return reading
    renamed = [
        n if n not in generic else path.stem if len(generic) == 1 else f"{path.stem} {n}" for n in names
    ]
    account = f"{reading.account} Named after the file: {listed(n for n in renamed if n not in names)}."
    return replace(reading, panel=replace(reading.panel, names=tuple(renamed)), account=account)


def near_name(name: str, known: Sequence[str]) -> str | None:
    """The known name that another nearly is: in its spelling, or with words such as Ltd added or dropped."""
    keys = {" ".join("".join(c if c.isalnum() else " " for c in fold(each)).split()): each for each in known}
    key = " ".join("".join(c if c.isalnum() else " " for c in fold(name)).split())
    longer = [other for other in keys if f"{other} ".startswith(f"{key} ") or key.startswith(f"{other} ")]
    found = get_close_matches(key, keys, n=1, cutoff=NEAR_NAME) or longer
    return keys[found[0]] if found else None


def _near_names(readings: Sequence[Reading]) -> list[str]:
    """Names in different files that differ in more than a number or a letter, and yet may be one fund."""
    seen: dict[str, str] = {}
    pairs = []
    for reading in readings if sum(len(each.panel.names) for each in readings) <= 500 else ():
        own = {fold(name): name for name in reading.panel.names}
        others = [name for key, name in seen.items() if key not in own]
        for name in (name for key, name in own.items() if key not in seen):
            if (other := near_name(name, others)) and name.rstrip("0123456789")[:-1] != other.rstrip(
                "0123456789"
            )[:-1]:
                pairs.append(f"{listed([other])} and {listed([name])}")
        seen |= own
    return [f"Kept apart, though nearly of one name: {'; '.join(pairs[:_MOST_NAMED])}."] * bool(pairs)
