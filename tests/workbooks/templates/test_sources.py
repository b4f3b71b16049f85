"""From files to a workbook: the rate, the benchmark, kinds of factor, terms and limits."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

import udfs
from analytics.errors import InputError
from tests.awkward_data import simulated
from tests.built import blank_tables, block, shown
from tests.support import by_column, by_row, shared_frame, shared_path, stats
from workbooks.readers import ReadOptions
from workbooks.readers.merging import read_files
from workbooks.templates import build
from workbooks.templates.choices import Choices
from workbooks.templates.sources import Sources
from workbooks.update.names import Names
from workbooks.update.series import with_returns


def inputs_of(returns, risk_free=None, returns_are=None, options=(), **files):
    choices = Choices("", risk_free=risk_free, returns_are=returns_are)
    return Sources([returns], **files).read(defaultdict(ReadOptions, options), choices)[0]


def given(name):
    return shared_path(f"inputs/{name}")


def figures(book, name="w_performance"):
    return stats(block(book, name))


def test_a_tracker_of_an_excess_return_has_no_alpha():
    book = build("manager", inputs_of(given("tracker.csv"), factors=given("excess_factors.csv")))
    assert [figures(book)[label] for label in ("alpha", "tracking error")] == pytest.approx([0, 0], abs=1e-6)
    assert any("(a guess)" in str(cell) for cell in shown(book, "Fact sheet"))
    assert ["Mkt-RF", "excess return"] in block(book, "chosen_kinds")


def test_a_constant_factor_takes_no_part_in_the_style():
    book = build("manager", inputs_of(given("zero_factor_fund.csv"), factors=given("zero_factor.csv")))
    weights = {name: row["weight"] for name, row in by_row(block(book, "w_style")).items()}
    assert weights == pytest.approx({"Equity": 0.298, "Cash": 0.702}, abs=5e-4)


@pytest.mark.slow
def test_a_rate_beside_the_funds_is_not_held():
    book = build("fund-of-funds", inputs_of(given("rate_beside_funds.csv")))
    assert (book.value("risk_free_series"), stats(block(book, "w_status"))["funds held"]) == ("RF", 2)
    assert figures(book)["annual volatility"] == pytest.approx(0.0556, abs=5e-5)


@pytest.mark.slow
def test_a_cash_series_is_the_default_rate(tmp_path):
    shared_frame("managers.csv")[["HAM5"]].dropna().to_csv(tmp_path / "fund.csv")
    book = build("manager", inputs_of(tmp_path / "fund.csv", factors=shared_path("data/factors.csv")))
    assert any("are over tbill. The Sortino" in str(cell) for cell in shown(book, "Fact sheet"))
    assert figures(book, "w_unsmoothed_past")["observations"] == figures(book)["observations"]
    book = build("manager", inputs_of(shared_path("data/managers.csv")))
    assert figures(book)["sharpe"] == pytest.approx(1.07, abs=0.005)


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("holdings_values.csv", [0.5, 0.3, 0.2]),
        ("holdings_cash_line.csv", None),
        ("holdings_second_block.csv", None),
    ],
)
def test_holdings_as_administrators_send_them(name, weights):
    book = build("var-backtest", inputs_of(given("three_funds.csv"), holdings=given(name)))
    found = by_column(block(book, "w_weights"))["weight"][:3]
    assert sum(found) == pytest.approx(0.99 if "cash" in name else 1)
    assert found == pytest.approx(weights or found)


@pytest.fixture
def folder(tmp_path):
    _, *rows = simulated(4, 60).returns
    frame = pd.DataFrame(rows, columns=["date", "A", "C", "B", "World"]).set_index("date")
    frame.to_csv(tmp_path / "funds.csv")
    frame[["World"]].set_axis(["Peers"], axis=1).to_csv(tmp_path / "index.csv")
    return tmp_path


def test_a_benchmark_is_a_column_or_a_file_and_never_a_fund(folder):
    named = inputs_of(folder / "funds.csv", benchmark="world")
    assert (named.returns[0][1:], named.settings["benchmark"]) == (["A", "C", "B"], "World")
    own = inputs_of(
        folder / "funds.csv",
        benchmark=folder / "index.csv",
        options={"returns": ReadOptions(columns=("A,B,C",))},
    )
    assert figures(build("manager", own))["beta"] == pytest.approx(figures(build("manager", named))["beta"])
    with pytest.raises(InputError, match="--benchmark-columns") as refusal:
        inputs_of(folder / "index.csv", benchmark=folder / "funds.csv")
    cure = ReadOptions(columns=(str(refusal.value).split('"')[1],))
    assert inputs_of(folder / "index.csv", benchmark=folder / "funds.csv", options={"benchmark": cure})


@pytest.mark.slow
def test_terms_come_from_a_file_and_from_the_holdings_and_a_benchmark_can_be_a_proxy(folder):
    (folder / "held.csv").write_text(
        "fund,weight,strategy,proxy,notice\nA,60%,Macro,World,30\nB,40%,Credit,,60\n"
    )
    (folder / "terms.csv").write_text("fund,dealing\ndefault,monthly\nCredit,yearly\n")
    (folder / "limits.csv").write_text("name,upper\nMacro,30%\nany fund,80%\n")
    files = {
        name: folder / f"{file}.csv"
        for name, file in (("holdings", "held"), ("terms", "terms"), ("limits", "limits"))
    }
    book = build("fund-of-funds", inputs_of(folder / "funds.csv", benchmark="World", **files))
    # The default and the strategy keep their rows, so that a later holding inherits them.
    assert [row[:3] for row in block(book, "liquidity_terms")[1:5]] == [
        ["A", "monthly", 30],
        ["B", "yearly", 60],
        ["default", "monthly", None],
        ["Credit", "yearly", None],
    ]
    assert by_row(block(book, "w_optimised"))["A"]["weight"] <= 0.3 + 1e-6
    assert blank_tables(book) == []
    (folder / "limits.csv").write_text("name,upper\nMarco,30%\n")
    with pytest.raises(InputError, match="nearest name is 'Macro'"):
        inputs_of(folder / "funds.csv", **files)


def test_net_returns_are_not_charged_twice(folder):
    net, gross = (
        build("fees", inputs_of(folder / "funds.csv", returns_are=word)) for word in ("net", "gross")
    )
    reported = [row[1] for row in block(net, "returns")[1:]]
    assert by_column(block(net, "w_schedule"))["net return"] == pytest.approx(reported, abs=1e-9)
    assert [row[1] for row in block(gross, "w_gross")[1:]] == pytest.approx(reported)


@pytest.mark.parametrize(
    "form", ["a file of its own", "two files", "one file", "beside a rate", "a true gap"]
)
def test_a_tracker_on_another_calendar_has_no_alpha(tmp_path, form):
    days = pd.bdate_range("2023-01-02", periods=120, name="date")
    prices = pd.Series(100 * np.random.default_rng(1).normal(1, 0.01, 120).cumprod(), days)
    both = pd.DataFrame({"Tracker": prices.drop(days[[9, 40]]), "Benchmark": prices.drop(days[[25, 41]])})
    if form == "beside a rate":
        both["RF"] = 0.0001
    if form == "a true gap":
        both = pd.DataFrame({name: prices.pct_change().where(both[name].notna()) for name in both}).iloc[1:]
    fund, index, joint = (tmp_path / f"{name}.csv" for name in ("fund", "index", "joint"))
    for table, path in ((both["Tracker"].dropna(), fund), (both["Benchmark"].dropna(), index), (both, joint)):
        table.to_csv(path)
    files = {"a file of its own": [fund], "two files": [fund, index]}.get(form, [joint])
    sources = Sources(files, benchmark=index if files == [fund] else None)
    inputs = sources.read(defaultdict(ReadOptions), Choices(""))[0]
    found = stats(udfs.PERF_STATS(inputs.returns, 0, udfs.RISK_SELECT(inputs.benchmarks, "Benchmark")))
    assert [found["alpha"], found["tracking error"]] == pytest.approx([0, 0], abs=1e-12)
    assert ("is missing" in found["note"]) == (form == "a true gap")
    updated = with_returns(inputs, read_files(files), Names(), [])
    assert (updated.returns, updated.benchmarks) == (inputs.returns, inputs.benchmarks)
