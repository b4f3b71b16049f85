"""Statements, estimates, a NAV and rates on their way into a workbook's inputs."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import udfs
from analytics.errors import InputError
from tests.built import block
from tests.support import by_column, months
from workbooks.readers import ReadOptions, read_books, read_files, read_nav_file, read_rates_file
from workbooks.templates import build, laid_out
from workbooks.templates.choices import Choices
from workbooks.templates.ledger_rows import day_of, rows_of
from workbooks.templates.sources import Sources, unused
from workbooks.update import News, merged_inputs, update
from workbooks.update.kinship import Kinship
from workbooks.update.names import Names
from workbooks.update.record import estimates_replaced, with_outgoing_figures
from workbooks.update.series import late_funds

TITLES = "Date,Fund,Strategy,Currency,Opening value,Subscriptions,Redemptions,P&L,Closing value (USD)\n"
OPENING = {"Ash Partners": 4e6, "Beech Class A": 3e6, "Cedar Credit": 2e6}
HISTORY = np.random.default_rng(3).normal(0.005, 0.02, (24, 4)).round(4)
NAV = "Date,NAV per share,Net assets\n"


def line(fund, opening=0, profit=0, bought=0, sold=0, day="2024-01-31", currency="USD"):
    strategy = "Credit" if fund.startswith(("Cedar", "Damson")) else "Equity"
    closing = opening + bought - sold + profit
    return f"{day},{fund},{strategy},{currency},{opening},{bought},{sold},{profit},{closing}\n"


def statement(*lines, without=(), day="2024-01-31", cash=1e6, scale=1):
    """Each fund gains 1%, unless it is among the lines or is left out."""
    given = {*without, *(each.split(",")[1] for each in lines)}
    usual = (line(n, v * scale, v * scale / 100, day=day) for n, v in OPENING.items() if n not in given)
    return "".join((TITLES, *usual, *lines, f"{day},Cash,,,,,,,{cash * scale}\n"))


def returns(*funds, day="2024-01-31", figure="1%", status="Final"):
    return "Date,Fund,Return,Status\n" + "".join(f"{day},{fund},{figure},{status}\n" for fund in funds)


def history(**further):
    columns = dict(zip((*OPENING, "Damson"), HISTORY.T, strict=True)) | further
    rows = zip((f"{day:%Y-%m-%d}" for day in months(24, 2022)), *columns.values(), strict=True)
    return "".join(",".join(map(str, row)) + "\n" for row in (("date", *columns), *rows))


DECEMBER = statement(
    *(line(fund, value, day="2023-12-31") for fund, value in OPENING.items()), day="2023-12-31"
)


class Desk:
    """Writes texts as files, and reads them as the commands do."""

    def __init__(self, folder):
        self.folder = folder

    def files(self, name, texts):
        paths = []
        for number, text in enumerate([texts] if isinstance(texts, str) else texts or ()):
            paths.append(self.folder / f"{name}{number or ''}.csv")
            paths[-1].write_text(text)
        return paths

    def report(self, funds=None, holdings=DECEMBER, currency=None, **others):
        files = {name: self.files(name, text)[0] for name, text in others.items()}
        sources = Sources(
            self.files("funds", funds or history()), None, self.files("held", holdings), **files
        )
        return sources.read(defaultdict(ReadOptions), Choices("", currency=currency))

    def update(self, inputs, funds=None, holdings=None, nav=None, rates=None, currency=None, **names):
        def news():
            return News(
                funds and read_files(self.files("funds", funds)),
                None,
                holdings and read_books(self.files("held", holdings)),
                Names(**names),
                nav and read_nav_file(*self.files("nav", nav)),
                rates and read_rates_file(*self.files("rates", rates)),
                currency,
            )

        new, notes = merged_inputs(inputs, news())
        assert merged_inputs(new, news())[0] == new, "The same files a second time must change nothing."
        return new, [*notes, *late_funds(inputs, new)]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.fixture
def december(desk):
    return desk.report()[0]


def marks(inputs):
    return [row[1:] for row in inputs.tables.get("return_estimates", [[]])[1:]]


def said(notes, start):
    return [note for note in notes if note.startswith(start)]


def test_a_final_replaces_an_estimate_and_an_estimate_never_a_final(desk, december):
    flash, _ = desk.update(december, returns("Ash Partners", figure="3%", status="Estimate"))
    assert marks(flash) == [["Ash Partners", 0.03]]
    second, notes = desk.update(flash, returns("Ash Partners", figure="2%", day="2024-01-19", status=""))
    assert (marks(second), said(notes, "Restated")) == ([["Ash Partners", 0.02]], [])
    for figure in ("1%", "2%"):
        final, notes = desk.update(second, returns("Ash Partners", figure=figure))
        assert (marks(final), said(notes, "Restated"), len(said(notes, "Final in"))) == ([], [], 1)
    again, notes = desk.update(final, returns("Ash Partners", figure="3%", status="Estimate"))
    assert again == final
    assert "passed over, since the final is known: 'Ash Partners' in 2024-01, 3.00% against" in notes[0]


def test_a_figure_typed_over_an_estimate_is_final(desk):
    inputs = desk.report([history(), returns("Ash Partners", figure="3%", status="Estimate")])[0]
    assert marks(inputs) == [["Ash Partners", 0.03]]
    inputs.returns[-1][1] = 0.025
    assert desk.update(inputs, returns("Ash Partners", figure="3%", status="Estimate"))[0] == inputs


CHANGES = {
    "a rename": ("Hornbeam", "Ash Partners", [line("Hornbeam", 4e6, 4e4)]),
    "a slight rename": ("Ash Partners Ltd", "Ash Partners", [line("Ash Partners Ltd", 4e6, 4e4)]),
    "a roll": (
        "Beech Class B",
        "Beech Class A",
        [line("Beech Class A", 3e6, sold=3e6), line("Beech Class B", 0, 3e4, bought=3e6)],
    ),
    "a side pocket": (
        "Cedar Credit Side Pocket",
        "Cedar Credit",
        [line("Cedar Credit", 2e6, 15e3, sold=5e5), line("Cedar Credit Side Pocket", 0, 5e3, bought=5e5)],
    ),
    "a sister fund": (
        "Ash Partners II",
        "Ash Partners",
        [line("Ash Partners", 4e6, 4e4), line("Ash Partners II", 0, 1e3, bought=1e5)],
    ),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("order", ["together", "returns first", "statement first"])
def test_nothing_is_asked_about_a_name_that_the_ledger_settles(desk, december, change, order):
    new, old, lines = CHANGES[change]
    funds, held = returns(new, *(fund for fund in OPENING if fund != old)), statement(*lines, without=[old])
    steps = {"together": [(funds, held)], "returns first": [(funds, None), (None, held)]}
    inputs = december
    for step in steps.get(order, [(None, held), (funds, None)]):
        inputs, notes = desk.update(inputs, *step)
    fresh = desk.report([history(), funds], [DECEMBER, held])[0]
    assert (inputs.returns, rows_of(inputs.holdings)) == (fresh.returns, rows_of(fresh.holdings))
    assert not any(old in note for note in said(notes, "Late"))
    assert Kinship.of(inputs).goes_on(new) == (change != "a sister fund")


@pytest.mark.parametrize("change", ["a rename", "a roll"])
@pytest.mark.parametrize("direction", [1, -1])
def test_same_is_accepted_and_changes_nothing(desk, december, change, direction):
    new, old, lines = CHANGES[change]
    files = returns(new), statement(*lines, without=[old])
    told, notes = desk.update(december, *files, same=["=".join([new, old][::direction])])
    assert told == desk.update(december, *files)[0]
    assert f"One fund under a new name: '{old}' is now '{new}'." in notes
    assert not said(notes, "New funds")


def test_a_slip_in_a_name_is_asked_about_once_the_statement_has_not_settled_it(desk, december):
    funds = returns("Ash Partnrs", "Beech Class A", "Cedar Credit")
    with pytest.raises(InputError, match="'Ash Partnrs' is nearly 'Ash Partners'"):
        desk.update(december, funds, statement())
    early, notes = desk.update(december, funds)
    assert any("kept apart until the next statement" in note for note in notes)
    with pytest.raises(InputError, match='--same "Ash Partnrs=Ash Partners"'):
        desk.update(early, None, statement())
    late = merged_inputs(
        early, News(holdings=read_books(desk.files("held", statement())), names=Names(ask=max))
    )
    assert late[0] == desk.update(december, funds, statement(), same=["Ash Partnrs=Ash Partners"])[0]


def test_a_purchase_that_is_nearly_a_candidate_is_asked_about(desk, december):
    with pytest.raises(InputError, match="'Damson Ltd' is nearly 'Damson'"):
        desk.update(december, None, statement(line("Damson Ltd", 0, 1e3, bought=1e6), cash=0))
    inputs, _ = desk.update(december, None, statement(line("Elm", 0, 1e3, bought=1e6), cash=0))
    assert "elm" in Kinship.of(inputs).held


def test_who_is_late(desk, december):
    held = statement(line("Beech Class A", 3e6, 3e4, sold=3.03e6), cash=4.03e6)
    notes = desk.update(december, returns("Ash Partners"), held)[1]
    assert notes[-2:] == [
        "Late, with no return for 2024-01: 'Damson'.",
        "Sent no return for 2024-01, so the statement's counts: 'Cedar Credit'.",
    ]
    assert not any("Beech" in note for note in notes)


@pytest.mark.parametrize("day", ["2024-01-31", "2024-01-30"])
def test_a_statement_that_comes_again_replaces_the_first(desk, december, day):
    first = desk.update(december, None, statement())[0]
    second, notes = desk.update(first, None, statement(line("Cedar Credit", 2e6, -1.2e6, day=day), day=day))
    assert notes[0] == (
        f"Restated holdings of {day}: 'Cedar Credit' 2,020,000 to 800,000, profit 20,000 to -1,200,000."
    )
    assert len(second.holdings) == len(first.holdings)


def test_lots_and_trades_of_a_statement_s_date_stay_apart(desk, december):
    lots = statement(line("Ash Partners", 1e6, 1e4), line("Ash Partners", 3e6, 3e4))
    trades = "date,fund,subscriptions,redemptions\n2024-02-01,Damson,500000,\n"
    inputs, _ = desk.update(december, None, lots)
    inputs, notes = desk.update(inputs, None, trades)
    assert notes[0] == "New trades: 2024-02-01."
    inputs, notes = desk.update(inputs, None, trades.replace("500000", "600000"))
    assert notes[0] == "Restated trades of 2024-02-01: 'Damson' subscriptions 500,000 to 600,000."
    both, _ = desk.update(inputs, None, trades.replace("02-01", "01-31"))
    assert len(both.holdings) == len(inputs.holdings) + 1


def test_an_earlier_statement_takes_its_place_by_date(desk, december):
    november = DECEMBER.replace("2023-12-31", "2023-11-30").replace("Equity", "Macro")
    days = [day_of(row) for row in rows_of(desk.update(december, None, november)[0].holdings)]
    assert days == sorted(days)


@pytest.mark.parametrize(("scale", "word"), [(1e-3, "smaller"), (1e3, "larger")])
@pytest.mark.parametrize("day", ["2023-12-31", "2024-01-31"])
def test_a_statement_in_other_units_is_a_question(desk, december, scale, word, day):
    with pytest.raises(InputError, match=f"about 1,000 times {word} .* in thousands or millions?"):
        desk.update(december, None, statement(scale=scale, day=day))


def test_and_so_it_is_in_a_new_workbook(desk):
    with pytest.raises(InputError, match="thousand"):
        desk.report(holdings=[DECEMBER, statement(scale=1e-3)])


def test_the_nav_is_merged_by_date(desk):
    inputs = desk.report(nav=f"{NAV}2023-11-30,99,9900000\n2023-12-29,100,10000000\n")[0]
    inputs, notes = desk.update(inputs, nav=f"{NAV}2023-12-31,100.5,\n2024-01-31,101,10090000\n")
    assert notes == ["New NAV: 2024-01-31.", "Restated NAV: nav on 2023-12-31, 100 to 100.5."]
    assert [(row["nav"], row["net assets"]) for row in rows_of(inputs.tables["nav"])][1:] == [
        (100.5, 1e7),
        (101, 10_090_000),
    ]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"nav": f"{NAV}2042-01-31,101,10090000\n"}, "2042-01-31, more than a year after"),
        ({"nav": f"{NAV}2024-01-31,1010,10090000\n"}, "goes from 100 on 2023-12-31 to 1010"),
        ({"nav": f"{NAV}2024-01-31,101,10090\n", "holdings": statement()}, "10,090 in the NAV"),
        ({"nav": "Date,NAV per share,Net assets (EUR)\n2024-01-31,101,10090000\n"}, "Give the NAV in USD"),
        ({"holdings": statement(day="2042-01-31")}, "2042-01-31, more than a year after"),
        ({"holdings": statement().replace("(USD)", "(CHF)")}, "name CHF, and the workbook is in USD"),
        ({"holdings": statement(day="2014-01-31")}, "2014-01-31, more than a year before"),
        ({"nav": f"{NAV}2014-01-31,101,10090000\n"}, "2014-01-31, more than a year before"),
        ({"funds": returns("Ash Partners", day="2042-01-31")}, "2042-01-31, more than a year after"),
        ({"currency": "dollars"}, "three letters"),
    ],
)
def test_what_does_not_fit_is_refused(desk, files, words):
    inputs = desk.report(nav=f"{NAV}2023-12-31,100,10000000\n")[0]
    with pytest.raises(InputError, match=words):
        desk.update(inputs, **files)


@pytest.mark.parametrize("day", ["2024-01-31", "2023-02-28"])
def test_next_month_s_statement_under_an_old_date_is_refused(desk, december, day):
    january = desk.update(december, None, statement())[0]
    with pytest.raises(InputError, match="opens at the closing values of 2024-01-31"):
        desk.update(january, None, statement(day=day, scale=1.01))


def test_a_nav_of_other_years_is_refused(desk):
    with pytest.raises(InputError, match="ends on 2013-12-31, before the returns start"):
        desk.report(nav=f"{NAV}2013-11-30,99,9900000\n2013-12-31,100,10000000\n")


IN_EUROS = DECEMBER.replace("Credit,USD", "Credit,EUR")
RATES = "Date,USD,JPY\n" + "".join(f"{day:%Y-%m-%d},1.25,160\n" for day in months(40, 2021, 12))


def test_the_rates_that_are_needed_are_kept_to_the_end_of_the_file(desk):
    inputs = desk.report(holdings=IN_EUROS, rates=RATES)[0]
    rates = inputs.tables["exchange_rates"]
    assert (inputs.settings["currency"], rates[0], rates[-1]) == (
        "USD",
        ["date", "USD"],
        [datetime(2025, 3, 31), 1.25],
    )
    assert desk.update(desk.report(holdings=IN_EUROS)[0], rates=RATES)[0] == inputs
    inverse, notes = desk.update(inputs, rates="Date,USDEUR\n2025-03-31,0.8\n2025-04-30,0.5\n")
    assert (notes, inverse.tables["exchange_rates"][-1][1:]) == (["New rates: 2025-04-30."], [2])
    with pytest.raises(InputError, match=r"0\.8 in the new rates and 1\.25"):
        desk.update(inputs, rates="Date,EURUSD\n2025-03-31,0.8\n")
    notes = desk.update(inputs, None, statement(line("Elm", bought=1e6, currency="JPY"), cash=0))[1]
    assert said(notes, "There is no rate from 'JPY' to USD")


def test_rates_that_cannot_serve(desk):
    assert said(desk.report(rates=RATES)[1], "The rates are not used")
    with pytest.raises(InputError, match="do not lead from 'EUR' to USD"):
        desk.report(holdings=IN_EUROS, rates=RATES.replace("USD", "GBP"))
    with pytest.raises(InputError, match="Give the rates of those dates"):
        desk.report(holdings=IN_EUROS, rates="Date,USD\n2010-01-31,1.3\n2010-02-28,1.4\n")
    with pytest.raises(InputError, match="--currency USD"):
        desk.report(holdings=IN_EUROS.replace(" (USD)", ""), rates=RATES)


def test_a_currency_against_the_titles_counts_and_is_said(desk):
    inputs, accounts = desk.report(currency="chf")
    assert inputs.settings["currency"] == "CHF"
    assert said(accounts, "The statement's titles name USD, but --currency says CHF")
    assert desk.update(inputs, None, statement(), currency="CHF")[0].settings["currency"] == "CHF"


def test_the_fund_of_funds_own_record_is_told_by_its_figures(desk):
    weights = "fund,weight\nAsh Partners,40%\nBeech Class A,30%\nCedar Credit,30%\n"
    own = (HISTORY[:, :3] @ [0.4, 0.3, 0.3] * 0.9 - 0.001).round(4)
    funds = history(Oakwood=own)
    inputs, accounts = desk.report(funds, weights)
    assert (inputs.returns[0][-1], inputs.benchmarks[0]) == ("Damson", ["date", "Oakwood"])
    assert said(accounts, "'Oakwood' moves with the whole portfolio") and "benchmark" not in inputs.settings
    assert desk.update(desk.report(None, weights)[0], funds)[0].benchmarks == inputs.benchmarks
    assert "Oakwood" in desk.report(funds, f"{weights}Oakwood,0\n")[0].returns[0]
    official = "date,return\n" + "".join(
        f"{d:%Y-%m-%d},{r:.2%}\n" for d, r in zip(months(24, 2022), own, strict=True)
    )
    assert "Oakwood" not in desk.report(funds, None, nav=official)[0].returns[0]


def test_another_class_of_the_one_large_holding_is_a_fund(desk):
    funds = history(Sister=(HISTORY[:, 0] + 0.001).round(4))
    assert "Sister" in desk.report(funds, "fund,weight\nAsh Partners,95%\nCedar Credit,5%\n")[0].returns[0]


def test_terms_keep_their_default_and_strategy_rows(desk):
    terms = "fund,dealing,notice,gate\ndefault,monthly,30,\nCredit,yearly,,\nCedar Credit,,,25%\n"
    inputs = desk.report(terms=terms)[0]
    rows = [["default", "monthly", 30, None, None], ["Credit", "yearly", 30, None, None]]
    assert [row[:5] for row in inputs.tables["liquidity_terms"][1:]] == [
        *rows,
        ["Cedar Credit", "yearly", 30, None, 0.25],
    ]
    held = "date,fund,strategy,value,notice\n2024-01-31,Ash Partners,Equity,5e6,\n"
    held += "2024-01-31,Damson,Credit,5e6,90\n"
    inputs = desk.update(inputs, None, held)[0]
    assert inputs.tables["liquidity_terms"][-1][:3] == ["Damson", "yearly", 90]


def test_terms_without_a_dealing_frequency_are_refused(desk):
    with pytest.raises(InputError, match="dealing frequency in row 2 of the terms of 'Ash Partners'"):
        desk.report(terms="fund,dealing,notice\ndefault,,30\nCredit,yearly,\n")


def test_terms_and_limits_may_name_a_fund_as_it_was(desk):
    held = [DECEMBER, statement(line("Hornbeam", 4e6, 4e4), without=["Ash Partners"])]
    terms = "fund,dealing,management\ndefault,monthly,1%\nAsh Partners,yearly,2%\n"
    tables = desk.report(None, held, terms=terms, limits="name,upper\nAsh Partners,30%\nHornbeam,35%\n")[
        0
    ].tables
    assert (tables["liquidity_terms"][2][:2], len(tables["weight_limits"])) == (["Ash Partners", "yearly"], 3)


def test_an_earlier_name_in_the_register_is_a_known_one(desk, december):
    register = [["fund", "earlier names"], ["Ash Partners", "Ash Partners LP"]]
    inputs = desk.update(replace(december, tables={"fund_register": register}), returns("Ash Partners LP"))
    assert not said(inputs[1], "New funds")


def test_a_candidate_is_not_taken_for_a_near_namesake_that_is_late(desk):
    inputs = desk.report(history(**{"Ash Partners II": HISTORY[::-1, 0]}))[0]
    inputs = desk.update(inputs, returns("Ash Partners II"))[0]
    assert "Ash Partners II" in desk.update(inputs, None, statement())[0].returns[0]


def test_a_final_under_the_new_name_replaces_the_estimate_under_the_old(desk, december):
    inputs = desk.update(december, returns("Ash Partners", figure="3%", status="Estimate"))[0]
    inputs = desk.update(inputs, returns("Hornbeam", figure="1.05%"), statement())[0]
    renamed = statement(
        line("Hornbeam", 4.04e6, day="2024-02-29"), without=["Ash Partners"], day="2024-02-29"
    )
    inputs = desk.update(inputs, None, renamed)[0]
    settled = udfs.SETTLED_RETURNS(inputs.returns, inputs.holdings, None, inputs.tables["return_estimates"])
    assert by_column(settled)["Hornbeam"][-2] == 0.0105


def test_a_close_within_its_month(desk, december):
    with pytest.raises(InputError, match="profit of part of a month"):
        desk.update(december, None, statement(day="2024-01-15"))
    with pytest.raises(InputError, match="2024-01-15 is dated within its month"):
        desk.update(december, nav=f"{NAV}2024-01-15,101,10090000\n")
    days = ("2023-12-15", "2023-12-28", "2023-12-29", "2024-01-15")
    inputs, notes = desk.update(december, nav=NAV + "".join(f"{day},10{n},\n" for n, day in enumerate(days)))
    assert [row["nav"] for row in rows_of(inputs.tables["nav"])] == [100, 101, 102]
    assert said(notes, "The NAV is left out")[0].endswith("'2024-01-15'.")


def test_several_files_of_navs(desk):
    navs = desk.files(
        "nav", [f"{NAV}2023-11-30,99.5,\n2023-12-31,100,\n", f"{NAV}2023-10-31,98,\n2023-11-30,99,\n"]
    )
    sources = Sources(desk.files("funds", history()), nav=navs)
    inputs, accounts = sources.read(defaultdict(ReadOptions), Choices(""))
    assert [row["nav"] for row in rows_of(inputs.tables["nav"])] == [98, 99.5, 100]
    assert "Restated NAV: nav on 2023-11-30, 99 to 99.5." in "".join(accounts)


@pytest.mark.slow
def test_the_summary_has_every_break(desk):
    months_of = [f"{day:%Y-%m-%d}" for day in months(2, 2023, 11)]
    # Every fund reports other returns than these statements show, and December opens wrongly.
    book = build("fund-of-funds", desk.report(None, [statement(day=day) for day in months_of])[0])
    count = len(block(book, "w_breaks")) - 1
    assert count > 5 and sum("a break of" in line for line in book.summary) == count


@pytest.mark.slow
def test_a_template_without_a_portfolio(desk):
    flash = returns("Ash Partners", figure="3%", status="Estimate")
    inputs = desk.report([history(), flash], IN_EUROS, nav=f"{NAV}2023-12-31,100,\n", rates=RATES)[0]
    book = build("data-repair", inputs)
    assert "does not use the holdings, the NAV, the rates" in unused(inputs, book, "data-repair")[0]
    assert any("Returns that are estimates" in line for line in book.summary)
    book.save(path := desk.folder / "book.xlsx")
    notes = update(path, News(read_files(desk.files("funds", returns("Ash Partners")))))[1]
    assert said(notes, "Final in the place of an estimate") and not said(notes, "Restated")
    with pytest.raises(InputError, match="no use for --nav"):
        update(path, News(nav=read_nav_file(desk.folder / "nav.csv")))


@pytest.mark.slow
def test_the_record_keeps_what_each_date_last_published(desk, december):
    def recorded(inputs, **settings):
        before = laid_out("fund-of-funds", replace(inputs, settings={**inputs.settings, **settings}))
        return with_outgoing_figures(before, inputs)

    def values(inputs):
        rows = rows_of(inputs.tables["past_figures"])
        return [(day_of(row).month, round(row["value"])) for row in rows if row["figure"] == "value"]

    january = recorded(desk.update(recorded(december), None, statement())[0])
    assert values(january) == [(12, 10_000_000), (1, 10_090_000)]
    reissued = desk.update(january, None, statement(line("Cedar Credit", 2e6, -1.2e6)))[0]
    assert values(recorded(reissued)) == [(12, 10_000_000), (1, 8_870_000)]
    for end in (datetime(2023, 12, 31), datetime(2024, 1, 31)):
        assert (
            recorded(reissued, end_date=end, level=0.99).tables["past_figures"]
            == january.tables["past_figures"]
        )


@pytest.mark.slow
def test_only_what_the_model_estimated_is_now_reported(desk, december):
    most = returns("Ash Partners", "Beech Class A")
    estimated, stated = (desk.update(december, most, held)[0] for held in (None, statement()))
    before = laid_out("fund-of-funds", estimated)
    assert estimates_replaced(before, stated)[0].startswith(
        "Now on the statement: 'Cedar Credit' in 2024-01, 1.00%"
    )
    sent = desk.update(stated, returns("Cedar Credit"))[0]
    assert estimates_replaced(before, sent)[0].startswith("Now reported: 'Cedar Credit'")
    assert estimates_replaced(laid_out("fund-of-funds", stated), sent) == []
