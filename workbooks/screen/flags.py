"""What is doubtful in each fund's data, in a few words."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from analytics.series.panel import Panel
from workbooks.screen.figures import call


def data_flags(funds: Panel) -> list[list[str]]:
    """For each fund, the findings of ``DATA_CHECK`` on the whole database by kind, and an early end."""
    # Numbers for names, since two funds of a database may share one.
    numbered = replace(funds, names=tuple(map(str, range(len(funds.names)))))
    row_of = {day: row for row, day in enumerate(funds.labels())}
    found: list[dict[str, list[int | None]]] = [defaultdict(list) for _ in funds.names]
    for number, day, problem, *_ in call("DATA_CHECK", numbered)[1:]:
        found[int(number)][problem].append(row_of.get(day))
    flags = [[_flag(funds, problem, rows) for problem, rows in own.items()] for own in found]
    known = ~np.isnan(funds.values)
    last_rows = len(funds) - 1 - known[::-1].argmax(axis=0)
    # Most funds, not the quickest to report, set the date that a live fund has reached.
    current = np.quantile(last_rows[known.any(axis=0)], 0.75, method="higher")
    for column in np.flatnonzero(last_rows < current):
        flags[column].append(f"ends {funds.when(last_rows[column])}")
    return flags


def _flag(funds: Panel, problem: str, rows: list[int | None]) -> str:
    if rows[0] is None:
        return problem
    first = funds.when(rows[0])
    return f"{problem} {first}" + (f" and {len(rows) - 1} more" if len(rows) > 1 else "")
