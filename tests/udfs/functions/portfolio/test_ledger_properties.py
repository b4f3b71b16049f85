"""What holds on any ledger. Each is simulated, so that its true returns are known."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import udfs
from tests.support import by_column, by_row, monthly, months, stats

NAMES = ["Alder", "Birch", "Cedar", "Damson", "Elm"]
MONEY = ["opening value", "subscriptions", "redemptions", "profit", "value"]
PAST, STATEMENTS = 30, 6
DAYS = months(PAST + STATEMENTS, 2020)[PAST - 1 :]
seeds = st.integers(0, 2**32 - 1)
places = st.tuples(st.integers(1, STATEMENTS), st.sampled_from(NAMES))


@dataclass
class Book:
    returns: list
    rows: list[dict]
    nav: list
    true: list[float]

    @property
    def holdings(self):
        titles = ["date", "fund", *MONEY]
        table = [titles, *([row.get(title) for title in titles] for row in self.rows)]
        return udfs.LEDGER_TABLE(table, nav=self.nav)

    def line(self, month, fund):
        return next(row for row in self.rows if (row["date"], row["fund"]) == (DAYS[month], fund))

    def breaks(self):
        return [(row[0], row[1]) for row in udfs.FOF_RECONCILE(self.returns, self.holdings, self.nav)[1:]]

    def percentages(self):
        given = self.returns, self.holdings
        status = stats(udfs.FOF_STATUS(*given))
        return [
            *by_column(udfs.FOF_RETURNS(*given))["portfolio"],
            *by_column(udfs.FOF_PRO_FORMA(*given))["pro forma"],
            *sorted(weight for weight in by_column(udfs.FOF_WEIGHTS(*given))["weight"] if weight),
            *by_column(udfs.FOF_OFFICIAL(*given, self.nav))["portfolio"],
            status["cash"],
        ]


def simulated(seed, unit=1.0):
    """Funds that are topped up and partly redeemed, investors who come and go, and a fee that accrues."""
    rng = np.random.default_rng(seed)
    earned = rng.normal(0.004, 0.03, (PAST + STATEMENTS, len(NAMES)))
    values, cash, fees, price = rng.uniform(2e6, 9e6, len(NAMES)) * unit, 8e6 * unit, 0.0, 100.0
    assets = values.sum() + cash
    rows = [
        {"date": DAYS[0], "fund": name, "value": value} for name, value in zip(NAMES, values, strict=True)
    ]
    book = Book(
        monthly(2020, **dict(zip(NAMES, earned.T, strict=True))),
        [*rows, {"date": DAYS[0], "fund": "Cash", "value": cash}],
        [["date", "nav", "net assets", "subscriptions", "redemptions"], [DAYS[0], price, assets, None, None]],
        [],
    )
    for day, own in zip(DAYS[1:], earned[PAST:], strict=True):
        bought, sold = rng.uniform(0.02, 0.1, (2, len(NAMES))) * values * (rng.random((2, len(NAMES))) < 0.3)
        came, went = rng.uniform(0, 1e6, 2) * unit * (rng.random(2) < 0.5)
        profit, capital = (values + bought) * own, assets + came
        closing = values + bought - sold + profit
        for name, *money in zip(NAMES, values, bought, sold, profit, closing, strict=True):
            book.rows.append({"date": day, "fund": name, **dict(zip(MONEY, money, strict=True))})
        values, cash, fees = closing, cash + came - went + (sold - bought).sum(), fees + 0.001 * capital
        assets, price = values.sum() + cash - fees, price * (0.999 + profit.sum() / capital)
        book.rows += [{"date": day, "fund": "Cash", "value": cash}]
        book.rows += [{"date": day, "fund": "Accrued fees", "value": -fees}]
        book.nav.append([day, price, assets, came, went])
        book.true.append(profit.sum() / capital)
    return book


def renamed(book, month, fund, name, rolled):
    """From a month on the fund has another name, or is another class that it was rolled into."""
    first, column = book.line(month, fund), NAMES.index(fund) + 1
    for row in book.rows:
        if row["fund"] == fund and row["date"] >= DAYS[month]:
            row["fund"] = name
    if rolled:
        moved = first["opening value"]
        first |= {"opening value": 0.0, "subscriptions": first["subscriptions"] + moved}
        book.rows.append(
            {**first, "fund": fund, **dict(zip(MONEY, (moved, 0.0, moved, 0.0, 0.0), strict=True))}
        )
    for row in book.returns:
        row.append(name if row[0] == "date" else None)
        if isinstance(row[0], datetime) and row[0] >= DAYS[month]:
            row[-1], row[column] = row[column], None
    return book


@pytest.mark.slow
@given(seeds)
def test_the_return_is_the_true_one_and_nothing_is_a_break(seed):
    book = simulated(seed)
    assert by_column(udfs.FOF_RETURNS(book.returns, book.holdings))["portfolio"] == pytest.approx(book.true)
    assert book.breaks() == []


@pytest.mark.slow
@given(seeds)
def test_the_contributions_add_up_to_the_return(seed):
    book = simulated(seed)
    table = udfs.FOF_CONTRIBUTION(book.returns, book.holdings)
    parts = by_row(table)
    whole = parts.pop(table[-1][0])
    assert whole["1m"] == pytest.approx(book.true[-1])
    for span in ("1m", "3m", "all"):
        assert sum(own[span] or 0 for own in parts.values()) == pytest.approx(whole[span])


@pytest.mark.slow
@given(seeds)
def test_the_bridge_adds_up_to_the_change_in_net_assets(seed):
    book = simulated(seed)
    bridge = by_column(udfs.FOF_BRIDGE(book.returns, book.holdings, book.nav))
    step = {name: np.array(own[-STATEMENTS:]) for name, own in bridge.items()}
    change = step["investors in"] - step["investors out"] + step["profit"] - step["costs"]
    assert change == pytest.approx(np.diff(by_column(book.nav)["net assets"]), abs=1e-3)
    assert step["costs"] == pytest.approx(0.001 * (step["opening"] + step["investors in"]))
    assert step["holdings return"] - step["official return"] == pytest.approx(0.001)


@pytest.mark.slow
@given(seeds, places, st.booleans())
def test_a_rename_or_a_roll_between_classes_moves_no_figure(seed, place, rolled):
    name = f"{place[1]} Class B" if rolled else "Hornbeam"
    plain, other = simulated(seed), renamed(simulated(seed), *place, name, rolled)
    assert other.percentages() == pytest.approx(plain.percentages(), abs=1e-9)
    assert other.breaks() == []
    dealt = [
        sorted(row[3] for row in udfs.FOF_TRADES(each.returns, each.holdings)[1:] if row[2] != "transfer")
        for each in (plain, other)
    ]
    assert dealt[1] == pytest.approx(dealt[0])


@pytest.mark.slow
@given(seeds, st.sampled_from([1e-3, 0.37, 1e3]))
def test_scaling_all_money_moves_no_percentage(seed, unit):
    scaled = simulated(seed, unit)
    assert scaled.percentages() == pytest.approx(simulated(seed).percentages(), abs=1e-9)
    assert scaled.breaks() == []


@pytest.mark.slow
@given(seeds, places, st.sampled_from(MONEY), st.floats(0.002, 0.5), st.sampled_from([-1, 1]))
def test_an_error_in_any_money_cell_is_a_break_that_names_its_fund_and_month(seed, place, title, size, sign):
    book = simulated(seed)
    line = book.line(*place)
    flow = title in ("subscriptions", "redemptions")
    line[title] += size * line["opening value"] * (1 if flow else sign)
    found = book.breaks()
    assert (DAYS[place[0]], place[1]) in found
    assert {fund for _, fund in found} <= {place[1], "portfolio"}


@pytest.mark.slow
@given(seeds, places, st.floats(0.0011, 0.5), st.sampled_from([-1, 1]))
def test_so_is_an_error_in_a_final_return(seed, place, size, sign):
    book = simulated(seed)
    book.returns[PAST + place[0]][NAMES.index(place[1]) + 1] += sign * size
    assert book.breaks() == [(DAYS[place[0]], place[1])]
    assert by_column(udfs.FOF_RETURNS(book.returns, book.holdings))["portfolio"] == pytest.approx(book.true)
