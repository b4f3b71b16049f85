"""Every layout gives what the clean file gives."""

import pytest

from analytics.errors import InputError
from tests.support import monthly
from workbooks.readers import ReadOptions, read_database, read_selection

CLEAN = monthly(2019, 11, Alpha=[0.012, -0.025, 0.003, 0.04], Beta=[-0.011, 0.02, 0.015, -0.007])
HEADER = "date,Alpha,Beta\n"
ROWS = [
    "2019-11-30,0.012,-0.011\n",
    "2019-12-31,-0.025,0.02\n",
    "2020-01-31,0.003,0.015\n",
    "2020-02-29,0.04,-0.007\n",
]
BODY = "".join(ROWS)
FIRST, SECOND = "".join(ROWS[:2]), "".join(ROWS[2:])
ALPHA, BETA = "0.012,-0.025,0.003,0.04", "-0.011,0.02,0.015,-0.007"
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


def each_row(pattern, rows=ROWS):
    return "".join(pattern.format(*row.strip().split(","), n=n) + "\n" for n, row in enumerate(rows, 1))


def dated(*dates):
    return HEADER + "".join(day + row[10:] for day, row in zip(dates, ROWS, strict=True))


def grid(row_2019, row_2020, header=MONTHS):
    return f"Year,{header},YTD\n2019,,,,,,,,,,,{row_2019},0.5\n2020,{row_2020},,,,,,,,,,,0.5\n"


ALPHA_GRID = grid("0.012,-0.025", "0.003,0.04")
LAYOUTS = {
    "clean": HEADER + BODY,
    "title and metadata": "Returns, net of fees\nAs of,2020-03-05\nFunds,2\n2020-03-05\n\n" + HEADER + BODY,
    "footnotes": HEADER + BODY + "Source: administrator, unaudited\n\n* estimate, 2020\n",
    "totals": HEADER
    + FIRST
    + "2019 total,-0.013,0.009\n"
    + SECOND
    + "Average,0.0075,0.004\nSharpe,1.2,0.3\n",
    "year rows": HEADER + FIRST + "2019,-0.013,0.009\n" + SECOND + "2020,0.04,0.008\n",
    "annual block": HEADER + BODY + "\nAnnual\n" + HEADER + "2019,0.1,0.2\n2020,0.1,0.2\n",
    "second block": HEADER + BODY + "\nGross\n" + HEADER + BODY.replace("0.0", "0.1"),
    "other block": HEADER + BODY + "\ndate,Gamma,Delta\n" + BODY.replace("20", "19", 1),
    "summary above": "date,Low,High\n2020-02-29,0.1,0.2\n\n" + HEADER + BODY,
    "repeated header": HEADER + FIRST + "\nPage 2\n" + HEADER + SECOND,
    "empty rows and columns": ",,,,\n,date,Alpha,,Beta\n,,,,\n" + each_row(",{},{},,{}\n"),
    "two header rows": ",Equity,Macro\n" + HEADER + BODY,
    "units row": HEADER + ",USD,EUR\n" + BODY,
    "strategy row": HEADER + "Strategy,Macro,Credit\nFee,0.02,0.015\n" + BODY,
    "field row": ",Alpha,Beta\nDates,RETURN,RETURN\n" + BODY,
    "merged header": "date,Alpha,Beta\n,,\n" + BODY,
    "newest first": HEADER + "".join(ROWS[::-1]),
    "shuffled": HEADER + SECOND + FIRST,
    "row counter": ",date,Alpha,Beta\n" + each_row("{n},{},{},{}"),
    "dates last": "Alpha,Beta,date\n" + each_row("{1},{2},{0}"),
    "remarks column": "date,Alpha,Comment,Beta\n" + each_row("{},{},final,{}"),
    "assets column": "date,Alpha,Beta,AUM\n" + each_row("{},{},{},12{n}"),
    "date of printing": HEADER + BODY + "\n2020-03-05,printed\n",
    "trailing separators": HEADER + each_row("{},{},{},"),
    "start and end": "start,end,Alpha,Beta\n" + each_row("{0:.8}01,{0},{1},{2}"),
    "start in the month before": "From,To,Alpha,Beta\n"
    + "".join(f"{before[:10]},{row}" for before, row in zip(["2019-10-31", *ROWS], ROWS, strict=False)),
    "day of the export": "As of,date,Alpha,Beta\n" + each_row("2020-03-05,{},{},{}"),
    "long with inception": "fund,inception,date,return\n"
    + each_row("Alpha,2001-05-31,{0},{1}\nBeta,2003-01-31,{0},{2}"),
    "running totals and size": "date,Alpha,Beta,YTD,AUM ($m)\n" + each_row("{},{},{},0.0{n},12{n}"),
    "across above statistics": f"Fund,11/19,12/19,01/20,02/20\nAlpha,{ALPHA}\n\nBeta,{BETA}\n\n"
    ",Mean,Volatility\nAlpha,0.01,0.05\nBeta,0.01,0.04\n",
    "mm/yy": dated("11/19", "12/19", "1/20", "02/20"),
    "yy-mm": dated("19-11", "19-12", "20-01", "20-02"),
    "year and month": "Year,Month,Alpha,Beta\n2019,11,0.012,-0.011\n2019,12,-0.025,0.02\n"
    "2020,Jan,0.003,0.015\n2020,2,0.04,-0.007\n",
    "across": f"Title\n\nFund,Nov-19,Dec-19,Jan-20,Feb-20\nAlpha,{ALPHA}\nBeta,{BETA}\nSource: vendor\n",
    "across with descriptions": "ID,Fund name,Strategy,Inception,201911,201912,202001,202002,YTD\n"
    f"7,Alpha,Macro,2001-05-01,{ALPHA},0.1\n9,Beta,Credit,2003-01-01,{BETA},0.1\n",
    "long": "date,fund,return\n" + each_row("{0},Alpha,{1}\n{0},Beta,{2}"),
    "long by fund": "Fund,Date,ROR\n" + each_row("Alpha,{0},{1}") + each_row("Beta,{0:.8}28,{2}"),
    "long with more": "Fund ID,Strategy,Fund name,Date,AUM,Return\n"
    + each_row("1,Macro,Alpha,{0},120,{1}\n2,Macro,Beta,{0},95,{2}"),
    "long without header": each_row("{0},Alpha,{1}\n{0},Beta,{2}"),
    "dates of their own": "Alpha,,,Beta,\nDate,RET,,Date,RET\n" + each_row("{0},{1},,{0},{2}"),
    "two fact sheets": f"Alpha\n{ALPHA_GRID}\nBeta\n" + grid("-0.011,0.02", "0.015,-0.007"),
    "fact sheet with names": f"Year,,{MONTHS}\n2020,Alpha,0.003,0.04\n,Beta,0.015,-0.007\n"
    "2019,Alpha,,,,,,,,,,,0.012,-0.025\n,Beta,,,,,,,,,,,-0.011,0.02\n",
    "yyyymm": dated("201911", "201912", "202001", "202002"),
    "serial numbers": dated("43799", "43830", "43861", "43890"),
    "serial numbers with a time": dated("43799.75", "43830.75", "43861.75", "43890.75"),
    "month names": dated("Nov-19", "Dec-19", "Jan-20", "Feb-20 (est)"),
    "first of the month": dated("2019-11-01", "2019-12-01", "2020-01-01", "2020-02-01"),
    "day first": dated("30/11/2019", "31/12/2019", "31/01/2020", "29/02/2020"),
    "month first": dated("11/1/2019", "12/1/2019", "1/1/2020", "2/1/2020"),
    "spaces": (HEADER + BODY).replace(",", "   "),
    "tabs": (HEADER + BODY).replace(",", "\t"),
    "semicolons": (HEADER + BODY).replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\n" + (HEADER + BODY).replace(",", "|"),
    "old line ends": (HEADER + BODY).replace("\n", "\r"),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_gives_the_clean_cells(read, text):
    assert read(text).grid == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Alpha\n" + ALPHA_GRID + "Average," + "0.01," * 12 + "\nPast performance is no guide.\n",
        "Alpha\n" + ALPHA_GRID + "\nYear,Return,Volatility\n2017,0.12,0.04\n2018,0.01,0.05\n",
        "Alpha\n" + ALPHA_GRID.replace("\n2020", "\nNew manager, same strategy\n2020"),
        "Alpha\n" + ALPHA_GRID.replace("\n20", "\n"),
        "Alpha\n" + ALPHA_GRID.replace("\n20", "\n'"),
        "Fact sheet\nFund: Alpha\n" + ALPHA_GRID,
        "Alpha\n" + grid("0.012,-0.025", "0.003,0.04", "J,F,M,A,M,J,J,A,S,O,N,D"),
        "Alpha\n" + grid("0.012,-0.025", "0.003,0.04", "1,2,3,4,5,6,7,8,9,10,11,12"),
        "Alpha\n" + ALPHA_GRID + "\nAlpha VAMI\n" + grid("1012,986.7", "989.7,1029.2"),
        f"Alpha\n2020,{MONTHS}\nAlpha,0.003,0.04\n2019,{MONTHS}\nAlpha,,,,,,,,,,,0.012,-0.025\n",
        "Alpha\n,2019,2020\nJan,,0.003\nFeb,,0.04\nMar,,\nNov,0.012,\nDec,-0.025,\nYear,0.1,0.1\n",
        "date,fund,return\n" + each_row("{0},Alpha,{1}"),
        f"Alpha\n{MONTHS},Year\n,,,,,,,,,,0.012,-0.025,2019\n0.003,0.04,,,,,,,,,,,2020\n",
    ],
)
def test_a_layout_of_one_fund(read, text):
    assert read(text).grid == [row[:2] for row in CLEAN]


def test_series_without_names_are_numbered_and_a_bare_grid_takes_the_file_name(read):
    assert read(BODY).panel.names == ("series 1", "series 2")
    assert read(ALPHA_GRID).panel.names == ("returns",)
    assert read("date,1001,1002\n" + BODY).panel.names == ("1001", "1002")


def test_names_that_repeat_are_told_apart_by_the_heading_above(read):
    text = ",Alpha,,Beta,\ndate,Net,Gross,Net,Gross\n" + each_row("{0},{1},{1},{2},{2}")
    assert read(text).panel.names == ("Alpha Net", "Alpha Gross", "Beta Net", "Beta Gross")


def test_whole_prices_are_not_taken_for_dates(read):
    text = "date,Nikkei,Gold\n2020-01-31,43800,2000\n2020-02-29,43831,2001\n2020-03-31,43862,2002\n"
    assert read(text).panel.names == ("Nikkei", "Gold")


def test_funds_whose_lives_do_not_overlap_are_not_spliced(read):
    text = "date,fund,return\n2020-01-31,A,0.01\n2020-02-29,A,0.02\n2020-03-31,B,0.03\n"
    assert read(text).grid == monthly(2020, A=[0.01, 0.02, None], B=[None, None, 0.03])


def test_share_classes_in_long_form_join_the_name(read):
    reading = read("date,fund,class,return\n" + each_row("{0},Alpha,USD,{1}\n{0},Alpha,EUR,{2}"))
    assert reading.grid == [["date", "Alpha USD", "Alpha EUR"], *CLEAN[1:]]


def test_long_form_with_numbers_for_names(read):
    reading = read("date,permno,ret\n" + each_row("{0},10001,{1}\n{0},10002,{2}"))
    assert reading.grid == [["date", "10001", "10002"], *CLEAN[1:]]


def test_the_account_tells_gaps_and_what_was_left_out(read):
    text = "date,Alpha,Beta,Comment\n" + each_row("{},{},{},ok", [ROWS[0], *ROWS[2:]]) + "Total,0.1,0.1\n"
    assert read(text).account == (
        "returns.csv: 2 series ('Alpha', 'Beta'), 4 monthly returns from 2019-11 to 2020-02, 2 gaps "
        "(the first: 'Alpha' in 2019-12). Left out as no part of the table: row 5. "
        "Left out as no series: 'Comment'."
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER + BODY.replace("2020-02-29", "2020-02-30"), "'2020-02-30' in row 5 .* not a date"),
        (HEADER + BODY.replace("2019-11-30", "2019-11-31"), "'2019-11-31' in row 2 .* not a date"),
        (HEADER + BODY.replace("2020-01-31", "soon"), "'soon' in row 4"),
        (HEADER + BODY.replace("2020-02-29", ""), "no date in row 5"),
        (HEADER + BODY + ROWS[1], "2019-12-31 is repeated .* rows 3 and 6"),
        # A row of the 14th would be an estimate, which the month's final replaces.
        (HEADER + BODY + "2020-02-28,0.01,0.01\n", "2020-02 is repeated .* --frequency"),
        (HEADER + BODY.replace("0.003", "tbc"), "'tbc' in row 4 .*'Alpha', 2020-01-31.* not a number"),
        (HEADER + BODY.replace("0.003", "#DIV/0!"), "error value"),
        (HEADER + BODY.replace("0.003", "0,003"), "Row 4 .* more values than"),
        (HEADER + BODY.replace("0.003", '"0.003'), "Row 4 .* quotation mark"),
        (",date,A,B\n" + each_row("{n},{},{},{}", [*ROWS, ROWS[0]]), "2019-11-30 is repeated"),
        ("date,Alpha,alpha\n" + BODY, "Two series .* 'alpha'"),
        (HEADER, "no column or row of dates"),
        ("Alpha,Beta\n0.01,0.02\n0.02,0.01\n", "no column or row of dates"),
        ("date,fund,a,b\n" + each_row("{0},Alpha,{1},{2}\n{0},Beta,{2},{1}"), "several columns .*'a', 'b'"),
        ("Year,Nov,Dec,Jan,Feb\n2020," + ALPHA, "across a year end"),
        (f"Year,{MONTHS},YTD\n2020,1.2,-2.5,0.3,-1.03\n", "last value of 2020 .* total"),
        (dated("1911", "1912", "2001", "2002"), "two-digit year and a month"),
        (dated("31/01", "28/02", "31/03", "30/04"), "no column or row of dates"),
        (
            "".join(f"28{m:02}2020,0.01\n" for m in range(1, 9)) + "\nLaunch\n2019-05-31,0.08\n",
            "'28012020' .* not a date",
        ),
        (ALPHA_GRID + "2020,0.01,0.02\n", "2020-01-31 is repeated"),
    ],
)
def test_a_fault_is_refused_with_its_place(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_dates_that_read_both_ways_need_the_flag(read):
    text = dated("01/01/2020", "01/02/2020", "01/03/2020", "01/04/2020")
    with pytest.raises(InputError, match="--factors-dates day-first"):
        read(text, flag_prefix="factors-")
    assert read(text, dates="day-first").panel.frequency.name == "monthly"
    assert read(text, dates="month-first").panel.frequency.name == "daily"


def test_a_selection_is_read_as_a_file_is():
    cells = [["My funds", "", ""], *CLEAN, [" Source: us ", None, None]]
    assert read_selection(cells, "the selection", ReadOptions()).grid == CLEAN


def test_a_database_keeps_its_sound_funds(saved):
    text = "date,Alpha,Text,Beta,Percent,Empty,Remarks\n" + each_row("{0},{1},{1}x,{2},-{n}.5,,checked")
    reading = read_database(saved(text))
    assert [[row[0], row[1], row[3]] for row in reading.grid] == CLEAN
    assert "not a number" in reading.faults[1]
    assert "percent points" in reading.faults[3]
    assert set(reading.faults) == {1, 3}
    assert "No values for 'Empty'" in reading.account
