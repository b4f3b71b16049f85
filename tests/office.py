"""Recalculate workbooks in real LibreOffice."""

import os
from datetime import datetime

import openpyxl
import pytest

from udfs.cells.dates import to_serial
from xl_addin.libreoffice.install import add_setting, install
from xl_addin.libreoffice.office import convert, find_soffice

ALWAYS_RECALCULATE = (
    '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
    '<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>'
)


def require_libreoffice():
    """Skip without LibreOffice, except in CI, where its absence is a failure."""
    if not find_soffice():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs LibreOffice")


def make_profile(folder):
    """A new profile with fofrisk installed, which recalculates every workbook that it opens."""
    require_libreoffice()
    install(folder)
    add_setting(folder, ALWAYS_RECALCULATE)
    return folder


def saved_values(path):
    """{(sheet, address): value} for the cells that hold anything. Dates are serial numbers."""
    return {
        (sheet.title, cell.coordinate): to_serial(cell.value)
        if isinstance(cell.value, datetime)
        else cell.value
        for sheet in openpyxl.load_workbook(path, data_only=True, read_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def recalculate(path, profile, changes=None):
    """The values that LibreOffice computes from nothing, after typing {(sheet, address): value}."""
    book = openpyxl.load_workbook(path)  # Saving it again drops every saved value...
    for sheet in book:
        for area in list(sheet.array_formulae.values()):
            if ":" in area:
                for cell in [cell for row in sheet[area] for cell in row][1:]:
                    cell.value = None  # ...but for those inside array ranges.
    for (sheet, address), value in (changes or {}).items():
        book[sheet][address] = value
    stripped, result = path.with_name(f"stripped-{path.name}"), path.with_name(f"recalculated-{path.name}")
    book.save(stripped)
    convert(stripped, result, profile)
    return saved_values(result)


def differences(actual, expected, within=1e-10):
    """The cells that differ, as (cell, actual, expected)."""

    def same(a, b):
        numbers = isinstance(a, int | float) and isinstance(b, int | float)
        # From a function, LibreOffice has TRUE and FALSE as 1 and 0.
        return a == pytest.approx(float(b), rel=1e-7, abs=within) if numbers else a == b

    cells = sorted(actual.keys() | expected.keys())
    return [(c, actual.get(c), expected.get(c)) for c in cells if not same(actual.get(c), expected.get(c))]
