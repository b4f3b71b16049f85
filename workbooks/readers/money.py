"""Amounts of money: the unit and the currency that a title gives them, and how they are written."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from analytics.series.names import CURRENCIES
from udfs.cells.grid import Cell, fold
from workbooks.readers.numbers import is_number, read_numbers, spell
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import Sheet

__all__: list[str] = []

SCALE_NAMES = {1e3: "thousands", 1e6: "millions", 1e9: "billions"}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_SIGNS = {
    **{"us$": "USD", "a$": "AUD", "c$": "CAD", "hk$": "HKD", "s$": "SGD", "nz$": "NZD", "r$": "BRL"},
    **{"$": "USD", "€": "EUR", "£": "GBP", "¥": "JPY"},
}
_NAMES = {
    "CAD": "canadian dollars?",
    "AUD": "australian dollars?",
    "HKD": "hong kong dollars?",
    "SGD": "singapore dollars?",
    "NZD": "new zealand dollars?",
    "USD": r"(?:u\.? ?s\.?[ -]|united states )?(?:dollars?|dólares|dollari)",
    "EUR": "euros?",
    "GBP": "(?:british )?pounds(?: sterling)?|sterling",
    "CHF": "swiss francs?|(?:schweizer )?franken|francs suisses",
    "JPY": "(?:japanese )?yen",
}
_CODE = rf"(?<![^\W\d])(?:{CURRENCIES})(?![^\W\d])|(?:\b(?:us|a|c|hk|s|nz|r))?\$|[€£¥]"
_CURRENCY = rf"(?:{_CODE}|\b(?:{'|'.join(_NAMES.values())})\b)"
_ZEROS = r"(?<![\d.,])(?<!\d['\u2019 ])['\u2019]?"
_WORDS = {
    1e9: "billions?|bn|mrd|milliarden|milliards?",
    1e6: rf"millions?|millionen|millones|milioni|miljoen|milhões|mio|mln|mn|mm|mil|{_ZEROS}000[,.' ]?000s?",
    1e3: r"thousands?|tausend|tsd|milliers|(?<=en )miles|miles(?= de)|migliaia|duizend(?:en)?|milhares|ths"
    rf"|{_ZEROS}000['\u2019]?s?"
    r"|(?:(?<=x)|(?<=x )|(?<=in ))1[,.' ]?000s?",
}
_LETTERS = {1e9: "bn", 1e6: "m", 1e3: "[kt]"}
_OF = r"(?:\.? ?(?:of |de |d['\u2019]|di )?)"
# A word for a unit counts only where it is plainly one: a fund may be called Miles, or be worth $250 million.
_UNITS = {
    scale: re.compile(
        rf"(?:\b(?:in|en|em|x) ?|[(\[:] ?|{_CURRENCY},? ?)(?:{words})"
        rf"(?=$| ?[)\];]|[,.](?!\d)| ?{_CURRENCY}| (?:of|de|d|di|except|unless|as|at|per|au)\b| [-\u2013(])"
        rf"|(?<![\w.,])(?<!\d )(?:{words})(?:\.? ?(?:{_CODE})| (?:of |de |d['\u2019]|di ){_CURRENCY})"
        rf"|(?<![^\W\d])(?:{CURRENCIES}){_LETTERS[scale]}\b|[$€£¥] ?{_LETTERS[scale]}\b"
        rf"|(?<![\w.])(?<!\d ){_LETTERS[scale]}(?:(?:{CURRENCIES})\b| ?[$€£¥])"
        rf"|\bin (?:(?:{CURRENCIES}) {_LETTERS[scale]}|{_LETTERS[scale]} (?:{CURRENCIES}))\b"
    )
    for scale, words in _WORDS.items()
}
# In a title line, USD M or K EUR may be a share class.
_IN_A_HEADING = {
    scale: re.compile(
        rf"(?<![\w/.-])(?:(?:{words}|\({_LETTERS[scale]}\){'|k' * (scale == 1e3)})\.?$"
        rf"|(?:(?:{CURRENCIES}) {_LETTERS[scale]}|{_LETTERS[scale]} (?:{CURRENCIES}))\b)"
    )
    for scale, words in _WORDS.items()
}
_STATED = re.compile(
    r"(?:\b(?:in|en|em)|\b(?:currency|ccy|währung|devise|moneda|valuta) ?(?::|is)?|[(\[]|^"
    rf"|\b(?:{'|'.join(_WORDS.values())})"
    rf"{_OF}) ?[kmt]?({_CURRENCY})(?! ?(?:[1-9]|class|share|hedged|fund))"
)
_GLUED = re.compile(rf"\b[kmt]({CURRENCIES})\b|\b({CURRENCIES})(?:[km]|mm|mn)\b")
_DASH = re.compile(r"[$€£¥]? ?\(?[-\u2212\u2010-\u2015]+\)? ?[$€£¥%]?|nil", re.I)
_MARK = re.compile(r"(?<=[\d)])(?: ?\([a-z]\)|[¹²³]+| \(\d\))+$")
_SUFFIX = re.compile(r"(?<=\d) ?(k|m|mm|mn|mio|bn)(?=\)?$)", re.I)
_OTHER_CURRENCY = re.compile(rf"^(?:{CURRENCIES}|(?:a|c|hk|s|nz|r)\$) ?| ?(?:{CURRENCIES})$", re.I)


def scale_in(text: str, heading: bool = False) -> float | None:
    """The unit that a line of text gives to amounts, such as 1000. A column's ``heading`` may be terser."""
    words = _plain(text)
    found = (s for s in _UNITS if _UNITS[s].search(words) or (heading and _IN_A_HEADING[s].search(words)))
    return next(found, None)


def currency_in(text: str, heading: bool = False) -> str | None:
    """The currency that a line of text says the amounts are in. In a ``heading``, any that it names."""
    words = _GLUED.sub(lambda found: f"({found[1] or found[2]})", _plain(text))
    if not (found := re.search(f"({_CURRENCY})", words) if heading else _STATED.search(words)):
        return None
    named = (code for code, name in _NAMES.items() if re.fullmatch(name, found[1]))
    return _SIGNS.get(found[1]) or next(named, found[1].upper())


def without_units(heading: str) -> str:
    """A heading in lower case, without the words for its unit and its currency."""
    words = _plain(heading)
    for scale in _UNITS:
        words = _IN_A_HEADING[scale].sub(" ", _UNITS[scale].sub(" ", words))
    words = re.sub(rf"(?:\b(?:of|de) )?{_CURRENCY}", " ", words)
    return re.sub(r"\b(?:in|en|of)(?=[\s)\]]*$)", "", words)


def _plain(text: str) -> str:
    """In lower case, with the wide brackets and signs of East Asian keyboards as the usual ones."""
    return fold(text.translate(_FULL_WIDTH))


def is_dash(cell: Cell) -> bool:
    """Whether the cell holds an accountant's dash, which stands for nothing."""
    return isinstance(cell, str) and bool(_DASH.fullmatch(cell))


def is_amount(cell: Cell) -> bool:
    """Whether the cell reads as a number, with any currency, unit or footnote mark."""
    return is_number(cell) or (isinstance(cell, str) and is_number(_parts(cell)[0]))


def scaled(value: float, scale: float) -> float:
    """The product as it would be written: 1.1 million is 1,100,000 exactly."""
    return value if scale == 1 else float(Decimal(repr(value)) * Decimal(repr(scale)))


def read_amounts(
    columns: Sequence[tuple[Sequence[Cell], float]],
    sheet: Sheet,
    options: ReadOptions,
    evidence: Iterable[Cell] = (),
) -> list[list[Cell]]:
    """Columns, each with its unit, as numbers. A dash is 0, and stray text stays for the caller to refuse.

    The ``evidence`` is other cells of the table, which may show the decimal mark.
    """
    parts = {cell: _parts(cell) for cells, _ in columns for cell in cells if isinstance(cell, str)}
    texts = [text for text, _ in parts.values()]
    spellings = {text: found for text in texts if (found := spell(text))}
    # Money has no three decimals unless it is counted in millions, so 1.500 alone is asked about.
    fine = any(scale >= 1e6 for _, scale in columns) or any(own for _, own in parts.values())
    doubtful = not fine and any(
        "." in text and "e" not in text.casefold() and each.comma for text, each in spellings.items()
    )
    pointed = all(each.point is not None for each in spellings.values())
    if options.decimal is None and sheet.delimiter != ";" and pointed and not doubtful:
        options = replace(options, decimal="point")
    numbers = read_numbers([[*texts, *evidence, 0.0]], replace(sheet, delimiter=None), options)

    def amount(cell: Cell, scale: float) -> Cell:
        if not isinstance(cell, str):
            return scaled(cell, scale) if type(cell) is float else cell
        if is_dash(cell):
            return 0.0
        text, own = parts[cell]
        if text not in numbers.values or text in numbers.percentages:
            return cell
        return None if math.isnan(numbers.values[text]) else scaled(numbers.values[text], own or scale)

    return [[amount(cell, scale) for cell in cells] for cells, scale in columns]


def _parts(text: str) -> tuple[str, float | None]:
    """An amount without its marks, and the unit that stands after it, as in 1.2m."""
    if text[-1:].isdecimal() and text[:1].isdecimal():
        return text, None
    text = _OTHER_CURRENCY.sub("", _MARK.sub("", text))
    if not (suffix := _SUFFIX.search(text)):
        return text, None
    return _SUFFIX.sub("", text), {"k": 1e3, "b": 1e9}.get(suffix[1][0].casefold(), 1e6)
