"""What the ledger says of the funds' names, so that an update need not ask about them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from analytics.errors import listed
from analytics.portfolio.holdings.stated import Holdings
from analytics.series.panel import Panel
from udfs import REGISTRY
from udfs.cache import shared
from udfs.cells.grid import Grid, fold, to_grid
from udfs.tables.holdings import read_holdings
from workbooks.templates.inputs import Inputs
from workbooks.templates.ledger_rows import Row, fund_of, is_fund, rows_of, shows_profit, statements_of

__all__: list[str] = []


def holdings_of(inputs: Inputs) -> Holdings:
    """A workbook's holdings as its formulas see them, with the register of funds joined in."""
    assert inputs.holdings
    return _read(inputs.holdings, inputs.tables.get("fund_register"))


@shared
def _read(grid: Grid, register: Grid | None) -> Holdings:
    """An update asks for the old holdings and the new ones several times."""
    if register:
        grid = to_grid(REGISTRY["LEDGER_TABLE"](grid, register), "the holdings")
    return read_holdings(grid, "the holdings")


@dataclass(frozen=True)
class Kinship:
    """All keys are folded names. Without holdings it knows nothing."""

    names: Sequence[str] = ()
    """Every fund in the holdings, under each name that it has had."""
    earlier: Mapping[str, str] = field(default_factory=dict)
    continued: Mapping[str, str] = field(default_factory=dict)
    """Each class or side pocket, with the holding that it continues."""
    held: frozenset[str] = frozenset()
    sold: frozenset[str] = frozenset()
    statements: Mapping[date, list[Row]] = field(default_factory=dict)

    @classmethod
    def of(cls, inputs: Inputs) -> "Kinship":
        """That of a workbook's inputs."""
        if not inputs.holdings:
            return cls()
        book = holdings_of(inputs)
        keys, ever = list(map(fold, book.names)), np.asarray(book.weights.any(axis=0))
        held = frozenset(key for key, weight in zip(keys, book.current, strict=True) if weight)
        return cls(
            [*filter(is_fund, book.names), *(each.name for each in book.former)],
            book.earlier_names,
            {key: parent for key, parent in zip(keys, book.continues, strict=False) if parent},
            held,
            frozenset(key for key, once in zip(keys, ever, strict=True) if once) - held,
            statements_of(rows_of(inputs.holdings)),
        )

    def present(self, name: str) -> str:
        """The name that a fund has now."""
        return self.earlier.get(fold(name), name)

    def are_one(self, name: str, other: str) -> bool:
        """Whether two different names are those of one fund."""
        return fold(name) != fold(other) and fold(self.present(name)) == fold(self.present(other))

    def goes_on(self, name: str) -> bool:
        """Whether a name is that of a fund that was renamed, or that continues another."""
        key = fold(self.present(name))
        return key in self.continued or key in map(fold, self.earlier.values())

    def is_gone(self, name: str) -> bool:
        """Whether no more returns are due under a name, because its fund was renamed or redeemed."""
        return fold(name) in self.earlier or fold(name) in self.sold

    def settles(self, name: str, near: str) -> bool:
        """Whether the ledger says what a name is: it goes on from a known one, or stands beside the other."""
        pair = {fold(name), fold(near)}
        return self.goes_on(name) or any(pair <= set(map(fund_of, rows)) for rows in self.statements.values())

    def will_settle(self, name: str, near: str, returns: Panel) -> bool:
        """Whether a series starts after the last whole statement, and is named nearly as a fund held.

        The next statement then says whether it is that fund, a class of it or another.
        """
        if fold(self.present(near)) not in self.held or not self.statements:
            return False
        rows = self.statements[day := max(self.statements)]
        own = returns.periods[~np.isnan(returns.values[:, returns.find(name)])]
        return any("opening value" in row or shows_profit(row) for row in rows) and bool(
            len(own) and own[-1] > returns.frequency.period_of(day)
        )

    def on_statement(self, period: int, returns: Panel) -> set[str]:
        """The funds whose profit a statement of that period gives, under their present names."""
        lines = (
            row
            for day, rows in self.statements.items()
            if returns.frequency.period_of(day) == period
            for row in rows
        )
        return {fold(self.present(fund_of(row))) for row in lines if shows_profit(row)}

    def news_since(self, before: "Kinship") -> list[str]:
        """A sentence for each rename, class and side pocket that the ledger did not have before."""
        spelt = {fold(name): name for name in self.names}
        return [
            *(
                f"One fund under a new name: {listed([spelt[old]])} is now {listed([new])}."
                for old, new in self.earlier.items()
                if old not in before.earlier
            ),
            *(
                f"{listed([spelt[key]])} continues {listed([parent])}."
                for key, parent in self.continued.items()
                if key in spelt and key not in before.continued
            ),
        ]

    def joined(self, returns: Panel) -> Panel:
        """A column for each fund, under its present name, with a return wherever any of its names has one."""
        columns: dict[str, list[int]] = {}
        for place, name in enumerate(returns.names):
            columns.setdefault(fold(self.present(name)), []).append(place)
        values = [np.fmax.reduce(returns.values[:, places], axis=1) for places in columns.values()]
        names = tuple(self.present(returns.names[places[0]]) for places in columns.values())
        return replace(returns, values=np.column_stack(values), names=names)
