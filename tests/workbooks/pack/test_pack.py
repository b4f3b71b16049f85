"""The pack, read back by a PDF reader that is none of ours."""

import io
import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import openpyxl
import pdfplumber
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from analytics.errors import InputError
from tests.awkward_data import AWKWARD_NAMES, LONG_NAME, simulated
from tests.built import block, sample_book
from tests.support import by_column, by_row, real_book, stats
from workbooks.pack import PackOptions, typeset_pack
from workbooks.pack.axes import figure_ticks
from workbooks.sheets.charts import Axis
from workbooks.templates import TEMPLATES, build

pytestmark = pytest.mark.slow

MARKUP = '#set page(width: 1pt) $x$ *a* <b> @c \\ "d" // e'
NAMES = [*AWKWARD_NAMES, MARKUP, "한국 펀드", "Ελληνικό Ταμείο", "W" * 70]
COMMENT = f"=SUM(A1) {MARKUP}\n第二行。 " + "We met the manager and asked about it. " * 10
ORDER = (
    "Summary",
    "Performance",
    "Reconciliation",
    "Allocation",
    "Risk",
    "Exposures",
    "Stress",
    "Liquidity",
    "Backtest",
    "Notes",
)
BOOKS = {
    "sixty funds": lambda: replace(
        simulated(60, 120, NAMES), settings={"comment": COMMENT, "data_source": LONG_NAME * 3}
    ),
    "one fund": lambda: replace(simulated(1, 40), factors=None),
    "six months": lambda: simulated(2, 6),
    "real book": real_book,
}
CASES = [
    *((name, PackOptions()) for name in (*TEMPLATES, *BOOKS)),
    ("sixty funds", PackOptions(title=LONG_NAME, paper="letter", sections=("all",))),
    ("manager", PackOptions(paper="letter", fact_sheets=True)),
]
each_case = pytest.mark.parametrize(("name", "options"), CASES, ids=lambda each: getattr(each, "paper", each))


@cache
def book_of(name):
    return sample_book(name) if name in TEMPLATES else build("fund-of-funds", BOOKS[name]())


@cache
def pages_of(name, options=None):
    pack = typeset_pack(book_of(name), options or PackOptions())
    assert pack.warnings == []
    return pdfplumber.open(io.BytesIO(pack.pdf)).pages


def words(page):
    return " ".join(page.extract_text().split())


def titles(pages):
    return [
        line["text"].partition(":")[0]
        for page in pages
        for line in page.extract_text_lines()
        if round(line["chars"][0]["size"]) == 14
    ]


def overlapping(page):
    """Letters whose middles, without the space that a font keeps around them, cover one another."""
    letters = [each for each in page.chars if each["text"].strip()]
    boxes = np.array([[c["x0"], c["x1"], c["top"], c["bottom"]] for c in letters])
    room = np.diff(boxes.reshape(-1, 2, 2)).reshape(-1, 2) * [0.2, 0.12]
    west, east, north, south = (boxes + np.repeat(room, 2, axis=1) * [1, -1, 1, -1]).T
    hits = (
        (west[:, None] < east) & (east[:, None] > west) & (north[:, None] < south) & (south[:, None] > north)
    )
    return [
        (letters[a]["text"], letters[b]["text"], round(north[a])) for a, b in np.argwhere(np.triu(hits, 1))
    ]


@each_case
def test_every_page_is_upright_legible_and_tidy(name, options):
    for page in pages_of(name, options):
        assert (round(page.width), round(page.height)) == {"a4": (595, 842), "letter": (612, 792)}[
            options.paper
        ]
        assert min(letter["size"] for letter in page.chars) >= 8
        marks = [*(each for each in page.chars if each["text"].strip()), *page.rects, *page.curves]
        assert min(each["x0"] for each in marks) > 38 and max(each["x1"] for each in marks) < page.width - 38
        assert overlapping(page) == [], page.page_number
        assert not page.images
        assert not re.search(
            r"\(unused\)|#N/A|#NAME|#VALUE|\bnan\b|None\b(?![.:,]| is| that| stands| were)", words(page)
        )


@pytest.mark.parametrize("name", ["fund-of-funds", "sixty funds", "real book"])
def test_a_fund_of_funds_takes_a_few_full_pages_in_the_committees_order(name):
    pages = pages_of(name)
    assert len(pages) <= 12
    # A book of weights has nothing to reconcile.
    order = [title for title in ORDER if (name, title) != ("sixty funds", "Reconciliation")]
    assert [title for title in titles(pages) if title != "Limits"] == order
    assert titles(pages[:1]) == ["Summary"] and titles(pages[1:2])[0] == "Performance"
    for page in pages:
        assert (
            max(each["bottom"] for each in page.chars if each["bottom"] < page.height - 50) > page.height / 2
        )
    assert not re.search("Rebuild|on Settings|Type |Press ", " ".join(map(words, pages)))


@pytest.mark.parametrize("name", [*TEMPLATES, "real book"])
def test_the_figures_are_those_of_the_saved_workbook(name, tmp_path):
    book = book_of(name)
    book.save(tmp_path / "book.xlsx")
    saved, printed = (
        openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True),
        " ".join(map(words, pages_of(name))),
    )
    sections = TEMPLATES[book.value("fofrisk_template")].sections
    sheets = [n for each in sections.values() for n in each] or [
        n for n, s in book.sheets.items() if s.purpose == "output"
    ]
    shown = []
    for sheet in sheets:
        cells = [cell for row in saved[sheet].iter_rows() for cell in row if isinstance(cell.value, float)]
        # The pack lists only the worst shocks, which end the Stress sheet.
        for cell in cells[: 40 if sheet == "Stress" else None]:
            if form := re.fullmatch(r"0\.(0+)%", cell.number_format):
                shown.append(f"{abs(cell.value) + 1e-13:.{len(form[1])}%}")
            elif cell.number_format == "#,##0;-#,##0":
                shown.append(f"{cell.value:,.0f}")
    assert len(shown) > 10 or name == "var-backtest"
    assert [each for each in shown if each not in printed] == []
    for sheet in sheets:
        assert "".join(saved[sheet]["A3"].value.split()) in "".join(printed.split())


def test_the_summary_has_what_a_committee_asks_first():
    book, first = book_of("real book"), words(pages_of("real book")[0])
    forecast, before = stats(block(book, "w_forecast")), stats(block(book, "w_var_change"))
    for expected in (
        "returned -2.22% in Aug 2011 (partly an estimate), against -2.52% for the benchmark",
        f"{forecast['var']:.2%}",
        f"{forecast['var amount']:,.0f}",
        f"Jul 2011: {before['var before']:.2%}",
        f"Jul 2011: {before['var amount before']:,.0f}",
        "Breached: Any one fund at 12.50% (limit 12.00%); Macro at",
        *by_column(block(book, "w_watch"))["fund"],
    ):
        assert expected in first


def test_names_and_comments_stay_text_in_any_script():
    pages = pages_of("sixty funds")
    printed = "".join(letter["text"] for page in pages for letter in page.chars).replace(" ", "")
    for text in (*NAMES, *COMMENT.splitlines()):
        assert text.replace(" ", "") in printed
    assert "We met the manager" in words(pages[0])


def test_a_letter_that_no_font_has_is_named():
    inputs = replace(simulated(1, 12), factors=None, settings={"comment": "Private use: \U000f1234"})
    [warning] = typeset_pack(build("fund-of-funds", inputs)).warnings
    assert "No font" in warning


def test_a_very_long_comment_is_printed_whole():
    comment = " ".join(f"word{number}" for number in range(2500))
    book = build("fund-of-funds", replace(simulated(2, 30), factors=None, settings={"comment": comment}))
    pages = pdfplumber.open(io.BytesIO(typeset_pack(book).pdf)).pages
    assert re.findall(r"word\d+", " ".join(map(words, pages))) == comment.split()
    assert all(letter["bottom"] < page.height - 20 for page in pages for letter in page.chars)


def test_every_fund_held_gets_one_page_of_its_own_figures():
    book, pages = (
        book_of("real book"),
        pages_of("real book", PackOptions(sections=("summary",), fact_sheets=True)),
    )
    weights = {name: row["weight"] for name, row in by_row(block(book, "w_weights")).items() if row["weight"]}
    assert len(pages) == 1 + len(weights)
    for page, fund in zip(pages[1:], sorted(weights, key=weights.get, reverse=True), strict=True):
        rate = by_row(block(book, "w_funds"))["annual return"][fund]
        assert f"Fact sheet: {fund} The fund has returned {rate:.2%} a year" in words(page)
        assert f"It is {weights[fund]:.1%} of the money" in words(page)


def test_a_managers_fact_sheets_take_a_page_each():
    pages = pages_of("manager", PackOptions(paper="letter", fact_sheets=True))
    assert [titles([page]) for page in pages[-8:]] == [["Fact sheet"]] * 8
    assert titles(pages_of("manager")[1:2])[0] == "Calendar"


def test_sections_a_title_and_a_logo(tmp_path):
    Image.new("RGB", (600, 90), "teal").save(tmp_path / "logo.png")
    pages = pages_of(
        "fund-of-funds", PackOptions(MARKUP, tmp_path / "logo.png", sections=("What if, RISK", "funds"))
    )
    assert titles(pages) == ["What-if", "Risk", "Funds"]
    assert "#set page(width: 1pt)" in words(pages[0])
    [logo] = pages[0].images
    assert logo["width"] / logo["height"] == pytest.approx(600 / 90)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("fund-of-funds", {"sections": ("stres",)}, "stress"),
        ("one fund", {"sections": ("stress",)}, "no factors"),
        ("fees", {"fact_sheets": True}, "Only fund-of-funds and manager"),
        ("fees", {"logo": b"GIF? No."}, "not a PNG"),
        ("fees", {"logo": b"\x89PNG broken"}, "logo cannot be read"),
    ],
)
def test_what_cannot_be_printed_is_refused(name, options, cause, tmp_path):
    if "logo" in options:
        (tmp_path / "logo").write_bytes(options["logo"])
        options = {"logo": tmp_path / "logo"}
    with pytest.raises(InputError, match=cause):
        typeset_pack(book_of(name), PackOptions(**options))


@given(st.floats(-1e9, 1e9), st.floats(0, 1e9), st.sampled_from(["0%", "0.00", "#,##0"]))
def test_an_axis_spans_its_figures_with_a_few_distinct_labels(low, span, number):
    ticks = figure_ticks(low, low + span, Axis("", number))
    slack = 1e-6 * (ticks[1][0] - ticks[0][0])
    assert ticks[0][0] <= low + slack and ticks[-1][0] >= low + span - slack
    assert 2 <= len(ticks) <= 8 and all(a[1] != b[1] for a, b in pairwise(ticks))
