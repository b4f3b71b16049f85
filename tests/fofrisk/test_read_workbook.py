"""A workbook's portfolio gives the figures that the workbook shows."""

import shutil
from datetime import datetime

import openpyxl
import pytest

import fofrisk
from tests.fofrisk.comparing import assert_as_the_formula, assert_same
from tests.support import ROOT, shared_path
from tests.support import fofrisk as command
from workbooks.rebuild import rebuild

pytestmark = pytest.mark.slow

DEMO = ROOT / "workbooks" / "templates" / "fund-of-funds.xlsx"
RELEASED = ROOT / "tests" / "released"
# The working table that shows each method's result.
SHOWN = {
    **{name: name for name in ("attribution", "candidates", "density", "estimates", "exposures", "families")},
    **{name: name for name in ("factor_risk", "forecast", "frontier", "fund_risk", "groups", "history")},
    **{name: name for name in ("limits", "pro_forma", "risk_history", "status", "watch", "weights")},
    **{"backtest": "rolling", "change": "var_change", "contribution": "by_fund", "optimize": "optimised"},
    **{"returns": "portfolio", "risk": "model_risk", "what_if": "trial"},
    **{"stress_replay": "replay", "stress_shock": "shocks"},
}


def cells(book, name):
    [(sheet, address)] = book.defined_names[name].destinations
    return book[sheet][address]


def saved_table(book, name):
    """A working table without its spare cells."""
    rows = [["" if cell.value is None else cell.value for cell in row] for row in cells(book, f"w_{name}")]
    width = sum(title != "" for title in rows[0])
    return [[float(c) if type(c) is int else c for c in row[:width]] for row in rows if row[0] != ""]


def assert_shows(portfolio, path, methods=SHOWN):
    book = openpyxl.load_workbook(path, data_only=True)
    for method in methods:
        # A workbook may have been saved on another processor, where a search ends a rounding error away.
        result, saved = getattr(portfolio, method)(), saved_table(book, SHOWN[method])
        if method == "status" and path.parent.name == "format-2":
            result = result.drop(["other", "profit", "from statement"])  # These rows have been added since.
        assert_as_the_formula(result, saved, within=1e-5)


@pytest.mark.parametrize(
    "path", [DEMO, RELEASED / "format-2" / "fund-of-funds.xlsx"], ids=["demo", "format 2"]
)
def test_the_methods_give_the_saved_figures(path):
    assert_shows(fofrisk.read_workbook(path), path)


def test_format_1_gives_its_saved_returns_and_the_figures_of_a_rebuild(tmp_path):
    old = RELEASED / "format-1" / "fund-of-funds.xlsx"
    portfolio = fofrisk.read_workbook(old)
    assert "older layout" in fofrisk.notes(portfolio)[old.name]
    saved = [row[1] for row in saved_table(openpyxl.load_workbook(old, data_only=True), "portfolio")[1:]]
    assert portfolio.returns().tail(30).tolist() == pytest.approx(saved[-30:])
    rebuild(old)[0].save(tmp_path / "rebuilt.xlsx")
    assert_shows(portfolio, tmp_path / "rebuilt.xlsx")


def test_changed_settings_count_and_are_written_again(tmp_path):
    book = openpyxl.load_workbook(DEMO)
    typed = {
        **{
            "level": 0.9,
            "var_model": "f-ewma-n",
            "var_window": 48,
            "rebalancing": "never",
            "most_weight": 0.4,
        },
        **{"start_date": datetime(2015, 1, 31), "end_date": datetime(2024, 6, 30), "objective": "max-sharpe"},
        **{"cash_earns": "the risk-free rate", "candidate_weight": 0.1, "terms_confirmed": "no"},
    }
    for name, value in typed.items():
        cells(book, name).value = value
    cells(book, "trial_weights")[1][1].value = 0.05
    cells(book, "model_settings")[2][1].value = 48
    cells(book, "chosen_kinds")[8][1].value = "spread"
    cells(book, "crises")[5][2].value = datetime(2020, 6, 30)
    cells(book, "shocks")[1][0].value, cells(book, "shocks")[1][1].value = "Sim Equity", -0.3
    book.create_sheet("Mine")["A1"] = "my own work"
    book.save(tmp_path / "typed.xlsx")
    portfolio = fofrisk.read_workbook(tmp_path / "typed.xlsx")
    lines = portfolio.report(tmp_path / "again.xlsx")
    assert any("Not carried over" in line and "Mine" in line for line in lines)
    assert_shows(portfolio, tmp_path / "again.xlsx")
    again = openpyxl.load_workbook(tmp_path / "again.xlsx")
    assert {name: cells(again, name).value for name in typed} == typed
    portfolio.as_of("2023-12").report(tmp_path / "earlier.xlsx")
    assert_shows(portfolio.as_of("2023-12"), tmp_path / "earlier.xlsx")
    with pytest.raises(fofrisk.InputError, match="also an input"):
        portfolio.report(tmp_path / "typed.xlsx", force=True)


def test_after_an_update_of_several_months(tmp_path):
    shutil.copy(DEMO, tmp_path / "demo.xlsx")
    last = fofrisk.read_returns(DEMO, sheet="Returns").tail(2).dropna(axis=1)
    last.set_axis(["2025-01-31", "2025-02-28"]).rename_axis("date").to_csv(tmp_path / "new.csv")
    run = command("update", "demo.xlsx", "new.csv", "-o", "updated.xlsx", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    portfolio = fofrisk.read_workbook(tmp_path / "updated.xlsx")
    assert fofrisk.details(portfolio.change())["since"] == datetime(2024, 12, 31)
    assert_shows(portfolio, tmp_path / "updated.xlsx")


def test_the_shared_book_before_and_after_its_update(tmp_path):
    folder = shared_path("inputs/book")
    files = {name: folder / f"{name}.csv" for name in ("holdings", "terms", "limits")}
    book = fofrisk.Portfolio(folder / "returns_2011-08.csv", factors=shared_path("data/factors.csv"), **files)
    assert (1 + book.returns()["2008"]).prod() - 1 == pytest.approx(-0.14312, abs=1e-5)
    book.report(tmp_path / "august.xlsx")
    august = fofrisk.read_workbook(tmp_path / "august.xlsx")
    assert_shows(august, tmp_path / "august.xlsx")
    for method in ("forecast", "risk", "limits", "candidates"):
        assert_same(getattr(august, method)(), getattr(book, method)())
    new = folder / "returns_2011-09.csv", "--holdings", folder / "holdings_2011-09.csv"
    run = command("update", "august.xlsx", *new, "-o", "september.xlsx", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert_shows(fofrisk.read_workbook(tmp_path / "september.xlsx"), tmp_path / "september.xlsx")


def test_another_template_is_refused():
    with pytest.raises(fofrisk.InputError, match="is a fees workbook"):
        fofrisk.read_workbook(DEMO.with_name("fees.xlsx"))
