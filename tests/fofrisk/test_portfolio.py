"""A portfolio's methods are the formulas, and its report is the command's."""

import numpy as np
import pandas as pd
import pytest

import fofrisk
from tests.fofrisk.comparing import assert_as_the_formula, assert_same, frame_of, table_of
from tests.office import saved_values
from tests.support import fofrisk as command
from udfs import REGISTRY
from workbooks.templates.inputs import sample_inputs

FORMULAS = sorted(name for name in REGISTRY if name.startswith(("FOF_", "STRESS_")))
SAMPLE = sample_inputs("fund-of-funds")
RETURNS = [SAMPLE.returns[0], *SAMPLE.returns[-100:]]
START = RETURNS[1][0]
HOLDINGS = [
    SAMPLE.holdings[0],
    *(row for row in SAMPLE.holdings[1:] if any(type(cell) is type(START) and cell >= START for cell in row)),
]
CELLS = {
    "returns": RETURNS,
    "holdings": HOLDINGS,
    "factors": SAMPLE.factors,
    "terms": SAMPLE.tables["liquidity_terms"],
    "limits": SAMPLE.tables["weight_limits"],
}
CHOICES = {
    "rebalance": "yearly",
    "risk_free": 0.02,
    "level": 0.9,
    "model": "historical",
    "window": 80,
    "settings": [["draws", 2000], ["window", 48]],
    "kinds": [["Sim Trend", "spread"]],
    "scenarios": [["Covid", "2020-02", "2020-03"]],
    "shocks": [["Sim Equity", -0.2]],
}
TRIED = {"Sim Long/Short": 0.05}
WEIGHTS = {"Sim Long/Short": 0.5, "Sim Distressed": 0.3}
each_formula = pytest.mark.parametrize(
    "formula", [pytest.param(name, marks=[pytest.mark.slow] * (name == "FOF_COMPARE")) for name in FORMULAS]
)


def portfolio(until="2100", **choices):
    returns, factors = (frame_of(CELLS[name]).loc[:until] for name in ("returns", "factors"))
    holdings = table_of(HOLDINGS)
    [dated] = {"date", "as of"} & set(holdings)
    holdings = holdings[pd.to_datetime(holdings[dated]) <= pd.Period(until).end_time]
    tables = {name: table_of(CELLS[name]) for name in ("terms", "limits")}
    return fofrisk.Portfolio(returns, holdings, factors=factors, **tables, **choices)


def ask(book, formula):
    return getattr(book, formula.lower().removeprefix("fof_"))(*[TRIED] * (formula == "FOF_WHAT_IF"))


@pytest.fixture(scope="module")
def chosen():
    return portfolio(**CHOICES)


@pytest.fixture(scope="module")
def earlier():
    return portfolio("2024-05", **CHOICES)


@each_formula
def test_a_method_is_its_formula(chosen, formula):
    names = [each.name for each in REGISTRY[formula].parameters]
    cells = {name: value for name, value in (CELLS | CHOICES).items() if name in names}
    if formula in ("FOF_OPTIMIZE", "FOF_FRONTIER"):
        cells["settings"] = [["risk free", 0.02]]
    if formula == "FOF_WHAT_IF":
        cells["weights"] = TRIED
    assert_as_the_formula(ask(chosen, formula), REGISTRY[formula](**cells))


@each_formula
def test_as_of_a_date_is_the_portfolio_of_the_data_until_then(chosen, earlier, formula):
    assert_same(ask(chosen.as_of("2024-05"), formula), ask(earlier, formula))


def test_without_choices_it_has_the_formulas_defaults():
    cells = REGISTRY["FOF_FORECAST"](RETURNS, HOLDINGS, factors=SAMPLE.factors)
    assert_as_the_formula(portfolio().forecast(), cells)
    assert_as_the_formula(portfolio(level=0.9).forecast(level=0.95), cells)


def test_tried_weights_give_another_portfolio(chosen):
    before, tried = chosen.forecast(), chosen.with_weights(TRIED)
    assert_same(tried.forecast(), chosen.forecast(weights=TRIED))
    assert_same(tried.what_if(), chosen.what_if(TRIED))
    assert_same(tried.returns(), chosen.returns())
    assert (
        tried.exposures().loc["Sim Long/Short", "weight"] == 0.05 and tried.forecast()["var"] != before["var"]
    )
    both = tried.with_weights({"Sim Distressed": 0}).weights()["weight"]
    assert (both["Sim Long/Short"], both["Sim Distressed"]) == (0.05, 0)
    assert_same(chosen.forecast(), before)
    assert repr(tried).endswith("as of 2024-12, with tried weights>")


def test_it_never_changes(returns):
    book = fofrisk.Portfolio(returns, WEIGHTS)
    before = book.returns().copy()
    returns.iloc[:] = 0.01
    given = book.returns()
    given.iloc[:] = 0
    assert_same(book.returns(), before)
    with pytest.raises(AttributeError, match="never changes"):
        book.level = 0.99


def test_undated_returns_keep_their_index_and_make_no_report(returns, tmp_path):
    undated = returns.set_axis(range(10, 226))
    book = fofrisk.Portfolio(undated, WEIGHTS)
    assert_same(book.returns(), fofrisk.fof_returns(undated, WEIGHTS))
    assert book.returns().index.equals(undated.index)
    with pytest.raises(fofrisk.InputError, match="needs dates"):
        book.report(tmp_path / "risk.xlsx")


def test_a_benchmark_among_the_returns_is_no_fund_and_that_is_said(returns, factors):
    book = fofrisk.Portfolio(returns.iloc[:, :2].assign(Benchmark=factors["Sim Equity"]))
    assert book.weights()["weight"].to_dict() == {"Sim Long/Short": 0.5, "Sim Market Neutral": 0.5}
    assert "'Benchmark'" in fofrisk.notes(book)["returns"] and "equal" in fofrisk.notes(book)["holdings"]


def test_cash_earns_a_series_or_a_named_factor(returns, factors):
    expected = fofrisk.fof_returns(returns, WEIGHTS, risk_free=factors["Sim Cash"], factors=factors)
    for rate in (factors["Sim Cash"], "sim cash"):
        assert_same(fofrisk.Portfolio(returns, WEIGHTS, factors=factors, risk_free=rate).returns(), expected)


def test_the_optimiser_keeps_the_rate_beside_its_own_settings(returns):
    book = fofrisk.Portfolio(returns.iloc[:, :3], risk_free=0.04)
    both = {"shrinkage": 0.5, "risk free": 0.04}
    expected = fofrisk.fof_optimize(returns.iloc[:, :3], "max-sharpe", settings=both)["weight"]
    np.testing.assert_allclose(book.optimize("max-sharpe", settings={"shrinkage": 0.5})["weight"], expected)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda r: fofrisk.Portfolio(r, {"Sim Nobody": 1}), "Sim Nobody"),
        (lambda r: fofrisk.Portfolio(r, {}), "holdings"),
        (lambda r: fofrisk.Portfolio(r, level=95), "try 0.95"),
        (lambda r: fofrisk.Portfolio(r, model="best"), "Use one of"),
        (lambda r: fofrisk.Portfolio(r, settings={"window": 24}), "without factors"),
        (lambda r: fofrisk.Portfolio(r, kind="percent"), "returns is no file"),
        (lambda r: fofrisk.Portfolio(r, risk_free=np.nan), "risk_free is nan"),
        (lambda r: fofrisk.Portfolio(r, limits={"Sim Nobody": (0, 0.1)}), "Sim Nobody"),
        (lambda r: fofrisk.Portfolio(r, terms={"default": {"dealing": "monthly", "wait": 30}}), "wait"),
        (lambda r: fofrisk.Portfolio(r, "absent.csv"), "absent.csv"),
        (lambda r: fofrisk.Portfolio(r).exposures(), "factors"),
        (lambda r: fofrisk.Portfolio(r).as_of("1990-01"), "later date"),
        (lambda r: fofrisk.Portfolio(r).as_of("soon"), "not a date"),
        (lambda r: fofrisk.Portfolio(r).as_of("2020-01").as_of("2021-01"), "nothing later"),
        (lambda r: fofrisk.Portfolio(r).with_weights({"Sim Nobody": 0.1}), "Sim Nobody"),
        (lambda r: fofrisk.Portfolio(r).with_weights({"Sim Distressed": 0.9}), "add up to"),
        (lambda r: fofrisk.Portfolio(r).with_weights({}), "no fund"),
    ],
)
def test_what_cannot_be_used_is_refused(returns, make, words):
    with pytest.raises(fofrisk.RiskError, match=words):
        make(returns)


@pytest.fixture
def files(tmp_path):
    paths = {}
    for name, cells in CELLS.items():
        paths[name] = tmp_path / f"{name}.csv"
        table_of(cells).to_csv(paths[name], index=False)
    return paths


@pytest.mark.slow
def test_files_give_the_commands_workbook(files, tmp_path):
    flags = [part for name, path in list(files.items())[1:] for part in (f"--{name}", path)]
    run = command("report", files["returns"], *flags, "--level", "0.99", "-o", tmp_path / "command.xlsx")
    assert run.returncode == 0, run.stderr
    book = fofrisk.Portfolio(**files, level=0.99)
    lines = book.report(tmp_path / "python.xlsx")
    assert saved_values(tmp_path / "python.xlsx") == saved_values(tmp_path / "command.xlsx")
    assert len(lines) == len(run.stdout.splitlines())
    assert_same(book.limits(), portfolio(level=0.99).limits())


def test_a_report_replaces_nothing_unasked(files, tmp_path):
    book = fofrisk.Portfolio(files["returns"], files["holdings"], holdings_decimal="point")
    (tmp_path / "risk.pdf").write_text("mine")
    with pytest.raises(fofrisk.InputError, match="force=True"):
        book.report(tmp_path / "risk.xlsx", pdf=True)
    assert (tmp_path / "risk.pdf").read_text() == "mine" and not (tmp_path / "risk.xlsx").exists()


@pytest.mark.slow
@pytest.mark.parametrize("day", ["2024-05", "2024-06-15"])
def test_a_report_has_the_portfolios_choices_date_and_tried_weights(chosen, tmp_path, day):
    book = chosen.as_of(day)
    book.with_weights(TRIED).report(tmp_path / "risk.xlsx")
    saved = fofrisk.read_workbook(tmp_path / "risk.xlsx")
    assert fofrisk.details(saved.status())["as of"] == pd.Timestamp("2024-05-31")
    for method in ("returns", "forecast", "risk", "limits", "stress_replay", "stress_shock"):
        assert_same(getattr(saved, method)(), getattr(book, method)())
    assert_same(saved.what_if(), book.what_if(TRIED))


@pytest.mark.slow
def test_a_report_has_the_series_and_the_holdings_of_any_layout(returns, factors, tmp_path):
    holdings = fofrisk.fof_weights(returns, WEIGHTS)
    rate, index = factors["Sim Cash"] + 0.001, factors["Sim Equity"].rename("World")
    choices = {"style_factors": ["Sim Cash", "Sim Credit"], "model": "f-ewma-n"}
    book = fofrisk.Portfolio(returns, holdings, factors=factors, risk_free=rate, benchmark=index, **choices)
    book.report(tmp_path / "risk.xlsx")
    saved = fofrisk.read_workbook(tmp_path / "risk.xlsx")
    assert_same(saved.returns(), book.returns())
    assert_same(saved.forecast(), book.forecast())
    assert "World" in saved_values(tmp_path / "risk.xlsx").values()
