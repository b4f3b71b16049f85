import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from tests.support import by_column, monthly

TABLE = [["fund", "share"], ["a", 0.2], ["b", -0.5], ["c", ""], ["d", 0.3], ["total", 9.0], ["", ""]]


@pytest.mark.parametrize(("order", "funds"), [("largest", "dab"), ("smallest", "bad"), ("absolute", "bda")])
def test_sorting_leaves_out_the_total_and_rows_without_a_number(order, funds):
    assert by_column(udfs.RISK_SORT(TABLE, " Share", order))["fund"] == list(funds)


def test_selecting_goes_by_name_and_keeps_the_dates():
    data = monthly(**{"a": [1, 2, 3], "Big *": [None, 5, 6], "c": [None, 8, None]})
    assert udfs.RISK_SELECT(data, [["C"], [None], ["big *"]]) == [
        ["date", "c", "Big *"],
        [data[2][0], 8, 5],
        [data[3][0], "", 6],
    ]
    with pytest.raises(ValueError, match="nearest name is 'Big"):
        udfs.RISK_SELECT(data, "Bog")


@given(
    st.lists(st.floats(-1, 1), max_size=12),
    st.integers(1, 14),
    st.sampled_from(["largest", "smallest", "absolute", "signed"]),
)
def test_the_few_and_the_rest_add_up_to_the_whole(sizes, count, order):
    rows = [[f"fund {place}", size] for place, size in enumerate(sizes)]
    _, *few = udfs.RISK_TOP([["fund", "size"], *rows, ["total", 9.0]], count, "size", order)
    assert len(few) == min(count, len(rows))
    assert sum(row[1] for row in few) == pytest.approx(sum(sizes), abs=1e-12)
    assert all(rows[row[2] - 1] == row[:2] for row in few if row[2])


def test_the_few_are_picked_by_size_and_the_rest_counted_or_dropped():
    table = [["fund", "x"], ["a", 1.0], ["b", -5.0], ["c", None], ["d", 0.0], ["e", 3.0]]
    assert udfs.RISK_TOP(table, 3, "x", "signed")[1:] == [
        ["e", 3.0, 5],
        ["b", -5.0, 2],
        ["3 others", 1.0, ""],
    ]
    assert udfs.RISK_TOP(table, 2, rest="count")[1:] == [["a", 1.0, 1], ["4 others", "", ""]]
    assert [row[0] for row in udfs.RISK_TOP(table, 4, "x", "smallest", "drop", "drop")[1:]] == [
        "b",
        "a",
        "e",
        "c",
    ]


def test_changes_between_two_tables():
    before = monthly(2020, a=[None, 0.01, None, 0.5], b=[0.01, 0.02, 0.03, 0.04])
    after = monthly(2020, b=[0.01, None, 0.03, 0.04], a=[0.02, 0.01, 0.03, 0.005])
    assert [(row[0], row[1].month, *row[2:]) for row in udfs.DATA_CHANGES(before, after)[1:]] == [
        ("a", 1, "", 0.02, "extended"),
        ("a", 3, "", 0.03, "filled"),
        ("a", 4, 0.5, 0.005, "replaced"),
        ("b", 2, 0.02, "", "removed"),
    ]


def test_a_benchmarks_line_starts_level_with_the_fund_and_ends_with_its_data():
    fund, index = monthly(2020, fund=[0.1, 0.1, 0.1, 0.1]), monthly(2020, index=[None, -0.1, 0.2])
    assert [row[3] for row in udfs.WEALTH_CURVE(fund, index)] == [
        "benchmark",
        "",
        pytest.approx(99),
        pytest.approx(118.8),
        "",
    ]
