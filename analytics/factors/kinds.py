"""The kind of each factor, from its name and its numbers or as the user says."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import BoolArray, FloatArray, is_constant
from analytics.factors.cash import FactorKind, is_cash, is_quiet, less_cash
from analytics.series.names import find_name, fold
from analytics.series.panel import Panel

__all__ = ["GivenKinds", "KnownFactors"]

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


@dataclass(frozen=True)
class KnownFactors:
    """``panel`` has each excess return as a total one, if there is cash to add; ``kinds`` says what is there
    now."""

    panel: Panel
    kinds: tuple[FactorKind, ...]
    cash: FloatArray | None
    given: GivenKinds
    """The kinds that they came in, to treat other periods of them alike."""

    @classmethod
    def of(cls, factors: Panel, given: GivenKinds | None = None) -> "KnownFactors":
        """From a range and the user's corrections."""
        kinds = [kind for kind, _ in kinds_of(factors, given)]
        cash, excess = cash_of(factors, kinds), np.array(kinds) == "excess return"
        given = GivenKinds(
            dict(zip(factors.names, kinds, strict=True)) if len(set(factors.names)) == len(kinds) else {},
            True,
        )
        if cash is None or not excess.any():
            return cls(factors, tuple(kinds), cash, given)
        totals = factors.with_values(np.where(excess, factors.values + cash[:, None], factors.values))
        return cls(
            totals, tuple("total return" if kind == "excess return" else kind for kind in kinds), cash, given
        )

    def are(self, *kinds: FactorKind) -> BoolArray:
        """Which factors are of some kinds."""
        return np.isin(self.kinds, kinds)

    @property
    def rate(self) -> FloatArray:
        """What cash earned in each period: its latest value, and 0 before it has one."""
        cash = np.zeros(len(self.panel)) if self.cash is None else self.cash
        return np.nan_to_num(cash[np.maximum.accumulate(np.arange(len(cash)) * ~np.isnan(cash))])

    @property
    def overlays(self) -> BoolArray:
        """The factors that cost nothing to hold."""
        return self.are("spread", "excess return")

    @property
    def idle(self) -> BoolArray:
        """The constants. Where there is no cash, the first stands in for it and is not among them."""
        constant = self.are("constant")
        if self.cash is None and constant.any():
            constant[constant.argmax()] = False
        return constant
