"""The table of moves is true, and the adapters behind it give what the releases gave."""

import ast
import importlib
import subprocess
import sys

import numpy as np
import pytest

import udfs
from analytics._moves import moves
from tests.released.interface import modules
from tests.released.test_interface import PINS
from tests.support import ROOT, by_column, stats
from udfs.arguments import read_returns
from udfs.cells.grid import to_grid
from udfs.tables.holdings import read_holdings

RELEASED = {module for pin in PINS.values() for module in pin["names"]}


@pytest.mark.parametrize("old", moves())
def test_a_move_leads_from_a_released_module_to_modules_that_exist(old):
    entry, module = moves()[old], importlib.import_module(old)
    homes = [importlib.import_module(each) for each in entry["to"]]
    assert old in RELEASED and all(each.__file__ for each in homes)
    for name in entry.keys() - {"to"}:
        assert any(getattr(module, name) is vars(each).get(entry[name]) for each in homes)
    assert not hasattr(module, "no_such_name")


@pytest.mark.slow
def test_old_imports_work_as_the_first_of_a_program():
    program = (
        "from analytics.portfolio.book import Book\n"
        "from udfs.cells import holdings, panel\n"
        "from udfs.fits.portfolio import *\n"
        "import udfs.functions.fees\n"
        "print(Book.__name__, panel.Panel.__name__, holdings.MAX_TOTAL, MAX_FUNDS)\n"
        "print(udfs.functions.fees.FEE_SCHEDULE.name)"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT, check=True
    )
    assert run.stdout.split() == ["TrackRecord", "Panel", "1.005", "2000", "FEE_SCHEDULE"]
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("analytics.portfolio.no_such_module")


@pytest.mark.slow
def test_the_source_imports_nothing_from_an_old_place():
    current = modules()
    for path in current.values():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in moves():
                own = vars(importlib.import_module(node.module))
                assert node.module in current and all(each.name in own for each in node.names), path


def test_a_new_module_declares_what_it_offers():
    moved = {home for entry in moves().values() for home in entry["to"]}
    new = (name for name, path in modules().items() if path.name != "__init__.py")
    assert [
        n for n in new if n not in RELEASED | moved and not hasattr(importlib.import_module(n), "__all__")
    ] == []


def test_the_loose_parts_of_a_portfolio_agree_with_the_formulas(sample):
    from analytics.portfolio.backtest import past_of
    from udfs.tables.held_history import HeldHistory

    from udfs.fits import book, book_forecasts, book_notes, portfolio, portfolio_notes, results

    cells = sample["funds"], sample["factors"], sample["holdings"]
    returns, factors = (read_returns(to_grid(each, "returns"), "returns") for each in cells[:2])
    holdings = read_holdings(to_grid(cells[2], "holdings"), "holdings")
    held, model = (
        book.opened(returns, holdings, "monthly", 0, None),
        portfolio.fitted(returns, factors, holdings, None),
    )
    risk, funds = stats(udfs.FOF_RISK(*cells)), by_column(udfs.FOF_EXPOSURES(*cells))
    assert book.actual_returns(held).tolist() == by_column(udfs.FOF_RETURNS(*cells[::2]))["portfolio"]
    assert book_notes.statuses(held) == by_column(udfs.FOF_WEIGHTS(*cells[::2]))["status"]
    assert (
        book_notes.late_note(held=held, weights=held.weights(None), letters=150)
        == stats(udfs.FOF_STATUS(*cells[::2]))["late note"]
    )
    realised = by_column(udfs.FOF_BACKTEST(*cells[::2], window=60))["return"]
    assert book_forecasts.BookBacktest.of(held, 60, None).realised[:9].tolist() == realised[:9]
    assert past_of(book=held.book, window=60).realised[0] == realised[0]
    assert HeldHistory.of(returns, holdings, 0).funds.names == held.reported.names
    assert results.rows_of(udfs.FOF_PAST_RISK, returns, holdings)[-1]["fund"] == "total"
    assert model.alphas.tolist() == funds["alpha"][:-1]
    assert np.nanstd(model.pro_forma, ddof=1) == pytest.approx(risk["long-run volatility"])
    assert (
        portfolio.simulated(returns, factors, holdings, None).distribution.value_at_risk(0.95) == risk["var"]
    )
    assert [*portfolio_notes.fund_notes(model), portfolio_notes.portfolio_note(model)] == funds["note"]
    first_release = portfolio.Portfolio(*list(vars(model).values())[:9])
    assert first_release.pro_forma == pytest.approx(model.pro_forma, nan_ok=True)
