"""Import returns, Check data and Backfill selection, pressed in the simulated Excel."""

from datetime import datetime
from decimal import Decimal
from unittest.mock import MagicMock

import pytest

import udfs
from tests.simulated_excel import fill, shown
from tests.support import monthly
from udfs.cells.grid import transpose
from xl_addin.excel.macros.reading import without_flags
from xl_addin.excel.macros.selection import read_cells

SHADE = (255, 232, 184)


def table_of(sheet):
    return sheet.range("A4").current_region


def shaded(area):
    height, width = area.shape
    return {(r, c) for r in range(height) for c in range(width) if area[r, c].color == SHADE}


@pytest.fixture
def gappy(sample):
    """Three funds: one with two months missing, and one that starts a month late."""
    rows = [list(row) for row in sample["mature"][:37]]
    rows[5][1] = rows[6][1] = rows[1][3] = None
    return rows


def test_import_writes_a_new_sheet_and_keeps_text_as_text(excel, tmp_path):
    path = tmp_path / "o'neil & co.csv"
    path.write_text("date,=1+1,007\n2020-01-31,1.5%,-2%\n2020-02-29,0.5%,\n2020-03-31,1%,3%\n")
    own = excel.book.sheets[0]
    own.name = "returns"
    fill(own, [["mine"]])
    excel.files = [path]
    assert "2 series" in excel.press("import_returns")
    table = table_of(excel.book.sheets["Returns 2"])
    assert table.value[:3] == [
        ["date", "=1+1", "007"],
        [datetime(2020, 1, 31), 0.015, -0.02],
        [datetime(2020, 2, 29), 0.005, None],
    ]
    assert (table[1, 0].number_format, table[1, 1].number_format) == ("yyyy-mm-dd", "0.00%")
    assert own.used_range.value == "mine"


def test_an_ambiguous_file_is_settled_by_a_question(excel, tmp_path):
    path = tmp_path / "funds.csv"
    path.write_text(
        "date,A\n" + "".join(f"2020-{m:02}-28,{0.2 * (-1) ** m + m / 100:.2f}\n" for m in range(1, 13))
    )
    excel.files = [path]
    excel.press("import_returns", "neither", "Percent")
    assert len(excel.questions) == 2
    assert "percent" in excel.questions[0] and "--" not in excel.questions[0]
    assert table_of(excel.book.sheets["Returns"])[1, 1].value == pytest.approx(-0.0019)


def test_cancel_and_refusals_leave_no_sheet(excel, tmp_path):
    (tmp_path / "empty.csv").touch()
    excel.files = [None, tmp_path / "empty.csv", tmp_path / "gone.csv"]
    assert excel.press("import_returns") == ""
    assert "empty.csv" in excel.press("import_returns")
    assert "gone.csv" in excel.press("import_returns")
    assert "holds no table" in excel.press("check_data")
    assert len(excel.book.sheets) == 1
    assert excel.book.app.status_bar is False


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("Add --dates day-first or --dates month-first.", "Choose day-first or month-first."),
        (
            "Correct it; if it is in percent, add --kind percent.",
            "Correct it; if it is in percent, choose percent.",
        ),
        ("'a--kind', 'b'. Choose one with --sheet.", "'a--kind', 'b'. Choose one."),
    ],
)
def test_messages_name_no_flag(message, plain):
    assert without_flags(message) == plain


@pytest.mark.slow
@pytest.mark.parametrize(("answer", "first"), [("decimals", 0.062), ("percent", 0.00062)])
def test_large_decimals_get_the_question(excel, tmp_path, answer, first):
    (tmp_path / "calm.csv").write_text("date,Alpha\n2020-01,0.062\n2020-02,-0.075\n2020-03,0.081\n")
    excel.files = [tmp_path / "calm.csv"]
    excel.press("import_returns", answer)
    assert table_of(excel.book.sheets["Returns"]).value[1][1] == first


def test_an_impossible_return_is_imported_for_check_data_to_find(excel, tmp_path):
    (tmp_path / "bad.csv").write_text("date,Alpha\n2020-01,0.012\n2020-02,-1.5\n2020-03,-0.004\n")
    excel.files = [tmp_path / "bad.csv"]
    assert "Impossible, and kept" in excel.press("import_returns")
    table_of(excel.book.sheets["Returns"]).select()
    excel.press("check_data")
    assert "1 impossible" in excel.book.sheets["Data check"].range("A2").value


def test_check_data_lists_the_findings(excel, gappy):
    fill(excel.book.sheets[0], gappy, "B3")[4, 2].select()
    assert excel.press("check_data") == ""
    sheet = excel.book.sheets["Data check"]
    assert "Sheet1!$B$3:$E$39" in sheet.range("A2").value
    assert [row[:3] for row in table_of(sheet).value] == [row[:3] for row in udfs.DATA_CHECK(gappy)]


def test_clean_whole_columns_need_no_sheet(excel, sample):
    sheet = excel.book.sheets[0]
    fill(sheet, sample["mature"][:13])
    sheet.range("A:C").select()
    assert excel.press("check_data") == "No missing, impossible, stale or spiking value in $A$1:$C$13."
    assert "no gap" in excel.press("backfill_selection")
    sheet.range("A1:A13,C1:C13").select()
    assert "separate areas" in excel.press("check_data")
    assert len(excel.book.sheets) == 1


@pytest.mark.parametrize(("answer", "edges", "more"), [("1", "keep", set()), ("2", "fill", {(1, 3)})])
@pytest.mark.parametrize("across", [False, True])
def test_backfill_marks_exactly_the_filled_cells(excel, gappy, answer, edges, more, across):
    newest_first = [gappy[0], *gappy[:0:-1]]
    source = fill(excel.book.sheets[0], transpose(newest_first) if across else newest_first)
    source.select()
    before = shown(source)
    assert excel.press("backfill_selection", answer) == ""
    table = table_of(excel.book.sheets["Backfilled"])
    expected = [
        [None if cell == "" else cell for cell in row] for row in udfs.PCA_BACKFILL(gappy, edges=edges)
    ]
    assert (transpose(table.value) if across else table.value) == expected
    assert {cell[::-1] if across else cell for cell in shaded(table)} == {(5, 1), (6, 1)} | more
    assert shown(source) == before


def test_backfill_asks_what_prices_are_and_fills_a_skipped_month(excel):
    prices = monthly(a=[100 * 1.01**t for t in range(14)], b=[50 + t + t % 3 for t in range(14)])
    fill(excel.book.sheets[0], prices[:4] + prices[5:]).select()
    excel.press("backfill_selection", "prices")
    table = table_of(excel.book.sheets["Backfilled"])
    assert shaded(table) == {(4, 1), (4, 2)}
    assert table[4, 1].value == pytest.approx(100 * 1.01**3)


def test_currency_cells_are_read_unrounded():
    area = MagicMock()
    area.options().value, area.api.Value2 = [["nav"], [Decimal("1.2346")]], (("nav",), (1.23456789,))
    assert read_cells(area) == [["nav"], [1.23456789]]


def test_import_lets_the_user_choose_the_columns(excel, tmp_path):
    path = tmp_path / "funds.csv"
    path.write_text(
        "date,Alpha,Benchmark,Beta\n2020-01-31,1%,2%,3%\n2020-02-29,2%,-1%,0%\n2020-03-31,-1%,3%,1%\n"
    )
    excel.files = [path]
    assert "2 series ('Benchmark', 'Beta')" in excel.press(
        "import_returns", "choose the columns", "Beta, Benchmark"
    )
