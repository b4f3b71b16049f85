"""Who pays whom: fees and commissions between an investor, providers and advisers."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Payment:
    """It is ``amount``, plus ``rate`` times the assets, plus ``share`` times the earlier payment ``of``."""

    name: str
    payer: str
    payee: str
    once: bool
    amount: float = 0.0
    rate: float = 0.0
    share: float = 0.0
    of: int | None = None


def in_money(payments: Sequence[Payment], assets: float) -> list[float]:
    """The size of each."""
    sizes: list[float] = []
    for each in payments:
        sizes.append(
            each.amount + each.rate * assets + (0 if each.of is None else each.share * sizes[each.of])
        )
    return sizes


def kept(payments: Sequence[Payment], sizes: Sequence[float], once: bool) -> dict[str, float]:
    """What each party receives less what it pays: once, or else every year. These add up to 0."""
    net = {party: 0.0 for each in payments for party in (each.payer, each.payee)}
    for each, size in zip(payments, sizes, strict=True):
        if each.once == once:
            net[each.payer] -= size
            net[each.payee] += size
    return net
