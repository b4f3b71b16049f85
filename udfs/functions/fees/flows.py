"""Fees and commissions between several parties."""

from typing import Annotated, Literal

from analytics.fees.flows import Payment, in_money, kept
from udfs.arguments import number, table
from udfs.cells.grid import Grid
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table, column_table
from udfs.tables.payments import read_payments

_PLAN: Grid = [
    ["payment", "from", "to", "rate", "share", "of"],
    ["fund fee", "investor", "provider", 0.0189, None, None],
    ["trail", "provider", "licensee", 0.006, None, None],
    ["passed on", "licensee", "planner", None, 0.98, "trail"],
]


@worksheet_function(
    Section.FEES, Example("FEE_FLOWS(550000, plan)", 3234.0, cell=(5, 3), tables={"plan": _PLAN})
)
def FEE_FLOWS(
    assets: Annotated[float, number(above=0, maximum=1e15)],
    payments: Annotated[tuple[Payment, ...], table(read_payments)],
    view: Literal["parties", "payments"] = "parties",
) -> Table:
    """Who ends up with an investor's fees, once commissions and rebates have been passed along.

    A row per `party` with what it keeps, negative for a net payer: `once`, `per year`, and that as a `share
    of assets`. Each column adds up to 0. The view `payments` has a row per `payment` instead, with `from`,
    `to` and the same three columns.

    Args:
        assets: The money invested.
        payments: Columns payment, from and to, and its size: a rate of the assets, an amount, or a share
            with, under of, the name of an earlier payment. A column when says once or yearly; a share follows
            its payment.
        view: Which table to give.
    """
    sizes = in_money(payments, assets)
    if view == "parties":
        once, yearly = (list(kept(payments, sizes, each).values()) for each in (True, False))
        names = {"party": list(kept(payments, sizes, True))}
    else:
        once = [size * each.once for each, size in zip(payments, sizes, strict=True)]
        yearly = [size - first for size, first in zip(sizes, once, strict=True)]
        names = {
            "payment": [each.name for each in payments],
            "from": [each.payer for each in payments],
            "to": [each.payee for each in payments],
        }
    return column_table(
        {**names, "once": once, "per year": yearly, "share of assets": [each / assets for each in yearly]}
    )
