"""What the pages say of limits of 0, and of cash that turns into a loan and back."""

from datetime import datetime

import numpy as np
import pytest

from tests.built import blank_tables, shown
from tests.support import monthly
from workbooks.templates import build
from workbooks.templates.inputs import Inputs

pytestmark = pytest.mark.slow

DRAWS = np.random.default_rng(4).normal(0.004, 0.02, (3, 36))
RETURNS = monthly(2022, Ash=DRAWS[0], Beech=DRAWS[1], Cedar=DRAWS[2])


def test_a_breached_cap_of_zero_is_on_the_dashboard_and_in_the_pack():
    holdings = [["fund", "weight"], ["Ash", 0.5], ["Beech", 0.3], ["Cedar", 0.2]]
    limits = [["name", "lower", "upper"], ["Cedar", None, 0], ["Ash", None, 0.4]]
    limits += [["Beech", None, 0.7 + step / 100] for step in range(13)]
    book = build("fund-of-funds", Inputs(RETURNS, None, holdings, tables={"weight_limits": limits}))
    assert blank_tables(book) == []
    assert "Breached: Cedar at 20.00% (limit 0.00%); Ash at 50.00% (limit 40.00%)." in shown(
        book, "Dashboard"
    )
    [table] = [part for part in book.sheets["Limits"].outline if getattr(part, "most", None)]
    assert table.most == 15


@pytest.mark.parametrize(("before", "now"), [(0.1, -0.05), (-0.2, 0.1)])
def test_a_change_of_cash_counts_from_what_the_funds_left_over(before, now):
    holdings = [["fund", "weight"], ["Ash", 0.5], ["Beech", 0.5 - now], ["Cash", now]]
    day, kept = (
        datetime(2024, 11, 30),
        {"Ash": 0.5, "Beech": 0.5 - before} | ({"cash": before} if before < 0 else {}),
    )
    record = [["as of", "figure", "name", "value"], *([day, "weight", *each] for each in kept.items())]
    page = shown(
        build("fund-of-funds", Inputs(RETURNS, None, holdings, tables={"past_figures": record})),
        "What changed",
    )
    if now < 0:
        assert [cell for cell in page[page.index("cash") :] if type(cell) is float][:3] == pytest.approx(
            [-0.05, 0.1, -0.15]
        )
    assert ("Cash has gone from -20.0% to 10.0%: the loan is repaid." in page) == (now > 0)
