import pytest

from tests.support import assert_refused, fofrisk
from workbooks.csv_output import write_csv
from workbooks.readers import read_series

VENDOR = "Net returns\n\nMonth;Alpha;Beta\nFeb-20;(1,5);n/a\nJan-20;2,96;0,4\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "vendor.csv").write_text(VENDOR)
    return tmp_path


@pytest.mark.slow
def test_a_vendor_file_becomes_a_clean_one_with_an_account(folder):
    run = fofrisk("convert", "vendor.csv", "-o", "clean.csv", cwd=folder)
    assert (
        folder / "clean.csv"
    ).read_text() == "date,Alpha,Beta\n2020-01-31,0.0296,0.004\n2020-02-29,-0.015,\n"
    assert run.stdout == (
        "vendor.csv: 2 series ('Alpha', 'Beta'), 2 monthly returns from 2020-01 to 2020-02, no gaps. "
        "Percent points divided by 100.\n"
    )


@pytest.mark.slow
def test_a_refusal_is_one_line_and_writes_nothing(folder):
    assert_refused(
        fofrisk("convert", "vendor.csv", "-o", "clean.csv", "--kind", "prices", cwd=folder), "--kind"
    )
    assert_refused(fofrisk("convert", "vendor.csv", "-o", "clean.xlsx", cwd=folder), "clean.csv")
    assert_refused(
        fofrisk("convert", "vendor.csv", "-o", "vendor.csv", "--force", cwd=folder), "also an input"
    )
    assert [path.name for path in folder.iterdir()] == ["vendor.csv"]
    assert (folder / "vendor.csv").read_text() == VENDOR


def test_a_name_stays_text_in_a_spreadsheet_and_comes_back_as_it_was(tmp_path):
    names = ("=1+1", "+A", "-B", "@C", "'=D", "'t Fonds", '="E"', "Zürich, AG", "NA")
    path = tmp_path / "clean.csv"
    write_csv(
        path, [["date", *names], *([day, *[-0.01] * len(names)] for day in ("2020-01-31", "2020-02-29"))]
    )
    assert path.read_text(encoding="utf-8-sig").startswith("date,'=1+1,'+A,'-B,'@C,''=D,'t Fonds,")
    assert read_series(path).panel.names == names
