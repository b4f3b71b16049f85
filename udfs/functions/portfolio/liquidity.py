"""How soon the money in a fund of funds can be had back."""

from typing import Annotated

import numpy as np

from analytics.construction.liquidity import Terms, ladder, month_end_after
from udfs.arguments import (
    Date,
    table,
    whole,
)
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table
from udfs.tables.liquidity_terms import read_liquidity_terms


@worksheet_function(
    Section.FUND_OF_FUNDS,
    Example(
        'LIQUIDITY_LADDER(liquidity, "2024-12-31")',
        0.6,
        cell=(5, 2),
        tables={
            "liquidity": [
                ["fund", "weight", "dealing", "notice", "lock-up", "gate"],
                ["Sim Long/Short", 0.45, "monthly", 30.0, None, None],
                ["Sim Distressed", 0.4, "quarterly", 90.0, None, 0.25],
                ["Sim Young Fund", 0.1, "quarterly", 60.0, 12.0, None],
            ]
        },
    ),
)
def LIQUIDITY_LADDER(
    terms: Annotated[tuple[Terms, ...], table(read_liquidity_terms)],
    as_of: Date,
    months: Annotated[int, whole(1, 600)] = 36,
) -> Table:
    """The share of the portfolio that can be had back by each month end if notice is given now, under each
    fund's lock-up, notice period, dealing frequency and gate.

    A row for the as-of date and one per month end after it, with `cumulative`, the share back by then, `in
    period`, the share since the row above, `locked`, the rest, and then each fund's part of `cumulative`.
    Weight that is in no fund is cash and counts from the first row.

    Funds deal on the last day of a calendar month, quarter, half or year, on Fridays, or on weekdays. A gate
    of 25% returns a quarter of today's holding on each dealing day. A lock-up runs from `invested`, or from
    the as-of date if that is blank. Lengths may be text, such as 3 months or 10 business days, and of a range
    such as 60-90 days the longer counts. A fund whose dealing is `locked` pays nothing back.

    Args:
        terms: Columns fund, weight (or amount), dealing (such as quarterly), notice (days), lock-up (months,
            or its end date), gate (a share), invested (a date) and payment (days after dealing). The first
            three are required.
        as_of: The day on which notice is given.
        months: How many month ends to show.
    """
    first = int(month_end_after(as_of, 0) == as_of)
    dates = [as_of, *(month_end_after(as_of, first + step) for step in range(months))]
    paid = ladder(terms, as_of, dates)
    locked = (np.array([each.weight for each in terms]) - paid).sum(axis=1)
    rows = zip(dates, 1 - locked, np.diff(1 - locked, prepend=0), locked, *paid.T, strict=True)
    return [["date", "cumulative", "in period", "locked", *(each.name for each in terms)], *map(list, rows)]
