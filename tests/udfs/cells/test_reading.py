from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.errors import InputError, TooLittleData
from analytics.series.frequency import DAILY
from tests.support import column, monthly, months
from udfs.cells.dates import to_serial
from udfs.cells.grid import to_grid, transpose
from udfs.cells.reading import CrowdedPeriod, read_panel

A, B = [0.01, -0.02, 0.03, 0.04], [0.05, 0.06, -0.07, 0.08]
TABLE = monthly(a=A, b=B)


def read(cells):
    return read_panel(to_grid(cells, "returns"), "returns")


def redated(form):
    return [TABLE[0], *([form(row[0]), *row[1:]] for row in TABLE[1:])]


FRAME = pd.DataFrame({"a": A, "b": B}, index=months(4))
SAME_TABLE = {
    "plain": TABLE,
    "serial numbers": redated(to_serial),
    "serial numbers, blank corner": [[None, "a", "b"], *redated(to_serial)[1:]],
    "iso text": redated(lambda day: f"{day:%Y-%m-%d}"),
    "day first": redated(lambda day: f"{day:%d/%m/%Y}"),
    "month first": redated(lambda day: f"{day:%m/%d/%y}"),
    "month names": redated(lambda day: f"{day:%b-%y}"),
    "yyyymm": redated(lambda day: day.year * 100 + day.month),
    "newest first": [TABLE[0], *TABLE[:0:-1]],
    "across": transpose(TABLE),
    "across, serial numbers": transpose(redated(to_serial)),
    "oversized": [[None] * 5, *([*row, "", None] for row in TABLE), *[[None, "", None, None, None]] * 9],
    "padded with #N/A": [*([*row, "#N/A"] for row in redated(to_serial)), *[["#N/A"] * 4] * 9],
    "tuples and decimals": tuple(tuple(Decimal(str(c)) if type(c) is float else c for c in r) for r in TABLE),
    "data frame": FRAME,
    "periods": FRAME.to_period("M"),
    "dates in a column": FRAME.reset_index(),
}


@pytest.mark.parametrize("cells", SAME_TABLE.values(), ids=SAME_TABLE)
def test_every_form_of_a_table_reads_alike(cells):
    panel = read(cells)
    assert panel.names == ("a", "b")
    assert panel.labels() == months(4)
    assert panel.values.T.tolist() == [A, B]


@pytest.mark.parametrize("cells", [A, column(A), [A], [["x", *A]], ["x", *A], np.array(A), pd.Series(A)])
def test_an_undated_series_reads_down_or_across(cells):
    panel = read(cells)
    assert (panel.dates, panel.values.T.tolist(), panel.periods_per_year) == (None, [A], 12)


def test_dates_need_no_header_and_names_may_be_numbers():
    assert read(TABLE[1:]).names == ("series 1", "series 2")
    assert read([["date", 1001, 1002], *TABLE[1:]]).names == ("1001", "1002")
    assert read(redated(to_serial)[1:]).labels() == months(4)


def test_whole_number_prices_are_not_taken_for_dates():
    panel = read([[34000, 1.5], [33500, 1.6], [35210, 1.7], [34990, 1.8]])
    assert panel.dates is None
    assert panel.vector.tolist() == [34000, 33500, 35210, 34990]


@pytest.mark.parametrize("blank", [None, "", " ", "#N/A", float("nan"), -2146826246])
def test_a_missing_value_is_never_zero(blank):
    panel = read([[None], [0.01], [blank], [0.03], [blank]])
    assert panel.observed().vector.tolist() == [0.01, 0.03]
    with pytest.raises(InputError, match=r"period 3.*PCA_BACKFILL"):
        panel.unbroken()


def test_a_skipped_month_is_a_gap():
    with pytest.raises(InputError, match=r"'a' has no value for 2000-02.*PCA_BACKFILL"):
        read([row[:2] for row in TABLE if row[0] != datetime(2000, 2, 29)]).unbroken()


def test_funds_may_differ_in_age():
    old, young = read(monthly(old=[0.01, 0.02, 0.03, None], young=[None, None, 0.02, 0.04])).series()
    assert young.unbroken().vector.tolist() == [0.02, 0.04]
    assert old.unbroken().labels() == months(3)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("#DIV/0!", "#DIV/0!"),
        (-2146826243, "#SPILL!"),
        ("est.", "est."),
        ("1.2%", "stored as text"),
        (True, "TRUE"),
    ],
)
def test_stray_cells_are_refused_with_their_position(cell, words):
    cells = [list(row) for row in TABLE]
    cells[3][1] = cell
    with pytest.raises(InputError, match="row 4, column 2 of returns") as caught:
        read(cells)
    assert words in str(caught.value)
    with pytest.raises(InputError, match="row 2, column 4"):
        read(transpose(cells))


@pytest.mark.parametrize("first", ["1.2%", "#REF!"])
def test_a_spoilt_first_value_is_not_taken_for_a_header(first):
    with pytest.raises(InputError, match="row 1, column 1"):
        read([first, *A])


@pytest.mark.parametrize("again", [datetime(2000, 3, 31), datetime(2000, 3, 1)])
def test_a_repeated_month_is_refused(again):
    with pytest.raises(InputError, match="2000-03 is repeated"):
        read([*monthly(a=A * 3), [again, 0.01]])


def test_a_value_needs_its_date():
    with pytest.raises(InputError, match="no date in row 6"):
        read([*TABLE, [None, 0.01, 0.01]])
    with pytest.raises(InputError, match=r"'Total' .* is not a date"):
        read([*TABLE, ["Total", 0.01, 0.01]])


@pytest.mark.parametrize(
    ("step", "periods"),
    [("B", 252), ("D", 365), ("W-FRI", 52), ("BME", 12), ("MS", 12), ("QE", 4), ("YE", 1)],
)
def test_periods_per_year_come_from_the_dates(step, periods):
    panel = read(pd.Series(0.01, pd.date_range(date(1980, 1, 1), periods=40, freq=step)))
    assert (panel.periods_per_year, len(panel.unbroken())) == (periods, 40)


def test_empty_and_huge_ranges_are_refused():
    with pytest.raises(TooLittleData, match="no numbers"):
        read([["fund"], [None]])
    with pytest.raises(InputError, match="limit is 2,000,000"):
        read([[None] * 3] * 1_048_576)


@given(st.permutations(monthly(a=np.arange(14) / 100)[1:]), st.booleans())
def test_the_order_of_the_rows_does_not_matter(rows, serial):
    rows = [[to_serial(day) if serial else day, value] for day, value in rows]
    assert read(rows).vector.tolist() == (np.arange(14) / 100).tolist()


def test_a_stated_frequency_admits_dates_at_uneven_steps():
    days = ["2020-01-31", "2020-02-29", "2020-03-31", "2020-04-15", "2020-04-30"]
    grid = [[day, 0.01] for day in days]
    with pytest.raises(CrowdedPeriod):
        read_panel(grid, "data")
    assert len(read_panel(grid, "data", frequency=DAILY)) == 5


def test_one_filled_row_of_an_oversized_range_is_one_series():
    assert read([A, [None] * 4]).values.T.tolist() == [A]


def test_among_names_a_fund_may_go_by_a_number():
    assert read([["a", 1002, "c"], A[:3], B[:3]]).names == ("a", "1002", "c")


def test_the_row_numbers_of_a_long_pandas_series_are_no_dates():
    assert read(pd.Series(0.01, range(5000)).tail(250)).dates is None
    # Without a name these could be the row numbers of a slice, so they are years only with one.
    assert read(pd.Series(0.01, range(2001, 2011)).rename_axis("year")).periods_per_year == 1


def test_months_that_daily_dates_skip_are_a_gap_and_a_closed_week_is_not():
    series = pd.Series(0.01, pd.bdate_range("2020-01-01", periods=200))
    assert len(read(series.drop(series.index[50:57])).unbroken()) == 193
    holed = read(series.drop(series.index[50:110]))
    assert len(holed.observed()) == 140
    for check in (holed.unbroken, holed.require_no_gaps):
        with pytest.raises(InputError, match=r"between 2020-03-10 and 2020-06-03.*PCA_BACKFILL"):
            check()


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(1950, 2010),
        pd.Index(np.arange(1950, 2010), name="row"),
        pd.Index(np.delete(np.arange(1950, 2011), 7)),
        pd.RangeIndex(40_000, 40_060),
    ],
)
def test_row_numbers_are_no_dates(index):
    panel = read(pd.Series(0.01, index, name="a"))
    assert (panel.dates, panel.names, len(panel)) == (None, ("a",), 60)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(1950, 2010, name="Year"),
        pd.Index(np.arange(1950, 2010), name="fiscal_year"),
        pd.period_range("1950", "2009", freq="Y"),
    ],
)
def test_an_index_of_years_is_dated(index):
    panel = read(pd.Series(0.01, index, name="a"))
    assert (panel.periods_per_year, panel.when(-1)) == (1, "2009-12")
