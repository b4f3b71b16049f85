"""Update: new files merged into a saved workbook."""

import shlex
from collections import defaultdict
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest
from openpyxl.comments import Comment

from analytics.errors import InputError
from tests.awkward_data import simulated
from tests.built import blank_tables, block, shown
from tests.support import assert_refused, by_row, fofrisk, shared_path, stats
from workbooks.csv_output import write_csv
from workbooks.readers import ReadOptions, read_book, read_selection, read_series
from workbooks.templates import build
from workbooks.templates.choices import Choices
from workbooks.templates.sources import Sources
from workbooks.update import News, update
from workbooks.update.names import Names

pytestmark = pytest.mark.slow


def book_file(name):
    return shared_path(f"inputs/book/{name}.csv")


def inputs_of(returns, holdings):
    files = shared_path("data/factors.csv"), holdings, None, book_file("terms"), book_file("limits")
    return Sources(returns, *files).read(defaultdict(ReadOptions), Choices(""))[0]


def filled(row):
    return [
        pytest.approx(cell, rel=1e-9, abs=1e-12) if isinstance(cell, float) else cell
        for cell in row
        if cell != ""
    ]


def test_the_book_from_august_to_september(tmp_path):
    august = build("fund-of-funds", inputs_of([book_file("returns_2011-08")], book_file("holdings")))
    assert (
        "Note: Limits breached: Any one fund at 12.50% (limit 12.00%); Macro at 29.32% (limit 25.00%)."
        in august.summary
    )
    august.save(tmp_path / "august.xlsx")
    news = News(read_series(book_file("returns_2011-09")), None, read_book(book_file("holdings_2011-09")))
    september, notes, losses = update(tmp_path / "august.xlsx", news)
    assert {
        "New periods: 2011-09.",
        "Restated: 'Merlin Credit' in 2011-07, -0.42% to -0.82%.",
        "Late, with no return for 2011-09: 'Nightjar Distressed'.",
    } <= set(notes)
    assert (sum(note.startswith("Now reported") for note in notes), losses, blank_tables(september)) == (
        3,
        [],
        [],
    )
    page = shown(september, "What changed")
    assert all(stats(block(each, "w_forecast"))["var"] in page for each in (august, september))
    texts = [cell for cell in page if cell]
    assert texts[texts.index("New") :][:4] == ["New", "VaR", "Continuing", "Any one fund, Macro"]

    statements = (
        book_file("holdings").read_text() + book_file("holdings_2011-09").read_text().partition("\n")[2]
    )
    (tmp_path / "holdings.csv").write_text(statements)
    merged = inputs_of(
        [book_file("returns_2011-08"), book_file("returns_2011-09")], tmp_path / "holdings.csv"
    )
    picked = {**merged.settings, "chosen_fund": august.value("chosen_fund")}
    fresh = build("fund-of-funds", replace(merged, settings=picked))
    # A fresh build has no earlier pack on record.
    for name in (name for name in fresh.names if name.startswith("w_") and name != "w_last_pack"):
        for ours, theirs in zip(block(september, name), block(fresh, name), strict=True):
            assert [cell for cell in ours if cell != ""] == filled(theirs), name

    september.save(tmp_path / "september.xlsx")
    again, notes, _ = update(tmp_path / "september.xlsx", news)
    assert notes == ["Nothing is new: the workbook already has all of these figures."]
    for sheet in september.sheets:
        assert [cell for cell in shown(again, sheet) if cell != ""] == filled(shown(september, sheet)), sheet


def test_the_as_of_date_gives_the_workbook_of_that_month():
    inputs = inputs_of([book_file("returns_2011-08")], book_file("holdings"))
    chosen = {"end_date": datetime(2011, 5, 31), "start_date": datetime(2008, 1, 1)}
    book = build("fund-of-funds", replace(inputs, factors=None, settings=inputs.settings | chosen))
    status = stats(block(book, "w_status"))
    assert (status["positions"], status["actual periods"]) == ("Statement of 2011-03-31, drifted since", 41)
    total = by_row(block(book, "w_by_strategy"))["total"]
    assert [total[h] for h in ("1m", "ytd")] == pytest.approx(
        [stats(block(book, "w_trailing"))[h] for h in ("1m", "ytd")]
    )
    assert book.value("as_of") == status["as of"] == 40694


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A workbook with comments that lacks the first and the last of some periods, and all those periods."""
    path, inputs = tmp_path_factory.mktemp("update") / "book.xlsx", simulated(3, 40)
    header, *rows = inputs.returns
    build("fees", replace(inputs, returns=[header, *rows[1:-1]], factors=None)).save(path)
    book = openpyxl.load_workbook(path)
    book["Returns"]["B7"].comment, book["Layers"]["B2"].comment = (
        Comment("Audited", "me"),
        Comment("=Ask", "me"),
    )
    book.save(path)
    return path, inputs.returns


def test_comments_follow_their_cells_and_one_row_is_enough(small, tmp_path):
    path, returns = small
    book, notes, _ = update(path, News(read_selection([returns[0], *returns[:0:-1]], "new.csv")))
    book.save(tmp_path / "new.xlsx")
    saved = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert (saved["Returns"]["B8"].comment.text, saved["Layers"]["B2"].comment.text) == ("Audited", "=Ask")
    notes = update(path, News(read_selection([returns[0][:3], returns[-1][:3]], "new.csv")))[1]
    assert [note.partition(":")[0][:12] for note in notes[:3]] == [
        "New periods",
        "Missing from",
        "Late, with n",
    ]


def test_a_name_that_is_nearly_known_is_asked_about_and_a_refusal_writes_nothing(small, tmp_path):
    path, (header, *rows) = small
    write_csv(tmp_path / "new.csv", [[header[0], "Fund 0 Ltd", *header[2:]], *rows])
    before, command = path.read_bytes(), ("update", path, "new.csv", "-o", "out.xlsx")
    run = fofrisk(*map(str, command), cwd=tmp_path)
    assert_refused(run, "'Fund 0 Ltd' is nearly 'Fund 0'")
    assert (path.read_bytes(), [each.name for each in tmp_path.iterdir()]) == (before, ["new.csv"])
    cure = shlex.split(run.stderr.partition("add ")[2].partition(". If not")[0])
    assert "New funds" not in fofrisk(*map(str, command), *cure, cwd=tmp_path).stdout
    assert (tmp_path / "out.xlsx").exists()
    reading = read_series(tmp_path / "new.csv")
    for names in (Names(new=["fund 0 ltd"]), Names(ask=lambda name, known: False)):
        assert "New funds: 'Fund 0 Ltd'." in update(path, News(reading, names=names))[1]
    with pytest.raises(InputError, match="names nothing"):
        update(path, News(reading, names=Names(new=["Fund 0 Ltd", "Other"])))


def test_a_name_that_is_settled_is_settled_in_each_of_its_spellings(small, tmp_path):
    rows = "1991-12-31,Fund 0 Ltd,50000\n1992-01-31,FUND 0 LTD,60000\n"
    (tmp_path / "held.csv").write_text(f"date,fund,value\n{rows}")
    names = Names(ask=lambda name, known: True)
    book, notes, _ = update(small[0], News(holdings=read_book(tmp_path / "held.csv"), names=names))
    assert "New holdings: 1992-01-31." in notes
    assert not any("ltd" in str(row[0]).lower() for row in book.calculation.rows(book.names["holdings"]))


def test_a_slip_of_units_is_refused(small):
    path, (header, *rows) = small
    tiny = [[row[0], *(cell and cell / 100 for cell in row[1:])] for row in rows]
    with pytest.raises(InputError, match="--kind"):
        update(path, News(read_selection([header, *tiny], "new.csv")))


def test_holdings_of_a_known_date_are_restated(small, tmp_path):
    path = small[0]
    for value, words in ((60, "New holdings: 1992-01-31."), (70, "'Fund 0' 60,000 to 70,000.")):
        (tmp_path / "held.csv").write_text(
            f"date,fund,value\n1992-01-31,fund 0,{value}000\n1992-01-31,Fund 2,40000\n"
        )
        book, notes, _ = update(path, News(holdings=read_book(tmp_path / "held.csv")))
        assert any(words in note for note in notes)
        book.save(path := tmp_path / f"{value}.xlsx")


def test_a_column_of_prior_values_does_not_replace_the_statement_of_its_date(small, tmp_path):
    (tmp_path / "a.csv").write_text("As of 1991-12-31\nfund,value\nFund 0,60000\nCash,1000\n")
    (tmp_path / "b.csv").write_text("fund,1991-12-31,1992-01-31\nFund 0,59000,61000\n")
    update(small[0], News(holdings=read_book(tmp_path / "a.csv")))[0].save(path := tmp_path / "a.xlsx")
    notes = " ".join(update(path, News(holdings=read_book(tmp_path / "b.csv")))[1])
    assert "The prior values of 'Fund 0' are not those" in notes and "Restated" not in notes
