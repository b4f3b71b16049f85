"""Read a statistics table back: some labelled rows, or their bare numbers in order."""

from collections.abc import Sequence

import numpy as np

from analytics.errors import InputError
from analytics.series.panel import Panel, Source
from udfs.cells.grid import Cell, Grid, fold, is_blank, is_error, label, transpose
from udfs.cells.reading import refusal


def read_statistics(
    grid: Grid, argument: str, names: Sequence[str], wanted: str, optional: Sequence[str] = ()
) -> Panel:
    """A row for each of the ``names``, NaN where it is blank or an error. ``wanted`` says what to give."""
    rows = _without_blanks(grid)
    if not rows:
        raise InputError(f"{argument} is blank. {wanted}")
    for table in (rows, transpose(rows)):
        labels = [fold(label(row[0])) for row in table]
        if len(set(names) & set(labels)) >= 2 and len(table[0]) >= 2:
            for name in names:
                if labels.count(name) > 1 or (name not in labels and name not in optional):
                    raise InputError(
                        f"{argument} has {labels.count(name)} entries for {name} and needs one. {wanted}"
                    )
            header: list[Cell] = [] if labels[0] in names else table[0][1:]
            blank: list[Cell] = [None] * len(table[0])
            body = [(table[labels.index(name)] if name in labels else blank)[1:] for name in names]
            break
    else:
        header, body = _bare(rows, len(names))
        if len(body) != len(names):
            raise InputError(f"{argument} has {len(body)} values for a model, not {len(names)}. {wanted}")
    for name, row in zip(names, body, strict=True):
        for cell in row:
            if type(cell) is not float and cell is not None and not is_error(cell):
                raise refusal(cell, f"the {name} of {argument}")
    values = np.array([[cell if type(cell) is float else np.nan for cell in row] for row in body])
    titles = tuple(label(header[i] if header else None) or f"series {i + 1}" for i in range(values.shape[1]))
    return Panel(values, titles, np.arange(1, len(values) + 1), source=Source(argument, bool(header)))


def _without_blanks(grid: Grid) -> Grid:
    rows = [row for row in grid if not is_blank(row)]
    return transpose([column for column in transpose(rows) if not is_blank(column)])


def _bare(rows: Grid, count: int) -> tuple[list[Cell], Grid]:
    """Numbers without labels: down each column, under an optional title, or along one row."""
    body = transpose(rows) if len(rows) == 1 else rows
    titled = len(body) > count and all(isinstance(cell, str) and not is_error(cell) for cell in body[0])
    return (body[0] if titled else []), body[titled:]
