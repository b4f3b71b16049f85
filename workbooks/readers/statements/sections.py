"""Subheadings: a strategy over its funds, a fund over its lots, and a kind of asset or liability."""

import re
from functools import lru_cache
from itertools import pairwise

from analytics.errors import listed
from analytics.series.names import line_kind
from udfs.cells.grid import fold, is_blank
from workbooks.readers.statements.line_names import (
    is_general,
    is_lot,
    is_strategy,
    is_total,
    total_of,
    without_share,
)
from workbooks.readers.statements.table import Line, Table
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

kind_of = lru_cache(maxsize=4096)(line_kind)
_LESS = re.compile(r"(less|add|plus|abzüglich|moins)(: ?| )", re.I)
_NET_DEBT = re.compile(r"liabilities,? (in excess of|less|net of)")
_OF_A_KIND = re.compile("liabilities|other assets( and liabilities)?|verbindlichkeiten|dettes|pasivos?")
_SIGNIFICANT = 1e-9


def apply_subheadings(table: Table) -> None:
    """Mark the subheadings, and give each line what its subheading says of it."""
    unfigured = [line for line in table.lines if _lacks_figures(table, line)]
    bare = [line for line in unfigured if _is_bare(line)]
    for line in bare:
        line.subheading = not line.name
        line.name = line.name or next(name_of(cell) for cell in line.row if cell is not None)
    for line in _subheadings(table, unfigured, bare) + _summing_subheadings(table):
        line.subheading = True
    _fill_nil_lines(table, unfigured)
    heads = [line for line in table.lines if line.subheading]
    totalled = {total_of(line.name) for line in table.lines} if heads else set()
    section, owner, funds, renamed = "", "", False, []
    for index, line in enumerate(table.lines):
        if line.subheading:
            name = without_share(line.name)
            over_lots = any(is_lot(each.name) for each in table.lines[index + 1 : index + 2])
            section, owner = (section, name) if over_lots else (name, "")
            continue
        line.section = section
        if is_total(line.name):
            section = section if total_of(line.name) not in (title_of(section), "") or owner else ""
        elif owner and is_lot(line.name):
            line.name = owner
        else:
            if (rest := _LESS.sub("", line.name, count=1)) != line.name and kind_of(rest):
                line.name = rest
            name = (
                _as_no_fund(line.name, section, funds, title_of(section) in totalled)
                if section
                else line.name
            )
            renamed += [line.name] * (name != line.name)
            line.name, funds = name, funds or not kind_of(name)
    _set_strategies(table)
    if renamed:
        table.notes.append(
            f"Taken as no funds, by their subheadings: {listed(list(dict.fromkeys(renamed)), 8)}."
        )


def turn_liabilities(table: Table) -> None:
    """Liabilities that are listed as positive numbers become negative."""
    ends = [each.place for each in table.columns.figures if each not in table.columns.flows]
    turned = []
    for line in table.lines:
        kind = kind_of(line.name)
        if not line.subheading and (
            kind in ("liability", "loan") or (kind and _NET_DEBT.match(fold(line.name)))
        ):
            for place in (each for each in ends if line.figure(each) > 0):
                line.row[place] = -line.figure(place)
                turned.append(line.name)
    if turned:
        table.notes.append(
            f"Counted as negative, being liabilities: {listed(list(dict.fromkeys(turned)), 8)}."
        )


def _lacks_figures(table: Table, line: Line) -> bool:
    columns = table.columns
    described = (each for role, each in columns.single.items() if role in ("proxy", "status", "continues"))
    return is_blank(line.row[each.place] for each in (*columns.figures, *described)) and not is_total(
        line.name
    )


def _is_bare(line: Line) -> bool:
    """Whether a line holds one text and nothing else, but for a date."""
    return sum(cell is not None for cell in line.row) == 1 + len(line.cells.keys() & {"date", "as of"})


def _fill_nil_lines(table: Table, unfigured: list[Line]) -> None:
    """A statement keeps its lines for receivables and payables in months that have none."""
    nil = [
        line
        for line in unfigured
        if not line.subheading and kind_of(line.name) not in (None, "cash", "investors")
    ]
    for line in nil:
        for role in table.columns.single.keys() & {"value", "weight"}:
            line.row[table.columns.place(role)] = 0.0
    if nil:
        table.notes.append(
            f"Counted as 0, having no figure: {listed(list(dict.fromkeys(line.name for line in nil)), 8)}."
        )


def _subheadings(table: Table, unfigured: list[Line], bare: list[Line]) -> list[Line]:
    """The lines that are subheadings. Any other without a figure is a fund that lacks one, and is refused."""
    if not unfigured:
        return []
    lines, plain = table.lines, set(bare)
    totalled = {total_of(line.name) for line in lines}
    following = dict(pairwise(lines))
    capitals = not any(line.name.isupper() for line in lines if line not in plain and not is_total(line.name))
    found = [
        line
        for line in unfigured
        if line.name and line in following
        if (line in plain and _reads_as_subheading(line.name, following[line].name, capitals))
        or title_of(without_share(line.name)) in totalled
    ]
    # In the user's own words: the table starts with one, and each other comes after a gap or a total.
    before = {after: line for line, after in following.items()}
    spaced = all(
        line in following
        and (line is lines[0] or is_total(before[line].name) or before[line].number < line.number - 1)
        for line in bare
    )
    return (
        bare
        if spaced
        and len(bare) > 1
        and bare[0] is lines[0]
        and not any(kind_of(line.name) for line in bare if line not in found)
        else found
    )


def _reads_as_subheading(name: str, following: str, capitals: bool) -> bool:
    if without_share(name) != name:
        return True
    if kind := kind_of(name):
        return bool(_OF_A_KIND.fullmatch(title_of(name))) or (kind == "cash" and kind_of(following) == kind)
    return (
        is_strategy(name)
        or is_general(name)
        or is_lot(following)
        or (capitals and name.isupper() and len(name) > 4)
    )


def _summing_subheadings(table: Table) -> list[Line]:
    """Lines named as a strategy whose figure is the sum of the funds below them."""
    place = table.columns.figures[0].place
    found: list[Line] = []
    several = False
    for lines in table.by_day().values():
        starts = [n for n, line in enumerate(lines) if is_strategy(line.name) and line.figure(place)]
        for start, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
            below = [
                each for each in lines[start + 1 : stop] if not kind_of(each.name) and not is_total(each.name)
            ]
            size = lines[start].figure(place)
            slack = len(below) * table.scales.get(place, 0) / 2 + _SIGNIFICANT * size
            sums = below and abs(sum(each.figure(place) for each in below) - size) <= min(slack, size / 100)
            if sums and (found or all(each.subheading or is_total(each.name) for each in lines[:start])):
                found.append(lines[start])
                several = several or len(below) > 1
    # Funds that are named as strategies may happen to be as large as their neighbours.
    return found if len(found) > 1 and several else []


def _as_no_fund(name: str, section: str, after_funds: bool, totalled: bool) -> str:
    """A name that says what the line is, where only its subheading did."""
    kind, own = kind_of(section), kind_of(name)
    if not name or not kind or not (after_funds or totalled):
        return name
    if (
        kind == "liability"
        and own not in ("liability", "loan", "other")
        and (totalled or own in (None, "prepaid"))
    ):
        return f"Other liabilities: {name}"
    if own is None and kind == "cash" and totalled:
        return f"Cash at {name}"
    if own is None and kind in ("receivable", "prepaid", "holdback") and totalled:
        return f"{section}: {name}"
    return f"Other assets: {name}" if own is None and kind == "other" else name


def _set_strategies(table: Table) -> None:
    sections = dict.fromkeys(line.section for line in table.lines)
    strategies = [each for each in sections if each and not kind_of(each) and not is_general(each)]
    for line in table.lines if strategies else ():
        if line.section in strategies and not kind_of(line.name):
            line.cells["strategy"] = line.section
    if strategies:
        use = "not as funds" if "strategy" in table.columns.single else "as strategies"
        table.notes.append(f"Read as subheadings, {use}: {listed(strategies, 8)}.")
