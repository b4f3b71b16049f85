import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import udfs
from analytics.errors import InputError, RiskError
from tests.support import by_column, by_row, monthly, stats
from workbooks.csv_output import write_csv
from workbooks.readers import read_database, read_selection
from workbooks.sample import sample_factors, sample_faulty_returns, sample_returns
from workbooks.screen import ScreenSettings, screen_database, write_ranking
from workbooks.screen.figures import PERFORMANCE

SOUND = np.round(np.random.default_rng(1).normal(0.005, 0.02, (6, 40)), 4)


def screen(cells, factors=None, **settings):
    markets = factors and read_selection(factors, "factors")
    return screen_database(read_selection(cells, "funds"), markets, ScreenSettings(**settings))


def by_fund(ranking):
    return {row["fund"]: row for row in ranking.rows}


def columns(grid, names):
    return [[row[0], *(row[grid[0].index(name)] for name in names)] for row in grid]


@pytest.fixture
def mixed(tmp_path):
    cells = monthly(
        **{"=1+1": SOUND[0]},
        sound=SOUND[1],
        text=SOUND[2],
        percent=100 * SOUND[3][::-1],
        young=[None] * 35 + [0.03, 0.031, 0.029, 0.03, 0.032],
        newborn=[None] * 39 + [0.01],
        empty=[None] * 40,
        closed=[*SOUND[4][:30], *[None] * 10],
        gap=[*SOUND[5][:20], None, *SOUND[5][21:]],
        constant=[0.004] * 40,
        Sound=SOUND[2],
        nav=100 * np.cumprod(1 + SOUND[3]),
    )
    cells[5][3] = "tbc"
    cells = [[*row, "words"] for row in cells]
    write_csv(tmp_path / "funds.csv", cells)
    factors = read_selection(monthly(market=SOUND[1] / 2 + SOUND[0] / 9), "factors")
    return screen_database(read_database(tmp_path / "funds.csv"), factors, ScreenSettings())


def test_the_figures_are_those_of_the_worksheet_functions():
    funds, factors = sample_returns(), sample_factors()
    ranking = screen(funds, factors, level=0.99, risk_free=0.02)
    peers = by_row(udfs.PEER_RANKS(funds, 0.02))
    assert [row["rank"] for row in ranking.rows] == list(range(1, len(peers) + 1))
    for name, row in by_fund(ranking).items():
        fund = columns(funds, [name])
        expected = stats(udfs.PERF_STATS(fund, 0.02)) | stats(udfs.VAR_FORECAST(fund, 0.99))
        assert all(
            row[title] == pytest.approx(expected[title], rel=1e-12) for title in (*PERFORMANCE, "var", "es")
        )
        assert row["rank"] == peers[name]["sharpe rank"]
        screened = by_row(udfs.FACTOR_SCREEN(fund, factors, 3, method="stepwise"))
        chosen = {found["order"]: factor for factor, found in screened.items() if found["selected"]}
        assert chosen == {order: row[f"factor {order}"] for order in (1, 2, 3) if f"factor {order}" in row}
        if chosen:
            betas = by_row(udfs.FACTOR_BETAS(fund, columns(factors, chosen.values())))
            assert all(
                row[f"beta {order}"] == pytest.approx(betas[own]["beta"]) for order, own in chosen.items()
            )
            assert row["r squared"] == pytest.approx(betas["r squared"]["beta"])
            assert betas["note"]["beta"] in row["note"]


def test_a_known_exposure_is_found():
    factors = monthly(a=SOUND[0], b=SOUND[1], c=SOUND[2])
    (row,) = screen(monthly(fund=0.001 - 0.7 * SOUND[1] + 0.3 * SOUND[2] + SOUND[3] / 100), factors).rows
    assert (row["factor 1"], row["factor 2"]) == ("b", "c")
    assert (row["beta 1"], row["beta 2"]) == pytest.approx((-0.7, 0.3), abs=0.01)


def test_the_flags_are_those_of_the_data_check():
    funds = sample_faulty_returns()
    found = by_column(udfs.DATA_CHECK(funds))
    flagged = {
        (row["fund"], flag.split()[0])
        for row in screen(funds).rows
        for flag in row["flags"].split("; ")
        if flag
    }
    assert flagged == set(zip(found["series"], found["problem"], strict=True))


def test_a_bad_fund_is_reported_in_its_row_and_harms_no_other(mixed):
    rows = by_fund(mixed)
    assert {name for name, row in rows.items() if "rank" in row} == {
        "=1+1",
        "sound",
        "Sound",
        "closed",
        "gap",
        "nav",
    }
    assert {name: row["flags"] for name, row in rows.items()} == {
        "=1+1": "",
        "sound": "name repeated",
        "Sound": "name repeated",
        "text": "unreadable",
        "percent": "unreadable",
        "young": "short",
        "newborn": "short",
        "empty": "empty",
        "closed": "ends 2002-06",
        "gap": "missing 2001-09",
        "constant": "constant",
        "nav": "from prices",
        "words": "unreadable",
    }
    assert "'tbc' in row 6" in rows["text"]["note"]
    assert "percent points" in rows["percent"]["note"]
    assert "No forecast" in rows["gap"]["note"]
    assert "max drawdown" not in rows["gap"]
    assert rows["sound"]["sharpe"] == pytest.approx(udfs.SHARPE_RATIO(monthly(a=SOUND[1])))
    assert mixed.summary == "6 of 13 funds ranked by sharpe; 12 with data flags, of which 3 unreadable."


def test_less_risk_ranks_first_and_so_does_a_fund_without_a_loss():
    cells = monthly(wild=2 * SOUND[0], calm=SOUND[0], lossless=np.abs(SOUND[0]) / 4)
    for measure in ("var", "drawdown", "volatility"):
        assert list(by_fund(screen(cells, rank_by=measure))) == ["lossless", "calm", "wild"]
    assert screen(cells, rank_by="sortino").rows[0]["fund"] == "lossless"


@pytest.mark.slow
def test_two_processes_give_the_rows_of_one():
    values = np.random.default_rng(2).normal(0.005, 0.02, (400, 14))
    funds = read_selection(monthly(**{f"fund {i}": each for i, each in enumerate(values)}), "funds")
    done, settings = [], ScreenSettings(jobs=2)
    shared = screen_database(funds, None, settings, lambda count, total, step: done.append((count, total)))
    assert shared.rows == screen_database(funds, None, replace(settings, jobs=1)).rows
    assert done == [(count, 400) for count in range(50, 401, 50)]


def test_the_workbook_and_the_csv_file_hold_the_same_values_and_no_formula(mixed, tmp_path):
    for name in ("ranking.xlsx", "ranking.csv"):
        write_ranking(mixed, tmp_path / name)
    sheet = openpyxl.load_workbook(tmp_path / "ranking.xlsx")["Ranking"]
    assert not any(cell.data_type in "fe" for row in sheet.iter_rows() for cell in row)
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("C2", sheet.dimensions)
    header, *rows = sheet.values
    with (tmp_path / "ranking.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    for row, line, expected in zip(rows, lines, mixed.rows, strict=True):
        cells = {title.split("\n")[0]: cell for title, cell in zip(header, row, strict=True)}
        assert cells["fund"] == expected["fund"] == line["fund"].removeprefix("'")
        assert not line["fund"].startswith("=")
        assert cells["var"] == pytest.approx(expected.get("var"))
        assert (float(line["var"]) if line["var"] else None) == pytest.approx(expected.get("var"))


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"level": 95}, "--level is 95"), ({"risk_free": 3}, "--risk-free is 3"), ({"jobs": 0}, "--jobs is 0")],
)
def test_impossible_settings(settings, words):
    with pytest.raises(RiskError, match=words):
        ScreenSettings(**settings)


def test_factors_of_another_frequency_are_refused_with_the_flag():
    quarterly = udfs.TO_RETURNS(monthly(a=SOUND[1]), "returns", "quarterly")
    with pytest.raises(InputError, match="--factors-frequency quarterly"):
        screen(quarterly, monthly(b=SOUND[0]))
