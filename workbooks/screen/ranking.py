"""Share the funds of a database among the cores, and rank the rows that come back."""

import gc
import importlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from threading import Thread

import numpy as np
from joblib import Parallel, cpu_count, delayed

from analytics.diligence.skill import false_discovery_rates, shrunk_alphas
from analytics.errors import InputError
from analytics.performance.summary import ranks
from analytics.series.alignment import align
from analytics.series.companions import carried_rates
from analytics.series.panel import Panel
from udfs.cells.grid import fold
from workbooks.readers import Reading
from workbooks.screen.figures import Figures, measure_funds
from workbooks.screen.flags import data_flags
from workbooks.screen.settings import MEASURES, ScreenSettings

_BATCH = 50
# Starting a process takes about as long as measuring this many funds.
_FUNDS_WORTH_A_PROCESS, _BYTES_WORTH_A_PROCESS = 200, 1_000_000


@dataclass(frozen=True)
class Ranking:
    """A row per fund, as cells by column title, best first. Those without a rank follow in file order."""

    rows: list[dict[str, object]]
    settings: ScreenSettings
    returns: Reading
    factors: Reading | None

    @property
    def summary(self) -> str:
        """How many funds were ranked, flagged and unreadable."""
        ranked, flagged = (sum(bool(row.get(title)) for row in self.rows) for title in ("rank", "flags"))
        return (
            f"{ranked:,} of {len(self.rows):,} funds ranked by {MEASURES[self.settings.rank_by][0]}; "
            f"{flagged:,} with data flags, of which {len(self.returns.faults):,} unreadable."
        )


def screen_database(
    returns: Reading,
    factors: Reading | None,
    settings: ScreenSettings,
    progress: Callable[[int, int, str], None] = lambda done, total, step: None,
) -> Ranking:
    """The ranking. ``progress`` is told the funds done and their total after each batch."""
    funds = returns.panel
    if factors is not None:
        _require_common_periods(funds, factors.panel)
    if settings.rates:
        settings = replace(
            settings, rates=funds.with_values(carried_rates(funds, settings.rates), settings.rates.names)
        )
    measured, flags = _measured(funds, factors.panel if factors else None, settings, progress)
    _add_among_all(measured)
    name_counts = Counter(map(fold, funds.names))
    places = ranks(np.array([_score(figures, settings) for figures in measured]))
    rows = []
    for column, (name, figures) in enumerate(zip(funds.names, measured, strict=True)):
        own, notes = flags[column], figures.notes
        if column in returns.faults:
            own, notes = ["unreadable"], [returns.faults[column]]
        elif not figures.cells:
            notes = ["No values."]
        elif _observations(figures) < settings.min_periods:
            own, notes = [*own, "short"], [f"No rank: fewer than {settings.min_periods} returns.", *notes]
        own += ["from prices"] * (
            column in returns.from_prices and 2 * len(returns.from_prices) <= len(flags)
        )
        own += ["name repeated"] * (name_counts[fold(name)] > 1)
        rank = {} if np.isnan(places[column]) else {"rank": int(places[column])}
        rows.append({**rank, "fund": name, **figures.cells, "flags": "; ".join(own), "note": " ".join(notes)})
    return Ranking([rows[column] for column in np.argsort(places, kind="stable")], settings, returns, factors)


def _require_common_periods(funds: Panel, factors: Panel) -> None:
    own, other = funds.frequency, factors.frequency
    if own.name != other.name:
        cure = (
            f"--factors-frequency {own.name}"
            if own.periods_per_year < other.periods_per_year
            else f"--frequency {other.name}"
        )
        raise InputError(
            f"{funds.source.argument} is {own.name} and {factors.source.argument} is {other.name}. "
            f"Add {cure}."
        )
    align(funds.select([0]), factors)


@contextmanager
def workers_starting(database: Path, jobs: int | None) -> Iterator[None]:
    """Start the processes meanwhile, if the file is large enough to need them all. Reading it uses one
    core."""
    jobs = jobs or cpu_count()
    large = database.is_file() and database.stat().st_size > jobs * _BYTES_WORTH_A_PROCESS
    starting = Thread(
        target=lambda: Parallel(jobs, max_nbytes=None)(delayed(_prepare)() for _ in range(jobs))
    )
    if needed := large and jobs > 1:
        starting.start()
    try:
        yield
    finally:
        if needed:
            starting.join()


def _prepare() -> None:
    """Unpickling this has loaded fofrisk."""
    importlib.import_module("scipy.special")
    gc.freeze()
    gc.set_threshold(100_000)


def _measured(
    funds: Panel, factors: Panel | None, settings: ScreenSettings, progress: Callable[[int, int, str], None]
) -> tuple[list[Figures], list[list[str]]]:
    """Each fund's figures and its data flags. Those take the whole database, and so are one job."""
    count = len(funds.names)
    jobs = min(settings.jobs or cpu_count(), max(1, count // _FUNDS_WORTH_A_PROCESS))
    parts = (funds.select(range(start, min(start + _BATCH, count))) for start in range(0, count, _BATCH))
    batches = (delayed(measure_funds)(part, factors, settings) for part in parts)
    results = Parallel(jobs, return_as="generator", max_nbytes=None)(
        chain([delayed(data_flags)(funds)], batches)
    )
    flags, measured = next(results), list[Figures]()
    for batch in results:
        measured += batch
        progress(len(measured), count, "funds screened")
    return measured, flags


def _observations(figures: Figures) -> int:
    count = figures.cells.get("observations")
    return count if isinstance(count, int) else 0


def _score(figures: Figures, settings: ScreenSettings) -> float:
    """Higher is better. A fund that gained and never lost has unbounded ratios, and ranks first by them."""
    title, more_is_better = MEASURES[settings.rank_by]
    if _observations(figures) < settings.min_periods:
        return np.nan
    if isinstance(value := figures.cells.get(title), float):
        return value if more_is_better else -value
    worst, gains = figures.cells.get("worst period"), figures.cells.get("positive share")
    never_lost = isinstance(worst, float) and worst >= 0 and gains and "sharpe" in figures.cells
    return np.inf if never_lost and title in ("sortino", "calmar") else np.nan


def _add_among_all(measured: list[Figures]) -> None:
    """The figures of skill that depend on every fund screened."""
    alphas, p, errors = (
        np.array([figures.cells.get(title, np.nan) for figures in measured], dtype=np.float64)
        for title in ("alpha", "p", "std error")
    )
    for figures, q, shrunk in zip(
        measured, false_discovery_rates(p), shrunk_alphas(alphas, errors), strict=True
    ):
        figures.take({"q": q, "shrunk alpha": shrunk}, ("q", "shrunk alpha"))
