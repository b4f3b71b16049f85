"""Calls as each release's users wrote them, wherever the releases' signatures differ."""

from datetime import date
from unittest.mock import MagicMock

import pytest

import tests.pywin32_stand_ins  # noqa: F401 - the add-in's modules import pywin32
from tests.awkward_data import simulated
from tests.built import block
from workbooks.csv_output import write_csv
from workbooks.saved_workbook import SavedWorkbook
from workbooks.sheets.sheet import Sheet
from workbooks.sheets.styles import DATE
from workbooks.templates.frame.model import Model
from workbooks.templates.pages.factor_model import FactorModel
from workbooks.templates.pages.fee_history import add_gross_to_net
from xl_addin.cli.convert import convert
from xl_addin.cli.screen import screen
from xl_addin.cli.workbooks import report
from xl_addin.excel.macros.output import format_table, write_table

TABLE = [["date", "fund"], [date(2020, 1, 31), 0.01]]


@pytest.fixture
def funds(tmp_path):
    write_csv(tmp_path / "funds.csv", simulated(3, 36).returns)
    return tmp_path / "funds.csv"


def test_a_table_is_formatted_without_a_user():
    area = write_table(MagicMock(), TABLE, "0.0%")
    assert (area.number_format, area[:, 0].number_format) == ("0.0%", DATE)
    format_table(area, TABLE, "0%")
    assert area.number_format == "0%"


def test_a_table_is_formatted_through_a_user():
    user = MagicMock()
    area = write_table(MagicMock(), TABLE, "0.0%", user)
    format_table(area, TABLE, "0%", user=user)
    assert [each.args[1] for each in user.set_format.call_args_list] == ["0.0%", DATE, "0%", DATE]


def test_gross_to_net_takes_the_returns_under_either_name():
    def schedule(add):
        model = Model(simulated(3, 36))
        name = model.chosen_fund()
        add(model, model.pick("fund", model.filled, name), name)
        return block(model.book, "w_schedule")

    by_place = schedule(add_gross_to_net)
    assert len(by_place) == 37
    assert schedule(lambda model, own, name: add_gross_to_net(model, gross=own, name=name)) == by_place
    assert schedule(lambda model, own, name: add_gross_to_net(model, given=own, name=name)) == by_place


def test_a_sheet_takes_the_fields_of_both_releases():
    first = Sheet("A", "input", charts=[], sections=[4], frozen=(1, 0), one_page=True)
    second = Sheet("A", "input", {}, {}, {}, [], {}, {}, [], [], [], {}, [], [4], (1, 0), True)
    assert vars(first) == vars(second)


def test_a_model_has_the_blocks_of_both_releases():
    model = Model(simulated(4, 36))
    held, filled = (block(model.book, each.name) for each in (model.held_as_reported, model.filled))
    assert (held[-9][3], type(filled[-9][3])) == ("", float)
    assert block(model.book, model.style_factors.name) and block(model.book, model.findings.name)


def test_risk_is_of_other_holdings_or_of_other_weights():
    model = Model(simulated(3, 48))
    factors, sheet = FactorModel(model), model.book.add_sheet("Other")
    other = sheet.area(0, 0, 2, 2)
    sheet.write_rows(other, [["fund", "weight"], ["Fund 1", 0.1]])
    blocks = (
        factors.risk,
        factors.risk_of("a", "A", holdings=other),
        factors.risk_of("b", "B", weights=other),
        factors.risk_of("c", "C", other),
    )
    today, held, tried, by_place = (
        model.book.calculation.evaluate(each.statistic("volatility").first) for each in blocks
    )
    assert tried == by_place < today
    assert 0 < held < tried


def test_convert(funds, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    convert(funds, first, kind="returns", frequency="yearly", sheet=None, force=True)
    convert([funds], second, True, kind="returns", frequency="yearly")
    assert first.read_text() == second.read_text()
    assert len(first.read_text().splitlines()) < 6


def test_screen(funds, tmp_path):
    first, second = tmp_path / "first.csv", tmp_path / "second.csv"
    screen(funds, first, None, 0.99, 0.02, "sharpe", 12, 1, kind="returns", force=True)
    screen(funds, second, None, 0.99, "2%", "sharpe", 12, 1, None, True, kind="returns")
    assert first.read_text() == second.read_text()


@pytest.mark.slow
def test_report(funds, tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    choices = None, None, "fees", None, "Fund 1", 0.95
    report(funds, first, *choices, 0.02, False, False, True, kind="returns", holdings_sheet=None)
    report([funds], second, *choices, "2%", False, False, True, None, None, None, None, kind="returns")
    assert SavedWorkbook(first).inputs() == SavedWorkbook(second).inputs()
    assert SavedWorkbook(first).cell("risk_free") == 0.02
