"""What the name of a line shows: a total, a strategy, a lot, or footnote marks."""

import re
from functools import lru_cache

from analytics.series.names import line_kind
from workbooks.readers.table import title_of

__all__: list[str] = []

_TOTAL = (
    r"(grand |portfolio |sub ?|sous )?(totals?|totale|totaal|totaux)"
    r"|sum|(zwischen|gesamt)?summe|(ins)?gesamt|suma"
)
_NET_ASSETS = re.compile(
    r"(total |ending |closing |fund )*(net assets?( value)?|nav|(members|partners"
    r"|shareholders)( s)? (capital|equity)"
    r"|(netto)?fondsvermögen|nettovermögen|nettoinventarwert|actif net|patrimonio neto|patrimonio netto)"
    r"( total| 100( 0+)?| (at )?end of \w+| attributable to .*| applicable to .*)?"
)
_LEADING, _TRAILING = (
    re.compile(rf"(?:{_TOTAL})\b ?(?:(?:of|for|des|de) )?(?P<of>.*)"),
    re.compile(rf"(?P<of>.+?) (?:{_TOTAL})"),
)
_FUND_LIKE = re.compile(
    r"^total return\b|\b(fund|l ?p|ltd|limited|llc|inc|plc|sicav|partners|capital|class \w)$"
)
_STRATEGY_WORDS = frozenset(
    """
    absolute activist and arbitrage asia asset assets backed bias biased bond bonds commodities commodity
    convertible convertibles core credit cta ctas currency debt directional discretionary distressed
    diversified diversifiers driven emerging equities equity europe event fixed following fund fundamental
    funds futures global hedge hedged income insurance investment investments linked long macro managed
    market markets merger multi multistrategy neutral niche opportunistic other others pocket pockets
    private quant quantitative relative restructuring risk satellite securities short side situations
    special statistical strategies strategy structured systematic tactical trading trend value volatility l
    s aktien anleihen kredit makro actions crédit
    """.split()  # noqa: SIM905
)
_GENERAL = re.compile(
    r"assets|aktiva|actifs?|portfolio|holdings|((investments?|interests?) in )?((portfolio|investment|hedge"
    r"|private"
    r"|underlying) )*(funds|investments)( at (fair )?value)?( cost .*)?|zielfonds"
)
_LOT = re.compile(r"(lot|series|tranche|serie|série)\b.*")
_LETTER_MARKS = r" ?\([a-z](, ?[a-z])*\)"
_MARKS = rf"{_LETTER_MARKS}| ?\(\d\d?(, ?\d\d?)*\)| ?[*†‡^#¹²³⁴⁵⁶⁷⁸⁹]"


def is_net_assets(name: str) -> bool:
    """Whether a line states the net assets of the whole fund."""
    return bool(_NET_ASSETS.fullmatch(title_of(without_marks(name, True))))


@lru_cache(maxsize=4096)
def total_of(name: str) -> str | None:
    """What a line says it is the total of, which may be empty; ``None`` if it does not say that it is one."""
    if is_net_assets(name):
        return ""
    words = title_of(without_share(without_marks(name, True)))
    found = _LEADING.fullmatch(words) or _TRAILING.fullmatch(words)
    return found["of"] if found else None


@lru_cache(maxsize=4096)
def is_total(name: str) -> bool:
    """Whether a name is that of a total, and not that of a fund such as Total Return Partners."""
    rest = total_of(name)
    return rest is not None and (
        is_strategy(rest) or is_general(rest) or is_net_assets(name) or not _FUND_LIKE.search(title_of(name))
    )


@lru_cache(maxsize=4096)
def is_strategy(name: str) -> bool:
    """Whether a name is made only of the words for strategies."""
    words = title_of(without_share(name)).split()
    return bool(words) and _STRATEGY_WORDS.issuperset(words) and not line_kind(name)


def is_general(name: str) -> bool:
    """Whether a subheading stands over all the funds, and so names no strategy."""
    return bool(_GENERAL.fullmatch(title_of(without_share(name))))


def is_lot(name: str) -> bool:
    """Whether a name, such as Series 2, only tells apart the lots of the fund above it."""
    return bool(_LOT.fullmatch(title_of(name)))


def without_share(name: str) -> str:
    """A subheading without its colon, its share of the book and its "continued"."""
    return re.sub(
        r"([\s:,\u2013\u2014-]*(\(?[\d.,]+ ?%\)?( of net assets\)?)?|\(?continued\)?))*[\s:]*$",
        "",
        name[:200],
    )


def without_marks(name: str, every_kind: bool) -> str:
    """A name without its footnote marks: those like (a), or with ``every_kind`` also those like (1) and *."""
    return (
        re.sub(rf"(?<=\S)(,?({_MARKS if every_kind else _LETTER_MARKS}))+$", "", name)
        if len(name) < 200
        else name
    )
