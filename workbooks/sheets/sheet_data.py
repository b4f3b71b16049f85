"""A sheet's cells as XML.

XlsxWriter cannot save empty text as a formula's value, and a host that finds none calculates the cell on
opening, which without the add-in wipes it. It also takes several times as long over a workbook's cells.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name, xl_range

from udfs.failures import ErrorCell
from workbooks.sheets.calculation import Calculation
from workbooks.sheets.geometry import ROW_POINTS
from workbooks.sheets.native import Scalar
from workbooks.sheets.parser import row_by_row
from workbooks.sheets.sheet import Position, Sheet
from workbooks.sheets.styles import Style

_LONGEST_TEXT = 32_767
# What XML cannot hold is written as _xHHHH_, and so text that looks like that needs it too.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_letters = cache(xl_col_to_name)


def sheet_data(
    sheet: Sheet,
    calculation: Calculation,
    looks: Mapping[Style, str],
    heights: Mapping[int, float],
    values_only: bool,
) -> str:
    """The rows. ``looks`` gives each style's number in the file."""
    texts = {} if values_only else dict(_formula_elements(sheet))
    calculated = {} if values_only else sheet.formulas
    values, styles, plain = calculation.values(sheet), sheet.styles, Style()
    positions = sorted(styles.keys() | sheet.constants.keys())
    cells = {row: list(own) for row, own in groupby(positions, itemgetter(0))}
    parts = []
    for row in sorted(cells.keys() | heights.keys()):
        number = row + 1
        # A row with no height of its own would be fitted anew on opening, and move the charts.
        parts.append(f'<row r="{number}" ht="{heights.get(row, ROW_POINTS):.1f}" customHeight="1">')
        for at in cells.get(row, ()):
            value, start = (
                values.get(at),
                f'<c r="{_letters(at[1])}{number}" s="{looks[styles.get(at, plain)]}"',
            )
            if at in calculated:
                parts.append(f"{start}{_result(value, texts.get(at, ''))}</c>")
            else:
                parts.append(start + _constant(value))
        parts.append("</row>")
    return f"<sheetData>{''.join(parts)}</sheetData>"


def plain_rows(rows: Iterable[Sequence[Scalar]], looks: Sequence[str], first: int) -> str:
    """Rows of values from row ``first`` down, counted from 1, with a style's number for each column."""
    columns = [(_letters(place), look) for place, look in enumerate(looks)]
    parts = []
    for number, row in enumerate(rows, first):
        cells = (
            f'<c r="{letters}{number}" s="{look}"{_constant(value)}'
            for (letters, look), value in zip(columns, row, strict=True)
            if value is not None and value != ""
        )
        parts.append(f'<row r="{number}">{"".join(cells)}</row>')
    return "".join(parts)


def _constant(value: Scalar) -> str:
    if value is None or value == "":
        return "/>"
    if type(value) is str:
        return f' t="inlineStr"><is><t xml:space="preserve">{_text(value)}</t></is></c>'
    return f"{_result(value, '')}</c>"


def _result(value: Scalar, formula: str) -> str:
    if type(value) is float:
        return f">{formula}<v>{value:.16G}</v>"
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{value:d}</v>'
    if value is None:
        return f">{formula}"
    if not value:
        return f' t="str">{formula}<v></v>'
    if isinstance(value, ErrorCell):
        return f' t="e">{formula}<v>{value}</v>'
    return f' t="str">{formula}<v xml:space="preserve">{_text(str(value))}</v>'


def _text(text: str) -> str:
    return escape(_UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT]))


def _formula_elements(sheet: Sheet) -> Iterator[tuple[Position, str]]:
    for formula in dict.fromkeys(sheet.formulas.values()):
        area, text = formula.area, escape(formula.text)
        if formula.array:
            yield (area.top, area.left), f'<f t="array" ref="{xl_range(*area.corners)}">{text}</f>'
        else:
            # Not as a shared formula, which LibreOffice would also calculate on opening.
            yield from zip(
                area.positions(), (f"<f>{each}</f>" for each in row_by_row(text, area.height)), strict=True
            )
