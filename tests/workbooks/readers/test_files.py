"""Encodings, workbooks, and files that cannot be read."""

import shutil
import subprocess
import zipfile

import numpy as np
import pytest

from analytics.errors import InputError, RiskError
from tests.support import monthly
from workbooks.readers import ReadOptions, read_series
from workbooks.readers.sheet import MAX_FILE_BYTES, MAX_UNPACKED_BYTES

CLEAN = monthly(Alpha=[0.012, -0.025, 0.003], Beta=[-0.011, None, 0.015])


def named(name):
    return f"date,{name}\r\n2020-01-31,0.01\r\n2020-02-29,0.02\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    name = "Société Générale \u2013 Zürich €"
    reading = read(named(name).encode(encoding))
    assert reading.panel.names == (name,)
    assert ("--encoding" in reading.account) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Фонд Альфа", "cp1251"),
        ("Małopolski", "cp1250"),
        ("Český růst", "cp1250"),
        ("Első Alap", "cp1250"),
        ("日本株ファンド", "cp932"),
        ("Société", "mac_roman"),
    ],
)
def test_another_code_page_is_asked_for(read, name, encoding):
    with pytest.raises(InputError, match="--encoding"):
        read(named(name).encode(encoding))
    assert read(named(name).encode(encoding), encoding=encoding).panel.names == (name,)


@pytest.mark.parametrize(
    ("encoding", "words"), [("klingon", "such as utf-8"), ("hex", "such as"), ("ascii", "not valid")]
)
def test_a_wrong_encoding(read, encoding, words):
    with pytest.raises(InputError, match=words):
        read(named("é"), encoding=encoding)


def test_the_sheet_with_the_data_is_found(workbook):
    assert read_series(workbook(Cover=[["Report", "2020-03-31"]], Data=CLEAN, Empty=[])).grid == CLEAN


def test_several_sheets_with_data_need_the_flag(workbook):
    path = workbook(Gross=monthly(Alpha=[0.1, 0.02]), Net=CLEAN)
    with pytest.raises(InputError, match=r"'Gross', 'Net'\. Choose one with --sheet"):
        read_series(path)
    assert read_series(path, ReadOptions(sheet="net")).grid == CLEAN
    with pytest.raises(InputError, match="nearest name is 'Net'"):
        read_series(path, ReadOptions(sheet="Nett"))


def test_cells_that_show_as_percentages_are_not_divided_again(workbook):
    assert read_series(workbook("0.00%", Data=CLEAN), ReadOptions(kind="percent")).grid == CLEAN
    labelled = workbook('0.00"%"', Data=monthly(Alpha=[1.5, -2.5]))
    assert read_series(labelled).grid == monthly(Alpha=[0.015, -0.025])


def test_an_error_cell_is_refused_and_not_available_is_a_gap(workbook):
    cells = [list(row) for row in CLEAN]
    cells[2][2] = "#N/A"
    assert read_series(workbook(Data=cells)).grid == CLEAN
    cells[2][2] = "#DIV/0!"
    with pytest.raises(InputError, match="'#DIV/0!' in row 3"):
        read_series(workbook(Data=cells))


def test_the_mark_for_a_missing_value_may_show_as_a_percentage(workbook):
    cells = [list(row) for row in CLEAN]
    cells[2][2] = -99.99 / 100
    assert read_series(workbook("0.00%", Data=cells)).grid == CLEAN


def test_a_file_is_read_by_its_content_whatever_its_name(workbook, saved):
    assert read_series(saved(workbook(Data=CLEAN).read_bytes(), "book.csv")).grid == CLEAN
    assert read_series(saved(named("Alpha"), "export.xls")).panel.names == ("Alpha",)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice to write the file")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_workbook_formats(workbook, tmp_path, suffix):
    path = workbook("0.00%", Data=[["Title"], [], *CLEAN], Faulty=[*CLEAN, ["2000-04-30", "#DIV/0!", 0.01]])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    path = path.with_suffix(f".{suffix}")
    assert read_series(path, ReadOptions(sheet="Data")).grid == CLEAN
    assert read_series(path, ReadOptions(sheet="Data", kind="percent")).grid == CLEAN
    with pytest.raises(InputError, match="'#DIV/0!' in row 5"):
        read_series(path, ReadOptions(sheet="Faulty"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (np.random.default_rng(1).bytes(4000), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"<html><table><tr><td>1</td></tr></table></html>", "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_series(tmp_path / "none.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_series(tmp_path)


def test_a_file_past_the_limit(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        read_series(tmp_path / "large.csv")


def test_a_workbook_that_unpacks_past_the_limit(workbook):
    path = workbook(Data=CLEAN)
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("pad", "w") as part,
    ):
        for _ in range(MAX_UNPACKED_BYTES // 2**20):
            part.write(bytes(2**20))
    with pytest.raises(InputError, match="unpacks to"):
        read_series(path)


def test_a_stray_cell_in_the_far_corner_is_refused_before_loading(workbook):
    with pytest.raises(InputError, match="spans 5,005 rows and 16,001 columns"):
        read_series(workbook(Data=[*CLEAN, *[[]] * 5000, [*[None] * 16000, "x"]]))


def test_a_damaged_workbook_is_read_or_refused(workbook, saved):
    data = workbook(Data=CLEAN).read_bytes()
    refused = 0
    for place in range(0, len(data), 53):
        try:
            assert read_series(saved(data[:place] + b"\xff" + data[place + 1 :])).grid == CLEAN
        except RiskError:
            refused += 1
    assert refused
