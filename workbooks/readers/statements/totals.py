"""Check each total and subtotal against its lines, and take it out."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from analytics.errors import InputError, NumberError
from udfs.cells.grid import fold, label
from workbooks.readers.statements.flows import implied_closing
from workbooks.readers.statements.line_names import is_general, is_net_assets, is_strategy, is_total, total_of
from workbooks.readers.statements.sections import kind_of
from workbooks.readers.statements.table import OTHER_NET_ASSETS, Line, Table
from workbooks.readers.statements.titles import INFLOWS, NET_FLOWS, OUTFLOWS, Heading
from workbooks.readers.table import title_of

__all__: list[str] = []

# A figure with this many digits does not equal a sum by chance.
_TELLING_DIGITS = 5
# Net assets further than this factor from the funds are a mistake, not other assets or liabilities.
_MOST_OTHER = 2
# A figure this near to a sum is meant to be it.
_NEAR = 0.25


def check_totals(table: Table) -> bool:
    """Leave only the holdings. The result is whether a line of net assets has shown them to be the whole."""
    day = next((line.day for line in table.lines if line.day), None)
    dated = bool(table.columns.single.keys() & {"date", "as of"})
    for line in table.lines if dated else ():
        if line.day is None and (line.subheading or not line.name or is_total(line.name)):
            line.day = day
        day = line.day or day
    whole, dropped = False, set()
    for lines in table.by_day().values():
        statement = _Statement(table, lines)
        dropped |= statement.check()
        whole = whole or statement.whole
    table.lines = [line for line in table.lines if line not in dropped and not line.subheading]
    return whole


def last_digit(figures: Iterable[float], scale: float) -> float:
    """The unit to which figures seem to be rounded, which is no coarser than ``scale``."""
    places = (Decimal(f"{each / scale:.12g}").normalize().as_tuple().exponent for each in figures)
    return scale * 10.0 ** min(0, *(each for each in places if isinstance(each, int)), 0)


class _Statement:
    """The lines of one date."""

    def __init__(self, table: Table, lines: list[Line]) -> None:
        self._table, self._lines = table, lines
        self._main = table.columns.figures[0]
        self._held: list[Line] = []
        # The places among the holdings at which a subtotal's lines may begin.
        self._starts = {0}
        self._checked = False
        self.whole = False

    def check(self) -> set[Line]:
        """The lines that are no holdings."""
        on_top = []
        for index, line in enumerate(self._lines):
            if line.subheading:
                self._starts.add(len(self._held))
            elif self.whole and line.name and not is_total(line.name):
                self._table.notes.append(
                    f"Left out, being below the net assets: {self._table.where(line)} and on."
                )
                break
            elif self.whole:
                continue
            elif not self._is_total(line, index):
                self._held.append(line)
            elif self._held:
                self._check(line)
            else:
                on_top.append(line)
        if nameless := [line for line in on_top if not line.name and not self._held]:
            raise InputError(f"The fund's name is missing in {self._table.where(nameless[0])}. Type it in.")
        for line in on_top if self._held else ():
            self._check(line)
        return set(self._lines) - set(self._held)

    def _is_total(self, line: Line, index: int) -> bool:
        if is_total(line.name):
            rest = total_of(line.name) or ""
            if self._is_only_named_so(line, rest):
                return False
            if (kind := kind_of(rest)) and not self._has_lines_of(kind, line):
                # The total of a kind that has no lines of its own is the line.
                line.name = rest.capitalize()
                for each in self._table.columns.figures if kind in ("liability", "loan") else ():
                    line.row[each.place] = -abs(line.figure(each.place)) or line.row[each.place]
                return False
            return True
        if not line.name:
            return True
        size = line.figure(self._main.place)
        above = self._held[-1] if self._held else None
        named = above is not None and (
            is_general(line.name) or fold(line.name) in (fold(line.section), self._strategy(above))
        )
        following = self._lines[index + 1 : index + 2]
        last = (
            all(kind_of(each.name) for each in following) and len(self._held) > 1 and not kind_of(line.name)
        )
        telling = last and len(f"{abs(size):.2f}".replace(".", "").strip("0")) >= _TELLING_DIGITS
        if not size or not (named or telling or total_of(line.name) is not None):
            return False
        groups = [each for each in self._groups(line) if len(each) > 1 or line.section or is_total(line.name)]
        if not named and total_of(line.name) is None:
            funds = [each for each in self._held if not kind_of(each.name)]
            groups = [self._held, *([funds] if len(funds) > 1 else [])]
        if found := any(self._agrees(line, each, self._main) for each in groups):
            self._table.notes.append(
                f"'{line.name}' is the sum of the lines above it, and is taken as a total."
            )
        return found

    def _is_only_named_so(self, line: Line, rest: str) -> bool:
        """Whether a name such as Total Alpha is a fund's: nothing is called Alpha, and no sum is near."""
        if not rest or kind_of(rest) or is_general(rest) or (is_strategy(rest) and len(self._starts) > 1):
            return False
        others = [each for each in self._lines if not is_total(each.name)]
        if line.section or any(self._agrees(line, each, self._main) for each in self._groups(line) if each):
            return False
        if any(rest in (title_of(each.name), title_of(self._strategy(each))) for each in others):
            return False
        size = line.figure(self._main.place)
        groups = self._groups(line) if self._held else [others]
        sums = (sum(each.figure(self._main.place) for each in group) for group in groups if len(group) > 1)
        if not size or any(abs(each / size - 1) < _NEAR for each in sums):
            return False
        self._table.notes.append(f"'{line.name}' is no sum of other lines, and is taken as a fund.")
        return True

    def _has_lines_of(self, kind: str, total: Line) -> bool:
        kinds: set[str | None] = {kind_of(line.name) for line in self._held}
        alike = kinds - {None} if kind == "other" else {kind, "loan"} if kind == "liability" else {kind}
        recent = {kind_of(line.name) for line in self._held[max(self._starts) :]}
        if kind == "other" and "other" not in kinds:
            return bool(recent & alike) and any(
                self._agrees(total, each, self._main) for each in self._groups(total)
            )
        return bool(kinds & alike)

    def _strategy(self, line: Line) -> str:
        own = self._table.columns.single.get("strategy")
        return fold(label(line.row[own.place]) if own else "") or fold(line.section)

    def _groups(self, total: Line) -> Iterator[list[Line]]:
        """The sets of lines that a total may be of, the likeliest first."""
        held, rest = self._held, total_of(total.name) or ""
        if is_net_assets(total.name):
            yield held
            return
        rest = rest or title_of(self._strategy(total) if not total.name else total.name)
        if named := [
            line for line in held if rest in (title_of(self._strategy(line)), title_of(line.name)) and rest
        ]:
            yield named
        if kind := kind_of(rest):
            alike = ("liability", "loan") if kind == "liability" else (kind,)
            yield [line for line in held if kind_of(line.name) in alike]
        if is_general(rest):
            yield [line for line in held if not kind_of(line.name)]
        changes = {n for n in range(1, len(held)) if self._group(held[n]) != self._group(held[n - 1])}
        for start in (*sorted(self._starts, reverse=True), *sorted(changes - self._starts)):
            if held[start:]:
                yield held[start:]
        yield [line for line in held if not kind_of(line.name)]
        yield [line for line in held if kind_of(line.name) not in ("liability", "loan")]

    def _group(self, line: Line) -> str:
        return "no fund" if kind_of(line.name) else self._strategy(line)

    def _agrees(
        self, total: Line, lines: list[Line], column: Heading, figures: list[float] | None = None
    ) -> bool:
        stated = total.figure(column.place)
        figures = figures or [line.figure(column.place) for line in lines]
        # Liabilities and redemptions are totalled with either sign.
        if column.role == "redemptions" or all(kind_of(line.name) in ("liability", "loan") for line in lines):
            stated, figures = abs(stated), [abs(each) for each in figures]
        # Each figure, the total among them, may be rounded by half of its last digit.
        off = (abs(sum(figures) - stated) - 1e-12 * abs(stated)) / (len(figures) + 1) * 2
        scale = self._table.scales.get(column.place, 0.01)
        return off <= 0 or (off <= scale and off <= last_digit([stated, *figures], scale))

    def _check(self, total: Line) -> None:
        table = self._table
        stated = [each for each in table.columns.figures if type(total.row[each.place]) is float]
        stated = [each for each in stated if each.role != "weight" or not table.columns.money]
        groups = [each for each in self._groups(total) if each]
        self._starts.add(len(self._held))
        if not stated:
            return
        main, *others = stated
        lines = next((each for each in groups if self._agrees(total, each, main)), None)
        self._checked = self._checked or lines is not None
        if lines is None:
            lines = self._settle(total, groups, main)
        else:
            funds = [line for line in lines if not kind_of(line.name)]
            for column in others:
                if not self._agrees(total, lines, column) and not self._agrees(total, funds, column):
                    table.notes.append(self._difference(total, lines, column))
        self.whole = is_net_assets(total.name) and total.number > self._held[0].number

    def _settle(self, total: Line, groups: list[list[Line]], main: Heading) -> list[Line]:
        """What to make of a total that its lines do not add up to."""
        table, stated = self._table, total.figure(main.place)
        if not total.name:
            raise InputError(
                f"The fund's name is missing in {table.where(total)}, and its figure is not the sum of the "
                "lines "
                "above. Type it in or clear the row."
            )
        nearest = min(groups, key=lambda lines: abs(sum(line.figure(main.place) for line in lines) - stated))
        words = self._difference(total, nearest, main)
        # A line that does not add up is a break in the reconciliation, which names its fund.
        explained = any(
            self._agrees(total, each, main, [implied_closing(table, line) for line in each])
            for each in groups
        )
        roles = {each.role for each in table.columns.flows}
        if main.role != "value" or (explained and (NET_FLOWS in roles or {INFLOWS, OUTFLOWS} <= roles)):
            table.notes.append(words)
            return nearest
        held = sum(line.figure(main.place) for line in self._held)
        kinds = {kind_of(line.name) for line in self._held} - {None}
        unlisted = not kinds or (kinds == {"cash"} and self._checked)
        if not (is_net_assets(total.name) and unlisted and held / _MOST_OTHER < stated < held * _MOST_OTHER):
            raise NumberError(f"{words} Correct the wrong figure, add the missing line, or clear the total.")
        other = table.add(OTHER_NET_ASSETS, self._held[-1])
        for place in (each.place for each in table.columns.money if each not in table.columns.flows):
            if type(total.row[place]) is float:
                other.row[place] = round(
                    total.figure(place) - sum(line.figure(place) for line in self._held), 6
                )
        table.notes.append(
            f"The net assets in {table.where(total)} are {stated:,.0f} and its lines add up to {held:,.0f}, "
            "so a "
            f"line '{OTHER_NET_ASSETS}' of {stated - held:,.0f} is added."
        )
        return nearest

    def _difference(self, total: Line, lines: list[Line], column: Heading) -> str:
        figures = total.figure(column.place), sum(line.figure(column.place) for line in lines)
        form = ".2%" if column.role == "weight" else ",.2f" if abs(figures[0] - figures[1]) < 1 else ",.0f"
        under = f" under '{column.text}'" * bool(column.text)
        return (
            f"'{total.name or 'The total'}' in {self._table.where(total)} is {figures[0]:{form}}{under}, "
            "and its "
            f"lines add up to {figures[1]:{form}}."
        )
