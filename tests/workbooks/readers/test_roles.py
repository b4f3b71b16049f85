"""What each column is, several files as one, and the cures that refusals offer."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.errors import RiskError
from tests.support import shared_frame, shared_path
from workbooks.readers import ReadOptions, data_files, read_files, read_series
from workbooks.readers.tables import LIMITS, TERMS, read_table_file

DATES = pd.date_range("2019-01-31", periods=48, freq="ME", name="date")
RANDOM = np.random.default_rng(5)
A, B, C = RANDOM.normal(0.005, 0.03, (3, 48)).round(4)
NAV = 100 * np.cumprod(1 + A)
UNITS = 2e5 * np.cumprod(1 + RANDOM.normal(0.01, 0.02, 48))
RATE = (0.002 + np.linspace(0, 0.001, 48)).round(5)


def text(columns, rows=slice(None)):
    return pd.DataFrame(columns, DATES)[rows].to_csv()


def quotes(random):
    close = 50 * np.cumprod(1 + random.normal(0.004, 0.04, 48))
    first = np.append(50, close[:-1]) * (1 + random.normal(0, 0.002, 48))
    high = np.maximum(close, first) * (1 + random.uniform(0.002, 0.03, 48))
    low = np.minimum(close, first) * (1 - random.uniform(0.002, 0.03, 48))
    return close, first, high, low, random.integers(1e5, 9e5, 48)


@settings(max_examples=12, deadline=None)
@given(st.integers(0, 999), st.permutations(range(5)))
def test_quotes_are_one_series_under_headings_in_no_known_language(tmp_path_factory, seed, order):
    fields, path = quotes(np.random.default_rng(seed)), tmp_path_factory.mktemp("quotes") / "q.csv"
    path.write_text(text({("sulku", "avaus", "ylin", "alin", "vaihto")[i]: fields[i] for i in order}))
    found = read_series(path)
    assert found.panel.vector == pytest.approx(fields[0][1:] / fields[0][:-1] - 1)
    assert "'ylin' (high)" in found.account


@pytest.mark.parametrize("names", [("NAV", "Shares", "Net assets"), ("arvo", "osuudet", "varat")])
def test_assets_are_the_nav_times_the_units(read, names):
    found = read(text(dict(zip(names, (NAV, UNITS, NAV * UNITS), strict=True))))
    assert found.panel.vector == pytest.approx(A[1:])
    assert f"'{names[1]}' (units), '{names[2]}' (assets)" in found.account


def test_a_change_beside_its_price_is_no_fund(read):
    found = read(text({"hinta": NAV.round(4), "muutos": (100 * A).round(2)}))
    assert (found.panel.names, "the change of 'hinta'" in found.account) == (("hinta",), True)


@pytest.mark.parametrize("heading", ["Dividend", "tuotto-osuus"])
def test_distributions_are_reinvested(read, heading):
    paid, price = np.where(np.arange(48) % 6 == 5, 2.5, np.nan), [100.0]
    for gain, payout in zip(A[1:], np.nan_to_num(paid[1:]), strict=True):
        price.append(price[-1] * (1 + gain) - payout)
    found = read(text({"NAV": price, heading: paid}))
    assert found.panel.vector == pytest.approx(A[1:])
    assert "reinvested" in found.account


def test_share_classes_and_funds_with_odd_names_stay(read):
    classes = {
        f"Class {n}": 100 * np.cumprod(1 + A - fee) for n, fee in zip("ABC", (0, 5e-4, 1e-3), strict=True)
    }
    assert len(read(text(classes)).panel.names) == 3
    assert read(text({"High": A, "Low": B, "Size": C})).panel.names == ("High", "Low", "Size")


def test_a_rate_and_a_benchmark_are_named(read):
    found = read(text({"Alpha": A, "Benchmark": B, "korko": RATE, "Beta": C}))
    assert found.roles == ("fund", "benchmark", "risk-free rate", "fund")
    assert "Taken as the risk-free rate, not as a fund: 'korko'" in found.account
    assert read(text({"Alpha": A, "korko": RATE}), columns=("Alpha,korko",)).roles == ("fund", "fund")


def test_a_column_that_is_left_out_never_blocks_the_file(read):
    content = text({"Alpha": A, "Beta": [*B[:-1], "tbc"]})
    assert read(content, columns=("alpha",)).panel.names == ("Alpha",)
    assert "Left out as asked: 'Beta'" in read(content, skip_columns=("Beta",)).account
    with pytest.raises(RiskError, match="nearest name is 'Alpha'"):
        read(content, columns=("Alhpa",))


def test_a_refusal_lists_up_to_ten_bad_cells(read):
    bad = [f"x{row}" if row % 4 == 1 else value for row, value in enumerate(A)]
    with pytest.raises(RiskError) as refusal:
        read(text({"Alpha": bad, "Beta": B}))
    assert len(set(re.findall(r"'x\d+'", str(refusal.value)))) == 10


def test_files_merge_by_date_and_name_and_disagreements_are_named(saved, tmp_path):
    restated = np.where(np.arange(48) == 30, 0.0777, A)
    saved(text({"Beta": B, " ALPHA": restated}, slice(24, None)), "new.csv")
    saved(text({"Alpha": A}, slice(36)), "old.csv")
    saved(text({"Return": C}), "Gamma.csv")
    found = read_files(data_files(tmp_path))
    frame = dict(zip(map(str.lower, found.panel.names), found.panel.values.T, strict=True))
    assert frame["alpha"] == pytest.approx(restated)
    assert frame["gamma"] == pytest.approx(C)
    assert np.isnan(frame["beta"]).sum() == 24
    assert re.search(r"disagrees.*2021-07.*7\.77%", found.account)


def offered(message):
    """The options that a message offers, each with the values worth trying."""
    values = {
        "kind": ["returns", "percent", "prices"],
        "dates": ["day-first", "month-first"],
        "decimal": ["point", "comma"],
        "frequency": ["quarterly"],
        "sheet": re.findall(r"'(\w+)'", message),
    }
    flag, rest = re.search(r"--([\w-]+)(.*)", message).groups()
    if flag.endswith("columns"):
        return [{flag.replace("-", "_"): (shlex.split(rest.rstrip("."))[0],)}]
    named = re.findall(rf"--{flag} (cp\d+|[a-z-]+)", message)
    return [{flag: value} for value in [v for v in named if v in values.get(flag, named)] or values[flag]]


QUARTERS = np.where((np.arange(48) < 24) | (np.arange(48) % 3 == 2), A, np.nan)
REFUSED = {
    "unit": text({"Alpha": (A * 15).round(2).clip(-0.9)}),
    "small prices": text({"Alpha": (NAV / 150).round(4)}),
    "unit changes": text({"Alpha": np.append(A[:24], A[24:] * 100)}),
    "text": text({"Alpha": A, "Beta": [*B[:-1], "tbc"]}),
    "which price": text({"x": NAV, "y": 100 * np.cumprod(1 + B), "z": NAV * 100 * np.cumprod(1 + B)}),
    "whose dividend": text(
        {"x": NAV, "y": 100 * np.cumprod(1 + B), "Dividend": (np.arange(48) % 6 == 5) * 1.0}
    ),
    "day or month": "date,Alpha\n01/02/2020,0.01\n05/02/2020,0.02\n06/03/2020,-0.01\n",
    "decimal mark": "date;Alpha\n2020-01-31;1.089\n2020-02-29;1.095\n2020-03-31;1.101\n",
    "code page": text({"基準価額": NAV}).encode("cp932"),
    "two frequencies": pd.Series(QUARTERS, DATES, name="Alpha").dropna().to_csv(),
}


@pytest.mark.parametrize("case", REFUSED)
def test_the_cure_that_a_refusal_offers_cures_it(saved, case):
    path = saved(REFUSED[case])

    def cured(options):
        try:
            return bool(read_series(path, ReadOptions(**options)))
        except RiskError as error:
            cures = offered(str(error)) if "--" in str(error) else []
            return any(cured(options | cure) for cure in cures if not cure.keys() & options.keys())

    with pytest.raises(RiskError, match="--"):
        read_series(path)
    assert cured({})


def test_the_cures_for_sheets_and_for_files_of_two_frequencies(saved, workbook):
    rows = [["date", "Alpha"], *([day.to_pydatetime(), float(r)] for day, r in zip(DATES, A, strict=True))]
    quarterly = pd.Series(B[:16], DATES[2::3], name="Beta").to_csv()
    for paths in ([workbook(one=rows, two=rows)], [saved(text({"Alpha": A})), saved(quarterly, "q.csv")]):
        with pytest.raises(RiskError) as refusal:
            read_files(paths)
        assert all(read_files(paths, ReadOptions(**cure)) for cure in offered(str(refusal.value)))


def test_terms_and_limits_ignore_no_column(saved):
    path = saved("Fund;Redemption frequency;Gating;Side pocket\nAlpha;quarterly;12,5%;10%\n")
    with pytest.raises(RiskError, match="side pocket") as refusal:
        read_table_file(path, TERMS)
    found = read_table_file(path, TERMS, ReadOptions(**offered(str(refusal.value))[0]))
    assert found.grid == [["fund", "dealing", "gate"], ["Alpha", "quarterly", 0.125]]
    assert "Side pocket" in found.account
    words = read_table_file(saved("dealing\tfund\nmonthly\tAlpha\n"), TERMS)
    assert words.grid == [["fund", "dealing"], ["Alpha", "monthly"]]
    limits = read_table_file(saved("Limits\n\nname,max (%)\nany fund,15\n"), LIMITS)
    assert limits.grid[1] == ["any fund", 0.15]


@pytest.mark.parametrize(
    ("name", "options", "shape", "day", "first"),
    [
        ("quotes.csv", {}, (None, 1), None, None),
        ("nav_units_assets.csv", {}, (None, 1), None, None),
        ("factor_named_size.csv", {}, (None, 3), None, None),
        ("start_end_rows.xlsx", {}, (None, 3), "2019-01-31", -0.0355),
        ("directory_order.xls", {}, (59, 1), "2019-02-28", 0.0512),
        ("month_to_date.csv", {}, (13, None), None, None),
        ("capital_beside_returns.xlsx", {}, (36, 2), None, None),
        ("nav_japanese.csv", {"encoding": "cp932"}, (None, 1), None, None),
        ("assets_as_text.csv", {}, (None, 1), "2020-01-07", -0.02959),
        ("danish_months.csv", {}, (23, None), None, None),
    ],
)
def test_published_layouts(name, options, shape, day, first):
    panel = read_series(shared_path(f"inputs/{name}"), ReadOptions(**options)).panel
    assert all(wanted in (None, size) for wanted, size in zip(shape, panel.values.shape, strict=True))
    if day:
        assert panel.values[panel.dates == np.datetime64(day), 0] == pytest.approx([first], abs=5e-5)


def test_names_among_descriptions():
    names = read_series(shared_path("inputs/many_descriptions.xlsx")).panel.names
    assert names == ("Heron Balanced", "Ibis Equity", "Jacana Flexible")


@pytest.mark.parametrize("name", ["edhec.csv", "funds_cta.csv", "funds_hfr_modified.csv"])
def test_real_funds_are_all_funds(name):
    found = read_series(shared_path(f"data/{name}"), ReadOptions(kind="returns"))
    assert found.roles == ("fund",) * shared_frame(name).shape[1]
