"""A fund outlives its name: renames, rolls between share classes, and side pockets."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher

from analytics.arrays import BoolArray
from analytics.ledger.lines import Line, Trade
from analytics.series.names import fold

__all__ = ["FormerName"]

STATUSES = ("open", "closed to new money", "gated", "suspended", "side pocket", "redeemed")
_SIDE_POCKET = re.compile(
    r"\b(side[- ]?pockets?|special investments?|designated investments?|liquidating|spv|sp)\b"
)
_CLASS = re.compile(
    rf"\b((share )?class|cl|series|ser|tranche)\b.*|{_SIDE_POCKET.pattern}.*|\b[a-z]\d?( shares)?\W*$"
)


@dataclass(frozen=True)
class FormerName:
    """A name or a share class under which a holding stood until a day; ``None`` if it never stood so."""

    name: str
    present: str
    until: date | None
    currency: str = ""


def stem(name: str) -> str:
    """A fund's name without its class, series or side pocket."""
    return _CLASS.sub("", fold(name)).strip(" ,-(:") or fold(name)


def is_side_pocket(name: str) -> bool:
    """Whether a name says so. Initials alone do not: many a fund is a segregated portfolio or an SPV."""
    found = _SIDE_POCKET.search(fold(name))
    return bool(found and len(found[0]) > 3)


def renames(lines: Mapping[str, Line], last: Mapping[str, float], rounding: float) -> dict[str, str]:
    """Each new line whose opening value is the last closing value of a line that is gone, with that line's
    key."""
    gone = {key: value for key, value in last.items() if value and not (key in lines and lines[key].opening)}
    found = {}
    for key, line in lines.items():
        if line.opening > 0 and not last.get(key):
            alike = [old for old, value in gone.items() if abs(value - line.opening) <= rounding]
            if alike:
                found[key] = max(alike, key=lambda old: SequenceMatcher(None, old, key).ratio())
                del gone[found[key]]
    return found


def transfers(
    day: date, lines: Mapping[str, Line], related: Collection[tuple[str, str]], rounding: float
) -> list[Trade]:
    """Turn each redemption that a related holding's subscription matches into a transfer, and list them."""
    found, sellers = [], {key: line for key, line in lines.items() if line.redemptions > 0}
    for key, buyer in lines.items():
        for other, seller in sellers.items() if buyer.subscriptions > 0 else ():
            amount, said = buyer.subscriptions, (key, other) in related or (other, key) in related
            kin = said or stem(key) == stem(other)
            # A class that leaves whole before it earns anything is rolled, and the new one may be topped up.
            if kin and seller.profit == 0 == seller.closing and 0 < seller.redemptions < amount - rounding:
                amount = seller.redemptions
            same = abs(seller.redemptions - amount) <= rounding
            # A side pocket is often cut out of a redemption, and a holding that leaves at its opening value
            # was never sold.
            cut_out = kin and is_side_pocket(key) and seller.redemptions > amount
            unsold = abs(seller.opening - amount) <= rounding and seller.profit == 0 == buyer.opening
            if other != key and (cut_out or (same and (kin or unsold))):
                buyer.subscriptions -= amount
                seller.redemptions = 0.0 if same else seller.redemptions - amount
                if amount > seller.capital + rounding and buyer.opening:
                    # More than it began with can only have moved at the close.
                    buyer.redemptions, seller.redemptions = buyer.redemptions - amount, amount
                else:
                    buyer.transfer, seller.transfer = buyer.transfer + amount, seller.transfer - amount
                found.append(Trade(day, buyer.name, amount, seller.name))
                break
    return found


def follow(name: str, links: Mapping[str, str]) -> list[str]:
    """A name, and each that the links lead on to."""
    chain = [name]
    while (following := links.get(chain[-1])) and following not in chain:
        chain.append(following)
    return chain


def successors(
    links: Iterable[tuple[str, str]], held: Mapping[str, BoolArray]
) -> tuple[dict[str, str], dict[str, str]]:
    """From pairs of a holding and the one that it continues: each earlier name's present one, and each
    parent.

    Two that were never ``held`` together are one fund, unless the later is a side pocket.
    """
    following: dict[str, str] = {}
    parents = {}
    for new, old in links:
        together = old in held and new in held and (held[old] & held[new]).any()
        if together or (is_side_pocket(new) and not is_side_pocket(old) and old in held):
            parents[new] = old
        elif old not in follow(new, following):
            following.setdefault(old, new)
    present = {old: follow(old, following)[-1] for old in following}
    pairs = ((present.get(new, new), present.get(old, old)) for new, old in parents.items())
    return present, {new: old for new, old in pairs if new != old}
