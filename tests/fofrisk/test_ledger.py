"""A portfolio on statements, a NAV and exchange rates, from frames and from files."""

import pandas as pd
import pytest

import fofrisk
from tests.support import shared_path
from tests.udfs.functions.portfolio.test_statements import CEDARS_LOSS, DEC, JAN, NAV, WITH_INVESTORS, returns

MONTHS = [f"2011-{month:02}" for month in range(5, 11)]


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


def funds(**january):
    return frame(returns(**january)).set_index("date")


def test_the_nav_may_be_a_frame_or_a_named_series():
    whole = fofrisk.Portfolio(funds(Ash=0.012), frame(WITH_INVESTORS), nav=frame(NAV))
    assert whole.returns().iloc[-1] == pytest.approx(0.004)
    assert whole.bridge()["costs"].iloc[-1] == pytest.approx(12_000)
    prices = pd.Series([100, 100.3], [DEC, JAN])
    for book in (whole, fofrisk.Portfolio(funds(Ash=0.012), frame(WITH_INVESTORS), nav=prices.rename("nav"))):
        assert book.official().iloc[-1] == pytest.approx(0.003)
    assert fofrisk.details(whole.official(view="status"))["basis"] == "official"
    with pytest.raises(fofrisk.RiskError, match='Name it "nav" or "return"'):
        fofrisk.Portfolio(funds(), frame(WITH_INVESTORS), nav=prices)


def test_a_marked_estimate_is_no_break():
    given = funds(Cedar=-0.5), frame(CEDARS_LOSS)
    assert list(fofrisk.Portfolio(*given).reconcile()["fund"]) == ["Cedar"]
    assert fofrisk.Portfolio(*given, estimates=[{"date": JAN, "fund": "Cedar"}]).reconcile().empty


def test_a_class_is_converted_into_the_books_currency():
    holdings = frame(CEDARS_LOSS).assign(currency=lambda rows: rows.fund.map({"Cedar": "EUR"}))
    rates = pd.Series([1.0, 0.8], [DEC, JAN], name="EURUSD")
    assert fofrisk.Portfolio(funds(Cedar=-0.5), holdings, rates=rates, currency="USD").reconcile().empty
    assert len(fofrisk.Portfolio(funds(Cedar=-0.4), holdings, rates=rates, currency="USD").reconcile()) == 1


@pytest.mark.parametrize("given", [{"currency": "USD"}, {"estimates": [{"date": JAN, "fund": "Ash"}]}])
def test_what_needs_holdings_is_refused_without_them(given):
    with pytest.raises(fofrisk.RiskError, match="no use without holdings"):
        fofrisk.Portfolio(funds(), **given)


@pytest.mark.slow
def test_the_administrators_files_give_the_true_figures_before_and_after_a_workbook(tmp_path):
    folder = shared_path("inputs/ledger")
    navs = (pd.read_csv(folder / f"nav{end}.csv") for end in ["", *(f"_{month}" for month in MONTHS)])
    pd.concat(navs).to_csv(tmp_path / "nav.csv", index=False)
    book = fofrisk.Portfolio(
        [folder / "returns.csv", *(folder / f"returns_{month}.csv" for month in MONTHS)],
        [folder / "statements.csv", *(folder / f"statement_{month}.csv" for month in MONTHS)],
        nav=tmp_path / "nav.csv",
        rates=shared_path("sources/ecb/eurofxref-hist.zip"),
        terms=folder / "terms.csv",
        benchmark="Hedge fund index",
    )
    book.report(tmp_path / "book.xlsx")
    saved = fofrisk.read_workbook(tmp_path / "book.xlsx")
    for each in (book, saved):
        assert (1 + each.returns()["2011":]).prod() - 1 == pytest.approx(-0.055694, abs=1e-6)
        assert (1 + each.official()["2011":]).prod() - 1 == pytest.approx(-0.064856, abs=1e-6)
        assert each.bridge().loc["2011-09-30", "profit"] == pytest.approx(-25_230_873, abs=1)
        [fund] = each.reconcile()["fund"]
        assert fund.startswith("Juniper")
        assert each.as_of("2011-09").reconcile().empty
        assert each.as_of("2011-09").official().iloc[-1] == pytest.approx(-0.074495, abs=1e-6)
    pd.testing.assert_frame_equal(saved.liquidity(), book.liquidity())
