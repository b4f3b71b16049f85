"""A fund that stands twice in the terms is refused, with both rows named, wherever the terms are given."""

from dataclasses import replace

import pytest

import udfs
from analytics.errors import InputError
from tests.awkward_data import simulated
from tests.built import block, retyped
from tests.office import differences, recalculate, saved_values
from tests.support import by_column
from udfs.tables.fee_terms import read_fund_terms
from workbooks.readers import read_book
from workbooks.readers.tables import TERMS, read_table_file
from workbooks.templates import build
from workbooks.update import News, update

pytestmark = pytest.mark.slow

INPUTS = simulated(3, 60)
TWICE = [["fund", "dealing"], ["Fund 0", "monthly"], ["Fund 1", "monthly"], ["FUND 0", "yearly"]]


def test_in_the_terms_of_limits():
    holdings, limits = [["Fund 0", 0.6], ["Fund 1", 0.4]], [["liquid in 3 months", 0.5, None]]
    with pytest.raises(InputError, match="'FUND 0' stands in row 2 of terms and a second time in row 4"):
        udfs.FOF_LIMITS(INPUTS.returns, holdings, limits, TWICE)


def test_in_fee_terms():
    with pytest.raises(InputError, match="row 2 of terms and a second time in row 3"):
        read_fund_terms([["fund", "management"], ["Ash", 0.01], ["Ash", 0.02]], "terms")


@pytest.mark.parametrize("name", ["Ash", "default"])
def test_in_a_file(name, tmp_path):
    path = tmp_path / "terms.csv"
    path.write_text(f"Our terms\n\nfund,dealing\n{name},monthly\n\nBeech,yearly\n{name.upper()},yearly\n")
    with pytest.raises(InputError, match=r"row 4 of terms\.csv and a second time in row 7 of terms\.csv"):
        read_table_file(path, TERMS)


def test_on_the_sheet(tmp_path, libreoffice):
    # The weights are equal, so those of the terms still add up when one fund takes another's row.
    book, typed = retyped("fund-of-funds", INPUTS, {("liquidity_terms", 3, 0): "fund 0"})
    first = book.names["liquidity_terms"].top + 2
    assert book.value("alert") == (
        f"'fund 0' stands in row {first} of Terms and a second time in row {first + 2}. Keep one row."
    )
    assert block(book, "w_ladder") == []
    book.save(tmp_path / "expected.xlsx")
    build("fund-of-funds", INPUTS).save(tmp_path / "book.xlsx")
    after = recalculate(tmp_path / "book.xlsx", libreoffice, typed)
    changes = differences(after, saved_values(tmp_path / "expected.xlsx"))
    assert [each for each in changes if each[0][0] in ("Checks", "All checks", "Liquidity", "Lookups")] == []


def test_an_update_does_not_choose_between_the_rows(tmp_path):
    build("fund-of-funds", replace(INPUTS, tables={"liquidity_terms": TWICE})).save(tmp_path / "book.xlsx")
    (tmp_path / "new.csv").write_text("fund,weight,dealing\nFund 0,0.5,monthly\nFund 1,0.5,yearly\n")
    with pytest.raises(InputError, match=r"row 2 of .* a second time in row 4"):
        update(tmp_path / "book.xlsx", News(holdings=read_book(tmp_path / "new.csv")))


def test_two_lots_with_their_own_weights_are_legitimate():
    lots = [["fund", "weight", "dealing"], ["Ash", 0.6, "monthly"], ["Ash", 0.4, "yearly"]]
    back = by_column(udfs.LIQUIDITY_LADDER(lots, "2024-01-15", 12))["cumulative"]
    assert (back[2], back[-1]) == pytest.approx((0.6, 1))
