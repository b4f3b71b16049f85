"""The ways in which people lay out holdings, each brought to one record a row."""

import re

from analytics.errors import InputError
from analytics.series.names import CURRENCIES
from udfs.cells.dates import is_date
from udfs.cells.grid import Cell, Grid, fold, is_blank, label, transpose

COLUMNS: tuple[str, ...] = ("fund", "weight", "strategy", "date", "value", "as of", "proxy", "currency")
FLOWS = ("opening value", "subscriptions", "redemptions", "profit")
COLUMNS += (*FLOWS, "status", "continues")
# Without a header the columns stand in this order.
UNTITLED = COLUMNS[:4]
ALIASES = {
    **dict.fromkeys(("funds", "name", "fund name", "manager", "holding"), "fund"),
    **dict.fromkeys(("weights", "allocation", "share", "weight %", "weight (%)"), "weight"),
    **dict.fromkeys(("style", "group", "sub-strategy"), "strategy"),
    **dict.fromkeys(("month", "effective", "effective date", "rebalance date"), "date"),
    **dict.fromkeys(
        ("as of date", "as-of", "as-of date", "asof", "as at", "statement date", "valuation date"), "as of"
    ),
    **dict.fromkeys(("proxies", "proxy series", "stand-in"), "proxy"),
    **dict.fromkeys(("ccy", "currency code", "class currency"), "currency"),
    **dict.fromkeys(
        ("opening", "opening balance", "beginning value", "beginning market value"), "opening value"
    ),
    **dict.fromkeys(("subscription", "additions", "contributions", "purchases"), "subscriptions"),
    **dict.fromkeys(("redemption", "withdrawals", "sales"), "redemptions"),
    **dict.fromkeys(
        ("p&l", "p/l", "pnl", "profit or loss", "profit/loss", "gain/loss", "gain or loss"), "profit"
    ),
}
# The titles of money, the surest first: a NAV may also be the price of one unit.
_MONEY = [
    re.compile(rf"({words})( ?\(.*\)|,? (in )?({CURRENCIES}|[$€£¥])( ?(k|m|mm|mn|000s?))?)?")
    for words in (
        "((ending|closing) )?market values?|mkt\\.? value|mv|fair value|"
        "marktwert|kurswert|valeur de marché|valor de mercado",
        "values?|valuation|(current|position|holding|ending|closing) value|wert|valeur|valor",
        "amounts?|(ending |closing )?balance|betrag|montant",
        "nav|net asset value",
    )
]
_IN_A_CURRENCY = re.compile(rf",? \(?(?:in )?({CURRENCIES})\)?$", re.IGNORECASE)
_UNITS = re.compile(r"(number of |no\.? of )?(units|shares|quantity)( held)?")
# Untitled figures that add up to more than this cannot be percent, so they are money.
LEAST_MONEY = 1000
# A smaller number is a weight or the number of a fund, though it is a serial number of the 1900s too.
_LEAST_DATE = 1900


def column_of(title: Cell) -> str:
    """The column that a title stands for, money aside."""
    words = fold(label(title)).replace("_", " ")
    return ALIASES.get(words, words)


def money_column(header: list[Cell], weighted: bool, argument: str) -> int | None:
    """Which column holds the money, if one does. A doubt is refused unless there are weights to go by."""
    titles = [fold(label(cell)).replace("_", " ") for cell in header]
    for pattern in _MONEY:
        found = [place for place, title in enumerate(titles) if pattern.fullmatch(title) and "%" not in title]
        priced = bool(found) and pattern is _MONEY[-1] and any(map(_UNITS.fullmatch, titles))
        if found and weighted and (priced or len(found) > 1):
            return None
        if priced:
            raise InputError(
                f"'{label(header[found[0]])}' in {argument} stands beside units, so it looks like the price "
                f"of one. Add a column 'value' with units times price."
            )
        if len(found) > 1:
            names = " and ".join(f"'{label(header[place])}'" for place in found[:2])
            raise InputError(
                f"{argument} has two columns of money, {names}. Keep the one in the book's currency."
            )
        if found:
            return found[0]
    return None


def as_rows(grid: Grid, argument: str) -> Grid:
    """Rows of holdings from a table without a header, funds across, dates by funds, or funds by dates."""
    rows = _one_a_row(grid, argument)
    top = next((number for number, row in enumerate(rows) if not is_blank(row)), None)
    if top is None or not all(isinstance(cell, str | None) for cell in rows[top]):
        return rows
    header = list(rows[top])
    if (place := money_column(header, "weight" in map(column_of, header), argument)) is not None:
        header = [
            "value" if c == place else None if column_of(t) == "value" else t for c, t in enumerate(header)
        ]
    plain = (column_of(_IN_A_CURRENCY.sub("", label(title))) for title in header)
    header = [own if own in FLOWS else title for title, own in zip(header, plain, strict=True)]
    return [*rows[:top], header, *rows[top + 1 :]]


def currency_in_titles(grid: Grid) -> str:
    """The currency that the title of a column of money names, as in Closing value (USD)."""
    header = [label(cell) for cell in next((row for row in grid if not is_blank(row)), [])]
    found = (_IN_A_CURRENCY.search(title) for title in header if _is_size(title))
    return next((each[1].upper() for each in found if each), "")


def size_title(cells: list[Cell]) -> str:
    """The title for figures that have none: money if they are too large to be weights, even in percent."""
    return (
        "value" if max((cell for cell in cells if type(cell) is float), default=0) > LEAST_MONEY else "weight"
    )


def _one_a_row(grid: Grid, argument: str) -> Grid:
    margin = next((c for c in range(len(grid[0])) if not is_blank(row[c] for row in grid)), 0)
    grid = [row[margin:] for row in grid]
    rows = [row for row in grid if not is_blank(row)]
    if not rows or len(rows[0]) < 2:
        return grid
    first, labels = rows[0], [row[0] for row in rows[1:]]
    if is_blank(first[:1]) and len(first) == 2 and not isinstance(first[1], float):
        return _one_a_row(rows[1:], argument) if len(rows) > 1 else []
    if labels and _are_dates(first[1:]) and not _are_dates(labels) and not _is_amount(rows):
        return _by_date(transpose(rows))
    if any(isinstance(cell, float) for cell in first):
        titles = _titles(transpose(rows), argument)
        return [titles, *rows] if titles else grid
    titled = any(map(_is_size, first))
    if titled or not labels or not all(isinstance(cell, str | None) for cell in first):
        return grid
    named_corner = first[0] is not None and column_of(first[0]) not in ("date", "as of")
    one_sum = len(labels) == 1 and named_corner and type(labels[0]) is float
    if (
        _are_dates(labels)
        and not isinstance(rows[1][1], str)
        and not (one_sum and size_title(rows[1][1:]) == "value")
    ):
        return _by_date(rows)
    if isinstance(labels[0], float):
        return _one_a_row(transpose(rows), argument)
    return transpose(rows) if _is_size(labels[0]) else grid


def _is_size(title: Cell) -> bool:
    return column_of(title) == "weight" or any(pattern.fullmatch(column_of(title)) for pattern in _MONEY)


def _is_amount(rows: Grid) -> bool:
    """Whether the one figure of the first row is money like those below it, though it could be a serial
    date."""
    return (
        len(rows[0]) == 2
        and type(rows[0][1]) is float
        and rows[0][0] is not None
        and (column_of(rows[0][0]) not in COLUMNS and size_title([row[1] for row in rows[1:]]) == "value")
    )


def _are_dates(cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if cell is not None]
    return bool(filled) and all(is_date(c) and not (isinstance(c, float) and c < _LEAST_DATE) for c in filled)


def _by_date(rows: Grid) -> Grid:
    """Dates down and funds across."""
    cells = [[row[0], name, w] for row in rows[1:] for name, w in zip(rows[0][1:], row[1:], strict=True)]
    header: list[Cell] = [
        "as of" if column_of(rows[0][0]) == "as of" else "date",
        "fund",
        size_title([c[2] for c in cells]),
    ]
    return [header, *(cell for cell in cells if cell[2] is not None)]


def _titles(columns: Grid, argument: str) -> list[Cell] | None:
    """The header that a table's cells call for; ``None`` if its columns stand in the usual order."""
    numeric = [
        c for c, cells in enumerate(columns) if c and type(cells[0]) is float and not _are_dates(cells)
    ]
    if len(columns) == 2 and size_title(columns[1]) == "value":
        return ["fund", "value"]
    weights = [c for c in numeric if _holds_shares(columns[c])] or numeric[:1]
    if len(weights) > 1:
        raise InputError(
            f"{argument} has {len(weights)} columns of weights and no header. Title the one to use 'weight'."
        )
    # A first column right before the weights holds the funds, even if they are numbered like dates.
    dates = [c for c, cells in enumerate(columns) if _are_dates(cells) and (c or weights != [1])]
    if not weights or (weights == [1] and not dates and size_title(columns[1]) == "weight"):
        return None
    known, others = (
        {weights[0]: size_title(columns[weights[0]]), **dict.fromkeys(dates[:1], "date")},
        iter(("fund", "strategy")),
    )
    return [known.get(c) or next(others, None) for c in range(len(columns))]


def _holds_shares(cells: list[Cell]) -> bool:
    """Strategies may be numbered: a column of weights has a fraction, or nothing above 1."""
    numbers = [cell for cell in cells if isinstance(cell, float)]
    return max(numbers) <= 1 or not all(number.is_integer() for number in numbers)
