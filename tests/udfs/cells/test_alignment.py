import numpy as np
import pandas as pd
import pytest

from analytics.errors import InputError, TooLittleData
from analytics.series.alignment import align, overlap
from tests.support import column, monthly, months
from udfs.cells.grid import to_grid
from udfs.cells.reading import read_panel


def matched(first, second, **options):
    panels = (
        read_panel(to_grid(cells, name), name) for cells, name in ((first, "fund"), (second, "factors"))
    )
    return [panel.vector.tolist() for panel in overlap(*panels, **options)]


def test_months_match_whatever_their_day():
    firsts = [[day.replace(day=1), value] for day, value in zip(months(3, month=2), (5, 6, 7), strict=True)]
    assert matched(monthly(a=[1, 2, 3]), firsts) == [[2, 3], [5, 6]]


def test_an_undated_range_follows_the_rows_of_a_newest_first_one():
    assert matched(monthly(a=[1, 2, 3])[:0:-1], column([30, 20, 10])) == [[1, 2, 3], [10, 20, 30]]


def test_undated_ranges_must_be_equally_long():
    with pytest.raises(InputError, match="fund has 3 rows and factors has 4"):
        matched(column([1, 2, 3]), column([1, 2, 3, 4]))
    with pytest.raises(InputError, match="equally long"):
        matched(monthly(a=[1, 2, 3]), column([1, 2]))


def test_blanks_at_the_ends_of_undated_ranges_are_ignored():
    assert matched(column([1, 2, None, None]), column([5, 6])) == [[1, 2], [5, 6]]
    assert matched(column([None, 2, 3, None]), column([5, 6, 7, 8])) == [[2, 3], [6, 7]]
    assert matched(column([None, 2, 3]), column([6, 7])) == [[2, 3], [6, 7]]


def test_a_numbered_result_matches_the_undated_range_it_came_from():
    assert matched(column([1, 2, 3, 4]), [["period", "var"], [3, 30], [4, 40]]) == [[3, 4], [30, 40]]
    assert matched(column([3, 4]), [["period", "var"], [3, 30], [4, 40]]) == [[3, 4], [30, 40]]


def test_mixed_frequencies_point_to_the_conversion():
    daily = pd.Series(0.01, pd.bdate_range("2000-01-03", periods=70))
    with pytest.raises(InputError, match=r"fund is monthly and factors is daily.*TO_RETURNS"):
        matched(monthly(a=[1, 2, 3]), daily)


def test_ranges_that_never_meet_are_refused_with_their_spans():
    with pytest.raises(TooLittleData, match=r"2000-01 to 2000-02.*2010-01 to 2010-02"):
        matched(monthly(a=[1, 2]), monthly(2010, b=[1, 2]))


def test_a_gap_is_skipped_unless_order_matters():
    fund, factor = monthly(a=[1, 2, 3]), monthly(b=[5, None, 7])
    assert matched(fund, factor) == [[1, 3], [5, 7]]
    with pytest.raises(InputError, match="'b' has no value for 2000-02"):
        matched(fund, factor, ordered=True)


def test_aligning_keeps_every_period():
    fund, factor = align(read_panel(monthly(month=3, a=[1]), "a"), read_panel(monthly(b=[5, 6, 7]), "b"))
    np.testing.assert_array_equal(fund.vector, [np.nan, np.nan, 1])
    assert fund.labels() == factor.labels() == months(3)
