import numpy as np
import pandas as pd
import pytest

from tests.support import monthly, months
from udfs.cells.dates import to_serial
from udfs.cells.grid import to_grid, transpose
from udfs.cells.reading import read_panel
from udfs.tables.holdings import read_holdings

RETURNS = read_panel(monthly(**{"Beta Fund": [0.01] * 4, "Alpha": [0.02] * 4, "Other": [0.0] * 4}), "returns")


def held(cells):
    return read_holdings(to_grid(cells, "holdings"), "holdings").match(RETURNS)[0]


@pytest.mark.parametrize(
    "cells",
    [
        [["Alpha", 0.25], ["Beta Fund", 0.5]],
        [["Weight", " Fund ", "notes"], ["25%", "ALPHA", "x"], [None] * 3, [0.5, " beta  fund", None]],
        [["Alpha", "Beta Fund"], [0.25, 0.5]],
        [["Alpha", 0.25], ["Beta Fund", 0.5], ["Cash", 0.25], ["Total", 1]],
        [[None, "Alpha", 0.25], [None, "Beta Fund", 0.5]],
        [["Alpha", "Macro", 0.25], ["Beta Fund", "Credit", 0.5]],
        [["Alpha", 0.25, 1], ["Beta Fund", 0.5, 2]],
        {"Alpha": 0.25, "Beta Fund": 0.5},
        pd.Series({"Alpha": 0.25, "Beta Fund": 0.5}),
        pd.DataFrame({"weight": [0.25, 0.5]}, index=["Alpha", "Beta Fund"]),
    ],
)
def test_forms_of_holdings(cells):
    holdings = held(cells)
    assert (holdings.names, holdings.current.tolist()) == (("Alpha", "Beta Fund"), [0.25, 0.5])


@pytest.mark.parametrize(
    "cells",
    [
        [
            ["fund", "Market Value (USD)"],
            ["Alpha", 25e3],
            ["Beta Fund", 50e3],
            ["USD Cash", 25e3],
            ["Total", 1e5],
        ],
        [["Name", "NAV", "Amount"], ["Alpha", 1.5, 25e3], ["Beta Fund", 2.5, 50e3], ["Cash", 1, 25e3]],
        [["fund", "weight", "value"], ["Alpha", 0.25, 25e3], ["Beta Fund", 0.5, 50e3]],
        [["Alpha", "Beta Fund", "Cash"], [25e3, 50e3, 25e3]],
        [["date", "Alpha", "Beta Fund", "Cash"], ["2000-01-31", 25e3, 50e3, 25e3]],
        {"Alpha": 25e3, "Beta Fund": 50e3, "Cash and equivalents": 25e3},
    ],
)
def test_forms_of_holdings_in_money(cells):
    holdings = held(cells)
    assert (holdings.names, holdings.current.tolist()) == (("Alpha", "Beta Fund"), [0.25, 0.5])
    unused = ("Not used as holdings: the column 'nav'.",) if "NAV" in next(iter(cells)) else ()
    assert (holdings.totals.tolist(), holdings.notes) == ([1e5], unused)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([["fund", "value", "ccy"], ["Alpha", 5, "usd"], ["Other", 5, "EUR"]], "'EUR', 'USD' are added up"),
        ([["fund", "weight", "value"], ["Alpha", 0.5, 10], ["Other", 0.5, 30]], "only the weights are used"),
        (
            [
                ["date", "Alpha", "Beta Fund", "Other"],
                ["2000-01-31", 5e3, 5e3, 5e3],
                ["2000-02-29", 2e3, None, None],
            ],
            "not only trades",
        ),
    ],
)
def test_doubtful_holdings_get_a_note(cells, words):
    [note] = held(cells).notes
    assert words in note


def test_a_statement_holds_from_the_next_month_and_a_target_may_follow_it():
    january, _, _, april = months(4)
    cells = [["fund", "weight", "as of", "date"], ["Alpha", 1, january, None], ["Alpha", 0.4, None, april]]
    np.testing.assert_array_equal(held(cells).by_period(RETURNS)[:, 0], [np.nan, 1, 1, 0.4])


def test_dated_weights_hold_from_their_month_on():
    _, february, _, april = months(4)
    rows = [[february, "Alpha", 1], [april, "Alpha", 0.4], [april, "Other", 0.6]]
    wide = [["date", "Alpha", "Other"], [february, 1, None], [april, 0.4, 0.6]]
    dates_last = [[fund, weight, to_serial(day)] for day, fund, weight in rows]
    for cells in (rows, [["date", "fund", "weight"], *rows], dates_last, wide, transpose(wide)):
        expected = [[np.nan, np.nan], [1, 0], [1, 0], [0.4, 0.6]]
        np.testing.assert_array_equal(held(cells).by_period(RETURNS), expected)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([["Alfa", 0.5]], "nearest name is 'Alpha'"),
        ([["Alpha", 25], ["Other", 75]], "not 25"),
        ([["Alpha", 0.7], ["Other", 0.4]], "110.0%"),
        ([["Alpha", 0.2], ["alpha", 0.2]], "second time in row 2"),
        ([["Alpha", 0.2], ["Other", None]], "weight is missing in row 2"),
        ([["Alpha", 0.2, 0.3], ["Other", 0.8, 0.7]], "2 columns of weights"),
        ([["fund", "target"], ["Alpha", 1]], "titled 'weight'"),
        ([["Alpha", 0.6, "2000-01-31"], ["Other", 0.4, "2000-03-31"]], "each fund was bought"),
        ([["Alpha", -0.2]], "short"),
        (
            [["fund", "weight"], ["Alpha", 1.3e8], ["Other", 1e8]],
            "look like money. Title that column 'value'",
        ),
        ([["fund", "weight"], ["Alpha", 1.2], ["Cash", -0.1]], "110.0%"),
        ([["fund", "value"], ["Alpha", 10], ["Cash", -10]], "Borrowing must be less"),
        ([["fund", "value"], ["Alpha", 10], ["Total", 12]], "its total says 12"),
        ([["fund", "weight", "value"], ["Alpha", 0.5, None], ["Other", None, 9]], "the one or the other"),
        ([["fund", "units", "NAV"], ["Alpha", 500, 101.5]], "price of one"),
        ([["fund", "Value (EUR)", "Value (USD)"], ["Alpha", 5, 6]], "two columns of money"),
        ([["fund", "value", "date"], ["Alpha", 5, "2000-01-31"], ["Other", 6, "2000-02-29"]], "last valued"),
        (
            [["fund", "weight", "date"], ["Alpha", 0.5, "2000-01-31"], ["Other", 0.5, None]],
            "date is missing in row 3",
        ),
        ([["date", "Alpha", "Other"], ["2000-01-31", 0.5, 0.5], ["2000-02-29", 0, None]], "funds that stay"),
        ([["fund", "wieght"], ["Alpha", 1]], "nearest name is 'weight'"),
    ],
)
def test_bad_holdings_are_refused(cells, words):
    with pytest.raises(ValueError, match=words):
        held(cells)
