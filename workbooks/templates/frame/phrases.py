"""Formulas that put figures into a sentence. None uses TEXT, whose codes differ from language to language."""

from string import Formatter

from workbooks.sheets.display import MONTH_NAMES
from workbooks.sheets.parser import quoted

_MONTHS = quoted("".join(MONTH_NAMES))


def say(words: str, otherwise: str = '""', **formulas: object) -> str:
    """Our words with a formula in each pair of braces. If a figure is missing it gives ``otherwise``."""
    terms = []
    for text, name, _, _ in Formatter().parse(words):
        terms += [quoted(text)] * bool(text) + ([str(formulas[name])] if name else [])
    return f"IFERROR({'&'.join(terms)},{otherwise})"


def number(figure: object, digits: int = 0) -> str:
    """With separators between the thousands."""
    return f"FIXED(ROUND(1*({figure}),{digits}),{digits})"


def percent(figure: object, digits: int = 2) -> str:
    """A share or a return."""
    return f'FIXED(ROUND(100*({figure}),{digits}),{digits})&"%"'


def counted(count: object, one: str, several: str) -> str:
    """A count with the words that suit it."""
    return f'{number(count)}&IF({count}=1," {one}"," {several}")'


def when(day: object, with_day: bool = False) -> str:
    """Sep 2011, or 30 Sep 2011."""
    month = f'MID({_MONTHS},3*MONTH(1*({day}))-2,3)&" "&YEAR({day})'
    return f'DAY({day})&" "&{month}' if with_day else month


def only_if(condition: str, formula: str) -> str:
    """Empty text while a condition does not hold."""
    return f'IFERROR(IF({condition},{formula},""),"")'
