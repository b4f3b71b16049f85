"""What is known of each holding: its names, its strategy, what it continues and its status."""

from analytics.series.names import line_kind
from udfs.arguments import Cells, HoldingsTable
from udfs.cells.grid import fold, label
from udfs.notes import LONGEST_TEXT
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table

__all__: list[str] = []


@worksheet_function(Section.FUND_OF_FUNDS, Example("LEDGER_FUNDS(holdings)", "Equity", cell=(2, 3)))
def LEDGER_FUNDS(holdings: HoldingsTable, names: Cells | None = None) -> Table:
    """Each holding under its present name, as it was found in the statements or given in the register.

    A row per holding: `fund`, `earlier names`, `strategy`, `continues` and `status`. Where no status is
    known, it is `held`, `redeemed` or `candidate`.

    Args:
        names: A column of present or earlier names, whose rows come first and in that order.
    """
    present = holdings.earlier_names
    blanks = ("",) * len(holdings.names)
    held = zip(holdings.statuses or blanks, holdings.current, abs(holdings.weights).sum(axis=0), strict=True)
    statuses = [own or ("held" if now else "redeemed" if ever else "candidate") for own, now, ever in held]
    details = holdings.strategies, holdings.continues or blanks, statuses
    rows: dict[str, list[object]] = {}
    for name, *own in zip(holdings.names, *details, strict=True):
        earlier = "; ".join(each.name for each in holdings.former if fold(each.present) == fold(name))
        if not line_kind(name) and fold(name) != "total":
            rows[fold(name)] = [name, earlier[:LONGEST_TEXT], *own]
    asked = [fold(present.get(fold(label(row[0])), label(row[0]))) for row in names or ()]
    while asked and not asked[-1]:
        asked.pop()
    keys = [*asked, *(key for key in rows if key not in asked)]
    return [
        ["fund", "earlier names", "strategy", "continues", "status"],
        *(rows.get(key, [None, None, None, None, "not in the holdings" if key else None]) for key in keys),
    ]
