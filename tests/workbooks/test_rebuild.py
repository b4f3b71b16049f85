from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from analytics.errors import InputError
from tests.awkward_data import AWKWARD_NAMES, simulated
from tests.built import address, block, sample_book
from tests.office import differences, saved_values
from workbooks.rebuild import rebuild
from workbooks.templates import TEMPLATES, build
from xl_addin.libreoffice.office import convert

pytestmark = pytest.mark.slow


@pytest.fixture
def saved(tmp_path):
    book = build("fund-of-funds", replace(simulated(7, 30, AWKWARD_NAMES), factors=None))
    book.save(tmp_path / "book.xlsx")
    return book, tmp_path / "book.xlsx"


def edit(path, changes):
    book = openpyxl.load_workbook(path)
    for (sheet, cell), value in changes.items():
        (book[sheet] if sheet in book else book.create_sheet(sheet))[cell] = value
    book.save(path)


@pytest.mark.parametrize("template", TEMPLATES)
def test_an_untouched_workbook_comes_back_the_same(template, tmp_path):
    sample_book(template).save(tmp_path / "old.xlsx")
    book, losses = rebuild(tmp_path / "old.xlsx")
    book.save(tmp_path / "new.xlsx")
    assert losses == []
    assert differences(saved_values(tmp_path / "new.xlsx"), saved_values(tmp_path / "old.xlsx")) == []


def test_what_was_typed_past_the_room_gets_room(saved):
    old, path = saved
    changes = {address(old, "returns", 0, 14): "Late", address(old, "level"): 0.99}
    changes |= {address(old, "returns", row, 14): row / 1000 - 0.01 for row in range(1, 31)}
    changes |= {address(old, "holdings", 1, 1): 0.04, address(old, "holdings", 40, 0): "Late"}
    changes |= {
        address(old, "holdings", 40, 1): 0.1,
        address(old, "liquidity_terms", 1, 5): datetime(1992, 1, 1),
    }
    edit(path, changes)
    before = path.read_bytes()
    book, losses = rebuild(path)
    assert (losses, path.read_bytes(), book.value("alert"), book.value("level")) == ([], before, "", 0.99)
    weights = {row[0]: row[1] for row in block(book, "w_weights")[1:]}
    assert (list(weights), weights["=1+1"], weights["Late"]) == ([*AWKWARD_NAMES, "Late"], 0.04, 0.1)
    assert block(book, "liquidity_terms")[1][5] == 33604


def test_what_cannot_be_carried_over_is_named(saved):
    old, path = saved
    edit(path, {("My notes", "A1"): "x", ("Summary", "Z9"): "mine", address(old, "risk_free"): "=1/100"})
    losses = " ".join(rebuild(path)[1])
    for words in ("sheet 'My notes'", "outside the input cells of 'Summary'", "inputs on 'Settings'"):
        assert words in losses


def test_a_copy_that_libreoffice_saved_and_a_values_copy_rebuild(saved, tmp_path, libreoffice):
    old, path = saved
    convert(path, tmp_path / "resaved.xlsx", libreoffice)
    old.save(tmp_path / "values.xlsx", values_only=True)
    for name in ("resaved.xlsx", "values.xlsx"):
        book, losses = rebuild(tmp_path / name)
        assert losses == []
        assert block(book, "w_forecast")[3][1] == pytest.approx(block(old, "w_forecast")[3][1])


def test_other_files_are_refused(saved, tmp_path):
    old, path = saved
    openpyxl.Workbook().save(tmp_path / "plain.xlsx")
    (tmp_path / "text.xlsx").write_text("date,a")
    edit(path, {address(old, "fofrisk_format"): 99})
    for name, words in (
        ("plain", "not made by"),
        ("text", "not a readable"),
        ("gone", "not exist"),
        ("book", "Upgrade"),
    ):
        with pytest.raises(InputError, match=words):
            rebuild(tmp_path / f"{name}.xlsx")
