from datetime import datetime

import pytest

from analytics.errors import RiskError
from tests.support import monthly
from udfs.tables.holdings import read_holdings
from workbooks.readers import read_book, read_holdings_file

CLEAN = [["fund", "weight"], ["Alpha", 0.25], ["Beta, L.P.", 0.75]]


@pytest.mark.parametrize(
    "text",
    [
        'fund,weight\nAlpha,0.25\n"Beta, L.P.",0.75\n',
        " FUND ; Weight \n Alpha ; 25 %\nBeta, L.P.;0,75\n",
        "Portfolio\nAs of;2020-03-31\n\nFund Name;Value;Weight (%)\nAlpha;1.000;25\n\nBeta, L.P.;3.000;75\n"
        "Total;4.000;100\nSource: custodian\n",
        "weight\tmanager\n25\tAlpha\n75\tBeta, L.P.\n\nUnaudited\n",
        "Name;Weight\nAlpha;25\nBeta, L.P.;75\n\nLook-through list\n\nName;Weight\nA share;1,5\n",
        "Alpha;25%\nBeta, L.P.;75%\n",
        "Alpha;Beta, L.P.\n0.25;0.75\n",
        "fund;Alpha;Beta, L.P.\nweight;25%;75%\n",
    ],
)
def test_forms_of_the_same_holdings(saved, text):
    assert read_holdings_file(saved(text)) == CLEAN


def test_strategies_and_dates(saved):
    text = "As of,Style,Fund,Share\n31/1/20,Macro,A,40%\n31/1/20,Credit,B,50%\n29/2/20,Macro,a,90%\n"
    cells = read_holdings_file(saved(text))
    assert cells[:2] == [["fund", "weight", "strategy", "as of"], ["A", 0.4, "Macro", datetime(2020, 1, 31)]]
    assert read_holdings(cells, "holdings").weights.tolist() == [[0.4, 0.5], [0.9, 0.0]]


@pytest.mark.parametrize(
    "text",
    [
        'Fund,Strategy,Market Value\nAlpha,Macro,"250,000"\nBeta,Credit,"750,000"\nTotal,,"1,000,000"\n',
        "Fonds;Marktwert (EUR)\nAlpha;250.000,00\nBeta;750.000,00\n",
        'Name,Value,Weight (%)\nAlpha,"$250,000",25\nBeta,"$750,000",75\n',
        "Alpha,250000\nBeta,750000\n",
        "date,Alpha,Beta\n2020-01-31,250000,750000\n",
    ],
)
def test_forms_of_the_same_money(saved, text):
    reading = read_book(saved(text))
    holdings = read_holdings(reading.grid, "holdings")
    assert (holdings.current.tolist(), holdings.totals.tolist()) == ([0.25, 0.75], [1e6])
    assert "worth 1,000,000" in reading.account


def test_currency_signs_that_differ_get_their_note(saved):
    cells = read_holdings_file(saved("fund,value\nA,$500\nB,€400\nCash,($100)\n"))
    assert "'EUR', 'USD'" in read_holdings(cells, "holdings").notes[0]


def test_a_column_per_fund_and_a_row_per_date(saved):
    cells = read_holdings_file(saved("date,A,B\n2020-01-31,40,60\n2020-02-29,90,\n"))
    assert read_holdings(cells, "holdings").weights.tolist() == [[0.4, 0.6], [0.9, 0.0]]


def test_the_holdings_are_found_beside_a_sheet_of_returns(workbook):
    assert read_holdings_file(workbook(Returns=monthly(Alpha=[0.01, -0.02]), Holdings=CLEAN)) == CLEAN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("fund,weight\nA,25\nB,30\n", "Write 25% or 0.25"),
        ("fund,weight\nA,0.7\nB,0.6\n", "130.0%"),
        ("Title\n\nfund,weight\nA,half\n", "'half' in the weight in row 4"),
        ("fund,weight\nA,0.5\nB,\n", "weight is missing in row 3"),
        ("fund,weight\nA,0.5\na,0.2\n", "second time"),
        ("fund,weight\nA,0,5\nB,0,5\n", "more values than"),
        ("fund,weight\nA,130000000\nB,100000000\n", "look like money"),
        ("fund;value\nA;1.500\nB;2.500\n", "could be 1.5 or 1500"),
        ("fund,weight\n", "is empty"),
        ("Nothing here\n", "fund and weight"),
    ],
)
def test_refusals(saved, text, words):
    with pytest.raises(RiskError, match=words):
        read_holdings_file(saved(text))
