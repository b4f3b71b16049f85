"""The kind of each factor: recognised from its name and its numbers, or as the user says."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import get_args

import numpy as np

from analytics.arrays import FloatArray, is_constant
from analytics.errors import InputError
from analytics.factors.cash import FactorKind, is_cash, is_quiet, less_cash
from analytics.series.panel import Panel
from udfs.cells.grid import Grid, find_name, fold
from udfs.cells.records import read_records

KINDS: tuple[FactorKind, ...] = get_args(FactorKind)
_SYNONYMS: dict[str, FactorKind] = {
    "total": "total return",
    "excess": "excess return",
    **dict.fromkeys(("long-short", "long-short spread", "long short"), "spread"),
    **dict.fromkeys(("risk-free", "risk-free rate", "rate"), "cash"),
}
_RATE = r"r ?f|rfr|risk ?free|riskless|cash|t ?bills?|treasury bills?"
_CASH = re.compile(
    rf"\b({_RATE}|libor|sofr|euribor|eonia|estr|sonia|saron|fed funds|money market|deposits?|cdi|selic|"
    r"(us )?[13] ?m(onth)?( tr)?$|risikolos\w*|risikofrei\w*|geldmarkt\w*|zins\w*|sans risque|monétaire|sin "
    r"riesgo)\b"
)
_EXCESS = re.compile(rf"\w (minus |less |over )?({_RATE})$|^(mkt|rm)rf$|\b(excess|xs|exret|überrendite)\b")
_SPREAD = re.compile(
    r"\b(smb|hml\w*|rmw|cma|umd|wml|bab|qmj|(st|lt) rev|ptfs\w*|tsmom\w*|minus|spread)\b|^(r "
    r")?(mom|me|ia|roe|eg)$"
)
# These name a spread in academic files, and a long-only index in others, which the market explains.
_SPREAD_OR_INDEX = re.compile(r"size|value|momentum|quality|profitability|investment|low (vol\w*|beta)")
_MARKET = re.compile(r"(r )?(mkt|market)")
_WITH_THE_MARKET = 0.7


@dataclass(frozen=True)
class GivenKinds:
    """Kinds by factor name. A result of FACTOR_KINDS is ``complete``, and may serve any part of its
    factors."""

    kinds: Mapping[str, FactorKind] = field(default_factory=dict)
    complete: bool = False


def _words(name: str) -> str:
    return fold(re.sub(r"[\W_]", " ", name))


def says_cash(name: str) -> bool:
    """Whether a name is that of a cash rate."""
    return bool(_CASH.search(_words(name)))


def read_kinds(grid: Grid, argument: str) -> GivenKinds | None:
    """Rows of factor and kind. A blank kind is left to be recognised."""
    kinds: dict[str, FactorKind] = {}
    records = read_records(
        grid, argument, ("factor", "kind", "why"), {"name": "factor", "type": "kind"}, strict=True
    )
    for record in (record for record in records if record.has("kind")):
        word = fold(record.text("kind"))
        if (kind := _SYNONYMS.get(word) or next((each for each in KINDS if each == word), None)) is None:
            raise InputError(f"The kind in {record.where} is '{word[:40]}'. Use one of: {', '.join(KINDS)}.")
        kinds[record.text("factor")] = kind
    return GivenKinds(kinds, "why" in records[0].cells) if kinds else None


def kinds_of(factors: Panel, given: GivenKinds | None = None) -> list[tuple[FactorKind, str]]:
    """Each factor's kind, and the reason for it."""
    found = _recognised(factors)
    known = set(map(fold, factors.names))
    for name, kind in given.kinds.items() if given else ():
        if fold(name) in known or not (given and given.complete):
            column = find_name(name, factors.names, "the factors")
            found[column] = found[column] if found[column][0] == kind else (kind, "As given.")
    return found


def cash_of(factors: Panel, kinds: list[FactorKind]) -> FloatArray | None:
    """The cash factor with the most values, if there is one."""
    columns = [column for column, kind in enumerate(kinds) if kind == "cash"]
    return factors.values[:, max(columns, key=factors.counts.__getitem__)] if columns else None


def _recognised(factors: Panel) -> list[tuple[FactorKind, str]]:
    titles = [_words(name) for name in factors.names]
    found = [_alone(title, column, factors) for title, column in zip(titles, factors.values.T, strict=True)]
    kinds = [kind for kind, _ in found]
    cash = cash_of(factors, kinds)
    differences = less_cash(factors.values, cash) if cash is not None else {}
    for column in (column for column, kind in enumerate(kinds) if kind == "total return"):
        if column in differences:
            found[column] = "excess return", f"It is '{factors.names[differences[column]][:40]}' less cash."
        elif _MARKET.fullmatch(titles[column]) and "spread" in kinds:
            found[column] = "excess return", "Assumed: beside spreads, the market is usually given over cash."
    return found


def _alone(title: str, column: FloatArray, factors: Panel) -> tuple[FactorKind, str]:
    values = column[~np.isnan(column)]
    if _CASH.search(title) and is_quiet(values, factors.periods_per_year):
        return "cash", "By its name, and it barely moves."
    if len(values) > 1 and is_constant(values):
        return "constant", "It never moves."
    if len(values) > 1 and is_cash(values):
        return "cash", "It moves as an interest rate does."
    if _EXCESS.search(title):
        return "excess return", "By its name."
    if _SPREAD.search(title):
        return "spread", "By its name."
    if _SPREAD_OR_INDEX.fullmatch(title) and _stands_apart(column, factors):
        return "spread", "By its name, and the market does not explain it."
    return "total return", "Nothing says otherwise."


def _stands_apart(column: FloatArray, factors: Panel) -> bool:
    """Whether there is a market among the factors, and a column does not move with it."""
    markets = [
        i for i, name in enumerate(factors.names) if re.search(r"\b(mkt|market|equity)\b", _words(name))
    ]
    pair = np.column_stack([column, factors.values[:, markets[0]]]) if markets else np.zeros((0, 2))
    pair = pair[~np.isnan(pair).any(axis=1)]
    if len(pair) <= 2 or not np.ptp(pair, axis=0).all():
        return False
    return bool(np.asarray(np.corrcoef(pair.T))[0, 1] < _WITH_THE_MARKET)
