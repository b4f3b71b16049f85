"""Names of funds and factors, which match whatever their case and spacing."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from analytics.errors import InputError

__all__ = ["find_name", "fold"]

CURRENCIES = "usd|eur|gbp|chf|jpy|cad|aud|nzd|sek|nok|dkk|hkd|sgd|cny|brl|zar|inr|krw|mxn|pln|ils"
_CASH = re.compile(
    rf"(({CURRENCIES}) )?(net )?cash( (and|&) (cash )?equivalents| balance| at bank|,? \(?({CURRENCIES})\)?)?"
)


def fold(name: str) -> str:
    """A name as it is compared: without regard to case or spacing."""
    return " ".join(name.split()).casefold()


def find_name(name: str, names: Sequence[str], where: str) -> int:
    """The position of ``name``, whatever its case and spacing. An unknown name gets the nearest as a hint."""
    found = [i for i, other in enumerate(names) if other == name]
    found = found or [i for i, other in enumerate(names) if fold(other) == fold(name)]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"'{name}' stands {len(found)} times in {where}. Give each series its own name.")
    by_fold = {fold(other): other for other in names}
    nearest = get_close_matches(fold(name), by_fold, n=1, cutoff=0.0)
    hint = f" The nearest name is '{by_fold[nearest[0]]}'." if nearest else ""
    raise InputError(f"'{name}' is not in {where}.{hint}")


def is_cash(name: str) -> bool:
    """Whether a row's name stands for the portfolio's own cash."""
    return bool(_CASH.fullmatch(fold(name)))
