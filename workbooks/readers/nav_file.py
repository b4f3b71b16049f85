"""Read the fund of funds' own record from a file: NAV per share or returns, net assets, investors' flows."""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from statistics import median

from analytics.errors import InputError, listed
from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from workbooks.readers.axis import as_date
from workbooks.readers.dated_rows import DatedRows, dated_rows
from workbooks.readers.files import find_in_file
from workbooks.readers.money import (
    SCALE_NAMES,
    currency_in,
    is_amount,
    read_amounts,
    scale_in,
    scaled,
    without_units,
)
from workbooks.readers.numbers import is_number, read_numbers, rough
from workbooks.readers.options import NO_OPTIONS, ReadOptions
from workbooks.readers.series import read_series
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.table import name_of, title_of

__all__: list[str] = []

_COLUMNS = ("nav", "return", "net assets", "subscriptions", "redemptions")
_MONEY = ("net assets", "subscriptions", "redemptions", "net flows")
_NAV = "nav|net asset value|niw|nettoinventarwert"
_TITLES = {
    column: re.compile(
        r"((official|final|fund|total|closing|ending|month end|monthly|investors?|class \w+"
        rf"|series \w+) )*({words})"
        r"( (class|series) \w+| official| final)?"
    )
    for column, words in {
        "nav": rf"({_NAV}|price|value|net assets) (per |pro |je |par )?(share|unit|anteil|part)|navps|nav ps"
        r"|(unit|share) (price|value|nav)|price|vami|anteils?(wert|preis)|valeur liquidative|vl"
        r"|valor liquidativo"
        r"|valore (della )?quota|kurs|cours|koers",
        "return": r"(net |mtd )*(returns?|performance|ror|rate of return|change|nav change)"
        r"( (net|of fees|mtd|month|monthly|pct|percent))*|mtd|net|rendite|wertentwicklung|rendement"
        r"|rentabilidad"
        r"|rendimento",
        "net assets": r"net assets|tna|aum|assets under management|size|(partners|members) (capital|equity)"
        r"|(netto)?(fonds)?vermögen|fondsvolumen|actif net|encours|patrimonio( netto| neto)?",
        "subscriptions": r"(capital )?(subscriptions?|subs|contributions?|inflows?|additions)|zeichnungen"
        r"|mittelzuflüsse|souscriptions|suscripciones|sottoscrizioni",
        "redemptions": r"(capital )?(redemptions?|reds|withdrawals?|outflows?)|rücknahmen|mittelabflüsse"
        r"|rachats"
        r"|reembolsos|rimborsi",
        "net flows": r"(net )?(capital |cash )?(flows?|activity)|net (subscriptions?|inflows?|contributions?)"
        r"( (redemptions?|outflows?|withdrawals?))?|subscriptions? redemptions?|contributions? withdrawals?",
        "either": _NAV,
    }.items()
}
_ESTIMATE = re.compile(r"(.*\d )?(est|estimated?|prelim(inary)?|provisional|flash|indicative|mtd)|.*\d e")
_REACH = 100
# No share costs this much, and no fund of funds is smaller.
_LEAST_NET_ASSETS = 2e6
# A fund of funds does not move this much in a period, so such figures are percent points.
_PLAIN_PERCENT = 0.35
_PLAIN_DECIMALS = 0.1
# A NAV per share that changes by this factor between two dates was mistyped or split.
_LEAP = 4

Columns = dict[str, list[Cell]]


@dataclass(frozen=True)
class NavReading:
    """A header of ``date`` and the columns that the file has, then a row per date, oldest first."""

    grid: Grid
    account: str
    currency: str | None = None


def read_nav_file(path: Path, options: ReadOptions = NO_OPTIONS) -> NavReading:
    """NAVs per share or returns, with any net assets and investors' flows. One row is enough."""
    try:
        return find_in_file(Path(path), options, lambda sheet: _read_sheet(sheet, options))
    except NoTable as absent:
        try:
            series = read_series(path, options)
        except NoTable:
            raise absent from None
        if len(series.panel.names) > 1:
            raise InputError(
                f"{Path(path).name} has the columns {listed(series.panel.names)}. Title the fund's own 'NAV "
                "per "
                f"share' or 'return', or name it with {options.flag('columns')}."
            ) from None
        return NavReading([["date", "return"], *series.grid[1:]], series.account)


def _column(cell: Cell) -> str | None:
    title = title_of(without_units(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name_of(cell))))
    return next((column for column, words in _TITLES.items() if words.fullmatch(title)), None)


def _find(sheet: Sheet, options: ReadOptions) -> DatedRows:
    for across in (False, True):
        lines = transpose(sheet.rows[:_REACH]) if across else sheet.rows
        for top, row in enumerate(lines[:_REACH]):
            if any(is_number(cell) or as_date(cell) for cell in row):
                continue
            figures = [place for place, cell in enumerate(row) if _column(cell)]
            if figures and (table := dated_rows(lines, top, figures, sheet, options, across)):
                return table
    raise NoTable(
        f"{sheet.name} has no column of dates beside one titled 'NAV per share' or 'return'. Title them so."
    )


def _read_sheet(sheet: Sheet, options: ReadOptions) -> NavReading:
    table = _find(sheet, options)
    places = _places(table, sheet, options)
    notes: list[str] = []
    columns = _read_figures(table, places, sheet, options, notes)
    rows = _final_rows(table, columns, notes)
    columns = {title: [cells[n] for n in rows] for title, cells in columns.items()}
    _check_navs(columns, [table.places[n] for n in rows])
    if "return" in columns:
        _settle_returns(table, places["return"], columns, sheet, options, notes)
    filled = [title for title in _COLUMNS if not is_blank(columns.get(title, ()))]
    official = [columns[title] for title in ("nav", "return") if title in filled]
    if lacking := [
        str(table.days[n]) for i, n in enumerate(rows) if is_blank(cells[i] for cells in official)
    ]:
        notes.append(f"There is no NAV per share and no return for {listed(lacking)}.")
    unused = [
        name_of(table.header[c]) or f"column {c + 1}" for c in table.filled() if c not in places.values()
    ]
    notes += [f"Not used: {listed(unused, 8)}."] * bool(unused)
    days = [table.days[n] for n in rows]
    span = f"at {len(days):,} dates from {days[0]} to {days[-1]}" if len(days) > 1 else f"at {days[0]}"
    what = ", ".join("NAV per share" if title == "nav" else title for title in filled)
    body = transpose([[datetime(d.year, d.month, d.day) for d in days], *(columns[t] for t in filled)])
    named = (currency_in(name_of(table.header[places[t]]), True) for t in (*_MONEY, "nav") if t in places)
    account = " ".join((f"{sheet.name}: {what} {span}.", *notes, *sheet.notes))
    return NavReading([["date", *filled], *body], account, next(filter(None, named), None))


def _places(table: DatedRows, sheet: Sheet, options: ReadOptions) -> dict[str, int]:
    """The column of each figure. A title of NAV alone may be that of one share or of the whole fund."""
    headings = [name_of(cell) for cell in table.header]
    unwanted = options.left_out(headings, sheet.name)
    places: dict[str, int] = {}
    for place in table.filled():
        column = None if place in unwanted else _column(headings[place])
        if column and places.setdefault(column, place) != place:
            raise InputError(
                f"{sheet.name} has both '{headings[places[column]]}' and '{headings[place]}'. Leave one out, "
                "as "
                f'in {options.flag("skip-columns")} "{headings[place]}".'
            )
    if (either := places.pop("either", None)) is not None:
        whole = "nav" in places or ("net assets" not in places and _is_whole_fund(table, either, places))
        places.setdefault("net assets" if whole else "nav", either)
    if not places.keys() & {"nav", "return"}:
        others = [c for c in table.filled() if c not in (*places.values(), *unwanted)]
        if len(others) == 1 and options.kind and any(map(is_amount, table.column(others[0]))):
            places["nav" if options.kind == "prices" else "return"] = others[0]
    if not places:
        raise InputError(f"{sheet.name} has dates but no figures. Give the NAV per share or the return.")
    return places


def _is_whole_fund(table: DatedRows, place: int, places: dict[str, int]) -> bool:
    """Whether a NAV is vast, is counted in thousands, or is larger than the investors' flows beside it."""

    def largest(column: int) -> float:
        return max((abs(size) for size in map(rough, table.column(column)) if type(size) is float), default=0)

    flow = max((largest(places[title]) for title in _MONEY if title in places), default=0)
    in_units = any(scale_in(text, True) for text in (*table.remarks, *map(name_of, table.header)))
    counted = scale_in(name_of(table.header[place]), True) or (not flow and any(map(scale_in, table.remarks)))
    return (
        bool(counted) or largest(place) >= _LEAST_NET_ASSETS or (0 < flow < largest(place) and not in_units)
    )


def _read_figures(
    table: DatedRows, places: dict[str, int], sheet: Sheet, options: ReadOptions, notes: list[str]
) -> Columns:
    """The columns as numbers. The returns are still in the file's own unit."""
    money = [title for title in _MONEY if title in places]
    own = {title: scale_in(name_of(table.header[places[title]]), True) for title in money}
    usual = next(filter(None, (*map(scale_in, table.remarks), own.get("net assets"))), 1.0)
    scales = {title: own[title] or usual for title in money}
    notes += [f"Amounts are in {SCALE_NAMES[each]}." for each in sorted(set(scales.values()) - {1.0})]
    evidence = [cell for place in places.values() for cell in table.column(place)]
    amounts = read_amounts([(table.column(places[t]), scales[t]) for t in money], sheet, options, evidence)
    columns = dict(zip(money, amounts, strict=True))
    if plain := [title for title in places if title not in money]:
        # The scale of a NAV matters here, because next month's file must go on from it.
        numbers = read_numbers([[*evidence, 0.0]], sheet, options).values
        for title in plain:
            cells = [numbers.get(c, c) if isinstance(c, str) else c for c in table.column(places[title])]
            columns[title] = [None if isinstance(c, float) and math.isnan(c) else c for c in cells]
    for title, cells in columns.items():
        for cell, where in zip(cells, table.places, strict=True):
            if cell is not None and type(cell) is not float:
                raise InputError(
                    f"'{name_of(cell)[:40]}' in {where}, under "
                    f"'{name_of(table.header[places[title]])}', is not "
                    "a number. Correct it, or clear it if the figure is missing."
                )
    net = columns.pop("net flows", None)
    if net and not columns.keys() & {"subscriptions", "redemptions"}:
        for title, sign in (("subscriptions", 1), ("redemptions", -1)):
            columns[title] = [max(0.0, sign * c) if isinstance(c, float) else None for c in net]
    elif net:
        del places["net flows"]
    if "redemptions" in columns:
        columns["redemptions"] = [abs(c) if isinstance(c, float) else None for c in columns["redemptions"]]
    return columns


def _final_rows(table: DatedRows, columns: Columns, notes: list[str]) -> list[int]:
    """The rows in the order of their dates, without empty ones and estimates. A date may stand once."""
    first: dict[object, int] = {}
    estimated = []
    for number, (day, row) in enumerate(zip(table.days, table.rows, strict=True)):
        figures = [cells[number] for cells in columns.values()]
        if any(isinstance(cell, str) and _ESTIMATE.fullmatch(title_of(cell)) for cell in row):
            estimated.append(str(day))
        elif not is_blank(figures):
            earlier = first.setdefault(day, number)
            if figures != [cells[earlier] for cells in columns.values()]:
                raise InputError(
                    f"{day} stands in {table.places[earlier]} and again in {table.places[number]}. Keep one "
                    "row "
                    "a date: that of the main share class, with the net assets of the whole fund."
                )
    if not first:
        raise InputError(
            f"There is no final figure in {table.places[0]} or below it. Give the official NAV when it is "
            "known."
        )
    notes += [f"Left out as estimates, which are not official: {listed(estimated)}."] * bool(estimated)
    return sorted(first.values(), key=table.days.__getitem__)


def _check_navs(columns: Columns, places: list[str]) -> None:
    navs = [(c, where) for c, where in zip(columns.get("nav", ()), places, strict=False) if type(c) is float]
    for nav, where in navs:
        if nav <= 0:
            raise InputError(
                f"The NAV per share in {where} is {nav:g}. Give one above 0, or title the column 'return'."
            )
    for (before, _), (nav, where) in pairwise(navs):
        if not 1 / _LEAP < nav / before < _LEAP:
            raise InputError(
                f"The NAV per share goes from {before:g} to {nav:g} in {where}. Correct it; or, if the "
                "shares "
                "were split, give returns instead."
            )


def _settle_returns(
    table: DatedRows, place: int, columns: Columns, sheet: Sheet, options: ReadOptions, notes: list[str]
) -> None:
    """Make decimals of the returns."""
    heading, returns = name_of(table.header[place]), columns["return"]
    signed = {
        "%" in label(cell)
        for cell in table.column(place)
        if is_number(cell) and re.search("[1-9]", label(cell))
    }
    if signed == {True, False} and not sheet.percent_formatted:
        raise InputError(
            f"Only some figures under '{heading}' in {sheet.name} have a % sign. Write them one way."
        )
    if False not in signed:
        return
    said = {"percent": True, "returns": False}.get(options.kind or "")
    percent = (
        said if said is not None and not sheet.percent_formatted else _in_percent(heading, columns, sheet)
    )
    if percent is None:
        example = next(cell for cell in returns if isinstance(cell, float) and cell)
        raise InputError(
            f"{example:g} under '{heading}' in {sheet.name} could be {example:g}% or {example * 100:g}%. Add "
            f"{options.flag('kind')} percent for the first or {options.flag('kind')} returns for the second."
        )
    if percent:
        columns["return"] = [scaled(c, 0.01) if isinstance(c, float) else None for c in returns]
    notes.append("Percent points divided by 100." if percent else "The returns are read as decimals.")


def _in_percent(heading: str, columns: Columns, sheet: Sheet) -> bool | None:
    """Whether bare returns are percent points: by the NAVs, the title or their size. ``None`` is a doubt."""
    sizes = [abs(cell) for cell in columns["return"] if isinstance(cell, float) and cell]
    ratios = [
        abs(given / (nav / before - 1))
        for (before, nav), given in zip(pairwise(columns.get("nav", ())), columns["return"][1:], strict=False)
        if type(before) is float and type(nav) is float and type(given) is float and given and nav != before
    ]
    if ratios and (0.5 < median(ratios) < 2 or 50 < median(ratios) < 200):
        return median(ratios) > 2
    if not sizes or sheet.percent_formatted:
        return False
    fine = any(round(size, 2) != size for size in sizes)
    small = fine and median(sizes) < _PLAIN_DECIMALS and max(sizes) < _PLAIN_PERCENT
    if re.search(r"%|\b(percent|pct)\b", heading, re.I):
        return None if small else True
    return False if small else True if median(sizes) >= _PLAIN_PERCENT or max(sizes) > 1 else None
