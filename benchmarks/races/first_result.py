"""How long a new Python process takes to give its first GH_VAR result."""

import subprocess
import sys
from pathlib import Path

import udfs
from benchmarks.harness import Race, as_cells
from benchmarks.stand_ins import indices_and_factors

_ROOT = Path(__file__).resolve().parents[2]


def _run(script: str) -> str:
    command = [sys.executable, "-c", script]
    return subprocess.run(command, capture_output=True, text=True, cwd=_ROOT, check=True).stdout


def race() -> Race:
    cells = as_cells(indices_and_factors()[0]["Funds of Funds"])
    script = f"import datetime, udfs; print(udfs.GH_VAR({cells!r}, 0.99))"

    def check(printed: str, _: str) -> tuple[bool, str]:
        return float(printed) == udfs.GH_VAR(cells, 0.99), "the same figure as in a running process"

    return Race(
        "New process to the first GH_VAR result",
        "import xlwings",
        lambda: _run(script),
        lambda: _run("import xlwings"),
        check,
        target=1 / 1.5,
    )
