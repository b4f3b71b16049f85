"""What earlier packs said beside today's figures, and results put into words."""

from datetime import datetime

import pytest

import udfs
from analytics.errors import InputError
from tests.support import by_column, by_row, monthly

JANUARY, FEBRUARY, MARCH = datetime(2024, 1, 31), datetime(2024, 2, 29), datetime(2024, 3, 31)
RETURNS = monthly(2024, portfolio=[0.012, -0.03, 0.004])
RECORD = [
    ["as of", "figure", "name", "value"],
    [JANUARY, "return", None, 0.01],
    [JANUARY, "var", None, 0.02],
    [JANUARY, "level", None, 0.99],
    [FEBRUARY, "return", None, -0.02],
    [FEBRUARY, "past return", "2024-01", 0.012],
    [FEBRUARY, "var", None, 0.025],
]


def test_a_restatement_is_news_once_and_then_stays_on_record():
    table = udfs.RISK_PUBLISHED(RECORD, MARCH, "restated", RETURNS)
    assert table[1:] == [
        ["2024-02", -0.02, -0.02, -0.03, pytest.approx(-0.01)],
        ["2024-01", 0.01, 0.012, 0.012, ""],
    ]
    assert udfs.RISK_SENTENCES(table, "restated")[1:] == [
        ["The return for 2024-02 was given as -2.00% and is now -3.00% (-1.00%)."]
    ]


def test_a_pack_of_todays_date_counts_for_its_return_and_a_later_one_does_not():
    assert list(by_row(udfs.RISK_PUBLISHED(RECORD, JANUARY, "restated", RETURNS[:2]))) == ["2024-01"]
    assert udfs.RISK_PUBLISHED(RECORD, FEBRUARY)[1:3] == [["return", "", 0.01], ["var", "", 0.02]]


def test_a_published_forecast_is_judged_by_the_next_periods_return():
    backtest = [["date", "return", "var"], [FEBRUARY, -0.03, 0.04], [MARCH, None, 0.026]]
    found = by_column(udfs.RISK_PUBLISHED(RECORD, MARCH, "forecasts", RETURNS, backtest=backtest))
    assert (found["date"], found["published"]) == ([MARCH, FEBRUARY], [0.025, 0.02])
    assert (found["recalculated"], found["exception"]) == ([0.026, 0.04], ["", "yes"])
    assert found["note"][1] == "It was published at 99% confidence."


def test_sentences_that_are_left_out_are_counted_and_fit_a_cell():
    header = ["date", "fund", "check", "statement", "expected", "amount", "note"]
    breaks = [header, *([MARCH, "W" * 300, "return", -1.5, 0.25, -1.75, "Why. " * 40] for _ in range(5))]
    _, first, _, more = udfs.RISK_SENTENCES(breaks, "breaks", 2)
    assert first[0].endswith("has -1.50 where 0.25 is expected, a break of 1.75.") and len(first[0]) < 255
    assert more == ["And 3 more."]
    with pytest.raises(InputError, match="no table of breaches"):
        udfs.RISK_SENTENCES(breaks, "breaches")
