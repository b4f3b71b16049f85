"""Whole commands and an edit, beside the same in the last release. It is taken from the git history."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.screen_database import FUNDS, write_database
from benchmarks.stand_ins import funds_and_factors, indices_and_factors

RELEASE = "418f0aa"
_PROJECT = Path(__file__).resolve().parents[1]
_PACKAGES = ("analytics", "udfs", "workbooks", "xl_addin")


def _seconds(source: Path, arguments: list[str | Path]) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "xl_addin", *arguments, "--force"]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    return time.perf_counter() - start


def _edit_seconds(source: Path, files: list[str | Path]) -> float:
    command, paths = (
        [sys.executable, _PROJECT / "benchmarks" / "edit.py", *files],
        {"PYTHONPATH": str(source)},
    )
    return float(subprocess.run(command, env=os.environ | paths, check=True, capture_output=True).stdout)


def main(names: list[str]) -> None:
    """Print the best times of each side, which take turns."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=_PROJECT, check=True, capture_output=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder / "release", filter="data")
        roots = _PROJECT, folder / "release"
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", *(r / p for r in roots for p in _PACKAGES)], check=True
        )
        write_database(folder, FUNDS)
        indices, singles = (
            [folder / f"{kind}.csv", folder / f"{kind} factors.csv"] for kind in ("indices", "singles")
        )
        for frame, file in zip(
            (*indices_and_factors(), *funds_and_factors()), indices + singles, strict=True
        ):
            frame.to_csv(file)
        database, output = (
            [folder / "funds.csv", "--factors", folder / "factors.csv"],
            ["-o", folder / "out.xlsx"],
        )
        # Each job has its timer, arguments, repeats, and least ratio of the release's time to ours.
        jobs = {
            "report": (_seconds, ["report", indices[0], "--factors", indices[1], *output], 5, 1),
            "screen": (_seconds, ["screen", *database, *output], 3, 1),
            "edit-indices": (_edit_seconds, indices, 2, 0.8),
            "edit-funds": (_edit_seconds, singles, 1, 0.8),
        }
        print(f"| Job | Now | At {RELEASE} | Then / now | Target |\n|---|---|---|---|---|")
        for job in names or jobs:
            timer, arguments, repeats, target = jobs[job]
            runs = [[timer(root, arguments) for root in roots] for _ in range(repeats)]
            now, then = map(min, zip(*runs, strict=True))
            verdict = "met" if then / now >= target else "MISSED"
            print(
                f"| {job} | {now:.2f} s | {then:.2f} s | {then / now:.2f} | {target}: {verdict} |", flush=True
            )
