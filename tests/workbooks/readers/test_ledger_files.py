"""Files of NAVs, of exchange rates, of terms and of limits, and any of them in a zip archive."""

import zipfile
from datetime import date, datetime

import pytest

from analytics.construction.liquidity import Span, ladder
from analytics.errors import RiskError
from udfs.tables.limits import read_limits
from udfs.tables.liquidity_terms import read_liquidity_terms
from workbooks.readers import ReadOptions, read_book, read_nav_file, read_rates_file, read_series
from workbooks.readers.tables import LIMITS, TERMS, read_table_file

JANUARY, FEBRUARY = datetime(2024, 1, 31), datetime(2024, 2, 29)


@pytest.mark.parametrize(
    "text",
    [
        "Date,NAV per share,Net assets,Subscriptions,Redemptions\n2024-01-31,101.5,5000000,200000,0\n",
        "Official NAV\nIn USD thousands\n\nMonth end,Unit price,NAV,Net flows\nJan-24,101.5,5000,200\n",
        "Datum;Anteilwert;Fondsvermögen (Mio. EUR);Zeichnungen (EUR "
        "'000);Rücknahmen\n31.01.2024;101,50;5,0;200;-\n",
        "Year,Month,NAV/Share (USD),Total net assets,Net subscriptions\n2024,1,101.5,5000000,200000\n",
        "Valuation date,2024-01-31\nNAV,101.5\nAUM,5000000\nSubscriptions,200000\nRedemptions,0\n",
    ],
)
def test_forms_of_one_nav(saved, text):
    assert read_nav_file(saved(text)).grid == [
        ["date", "nav", "net assets", "subscriptions", "redemptions"],
        [JANUARY, 101.5, 5e6, 2e5, 0],
    ]


@pytest.mark.parametrize(
    ("title", "cell", "kind"),
    [
        ("Return", "0.87%", None),
        ("Return", "0.87", None),
        ("Net return", "0.0087", None),
        ("MTD (%)", "0.87", None),
        ("Our fund", "0.87%", None),
        ("Return (%)", "0.0087", "returns"),
    ],
)
def test_one_official_return(saved, title, cell, kind):
    reading = read_nav_file(saved(f"Date,{title}\n2024-01-31,{cell}\n"), ReadOptions(kind=kind))
    assert [reading.grid[0], reading.grid[1][1]] == [["date", "return"], 0.0087]


def test_the_navs_settle_the_unit_of_the_returns(saved):
    text = "Date,NAV,Return,YTD\n2024-02-29,100.05,0.05,0.05\n2024-01-31,100,,\n"
    reading = read_nav_file(saved(text))
    assert (
        reading.grid[1:] == [[JANUARY, 100, None], [FEBRUARY, 100.05, 0.0005]] and "'YTD'" in reading.account
    )


@pytest.mark.parametrize(("nav", "title"), [(101.5, "nav"), (1_500_000, "net assets")])
def test_a_bare_nav_is_told_by_the_flows_beside_it(saved, nav, title):
    assert read_nav_file(saved(f"Date,NAV,Subscriptions\n2024-01-31,{nav},200000\n")).grid[0][1] == title


def test_a_date_marked_as_an_estimate_is_left_out(saved):
    assert len(read_nav_file(saved("Date,NAV,Class\nJan 2024,100,E\nFeb 2024 (est),101,E\n")).grid) == 2


def test_an_estimated_nav_is_not_official(saved):
    reading = read_nav_file(saved("Date,NAV,Status\n2024-01-31,100,Final\n2024-02-29,101,Estimate\n"))
    assert reading.grid[1:] == [[JANUARY, 100]] and "2024-02-29" in reading.account


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Date,Return\n2024-01-31,0.05\n", "could be 0.05% or 5%"),
        ("Date,NAV\n2024-01-31,100\n2024-01-31,98\n", "row 2 .* again in row 3"),
        ("Date,NAV\n2024-01-31,100\n2024-02-29,1010\n", "from 100 to 1010 in row 3"),
        ("Date,NAV\n2024-01-31,100\n2024-02-31,101\n", "'2024-02-31' in row 3"),
        ("Date,NAV\n2024-01-31,tbc\n", "'tbc' in row 2"),
        ("Date,NAV,Net assets\n2024-01-31,100,5,000,000\n", "more values than the header"),
        ("Date,Class A NAV,Class B NAV\n2024-01-31,100,98\n", "Leave one out"),
    ],
)
def test_refusals_of_navs(saved, text, words):
    with pytest.raises(RiskError, match=words):
        read_nav_file(saved(text))


def test_daily_rates_at_month_ends(saved):
    path = saved(
        "Date,USD,GBP,CYP,\n2024-03-05,1.09,0.86,N/A,\n2024-02-29,1.08,0.85,N/A,\n2024-02-28,1.07,0.84,N/A,\n"
        "2024-01-31,1.1,N/A,N/A,\n2024-01-30,1.2,0.87,N/A,\n"
    )
    reading = read_rates_file(path)
    assert reading.grid == [["date", "USD", "GBP"], [JANUARY, 1.1, 0.87], [FEBRUARY, 1.08, 0.85]]
    assert "2024-03-05" in reading.account and reading.only(["usd", "EUR"])[0] == ["date", "USD"]
    assert len(read_rates_file(path, daily=True).grid) == 6


@pytest.mark.parametrize(
    "text",
    [
        "Date,EURUSD,USDJPY,GBPUSD\n2024-01-31,1.1,150,1.3\n",
        "Date;EUR/USD;JPY per USD;GBPUSD Curncy\n31.01.2024;1,10;150;1,30\n",
        "Date,Pair,Rate\n2024-01-31,EURUSD,1.1\n2024-01-31,USDJPY,150\n2024-01-31,GBPUSD,1.3\n",
    ],
)
def test_pairs(saved, text):
    assert read_rates_file(saved(text)).only(["EUR", "JPY"]) == [
        ["date", "EURUSD", "USDJPY"],
        [JANUARY, 1.1, 150],
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Date,EUR,GBP\n2024-01-31,0.92,0.79\n", "not units per euro"),
        ("Date,USD\n2024-01-31,0\n", "'0' in row 2"),
        ("Date,USD\n2023-12-31,1.1\n2024-01-31,11\n2024-02-29,1.1\n", "11 on 2024-01-31"),
        ("Date,Rate\n2024-01-31,1.1\n", "titled as pairs"),
    ],
)
def test_refusals_of_rates(saved, text, words):
    with pytest.raises(RiskError, match=words):
        read_rates_file(saved(text))


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_series, "date,Ash\n2024-01-31,0.01\n2024-02-29,-0.02\n"),
        (read_book, "fund,value\nAsh,4000\n"),
        (read_nav_file, "date,nav\n2024-01-31,100\n"),
        (read_rates_file, "date,USD\n2024-01-31,1.1\n"),
        (lambda path: read_table_file(path, TERMS), "fund,dealing\nAsh,monthly\n"),
    ],
)
def test_a_zip_of_one_file(saved, tmp_path, read, text):
    with zipfile.ZipFile(path := tmp_path / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data/data.CSV", text)
        archive.writestr("__MACOSX/._data.CSV", "x")
    assert read(path).grid == read(saved(text)).grid
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("more.csv", text)
    with pytest.raises(RiskError, match=r"2 files.*Unpack it"):
        read(path)


def terms_of(dealing="monthly", notice=None):
    return read_liquidity_terms(
        [["fund", "weight", "dealing", "notice"], ["Ash", 1.0, dealing, notice]], "terms"
    )[0]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("10 business days", 14),
        ("3 working days", 5),
        ("30-90 days", 90),
        ("45 to 60", 60),
        ("65 calendar days' notice", 65),
    ],
)
def test_the_longer_notice_counts_in_calendar_days(text, days):
    assert terms_of(notice=text).notice == Span(days=days)


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("Monthly-Quarterly", 3),
        ("Semi-Annually / Monthly", 6),
        ("half-yearly", 6),
        ("monthly to annually", 12),
    ],
)
def test_the_rarer_dealing_counts(text, months):
    assert terms_of(text).dealing == Span(months)


def test_a_locked_fund_never_pays():
    assert ladder([terms_of("Locked")], date(2024, 1, 31), [date(2199, 12, 31)]).tolist() == [[0]]


def test_a_total_among_terms_or_limits_is_left_out(saved):
    terms = read_table_file(saved("Fund,Weight,Dealing,Notice\nAsh,100%,monthly,30\nTotal,100%,,30\n"), TERMS)
    limits = read_table_file(saved("Limit,Min,Max\nMacro,10%,30%\nTotal,10%,30%\n"), LIMITS)
    assert terms.grid[1:] == [["Ash", "monthly", 30]] and "total in row 3" in terms.account
    assert limits.grid == [["name", "lower", "upper"], ["Macro", 0.1, 0.3]]


@pytest.mark.parametrize("header", [["Limit", "Min", "Max"], ["Strategy", "Min", "Limit"]])
def test_limit_titles_the_names_or_the_upper_limits(header):
    (limit,) = read_limits([header, ["Macro", 0.1, 0.3]], "limits")
    assert (limit.name, limit.lower, limit.upper) == ("Macro", 0.1, 0.3)
