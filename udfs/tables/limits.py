"""Floors and caps on weights: one for all funds, one per fund, and tables of limits by fund or strategy."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.arrays import FloatArray
from analytics.construction.constraints import Constraints, Group
from analytics.errors import InputError, NumberError
from udfs.cells.grid import Grid, find_name, fold, is_blank
from udfs.cells.records import Record, read_records
from udfs.tables.bounds import bound_entries

ANY_FUND = ("any fund", "each fund", "every fund", "single fund")
_RISK = re.compile(r"var|es|volatility|drawdown|liquid in (\d+) months?")
COLUMNS = ("name", "lower", "upper")
ALIASES = {
    **dict.fromkeys(
        ("strategy", "fund", "group", "fund or strategy", "strategy or fund", "applies to"), "name"
    ),
    **dict.fromkeys(
        ("min", "minimum", "floor", "min weight", "minimum weight", "lower limit", "at least"), "lower"
    ),
    **dict.fromkeys(
        ("max", "maximum", "cap", "ceiling", "max weight", "maximum weight", "upper limit", "at most"),
        "upper",
    ),
    "limit": "upper",
}


@dataclass(frozen=True)
class Bounds:
    """A limit per fund, by name or in order, with NaN for none; or a single one for all."""

    values: tuple[float, ...]
    names: tuple[str, ...] = ()

    def per_fund(self, funds: Sequence[str], default: float, argument: str) -> FloatArray:
        """A limit for each of the funds."""
        if len(self.values) == 1 and not self.names:
            return np.full(len(funds), self.values[0])
        limits = np.full(max(len(funds), len(self.values)), np.nan)
        places = [find_name(name, funds, "the funds") for name in self.names] or list(range(len(self.values)))
        limits[places] = self.values
        if not self.names and (len(self.values) < len(funds) or not np.isnan(limits[len(funds) :]).all()):
            raise InputError(
                f"{argument} has {np.isfinite(self.values).sum()} values for {len(funds)} funds. Give one "
                "value, one per fund, or rows of fund and value."
            )
        return np.where(np.isnan(limits), default, limits)[: len(funds)]


@dataclass(frozen=True)
class NamedLimit:
    """One row of a table of limits. A side without a limit is infinite."""

    name: str
    lower: float
    upper: float
    where: str = "limits"

    @property
    def is_on_risk(self) -> bool:
        """Whether its name is that of a measure of risk or of liquidity."""
        return bool(_RISK.fullmatch(fold(self.name)))

    @property
    def months(self) -> int | None:
        """The N of liquid in N months."""
        found = _RISK.fullmatch(fold(self.name))
        return int(found[1]) if found and found[1] else None

    def as_shares(self) -> tuple[float, float]:
        """Its sides as shares of the book, from 0 to 1."""
        sides = {
            side: value
            for side, value in (("lower", self.lower), ("upper", self.upper))
            if np.isfinite(value)
        }
        record = Record(sides, self.where)
        return _share(record, "lower", 0), _share(record, "upper", 1)


def read_bounds(grid: Grid, argument: str) -> Bounds:
    """One number, a row or a column of numbers, or names beside or above numbers."""
    names, cells = bound_entries(grid, argument, "fund")
    records = (Record({"limit": cell}, f"entry {n} of {argument}") for n, cell in enumerate(cells, 1))
    return Bounds(tuple(_share(record, "limit", np.nan) for record in records), names)


def read_limits(grid: Grid, argument: str) -> tuple[NamedLimit, ...]:
    """Rows of strategy or fund, lower and upper. A blank limit is none."""
    first = next((row for row in grid if not is_blank(row)), [])
    if len(first) == 2 and isinstance(first[1], float):
        raise InputError(
            f"{argument} has two columns and no header. Give name, lower and upper, or title them."
        )
    limits = []
    for record in read_records(grid, argument, COLUMNS, ALIASES, usual=("upper", "lower"), strict=True):
        if not record.cells.keys() & {"lower", "upper"}:
            raise InputError(f"{argument} has no column of limits. Title its columns name, lower and upper.")
        if record.has("lower") or record.has("upper"):
            if not record.has("name"):
                raise InputError(f"The strategy or fund is missing in {record.where}. Type it in.")
            limits.append(
                NamedLimit(
                    record.text("name"),
                    record.number("lower", -np.inf),
                    record.number("upper", np.inf),
                    record.where,
                )
            )
    return tuple(limits)


def apply_limits(
    bounds: Constraints, strategies: Sequence[str], table: Sequence[NamedLimit], others: Sequence[str] = ()
) -> Constraints:
    """The funds' bounds, tightened by a table. A name borne by a strategy and a fund means the strategy.

    Limits on risk, on liquidity and on the ``others``, such as factors, are no limits on these weights.
    """
    lower, upper = bounds.lower.copy(), bounds.upper.copy()
    known = {fold(name): name for name in (*bounds.names, *strategies) if name}
    where = "the funds and strategies" if any(strategies) else "the funds, and holdings gives no strategies"
    groups: dict[str, Group] = {}
    for limit in table:
        if fold(limit.name) not in known and (
            limit.is_on_risk or fold(limit.name) in map(fold, (*others, "cash"))
        ):
            continue
        least, most = limit.as_shares()
        if fold(limit.name) in ANY_FUND and fold(limit.name) not in known:
            # Its floor is for the funds that are held, and forces none in.
            upper = np.minimum(upper, most)
            continue
        name = [*known.values()][find_name(limit.name, [*known.values()], where)]
        if name in strategies:
            group = groups.get(name) or Group(name, np.array(strategies) == name)
            groups[name] = Group(name, group.members, max(group.lower, least), min(group.upper, most))
        else:
            fund = bounds.names.index(name)
            lower[fund], upper[fund] = max(lower[fund], least), min(upper[fund], most)
    return Constraints(bounds.names, lower, upper, tuple(groups.values()))


def _share(record: Record, column: str, default: float) -> float:
    share = record.number(column, default)
    if share < 0 or share > 1:
        cure = "A fund cannot be held short: give 0 or more." if share < 0 else "Write 25% or 0.25, not 25."
        raise NumberError(f"The limit in {record.where} is {share:.6g}. {cure}")
    return share
