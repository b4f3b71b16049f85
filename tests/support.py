"""Helpers for all tests: the shared reference data, and building and reading cells."""

import json
import os
import subprocess
import sys
from collections import defaultdict
from datetime import datetime
from pathlib import Path

import pandas as pd
import pytest

from udfs.cells.dates import month_end
from workbooks.readers import ReadOptions
from workbooks.templates.choices import Choices
from workbooks.templates.sources import Sources

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def shared_path(relative):
    """A file of ../shared; the test skips without it."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs ../shared/{relative}: vendor data and peer results are not part of the project")
    return path


def shared_frame(name):
    """A data file such as "edhec.csv", indexed by date."""
    return pd.read_csv(shared_path(f"data/{name}"), index_col="date", parse_dates=True)


def reference(name):
    """A peer's results, such as "style"."""
    return json.loads(shared_path(f"reference/{name}.json").read_text())


def months(count, year=2000, month=1):
    """Consecutive month ends."""
    ends = (month_end(year + (month - 1 + i) // 12, (month - 1 + i) % 12 + 1) for i in range(count))
    return [datetime(end.year, end.month, end.day) for end in ends]


def column(values):
    """Values as an undated column of cells."""
    return [[None if value is None else float(value)] for value in values]


def monthly(year=2000, month=1, **series):
    """Equally long series as cells with a header and month-end dates."""
    rows = [
        [None if v is None or v != v else float(v) for v in row] for row in zip(*series.values(), strict=True)
    ]
    return [
        ["date", *series],
        *([day, *row] for day, row in zip(months(len(rows), year, month), rows, strict=True)),
    ]


def by_row(table):
    """A result as {row label: {column title: value}}."""
    return {row[0]: dict(zip(table[0][1:], row[1:], strict=True)) for row in table[1:]}


def by_column(table):
    """A result as {column title: [values]}."""
    return {title: [row[i] for row in table[1:]] for i, title in enumerate(table[0])}


def stats(table, series=1):
    """One series of a statistics table as {statistic: value}."""
    return {row[0]: row[series] for row in table[1:]}


def fofrisk(*arguments, cwd=None, env=None):
    """Run the command in a new process."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **(env or {})}
    command = [sys.executable, "-m", "xl_addin", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=environment, check=False)


def assert_refused(run, *words):
    """A non-zero exit and one line, with these words in it."""
    assert run.returncode != 0
    assert len(run.stderr.strip().splitlines()) == 1, run.stderr
    for word in words:
        assert word in run.stderr


def real_book():
    """The inputs of the shared book in August 2011, with its terms and limits."""
    book = shared_path("inputs/book/holdings.csv").parent
    files = (
        shared_path("data/factors.csv"),
        book / "holdings.csv",
        None,
        book / "terms.csv",
        book / "limits.csv",
    )
    reading = defaultdict(ReadOptions)
    return Sources([book / "returns_2011-08.csv"], *files).read(reading, Choices(""))[0]
