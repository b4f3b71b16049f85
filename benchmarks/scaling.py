"""Time and peak memory at the usual size and at ten times the funds, the dates or the draws."""

import math
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

import udfs
from benchmarks.harness import as_cells, timed
from udfs.cache import CACHE


@dataclass(frozen=True)
class Size:
    """The usual size. Ten times the dates is daily data."""

    funds: int = 20
    dates: int = 500
    draws: int = 100_000


class Data:
    """Simulated daily cells of a size: funds on eight factors, and the same funds with 4% missing."""

    def __init__(self, size: Size) -> None:
        random = np.random.default_rng(3)
        days = pd.bdate_range("2005-01-03", periods=size.dates)
        factors = pd.DataFrame(0.006 * random.standard_t(6, (size.dates, 8)), days).add_prefix("factor ")
        betas = random.normal(0, 0.3, (8, size.funds)) * (random.random((8, size.funds)) < 0.4)
        noise = 0.0003 + 0.003 * random.standard_t(5, (size.dates, size.funds))
        funds = pd.DataFrame(factors.to_numpy() @ betas + noise, days).add_prefix("fund ")
        self.fund, self.funds, self.factors = as_cells(funds.iloc[:, 0]), as_cells(funds), as_cells(factors)
        self.gappy = as_cells(funds.mask(random.random(funds.shape) < 0.04))
        self.holdings = [[name, 1 / size.funds] for name in funds]
        self.model = self.funds, self.factors, self.holdings, [["draws", size.draws]]
        self.paths = size.draws // 20
        self.book, self.count = (self.funds, self.holdings), size.funds
        self.late = as_cells(funds.mask((days == days[-1])[:, None] & (np.arange(size.funds) % 5 == 0)))
        self.rates = as_cells((1 + factors.iloc[:, 0]).cumprod())
        self.moments = [list(row) for row in zip(*[MOMENTS] * size.funds, strict=True)]
        self.payments = [[f"fee {name}", "investor", name, 0.001] for name in funds]


MOMENTS = [0.008, 0.023, -1.5, 3.7, 0.5, 0.25, 0.3, -0.15]
TERMS = [["fund", "management", "performance"], ["default", 0.02, 0.2]]
LIMITS = [["name", "lower", "upper"], ["any fund", None, 0.15], ["var", None, 0.03]]
REGIMES = [0.01, -0.01, 0.01, 0.03, 0.3, 0.1, 0.3]
JOBS: dict[str, tuple[str, Callable[[Data], object]]] = {
    "PERF_STATS": ("funds dates", lambda d: udfs.PERF_STATS(d.funds)),
    "GH_VAR": ("funds dates", lambda d: udfs.GH_VAR(d.funds, 0.99)),
    "VAR_FORECAST": ("funds dates", lambda d: udfs.VAR_FORECAST(d.funds)),
    "CORRELATION_TABLE": ("funds dates", lambda d: udfs.CORRELATION_TABLE(d.funds)),
    "DATA_CHECK": ("funds dates", lambda d: udfs.DATA_CHECK(d.gappy)),
    "PCA_BACKFILL": ("funds dates", lambda d: udfs.PCA_BACKFILL(d.gappy)),
    "FOF_RETURNS": ("funds dates", lambda d: udfs.FOF_RETURNS(d.funds, d.holdings)),
    "FOF_RISK": ("funds dates draws", lambda d: udfs.FOF_RISK(*d.model)),
    "FOF_FUND_RISK": ("funds dates draws", lambda d: udfs.FOF_FUND_RISK(*d.model)),
    "FOF_RISK_HISTORY": ("funds dates", lambda d: udfs.FOF_RISK_HISTORY(*d.model)),
    "FOF_OPTIMIZE": ("funds dates", lambda d: udfs.FOF_OPTIMIZE(d.funds)),
    "MSM_FIT by ml": ("dates", lambda d: udfs.MSM_FIT(d.fund, "ml")),
    "MSM_SIMULATE": ("draws", lambda d: udfs.MSM_SIMULATE(REGIMES, 60, d.paths)),
    "RISK_TABLE": ("dates", lambda d: udfs.RISK_TABLE(d.fund)),
    "STYLE_ROLLING, long-only": ("dates", lambda d: udfs.STYLE_ROLLING(d.fund, d.factors, 250, "long-only")),
    "VAR_ROLLING by auto": ("dates", lambda d: udfs.VAR_ROLLING(d.fund, 0.99, "auto", 250)),
    "VAR_ROLLING by h-garch-t": ("dates", lambda d: udfs.VAR_ROLLING(d.fund, 0.99, "h-garch-t", 250)),
    "VAR_COMPARE": ("dates", lambda d: udfs.VAR_COMPARE(d.fund, 0.99, 250)),
    "CASH_RETURNS": ("dates", lambda d: udfs.CASH_RETURNS(d.fund, 0.03)),
    "CRISIS_RETURNS": ("funds dates", lambda d: udfs.CRISIS_RETURNS(d.funds)),
    "DATA_CHANGES": ("funds dates", lambda d: udfs.DATA_CHANGES(d.gappy, d.funds)),
    "FACTOR_KINDS": ("dates", lambda d: udfs.FACTOR_KINDS(d.factors)),
    "FACTOR_RETURNS": ("dates", lambda d: udfs.FACTOR_RETURNS(d.factors)),
    "FEE_FLOWS": ("funds", lambda d: udfs.FEE_FLOWS(1e6, d.payments)),
    "FILL_GAPS": ("funds dates", lambda d: udfs.FILL_GAPS(d.gappy)),
    "FOF_BACKTEST": ("funds dates", lambda d: udfs.FOF_BACKTEST(*d.book, 0.99, "auto", 250)),
    "FOF_CANDIDATES": ("funds dates", lambda d: udfs.FOF_CANDIDATES(d.funds, d.holdings[: d.count // 2])),
    "FOF_CHANGE": ("funds dates", lambda d: udfs.FOF_CHANGE(*d.book)),
    "FOF_COMPARE": ("funds dates", lambda d: udfs.FOF_COMPARE(*d.book, 0.99, 250)),
    "FOF_CONTRIBUTION": ("funds dates", lambda d: udfs.FOF_CONTRIBUTION(*d.book)),
    "FOF_ESTIMATES": ("funds dates", lambda d: udfs.FOF_ESTIMATES(d.late, d.holdings)),
    "FOF_EXPOSURE_HISTORY": ("funds dates", lambda d: udfs.FOF_EXPOSURE_HISTORY(*d.model)),
    "FOF_FAMILIES": ("funds dates", lambda d: udfs.FOF_FAMILIES(*d.model)),
    "FOF_FORECAST": ("funds dates", lambda d: udfs.FOF_FORECAST(*d.book)),
    "FOF_GROUPS": ("funds dates", lambda d: udfs.FOF_GROUPS(*d.book)),
    "FOF_HISTORY": ("funds dates", lambda d: udfs.FOF_HISTORY(d.late, d.holdings)),
    "FOF_LIMITS": ("funds dates", lambda d: udfs.FOF_LIMITS(*d.book, LIMITS)),
    "FOF_PRO_FORMA": ("funds dates", lambda d: udfs.FOF_PRO_FORMA(*d.book)),
    "FOF_STATUS": ("funds dates", lambda d: udfs.FOF_STATUS(d.late, d.holdings)),
    "FOF_WATCH": ("funds dates", lambda d: udfs.FOF_WATCH(*d.book, d.factors)),
    "FOF_WHAT_IF": ("funds dates", lambda d: udfs.FOF_WHAT_IF(*d.book, [["fund 0", 0.001]])),
    "GH_TEST": ("funds dates", lambda d: udfs.GH_TEST(d.funds, 0, 0.004, 0, 0.1)),
    "GROSS_RETURNS": ("funds dates", lambda d: udfs.GROSS_RETURNS(d.funds, TERMS)),
    "MSM_CALIBRATE": ("funds", lambda d: udfs.MSM_CALIBRATE(d.moments)),
    "RED_FLAGS": ("funds dates", lambda d: udfs.RED_FLAGS(d.funds, d.factors)),
    "RISK_CURVE": ("dates", lambda d: udfs.RISK_CURVE(d.fund)),
    "RISK_PERIOD": ("funds dates", lambda d: udfs.RISK_PERIOD(d.funds, "2005-06-01")),
    "RISK_TOP": ("funds", lambda d: udfs.RISK_TOP([["fund", "weight"], *d.holdings], 5, "weight")),
    "ROLLING_STATS": ("dates", lambda d: udfs.ROLLING_STATS(d.fund, "annual volatility", 250)),
    "SKILL_TEST": ("funds dates", lambda d: udfs.SKILL_TEST(d.funds, d.factors)),
    "STYLE_DYNAMIC": ("dates", lambda d: udfs.STYLE_DYNAMIC(d.fund, d.factors)),
    "TO_CURRENCY": ("funds dates", lambda d: udfs.TO_CURRENCY(d.funds, d.rates)),
    "TRAILING_RETURNS": ("funds dates", lambda d: udfs.TRAILING_RETURNS(d.funds)),
}


def _measure(job: Callable[[], object]) -> str:
    """Memory is traced in a run of its own, since tracing slows it."""
    CACHE.clear()
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{timed(job)[0]:.2f} s, {math.ceil(peak / 2**20)} MB"


def _rows(names: list[str]) -> Iterator[str]:
    usual = Size()
    larger = {axis: Data(replace(usual, **{axis: 10 * value})) for axis, value in vars(usual).items()}
    yield (
        f"| Job | {usual.funds} funds, {usual.dates} days | "
        + " | ".join(f"10 times the {a}" for a in larger)
        + " |"
    )
    yield "|---" * 5 + "|"
    small = Data(usual)
    for name, (axes, job) in JOBS.items():
        if not names or name.split()[0].rstrip(",") in names:
            job(small)
            cells = [_measure(partial(job, data)) if axis in axes else "" for axis, data in larger.items()]
            yield f"| {name} | {_measure(partial(job, small))} | {' | '.join(cells)} |"


def main(names: list[str]) -> None:
    """Print the table, for all jobs or for the named functions."""
    for row in _rows(names):
        print(row, flush=True)
