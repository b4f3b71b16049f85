"""What a user can say about a file to settle what the file itself leaves open."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from udfs.cells.conversion import SeriesKind
from udfs.cells.dates import DateOrder
from udfs.cells.grid import find_name, fold

DecimalMark: TypeAlias = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """Each is ``None`` to take it from the file. ``flag_prefix`` reads like "factors-" or "holdings-"."""

    kind: SeriesKind | None = None
    frequency: str | None = None
    sheet: str | None = None
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    flag_prefix: str = ""
    keep_impossible: bool = False
    """Pass a few impossible values, for a caller whose job is to find and repair them."""
    columns: tuple[str, ...] = ()
    """The only series to take, as funds. Each entry is a heading, or several between commas."""
    skip_columns: tuple[str, ...] = ()
    also: tuple[str, ...] = ()
    """Headings that are needed beside ``columns``, such as the benchmark's."""
    lenient: bool = False
    """Whether a heading may be absent, as when it is in another of several files."""
    of_funds: bool = True
    """Whether the account is to name the series that are no funds. It never does under a ``flag_prefix``."""

    def _headings(self, flag: str, known: Sequence[str]) -> list[str]:
        given, keys = self.columns if flag == "columns" else self.skip_columns, set(map(fold, known))
        return [n for text in given for n in ([text] if fold(text) in keys else text.split(",")) if n.strip()]

    def named(self, flag: str, headings: Sequence[str], others: Sequence[str], where: str) -> set[int]:
        """The places of the headings that a flag names. ``others`` are the file's columns that hold no
        series."""
        names = self._headings(flag, [*headings, *others])
        known = {fold(each): each for each in (*headings, *others)}
        for name in () if self.lenient else names:
            find_name(name, list(known.values()), f"the columns of {where}, for {self.flag(flag)}")
        return {place for place, heading in enumerate(headings) if fold(heading) in map(fold, names)}

    def left_out(self, headings: Sequence[str], where: str) -> set[int]:
        """The places of the headings that either flag leaves out."""
        chosen = self.named("columns", headings, (), where) or set(range(len(headings)))
        return self.named("skip-columns", headings, (), where) | (set(range(len(headings))) - chosen)

    def funds(self, headings: Sequence[str]) -> list[str]:
        """The headings that ``columns`` names."""
        return self._headings("columns", headings)

    def require_found(self, headings: Sequence[str], where: str) -> None:
        """Refuse a heading that either flag names and that is not among these."""
        for flag in ("columns", "skip-columns"):
            self.named(flag, headings, (), where)

    def flag(self, name: str) -> str:
        """An option as the user types it for this file, such as ``--factors-kind``."""
        return "--" + "-".join(filter(None, (self.flag_prefix.strip("-"), name)))


NO_OPTIONS = ReadOptions()
