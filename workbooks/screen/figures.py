"""One fund's figures. They come from the worksheet functions, called on series that are already read."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from analytics.arrays import DEFAULT_SEED, BoolArray
from analytics.errors import NumberError, RiskError, TooLittleData
from analytics.factors.regression import fit_betas
from analytics.factors.screening import Criteria, cash_factors
from analytics.portfolio.model.factor_sets import DEFAULT_DECAY, DEFAULT_WINDOW
from analytics.series.alignment import align
from analytics.series.holidays import on_shared_days
from analytics.series.panel import Panel
from udfs import REGISTRY
from udfs.failures import ErrorCell
from udfs.fits.diligence import flags_of, markets, skill_of
from udfs.functions.factors.betas import fit_note, screen_of
from workbooks.screen.settings import ScreenSettings

PERFORMANCE = (
    "annual return",
    "annual volatility",
    "sharpe",
    "adjusted sharpe",
    "sortino",
    "omega",
    "calmar",
    "max drawdown",
    "worst period",
    "positive share",
)
MAIN_FACTORS = 3


@dataclass
class Figures:
    """Cells by column title. A figure that cannot be had is absent, and a note says why."""

    cells: dict[str, object] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def take(self, statistics: dict[str, Any], titles: tuple[str, ...]) -> None:
        """Keep the finite figures under these titles, and the note that came with them."""
        for title in titles:
            if isinstance(value := statistics[title], float) and math.isfinite(value):
                self.cells[title] = float(value)
        if statistics.get("note"):
            self.notes.append(statistics["note"])


def call(function: str, *arguments: object, **named: object) -> list[list[Any]]:
    """A worksheet function's table, with its own defaults for what is not given."""
    return cast(list[list[Any]], REGISTRY[function].declaration(*arguments, **named))


def measure_funds(funds: Panel, factors: Panel | None, settings: ScreenSettings) -> list[Figures]:
    """The figures of each fund, over its own history."""
    measured = [Figures() for _ in funds.names]
    cash = cash_factors(factors.values) if factors else None
    performance = _columns("PERF_STATS", funds, settings.rates or settings.risk_free)
    forecasts = _columns("VAR_FORECAST", funds, settings.level)
    for figures, fund, past, ahead in zip(measured, funds.series(), performance, forecasts, strict=True):
        if not len(life := fund.trimmed()):
            continue
        first, last = life.take(np.array([0, -1])).labels()
        figures.cells = {"start": first, "end": last, "observations": int(life.counts[0])}
        if isinstance(past, str):
            figures.notes.append(past)
            continue
        figures.take(past, PERFORMANCE)
        if isinstance(ahead, str):
            figures.notes.append(f"No forecast. {ahead}")
        else:
            figures.take(ahead, ("var", "es"))
        try:
            if factors is not None and cash is not None:
                _add_exposures(figures, life, factors, cash)
        except RiskError as error:
            figures.notes.append(f"No exposures. {_reason(str(error), fund.name)}")
    with suppress(TooLittleData, NumberError):
        _add_diligence(measured, funds, factors, settings)
    return measured


def _columns(function: str, funds: Panel, *arguments: object) -> list[dict[str, Any] | str]:
    """Each fund's column of a statistics table, or the reason why it has none."""
    try:
        _, *rows = call(function, funds, *arguments)
    except RiskError as error:
        if len(funds.names) == 1:
            return [_reason(str(error), funds.name)]
        # All have failed, but each has a reason of its own.
        return [column for fund in funds.series() for column in _columns(function, fund, *arguments)]
    labels, *columns = zip(*rows, strict=True)
    return [
        _reason(column[0].reason, name)
        if isinstance(column[0], ErrorCell)
        else dict(zip(labels, column, strict=True))
        for name, column in zip(funds.names, columns, strict=True)
    ]


def _add_diligence(
    measured: list[Figures], funds: Panel, factors: Panel | None, settings: ScreenSettings
) -> None:
    """A record under 24 periods has none. Those among all the funds, q and the shrunk alpha, come later."""
    given = settings.rates or settings.risk_free
    # With no rate given, alpha is over the factors' cash, and the red flags are at a rate of 0.
    rate, moves = markets(funds, factors, given or None, None)
    shared, matching = on_shared_days(funds, factors) if factors else (funds, None)
    beside = (rate, moves) if shared is funds else markets(shared, matching, given or None, None)
    for figures, fund, matched in zip(measured, funds.series(), shared.series(), strict=True):
        with suppress(TooLittleData, NumberError):
            flags = flags_of(fund, rate if given else 0 * rate, moves)
            figures.cells |= {"red flags": flags["flags"], "verdict": flags["verdict"]}
            figures.cells |= {"red flag note": flags["note"]} if flags["flags"] else {}
            skill = {**skill_of(matched, *beside, DEFAULT_SEED), "note": ""}
            figures.take(skill, ("alpha", "p", "probabilistic sharpe", "periods needed", "std error"))


def _add_exposures(figures: Figures, fund: Panel, factors: Panel, cash: BoolArray) -> None:
    """Those of FACTOR_SCREEN by stepwise and FACTOR_BETAS, without the tests in their
    tables."""
    fund, factors = align(*on_shared_days(fund, factors))
    screen = screen_of(fund, factors, Criteria(MAIN_FACTORS, stepwise=True), cash)
    if not screen.chosen:
        figures.notes.append("No factor explains it.")
        return
    chosen = factors.select(screen.chosen)
    fit = fit_betas(fund.vector, chosen.values, chosen.names, DEFAULT_WINDOW, DEFAULT_DECAY)
    for order, (name, beta) in enumerate(zip(chosen.names, fit.betas, strict=True), 1):
        figures.cells[f"factor {order}"] = name
        figures.take({f"beta {order}": beta}, (f"beta {order}",))
    figures.take(
        {
            "r squared": fit.r_squared,
            "note": fit_note(fit, fund, chosen, DEFAULT_WINDOW, cash[list(screen.chosen)]),
        },
        ("r squared",),
    )


def _reason(error: str, fund: str) -> str:
    return error.removeprefix(f"'{fund}': ")
