"""Names of funds and factors, which match whatever their case and spacing."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, TypeAlias

from analytics.errors import InputError

__all__ = ["find_name", "fold"]

CURRENCIES = "usd|eur|gbp|chf|jpy|cad|aud|nzd|sek|nok|dkk|hkd|sgd|cny|brl|zar|inr|krw|mxn|pln|ils"
_CASH = re.compile(
    rf"(({CURRENCIES}) )?(net )?cash( (and|&) (cash )?equivalents| balance| at bank|,? \(?({CURRENCIES})\)?)?"
)

LineKind: TypeAlias = Literal[
    "cash", "loan", "prepaid", "receivable", "holdback", "liability", "other", "investors"
]
# A fund may be called Senior Loan Fund or Trade Receivables Ltd, so only these phrases count. Some may go
# on to name a fund, after a colon, a dash, a bracket or a preposition.
_OF_A_FUND = r"( ?[-\u2013:,(].*| (to|from|for|on|of|in) .*)?"
_COST = r"(\w+ ){0,2}(fees?|expenses?|costs?|interest|tax(es)?)"
_LINE_WORDS: dict[LineKind, str] = {
    "cash": rf"{_CASH.pattern}|cash (held )?(at|with|in) .*|(bank|cash) (accounts?|balances?|deposits?)"
    r"|cash equivalents",
    "loan": r"(bank )?overdrafts?|(bank |bridge )?(loans?|borrowings?)( payable)?|credit (facility"
    r"|line)( drawn| payable)?"
    r"|lines? of credit( payable)?|notes? payable|due to banks?",
    "prepaid": r"(pre-?paid (subscriptions?|investments?)|advanced? (subscriptions?|contributions?)|"
    r"(subscriptions?|investments?|contributions?)( in [\w ]*funds)? (paid |made )?in advance"
    rf"|pending investments?){_OF_A_FUND}",
    "holdback": rf"((audit|redemption) )?hold-? ?backs?( receivable)?{_OF_A_FUND}",
    "receivable": r"(((redemptions?|subscriptions?|interest|dividends?|other|rebates?"
    r"|accounts) )?receivables?|"
    rf"redemption proceeds( due| receivable)?|redemptions? in transit){_OF_A_FUND}|due from .*",
    "liability": rf"accrued {_COST}( and other liabilities)?|{_COST} (accrued|accruals?)|accruals"
    rf"|([\w&-]+ ){{0,4}}payables?{_OF_A_FUND}|"
    r"(other |accrued )?liabilities|due to .*|(subscriptions?|contributions?) received in advance",
    "other": r"(net )?other (net )?assets( ?(,|and|&|less|net of|in excess of|/) ?.*liabilities\)?"
    r"|,? \(?net\)?)?|"
    r"liabilities,? (in excess of|less|net of) other assets|prepaid expenses",
    "investors": r"investors",
}
_MORE_WORDS: dict[LineKind, str] = {
    "cash": r"cash (and|&) (due from )?banks?( balances)?|cash ?[-\u2013:] .*|bank|kasse|bankguthaben"
    r"|barmittel"
    r"|liquidität|(liquide|flüssige) mittel|liquidités|trésorerie|avoirs en banque|efectivo|tesorería"
    r"|liquidez"
    r"|liquidità|cassa|liquide middelen|liquiditeiten",
    "loan": r"kredite?|bankverbindlichkeiten|emprunts?|découverts?( bancaires?)?|préstamos?",
    "prepaid": r"(prepayments?|advances?) (to|on|for) (\w+ )?(funds?|investments?|subscriptions?)"
    r"|vorausbezahlte zeichnungen|souscriptions payées d['\u2019]avance",
    "receivable": r"debtors|accrued (income|dividends?)|(sonstige )?forderungen( aus .*)?|(autres )?créances"
    r"|cuentas (por|a) cobrar|crediti|vorderingen",
    "liability": r"other liabilities: .*|(other )?creditors|accrued (expenses|liabilities) (and|&) .*"
    r"|(capital )?(subscriptions?|contributions?) received in advance.*"
    r"|(sonstige )?verbindlichkeiten( aus .*)?|rückstellungen|(autres )?dettes|(frais|charges) à payer"
    r"|cuentas (por|a) pagar|(otros )?pasivos?|debiti|passività|schulden",
    "other": r"other assets: .*|(cash (and|&) )?other (net )?assets( (less|net of) liabilities)?"
    r"|prepaid (expenses (and|&) other assets|assets)|sonstige vermögens(werte|gegenstände)|autres actifs"
    r"|(net )?(unreali[sz]ed (gain|loss|gain/loss|appreciation|depreciation) on )?(fx|currency"
    r"|foreign currency) "
    r"(forwards?|hedges?)( contracts?)?|forward (currency |fx |foreign exchange )?contracts?|otros activos"
    r"|altre attività|overige activa",
}
_LINES = {
    kind: re.compile(f"{words}|{_MORE_WORDS[kind]}" if kind in _MORE_WORDS else words)
    for kind, words in _LINE_WORDS.items()
}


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


@lru_cache(maxsize=4096)
def line_kind(name: str) -> LineKind | None:
    """What a line of a statement is, by its name; ``None`` for a fund."""
    words = fold(name)
    return next((kind for kind, pattern in _LINES.items() if pattern.fullmatch(words)), None)
