"""What a repair did to a table."""

import numpy as np

from analytics.series.alignment import align
from udfs.arguments import Data
from udfs.registry import Example, Section, worksheet_function
from udfs.results import Table


@worksheet_function(Section.DATA, Example("DATA_CHANGES(faulty, funds)", "replaced", cell=(3, 5)))
def DATA_CHANGES(before: Data, after: Data) -> Table:
    """A row for each value that differs between two tables, such as the data and DATA_CLEAN's repair of it.

    The columns are `series`, `date` (`period` without dates), `before`, `after` and `change`, by series and
    then by date. The change is `filled` for a gap inside a series' life, `extended` outside it, `replaced` or
    `removed`. Series are matched by name, and each of the first table must be in the second.

    Args:
        before: The table as it was.
        after: The table as it is now.
    """
    before, after = align(before, after)
    days, gaps = before.labels(), before.gaps()
    table: Table = [["series", "period" if before.dates is None else "date", "before", "after", "change"]]
    for column, name in enumerate(before.names):
        old, new = before.values[:, column], after.values[:, after.find(name)]
        for row in np.flatnonzero(~np.isclose(old, new, rtol=1e-12, atol=1e-14, equal_nan=True)):
            added = "filled" if gaps[row, column] else "extended"
            change = added if np.isnan(old[row]) else "removed" if np.isnan(new[row]) else "replaced"
            table.append([name, days[row], old[row], new[row], change])
    return table
