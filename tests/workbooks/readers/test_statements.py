"""Administrators' statements in their usual titles and layouts."""

from datetime import date, datetime

import pytest

from analytics.errors import RiskError
from tests.support import shared_path
from udfs.tables.holdings import read_holdings
from workbooks.readers import ReadOptions, read_book, read_books

JANUARY, DECEMBER = datetime(2024, 1, 31), datetime(2023, 12, 31)
OTHER = "Other assets less liabilities"
TWO = {"Ash": 4e6, "Beech": 3e6}


@pytest.fixture
def book(saved):
    return lambda text, **options: read_book(saved(text, "statement.csv"), ReadOptions(**options))


def column(reading, title="value", day=None):
    header, *rows = reading.grid
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return {r["fund"]: r.get(title) for r in records if day is None or r.get("date", r.get("as of")) == day}


def money(reading, fund):
    titles = ("opening value", "subscriptions", "redemptions", "profit", "value")
    return [column(reading, title)[fund] for title in titles]


@pytest.mark.parametrize(
    "header",
    [
        "Fund;Opening value;Subscriptions;Redemptions;P&L;Closing value",
        "Investment;Beginning Market Value;Purchases;Sales;Gain/(Loss);Ending Market Value",
        "Portfolio Fund;Prior Month Balance;Additions;Withdrawals;Net Income (Loss);Current Month Balance",
        "Manager;Beginning Capital;Capital Contributions;Capital Withdrawals;Profit and Loss;Ending Capital",
        "Name;Opening NAV (USD);Subs;Reds;MTD P/L;Closing NAV (USD)",
        "Fund;Value at start of period;Purchases at cost;Sale proceeds;Net gain or loss;Value at end of "
        "period",
        "Fund;BeginningBalance;Contributions;Distributions;PnL;EndingBalance",
        "fund;opening_value;subscriptions;redemptions;profit;closing_value",
        "Fund;Opening;Buys;Sells;Net realized and unrealized gain (loss);Closing",
        "Fund;Value 31/12/2023;Subscriptions;Redemptions;Appreciation/(Depreciation);Value 31/01/2024",
        "Fund;Balance b/f;Additions;Disposals;Change in fair value;Balance c/f",
        "Fund;Beg. MV;Invested;Redeemed;Performance;End MV",
        "Fonds;Anfangsbestand;Käufe;Verkäufe;Gewinn/Verlust;Endbestand",
        "Fonds;Valeur initiale;Souscriptions;Rachats;Résultat;Valeur finale",
        "Fondo;Valor inicial;Suscripciones;Reembolsos;Resultado;Valor final",
        "Fondo;Valore iniziale;Sottoscrizioni;Rimborsi;Risultato;Valore finale",
        ";Beginning;;;Gain /;Ending\nFund;Balance;Additions;Withdrawals;(Loss);Balance",
        "Fund;Opening;Capital activity;;Gain/Loss;Closing\n;value;Subscriptions;Redemptions;;value",
    ],
)
def test_the_usual_titles_of_a_roll_forward(book, header):
    reading = book(
        f"As of 31 January 2024\n{header}\nAsh;4000;500;-;(45);4455\nBeech;3000;-;(1000);30;2030\n"
    )
    assert money(reading, "Ash") == [4000, 500, 0, -45, 4455]
    assert money(reading, "Beech") == [3000, 0, 1000, 30, 2030]
    assert set(column(reading, "date").values()) == {JANUARY}
    assert "Not used" not in reading.account


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Net flows,Realised gain,Unrealised gain", "-100,10,20"),
        ("Net flows,Realized,Change in unrealized,Total P&L", "-100,10,20,30"),
        ("Net flows,Gain/Loss,FX gain/loss", "-100,35,-5"),
        ("Subscriptions/(Redemptions),P&L,YTD P&L,Return", "(100),30,500,3%"),
        ("Subscriptions,Redemptions,Net flows,P&L", "0,100,-100,30"),
        ("Subscriptions,Redemptions,Transfers,P&L", "0,60,-40,30"),
        ("Purchases,Sales,Transfers out,P&L (local),P&L (base)", "0,60,40,4000,30"),
    ],
)
def test_flows_and_profit_in_parts(book, titles, cells):
    reading = book(f"Date,Fund,Opening,{titles},Closing\n2024-01-31,Ash,1000,{cells},930\n")
    assert money(reading, "Ash") == [1000, 0, 100, 30, 930]


@pytest.mark.parametrize("title", ["Unrealised gain/loss", "Gain/Loss"])
def test_a_gain_since_purchase_is_not_the_months_profit(book, title):
    reading = book(
        f"As of 2024-01-31\nFund,Cost,Fair value,{title}\nAsh,3000,4000,1000\nBeech,3100,3000,-100\n"
    )
    assert "profit" not in reading.grid[0] and title in reading.account


def test_blank_flows_throughout_are_nothing_and_hide_no_error(book):
    reading = book("Date,Fund,Opening,Subscriptions,Redemptions,P&L,Closing\n2024-01-31,Ash,4000,,,40,5040\n")
    assert money(reading, "Ash") == [4000, 0, 0, 40, 5040]


@pytest.mark.parametrize(
    "title",
    [
        "Positions as of 31 January 2024",
        "Statement for the month ended January 31, 2024",
        "Valuation date:,31/01/2024\nPrinted on,05/02/2024",
        "Acme Fund 2020 Ltd\nPeriod: 01/01/2024 - 31/01/2024",
        "For the period from 1 January 2024 to 31 January 2024",
        "Vermögensaufstellung per 31.01.2024",
        "Inventaire au 31 janvier 2024",
        "Cartera a 31 de enero de 2024",
        "January 2024\nRun date: 2024-02-09",
        "As at 31-Jan-24",
    ],
)
def test_the_date_in_a_title_line(book, title):
    assert column(book(f"{title}\nFund,Market value\nAsh,4000000\nBeech,3000000\n"), day=JANUARY) == TWO


def test_money_without_a_date_gets_a_note(book):
    reading = book("Printed 9 February 2024\nFund,Value\nAsh,4000000\n")
    assert "date" not in reading.grid[0] and "has no date" in reading.account


@pytest.mark.parametrize(
    ("top", "ash", "beech", "currency"),
    [
        ("Fund,Market Value ($000)", "4000", "3000", "USD"),
        ("Fund,Market Value (EUR '000)", '"4,000"', '"3,000"', "EUR"),
        ("Fund,Value (in thousands)", "4000", "3000", None),
        ("Fund,Value 000s", "4000", "3000", None),
        ("Fund,Value (£m)", "4.0", "3", "GBP"),
        ("Fund,MV USD mm", "4", "3", "USD"),
        ("Fund,Value ($ millions)", "4", "3", "USD"),
        ("Fonds,Marktwert in TEUR", "4000", "3000", "EUR"),
        ("Fonds,Marktwert (Mio. CHF)", "4", "3", "CHF"),
        ("Fonds,Valeur (k€)", "4000", "3000", "EUR"),
        ("Fund,Value (EUR x 1000)", "4000", "3000", "EUR"),
        ("Fund,Value\n,$000", "4000", "3000", "USD"),
        ("(Amounts in thousands of U.S. dollars)\nFund,Value", "4000", "3000", "USD"),
        ("All figures in EUR millions\nFund,Value", "4", "3", "EUR"),
        ("(en milliers d'euros)\nFonds,Valeur", "4000", "3000", "EUR"),
        ("USD '000\nFund,Value", "4000", "3000", "USD"),
        ("Expressed in Canadian dollars\nFund,Value ($)", "4000000", "3000000", "CAD"),
        ("Base currency:,CHF\nFund,Value", "4000000", "3000000", "CHF"),
        ("Miles Euro Fund: a $250 million fund\nFund,Value", "4000000", "3000000", None),
        ("Rounded to the nearest thousand\nFund,Value", "4000000", "3000000", None),
        ("Minimum investment USD 1,000\nFund,Value", "4000000", "3000000", None),
        ("Acme Fund Class M USD\nPrepared by: Miles\nFund,Value", "4000000", "3000000", None),
        ("Acme Fund (MM Advisers), class B EUR\nFund,Value", "4000000", "3000000", None),
        ("(in thousands, except per share amounts)\nFund,Value", "4.000E+03", "3000", None),
        ("Fund,Value \uff08$000\uff09", "4000", "3000", "USD"),
        ("Fund,Value (USD m)", "4", "3", "USD"),
        ("Fund,Value", "4m", "3000k", None),
    ],
)
def test_units_and_the_books_currency(book, top, ash, beech, currency):
    reading = book(f"{top}\nAsh,{ash}\nBeech,{beech}\n")
    assert (column(reading), reading.currency) == (TWO, currency)


@pytest.mark.parametrize(
    "header",
    [
        "Fund,Ccy,Market Value,Base Market Value",
        "Fund,Ccy,Value (local),Value (USD)",
        "Fund,Currency,Local market value,Value",
        "Fund,Currency,Value,Value USD",
        "Fund,Ccy,Market value,\n,,Local,Base",
        ",,Local,Base\nFund,Ccy,Market value,Market value",
    ],
)
def test_the_base_currency_counts(book, header):
    assert column(book(f"{header}\nAsh,JPY,600000000,4000000\nBeech,USD,3000000,3000000\n")) == TWO


@pytest.mark.parametrize(
    "top",
    [
        "Fund,Value 31 Dec 2023,Value 31 Jan 2024",
        "Fund,2023-12-31,2024-01-31",
        "Fund,Market value,\n,Dec-23,Jan-24",
        "As of 31 January 2024\nFund,Prior month value,Current value",
        "For the month ended 31 January 2024\nFund,Prior,Current",
    ],
)
def test_prior_and_current_values_are_two_statements(book, top):
    reading = book(f"{top}\nAsh,4000000,4100000\nBeech,3000000,\nCedar,-,2900000\nTotal,7000000,7000000\n")
    assert column(reading, day=DECEMBER) == TWO
    assert column(reading, day=JANUARY) == {"Ash": 4.1e6, "Beech": 0, "Cedar": 2.9e6}
    assert reading.recalled == {date(2023, 12, 31)} and "opening value" not in reading.grid[0]


def test_a_quarters_roll_forward_starts_a_quarter_back(book):
    reading = book("For the quarter ended 31 March 2024\nFund,Opening,P&L,Closing\nAsh,4000,400,4400\n")
    assert column(reading, day=DECEMBER) == {"Ash": 4000}


def test_statements_one_below_the_other(book):
    part = "Statement as of {}\nFund,Value\nAsh,{}\nBeech,3000000\nTotal,{}\n\n"
    reading = book(
        part.format("31 Dec 2023", 4000000, 7000000) + part.format("31 Jan 2024", 5000000, 8000000)
    )
    assert (column(reading, day=DECEMBER), column(reading, day=JANUARY)["Ash"]) == (TWO, 5e6)


@pytest.mark.parametrize(
    "lines",
    [
        "Macro,\nAsh,4000\nElm,1000\nTotal Macro,5000\nCredit,\nBeech,3000\nTotal Credit,3000\nTotal,8000",
        "Investments,\nMacro - 62.5%,\nAsh,4000\nElm,1000\n,5000\nCredit:,\nBeech,3000\n,3000\nNet "
        "assets,8000",
        "Macro,5000\nAsh,4000\nElm,1000\nCredit,3000\nBeech,3000\nGrand total,8000",
        "Total,8000\nMacro,\nAsh,4000\nElm,1000\nMacro total,5000\n\nCredit,\nBeech,3000\nSubtotal,3000",
        "Macro,\nAsh,4000\nElm,1000\nMacro,5000\nCredit,\nBeech,3000\nCredit,3000",
    ],
)
def test_strategies_as_subheadings(book, lines):
    reading = book(f"Fund,Value\n{lines}\n")
    assert column(reading) == {"Ash": 4000, "Elm": 1000, "Beech": 3000}
    assert column(reading, "strategy") == {"Ash": "Macro", "Elm": "Macro", "Beech": "Credit"}


def test_subtotals_by_a_column_of_strategies(book):
    lines = (
        "Macro,Ash,4000\nMacro,Elm,1000\nMacro Total,,5000\nCredit,Beech,3000\nCredit,Total,3000\nTotal,,8000"
    )
    assert column(book(f"Strategy,Fund,Value\n{lines}\n")) == {"Ash": 4000, "Elm": 1000, "Beech": 3000}


def test_funds_that_are_named_like_totals_or_strategies_stay(book):
    funds = {"Total Return Fund": 2000, "Ash Total Return": 3000, "Global Macro": 5000, "Beech": 5000}
    assert column(book("Fund,Value\n" + "".join(f"{n},{v}\n" for n, v in funds.items()))) == funds


def test_a_fund_named_total_something_is_no_total(book):
    funds = {"Ash": 0.4, "Beech": 0.4, "Total Alpha": 0.2}
    assert column(book("Fund,Weight\n" + "".join(f"{n},{v}\n" for n, v in funds.items())), "weight") == funds


def test_the_subtotal_of_one_fund_is_no_fund_whatever_it_is_called(book):
    reading = book("Fund,Value\nMacro,\nAsh,4000\nTotal GM,4000\nCredit,\nBeech,3000\nTotal Cr,3000\n")
    assert column(reading) == {"Ash": 4000, "Beech": 3000}


def test_a_liability_without_a_figure_is_no_subheading(book):
    reading = book("Fund,Value\nAsh,4000\nAccrued fees,\nCash,100\nBeech,3000\n")
    assert column(reading) == {"Ash": 4000, "Accrued fees": 0, "Cash": 100, "Beech": 3000}


def test_trade_dates_and_planned_actions_leave_values_as_they_are(book):
    reading = book("Fund,Trade date,Action,Market value\nAsh,1/2/2020,Redeem,10\nAsh,1/3/2021,Hold,20\n")
    assert reading.grid == [["fund", "value"], ["Ash", 10], ["Ash", 20]]


def test_a_row_of_units_and_a_column_of_remarks(book):
    reading = book("Fund,Value,Remark\n-,$,\nCore,,ok\nAsh,4000,ok\nTotal Core,4000,ok\n")
    assert column(reading, "strategy") == {"Ash": "Core"}


@pytest.mark.parametrize(
    "rest",
    [
        "Investments at fair value,7000",
        "Total,7000\n\nBy strategy\nMacro,4000\nCredit,3000\nTotal,7000",
        "Total,7000\n\nStrategy,Value\nMacro,7000",
    ],
)
def test_the_same_money_again_counts_once(book, rest):
    assert column(book(f"Fund,Value\nAsh,4000\nBeech,3000\n{rest}\n")) == {"Ash": 4000, "Beech": 3000}


def test_totals_may_be_off_by_their_rounding(book):
    assert sum(column(book("Fund,Value ($000)\nAsh,4001\nBeech,3001\nTotal,7001\n")).values()) == 7_002_000


def test_a_line_that_does_not_add_up_is_left_for_the_reconciliation(book):
    lines = "Ash,4000,0,40,4940\nBeech,3000,0,30,3030\nTotal,7000,0,70,7070"
    reading = book(f"As of 2024-01-31\nFund,Opening,Net flows,P&L,Closing\n{lines}\n")
    assert "'Total' in row 5 of statement.csv is 7,070" in reading.account
    assert read_holdings(reading.grid, "holdings").ledger.differences[0].fund == "Ash"


def test_a_balance_sheet_with_positive_liabilities(book):
    reading = book(
        "Description,Amount\nAssets,\nAsh,4000\nBeech,3000\nCash at bank,500\nTotal "
        "assets,7500\nLiabilities,\n"
        "Redemptions payable,300\nAudit fee,20\nSubscriptions in advance,80\nTotal liabilities,400\n"
        "Net assets,7100\nShares outstanding,71\nNAV per share,100\n"
    )
    assert list(column(reading).values()) == [4000, 3000, 500, -300, -20, -80]
    assert read_holdings(reading.grid, "holdings").totals.tolist() == [7100]


def test_a_total_of_liabilities_without_lines_is_the_line(book):
    reading = book("Fund,Value\nAsh,4000\nTotal assets,4000\nTotal liabilities,400\nNet assets,3600\n")
    assert column(reading) == {"Ash": 4000, "Liabilities": -400}


@pytest.mark.parametrize(
    ("text", "rest"),
    [
        ("Fund,Value\nAsh,4000\nBeech,3000\nNet assets,7400\n", 400),
        ("Fund,Value,% of net assets\nAsh,4000,50\nBeech,3000,37.5\n", 1000),
        ("Fund,Value,% of Members' Capital\nAsh,4000,80%\nBeech,3000,60%\n", -2000),
        ("Fund,Value,% NAV\nAsh,4012345,54.05%\nBeech,3012345,40.58%\n", 399_000),
        ("Fund,Value,% of net assets\nAsh,4000,57.1%\nBeech,3000,42.9%\n", None),
        ("Fund,Value,Weight\nAsh,4000,0.04%\nBeech,3000,0.03%\n", None),
    ],
)
def test_net_assets_beyond_the_lines(book, text, rest):
    reading = book(text)
    assert column(reading).get(OTHER) == (rest and pytest.approx(rest, rel=2e-3))
    assert (OTHER in reading.account) == bool(rest)
    assert read_holdings(reading.grid, "holdings").totals[0] == pytest.approx(sum(column(reading).values()))


@pytest.mark.parametrize(
    "lines",
    [
        "Ash,3000\nBeech,3000\nAsh,1000",
        "Ash,3000\nAsh,1000\nTotal Ash,4000\nBeech,3000\nTotal,7000",
        "Ash,\nSeries 1,3000\nSeries 2,1000\nTotal Ash,4000\nBeech,3000",
    ],
)
def test_lots_are_added_up(book, lines):
    reading = book(f"Fund,Value\n{lines}\n")
    holdings = read_holdings(reading.grid, "holdings")
    assert (holdings.names, (holdings.current * 7).round(9).tolist()) == (("Ash", "Beech"), [4, 3])
    assert "lots" in reading.account


def test_a_pasted_schedule_and_its_terms(book):
    reading = book(
        "Fund,Cost,,Fair Value,,,Redemptions Permitted,Notice (business days)\n"
        'Ash (a)(b),$,"3,500",$,"4,000",,Monthly - Quarterly,10\nBeech(1),,"3,100","3,000",,,N/A,\n'
        'Cedar*,,"900",,"1,000",,Annually(2),Varies\nAccrued fees,,,$,(50,),,\n\n(a) Non-income producing.\n'
    )
    assert column(reading) == {"Ash": 4000, "Beech": 3000, "Cedar": 1000, "Accrued fees": -50}
    assert reading.terms[1:] == [
        ["Ash", "Monthly - Quarterly", "10 business days"],
        ["Beech", "locked", None],
        ["Cedar", "locked", None],
    ]
    assert "'Beech (N/A)', 'Cedar (Varies)'" in reading.account


def test_marks_in_a_plain_list_are_part_of_the_names(book):
    assert list(column(book("fund,value\nAsh*,4000\nAsh (2),3000\nAsh (B),1000\n"))) == [
        "Ash*",
        "Ash (2)",
        "Ash (B)",
    ]


def test_funds_across_with_the_lines_down(book):
    reading = book(
        "As of 31 January "
        "2024\n,Ash,Beech,Total\nOpening,4000,3000,7000\nP&L,40,30,70\nClosing,4040,3030,7070\n"
    )
    assert money(reading, "Beech") == [3000, None, None, 30, 3030] and len(column(reading, day=JANUARY)) == 2


def test_a_workbook_with_real_dates_and_numbers(workbook):
    rows = [
        [None, "Valuation date", JANUARY],
        [],
        [None, "Fund", DECEMBER, JANUARY],
        [None, "Ash", 4e6, 4.1e6],
    ]
    reading = read_book(workbook(Statement=rows))
    assert (column(reading, day=DECEMBER), column(reading, day=JANUARY)) == ({"Ash": 4e6}, {"Ash": 4.1e6})


@pytest.mark.parametrize(
    "text",
    [
        "Date,Fund,Type,Amount\n2024-01-31,Ash,Subscription,500\n2024-01-31,Beech,Redemption,200\n",
        "Trade date,Settlement date,Fund,Buy/Sell,Units,Amount\n31/1/2024,5/2/2024,Ash,BUY,5,(500)\n"
        "31/1/2024,5/2/2024,Beech,SELL,2,200\n",
        "Dealing date,Fund,Amount\n2024-01-31,Ash,500\n2024-01-31,Beech,-200\nTotal,,300\n",
        "Date,Fund,Subscriptions,Redemptions\n2024-01-31,Ash,500,\n2024-01-31,Beech,,-200\n",
        "Datum;Fonds;Art;Betrag\n31.01.2024;Ash;Kauf;500,00\n31.01.2024;Beech;Verkauf;-200,00\n",
        "Date,Fund,Description,Amount,Status\n2024-01-31,Ash,Additional subscription,500,Settled\n"
        "2024-01-31,Beech,Partial redemption,200,Settled\n2024-01-31,Beech,Redemption,900,Cancelled\n",
    ],
)
def test_a_list_of_trades(book, text):
    assert book(text).grid == [
        ["fund", "date", "subscriptions", "redemptions"],
        ["Ash", JANUARY, 500, None],
        ["Beech", JANUARY, None, 200],
    ]


def test_a_type_of_asset_is_no_type_of_trade(book):
    assert (
        column(book("Date,Fund,Type,Amount\n2024-01-31,Ash,Investment,4000\n2024-01-31,Cash,Cash,10\n"))[
            "Ash"
        ]
        == 4000
    )


def test_several_files_count_nothing_twice(saved):
    december = saved("As of 2023-12-31\nFund,Value (USD)\nAsh,4000\nCash,100\n", "a.csv")
    january = saved("Fund,Value 2023-12-31,Value 2024-01-31\nAsh,4000,4600\n", "b.csv")
    trades = saved("Date,Fund,Type,Amount\n2024-01-01,Ash,Buy,500\n", "c.csv")
    reading = read_books([december, january, trades, january, trades])
    assert read_holdings(reading.grid, "holdings").totals.tolist() == [4100, 4600]
    assert (len(reading.grid), reading.currency, reading.recalled) == (5, "USD", frozenset())
    with pytest.raises(RiskError, match=r"d\.csv has no date"):
        read_books([december, saved("Fund,Value\nAsh,4000\n", "d.csv")])
    with pytest.raises(RiskError, match=r"e\.csv is in EUR"):
        read_books([december, saved("As of 2024-01-31\nFund,Value (EUR)\nAsh,4000\n", "e.csv")])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("fund,value\nAsh,4,000,000\n", "Row 2 .* more values than the header"),
        ("fund,value,strategy\nAsh,500,Macro\nBeech,4,000,Macro\n", "Row 3 .* more values than the header"),
        ("Fund,Value\nAsh,4000\nBeech,3000\nTotal,7010\n", "row 4 .* is 7,010 .* add up to 7,000. Correct"),
        ("Fund,Value\nMacro,\nAsh,4000\nTotal Macro,4100\nBeech,3000\n", "'Total Macro' in row 4"),
        ("Fund,Value\nAsh,4000\nAccrued fees,10\nNet assets,4500\n", "'Net assets' in row 4"),
        ("Fund,Value\nAsh,4000\n,300\nBeech,3000\n", "name is missing in row 3"),
        ("Fund,Value\nMacro,\nAsh,\nElm,1000\nCredit,\nBeech,3000\n", "missing in row 3"),
        ("Fund,Value\nAsh,\nBeech,3000\n", "missing in row 2"),
        ("Fund,Opening,P&L,Closing\nAsh,4000,4O,4040\n", "'4O' in row 2 .* under 'P&L', is not an amount"),
        ("Fund,Opening,Purchases,Outgoings,Closing\nAsh,4000,0,500,3540\n", "'Outgoings' .* not understood"),
        ("Fund,Ccy,Local value\nAsh,JPY,4000\nBeech,USD,30\n", "own currencies"),
        ("Fund,Value (EUR),Value (USD)\nAsh,4000,4400\n", "two columns of money.*skip-columns"),
        ("As of 03/04/2024\nFund,Value\nAsh,4000\n", "day-first or month-first"),
        ("Fund,Value\nAsh,4.000\nBeech,3.500\n", "could be 4 or 4000"),
        ("Date,Fund,Value\n2024-01-31,Ash,4000\n2024-13-45,Beech,3000\n", "'2024-13-45' in row 3"),
        ("Date,Fund,Type,Amount\n2024-01-31,Ash,Buy,5\n2024-01-31,Ash,Rebate,5\n", "'Rebate' in row 3"),
        (
            "Date,Fund,Type,Amount\n2024-01-31,Ash,Full redemption,\n2024-01-31,Elm,Buy,5\n",
            "amount of the trade is missing in row 2",
        ),
        ("Date,Fund,Type,Amount\n2024-01-31,Ash,Subscription,\n2024-01-31,Elm,Buy,5\n", "missing in row 2"),
        ("Fund,Value\nAsh,4000\nCash,\nBeech,3000\n", "missing in row 3"),
        ("Fund,Value\n\nAsh,\nBeech,\n", "missing in row 3"),
        ("Date,Fund,Type,Amount\n2024-01-31,Ash,Buy,5\n2024-02-29,Ash,Buy,-5\n", "row 3 .* opposite sign"),
    ],
)
def test_a_refusal_names_the_line_and_the_cure(book, text, words):
    with pytest.raises(RiskError, match=words):
        book(text)


def test_a_flag_settles_two_columns_of_money(book):
    text = "Fund,Value,\n,EUR,USD\nAsh,4000,4400\n"
    assert column(book(text, skip_columns=("Value EUR",))) == {"Ash": 4400}


@pytest.mark.parametrize(
    ("name", "worth"),
    {
        "part_of_a_plan": 52.9e6,
        "date_in_title": 10e6,
        "thousands": 10e6,
        "local_and_base": 10e6,
        "roll_forward": 9.1e6,
        "schedule": 10.5e6,
        "units_and_values": 10e6,
        "geared_schedule": 10e6,
        "pasted_schedule": 9.5e6,
    }.items(),
)
def test_the_shared_statements(name, worth):
    grid = read_book(shared_path(f"inputs/faults/{name}.csv")).grid
    assert read_holdings(grid, "holdings").totals.tolist() == [worth]
