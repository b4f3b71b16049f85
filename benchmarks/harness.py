"""Time a job beside its peer in the same run, and load the data that both use."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from udfs.cache import CACHE
from udfs.cells.grid import Grid, to_grid

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@dataclass(frozen=True)
class Race:
    """A job and its peer. ``target`` is the least ratio of the peer's time to ours.

    ``check`` takes our answer and the peer's, and gives whether they agree and a few words on how closely.
    """

    job: str
    peer_name: str
    ours: Callable[[], Any]
    peer: Callable[[], Any]
    check: Callable[[Any, Any], tuple[bool, str]]
    target: float
    repeats: int = 5
    warm: bool = False
    """Whether our side runs on the cache that the peer has just filled."""


@dataclass(frozen=True)
class Outcome:
    """The best times of a race, in seconds."""

    race: Race
    ours: float
    peer: float
    agrees: bool
    agreement: str

    @property
    def ratio(self) -> float:
        """How many times faster than the peer we are."""
        return self.peer / self.ours


def timed(job: Callable[[], Any], warm: bool = False) -> tuple[float, Any]:
    """The seconds that a job takes, from an empty cache unless ``warm``, and its answer."""
    if not warm:
        CACHE.clear()
    start = time.perf_counter()
    answer = job()
    return time.perf_counter() - start, answer


def run_race(race: Race) -> Outcome:
    """Alternate the two sides and keep each one's best time, which leaves out first imports."""
    runs = [(timed(race.peer), timed(race.ours, race.warm)) for _ in range(race.repeats)]
    peer, ours = (min(seconds for seconds, _ in side) for side in zip(*runs, strict=True))
    return Outcome(race, ours, peer, *race.check(runs[-1][1][1], runs[-1][0][1]))


def shared_frame(name: str) -> pd.DataFrame:
    """A file of vendor data, indexed by date."""
    if not (DATA / name).exists():
        sys.exit(f"This benchmark needs {name} in ../shared/data: vendor data is not part of the project.")
    return pd.read_csv(DATA / name, index_col="date", parse_dates=True)


def as_cells(data: pd.DataFrame | pd.Series) -> Grid:
    """The rows that a sheet would send, so that our time includes reading them."""
    rows = to_grid(data, "data")
    return [
        [cell.to_pydatetime() if isinstance(cell, pd.Timestamp) else cell for cell in row] for row in rows
    ]
