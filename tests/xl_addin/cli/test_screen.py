import csv

import pytest

from tests.support import assert_refused, fofrisk
from workbooks.csv_output import write_csv
from workbooks.sample import sample_factors, sample_returns


@pytest.fixture
def folder(tmp_path):
    write_csv(tmp_path / "funds.csv", sample_returns())
    write_csv(tmp_path / "factors.csv", sample_factors())
    return tmp_path


@pytest.mark.slow
def test_a_row_per_fund_with_an_account_and_progress(folder):
    run = fofrisk("screen", "funds.csv", "--factors", "factors.csv", "-o", "ranking.csv", cwd=folder)
    with (folder / "ranking.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert sorted(row["fund"] for row in rows) == sorted(sample_returns()[0][1:])
    assert any(row["factor 1"] for row in rows)
    assert [line.split(":")[0] for line in run.stdout.splitlines()] == [
        "funds.csv",
        "factors.csv",
        "ranking.csv",
    ]
    assert "8/8" in run.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("-o", "ranking.txt"), "neither .xlsx nor .csv"),
        (("-o", "factors.csv"), "already exists"),
        (("-o", "ranking.csv", "--factors", "factors.csv", "--factors-kind", "prices"), "--factors-kind"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(folder, arguments, words):
    assert_refused(fofrisk("screen", "funds.csv", *arguments, cwd=folder), words)
    assert len(list(folder.iterdir())) == 2
