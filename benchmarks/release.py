"""Whole commands, beside the same commands of the last release. It is taken from the git history."""

import io
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.screen_database import FUNDS, write_database
from benchmarks.stand_ins import indices_and_factors

RELEASE = "3749189"
_PROJECT = Path(__file__).resolve().parents[1]
_PACKAGES = ("analytics", "udfs", "workbooks", "xl_addin")


def _seconds(source: Path, arguments: list[str | Path]) -> float:
    start = time.perf_counter()
    command = [sys.executable, "-m", "xl_addin", *arguments, "--force"]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    return time.perf_counter() - start


def main(names: list[str]) -> None:
    """Print the best times of each side, which take turns."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=_PROJECT, check=True, capture_output=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder / "release", filter="data")
        packages = [root / each for root in (_PROJECT, folder / "release") for each in _PACKAGES]
        subprocess.run([sys.executable, "-m", "compileall", "-q", *packages], check=True)
        write_database(folder, FUNDS)
        for frame, file in zip(indices_and_factors(), ("indices.csv", "markets.csv"), strict=True):
            frame.to_csv(folder / file)
        jobs = {"report": ("indices.csv", "markets.csv", 5), "screen": ("funds.csv", "factors.csv", 3)}
        print(f"| Command | Now | At {RELEASE} | Then / now | Target |\n|---|---|---|---|---|")
        for command, (returns, factors, repeats) in jobs.items():
            if command in (names or jobs):
                arguments = [
                    command,
                    folder / returns,
                    "--factors",
                    folder / factors,
                    "-o",
                    folder / "out.xlsx",
                ]
                runs = [
                    [_seconds(each, arguments) for each in (_PROJECT, folder / "release")]
                    for _ in range(repeats)
                ]
                now, then = map(min, zip(*runs, strict=True))
                verdict = "met" if now <= then else "MISSED"
                print(
                    f"| {command} | {now:.1f} s | {then:.1f} s | {then / now:.2f} | 1: {verdict} |",
                    flush=True,
                )
