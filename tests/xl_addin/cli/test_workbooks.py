import openpyxl
import pdfplumber
import pytest

from tests.awkward_data import simulated
from tests.built import sample_book
from tests.support import assert_refused, fofrisk
from workbooks import templates
from workbooks.csv_output import write_csv
from xl_addin.cli.workbooks import demo

pytestmark = pytest.mark.slow


@pytest.fixture
def files(tmp_path):
    inputs = simulated(3, 60)
    write_csv(tmp_path / "funds.csv", inputs.returns)
    write_csv(tmp_path / "factors.csv", inputs.factors)
    (tmp_path / "holdings.csv").write_text("Fund;Weight\nfund 0;25%\nFUND 2;50%\n")
    return tmp_path


def named(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    [(sheet, cells)] = book.defined_names[name].destinations
    found = book[sheet][cells]
    return [[cell.value for cell in row] for row in found] if ":" in cells else found.value


def has_formulas(path):
    return any(
        cell.data_type == "f" for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row
    )


def test_report_writes_a_live_workbook_and_says_what_it_did(files):
    choices = (
        "--factors factors.csv --holdings holdings.csv --style-factors Cash,equity --level 0.99 -o out.xlsx"
    )
    run = fofrisk("report", "funds.csv", *choices.split(), cwd=files)
    assert run.returncode == 0, run.stderr
    for words in ("3 series", "Style factors: cash, equity.", "99% VaR", "Wrote out.xlsx"):
        assert words in run.stdout
    assert has_formulas(files / "out.xlsx")
    assert [row[:2] for row in named(files / "out.xlsx", "w_weights")[1:3]] == [
        ["Fund 0", 0.25],
        ["Fund 2", 0.5],
    ]

    run = fofrisk("rebuild", "out.xlsx", "--values", cwd=files)
    assert run.returncode == 0, run.stderr
    assert named(files / "out-rebuilt.xlsx", "level") == 0.99
    assert not has_formulas(files / "out-rebuilt.xlsx")
    assert_refused(fofrisk("rebuild", "out.xlsx", "-o", "out.xlsx", "--force", cwd=files), "also an input")


def test_data_repair_alone_takes_an_impossible_return(files):
    lines = (files / "funds.csv").read_text().splitlines()
    day, _, *others = lines[9].split(",")
    (files / "bad.csv").write_text("\n".join([*lines[:9], ",".join([day, "-1.5", *others]), *lines[10:]]))
    assert_refused(fofrisk("report", "bad.csv", cwd=files), "beyond -100%")
    run = fofrisk("report", "bad.csv", "--template", "data-repair", cwd=files)
    assert "Impossible, and kept" in run.stdout
    assert named(files / "risk.xlsx", "returns")[9][1] == -1.5
    assert abs(named(files / "risk.xlsx", "w_repaired")[9][1]) < 0.2


def test_new_prints_a_pdf_beside_the_workbook(tmp_path):
    run = fofrisk("new", "fees", "--pdf", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert "Simulated" in run.stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["fees.pdf", "fees.xlsx"]
    assert (tmp_path / "fees.pdf").read_bytes().startswith(b"%PDF")


def test_pack_prints_a_workbooks_inputs_as_they_now_stand_with_no_office_suite(files, monkeypatch):
    assert fofrisk("report", "funds.csv", "--template", "fees", cwd=files).returncode == 0
    book = openpyxl.load_workbook(files / "risk.xlsx")
    [(sheet, cell)] = book.defined_names["management_fee"].destinations
    book[sheet][cell], book["Layers"]["Z9"] = 0.035, "mine"
    book.save(files / "risk.xlsx")
    monkeypatch.setenv("PATH", "")
    run = fofrisk(
        "pack",
        "risk.xlsx",
        "--paper",
        "Letter",
        "--title",
        "Q4 *fees*",
        "--sections",
        "gross to net",
        cwd=files,
    )
    assert run.returncode == 0, run.stderr
    assert "Not in the pack" in run.stdout and "'Layers'" in run.stdout
    with pdfplumber.open(files / "risk.pdf") as pack:
        [page] = pack.pages
        assert (
            page.width == 612 and "Q4 *fees*" in page.extract_text() and "Fees of 3.5%" in page.extract_text()
        )
    assert_refused(fofrisk("pack", "risk.xlsx", cwd=files), "--force")


def test_demo_writes_the_pack_beside_the_workbook_unless_a_file_is_there(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(templates, "build", lambda *_: sample_book("fees"))
    (tmp_path / "taken.pdf").write_text("mine")
    for name in ("free", "taken"):
        demo(tmp_path / f"{name}.xlsx")
    assert (tmp_path / "free.pdf").read_bytes().startswith(b"%PDF") and (tmp_path / "taken.xlsx").exists()
    assert (tmp_path / "taken.pdf").read_text() == "mine" and "was not written" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("report gone.csv", "does not exist"),
        ("report empty.csv", "empty"),
        ("report junk.xlsx", "junk.xlsx"),
        ("report funds.csv -o taken.xlsx", "--force"),
        ("pack junk.xlsx", "not a readable"),
        ("pack junk.xlsx -o out.xlsx", ".pdf"),
        ("report funds.csv --logo funds.csv", "not a PNG"),
        ("report funds.csv --template fees --sections layer,fulcrm", "nearest name"),
        ("demo -o taken.xlsx", "--force"),
        ("report funds.csv -o out.txt", ".xlsx"),
        ("report funds.csv -o nowhere/out.xlsx", "folder"),
        ("report funds.csv --level 95", "try 0.95"),
        ("report funds.csv --fund Fund9", "nearest name"),
        ("report factors.csv --holdings holdings.csv", "nearest name"),
        ("report funds.csv --style-factors cash", "--factors"),
        ("report funds.csv --factors factors.csv --style-factors equty", "'equity'"),
        ("report funds.csv --frequency quarterly --factors factors.csv", "--factors-frequency"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(files, arguments, words):
    (files / "empty.csv").touch()
    (files / "junk.xlsx").write_bytes(bytes(range(256)))
    (files / "taken.xlsx").write_text("mine")
    before = {path: path.read_bytes() for path in files.iterdir()}
    assert_refused(fofrisk(*arguments.split(), cwd=files), words)
    assert {path: path.read_bytes() for path in files.iterdir()} == before
