"""Tell a file's series from the other fields of the same instruments, by the numbers and by the headings."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from analytics.arrays import FloatArray
from analytics.errors import listed
from workbooks.readers import identities
from workbooks.readers.headings import field_of
from workbooks.readers.values import Values

# The numbers of so many columns are compared in pairs, and of so many prices in threes.
_MOST_PAIRED, _MOST_IN_THREES = 40, 24
# No price is this large beside one that is a thousand times smaller.
_LEAST_ASSETS, _SIZE_GAP = 1e6, 1000
# Units outnumber their price by this much, unless both are given in thousands or millions.
_UNITS_GAP = 20
_BESIDE_A_PRICE = ("open", "high", "low", "quote", "volume", "units", "change")
_WORDS = {"quote": "another quote", "to date": "a running total", "distribution": "distributions"}


@dataclass
class Fields:
    """By column: what each field is, which price a distribution belongs to, and what could not be told."""

    roles: dict[int, str] = field(default_factory=dict)
    payouts: dict[int, int] = field(default_factory=dict)
    doubts: dict[tuple[int, ...], str] = field(default_factory=dict)


def find_fields(values: Values) -> Fields:
    """The numbers speak first. A heading counts only where the numbers could be what it says."""
    finder = _Finder(values)
    if len(values.panel.names) > 1:
        finder.run()
    return finder.found


class _Finder:
    def __init__(self, values: Values) -> None:
        self.found, self._panel = Fields(), values.panel
        self._columns = dict(enumerate(values.panel.values.T))
        self._said = [field_of(name) for name in values.panel.names]
        self._levels = {
            c
            for c, each in self._columns.items()
            if identities.is_level(each) and not values.signed[:, c].any()
        }
        self._prices: set[int] = set()

    def run(self) -> None:
        steps: list[tuple[Callable[[], None], int]] = [
            (self._ranges, _MOST_IN_THREES),
            (self._products, _MOST_IN_THREES),
            (self._by_heading, len(self._columns)),
            (self._changes, _MOST_PAIRED),
            (self._sizes, _MOST_PAIRED),
            (self._distributions, len(self._columns)),
        ]
        for step, most in steps:
            if len(self._columns) <= most:
                step()

    def _free(self, levels: bool | None = None) -> dict[int, FloatArray]:
        """The columns that have no role yet: the levels, the others, or all."""
        return {
            c: each
            for c, each in self._columns.items()
            if c not in self.found.roles and levels in (None, c in self._levels)
        }

    def _name(self, column: int) -> str:
        return listed([self._panel.names[column]])

    def _ranges(self) -> None:
        roles, columns = self.found.roles, self._columns
        for high, low, inside in sorted(identities.ranges(self._free(True)), key=lambda each: -len(each[2])):
            if not roles.keys().isdisjoint([high, low, *inside]):
                continue
            close = next((c for c in inside if self._said[c] == "price"), inside[0])
            for other in inside if self._said[close] != "price" else ():
                close = (
                    other if other != close and identities.opens_at(columns[close], columns[other]) else close
                )
            roles |= {high: "high", low: "low"}
            for other, each in self._free(True).items():
                if other != close and identities.is_adjusted(each, columns[close]):
                    roles[close], close = "the price without distributions", other
            roles |= {other: "open" for other in inside if other != close and other not in roles}
            self._prices.add(close)

    def _products(self) -> None:
        for whole, *parts in identities.products(self._free(True)):
            if not self.found.roles.keys().isdisjoint([whole, *parts]):
                continue
            price, units = sorted(parts, key=lambda column: np.nanmedian(self._columns[column]))
            if self._said[price] == "units" or self._said[units] == "price":
                price, units = units, price
            gap = np.nanmedian(self._columns[units]) / np.nanmedian(self._columns[price])
            if gap > _UNITS_GAP or self._said[units] == "units" or self._said[price] == "price":
                self.found.roles |= {whole: "assets", units: "units"}
                self._prices.add(price)
            else:
                self.found.doubts[price, units, whole] = (
                    f"{self._name(whole)} is {self._name(price)} times {self._name(units)}, so only one of "
                    f"those is a fund's price"
                )

    def _by_heading(self) -> None:
        said, roles = self._said, self.found.roles
        priced = bool(self._prices) or any(word in ("price", "adjusted") for word in said)
        adjusted = [c for c in self._free(True) if said[c] == "adjusted"]
        for column, values in self._free().items():
            word, loses = said[column], bool((values < 0).any())
            amount = not loses and (column in self._levels or np.isnan(values).all() or np.nanmax(values) > 1)
            if (
                word == "to date"
                or (word in ("assets", "units") and amount)
                or (word in _BESIDE_A_PRICE and priced and (word == "change" or not loses))
            ) and len(self._free()) > 1:
                roles[column] = _WORDS.get(word, word)
            elif word == "price" and len(adjusted) == 1 and column in self._levels:
                roles[column] = "the price without distributions"

    def _changes(self) -> None:
        roles = self.found.roles
        assert self._panel.dates is not None
        years = self._panel.dates.astype("datetime64[Y]").astype(np.float64)
        for column, values in self._free().items():
            if column in self._prices or np.isnan(values).all():
                continue
            # The change may be that of a price which has itself given way to an adjusted one.
            for price in sorted(self._levels - {column}):
                match = identities.change_of(values, self._columns[price])
                if match and price not in roles and (match == "total" or self._said[column] == "return"):
                    roles[price] = f"the value of {self._name(column)}"
                elif match:
                    roles[column] = f"the change of {self._name(price)}"
                    self._prices.add(price)
                if match:
                    break
            others = (
                each for c, each in self._free(False).items() if c != column and not np.isnan(each).all()
            )
            if column not in roles and any(
                identities.is_running_total(values, each, years) for each in others
            ):
                roles[column] = _WORDS["to date"]

    def _sizes(self) -> None:
        """Vast figures, and beside a range of prices any that leap about, are assets or volumes."""
        free = self._free()
        typical = {
            c: float(np.nanmedian(np.abs(each))) for c, each in free.items() if not np.isnan(each).all()
        }
        quotes = "high" in self.found.roles.values()
        for column, size in typical.items():
            known = free[column][free[column] > 0]
            if column in self._prices or (free[column] < 0).any() or len(known) < 2:
                continue
            leaps = np.median(np.abs(np.diff(np.log(known)))) > 0.08 and size > 100
            if quotes and leaps:
                self.found.roles[column] = "volume"
            elif size > max(_LEAST_ASSETS, _SIZE_GAP * min(typical.values())):
                self.found.roles[column] = "assets or volume"

    def _distributions(self) -> None:
        prices = [c for c in self._free(True) if self._said[c] != "distribution"]
        named = [c for c in prices if c in self._prices or self._said[c] in ("price", "adjusted")]
        for column, values in self._free().items():
            owners = [c for c in named or prices if c != column]
            if self._said[column] == "distribution" and not (values < 0).any() and len(self._free()) > 1:
                self.found.roles[column] = _WORDS["distribution"]
                included = "the price without distributions" in self.found.roles.values()
                if len(owners) == 1 and not included and self._said[owners[0]] != "adjusted":
                    self.found.payouts[column] = owners[0]
                elif len(owners) > 1 and np.nansum(values):
                    self.found.doubts[column,] = f"{self._name(column)} could belong to any of several prices"
            elif len(self._columns) <= _MOST_PAIRED and (owner := self._payer(column, owners)) is not None:
                self.found.roles[column] = _WORDS["distribution"]
                self.found.payouts[column] = owner

    def _payer(self, column: int, prices: list[int]) -> int | None:
        """The price that a sparse column of small amounts stands beside: the nearest before it, or the only
        one."""
        before = [c for c in prices if c < column] or (prices if len(prices) == 1 else [])
        fits = before and identities.looks_paid_out(self._columns[column], self._columns[before[-1]])
        return before[-1] if fits else None
