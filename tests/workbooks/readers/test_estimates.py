"""A return is an estimate or final, in one file and in several."""

import pytest

from analytics.errors import InputError
from tests.support import fofrisk, months
from workbooks.readers import ReadOptions, read_database, read_files, read_series

LONG = "Date,Fund,Return,Status\n"
HISTORY = "date,Ash,Beech\n2023-10-31,1%,2%\n2023-11-30,-1%,1%\n2023-12-31,2%,-2%\n"


@pytest.fixture
def file(tmp_path):
    def write(text, name="returns.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def last_row(reading):
    """The last period, and each figure in it with whether it is an estimate."""
    cells = zip(reading.panel.names, reading.grid[-1][1:], reading.estimated()[-1].tolist(), strict=True)
    return reading.panel.when(-1), {name: (value, mark) for name, value, mark in cells}


@pytest.mark.parametrize(
    "text",
    [
        f"{LONG}2024-01-31,Ash,1%,Estimate\n2024-01-31,Beech,2%,Final\n",
        f"{LONG}2024-01-31,Ash,1%,E\n2024-01-31,Beech,2%,F\n",
        f"{LONG}2024-01-31,Ash,1%,Prelim.\n2024-01-31,Beech,2%,\n",
        f"{LONG}2024-01-31,Ash,1%,est\n2024-01-31,Beech,2%,Final\n2024-01-31,Beech,5%,Estimate\n",
        f"{LONG}2024-01-12,Ash,3%,Estimate\n2024-01-19,Ash,1%,Estimate\n2024-01-31,Beech,2%,Final\n",
        "Date,Fund,Return\n2024-01-15,Ash,1%\n2024-01-15,Beech,5%\n2024-01-31,Beech,2%\n",
        "Date,Fund,Return,Estimate?\n2024-01-31,Ash,1%,yes\n2024-01-31,Beech,2%,no\n",
        "Date,Fund,Return,Final\n2024-01-31,Ash,1%,0\n2024-01-31,Beech,2%,1\n",
        "Date,Fund,Return,Comment\n2024-01-31,Ash,1%,estimate\n2024-01-31,Beech,2%,came by post\n",
        "Date,Fund,Estimate,Final\n2024-01-31,Ash,1%,\n2024-01-31,Beech,5%,2%\n",
        "Date,Ash,Ash status,Beech\n2023-12-31,3%,Final,1%\n2024-01-31,1%,Estimate,2%\n",
        "Date,Ash,Status,Beech,Status\n2023-12-31,3%,Final,1%,Final\n2024-01-31,1%,Estimate,2%,Final\n",
        "Date,Ash,Beech,Status\n2024-01-31,1%,5%,Estimate\n2024-01-31,,2%,Final\n",
        f"{HISTORY}2024-01-15,1%,5%\n2024-01-31,,2%\n",
    ],
)
@pytest.mark.parametrize("read", [read_series, read_database])
def test_the_final_counts_and_an_estimate_is_marked(file, read, text):
    reading = read(file(text))
    assert last_row(reading) == ("2024-01", {"Ash": (0.01, True), "Beech": (0.02, False)})
    assert "Estimates, not final: 'Ash' in 2024-01." in reading.account


@pytest.mark.parametrize(
    "text",
    [
        f"{HISTORY}2024-01-15,1%,2%\n",
        f"{HISTORY}2024-01-26,1%,2%\n",
        f"{HISTORY}2024-01-31 (est),1%,2%\n",
        "date,Ash,Beech\n2024-01-15,1%,2%\n",
        "date,Ash,Beech\n2023-12-31,3%,1%\n2024-01-15,1%,2%\n",
        "date,fund,Estimated return\n2024-01-31,Ash,1%\n2024-01-31,Beech,2%\n",
    ],
)
def test_a_month_that_is_not_over(file, text):
    reading = read_series(file(text))
    assert last_row(reading) == ("2024-01", {"Ash": (0.01, True), "Beech": (0.02, True)})
    assert len(reading.estimates) == 2


@pytest.mark.parametrize(
    ("days", "frequency"),
    [
        ("2023-11-15 2023-12-15 2024-01-15", "monthly"),
        ("2024-01-01", "monthly"),
        ("2024-01-31 2024-02-29 2024-03-28", "monthly"),
        ("2023-10-27 2023-11-24 2023-12-29 2024-01-26", "monthly"),
        ("2023-08-25 2023-09-29 2023-10-27", "monthly"),
        ("2024-01-31 2024-02-01 2024-02-02", "daily"),
        ("2024-01-31 2024-02-07 2024-02-14", "weekly"),
    ],
)
def test_other_ways_of_dating_are_no_estimates(file, days, frequency):
    reading = read_series(file("date,Ash\n" + "".join(f"{day},1.5%\n" for day in days.split())))
    assert (reading.estimates, reading.panel.frequency.name) == (frozenset(), frequency)
    assert len(reading.panel) == len(days.split())


def test_a_price_of_a_month_under_way_is_left_out(file):
    text = "date,Ash\n2023-09-30,100\n2023-10-31,101\n2023-11-30,103\n2023-12-31,102\n2024-01-15,105\n"
    reading = read_series(file(text))
    assert (reading.panel.when(-1), reading.estimates) == ("2023-12", frozenset())


def test_two_halves_of_a_month_are_compounded_on_request(file):
    days = [f"{end:%Y-%m}-{day}" for end in months(12) for day in (15, end.day)]
    path = file("date,Ash\n" + "".join(f"{day},1%\n" for day in days))
    reading = read_series(path, ReadOptions(frequency="monthly"))
    assert last_row(reading)[1] == {"Ash": (pytest.approx(0.0201), False)}


def test_share_classes_and_lifecycles_are_no_statuses(file):
    text = "Date,Fund,Class,Return,Status\n2024-01-31,Ash,A,1%,Live\n2024-01-31,Ash,E,2%,Dead\n"
    assert last_row(read_series(file(text)))[1] == {"Ash A": (0.01, False), "Ash E": (0.02, False)}


def test_refusals(file):
    with pytest.raises(InputError, match=r"'Pending' under 'Status' in row 3 .* Write Estimate or Final"):
        read_series(file(f"{LONG}2024-01-31,Ash,1%,Estimate\n2024-01-31,Beech,2%,Pending\n"))
    for status in ("Estimate", "Final"):
        with pytest.raises(InputError, match="repeated for 'Ash' in rows 2 and 3"):
            read_series(file(f"{LONG}2024-01-31,Ash,1%,{status}\n2024-01-31,Ash,2%,{status}\n"))


@pytest.mark.parametrize("order", [1, -1])
def test_in_several_files_the_final_counts_in_any_order(file, order):
    flash = file(f"{LONG}2024-01-31,Ash,1%,Estimate\n2024-01-31,Beech,5%,Estimate\n", "flash.csv")
    final = file(f"{LONG}2024-01-31,Beech,2%,Final\n", "final.csv")
    reading = read_files([flash, final][::order])
    assert last_row(reading)[1] == {"Ash": (0.01, True), "Beech": (0.02, False)}
    assert "disagrees" not in reading.account
    assert ("passed over" in reading.account) == (order == -1)
    assert last_row(reading.only([reading.panel.find("Ash")]))[1] == {"Ash": (0.01, True)}


@pytest.mark.parametrize("heading", ["NAV", "Fund of funds NAV", "FoF", "Portfolio", "Our fund"])
def test_the_fund_of_funds_own_column_is_named(file, heading):
    rows = "2023-10-31,1%,2%,100\n2023-11-30,-1%,1%,100.4\n2023-12-31,2%,-2%,100.1\n2024-01-31,1%,3%,102\n"
    path = file(f"date,Ash,Beech,{heading}\n{rows}")
    reading = read_series(path)
    assert reading.roles == ("fund", "fund", "portfolio")
    assert f"the fund of funds' own record, not as a fund: '{heading}'" in reading.account
    assert set(read_series(path, ReadOptions(columns=("Ash", heading))).roles) == {"fund"}


@pytest.mark.slow
@pytest.mark.parametrize("command", ["convert", "screen"])
def test_other_commands_name_the_estimates(file, tmp_path, command):
    run = fofrisk(command, file(f"{HISTORY}2024-01-15,1%,\n"), "-o", tmp_path / "out.csv")
    assert "Estimates, not final: 'Ash' in 2024-01." in run.stdout
