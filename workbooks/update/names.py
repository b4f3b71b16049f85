"""Whether a name in a new file is a known one, and whom to ask when it nearly is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import starmap

from analytics.errors import InputError
from udfs.cells.grid import find_name, fold
from workbooks.readers.merging import near_name


@dataclass(frozen=True)
class Names:
    """``same`` has entries that read NEW=KNOWN. ``ask`` is given two names, and says if they are one."""

    same: Sequence[str] = ()
    new: Sequence[str] = ()
    ask: Callable[[str, str], bool] | None = None
    _settled: dict[str, str] = field(default_factory=dict)
    unasked: Callable[[str, str], bool] | None = None
    """Given a new name and a known one, it says whether the statements settle the matter."""

    def without(self, needless: Callable[[str, str], bool]) -> "Names":
        """Without the entries of ``same`` whose two names are known to be one."""
        return replace(self, same=[each for each in self.same if not any(starmap(needless, _pairs(each)))])

    def told(self, name: str) -> bool:
        """Whether ``same`` says which known name this is."""
        return any(_head(each, fold(name)) for each in self.same)

    def settle(self, names: Sequence[str], known: Sequence[str]) -> list[str]:
        """Each name as the workbook spells it, or as given if it is new. No two may come to be one."""
        spelt, present = {fold(name): name for name in known}, set(map(fold, names))
        absent = [name for name in known if fold(name) not in present]
        found, doubts = [], []
        for name in names:
            key = fold(name)
            told = [each[len(head) + 1 :] for each in self.same if fold(head := _head(each, key)) == key]
            if told:
                self._settled[key] = known[find_name(told[0], known, "the workbook's series, for --same")]
            elif key in map(fold, self.new):
                self._settled[key] = spelt.get(key, name)
            elif key not in spelt and key not in self._settled and (near := self._near(name, absent)):
                if self.ask:
                    self._settled[key] = near if self.ask(name, near) else name
                else:
                    doubts.append((name, near))
            found.append(self._settled.get(key) or spelt.get(key, name))
        if doubts:
            pairs = "; ".join(f"'{name}' is nearly '{near}'" for name, near in doubts[:10])
            name, near = doubts[0]
            raise InputError(
                f'{pairs}. If it is the same, add --same "{name}={near}". If not, add --new "{name}".'
            )
        if twice := [name for name in found if found.count(name) > 1]:
            raise InputError(f"Two names in one file would both be '{twice[0]}'. Leave one of them out.")
        return found

    def _near(self, name: str, absent: Sequence[str]) -> str | None:
        """The nearest known name of which the statements say nothing."""
        while (near := near_name(name, absent)) and self.unasked and self.unasked(name, near):
            absent = [other for other in absent if other != near]
        return near

    def require_used(self) -> None:
        """Refuse an answer about a name that no file has."""
        unused = [name for name in self.new if fold(name) not in self._settled]
        unused += [
            each for each in self.same if not any(fold(_head(each, key)) == key for key in self._settled)
        ]
        if unused:
            raise InputError(
                f"'{unused[0]}' names nothing in the new files. Write --same NEW=KNOWN or --new NEW."
            )


def _head(entry: str, key: str) -> str:
    """The part before the equals sign that follows a name, which may itself hold one."""
    return next((head for head, _ in _pairs(entry) if fold(head) == key), "")


def _pairs(entry: str) -> list[tuple[str, str]]:
    return [(entry[:place], entry[place + 1 :]) for place, letter in enumerate(entry) if letter == "="]
