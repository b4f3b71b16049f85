"""Holdings without a header that is understood, which their cells must explain."""

from dataclasses import replace

from udfs.cells.grid import Cell, Grid, is_blank, label, transpose
from udfs.tables.holdings_layout import column_of, size_title
from workbooks.readers.axis import as_date, is_text
from workbooks.readers.money import currency_in, scale_in
from workbooks.readers.numbers import is_missing_mark, is_number, rough
from workbooks.readers.options import ReadOptions
from workbooks.readers.sheet import NoTable, Sheet
from workbooks.readers.statements.header import text_of, unwanted_columns
from workbooks.readers.statements.table import Columns, Line, Table
from workbooks.readers.statements.titles import Heading, heading_of

__all__: list[str] = []

_REACH = 100


def untitled_table(sheet: Sheet, options: ReadOptions) -> Table:
    """Rows of name and size, names over a row of sizes, or a column per fund with a row per date."""
    unwanted = unwanted_columns(sheet.rows[:_REACH], sheet, options)
    kept = [c for c, cells in enumerate(transpose(sheet.rows)) if c not in unwanted and not is_blank(cells)]
    numbered = [(n, [row[c] for c in kept]) for n, row in enumerate(sheet.rows, 1)]
    wide = [(n, row) for n, row in numbered if sum(cell is not None for cell in row) > 1]
    kept = [c for c in range(len(kept)) if not is_blank(row[c] for _, row in wide)]
    wide = [(n, [row[c] for c in kept]) for n, row in wide]
    first = next((n for n, (_, row) in enumerate(wide) if any(map(is_number, row[1:]))), None)
    found = None if first is None else _layout(wide[first - 1][1] if first else None, wide[first:])
    if first is None or found is None:
        raise NoTable(
            f"{sheet.name} has no columns headed fund and weight, or fund and value. Give a row per fund "
            "with "
            "one."
        )
    roles, lines, above = found
    titles = {heading_of(cell).role for cell in wide[first - 1][1]} if first else set()
    if {"value", "opening value"} <= titles and "fund" not in titles:
        raise NoTable(f"{sheet.name} has no column of funds. Add one titled 'fund'.")
    top = wide[first - 1 if first else 0][0]
    captions = [text_of(row) for n, row in numbered if n < top and not is_blank(row)]
    captions += [text_of(above)] if above else []
    size = roles.index("weight")
    title = label(above[size]) if above else ""
    headings = [Heading("", role, place=place) for place, role in enumerate(roles)]
    scale = scale_in(title, True)
    if scale or size_title([rough(line.row[size]) for line in lines]) == "value":
        headings[size] = replace(headings[size], role="value", scale=scale, currency=currency_in(title, True))
    return Table(sheet, options, headings, Columns({each.role: each for each in headings}), lines, captions)


def _layout(
    above: list[Cell] | None, body: list[tuple[int, list[Cell]]]
) -> tuple[list[str], list[Line], list[Cell] | None] | None:
    """The columns' roles, the lines, and the row above them unless it names the funds."""
    number, first = body[0]
    lines = [Line(n, row) for n, row in body]
    if is_text(first[0]) and as_date(first[0]) is None and is_number(first[1]):
        plain = not any(map(is_number, first[2:]))
        return (["fund", "weight", "strategy", "date"][: len(first)], lines, above) if plain else None
    if len(first) > 2 and as_date(first[0]) is not None and is_text(first[1]):
        return ["date", "fund", "weight", "strategy"][: len(first)], lines, above
    if above is None:
        return None
    if len(body) == 1 and as_date(first[0]) is None:
        pairs: Grid = transpose([above, first])
        return ["fund", "weight"], [Line(number, pair) for pair in pairs], None
    if any(label(cell).startswith(("-", "(")) and is_number(cell) for _, row in body for cell in row):
        return None
    lines = [
        Line(n, [row[0], name, size])
        for n, row in body
        for name, size in zip(above[1:], row[1:], strict=True)
        if not is_missing_mark(size)
    ]
    return ["as of" if column_of(above[0]) == "as of" else "date", "fund", "weight"], lines, None
